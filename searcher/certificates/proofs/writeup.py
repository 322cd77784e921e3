"""A proof for a reader, in a form that can be set as text, HTML or LaTeX."""

from dataclasses import dataclass

from searcher.formula.syntax import Node


@dataclass(frozen=True)
class Math:
    """One piece of mathematics, in both spellings. `latex` is for math mode, and holds no text of a user's."""

    text: str
    latex: str


Span = str | Math | Node
"""Plain words, which whoever sets them escapes; mathematics; or a formula, to be printed or typeset."""


@dataclass(frozen=True)
class Paragraph:
    spans: tuple[Span, ...]
    """Joined with nothing between them."""
    heading: str = ""
    """Runs into the paragraph, as "Lemma 2" does."""


@dataclass(frozen=True)
class Equation:
    """Mathematics on a line of its own. It may be long."""

    math: Math | Node


@dataclass(frozen=True)
class Table:
    header: tuple[Span, ...]
    rows: tuple[tuple[Span, ...], ...]


Block = Paragraph | Equation | Table
Writeup = tuple[Block, ...]
