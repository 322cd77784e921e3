"""The exact coordinates of many rooted trees: all small ones, and long ones that repeat a few steps."""

from collections.abc import Callable
from math import prod
from random import Random
from typing import Any, NamedTuple

from flint import fmpq

from searcher.certificates.proofs.trees.algebra import Poly, Symbol
from searcher.certificates.proofs.trees.coordinates import sides
from searcher.certificates.proofs.trees.lemmas import System
from searcher.graphs.graph import Graph

_SMALL_ORDER, _SMALL_TREES = 8, 400
_LONG_TREES, _LONG_ORDER = 400, 700


class Sample(NamedTuple):
    n: int
    state: int
    values: tuple[Any, ...]
    parts: "tuple[Sample, Sample] | None" = None

    def tree(self) -> Graph:
        edges: list[tuple[int, int]] = []
        todo = [(self, 0)]
        while todo:
            sample, root = todo.pop()
            if sample.parts:
                edges.append((root, len(edges) + 1))
                todo += [(sample.parts[0], root), (sample.parts[1], len(edges))]
        return Graph.from_edges(self.n, edges)


def _quick(value: fmpq) -> Any:
    return int(value.p) if value.q == 1 else value


class Samples:
    def __init__(self, system: System) -> None:
        self._system, self._symbols = system, [sorted(known.values()) for known in system.symbols()]
        self._steps: dict[tuple[int, int], list[tuple[int, Callable[..., Any]]]] = {}
        for step in system.steps:
            polys = [
                step.given,
                *(system.hung(Poly.of(symbol), step) for symbol in self._symbols[step.rule.result]),
            ]
            code = self._compiled(
                polys if self._has_least(step.rule.result) else [Poly(), *polys[1:]], *step.rule[:2]
            )
            self._steps.setdefault(step.rule[:2], []).append((step.rule.result, code))
        small = self._small()
        found = {sample[1:3]: sample for sample in reversed([*small, *self._long(small, Random(0))])}
        self.by_state: list[list[Sample]] = [[] for _ in self._symbols]
        for sample in sorted(found.values(), key=lambda sample: sample.n):
            self.by_state[sample.state].append(sample)

    def _has_least(self, q: int) -> bool:
        return "least" in self._symbols[q]

    def _compiled(self, polys: list[Poly], a: int, b: int) -> Callable[..., Any]:
        """One Python function for all the polynomials. Its text holds nothing but places in tuples."""
        constants: list[Any] = []

        def term(monomial: tuple[Symbol, ...], coefficient: fmpq) -> str:
            constants.append(_quick(coefficient))
            factors = [
                f"{name}[{self._symbols[q].index(symbol)}]"
                for name, q, side in zip("ab", (a, b), sides(monomial), strict=True)
                for symbol in side
            ]
            return "*".join([f"c[{len(constants) - 1}]"] * (coefficient != 1 or not factors) + factors)

        sums = ("+".join(term(*each) for each in poly.items()) or "0" for poly in polys)
        code: Callable[..., Any] = eval(f"lambda a, b: ({','.join(sums)},)", {"c": constants})
        return code

    def _joined(self, a: Sample, b: Sample) -> Sample | None:
        for result, code in self._steps.get((a.state, b.state), ()):
            values = code(a.values, b.values)
            if values[0] >= 0:
                return Sample(a.n + b.n, result, values[1:], (a, b))
        return None

    def _small(self) -> list[Sample]:
        system = self._system
        levels = [
            [
                Sample(
                    1, q, tuple(_quick(system.alone(Poly.of(symbol), weights)) for symbol in self._symbols[q])
                )
                for q, weights in system.automaton.starts
            ]
        ]
        missing = set(range(len(self._symbols)))
        while (missing and len(levels) < _LONG_ORDER) or (
            len(levels) < _SMALL_ORDER and len(levels[-1]) < _SMALL_TREES
        ):
            system.case.goal.check_time()
            missing -= {sample.state for sample in levels[-1]}
            few = slice(None if len(levels) < _SMALL_ORDER and len(levels[-1]) < _SMALL_TREES else 0)
            parts = [
                level[few] or list({sample.state: sample for sample in level}.values()) for level in levels
            ]
            pairs = (
                (a, b) for over, under in zip(parts, parts[::-1], strict=True) for a in over for b in under
            )
            levels.append(list({new[1:3]: new for a, b in pairs if (new := self._joined(a, b))}.values()))
        return [sample for level in levels for sample in level]

    def _long(self, small: list[Sample], random: Random) -> list[Sample]:
        tiny = [sample for sample in small for _ in range({1: 6, 2: 2, 3: 1}.get(sample.n, 0))]
        found = list(tiny)
        for _ in range(_LONG_TREES if tiny else 0):
            self._system.case.goal.check_time()
            tree = random.choice(tiny)
            for _ in range(random.choice((1, 2, 2, 3, 4))):
                moves = [
                    (random.choice(tiny if random.random() < 0.8 else found), random.random() < 0.5)
                    for _ in range(random.choice((1, 1, 1, 2)))
                ]
                for other, is_over in moves * random.choice((1, 1, 2, 3, 6, 12, 40, 300)):
                    if tree.n + other.n <= _LONG_ORDER:
                        tree = (self._joined(other, tree) if is_over else self._joined(tree, other)) or tree
                found.append(tree)
        return found

    def values(self, q: int, polys: list[Poly], chosen: list[Sample] | None = None) -> list[list[Any]]:
        """Of each polynomial, on the chosen samples of that state, or on all."""
        places = {symbol: place for place, symbol in enumerate(self._symbols[q])}
        terms = [
            [(_quick(c), [places[symbol] for symbol in monomial]) for monomial, c in poly.items()]
            for poly in polys
        ]
        return [
            [sum(c * prod(sample.values[k] for k in factors) for c, factors in poly) for poly in terms]
            for sample in chosen or self.by_state[q]
        ]
