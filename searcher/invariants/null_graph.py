"""Formulas on the graph with no vertices, which the empty set induces."""

from dataclasses import replace
from fractions import Fraction

from searcher.formula import syntax
from searcher.formula.graphs import pattern_of
from searcher.formula.syntax import Constant, Missing, Node, Truth
from searcher.formula.variables import map_children
from searcher.invariants import INVARIANTS
from searcher.invariants.letters import LETTER

_NOUGHT = Constant(Fraction(0))


def on_null_graph(node: Node) -> Node:
    """A formula that has, on any graph, the value that the node has on the null graph."""
    match node:
        case syntax.Name(name) if name.startswith(LETTER) or (
            name in INVARIANTS and INVARIANTS[name].is_constant
        ):
            return node
        case syntax.Name(name) if name in INVARIANTS and (value := INVARIANTS[name].on_null) is not None:
            return Truth(value) if isinstance(value, bool) else Constant(Fraction(value))
        case syntax.Copies():
            return Truth(False) if node.is_test else _NOUGHT
        case syntax.Induced(_, body) | syntax.On("complement", _, body):
            return on_null_graph(body)
        case syntax.On(graph, arguments) if not pattern_of(graph, len(arguments)).reads_this:
            return replace(node, arguments=tuple(map(on_null_graph, arguments)))
        case syntax.Aggregate(loops=loops) | syntax.Ranked(loops=loops) if not any(
            isinstance(loop.domain, syntax.SearchDomain) for loop in loops
        ):
            return _over_nothing(node)
        case syntax.OfMatrix(function=function):
            return Constant(Fraction(function != "rank"))
        case syntax.Constant() | syntax.Truth() | syntax.Element() | Missing():
            return node
        case _ if isinstance(node, syntax.Operation | syntax.Range | syntax.Items):
            return map_children(node, on_null_graph)
    missing = Missing("a value that the graph with no vertices lacks")
    if isinstance(node, syntax.Domain):
        return syntax.Items((missing,))
    return syntax.Compare("==", missing, _NOUGHT) if node.kind == "test" else missing


def _over_nothing(node: syntax.Aggregate | syntax.Ranked) -> Node:
    loops = []
    for loop in node.loops:
        if isinstance(loop.domain, syntax.VertexDomain | syntax.Spectrum | syntax.Matrix):
            loops.append(syntax.Loop(loop.variables[:1], syntax.Items(())))
            return node.with_scope(tuple(loops), Truth(True) if node.body.kind == "test" else _NOUGHT)
        loops.append(map_children(loop, on_null_graph))
    return node.with_scope(tuple(loops), on_null_graph(node.body))
