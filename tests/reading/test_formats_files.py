"""Text formats as people save them, and what may stand for a graph."""

import gzip
import re

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from searcher.errors import InputError
from searcher.graphs.convert import from_networkx, to_networkx
from searcher.graphs.graph import Graph
from searcher.reading import FORMATS, read_graphs, resolve_inputs, resolve_one, source

PATH = Graph(3, ((0, 1), (1, 2)))
GRAPHML = (
    '<?xml version="1.0" encoding="UTF-8"?>\n<graphml><key id="w" for="edge" attr.name="weight"/>\n'
    '<graph edgedefault="undirected"><node id="é"/><node id="b"/><node id="c"/>\n'
    '<edge source="é" target="b"/><edge source="b" target="c"><data key="w">1.0</data></edge>\n'
    "</graph></graphml>\n"
)
GML = (
    'Creator "x"\ngraph\n[\nnode [ id 5 label "&#233;" ] node [ id 6 label "b" ] node [ id 7 label "c" ]\n'
    "edge [ source 5 target 6 graphics [ width 2 ] ]\nedge [ source 6 target 7 ]\n]\n"
)


@pytest.fixture
def read(tmp_path):
    def read_content(content, *options):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return list(read_graphs(path, *options))

    return read_content


SPELLINGS = {
    (0, 1, 2): [
        "Bg",
        ">>sparse6<<:Bd\n",
        '>A geng\n"Bg",\n>Z 1 graphs generated\n',
        "0 1\n1 2\n",
        "0 1 {}\n1 2 {'weight': 1.0, 'colour': 'red'}\n",
        "0 1 1\n1 2 1\n",
        "0,1\n1,2\n",
        "```csv\n0,,1\n1,,2\n```\n",
        "0 1\n1 0\n1 2\n2 1\n",
        "source,target,weight\n0,1,1\n1,0,1\n1,2,1\n",
        "sep=,\nMy graph\n0,1,0\n1,0,1\n0,1,0\n",
        "[(0, 1), (1, 2)]",
        "{{0,1},\n{1,2}}",
        "0-1, 1-2",
        "u v\n0 1\n1 2\n",
        "3\n0 1\n1 2\n",
        ",source,target\n0,0,1\n1,1,2\n",
        "010\n101\n010\n",
        "3\n0 1 0\n1 0 1\n0 1 0\n",
        "0;1;0\n\n1;0;1\n\n0;1;0\n",
        "0.0e+00 1.0e+00 0.0e+00\n1.0 0.0 1.0\n0 1 0\n",
        "[[0, 1, 0], [1, 0, 1], [0, 1, 0]]",
        "[[0 1 0]\n [1 0 1]\n [0 1 0]]",
        ",0,1,2\n0,0,1,0\n1,1,0,1\n2,0,1,0\n",
        "0,1,2\n0,1,0\n1,0,1\n0,1,0\n",
        "3 2\n0 1  1 2\n",
    ],
    (1, 2, 3): ["Graph 1, order 3.\n3 2\n1 2  2 3\n"],
    (2, 10, 11): ["# a path\n11\t10\n10 2 # last\n2 10\n", "2: 10\n10: 2, 11\n11: 10\n"],
    ("é", "b", "c"): [
        "é b\nb c\n",
        "é -- b\nb -- c\n",
        "sep=;\nSource;Target;Type;Id;Weight\né;b;Undirected;7;1,0\nb;c;Undirected;8;1\n;;\n",
        'My network\n\n"to","from"\n"b","é"\n"c","b"\n',
        ",é,b,c\né,0,1,0\nb,1,0,1\nc,0,1,0\n",
        "é: b\nb: é c\nc: b\n",
        GRAPHML,
        GML,
    ],
    ("New York", "Paris, TX", "Rome"): ['New York,"Paris, TX"\n"Paris, TX",Rome\n'],
}


@pytest.mark.parametrize(("labels", "text"), [(k, text) for k, texts in SPELLINGS.items() for text in texts])
def test_spellings_of_a_path(labels, text, read):
    windows = text.replace("\n", "\r\n")
    encodings = ("utf-8-sig", "utf-16", "utf-16-be", "utf-32", "cp1252")
    forms = [text, text.replace("\n", "\r"), text.replace("\n", " \n"), gzip.compress(text.encode())]
    for content in forms + [windows.encode(encoding) for encoding in encodings]:
        (graph,) = read(content)
        assert (graph, graph.vertex_labels) == (PATH, labels)


@pytest.mark.parametrize(
    ("write", "format"),
    [
        (nx.write_gml, None),
        (nx.write_graphml, None),
        (nx.write_edgelist, None),
        (nx.write_adjlist, "adjlist"),
    ],
)
def test_reads_what_networkx_writes(write, format, tmp_path):
    original = nx.petersen_graph()
    write(original, tmp_path / "graph")
    (graph,) = read_graphs(tmp_path / "graph", format)
    assert nx.utils.graphs_equal(to_networkx(graph), nx.Graph(original.edges))


def test_several_graphs_in_a_file(read):
    triangle = Graph(3, ((0, 1), (0, 2), (1, 2)))
    assert read("1: 2\n2: 1 3\n3: 2\n\n1: 2 3\n2: 1 3\n3: 1 2\n\n1:\n") == [PATH, triangle, Graph(1, ())]
    assert read("0 1 0\n1 0 1\n0 1 0\n\n011\n101\n110\n") == [PATH, triangle]


@pytest.mark.parametrize(
    ("content", "message"),
    [
        ("", "no graphs in the file"),
        ("source,target\n", "no graphs"),
        ("1 2\n2 2\n", "line 2: a loop at vertex 2"),
        ("1 2\n2 3\n1 2\n", "line 3: parallel edges"),
        ("1 2 1\n2 3 0.5\n", "line 2: a weight"),
        ("1 2 {'weight': 3}\n", "line 1: an edge of weight 3"),
        ("from,to,km\na,b,7\n", "line 2: a weight"),
        ("Source,Target,Type\na,b,Directed\n", "line 2: a directed graph"),
        ("a -> b\nb -> c\n", "line 1: a directed graph"),
        ("1 2\n2 3\n3\n", "line 3: an edge needs two"),
        ('a,b\nb,"c\nc,d\n', "line 2: a quotation mark"),
        ("3 2\n0 1\n1 2\n", "line 1: ambiguous.*--format"),
        ("Town,Neighbour\nRome,Pisa\nPisa,Bari\n", "line 1: ambiguous.*column names"),
        ("1 2\n2.0 3\n", "line 2: ambiguous"),
        ("Rome,Pisa\nPISA,Rome\n", "line 2: ambiguous: Pisa and PISA"),
        ("#N/A,2\n2,3\n", "line 1: #N/A marks a missing value"),
        ("NaN,1,0\n1,0,1\n0,1,0\n", "line 1"),
        ("Bg 2\nBw 3\n", "line 1: ambiguous.*graph6"),
        ("010\n001\n000\n", "line 2: a directed graph"),
        ("110\n101\n010\n", "line 1: a loop"),
        ("0 2 0\n2 0 1\n0 1 0\n", "line 1: an edge of weight 2"),
        ("0 1 0\n1 0\n0 1 0\n", "line 2: a row of 2"),
        ("0101\n1010\n0101\n", "line 3: the matrix has 3 rows"),
        ("1: 2\n2:\n", "line 1: a directed graph"),
        ("1: 2 3\n2: 1\n", "line 1: vertex 3 has no list"),
        ("Graph 1, order 3.\n3 2\n0 1\n", "line 2: 2 edges are declared"),
        ("Graph 1, order 1000000000.\n0 : 1;\n", "line 1: 1000000000 vertices"),
        ("n=1000000000\n0 1\n", "line 1: 1000000000 vertices"),
        ("1000000000\n0 1\n", "line 1: 1000000000 vertices"),
        ("1000000000 1\n0 1\n", "line 1: 1000000000 vertices"),
        (GRAPHML.replace("undirected", "directed"), "line 3: a directed graph"),
        (GRAPHML.replace("1.0</", "2</"), "line 4: an edge of weight 2"),
        (GRAPHML.replace('"weight"/>', '"weight"><default>2</default></key>'), "line 4: an edge of weight 2"),
        (GRAPHML.replace('target="c"', 'target="é"'), "line 4: parallel edges"),
        (GRAPHML.replace('target="c"', 'target="x"'), "line 4: an edge to x"),
        (GRAPHML.replace("<graphml>", '<!DOCTYPE g [<!ENTITY a "b">]><graphml>'), "line 2: an XML entity"),
        (GRAPHML[:-12], "not well-formed"),
        (GML.replace("node", "directed 1 node", 1), "line 3: a directed graph"),
        (GML.replace("target 7", "target 7 value 4"), "line 6: an edge of weight 4"),
        (GML[:-2], "cut short"),
        ("graph [" + " a [" * 10_000, "nested deeper"),
        ("*Vertices 2\n*Edges\n1 2\n", "Pajek"),
        (b"PK\x03\x04", "workbook"),
        (gzip.compress(b"Bw\n", mtime=0)[:-3], "damaged or incomplete gzip"),
        ("Bw\n".encode("utf-16")[:-1], "damaged or incomplete UTF-16"),
    ],
    ids=lambda value: ascii(value[:20]),
)
def test_refusals(content, message, read):
    with pytest.raises(InputError, match=message):
        read(content)


def test_format_settles_an_ambiguous_file(read):
    assert read("3 2\n0 1\n1 2\n", "nauty-edges") == [PATH]
    assert read("3 2\n0 1\n1 2\n", "edgelist") == [Graph(4, ((0, 1), (1, 2), (2, 3)))]
    assert read("Rome,Pisa\nPISA,Bari\n", "edgelist") == [Graph(4, ((0, 1), (2, 3)))]
    with pytest.raises(InputError, match="choose from graph6"):
        read("Bw", "pajek")


def test_skipping_never_drops_a_loop_from_a_graph(read):
    faults = []
    assert read("0 1\noops\n1 2\n", None, faults.append) == [PATH]
    assert read("0 1\n1 1\n1 2\n", None, faults.append) == []
    assert read("01\n00\n\n010\n101\n010\n", None, faults.append) == [PATH]
    assert [re.search(r"line \d", str(fault))[0] for fault in faults] == ["line 2"] * 3


def test_limits_apply_to_unpacked_text(read, monkeypatch):
    with pytest.raises(InputError, match="line 2: longer than the limit"):
        read(gzip.compress(b"Bw\n" + b"?" * (source.MAX_LINE_BYTES + 1), 1))
    monkeypatch.setattr(source, "MAX_GRAPH_BYTES", 1000)
    with pytest.raises(InputError, match="too large"):
        read(gzip.compress(b"1 2\n" * 1000))


SAMPLES = [text for texts in SPELLINGS.values() for text in texts] + ["n=3 t 10 1", "Graph 1, order 1.\n0:;"]


@settings(max_examples=500)
@given(st.sampled_from(SAMPLES), st.none() | st.sampled_from(FORMATS), st.data())
def test_damage_gives_simple_graphs_or_an_input_error(tmp_path_factory, text, format, data):
    for _ in range(data.draw(st.integers(0, 3))):
        at = data.draw(st.integers(0, len(text)))
        patch = data.draw(st.text('019 \n\t,;:"[]<>#-a²\0', max_size=2))
        text = text[:at] + patch + text[at + data.draw(st.integers(0, 4)) :]
    path = tmp_path_factory.getbasetemp() / "damaged-text"
    path.write_bytes(text.encode())
    try:
        found = list(read_graphs(path, format))
    except InputError as error:
        assert str(error).startswith(str(path))
    else:
        assert found
        for graph in found:
            assert all(0 <= i < j < graph.n for i, j in graph.edges)
            assert len(set(graph.vertex_labels)) == graph.n


def test_every_kind_of_input(tmp_path):
    path = tmp_path / "graphs.g6"
    path.write_text("Bg\nBg\n")
    inputs = [PATH, nx.path_graph("xyz"), path, str(path), "path:3", "Bg", ":Bd\n"]
    assert list(resolve_inputs(inputs)) == [PATH] * 9
    assert resolve_one(nx.path_graph("zyx")).labels == ("z", "y", "x")
    for item, message in [
        (path, "several graphs"),
        (str(tmp_path / "graph.g6"), "no such file. Did you mean .*graphs.g6"),
        (str(tmp_path), "several graphs"),
        ("pth:3", "path"),
        ("B!", "not a file, a name such as path:5, or graph6"),
        (7, "type int"),
    ]:
        with pytest.raises(InputError, match=message):
            resolve_one(item)


@pytest.mark.parametrize(
    ("graph", "message"),
    [
        (nx.DiGraph([(0, 1)]), "directed"),
        (nx.Graph([(0, 0)]), "loop"),
        (nx.MultiGraph([(0, 1), (1, 0)]), "parallel"),
        (nx.Graph([(0, 1, {"weight": 2})]), "weight 2"),
        (nx.Graph(), "no vertices"),
    ],
)
def test_networkx_graphs_must_be_simple(graph, message):
    with pytest.raises(InputError, match=message):
        from_networkx(graph)
