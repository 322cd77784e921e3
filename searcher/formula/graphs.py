"""`on(GRAPH, FORMULA)`: the graphs that it takes, and what becomes of vertices chosen outside it."""

import re
from fractions import Fraction

from searcher.constructions import NAMED, OPERATIONS, Named
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.terms import Pattern, Term
from searcher.formula.syntax import Aggregate, Call, Compare, Constant, Count, Items, Loop, Node

DERIVED = {"complement": (0,), "without": (1, 2), "with_edge": (2,)}
"""The graphs made from the current one, and how many vertices each may take."""


def usage(graph: str) -> str:
    """How the graph is written in a formula."""
    if graph in DERIVED:
        return " or ".join(graph + ("", "(i)", "(i, j)")[count] for count in DERIVED[graph])
    if graph in OPERATIONS:
        example = re.sub(r":(\d)", r"(\1)", OPERATIONS[graph].example).replace(";", ",")
        return f"{graph.replace('-', '_')}({example})"
    example = NAMED[graph].example.replace(",", ", ")
    return graph.replace("-", "_") + (f"({example}), with any formulas for the sizes" if example else "")


def is_well_formed(pattern: Pattern) -> bool:
    """Whether its outermost word has the parts and the number of sizes that it takes."""
    entry = OPERATIONS.get(pattern.word) or NAMED[pattern.word]
    most_parts = 0 if isinstance(entry, Named) else len(pattern.parts) + 1 if entry.many_parts else 1
    if not min(1, most_parts) <= len(pattern.parts) <= most_parts:
        return False
    if entry.arity is None:
        return bool(pattern.runs)
    return len(pattern.runs) == entry.arity and not any(run.times for run in pattern.runs)


def letter(place: int) -> str:
    """What stands for that argument when `On.graph` is a pattern, such as `join(path:x0, empty:x1)`."""
    return f"x{place}"


def term_of(graph: str, sizes: tuple[int, ...]) -> Term | None:
    """The named graph of an `On`, or None if it cannot have those sizes."""
    values = {letter(place): size for place, size in enumerate(sizes)}
    term = Term(graph, sizes) if graph in NAMED else parse_pattern(graph).at(values)
    return term if term and term.order() else None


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
