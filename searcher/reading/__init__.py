"""Reading graphs from files, pipes and arguments. docs/inputs.md describes the formats."""

from searcher.reading.files import FORMATS, read_batches, read_graphs
from searcher.reading.inputs import resolve_inputs, resolve_one

__all__ = ["FORMATS", "read_batches", "read_graphs", "resolve_inputs", "resolve_one"]
