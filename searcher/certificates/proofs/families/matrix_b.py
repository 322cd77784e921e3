"""B = (I + hL)^-1 on a shape.

Along a path a column of B obeys x[t-1] + x[t+1] = (λ + 1/λ) x[t], up to what its hubs add. So the path is eliminated,
which leaves a matrix on the cells. All is worked out with λ as a symbol, where fractions cancel best.
"""

from collections.abc import Callable, Mapping
from functools import cache, cached_property, lru_cache
from math import prod

from searcher.certificates.proofs.families.forms import Form, Position, Symbol, Whole
from searcher.certificates.proofs.families.functions import Arithmetic
from searcher.certificates.proofs.families.quotients import Blocks, blocks_of, determinant, inverse
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.shapes import Part, Shape, Vertex
from searcher.certificates.proofs.families.values import ONE, ZERO, Power, Real, Value, raised
from searcher.certificates.proofs.goal import Unsupported

RATIO = Real("#lambda")
STEP = Real("#h")
EXCESS = Real("#s")
"""λ - 1. As it runs over the positive numbers, so does h = (1 + s)/s²."""

ROW, COLUMN = Position(-1), Position(-2)
_LAMBDA = Value.of(RATIO)


STEP_BY_EXCESS = (1 + Value.of(EXCESS)) / Value.of(EXCESS) ** 2


@lru_cache(maxsize=1024)
def _sinh(steps: Form) -> Value:
    """U(k) = (λ^k - λ^-k)/(λ - 1/λ), which obeys the recurrence from U(0) = 0 and U(1) = 1."""
    power = raised(_LAMBDA, steps, True)
    return (power - 1 / power) / (_LAMBDA - 1 / _LAMBDA)


class MatrixB:
    def __init__(self, shape: Shape, step: Value, arithmetic: Arithmetic) -> None:
        self.shape, self.step, self.arithmetic = shape, step, arithmetic
        self._hubs = {path: self._hub_vertices(path) for path in shape.paths}
        counts = {len(hubs) for hubs in self._hubs.values()}
        if len(counts) > 1:
            raise Unsupported("B on long paths whose vertices have different degrees")
        self.degree = 2 + max(counts, default=0)
        """Of the vertices of the paths."""
        self._h = 1 / (_LAMBDA + 1 / _LAMBDA - self.degree) if shape.paths else step
        self._sinh: Callable[[Form], Value] = _sinh
        self._weights, self._of_cells = cache(self._find_weights), cache(self._find_of_cells)
        self.kinds: dict[tuple[Part, Part, bool, bool], Value] = {}
        """Entries by their parts, and whether of two copies or of twins. ROW and COLUMN are places on paths."""
        self._entries: dict[tuple[object, ...], Value] = {}

    def _hub_vertices(self, path: Part) -> list[Vertex]:
        hubs = self.shape.hubs(path)
        if (path.group and (hubs or path.group.joined)) or any(
            hub.group or hub.ends or hub.size.terms or hub.size.constant > 8 for hub in hubs
        ):
            raise Unsupported("B where a long path is joined to a part that grows")
        return [Vertex(hub, place=Form(k)) for hub in hubs for k in range(hub.size.constant)]

    @cached_property
    def ratio(self) -> Value:
        """λ itself."""
        if self.step.is_constant:
            middle = (self.degree + 1 / self.step) / 2
            return middle + self.arithmetic.sure_root(middle**2 - 1)
        if self.degree > 2 or self.step != STEP_BY_EXCESS:
            raise Unsupported("every h where a long path is joined to other vertices")
        return 1 + Value.of(EXCESS)

    def specialised(self, value: Value, places: Mapping[Whole, Form] | None = None) -> Value:
        value = value.at(places or {})
        images: dict[Symbol, Value] = {RATIO: self.ratio} if self.shape.paths else {}
        for symbol in value.symbols:
            if isinstance(symbol, Power) and symbol.base == _LAMBDA:
                images[symbol] = self.arithmetic.exponential(self.ratio, Form.of(symbol.exponent))
        return value.replaced(images)

    def _find_weights(self, vertex: Vertex) -> list[tuple[Vertex, Value]]:
        """A vertex's value as a combination of those of cells, where the right side is 0 on its path."""
        part = vertex.part
        if part.kind != "path":
            return [(vertex, ONE)]
        whole = self._sinh(part.size + 1)
        return self._shared(
            vertex, self._sinh(part.size - vertex.place) / whole, self._sinh(vertex.place + 1) / whole, ONE
        )

    def _shared(self, vertex: Vertex, first: Value, last: Value, total: Value) -> list[tuple[Vertex, Value]]:
        hubs = self._hubs[vertex.part]
        each = (total - first - last) / (_LAMBDA + 1 / _LAMBDA - 2) if hubs else ZERO
        ends = [Vertex(end, vertex.copy) for end in vertex.part.ends]
        return [(ends[0], first), (ends[1], last), *((hub, each) for hub in hubs)]

    def _pull(self, u: Vertex, path: Part) -> list[tuple[Vertex, Value]]:
        """The sum of the weights over u's neighbours on the path."""
        found = []
        for end, place in zip(path.ends, (Form(), path.size - 1), strict=True):
            found += self._weights(Vertex(path, u.copy, place)) if u.part is end else []
        if u.part in self.shape.hubs(path):
            whole = self._sinh(path.size + 1)
            half = (whole - self._sinh(path.size) - 1) / (_LAMBDA + 1 / _LAMBDA - 2) / whole
            found += self._shared(Vertex(path), half, half, Value.of(path.size))
        return found

    def _added(self, u: Vertex, v: Vertex) -> int:
        """To hL, between two vertices of cells."""
        return int(u == v)

    def _reduced(self, u: Vertex, v: Vertex) -> Value:
        """An entry of I + hL once the paths are eliminated."""
        entry = self.shape.degree(u) if u == v else -ONE * self.shape.adjacent(u, v, Region())
        pulled = (weight for path in self.shape.paths for w, weight in self._pull(u, path) if w == v)
        return self._added(u, v) + self._h * (entry - sum(pulled, ZERO))

    @cached_property
    def blocks(self) -> Blocks:
        return blocks_of(self.shape, self._reduced, lambda cell: cell.size != 1)

    @cached_property
    def _inverses(self) -> dict[tuple[Part, Part], list[tuple[int, Value]]]:
        """For two cells, their entry in the inverse of each block that has both, with the block's level."""
        found: dict[tuple[Part, Part], list[tuple[int, Value]]] = {}
        for level, blocks in enumerate([[self.blocks.quotient], self.blocks.of_groups, self.blocks.of_cells]):
            for block in blocks:
                for a, row in zip(
                    block.cells, inverse(block.matrix, self.arithmetic.judge.check_time), strict=True
                ):
                    for b, entry in zip(block.cells, row, strict=True):
                        found.setdefault((a, b), []).append((level, entry))
        return found

    def _find_of_cells(self, u: Vertex, v: Vertex) -> Value:
        """Each block's inverse, times the projection on the vectors that it acts on."""
        same_copy, cell = u.copy == v.copy, v.part
        projections = [
            1 / cell.weight,
            (int(same_copy) - 1 / Value.of(cell.count)) / cell.size,
            int(same_copy) * (int(u == v) - 1 / Value.of(cell.size)),
        ]
        return sum((entry * projections[level] for level, entry in self._inverses[u.part, cell]), ZERO)

    def _general(self, u: Vertex, v: Vertex) -> Value:
        """On one path, u is not after v."""
        found = ZERO
        for a, first in self._weights(u):
            found += first * sum((last * self._of_cells(a, b) for b, last in self._weights(v)), ZERO)
        if u.part is v.part and u.part.ends and u.copy == v.copy:
            found += (
                self._sinh(u.place + 1)
                * self._sinh(v.part.size - v.place)
                / self._sinh(v.part.size + 1)
                / self._h
            )
        return found

    def entry(self, u: Vertex, v: Vertex, region: Region) -> Value:
        apart = bool(u.part.group) and u.part.group is v.part.group and not region.is_zero(u.copy - v.copy)
        twins = False
        if u.part is v.part and not apart:
            twins = not u.part.ends and not region.is_zero(u.place - v.place)
            u, v = (v, u) if u.part.ends and not region.holds(v.place - u.place) else (u, v)
        places: dict[Whole, Form] = {each: w.place for each, w in ((ROW, u), (COLUMN, v)) if w.part.ends}
        kind = (u.part, v.part, apart, twins)
        if kind not in self.kinds:
            row = Vertex(u.part, Form(), Form.of(ROW if u.part.ends else 0))
            column = Vertex(v.part, Form(int(apart)), Form.of(COLUMN if v.part.ends else int(twins)))
            self.kinds[kind] = self._general(row, column)
        if (key := (kind, *places.values())) not in self._entries:
            self._entries[key] = self.specialised(self.kinds[kind], places)
        return self._entries[key]

    @cached_property
    def determinant(self) -> Value:
        check_time, power = self.arithmetic.judge.check_time, self.arithmetic.power
        factors = [(determinant(block.matrix, check_time), block.times) for block in self.blocks.all]
        factors += [(self._sinh(path.size + 1), Value.of(path.count)) for path in self.shape.paths]
        once = prod((value for value, times in factors if times == ONE), start=ONE)
        repeated = [power(self.specialised(value), times) for value, times in factors if times != ONE]
        repeated += [power(self.step, path.weight) for path in self.shape.paths if self.step != ONE]
        return prod(repeated, start=self.specialised(once))


class Resistances(MatrixB):
    """(L + J)^-1 on a connected shape, where J has a 1 for each two vertices that lie in cells.

    On vectors that sum to 0 it is the inverse of L, up to a constant. And det(L + J) is the number of spanning trees,
    times the sum of J.
    """

    def __init__(self, shape: Shape, arithmetic: Arithmetic) -> None:
        super().__init__(shape, ONE, arithmetic)
        self._h = ONE
        if self.degree == 2:  # the limit at λ = 1
            self._sinh = Value.of

    def _added(self, u: Vertex, v: Vertex) -> int:
        return 1

    @cached_property
    def ratio(self) -> Value:
        return (self.degree + self.arithmetic.sure_root(Value.of(self.degree**2 - 4))) / 2

    def between(self, u: Vertex, v: Vertex, region: Region) -> Value:
        return self.entry(u, u, region) + self.entry(v, v, region) - 2 * self.entry(u, v, region)

    @property
    def spanning_trees(self) -> Value:
        return self.determinant / sum((cell.weight for cell in self.shape.cells), ZERO) ** 2
