"""Ranges that run through the vertices, such as `range(i + 1, n)`, as loops over V."""

from collections.abc import Sequence
from dataclasses import replace
from fractions import Fraction

from searcher.formula import syntax
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Compare,
    Constant,
    Element,
    Loop,
    Name,
    Node,
    Variable,
)
from searcher.formula.variables import map_children, substituted

_ZERO, _ONE, _N = Constant(Fraction(0)), Constant(Fraction(1)), Name("n")


def over_vertices(node: Node, local: frozenset[str]) -> Node:
    """With range(n), and range(i) and the like for a `local` variable i over V, as loops over V."""
    if not isinstance(node, Aggregate | syntax.Ranked):
        inner = local if node.reads < syntax.Reads.ANYTHING else frozenset()
        return map_children(node, lambda child: over_vertices(child, inner))
    for place in range(len(node.loops)):
        loop, name = node.loops[place], node.loops[place].variables[0]
        if (bounds := _bounds(node.loops[place:], local)) is not None:
            tests = [*bounds, *filter(None, [loop.condition])]
            condition = syntax.Logic("and", *tests) if len(tests) > 1 else next(iter(tests), None)
            loops = (
                *node.loops[:place],
                Loop((name,), syntax.Vertices(), condition),
                *node.loops[place + 1 :],
            )
            changes: dict[Node, Node] = {Element(name): Variable(name)}
            node = map_children(replace(node, loops=loops), lambda part: substituted(part, changes))  # noqa: B023
        if isinstance(node.loops[place].domain, syntax.VertexDomain):
            local |= set(loop.variables)
    return map_children(node, lambda child: over_vertices(child, local))


def _bounds(loops: Sequence[Loop], local: frozenset[str]) -> list[Node] | None:
    """The tests that pick the first loop's range from V, if it is of that kind."""
    own, span = Variable(loops[0].variables[0]), loops[0].domain
    if not isinstance(span, syntax.Range) or span.step != _ONE:
        return None
    known: dict[tuple[Node, Node], list[Node]] = {(_ZERO, _N): []}
    for other in map(Variable, local):
        for after in Call("+", (other, _ONE)), Call("+", (_ONE, other)):
            known |= {(after, _N): [Compare(">", own, other)], (_ZERO, after): [Compare(">=", other, own)]}
        known |= {(other, _N): [Compare(">=", own, other)], (_ZERO, other): [Compare(">", other, own)]}
    later = syntax.Range(Call("+", (Element(own.name), _ONE)), _N, _ONE)
    if len(loops) > 1 and loops[1].domain == later and not loops[0].condition:
        known[_ZERO, Call("-", (_N, _ONE))] = []  # the last vertex has none after it
    return known.get((span.start, span.stop))
