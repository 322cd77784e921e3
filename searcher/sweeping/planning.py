"""How long an order should take, and so how many shards it gets. Nothing here depends on the machine."""

import math
import re
from collections.abc import Sequence

from searcher.errors import InputError
from searcher.evaluation.question import Question
from searcher.evaluation.sieve.runner import can_sieve
from searcher.families.family import Family
from searcher.families.source import MAX_SHARDS
from searcher.formula import syntax
from searcher.invariants import EVERY_NAME, INVARIANTS
from searcher.kernels.choices import MOST_ROUNDS
from searcher.kernels.frame import MAX_ORDER
from searcher.reading.identity import input_size

YEAR = 365.25 * 86400
WORTH_A_WORKER = 0.5
"""Seconds."""

_SMALL_FILE = 20_000  # bytes
_SHARD_SECONDS = 5.0  # on average; the largest of geng's shards is several times that
_SHORTEST_SHARD_SECONDS = 0.5  # for each question, since each has graphs to certify after a shard
_EASY_SEARCHES = 10  # the order up to which they are as quick as the rest of the exact path
_ENOUGH_TO_SHARE = 64
_LISTING_SECONDS = 0.3e-6
_SIEVE_GAIN = 10  # it lies between 1 and 1,000, and a shard should be neither very long nor very short
_UNITS = {"s": 1, "m": 60, "h": 3600, "d": 86400}


def _operations(formula: syntax.Node, n: int) -> float:
    """Each part counts once for each choice of the vertices that it reads."""
    return sum(
        math.pow(n, len(part.free)) + 3 * n**3 * _needs_a_search_or_spectrum(part)
        for part in formula.walk()
        if not isinstance(part, syntax.VertexDomain)
    )


def _rounds(domain: syntax.SearchDomain, n: int) -> float:
    """A size or a number of labels that depends on the graph is guessed."""
    match domain:
        case syntax.Subsets(_, syntax.Constant(size)):
            return min(math.comb(n, max(int(size), 0)), 1e30)
        case syntax.Labellings(syntax.Items(values)):
            labels = len(values)
        case syntax.Labellings(syntax.Range(syntax.Constant(start), syntax.Constant(stop))):
            labels = min(max(int(stop - start), 1), 1000)
        case _:
            labels = 2 if isinstance(domain, syntax.Subsets) else 4
    return math.pow(labels, min(n, 100))


def _search_seconds(node: syntax.Node, n: int, is_screened: bool) -> float:
    """What loops over sets and labellings add. The screen tries all members, and the exact path prunes."""
    inside = sum(_search_seconds(child, n, is_screened) for child in node.children())
    for loop in reversed(node.scope[0] if isinstance(node, syntax.Binder) else ()):
        if isinstance(loop.domain, syntax.SearchDomain):
            rounds, each = _rounds(loop.domain, n), _operations(node, n) / n
            if is_screened and rounds <= MOST_ROUNDS:
                inside = rounds * (0.15e-9 * each + inside)
            else:
                inside = min(rounds * 1e-6 * each, 5e-6 * each * n) + min(rounds, MOST_ROUNDS) * inside
    return inside


def _needs_a_search_or_spectrum(part: syntax.Node) -> bool:
    name = INVARIANTS.get(part.name) if isinstance(part, syntax.Name | syntax.Spectrum) else None
    return isinstance(part, syntax.Entries | syntax.Copies) or bool(
        name and (name.column or name.indices == ["k"])
    )


def is_slow(questions: Sequence[Question]) -> bool:
    return any(question.plugins for question in questions)


def seconds_per_graph(questions: Sequence[Question], n: int, trees: bool) -> float:
    """A rough figure for one core of a recent processor."""
    total = 0.05e-6 * (n / 10 if trees else (n / 10) ** 3)
    for question in questions:
        if n > MAX_ORDER or question.plugins:
            total += exact_seconds(question, n)
        else:
            total += 5e-9 + 0.15e-9 * sum(_operations(formula, n) for formula in question.formulas)
            total += sum(_search_seconds(formula, n, is_screened=True) for formula in question.formulas)
    return total


def exact_seconds(question: Question, n: int) -> float:
    searches = sum(_search_seconds(formula, n, is_screened=False) for formula in question.formulas)
    return (
        1e-3 * max(1, n / 10) ** 2 + 1e-6 * sum(_operations(each, n) for each in question.formulas) + searches
    )


def uncompiled_seconds(questions: Sequence[Question], n: int, graphs: float) -> float:
    """What the exact path alone would take. Without the compiled searches, that cannot be bounded."""
    names = {name for question in questions for formula in question.formulas for name in formula.names}
    known = [EVERY_NAME[name] for name in names & EVERY_NAME.keys()]
    if n > _EASY_SEARCHES and any(each.column or each.doubling for each in known):
        return math.inf
    return graphs * sum(exact_seconds(question, n) for question in questions)


def compile_seconds(questions: Sequence[Question]) -> float:
    return 0.2 + 0.005 * sum(1 for question in questions for part in question.formulas for _ in part.walk())


def size_of(family: Family, n: int) -> float:
    """The number of graphs, or a guess at it."""
    return min(family.estimate(n), family.count(n) or family.estimate(n))


def predicted_seconds(family: Family, n: int, questions: Sequence[Question]) -> float:
    trees, work = family.encoding(n) == "parents", family.estimate(n)
    graphs = size_of(family, n)
    seconds = work * _LISTING_SECONDS * (0.1 if trees else 1) + graphs * seconds_per_graph(
        questions, n, trees
    )
    is_sieved = bool(questions) and family.has_stems(n) and can_sieve(questions)
    return seconds / _SIEVE_GAIN if is_sieved else seconds


def input_seconds(path: str, slow: bool) -> float:
    """Of a file it is known only whether it is small."""
    size = input_size(path)
    return 0 if size is not None and size < _SMALL_FILE and not slow else YEAR / 2


def shard_count(family: Family, n: int, seconds: float, questions: int, parts: int | None = None) -> int:
    """A prime where there is a choice: the generators deal out more evenly then."""
    shortest = _SHORTEST_SHARD_SECONDS * questions
    wanted = max(seconds / _SHARD_SECONDS, min(seconds / shortest, _ENOUGH_TO_SHARE))
    # Each shard repeats some of the generator's work. That matters less when judging graphs is the cost.
    judging = seconds / max(family.estimate(n) * _LISTING_SECONDS, 1e-9)
    count = max(1, math.floor(min(wanted, family.max_shards(n) * max(1, judging), MAX_SHARDS // 2)))
    while any(count % divisor == 0 for divisor in range(2, math.isqrt(count) + 1)):
        count += 1
    return count if parts is None else -(-count // parts) * parts


def parse_part(part: str) -> tuple[int, int]:
    """`I/N`. Parts may be numbered from 0 or from 1: N/N is 0/N."""
    found = re.fullmatch(r"\s*([0-9]{1,7})\s*/\s*([0-9]{1,6})\s*", str(part))
    if not found or not 0 <= int(found[1]) <= int(found[2]) > 0:
        raise InputError(f"a part is written I/N with I from 0 to N - 1, as in 3/100, not {str(part)[:40]!r}")
    return int(found[1]) % int(found[2]), int(found[2])


def parse_duration(duration: str | float) -> float:
    """Seconds, from a number or from text such as `90s`, `20m`, `1h30m` or `2d`."""
    text = str(duration).lower().replace(" ", "")
    pieces = re.findall(r"([0-9]+\.?[0-9]*|\.[0-9]+)([smhd]|$)", text)
    seconds = sum(float(number) * _UNITS[unit or "s"] for number, unit in pieces)
    if "".join(map("".join, pieces)) != text or seconds <= 0 or (len(pieces) > 1 and not pieces[-1][1]):
        raise InputError(f"a time limit is written like 90s, 20m, 1h30m or 2d, not {str(duration)[:40]!r}")
    return seconds


def parse_limit(limit: str | float | None) -> float | None:
    return None if limit is None else parse_duration(limit)


def spell_duration(seconds: float) -> str:
    for unit, length in (("years", YEAR), ("days", 86400), ("hours", 3600), ("minutes", 60)):
        if seconds >= 2 * length:
            amount = seconds / length
            return (
                f"{amount:.1f} {unit}"
                if amount < 100
                else f"{amount:,.0f} {unit}"
                if amount < 1e9
                else f"{amount:.0e} {unit}"
            )
    return f"{seconds:.1f} seconds"
