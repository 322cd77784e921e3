"""From Python's syntax tree to ours, checking names, kinds and sizes on the way."""

import ast
from collections.abc import Callable, Mapping, Sequence
from fractions import Fraction

from searcher.constructions.sizes import RATIONAL
from searcher.errors import InputError
from searcher.formula import binders, functions, sets
from searcher.formula.advice import unknown_name
from searcher.formula.copies import CONTAINMENTS
from searcher.formula.graphs import DERIVED, as_plain_number, usage
from searcher.formula.limits import MAX_NUMBER_BITS
from searcher.formula.reader import (
    AGGREGATES,
    FUNCTIONS,
    OF_MATRICES,
    RESERVED,
    SETS,
    TRIGONOMETRIC,
    Reader,
    as_number,
)
from searcher.formula.source import NO_SETS, Source
from searcher.formula.syntax import (
    AtRank,
    Call,
    Choice,
    Collection,
    Compare,
    Constant,
    Eigenvalue,
    Element,
    Formula,
    Kind,
    Label,
    Logic,
    Loop,
    Name,
    Node,
    Not,
    OfMatrix,
    Signature,
    Truth,
    Variable,
)

__all__ = ["AGGREGATES", "FUNCTIONS", "RESERVED", "TRIGONOMETRIC", "parse", "parse_list"]

_OF_ONE_NUMBER = FUNCTIONS + TRIGONOMETRIC
_OPERATORS = {ast.Add: "+", ast.Sub: "-", ast.Mult: "*", ast.Div: "/", ast.Pow: "**"}
_RELATIONS = {ast.GtE: ">=", ast.Gt: ">", ast.LtE: ">=", ast.Lt: ">", ast.Eq: "==", ast.NotEq: "!="}
_FORMS = {
    "eig": f"eig gives a spectrum: write {binders.EIG_USAGE}[k], or loop over it",
    "range": "range(lo, hi) belongs after `in`, as in sum(lap[k] for k in range(1, 4))",
    "ranked": "ranked gives a list: write ranked(… for i in V)[k], or loop over it",
    "len": "len is a function: write len(…)",
    "binomial": "write binomial(x, k)",
    "induced": "induced(G, S) is a graph: write on(induced(G, S), FORMULA)",
    **{word: f"{word} belongs after `in`: write {usage}" for word, usage in binders.SEARCH_USAGE.items()},
    **{word: f"write {binders.EIG_USAGE.replace('eig', word)}" for word in OF_MATRICES},
    "on": "write on(GRAPH, FORMULA), as in on(complement, m)",
    **{name: f"{name} takes a graph: write {name}(cycle(5))" for name in CONTAINMENTS},
    **{
        graph: f"{graph} is a graph: write on({usage(graph).partition(' or ')[0]}, FORMULA)"
        for graph in DERIVED
    },
}


def parse(
    text: str, signatures: Mapping[str, Signature], kind: Kind | None = None, variables: Sequence[str] = ()
) -> Formula:
    """Parse a formula over those invariants and free `variables`. With `kind`, it has to be of that kind."""
    if not isinstance(text, str):
        raise InputError(f"a formula is a string, not {type(text).__name__}")
    source = Source(text)
    expression = source.expression()
    reader = _Parser(source, signatures)
    reader.scope.update({name: Variable(name) for name in variables})
    read = {"test": reader.test, "number": reader.number, None: reader.read}[kind]
    return Formula(source.text, read(expression))


def parse_list(text: str, signatures: Mapping[str, Signature]) -> Collection | None:
    """A spectrum, `eig(…)`, `ranked(…)` or another collection of numbers. None if the text is anything else."""
    source = Source(text)
    return binders.collection(_Parser(source, signatures), source.expression())


class _Parser(Reader):
    def comprehension(
        self, clauses: list[ast.comprehension], body: ast.expr, read: Callable[[ast.expr], Node]
    ) -> tuple[tuple[Loop, ...], Node]:
        return binders.comprehension(self, clauses, body, read)

    def translate(self, node: ast.expr) -> Node:
        match node:
            case ast.Constant(value=bool(value)):
                return Truth(value)
            case ast.Constant(value=int() | float()):
                return self.literal(node)
            case ast.Name(id=name) if name in self.scope:
                return self.variable(node, name)
            case ast.Name(id=name):
                return self.invariant(node, name, [])
            case ast.Subscript(value=ast.Name(id=name), slice=index):
                return self.invariant(node, name, index.elts if isinstance(index, ast.Tuple) else [index])
            case ast.Subscript(value=ast.Call(func=ast.Name(id="eig")) as call, slice=rank):
                return Eigenvalue(binders.matrix(self, call), self.rank(rank))
            case ast.Subscript(value=ast.Call(func=ast.Name(id="ranked")) as call, slice=rank):
                return AtRank(binders.ranked(self, call), self.rank(rank))
            case ast.Set() | ast.SetComp() | ast.Dict() | ast.BinOp() if _is_set(self, node):
                raise self.error(node, _not_a_number("this"))
            case ast.Subscript(value=ast.Subscript()):
                raise self.error(node, "put both indices in one pair of brackets: b[i,j]")
            case ast.UnaryOp(op=ast.Not()):
                return Not(self.test(node.operand))
            case ast.UnaryOp(op=ast.USub()):
                return self.call(node, "neg", self.number(node.operand))
            case ast.UnaryOp(op=ast.UAdd()):
                return self.number(node.operand)
            case ast.BinOp():
                return self.arithmetic(node)
            case ast.BoolOp():
                connective = "and" if isinstance(node.op, ast.And) else "or"
                tests = [self.test(node.values[0])]
                with self.guarded():
                    tests += [self.test(value) for value in node.values[1:]]
                return self.chain(node, tests, lambda left, right: Logic(connective, left, right))
            case ast.Compare():
                sides = zip([node.left, *node.comparators], node.ops, node.comparators, strict=False)
                links = [self.relation(*next(sides))]
                with self.guarded():
                    links += [self.relation(*link) for link in sides]
                return self.chain(node, links, lambda left, right: Logic("and", left, right))
            case ast.IfExp():
                with self.guarded():
                    then, otherwise = self.read(node.body), self.read(node.orelse)
                if then.kind != otherwise.kind:
                    then, otherwise = as_number(then), as_number(otherwise)
                return Choice(self.test(node.test), then, otherwise)
            case ast.Call(func=ast.Name(id=name), keywords=[]):
                return self.function(node, name)
            case ast.GeneratorExp() | ast.ListComp():
                raise self.error(node, "`for` belongs inside all, any, min, max or sum")
            case ast.List():
                raise self.error(node, "a list belongs after `in`, as in n in [3, 5, 7]")
            case ast.Tuple():
                raise self.error(node, "a comma has no meaning here (the decimal mark is a point)")
        raise self.error(node, "this is not part of the formula language")

    def literal(self, node: ast.expr) -> Node:
        text = self.source.segment(node).replace("_", "").lower()
        mantissa, _, exponent = text.partition("e")
        if len(mantissa) > 4000 or len(exponent) > 6 or abs(int(exponent or 0)) > MAX_NUMBER_BITS // 4:
            raise self.error(node, "this number has too many digits")
        return Constant(Fraction(text))

    def variable(self, node: ast.expr, name: str) -> Node:
        found = self.scope[name]
        if isinstance(found, Label):
            labelling = f"{name} is a labelling: write {name}[i], or a fold such as sum({name})"
            raise self.error(node, _not_a_number(name) if found.is_test else labelling)
        return found

    def invariant(self, node: ast.expr, name: str, indices: list[ast.expr]) -> Node:
        if isinstance(found := self.scope.get(name), Label):
            if found.is_test or len(indices) != 1:
                raise self.error(node, f"write i in {name}" if found.is_test else f"write {name}[i]")
            return self.label(node, name, self.vertex(indices[0]))
        if name in self.scope:
            raise self.error(node, f"{name} is a loop variable here, and takes no index")
        if name in SETS:
            raise self.error(node, f"{name} is a set: loop over it, as in sum(1 for j in N[i])")
        if name not in self.signatures:
            if name in _OF_ONE_NUMBER + AGGREGATES:
                raise self.error(node, f"{name} is a function: write {name}(…)")
            if name in sets.NAMED:
                raise self.error(node, _not_a_number(name))
            raise self.unknown(node, name)
        signature = self.signatures[name]
        if len(indices) != signature.indices:
            wanted = ("no index", "one index", "two indices")[signature.indices]
            raise self.error(node, f"{name} takes {wanted}: write {self.usage(name)}")
        read = self.rank if signature.is_spectrum else self.vertex
        return Name(signature.alias or name, tuple(map(read, indices)), signature.is_test)

    def rank(self, node: ast.expr) -> Node:
        rank = self.number(node)
        if isinstance(rank, Variable | Element) and rank.name in self.from_zero:
            name = rank.name
            raise self.error(
                node,
                f"ranks start at 1, and {name} starts at 0: write [{name}+1], or loop as in `for x in adj`",
            )
        return rank

    def usage(self, name: str) -> str:
        signature = self.signatures[name]
        return name + ("[k]" if signature.is_spectrum else ("", "[i]", "[i,j]")[signature.indices])

    def unknown(self, node: ast.expr, name: str) -> InputError:
        known = [*self.signatures, *_OF_ONE_NUMBER, *AGGREGATES, *SETS, *sets.NAMED, *_FORMS, "True", "False"]
        return self.error(node, _FORMS.get(name) or unknown_name(name, known))

    def arithmetic(self, node: ast.BinOp) -> Node:
        if sign := {ast.BitAnd: "&", ast.BitOr: "|"}.get(type(node.op)):
            column = self.source.python.index(sign, node.left.end_col_offset)
            raise self.source.error(column, NO_SETS[sign])
        left, right = self.number(node.left), self.number(node.right)
        if type(node.op) in _OPERATORS:
            return self.call(node, _OPERATORS[type(node.op)], left, right)
        quotient = Call("floor", (self.call(node, "/", left, right),))
        if isinstance(node.op, ast.FloorDiv):
            return quotient
        if isinstance(node.op, ast.Mod):
            self.repeat(node, quotient)
            return Call("-", (left, Call("*", (right, quotient))))
        raise self.error(node, "this operator is not part of the formula language")

    def call(self, at: ast.expr, function: str, *operands: Node) -> Node:
        """The operation, worked out at once when it is rational arithmetic on constants."""
        values = [operand.value for operand in operands if isinstance(operand, Constant)]
        if len(values) < len(operands):
            return Call(function, operands)
        sizes = [max(abs(value.numerator), value.denominator).bit_length() - 1 for value in values]
        size = sizes[0] * abs(values[1]) if function == "**" else sum(sizes)
        if (abs(values[0]) * 2 / 3 if function in ("fib", "exp") else size) > MAX_NUMBER_BITS:
            raise self.error(at, f"this number has more than {MAX_NUMBER_BITS:,} bits")
        if function not in RATIONAL or (function == "**" and values[1].denominator != 1):
            return Call(function, operands)
        try:
            return Constant(RATIONAL[function](*values))
        except ZeroDivisionError:
            return Call(function, operands)

    def relation(self, left: ast.expr, relation: ast.cmpop, right: ast.expr) -> Node:
        if isinstance(relation, ast.In | ast.NotIn):
            member = binders.membership(self, left, right)
            return member if isinstance(relation, ast.In) else Not(member)
        if type(relation) not in _RELATIONS:
            raise self.error(right, "compare with < <= == != >= >, or test adjacent[i,j]")
        if sets.is_set(self, left) and sets.is_set(self, right):
            return sets.relation(self, left, relation, right)
        if isinstance(left, ast.Set) != isinstance(right, ast.Set) and any(
            sets.is_set(self, side) for side in (left, right)
        ):
            return sets.relation(self, left, relation, right)
        sides = [self.number(left), self.number(right)]
        if all(isinstance(side, Variable) for side in sides):
            sides = self.vertices_compared(left, isinstance(relation, ast.Eq | ast.NotEq), sides)
        if isinstance(relation, ast.Lt | ast.LtE):
            sides.reverse()
        return Compare(_RELATIONS[type(relation)], *sides)

    def vertices_compared(self, at: ast.expr, for_identity: bool, sides: list[Node]) -> list[Node]:
        """Two vertex variables, of which one may have been chosen outside an `on` and one inside."""
        names = [name for side in sides for name in side.free]
        for outside, renumber in self.renumberings:
            if (names[0] in outside) != (names[1] in outside) and renumber is not as_plain_number:
                if not for_identity:
                    raise self.error(
                        at,
                        "without(i) renumbers the vertices: compare these two with == or !=, or count with range",
                    )
                sides = [
                    renumber(side) if name in outside else side
                    for name, side in zip(names, sides, strict=True)
                ]
        return sides

    def function(self, node: ast.Call, name: str) -> Node:
        match node.args:
            case [values] if name in AGGREGATES and (fold := binders.aggregate(self, name, values)):
                return fold
            case [angle] if name == "tan":
                self.repeat(node, operand := self.number(angle))
                return functions.tan(operand)
            case [_, _] if name == "binomial":
                top, k = map(self.number, node.args)
                self.repeat(node, Call("*", (top, k)), 2)
                return functions.binomial(top, k)
            case [_, _, *_] if name in ("min", "max"):
                operands = [self.number(argument) for argument in node.args]
                return self.chain(node, operands, lambda left, right: Call(name, (left, right)))
            case [argument] if name in _OF_ONE_NUMBER:
                return self.call(node, name, self.number(argument))
        if name in CONTAINMENTS:
            return binders.copies(self, node, name)
        if name == "on":
            return binders.on(self, node)
        if name == "len":
            return binders.length(self, node)
        if name in OF_MATRICES:
            matrix = binders.matrix(self, node)
            return OfMatrix(matrix.row, matrix.column, matrix.entry, name)
        if name in AGGREGATES:
            raise self.error(node, f"{name} needs a loop: {name}(… for i in V)")
        if name in _OF_ONE_NUMBER:
            raise self.error(node, f"{name} takes one argument")
        if name in self.scope:
            raise self.error(node, f"a product needs a *: write {name}*(…)")
        if name in self.signatures:
            product = "" if self.signatures[name].indices else f", or {name}*(…) for a product"
            raise self.error(node, f"{name} is not a function: write {self.usage(name)}{product}")
        if name == "N":
            raise self.error(node, "write N[i], with square brackets")
        raise self.unknown(node, name)


def _is_set(reader: Reader, node: ast.expr) -> bool:
    return isinstance(node, ast.Set | ast.SetComp) or sets.is_set(reader, node)


def _not_a_number(what: str) -> str:
    return f"{what} is a set: take its len(…), test `i in` it, loop over it, or compare it with another"
