"""Formulas on an induced subgraph as formulas on the graph itself, where they read little more than edges."""

from dataclasses import replace
from fractions import Fraction
from functools import cache, lru_cache

from searcher.evaluation.symmetry import faults
from searcher.formula import sets, syntax
from searcher.formula.parser import parse
from searcher.formula.syntax import Compare, Constant, Induced, Loop, Name, Node, Variable
from searcher.formula.variables import map_children, renamed, substituted
from searcher.invariants import INVARIANTS, SIGNATURES
from searcher.invariants.letters import LETTER
from searcher.invariants.null_graph import on_null_graph

COMPONENTS = Name("components")

_DEFINED_AS = {
    "n": "sum(1 for v in V)",
    "m": "sum(1 for u, v in E)",
    "d": "sum(1 for v in N[i])",
    "triangles": "sum(1 for u, v in E for w in N[v] if v < w and adjacent[u,w])",
    "connected": "components == 1",
}

_AS_ON_NULL_GRAPH = {"n", "m", "d", "adjacent", "components", "connected", "tree", "triangles"}
"""Restricted to the empty set, these have the values that they have on the null graph."""


class _Elsewhere(Exception):
    """The formula needs the subgraph itself."""


@lru_cache(1024)
def in_place(node: Induced) -> Node | None:
    """The same value and slack, with nothing but `components` left on the subgraph. None if there is no such rule."""
    body = renamed(node.body, lambda name, _: "." + name, node.vertices.free)
    try:
        inside = _restricted(body, node.vertices)
    except _Elsewhere:
        return None
    if body.names <= _AS_ON_NULL_GRAPH and is_total(inside) and is_total(node.vertices):
        return inside
    return or_null_graph(node, inside)


def or_null_graph(node: Induced, otherwise: Node) -> Node:
    """The node's value if its set is empty, and `otherwise` if not."""
    has_members = Compare(">", sets.size(node.vertices), Constant(Fraction(0)))
    return syntax.Choice(has_members, otherwise, on_null_graph(node.body))


@cache
def _definition(name: str) -> Node:
    definition = INVARIANTS.get(name)
    text = _DEFINED_AS.get(name) or (definition and definition.screen)
    if not definition or not isinstance(text, str) or definition.indices not in ([], ["i"]):
        raise _Elsewhere
    tree = parse(text, SIGNATURES, variables=definition.indices).tree
    return sets.bare(tree) if tree.kind == "test" else tree


def _restricted(node: Node, vertices: syntax.VertexSet) -> Node:
    """The vertices keep their order in the subgraph, but not their numbers."""
    match node:
        case (
            Compare(_, Variable(), Variable())
            | Name("adjacent", (Variable(), Variable()))
            | syntax.Label(_, Variable())
            | syntax.Neighbours(Variable())
            | syntax.Vertices()
            | syntax.Edges()
            | Name("h" | "pi" | "e")
        ):
            return node
        case Name("components"):
            return Induced(vertices, node)
        case Name(name) if name.startswith(LETTER):
            return node
        case Name(name, indices) if all(isinstance(index, Variable) for index in indices):
            body = renamed(_definition(name), lambda name, _: "." + name, vertices.free | node.free)
            return _restricted(substituted(body, {Variable("i"): index for index in indices}), vertices)
        case Loop(variables, syntax.Vertices() | syntax.Edges() | syntax.Neighbours(), _):
            node = map_children(node, lambda child: _restricted(child, vertices))
            condition = node.condition
            for name in reversed(variables):
                condition = sets.both(sets.has(vertices, Variable(name)), condition)
            return replace(node, condition=condition)
        case Constant() | syntax.Truth() | syntax.Element() | syntax.Missing():
            return node
    if isinstance(node, syntax.Operation | syntax.Aggregate | Loop | syntax.Range | syntax.Items):
        return map_children(node, lambda child: _restricted(child, vertices))
    raise _Elsewhere


@lru_cache(1024)
def is_total(node: Node) -> bool:
    """Whether it is sure to have a value."""
    return faults(node) == frozenset()
