"""Where local search starts, and its moves: among trees, graphs and planar graphs."""

from abc import ABC, abstractmethod

import numpy as np

from searcher.graphs.batch import Batch, Encoding
from searcher.hunting.findings import Record
from searcher.hunting.scoring import OUTSIDE, Floats, Scorer
from searcher.hunting.strategies import graph_moves, planar_moves, tree_moves
from searcher.hunting.strategies.annealing import States
from searcher.hunting.strategies.dice import new_dice


class Neighbourhood(ABC):
    encoding: Encoding = "graph6"
    smallest = 3
    least_order = 8
    """Smaller orders are seldom worth annealing."""

    def __init__(self, scorer: Scorer) -> None:
        self.scorer, self._dice = scorer, new_dice(scorer.rng)

    @abstractmethod
    def random(self, n: int, count: int) -> States:
        """Starting points of many shapes."""

    @abstractmethod
    def moved(self, states: States, change: int = 0) -> States:
        """A random neighbour of each, whose order is greater by `change`."""

    @abstractmethod
    def batch(self, states: States) -> Batch: ...

    def adopt(self, record: Record) -> States | None:
        """The record's graph as one state, if it is of this kind."""
        return None

    def order(self, states: States) -> int:
        return int(states.shape[-1])

    def propose(self, states: States) -> tuple[States, Floats]:
        moved = self.moved(states)
        return moved, self.scorer.energies(self.batch(moved), guide=True)


class Trees(Neighbourhood):
    encoding = "parents"
    least_order = 12

    def random(self, n: int, count: int) -> States:
        """From bushy to long."""
        rng = self.scorer.rng
        skew = np.exp(rng.uniform(-2.5, 2, (count, 1)))
        return (rng.random((count, n)) ** skew * np.arange(n)).astype(np.uint8)

    def moved(self, states: States, change: int = 0) -> States:
        moved: States = tree_moves.propose(states, self._dice, change)
        return moved

    def batch(self, states: States) -> Batch:
        return Batch(states.shape[1], "parents", states)

    def adopt(self, record: Record) -> States | None:
        if record.row.encoding == "parents":
            return record.row.rows.copy()
        if (
            graph_moves.matrix_of(record.row).sum() != 2 * record.row.n - 2
            or not (tree := record.graph).is_tree
        ):
            return None
        label = {vertex: place for place, vertex in enumerate(tree.distances_from(0))}
        return np.array([[0, *(min(label[u] for u in tree.neighbours[v]) for v in label if v)]], np.uint8)


class Graphs(Neighbourhood):
    def random(self, n: int, count: int) -> States:
        """Trees, trees with random edges added, bands, which are claw-free and chordal, and circulants."""
        rng, vertices, problem = self.scorer.rng, np.arange(n), self.scorer.problem
        density = rng.random((count, 1, 1)) ** 3 * (rng.random((count, 1, 1)) < 0.7)
        graphs = rng.random((count, n, n)) < density
        parents = (rng.random((count, n)) ** np.exp(rng.uniform(-2.5, 2, (count, 1))) * vertices).astype(
            np.intp
        )
        graphs[np.arange(count)[:, None], vertices, parents] = True
        gaps = np.abs(vertices[:, None] - vertices)
        for chain in np.flatnonzero(rng.random(count) < (0.7 if problem.suits_line_graphs else 0.1)):
            graphs[chain] = gaps <= 1 + n * rng.random() ** 3
        for chain in np.flatnonzero(rng.random(count) < (1 if problem.only_regular else 0.2)):
            degree = problem.degree or 2 + int((n - 2) * rng.random() ** 2)
            others = rng.permutation(np.arange(2, (n + 1) // 2))
            if problem.demands("bipartite"):
                others = others[others % 2 == 1]
            steps = [1, *others[: max(0, degree // 2 - 1)], *[n // 2] * (degree % 2 > n % 2)]
            graphs[chain] = np.isin(np.minimum(gaps, n - gaps), steps)
        lower = np.tril(graphs, -1)
        return np.ascontiguousarray(lower | lower.transpose(0, 2, 1), np.uint8)

    def moved(self, states: States, change: int = 0) -> States:
        problem = self.scorer.problem
        moved: States = graph_moves.propose(
            states, self._dice, problem.only_connected, problem.only_regular, change
        )
        return moved

    def batch(self, states: States) -> Batch:
        return graph_moves.as_batch(states)

    def adopt(self, record: Record) -> States | None:
        state: States = graph_moves.matrix_of(record.row)[None]
        return state


class PlanarGraphs(Neighbourhood):
    """Connected spanning subgraphs of triangulations."""

    smallest = 4
    least_order = 11

    def __init__(self, scorer: Scorer) -> None:
        super().__init__(scorer)
        self._hiding = int(scorer.rng.choice([0, 0, 2, 5]))
        self._evenness = int(scorer.rng.choice([1, 1, 3, 8]))

    def random(self, n: int, count: int) -> States:
        states: States = planar_moves.triangles(count)
        for change in [1] * (n - 3) + [0] * 20:
            states = self.moved(states, change)
        return states

    def moved(self, states: States, change: int = 0) -> States:
        moved: States = planar_moves.propose(states, self._dice, self._hiding, self._evenness, change)
        return moved

    def batch(self, states: States) -> Batch:
        return graph_moves.as_batch(states[:, planar_moves.SHOWN].astype(np.uint8))


def matrix_energies(scorer: Scorer, graphs: States) -> Floats:
    """Of adjacency matrices. Those that have to be connected and are not come last."""
    usable = (
        graph_moves.are_connected(graphs) if scorer.problem.only_connected else np.ones(len(graphs), np.bool_)
    )
    energy = np.full(len(graphs), 1e6 * OUTSIDE)
    if usable.any():
        energy[usable] = scorer.energies(graph_moves.as_batch(graphs[usable]), guide=True)
    return energy
