"""Weighted automata on rooted trees with marked vertices.

Every rooted tree is one vertex, or comes from two smaller ones, A and B, by hanging B under the root of A. A run
gives a state to each tree on the way, and adds up a weight for each step and one for closing. All that a proof
needs of an automaton is this: every marked tree that meets the conditions has a run that closes, and whose
weights are its true values. Further runs can only make a proof harder.
"""

from collections import defaultdict
from collections.abc import Callable, Hashable, Iterable, Sequence
from dataclasses import dataclass
from itertools import combinations
from typing import Any, NamedTuple

from flint import fmpq

from searcher.certificates.proofs.goal import Unsupported
from searcher.numbers import Number

MAX_RULES = 150_000

UNKNOWN = object()
"""The weight of a step that a machine cannot weigh. No such step may be part of a run that closes."""

Marks = frozenset[str]
Weights = tuple[Any, ...]
Step = tuple[Any, Any] | None
"""A state and a weight, or None where no run goes on."""


@dataclass(frozen=True)
class Machine:
    """Works out one number. A state is any hashable value."""

    start: Callable[[Marks], Iterable[tuple[Any, Number | None]]]
    """The states and weights of one vertex with these marks. Several are guesses, which later steps test."""
    join: Callable[[Any, Any, Marks], Step]
    """Takes the states of A and B, and the marks in B."""
    close: Callable[[Any], Number | None]
    """None if the run does not count."""
    meaning: str = ""
    """What a state records, for a reader. Empty if there is but one."""


class Rule(NamedTuple):
    a: int
    b: int
    result: int
    weights: Weights


@dataclass(frozen=True)
class Automaton:
    """Machines that run side by side, with a weight for each. The states are numbered, and all can lead to an end."""

    marks: list[Marks]
    """Those that a tree in each state holds."""
    starts: list[tuple[int, Weights]]
    rules: list[Rule]
    ends: dict[int, Weights]

    @classmethod
    def placing(cls, marks: Sequence[str], root: str | None) -> "Automaton":
        """Puts each mark on one vertex, and `root` on the root."""
        sets = [frozenset(chosen) for size in range(len(marks) + 1) for chosen in combinations(marks, size)]
        rules = [
            Rule(a, b, sets.index(in_a | in_b), ())
            for a, in_a in enumerate(sets)
            for b, in_b in enumerate(sets)
            if not in_a & in_b and root not in in_b
        ]
        return cls(sets, [(q, ()) for q in range(len(sets))], rules, {len(sets) - 1: ()})

    @property
    def gains(self) -> list[Weights]:
        """The weights of the single vertices, and then those of the rules."""
        return [weights for _, weights in self.starts] + [rule.weights for rule in self.rules]

    def running(self, machine: Machine, check_time: Callable[[], None]) -> "Automaton":
        """With the machine beside the others, and its weight after theirs."""

        def join(rule: Rule, x: Any, y: Any) -> Step:
            step = machine.join(x, y, self.marks[rule.b])
            return step and (step[0], (*rule.weights, step[1]))

        result = self.refined(
            lambda q, weights: [(x, (*weights, weight)) for x, weight in machine.start(self.marks[q])],
            join,
            lambda q, x: None if (weight := machine.close(x)) is None else (*self.ends[q], weight),
            check_time,
        )
        if any(weights[-1] is UNKNOWN for weights in (*result.gains, *result.ends.values())):
            raise Unsupported("a sum that needs a bound on the degrees, such as --where 'max_degree <= 4'")
        return result

    def refined(
        self,
        start: Callable[[int, Weights], Iterable[tuple[Hashable, Weights]]],
        join: Callable[[Rule, Any, Any], Step],
        close: Callable[[int, Any], Weights | None],
        check_time: Callable[[], None],
    ) -> "Automaton":
        """Each state split by a further one, with new weights."""
        states: list[tuple[int, Any]] = []
        numbers: dict[tuple[int, Any], int] = {}

        def number(state: tuple[int, Any]) -> int:
            if state not in numbers:
                numbers[state] = len(states)
                states.append(state)
            return numbers[state]

        starts = [(number((q, x)), weights) for q, old in self.starts for x, weights in start(q, old)]
        as_a, as_b = defaultdict(list), defaultdict(list)
        seen = defaultdict[int, list[int]](list)
        for rule in self.rules:
            as_a[rule.a].append(rule)
            as_b[rule.b].append(rule)
        rules = []
        for new, (q, _) in enumerate(states):  # the list grows
            check_time()
            pairs = [(rule, other, new) for rule in as_b[q] for other in seen[rule.a]]
            seen[q].append(new)
            pairs += [(rule, new, other) for rule in as_a[q] for other in seen[rule.b]]
            for rule, a, b in pairs:
                if step := join(rule, states[a][1], states[b][1]):
                    rules.append(Rule(a, b, number((rule.result, step[0])), step[1]))
            if len(rules) > MAX_RULES:
                raise Unsupported("the induction would need too many cases")
        closed = {new: close(q, x) for new, (q, x) in enumerate(states) if q in self.ends}
        ends = {q: weights for q, weights in closed.items() if weights is not None}
        return Automaton([self.marks[q] for q, _ in states], starts, rules, ends)._trimmed()

    def _trimmed(self) -> "Automaton":
        into = defaultdict[int, list[int]](list)
        for rule in self.rules:
            into[rule.result] += rule[:2]
        useful, fresh = set(self.ends), set(self.ends)
        while fresh := {operand for q in fresh for operand in into[q]} - useful:
            useful |= fresh
        return self._renumbered({q: place for place, q in enumerate(sorted(useful))})

    def merged(self) -> "Automaton":
        """With the states joined that no step and no closing tells apart."""
        classes = _numbered([(marks, self.ends.get(q)) for q, marks in enumerate(self.marks)])
        while True:
            conduct: list[set[Hashable]] = [set() for _ in classes]
            for a, b, result, weights in self.rules:
                conduct[a].add(("over", b, classes[result], weights))
                conduct[b].add(("under", a, classes[result], weights))
            finer = _numbered(list(zip(classes, map(frozenset, conduct), strict=True)))
            if finer == classes:
                return self._renumbered(dict(enumerate(classes)))
            classes = finer

    def _renumbered(self, new: dict[int, int]) -> "Automaton":
        old = {place: q for q, place in reversed(new.items())}
        rules = (
            Rule(new[a], new[b], new[result], weights)
            for a, b, result, weights in self.rules
            if result in new
        )
        return Automaton(
            [self.marks[old[place]] for place in range(len(old))],
            [(new[q], weights) for q, weights in self.starts if q in new],
            list({rule[:2]: rule for rule in rules}.values()),
            {new[q]: weights for q, weights in self.ends.items()},
        )

    def least_weights(self, sign: int, check_time: Callable[[], None]) -> list[fmpq] | None:
        """For one rational weight, times `sign`: its least total in each state. None if none is found."""
        least: dict[int, fmpq] = {}
        for q, (weight,) in self.starts:
            least[q] = min(sign * weight, least.get(q, sign * weight))
        for _ in range(min(len(self.marks), 40) + 2):
            check_time()
            before = dict(least)
            for a, b, result, (weight,) in self.rules:
                if a in least and b in least:
                    total = least[a] + least[b] + sign * weight
                    least[result] = min(total, least.get(result, total))
            if least == before:
                return [least[q] for q in range(len(self.marks))]
        return None

    def where_negative(self, or_zero: bool, check_time: Callable[[], None]) -> "Automaton":
        """The runs whose one weight is negative in all. That takes finitely many states if it is bounded on a side.

        Measured from each state's least total, no step has a negative weight. So a total may be capped.
        """
        sign = 1
        if (least := self.least_weights(sign, check_time)) is None:
            sign = -1
            if (least := self.least_weights(sign, check_time)) is None:
                raise Unsupported("a condition on a number that is bounded on neither side")
        base = least
        closing = {q: base[q] + sign * weight for q, (weight,) in self.ends.items()}
        last = -min(closing.values(), default=0)

        def capped(excess: fmpq | None) -> fmpq | None:
            """None is an excess that settles the sign, however the run goes on."""
            at_last = excess == last and (sign > 0) != or_zero
            return None if excess is None or excess > last or at_last else excess

        def join(rule: Rule, x: fmpq | None, y: fmpq | None) -> Step:
            step = base[rule.a] + base[rule.b] + sign * rule.weights[0] - base[rule.result]
            return capped(None if x is None or y is None else x + y + step), ()

        def close(q: int, excess: fmpq | None) -> Weights | None:
            total = sign if excess is None else sign * (excess + closing[q])
            return () if total < 0 or (or_zero and total == 0) else None

        return self.refined(
            lambda q, weights: [(capped(sign * weights[0] - base[q]), ())], join, close, check_time
        ).merged()


def _numbered(values: list[Any]) -> list[int]:
    numbers: dict[Any, int] = {}
    return [numbers.setdefault(value, len(numbers)) for value in values]
