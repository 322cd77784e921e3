"""Formulas in the few forms that the screen compiles."""

from dataclasses import replace
from functools import cache

from searcher.formula import syntax
from searcher.formula.parser import parse
from searcher.formula.rewrite import Macro, expand, map_children
from searcher.formula.spectral import normalised
from searcher.formula.syntax import Node
from searcher.invariants import INVARIANTS, SIGNATURES


def written_out(node: Node) -> Node:
    """With no name that a formula defines, and with equal matrices in equal letters."""
    return _tidied(_expanded(normalised(node)))


@cache
def named_matrices() -> dict[Node, str]:
    spectra = (name for name, signature in SIGNATURES.items() if signature.is_spectrum)
    return {written_out(syntax.Spectrum(name)): name for name in spectra}


def on_trees(node: Node) -> Node:
    """With the names that are simpler on a tree written out. The graph of an `on` need not be a tree."""
    if isinstance(node, syntax.On):
        return node
    node = map_children(node, on_trees)
    if isinstance(node, syntax.Name) and (definition := INVARIANTS.get(node.name)) and definition.on_trees:
        return expand(node, {node.name: _defined_as(definition.on_trees, definition.indices)})
    return node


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
        case syntax.Matrix() if not node.free:
            return _relettered(node, {})
        case syntax.Loop((vertex,), "N", centre, condition) if centre and not isinstance(
            centre, syntax.Variable
        ):
            beside = syntax.Name("adjacent", (centre, syntax.Variable(vertex)), True)
            return syntax.Loop(
                (vertex,), "V", None, syntax.Logic("and", beside, condition) if condition else beside
            )
    return node


def _relettered(node: Node, letters: dict[str, str]) -> Node:
    """Each variable named by how many others are bound around it. A matrix within that reads none is done."""
    if isinstance(node, syntax.Variable | syntax.Element):
        return replace(node, name=letters[node.name])
    if isinstance(node, syntax.Matrix) and letters and not node.free:
        return node
    bound = [node.row, node.column] if isinstance(node, syntax.Matrix) else []
    if isinstance(node, syntax.Aggregate):
        bound = [name for loop in node.loops for name in loop.variables]
    inner = letters | {name: f"#{place}" for place, name in enumerate(bound, len(letters))}
    node = map_children(node, lambda child: _relettered(child, inner))
    if isinstance(node, syntax.Loop):
        return replace(node, variables=tuple(letters[name] for name in node.variables))
    if isinstance(node, syntax.Matrix):
        return replace(node, row=inner[node.row], column=inner[node.column])
    return node
