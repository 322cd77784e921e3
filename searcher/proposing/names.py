"""Choosing the names that bounds may use, when the user gives none."""

import numpy as np

from searcher.proposing.expressions import Floats, is_whole
from searcher.proposing.measuring import Meter
from searcher.proposing.subject import Subject
from searcher.proposing.table import Table

USUAL = (
    *("m", "max_degree", "min_degree", "diameter", "leaves", "radius", "independence", "matching"),
    *("domination", "clique", "chromatic", "vertex_connectivity", "triangles", "a", "mu", "adj[1]", "wiener"),
)
"""The more familiar first."""
_CHOSEN = 4
_GRAPHS = 1500
_BINS = 6
_UNFAMILIAR = 0.01


def choose_names(subject: Subject, deadline: float) -> list[str]:
    """The order, and then one name after another that best narrows the target's range on small graphs."""
    target = subject.number(subject.target)
    names = [name for name in USUAL if subject.number(name).statement != target.statement]
    table = Table(Meter([*map(subject.number, names), target], subject.family))
    table.list_orders(_GRAPHS, deadline)
    chosen = ["n"] * (target.statement != subject.number("n").statement)
    if not table.blocks:
        return chosen or names[:1]
    *columns, goal = np.hstack([block.values for block in table.blocks])
    orders = np.concatenate([np.full(len(block), block.batch.n) for block in table.blocks])
    if not chosen:
        orders = orders * 0
    goal = np.unique(subject.side * goal.astype(np.float32), return_inverse=True)[1].astype(np.float64)
    classes = {
        name: _classes(column)
        for name, column in zip(names, columns, strict=True)
        if np.isfinite(column).all() and _varies(column, orders)
    }
    alone = {name: _room(orders * 64 + each, goal) for name, each in classes.items()}
    groups = orders
    for _ in range(min(_CHOSEN, len(classes))):
        merits = {
            name: (_room(groups * 64 + each, goal) + alone[name]) * (1 + _UNFAMILIAR * names.index(name))
            for name, each in classes.items()
        }
        chosen.append(best := min(merits, key=merits.__getitem__))
        groups = groups * 64 + classes.pop(best)
    return chosen


def _varies(column: Floats, orders: Floats) -> bool:
    return any(np.ptp(column[orders == n]) > 1e-9 for n in np.unique(orders))


def _classes(column: Floats) -> Floats:
    """A name with many values must not win by telling all graphs apart."""
    distinct, places = np.unique(column, return_inverse=True)
    if is_whole(column) and len(distinct) <= 2 * _BINS:
        return places.astype(np.float64)
    return np.searchsorted(np.quantile(column, np.arange(1, _BINS) / _BINS), column).astype(np.float64)


def _room(groups: Floats, goal: Floats) -> float:
    """The mean distance to the greatest value in the same group."""
    places = np.unique(groups, return_inverse=True)[1]
    greatest = np.zeros(places.max() + 1)
    np.maximum.at(greatest, places, goal)
    return float((greatest[places] - goal).mean())
