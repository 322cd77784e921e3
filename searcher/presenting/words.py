"""Results in sentences, and commands that can be pasted into a shell."""

import shlex
import sys
from collections.abc import Iterable, Sequence
from fractions import Fraction

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.numbers.value import describe
from searcher.registry.registry import Posed
from searcher.results import CheckResult, Example, NamedValue

_MOST_EDGES_SHOWN = 40


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def spell_numbers(numbers: Iterable[int]) -> str:
    """Such as `2..5, 9`."""
    runs: list[range] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1].stop == number:
            runs[-1] = range(runs[-1].start, number + 1)
        else:
            runs.append(range(number, number + 1))
    return spell_ranges(runs)


def spell_ranges(ranges: Iterable[range]) -> str:
    return ", ".join(f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in ranges)


def describe_graph(code: str) -> str:
    graph = graph6.decode(code)
    name = recognise(graph)
    edges = " ".join(f"{i}-{j}" for i, j in graph.edges)
    size = f"n = {graph.n}, {counted(graph.m, 'edge')}" + (
        f": {edges}" if 0 < graph.m <= _MOST_EDGES_SHOWN else ""
    )
    return f"{name}, {size}" if name else size


def explain(result: CheckResult | Example) -> list[str]:
    """The comparison that decides a claim on one graph, in exact values."""
    slack = result.slack if isinstance(result, CheckResult) else result.value
    if result.larger is None or result.smaller is None or slack is None:
        return [result.reason] if result.reason else []
    at = ", ".join(f"{name} = {vertex}" for name, vertex in result.at.items())
    return [
        *([f"at               {at}"] if at else []),
        f"claimed larger   {describe(result.larger, 100)}",
        f"claimed smaller  {describe(result.smaller, 100)}",
        f"slack            {describe(slack, 100)}",
    ]


def spell_terms(terms: Sequence[NamedValue]) -> list[str]:
    def spell(term: NamedValue) -> str:
        shown = [
            value if isinstance(value, str) else describe(value, 40 if len(term.values) == 1 else 6)
            for value in term.values
        ]
        shown = [text.rpartition("≈ ")[2] for text in shown] if len(shown) > 1 else shown
        return f"{term.text} = {', '.join(shown)}".replace("= ≈", "≈") if shown else term.text

    return [
        f"{'' if place else 'where':<17}{spell(term)}  ({term.meaning})" for place, term in enumerate(terms)
    ]


def typed_command() -> str:
    return shlex.join(["searcher", *sys.argv[1:]])


def check_command(posed: Posed, graph6: str, h: Fraction, plugins: Sequence[str] = ()) -> str:
    words = [
        "searcher",
        "check",
        graph6,
        *(["--claim", posed.formula] if posed.name == posed.formula else ["-c", posed.name]),
    ]
    words += ["--h", str(h)] if h != 1 else []
    return shlex.join(words + [word for plugin in plugins for word in ("--plugin", plugin)])


def heading(posed: Posed) -> list[str]:
    name = posed.name + (f" ({posed.status})" if posed.status else "")
    lines = [name] if posed.formula in posed.name else [name, f"  claim  {posed.formula}"]
    lines += [f"  for    {posed.hypothesis}"] if posed.hypothesis else []
    return lines + ([f"  with   h = {posed.question.h}"] if posed.question.h != 1 else [])
