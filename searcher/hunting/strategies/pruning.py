"""Taking vertices and edges out of a counterexample, one at a time."""

import itertools
from collections.abc import Iterable, Iterator

from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting.scoring import Scorer
from searcher.kernels.frame import Code
from searcher.native.values import LANES


def search(graph: Graph | None, scorer: Scorer) -> None:
    """Delete vertices, contract edges and delete edges, while the claim fails and the effort lasts."""
    while graph:
        smaller = _first_violation(scorer, _minors(graph)) if scorer.allowed[graph.n - 1] else None
        graph = smaller or _first_violation(scorer, _with_an_edge_less(graph))
        scorer.outcome.counterexample = graph or scorer.outcome.counterexample


def _minors(graph: Graph) -> Iterator[Graph]:
    def without(gone: int, edges: Iterable[tuple[int, int]]) -> Graph:
        kept = ((i - (i > gone), j - (j > gone)) for i, j in edges if gone not in (i, j) and i != j)
        return Graph.from_edges(graph.n - 1, kept)

    for vertex in sorted(range(graph.n), key=graph.degrees.__getitem__):
        yield without(vertex, graph.edges)
    for i, j in graph.edges:
        yield without(j, [*graph.edges, *((i, k) for k in graph.neighbours[j])])


def _with_an_edge_less(graph: Graph) -> Iterator[Graph]:
    return (Graph(graph.n, graph.edges[:k] + graph.edges[k + 1 :]) for k in range(graph.m))


def _first_violation(scorer: Scorer, candidates: Iterator[Graph]) -> Graph | None:
    while scorer.progress < 1 and (some := list(itertools.islice(candidates, LANES))):
        batch = Batch.of(some)
        scorer.charge(batch)
        scorer.work += sum(2 * graph.m for graph in some)
        for row, (graph, code) in enumerate(zip(some, scorer.survey(batch)["code"], strict=True)):
            if code == Code.VIOLATED and scorer.problem.family.contains(graph):
                return graph
            if code == Code.OPEN and scorer.progress < 1 and scorer.answer(batch, row).verdict == "violated":
                return graph
    return None
