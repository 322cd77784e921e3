"""Which literals of a clause become conditions, and which one is proved."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import replace
from functools import cached_property
from itertools import chain
from typing import Any

from flint import fmpq

from searcher.certificates.proofs.goal import Goal, Unsupported
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.clauses import Clause
from searcher.certificates.proofs.trees.potentials import UNSETTLED
from searcher.certificates.proofs.trees.terms import Reader, linear_terms
from searcher.proving.trees.linear import FEW_SETS, MORE_SETS, by_potentials, needs_sets, weighed_together

_LIGHT = 12
"""A condition that counts further than this makes many states, and is a last resort."""


def written(case: Case, proof: dict[str, Any]) -> dict[str, Any]:
    factors = {str(place): str(factor) for place, factor in case.factors.items()}
    return {"conditions": list(case.conditions), "factors": factors, "root": case.root, **proof}


class Plan:
    def __init__(self, goal: Goal, reader: Reader, clause: Clause) -> None:
        self.clause, self.empty = clause, Case(goal, reader, clause, [], {})
        self.obstacles: list[str] = []
        """What could not be handled."""
        self.linear: list[int] = []
        self.far: list[int] = []
        """The linear literals that count too far to be followed lightly."""
        for place in range(len(clause)):
            with suppress(Unsupported):
                linear_terms(poly := self.empty.condition(place))
                self.linear.append(place)
                sizes = [abs(c) for monomial, c in poly.items() if monomial]
                self.far += [place] * (abs(poly.constant) > _LIGHT * min(sizes, default=1))

    @cached_property
    def conditions(self) -> list[int]:
        """The assumptions that take few states to follow. Bounds on the degree come first, as sums may need them."""
        kept: list[int] = []
        wanted = [
            p for p in self.linear if p not in self.far and (self.clause[p].assumed or len(self.claimed) > 1)
        ]
        for place in sorted(wanted, key=lambda place: "max_degree" not in self.clause[place].shown.names):
            with suppress(Unsupported):
                replace(self.empty, conditions=[*kept, place]).automaton([])
                kept.append(place)
        return kept

    @property
    def claimed(self) -> list[int]:
        return [place for place, literal in enumerate(self.clause) if not literal.assumed]

    @property
    def targets(self) -> list[int]:
        """The literals that are left to be proved."""
        return [
            p for p in dict.fromkeys([*self.claimed, *range(len(self.clause))]) if p not in self.conditions
        ]

    def case(self, target: int | None, conditions: list[int]) -> Case:
        return replace(self.empty, conditions=conditions, factors={} if target is None else {target: fmpq(1)})

    def is_on_order(self, place: int) -> bool:
        return place in self.linear and self.empty.condition(place).symbols == ["n"]

    def linear_proof(self, last_resort: bool = False) -> dict[str, Any] | None:
        tries = ((case, FEW_SETS) for case in (self._far_cases() if last_resort else self._linear_cases()))
        more = ((case, MORE_SETS) for case in self._linear_cases() if needs_sets(case))
        has_sets = any(UNSETTLED in literal.shown.names for literal in self.clause)
        for case, sets in chain(more, tries) if last_resort and has_sets else tries:
            try:
                # The dominating sets can be chosen to suit a marked vertex, if that is the root.
                for root in [None, *(case.inequality(linear=True)[0].marks if needs_sets(case) else ())]:
                    if proof := by_potentials(rooted := replace(case, root=root), sets):
                        return written(rooted, proof)
            except Unsupported as reason:
                self.obstacles += [str(reason)] * (case.conditions == self.conditions)
        return None

    def _linear_cases(self) -> Iterator[Case]:
        yield from (self.case(target, []) for target in self.claimed if target in self.linear)
        targets = [target for target in self.targets if target in self.linear]
        if self.conditions:
            yield from (self.case(target, self.conditions) for target in [None, *targets])
        else:
            yield from (self.case(target, []) for target in targets if target not in self.claimed)
        if len(targets) > 1:
            with suppress(Unsupported):
                yield from weighed_together(self.case(None, self.conditions), targets)

    def _far_cases(self) -> Iterator[Case]:
        if far := [place for place in self.far if self.clause[place].assumed]:
            targets = [target for target in self.targets if target in self.linear and target not in far]
            yield from (self.case(target, [*self.conditions, *far]) for target in targets)
