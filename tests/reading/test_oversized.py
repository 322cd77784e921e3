"""Small files that stand for huge ones are refused before they are read to the end."""

import gzip

import pytest

from searcher.errors import InputError
from searcher.reading import read_graphs

BROKEN_END = b'\n"[ <'
"""Would be the fault reported, if the reader got that far before it looked at the edges."""

REPEATING = {
    "edges": (b"", b"1 2\n"),
    "dashes": (b"", b"1-2 1-2 1-2\n"),
    "pairs": (b"[", b"(1, 2),\n"),
    "links": (b"{", b"a <-> b,\n"),
    "rows": (b"A = [", b"1 2;\n"),
    "dimacs": (b"p edge 2 1\n", b"e 1 2\n"),
    "dot": (b"graph {", b"a -- b; c -- d\n"),
    "gml": (b"graph [\n", b"edge [source 1 target 2]\n"),
    "graphml": (b"<graphml><graph>", b'<edge source="a" target="b"/>\n'),
}


def read(tmp_path, content, *options):
    (tmp_path / "input.gz").write_bytes(gzip.compress(content))
    return list(read_graphs(tmp_path / "input.gz", *options))


@pytest.mark.parametrize("kind", REPEATING)
def test_an_edge_that_comes_again_and_again(kind, tmp_path):
    start, edge = REPEATING[kind]
    with pytest.raises(InputError, match=r"line \d+: parallel edges by the thousand"):
        read(tmp_path, start + edge * 21_000 + BROKEN_END)


def test_lists_of_neighbours_may_be_alike(tmp_path):
    size = 20_001
    rows = [[size, size + 1]] * size + [list(range(size))] * 2
    [graph] = read(tmp_path, str(rows).encode())
    assert (graph.n, graph.m) == (size + 2, 2 * size)


def test_a_strict_graph_may_repeat_its_edges(tmp_path):
    [graph] = read(tmp_path, b"strict graph {" + b"a -- b; b -- a\n" * 6_000 + b"}")
    assert (graph.n, graph.m) == (2, 1)


def test_an_edge_between_two_large_groups(tmp_path):
    one, other = (" ".join(f"{side}{i}" for i in range(2_000)) for side in "ab")
    with pytest.raises(InputError, match="line 1: more edges between groups than the limit"):
        read(tmp_path, f"graph {{ {{{one}}} -- {{{other}}} }}".encode())


def test_more_edges_declared_than_fit(tmp_path):
    with pytest.raises(InputError, match="9000000 edges do not fit on 2 vertices"):
        read(tmp_path, b"2 9000000\n0 1\n", "nauty-edges")
