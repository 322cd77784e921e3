"""Lists, matrices and dictionaries as programs print them and as people type them. Nothing is ever run."""

from searcher.reading.nested.statements import looks_nested, read_nested

__all__ = ["looks_nested", "read_nested"]
