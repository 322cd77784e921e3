import operator
import random
import tracemalloc
from itertools import combinations, product

import networkx as nx
import pytest

from searcher.constructions import CONSTRUCTIONS, is_pattern, parse
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.members import Members
from searcher.constructions.recognise import recognise
from searcher.constructions.sizes import Size
from searcher.constructions.table import TooLarge
from searcher.constructions.terms import Term
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import Builder
from searcher.formula import parser
from searcher.graphs.convert import to_networkx
from searcher.graphs.graph import Graph
from searcher.invariants import SIGNATURES
from searcher.invariants.facts import Facts
from searcher.numbers import Undefined
from searcher.reading import resolve_one

BULL, PATH = "leaves(complete:3; 1,1)", "path:3"
G, H = (to_networkx(parse(name)) for name in (BULL, PATH))


def johnson(n, k, shared):
    subsets = list(combinations(range(n), k))
    return nx.Graph((s, t) for s, t in combinations(subsets, 2) if len({*s} & {*t}) in shared)


def subdivided(graph):
    return nx.Graph(((graph.order() + k), end) for k, edge in enumerate(sorted(graph.edges)) for end in edge)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("hypercube:4", nx.hypercube_graph(4)),
        ("circulant:12,1,6,15,9", nx.circulant_graph(12, [1, 3, 6])),
        ("paley:13", nx.Graph(nx.paley_graph(13))),
        ("paley:29", nx.Graph(nx.paley_graph(29))),
        ("kneser:7,3", nx.kneser_graph(7, 3)),
        ("kneser:5,3", nx.empty_graph(10)),
        ("johnson:6,3,0,2", johnson(6, 3, (0, 2))),
        ("turan:11,4", nx.turan_graph(11, 4)),
        (f"cartesian({BULL}, {PATH})", nx.cartesian_product(G, H)),
        (f"tensor({BULL}, {PATH})", nx.tensor_product(G, H)),
        (f"strong({BULL}, {PATH})", nx.strong_product(G, H)),
        (f"lexicographic({BULL}, {PATH})", nx.lexicographic_product(G, H)),
        (f"line({BULL})", nx.line_graph(G)),
        (f"subdivision({BULL})", subdivided(G)),
        (f"ears({BULL})", nx.compose(subdivided(G), G)),
        (f"mycielskian({BULL})", nx.mycielskian(G)),
        ("power(cycle:14; 5)", nx.power(nx.cycle_graph(14), 5)),
        ("power(cycle:2001; 3)", nx.circulant_graph(2001, [1, 2, 3])),
    ],
)
def test_the_graph_and_its_numbering_are_those_of_networkx(name, expected):
    numbered = nx.convert_node_labels_to_integers(expected, ordering="sorted")
    assert parse(name) == Graph.from_edges(len(numbered), numbered.edges)


@pytest.mark.parametrize(
    ("name", "expected"),
    [
        ("paley:9", nx.cartesian_product(nx.complete_graph(3), nx.complete_graph(3))),
        (f"corona({BULL}, {PATH})", nx.corona_product(G, H)),
        (f"rooted({BULL}, {PATH}; 1)", nx.rooted_product(G, H, 1)),
        ("line(subdivision(complete:4))", nx.truncated_tetrahedron_graph()),
        ("glue(kite:4,4, complete:4; 7,1)", nx.barbell_graph(4, 3)),
        ("glue(cycle:3, cycle:4; 0,1,1,2)", nx.house_graph()),
        ("chain(complete:4; 3,1,1,0)", nx.windmill_graph(3, 4)),
        ("chain(path:3; 3,2,0,0)", nx.path_graph(7)),
        ("ring(complete:3; 4,0,1,1)", nx.ring_of_cliques(4, 3)),
        ("ring(path:3; 3,2,0,0)", nx.cycle_graph(6)),
        ("splice(cycle:3, cycle:4; 0,1,2,1)", nx.cycle_graph(7)),
        ("biregular:4,3,3", nx.complete_bipartite_graph(4, 3)),
        ("without(wheel:6; 5)", nx.cycle_graph(5)),
        ("without(cycle:5; 4,0)", nx.path_graph(5)),
        ("with-edge(cycle:5; 2,0)", nx.house_graph()),
    ],
)
def test_the_graph_is_that_of_networkx(name, expected):
    assert nx.is_isomorphic(to_networkx(parse(name)), expected)


@pytest.mark.parametrize(
    ("name", "degree", "adjacent", "apart"),
    [
        ("hoffman-singleton", 7, 0, 1),
        *((f"paley:{q}", q // 2, (q - 5) // 4, q // 4) for q in (25, 49, 81, 125)),
    ],
)
def test_strongly_regular_graphs_have_their_parameters(name, degree, adjacent, apart):
    array = nx.intersection_array(to_networkx(parse(name)))
    assert array == ([degree, degree - 1 - adjacent], [1, apart])


@pytest.mark.parametrize("entry", CONSTRUCTIONS.values(), ids=CONSTRUCTIONS)
def test_every_entry_is_what_it_says_beforehand(entry):
    rng, made = random.Random(0), 0
    pool = [parse_pattern(name).at({}) for name in (BULL, PATH, "empty:1", "empty:3", "cycle:4", "star:5")]
    assert parse(entry.usage).n > 1
    for _ in range(150):
        parts = tuple(rng.choices(pool, k=rng.randint(1, 3) if entry.parts is None else entry.parts))
        count = len(entry.least) + entry.listed * rng.randrange(4)
        term = Term(entry.word, tuple(rng.randrange(rng.choice([2, 4, 7])) for _ in range(count)), parts)
        if term.order() is None:
            continue
        built, made = term.built(), made + 1
        n, m, graph = built.n, built.m, built.graph()
        assert graph == Graph.from_edges(n, graph.edges) == parse(str(term)) and graph.m == m
        assert all(0 <= i < j < n for i, j in graph.edges)
        assert graph.is_connected or not entry.connected
        assert graph.is_tree or not (entry.tree and all(part.build().is_tree for part in parts))
        for place in range(count * entry.steady):
            larger = tuple(size + (each == place) for each, size in enumerate(term.sizes))
            assert term._replace(sizes=larger).order() > n
    assert made


@pytest.mark.parametrize(
    "entry", [e for e in CONSTRUCTIONS.values() if e.distinct_from], ids=lambda e: e.word
)
def test_sizes_that_are_said_to_tell_graphs_apart_do(entry):
    counts = range(entry.distinct_from, 5) if entry.listed else [entry.arity]
    sizes = {tuple(sorted(each)) for count in counts for each in product(range(1, 4), repeat=count)}
    graphs = [to_networkx(entry(*each)) for each in sizes]
    assert not any(nx.is_isomorphic(one, other) for one, other in combinations(graphs, 2))


@pytest.mark.parametrize(
    "name",
    [
        f"union({', '.join(['complete:1900'] * 300)})",
        f"join({', '.join(['complete:1900'] * 300)})",
        f"union({', '.join(['line(complete:150)'] * 80)})",
        "copies(complete:1900; 300)",
        "complement(path:900000)",
        "twins(path:2; 400000,400000)",
        "adjacent-twins(path:1; 900000)",
        "line(star:5000)",
        "line(complete:1900)",
        "subdivision(complete:1900)",
        "lexicographic(path:2, empty:400000)",
        "tensor(complete:900, complete:900)",
        "corona(path:900, complete:900)",
        "chain(complete:1900; 300,0,1,1)",
        "made-regular(path:3; 900)",
        "hypercube:19",
        "hypercube:10^17",
        "kneser:10^17,10^16",
        "kneser:1000,2",
        "paley:10^17+1",
        "paley:99989",
        "turan:900000,2",
        "circulant:900000,1,2,3",
    ],
    ids=lambda name: name[:32],
)
def test_an_oversized_graph_is_refused_before_it_is_built(name):
    tracemalloc.start()
    try:
        with pytest.raises(TooLarge, match="the limit is"):
            parse(name)
        assert tracemalloc.get_traced_memory()[1] < 3_000_000
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    ("typed", "name"),
    [
        ("path(5)", "path:5"),
        ("double_star(2, n-4)", "double-star:2,n-4"),
        ("Hoffman_Singleton", "hoffman-singleton"),
        ("petersen()", "petersen"),
        ("power(cycle(8), 2)", "power(cycle:8; 2)"),
        ("power(cycle:8, 2)", "power(cycle:8; 2)"),
        ("leaves(broom:3,2, 1, 0, 2)", "leaves(broom:3,2; 1,0,2)"),
        ("cartesian(line(Bw), spider(1, [2]*3))", "cartesian(line(Bw), spider:1,[2]*3)"),
        ("join(spider:1,G, @)", "join(spider:1,G, @)"),
    ],
)
def test_a_name_may_be_spelled_as_in_a_formula(typed, name):
    assert str(parse_pattern(typed)) == name
    assert is_pattern(typed) == bool(parse_pattern(name).variables)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("paley:21", "prime power"),
        ("paley:7", "1 modulo 4"),
        ("kneser:3,4", "k up to n"),
        ("turan:3,4", "at most as many parts"),
        ("circulant:5,10", "no multiples"),
        ("circulant:5", "whole numbers"),
        ("line(empty:3)", "a graph with an edge"),
        ("line(G)", "graph at hand"),
        ("power(cycle:5)", r"as in power\(cycle:8; 2\)"),
        ("power(cycle:5; 0)", "distance from 1 up"),
        ("cartesian(path:2)", "as in cartesian"),
        ("line(path:3; 2)", "as in line"),
        ("path(5", "as in path:100"),
        ("with-edge(path:3; 0,3)", "vertices below 3"),
    ],
)
def test_bad_names(text, message):
    with pytest.raises(InputError, match=message):
        parse(text)


@pytest.mark.parametrize("name", ["hoffman-singleton", "path(5)", "hypercube(3)"])
def test_a_file_wins_over_a_new_name(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    assert resolve_one(name).n > 3
    (tmp_path / name).write_text("Bw\n")
    assert resolve_one(name).n == 3


@pytest.mark.parametrize("text", ["spider:a,b,c", "double-broom:k,p,q", "barbell:k,l", "twins(path:p; q,r)"])
def test_the_settings_are_those_that_trying_them_all_finds(text):
    members = Members(pattern := parse_pattern(text))
    every = (
        tuple(zip(members.letters, each, strict=True))
        for each in product(range(12), repeat=len(members.letters))
    )
    assert [setting for setting, _ in members.settings(11)] == [
        setting for setting in every if pattern.at(dict(setting)).order() == 11
    ]


@pytest.mark.parametrize(
    "name", ["hypercube:6", "paley:25", "paley:61", "kneser:8,3", "hoffman-singleton", "circulant:12,1,3,6"]
)
def test_symmetric_graphs_are_recognised(name):
    graph = parse(name)
    assert recognise(graph.induced(random.Random(0).sample(range(graph.n), graph.n))) == name


def test_the_same_spectrum_is_not_enough_for_a_name():
    assert recognise(parse("cartesian(complete:4, complete:4)")) is None
    cyclic = (
        (u, v)
        for u, v in combinations(range(25), 2)
        if 0 in ((v // 5 - u // 5), (v - u) % 5, (v // 5 + v - u // 5 - u) % 5)
    )
    assert recognise(Graph.from_edges(25, cyclic)) == "paley:25"
    square = ["01234", "10342", "23401", "34120", "42013"]  # a Latin square that is no group's
    cells = [(row, column, square[row][column]) for row in range(5) for column in range(5)]
    other = ((u, v) for u, v in combinations(range(25), 2) if any(map(operator.eq, cells[u], cells[v])))
    assert recognise(Graph.from_edges(25, other)) is None


def test_a_size_has_the_value_that_a_formula_gives_it():
    rng = random.Random(0)

    def text(depth):
        if not depth:
            return rng.choice("n0123")
        form = rng.choice(
            [
                *(f"({{}}{sign}{{}})" for sign in ["+", "-", "*", "/", "//", "%", "<", "=="]),
                "ceil({}/3)",
                "abs(-{})",
                "min({},{})",
                "{}^2",
            ]
        )
        return f"({form.format(text(depth - 1), text(depth - 1))})"

    for written in (text(3) for _ in range(300)):
        try:
            value = str(
                Builder().number(parser.parse(written, SIGNATURES, "number").tree)(Facts(Graph(7, ())), {})
            )
        except Undefined:
            value = "None"
        size = Size.parse(written).at({"n": 7})
        assert str(size if size is None else size + 0) == value, written
