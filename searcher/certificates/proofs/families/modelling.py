"""The shape of each named graph and operation, for sizes that are forms in the letters."""

from collections.abc import Callable, Sequence
from functools import partial
from itertools import combinations, pairwise, product
from typing import NamedTuple

from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.shapes import Group, Part, Shape
from searcher.certificates.proofs.goal import Unsupported
from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.terms import Term

Parts = list[Part]
"""In the order in which the construction numbers its vertices, since some operations go by that."""

_LONGEST_SPELT = 8
_MOST_PARTS = 24
_ONE = Form(1)


class NoMember(Exception):
    """At no point of the region do the sizes give a graph."""


class Plan(NamedTuple):
    """A pattern with its sizes worked out: each with the number of times that it stands there."""

    word: str
    runs: tuple[tuple[Form, Form], ...] = ()
    parts: tuple["Plan", ...] = ()

    def term(self) -> Term | None:
        """If no size has a letter."""
        parts = [part.term() for part in self.parts]
        if None in parts or any(
            size.terms or times.terms or times.constant > 1000 for size, times in self.runs
        ):
            return None
        sizes = tuple(size.constant for size, times in self.runs for _ in range(times.constant))
        return Term(self.word, sizes, tuple(filter(None, parts)))


def shape_of(plan: Plan, region: Region) -> Shape:
    """Raises `NeedsSplit` wherever a small size changes the structure."""
    builder = _Builder(region)
    parts = builder.build(plan)
    if len(parts) > _MOST_PARTS:
        raise Unsupported(f"a graph with more than {_MOST_PARTS} kinds of vertices")
    return Shape(tuple(parts), frozenset(builder.links))


class _Builder:
    def __init__(self, region: Region) -> None:
        self.region = region
        self.links: set[frozenset[Part]] = set()

    def build(self, plan: Plan) -> Parts:
        word = plan.word
        if word in _OPERATIONS and plan.parts:
            self.require(len(plan.parts) == (CONSTRUCTIONS[word].parts or len(plan.parts)))
            return _OPERATIONS[word](self, plan)
        if word in _NAMED or word in _LISTED:
            least = CONSTRUCTIONS[word].least
            if word in _LISTED:
                runs = [(size, times) for size, times in plan.runs if self.region.holds(times - 1)]
                self.require(bool(runs), *(size - least[0] for size, _ in runs))
                return _LISTED[word](self, runs)
            sizes = self.sizes(plan.runs)
            self.require(len(sizes) == len(least), *map(Form.__sub__, sizes, least))
            return _NAMED[word](self, *sizes)
        if (term := plan.term()) is None:
            raise Unsupported(f"{word} with a letter in it, which grows neither by copies nor by paths")
        self.require(term.order() is not None)
        if (term.order() or 0) > _MOST_PARTS:
            raise Unsupported(f"a graph with more than {_MOST_PARTS} kinds of vertices")
        graph = term.build()
        parts = [Part("independent", _ONE) for _ in range(graph.n)]
        self.links.update(frozenset([parts[i], parts[j]]) for i, j in graph.edges)
        return parts

    def require(self, sound: bool, *forms: Form) -> None:
        if not (sound and all(map(self.region.holds, forms))):
            raise NoMember

    def sizes(self, runs: Sequence[tuple[Form, Form]]) -> list[Form]:
        if any(times.terms or times.constant > _MOST_PARTS for _, times in runs):
            raise Unsupported(
                "a list of sizes whose length grows, other than of a spider, starlike or multipartite graph"
            )
        return [size for size, times in runs for _ in range(times.constant)]

    def link(self, first: Parts, second: Parts) -> None:
        self.links.update(map(frozenset, product(first, second)))

    def cell(self, size: Form, clique: bool = False, on: Sequence[Part] = ()) -> Parts:
        """Twins, adjacent to all of `on`. There may be none."""
        parts = [Part("clique" if clique else "independent", size)] if self.region.holds(size - 1) else []
        self.link(parts, list(on))
        return parts

    def clique(self, size: Form) -> Parts:
        """With its last vertex apart."""
        rest = self.cell(size - 1, clique=True)
        return rest + self.cell(_ONE, on=rest)

    def between(self, start: Part, size: Form, end: Part) -> Parts:
        """A path through so many new vertices."""
        if size.terms or size.constant > _LONGEST_SPELT:
            if self.region.holds(size - 1):
                return [Part("path", size, start.group, (start, end))]
            size = Form()
        parts = [Part("independent", _ONE, start.group) for _ in range(size.constant)]
        self.links.update(map(frozenset, pairwise([start, *parts, end])))
        return parts

    def tail(self, start: Part, size: Form) -> Parts:
        last = self.cell(_ONE) if self.region.holds(size - 1) else []
        return last and self.between(start, size - 1, last[0]) + last

    def path(self, size: Form) -> Parts:
        first = self.cell(_ONE)
        return first + self.tail(first[0], size - 1)

    def cycle(self, size: Form) -> Parts:
        parts = self.path(size)
        self.link(parts[:1], parts[-1:])
        return parts

    def copies(self, count: Form, build: Callable[[], Parts], joined: bool = False) -> list[Parts]:
        """At least one. The lists are of separate copies; a group is one list."""
        first = build()
        if not count.terms and count.constant * len(first) <= _LONGEST_SPELT:
            made = [first, *(build() for _ in range(count.constant - 1))]
            for one, other in combinations(made if joined else [], 2):
                self.link(one, other)
            return made
        if self.region.holds(count - 2):
            if any(part.group for part in first):
                raise Unsupported("copies of a graph that itself grows by copies of more than a vertex")
            group = Group(count, joined)
            for part in first:
                part.group = group
        return [first]

    def first_vertices(self, parts: Parts, count: int) -> Parts:
        """Gives each of the first vertices a part of its own, at which no path ends."""
        for place in range(count):
            self.require(place < len(parts))
            part = parts[place]
            if part.group:
                raise Unsupported("an operation on some vertices of a graph that grows by copies")
            if part.kind == "path":
                parts[place : place + 1] = self._shortened(part, 0)
            elif self.region.holds(part.size - 2):
                parts.insert(place + 1, self.twin(part, part.size - 1, part.kind == "clique"))
            parts[place].size = _ONE
        return parts[:count]

    def twin(self, part: Part, size: Form, adjacent: bool) -> Part:
        around = [other for link in self.links if part in link for other in link - {part}]
        return self.cell(size, adjacent, around + [part] * adjacent)[0]

    def _shortened(self, path: Part, side: int) -> Parts:
        """The same path, with the vertex at one side as a part of its own."""
        single = self.twin(path, _ONE, False)
        hubs = [other for link in self.links if path in link for other in link - {path}]
        self.links = {link for link in self.links if path not in link}
        self.link([single], [path.ends[side]])
        ends = (path.ends[0], single) if side else (single, path.ends[1])
        rest = self.between(ends[0], path.size - 1, ends[1])
        self.link(rest, hubs)
        return [*rest, single] if side else [single, *rest]

    def free_of_paths(self, parts: Parts, end: Part) -> None:
        for path in [part for part in parts if end in part.ends]:
            place = parts.index(path)
            parts[place : place + 1] = self._shortened(path, path.ends.index(end))


Runs = Sequence[tuple[Form, Form]]


def _flat(blocks: list[Parts]) -> Parts:
    return [part for block in blocks for part in block]


def _with_leaves(b: _Builder, parts: Parts, *counts: tuple[int, Form]) -> Parts:
    return parts + [leaf for place, count in counts for leaf in b.cell(count, on=[parts[place]])]


def _with_tail(b: _Builder, parts: Parts, size: Form) -> Parts:
    return parts + b.tail(parts[-1], size)


def _with_hub(b: _Builder, parts: Parts) -> Parts:
    return parts + b.cell(_ONE, on=parts)


def _barbell(b: _Builder, size: Form, bar: Form) -> Parts:
    parts = _with_tail(b, b.clique(size), bar + 1)
    return parts + b.cell(size - 1, clique=True, on=parts[-1:])


def _theta(b: _Builder, *inner: Form) -> Parts:
    ends = b.cell(_ONE) + b.cell(_ONE)
    return ends + [part for size in inner for part in b.between(ends[0], size, ends[1])]


def _two_cells(b: _Builder, first: Form, second: Form, clique: bool) -> Parts:
    parts = b.cell(first, clique)
    return parts + b.cell(second, on=parts)


def _spider(b: _Builder, runs: Runs) -> Parts:
    parts = b.cell(_ONE)
    for size, times in runs:
        if times == 1:
            parts += b.tail(parts[0], size)
            continue
        for leg in b.copies(times, partial(b.path, size)):
            b.link(parts[:1], leg[:1])
            parts += leg
    return parts


def _starlike(b: _Builder, runs: Runs) -> Parts:
    stars = [
        star for size, times in runs for star in b.copies(times, partial(_two_cells, b, _ONE, size, False))
    ]
    centres, leaves = ([star[place] for star in stars] for place in (0, 1))
    return b.cell(_ONE, on=centres) + centres + leaves


def _multipartite(b: _Builder, runs: Runs) -> Parts:
    blocks = [_flat(b.copies(times, partial(b.cell, size), joined=True)) for size, times in runs]
    return _joined(b, blocks)


def _caterpillar(b: _Builder, runs: Runs) -> Parts:
    counts = b.sizes(runs)
    spine = [Part("independent", _ONE) for _ in counts]
    b.links.update(map(frozenset, pairwise(spine)))
    return _with_leaves(b, spine, *enumerate(counts))


def _joined(b: _Builder, blocks: list[Parts]) -> Parts:
    for one, other in combinations(blocks, 2):
        b.link(one, other)
    return _flat(blocks)


def _turan(b: _Builder, n: Form, classes: Form) -> Parts:
    b.require(True, n - classes)
    if classes.terms:
        raise Unsupported("a Turán graph whose number of parts grows")
    rest = b.region.residue(n, classes.constant)
    small = n // classes.constant
    return _multipartite(
        b, [(size, Form(k)) for size, k in ((small, classes.constant - rest), (small + 1, rest)) if k]
    )


def _blown_up(b: _Builder, plan: Plan) -> Parts:
    """A copy of the second graph for each vertex of the first: in its place, or as a corona."""
    first = b.build(plan.parts[0])
    if not all(part.kind != "path" and not part.group and not part.size.terms for part in first):
        raise Unsupported(f"{plan.word} of a first graph that grows")
    vertices = b.first_vertices(first, sum(part.size.constant for part in first))
    copies = [b.build(plan.parts[1]) for _ in vertices]
    for k, vertex in enumerate(vertices):
        if plan.word == "corona":
            b.link([vertex], copies[k])
        else:
            b.link(
                copies[k], _flat([copies[j] for j in range(k) if frozenset([vertex, vertices[j]]) in b.links])
            )
    b.links = {link for link in b.links if plan.word == "corona" or link.isdisjoint(vertices)}
    return vertices * (plan.word == "corona") + _flat(copies)


def _copies(b: _Builder, plan: Plan) -> Parts:
    [count] = b.sizes(plan.runs)
    b.require(True, count - 1)
    return _flat(b.copies(count, lambda: b.build(plan.parts[0])))


def _complement(b: _Builder, plan: Plan) -> Parts:
    parts = b.build(plan.parts[0])
    if any(part.kind == "path" for part in parts):
        raise Unsupported("the complement of a graph with a long path")
    b.links ^= set(map(frozenset, combinations(parts, 2)))
    groups = {part.group: Group(part.group.count, not part.group.joined) for part in parts if part.group}
    for part in parts:
        part.kind = "clique" if part.kind == "independent" else "independent"
        part.group = part.group and groups[part.group]
    return parts


def _at_vertices(grow: Callable[[_Builder, Parts, Part, Form], Parts]) -> Callable[[_Builder, Plan], Parts]:
    """An operation that has a count for each of the first vertices."""

    def build(b: _Builder, plan: Plan) -> Parts:
        counts, parts = b.sizes(plan.runs), b.build(plan.parts[0])
        b.require(True, *counts)
        for vertex, count in zip(b.first_vertices(parts, len(counts)), counts, strict=True):
            if b.region.holds(count - 1):
                new = grow(b, parts, vertex, count)
                parts += new
        return parts

    return build


def _twins(adjacent: bool) -> Callable[[_Builder, Parts, Part, Form], Parts]:
    def grow(b: _Builder, parts: Parts, vertex: Part, count: Form) -> Parts:
        b.free_of_paths(parts, vertex)
        return [b.twin(vertex, count, adjacent)]

    return grow


_NAMED: dict[str, Callable[..., Parts]] = {
    "path": _Builder.path,
    "cycle": _Builder.cycle,
    "empty": _Builder.cell,
    "complete": lambda b, n: b.cell(n, clique=True),
    "star": lambda b, n: _with_hub(b, b.cell(n - 1)),
    "wheel": lambda b, n: _with_hub(b, b.cycle(n - 1)),
    "friendship": lambda b, k: _with_hub(b, _flat(b.copies(k, lambda: b.cell(Form(2), True)))),
    "complete-bipartite": lambda b, p, q: _two_cells(b, p, q, False),
    "complete-split": lambda b, p, q: _two_cells(b, p, q, True),
    "broom": lambda b, k, leaves: _with_leaves(b, b.path(k), (-1, leaves)),
    "double-broom": lambda b, k, p, q: _with_leaves(b, b.path(k), (0, p), (-1, q)),
    "double-star": lambda b, p, q: _caterpillar(b, [(p, _ONE), (q, _ONE)]),
    "pineapple": lambda b, k, leaves: _with_leaves(b, b.clique(k), (-1, leaves)),
    "kite": lambda b, k, tail: _with_tail(b, b.clique(k), tail),
    "tadpole": lambda b, k, tail: _with_tail(b, b.cycle(k), tail),
    "barbell": _barbell,
    "theta": _theta,
    "turan": _turan,
}
_LISTED: dict[str, Callable[[_Builder, Runs], Parts]] = {
    "spider": _spider,
    "starlike": _starlike,
    "caterpillar": _caterpillar,
    "complete-multipartite": _multipartite,
}
_OPERATIONS: dict[str, Callable[[_Builder, Plan], Parts]] = {
    "union": lambda b, plan: [part for each in plan.parts for part in b.build(each)],
    "join": lambda b, plan: _joined(b, list(map(b.build, plan.parts))),
    "copies": _copies,
    "corona": _blown_up,
    "lexicographic": _blown_up,
    "complement": _complement,
    "leaves": _at_vertices(lambda b, parts, vertex, count: b.cell(count, on=[vertex])),
    "tails": _at_vertices(lambda b, parts, vertex, count: b.tail(vertex, count)),
    "twins": _at_vertices(_twins(False)),
    "adjacent-twins": _at_vertices(_twins(True)),
}
GROWING_WORDS = frozenset({*_NAMED, *_LISTED, *_OPERATIONS})
"""The words whose sizes may be letters."""
