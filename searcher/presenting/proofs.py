"""What `prove` found, and the proof as a page of mathematics."""

import re
from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import accumulate

from searcher.certificates.proofs import writeup
from searcher.certificates.proofs.writeup import Equation, Math, Paragraph, Span, Writeup
from searcher.formula.printer import text_of
from searcher.invariants import SIGNATURES
from searcher.presenting.as_latex import latex_cell
from searcher.presenting.document import (
    Badge,
    Code,
    Drawings,
    Exhibit,
    Facts,
    Indented,
    Note,
    Part,
    Prose,
    Section,
    Table,
    Tone,
)
from searcher.presenting.latex_formula import latex_formula
from searcher.proving.result import KEYS, ProofResult

_TONES: dict[str, Tone] = {"proved": "good", "refuted": "bad", "open": "open"}
_LONGEST_CODE, _MOST_IN_FULL, _ROWS_ON_A_PAGE = 60, 5, 25
_LONGEST_UNBROKEN = 220
"""Characters of LaTeX, which come to about a line."""


def proof_row(result: ProofResult) -> dict[str, object]:
    return {key: getattr(result, key) for key in KEYS}


def verdict(result: ProofResult) -> str:
    reason = f": {result.reason}" * bool(result.reason)
    if result.status != "refuted":
        return f"{result.status.capitalize()}{reason}."
    code = result.graph6 if result.graph6 and len(result.graph6) <= _LONGEST_CODE else None
    graph = f", by {result.name or code}" if result.name or code else ""
    if result.smallest:
        return f"Refuted, first at n = {result.n:,}{graph}{reason}."
    return f"Refuted at n = {result.n:,}{graph}, which is not proved to be the least order{reason}."


def proof_document(result: ProofResult) -> Iterator[Part]:
    yield result.conjecture + f" ({result.listed_as})" * bool(result.listed_as)
    yield Indented([_terms(result)])
    yield from _findings(result)


def proof_section(result: ProofResult) -> Section:
    badge = Badge(result.status.capitalize(), _TONES[result.status])
    return Section(result.conjecture, [_terms(result), *_findings(result)], [badge])


def _terms(result: ProofResult) -> Facts:
    step = "every h > 0" if result.every_h else None if result.h == "1" else f"h = {result.h}"
    claim = None if result.formula == result.conjecture else Code(result.formula)
    place = f"{result.family}, at {result.span.in_words}"
    return Facts([("claim", claim), ("on", place), ("for", result.hypothesis), ("with", step)], 7)


def _findings(result: ProofResult) -> Iterator[Part]:
    yield verdict(result)
    if result.status == "refuted" and not result.name and not 0 < len(result.graph6 or "") <= _LONGEST_CODE:
        yield f"The graph has no short name: it is in {'the JSON, and in ' * bool(result.graph6)}the certificate."
    yield from sides(result)
    yield from check_line(result)
    yield from alarms(result)
    if result.graph6 and result.h.replace("/", "").isdigit():
        yield Drawings("", [Exhibit(result.graph6, Fraction(result.h), [])])


def sides(result: ProofResult) -> Iterator[Part]:
    if result.sides:
        step = f" at h = {result.h}" * result.every_h
        yield "There{}, the side claimed to be larger is {}, and the other is {}.".format(step, *result.sides)


def check_line(result: ProofResult) -> Iterator[str]:
    if result.swept and result.method != "sweep":
        yield f"As a check, it was also decided on {result.swept}."


def alarms(result: ProofResult) -> Iterator[Note]:
    if result.status == "proved" and result.equality:
        yield Note(f"The proof does not cover the equality case ({result.equality}).")
    if result.status == "refuted" and result.listed_as == "theorem":
        yield Note(f"THEOREM VIOLATED: {result.conjecture} is listed as proved.", "alarm", aside=True)


def notebook_document(results: Sequence[ProofResult]) -> Iterator[Part]:
    rows = [proof_row(result) for result in results]
    columns = ["conjecture", "family", "orders", "h", "status", "method", "n", "smallest", "name", "reason"]
    yield Table(rows, [name for name in columns if any(row[name] not in (None, "") for row in rows)])
    yield from (note for result in results for note in alarms(result))
    for result in [result for result in results if result.writeup][:_MOST_IN_FULL]:
        yield Section(f"Proof of {result.conjecture}", list(writeup_parts(result.writeup)))


def writeup_parts(proof: Writeup) -> Iterator[Part]:
    for block in proof:
        match block:
            case Paragraph(spans, heading):
                text = prose(*spans)
                lead = rf"\textbf{{{latex_cell(heading)}.}} " * bool(heading)
                yield Prose.of(f"{heading}. " * bool(heading) + text, lead + text.latex)
            case Equation(math):
                yield displayed(math)
            case writeup.Table(header, rows):
                for start in range(0, len(rows), _ROWS_ON_A_PAGE):
                    cells = (list(map(prose, row)) for row in rows[start : start + _ROWS_ON_A_PAGE])
                    yield Table.grid(list(map(prose, header)), cells)


def displayed(math: Span) -> Prose:
    """With a macro that `proof_paper` defines."""
    shown = _math(math)
    return Prose.of(shown.text, rf"\displayed{{{_breakable(shown.latex)}}}")


def _breakable(latex: str) -> str:
    """TeX breaks no line inside a fraction, or between brackets that grow. So long ones are written in a row."""
    if len(latex) <= _LONGEST_UNBROKEN:
        return latex
    latex = re.sub(r"\\(left|right)(?![a-z])", lambda found: rf"\big{found[1][0]}", latex)
    before, fraction, rest = latex.partition(r"\frac")
    if not fraction or not rest.startswith("{"):
        return latex
    top, rest = _group(rest)
    bottom, rest = _group(rest)
    if max(len(top), len(bottom)) <= _LONGEST_UNBROKEN:
        return rf"{before}\frac{{{top}}}{{{bottom}}}{_breakable(rest)}"
    top, bottom = (rf"\bigl({_breakable(part)}\bigr)" for part in (top, bottom))
    return rf"{before}\Bigl({top}\big/\allowbreak{bottom}\Bigr){_breakable(rest)}"


def _group(latex: str) -> tuple[str, str]:
    """What is between the opening brace and its match, and what follows."""
    depths = accumulate({"{": 1, "}": -1}.get(character, 0) for character in latex)
    end = next(place for place, depth in enumerate(depths) if depth == 0)
    return latex[1:end], latex[end + 1 :]


def _math(span: Span) -> Math:
    if isinstance(span, Math):
        return span
    text = span if isinstance(span, str) else text_of(span, SIGNATURES)
    return Math(text, latex_formula(text))


def prose(*spans: Span) -> Prose:
    pieces = [
        (span, latex_cell(span))
        if isinstance(span, str)
        else ((shown := _math(span)).text, f"${_breakable(shown.latex)}$")
        for span in spans
    ]
    return Prose.of("".join(text for text, _ in pieces), "".join(latex for _, latex in pieces))
