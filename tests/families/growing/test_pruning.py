"""Listings without a forbidden subgraph or minor, against known counts and against filtering all graphs."""

import random
from collections import Counter
from dataclasses import replace
from functools import cache

import networkx as nx
import pytest

from searcher.families.classes import graph_class
from searcher.families.family import parse_family
from searcher.graphs import graph6
from searcher.graphs.convert import from_networkx
from searcher.graphs.isomorphism import colours


def family(name, *forbidding):
    whole = parse_family(name)
    return replace(whole, classes=whole.classes | set(forbidding))


def size(listed, n, shards=1):
    return sum(len(batch) for shard in range(shards) for batch in listed.batches(n, shard, shards))


def members(listed, n):
    return [batch.graph(row) for batch in listed.batches(n) for row in range(len(batch))]


every_graph = cache(members)


@pytest.mark.parametrize(
    ("forbidding", "same"),
    [
        (["no-subgraph=cycle:4"], "connected+square-free"),
        (["no-subgraph=cycle:3", "no-subgraph=cycle:4", "no-subgraph=cycle:5"], "connected min-girth=6"),
        (["no-subgraph=cycle:3", "no-induced=cycle:5", "no-subgraph=cycle:7"], "bipartite"),
        (["no-induced=star:4"], "connected+claw-free"),
        (["no-induced=cycle:4", "no-induced=cycle:5", "no-induced=complement(cycle:4)"], "connected+split"),
        (["no-minor=complete:5", "no-minor=complete-bipartite:3,3"], "connected+planar"),
        (["no-minor=cycle:3"], "trees"),
    ],
)
def test_forbidden_graphs_give_the_classes_that_they_define(forbidding, same):
    assert size(family("connected", *forbidding), 8, shards=3) == size(parse_family(same), 8)


def test_cographs_are_as_many_as_their_trees_of_unions_and_joins():
    connected, every = [0, 1], [1, 1]
    for n in range(
        2, 12
    ):  # the multisets of smaller connected ones, whose complements are the connected ones
        weights = [sum(d * connected[d] for d in range(1, n) if k % d == 0) for k in range(1, n + 1)]
        connected.append(sum(weights[k] * every[n - 1 - k] for k in range(n)) // n)
        every.append(2 * connected[n])
    assert [size(parse_family("cograph"), n) for n in range(1, 12)] == connected[1:]


def compare(seed, count, n):
    dice, atlas = random.Random(seed), nx.graph_atlas_g()
    for _ in range(count):
        small = [atlas[dice.randrange(1, dice.choice([53, 53, 209]))] for _ in range(dice.choice([1, 1, 2]))]
        kinds = ["subgraph", "induced", "minor"]
        names = [f"no-{dice.choice(kinds)}=complement({graph6.encode(from_networkx(h))})" for h in small]
        base = dice.choice(["graphs", "connected", "biconnected", "graphs min-degree=2", "bipartite"])
        whole = every_graph(parse_family(base), n)
        kept = [graph for graph in whole if all(graph_class(name).contains(graph) for name in names)]
        found, expected = (
            Counter(tuple(sorted(colours(graph))) for graph in graphs)
            for graphs in (members(family(base, *names), n), kept)
        )
        assert found == expected, (base, names)


def test_random_forbidden_graphs_strike_out_just_those_that_have_them():
    compare(0, 40, 6)


@pytest.mark.slow
def test_random_forbidden_graphs_at_order_seven():
    compare(1, 60, 7)
