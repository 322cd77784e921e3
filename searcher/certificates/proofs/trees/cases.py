"""A clause as an inequality on the trees that an automaton accepts."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace
from math import lcm

from flint import fmpq

from searcher.certificates.proofs.goal import Goal, ProofError, Unsupported
from searcher.certificates.proofs.trees import machines
from searcher.certificates.proofs.trees.algebra import Poly, added
from searcher.certificates.proofs.trees.automata import Automaton, Machine, Rule
from searcher.certificates.proofs.trees.clauses import Clause, Literal, reduced
from searcher.certificates.proofs.trees.terms import Reader, is_whole, linear_machine, linear_terms

_MAX_MARKS = 4


@dataclass(frozen=True)
class Case:
    """Suppose that every literal of the clause fails.

    Then the automaton of the `conditions` accepts the tree. And the sum of the literals' polynomials, times the
    `factors`, is not positive: a proof shows that it is. Literals are given by their place in the clause.
    """

    goal: Goal
    reader: Reader
    clause: Clause
    conditions: Sequence[int]
    factors: Mapping[int, fmpq]
    root: str | None = None
    """A mark that is taken as the root."""

    def __post_init__(self) -> None:
        if any(factor <= 0 for factor in self.factors.values()):
            raise ProofError("a literal has a factor that is not positive")

    @property
    def h(self) -> fmpq:
        return self.reader.h

    def inequality(self, linear: bool) -> tuple[Poly, bool]:
        """The sum, and whether it has to be positive: else 0 will do."""
        reader = replace(self.reader, linear=linear)
        terms = [(*self._read(self.clause[place], reader), factor) for place, factor in self.factors.items()]
        return added(poly * factor for poly, _, factor in terms), all(strict for _, strict, _ in terms)

    def _read(self, literal: Literal, reader: Reader) -> tuple[Poly, bool]:
        poly = reduced(literal.read(reader))
        if len(self.factors) > 1:
            return sharpened(poly, literal.strict)
        return poly, literal.strict

    def condition(self, place: int) -> Poly:
        return reduced(self.clause[place].read(replace(self.reader, linear=True)))

    def automaton(self, marks: Sequence[str]) -> Automaton:
        """It places these marks, and those that the conditions read."""
        literals = [self.clause[place] for place in self.conditions]
        polys = list(map(self.condition, self.conditions))
        placed = sorted({*marks, *(mark for poly in polys for mark in poly.marks)})
        if len(placed) > _MAX_MARKS:
            raise Unsupported(f"a claim on more than {_MAX_MARKS} vertices at once")
        automaton, check_time = Automaton.placing(placed, self.root), self.goal.check_time
        for literal, poly in zip(literals, polys, strict=True):
            weighed = rationally(automaton, [linear_machine(linear_terms(poly))], check_time)
            automaton = weighed.where_negative(literal.strict, check_time)
        return automaton


def sharpened(poly: Poly, strict: bool) -> tuple[Poly, bool]:
    """The same literal. If its values lie on a grid, it is strict, and as far above the original as can be."""
    grid = lcm(*(int(coefficient.q) for coefficient in poly.values()))
    return (poly + fmpq(1, grid), True) if not strict and is_whole(poly * grid) else (poly, strict)


def rationally(automaton: Automaton, running: Sequence[Machine], check_time: Callable[[], None]) -> Automaton:
    """With these machines running, all of whose weights must be rational."""
    for machine in running:
        automaton = automaton.running(machine, check_time)

    def exact(weights: tuple[object, ...]) -> tuple[fmpq, ...]:
        return tuple(map(machines.rational, weights))  # type: ignore[arg-type]

    return replace(
        automaton,
        starts=[(q, exact(weights)) for q, weights in automaton.starts],
        rules=[Rule(*rule[:3], exact(rule.weights)) for rule in automaton.rules],
        ends={q: exact(weights) for q, weights in automaton.ends.items()},
    )
