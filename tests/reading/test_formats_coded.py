"""graph6 and sparse6: the one-line codecs against nauty, and the array decoders against those."""

import gzip
import io
import subprocess
import sys
from importlib import metadata
from itertools import combinations

import networkx as nx
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from searcher.errors import InputError
from searcher.graphs import graph6, sparse6
from searcher.graphs.convert import from_networkx, to_networkx
from searcher.graphs.graph import Graph
from searcher.reading import batching, read_batches, read_graphs, source


def nauty(command, text=""):
    tool, *arguments = command.split()
    try:
        path = metadata.distribution("passagemath-nauty").locate_file(f"sage_wheels/bin/{tool}")
    except metadata.PackageNotFoundError:
        pytest.skip("passagemath-nauty is not installed")
    return subprocess.run(
        [path, *arguments], input=text, capture_output=True, text=isinstance(text, str), check=True
    ).stdout


ORDERS = st.integers(1, 18) | st.sampled_from([32, 33, 62, 63, 64, 70])


@st.composite
def graphs(draw, orders=ORDERS):
    n = draw(orders)
    pairs = list(combinations(range(n), 2))
    return Graph.from_edges(n, draw(st.lists(st.sampled_from(pairs), max_size=30)) if pairs else [])


@pytest.fixture
def saved(tmp_path):
    def save(content):
        path = tmp_path / "input"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return path

    return save


@pytest.fixture(scope="module")
def mixed():
    orders = (8, 16, 17, 32, 62, 63, 64, 70)
    random = [nauty(f"genrang -qg -S{n} -P1/{odds} {n} 5") for n in orders for odds in (3, 60)]
    return "".join([nauty(f"geng -q {n}") for n in range(1, 7)] + random)


def unpack(batches):
    return [batch.graph(index) for batch in batches for index in range(len(batch))]


def by_order(found):
    return sorted(found, key=lambda graph: graph.n)


def test_codecs_agree_with_nauty(mixed):
    numbers = map(int, nauty("listg -eq", mixed).split())
    for dense, sparse in zip(mixed.split(), nauty("copyg -qs", mixed).split(), strict=True):
        n, m = next(numbers), next(numbers)
        graph = Graph.from_edges(n, [(next(numbers), next(numbers)) for _ in range(m)])
        assert graph6.decode(dense) == sparse6.decode(sparse) == graph
        assert (graph6.encode(graph), sparse6.encode(graph)) == (dense, sparse)


@pytest.mark.slow
@pytest.mark.parametrize(
    "command",
    ["copyg -qgh", "copyg -qsh", "copyg -qi", "showg", "showg -q", "showg -a", "showg -A", "showg -e"]
    + [f"listg -{flags}" for flags in ("aq", "Aq", "eq", "o1", "d", "l20", "b", "m", "W")],
)
def test_reads_what_nauty_writes(command, mixed, saved):
    path = saved(nauty(command, mixed))
    expected = [graph6.decode(line) for line in mixed.split()]
    assert list(read_graphs(path)) == expected
    assert by_order(unpack(read_batches(path))) == by_order(expected)


def test_planar_code_as_nauty_writes_it(saved):
    text = nauty("planarg -q", nauty("geng -q 6")) + nauty("genspecialg -gq -p260")
    code = nauty("planarg -pq", text.encode())
    assert list(read_graphs(saved(code))) == [graph6.decode(line) for line in text.split()]


def test_amtog_input(saved):
    text = "n=3\n010\n101\n010\nm 011 101 110\nn=4 t 100 10 1\nT 1 0 0\n1 0\n1\nM 0100 1000 0000 0000\nq\n"
    assert [graph6.encode(g) for g in read_graphs(saved(text))] == nauty("amtog -q", text).split()


@pytest.mark.parametrize("form", ["g", "s", "i"])
def test_batches_carry_on_across_blocks(form, saved, monkeypatch):
    monkeypatch.setattr(source, "BLOCK_BYTES", 2001)
    text = nauty("geng -q 7")
    path = saved(gzip.compress(nauty(f"copyg -q{form}", text).replace("\n", "\r\n").encode()))
    batches = list(read_batches(path))
    assert len(batches) > 1
    assert b"".join(batch.rows.tobytes() for batch in batches).decode() == text


@pytest.mark.parametrize("n", [2, 4, 8, 9, 12])
def test_trees_keep_their_vertex_numbers(n, saved):
    text = nauty(f"gentreeg -q {n}")
    (batch,) = read_batches(saved(text))
    assert batch.encoding == "parents"
    assert unpack([batch]) == [graph6.decode(line) for line in nauty("copyg -qg", text).split()]


@given(graphs())
def test_round_trips_and_networkx(graph):
    assert graph6.decode(graph6.encode(graph)) == sparse6.decode(sparse6.encode(graph)) == graph
    other = to_networkx(graph)
    assert nx.to_graph6_bytes(other, header=False).decode().strip() == graph6.encode(graph)
    assert sparse6.decode(nx.to_sparse6_bytes(other, header=False).decode().strip()) == graph
    assert from_networkx(other) == graph


def test_sparse6_with_the_longest_order_prefix():
    graph = Graph(300_000, ((0, 299_999), (5, 6)))
    assert sparse6.encode(graph).startswith(":~~")
    assert sparse6.decode(sparse6.encode(graph)) == graph
    with pytest.raises(InputError, match="limit for graph6"):
        graph6.encode(graph)


@st.composite
def damaged_lines(draw):
    graph = draw(graphs(st.sampled_from([1, 2, 4, 5, 8, 63])))
    sparse = sparse6.encode(graph)
    line = draw(st.sampled_from([graph6.encode(graph), sparse, ";" + sparse[2:]]))
    if draw(st.booleans()):
        return line
    at = draw(st.integers(0, len(line)))
    return line[:at] + draw(st.text("?@AN_o~:;! é\x7f", max_size=2)) + line[at + draw(st.integers(0, 1)) :]


@settings(max_examples=200)
@given(st.lists(damaged_lines(), max_size=6), st.sampled_from([1, 33]))
def test_arrays_and_lines_agree_on_damaged_input(tmp_path_factory, lines, copies):
    path = tmp_path_factory.getbasetemp() / "damaged"
    path.write_bytes(("".join(line + "\n" for line in lines) * copies + "Bw\n").encode())
    slow_faults, fast_faults = [], []
    slow = list(read_graphs(path, "graph6", slow_faults.append))
    fast = unpack(read_batches(path, "graph6", fast_faults.append))
    too_large = sum(graph.n > 2000 for graph in slow)
    assert by_order(fast) == by_order(slow)[: len(slow) - too_large]
    assert len(fast_faults) == len(slow_faults) + too_large
    assert [str(f) for f in fast_faults if "for a sweep" not in str(f)] == list(map(str, slow_faults))


@pytest.mark.parametrize("read", [read_graphs, read_batches])
@pytest.mark.parametrize(
    ("line", "cause"),
    [
        ("B!", "a character outside graph6's range"),
        ("E?", "too short for 6 vertices"),
        ("Bgg", "too long for 3 vertices"),
        ("Bx", "the last character"),
        ("?", "a graph with no vertices"),
        (":AF", "a loop at vertex 0"),
        (":Ab", "parallel edges"),
        (":Bd~~", "sparse6 that is cut short, or too long"),
        ("&BP_", "a directed graph"),
        (":" + graph6.encode_order(10**9), "1,000,000,000 vertices"),
        (">E geng: no memory", "an error from the program"),
    ],
)
def test_a_bad_line_is_named_or_counted(read, line, cause, saved):
    path = saved(f"Bw\n\n{line}\nBg\n")
    with pytest.raises(InputError, match=f"input, line 3: {cause}"):
        list(read(path))
    faults = []
    found = list(read(path, on_bad=faults.append))
    assert len(faults) == 1
    assert [g.m for g in (found if read is read_graphs else unpack(found))] == [3, 2]


def test_an_increment_on_a_bad_line_is_bad(saved):
    faults = []
    assert len(unpack(read_batches(saved(":Bd\n:B!\n;o\n"), on_bad=faults.append))) == 1
    assert "line 3: incremental" in str(faults[1])


@pytest.mark.parametrize("format", ["sparse6", "nauty-edges"])
def test_short_lines_of_large_graphs_make_small_batches(format, saved):
    line = ":" + graph6.encode_order(2000) if format == "sparse6" else "2000 0"
    batches = list(read_batches(saved(f"{line}\n" * 40), format))
    assert sum(map(len, batches)) == 40
    assert max(batch.rows.nbytes for batch in batches) <= batching.MAX_BATCH_BYTES


def test_batches_do_not_depend_on_pipe_timing(saved, monkeypatch):
    class Trickle(io.RawIOBase):
        def readable(self):
            return True

        def readinto(self, buffer):
            return data.readinto(memoryview(buffer)[:7])

    monkeypatch.setattr(source, "BLOCK_BYTES", 1000)
    data = io.BytesIO(b"Bw\nC~\n" * 1000)
    from_file = [(batch.n, len(batch)) for batch in read_batches(saved(data.getvalue()))]
    monkeypatch.setattr(sys, "stdin", io.TextIOWrapper(io.BufferedReader(Trickle())))
    assert [(batch.n, len(batch)) for batch in read_batches("-")] == from_file
    assert len(from_file) > 2
