import numpy as np
import pytest

from searcher.families import counting
from searcher.families.family import parse_family
from searcher.families.trees import branches
from searcher.families.trees import stems as tree_stems
from searcher.families.trees.walk import tree_batches


def in_order(batches):
    rows = np.concatenate([batch.rows for batch in batches])
    return np.sort(rows.view(f"S{rows.shape[1]}").ravel())


@pytest.mark.parametrize(
    ("bound", "orders"), [(99, range(3, 19)), (4, range(3, 17)), (3, [5, 22, 23]), (2, [3, 40, 65])]
)
def test_the_rows_are_those_of_the_walk(bound, orders):
    for n in orders:
        stems = [some for shard in range(3) for some in tree_stems.stems(n, shard, 3, bound)]
        listed = in_order(batch for some in stems for batch in some.batches())
        assert np.array_equal(listed, in_order(tree_batches(n, 0, 1, bound)))
        assert len(listed) == counting.trees(n, bound)
        assert len(branches.table(n // 2, min(bound, n - 1) - 1)) == counting.branches(n, bound)


def test_a_family_lists_its_large_orders_by_stems():
    trees = parse_family("trees")
    assert [n for n in range(1, 60) if trees.has_stems(n)] == list(range(20, 36))
    assert np.array_equal(in_order(trees.batches(20)), in_order(tree_batches(20, 0, 1)))
    assert sum(len(some) for shard in range(7) for some in trees.stems(27, shard, 7)) == 751_065_460
