"""What a gallery says of each kind of result."""

from fractions import Fraction

from searcher.numbers.value import Value
from searcher.presenting.document import Exhibit, cell_text
from searcher.registry.registry import Posed
from searcher.results import CheckResult, Example, Extreme

_LONGEST_EXACT = 18


def brief(label: str, value: Value | None) -> list[str]:
    if value is None:
        return []
    return [f"{label} {value}" if len(str(value)) <= _LONGEST_EXACT else f"{label} ≈ {value.decimal()}"]


def title_of(posed: Posed, family: str) -> str:
    where = f", where {posed.hypothesis}" if posed.hypothesis else ""
    return f"{posed.name} on {family}{where}" + f", h = {posed.question.h}" * (posed.question.h != 1)


def extreme_exhibit(extreme: Extreme, h: Fraction, by: str | None) -> Exhibit:
    remarks = [f"{by} = {extreme.group}"] * (extreme.group is not None) + brief("value", extreme.value)
    remarks += [f"rank {extreme.rank}"] * (extreme.rank > 1) + ["best so far: incomplete"] * (
        not extreme.complete
    )
    remarks += ["rank not proved"] * (not extreme.proved)
    return Exhibit(extreme.graph6, h, remarks, (extreme.n, extreme.group), extreme.at)


def example_exhibit(example: Example, with_question: bool = False) -> Exhibit:
    remarks = brief("value" if example.kind in ("extreme", "best") else "slack", example.value)
    remarks += [f"at {cell_text(example.at)}"] * bool(example.at)
    remarks += [example.reason] * bool(example.reason) + [f"h = {example.h}"] * (example.h != 1)
    remarks += [example.conjecture] * with_question
    return Exhibit(example.graph6, example.h, remarks, (example.conjecture, example.n), example.at)


def hunted_exhibit(check: CheckResult, h: Fraction, with_question: bool = False) -> Exhibit:
    standing = "counterexample" if check.verdict == "violated" else f"closest found ({check.verdict})"
    remarks = [standing, *brief("slack", check.slack), *[check.conjecture] * with_question]
    return Exhibit(check.graph6, h, remarks, check.conjecture, check.at)


def optimum_exhibit(graph6: str, value: Value, is_proved: bool, h: Fraction) -> Exhibit:
    return Exhibit(graph6, h, [*brief("value", value), "proved" if is_proved else "best found"], None)
