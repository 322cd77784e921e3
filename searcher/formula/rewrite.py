"""Replacing names by the formulas that define them."""

from collections.abc import Mapping
from dataclasses import dataclass
from itertools import islice

from searcher.errors import InputError
from searcher.formula.graphs import let
from searcher.formula.limits import MAX_NODES
from searcher.formula.syntax import Eigenvalue, Element, Name, Node, On, Reads, Spectrum, Variable
from searcher.formula.variables import fresh, map_children, renamed, substituted


@dataclass(frozen=True)
class Macro:
    parameters: tuple[str, ...]
    body: Node


def expand(node: Node, macros: Mapping[str, Macro]) -> Node:
    """The node with every macro written out. The macros' own bodies must be expanded already."""

    def visit(node: Node, depth: int) -> Node:
        node = map_children(node, lambda child: visit(child, depth + 1))
        if isinstance(node, Spectrum) and node.name in macros:
            body = macros[node.name].body
            assert isinstance(body, Eigenvalue)
            return prefixed(body.matrix, f"{node.name}.")
        if isinstance(node, Name) and node.name in macros:
            # The prefix is part of the keys that stored sweeps are found by.
            node = _call(macros[node.name], node.indices, f"{node.name}.{depth if node.indices else ''}")
            if next(islice(node.walk(), MAX_NODES, None), None):
                raise InputError(f"with its names written out, the formula has more than {MAX_NODES:,} parts")
        return node

    return visit(node, 0)


def prefixed(node: Node, prefix: str) -> Node:
    """With the prefix, which has a dot, before each bound variable. Such variables are not shown to the user."""
    return renamed(node, lambda name, within: prefix + name)


def _call(macro: Macro, indices: tuple[Node, ...], prefix: str) -> Node:
    arguments = dict(zip(macro.parameters, indices, strict=True))
    moved = {name for part in macro.body.walk() if part.reads == Reads.ANYTHING for name in _carried(part)}
    taken = frozenset[str]().union(*(index.free for index in indices))
    # An index that the body carries to another graph is worked out first, on this one.
    early = {
        name: Element(fresh(prefix + name, taken))
        for name, index in arguments.items()
        if name in moved and not isinstance(index, Variable)
    }
    changes: dict[Node, Node] = {Variable(name): early.get(name, index) for name, index in arguments.items()}
    body = substituted(prefixed(macro.body, prefix), changes)
    for name, element in early.items():
        body = let(element.name, arguments[name], body)
    return body


def _carried(node: Node) -> frozenset[str]:
    return node.body.free if isinstance(node, On) else node.free
