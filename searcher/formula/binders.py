"""Parsing the forms that bind variables or change the graph: loops, `in`, `eig` and `on`."""

import ast
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from fractions import Fraction

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.grammar import DEEPEST, is_well_formed
from searcher.constructions.sizes import Size
from searcher.constructions.table import Construction
from searcher.constructions.terms import THIS, Pattern, Run
from searcher.formula import graphs, sets
from searcher.formula.reader import Reader, as_number
from searcher.formula.syntax import (
    Aggregate,
    Collection,
    Compare,
    Constant,
    Copies,
    Domain,
    Edges,
    Element,
    Fold,
    Items,
    Label,
    Labellings,
    Logic,
    Loop,
    Matrix,
    Name,
    Node,
    On,
    Range,
    Ranked,
    SearchDomain,
    Spectrum,
    Subsets,
    Variable,
    VertexDomain,
    Vertices,
)
from searcher.formula.variables import fresh
from searcher.spelling import meant_by

_ZERO, _ONE = Constant(Fraction(0)), Constant(Fraction(1))
EIG_USAGE = "eig(ENTRY for i in V for j in V)"
SEARCH_USAGE = {
    "subsets": "`for S in subsets(V)`, or subsets(V, k) for those of size k",
    "labellings": "`for f in labellings([0, 1, 2])`, or labellings(range(0, k))",
}


@contextmanager
def _inner_scope(reader: Reader) -> Iterator[None]:
    outer = dict(reader.scope), set(reader.from_zero), list(reader.renumberings), reader.left_behind
    yield
    reader.scope, reader.from_zero, reader.renumberings, reader.left_behind = outer


def comprehension(
    reader: Reader, clauses: list[ast.comprehension], body: ast.expr, read: Callable[[ast.expr], Node]
) -> tuple[tuple[Loop, ...], Node]:
    with _inner_scope(reader):
        return tuple(_loop(reader, clause) for clause in clauses), read(body)


def aggregate(reader: Reader, function: Fold, written: ast.expr) -> Node | None:
    """`function(written)`, if that has values to fold."""
    of_tests = function in ("all", "any")
    found = _instances(reader, written, reader.test if of_tests else reader.number)
    if found is None or (of_tests and found[1].kind != "test"):
        return None
    match found, function:
        case ((Loop(_, Spectrum(name)),), _), "min" | "max" if isinstance(written, ast.Name):
            return Name(name, (_ONE if function == "max" else Name("n"),))
    return Aggregate(function, found[0], found[1] if of_tests else as_number(found[1]))


def _instances(
    reader: Reader, written: ast.expr, read: Callable[[ast.expr], Node]
) -> tuple[tuple[Loop, ...], Node] | None:
    """Loops and a body that give the values of a generator, a collection, or a name with one index."""
    if isinstance(written, ast.GeneratorExp | ast.ListComp):
        return comprehension(reader, written.generators, written.elt, read)
    if (values := collection(reader, written)) is not None:
        each = Element(fresh(".x", values.free))
        return (Loop((each.name,), values),), each
    vertex = Variable(".v")
    match written:
        case ast.Name(id=name) if name in reader.scope:
            if isinstance(reader.scope[name], Label) and not sets.is_set(reader, written):
                return (Loop((vertex.name,), Vertices()),), reader.label(written, name, vertex)
        case ast.Name(id=name) if (signature := reader.signatures.get(name)) and signature.indices == 1:
            body = Name(signature.alias or name, (vertex,), signature.is_test)
            return (Loop((vertex.name,), Vertices()),), body
    return None


def length(reader: Reader, call: ast.Call) -> Node:
    match call.args:
        case [ast.Name(id="E")]:
            return Name("m")
        case [written] if sets.is_set(reader, written):
            return sets.size(sets.vertex_set(reader, written))
        case [written] if domain := _search_domain(reader, written):
            return Aggregate("sum", (Loop((".each",), domain),), _ONE)
        case [written] if found := _instances(reader, written, lambda body: _counted(reader, body)):
            return Aggregate("sum", found[0], _ONE)
        case [ast.Name() as written] if not _is_known(reader, written):
            reader.read(written)  # which has advice on the name
    raise reader.error(call, "len takes one set or list, as in len(N[i]) or len({i for i in V if d[i] == 1})")


def _counted(reader: Reader, body: ast.expr) -> Node:
    """A member of a list of which only the length matters."""
    if not isinstance(body, ast.Name | ast.Constant | ast.Tuple):
        raise reader.error(
            body, "to count the instances, write sum(1 for …); for distinct values, len({… for …})"
        )
    for part in body.elts if isinstance(body, ast.Tuple) else [body]:
        (sets.vertex_set if sets.is_set(reader, part) else Reader.read)(reader, part)
    return _ONE


def _search_domain(reader: Reader, written: ast.expr) -> Subsets | Labellings | None:
    match written:
        case ast.Call(func=ast.Name(id="subsets"), args=[of, *size], keywords=[]) if len(size) < 2:
            return Subsets(sets.vertex_set(reader, of), *map(reader.number, size))
        case ast.Call(func=ast.Name(id="labellings"), args=[listed], keywords=[]) if values := collection(
            reader, listed
        ):
            return Labellings(values)
        case ast.Call(func=ast.Name(id="subsets" | "labellings" as word)):
            raise reader.error(written, f"write {SEARCH_USAGE[word]}")
    return None


def _loop(reader: Reader, clause: ast.comprehension) -> Loop:
    targets = clause.target.elts if isinstance(clause.target, ast.Tuple) else [clause.target]
    names = [target.id for target in targets if isinstance(target, ast.Name)]
    domain: Domain | None
    picks, written = None, clause.iter
    if isinstance(written, ast.Name) and written.id == "E":
        domain = Edges()
    elif sets.is_set(reader, written):
        domain, picks = sets.clause(sets.vertex_set(reader, written), names[0] if names else ".v")
    else:
        domain = _search_domain(reader, written) or collection(reader, written)
    if domain is None or clause.is_async:
        if isinstance(written, ast.Name | ast.Call) and not _is_known(reader, written):
            reader.read(written)  # which has advice on the name
        raise reader.error(
            written,
            "a loop runs over V, E or N[i], a spectrum, range(lo, hi) or a list, a set, subsets(…) or labellings(…)",
        )
    of_vertices = isinstance(domain, VertexDomain)
    if not len(names) == len(targets) == (2 if domain == Edges() else 1):
        forms = (
            "`for i in V`, `for i, j in E` or `for j in N[i]`"
            if of_vertices
            else f"one variable for {'a ' * isinstance(domain, Collection)}{domain.word}"
        )
        raise reader.error(clause.target, f"write {forms}")
    for target, name in zip(targets, names, strict=True):
        if isinstance(domain, SearchDomain):
            reader.bind(target, Label(name, _ZERO, isinstance(domain, Subsets)))
        else:
            reader.bind(target, Variable(name) if of_vertices else Element(name))
    if domain != Vertices() or clause.ifs or picks:
        reader.from_zero = set()
    tests = [*filter(None, [picks]), *(reader.test(condition) for condition in clause.ifs)]
    condition = reader.chain(clause.target, tests, lambda x, y: Logic("and", x, y)) if tests else None
    if not condition and (domain == Vertices() or (isinstance(domain, Range) and domain.start == _ZERO)):
        reader.from_zero.add(names[0])
    return Loop(tuple(names), domain, condition)


def _is_known(reader: Reader, written: ast.expr) -> bool:
    word = _word_and_arguments(written)[0]
    return len(word) == 1 or word in reader.scope or word in reader.signatures


def collection(reader: Reader, node: ast.expr) -> Collection | None:
    match node:
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return Items(tuple(map(reader.number, items)))
        case ast.Set(elts=items):
            listed = Items(tuple(map(reader.number, items)))
            each = Element(fresh(".x", listed.free))
            return Ranked((Loop((each.name,), listed),), each, is_distinct=True)
        case ast.SetComp():
            return Ranked(*comprehension(reader, node.generators, node.elt, reader.number), is_distinct=True)
        case ast.Call(func=ast.Name(id="ranked"), keywords=[]):
            return ranked(reader, node)
        case ast.Call(func=ast.Name(id="range"), keywords=[]):
            if not 1 <= len(node.args) <= 3:
                raise reader.error(node, "write range(hi), range(lo, hi) or range(lo, hi, step)")
            bounds = [reader.number(argument) for argument in node.args]
            start, stop, step, *_ = [_ZERO, *bounds, _ONE] if len(bounds) == 1 else [*bounds, _ONE]
            return Range(start, stop, step)
        case ast.Call(func=ast.Name(id="eig"), keywords=[]):
            return matrix(reader, node)
        case ast.Name(id=name) if name in reader.signatures and name not in reader.scope:
            return Spectrum(name) if reader.signatures[name].is_spectrum else None
    return None


def ranked(reader: Reader, call: ast.Call) -> Ranked:
    found = _instances(reader, call.args[0], reader.number) if len(call.args) == 1 else None
    if found is None or call.keywords:
        raise reader.error(call, "write ranked(… for i in V), or ranked(d) for a name with one index")
    return Ranked(found[0], as_number(found[1]))


def membership(reader: Reader, left: ast.expr, right: ast.expr) -> Node:
    """`left in right`."""
    if sets.is_set(reader, right):
        vertices = sets.vertex_set(reader, right)
        return sets.bare(sets.has(vertices, reader.vertex(left)))
    member = reader.number(left)
    values = collection(reader, ast.List(right.elts) if isinstance(right, ast.Set) else right)
    if values is None:
        raise reader.error(
            right, "`in` tests N[i], a list, range(lo, hi) or a spectrum, or a set of vertices"
        )
    if isinstance(values, Items):
        reader.repeat(right, member, len(values.values))
        return sets.any_of([Compare("==", member, value) for value in values.values])
    name = f".member{reader.depth}"  # no typed name has a dot
    return Aggregate("any", (Loop((name,), values),), Compare("==", member, Element(name)))


def matrix(reader: Reader, call: ast.Call) -> Matrix:
    word = ast.unparse(call.func)
    match call.args:
        case [ast.GeneratorExp(elt=written, generators=[_, _] as clauses)] if not call.keywords:
            (rows, columns), entry = comprehension(reader, clauses, written, reader.number)
            if rows.condition or columns.condition:
                raise reader.error(
                    call, f"{word} needs every entry: write {word}(x if c else 0 for i in V for j in V)"
                )
            if rows.domain == columns.domain == Vertices():
                return Matrix(rows.variables[0], columns.variables[0], entry)
    raise reader.error(call, f"write {EIG_USAGE.replace('eig', word)}")


def _induced(reader: Reader, at: ast.Call, formula: ast.expr) -> Node:
    if len(at.args) not in (1, 2) or (len(at.args) == 2 and ast.unparse(at.args[0]) != THIS):
        raise reader.error(at, "write induced(G, S) for a set S of vertices")
    vertices = sets.vertex_set(reader, at.args[-1])
    with reader.guarded():
        body = reader.read(formula)
    chosen = sorted(name for name in body.free if isinstance(reader.scope.get(name), Variable))
    if any(outside.intersection(chosen) for outside, _ in reader.renumberings):
        raise reader.error(at, "a vertex cannot be carried this far: use a single induced(G, …)")
    return sets.induced(vertices, body, chosen)


def on(reader: Reader, call: ast.Call) -> Node:
    if len(call.args) != 2 or not _is_graph(call.args[0]):
        raise reader.error(call, "write on(GRAPH, FORMULA), as in on(complement, m) or on(path(n), a)")
    at, formula = call.args
    if isinstance(at, ast.Call) and ast.unparse(at.func) == "induced":
        return _induced(reader, at, formula)
    sizes: list[Node] = []
    pattern = _pattern(reader, at, sizes)
    if pattern.word == THIS:
        return reader.read(formula)
    # The body cannot work out a deleted vertex, for it is read on another graph.
    deleted = {
        place: Element(f".deleted{reader.depth}" + "_" * turn)
        for turn, place in enumerate(graphs.deleted_places(pattern))
        if not isinstance(sizes[place], Variable | Element | Constant)
    }
    with _inner_scope(reader):
        if renumber := graphs.renumbering(pattern, [deleted.get(*each) for each in enumerate(sizes)]):
            reader.renumberings.append((frozenset(reader.scope), renumber))
        if not _has_same_vertices(pattern):
            reader.left_behind = frozenset(reader.scope)
        body = reader.read(formula)
    deleted = {place: element for place, element in deleted.items() if element.name in body.free}
    node: Node = On(graphs.spelled(pattern), tuple(deleted.get(*each) for each in enumerate(sizes)), body)
    for place, element in deleted.items():
        node = graphs.let(element.name, sizes[place], node)
    return node


def _has_same_vertices(pattern: Pattern) -> bool:
    changes_edges = pattern.word in ("complement", "with-edge", "power") or (
        pattern.word == "without" and len(pattern.runs) == 2 and graphs.takes_vertices(pattern)
    )
    return pattern.word == THIS or (changes_edges and _has_same_vertices(pattern.parts[0]))


def copies(reader: Reader, call: ast.Call, function: str) -> Node:
    if len(call.args) != 1 or not _is_graph(call.args[0]):
        raise reader.error(call, f"{function} takes one graph: write {function}(cycle(5))")
    sizes: list[Node] = []
    pattern = _pattern(reader, call.args[0], sizes)
    if pattern.reads_this:
        raise reader.error(
            call.args[0], f"{function} takes a graph that is not made from G, such as cycle(5)"
        )
    return Copies(function, graphs.spelled(pattern), tuple(sizes), function == "has_minor")


def _is_graph(node: ast.expr) -> bool:
    match node:
        case ast.Name() | ast.Call(func=ast.Name(), keywords=[]):
            return True
    return False


def _is_part(reader: Reader, node: ast.expr) -> bool:
    """Whether an argument that could be a vertex is a graph. A user's own name for a number wins."""
    word = _word_and_arguments(node)[0]
    is_number = isinstance(node, ast.Name) and (word in reader.scope or word in reader.signatures)
    return _is_graph(node) and not is_number and (word == THIS or word.replace("_", "-") in CONSTRUCTIONS)


def _word_and_arguments(graph: ast.expr) -> tuple[str, list[ast.expr]]:
    return (ast.unparse(graph.func), graph.args) if isinstance(graph, ast.Call) else (ast.unparse(graph), [])


def _pattern(reader: Reader, at: ast.expr, sizes: list[Node], depth: int = 0) -> Pattern:
    """A construction. Its sizes go to `sizes`, and letters stand in for them."""

    def letter(size: Node) -> Size:
        sizes.append(size)
        return Size.parse(graphs.letter(len(sizes) - 1))

    def run(written: ast.expr) -> Run:
        match written:
            case ast.BinOp(left=ast.List(elts=[size]), op=ast.Mult(), right=times):
                return Run(letter(reader.number(size)), letter(reader.number(times)))
        if not graphs.takes_vertices(Pattern(entry.word, (), parts)):
            return Run(letter(reader.number(written)))
        vertex, renumber = reader.vertex(written), graphs.renumbering(parts[0], sizes)
        is_chosen = isinstance(written, ast.Name) and isinstance(reader.scope.get(written.id), Variable)
        return Run(letter(renumber(vertex) if renumber and is_chosen else vertex))

    word, written = _word_and_arguments(at)
    if word == THIS and isinstance(at, ast.Name):
        return Pattern(THIS)
    if depth > DEEPEST:
        raise reader.error(at, f"the graph is nested more than {DEEPEST} deep")
    entry = _entry(reader, at, word)
    usage = f"write {graphs.usage(word if word in graphs.DERIVED else entry.word)}"
    if word in graphs.DERIVED and not (written and _is_part(reader, written[0])):
        written = [ast.Name(THIS), *written]
    given = written[: entry.parts]
    if not all(map(_is_graph, given)):
        raise reader.error(at, usage)
    parts = tuple(_pattern(reader, part, sizes, depth + 1) for part in given)
    runs = tuple(map(run, written[len(parts) :]))
    if not is_well_formed(entry, len(parts), runs) or len(runs) not in graphs.DERIVED.get(word, [len(runs)]):
        raise reader.error(at, usage)
    return Pattern(entry.word, runs, parts)


def _entry(reader: Reader, at: ast.expr, word: str) -> Construction:
    entries = {name.replace("-", "_"): entry for name, entry in CONSTRUCTIONS.items()}
    if word == "induced":
        raise reader.error(at, "induced(G, S) stands alone: write on(induced(G, S), on(line(G), …))")
    if word not in entries:
        close = meant_by(word, entries)
        advice = f"did you mean {close}?" if close else f"the graphs are G, {', '.join(entries)}"
        raise reader.error(at, f"no graph is named {word[:40]}: {advice}")
    return entries[word]
