"""Many graphs of one order in one byte array: what generators yield and kernels read."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np
from numpy.typing import NDArray

from searcher.graphs import graph6
from searcher.graphs.graph import Graph, Setting

Encoding = Literal["graph6", "parents"]

MAX_PARENTS_ORDER = 256
BATCH_ROWS = 32_768


@dataclass(frozen=True)
class Batch:
    """One graph in each row of `rows`, a C-contiguous array of bytes.

    `graph6`: a row is a valid graph6 line, with its order prefix and one closing newline.
    `parents`: a row is a tree; byte v is the parent of v, which is below v, and byte 0 is 0.
    A member with a setting has it after that, as `setting_bytes` writes it.
    """

    n: int
    encoding: Encoding
    rows: NDArray[np.uint8]
    by_edges: NDArray[np.int64] | None = None
    """How many rows have each number of edges, where their generator counted that."""

    @classmethod
    def of(cls, graphs: Sequence[Graph]) -> "Batch":
        """Pack one or more graphs of the same order, keeping their vertex numbers."""
        text = b"".join(
            f"{graph6.encode(graph)}\n".encode() + setting_bytes(graph.setting) for graph in graphs
        )
        return cls(graphs[0].n, "graph6", np.frombuffer(text, np.uint8).reshape(len(graphs), -1))

    def __len__(self) -> int:
        return len(self.rows)

    def take(self, selection: slice | NDArray[np.intp]) -> "Batch":
        return Batch(self.n, self.encoding, self.rows[selection])

    def bare(self) -> "Batch":
        """Without the settings."""
        width = _graph_bytes(self.n, self.encoding)
        return (
            self if self.rows.shape[1] == width else Batch(self.n, self.encoding, self.rows[:, :width].copy())
        )

    def settings(self) -> list[Setting]:
        return [_read_setting(row.tobytes()) for row in self.rows[:, _graph_bytes(self.n, self.encoding) :]]

    def graph(self, index: int) -> Graph:
        return decode_row(self.n, self.encoding, self.rows[index].tobytes())


def decode_row(n: int, encoding: Encoding, row: bytes) -> Graph:
    width = _graph_bytes(n, encoding)
    if encoding == "graph6":
        graph = graph6.decode(row[: width - 1].decode())
    else:
        graph = Graph(n, tuple(sorted((row[vertex], vertex) for vertex in range(1, n))))
    return replace(graph, setting=_read_setting(row[width:])) if len(row) > width else graph


def _graph_bytes(n: int, encoding: Encoding) -> int:
    return n if encoding == "parents" else len(graph6.encode_order(n)) + graph6.body_length(n) + 1


def setting_bytes(setting: Setting) -> bytes:
    """As long for every setting of the same letters."""
    return "".join(f"{letter} {value:09} " for letter, value in setting).encode()


def _read_setting(written: bytes) -> Setting:
    words = written.decode().split()
    return tuple(zip(words[::2], map(int, words[1::2]), strict=True))
