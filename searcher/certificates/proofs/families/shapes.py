"""The graphs of a region of letters as one object: cells of twins, long paths, and groups that are repeated."""

from collections.abc import Iterator
from dataclasses import dataclass
from functools import cached_property
from typing import Literal, NamedTuple

from searcher.certificates.proofs.families.forms import Form
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.values import ONE, ZERO, Value


@dataclass(frozen=True, eq=False)
class Group:
    """Parts of which there are `count` copies, at least 2. Between two copies are all edges if `joined`, or none."""

    count: Form
    joined: bool = False


@dataclass(eq=False)
class Part:
    """`size` vertices, at least 1. It is changed only while its shape is built."""

    kind: Literal["independent", "clique", "path"]
    size: Form
    group: Group | None = None
    ends: tuple["Part", ...] = ()
    """Of a path: the two single vertices, of its own group, that its first and its last vertex are adjacent to."""

    @property
    def count(self) -> Form:
        return self.group.count if self.group else Form(1)

    @property
    def weight(self) -> Value:
        """Its vertices in all copies."""
        return Value.of(self.size) * self.count


class Vertex(NamedTuple):
    part: Part
    copy: Form = Form()
    place: Form = Form()


@dataclass(frozen=True, eq=False)
class Shape:
    parts: tuple[Part, ...]
    links: frozenset[frozenset[Part]]
    """Pairs with all edges between them; within a group, all edges between them in one copy."""

    def linked(self, first: Part, second: Part) -> bool:
        return frozenset([first, second]) in self.links

    @cached_property
    def cells(self) -> list[Part]:
        return [part for part in self.parts if part.kind != "path"]

    @cached_property
    def paths(self) -> list[Part]:
        return [part for part in self.parts if part.kind == "path"]

    @cached_property
    def groups(self) -> list[Group]:
        return list(dict.fromkeys(part.group for part in self.parts if part.group))

    @cached_property
    def order(self) -> Value:
        return sum((part.weight for part in self.parts), ZERO)

    def hubs(self, path: Part) -> list[Part]:
        """The parts that are adjacent to all of a path."""
        return [part for part in self.parts if self.linked(part, path)]

    def number(self, vertex: Vertex) -> Value:
        """From 0 to n - 1, in a numbering of the shape's own."""
        before = self.parts[: self.parts.index(vertex.part)]
        return sum((part.weight for part in before), Value.of(vertex.copy) * vertex.part.size + vertex.place)

    def adjacent(self, u: Vertex, v: Vertex, region: Region) -> bool:
        if u.part.group and u.part.group is v.part.group and not region.is_zero(u.copy - v.copy):
            return u.part.group.joined
        if u.part is v.part:
            gap = u.place - v.place
            if u.part.kind == "path":
                return region.is_zero(gap - 1) or region.is_zero(gap + 1)
            return u.part.kind == "clique" and not region.is_zero(gap)
        return self.linked(u.part, v.part) or any(
            end is other.part and region.is_zero(steps - 1)
            for inner, other in ((u, v), (v, u))
            for end, steps in exits(inner)
        )

    def degree(self, vertex: Vertex) -> Value:
        part = vertex.part
        total = Value.of({"path": 2, "clique": part.size - 1, "independent": 0}[part.kind])  # type: ignore[arg-type]
        for other in self.parts:
            beside = part.group is not None and other.group is part.group
            if self.linked(part, other):
                total += other.size if beside else other.weight
            if beside and part.group and part.group.joined:
                total += other.weight - other.size
            total += ONE * other.ends.count(part)
        return total


def exits(vertex: Vertex) -> Iterator[tuple[Part, Form]]:
    """For a vertex of a path, the two ends and the steps to them."""
    return zip(vertex.part.ends, (vertex.place + 1, vertex.part.size - vertex.place), strict=False)
