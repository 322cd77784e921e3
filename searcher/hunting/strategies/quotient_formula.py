"""A formula in floats on many quotient matrices at once. It only steers: what it suggests is then built.

A loop runs over cells where the formula says vertices. Degrees and counts are those of every graph with
that quotient. Eigenvalues are the quotient's own, which are some of the graph's. NaN stands for undefined.
"""

from collections.abc import Callable
from functools import cache, cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from searcher.formula import syntax
from searcher.formula.rewrite import Macro, expand
from searcher.formula.syntax import Node
from searcher.hunting.scoring import Floats
from searcher.hunting.steering import TIE, parsed
from searcher.hunting.strategies import quotient_kernels
from searcher.invariants import INVARIANTS

Scope = dict[str, NDArray[np.intp]]
"""The cell of each loop variable, in each instance of the enclosing loops."""

_FUNCTIONS: dict[str, Callable[..., Any]] = {
    **{"+": np.add, "-": np.subtract, "*": np.multiply, "/": np.divide, "**": np.power},
    **{"min": np.minimum, "max": np.maximum, "neg": np.negative},
    **{name: getattr(np, name) for name in ("abs", "sqrt", "floor", "ceil", "log", "exp")},
}
_MOST_VARIABLES = 3


@cache
def _formula(node: syntax.Name) -> Node | None:
    """The name in terms of others, where its definition gives that."""
    known = INVARIANTS.get(node.name)
    if known is None or not isinstance(known.screen, str):
        return None
    indices = tuple(known.indices)
    return expand(node, {node.name: Macro(indices, parsed(known.screen, indices))})


def is_supported(node: Node, variables: int = 0) -> bool:
    """Whether quotients say enough about the formula."""
    match node:
        case syntax.Name(name, indices):
            if name not in INVARIANTS or not INVARIANTS[name].quotient:
                return (formula := _formula(node)) is not None and is_supported(formula)
            return all(
                not index.free and is_supported(index)
                if letter == "k"
                else isinstance(index, syntax.Variable)
                for letter, index in zip(INVARIANTS[name].indices, indices, strict=True)
            )
        case syntax.Constant(value):
            return abs(value) < 2**300
        case syntax.Vertices() | syntax.Edges() | syntax.Neighbours(syntax.Variable()):
            return True
        case syntax.Aggregate("all" | "any" | "min" | "max" | "sum", loops):
            variables += sum(len(loop.variables) for loop in loops)
        case syntax.Call(function) if function not in _FUNCTIONS:
            return False
        case _ if not isinstance(node, syntax.Operation | syntax.Truth | syntax.Loop):
            return False
    return variables <= _MOST_VARIABLES and all(is_supported(child, variables) for child in node.children())


@cache
def _pairs(cells: int) -> tuple[NDArray[np.intp], ...]:
    return np.triu_indices(cells)


class Cells:
    """Quotient matrices and their cell sizes. In every array the chain is the last index."""

    def __init__(self, matrices: Floats, sizes: Floats, relative: bool) -> None:
        self._matrices, self.sizes, self._relative = matrices, sizes, relative
        self.degrees: Floats = matrices.sum(1)
        self._known: dict[str, Any] = {}

    def slack(self, node: Node, scope: Scope | None = None) -> Any:
        """Positive where a test holds with room, 0 at a tie, and negative where it fails."""
        scope = scope or {}
        match node:
            case syntax.Compare(relation):
                larger, smaller = self.number(node.larger, scope), self.number(node.smaller, scope)
                gap, size = larger - smaller, np.minimum(np.abs(larger), np.abs(smaller))
                gap = gap * (np.abs(gap) > TIE * (1 + size))
                if self._relative:
                    gap = gap / np.where(size > TIE, size, 1)
                if relation in ("==", "!="):
                    gap = np.abs(gap) * (1 if relation == "!=" else -1)
                return gap if relation in (">=", "==") else np.where(gap == 0, -TIE, gap)
            case syntax.Not(test):
                inner = self.slack(test, scope)
                return np.where(inner == 0, -TIE, np.where(inner == -TIE, 0, -inner))
            case syntax.Logic(connective):
                left, right = self.slack(node.left, scope), self.slack(node.right, scope)
                if connective == "and":
                    return np.where(left < 0, left, np.minimum(left, right))
                return np.where(left >= 0, left, np.maximum(left, right))
            case syntax.Choice(test, then, otherwise):
                return np.where(
                    self.slack(test, scope) >= 0, self.slack(then, scope), self.slack(otherwise, scope)
                )
            case syntax.Aggregate():
                return self._aggregate(node, scope)
        truth = node.value if isinstance(node, syntax.Truth) else self.number(node, scope)
        return np.where(truth, np.inf, -np.inf)

    def number(self, node: Node, scope: Scope) -> Any:
        key = f"{node.key}{id(scope) if node.free else ''}"
        if key not in self._known:
            self._known[key] = self._number(node, scope), scope  # holding the scope keeps its id unique
        return self._known[key][0]

    def _number(self, node: Node, scope: Scope) -> Any:
        match node:
            case syntax.Call("**", (base, syntax.Constant(power))) if power in (2, 3, 4):
                value = self.number(base, scope)
                square = value * value
                return square if power == 2 else square * (value if power == 3 else square)
            case syntax.Call(function, operands):
                return _FUNCTIONS[function](*(self.number(operand, scope) for operand in operands))
            case syntax.Constant(value):
                return np.float64(value)
            case syntax.Name(name, indices) if read := INVARIANTS[name].quotient:
                return read(
                    self,
                    *(
                        scope[i.name] if isinstance(i, syntax.Variable) else self.number(i, {})
                        for i in indices
                    ),
                )
            case syntax.Name() if formula := _formula(node):
                return self.slack(formula, scope) >= 0 if node.is_test else self.number(formula, scope)
            case syntax.Count(test):
                return (self.slack(test, scope) >= 0) * 1.0
            case syntax.Choice(test, then, otherwise):
                return np.where(
                    self.slack(test, scope) >= 0, self.number(then, scope), self.number(otherwise, scope)
                )
            case syntax.Aggregate():
                return self._aggregate(node, scope)
        raise TypeError(f"not a number: {node}")

    def _aggregate(self, node: syntax.Aggregate, scope: Scope) -> Any:
        """Each row of the body's value is one instance. Those of one outer instance lie together."""
        cells, chains = self.sizes.shape
        scope = {name: scope[name] for name in node.free}
        outer = rows = len(next(iter(scope.values()))) if scope else 1
        weight: Any = None
        for loop in node.loops:
            members = _pairs(cells) if loop.domain == syntax.Edges() else (np.arange(cells),)
            count = len(members[0])
            scope = {name: np.repeat(cell, count) for name, cell in scope.items()}
            ends = [np.tile(cell, rows) if rows > 1 else cell for cell in members]
            scope.update(zip(loop.variables, ends, strict=True))
            match loop.domain:
                case syntax.Vertices():
                    factor = self.sizes[ends[0]]
                case syntax.Neighbours(syntax.Variable(centre)):
                    factor = self._matrices[scope[centre], ends[0]]
                case syntax.Edges():
                    factor = self._edges[*ends]
                case _:
                    raise TypeError(f"quotients have no loop over {loop.domain}")
            weight = factor if weight is None else np.repeat(weight, count, 0) * factor
            if loop.condition:
                weight = weight * self._holds(loop.condition, scope)
            rows *= count
        body = self.slack(node.body, scope) if node.kind == "test" else self.number(node.body, scope)
        if node.function == "sum":
            result = np.where(weight > 0, weight * body, 0).reshape(outer, -1, chains).sum(1)
        else:
            fold, empty = (np.min, np.inf) if node.function in ("min", "all") else (np.max, -np.inf)
            result = fold(np.where(weight > 0, body, empty).reshape(outer, -1, chains), 1)
            if node.kind == "number":
                result[np.isinf(result)] = np.nan
        return result if node.free else result[0]

    def _holds(self, test: Node, scope: Scope) -> Any:
        match test:
            case syntax.Compare(">=", larger, smaller):
                return self.number(larger, scope) >= self.number(smaller, scope) - TIE
            case syntax.Logic("and", left, right):
                return self._holds(left, scope) & self._holds(right, scope)
        return self.slack(test, scope) >= 0

    @cached_property
    def mean_neighbour_degrees(self) -> Any:
        return np.einsum("ijc,jc->ic", self._matrices, self.degrees) / self.degrees

    @cached_property
    def _edges(self) -> Any:
        return self._matrices * self.sizes[:, None] * (1 - np.eye(len(self.sizes)) / 2)[:, :, None]

    @cached_property
    def order(self) -> Any:
        return self.sizes.sum(0)

    def eigenvalue(self, matrix: str, rank: Any) -> Floats:
        """A rank in the lower half of the graph's spectrum is counted from the bottom of the quotient's."""
        cells, chains = self.sizes.shape
        ranks = np.where(2 * rank <= self.order, rank, cells - self.order + rank).clip(1, cells)
        symmetric = np.sqrt(self._matrices * self._matrices.transpose(1, 0, 2), order="C")
        if matrix == "lap":
            symmetric *= -1
            symmetric.reshape(-1, chains)[:: cells + 1] += self.degrees
        values: Floats = 2 * self.degrees.max(0)
        quotient_kernels.eigenvalues(symmetric, ranks, np.empty((4, chains)), values)
        return values
