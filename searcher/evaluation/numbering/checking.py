"""Going through a formula for anything that tells two numberings apart.

A variable over V is either a vertex or a mere counter. A formula is free of the numbering if every vertex in it is
such a variable, which is never used as a number, and is put in order with others only where they could be swapped.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from itertools import count

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.terms import THIS, Pattern
from searcher.evaluation.numbering.orders import Instances, flattened, groups, is_order, may_be_swapped
from searcher.evaluation.numbering.ranges import over_vertices
from searcher.formula import graphs, syntax
from searcher.formula.printer import text_of, typed_letter
from searcher.formula.syntax import (
    Aggregate,
    Compare,
    Constant,
    Element,
    Loop,
    Name,
    Node,
    On,
    Variable,
)
from searcher.formula.variables import renamed, substituted
from searcher.invariants import INVARIANTS, SIGNATURES

_LONGEST_QUOTE = 60
_Plain = (
    syntax.Operation
    | Constant
    | syntax.Truth
    | syntax.Eigenvalue
    | Loop
    | syntax.Vertices
    | syntax.Edges
    | syntax.Range
    | syntax.Items
    | syntax.Spectrum
    | syntax.Copies
    | syntax.Missing
    | syntax.AtRank
    | syntax.Subsets
    | syntax.Labellings
)
"""The forms that add no dependence of their own."""


class _Depends(Exception):
    pass


@lru_cache(maxsize=1024)
def dependence(formula: Node, with_slack: bool = False) -> str:
    """Why its value, or whether it has one, may depend on the numbering. Empty if it is proved not to.

    `with_slack`, whether a true test is tight counts too. A plugin's function is taken not to depend on it.
    """
    numbers = count()
    tree = over_vertices(renamed(formula, lambda name, _: f"{name}@{next(numbers)}"), frozenset())
    picks_a_side = any(
        (isinstance(part, syntax.Logic) and part.connective == "or")
        or (isinstance(part, syntax.Not) and not isinstance(part.test, Name | Compare))
        for part in tree.walk()
    )
    try:
        _Check(_vertices(tree), with_slack and picks_a_side, ({},)).visit(tree)
    except _Depends as reason:
        return str(reason)
    return ""


def _quoted(node: Node) -> str:
    letters: dict[Node, Node] = {
        form(name): form(typed_letter(name)) for name in node.free for form in (Variable, Element)
    }
    text = re.sub(r"@\d+", "", text_of(substituted(node, letters), SIGNATURES))
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def _vertex_places(node: Node) -> tuple[Node, ...]:
    """The children that stand for vertices."""
    match node:
        case Name(name, indices) if name not in INVARIANTS or INVARIANTS[name].indices != ["k"]:
            return indices
        case syntax.Neighbours(centre) | syntax.Label(_, centre):
            return (centre,)
        case On():
            return tuple(node.arguments[place] for place in _vertex_arguments(_pattern(node)))
    return ()


def _pattern(node: On) -> Pattern:
    return graphs.pattern_of(node.graph, len(node.arguments))


def _vertex_arguments(pattern: Pattern) -> dict[int, Pattern]:
    """The places of the arguments that are vertices, each with the graph that it is a vertex of."""
    parts = filter(graphs.takes_vertices, pattern.walk())
    return {graphs.place_of(run.size): part.parts[0] for part in parts for run in part.runs}


def _parts(node: Node) -> Iterator[Node]:
    """All but those read on a named graph, whose numbering is fixed."""
    yield node
    for child in (
        node.arguments if isinstance(node, On) and not _pattern(node).reads_this else node.children()
    ):
        yield from _parts(child)


def _vertices(tree: Node) -> frozenset[str]:
    """The variables that seem to be meant as vertices. A wrong guess only makes the check fail."""
    found: set[str] = set()
    alike: list[set[str]] = []
    for part in _parts(tree):
        for place in _vertex_places(part):
            found |= place.free
        match part:
            case Loop(variables, syntax.Edges() | syntax.Neighbours()):
                found.update(variables)
            case Loop((name,), syntax.Items((value,))):
                alike.append({name, *value.free})
            case syntax.VertexSet(vertex):
                found.add(vertex)
            case syntax.Entries(row, column):
                alike.append({row, column})
            case Compare(_, Variable(i), Variable(j)):
                alike.append({i, j})
    while more := {name for names in alike if names & found for name in names} - found:
        found |= more
    return frozenset(found)


@dataclass(frozen=True)
class _Check:
    vertices: frozenset[str]
    keeps_order: bool
    spellings: tuple[Mapping[str, Node], ...]
    """How each vertex in scope is written on the first graph, and after each deletion of a vertex."""

    def visit(self, node: Node) -> None:
        places = () if isinstance(node, On) else _vertex_places(node)
        if any(place not in self.spellings[-1].values() for place in places):
            raise _Depends(f"{_quoted(node)} picks a vertex by its number")
        match node:
            case Variable(name) | Element(name):
                self._is_number(name)
            case Name(_, indices):
                self._visit_all(() if places else indices)
            case syntax.Neighbours() | syntax.Label():
                pass
            case syntax.VertexSet(vertex, test):
                self._with({vertex: Variable(vertex)}).visit(test)
            case syntax.Induced(vertices, body):
                self.visit(vertices)
                for name in sorted(body.free):
                    self._is_number(name)
                replace(self, spellings=({},)).visit(body)
            case syntax.Ranked(loops, body):  # like a fold that passes over nothing
                self._aggregate(Aggregate("max", loops, body))
            case Compare("==" | "!=", left, right) if self._are_vertices(left, right):
                pass
            case Compare(">" | ">=", left, right) if self._are_vertices(left, right):
                raise _Depends(f"{_quoted(node)} compares vertices by their numbers")
            case On():
                self._on(node)
            case syntax.Matrix(row, column, entry) | syntax.OfMatrix(row, column, entry):
                self._with({name: Variable(name) for name in (row, column) if name in self.vertices}).visit(
                    entry
                )
            case Aggregate("all" | "any" | "min" | "max" | "sum" | "prod"):
                self._aggregate(node)
            case _ if isinstance(node, _Plain):
                self._visit_all(tuple(node.children()))
            case _:
                raise _Depends("it has a form of which that is not known")

    def _on(self, node: On) -> None:
        pattern, shown = _pattern(node), replace(node, body=Name("…"))
        parts, places = [part for part in pattern.walk() if part.reads_this], _vertex_arguments(pattern)
        # With two copies of G, a vertex of one may be paired with vertex 0 of the other.
        has_one_copy = sum(part.word == THIS for part in parts) == 1
        if any(
            part.parts and CONSTRUCTIONS[part.word].by_number and not graphs.takes_vertices(part)
            for part in parts
        ):
            raise _Depends(f"{_quoted(shown)} picks vertices by their numbers")
        for place, argument in enumerate(node.arguments):
            if place not in places:
                self.visit(argument)
            elif not has_one_copy or argument not in self._after(places[place], node).spellings[-1].values():
                raise _Depends(f"{_quoted(shown)} picks a vertex by its number")
        if has_one_copy and graphs.renumbering(pattern, node.arguments) is not graphs.as_plain_number:
            self._after(pattern, node).visit(node.body)
            return
        for name in sorted(node.body.free):
            self._is_number(name)
        if pattern.reads_this:
            replace(self, spellings=({},)).visit(node.body)

    def _after(self, pattern: Pattern, node: On) -> "_Check":
        spellings = [*self.spellings]
        for place in graphs.deleted_places(pattern):
            gone = node.arguments[place]
            spellings.append(
                {name: graphs.renumbered(vertex, gone) for name, vertex in spellings[-1].items()}
            )
        return replace(self, spellings=tuple(spellings))

    def _visit_all(self, nodes: Sequence[Node]) -> None:
        for node in nodes:
            self.visit(node)

    def _is_number(self, name: str) -> None:
        if any(name in graph for graph in self.spellings):
            raise _Depends(f"the vertex {typed_letter(name)} is used as a number")

    def _with(self, more: Mapping[str, Node]) -> "_Check":
        return replace(self, spellings=(*self.spellings[:-1], {**self.spellings[-1], **more}))

    def _are_vertices(self, left: Node, right: Node) -> bool:
        """Of one graph. Two vertices that are both deleted by now may share a number."""
        is_present = any(isinstance(side, Variable) for side in (left, right))
        return any(
            {left, right} <= set(graph.values()) for graph in self.spellings[: None if is_present else 2]
        )

    def _aggregate(self, node: Aggregate) -> None:
        loops, tests, body = flattened(node, self.keeps_order)
        inner, own = self, list[str]()
        for loop in loops:
            match loop.domain:
                case syntax.Items((value,)) if (
                    value in inner.spellings[-1].values() and loop.variables[0] in self.vertices
                ):
                    inner = inner._with({loop.variables[0]: Element(loop.variables[0])})
                case domain:
                    inner.visit(domain)
                    if isinstance(domain, syntax.VertexDomain):
                        names = [name for name in loop.variables if name in self.vertices]
                        inner, own = inner._with({name: Variable(name) for name in names}), own + names
        orders = [test for test in tests if is_order(test) and test.free <= set(own)]
        tests = [test for test in tests if test not in orders]
        inner._visit_all([*(test for test in tests if not isinstance(test, Loop)), body])
        for group in groups(orders):
            if not may_be_swapped(
                group, orders, Instances(loops, tests, body), self.vertices, self.keeps_order
            ):
                *others, last = sorted(map(typed_letter, group))
                is_edge = any(loop.domain == syntax.Edges() and group & set(loop.variables) for loop in loops)
                raise _Depends(
                    f"{', '.join(others)} and {last} are taken in the order of their numbers"
                    f"{' (E has each edge once)' * is_edge}, and the formula is not plainly symmetric in them"
                )
