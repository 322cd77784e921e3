"""A graph's name as a tree: with numbers for sizes a `Term`, and with formulas a `Pattern`."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from functools import cached_property
from itertools import groupby
from typing import NamedTuple

from searcher.constructions.sizes import Size, Values
from searcher.constructions.table import CONSTRUCTIONS, Built, TooLarge
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_ORDER, Graph

CASES = "if"
THIS = "G"
"""In a formula, the graph at hand. No graph6 string is one capital letter."""
_SHORTEST_RUN = 6


class Term(NamedTuple):
    word: str
    """A word of the table, a graph6 string, or THIS."""
    sizes: tuple[int, ...] = ()
    parts: tuple["Term", ...] = ()

    def __str__(self) -> str:
        sizes: list[str] = []
        for size, run in groupby(self.sizes):
            count = len(list(run))
            long = count >= _SHORTEST_RUN and self.word != "starlike"  # whose names were always written out
            sizes += [f"[{size}]*{count}"] if long else [str(size)] * count
        return _spell(self.word, sizes, self.parts)

    def built(self, this: Built | None = None) -> Built:
        """Raises InputError if a size is out of range."""
        if entry := CONSTRUCTIONS.get(self.word):
            return entry.make([part.built(this) for part in self.parts], self.sizes)
        return this if this and self.word == THIS else Built.of(graph6.decode(self.word))

    @property
    def depth(self) -> int:
        return max((1 + part.depth for part in self.parts), default=0)

    def build(self) -> Graph:
        return self.built().graph()

    def order(self) -> int | None:
        """The number of vertices, found without building the graph. None if a size is out of range."""
        try:
            return self.built().n
        except TooLarge:  # a part whose edges had to be counted
            return MAX_ORDER + 1
        except InputError:
            return None


class Run(NamedTuple):
    """A size, or with `times` that many of it: `[2]*k`."""

    size: Size
    times: Size | None = None

    def __str__(self) -> str:
        if self.times is None:
            return self.size.text
        times = self.times.text
        return f"[{self.size.text}]*{times if times.isalnum() else f'({times})'}"


@dataclass(frozen=True)
class Pattern:
    word: str
    """As in a `Term`, or CASES: the first part if the one size is not 0, and else the second."""
    runs: tuple[Run, ...] = ()
    parts: tuple["Pattern", ...] = ()

    def __str__(self) -> str:
        if self.word == CASES:
            return f"{self.parts[0]} if {self.runs[0]} else {self.parts[1]}"
        return _spell(self.word, self.runs, self.parts)

    def as_formula(self) -> str | None:
        """As `on` takes it. None if a part is in graph6, for which formulas have no spelling."""
        parts = [part.as_formula() for part in self.parts]
        if None in parts or self.word not in (*CONSTRUCTIONS, THIS):
            return None
        arguments = ", ".join(map(str, [*parts, *self.runs]))
        return self.word.replace("-", "_") + (f"({arguments})" if arguments else "")

    def walk(self) -> Iterator["Pattern"]:
        """Its parts at every depth, and then itself."""
        for part in self.parts:
            yield from part.walk()
        yield self

    def all_runs(self) -> list[Run]:
        return [run for part in self.walk() for run in part.runs]

    def formulas(self) -> list[Size]:
        return [size for run in self.all_runs() for size in run if size is not None]

    @property
    def variables(self) -> frozenset[str]:
        return frozenset(name for size in self.formulas() for name in size.variables)

    @cached_property
    def reads_this(self) -> bool:
        """Whether G is among its parts."""
        return any(part.word == THIS for part in self.walk())

    @property
    def only_trees(self) -> bool:
        if entry := CONSTRUCTIONS.get(self.word):
            return entry.tree and all(part.only_trees for part in self.parts)
        return all(part.only_trees for part in self.parts) if self.parts else graph6.decode(self.word).is_tree

    @property
    def only_connected(self) -> bool:
        """True only if it is sure."""
        return self.only_trees or (self.word in CONSTRUCTIONS and CONSTRUCTIONS[self.word].connected)

    def at(self, values: Values) -> Term | None:
        """None if a size is no whole number."""
        if self.word == CASES:
            return self.parts[0 if self.runs[0].size.at(values) else 1].at(values)
        sizes: list[int] = []
        for run in self.runs:
            size, times = run.size.whole_at(values), 1 if run.times is None else run.times.whole_at(values)
            if size is None or times is None or not 0 <= times <= MAX_ORDER - len(sizes):
                return None
            sizes += [size] * times
        parts = tuple(term for part in self.parts if (term := part.at(values)))
        return Term(self.word, tuple(sizes), parts) if len(parts) == len(self.parts) else None


def _spell(word: str, sizes: Sequence[object], parts: Sequence[object]) -> str:
    listed = ",".join(map(str, sizes))
    if parts:
        return f"{word}({', '.join(map(str, parts))}{'; ' * bool(sizes)}{listed})"
    return f"{word}:{listed}" if sizes else word
