"""A formula in the few names that the induction knows, by what the others are on trees."""

from collections.abc import Collection
from dataclasses import replace
from fractions import Fraction
from functools import cache, reduce
from itertools import takewhile

from searcher.certificates.proofs.trees.machines import OPTIMA, PATH_EDGES
from searcher.evaluation.question import SHADOWING
from searcher.formula.parser import parse
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Compare,
    Constant,
    Count,
    Edges,
    Logic,
    Loop,
    Name,
    Neighbours,
    Node,
    Not,
    On,
    Variable,
    Vertices,
)
from searcher.formula.variables import map_children, relettered, substituted
from searcher.invariants import INVARIANTS, SIGNATURES

EXTREMES = {
    "max_degree": ("max(d[v] for v in V)",),
    "diameter": ("max(dist[u,v] for u in V for v in V)", "max(max(dist[u,v] for v in V) for u in V)"),
    "omega": ("min(b[u,v] for u in V for v in V)", "min(min(b[u,v] for v in V) for u in V)"),
}
"""The first formula is the definition. Each is read as the name."""

_KNOWN = {"n", "d", "dist", "adjacent", "b", "forests", "pi", *OPTIMA, *EXTREMES}

ON_TREES = {
    "m": "n - 1",
    "connected": "True",
    "tree": "True",
    "bipartite": "True",
    "split": "diameter <= 3",
    "triangles": "0",
    "clique": "min(n, 2)",
    "chromatic": "min(n, 2)",
    "min_degree": "min(n - 1, 1)",
    "avg_nbr": "sum(d[v] for v in N[i])/d[i]",
    "ecc": "max(dist[i,v] for v in V)",
    "radius": "ceil(diameter/2)",
    "transmission": "sum(dist[i,v] for v in V)",
    "vertex_cover": "matching",
    "nullity": "n - 2*matching",
    "connected_domination": "n - leaves if n > 2 else 1",
    "chromatic_index": "max_degree",
}
"""Where a name's `Definition` has no formula, or none that serves."""

AT_ROOT = Name("b at the root")
"""Within `on`: the diagonal entry at an end of the path."""

ON_SHAPES = {
    "path": {"omega": "h**(n - 1)/on(path(n), forests)"},
    "star": {
        "omega": "h**2/((1 + h)*(1 + n*h)) if n > 2 else h**(n - 1)/(1 + 2*h*(n - 1))",
        "min(b[v,v] for v in V)": "(1 + h)/(1 + n*h)",
    },
}
"""Extreme entries of B in path(n) and star(n). Their other numbers come from the recurrences."""


@cache
def formula(text: str, *variables: str) -> Node:
    return parse(text, SIGNATURES, variables=variables).tree


def written_out(node: Node, h: Fraction, plugins: Collection[str] = ()) -> Node:
    """Within `on` it is right for a tree, which is all that is read later.

    Names that it cannot write out stay, and a plugin's get a name that nothing knows.
    """

    def visit(part: Node, plugins: Collection[str]) -> Node:
        part = map_children(part, lambda child: visit(child, plugins))
        if isinstance(part, On) and part.arguments == (Name("n"),):
            known = {
                relettered(visit(formula(key), ())): text
                for key, text in ON_SHAPES.get(part.graph, {}).items()
            }
            if part.graph == "path" and relettered(part.body) == relettered(
                formula("max(b[v,v] for v in V)")
            ):
                return replace(part, body=AT_ROOT)  # the diagonal of a path is largest at its ends
            if closed := known.get(relettered(part.body)):
                return visit(formula(closed), ())
        if isinstance(part, Aggregate):
            return _extremes().get(relettered(part), _along_edges(part))
        if isinstance(part, Call) and part.function == "**" and part.operands[1] == Constant(Fraction(1, 2)):
            return Call("sqrt", part.operands[:1])
        if not isinstance(part, Name):
            return part
        if part.name in plugins:
            return Name(SHADOWING + part.name.removeprefix(SHADOWING), part.indices, part.is_test)
        if part.name == "h":
            return Constant(h)
        if part.name == "zero_forcing":  # on a tree, the least number of disjoint paths that cover it
            return Call("-", (Name("n"), Name(PATH_EDGES)))
        if part.name in _KNOWN or part.name not in INVARIANTS:
            return part
        definition = INVARIANTS[part.name]
        text = ON_TREES.get(part.name) or definition.on_trees or definition.screen
        if not isinstance(text, str) or not all(isinstance(index, Variable) for index in part.indices):
            return part
        body = visit(formula(text, *definition.indices), ())
        return substituted(body, dict(zip(map(Variable, definition.indices), part.indices, strict=True)))

    return visit(node, plugins)


@cache
def _extremes() -> dict[Node, Node]:
    names = {text: name for name, texts in EXTREMES.items() for text in texts}
    names["min(max(dist[u,v] for v in V) for u in V)"] = ON_TREES["radius"]
    return {relettered(formula(text)): formula(name) for text, name in names.items()}


def conjuncts(test: Node | None) -> list[Node]:
    if isinstance(test, Logic) and test.connective == "and":
        return [*conjuncts(test.left), *conjuncts(test.right)]
    return [test] if test else []


def _along_edges(node: Aggregate) -> Aggregate:
    """With a loop over the pairs that are adjacent as one over neighbours, or over E."""
    if [loop.domain for loop in node.loops] != [Vertices(), Vertices()] or node.loops[0].condition:
        return node
    (x,), (y,) = (map(Variable, loop.variables) for loop in node.loops)
    edge, rising = [Name("adjacent", ends, True) for ends in ((x, y), (y, x))], Compare(">", y, x)
    tests = conjuncts(node.loops[1].condition)
    leading = list(takewhile(lambda test: test in (*edge, rising), tests))
    if x == y or not any(test in edge for test in leading):
        return node
    rest = tests[len(leading) :]
    condition = reduce(lambda left, right: Logic("and", left, right), rest) if rest else None
    if rising in leading:
        return replace(node, loops=(Loop((x.name, y.name), Edges(), condition),))
    return replace(node, loops=(node.loops[0], Loop((y.name,), Neighbours(x), condition)))


def counted(node: Node) -> Node:
    """With each `any` and `all` as a test on the number of instances."""
    node = map_children(node, counted)
    if not isinstance(node, Aggregate) or node.function not in ("any", "all"):
        return node
    instances = Aggregate("sum", node.loops, Count(node.body if node.function == "any" else Not(node.body)))
    zero = Constant(Fraction(0))
    return Compare(">", instances, zero) if node.function == "any" else Compare(">=", zero, instances)
