"""What every part of the parser shares: the source, the variables in scope and the limits on size."""

import ast
from abc import ABC, abstractmethod
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import replace
from functools import reduce
from typing import get_args

from searcher.errors import InputError
from searcher.formula.graphs import Renumbering
from searcher.formula.limits import MAX_DEPTH, MAX_LOOPS, MAX_NODES
from searcher.formula.source import Source
from searcher.formula.syntax import (
    Count,
    Element,
    Fold,
    Label,
    Loop,
    MatrixFunction,
    Node,
    Signature,
    Variable,
)

FUNCTIONS = ("abs", "sqrt", "floor", "ceil", "log", "log2", "exp", "fib")
TRIGONOMETRIC = ("cos", "sin", "tan")
OF_MATRICES: tuple[MatrixFunction, ...] = get_args(MatrixFunction)
AGGREGATES: tuple[Fold, ...] = get_args(Fold)
SETS = ("V", "E", "N")
RESERVED = frozenset(FUNCTIONS + AGGREGATES + SETS) - {"prod", "log2"}
"""No variable or plugin has these names. Other function words are told from names by their brackets."""


class Reader(ABC):
    def __init__(self, source: Source, signatures: Mapping[str, Signature]) -> None:
        self.source, self.signatures = source, signatures
        self.scope: dict[str, Variable | Element | Label] = {}
        """A set or a labelling is held as a `Label`, whose vertex means nothing."""
        self.left_behind: frozenset[str] = frozenset()
        """The sets and labellings in scope that belong to a graph with other vertices."""
        self.renumberings: list[tuple[frozenset[str], Renumbering]] = []
        """For each enclosing `on` that changes the vertices: the variables outside it, and their new numbers."""
        self.from_zero: set[str] = set()
        """The variables in scope that are sure to be 0 at some point where this part is looked at."""
        self.depth = self.nodes = 0

    @abstractmethod
    def translate(self, node: ast.expr) -> Node: ...

    @abstractmethod
    def comprehension(
        self, clauses: list[ast.comprehension], body: ast.expr, read: Callable[[ast.expr], Node]
    ) -> tuple[tuple[Loop, ...], Node]:
        """The loops, and the body as it is read within them."""

    def error(self, at: ast.expr, message: str) -> InputError:
        return self.source.error(at.col_offset, message)

    def read(self, node: ast.expr) -> Node:
        self.depth += 1
        self.nodes += 1
        try:
            self.check_size(node)
            result = self.translate(node)
            self.check_size(node, result.height - self.depth)
            return result
        finally:
            self.depth -= 1

    def number(self, node: ast.expr) -> Node:
        return as_number(self.read(node))

    def test(self, node: ast.expr) -> Node:
        result = self.read(node)
        if result.kind != "test":
            text = self.source.segment(node).strip()
            raise self.error(
                node, f"this is a number, and a test is needed: compare it, as in {text[:40]} > 0"
            )
        return result

    def vertex(self, node: ast.expr) -> Node:
        """A number where a vertex is wanted. One chosen outside an `on` stays the same vertex inside."""
        number = self.number(node)
        name = number.name if isinstance(number, Variable) else None
        for outside, renumber in self.renumberings:
            number = renumber(number) if name in outside else number
        return number

    def label(self, at: ast.expr, name: str, vertex: Node) -> Label:
        found = self.scope[name]
        assert isinstance(found, Label)
        if name in self.left_behind:
            raise self.error(
                at,
                f"{name} was chosen on a graph with other vertices. It carries over to the complement, "
                "to a power, to a change of one edge, and to induced(G, …), as in induced(G, V - {i})",
            )
        return replace(found, vertex=vertex)

    @contextmanager
    def guarded(self) -> Iterator[None]:
        """For a part that is not always looked at."""
        outer, self.from_zero = self.from_zero, set()
        yield
        self.from_zero = outer

    def bind(self, at: ast.expr, variable: Variable | Element | Label) -> None:
        if variable.name in self.scope or variable.name in RESERVED:
            what = "vertex" if isinstance(variable, Variable) else "variable"
            raise self.error(at, f"the name {variable.name} is taken: call this {what} something else")
        self.scope[variable.name] = variable
        if len(self.scope) > MAX_LOOPS:
            raise self.error(at, f"more than {MAX_LOOPS} vertices or numbers are looped over at once")

    def check_size(self, at: ast.expr, links: int = 0) -> None:
        if self.depth + links > MAX_DEPTH:
            raise self.error(at, f"the formula is nested more than {MAX_DEPTH} deep")
        if self.nodes > MAX_NODES:
            raise self.error(at, f"the formula unfolds into more than {MAX_NODES:,} parts")

    def repeat(self, at: ast.expr, part: Node, times: int = 1) -> None:
        """Count further copies of a part against the limit."""
        self.nodes += times * sum(1 for _ in part.walk())
        self.check_size(at)

    def chain(self, at: ast.expr, parts: list[Node], join: Callable[[Node, Node], Node]) -> Node:
        self.check_size(at, len(parts))
        return reduce(join, parts)


def as_number(node: Node) -> Node:
    return Count(node) if node.kind == "test" else node
