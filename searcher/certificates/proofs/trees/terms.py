"""A number of the formula language, as a polynomial over a positive one.

The quotient is the number's value wherever the number is defined and its `divisors` are positive. `clauses` makes
both a part of what has to be proved.
"""

import hashlib
from collections.abc import Callable
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import NamedTuple

from flint import fmpq

from searcher import numbers
from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees import coordinates, machines, sequences
from searcher.certificates.proofs.trees.algebra import ONE, Poly, Symbol, added, product
from searcher.certificates.proofs.trees.automata import Machine
from searcher.certificates.proofs.trees.coordinates import F, N, entry
from searcher.certificates.proofs.trees.intervals import enclose
from searcher.certificates.proofs.trees.local_sums import Want, local_sum
from searcher.certificates.proofs.trees.names import AT_ROOT, EXTREMES, conjuncts, counted
from searcher.evaluation.exact.evaluator import Builder
from searcher.evaluation.question import SHADOWING
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Choice,
    Compare,
    Constant,
    Count,
    Edges,
    Element,
    Logic,
    Name,
    Neighbours,
    Node,
    Not,
    On,
    Range,
    Variable,
    Vertices,
)
from searcher.formula.variables import relettered, renamed, substituted
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.numbers import Irrational, Number

_MAX_POWER = 24
_MAX_TESTED_DEGREE = 4

INDEX = Name("the index")
GAPS = "gaps"
"""As a function of a sum: how many of its terms may be undefined."""


@dataclass(frozen=True)
class Counted:
    """The detail of a symbol of the kind `count`: a number that a machine works out."""

    node: Node
    machine: Callable[[Want], Machine]
    is_whole: bool = True
    least: int | None = 0


def count(node: Node, detail: Counted, inner: Poly | None = None) -> Poly:
    digest = hashlib.sha256(relettered(node).key.encode()).hexdigest()[:16]
    text = node.name if isinstance(node, Name) else f"count {digest}"
    return Poly.of(Symbol(text, "count", sorted(node.free), inner, detail))


class Ratio(NamedTuple):
    top: Poly
    bottom: tuple[Poly, ...] = ()
    """Positive factors."""

    def plus(self, other: "Ratio") -> "Ratio":
        only_mine, only_theirs = list(self.bottom), []
        for factor in other.bottom:
            only_mine.remove(factor) if factor in only_mine else only_theirs.append(factor)
        return Ratio(
            self.top * product(only_theirs) + other.top * product(only_mine), (*self.bottom, *only_theirs)
        )

    def times(self, other: "Ratio") -> "Ratio":
        top, bottom = self.top * other.top, []
        for factor in (*self.bottom, *other.bottom):
            symbol = factor.symbols[0]
            if factor == Poly.of(symbol) and all(symbol in monomial for monomial in top):
                top = without(top, symbol)
            else:
                bottom.append(factor)
        return Ratio(top, tuple(bottom))

    def polynomial(self, where: str) -> Poly:
        if self.bottom:
            raise Unsupported(f"a quotient {where}")
        return self.top


def without(poly: Poly, symbol: Symbol) -> Poly:
    """Divided by a symbol that each term has."""
    return Poly({m[: m.index(symbol)] + m[m.index(symbol) + 1 :]: c for m, c in poly.items()})


def is_constant(node: Node) -> bool:
    return all(isinstance(part, Constant | Call) or part == Name("pi") for part in node.walk())


def constant(node: Node) -> Number:
    try:
        return numbers.simplify(Builder().number(node)(Facts(Graph(1, ())), {}))
    except numbers.Undefined as reason:
        raise Unsupported(f"a number that is undefined: {reason}") from None


def is_whole(poly: Poly) -> bool:
    return all(c.q == 1 for c in poly.values()) and all(
        symbol.kind in ("n", "primed", "d", "dist", "is", "adj")
        or (symbol.kind == "count" and symbol.detail.is_whole)
        or symbol in ("diameter", "max_degree")
        for symbol in poly.symbols
    )


def machine_of(symbol: Symbol, want: Want = "true") -> Machine:
    match symbol.kind:
        case "n":
            return machines.ORDER
        case "d":
            return machines.degree(*symbol.at)
        case "dist":
            return machines.distance(*symbol.at)
        case "count":
            made: Machine = symbol.detail.machine(want)
            return made
    raise Unsupported("a claim that is not linear in counts")


def linear_terms(poly: Poly) -> dict[Symbol | None, Number]:
    """The coefficient of each symbol, and under None the constant."""
    terms: dict[Symbol | None, Number] = {None: 0}
    for monomial, coefficient in sorted(poly.items()):
        factor: Number = coefficient
        variables = [symbol for symbol in monomial if symbol.kind != "constant"]
        for symbol in monomial:
            factor = numbers.multiply(factor, symbol.detail) if symbol.kind == "constant" else factor
        if len(variables) > 1 or any(symbol.kind not in ("n", "d", "dist", "count") for symbol in variables):
            raise Unsupported("a claim that is not linear in counts")
        key = variables[0] if variables else None
        terms[key] = terms.get(key, 0) + factor
    return terms


def linear_machine(terms: dict[Symbol | None, Number], at_most: bool = False) -> Machine:
    """Works out the linear form, or with `at_most` a number that does not exceed it."""

    def want(factor: Number) -> Want:
        return "true" if not at_most else "lower" if numbers.sign(factor) > 0 else "upper"

    parts = [(factor, machine_of(symbol, want(factor))) for symbol, factor in terms.items() if symbol]
    return machines.combined(parts, terms[None])


@dataclass(frozen=True)
class Reader:
    """Reads numbers on the trees of order `first` or more."""

    first: int
    cap: int
    """Degrees from here on are one class, where no smaller cap gives true values."""
    h: fmpq
    linear: bool = False
    """Every sum is to be a count. Otherwise one is a coordinate if it can be."""

    def sign(self, poly: Poly) -> int | None:
        """1 if its form shows it to be positive, 0 if not negative, and otherwise None."""
        bounds = {symbol: self._least(symbol) for symbol in poly.symbols}
        if None in bounds.values():
            return None
        shifted = poly.mapped(lambda symbol: Poly.of(symbol) + (bounds[symbol] or 0))
        if any(coefficient < 0 for coefficient in shifted.values()):
            return None
        return int(any(all(map(self._is_positive, monomial)) for monomial in shifted))

    def _least(self, symbol: Symbol) -> int | None:
        match symbol.kind:
            case "n":
                return self.first
            case "d":
                return min(self.first - 1, 1)
            case "count":
                least: int | None = symbol.detail.least
                return least
            case "fib" | "fib-":
                return self.sign(symbol.inner * symbol.detail) if symbol.kind == "fib" else None
            case "sum":
                return None if self.sign(symbol.inner) is None else 0
            case "extreme" if symbol in EXTREMES:
                return 0 if symbol == "omega" else min(self.first - 1, 2)
            case "extreme" | "sqrt":
                return 0 if symbol.kind == "sqrt" else None
        return 0

    def _is_positive(self, symbol: Symbol) -> bool:
        """Above its `_least`."""
        if symbol.kind == "sum":
            return self.sign(symbol.inner) == 1
        return symbol.kind in ("F", "P", "least", "pow", "constant") or symbol == "omega"

    def divisor(self, node: Node) -> Node:
        """It or its negative: the one that is taken to be positive when it divides."""
        arithmetic = ("+", "-", "*", "neg")
        in_n = all(
            isinstance(part, Constant)
            or part == Name("n")
            or (isinstance(part, Call) and part.function in arithmetic)
            for part in node.walk()
        )
        return Call("neg", (node,)) if in_n and self.sign(-self.ratio(node).top) == 1 else node

    def ratio(self, node: Node) -> Ratio:
        if is_constant(node):
            if not isinstance(value := constant(node), Irrational):
                return Ratio(Poly.of(value))
            size = numbers.absolute(value)
            return Ratio(Poly.of(Symbol(f"({size})", "constant", detail=size)) * numbers.sign(value))
        match node:
            case Name():
                return self._name(node)
            case Call(function, (operand,)):
                return self._function(node, function, operand)
            case Call("+" | "-", (left, right)):
                return self.ratio(left).plus(
                    self.ratio(right if node.function == "+" else Call("neg", (right,)))
                )
            case Call("*", (left, right)):
                return self.ratio(left).times(self.ratio(right))
            case Call("/", (left, right)):
                return self.ratio(left).times(self._reciprocal(right))
            case Call("**", (base, exponent)):
                return self._power(base, exponent)
            case Count(test):
                return Ratio(_indicator(test))
            case Choice(test, then, otherwise):
                chosen = _indicator(test)
                first, second = (self.ratio(part).polynomial("in a case") for part in (then, otherwise))
                if _hides_divisors(first) or _hides_divisors(second):
                    raise Unsupported("a root, maximum or minimum in a case within a loop")
                return Ratio(chosen * first + (ONE - chosen) * second)
            case Aggregate("sum"):
                return self._sum(node)
            case Aggregate("min" | "max"):
                text = f"extreme {relettered(node).key}"
                return Ratio(Poly.of(Symbol(text, "extreme", sorted(node.free), detail=node)))
            case Variable():
                raise Unsupported("a vertex used as a number, which depends on the numbering")
            case On(shape, (Name("n"),), body) if shape in sequences.SHAPES and not node.free:
                top, bottom = replace(self, linear=False).ratio(body)
                top, *below = (
                    sequences.on_shape(shape, coordinates.substituted(part, Poly.of), self.h)
                    for part in (top, *bottom)
                )
                if not all(sequences.is_nonnegative(part, self.first, strict=True) for part in below):
                    raise Unsupported(f"a divisor on the {shape} that may not be positive")
                return Ratio(top, tuple(part for part in below if part.symbols)).times(
                    Ratio(Poly.of(1 / product(part for part in below if not part.symbols).constant))
                )
            case On():
                raise Unsupported("on(…) of another graph than path(n) or star(n)")
        raise Unsupported("a form that has no rule for trees, such as a spectrum or a loop over numbers")

    def _name(self, node: Name) -> Ratio:
        name, at = node.name, [index.name for index in node.indices if isinstance(index, Variable)]
        if name in ("d", "dist", "b") and len(at) == len(node.indices):
            return Ratio(entry("P", *at), (F,)) if name == "b" else Ratio(entry(name, *at))
        if node in (INDEX, AT_ROOT):
            return Ratio(coordinates.primed(N)) if node == INDEX else Ratio(coordinates.R, (F,))
        if name in ("n", "forests"):
            return Ratio(N if name == "n" else F)
        if name in EXTREMES:
            return Ratio(Poly.of(Symbol(name, "extreme", detail=node)))
        if optimum := machines.OPTIMA.get(name):
            machine = optimum.table() if optimum.settles else optimum.guessed()
            least = int(self.first > 1 or name not in machines.ZERO_ON_ONE_VERTEX)
            return Ratio(count(node, Counted(node, lambda want: machine, least=least)))
        if name.startswith(SHADOWING):
            raise Unsupported(f"{name.removeprefix(SHADOWING)}, which a plugin computes")
        raise Unsupported(
            f"{name}, which has no rule for trees"
            if name not in ("d", "dist", "b")
            else "a vertex given by its number"
        )

    def _function(self, node: Node, function: str, operand: Node) -> Ratio:
        if function == GAPS and isinstance(operand, Aggregate):
            gaps = local_sum(counted_sum(operand), self.cap).machine("gaps")
            return Ratio(count(node, Counted(node, lambda want: gaps)))
        if function == "ceil":
            return self.ratio(Call("neg", (Call("floor", (Call("neg", (operand,)),)),)))
        if function == "floor":
            return Ratio(replace(self, linear=True)._floor(node, operand))
        inner = self.ratio(operand)
        if function == "neg":
            return Ratio(-inner.top, inner.bottom)
        if function == "sqrt":
            text = f"sqrt({relettered(operand).key})"
            return Ratio(
                Poly.of(Symbol(text, "sqrt", sorted(node.free), inner.top * product(inner.bottom), operand))
            )
        if function != "fib":
            raise Unsupported(f"{function} of a number that varies")
        if not is_whole(index := inner.polynomial("in fib")):
            raise Unsupported("fib of a number that may not be whole")
        return Ratio(Poly.of(Symbol(f"fib({index})", "fib", index.marks, index, 1)))

    def _floor(self, node: Node, operand: Node) -> Poly:
        inner = self.ratio(operand).polynomial("under a floor")
        if is_whole(inner):
            return inner
        if all(len(monomial) <= 1 for monomial in inner):
            least = None if self.sign(inner) is None else 0
            floor = Counted(
                node, lambda want: machines.floored(linear_machine(linear_terms(inner))), True, least
            )
            return count(node, floor, inner)
        if not is_whole(Poly(dict.fromkeys(inner, fmpq(1)))):
            raise Unsupported("a floor of a number that is no polynomial in counts")
        fraction = Counted(node, lambda want: machines.left_over(inner, machine_of), is_whole=False)
        return inner - count(Call("left over", (operand,)), fraction, inner)

    def _reciprocal(self, node: Node) -> Ratio:
        if is_constant(node):
            return self.ratio(Call("/", (Constant(Fraction(1)), node)))
        positive = self.divisor(node)
        top, bottom = self.ratio(positive)
        if not top or (not top.symbols and top.constant < 0):
            raise Unsupported("a division by a number that is not positive")
        factors: list[Poly] = []
        for symbol in top.symbols:
            while self.sign(Poly.of(symbol)) is not None and all(symbol in monomial for monomial in top):
                top, factors = without(top, symbol), [*factors, Poly.of(symbol)]
        scale = top.constant if not top.symbols else abs(top[min(top)])
        factors += [top * (1 / scale)] if top.symbols else []
        return Ratio(product(bottom) * ((1 if positive is node else -1) / scale), tuple(factors))

    def _power(self, base: Node, exponent: Node) -> Ratio:
        if not is_constant(exponent):
            if not is_constant(base) or isinstance(value := constant(base), Irrational) or value <= 0:
                raise Unsupported("a power whose exponent varies, and whose base is no positive rational")
            inner = self.ratio(exponent).polynomial("in an exponent")
            return Ratio(Poly.of(Symbol(f"({value})^({inner})", "pow", inner.marks, inner, fmpq(value))))
        times = constant(exponent)
        if isinstance(times, Irrational) or fmpq(times).q != 1 or abs(fmpq(times)) > _MAX_POWER:
            raise Unsupported(f"a power whose exponent is not a whole number up to {_MAX_POWER}")
        factor, result = self.ratio(base) if times >= 0 else self._reciprocal(base), Ratio(ONE)
        for _ in range(abs(int(times))):
            result = result.times(factor)
        return result

    def _sum(self, node: Aggregate) -> Ratio:
        if term := term_in_index(node):
            top, bottom = self.ratio(term)
            for part in term.walk():
                if isinstance(part, Call) and INDEX.name in part.names and not self._is_summable(part):
                    raise Unsupported("a sum over k of other terms than products of k, c^k and fib(2*k + c)")
            return Ratio(sequences.partial_sums(coordinates.substituted(top, Poly.of)), bottom)
        if not self.linear:
            try:
                return self.polynomial_sum(node)
            except Unsupported:
                if node.free or not node.names <= {"d", "pi"}:
                    raise
        local = local_sum(counted_sum(node), self.cap)
        least = 0 if local.is_nonnegative else None
        return Ratio(count(node, Counted(node, local.machine, local.is_whole, least)))

    def _is_summable(self, part: Call) -> bool:
        first, last = part.operands[0], part.operands[-1]
        if part.function == "fib":
            return all(len(monomial) <= 1 for monomial in self.ratio(first).top) and not [
                *self.ratio(first).top.nested()
            ]
        if part.function == "**":
            return is_constant(first) or (isinstance(last, Constant) and last.value >= 0)
        return part.function in ("+", "-", "*", "neg") or (
            part.function == "/" and INDEX.name not in last.names
        )

    def polynomial_sum(self, node: Aggregate) -> Ratio:
        if (
            not node.free
            and node.names <= {"d", "pi"}
            and any(isinstance(part, Compare) and part.names for part in node.walk())
        ):
            raise Unsupported("a sum that tests degrees")  # a machine does that with no new coordinates
        node = renamed(node, lambda name, within: name)  # no variable hides another
        bound = [name for loop in node.loops for name in loop.variables]
        top, bottom = self.ratio(node.body)
        if any(mark in bound for factor in bottom for mark in factor.marks):
            raise Unsupported("a sum of quotients whose divisors vary")
        if _hides_divisors(top):
            raise Unsupported("a sum of roots, maxima or minima")
        top, unordered = coordinates.substituted(top, Poly.of), []
        for loop in node.loops:
            match loop.domain:
                case Edges():
                    top *= entry("adj", *loop.variables)
                    unordered.append(loop.variables)
                case Neighbours(Variable(centre)):
                    top *= entry("adj", centre, *loop.variables)
                case domain if domain != Vertices():
                    raise Unsupported("a sum that is not over V, E or N[i]")
            for test in conjuncts(loop.condition):
                match test:
                    case Compare(">", Variable(x), Variable(y)) if x in bound and y in bound:
                        top *= ONE - entry("is", x, y)
                        unordered.append((x, y))
                    case _:
                        top *= _indicator(test)
        for x, y in unordered:
            if len(unordered) > 1 or coordinates.moved(top, {x: y, y: x}) != top:
                raise Unsupported("a sum that may depend on the numbering of the vertices")
            top *= fmpq(1, 2)
        if (
            bottom
            and any(loop.condition or loop.domain != Vertices() for loop in node.loops)
            and not all(self.sign(factor) == 1 for factor in bottom)
        ):
            raise Unsupported(
                "a sum that may be empty, of quotients"
            )  # then nothing shows their divisors positive
        return Ratio(coordinates.summed(top, bound), bottom)


def _hides_divisors(poly: Poly) -> bool:
    """Those within a root or a maximum are cleared later, and are shown positive only where that is evaluated."""
    return any(symbol.kind in ("extreme", "sqrt") for symbol in (*poly.symbols, *poly.nested()))


def term_in_index(node: Aggregate) -> Node | None:
    """The term of a sum over k from 0 to n - 1 that is arithmetic in k and n alone, with `INDEX` for k."""
    (loop, *more), body = node.loops, node.body
    whole = (Vertices(), Range(Constant(Fraction(0)), Name("n"), Constant(Fraction(1))))
    if (
        more
        or loop.condition
        or loop.domain not in whole
        or node.free
        or node.function != "sum"
        or not body.free
    ):
        return None
    if not all(
        isinstance(part, Constant | Call | Variable | Element) or part == Name("n") for part in body.walk()
    ):
        return None
    return substituted(body, {kind(loop.variables[0]): INDEX for kind in (Variable, Element)})


def counted_sum(node: Aggregate) -> Aggregate:
    result = relettered(counted(node))
    assert isinstance(result, Aggregate)
    return result


def _indicator(test: Node) -> Poly:
    match test:
        case Compare("==", Variable(x), Variable(y)):
            return entry("is", x, y)
        case Compare("!=", Variable(x), Variable(y)):
            return ONE - entry("is", x, y)
        case Name("adjacent", (Variable(x), Variable(y))):
            return entry("adj", x, y)
        case Compare(_, Name("d", (Variable(x),)) as degree, Constant(bound)) | Compare(
            _, Constant(bound), Name("d", (Variable(x),)) as degree
        ) if 0 <= bound <= _MAX_TESTED_DEGREE:
            *small, large = (int(enclose(test, {degree: (k, k)})[0]) for k in range(int(bound) + 2))
            return (
                added(coordinates.has_degree(x, k) * (truth - large) for k, truth in enumerate(small)) + large
            )
        case Logic("or", left, right):
            return ONE - (ONE - _indicator(left)) * (ONE - _indicator(right))
        case Not(inner):
            return ONE - _indicator(inner)
        case Logic("and", left, right):
            return _indicator(left) * _indicator(right)
    raise Unsupported("such a test within a sum")
