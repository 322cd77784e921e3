"""Which of the symmetric named graphs a small regular graph is. Spectra pick the few that are worth comparing."""

from collections.abc import Iterator
from functools import lru_cache
from itertools import combinations

import numpy as np
from numpy.typing import NDArray

from searcher.constructions.table import Built
from searcher.constructions.terms import Term
from searcher.graphs.graph import Graph
from searcher.graphs.isomorphism import Shapes

_LARGEST, _LARGEST_CIRCULANT = 64, 20


def regular_names(graph: Graph) -> Iterator[Term]:
    if graph.n <= _LARGEST and len(set(graph.degrees)) == 1:
        own = _spectrum(Built.of(graph).matrix())
        for term, spectrum in _candidates(graph.n, graph.degrees[0]):
            if np.abs(spectrum - own).max() < 1e-6 and _is_like(graph, term.built()):
                yield term


def _is_like(graph: Graph, model: Built) -> bool:
    """The model looks the same from each vertex. A search is slow to tell strongly regular graphs apart."""
    own, other = Built.of(graph).matrix(), model.matrix()
    wanted = _spectrum(other[other[0]][:, other[0]])
    alike = (np.allclose(_spectrum(own[row][:, row]), wanted, atol=1e-6) for row in own)
    return all(alike) and graph in Shapes([model.graph()])


def _spectrum(adjacent: NDArray[np.bool_]) -> NDArray[np.floating]:
    return np.linalg.eigvalsh(adjacent.astype(np.float64))


@lru_cache(maxsize=256)
def _candidates(n: int, degree: int) -> list[tuple[Term, NDArray[np.floating]]]:
    terms = [Term("hypercube", (degree,)), Term("paley", (n,)), Term("hoffman-singleton")]
    terms += [Term("kneser", (things, k)) for things in range(6, 12) for k in (2, 3)]
    if n <= _LARGEST_CIRCULANT:
        steps = combinations(range(1, (n + 1) // 2), degree // 2)
        terms += [Term("circulant", (n, *some, *[n // 2] * (degree % 2))) for some in steps]
    fitting = (term for term in terms if term.order() == n and 2 * term.built().m == n * degree)
    return [(term, _spectrum(term.built().matrix())) for term in fitting]
