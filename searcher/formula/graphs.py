"""`on(GRAPH, FORMULA)`: the graphs that it takes, and what becomes of vertices chosen outside it."""

import re
from collections.abc import Callable, Sequence
from fractions import Fraction
from functools import lru_cache

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.sizes import Size
from searcher.constructions.terms import THIS, Pattern, Run, Term
from searcher.formula.syntax import Aggregate, Call, Compare, Constant, Count, Items, Loop, Node

DERIVED = {"complement": (0,), "without": (1, 2), "with_edge": (2,)}
"""The operations that need not name G, and how many vertices each may take."""

Renumbering = Callable[[Node], Node]


def usage(graph: str) -> str:
    """How the graph is written in a formula."""
    if graph in DERIVED:
        return " or ".join(graph + ("", "(i)", "(i, j)")[count] for count in DERIVED[graph])
    entry = CONSTRUCTIONS[graph]
    written = parse_pattern(entry.usage).as_formula() or graph
    return written + ", with any formulas for the sizes" * (entry.parts == 0 and bool(entry.least))


def letter(place: int) -> str:
    """What stands for that argument in a pattern, such as `join(path:x0, empty:x1)`."""
    return f"x{place}"


def place_of(size: Size) -> int:
    return int(size.text[1:])


def spelled(pattern: Pattern) -> str:
    """As `On.graph` has it: one word, if that and the number of arguments tell the rest."""
    word = pattern.word.replace("-", "_")
    if any(run.times for run in pattern.runs):
        return str(pattern)
    if pattern.parts == (Pattern(THIS),) and len(pattern.runs) in DERIVED.get(word, ()):
        return word
    return str(pattern) if pattern.parts else pattern.word


@lru_cache(1024)
def pattern_of(graph: str, arguments: int) -> Pattern:
    """The reverse of `spelled`."""
    if not re.fullmatch(r"[\w-]+", graph):
        return parse_pattern(graph, in_formula=True)
    runs = tuple(Run(Size.parse(letter(place))) for place in range(arguments))
    return Pattern(graph.replace("_", "-"), runs, (Pattern(THIS),) * (graph in DERIVED))


def term_at(pattern: Pattern, sizes: Sequence[int]) -> Term | None:
    return pattern.at({letter(place): size for place, size in enumerate(sizes)})


def term_of(graph: str, sizes: tuple[int, ...]) -> Term | None:
    """A graph that is not made from G, or None if it cannot have those sizes."""
    term = term_at(pattern_of(graph, len(sizes)), sizes)
    return term if term and term.order() else None


def takes_vertices(pattern: Pattern) -> bool:
    """Whether the sizes of its outermost word are vertices that stem from G."""
    is_plain = pattern.word.replace("-", "_") in DERIVED and not any(run.times for run in pattern.runs)
    return is_plain and _deletions(pattern.parts[0]) is not None


def _deletions(pattern: Pattern) -> list[int] | None:
    """The arguments that are deleted from G, in turn. None if its other vertices do not come first, in order."""
    if not pattern.parts:
        return [] if pattern.word == THIS else None
    earlier = _deletions(pattern.parts[0])
    if earlier is not None and pattern.word == "without" and takes_vertices(pattern):
        return earlier + [place_of(pattern.runs[0].size)] * (len(pattern.runs) == 1)
    return earlier if CONSTRUCTIONS[pattern.word].keeps_vertices else None


def deleted_places(pattern: Pattern) -> list[int]:
    return _deletions(pattern) or []


def renumbering(pattern: Pattern, arguments: Sequence[Node]) -> Renumbering | None:
    """What a vertex of G is called in the constructed graph. None if it keeps its number."""
    places = _deletions(pattern)

    def renumber(vertex: Node) -> Node:
        for place in places or ():
            vertex = renumbered(vertex, arguments[place])
        return vertex

    return as_plain_number if places is None else renumber if places else None


def renumbered(vertex: Node, deleted: Node) -> Node:
    """The vertex's number once another is deleted. The deleted one gets a half, which is no vertex."""
    moved = Call("-", (vertex, Count(Compare(">", vertex, deleted))))
    return Call("-", (moved, Call("*", (Constant(Fraction(1, 2)), Count(Compare("==", vertex, deleted))))))


def as_plain_number(vertex: Node) -> Node:
    """The vertex's number as arithmetic, so that it is checked before it is used as an index."""
    return Call("+", (vertex, Constant(Fraction(0))))


def let(name: str, value: Node, body: Node) -> Node:
    """The body with `Element(name)` standing for the value, which is worked out on the current graph."""
    return Aggregate("all" if body.kind == "test" else "sum", (Loop((name,), Items((value,))),), body)
