"""Proving a clause that is not linear: several searches for lemmas take turns."""

from collections.abc import Iterator
from dataclasses import replace
from typing import Any

from flint import fmpq

from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.coordinates import LEAST
from searcher.certificates.proofs.trees.lemmas import System
from searcher.certificates.proofs.trees.sequences import at
from searcher.graphs.graph import Graph
from searcher.proving.trees.comparison import by_comparison
from searcher.proving.trees.induction import Induction, Search
from searcher.proving.trees.plans import Plan, written
from searcher.proving.trees.samples import Sample, Samples
from searcher.proving.trees.spaces import Spaces, Width

_MAX_STATES = 40
_SUSPECTS = 5
_BEFORE_COMPARING = 300
_HANDICAP: dict[Width, float] = {"least": 1, "monomials": 1, "divisors": 2}


class PolynomialProof:
    def __init__(self, plan: Plan) -> None:
        self._plan = plan
        self.suspects: list[Graph] = []
        """Trees on which the inequality that was to be proved fails."""
        self._shortfalls: list[tuple[int, Any]] = []
        """The orders and values of the samples on which it fails."""
        self._ready = [ready for target in plan.targets[:3] for ready in self._prepared(target)]

    def _prepared(self, target: int) -> Iterator[tuple[System, Samples]]:
        """With as few conditions as the samples allow, and with all; from each mark as the root."""
        plan = self._plan
        marks = {mark for place in plan.conditions for mark in plan.clause[place].shown.free}
        own = plan.clause[target].shown.free
        leaves = marks - own
        roots = sorted(leaves if len(leaves) == 1 and not own else own, key=lambda mark: int(mark[1:]))
        for root in roots[:2] or [None]:  # type: ignore[list-item]
            case = replace(plan.case(target, plan.conditions), root=root)
            whole = self._sampled(case, is_whole=True)
            fewest = whole
            for place in plan.conditions if whole or not self.suspects else ():
                kept = (fewest[0].case if fewest else case).conditions
                fewest = self._sampled(replace(case, conditions=[p for p in kept if p != place])) or fewest
            if not whole:
                yield from filter(None, map(self._sampled, self._from_far_order(case)))
            yield from filter(None, [fewest, whole] if fewest is not whole else [whole])

    def _from_far_order(self, case: Case) -> Iterator[Case]:
        """A high first order, added with a factor that covers the samples below it, and then as a condition."""
        plan = self._plan
        for place in (p for p in plan.far if plan.clause[p].assumed and plan.is_on_order(p)):
            gaps = [(value, at(case.condition(place), n)) for n, value in self._shortfalls]
            if gaps and all(gap > 0 for _, gap in gaps):
                factor = 2 * fmpq(max(-value / gap for value, gap in gaps).ceil()) + 1
                yield replace(case, factors={**case.factors, place: factor})
                if case.condition(place).constant <= _MAX_STATES:
                    yield replace(case, conditions=[*case.conditions, place])

    def _sampled(self, case: Case, is_whole: bool = False) -> tuple[System, Samples] | None:
        """None if it cannot be set up, or a sample refutes it."""
        try:
            system = System.of(case)
            if len(system.automaton.marks) > _MAX_STATES:
                raise Unsupported("a claim whose induction would need too many cases")
            samples = Samples(system)
        except Unsupported as reason:
            self._plan.obstacles += [str(reason)] * is_whole
            return None
        values = [
            (sample, value)
            for q, poly in system.wanted.items()
            for sample, (value,) in zip(samples.by_state[q], samples.values(q, [poly]), strict=True)
            if value < 0 or (system.strict and value == 0)
        ]
        failing = [sample for sample, _ in values]
        if is_whole:
            self._shortfalls = [(sample.n, value) for sample, value in values]
            failing = sorted(
                (each for each in failing if each.n in case.goal.orders), key=lambda each: each.n
            )
            failing = [_shrunk(sample, system, samples) for sample in failing[:1]] + failing
            self.suspects += [sample.tree() for sample in failing[: _SUSPECTS - 1] + failing[_SUSPECTS:][-1:]]
        return None if values else (system, samples)

    def _search(self, system: System, samples: Samples, width: Width, seen: list[Any]) -> Search:
        try:
            spaces = Spaces(system, width)
        except Unsupported as reason:
            self._plan.obstacles += [str(reason)] * (width == "least")
            return None
        if (system.case, spaces.bases) in seen:
            return None
        seen.append((system.case, spaces.bases))
        proof = yield from Induction(spaces, samples).run()
        return proof and written(system.case, proof)

    def _compared(self, system: System, samples: Samples) -> Search:
        yield _BEFORE_COMPARING
        proof = yield from by_comparison(system, samples)
        return proof and written(system.case, proof)

    def find(self) -> dict[str, Any] | None:
        """The turns go by work and not by the clock, so the same proof is found on every run."""
        seen: list[Any] = []
        searches = {}
        for rank, (system, samples) in enumerate(self._ready):
            searches[self._compared(system, samples)] = 1.0 + rank
            has_least = any(LEAST in poly.symbols for poly in system.wanted.values())
            for width, handicap in _HANDICAP.items():
                if width == "divisors" or not has_least:
                    searches[self._search(system, samples, width, seen)] = handicap * (1 + rank)
        spent = {search: 100.0 * (handicap - 1) for search, handicap in searches.items()}
        while spent:
            self._plan.empty.goal.check_time()
            search = min(spent, key=spent.__getitem__)
            try:
                spent[search] += next(search) * searches[search]
            except StopIteration as end:
                if end.value:
                    return dict(end.value)
                del spent[search]
        return None


def _shrunk(sample: Sample, system: System, samples: Samples) -> Sample:
    """The smallest of the trees on the way to it that fails too."""
    least = sample
    while sample.parts:
        sample = max(sample.parts, key=lambda part: part.n)
        if sample.state in system.wanted and sample.n in system.case.goal.orders:
            ((value,),) = samples.values(sample.state, [system.wanted[sample.state]], [sample])
            least = sample if value < 0 or (system.strict and value == 0) else least
    return least
