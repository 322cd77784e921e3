"""Families of graphs: their names, their sizes, and their members in batches."""

from collections.abc import Iterator
from contextlib import suppress
from dataclasses import dataclass, replace

from searcher.constructions import NAMED
from searcher.constructions.grammar import looks_named, parse_pattern, split_family
from searcher.errors import InputError, SearcherError
from searcher.families.bounds import BOUND_NAMES, Bounds, EdgeRange, parse_bounds, parse_edges, parse_orders
from searcher.families.class_source import ClassSource
from searcher.families.classes import ALWAYS_CONNECTED, CLASSES
from searcher.families.geng_source import GengSource
from searcher.families.named_source import NAMED_FAMILIES, NamedSource, is_named_family
from searcher.families.source import MAX_SHARDS, Source
from searcher.families.tree_source import TREE_FAMILIES, TreeSource
from searcher.families.trees.branches import Stems
from searcher.graphs.batch import MAX_PARENTS_ORDER, Batch, Encoding
from searcher.graphs.graph import Graph
from searcher.spelling import meant_by

__all__ = ["FAMILY_NAMES", "Family", "parse_family", "parse_orders"]

FAMILY_NAMES = (*TREE_FAMILIES, "connected", "graphs", *CLASSES, *NAMED_FAMILIES)

LISTERS = ("own", "geng")
"""The generators that a user can ask for."""

_SPELLINGS = (
    {name: name for name in FAMILY_NAMES}
    | {name + "s": name for name in NAMED_FAMILIES}
    | {name.removesuffix("s"): name for name in TREE_FAMILIES}
)


@dataclass(frozen=True)
class Family:
    """A set of graphs, one of each isomorphism class. `parse_family` makes one.

    `base` is `graphs`, `connected`, a family of trees, a named family or a pattern such as `broom:n-2,2`.
    `classes` narrow the first two.
    """

    base: str
    classes: frozenset[str] = frozenset()
    min_degree: int | None = None
    max_degree: int | None = None
    edges: EdgeRange | None = None
    min_girth: int | None = None
    lister: str | None = None
    """Which generator lists it: one of `LISTERS`, an earlier one that a source still has, or None for the best."""
    geng_version: str | None = None
    """Which geng, if not the first that is found."""

    @property
    def name(self) -> str:
        """The canonical name, bounds included, which `parse_family` reads back unless narrowing added a class."""
        parts = [name for name in CLASSES if name in self.classes]
        if self.base != "connected" or not (parts == ["bipartite"] or self.classes & ALWAYS_CONNECTED):
            parts.insert(0, self.base)
        return " ".join(["+".join(parts), *self._bounds.words(), *sorted(self.classes - CLASSES.keys())])

    @property
    def only_trees(self) -> bool:
        return self._source.only_trees

    @property
    def only_connected(self) -> bool:
        if is_named_family(self.base):
            return NamedSource(self.base, self._bounds).series.only_connected
        return self.base != "graphs"

    @property
    def letters(self) -> list[str]:
        """The free letters of a pattern. n is not one."""
        return sorted(parse_pattern(self.base).variables - {"n"}) if looks_named(self.base) else []

    def contains(self, graph: Graph) -> bool:
        """Whether a graph, of any order, is isomorphic to a member."""
        return self._source.contains(graph)

    def degree_range(self, n: int) -> tuple[int, int]:
        """Encloses the degrees of the members of order n. It is empty if the least is above the greatest."""
        if not isinstance(members := self._members, ClassSource):
            return self._bounds.degree_range(n)
        return _hull([limits.degrees for limits in members.limits(n)])

    def edge_range(self, n: int) -> tuple[int, int]:
        """Likewise their numbers of edges."""
        if not isinstance(members := self._members, ClassSource):
            return self._bounds.edge_range(n)
        return _hull([limits.edges for limits in members.limits(n)])

    def check_order(self, n: int) -> None:
        """Raise InputError if the members of order n cannot be listed here."""
        if n < 1:
            raise InputError(f"an order is a whole number from 1 up, not {n}")
        self._bounds.stated_edges(n)
        self._source.check_order(n)

    def generator(self, n: int) -> str:
        """What lists order n, with its version and flags. Shards fit together only if this agrees."""
        return self._source_for(n).generator(n)

    def listed_by(self, n: int, generator: str) -> "Family | None":
        """This family as that generator lists order n, if this machine has it and no other was asked for."""
        for lister in (
            (self.lister,) if self.lister else (None, *getattr(self._members, "listers", ()), *LISTERS)
        ):
            with suppress(SearcherError):
                if (variant := replace(self, lister=lister)).generator(n) == generator:
                    return variant
        return None

    def resumed_by(self, n: int, generator: str) -> "Family | None":
        """As `listed_by`, but any geng on this machine will do."""
        program, _, rest = generator.partition(" ")
        pinned = replace(self, geng_version=rest.partition(" ")[0]) if program == "geng" else self
        return self.listed_by(n, generator) or pinned.listed_by(n, generator)

    def encoding(self, n: int) -> Encoding:
        return self._source.encoding(n)

    def count(self, n: int) -> int | None:
        """The exact number of members of order n, worked out without listing them, or None."""
        if n > MAX_PARENTS_ORDER and self.base in (*TREE_FAMILIES, "starlike"):
            return None
        return self._source.count(n)

    def count_by_edges(self, n: int) -> dict[int, int] | None:
        """Pólya's count for each number of edges that has members, or None."""
        members = self._members
        return members.count_by_edges(n) if isinstance(members, ClassSource) else None

    def estimate(self, n: int) -> float:
        """Roughly the work of listing order n, in graphs of an unrestricted geng. The same every time."""
        return self._source_for(n).estimate(n)

    def max_shards(self, n: int) -> int:
        """The most shards that are worth making. More are still correct, but empty or wasteful."""
        return max(1, min(self._source_for(n).max_shards(n), MAX_SHARDS))

    def batches(self, n: int, shard: int = 0, shards: int = 1) -> Iterator[Batch]:
        """One of `shards` disjoint parts of order n. Each batch owns its rows and has at least one.

        GeneratorError means that members are missing. Closing the iterator ends the generator's process.
        """
        if not 0 <= shard < shards <= MAX_SHARDS:
            raise InputError(f"no shard {shard} of {shards}: need 0 <= shard < shards <= {MAX_SHARDS:,}")
        return self._source_for(n).batches(n, shard, shards)

    def has_stems(self, n: int) -> bool:
        """Whether order n consists of trees that are listed as stems and branches."""
        return isinstance(source := self._source_for(n), TreeSource) and source.has_stems(n)

    def stems(self, n: int, shard: int, shards: int) -> Iterator[Stems]:
        """The trees of `batches`, not yet written out, if it `has_stems`."""
        return TreeSource(self.base, self._bounds).stems(n, shard, shards)

    @property
    def _bounds(self) -> Bounds:
        return Bounds(self.min_degree, self.max_degree, self.edges, self.min_girth)

    @property
    def _source(self) -> Source:
        members = self._members
        if self.lister != "geng":
            return members
        if isinstance(members, ClassSource):
            return GengSource(members, members, self.geng_version)
        if self.base not in TREE_FAMILIES:
            raise InputError(f"geng does not list {self.base}: its members are built from their sizes")
        largest = min(filter(None, (TREE_FAMILIES[self.base], self.max_degree)), default=None)
        trees = Bounds(None, largest, parse_edges("n-1"))
        return GengSource(members, ClassSource(True, frozenset({"bipartite"}), trees), self.geng_version)

    @property
    def _members(self) -> Source:
        if self.base in TREE_FAMILIES:
            return TreeSource(self.base, self._bounds, self.lister)
        if is_named_family(self.base):
            return NamedSource(self.base, self._bounds)
        return ClassSource(self.only_connected, self.classes, self._bounds)

    def _source_for(self, n: int) -> Source:
        self.check_order(n)
        return self._source


def _hull(ranges: list[tuple[int, int]]) -> tuple[int, int]:
    return min((least for least, _ in ranges), default=1), max((most for _, most in ranges), default=0)


def parse_family(
    name: str,
    *,
    min_degree: int | None = None,
    max_degree: int | None = None,
    edges: str | int | tuple[int | str, int | str | None] | None = None,
    generator: str | None = None,
) -> Family:
    """The family with a name such as `trees`, `graphs+bipartite` or `connected max-degree=3`."""
    if not isinstance(name, str):
        raise InputError(f"a family is given by its name, such as 'trees', not by {type(name).__name__}")
    if generator not in (None, *LISTERS):
        raise InputError(f"unknown generator {str(generator)[:40]!r}: choose {' or '.join(LISTERS)}")
    pattern, name = split_family(name) if looks_named(name) else (None, name)
    joined = "+".join(part.strip() for part in name.lower().replace("_", "-").split("+"))
    settings = joined.split()
    if pattern:
        base, classes = pattern, frozenset[str]()
    else:
        base, classes = _combine(
            {_known_name(part) for part in (settings.pop(0) if settings else "").split("+")}
        )
    given: dict[str, object] = dict(zip(BOUND_NAMES, (min_degree, max_degree, edges, None), strict=True))
    for setting in settings:
        key, equals, value = setting.partition("=")
        if key not in given or not equals:
            raise InputError(
                f"cannot read {setting[:40]!r} in the family: join classes with +, and write bounds as "
                "min-degree=2, max-degree=4, edges=10..15 or min-girth=5"
            )
        if given[key] is not None:
            raise InputError(f"{key} is given twice")
        given[key] = value
    bounds = parse_bounds(*given.values())
    return Family(
        base, classes, bounds.min_degree, bounds.max_degree, bounds.edges, bounds.min_girth, generator
    )


def _known_name(word: str) -> str:
    if word in _SPELLINGS:
        return _SPELLINGS[word]
    if word.removesuffix("s") in NAMED:
        raise InputError(f"give {word} its sizes in n or in free letters, as in broom:n-2,2 or kite:k,n-k")
    close = meant_by(word, FAMILY_NAMES)
    hint = f"did you mean {close}?" if close else f"the families are {', '.join(FAMILY_NAMES)}"
    raise InputError(f"unknown family {word[:40]!r}: {hint}")


def _combine(parts: set[str]) -> tuple[str, frozenset[str]]:
    """The base and the classes of the intersection of these families."""
    if special := sorted(parts & {*TREE_FAMILIES, *NAMED_FAMILIES}):
        if others := sorted(parts - {special[0], "connected", "graphs"}):
            raise InputError(
                f"{special[0]} cannot be joined with {others[0]}: narrow it with degree bounds or --where"
            )
        return special[0], frozenset()
    connected = "graphs" not in parts or not parts.isdisjoint({"connected", *ALWAYS_CONNECTED})
    return "connected" if connected else "graphs", frozenset(parts & CLASSES.keys())
