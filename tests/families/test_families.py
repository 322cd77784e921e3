import pickle
import shutil
import subprocess
from collections import Counter
from itertools import combinations
from pathlib import Path

import atlas
import networkx as nx
import numpy as np
import pytest

from searcher.errors import InputError
from searcher.families import counting, nauty
from searcher.families.classes import CLASSES
from searcher.families.family import FAMILY_NAMES, LISTERS, parse_family, parse_orders
from searcher.families.named_source import NAMED_FAMILIES
from searcher.graphs.graph import Graph

GENG = nauty.find_geng()
GENTREEG = GENG and shutil.which(Path(GENG).with_name(Path(GENG).name.replace("geng", "gentreeg")))
needs_geng = pytest.mark.skipif(not GENG, reason="needs nauty")


def members(family, n, shards=1):
    batches = [batch for shard in range(shards) for batch in family.batches(n, shard, shards)]
    for batch in batches:
        assert len(batch) and batch.rows.flags.c_contiguous
        assert (batch.n, batch.encoding) == (n, family.encoding(n))
    return [batch.graph(index) for batch in batches for index in range(len(batch))]


def shapes(graphs):
    """An invariant of each graph: its vertices' degrees, with those of their neighbours."""
    return Counter(
        tuple(sorted(tuple(sorted(graph.degrees[u] for u in around)) for around in graph.neighbours))
        for graph in graphs
    )


def tree_forms(trees):
    """A complete invariant of each tree."""

    def hung(tree, vertex, parent):
        return sorted(hung(tree, child, vertex) for child in tree.neighbours[vertex] if child != parent)

    return sorted(min(hung(tree, root, None) for root in range(tree.n)) for tree in trees)


def all_trees(n):
    return (
        [Graph.from_edges(n, tree.edges) for tree in nx.nonisomorphic_trees(n)] if n > 1 else [Graph(1, ())]
    )


def assert_agrees_with_atlas(family, orders):
    for n in orders:
        expected = [graph for graph in atlas.graphs(n) if family.contains(graph)]
        assert shapes(members(family, n)) == shapes(expected), (family.name, n)
        assert family.count(n) in (None, len(expected))
        assert not family.only_trees or all(graph.is_tree for graph in expected)


@pytest.mark.parametrize(
    ("given", "orders"),
    [("9", [9]), (" 2 .. 4", [2, 3, 4]), ("7,2..3,3", [2, 3, 7]), (np.int64(5), [5]), (range(1, 3), [1, 2])],
)
def test_orders(given, orders):
    assert parse_orders(given) == orders


@pytest.mark.parametrize(
    "given", ["", "0", "9..2", "2-9", "2..", "1..99999999999", "x", 2.0, True, -1, [], [2, None], None]
)
def test_bad_orders(given):
    with pytest.raises(InputError, match="order"):
        parse_orders(given)


@pytest.mark.parametrize(
    ("name", "bounds", "canonical"),
    [
        ("triangle-free", {"max_degree": 3}, "connected+triangle-free max-degree=3"),
        ("Bipartite + connected", {"min_degree": 0}, "bipartite"),
        ("bipartite+graphs", {"edges": "..4"}, "graphs+bipartite edges=0..4"),
        ("graphs+biconnected", {"edges": 9}, "biconnected edges=9"),
        ("connected min-degree=2", {"edges": "7.."}, "connected min-degree=2 edges=7.."),
        ("double_stars", {"edges": (3, 5)}, "double-star edges=3..5"),
    ],
)
def test_canonical_names(name, bounds, canonical):
    family = parse_family(name, **bounds)
    assert family.name == canonical
    assert parse_family(canonical) == family == pickle.loads(pickle.dumps(family))


@pytest.mark.parametrize(
    ("name", "bounds", "message"),
    [
        ("conected", {}, "did you mean connected"),
        ("", {}, "the families are"),
        ("path:9", {}, "is one graph"),
        ("trees+split", {}, "cannot be joined"),
        ("connected chordal", {}, "join classes with"),
        ("trees max-degree=3", {"max_degree": 4}, "twice"),
        ("graphs", {"min_degree": 3, "max_degree": 2}, "above"),
        ("graphs", {"max_degree": -1}, "whole number"),
        ("graphs", {"edges": "5:0"}, "for 5 or more"),
        ("graphs", {"edges": "many"}, "cannot read the edges"),
    ],
)
def test_bad_families(name, bounds, message):
    with pytest.raises(InputError, match=message):
        parse_family(name, **bounds)


@pytest.mark.parametrize(("name", "n"), [("graphs", 33), ("trees", 257), ("path", 2001), ("trees", 0)])
def test_orders_out_of_reach(name, n):
    with pytest.raises(InputError, match="order"):
        parse_family(name).check_order(n)


@needs_geng
@pytest.mark.parametrize("name", ["graphs", "connected", *CLASSES, *(f"graphs+{name}" for name in CLASSES)])
def test_each_class_against_the_atlas(name):
    assert_agrees_with_atlas(parse_family(name), range(1, 7 if "+" in name or name == "perfect" else 8))


@pytest.mark.slow
@needs_geng
def test_pairs_of_classes_against_the_atlas():
    for first, second in combinations(CLASSES, 2):
        assert_agrees_with_atlas(parse_family(f"graphs+{first}+{second}"), [6])


@needs_geng
@pytest.mark.parametrize("name", ["graphs", "connected", "biconnected", "bipartite+chordal"])
def test_bounds_against_the_atlas(name):
    degrees = ["min-degree=1", "max-degree=0", "max-degree=1", "min-degree=3 max-degree=3"]
    for bounds in [*degrees, "edges=0", "edges=4..", "edges=3..6", "edges=99"]:
        assert_agrees_with_atlas(parse_family(f"{name} {bounds}"), [1, 2, 3, 5, 6])


@needs_geng
@pytest.mark.parametrize(
    "name", ["biconnected+bipartite+split", "bipartite+split edges=6..", "bipartite+claw-free min-degree=3"]
)
def test_families_that_geng_calls_impossible_are_empty(name):
    assert_agrees_with_atlas(parse_family(name), [4, 6])


@needs_geng
@pytest.mark.parametrize(("name", "n"), [("graphs", 1), ("graphs", 4), ("connected", 9), ("bipartite", 10)])
def test_shards_of_geng_partition_the_order(name, n):
    family = parse_family(name, generator="geng")
    whole = list(family.batches(n, 0, 1))
    parts = [batch for shard in range(5) for batch in family.batches(n, shard, 5)]
    lines = [sorted(b"".join(batch.rows.tobytes() for batch in side).split()) for side in (whole, parts)]
    assert lines[0] == lines[1]
    assert len(set(lines[0])) == family.count(n)


def test_without_geng(monkeypatch):
    monkeypatch.setenv("SEARCHER_GENG", "none")
    family = parse_family("bipartite")
    assert len(set(members(family, 9, shards=3))) == family.count(9) == 730
    assert members(parse_family("biconnected"), 2) == []
    assert len(members(parse_family("trees"), 10)) == 106
    with pytest.raises(InputError, match="install nauty"):
        parse_family("bipartite", generator="geng").check_order(8)


def test_counts_match_known_values():
    assert counting.graphs(12, connected=True) == 164_059_830_476
    assert counting.trees(28) == 2_023_443_032
    assert counting.graphs(33, connected=True) is None
    for n in range(1, 17):
        assert counting.graphs(n, connected=True, edges=(0, n - 1)) == counting.trees(n)
        assert counting.graphs(n, connected=True, edges=(0, n * n)) == counting.graphs(n, connected=True)
    assert counting.trees(40, 38) == counting.trees(40) - 1


@needs_geng
@pytest.mark.parametrize(
    ("name", "n", "arguments"),
    [
        ("graphs+bipartite", 10, "-b 10"),
        ("bipartite", 11, "-cb 11"),
        ("connected edges=10..12", 10, "-c 10 10:12"),
        ("graphs edges=40..", 10, "10 40:0"),
    ],
)
def test_counts_match_geng(name, n, arguments):
    lines = subprocess.run([GENG, "-q", *arguments.split()], capture_output=True, check=True).stdout.split()
    assert parse_family(name).count(n) == len(lines)


@needs_geng
def test_estimates_are_of_the_right_size():
    assert parse_family("connected").estimate(11) == 1_006_700_565
    for generator in LISTERS:
        family = parse_family("graphs+triangle-free", generator=generator)
        assert 1 < family.estimate(11) / nauty.count(GENG, 11, ("-t",)) < 20
        assert family.max_shards(6) == 1 < family.max_shards(12) < family.max_shards(32) <= 10**7


@pytest.mark.parametrize(
    "name",
    [
        *(name for name in FAMILY_NAMES if parse_family(name).only_trees),
        *("trees max-degree=1", "trees max-degree=3", "trees min-degree=1", "trees min-degree=2"),
        *("trees edges=4..5", "cubic-trees max-degree=2", "broom max-degree=3"),
    ],
)
def test_tree_families_against_networkx(name):
    family = parse_family(name)
    for n in range(1, 11):
        expected = list(filter(family.contains, all_trees(n)))
        assert tree_forms(members(family, n, shards=3)) == tree_forms(expected)
        assert family.count(n) in (None, len(expected))


@pytest.mark.skipif(not GENTREEG, reason="needs nauty")
@pytest.mark.parametrize(("name", "n", "flags"), [("chemical-trees", 13, "-D4"), ("cubic-trees", 18, "-D3")])
def test_tree_families_against_gentreeg(name, n, flags):
    output = subprocess.run([GENTREEG, "-qp", flags, str(n)], capture_output=True, check=True).stdout
    parents = [[int(word) - 1 for word in line.split()] for line in output.splitlines()]
    if name == "cubic-trees":
        parents = [row for row in parents if all(row.count(v) + (v > 0) != 2 for v in range(n))]
    expected = [Graph.from_edges(n, list(enumerate(row))[1:]) for row in parents]
    assert tree_forms(members(parse_family(name), n, shards=2)) == tree_forms(expected)
    assert parse_family(name).count(n) == len(expected)


@pytest.mark.parametrize("name", NAMED_FAMILIES)
def test_named_families(name):
    family = parse_family(name)
    assert_agrees_with_atlas(family, range(1, 8))
    n = 30 if name == "starlike" else 260
    some = next(family.batches(n, 0, 50))
    assert family.contains(some.graph(len(some) - 1))
    assert len(some) == len(range(0, family.count(n), 50))
