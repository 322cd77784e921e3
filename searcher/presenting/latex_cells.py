"""The cells of a LaTeX table. No package is needed to typeset them."""

import re
from decimal import Decimal
from fractions import Fraction

from searcher.numbers.value import Value
from searcher.presenting.drawing.tikz import escape

_SURDS = re.compile(r"(sqrt\(\d+\)|[-+*/ \d])+")
_LONGEST_EXACT = 80
_RELATIONS = {"≥": r"$\geq$", "≤": r"$\leq$", "≠": r"$\neq$"}
_TYPEWRITER = {ord(c): rf"{{\char{ord(c)}}}" for c in "\\^_{|}~"} | {ord("`"): r"{\`{}}"}
"""The awkward characters of graph6, as glyphs of the typewriter font."""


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
        case None:
            return ""
        case bool():
            return "yes" if cell else "no"
        case Value():
            return f"${_mathematics(cell)}$"
        case Decimal():
            return f"${_scientific(str(cell))}$"
        case int() | Fraction():
            return f"${cell}$"
    if verbatim:
        return f"\\texttt{{{str(cell).translate(_TYPEWRITER)}}}"
    text = "".join(_RELATIONS.get(part) or escape(part) for part in re.split("([≥≤≠])", str(cell)))
    return f"{{{text}}}"  # the braces keep a leading [ or * away from the line break before it
