"""Parsing the forms that bind variables or change the graph: loops, `in`, `eig` and `on`."""

import ast
import difflib
from collections.abc import Iterator
from contextlib import contextmanager
from fractions import Fraction

from searcher.constructions import CONSTRUCTIONS
from searcher.constructions.grammar import DEEPEST, is_well_formed
from searcher.constructions.sizes import Size
from searcher.constructions.table import Construction
from searcher.constructions.terms import THIS, Pattern, Run
from searcher.formula import graphs
from searcher.formula.reader import Reader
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
    Logic,
    Loop,
    Matrix,
    Name,
    Neighbours,
    Node,
    On,
    Range,
    Spectrum,
    Truth,
    Variable,
    Vertices,
)

_ZERO, _ONE = Constant(Fraction(0)), Constant(Fraction(1))
EIG_USAGE = "eig(ENTRY for i in V for j in V)"


@contextmanager
def _inner_scope(reader: Reader) -> Iterator[None]:
    outer = dict(reader.scope), set(reader.from_zero), list(reader.renumberings)
    yield
    reader.scope, reader.from_zero, reader.renumberings = outer


def aggregate(reader: Reader, function: Fold, generator: ast.GeneratorExp | ast.ListComp) -> Node:
    with _inner_scope(reader):
        loops = tuple(_loop(reader, clause) for clause in generator.generators)
        body = (reader.test if function in ("all", "any") else reader.number)(generator.elt)
    return Aggregate(function, loops, body)


def _domain(reader: Reader, written: ast.expr) -> Domain | None:
    match written:
        case ast.Name(id="V"):
            return Vertices()
        case ast.Name(id="E"):
            return Edges()
        case ast.Subscript(value=ast.Name(id="N")):
            return Neighbours(reader.vertex(written.slice))
    return _collection(reader, written)


def _loop(reader: Reader, clause: ast.comprehension) -> Loop:
    domain = None if clause.is_async else _domain(reader, clause.iter)
    if domain is None:
        raise reader.error(clause.iter, "a loop runs over V, E or N[i], a spectrum, range(lo, hi) or a list")
    targets = clause.target.elts if isinstance(clause.target, ast.Tuple) else [clause.target]
    names = [target.id for target in targets if isinstance(target, ast.Name)]
    of_numbers = isinstance(domain, Collection)
    if not len(names) == len(targets) == (2 if domain == Edges() else 1):
        forms = (
            f"one variable for a {domain.word}"
            if of_numbers
            else "`for i in V`, `for i, j in E` or `for j in N[i]`"
        )
        raise reader.error(clause.target, f"write {forms}")
    for target, name in zip(targets, names, strict=True):
        reader.bind(target, Element(name) if of_numbers else Variable(name))
    if domain != Vertices() or clause.ifs:
        reader.from_zero = set()
    tests = [reader.test(condition) for condition in clause.ifs]
    condition = reader.chain(clause.target, tests, lambda x, y: Logic("and", x, y)) if tests else None
    if not condition and (domain == Vertices() or (isinstance(domain, Range) and domain.start == _ZERO)):
        reader.from_zero.add(names[0])
    return Loop(tuple(names), domain, condition)


def _collection(reader: Reader, node: ast.expr) -> Collection | None:
    match node:
        case ast.List(elts=items) | ast.Tuple(elts=items):
            return Items(tuple(map(reader.number, items)))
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


def membership(reader: Reader, left: ast.expr, right: ast.expr) -> Node:
    """`left in right`."""
    match right:
        case ast.Subscript(value=ast.Name(id="N")):
            return Name("adjacent", (reader.vertex(right.slice), reader.vertex(left)), True)
    member, collection = reader.number(left), _collection(reader, right)
    if collection is None:
        raise reader.error(right, "`in` tests N[i], a list, range(lo, hi) or a spectrum")
    if isinstance(collection, Items):
        reader.repeat(right, member, len(collection.values))
        return _any_of([Compare("==", member, value) for value in collection.values])
    name = f".member{reader.depth}"  # no typed name has a dot
    return Aggregate("any", (Loop((name,), collection),), Compare("==", member, Element(name)))


def _any_of(tests: list[Node]) -> Node:
    if len(tests) <= 1:
        return tests[0] if tests else Truth(False)
    half = (len(tests) + 1) // 2
    return Logic("or", _any_of(tests[:half]), _any_of(tests[half:]))


def matrix(reader: Reader, call: ast.Call) -> Matrix:
    match call.args:
        case [ast.GeneratorExp(elt=entry, generators=[_, _] as clauses)] if not call.keywords:
            with _inner_scope(reader):
                rows, columns = (_loop(reader, clause) for clause in clauses)
                if rows.condition or columns.condition:
                    raise reader.error(
                        call, "eig needs every entry: write eig(x if c else 0 for i in V for j in V)"
                    )
                if rows.domain == columns.domain == Vertices():
                    return Matrix(rows.variables[0], columns.variables[0], reader.number(entry))
    raise reader.error(call, f"write {EIG_USAGE}")


def on(reader: Reader, call: ast.Call) -> Node:
    if len(call.args) != 2 or not _is_graph(call.args[0]):
        raise reader.error(call, "write on(GRAPH, FORMULA), as in on(complement, m) or on(path(n), a)")
    at, formula = call.args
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
        body = reader.read(formula)
    deleted = {place: element for place, element in deleted.items() if element.name in body.free}
    node: Node = On(graphs.spelled(pattern), tuple(deleted.get(*each) for each in enumerate(sizes)), body)
    for place, element in deleted.items():
        node = graphs.let(element.name, sizes[place], node)
    return node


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
    if word not in entries:
        close = difflib.get_close_matches(word[:40], entries, 1)
        advice = f"did you mean {close[0]}?" if close else f"the graphs are G, {', '.join(entries)}"
        raise reader.error(at, f"no graph is named {word[:40]}: {advice}")
    return entries[word]
