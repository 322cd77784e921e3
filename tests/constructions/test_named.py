import random
from itertools import combinations, product

import atlas
import networkx as nx
import pytest

from searcher import check
from searcher import constructions as named
from searcher.constructions import designs, symmetric
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.recognise import readings, recognise
from searcher.errors import InputError
from searcher.families.family import parse_family
from searcher.graphs.graph import Graph


def as_networkx(graph):
    return nx.Graph(dict(enumerate(graph.neighbours)))


def shape(graph):
    return recognise(graph) or str(sorted(graph.degrees))


@pytest.mark.parametrize(
    ("text", "edges"),
    [
        ("path:1", []),
        ("path:3", [(0, 1), (1, 2)]),
        ("star:4", [(0, 3), (1, 3), (2, 3)]),
        ("cycle:4", [(0, 1), (0, 3), (1, 2), (2, 3)]),
        ("complete:3", [(0, 1), (0, 2), (1, 2)]),
        ("complete-bipartite:2,2", [(0, 2), (0, 3), (1, 2), (1, 3)]),
        ("broom:3,2", [(0, 1), (1, 2), (2, 3), (2, 4)]),
        ("starlike:2,1", [(0, 1), (0, 2), (1, 3), (1, 4), (2, 5)]),
        (" Double_Star: 1, 2", [(0, 1), (0, 2), (1, 3), (1, 4)]),
        ("antiregular:4", [(0, 1), (0, 2), (0, 3), (1, 2)]),
    ],
)
def test_numbering(text, edges):
    assert named.looks_named(text)
    graph = named.parse(text)
    assert graph.edges == tuple(edges)
    assert graph.is_connected


def test_antiregular_graphs_have_every_degree():
    for n in range(2, 40):
        assert set(named.antiregular(n).degrees) == set(range(1, n))


@pytest.mark.parametrize("text", ["FsPA?", ":Fa@x^", ">>sparse6<<:Bd", r"C:\graphs.g6", "file:///a", "path"])
def test_other_inputs_do_not_look_named(text):
    assert not named.looks_named(text)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("pth:5", "did you mean path"),
        ("xyz:5", "the names are path, star"),
        ("path:", "path:100"),
        ("path:2.5", "one whole number"),
        ("broom:6", "broom:6,5"),
        ("starlike:3,,4", "whole numbers"),
        ("path:0", "at least 1"),
        ("star:-3", "at least 1"),
        ("cycle:2", "at least 3"),
        ("path:1000000000", "limit"),
        ("path:9^9^9", "limit"),
        ("path:n", "is a family"),
        ("jion(path:2, path:3)", "did you mean join"),
        ("join(path:2, path:3", "write it as in join"),
        ("leaves(path:2; 1,1,1)", "up to 2 counts"),
        ("complement(xyz)", "neither a name"),
        ("complete:100000", "edges: the limit"),
        ("starlike:999999,999999", "limit"),
        pytest.param("path:" + "9" * 5000, "limit", id="thousands of digits"),
    ],
)
def test_bad_names(text, message):
    with pytest.raises(InputError, match=message):
        named.parse(text)


def test_sizes_are_integers():
    with pytest.raises(InputError, match="whole number"):
        named.path(2.0)


def blown_up(graph, copies, adjacent):
    vertices = [(v, k) for v in graph for k in range(1 + copies.get(v, 0))]
    return nx.Graph(
        (x, y)
        for x, y in combinations(vertices, 2)
        if graph.has_edge(x[0], y[0]) or (adjacent and x[0] == y[0])
    )


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("kite:5,3", nx.lollipop_graph(5, 3)),
        ("tadpole:5,3", nx.tadpole_graph(5, 3)),
        ("barbell:4,2", nx.barbell_graph(4, 2)),
        ("barbell:3,0", nx.barbell_graph(3, 0)),
        ("spider:2,2,3", nx.Graph(["oa", "ab", "oc", "cd", "oe", "ef", "fg"])),
        ("caterpillar:1,0,1,2", nx.Graph(["ab", "bc", "cd", "a1", "c2", "d3", "d4"])),
        ("double-broom:4,2,3", nx.Graph(["ab", "bc", "cd", "a1", "a2", "d3", "d4", "d5"])),
        ("pineapple:3,2", nx.Graph(["ab", "bc", "ca", "a1", "a2"])),
        ("complete-split:3,4", nx.complete_multipartite_graph(1, 1, 1, 4)),
        ("complete-multipartite:2,2,3", nx.complete_multipartite_graph(2, 2, 3)),
        ("complete-multipartite:[2]*6", nx.turan_graph(12, 6)),
        ("wheel:7", nx.wheel_graph(7)),
        ("friendship:4", nx.windmill_graph(4, 3)),
        ("theta:2,1,0", nx.house_graph()),
        ("petersen", nx.petersen_graph()),
        ("complement(cycle:7)", nx.circulant_graph(7, [2, 3])),
        ("join(complete:1, copies(complete:3; 4))", nx.windmill_graph(4, 4)),
        ("union(empty:1, cycle:4)", nx.disjoint_union(nx.cycle_graph(4), nx.empty_graph(1))),
        ("leaves(complete:3; 1,1)", nx.bull_graph()),
        ("tails(complete:3; 2,2)", nx.Graph(["ab", "bc", "ca", "a1", "12", "b3", "34"])),
        ("twins(cycle:5; 3,0,1)", blown_up(nx.cycle_graph(5), {0: 3, 2: 1}, False)),
        ("adjacent-twins(cycle:5; 3,1)", blown_up(nx.cycle_graph(5), {0: 3, 1: 1}, True)),
    ],
)
def test_names_are_the_graphs_that_networkx_builds(name, expected):
    graph = named.parse(name)
    assert named.looks_named(name) and graph == Graph.from_edges(graph.n, graph.edges)
    assert nx.is_isomorphic(as_networkx(graph), expected)
    assert recognise(graph) == name


def test_every_reading_can_be_typed_back_and_ignores_the_numbering():
    graphs = [graph for n in range(1, 7) for graph in atlas.graphs(n)] + list(atlas.graphs(7))[::7]
    graphs += [Graph.from_edges(10, tree.edges) for tree in nx.nonisomorphic_trees(10)]
    for graph in graphs:
        terms = list(readings(graph))
        assert terms == list(readings(graph.induced(random.Random(1).sample(range(graph.n), graph.n))))
        for term in terms:
            assert nx.is_isomorphic(as_networkx(named.parse(str(term))), as_networkx(graph))


def test_every_plain_named_graph_is_recognised_as_one():
    for entry in named.NAMED.values():
        is_symmetric = entry.edges.__module__ in (designs.__name__, symmetric.__name__)
        for sizes in product(range(6), repeat=3 if entry.listed else entry.arity):
            if not is_symmetric and not entry.objection((), sizes) and entry.example:
                assert recognise(entry(*sizes)).partition(":")[0] in named.NAMED, (entry.word, sizes)


@pytest.mark.parametrize(
    ("typed", "kept"),
    [
        ("kite:3,1", "antiregular:4"),
        ("spider:[2]*7", "starlike:1,1,1,1,1,1,1"),
        ("spider:1,1,4", "broom:5,2"),
        ("caterpillar:3,2", "double-star:2,3"),
        ("theta:1,1,1", "complete-bipartite:2,3"),
        ("wheel:4", "complete:4"),
    ],
)
def test_the_older_name_wins(typed, kept):
    assert recognise(named.parse(typed)) == kept


@pytest.mark.parametrize(
    ("pattern", "n", "typed"),
    [
        ("broom:n-2,2", 9, ["broom:7,2"]),
        ("broom:n-2,2", 2, []),
        ("star:n", 6, ["star:6"]),
        ("Double_Star: p, n - 2 - p", 8, ["double-star:1,5", "double-star:2,4", "double-star:3,3"]),
        ("double-star:p,q max-degree=5", 8, ["double-star:2,4", "double-star:3,3"]),
        ("broom:k,l", 5, ["star:5", "broom:3,2", "path:5"]),
        ("kite:k,n-k", 5, ["path:5", "kite:3,2", "kite:4,1", "complete:5"]),
        ("friendship:(n-1)/2", 8, []),
        ("path:n if n%2 == 1 else cycle:n", 8, ["cycle:8"]),
        ("friendship:k", 9, ["friendship:4"]),
        ("spider:a,b,c", 7, ["spider:1,1,4", "spider:1,2,3", "spider:2,2,2"]),
        ("spider:[1]*p,[2]*q", 6, ["spider:1,2,2", "spider:1,1,1,2", "star:6"]),
        ("leaves(cycle:4; [1]*k)", 6, ["leaves(cycle:4; 1,1)"]),
        ("leaves(cycle:3; p,q)", 6, ["pineapple:3,3", "leaves(cycle:3; 1,2)"]),
        ("line(star:k)", 4, ["complete:4"]),
        ("line(line(path(k)))", 2, ["path:2"]),
        (
            "circulant:n,a,b",
            6,
            [
                "cycle:6",
                "copies(cycle:3; 2)",
                "copies(path:2; 3)",
                "turan:6,3",
                "turan:6,2",
                "cartesian(cycle:3, path:2)",
            ],
        ),
        ("paley:q", 5, ["cycle:5"]),
        ("paley:q", 21, []),
        ("turan:n,r", 3, ["empty:3", "path:3", "complete:3"]),
        ("cartesian(path:p, path:q)", 6, ["path:6", "cartesian(path:2, path:3)"]),
        ("power(path:n; k)", 3, ["path:3", "complete:3"]),
        ("union(cycle:k, cycle:n-k)", 8, ["union(cycle:3, cycle:5)", "copies(cycle:4; 2)"]),
    ],
)
def test_a_pattern_lists_each_of_its_graphs_once(pattern, n, typed):
    family = parse_family(pattern)
    assert parse_family(family.name) == family
    listed = [
        batch.graph(i)
        for shard in range(2)
        for batch in family.batches(n, shard, 2)
        for i in range(len(batch))
    ]
    assert sorted(map(shape, listed)) == sorted(shape(named.parse(name)) for name in typed)
    assert family.count(n) in (None, len(typed))
    assert all(family.contains(named.parse(name)) for name in typed) and not family.contains(
        named.parse("petersen")
    )


@pytest.mark.parametrize(
    ("pattern", "message"),
    [
        ("broom:n,2", "at n = 30 it is broom:30,2, which has 32"),
        ("broom:n,k", "n is the number of vertices"),
        ("broom:n-2", "two whole numbers"),
        ("path:2n", r"write 2\*n"),
        ("path:n.real", "one whole number"),
        ("path:open(n)", "cannot read the size"),
        ("caterpillar:a,b,c,d,e,f,g", "too many values"),
        ("kites", "broom:n-2,2"),
    ],
)
def test_bad_patterns(pattern, message):
    with pytest.raises(InputError, match=message):
        parse_family(pattern).check_order(30)


@pytest.mark.parametrize(
    "name", ["path:20000", "double-star:1,15", "broom:600,500", "starlike:3,3,4", "complete-bipartite:3,40"]
)
def test_recognition_ignores_the_numbering(name):
    graph = named.parse(name)
    place = random.Random(1).sample(range(graph.n), graph.n)
    assert recognise(Graph.from_edges(graph.n, ((place[i], place[j]) for i, j in graph.edges))) == name


@pytest.mark.parametrize(
    "pattern", ["join(complete:2, complement(path:n-2))", "spider:1,[2]*(n/2-1)", "leaves(cycle:4; n-5,0,1)"]
)
def test_a_formula_reaches_the_same_graph_as_the_pattern(pattern):
    parsed = parse_pattern(pattern)
    claim = f"forests == on({parsed.as_formula()}, forests)"
    results = check(parsed.at({"n": 10}).build(), "path:10", "path:1", claims=claim)
    assert [result.verdict for result in results] == ["held", "violated", "undefined"]
