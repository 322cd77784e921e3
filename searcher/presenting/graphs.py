"""One graph with its B, and what else `show` was asked for."""

from collections.abc import Sequence
from decimal import MAX_EMAX, MIN_EMIN, Context, Decimal
from fractions import Fraction
from typing import Any

from searcher import theory
from searcher.graphs.graph import MAX_MATRIX_ORDER
from searcher.numbers.value import Value, describe
from searcher.presenting.document import Indented, Part, Table
from searcher.presenting.graph_sections import Answer, Listing, Request, answers
from searcher.theory.report import GraphReport
from searcher.theory.results import exact

LARGEST_PRINTED = 16
"""Text has B without being asked up to this order."""

LARGEST_UNASKED = 200
"""Above this order, an option that asks for something else spares the work for ω and B."""


def graph_row(report: GraphReport, request: Request) -> dict[str, Any]:
    asked, digits = list(answers(report, request)), request.digits
    line: dict[str, Any] = {"graph6": report.graph6, "n": report.n, "m": report.m, "omega": None, "b": None}
    line |= {"h": str(report.h), "name": report.name, "labels": _jsonable(report.labels, None)}
    if _wants_omega(report, request, asked):
        line["b"], line["omega"] = _jsonable((report.b, report.omega), None)
        line["omega_pair"] = _jsonable(report.omega_pair, None)
        if digits:
            line["b_decimal"], line["omega_decimal"] = _jsonable((report.b, report.omega), digits)
    return line | {answer.key: _jsonable(answer.content, digits) for answer in asked}


def heading(report: GraphReport) -> str:
    facts = [report.name, f"n = {report.n}", f"m = {report.m}", f"h = {report.h}" if report.h != 1 else None]
    if report.graph6 and len(report.graph6) <= 60:
        facts.append(f"graph6 {report.graph6}")
    return "   ".join(filter(None, facts))


def graph_document(report: GraphReport, request: Request, with_advice: bool = True) -> list[Part]:
    """A list, so that nothing is printed of a graph that a request does not suit."""
    asked = list(answers(report, request))
    parts: list[Part] = [heading(report)]
    if _wants_omega(report, request, asked):
        parts.append(_omega_line(report, request.digits))
    if request.matrix or (not asked and report.n <= LARGEST_PRINTED):
        parts += _b_parts(report, request.digits)
    elif with_advice and not asked:
        parts.append(
            f"{'--matrix prints B, and ' * (report.n <= MAX_MATRIX_ORDER)}--column V prints a column"
        )
    for answer in asked:
        parts += ["", *_parts(answer, request.digits)]
    return parts


def _wants_omega(report: GraphReport, request: Request, asked: list[Answer]) -> bool:
    return request.matrix or not asked or report.n <= LARGEST_UNASKED


def _omega_line(report: GraphReport, digits: int | None) -> str:
    if report.n > MAX_MATRIX_ORDER and report.graph.is_tree:
        return f"ω ≈ {_number(theory.certified_omega(report.graph, digits or 6, h=report.h), digits or 6)}"
    shown = _number(report.omega, digits) if digits else describe(Value(exact(report.omega)))
    relation = "" if shown.startswith("≈") else "≈ " if digits else "= "
    u, v = (_printable(str(label)) for label in report.omega_pair)
    return f"ω {relation}{shown} at ({u}, {v})"


def _b_parts(report: GraphReport, digits: int | None) -> list[Part]:
    if digits:
        return _parts(Answer("b", "B", theory.Matrix(report.labels, report.b)), digits)
    # det(I + hL), times what it takes to make every entry whole when h is not.
    rows = report.b
    scale = theory.forest_count(report.graph, h=report.h) * report.h.denominator ** (report.n - 1)
    whole = theory.Matrix(report.labels, tuple(tuple(entry * scale for entry in row) for row in rows))
    return _parts(Answer("b", f"B = 1/{_number(scale, None)} times", whole), None)


def _parts(answer: Answer, digits: int | None) -> list[Part]:
    title, content = _printable(answer.title), answer.content
    if isinstance(content, theory.Matrix):
        rows = [(label, *row) for label, row in zip(content.labels, content.rows, strict=True)]
        return [title, _aligned(("", *content.labels), rows, digits)]
    if isinstance(content, Listing):
        return [title, _aligned(content.heads, content.rows, digits)]
    if isinstance(content, list) and isinstance(content[0], Value):
        return [title, *(f"  {value.decimal(digits) if digits else describe(value)}" for value in content)]
    parts = content if isinstance(content, list) else [content]
    return [f"{title}: {', '.join(_cell(part, digits) for part in parts)}"]


def _aligned(heads: Sequence[Any], rows: Sequence[Sequence[Any]], digits: int | None) -> Part:
    top, *cells = [[_cell(part, digits) for part in row] for row in (heads, *rows)]
    return Indented([Table.grid(top, cells, is_flush_right=True)])


def _cell(part: Any, digits: int | None) -> str:
    return _printable(str(_jsonable(part, digits)))


def _printable(text: str) -> str:
    """Keep a label's control characters away from the terminal."""
    return text if text.isprintable() else repr(text)


def _jsonable(part: Any, digits: int | None) -> Any:
    """Numbers become strings. Labels, which are integers or strings, stay as they are."""
    if isinstance(part, int | str):
        return part
    if isinstance(part, theory.Matrix):
        return {"labels": _jsonable(part.labels, None), "rows": _jsonable(part.rows, digits)}
    if isinstance(part, Listing):
        return [dict(zip(part.heads, _jsonable(row, digits), strict=True)) for row in part.rows]
    if isinstance(part, list | tuple):
        return [_jsonable(item, digits) for item in part]
    return _number(part, digits)


def _number(number: Any, digits: int | None) -> str:
    """A Fraction, a Value or an mpmath number. Flint prints integers of any length, as Python does not."""
    if isinstance(number, Value):
        return number.decimal(digits) if digits else str(number)
    if not digits:
        return str(exact(number))
    context = Context(prec=digits, Emax=MAX_EMAX, Emin=MIN_EMIN)
    if isinstance(number, Fraction):
        rounded = context.normalize(context.divide(number.numerator, number.denominator))
    else:
        import mpmath

        rounded = context.normalize(Decimal(mpmath.nstr(number, digits + 8)))
    return format(rounded, "f" if -5 < rounded.adjusted() < digits else "e")
