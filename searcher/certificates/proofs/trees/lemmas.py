"""Checking a polynomial inequality: lemmas that hold of one vertex, survive each step, and add up to it."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from flint import fmpq

from searcher.certificates.proofs.goal import ProofError, Unsupported
from searcher.certificates.proofs.trees import coordinates
from searcher.certificates.proofs.trees.algebra import ONE, ROOT, Poly, Symbol, added
from searcher.certificates.proofs.trees.automata import Automaton, Rule
from searcher.certificates.proofs.trees.cases import Case, rationally
from searcher.certificates.proofs.trees.clauses import reduced
from searcher.certificates.proofs.trees.coordinates import LEAST, primed
from searcher.certificates.proofs.trees.terms import machine_of

_MAX_SYMBOLS = 200


class Step(NamedTuple):
    """A rule. Where `least` is a coordinate there are two steps for each: the least entry is in A, or in B."""

    rule: Rule
    least: Poly | None = None
    given: Poly = ONE
    """Not negative, in this step."""


class Lemma(NamedTuple):
    poly: Poly
    strict: bool = False


class Product(NamedTuple):
    """A lemma of A times one of B, by their places, and perhaps times what the step gives."""

    factor: fmpq
    of_a: int
    of_b: int
    given: bool = False


@dataclass(frozen=True)
class System:
    """The states of a case, its coordinates and how they change, and the polynomial to be bounded in each end."""

    case: Case
    automaton: Automaton
    counts: list[Symbol]
    """The automaton has a weight for each."""
    wanted: dict[int, Poly]
    strict: bool
    _hung: dict[object, Poly] = field(default_factory=dict)

    @classmethod
    def of(cls, case: Case) -> "System":
        poly, strict = case.inequality(linear=False)
        poly = coordinates.moved(poly, {case.root: ROOT} if case.root else {})
        for symbol in poly.symbols:
            if symbol.kind in ("constant", "sqrt", "extreme"):
                raise Unsupported("an irrational number or a maximum, in a claim that is not linear")
        inner = (part for symbol in poly.symbols if symbol.kind != "count" for part in symbol.inner.symbols)
        counts = sorted({symbol for symbol in (*poly.symbols, *inner) if symbol.kind == "count"})
        automaton = case.automaton([mark for mark in poly.marks if mark != ROOT])
        automaton = rationally(automaton, list(map(machine_of, counts)), case.goal.check_time).merged()
        steps = automaton.gains
        idle = {symbol for place, symbol in enumerate(counts) if not any(weights[place] for weights in steps)}

        def closed(weights: tuple[fmpq, ...]) -> Poly:
            last = dict(zip(counts, weights, strict=True))
            return reduced(
                coordinates.substituted(poly, lambda s: Poly.of(0 if s in idle else s) + last.get(s, 0))
            )

        return cls(
            case, automaton, counts, {q: closed(weights) for q, weights in automaton.ends.items()}, strict
        )

    @property
    def steps(self) -> list[Step]:
        if not any(LEAST in poly.symbols for poly in self.wanted.values()):
            return [Step(rule) for rule in self.automaton.rules]
        in_a, in_b = coordinates.options(self.case.h)
        return [
            Step(rule, x, y - x) for rule in self.automaton.rules for x, y in ((in_a, in_b), (in_b, in_a))
        ]

    def hung(self, poly: Poly, step: Step) -> Poly:
        """In the coordinates of A and of B."""
        in_b, weights = self.automaton.marks[step.rule.b], step.rule.weights

        def value(symbol: Symbol) -> Poly:
            if symbol == LEAST and step.least is not None:
                return step.least
            if (key := (symbol, in_b, weights)) not in self._hung:
                counts = dict(zip(self.counts, weights, strict=True))
                self._hung[key] = coordinates.hung(symbol, in_b, self.case.h, counts)
            return self._hung[key]

        return poly.mapped(value)

    def alone(self, poly: Poly, weights: tuple[fmpq, ...]) -> fmpq:
        return coordinates.on_one_vertex(poly, dict(zip(self.counts, weights, strict=True)))

    def symbols(self) -> list[dict[str, Symbol]]:
        """The coordinates that the wanted polynomials lead to, in each state."""
        found: list[dict[str, Symbol]] = [{} for _ in self.automaton.marks]
        todo, steps = [(q, symbol) for q, poly in self.wanted.items() for symbol in poly.symbols], self.steps
        for q, symbol in todo:  # the list grows
            self.case.goal.check_time()
            if symbol not in found[q]:
                found[q][symbol] = symbol
                if len(found[q]) > _MAX_SYMBOLS:
                    raise Unsupported("the induction would need too many coordinates")
                for step in (step for step in steps if step.rule.result == q):
                    for part in self.hung(Poly.of(symbol), step).symbols:
                        todo.append(
                            (step.rule.b, part.detail) if part.kind == "primed" else (step.rule.a, part)
                        )
        return found

    def check(
        self,
        lemmas: Sequence[Sequence[Lemma]],
        sums: Sequence[Sequence[Sequence[Product]]],
        ends: Mapping[int, Sequence[tuple[fmpq, int]]],
    ) -> None:
        """`sums` has, for each step and each lemma of its result, the products that the lemma becomes."""
        for q, weights in self.automaton.starts:
            for poly, strict in lemmas[q]:
                if (value := self.alone(poly, weights)) < 0 or (strict and value == 0):
                    raise ProofError(f"a lemma of state {q} fails on a single vertex")
        for step, of_step in zip(self.steps, sums, strict=True):
            over, under = lemmas[step.rule.a], lemmas[step.rule.b]
            for lemma, products in zip(lemmas[step.rule.result], of_step, strict=True):
                self.case.goal.check_time()
                terms = [
                    (
                        factor,
                        over[x].poly * primed(under[y].poly) * (step.given if given else 1),
                        over[x].strict and under[y].strict and not given,
                    )
                    for factor, x, y, given in products
                ]
                _check_sum(
                    Lemma(self.hung(lemma.poly, step), lemma.strict),
                    terms,
                    f"a lemma of state {step.rule.result}",
                )
        for q, poly in self.wanted.items():
            _check_sum(
                Lemma(poly, self.strict), [(factor, *lemmas[q][k]) for factor, k in ends[q]], "the claim"
            )


def _check_sum(lemma: Lemma, terms: Sequence[tuple[fmpq, Poly, bool]], what: str) -> None:
    if any(factor <= 0 for factor, _, _ in terms):
        raise ProofError(f"{what} is given as a sum with a factor that is not positive")
    if added(poly * factor for factor, poly, _ in terms) != lemma.poly:
        raise ProofError(f"{what} is not the sum that is given for it")
    if lemma.strict and not any(strict for _, _, strict in terms):
        raise ProofError(f"{what} is strict, and no term of its sum is")
