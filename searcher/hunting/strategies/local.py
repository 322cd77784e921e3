"""Local search: annealing at one order, and beam searches from each order to the next."""

import numpy as np

from searcher.hunting.problem import LARGEST_ORDER
from searcher.hunting.scoring import NEAR_TIE, OUTSIDE, TIED, Scorer
from searcher.hunting.strategies.annealing import States, anneal
from searcher.hunting.strategies.neighbourhoods import Neighbourhood
from searcher.native.values import LANES

_STEPS = 1500
_BEAM = 12
_CHILDREN = 8 * LANES
_POLISHED = 4


def at_one_order(kind: type[Neighbourhood], scorer: Scorer) -> None:
    moves = kind(scorer)
    n = scorer.choose_order(moves.encoding, moves.least_order, 500 * LANES)
    if n is not None and n >= moves.smallest:
        anneal(scorer, moves.random(n, _chains(moves, n)), moves.propose)


def polishing(kind: type[Neighbourhood], scorer: Scorer) -> None:
    """Annealing from the records of a few orders."""
    moves, records = kind(scorer), scorer.task.records
    orders = [n for n in scorer.affordable_orders(moves.encoding, 50 * LANES) if n in records]
    if not scorer.problem.aims_high:  # the small orders have had their turn
        orders = orders[len(orders) // 4 :]
    chosen = scorer.rng.permutation(orders)[:_POLISHED].tolist()
    for done, n in enumerate(chosen, 1):
        if (start := moves.adopt(records[n])) is not None:
            anneal(scorer, start.repeat(_chains(moves, n), 0), moves.propose, until=done / len(chosen))


def _chains(moves: Neighbourhood, n: int) -> int:
    costs = moves.scorer.problem.costs
    blocks = moves.scorer.effort / (_STEPS * LANES * costs.screen(n, moves.encoding))
    return 2 if costs.exact_only else LANES * int(np.clip(blocks, 1, 8))


def growth(kind: type[Neighbourhood], scorer: Scorer) -> None:
    """The best few graphs of each order get one more vertex, and then a few moves."""
    moves, rng = kind(scorer), scorer.rng
    orders = scorer.affordable_orders(moves.encoding, 40 * _CHILDREN)
    if orders and orders[-1] >= moves.smallest:
        last = max(moves.smallest, int(rng.choice([orders[-1], orders[len(orders) // 4]])))
        first = min(last, max(int(rng.integers(4, 12)), orders[0] // 2))
        _climb(moves, moves.random(first, _CHILDREN), first, last)


def extension(kind: type[Neighbourhood], scorer: Scorer) -> None:
    """Growth that each order's record joins, over a stretch of orders that starts at a record."""
    moves, rng, records = kind(scorer), scorer.rng, scorer.task.records
    cost, top = scorer.problem.costs.screen, min(scorer.largest, LARGEST_ORDER[moves.encoding])
    known = [n for n in records if 4 <= n < top and scorer.can_start_at(n, moves.encoding)]
    first = (
        min(top, 6) if not known or rng.random() < 0.3 else int(rng.choice([max(known), rng.choice(known)]))
    )
    spent = np.cumsum([(cost(n, moves.encoding) + 1) * 4 * LANES for n in range(first, top + 1)])
    last = min(top, first + max(1, int((spent < scorer.effort).sum())))
    _climb(moves, moves.random(first, LANES), first, last)


def _climb(moves: Neighbourhood, beam: States, first: int, last: int) -> None:
    scorer = moves.scorer
    costs = np.array([scorer.problem.costs.screen(n, moves.encoding) + 1 for n in range(first, last + 1)])
    width = int(scorer.rng.integers(1, _BEAM + 1))
    for n, until in enumerate(costs.cumsum() / costs.sum() * scorer.effort, first):
        beam = _step(moves, beam, int(n > first), width, until)


def descent(kind: type[Neighbourhood], scorer: Scorer) -> None:
    """Growth backwards: from the last counterexample, or else from the record of some order."""
    moves, rng, records = kind(scorer), scorer.rng, scorer.task.records
    above = [n for n in records if max(4, scorer.problem.orders[0]) < n <= LARGEST_ORDER[moves.encoding]]
    if scorer.problem.is_shrinking:
        above = sorted(n for n in above if n > scorer.largest and records[n].value < 0)[:1]
    above = [n for n in above if scorer.can_start_at(n, moves.encoding)]
    if not above or (beam := moves.adopt(records[n := int(rng.choice(above))])) is None:
        return
    scorer.goes_on, depth, width = True, int(rng.choice([2, 5, 15])), int(rng.integers(1, _BEAM + 1))
    start = n
    while n > max(4, scorer.problem.orders[0], min(start, scorer.largest + 1) - depth):
        beam, n = _step(moves, beam, -1, width, scorer.work + scorer.task.effort / depth), n - 1


def _step(moves: Neighbourhood, beam: States, change: int, width: int, until: float) -> States:
    """The best few graphs of the next order, after moves until the round's work is `until` or one fails."""
    scorer, problem = moves.scorer, moves.scorer.problem
    n = moves.order(beam) + change
    blocks = (until - scorer.work) / (3 * LANES * problem.costs.screen(n, moves.encoding))
    parents = np.arange(LANES * int(np.clip(blocks, 1, _CHILDREN // LANES)))
    beam = moves.moved(beam[parents % len(beam)], change)
    if n in scorer.task.records and (record := moves.adopt(scorer.task.records[n])) is not None:
        beam[-1:] = record
    energy = scorer.energies(moves.batch(beam), guide=True)
    tie = NEAR_TIE if scorer.walks_on_ties else OUTSIDE - 1
    while True:
        ranks = np.where(energy == TIED, tie, energy).round(9)
        distinct = len(ranks) - 1 - np.unique(ranks[::-1], return_index=True)[1]  # the newest of equals
        if problem.is_coarse:  # equal slack says little of the graphs, so keep several and drift
            distinct = len(ranks) - 1 - np.argsort(ranks[::-1], kind="stable")
        beam, energy = beam[distinct[:width]], energy[distinct[:width]]
        if scorer.work >= until or n > scorer.largest:
            return beam
        moved, offered = moves.propose(beam[parents % len(beam)])
        beam, energy = np.concatenate([beam, moved]), np.concatenate([energy, offered])
