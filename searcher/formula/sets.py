"""Sets of vertices. Each is held as the test that its members pass, so most uses become plain loops over V."""

import ast
from collections.abc import Callable
from fractions import Fraction

from searcher.formula.reader import Reader
from searcher.formula.syntax import (
    Aggregate,
    Choice,
    Compare,
    Constant,
    Count,
    Domain,
    Fold,
    Induced,
    Label,
    Logic,
    Loop,
    Missing,
    Name,
    Neighbours,
    Node,
    Not,
    Subsets,
    Truth,
    Variable,
    VertexSet,
    Vertices,
)
from searcher.formula.variables import fresh, substituted

_ZERO, _ONE, _TRUE = Constant(Fraction(0)), Constant(Fraction(1)), Truth(True)
_V = Variable(".v")  # no typed name has a dot
EVERY_VERTEX = VertexSet(_V.name, _TRUE)


def over_vertices(function: Fold, vertex: Variable, body: Node, condition: Node | None = None) -> Aggregate:
    return Aggregate(function, (Loop((vertex.name,), Vertices(), condition),), body)


def _is_least(score: Callable[[Variable], Node]) -> Node:
    other = Variable(".u")
    return Compare("==", score(_V), over_vertices("min", other, score(other)))


def _transmission(vertex: Variable) -> Node:
    return over_vertices("sum", Variable(".w"), Name("dist", (vertex, Variable(".w"))))


# These use only names that no plugin may take.
NAMED: dict[str, tuple[str, Node]] = {
    "centre": (
        "the vertices of least ecc[i]; undefined in a disconnected graph",
        Compare("==", Name("ecc", (_V,)), Name("radius")),
    ),
    "centroid": (
        "the vertices whose removal leaves the smallest largest component; undefined unless the graph is a tree",
        Choice(  # in a tree, those are the ones with the least sum of distances
            Name("tree", (), True),
            _is_least(_transmission),
            Compare("==", Missing("the centroid of a graph that is no tree"), _ZERO),
        ),
    ),
    "least_remote": (
        "the vertices of least remoteness[i], which have the least b[i,i]",
        _is_least(lambda vertex: Name("b", (vertex, vertex))),
    ),
}


def both(left: Node | None, right: Node | None) -> Node:
    tests = [test for test in (left, right) if test and test != _TRUE]
    return Logic("and", *tests) if len(tests) == 2 else tests[0] if tests else _TRUE


def any_of(tests: list[Node]) -> Node:
    if len(tests) <= 1:
        return tests[0] if tests else Truth(False)
    half = (len(tests) + 1) // 2
    return Logic("or", any_of(tests[:half]), any_of(tests[half:]))


def bare(test: Node) -> Node:
    """The same truth, with no slack."""
    return test if isinstance(test, Name | Label | Truth) else Choice(test, _TRUE, Truth(False))


def new_vertex(*beside: Node) -> Variable:
    return Variable(fresh(_V.name, frozenset[str]().union(*(node.free for node in beside))))


def has(vertices: VertexSet, vertex: Node) -> Node:
    """The test that the vertex is a member."""
    is_lookup = isinstance(vertices.test, Name | Label)
    if isinstance(vertex, Variable) or is_lookup:
        return substituted(vertices.test, {Variable(vertices.vertex): vertex})
    each = new_vertex(vertices, vertex)
    return over_vertices("any", each, has(vertices, each), Compare("==", each, vertex))


def clause(vertices: VertexSet, name: str) -> tuple[Domain, Node | None]:
    """The domain and the condition of a loop over the set."""

    def split(test: Node) -> tuple[Domain, Node]:
        match test:
            case Name("adjacent", (centre, Variable(last))) if last == name and name not in centre.free:
                return Neighbours(centre), _TRUE
            case Logic("and", left, right):
                domain, rest = split(left)
                return domain, both(rest, right)
        return Vertices(), test

    domain, condition = split(has(vertices, Variable(name)))
    return domain, None if condition == _TRUE else condition


def size(vertices: VertexSet) -> Node:
    each = new_vertex(vertices)
    match clause(vertices, each.name):
        case Vertices(), None:
            return Name("n")
        case Neighbours(centre), None:
            return Name("d", (centre,))
        case Vertices(), Node() as condition:
            return over_vertices("sum", each, Count(condition))
        case domain, condition:
            return Aggregate("sum", (Loop((each.name,), domain, condition),), _ONE)


def is_set(reader: Reader, node: ast.expr) -> bool:
    """Whether it is written as a set of vertices. A user's own name wins over a built-in set."""
    match node:
        case ast.Name(id=name) if name in reader.scope:
            found = reader.scope[name]
            return isinstance(found, Label) and found.is_test
        case ast.Name(id=name) if signature := reader.signatures.get(name):
            return signature.is_test and signature.indices == 1
        case ast.Name(id=name):
            return name == "V" or name in NAMED
        case ast.Subscript(value=ast.Name(id="N")):
            return True
        case ast.BinOp(left=left, op=ast.BitAnd() | ast.BitOr() | ast.Sub(), right=right):
            return is_set(reader, left) or is_set(reader, right)
        case ast.Set(elts=items):
            return all(_is_vertex(reader, item) for item in items)
        case ast.Dict(keys=[]):
            return True
        case ast.SetComp(elt=ast.Name(id=name), generators=clauses):
            return _binds_vertex(reader, name, clauses)
    return False


def _is_vertex(reader: Reader, node: ast.expr) -> bool:
    return isinstance(node, ast.Name) and isinstance(reader.scope.get(node.id), Variable)


def _binds_vertex(reader: Reader, name: str, clauses: list[ast.comprehension]) -> bool:
    for each in clauses:
        if any(isinstance(part, ast.Name) and part.id == name for part in ast.walk(each.target)):
            return is_set(reader, each.iter) or ast.unparse(each.iter) == "E"
    return isinstance(reader.scope.get(name), Variable)


def vertex_set(reader: Reader, node: ast.expr) -> VertexSet:
    outer = reader.depth
    reader.depth += isinstance(node, ast.BinOp)
    try:
        reader.check_size(node)
        found = _vertex_set(reader, node)
        reader.check_size(node, found.height - reader.depth)
        return found
    finally:
        reader.depth = outer


def _vertex_set(reader: Reader, node: ast.expr) -> VertexSet:
    def by_rule(rule: Callable[[Variable], Node], *parts: Node) -> VertexSet:
        each = new_vertex(*parts)
        return VertexSet(each.name, rule(each))

    match node:
        case ast.Set(elts=items):  # numbers too, where only a set of vertices will do
            listed = [reader.vertex(item) for item in items]
            return by_rule(lambda v: any_of([Compare("==", v, item) for item in listed]), *listed)
        case _ if not is_set(reader, node):
            if isinstance(node, ast.Name) and node.id not in {"E", *reader.scope, *reader.signatures}:
                reader.read(node)  # which has advice on the name
            advice = ": for sets of edges, work on(line(G), …)" if ast.unparse(node) == "E" else ""
            raise reader.error(node, "a set of vertices is needed here" + (advice or ", such as V or N[i]"))
        case ast.Name(id=name) if name in reader.scope:
            return VertexSet(_V.name, reader.label(node, name, _V))
        case ast.Name(id=name) if name in reader.signatures:
            return VertexSet(_V.name, Name(reader.signatures[name].alias or name, (_V,), True))
        case ast.Name(id=name):
            return EVERY_VERTEX if name == "V" else VertexSet(_V.name, NAMED[name][1])
        case ast.Subscript(slice=inside) if is_set(reader, inside):
            around = vertex_set(reader, inside)
            u = Variable(fresh(".u", around.free))
            return by_rule(
                lambda v: Aggregate("any", (Loop((u.name,), Neighbours(v)),), has(around, u)), around
            )
        case ast.Subscript(slice=inside):
            centre = reader.vertex(inside)
            return by_rule(lambda v: Name("adjacent", (centre, v), True), centre)
        case ast.BinOp(left=first, op=operator, right=second):
            left, right = vertex_set(reader, first), vertex_set(reader, second)
            if isinstance(operator, ast.BitOr):
                return by_rule(lambda v: Logic("or", has(left, v), has(right, v)), left, right)
            signed: Callable[[Node], Node] = Not if isinstance(operator, ast.Sub) else lambda test: test
            return by_rule(lambda v: both(has(left, v), signed(has(right, v))), left, right)
        case ast.SetComp():
            return _comprehension(*reader.comprehension(node.generators, node.elt, reader.vertex))
    return VertexSet(_V.name, Truth(False))


def _comprehension(loops: tuple[Loop, ...], member: Node) -> VertexSet:
    match loops:
        case (Loop((name,), Vertices(), condition),) if member == Variable(name):
            return VertexSet(name, condition or _TRUE)
        case (Loop((name,), Neighbours(centre), condition),) if member == Variable(name):
            return VertexSet(name, both(Name("adjacent", (centre, member), True), condition))
    each = new_vertex(member, *loops)
    return VertexSet(each.name, Aggregate("any", loops, Compare("==", each, member)))


def relation(reader: Reader, left: ast.expr, sign: ast.cmpop, right: ast.expr) -> Node:
    """Equality or inclusion, which has no slack."""
    small, large = vertex_set(reader, left), vertex_set(reader, right)
    if isinstance(sign, ast.Gt | ast.GtE):
        small, large = large, small
    each = new_vertex(small, large)
    in_small, in_large = has(small, each), has(large, each)
    same = over_vertices("all", each, Compare("==", Count(in_small), Count(in_large)))
    if isinstance(sign, ast.Eq | ast.NotEq):
        return bare(same if isinstance(sign, ast.Eq) else Not(same))
    within = over_vertices("all", each, Compare(">=", Count(in_large), Count(in_small)))
    reader.repeat(right, same)
    return bare(within if isinstance(sign, ast.LtE | ast.GtE) else Logic("and", within, Not(same)))


def induced(vertices: VertexSet, body: Node, chosen: list[str]) -> Node:
    """The body on the induced subgraph. Each vertex `chosen` outside is carried there as a set of its own."""
    loops = []
    for name in chosen:
        own, vertex = f".only {name}", Variable(name)
        loops.append(Loop((own,), Subsets(VertexSet(_V.name, Compare("==", _V, vertex)), _ONE)))
        is_own = Label(own, vertex, True)
        found = over_vertices("all" if body.kind == "test" else "max", vertex, body, is_own)
        missing: Node = Missing("a vertex that is not in the induced subgraph")
        missing = Compare("==", missing, _ZERO) if body.kind == "test" else missing
        body = Choice(over_vertices("any", vertex, is_own), found, missing)
    node = Induced(vertices, body)
    return Aggregate("all" if body.kind == "test" else "sum", tuple(loops), node) if loops else node
