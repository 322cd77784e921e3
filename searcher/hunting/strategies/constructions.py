"""Evolving recipes: nested operations such as a product of two cliques, or a chain of one gadget.

The best recipes of each order are kept, and are varied in their numbers, their parts and their operations.
"""

import math
import random
from collections import defaultdict
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.constructions.grammar import DEEPEST
from searcher.constructions.table import Built
from searcher.constructions.terms import Term
from searcher.errors import InputError
from searcher.hunting.scoring import NEAR_TIE, OUTSIDE, TIED, Scorer
from searcher.hunting.strategies.neighbourhoods import matrix_energies
from searcher.hunting.strategies.operations import MOVES, Made
from searcher.native.values import LANES

Recipe = tuple[Any, ...]
"""The draws that led to a graph: a move, then its arguments. `("record", n)` is the record of that order."""

_PLAIN = (
    "empty complete complete complete path cycle complete_bipartite small small circulant biregular subsets"
)
_SMALL_CHANGES = "without_vertex toggled twins tail complement line"

THEMES = {
    "products": (
        "product product product blow_up line line complement complement join join union corona square "
        "subdivision mycielskian truncation",
        _PLAIN,
    ),
    "chains": (
        "chain chain chain bouquet bouquet bridged bridged glued tail rooted join spliced",
        _PLAIN,
    ),
    "splices": ("spliced spliced spliced spliced made_regular", "circulant biregular biregular complete"),
}
"""The operations of each strategy, and the graphs that it starts from. One that is named twice is twice as likely."""
_REGULAR = (
    "spliced spliced chain made_regular made_regular truncation product line",
    "circulant circulant complete small path complete_bipartite",
)

_KEPT = 3
_GENERATION = 200
_COST = 70


def search(theme: str, scorer: Scorer) -> None:
    scorer.goes_on = True
    top = scorer.choose_order("graph6", 16, 60 * LANES, decay=0 if theme == "splices" else 1)
    if top is None:
        return
    cook = _Cook(scorer, theme, top)
    best: dict[int, list[tuple[float, Recipe]]] = defaultdict(list)
    failing: list[Recipe] = []
    waiting: dict[int, dict[bytes, tuple[Recipe, NDArray[np.bool_]]]] = defaultdict(dict)
    tie, seen = NEAR_TIE if scorer.walks_on_ties else OUTSIDE - 1, dict[bytes, Term]()
    scorer.term_of = lambda graph: seen.get(Built.of(graph).matrix().tobytes())
    while scorer.progress < 1:
        leaders = sorted((each for kept in best.values() for each in kept), key=lambda each: each[0])
        for _ in range(_GENERATION // 10 if scorer.problem.costs.exact_only else _GENERATION):
            recipe = cook.offer(failing or [recipe for _, recipe in leaders], bool(failing))
            made = cook.build(recipe)
            if made and made.n > 2 and (key := (graph := made.built.matrix()).tobytes()) not in seen:
                seen[key] = made.term
                waiting[made.n][key] = recipe, graph
        scorer.spend(0, _GENERATION * 20)
        for n in sorted(waiting):
            # The screen takes as long over one graph as over a block, so those of a costly order wait for others.
            cheap = LANES * scorer.problem.costs.screen(n, "graph6") < _COST * 6 * len(waiting[n])
            if scorer.progress > 1.5 or not (cheap or len(waiting[n]) >= LANES * cook.random.random() ** 0.3):
                continue
            recipes, graphs = zip(*waiting.pop(n).values(), strict=True)
            energy, largest = matrix_energies(scorer, np.array(graphs).view(np.uint8)), scorer.largest
            ranks = np.where(energy == TIED, tie, energy).round(9).tolist()
            best[n] = sorted(dict([*best[n], *zip(ranks, recipes, strict=True)]).items())[:_KEPT]
            if scorer.problem.is_claim:
                failing += [recipe for rank, recipe in zip(ranks, recipes, strict=True) if rank < NEAR_TIE]
                failing = (
                    sorted(failing, key=cook.order)[:LANES]
                    if scorer.outcome.counterexample
                    else failing[-LANES:]
                )
            cook.top = min(cook.top, largest + 1 + largest // 8)


class _Cook:
    """Makes, varies and follows recipes for graphs of at most `top` vertices."""

    def __init__(self, scorer: Scorer, theme: str, top: int) -> None:
        problem = scorer.problem
        self.top, self.random = top, random.Random(int(scorer.rng.integers(2**62)))
        self._scorer, self._built = scorer, dict[Recipe, Made | None]()
        operations, plain = _REGULAR if problem.only_regular and theme != "products" else THEMES[theme]
        self._operations, self._plain = operations.split(), plain.split()
        self._changes = self._operations + _SMALL_CHANGES.split() * (not problem.only_regular)
        least, most = max(1, problem.degrees[0]), problem.degrees[1]
        self._degrees = range(least, max(least, min(most, least + 5)) + 1)
        self._records = [n for n in scorer.task.records if n <= top + 1]
        self._spread = 0.3 if theme == "splices" else 1.0

    def offer(self, leaders: list[Recipe], failing: bool) -> Recipe:
        """A new recipe, or a variation of a good one."""
        rng = self.random
        if not leaders or rng.random() < (0.1 if failing else 0.5):
            return self._fresh(rng.choice(self._operations), self.top, 1)
        recipe = leaders[int(len(leaders) * rng.random() ** (2 if self._scorer.problem.is_claim else 1))]
        while True:
            recipe = self._varied(recipe, 0.05 if failing else 0.25)
            if rng.random() < 0.5:
                return recipe

    def _fresh(self, name: str, room: float, depth: int) -> Recipe:
        kinds = MOVES[name].kinds
        share = room / max(1, kinds.count("G") + kinds.count("s")) * (1.5 if kinds.count("G") > 1 else 1)
        factor = 1.5 * math.sqrt(room) if "g" in kinds else share
        return name, *(self._argument(kind, factor, depth) for kind in kinds)

    def _argument(self, kind: str, room: float, depth: int) -> Any:
        rng = self.random
        if kind in "Gg":
            if self._records and rng.random() < (0.25 if self._scorer.problem.aims_high else 0.05):
                return "record", rng.choice([n for n in self._records if n <= 2 * room] or self._records)
            nested = depth < 3 and rng.random() < 0.25 * self._spread
            return self._fresh(rng.choice(self._changes if nested else self._plain), room, depth + 1)
        if kind == "s":
            return round(max(room, 2) ** (rng.random() ** (0.7 * self._spread)))
        return (
            rng.choice(self._degrees)
            if kind == "d"
            else rng.randint(1, 6)
            if kind == "t"
            else rng.getrandbits(20)
        )

    def _varied(self, recipe: Recipe, boldness: float) -> Recipe:
        rng, name = self.random, recipe[0]
        if name == "record" or rng.random() < boldness:
            parts = [part for part in recipe if isinstance(part, tuple)]
            if parts and rng.random() < 0.3:
                return rng.choice(parts)
            outer = self._fresh(rng.choice(self._changes), self.top / rng.choice([2, 4, 8]), 2)
            return outer[0], recipe, *outer[2:]
        place = rng.randrange(1, len(recipe))
        kind, value = MOVES[name].kinds[place - 1], recipe[place]
        if kind in "Gg":
            bold = rng.random() < boldness
            value = (
                self._argument(kind, 1.5 * self.order(value), 2) if bold else self._varied(value, boldness)
            )
        elif kind in "st":
            value = max(1, value + rng.choice([-1, 1]) * rng.randint(1, 1 + int(value * rng.random() / 3)))
        else:
            value = self._argument(kind, 0, 0)
        return *recipe[:place], value, *recipe[place + 1 :]

    def order(self, recipe: Recipe) -> int:
        made = self.build(recipe)
        return made.n if made else self.top

    def build(self, recipe: Recipe) -> Made | None:
        """None if there is no such graph, or if it or a part of it is too large."""
        if recipe not in self._built:
            self._built[recipe] = made = self._follow(*recipe)
            self._scorer.work += _COST + made.n**2 * 0.004 if made else 10
        return self._built[recipe]

    def _follow(self, name: str, *given: Any) -> Made | None:
        if name == "record":
            record = self._scorer.task.records[given[0]]
            return (
                Made(record.term, Built.of(record.graph), record.term.depth)
                if record.term
                else Made.of(record.graph)
            )
        arguments = [self.build(part) if isinstance(part, tuple) else part for part in given]
        if any(part is None for part in arguments):
            return None
        try:
            made = MOVES[name].make(*arguments)
        except InputError:
            return None
        return made if made.n <= self.top and made.depth <= DEEPEST else None
