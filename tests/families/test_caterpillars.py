import networkx as nx
import pytest

from searcher.families.family import parse_family
from searcher.graphs.convert import from_networkx


def spine(graph):
    """The degrees along the inner vertices, from the end that makes them least; None if those form no path."""
    tree = nx.Graph(graph.edges)
    inner = tree.subgraph(vertex for vertex, degree in tree.degree if degree > 1)
    if any(degree > 2 for _, degree in inner.degree):
        return None
    along = [tree.degree[v] for v in nx.dfs_preorder_nodes(inner, min(inner, key=inner.degree))]
    return min(along, along[::-1])


@pytest.mark.parametrize("bound", [None, 2, 3, 5])
def test_against_networkx(bound):
    family = parse_family("caterpillars", max_degree=bound)
    for n in range(3, 12):
        trees = [from_networkx(tree) for tree in nx.nonisomorphic_trees(n)]
        expected = [tree for tree in trees if spine(tree) and max(tree.degrees) <= (bound or n)]
        batches = [batch for shard in range(3) for batch in family.batches(n, shard, 3)]
        listed = [batch.graph(row) for batch in batches for row in range(len(batch))]
        assert sorted(map(spine, listed)) == sorted(map(spine, expected))
        assert list(filter(family.contains, trees)) == expected
        assert family.count(n) == len(expected)


def test_counts_at_the_ends_of_the_range():
    def listed(name, n):
        family = parse_family(name)
        assert family.count(n) == sum(map(len, family.batches(n)))
        return family.count(n)

    assert [listed("caterpillars", n) for n in (1, 2, 21)] == [1, 1, 2**17 + 2**8]
    assert [listed("caterpillars max-degree=1", n) for n in (1, 2, 3)] == [1, 1, 0]
    assert listed("caterpillars max-degree=2", 256) == 1
    assert listed("caterpillars max-degree=3", 30) > 0
    assert len(next(parse_family("caterpillars").batches(256, 5, 1009))) > 0
