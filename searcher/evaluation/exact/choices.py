"""Sets and labellings as values, and all those that a loop runs over."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import combinations, product
from math import comb
from typing import Any, Self

from searcher.numbers import Number


class Labelling(tuple[Any, ...]):
    """A value for each vertex."""

    def __str__(self) -> str:
        return f"[{', '.join(map(str, self))}]"

    def restricted(self, vertices: Iterable[int]) -> Self:
        return type(self)(self[vertex] for vertex in vertices)


class Subset(Labelling):
    """For each vertex, whether it is a member."""

    def __str__(self) -> str:
        return f"{{{', '.join(str(vertex) for vertex, is_in in enumerate(self) if is_in)}}}"


@dataclass(frozen=True)
class Choices:
    """The labellings of n vertices in which the `open` ones take any of the values, and the rest the first."""

    kind: type[Labelling]
    n: int
    open: Sequence[int]
    values: Sequence[Number]
    size: int | None = None
    """For sets: how many members they have."""

    @property
    def count(self) -> int:
        if self.size is None:
            return int(len(self.values) ** len(self.open))
        return comb(len(self.open), self.size) if self.size >= 0 else 0

    def made(self, places: Iterable[tuple[int, int]]) -> Labelling:
        """From pairs of a vertex and the place of its value."""
        labels = [self.values[0]] * self.n
        for vertex, place in places:
            labels[vertex] = self.values[place]
        return self.kind(labels)

    def written_as(self, text: str) -> Labelling | None:
        """The member that has this text, if there is one."""
        if self.kind is Subset:
            words = set(re.findall(r"\d+", text))
            member = self.made((vertex, 1) for vertex in self.open if str(vertex) in words)
            fits = self.size in (None, sum(member))
        else:
            values = {str(value): value for value in self.values}
            pattern = "|".join(map(re.escape, sorted(values, key=len, reverse=True)))
            member = self.kind(values[word] for word in re.findall(pattern, text) if word)
            fits = len(member) == self.n
        return member if fits and str(member) == text else None

    def __iter__(self) -> Iterator[Labelling]:
        if self.kind is not Subset:
            return map(self.kind, product(self.values, repeat=self.n))
        sizes = [k for k in range(len(self.open) + 1) if self.size in (None, k)]
        return (self.made((v, 1) for v in members) for k in sizes for members in combinations(self.open, k))
