"""Graphs as programs print them and people type them: read rightly, or refused for the true cause."""

import logging
import re

import networkx as nx
import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from searcher.errors import InputError
from searcher.graphs.convert import from_networkx
from searcher.graphs.graph import Graph
from searcher.reading import read_graphs

PAW = Graph(4, ((0, 1), (0, 2), (1, 2), (2, 3)))
PATH = Graph(3, ((0, 1), (1, 2)))
STAR = Graph(3, ((0, 1), (0, 2)))
SPARE = Graph(4, ((0, 1), (1, 2)))

PAWS = [
    "E = {{1,2},{1,3},{2,3},{3,4}}",
    "E(G) = {(1,2), (1,3), (2,3), (3,4)}.",
    "Edge list: [(0, 1), (0, 2), (1, 2), (2, 3)]",
    "Edges: 1-2, 1-3, 2-3, 3-4",
    "edges = [\n  (0, 1),  # first\n  (0, 2),\n  (1, 2), (2, 3),\n]",
    "1-2 1-3\n2-3 3-4",
    "1-2-3-4, 1-3",
    "a<->b, a<->c, b<->c, c<->d",
    "(0, 1, {})\n(0, 2, {})\n(1, 2, {})\n(2, 3, {'weight': 1})",
    "[(np.int64(0), np.int64(1)), (0, 2), (1, 2), (2, 3)]",
    "[('a', 'b'), ('a', 'c'), ('b', 'c'), ('c', 'd')]",
    "[((0, 0), (0, 1)), ((0, 0), (1, 0)), ((0, 1), (1, 0)), ((1, 0), (1, 1))]",
    "{frozenset({0, 1}), frozenset({0, 2}), frozenset({1, 2}), frozenset({2, 3})}",
    "array([[0., 1.],\n       [0., 2.],\n       [1., 2.],\n       [2., 3.]])",
    "np.array([[0,1,1,0],[1,0,1,0],[1,1,0,1],[0,0,1,0]], dtype=np.int8)",
    "[[False  True  True False]\n [ True False  True False]\n [ True  True False  True]\n"
    " [False False  True False]]",
    "[[1, 2], [0, 2], [0, 1, 3], [2]]",
    "[ [ 2, 3 ], [ 1, 3 ], [ 1, 2, 4 ], [ 3 ] ]",
    "graph = {\n 'a': ['b', 'c'],\n 'b': ['a', 'c'],\n 'c': ['a', 'b', 'd'],\n 'd': ['c'],\n}",
    "import networkx as nx\nG = nx.Graph()\nG.add_edges_from([(0, 1), (0, 2)])\nG.add_edge(1, 2)\n"
    "G.add_edge(2, 3, weight=1)\nprint(G)",
    ">>> G.edges\nEdgeView([(0, 1), (0, 2), (1, 2), (2, 3)])\n>>> ",
    "In [3]: list(G.edges)\nOut[3]: [(0, 1), (0, 2), (1, 2), (2, 3)]",
    "sage: G = Graph({0: [1, 2], 1: [0, 2],\n....:   2: [3]})\nsage: G\nGraph on 4 vertices",
    "sage: G.adjacency_matrix()\n[0 1 1 0]\n[1 0 1 0]\n[1 1 0 1]\n[0 0 1 0]",
    "G = Graph('Cx')",
    'nx.from_graph6_bytes(b"Cx")',
    "matrix(ZZ, 4, [0,1,1,0, 1,0,1,0, 1,1,0,1, 0,0,1,0])",
    'Graph[{1 <-> 2, 1 <-> 3, 2 <-> 3, 3 <-> 4}, VertexLabels -> "Name"]',
    "Out[7]= {1 \\[UndirectedEdge] 2, 1 \\[UndirectedEdge] 3, \n 2 \\[UndirectedEdge] 3, 3 \\[UndirectedEdge] 4}",
    "{UndirectedEdge[1, 2], UndirectedEdge[1, 3], UndirectedEdge[2, 3], UndirectedEdge[3, 4]}",
    "AdjacencyGraph[{{0,1,1,0},{1,0,1,0},{1,1,0,1},{0,0,1,0}}]",
    "A = [0 1 1 0; 1 0 1 0; ...\n 1 1 0 1; 0 0 1 0];\nG = graph(A);\nplot(G)",
    "A = [0 1 1 0\n     1 0 1 0\n     1 1 0 1\n     0 0 1 0]",
    ">> A\n\nA =\n\n     0     1     1     0\n     1     0     1     0\n"
    "     1     1     0     1\n     0     0     1     0\n",
    "s = [1 1 2 3];\nt = [2 3 3 4];\nG = graph(s,t)",
    "E = [1 2; 1 3; 2 3; 3 4]",
    "     [,1] [,2] [,3] [,4]\n[1,]    0    1    1    0\n[2,]    1    0    1    0\n[3,]    1    1    0    1\n"
    "[4,]    0    0    1    0",
    "     [,1] [,2]\n[1,]    1    2\n[2,]    1    3\n[3,]    2    3\n[4,]    3    4",
    "A <- matrix(c(0,1,1,0,\n 1,0,1,0,\n 1,1,0,1,\n 0,0,1,0), nrow = 4)",
    "el <- matrix(c(1,1,2,3, 2,3,3,4), ncol = 2)",
    "el <- matrix(c(1,2, 1,3, 2,3, 3,4), ncol = 2, byrow = TRUE)",
    "g <- graph_from_literal(a-b, a-c, b-c-d)",
    "  from to\n1    a  b\n2    a  c\n3    b  c\n4    c  d",
    "   0  1\n0  0  1\n1  0  2\n2  1  2\n3  2  3",
    '"","X1","X2","X3","X4"\n"1",0,1,1,0\n"2",1,0,1,0\n"3",1,1,0,1\n"4",0,0,1,0',
    "$A = \\begin{pmatrix} 0&1&1&0\\\\ 1&0&1&0\\\\\n1&1&0&1\\\\ 0&0&1&0 \\end{pmatrix}$",
    "\\left(\\begin{array}{rrrr}\n0 & 1 & 1 & 0 \\\\\n1 & 0 & 1 & 0 \\\\\n1 & 1 & 0 & 1 \\\\\n0 & 0 & 1 & 0\n"
    "\\end{array}\\right)",
    "$E = \\{\\{v_1, v_2\\}, \\{v_1, v_{3}\\}, \\{v_2, v_3\\}, \\{v_3, v_4\\}\\}$",
    "4×4 Matrix{Int64}:\n 0  1  1  0\n 1  0  1  0\n 1  1  0  1\n 0  0  1  0",
    "| from | to |\n|---|---|\n| 1 | 2 |\n| 1 | 3 |\n| 2 | 3 |\n| 3 | 4 |",
    ",a,b,c,d\na,,1,1,\nb,1,,1,\nc,1,1,,1\nd,,,1,",
    "0 1 2\n1 2\n2 3\n3",
    "4 4\n1 2\n1 3\n2 3\n3 4",
    "4 4\na b\na c\nb c\nc d",
    "4\n4\n0 1\n0 2\n1 2\n2 3",
    "n = 4, m = 4\n1 2\n1 3\n2 3\n3 4",
    "N=4\n1: 2 3 0\n2: 1 3 0\n3: 1 2 4 0\n4: 3 0",
    "n,graph6,omega\n4,Cx,1/10",
    "c the paw\np edge 4 8\ne 1 2\ne 2 1\ne 1 3\ne 3 1\ne 2 3\ne 3 2\ne 3 4\ne 4 3",
    'strict graph "the paw" {\n graph [rankdir=LR]; node [shape=box]\n a -- {b c} [color="red"]; /* c */\n'
    ' subgraph s { b -- c:n -- "d" } b -- a; label=<x>\n}',
    "4 bc,ac,abd,c",
    b">>planar_code le<<\4\2\3\0\1\3\0\1\2\4\0\3\0",
    b"\4\2\3\0\3\0\4\0",
]
WITH_AN_ISOLATED_VERTEX = [
    "V = {1, 2, 3, 4}\nE = {{1,2}, {2,3}}",
    "G = (V, E)\nV = {a, b, c, d}, E = {{a,b}, {b,c}}",
    "E = [(0, 1), (1, 2)]\nn = 4",
    "n = 4\nE = [(0, 1), (1, 2)]\nG = Graph(n, E)",
    "Graph with 4 nodes and 2 edges\n[(0, 1), (1, 2)]",
    "[0, 1, 2, 3]\n[(0, 1), (1, 2)]",
    "Nodes: [0, 1, 2, 3]\nEdges: [(0, 1), (1, 2)]",
    ">>> G.nodes\nNodeView((0, 1, 2, 3))\n>>> G.edges\nEdgeView([(0, 1), (1, 2)])",
    "G = Graph()\nG.add_vertices(range(4))\nG.add_edges([(0, 1), (1, 2)])",
    "G = nx.Graph([(0, 1), (1, 2)])\nG.add_node(3)",
    "G = Graph(4)\nG.add_edge(0, 1)\nG.add_edge(1, 2)",
    "Graph([[0, 1, 2, 3], [(0, 1), (1, 2)]])",
    "Graph(n=4, edges=[[0, 1], [1, 2]])",
    "Graph[Range[4], {1<->2, 2<->3}]",
    '{"n": 4, "edges": [[0, 1], [1, 2]]}',
    "<Compressed Sparse Row sparse array of dtype 'int64'\n\twith 4 stored elements and shape (4, 4)>\n"
    "  Coords\tValues\n  (0, 1)\t1\n  (1, 0)\t1\n  (1, 2)\t1\n  (2, 1)\t1",
    "n=4\n1 2\n2 3",
    "vertices 4\n1 2\n2 3",
    "4 2\n1 2 1\n2 3 1",
    "p tw 4 2\n1 2\nc between\n2 3",
    "graph { 1 -- 2 -- 3; 4 }",
]
PATH_AND_STAR = [
    "['Bg', 'Bo']",
    '[\n "Bg",\n "Bo"\n]',
    "g6\nBg\nBo",
    "[(0, 1), (1, 2)]\n[(0, 1), (0, 2)]",
    "[[(0, 1), (1, 2)], [(0, 1), (0, 2)]]",
    "G1 = {1-2, 2-3}\nG2 = {1-2, 1-3}",
    "Graph 1:\na b\nb c\nGraph 2:\na b\na c",
    "# Graph 1\n1 2\n2 3\n# Graph 2\n1 2\n1 3",
    "Graph 1\n0 1 0\n1 0 1\n0 1 0\nGraph 2\n0 1 1\n1 0 0\n1 0 0",
    "1: 2\n2: 1 3\n3: 2\n\nAcyclic: Yes\nGirth: infinity\nGenus: Computation time out\n\n"
    "1: 2 3\n2: 1\n3: 1\nIndex: 1.41",
    "Graph 1:\n\n1 : 2\n2 : 1 3\n3 : 2\nTaillenweite: 0\n\n1 : 3 2 1\nOrdnung: 2\n\n"
    "Graph 2:\n\n1 : 2 3\n2 : 1\n3 : 1\n"
    "Taillenweite: 0\n\n2 : 1 3 2\nOrdnung: 2",
    b">>multi_code<<\3\2\0\3\0\3\2\3\0\0",
]
READ = [
    *((text, [PAW]) for text in PAWS),
    *((text, [SPARE]) for text in WITH_AN_ISOLATED_VERTEX),
    *((text, [PATH, STAR]) for text in PATH_AND_STAR),
    ("graph { subgraph s {b} a -- subgraph s {c} }", [Graph(3, ((0, 1), (1, 2)))]),
    ("graph { a -- subgraph s {b}; subgraph t { subgraph s {c} -- a } }", [STAR]),
    ('graph { "a\\\nb" -- x; ab -- y }', [STAR]),
    ("c no problem line\ne 1 2\ne 1 3", [STAR]),
    ("e 2 1\ne 3 1", [STAR]),
    ("3 3\n2 3\n1 3\n1 2", [Graph(3, ((0, 1), (0, 2), (1, 2)))]),
    # Names that only look like something else.
    ("x-1 x-2\nx-2 x-3", [PATH]),
    ("Paris (TX),Rome\nRome,x[1]", [PATH]),
    ('"(0, 0)","(0, 1)"\n"(0, 1)","(1, 1)"', [PATH]),
    ("1x1 1x2\n1x2 2x2", [PATH]),
    ("g6 g7\ng7 h7", [PATH]),
    ("hub 1\nhub 2", [STAR]),
    ("source target\n0 1 1\n1 2 1", [PATH]),
    ("{'v': ['e'], 'e': ['v', 'n'], 'n': ['e']}", [PATH]),
    ("f(a) f(b)\nf(b) f(c)", [PATH]),
]
REFUSED = [
    ("e 1 2\ne 1 4", "line 1: 'e 1 2' where a line such as 'p edge 4 3' belongs"),
    ("4 3\n2 3 4\n1\n1\n1", "line 1: this looks like METIS"),
    ("0,1,0\n1,0,NA\n0,1,0", "line 2: 'NA' where a matrix has 0 or 1"),
    ("0 1 0\n1 0 1\n? 1 0", "line 3: '.' where a matrix has 0 or 1"),
    ("0,1,0,\n1,0,1,\n0,1,0,\n0,0,1,", "the matrix has 4 rows and 3 columns"),
    ("from;to\nX;\nY;", "line 2: an edge needs two vertices"),
    ("E = {ab, bc, cd}", "line 1: .* a set of edges"),
    ("{12, 23}", "line 1: .* one list of numbers"),
    ("{1 -> 2, 2 -> 3}", "line 1: a directed graph"),
    ("DiGraph({0: [1], 1: [2]})", "line 1: a directed graph"),
    ("OutEdgeView([(0, 1), (1, 2)])", "line 1: a directed graph"),
    ('{"directed": true,\n"edges": [[0, 1]]}', "line 1: a directed graph"),
    ("{0: [1, 2], 1: [0],\n 2: []}", "line 1: a directed graph"),
    ("[(0, 1, 1),\n (1, 2, 5)]", "line 2: an edge of weight 5"),
    ("{0: {1: {'weight': 2}}, 1: {0: {'weight': 2}}}", "line 1: an edge of weight 2"),
    ("Graph[{1 <-> 2}, EdgeWeight -> {3}]", "line 1: weights"),
    ("G = graph([1 2], [2 3], [1 7])", "line 1: an edge of weight 7"),
    ("GraphComplement[Graph[{1 <-> 2, 2 <-> 3}]]", "line 1: .* is code"),
    ("Graph('Ch').complement()", "line 1: .* is code"),
    ("G = Graph([(0, 1), (1, 2)])\nG.delete_edge(0, 1)", "line 2: .* is code"),
    ("A = [0 1; 0 0];\nA = A + B", "line 2: .* is code"),
    ("E = [(0, 1), (1, 2)]\nfor u, v in E:\n  G.add_edge(u, v)", "line 2: .* is code"),
    ("A = [0 1; 1 0]\nB = 1 - A", "line 2: .* is code"),
    ("{1 <-> 2, 2 <-> 3} // GraphComplement", "line 1: '//' stands outside"),
    ("a b\nb c\n(c, d)", "line 1: 'a b' is code or data outside"),
    ("[(i, i + 1) for i in range(5)]", "line 1: .* is code"),
    ("[(0, 1), (1, 2), ..., (8, 9)]", "line 1: .* left out"),
    ("E = {(1, 2), (2, n)}", "line 1: ambiguous: the word 'n'"),
    ("[(0, 1), (1, 2),\n (2, 3)", "line 1: '\\[' is never closed"),
    ("[[0, 1, 2, 3], [1, 2, 3, 4]]", "line 1: two rows of 4"),
    ("[[0, 1, 0],\n [1, 0],\n [0, 1, 0]]", "line 2: a row of 2"),
    ("[[1, -1, 0], [-1, 2, -1], [0, -1, 1]]", "line 1: a Laplacian"),
    ("1 -1 0\n-1 2 -1\n0 -1 1", "line 1: a Laplacian"),
    ("V = {1, 2}\nE = {{1, 2},\n{2, 3}}", "line 3: an edge to 3"),
    ("[" * 10_000 + " 1", "nested deeper"),
    ("1 2\n2 3\n3 NA", "line 3: NA marks a missing value"),
    ("1 2\n2 3\nTotal 2", "line 3: ambiguous: the word 'Total'"),
    ("Example 1\na b\nb c", "line 1: ambiguous: the number 1"),
    ("a b\nb c\nx=1 y=2", "line 3: ambiguous: 'x=1'"),
    ("7 9\n1 2 1\n2 3 1", "line 1: ambiguous: '7 9' is unlike"),
    ("2 3 1\n3 4", "line 1: ambiguous: the 1 at the end"),
    ("Bg Bw", "line 1: ambiguous: several graph6"),
    ("1 ash\n2 elm\n#\n1 2", "Trivial Graph Format"),
    ("CC\nCCO\nc1ccccc1", "SMILES"),
    ("  Columns 1 through 3\n0 1 0\n1 0 1\n0 1 0", "line 1: a matrix printed in blocks"),
    ("p edge 3 2\ne 1 2", "line 1: 2 edges are declared, and 1 follow"),
    ("p edge 3 1\ne 0 2", "line 2: vertex 0 is not between 1 and 3"),
    ("p sp 2 1\na 1 2 1", "line 2: a directed graph"),
    ("p cnf 2 1\n1 2 0", "line 1: .* a formula"),
    ("digraph { a -> b }", "line 1: a directed graph"),
    ("graph {\na -- b\nb -- a }", "line 3: parallel edges"),
    ("graph { a -- b [weight=2] }", "line 1: an edge of weight 2"),
    ("graph { a -- b", "cut short"),
    (b">>multi_code<<\3\2\0\3\0\3\2\0\3", "graph 2: cut short"),
    (b">>multi_code<<\2\2\2\0", "graph 1: parallel edges"),
    (b">>planar_code<<\2\2\0\0", "graph 1: vertex 1 lists"),
]


def short(value):
    return ascii(value)[:30]


@pytest.fixture(scope="module")
def read(tmp_path_factory):
    path = tmp_path_factory.mktemp("pasted") / "input"

    def read_content(content, *options):
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_graphs(path, *options))

    return read_content


@pytest.mark.parametrize(("content", "graphs"), READ, ids=short)
def test_pastes(content, graphs, read):
    assert read(content) == graphs
    if isinstance(content, str):
        assert read(f"\n{content}\n\n".replace("\n", " \r\n").encode("utf-16")) == graphs


@pytest.mark.parametrize(("content", "message"), REFUSED, ids=short)
def test_refusals_name_the_cause_and_no_format(content, message, read):
    with pytest.raises(InputError, match=message) as refusal:
        read(content)
    assert "--format" not in str(refusal.value)


@pytest.mark.parametrize(
    "spell",
    [
        lambda g: repr(g.edges),
        lambda g: repr(g.edges(data=True)),
        lambda g: repr(g.adj),
        lambda g: str(nx.to_dict_of_lists(g)),
        lambda g: str(nx.node_link_data(g, edges="links")),
        lambda g: repr(nx.to_numpy_array(g)),
        lambda g: str(nx.to_numpy_array(g, dtype=int)),
        lambda g: repr(nx.to_numpy_array(g, dtype=bool)),
        lambda g: str(np.array(g.edges)),
        lambda g: "\n".join(nx.generate_adjlist(g)),
    ],
)
def test_what_networkx_and_numpy_print(spell, read):
    for graph in (nx.petersen_graph(), nx.wheel_graph(30), nx.complete_graph(4), nx.cycle_graph(3)):
        assert read(spell(graph)) == [from_networkx(graph)]


@pytest.mark.parametrize(
    ("content", "advised"),
    [
        ("3 2\n0 1\n1 2", {"nauty-edges": (3, 2), "edgelist": (4, 3)}),
        ("0 1 2 3\n1 0 2\n2 0 1\n3 0", {"adjlist": (4, 4)}),
        ("Rome,Pisa\nPISA,Bari\nBari,Rome", {"edgelist": (4, 3)}),
        ("1 2 3\n2 3 4\n3 4 5", {}),
    ],
)
def test_advice_says_what_the_format_gives(content, advised, read):
    with pytest.raises(InputError) as refusal:
        read(content)
    found = re.findall(r"--format (\S+)(?: \(n = (\d+), m = (\d+)\))?", str(refusal.value))
    assert {name: (int(n), int(m)) for name, n, m in found} == advised
    for name, counts in advised.items():
        assert [(graph.n, graph.m) for graph in read(content, name)] == [counts]


def test_a_format_reads_through_brackets(read):
    assert read("[[0 1]\n [1 2]]", "edgelist") == read("{0: [1], 1: [0, 2], 2: [1]}", "adjlist") == [PATH]
    assert (
        read("[[0, 1, 1], [0, 2, 1]]", "csv") == read("array([[0,1,1],[1,0,0],[1,0,0]])", "matrix") == [STAR]
    )


def test_an_edge_list_says_how_it_was_read(read, caplog):
    with caplog.at_level(logging.INFO, "searcher.reading"):
        read("from,to\na,b\n\nc,d")
        read("Bw")
    (message,) = caplog.messages
    assert message.endswith(
        "read as an edge list from line 2, one graph across its blank lines: "
        "4 vertices (a, b, c, d) and 2 edges (a–b, c–d), not connected"
    )


@pytest.mark.parametrize(("prefix", "order"), [(b">>multi_code be<<\0", ">"), (b"\0", "<"), (b"", "<")])
def test_multicode_with_entries_of_two_bytes(prefix, order, read):
    entries = [300, *(entry for i in range(2, 301) for entry in (i, 0))]
    assert read(prefix + np.array(entries, order + "u2").tobytes()) == [from_networkx(nx.path_graph(300))]


@settings(max_examples=400)
@given(st.sampled_from([case[0] for case in READ + REFUSED if len(case[0]) < 999]), st.data())
def test_damage_gives_simple_graphs_or_an_input_error(read, content, data):
    content = content.encode() if isinstance(content, str) else content
    for _ in range(data.draw(st.integers(1, 2))):
        at = data.draw(st.integers(0, len(content)))
        patch = data.draw(st.text("019 \n,;:'[](){}=-a\0", max_size=2)).encode()
        content = content[:at] + patch + content[at + data.draw(st.integers(0, 4)) :]
    try:
        found = read(content)
    except InputError:
        return
    assert found
    for graph in found:
        assert all(0 <= i < j < graph.n for i, j in graph.edges)
        assert len(set(graph.vertex_labels)) == graph.n


def test_metis_lists_of_a_cycle_are_not_taken_for_its_edges(read):
    for n in (5, 8, 6_000):
        rows = [f"{(vertex - 2) % n + 1} {vertex % n + 1}" for vertex in range(1, n + 1)]
        with pytest.raises(InputError, match=r"METIS.*--format nauty-edges"):
            read("\n".join([f"{n} {n}", *rows]))
