"""B = (I + hL)^-1 and what is read from it. Trees go through Algorithm B_T, other graphs through flint."""

from collections.abc import Hashable, Mapping
from fractions import Fraction
from numbers import Rational

from flint import fmpq, fmpq_mat

from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS, tree_inverse
from searcher.invariants.facts import Facts
from searcher.numbers import divide, multiply
from searcher.numbers.value import Value
from searcher.reading import resolve_one
from searcher.theory.arguments import (
    GraphLike,
    Step,
    no_such_vertex,
    read_step,
    read_vertex,
    read_whole,
    require_matrix_order,
    require_tree,
)
from searcher.theory.results import Matrix, Vector, fraction, symmetric, vector

MAX_STEPS = 100_000


def matrix(graph: GraphLike, *, h: Step = 1) -> Matrix:
    """B, the doubly stochastic matrix of the graph. A tree takes O(n²) steps.

    >>> matrix("path:4")[0, 3]
    Fraction(1, 21)
    """
    return _scaled_b(resolve_one(graph), h, fmpq(1))


def column(graph: GraphLike, vertex: Hashable, *, h: Step = 1) -> Vector:
    """One column of B, which is also its row. A tree takes O(n) steps."""
    g = resolve_one(graph)
    return vector(g, _column(g, read_vertex(g, vertex), h))


def diagonal(graph: GraphLike, *, h: Step = 1) -> Vector:
    """The entries b_ii. A tree takes O(n) steps for all of them."""
    g = resolve_one(graph)
    if g.is_tree:
        return vector(g, tree_inverse.Multipliers(g, 0, read_step(h)).diagonal())
    return vector(g, (row[i] for i, row in enumerate(_facts(g, h).b)))


def omega(graph: GraphLike, *, h: Step = 1) -> Fraction:
    """The smallest entry of B: 0 if the graph is disconnected. A tree takes O(n) steps."""
    return least_entry(resolve_one(graph), h)[0]


def least_entry(graph: Graph, h: Step) -> tuple[Fraction, tuple[Hashable, Hashable]]:
    """ω, and one pair of vertices that attains it."""
    step = read_step(h)
    if graph.is_tree:
        least, i, j = tree_inverse.least_entry(graph, step)
    elif not graph.is_connected:
        least, i, j = fmpq(0), 0, min(set(range(graph.n)).difference(graph.distances_from(0)))
    else:
        b = _facts(graph, h).b
        least, i, j = min((b[i][j], i, j) for j in range(graph.n) for i in range(j))
    return fraction(least), (graph.vertex_labels[i], graph.vertex_labels[j])


def multipliers(tree: GraphLike, root: Hashable, *, h: Step = 1) -> dict[tuple[Hashable, Hashable], Fraction]:
    """Algorithm B_T's m_pk = b[root, p] / b[root, k], for each edge (p, k) directed away from the root."""
    g = resolve_one(tree)
    require_tree(g, "multipliers")
    rooted, labels = tree_inverse.Multipliers(g, read_vertex(g, root), read_step(h)), g.vertex_labels
    return {(labels[p], labels[k]): fraction(rooted.into[k]) for p, k in rooted.edges}


def forest_count(graph: GraphLike, *, h: Step = 1) -> Fraction:
    """det(I + hL): the number of spanning rooted forests, one with k edges counting h^k."""
    return fraction(_determinant(resolve_one(graph), h))


def forest_matrix(graph: GraphLike, *, h: Step = 1) -> Matrix:
    """det(I + hL)·B. Entry (i, j) counts the spanning rooted forests in which j's tree has the root i."""
    g = resolve_one(graph)
    require_matrix_order(g.n, "the forest counts")
    return _scaled_b(g, h, _determinant(g, h))


def spectrum(graph: GraphLike, *, h: Step = 1) -> list[Value]:
    """B's eigenvalues 1/(1 + hλ), for the Laplacian eigenvalues λ, largest first and with repeats."""
    g, step = resolve_one(graph), read_step(h)
    require_matrix_order(g.n, "the spectrum")
    facts = _facts(g, h)
    return [
        Value(divide(1, multiply(step, INVARIANTS["lap"].exact(facts, k)) + 1)) for k in range(g.n, 0, -1)
    ]


def increasing_path(graph: GraphLike, start: Hashable, end: Hashable, *, h: Step = 1) -> Vector:
    """A path from `start` to `end` on which b[end, v] rises strictly, as {v: b[end, v]} in path order.

    Each step goes to the neighbour with the largest entry, and to the first of them at a tie.
    """
    g = resolve_one(graph)
    path, last = [read_vertex(g, start)], read_vertex(g, end)
    x = _column(g, last, h)
    if x[path[0]] == 0:
        raise InputError(f"no path joins {start!r} and {end!r}")
    while path[-1] != last:
        path.append(max(g.neighbours[path[-1]], key=x.__getitem__))
    labels = g.vertex_labels
    return {labels[v]: fraction(x[v]) for v in path}


def heat_steps(
    graph: GraphLike, initial: Mapping[Hashable, int | Fraction], steps: int = 1, *, h: Step = 1
) -> list[Vector]:
    """Implicit Euler for du/dt = -Lu: the states u^0, ..., u^steps with (I + hL) u^(k+1) = u^k.

    `initial` gives each vertex its temperature; those left out start at 0.
    """
    g, steps = resolve_one(graph), read_whole("steps", steps, 0, MAX_STEPS)
    state = _read_temperatures(g, initial)
    advance = tree_inverse.Multipliers(g, 0, read_step(h)).solve if g.is_tree else _Solver(g, h).solve
    states = [state]
    for done in range(1, steps + 1):
        states.append(state := advance(state))
        tree_inverse.require_room(g.n * done, max(state, key=fmpq.height_bits))
    return [vector(g, state) for state in states]


def _read_temperatures(graph: Graph, initial: Mapping[Hashable, int | Fraction]) -> list[fmpq]:
    if not isinstance(initial, Mapping):
        raise InputError("the initial state must map vertices to temperatures, as in {0: 1}")
    state = dict.fromkeys(graph.vertex_labels, fmpq(0))
    for vertex, heat in initial.items():
        if vertex not in state:
            raise no_such_vertex(graph, vertex)
        if not isinstance(heat, Rational):
            raise InputError(f"the temperature at {vertex!r} must be an integer or a Fraction, not {heat!r}")
        state[vertex] = fmpq(int(heat.numerator), int(heat.denominator))
    return list(state.values())


class _Solver:
    """B times a vector, for any graph, without the inverse."""

    def __init__(self, graph: Graph, h: Step) -> None:
        facts = _facts(graph, h)
        self._system = fmpq_mat(facts.scaled_matrix) / facts.h.q

    def solve(self, right_side: list[fmpq]) -> list[fmpq]:
        return list(self._system.solve(fmpq_mat(len(right_side), 1, right_side)).entries())


def _facts(graph: Graph, h: Step) -> Facts:
    require_matrix_order(graph.n, "a graph that is not a tree")
    return Facts(graph, parse_step(h))


def _column(graph: Graph, index: int, h: Step) -> list[fmpq]:
    if graph.is_tree:
        return tree_inverse.Multipliers(graph, index, read_step(h)).column()
    return _Solver(graph, h).solve([fmpq(int(v == index)) for v in range(graph.n)])


def _determinant(graph: Graph, h: Step) -> fmpq:
    return tree_inverse.determinant(graph, read_step(h)) if graph.is_tree else _facts(graph, h).forests


def _scaled_b(graph: Graph, h: Step, scale: fmpq) -> Matrix:
    require_matrix_order(graph.n, "B")
    row_of = (lambda i: _column(graph, i, h)) if graph.is_tree else _facts(graph, h).b.__getitem__
    return symmetric(graph.vertex_labels, lambda i: (scale * entry for entry in row_of(i)[i:]))
