"""Checking a linear inequality: each state has a potential, below which no run's weight falls."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import combinations_with_replacement

from flint import fmpq

from searcher import numbers
from searcher.certificates.proofs.goal import ProofError
from searcher.certificates.proofs.trees import machines
from searcher.certificates.proofs.trees.automata import Automaton, Machine
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.terms import linear_machine, linear_terms
from searcher.numbers import Number

MAX_SETS = 6
UNSETTLED = "independent_domination"

Potentials = Sequence[Mapping[str, Number]]
"""For each state, by the roles of the root. Nothing is claimed of roles that are left out."""

STARS = machines.capped("diameter", 3)
"""Gives stars their own states, so that the sets can be chosen to suit them."""


@dataclass(frozen=True)
class Sets:
    """Ways to build several independent dominating sets at once. Their mean size is at least the least size.

    That bounds the one optimum whose tables do not settle. Roles are a sorted word, with a letter for each set. With
    no sets there is one way to do everything, which weighs nothing.
    """

    alone: dict[str, Number]
    steps: dict[str, list[tuple[str, str]]]
    """For the roles of the new root: the roles in A and in B that can lead to them."""
    final: list[str]

    @classmethod
    def of(cls, sets: int, factor: Number) -> "Sets":
        optimum = machines.OPTIMA[UNSETTLED]
        steps: dict[str, list[tuple[str, str]]] = {}
        for moves in combinations_with_replacement(optimum.steps, sets):
            a, b, result = ("".join(sorted(move[side] for move in moves)) for side in (0, 1, 2))  # type: ignore[misc]
            steps.setdefault(result, []).append((a, b))
        alone = {
            "".join(roles): numbers.multiply(
                factor, fmpq(sum(map(optimum.alone.__getitem__, roles)), sets or 1)
            )
            for roles in combinations_with_replacement(sorted(optimum.alone), sets)
        }
        return cls(alone, steps, [roles for roles in steps if {*roles} <= {*optimum.final}])


@dataclass(frozen=True)
class Linear:
    """Every marked tree of the case has a run whose weight, with that of any sets, is at most the case's sum."""

    automaton: Automaton
    sets: Sets
    strict: bool
    machine: Machine

    @classmethod
    def of(cls, case: Case, sets: int = 0) -> "Linear":
        poly, strict = case.inequality(linear=True)
        terms = linear_terms(poly)
        factor = terms.pop(UNSETTLED, 0) if sets else 0  # type: ignore[call-overload]
        if sets and not (0 < sets <= MAX_SETS and numbers.sign(factor) < 0):
            raise ProofError("dominating sets bound the least of them only from above")
        machine = linear_machine(terms, at_most=True)
        if sets:
            machine = machines.combined([(1, machine), (0, STARS)], 0)
        automaton = case.automaton(poly.marks).running(machine, case.goal.check_time)
        return cls(automaton, Sets.of(sets, factor), strict, machine)

    def check(self, potentials: Potentials) -> None:
        automaton, sets = self.automaton, self.sets
        for q, (weight,) in automaton.starts:
            for roles, potential in potentials[q].items():
                if roles not in sets.alone or numbers.compare(weight + sets.alone[roles], potential) < 0:
                    raise ProofError(f"the potential of state {q} is too high for a single vertex")
        for a, b, result, (weight,) in automaton.rules:
            for roles, potential in potentials[result].items():
                ways = [(x, y) for x, y in sets.steps[roles] if x in potentials[a] and y in potentials[b]]
                totals = (potentials[a][x] + potentials[b][y] + weight for x, y in ways)
                if not any(numbers.compare(total, potential) >= 0 for total in totals):
                    raise ProofError(
                        f"the potential of state {result} is too high for state {b} under state {a}"
                    )
        for q, (weight,) in automaton.ends.items():
            totals = (potentials[q][roles] + weight for roles in sets.final if roles in potentials[q])
            if not any(numbers.sign(total) >= self.strict for total in totals):
                raise ProofError(f"the potential of state {q} does not give the claim")
