import random
import shutil
import sqlite3
import subprocess
from collections import Counter, defaultdict
from dataclasses import replace
from fractions import Fraction

import networkx as nx
import pytest
import sympy
from flint import fmpz_mat
from random_formulas import RandomFormulas

import searcher
from searcher import InputError, Invariant, StoreError
from searcher.sweeping.compiling import Compiler

ATLAS = [graph for graph in nx.graph_atlas_g() if len(graph)]
DIAGONAL = "ranked(b[i,i] for i in V)"


def of_order(n):
    return [graph for graph in ATLAS if len(graph) == n]


def adjacency_and_degrees(graph):
    return sympy.Matrix(nx.to_numpy_array(graph, dtype=int)), sympy.diag(*dict(graph.degree).values())


def table(*source, **options):
    rows = searcher.count(*source, jobs=1, **options)
    return [
        (*(row.missing.get(by) or _text(cell) for by, cell in row.values.items()), row.graphs) for row in rows
    ]


def _text(cell):
    return str([str(value) for value in cell] if isinstance(cell, tuple) else cell)


def test_numbers_tests_and_undefined_agree_with_networkx():
    expected = Counter(
        (
            str(nx.diameter(graph)) if nx.is_connected(graph) else "undefined",
            str(nx.is_bipartite(graph)),
            str(Fraction(graph.size(), 7)),
        )
        for graph in of_order(7)
    )
    found = table("graphs", 7, by=["diameter", "bipartite", "m/n"])
    assert {row[:-1]: row[-1] for row in found} == expected and len(found) == len(expected)
    numbers = [(int(row[0]), row[1], Fraction(row[2])) for row in found if row[0] != "undefined"]
    assert numbers == sorted(numbers) and found[-1][0] == "undefined"


@pytest.mark.skipif(not shutil.which("nauty-countg"), reason="needs nauty")
def test_agrees_with_countg():
    graphs = subprocess.run(["nauty-geng", "-cq", "8"], capture_output=True, check=True).stdout
    lines = subprocess.run(
        ["nauty-countg", "-q1", "--Z"], input=graphs, capture_output=True, check=True
    ).stdout
    expected = [(size, int(count)) for size, count in map(str.split, lines.decode().splitlines())]
    assert table("connected", 8, by="diameter") == expected


@pytest.mark.parametrize("by, graphs", [("adj", 1722), ("lap", 1767), ("signless", 1201)])
def test_cospectral_graphs_of_order_8(by, graphs):
    rows = searcher.count("graphs", 8, by=by, mates=True, jobs=1)
    assert sum(row.graphs for row in rows) == len({one for row in rows for one in row.members}) == graphs
    matrix = {"adj": lambda a, d: a, "lap": lambda a, d: d - a, "signless": lambda a, d: d + a}[by]
    for row in rows[::200]:
        for member in row.members:
            a, d = adjacency_and_degrees(nx.from_graph6_bytes(member.encode()))
            assert list(row.values[by].coefficients) == list(map(int, matrix(a, d).charpoly().all_coeffs()))


@pytest.mark.slow
@pytest.mark.skipif(not shutil.which("nauty-geng"), reason="needs nauty")
def test_graphs_that_share_the_diagonal_or_the_entries_of_b():
    diagonals, entries = Counter(), Counter()
    for line in subprocess.run(["nauty-geng", "-q", "8"], capture_output=True, check=True).stdout.split():
        g = nx.from_graph6_bytes(line)
        b = fmpz_mat([[g.degree[i] + 1 if i == j else -g.has_edge(i, j) for j in g] for i in g]).inv()
        diagonals[tuple(str(x) for x in sorted(b[i, i] for i in g))] += 1
        entries[tuple(map(str, sorted(b.entries())))] += 1
    for by, expected, size in [
        (DIAGONAL, diagonals, 246),
        ("ranked(b[i,j] for i in V for j in V)", entries, 48),
    ]:
        rows = searcher.count("graphs", 8, by=by, mates=True)
        found = {tuple(map(str, row.values[by][::-1])): row.graphs for row in rows}
        assert found == {key: graphs for key, graphs in expected.items() if graphs > 1}
        assert sum(found.values()) == size


def test_trees_are_listed_in_graph6():
    [row] = searcher.count("trees", 8, by="adj", mates=True, jobs=1)
    degrees = sorted(sorted(d for _, d in nx.from_graph6_bytes(one.encode()).degree) for one in row.members)
    assert degrees == [[1, 1, 1, 1, 1, 1, 4, 4], [1, 1, 1, 1, 1, 2, 2, 5]]


def test_a_ranked_list_agrees_with_sympy():
    expected = Counter()
    for graph in of_order(5):
        a, d = adjacency_and_degrees(graph)
        inverse = (sympy.eye(5) + d - a).inv()
        expected[str([str(x) for x in sorted(inverse.diagonal(), reverse=True)])] += 1
    assert dict(table("graphs", 5, by=DIAGONAL)) == expected


COLUMNS = [
    ["dist_eig", "ranked(d[i]/d[j] for i in V for j in N[i])", "{d[i] for i in V}"],
    ["ranked(1/d[i] for i in V)", "ranked(k for k in range(0, m*m*m) if k < 30)", "omega", "girth > 3"],
    ["eig(3^9*adjacent[i,j] + d[i]*d[j] for i in V for j in V)", "2^70*m", "normalized"],
    ["ranked(1 + d[i]/2^51 - d[i]/(2^51 - 1) for i in V)", "ranked(1 - 1/(2^30 + d[i]) for i in V)"],
]


@pytest.mark.parametrize(
    "by", [*COLUMNS[:1], *(pytest.param(one, marks=pytest.mark.slow) for one in COLUMNS[1:])]
)
def test_the_screen_agrees_with_the_exact_path(by, monkeypatch, tmp_path):
    for each in by:
        screened = table("graphs", 5, by=each, where="m != 3", db=tmp_path / "screened")
        with monkeypatch.context() as patch:
            patch.setattr(Compiler, "prepare", lambda self, task: replace(task, is_compiled=False))
            assert table("graphs", 5, by=each, where="m != 3", db=tmp_path / "exact") == screened


@pytest.mark.slow
@pytest.mark.filterwarnings("ignore")
@pytest.mark.parametrize("seed", range(6))
def test_random_formulas_are_counted_alike_on_both_paths(seed, monkeypatch, tmp_path):
    formulas = RandomFormulas(random.Random(seed))
    by = [formulas.number(1), formulas.test(1), f"ranked({formulas.number(1, ('i',))} for i in V)"][seed % 3]
    asked = {"by": by, "where": formulas.test(0) if seed % 2 else None, "h": "2/3"}
    family = ("graphs", 4) if seed % 4 else ("trees", 7)
    screened = table(*family, db=tmp_path / "screened", **asked)
    monkeypatch.setattr(Compiler, "prepare", lambda self, task: replace(task, is_compiled=False))
    assert table(*family, db=tmp_path / "exact", **asked) == screened


def test_a_polynomial_that_overflows_is_still_exact():
    [row] = searcher.count("complete", 6, by="eig(10^4*adjacent[i,j] for i in V for j in V)", jobs=1)
    assert next(iter(row.values.values())).coefficients[-1] == -5 * 10**24


def test_fractions_with_the_same_float_are_ranked_exactly():
    [(found, _)] = table("path", 3, by="ranked((2^30 - d[i])/(2^30 - d[i] + 1) for i in V)")
    assert found == str([str(Fraction(2**30 - d, 2**30 - d + 1)) for d in (1, 1, 2)])


def test_values_that_floats_cannot_order_are_told_apart():
    found = table("graphs", 3, by="1 + sqrt(2)*(2 - m)/10^40")
    assert [graphs for _, graphs in found] == [1, 1, 1, 1] and found[1][0] == "1"
    tops = [2**60 + 129, 2**60 + 127]  # as floats, they lie 256 apart
    fractions = [Fraction(tops[0], 2**60 + 3), Fraction(tops[1], 2**60 + 1)]
    assert fractions[0] < fractions[1]
    found = table("graphs", 2, by=f"{fractions[0]} if m == 0 else {fractions[1]}")
    assert found == [(str(one), 1) for one in fractions]


def test_equal_values_that_are_written_differently_share_a_line():
    assert table("graphs", 3, by="log(4^(m + 1))/log(2^(m + 1))") == [("2", 4)]
    assert [graphs for _, graphs in table("graphs", 2, by="log(6) if m == 0 else log(2) + log(3)")] == [2]


@pytest.mark.slow
def test_irrational_values_agree_with_sympy():
    by_radius = defaultdict(int)
    for graph in of_order(5):
        polynomial = sympy.Matrix(nx.to_numpy_array(graph, dtype=int)).charpoly()
        by_radius[max(sympy.Poly(polynomial).real_roots(radicals=False), key=float)] += 1
    expected = [by_radius[radius] for radius in sorted(by_radius, key=float)]
    assert [graphs for _, graphs in table("graphs", 5, by="adj[1]")] == expected


def test_a_tie_that_is_not_proved_says_so():
    with pytest.warns(UserWarning, match="NOT PROVED"):
        [row] = searcher.count("graphs", 2, by="sin(2) if m == 0 else 2*sin(1)*cos(1)")
    assert (row.graphs, row.proved) == (2, False)


def test_spectra_of_irrational_matrices():
    by = "eig(sqrt(2)*adjacent[i,j] + (i == j) for i in V for j in V)"
    found = searcher.count("graphs", 5, by=by, mates=True)
    assert [row.members for row in found] == [
        row.members for row in searcher.count("graphs", 5, by="adj", mates=True)
    ]
    assert table("complete", 3, by="eig(sqrt(2)*adjacent[i,j] for i in V for j in V)") == [
        ("roots(x^3 - 6*x + (-4*sqrt(2)))", 1)
    ]
    assert table("complete", 2, by="eig(pi if i == j else 1 for i in V for j in V)")[0][0].startswith(
        "roots(x^2 + (-2*pi)*x"
    )


def test_where_narrows_and_tells_what_it_leaves_out():
    expected = Counter(str(g.size()) for g in of_order(7) if not any(nx.triangles(g).values()))
    assert dict(table("graphs", 7, by="m", where="triangles == 0")) == expected
    assert searcher.runs()[-1].results[0].listed
    with pytest.warns(UserWarning, match="--where is undefined on them: 5 graphs"):
        assert table("graphs", 4, by="m", where="diameter == 3") == [("3", 1)]


def test_undefined_is_no_shared_value():
    rows = searcher.count("graphs", 4, by="diameter", mates=True)
    assert [(row.diameter, row.graphs) for row in rows] == [(2, 4)]


def test_lists_of_graphs_plugins_and_letters():
    leaves = Invariant("pendant", lambda graph, b: sum(d == 1 for _, d in graph.degree))
    graphs = [nx.path_graph(4), nx.star_graph(3), nx.path_graph(4), nx.cycle_graph(3)]
    rows = searcher.count(graphs, by="pendant", plugins=leaves)
    assert [(row.n, row.pendant, row.graphs) for row in rows] == [(3, 0, 1), (4, 2, 2), (4, 3, 1)]
    assert table("complete-bipartite:p,q", 4, by="p*q", where="p*q > 0") == [("3", 2), ("4", 1)]


def test_a_formula_that_reads_the_numbering_is_flagged():
    with pytest.warns(UserWarning, match="numbering"):
        searcher.count("graphs", 3, by=["m", "ranked(i*d[i] for i in V)"])


def test_parts_merge_and_resume(tmp_path):
    asked = {"by": "adj", "mates": True, "jobs": 1}
    whole = searcher.count("graphs", 8, **asked)
    for part in (0, 1):
        with pytest.warns(UserWarning, match="INCOMPLETE"):
            rows = searcher.count("graphs", 8, shard=f"{part}/3", db=tmp_path / str(part), **asked)
        assert not any(row.complete for row in rows)
    [merged] = searcher.merge(tmp_path / "0", tmp_path / "1", tmp_path / "0", db=tmp_path / "all")
    assert merged.missing_parts == ("2/3",)
    assert searcher.count("graphs", 8, db=tmp_path / "all", **asked) == whole
    assert searcher.runs(db=tmp_path / "all")[-1].results[0].shards_done == 3


@pytest.mark.parametrize(
    "damage", ["DELETE FROM censuses", "UPDATE censuses SET census = substr(census, 1, 40)"]
)
def test_damaged_values_are_never_a_result(damage, tmp_path):
    searcher.count("graphs", 4, by="m", db=tmp_path / "store")
    with sqlite3.connect(tmp_path / "store") as connection:
        connection.execute(damage)
    connection.close()
    with pytest.raises(StoreError, match="count again"):
        searcher.count("graphs", 4, by="m", db=tmp_path / "store")


def test_the_report_has_counts(tmp_path):
    searcher.count("graphs", "4..5", by=["adj", "m < 5"], mates=True)
    page = searcher.report(tmp_path / "report.html").read_text()
    assert "roots(x^5 - 4*x^3)" in page and "m &lt; 5" in page


@pytest.mark.parametrize(
    "options, message",
    [
        ({"by": []}, "name something to count by"),
        ({"by": "d"}, r"ranked\(d\)"),
        ({"by": 3}, "a formula is a string"),
        ({"by": "m", "mates": True}, "in memory"),
        ({"by": "adj"}, "in memory"),
    ],
)
def test_bad_requests(options, message):
    with pytest.raises(InputError, match=message):
        searcher.count("graphs", 11, **options)
