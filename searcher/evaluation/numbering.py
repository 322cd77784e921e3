"""Whether a formula may depend on how the vertices are numbered. A sweep tries only one numbering of each graph.

A variable over V is either a vertex or a mere counter. A formula is free of the numbering if every vertex in it is
such a variable, which is never used as a number, and is put in order with others only where they could be swapped.
"""

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import lru_cache
from itertools import count, pairwise, permutations

from searcher.evaluation.symmetry import Forms, conditions, faults, joined
from searcher.formula import syntax
from searcher.formula.graphs import DERIVED, renumbered
from searcher.formula.printer import text_of, typed_letter
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Compare,
    Constant,
    Element,
    Loop,
    Name,
    Node,
    On,
    Variable,
)
from searcher.formula.variables import map_children, renamed, substituted
from searcher.invariants import INVARIANTS, SIGNATURES

_ZERO, _ONE, _N = Constant(Fraction(0)), Constant(Fraction(1)), Name("n")
_MOST_OTHERS = 4
"""So many other variables may be permuted along with a swap."""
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
    tree = _over_vertices(renamed(formula, lambda name, _: f"{name}@{next(numbers)}"), frozenset())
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
    text = text_of(substituted(node, letters), SIGNATURES)
    return text if len(text) <= _LONGEST_QUOTE else text[: _LONGEST_QUOTE - 1] + "…"


def _over_vertices(node: Node, local: frozenset[str]) -> Node:
    """With range(n), and range(i) and the like for a `local` variable i over V, as loops over V."""
    if not isinstance(node, Aggregate):
        inner = local if node.reads < syntax.Reads.ANYTHING else frozenset()
        return map_children(node, lambda child: _over_vertices(child, inner))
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
    return map_children(node, lambda child: _over_vertices(child, local))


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


def _vertex_places(node: Node) -> tuple[Node, ...]:
    """The children that stand for vertices."""
    match node:
        case Name(name, indices) if name not in INVARIANTS or INVARIANTS[name].indices != ["k"]:
            return indices
        case syntax.Neighbours(centre):
            return (centre,)
        case On(graph, arguments) if graph in DERIVED:
            return arguments
    return ()


def _parts(node: Node) -> Iterator[Node]:
    """All but those read on a named graph, whose numbering is fixed."""
    yield node
    for child in node.arguments if isinstance(node, On) and node.graph not in DERIVED else node.children():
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
            case syntax.Matrix(row, column):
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
    graphs: tuple[Mapping[str, Node], ...]
    """How each vertex in scope is written on the first graph, and after each deletion of a vertex."""

    def visit(self, node: Node) -> None:
        places = _vertex_places(node)
        if any(place not in self.graphs[-1].values() for place in places):
            shown = replace(node, body=Name("…")) if isinstance(node, On) else node
            raise _Depends(f"{_quoted(shown)} picks a vertex by its number")
        match node:
            case Variable(name) | Element(name):
                self._is_number(name)
            case Name(_, indices):
                self._visit_all(() if places else indices)
            case syntax.Neighbours():
                pass
            case Compare("==" | "!=", left, right) if self._are_vertices(left, right):
                pass
            case Compare(">" | ">=", left, right) if self._are_vertices(left, right):
                raise _Depends(f"{_quoted(node)} compares vertices by their numbers")
            case On("without", (gone,), body):
                after = {name: renumbered(vertex, gone) for name, vertex in self.graphs[-1].items()}
                replace(self, graphs=(*self.graphs, after)).visit(body)
            case On("complement" | "with_edge" | "without", _, body):
                self.visit(body)
            case On(graph, arguments, body) if graph not in DERIVED:
                self._visit_all(arguments)
                for name in sorted(body.free):
                    self._is_number(name)
            case syntax.Matrix(row, column, entry):
                self._with({name: Variable(name) for name in (row, column) if name in self.vertices}).visit(
                    entry
                )
            case Aggregate("all" | "any" | "min" | "max" | "sum"):
                self._aggregate(node)
            case _ if isinstance(node, _Plain):
                self._visit_all(tuple(node.children()))
            case _:
                raise _Depends("it has a form of which that is not known")

    def _visit_all(self, nodes: Sequence[Node]) -> None:
        for node in nodes:
            self.visit(node)

    def _is_number(self, name: str) -> None:
        if any(name in graph for graph in self.graphs):
            raise _Depends(f"the vertex {typed_letter(name)} is used as a number")

    def _with(self, more: Mapping[str, Node]) -> "_Check":
        return replace(self, graphs=(*self.graphs[:-1], {**self.graphs[-1], **more}))

    def _are_vertices(self, left: Node, right: Node) -> bool:
        """Of one graph. Two vertices that are both deleted by now may share a number."""
        is_present = any(isinstance(side, Variable) for side in (left, right))
        return any({left, right} <= set(graph.values()) for graph in self.graphs[: None if is_present else 2])

    def _aggregate(self, node: Aggregate) -> None:
        loops, tests, body = _flattened(node, self.keeps_order)
        inner, own = self, list[str]()
        for loop in loops:
            match loop.domain:
                case syntax.Items((value,)) if (
                    value in inner.graphs[-1].values() and loop.variables[0] in self.vertices
                ):
                    inner = inner._with({loop.variables[0]: Element(loop.variables[0])})
                case domain:
                    inner.visit(domain)
                    if isinstance(domain, syntax.VertexDomain):
                        names = [name for name in loop.variables if name in self.vertices]
                        inner, own = inner._with({name: Variable(name) for name in names}), own + names
        orders = [test for test in tests if _is_order(test) and test.free <= set(own)]
        tests = [test for test in tests if test not in orders]
        inner._visit_all([*(test for test in tests if not isinstance(test, Loop)), body])
        for group in _groups(orders):
            if not self._may_be_swapped(group, orders, loops, tests, body):
                *others, last = sorted(map(typed_letter, group))
                is_edge = any(loop.domain == syntax.Edges() and group & set(loop.variables) for loop in loops)
                raise _Depends(
                    f"{', '.join(others)} and {last} are taken in the order of their numbers"
                    f"{' (E has each edge once)' * is_edge}, and the formula is not plainly symmetric in them"
                )

    def _may_be_swapped(
        self, group: set[str], orders: list[Node], loops: Sequence[Loop], tests: list[Node], body: Node
    ) -> bool:
        """Whether the orders pick one arrangement of any values of the group, and all arrangements are alike."""
        links = [test for test in orders if isinstance(test, Compare) and test.free <= group]
        pairs = {(min(link.smaller.free), min(link.larger.free)) for link in links}
        chain = _chain(group, pairs)
        if chain is None or len({link.relation for link in links}) > 1:
            return False
        # A test that may be undefined sees instances that later tests would have dropped.
        is_total = all(faults(test) == frozenset() for test in tests)
        if len(pairs) >= len(chain) and not is_total:
            return False
        bound = Forms({}, keeps_order=self.keeps_order).within(loops)
        ordered = {name for test in orders for name in test.free}
        others = [name for name in bound.letters if name in self.vertices and name not in ordered]
        others = others if is_total and len(others) <= _MOST_OTHERS else []

        def form(moves: Mapping[str, str]) -> object:
            forms = replace(
                bound, letters={name: bound.letters[moves.get(name, name)] for name in bound.letters}
            )
            return forms.chain(tests), forms.of(body)

        plain = form({})
        return all(
            any(
                form({i: j, j: i, **dict(zip(others, moved, strict=True))}) == plain
                for moved in permutations(others)
            )
            for i, j in pairwise(chain)
        )


def _is_order(test: Node) -> bool:
    match test:
        case Compare(">" | ">=", Variable(i), Variable(j)):
            return i != j
    return False


def _flattened(node: Aggregate, keeps_order: bool) -> tuple[tuple[Loop, ...], list[Node], Node]:
    """Its loops, the tests that pick its instances, and its body. What the body does to pick them is moved out."""
    loops, tests, body = node.loops, list(conditions(node.loops)), node.body
    while True:
        match node.function, body:
            case "sum" | "all" | "any", Aggregate(function, inner, rest) if function == node.function:
                loops, tests, body = loops + inner, [*tests, *conditions(inner)], rest
            case "sum", syntax.Choice(test, rest, otherwise) if otherwise == _ZERO and _has_order(test):
                tests, body = [*tests, *joined(test, "and")], rest
            case "sum", syntax.Count(test) if _has_order(test):
                tests, body = [*tests, *joined(test, "and")], _ONE
            case "any", syntax.Logic("and") if _has_order(body) and not keeps_order:
                tests, body = [*tests, *joined(body, "and")], syntax.Truth(True)
            case "all", syntax.Logic("or", Compare(relation, i, j) as test, rest) if (
                _is_order(test) and not keeps_order
            ):
                tests, body = [*tests, Compare(">" if relation == ">=" else ">=", j, i)], rest
            case _:
                return loops, tests, body


def _has_order(test: Node) -> bool:
    return any(map(_is_order, joined(test, "and")))


def _groups(orders: list[Node]) -> list[set[str]]:
    """The variables that the comparisons link."""
    groups: list[set[str]] = []
    for test in orders:
        linked = [group for group in groups if group & test.free]
        groups = [*(group for group in groups if group not in linked), set(test.free).union(*linked)]
    return groups


def _chain(group: set[str], pairs: set[tuple[str, str]]) -> list[str] | None:
    """The variables from the least to the greatest, if the pairs (smaller, larger) leave just one order."""
    chain, left = [], set(group)
    while left:
        least = [name for name in left if not any((other, name) in pairs for other in left)]
        if len(least) != 1:
            return None
        chain += least
        left -= set(least)
    return chain
