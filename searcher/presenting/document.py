"""A result in words and tables, before it is rendered by `as_text`, `as_html` or `as_latex`.

A document is an iterable of parts. A plain string is a line of prose, and an empty one a gap on the terminal.
"""

from collections.abc import Hashable, Iterable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from decimal import Decimal
from fractions import Fraction
from typing import Literal, NamedTuple, Self

from searcher.numbers.value import Value, describe

Row = Mapping[str, object]
Tone = Literal["good", "bad", "alarm", "open", "idle"]


class Code(str):
    """A command, a formula or graph6, as a part or as a cell."""


class Typeset(str):
    """A part or a cell that LaTeX sets as mathematics."""

    latex: str

    @classmethod
    def of(cls, text: str, latex: str) -> Self:
        typeset = cls(text)
        typeset.latex = latex
        return typeset


class Prose(Typeset):
    """Its `latex` is running text, with mathematics between dollar signs."""


@dataclass(frozen=True)
class Table:
    """JSON has every key of a row, and the other forms have `columns`.

    On a page, a row whose `complete` is False is hatched.
    """

    rows: Iterable[Row]
    columns: Sequence[str]
    elastic: Sequence[str] = ()
    """The columns that are cut short where the terminal is too narrow."""
    heads: Sequence[str] = ()
    """In the place of the columns' names, which must differ."""
    is_flush_right: bool = False

    @classmethod
    def grid(
        cls, heads: Sequence[str], rows: Iterable[Sequence[object]], is_flush_right: bool = False
    ) -> Self:
        columns = list(map(str, range(len(heads))))
        return cls([dict(zip(columns, row, strict=True)) for row in rows], columns, (), heads, is_flush_right)

    @property
    def headings(self) -> dict[str, str]:
        return dict(zip(self.columns, self.heads or self.columns, strict=True))

    def is_right(self, column: str, rows: Iterable[Row]) -> bool:
        return self.is_flush_right or any(is_count(row[column]) for row in rows)

    def rounded(self, digits: int) -> "Table":
        def cell(value: object) -> object:
            return Decimal(value.decimal(digits)) if isinstance(value, Value) else value

        return replace(self, rows=({key: cell(value) for key, value in row.items()} for row in self.rows))


@dataclass(frozen=True)
class Facts:
    """Labels, each with a cell. A fact whose cell is None is left out."""

    pairs: Iterable[tuple[str, object]]
    width: int = 0
    """The least room for the labels on the terminal."""


@dataclass(frozen=True)
class Note:
    """A caution. With --json, --csv and the like it goes to standard error, so that it is never lost."""

    text: str
    tone: Tone = "open"
    aside: bool = False
    """Whether it goes to standard error beside plain text too."""


class Badge(NamedTuple):
    word: str
    tone: Tone


@dataclass(frozen=True)
class Section:
    title: str
    parts: "Document"
    badges: Sequence[Badge] = ()
    """Shown on a page only."""
    anchor: str = ""


@dataclass(frozen=True)
class Indented:
    parts: "Document"


@dataclass(frozen=True)
class OnPage:
    """What the terminal has no room for. If `parts` is a generator, only a page pays for it."""

    parts: "Document"


@dataclass(frozen=True)
class Exhibit:
    graph6: str
    h: Fraction
    remarks: Sequence[str]
    section: Hashable = None
    """When there are too many for one picture, each section keeps its first few."""
    at: Mapping[str, object] = field(default_factory=dict)
    """Loop variables. A set or a labelling among them colours the vertices."""


@dataclass(frozen=True)
class Drawings:
    """Shown on a page only."""

    title: str
    exhibits: Sequence[Exhibit]
    available: int = 0


Part = str | Table | Facts | Note | Section | Indented | OnPage | Drawings
Document = Iterable[Part]


def cell_text(cell: object) -> str:
    match cell:
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case int():
            return f"{cell:,}"
        case float():
            return f"{cell:.3g}"
        case Value():
            return describe(cell)
        case Mapping():
            return ", ".join(f"{key} = {inner}" for key, inner in cell.items())
    return str(cell)


def is_count(cell: object) -> bool:
    return isinstance(cell, int | float) and not isinstance(cell, bool)


def shortened(text: str, width: int) -> str:
    return text if len(text) <= width else text[: width - 1] + "…"
