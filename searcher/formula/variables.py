"""Renaming bound variables and substituting for free ones. Neither ever captures a variable."""

from collections.abc import Callable, Container, Mapping
from dataclasses import fields, replace
from typing import Any, TypeVar

from searcher.formula.syntax import Binder, Element, Label, Loop, Node, Reads, Variable

N = TypeVar("N", bound=Node)


def map_children(node: N, change: Callable[[Node], Node]) -> N:
    def changed(value: Any) -> Any:
        if isinstance(value, tuple):
            return tuple(changed(item) for item in value)
        return change(value) if isinstance(value, Node) else value

    return replace(node, **{field.name: changed(getattr(node, field.name)) for field in fields(node)})


def fresh(name: str, taken: Container[str]) -> str:
    """The name, with as many dots after it as it takes to be new. No typed name has a dot."""
    while name in taken:
        name += "."
    return name


def renamed(
    node: N,
    choose: Callable[[str, int], str],
    avoid: frozenset[str] = frozenset(),
    vary: Callable[[str, Container[str]], str] = fresh,
) -> N:
    """With each bound variable called `choose(its name, the number of variables nested within its scope)`.

    A choice that is free in the node, bound further out or in `avoid` is varied. So none hides another.
    """
    depths: dict[int, int] = {}

    def depth(part: Node) -> int:
        if id(part) not in depths:
            own = sum(len(loop.variables) for loop in part.scope[0]) if isinstance(part, Binder) else 0
            depths[id(part)] = own + max(map(depth, part.children()), default=0)
        return depths[id(part)]

    def visit(part: Any, letters: Mapping[str, str], taken: frozenset[str]) -> Any:
        if isinstance(part, Variable | Element):
            return replace(part, name=letters.get(part.name, part.name))
        if isinstance(part, Label):
            part = replace(part, name=letters.get(part.name, part.name))
        if not isinstance(part, Binder):
            return map_children(part, lambda child: visit(child, letters, taken))
        (loops, body), within, changed = part.scope, depth(part), []
        for loop in loops:
            domain, names = visit(loop.domain, letters, taken), []
            for name in loop.variables:
                within -= 1
                names.append(vary(choose(name, within), taken))
                letters, taken = {**letters, name: names[-1]}, taken | {names[-1]}
            changed.append(
                Loop(tuple(names), domain, loop.condition and visit(loop.condition, letters, taken))
            )
        return part.with_scope(tuple(changed), visit(body, letters, taken))

    result: N = visit(node, {}, avoid | node.free)
    return result


def relettered(node: N) -> N:
    """In standard letters. Parts that differ only in their bound variables become equal, wherever they stand."""
    return renamed(node, lambda name, within: f"#{within}")


def substituted(node: Node, changes: Mapping[Node, Node]) -> Node:
    """With each part that is a key of `changes` replaced, all at once.

    A part is left where it means something else: where its variable is bound anew, or on another graph. What
    replaces a variable is read where the variable stood, which may be on another graph.
    """

    def visit(part: Node, changes: Mapping[Node, Node]) -> Node:
        if part in changes:
            return changes[part]
        if part.reads == Reads.ANYTHING:
            changes = {old: new for old, new in changes.items() if old.reach == Reads.PARTS}
        changes = {old: new for old, new in changes.items() if old.free <= part.free}
        return map_children(part, lambda child: visit(child, changes)) if changes else part

    names = frozenset[str]().union(*(part.free for change in changes.items() for part in change))
    return visit(renamed(node, lambda name, within: name, names), changes)
