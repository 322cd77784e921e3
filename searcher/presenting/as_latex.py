"""A document as LaTeX. No package is needed to typeset it."""

import re
from collections.abc import Iterator
from decimal import Decimal
from fractions import Fraction

from searcher.numbers.value import Value
from searcher.presenting.document import (
    Code,
    Document,
    Facts,
    Indented,
    Note,
    Prose,
    Section,
    Table,
    Typeset,
    cell_text,
)
from searcher.presenting.drawing.tikz import escape

_SURDS = re.compile(r"(sqrt\(\d+\)|[-+*/ \d])+")
_LONGEST_EXACT = 80
_RELATIONS = {"≥": r"$\geq$", "≤": r"$\leq$", "≠": r"$\neq$", "≈": r"$\approx$"}
_TYPEWRITER = {ord(c): rf"{{\char{ord(c)}}}" for c in "\\^_{|}~#$%&"} | {ord("`"): r"{\`{}}"}
"""The awkward characters of graph6, as glyphs of the typewriter font."""


def latex_lines(document: Document) -> Iterator[str | Note]:
    """Notes come as they are, for standard error. The rows of a table are streamed."""
    for part in document:
        match part:
            case Note():
                yield part
            case str() if part:
                yield latex_cell(part) + r"\par"
            case Table(rows, columns):
                yield f"\\begin{{tabular}}{{{'l' * len(columns)}}}"
                yield " & ".join(map(latex_cell, part.heads or columns)) + r" \\ \hline"
                for row in rows:
                    yield " & ".join(latex_cell(row[name], name == "graph6") for name in columns) + r" \\"
                yield r"\end{tabular}"
            case Facts(pairs):
                yield from (
                    rf"\noindent\emph{{{escape(label)}}} {latex_cell(cell)}\par"
                    for label, cell in pairs
                    if cell is not None
                )
            case Section(title, parts):
                yield from [rf"\paragraph{{{latex_cell(title)}}}\leavevmode\par"] * bool(title)
                yield from latex_lines(parts)
            case Indented(parts):
                yield from latex_lines(parts)


def _scientific(decimal: str) -> str:
    return re.sub(r"[eE]\+?(-?\d+)", r" \\cdot 10^{\1}", decimal)


def _mathematics(value: Value) -> str:
    exact = str(value)
    if len(exact) > _LONGEST_EXACT or not _SURDS.fullmatch(exact):
        return r"\approx " + _scientific(value.decimal(12))
    return re.sub(r"sqrt\((\d+)\)", r"\\sqrt{\1}", exact).replace("*", "")


def latex_cell(cell: object, verbatim: bool = False) -> str:
    """`verbatim` is for graph6."""
    match cell:
        case None | bool():
            return cell_text(cell)
        case Prose():
            return cell.latex
        case Typeset():
            return f"${cell.latex}$"
        case Value():
            return f"${_mathematics(cell)}$"
        case Decimal():
            return f"${_scientific(str(cell))}$"
        case int() | Fraction():
            return f"${cell}$"
    if verbatim or isinstance(cell, Code):
        return f"\\texttt{{{str(cell).translate(_TYPEWRITER)}}}"
    text = "".join(_RELATIONS.get(part) or escape(part) for part in re.split("([≥≤≠≈])", cell_text(cell)))
    return f"{{{text}}}"  # the braces keep a leading [ or * away from the line break before it
