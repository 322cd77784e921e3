"""A matrix whose entries the symmetries of a shape preserve falls into small blocks."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.shapes import Part, Shape, Vertex
from searcher.certificates.proofs.families.values import ONE, ZERO, Value

Matrix = list[list[Value]]
Entry = Callable[[Vertex, Vertex], Value]

_SECOND = Form(1)


@dataclass(frozen=True)
class Block:
    """The action on the vectors that are constant on each of `cells`, or on one kind of vectors that sum to 0."""

    cells: Sequence[Part]
    matrix: Matrix
    times: Value
    """How often it occurs. That may be 0."""


@dataclass(frozen=True)
class Blocks:
    quotient: Block
    of_groups: list[Block]
    """On vectors that sum to 0 over the copies."""
    of_cells: list[Block]
    """On vectors that sum to 0 over a cell. They have one entry."""

    @property
    def all(self) -> list[Block]:
        return [self.quotient, *self.of_groups, *self.of_cells]


def blocks_of(shape: Shape, entry: Entry, has_twins: Callable[[Part], bool]) -> Blocks:
    """Of the matrix on the vertices of the cells. A cell without `has_twins` must be a single vertex."""
    twins = {
        cell: entry(Vertex(cell), Vertex(cell, place=_SECOND)) for cell in shape.cells if has_twins(cell)
    }

    def within(a: Part, b: Part) -> Value:
        """The sum of a row over one copy of b: the row's own, if they are of one group."""
        first = entry(Vertex(a), Vertex(b))
        return first + twins.get(a, ZERO) * (a.size - 1) if a is b else first * b.size

    def across(a: Part, b: Part) -> Value:
        return entry(Vertex(a), Vertex(b, copy=_SECOND)) * b.size

    def summed(a: Part, b: Part) -> Value:
        if a.group and a.group is b.group:
            return within(a, b) + across(a, b) * (b.count - 1)
        return within(a, b) * b.count

    of_groups = []
    for group in shape.groups:
        cells = [cell for cell in shape.cells if cell.group is group]
        matrix = [[within(a, b) - across(a, b) for b in cells] for a in cells]
        of_groups.append(Block(cells, matrix, Value.of(group.count - 1)))
    return Blocks(
        Block(shape.cells, [[summed(a, b) for b in shape.cells] for a in shape.cells], ONE),
        of_groups,
        [Block([a], [[entry(Vertex(a), Vertex(a)) - twin]], a.weight - a.count) for a, twin in twins.items()],
    )


def _sparsest_first(matrix: Matrix) -> list[int]:
    return sorted(range(len(matrix)), key=lambda i: sum(map(bool, matrix[i])))


def determinant(matrix: Matrix, check_time: Callable[[], None]) -> Value:
    """Of a matrix in which no principal minor is 0."""
    rows, left, found = [list(row) for row in matrix], _sparsest_first(matrix), ONE
    while left:
        check_time()
        pivot = left.pop(0)
        found *= rows[pivot][pivot]
        for i in (i for i in left if rows[i][pivot]):
            factor = rows[i][pivot] / rows[pivot][pivot]
            for j in (j for j in left if rows[pivot][j]):
                rows[i][j] -= factor * rows[pivot][j]
    return found


def inverse(matrix: Matrix, check_time: Callable[[], None]) -> Matrix:
    """Likewise."""
    size = len(matrix)
    rows = [[*row, *(ONE if i == j else ZERO for j in range(size))] for i, row in enumerate(matrix)]
    for pivot in _sparsest_first(matrix):
        rows[pivot] = lead = [each and each / rows[pivot][pivot] for each in rows[pivot]]
        for i, row in enumerate(rows):
            check_time()
            if i != pivot and row[pivot]:
                rows[i] = [x - row[pivot] * y if y else x for x, y in zip(row, lead, strict=True)]
    return [row[size:] for row in rows]
