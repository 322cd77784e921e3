"""Formulas in the few forms that the screen compiles."""

from functools import cache

from searcher.evaluation.induced import in_place, or_null_graph
from searcher.formula import syntax
from searcher.formula.parser import parse
from searcher.formula.rewrite import Macro, expand
from searcher.formula.spectral import normalised
from searcher.formula.syntax import Node
from searcher.formula.variables import map_children, relettered
from searcher.invariants import INVARIANTS, SIGNATURES, SPECTRA


def written_out(node: Node) -> Node:
    """With no name that a formula defines, and in standard letters."""
    return relettered(_tidied(_expanded(normalised(relettered(_with_null_graphs(node)), SPECTRA))))


@cache
def named_matrices() -> dict[Node, str]:
    return {written_out(syntax.Spectrum(name)): name for name in SPECTRA}


def on_trees(node: Node) -> Node:
    """With the names that are simpler on a tree written out. The graph of an `on` need not be a tree."""
    if node.reads == syntax.Reads.ANYTHING:
        return node
    node = map_children(node, on_trees)
    if isinstance(node, syntax.Name) and (definition := INVARIANTS.get(node.name)) and definition.on_trees:
        return expand(node, {node.name: _defined_as(definition.on_trees, definition.indices)})
    return node


def _with_null_graphs(node: Node) -> Node:
    """A kernel has no graph without vertices. Nor does it make a subgraph that the formula can do without."""
    if not isinstance(node, syntax.Induced):
        return map_children(node, _with_null_graphs)
    simpler = in_place(node)
    if simpler and not any(isinstance(part, syntax.Induced) for part in simpler.walk()):
        return simpler
    inner = map_children(node, _with_null_graphs)
    return or_null_graph(inner, inner)


def _expanded(node: Node) -> Node:
    return expand(node, {name: macro for name in node.names if (macro := _macro(name))})


@cache
def _macro(name: str) -> Macro | None:
    definition = INVARIANTS.get(name)
    if definition is None or not isinstance(definition.screen, str):
        return None
    return _defined_as(definition.screen, definition.indices)


def _defined_as(formula: str, indices: list[str]) -> Macro:
    body = parse(formula, SIGNATURES, variables=indices).tree
    if body.kind == "test":  # a named test has no slack, even when a comparison defines it
        body = syntax.Choice(body, syntax.Truth(True), syntax.Truth(False))
    return Macro(tuple(indices), _expanded(body))


def _tidied(node: Node) -> Node:
    node = map_children(node, _tidied)
    match node:
        case syntax.Loop((vertex,), syntax.Neighbours(centre), condition) if not isinstance(
            centre, syntax.Variable
        ):
            beside = syntax.Name("adjacent", (centre, syntax.Variable(vertex)), True)
            return syntax.Loop(
                (vertex,), syntax.Vertices(), syntax.Logic("and", beside, condition) if condition else beside
            )
    return node
