"""Matchings, independent sets, cliques and the like in a shape. Each function lists values, of which the best is it."""

from collections.abc import Iterator
from itertools import combinations, product

from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.functions import Arithmetic
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.shapes import Part, Shape, Vertex
from searcher.certificates.proofs.families.values import ONE, ZERO, Value
from searcher.certificates.proofs.goal import Unsupported
from searcher.graphs.graph import Graph

_MOST_CELLS = 14


def _subsets(shape: Shape, name: str) -> Iterator[list[Part]]:
    """Of the cells, and of the paths that have hubs. A hub of a path is adjacent to its ends as well."""
    parts = [part for part in shape.parts if not part.ends or shape.hubs(part)]
    if len(parts) > _MOST_CELLS:
        raise Unsupported(f"{name} with more than {_MOST_CELLS} kinds of vertices")
    for chosen in product((False, True), repeat=len(parts)):
        yield [part for part, taken in zip(parts, chosen, strict=True) if taken]


def _components(shape: Shape, kept: list[Part]) -> list[list[Part]]:
    found: list[list[Part]] = []
    for part in kept:
        touching = [
            piece
            for piece in found
            if any(
                shape.linked(part, other)
                or part in other.ends
                or other in part.ends
                or (part.group and part.group.joined and part.group is other.group)
                for other in piece
            )
        ]
        found = [piece for piece in found if piece not in touching]
        found.append([part, *(other for piece in touching for other in piece)])
    return found


def components(shape: Shape) -> Value:
    return sum(map(_copies_of, _components(shape, list(shape.parts))), ZERO)


def _copies_of(piece: list[Part]) -> Value:
    """How many components the parts make up, which are all alike."""
    group = piece[0].group
    if any(part.group is not group for part in piece) or (group and group.joined):
        return ONE
    return piece[0].weight if len(piece) == 1 and piece[0].kind == "independent" else Value.of(piece[0].count)


def matchings(shape: Shape, arithmetic: Arithmetic) -> Iterator[Value]:
    """Tutte and Berge: the least of |S| plus the halves, rounded down, of the components without S.

    Some best S is fixed by every automorphism, by Gallai and Edmonds, so it takes whole cells. One that has a vertex
    of a path does no worse with that vertex left out, since it then joins at most two components; unless it has all
    of the path, and not all of its hubs.
    """
    halves: dict[frozenset[Part], Value] = {}
    for removed in _subsets(shape, "matching"):
        total = sum((cell.weight for cell in removed), ZERO)
        for piece in _components(shape, [part for part in shape.parts if part not in removed]):
            if (key := frozenset(piece)) not in halves:
                copies = _copies_of(piece)
                halves[key] = copies * arithmetic.floor(
                    sum((part.weight for part in piece), ZERO) / copies / 2
                )
            total += halves[key]
        yield total


def independent_sets(shape: Shape, arithmetic: Arithmetic) -> Iterator[Value]:
    """The greatest of these. Copies that are not joined can all do as the best of them does."""
    for chosen in _subsets(shape, "independence"):
        if not any(shape.linked(a, b) for a, b in combinations(chosen, 2)):
            each = [
                (cell, cell.size if cell.kind == "independent" else Form(1))
                for cell in chosen
                if not cell.ends
            ]
            each += [
                (path, (path.size + 1 - sum(end in chosen for end in path.ends)) // 2)
                for path in shape.paths
                if path in chosen or not shape.hubs(path)
            ]
            yield sum(
                (Value.of(k) * (1 if part.group and part.group.joined else part.count) for part, k in each),
                ZERO,
            )


def cliques(shape: Shape, arithmetic: Arithmetic) -> Iterator[Value]:
    """The greatest of these."""

    def most(part: Part) -> Value:
        """Of a path, with its ends."""
        if part.ends:
            return Value.of(2 + (shape.linked(*part.ends) and arithmetic.region.is_zero(part.size - 1)))
        each = Value.of(part.size) if part.kind == "clique" else ONE
        return each * part.count if part.group and part.group.joined else each

    for chosen in _subsets(shape, "clique"):
        if all(shape.linked(a, b) for a, b in combinations(chosen, 2)):
            yield sum(map(most, chosen), ZERO)
    yield from map(most, shape.paths)


def shrunk(shape: Shape, arithmetic: Arithmetic, period: int, name: str) -> tuple[Graph, Value]:
    """A small member with at most three of each twin, and how often `period` vertices were cut from a path."""
    isolated = any(cell.size != 1 and not shape.degree(Vertex(cell)) for cell in shape.cells)
    if isolated or shape.groups or any(shape.hubs(path) for path in shape.paths):
        raise Unsupported(f"{name} on this kind of family")
    region, cuts = arithmetic.region, Form()
    copies: dict[Part, Part] = {}
    for cell in shape.cells:
        size = next(k for k in (1, 2, 3) if k == 3 or region.holds(k - cell.size))
        copies[cell] = Part(cell.kind, Form(size))
    for path in shape.paths:
        left = 1 + arithmetic.region.residue(path.size - 1, period)
        cuts += (path.size - 1) // period
        copies[path] = Part("path", Form(left), ends=tuple(copies[end] for end in path.ends))
    small = Shape(
        tuple(copies.values()), frozenset(frozenset(map(copies.__getitem__, link)) for link in shape.links)
    )
    vertices = [Vertex(part, place=Form(k)) for part in small.parts for k in range(part.size.constant)]
    pairs = combinations(enumerate(vertices), 2)
    edges = tuple((i, j) for (i, u), (j, v) in pairs if small.adjacent(u, v, Region()))
    return Graph(len(vertices), edges), Value.of(cuts)
