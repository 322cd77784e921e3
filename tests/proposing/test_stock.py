"""The larger graphs that every candidate is tried on."""

import networkx as nx
import pytest

from searcher.proposing import stock
from searcher.proposing.measuring import Meter
from searcher.proposing.table import Table
from searcher.verbs.propose import subject_of


@pytest.mark.parametrize(
    ("way", "expected"),
    [
        ("leaves", nx.star_graph(15)),
        ("tail", nx.lollipop_graph(5, 11)),
        ("twins", nx.complete_multipartite_graph(2, 14)),
        ("path of twins", nx.full_join(nx.empty_graph([-1, -2]), nx.path_graph(14))),
        ("clique of twins", nx.complete_graph(16)),
    ],
)
def test_small_graphs_are_grown_at_a_vertex(way, expected):
    grown = [graph for name, graph in stock.varied(16, only_trees=False) if name == way]
    assert all(graph.n == 16 and graph.is_connected for graph in grown)
    alike = (graph for graph in grown if sorted(graph.degrees) == sorted(dict(expected.degree).values()))
    assert any(nx.is_isomorphic(nx.Graph(graph.edges), expected) for graph in alike)


def test_the_stock_of_trees_has_only_trees():
    assert {graph.is_tree for _, graph in (*stock.plain(16, True), *stock.varied(16, True))} == {True}


def test_the_plain_series_reach_the_last_order_before_the_others_start(monkeypatch):
    class OutOfTime(Exception):
        pass

    def varied(n, only_trees):
        raise OutOfTime

    monkeypatch.setattr(stock, "varied", varied)
    subject = subject_of("connected", "m", None, ["n"], (), None, 1, (), {})
    table = Table(Meter([subject.number("n"), subject.number("m")], subject.family))
    with pytest.raises(OutOfTime):
        table.add_stock(float("inf"))
    assert table.others[-1].batch.n == stock.ORDERS[-1]
