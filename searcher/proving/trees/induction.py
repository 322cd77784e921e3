"""The search for lemmas that carry an induction.

It starts from the claim, writes each lemma after each step as a sum of products of candidates, and goes on to the
candidates that it used. One that cannot be written so is banned, and its users are done again. When the claim itself
is banned, larger coefficients are allowed.
"""

from collections.abc import Generator, Iterator
from itertools import combinations
from random import Random
from typing import Any, NamedTuple

from flint import fmpq

from searcher.certificates.proofs.trees.algebra import Poly
from searcher.certificates.proofs.trees.coordinates import LEAST, primed
from searcher.certificates.proofs.trees.lemmas import Product
from searcher.proving.trees.cones import primitive
from searcher.proving.trees.pools import Pool
from searcher.proving.trees.products import Lack, Side, as_products
from searcher.proving.trees.samples import Samples
from searcher.proving.trees.spaces import Matrix, Spaces

_HEIGHTS = (2, 4, 6, 10, 16, 24, 40, 60, 100, 100, 200, 200)
_TRIES = 3

Search = Generator[float, None, dict[str, Any] | None]
"""Yields the rough cost of each piece of work, so that several searches can take turns."""


class Candidate(NamedTuple):
    state: int
    place: int
    strict: bool = False


class Induction:
    def __init__(self, spaces: Spaces, samples: Samples) -> None:
        self._spaces, self._system, self._random = spaces, spaces.system, Random(0)
        self._pools = [Pool(samples.values(q, basis), len(basis)) for q, basis in enumerate(spaces.bases)]
        self._into: list[list[int]] = [[] for _ in self._pools]
        for number, step in enumerate(spaces.steps):
            self._into[step.rule.result].append(number)
        self._banned: set[Candidate] = set()
        self._done: dict[tuple[int, Candidate], list[tuple[Product, Candidate, Candidate]]] = {}
        self._given: dict[tuple[int, int, int], Matrix | None] = {}
        self._polys: dict[tuple[int, int], Poly] = {}

    def _poly(self, q: int, place: int) -> Poly:
        if (q, place) not in self._polys:
            self._polys[q, place] = self._spaces.poly(q, self._pools[q].forms[place])
        return self._polys[q, place]

    def run(self) -> Search:
        wanted = {q: self._spaces.vector(q, poly) or [] for q, poly in self._system.wanted.items() if poly}
        if any(self._pools[q].add(primitive(vector)) is None for q, vector in wanted.items()):
            return None
        for rounds, height in enumerate(_HEIGHTS[3 if self._spaces.width == "divisors" else 0 :]):
            yield from self._guess(height, rounds)
            self._banned.clear()
            ends: dict[int, list[tuple[fmpq, Candidate]]] = {}
            while True:
                for q, vector in wanted.items():
                    if q not in ends or any(self._is_banned(lemma) for _, lemma in ends[q]):
                        ends[q] = self._as_sum(q, vector)
                if not all(ends.values()):
                    break
                used, todo = self._needed([lemma for terms in ends.values() for _, lemma in terms])
                if todo is None:
                    return self._written(used, ends)
                yield from self._carry(*todo, set(used), height)
        return None

    def _guess(self, height: int, rounds: int) -> Iterator[float]:
        for pool in self._pools:
            for support in pool.supports([1] if rounds == 0 else []) + pool.supports(
                [2, 3] if height == 10 else []
            ):
                pool.seek_short(self._random, height, support)
                yield len(support)
            for _ in range(min(8 * pool.size, 100)):
                pool.seek_at_random(self._random, height)
                yield 1
        known = {
            str(poly): poly
            for q, pool in enumerate(self._pools)
            for k in range(len(pool.forms))
            if len(poly := self._poly(q, k)) <= 4
        }
        for q, pool in enumerate(self._pools):
            offers = list(known.values())  # what holds in one state may hold in another
            if self._spaces.width == "divisors":
                short = [poly for k in range(len(pool.forms)) if len(poly := self._poly(q, k)) <= 3][:60]
                offers += [x * y for x, y in combinations(short, 2)]
            monomials = {monomial for poly in self._spaces.bases[q] for monomial in poly}
            for poly in offers:
                if poly.keys() <= monomials and (vector := self._spaces.vector(q, poly)):
                    pool.add(primitive(vector))
            yield len(offers) / 30

    def _is_banned(self, lemma: Candidate) -> bool:
        return lemma in self._banned or lemma._replace(strict=False) in self._banned

    def _side(self, q: int, used: set[Candidate], within: set[int] | None = None) -> Side:
        """Forms that are in use cost least, and then the short ones."""
        pool = self._pools[q]
        places = [
            k
            for k, form in enumerate(pool.forms)
            if Candidate(q, k) not in self._banned
            and (within is None or all(i in within for i, x in enumerate(form) if x))
        ]
        in_use = {lemma.place for lemma in used if lemma.state == q}
        return Side(
            places,
            [pool.forms[k] for k in places],
            [0.01 if k in in_use else 1 + min(sum(map(abs, pool.forms[k])), 1000) / 4 for k in places],
            [self._may_be_strict(q, k) for k in places],
        )

    def _may_be_strict(self, q: int, place: int) -> bool:
        return self._pools[q].positive[place] and Candidate(q, place, True) not in self._banned

    def _as_sum(self, q: int, vector: list[fmpq]) -> list[tuple[fmpq, Candidate]]:
        """The claim as a sum of candidates. It is one itself, which the widest spaces keep for last."""
        pool, strict = self._pools[q], self._system.strict
        own = pool.add(form := primitive(vector))
        assert own is not None
        itself = [(max(vector, key=abs) / max(form, key=abs), Candidate(q, own, strict))]
        itself *= not self._is_banned(itself[0][1])
        if itself and self._spaces.width != "divisors":
            return itself
        side = self._side(q, set())
        if not side.places:
            return []
        costs = [
            1000 if k == own else min(cost * sum(map(bool, pool.forms[k])), 500)
            for k, cost in zip(side.places, side.costs, strict=True)
        ]
        target = {(k, 0): value for k, value in enumerate(vector)}
        found = as_products(
            target,
            Side(side.places, side.forms, [c / 10 for c in costs], side.strict),
            Side([0], [(1,)], [0], [True]),
            strict,
            {},
        )
        if not isinstance(found, list):
            return itself
        firm = next((each for each in found if strict and self._may_be_strict(q, each.of_a)), None)
        return (
            [(each.factor, Candidate(q, each.of_a, each is firm)) for each in found]
            if firm or not strict
            else itself
        )

    def _needed(self, first: list[Candidate]) -> tuple[list[Candidate], tuple[int, Candidate] | None]:
        """The lemmas that these lead to, and the first step that one of them has yet to survive."""
        used, todo = list(dict.fromkeys(first)), None
        seen = set(used)
        for lemma in used:  # the list grows
            for step in self._into[lemma.state]:
                needs = [each for _, *pair in self._done.get((step, lemma), ()) for each in pair]
                if (step, lemma) not in self._done or any(map(self._is_banned, needs)):
                    todo = todo or (step, lemma)
                else:
                    used += (fresh := [each for each in dict.fromkeys(needs) if each not in seen])
                    seen.update(fresh)
        return used, todo

    def _carry(self, step: int, lemma: Candidate, used: set[Candidate], height: int) -> Iterator[float]:
        """Write the lemma after the step as a sum of products, or ban it."""
        a, b = self._spaces.steps[step].rule[:2]
        target = self._spaces.hung(step, self._pools[lemma.state].forms[lemma.place])
        found: list[Product] | Lack | None = None if target else []
        for _ in range(_TRIES if target else 0):
            for within in ([{cell[k] for cell in target} for k in (0, 1)], [None, None]):
                over, under = self._side(a, used, within[0]), self._side(b, used, within[1])
                if over.places and under.places and not isinstance(found, list):
                    further = self._given_products(step, over, under, lemma)
                    found = as_products(target, over, under, lemma.strict, further)
                    yield 3 + self._pools[a].size * self._pools[b].size / 6
            if not isinstance(found, Lack):
                break
            added = [
                self._pools[q].seek(costs[k], height)
                for q, costs in zip((a, b), found.objectives, strict=True)
                for k in self._random.sample(range(len(costs)), min(len(costs), 10))
            ]
            yield len(added)
            if not any(added):
                break
        if isinstance(found, list):
            firm = [
                x
                for x in found
                if not x.given and self._may_be_strict(a, x.of_a) and self._may_be_strict(b, x.of_b)
            ]
            firm = sorted(
                firm,
                key=lambda x: (
                    (Candidate(a, x.of_a, True) not in used) + (Candidate(b, x.of_b, True) not in used)
                ),
            )
            if firm or not lemma.strict:
                strict = firm[:1] if lemma.strict else []
                self._done[step, lemma] = [
                    (x, Candidate(a, x.of_a, x in strict), Candidate(b, x.of_b, x in strict)) for x in found
                ]
                return
        self._banned.add(lemma)

    def _given_products(
        self, step: int, over: Side, under: Side, lemma: Candidate
    ) -> dict[tuple[int, int], Matrix]:
        """What the step gives, times two candidates, where that stays in the spaces."""
        rule, least, given = self._spaces.steps[step]
        if least is None or LEAST not in self._poly(lemma.state, lemma.place).symbols:
            return {}

        def fitting(q: int, side: Side) -> list[int]:
            """Those that stay in the space when they are multiplied by the least entry."""
            monomials = {monomial for poly in self._spaces.bases[q] for monomial in poly}
            return [
                k
                for k in side.places
                if all(tuple(sorted((*m, LEAST))) in monomials for m in self._poly(q, k))
            ]

        found = {}
        for x in fitting(rule.a, over):
            for y in fitting(rule.b, under):
                if (step, x, y) not in self._given:
                    poly = given * self._poly(rule.a, x) * primed(self._poly(rule.b, y))
                    self._given[step, x, y] = (
                        self._spaces.matrix(step, poly) if self._spaces.holds(step, poly) else None
                    )
                if matrix := self._given[step, x, y]:
                    found[x, y] = matrix
        return found

    def _written(
        self, used: list[Candidate], ends: dict[int, list[tuple[fmpq, Candidate]]]
    ) -> dict[str, Any]:
        """A lemma that is used both ways is kept as the strict one."""
        kept = [
            [
                lemma
                for lemma in used
                if lemma.state == q and (lemma.strict or lemma._replace(strict=True) not in used)
            ]
            for q in range(len(self._pools))
        ]
        places = {lemma[:2]: place for of_state in kept for place, lemma in enumerate(of_state)}
        return {
            "lemmas": [
                [{"terms": terms_of(self._poly(*lemma[:2])), "strict": lemma.strict} for lemma in of_state]
                for of_state in kept
            ],
            "steps": [
                [
                    [
                        [str(x.factor), places[a[:2]], places[b[:2]], x.given]
                        for x, a, b in self._done[number, lemma]
                    ]
                    for lemma in kept[step.rule.result]
                ]
                for number, step in enumerate(self._spaces.steps)
            ],
            "ends": {
                str(q): [[str(factor), places[lemma[:2]]] for factor, lemma in ends.get(q, ())]
                for q in self._system.wanted
            },
        }


def terms_of(poly: Poly) -> list[list[str]]:
    return [[str(poly[monomial]), *map(str, monomial)] for monomial in sorted(poly)]
