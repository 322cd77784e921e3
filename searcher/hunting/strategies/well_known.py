"""The graphs that a person would try first: cages, strongly regular graphs and their relatives."""

from collections.abc import Iterator
from functools import cache
from itertools import groupby

from searcher.constructions.grammar import parse_pattern
from searcher.constructions.terms import Term
from searcher.graphs.batch import Batch
from searcher.graphs.graph import Graph
from searcher.hunting.scoring import Scorer
from searcher.kernels.frame import MAX_ORDER

TIERS = (0, 100, 2_000, 40_000)
"""Each round takes the orders at which a graph costs more than one of these, and at most the next."""
_MOST_DROPPED = 2

_CHORDS = (
    (16, 5, -5),  # Möbius and Kantor
    (18, 5, 7, -7, 7, -7, -5),  # Pappus
    (19, 8, 4, 7, 4, 8, 5, 7, 4, 7, 8, 4, 5, 7, 8, 4, 8, 4, 8, 4),  # Robertson: degree 4, girth 5
    (20, 10, 7, 4, -4, -7, 10, -4, 7, -7, 4),  # the dodecahedron
    (20, 5, -5, 9, -9),  # Desargues
    (24, 12, 7, -7),  # McGee: girth 7
    (30, -13, -9, 7, -7, 9, 13),  # Tutte and Coxeter: girth 8
    (90, 17, -9, 37, -37, 9, -17),  # Foster: girth 10
    (126, 17, 27, -13, -59, -35, 35, -11, 13, -53, 53, -27, 21, 57, 11, -21, -57, 59, -17),  # Tutte: girth 12
)
_SERIES = {
    "paley:k": range(9, 126, 4),
    "line(complete:k)": range(4, 21),
    "line(complete-bipartite:k,k)": range(3, 15),
    "latin-square:k": range(4, 13),
    "kneser:k,3": range(7, 13),
    "kneser:k,4": range(9, 11),
    "johnson:k,3,2": range(6, 11),
    "johnson:k,3,1": range(7, 11),
    "johnson:k,4,3": range(8, 11),
    "hypercube:k": range(3, 9),
    "folded-cube:k": range(5, 10),
    "power(hypercube:k; 2)": range(4, 8),
    "projective-plane:k": range(2, 10),
    "cartesian(complete:k, line(complete-bipartite:k,k))": range(3, 7),
    "kneser:k,2": range(6, 21),
    "mycielskian(cycle:k)": range(5, 10, 2),
}
_SINGLE = "petersen line(petersen) schlafli hoffman-singleton gewirtz mesner higman-sims"


def _terms() -> Iterator[Term | None]:
    yield from (Term("lcf", (n, *(step % n for step in steps))) for n, *steps in _CHORDS)
    yield from (parse_pattern(name).at({}) for name in _SINGLE.split())
    for name, sizes in _SERIES.items():
        yield from map(parse_pattern(name).at, ({"k": k} for k in sizes))


@cache
def terms() -> list[tuple[int, Term]]:
    """With their complements, by order."""
    ordered = [(n, term) for term in _terms() if term and (n := term.order()) and n <= MAX_ORDER]
    ordered += [(n, Term("complement", parts=(term,))) for n, term in ordered]
    return sorted(ordered, key=lambda each: each[0])


def search(tier: int, scorer: Scorer) -> None:
    problem, named = scorer.problem, dict[Graph, Term]()
    scorer.term_of = named.get
    for n, alike in groupby(terms(), lambda each: each[0]):
        if n not in problem.orders or not TIERS[tier] < problem.costs.screen(n, "graph6") <= TIERS[tier + 1]:
            continue
        graphs = {term.build(): term for _, term in reversed(list(alike))}
        named |= graphs
        scorer.work += sum(graph.m for graph in graphs)
        if usable := [graph for graph in graphs if graph.is_connected or not problem.only_connected]:
            scorer.energies(Batch.of(usable))
        if len(scorer.watch.dropped) >= _MOST_DROPPED:
            return
