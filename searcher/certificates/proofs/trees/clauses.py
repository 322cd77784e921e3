"""A goal as clauses, which together imply it.

A clause says: in every tree, wherever its marks are put, one of these literals holds. A literal says that a
polynomial is positive, or not negative. Each mark is new when it is made, so that no rewriting captures a variable.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from itertools import count as counting

from searcher.certificates.proofs.goal import Goal, Unsupported
from searcher.certificates.proofs.trees import machines
from searcher.certificates.proofs.trees.algebra import Poly, Symbol, added, product
from searcher.certificates.proofs.trees.coordinates import LEAST, F, entry
from searcher.certificates.proofs.trees.local_sums import local_sum
from searcher.certificates.proofs.trees.names import EXTREMES, counted, formula, written_out
from searcher.certificates.proofs.trees.terms import (
    GAPS,
    INDEX,
    Counted,
    Ratio,
    Reader,
    constant,
    count,
    counted_sum,
    is_constant,
    is_whole,
    term_in_index,
    without,
)
from searcher.families.family import Family
from searcher.families.tree_source import TREE_CONDITIONS
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Choice,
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
    Truth,
    Variable,
    Vertices,
)
from searcher.formula.variables import renamed, substituted
from searcher.invariants import INVARIANTS
from searcher.numbers import Irrational

MAX_CLAUSES = 300
_MAX_CAPPED = 16
_ZERO, _ONE, _N = Constant(Fraction(0)), Constant(Fraction(1)), Name("n")
_OPPOSITE = {">=": ">", ">": ">="}
_TOTAL = ("+", "-", "*", "neg", "abs", "min", "max", "floor", "ceil")


@dataclass(frozen=True)
class Literal:
    shown: Compare
    """For a reader."""
    read: Callable[[Reader], Poly]
    strict: bool
    assumed: bool = False
    """It is the negation of something that the claim assumes. That only guides a search."""
    notes: tuple[str, ...] = ()
    """How the polynomial came from what is shown."""


Clause = tuple[Literal, ...]
Clauses = list[Clause]
_TRUE: Clauses = []
_FALSE: Clauses = [()]


def _either(*choices: Clauses) -> Clauses:
    result = _FALSE
    for clauses in choices:
        result = [(*first, *second) for first in result for second in clauses]
        if len(result) > MAX_CLAUSES:
            raise Unsupported("a claim with too many cases")
    return result


def _assumed(clauses: Clauses) -> Clauses:
    return [tuple(replace(literal, assumed=True) for literal in clause) for clause in clauses]


def _cases(node: Node) -> Iterator[tuple[Node, Node, Node, Node]]:
    """The parts that are one number or another by a test, outermost first, and not within a loop."""
    match node:
        case Choice(test, then, otherwise):
            yield node, test, then, otherwise
        case Count(test):
            yield node, test, _ONE, _ZERO
        case Call("min" | "max", (x, y)) if not is_constant(node):
            yield node, Compare(">=", x, y), *((x, y) if node.function == "max" else (y, x))
        case Call("abs", (x,)) if not is_constant(node):
            yield node, Compare(">=", x, _ZERO), x, Call("neg", (x,))
        case Call() | Compare():
            for child in node.children():
                yield from _cases(child)


class Translation:
    """`by_mean` bounds a maximum or minimum over V by the mean, and not by the value at a leaf."""

    def __init__(self, reader: Reader, by_mean: bool = False) -> None:
        self._reader, self._by_mean = reader, by_mean
        self._marks = (f"@{k}" for k in counting(1))
        self._may_ignore = False
        self.is_vacuous = False
        self.ignored: list[str] = []
        """Why parts of the hypothesis are not used."""

    def clauses(self, goal: Goal) -> Clauses:
        """For the goal's orders from the reader's `first` on."""
        question = goal.question
        plugins = [definition.name for definition in question.plugins]
        hypothesis, claim = (
            renamed(written_out(node, question.h, plugins), _own_name)
            for node in (question.hypothesis or Truth(True), question.statement)
        )
        first, last = self._reader.first, goal.orders.last
        early = Compare(">", Constant(Fraction(first)), _N)
        below = Literal(early, lambda reader: reader.ratio(Call("-", (early.larger, _N))).top, True)
        outside: Clauses = [(below,)] if first > 1 else _FALSE
        if last is not None:
            outside = _either(outside, self.gives(Compare(">", _N, Constant(Fraction(last))), True))
        wanted = [*self.gives(claim, True), *self.defines(claim)]
        defined = self.defines(hypothesis)
        self._may_ignore = True
        unmet = self.gives(hypothesis, False)
        self.is_vacuous = not unmet
        for test in _family_tests(goal.family):
            outside = _either(
                outside, self.gives(renamed(written_out(formula(test), question.h), _own_name), False)
            )
        return _either(_assumed(outside), [*_either(_assumed(unmet), wanted), *defined])

    def gives(self, test: Node, truth: bool) -> Clauses:
        """Clauses that imply that the test has this truth, if it is defined."""
        match test:
            case Truth(value):
                return _TRUE if value == truth else _FALSE
            case Not(inner):
                return self.gives(inner, not truth)
            case Logic(connective, left, right):
                sides = self.gives(left, truth), self.gives(right, truth)
                return [*sides[0], *sides[1]] if (connective == "and") == truth else _either(*sides)
            case Choice(condition, then, otherwise):
                return self._by_case(condition, self.gives(then, truth), self.gives(otherwise, truth))
        try:
            return self._atom(test, truth)
        except Unsupported as reason:
            if not self._may_ignore:
                raise
            self.ignored.append(str(reason))
            return _FALSE

    def _by_case(self, test: Node, then: Clauses, otherwise: Clauses) -> Clauses:
        branches = ((False, then), (True, otherwise))
        return [
            each
            for truth, part in branches
            if part
            for each in _either(_assumed(self.gives(test, truth)), part)
        ]

    def _atom(self, test: Node, truth: bool) -> Clauses:
        match test:
            case Name("adjacent", (Variable(), Variable()) as ends):
                return self.gives(Compare("==", Name("dist", ends), _ONE), truth)
            case Compare(relation, Variable() as x, Variable() as y):
                # Only a vertex and itself compare in the same way in every numbering.
                same = Compare(">=", _ZERO, Name("dist", (x, y)))
                if relation in ("==", "!="):
                    return self.gives(same, (relation == "==") == truth)
                return self.gives(same, True) if (relation == ">=") == truth else _FALSE
            case Compare("==" | "!=" as relation, x, y):
                both = Logic("and", Compare(">=", x, y), Compare(">=", y, x))
                return self.gives(both, (relation == "==") == truth)
            case Compare(relation, x, y):
                return self._comparison(test if truth else Compare(_OPPOSITE[relation], y, x))
            case Aggregate("all" | "any" as function, loops, body):
                if (function == "all") == truth and not self._is_counted_exactly(test):
                    return self._everywhere(loops, body, lambda instance: self.gives(instance, truth))
                return self.gives(counted(test), truth)
        self._reader.ratio(test)  # which says what it is
        raise Unsupported("a test that has no rule for trees")

    def _is_counted_exactly(self, test: Aggregate) -> bool:
        try:
            return local_sum(
                counted_sum(replace(test, function="sum", body=Count(test.body))), self._reader.cap
            ).is_exact
        except Unsupported:
            return False

    def _everywhere(self, loops: tuple[Loop, ...], body: Node, wanted: Callable[[Node], Clauses]) -> Clauses:
        """What is wanted of the body, for new marks in the place of the loops' variables."""
        tests, instance = self._instance(loops, body)
        if not (clauses := wanted(instance)):
            return _TRUE
        return _either(*(_assumed(self.gives(test, False)) for test in tests), clauses)

    def _instance(self, loops: tuple[Loop, ...], body: Node) -> tuple[list[Node], Node]:
        """The tests that new marks must pass, in order, and the body at those marks."""
        marks: dict[Node, Node] = {}
        tests: list[Node] = []
        for loop in loops:
            new = [Variable(next(self._marks)) for _ in loop.variables]
            match loop.domain:
                case Edges():
                    tests.append(Name("adjacent", tuple(new), True))
                case Neighbours(Variable() as centre):
                    tests.append(Name("adjacent", (marks.get(centre, centre), *new), True))
                case domain if domain != Vertices():
                    raise Unsupported("a loop that is not over V, E or N[i]")
            marks |= dict(zip(map(Variable, loop.variables), new, strict=True))
            tests += [substituted(loop.condition, marks)] if loop.condition else []
        return tests, substituted(body, marks)

    def _comparison(self, test: Compare) -> Clauses:
        for part, condition, then, otherwise in _cases(test):
            return self.gives(
                Choice(condition, *(substituted(test, {part: x}) for x in (then, otherwise))), True
            )
        difference = Call("-", (test.larger, test.smaller))
        literal = Literal(test, lambda reader: reader.ratio(difference).top, test.relation == ">")
        poly = literal.read(self._reader)
        factor = next((symbol for symbol in poly.symbols if _is_factor(poly, symbol)), None)
        if factor is None:
            return self._without_extremes(test, literal, poly)
        name, cap = Name(str(factor)), self._reader.cap
        clauses = self._by_case(
            Compare(">=", name, Constant(Fraction(cap))), self._without_extremes(test, literal, poly), _TRUE
        )
        for k in range(cap):
            at_k = replace(literal, read=partial(_with_constant, literal, factor, k))
            clauses += self._by_case(Compare("==", name, Constant(Fraction(k))), self._settled(at_k), _TRUE)
        return clauses

    def _without_extremes(self, test: Compare, literal: Literal, poly: Poly) -> Clauses:
        if (freed := _without_floor(poly, literal.strict)) and self._unbounded(freed[0]) is None:
            notes = (*literal.notes, "the rounding is taken away, as the other terms are whole")
            return self._settled(replace(literal, read=lambda reader: freed[0], strict=freed[1], notes=notes))
        if (symbol := self._unbounded(poly)) is None:
            return self._settled(literal)
        # A maximum or minimum is the value at some place, so it is enough to try all places.
        extreme = _as_loop(symbol)
        return self._everywhere(
            extreme.loops,
            extreme.body,
            lambda value: self.gives(_with_value(test, symbol, value, self._reader), True),
        )

    def _unbounded(self, poly: Poly) -> Symbol | None:
        """The first maximum or minimum for which no bound can stand."""
        extremes = (symbol for symbol in (*poly.nested(), *poly.symbols) if symbol.kind == "extreme")
        return next((x for x in extremes if not (_threshold(poly, x) or self._helps(poly, x))), None)

    def _helps(self, poly: Poly, symbol: Symbol) -> bool:
        """Whether the polynomial only gains as the maximum rises, or the minimum falls."""
        extreme, powers = _as_loop(symbol), poly.in_powers_of(symbol)[1:]
        plain = [(loop.domain, loop.condition) for loop in extreme.loops] == [(Vertices(), None)]
        if symbol in poly.nested() or not (symbol in EXTREMES or (plain and len(powers) == 1)):
            return False
        return all(
            self._reader.sign(part if extreme.function == "max" else -part) is not None for part in powers
        )

    def _settled(self, literal: Literal) -> Clauses:
        """With bounds in the place of the maxima and minima that help, and with square roots squared away."""
        poly = literal.read(self._reader)
        if (sign := self._reader.sign(poly)) is not None and sign >= literal.strict:
            return _TRUE
        if (sign := self._reader.sign(-poly)) is not None and sign + literal.strict:
            return _FALSE
        for symbol in poly.symbols:
            if symbol.kind == "extreme":
                return self._bounded(literal, poly, symbol)
        for symbol in poly.symbols:
            if symbol.kind == "sqrt":
                return self._squared(literal, symbol)
        return [(literal,)]

    def _bounded(self, literal: Literal, poly: Poly, symbol: Symbol) -> Clauses:
        threshold, not_a_leaf = _threshold(poly, symbol), _FALSE
        bound: Callable[[Reader], Ratio]
        if symbol in ("diameter", "max_degree"):
            cap = threshold or self._reader.cap
            node = Call("min", (Name(symbol), Constant(Fraction(cap))))
            capped = Ratio(count(node, Counted(node, lambda want: machines.capped(symbol, cap))))
            bound, note = (
                lambda reader: capped,
                "" if threshold else f"{symbol} is at least min({symbol}, {cap})",
            )
        elif symbol == "omega" and len(poly.marks) >= 2:
            pair = Ratio(entry("P", *poly.marks[-2:]), (F,))
            bound, note = lambda reader: pair, "omega is at most the entry of B at two of the marks"
        elif symbol != "omega" and self._by_mean:
            mean = Call("/", (replace(symbol.detail, function="sum"), _N))
            bound, note = (
                lambda reader: reader.ratio(mean),
                f"the {symbol.detail.function} is bounded by the mean",
            )
        else:  # every tree has a vertex of degree at most 1
            leaf = Variable(next(self._marks))
            not_a_leaf = _assumed(self.gives(Compare(">", Name("d", (leaf,)), _ONE), True))
            if symbol == "omega":
                row = Ratio(Poly.of(LEAST), (F,))
                bound, note = lambda reader: row, "omega is at most the least entry in the root's row"
            else:
                value = substituted(symbol.detail.body, {Variable(symbol.detail.loops[0].variables[0]): leaf})
                bound, note = (
                    lambda reader: reader.ratio(value),
                    f"the {symbol.detail.function} is bounded at a leaf",
                )

        def read(reader: Reader) -> Poly:
            whole = literal.read(reader)
            if not (whole == poly and threshold) and not self._helps(whole, symbol):
                raise Unsupported("a maximum or minimum that may help the claim or harm it")
            (top, bottom), powers = bound(reader), whole.in_powers_of(symbol)
            return added(c * top**k * product(bottom) ** (len(powers) - 1 - k) for k, c in enumerate(powers))

        notes = (*literal.notes, note) if note else literal.notes
        return _either(not_a_leaf, self._settled(replace(literal, read=read, notes=notes)))

    def _squared(self, literal: Literal, root: Symbol) -> Clauses:
        """For rest + factor*sqrt(x), where the factor's sign is plain."""

        def parts(reader: Reader) -> tuple[Poly, Poly, int]:
            powers = literal.read(reader).in_powers_of(root)
            signs = [s for s in (1, -1) if len(powers) == 2 and reader.sign(powers[1] * s) is not None]
            if not signs or root in literal.read(reader).nested():
                raise Unsupported("a square root that cannot be squared away")
            return powers[0], powers[1], signs[0]

        def rest(reader: Reader) -> Poly:
            return same_side(reader)[0]

        def same_side(reader: Reader) -> tuple[Poly, Poly]:
            alone, factor, found = parts(reader)
            if found != sign:
                raise Unsupported("a square root that cannot be squared away")
            return alone, factor

        def squares(reader: Reader) -> Poly:
            (alone, factor), (top, bottom) = same_side(reader), reader.ratio(root.detail)
            return (factor**2 * top - alone**2 * product(bottom)) * sign

        sign = parts(self._reader)[2]
        sides = [
            self._settled(replace(literal, read=read, notes=(*literal.notes, note)))
            for read, note in ((rest, "the root is left out"), (squares, "both sides are squared"))
        ]
        return _either(*sides) if sign > 0 else [*sides[0], *sides[1]]

    def defines(self, node: Node) -> Clauses:
        """Clauses that imply that the node is defined, and that its divisors are positive."""
        if node.kind == "number" and is_constant(node):
            constant(node)
            return _TRUE
        match node:
            case Truth() | Compare(_, Variable(), Variable()):
                return _TRUE
            case Not() | Count() | Compare():
                return [clause for child in node.children() for clause in self.defines(child)]
            case Logic(connective, left, right):
                branches = (self.defines(right), _TRUE)[:: 1 if connective == "and" else -1]
                return [*self.defines(left), *self._by_case(left, *branches)]
            case Choice(test, then, otherwise):
                return [
                    *self.defines(test),
                    *self._by_case(test, self.defines(then), self.defines(otherwise)),
                ]
            case Call():
                return [
                    *(clause for part in node.operands for clause in self.defines(part)),
                    *self._allows(node),
                ]
            case Aggregate():
                return self._defines_loop(node)
            case Name(name, (), True) if name in INVARIANTS:
                return _TRUE
            case Name("adjacent", (Variable(), Variable())):
                return _TRUE
            case On(body=body) if self._reader.ratio(node) and self.defines(body):
                raise Unsupported("a number that may be undefined on the other graph")
            case Name("total_domination"):
                return self.gives(Compare(">", _N, _ONE), True)
        self._reader.ratio(node)  # the other names that it knows are defined on every tree
        return _TRUE

    def _allows(self, node: Call) -> Clauses:
        """That the function is defined at its operands."""
        first, last = node.operands[0], node.operands[-1]
        if node.function in _TOTAL:
            return _TRUE
        if node.function == "/" and is_constant(last):
            return self.defines(Call("/", (_ONE, last)))
        if node.function == "/":
            return self.gives(Compare(">", self._reader.divisor(last), _ZERO), True)
        if node.function == "sqrt" or (node.function == "fib" and self._is_whole(first)):
            return self.gives(Compare(">=", first, _ZERO), True)
        if node.function == "**" and is_constant(last) and self._is_whole(last):
            return _TRUE if constant(last) >= 0 else self._allows(Call("/", (_ONE, first)))  # type: ignore[operator]
        if (
            node.function == "**"
            and is_constant(first)
            and not isinstance(base := constant(first), Irrational)
            and base > 0
        ):
            return _TRUE
        self._reader.ratio(node)
        raise Unsupported(f"{node.function} of a number that varies")

    def _is_whole(self, node: Node) -> bool:
        for part, _, then, otherwise in _cases(node):
            return all(self._is_whole(substituted(node, {part: value})) for value in (then, otherwise))
        top, bottom = self._reader.ratio(node)
        return not bottom and is_whole(top)

    def _defines_loop(self, node: Aggregate) -> Clauses:
        if term := term_in_index(node):  # only fib asks anything of the index, and that is linear in it
            self._reader.ratio(node)
            ends = (substituted(term, {INDEX: end}) for end in (_ZERO, Call("-", (_N, _ONE))))
            return [clause for end in ends for clause in self.defines(end)]
        clauses: Clauses = []
        if node.function in ("min", "max"):
            if any(loop.condition for loop in node.loops):
                clauses += self.gives(Compare(">", Aggregate("sum", node.loops, _ONE), _ZERO), True)
            elif any(loop.domain != Vertices() for loop in node.loops):
                clauses += self.gives(Compare(">", _N, _ONE), True)
        if self._is_local(node):
            gaps = local_sum(counted_sum(node), self._reader.cap).has_gaps
            return self.gives(Compare(">=", _ZERO, Call(GAPS, (node,))), True) if gaps else _TRUE
        tests, instance = self._instance(node.loops, node.body)
        inner = self.defines(instance)
        for test in reversed(tests):
            inner = [*self.defines(test), *self._by_case(test, inner, _TRUE)]
        return [*clauses, *inner]

    def _is_local(self, node: Aggregate) -> bool:
        """Whether it is a sum that only a machine works out."""
        if node.function != "sum" or node.free or not node.names <= {"d", "pi"}:
            return False
        try:
            self._reader.polynomial_sum(node)
        except Unsupported:
            return True
        return False


def _own_name(name: str, within: int) -> str:
    """For a bound variable. No mark has such a name, whatever the user called the variable."""
    return f"${within}"


def _family_tests(family: Family) -> list[str]:
    """Tests that all its members pass."""
    bound = [] if family.max_degree is None else [f"max_degree <= {family.max_degree}"]
    return bound + ([TREE_CONDITIONS[family.base]] if family.base in TREE_CONDITIONS else [])


def _as_loop(symbol: Symbol) -> Aggregate:
    node = formula(EXTREMES[symbol][0]) if symbol in EXTREMES else symbol.detail
    assert isinstance(node, Aggregate)
    return node


def _with_value(test: Node, symbol: Symbol, value: Node, reader: Reader) -> Node:
    """With the value for the maximum or minimum, in whatever letters that is written."""
    same: dict[Node, Node] = {
        part: value
        for part in test.walk()
        if (part == Name(symbol) or (isinstance(part, Aggregate) and part.function in ("min", "max")))
        and reader.ratio(part).top == Poly.of(symbol)
    }
    if (changed := substituted(test, same)) == test:
        raise Unsupported("a maximum or minimum within a loop")
    return changed


def _without_floor(poly: Poly, strict: bool) -> tuple[Poly, bool] | None:
    """The same literal, and whether it is strict, if it compares a floor with a whole number."""
    for symbol in poly.symbols:
        if symbol.kind == "count" and symbol.inner and symbol.detail.is_whole:
            rest, *factors = poly.in_powers_of(symbol)
            if len(factors) > 1 or factors[0].symbols:
                continue
            if is_whole(rest := rest * (1 / abs(factors[0].constant)) - int(strict)):
                rises = factors[0].constant > 0
                return (rest + symbol.inner, False) if rises else (rest + 1 - symbol.inner, True)
    return None


def _is_factor(poly: Poly, symbol: Symbol) -> bool:
    """Whether the polynomial is not linear, but is so for each value of this diameter or largest degree."""
    others = [[other for other in monomial if other != symbol] for monomial in poly]
    return (
        symbol in ("diameter", "max_degree")
        and any(len(monomial) > 1 for monomial in poly)
        and all(len(rest) <= 1 and all(other.kind in ("n", "count") for other in rest) for rest in others)
        and not any(other.kind == "extreme" for other in poly.nested())
    )


def _with_constant(literal: Literal, symbol: Symbol, value: int, reader: Reader) -> Poly:
    return literal.read(reader).replaced(symbol, Poly.of(value))


def _threshold(poly: Poly, symbol: Symbol) -> int:
    """If the polynomial compares the diameter or largest degree with a small number: a cap that keeps its sign."""
    if (
        symbol not in ("diameter", "max_degree")
        or not poly.keys() <= {(), (symbol,)}
        or (symbol,) not in poly
    ):
        return 0
    cap = max(int((-poly.constant / poly[symbol,]).floor()) + 1, 1)
    return cap if cap <= _MAX_CAPPED else 0


def reduced(poly: Poly) -> Poly:
    """Without the positive factors that all its terms share."""
    for symbol in poly.symbols:
        while symbol.kind in ("F", "P", "pow", "n") and poly and all(symbol in monomial for monomial in poly):
            poly = without(poly, symbol)
    return poly
