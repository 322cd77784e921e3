"""A claim, and its verdict on one graph."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import replace
from fractions import Fraction
from typing import NamedTuple, Self

from searcher.formula.settings import with_setting
from searcher.graphs import graph6
from searcher.graphs.graph import Graph
from searcher.numbers.value import describe
from searcher.presenting.document import Code, Facts, Indented, Note, Part, cell_text
from searcher.presenting.legend import legend, spell_term
from searcher.presenting.words import counted, describe_graph
from searcher.registry.registry import Posed
from searcher.results import CheckResult, Example
from searcher.shell import command_line


class Asked(NamedTuple):
    """A question, as far as the place that shows its answer knows it."""

    name: str
    formula: str
    hypothesis: str | None = None
    h: Fraction = Fraction(1)
    status: str | None = None
    equality: str | None = None
    posed: Posed | None = None
    """Without it there is no legend."""
    plugins: Sequence[str] | None = None
    """The files after --plugin. Where they are not known, no command is offered."""

    @classmethod
    def of(cls, posed: Posed, plugins: Sequence[str] | None = None) -> Self:
        h = posed.question.h
        return cls(
            posed.name, posed.formula, posed.hypothesis, h, posed.status, posed.equality, posed, plugins
        )

    @property
    def title(self) -> str:
        return self.name + f" ({self.status})" * bool(self.status)

    def terms(self, *more: tuple[str, object]) -> Part:
        claim = None if self.formula in self.name else Code(self.formula)
        step = None if self.h == 1 else f"h = {self.h}"
        return Indented([Facts([("claim", claim), ("for", self.hypothesis), ("with", step), *more], 7)])


def command(words: Sequence[str], h: Fraction, plugins: Sequence[str]) -> Code:
    flags = ["--h", str(h)] * (h != 1) + [word for plugin in plugins for word in ("--plugin", plugin)]
    return Code(command_line(["searcher", *words, *flags]))


def comparison(
    result: CheckResult | Example, posed: Posed | None = None, graph: Graph | None = None
) -> Iterator[Part]:
    """The comparison that decides a claim on one graph, in exact values. With `posed`, the legend too."""
    slack = result.slack if isinstance(result, CheckResult) else result.value
    facts: list[tuple[str, object]] = []
    if result.larger is not None and result.smaller is not None and slack is not None:
        sides = {"claimed larger": result.larger, "claimed smaller": result.smaller, "slack": slack}
        facts = [("at", cell_text(result.at) or None)]
        facts += [(label, describe(value, 100)) for label, value in sides.items()]
    else:
        facts = [("at", cell_text(result.at) or None)]
        yield from filter(None, [result.reason])
    if posed:
        terms = legend(posed, graph or graph6.decode(result.graph6), result.at)
        facts += [("" if place else "where", spell_term(term)) for place, term in enumerate(terms)]
    yield Facts(facts, 17)


def witness(result: CheckResult | Example, asked: Asked, with_legend: bool = True) -> Iterator[Part]:
    """A graph that a search came upon, and the command that checks it again."""
    yield describe_graph(result.graph6)
    yield from comparison(result, asked.posed if with_legend else None)
    if asked.plugins is not None:
        formula = with_setting(asked.formula, asked.hypothesis, result.at)[0]
        claim = ["--claim", formula] if asked.name == asked.formula else ["-c", asked.name]
        yield command(["check", result.graph6, *claim], asked.h, asked.plugins)


def check_document(result: CheckResult, in_full: bool = True) -> Iterator[Part]:
    shown = result.graph6 if len(result.graph6) <= 60 else f"{result.graph6[:40]}… (n = {result.n})"
    yield f"{shown}  {result.conjecture}: {result.verdict}{', with equality' * result.equal}"
    if in_full and result.verdict == "violated":
        yield Indented(comparison(result, *result.origin))
    elif in_full or result.verdict != "held":
        yield Indented(comparison(result))


def equality_verdict(equality: str | None, held: int, equal: int, wrong: int, is_whole: bool) -> Note:
    """`is_whole` says that no graph that was asked about is unseen or undecided."""
    if not held:
        return Note(f"The equality case ({equality}) was not tested: the claim holds on no graph.")
    graphs = f"{counted(held, 'graph')} on which the claim holds"
    if wrong:
        return Note(f"The equality case ({equality}) is wrong on {wrong:,} of the {graphs}.", "bad")
    right = "right" if is_whole else "right so far"
    return Note(
        f"The equality case ({equality}) is {right}: of the {graphs}, it picks exactly the {equal:,} with equality.",
        "good" if is_whole else "open",
    )


def equality_tally(posed: Posed, counts: Counter[str]) -> Note:
    note = equality_verdict(
        posed.equality, counts["held"], counts["equal"], counts["wrong"], not counts["undecided"]
    )
    return replace(note, text=f"{posed.name}: {note.text}")


def alarms(result: CheckResult) -> Iterator[Note]:
    if result.verdict == "violated" and result.status == "theorem":
        yield Note(f"THEOREM VIOLATED: {result.conjecture} is listed as proved.", "alarm", aside=True)
    if result.equality_mismatch:
        yield Note(f"EQUALITY CASE WRONG for {result.conjecture} on {result.graph6}", "alarm", aside=True)
