"""Graphs that came from Python, kept in a temporary file: from there on they are treated as any file is."""

import os
import shutil
import tempfile
import weakref

from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_MATRIX_ORDER
from searcher.reading.inputs import resolve_inputs


class HeldGraphs:
    """The file lasts as long as this object does."""

    def __init__(self, graphs: object, format: str | None = None) -> None:
        folder = tempfile.mkdtemp(prefix="searcher-")
        weakref.finalize(self, shutil.rmtree, folder, ignore_errors=True)
        self.path, count = os.path.join(folder, "graphs.g6"), 0
        with open(self.path, "wb") as file:
            for count, graph in enumerate(resolve_inputs([graphs], format), 1):
                if graph.n > MAX_MATRIX_ORDER:
                    raise InputError(
                        f"graph {count:,} has {graph.n:,} vertices: the limit here is {MAX_MATRIX_ORDER:,}"
                    )
                file.write(graph6.encode(graph).encode() + b"\n")
        if not count:
            raise InputError(f"the {type(graphs).__name__} holds no graph")
        self.name = f"a list of {count:,} graph{'s' * (count != 1)}"
