"""Graphs of many twins: each vertex of a small graph stands for a clique, or for a set of lone vertices.

Searches that are hard in theory stay quick on them, so these strategies go to orders that no other reaches.
A state is a matrix, with 1 on the diagonal for a clique, and a last row of weights. A class of positive
weight has that share of the order. The weights 0 and -1 stand for one vertex and for two.
"""

from contextlib import closing
from functools import cache

import numpy as np

from searcher.families.family import parse_family
from searcher.graphs.bitsets.words import WORD_ORDER
from searcher.hunting.scoring import OUTSIDE, TIED, Floats, RoundOver, Scorer
from searcher.hunting.strategies.annealing import States, anneal
from searcher.hunting.strategies.neighbourhoods import matrix_energies
from searcher.native.values import LANES

LEAST_ORDER = 10
_MOST_CLASSES = 9
_WEIGHTS = (-1, 0, 0, 0, 0, 1, 2, 3, 5, 8)
_RUNG = 1.4
_KEPT = 3
_MOST_PROGRESS = 4


def blown_up(states: States, n: int) -> States:
    """The adjacency matrices at an order that has room for every class. Class 0 takes what is left over."""
    weights, chains = states[:, -1].astype(np.int64), np.arange(len(states))[:, None, None]
    sizes, shares = 1 + (weights < 0), np.maximum(weights, 0)
    sizes += (n - sizes.sum(1, keepdims=True)) * shares // np.maximum(shares.sum(1, keepdims=True), 1)
    sizes[:, 0] += n - sizes.sum(1)
    classes = (np.arange(n)[:, None] >= sizes.cumsum(1)[:, None]).sum(2)
    graphs = np.ascontiguousarray(states[chains, classes[:, :, None], classes[:, None]], np.uint8)
    graphs[:, np.arange(n), np.arange(n)] = 0
    return graphs


def _energies(scorer: Scorer, states: States, n: int) -> Floats:
    """After a find, the least order at which its state fails is sought by halving, and the round ends."""
    scorer.spend(0, 60 + len(states) * n * n * 0.006)
    energy = matrix_energies(scorer, blown_up(states, n))
    if scorer.outcome.counterexample:
        failing = states[[np.where(energy == TIED, 0, energy).argmin()]]
        least = len(failing[0, -1]) + int((failing[0, -1] < 0).sum())
        while orders := [order for order in scorer.problem.orders if least <= order <= scorer.largest]:
            matrix_energies(scorer, blown_up(failing, middle := orders[len(orders) // 2]))
            least = least if scorer.largest < middle else middle + 1
        raise RoundOver
    return energy


def _climb(scorer: Scorer, states: States, energy: Floats, n: int) -> None:
    """Try the best few at ever larger orders."""
    ranks = np.where(energy == TIED, -OUTSIDE if scorer.walks_on_ties else OUTSIDE - 1, energy)
    distinct = np.unique(states, axis=0, return_index=True)[1]
    best = states[distinct[np.argsort(ranks[distinct], kind="stable")[:_KEPT]]]
    while larger := [order for order in scorer.problem.orders if order > n]:
        n = max([larger[0], *(order for order in larger if order <= _RUNG * n)])
        _energies(scorer, best, n)
        if scorer.progress > _MOST_PROGRESS:
            return


def _first_order(scorer: Scorer, wish: int) -> int:
    """An order at which the searches are compiled, and one of the hunt's if that can be."""
    orders = [
        n for n in scorer.problem.orders if LEAST_ORDER <= n <= min(WORD_ORDER, scorer.task.ceiling * 0.8)
    ]
    return min(orders, key=lambda n: abs(n - wish), default=min(wish, scorer.largest))


@cache
def _with_one_large_class(classes: int) -> States:
    """Each connected graph of that order, with each vertex as a large clique and as a large lone set."""
    with closing(parse_family("connected").batches(classes)) as batches:  # type: ignore[type-var]
        graphs = [batch.graph(row) for batch in batches for row in range(len(batch))]
    states = np.zeros((2, classes, len(graphs), classes + 1, classes), np.int8)
    for place, graph in enumerate(graphs):
        first, second = np.array(graph.edges).T
        states[:, :, place, first, second] = states[:, :, place, second, first] = 1
    for root in range(classes):
        states[0, root, :, root, root] = states[:, root, :, -1, root] = 1
    return states.reshape(-1, classes + 1, classes)


def large_cliques(bases: range, scorer: Scorer) -> None:
    """A large clique, or a large set of lone vertices, joined in every way to a few other vertices."""
    scorer.goes_on, n = True, _first_order(scorer, 48)
    for classes in bases:
        states = _with_one_large_class(classes)
        parts = np.array_split(states, -(-len(states) // (4 * LANES)))
        energy = np.concatenate([_energies(scorer, part, n) for part in parts])
    _climb(scorer, states, energy, n)


def search(scorer: Scorer) -> None:
    """Anneal the small graph and the weights at one order, and then scale up."""
    rng, scorer.goes_on = scorer.rng, True
    n = _first_order(scorer, round(WORD_ORDER / 5 ** rng.random()))
    classes = int(rng.integers(2, min(_MOST_CLASSES, n // 2) + 1))
    chains = np.arange(2 if scorer.problem.costs.exact_only else LANES * (1 + (n < 30)))

    def propose(states: States) -> tuple[States, Floats]:
        moved, kind = states.copy(), rng.integers(0, 4, len(chains))
        for chosen in (chains[kind != 0], chains[kind == 1]):
            i, j = rng.integers(0, classes, (2, len(chosen)))
            moved[chosen, i, j] = moved[chosen, j, i] = 1 - moved[chosen, i, j]
        chosen = chains[kind == 0]
        moved[chosen, -1, rng.integers(0, classes, len(chosen))] = rng.choice(_WEIGHTS, len(chosen))
        return moved, _energies(scorer, moved, n)

    lower = np.tril(rng.random((len(chains), classes, classes)) < rng.random((len(chains), 1, 1)))
    lower[
        chains[:, None],
        np.arange(1, classes),
        rng.integers(0, np.arange(1, classes), (len(chains), classes - 1)),
    ] = True
    weights = rng.choice(_WEIGHTS, (len(chains), 1, classes))
    states = np.concatenate([lower | lower.transpose(0, 2, 1), weights], 1).astype(np.int8)
    _climb(scorer, states, anneal(scorer, states, propose, until=0.7), n)
