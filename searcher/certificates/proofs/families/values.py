"""Exact functions of the letters: quotients of polynomials in symbols, some of which stand for powers and roots."""

import hashlib
from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, cached_property, lru_cache
from math import lcm, prod
from typing import Any

from flint import arb, ctx, fmpq, fmpq_mpoly_ctx

from searcher import numbers
from searcher.certificates.proofs.families.forms import Form, Symbol, Whole
from searcher.certificates.proofs.goal import Unsupported
from searcher.numbers import Number

Polynomial = Any
"""FLINT's, with a variable for each of a tuple of symbols."""

Images = Mapping[Whole, Form]
Exponents = tuple[int, ...]

_MOST_EXPONENT = 2_000_000


@cache
def _ring(variables: int) -> Any:
    return fmpq_mpoly_ctx.get(("x", variables), "lex")


@lru_cache(maxsize=1 << 14)
def _sorted(symbols: frozenset[Symbol]) -> tuple[Symbol, ...]:
    return tuple(sorted(symbols, key=lambda symbol: symbol.place))


def _moved(polynomial: Polynomial, old: Sequence[Symbol], new: Sequence[Symbol]) -> Polynomial:
    if old == new:
        return polynomial
    places = {symbol.name: place for place, symbol in enumerate(new)}
    mapping = {place: places[symbol.name] for place, symbol in enumerate(old) if symbol.name in places}
    return polynomial.project_to_context(_ring(len(new)), mapping)


class Value:
    """`top / bottom`. Whoever divides has shown that the divisor is not 0, so `bottom` is not 0 at any point."""

    def __init__(
        self, symbols: tuple[Symbol, ...], top: Polynomial, bottom: Polynomial | None = None
    ) -> None:
        if bottom is None:
            bottom = top.context().constant(1)
        if any(isinstance(symbol, Radical) for symbol in symbols):
            symbols, top, bottom = _reduced(symbols, top, bottom)
        if bottom.is_zero():
            raise Unsupported("a denominator that vanishes")
        if not bottom.is_constant() and not (common := top.gcd(bottom)).is_one():
            top, bottom = top / common, bottom / common
        if (lead := bottom.leading_coefficient()) != 1:
            top, bottom = top / lead, bottom / lead
        used = zip(symbols, top.degrees(), bottom.degrees(), strict=True)
        self.symbols = tuple(symbol for symbol, above, below in used if above > 0 or below > 0)
        self.top, self.bottom = _moved(top, symbols, self.symbols), _moved(bottom, symbols, self.symbols)

    @staticmethod
    def of(value: "Operand") -> "Value":
        if isinstance(value, Value):
            return value
        if isinstance(value, Symbol):
            return Value((value,), _ring(1).gen(0))
        if isinstance(value, Form):
            symbols = _sorted(frozenset(value.terms))
            ring, times = _ring(len(symbols)), {symbol.name: k for symbol, k in value.terms.items()}
            terms = (ring.gen(place) * times[symbol.name] for place, symbol in enumerate(symbols))
            return Value(symbols, sum(terms, ring.constant(value.constant)))
        return _rational(fmpq(value.numerator, value.denominator))

    def _beside(self, operand: "Operand") -> tuple[tuple[Symbol, ...], Any, Any, Any, Any]:
        other = Value.of(operand)
        symbols = _sorted(frozenset(self.symbols + other.symbols))
        return symbols, *self._over(symbols), *other._over(symbols)

    def _over(self, symbols: Sequence[Symbol]) -> tuple[Polynomial, Polynomial]:
        return _moved(self.top, self.symbols, symbols), _moved(self.bottom, self.symbols, symbols)

    def __add__(self, other: "Operand") -> "Value":
        if other is ZERO or self is ZERO:
            return self if other is ZERO else Value.of(other)
        symbols, a, b, c, d = self._beside(other)
        if b == d:
            return Value(symbols, a + c, b)
        common = b.gcd(d)
        return Value(symbols, a * (d / common) + c * (b / common), b * (d / common))

    def __mul__(self, other: "Operand") -> "Value":
        if other is ONE or self is ONE:
            return self if other is ONE else Value.of(other)
        symbols, a, b, c, d = self._beside(other)
        return Value(symbols, a * c, b * d)

    def __truediv__(self, other: "Operand") -> "Value":
        symbols, a, b, c, d = self._beside(other)
        return Value(symbols, a * d, b * c)

    __radd__, __rmul__ = __add__, __mul__

    def __neg__(self) -> "Value":
        negated = Value.__new__(Value)  # it is in lowest terms already
        negated.symbols, negated.top, negated.bottom = self.symbols, -self.top, self.bottom
        return negated

    def __sub__(self, other: "Operand") -> "Value":
        return self + -Value.of(other)

    def __rsub__(self, other: "Operand") -> "Value":
        return -self + other

    def __rtruediv__(self, other: "Operand") -> "Value":
        return Value.of(other) / self

    def __pow__(self, exponent: int) -> "Value":
        if abs(exponent) > (_MOST_EXPONENT if self.is_constant or self.length == 1 else 400):
            raise Unsupported(f"a power with the exponent {exponent:,}")
        if exponent < 0:
            return (1 / self) ** -exponent
        if exponent < 3 or not any(isinstance(symbol, Radical) for symbol in self.symbols):
            return Value(self.symbols, self.top**exponent, self.bottom**exponent)
        return (self ** (exponent // 2)) ** 2 * self ** (exponent % 2)

    def __bool__(self) -> bool:
        """False if it is 0 by its form alone."""
        return not self.top.is_zero()

    @cached_property
    def key(self) -> str:
        spelt = repr((self.symbols, str(self.top), str(self.bottom)))
        return hashlib.sha256(spelt.encode()).hexdigest()[:32]

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Value) and self.key == other.key

    def __hash__(self) -> int:
        return hash(self.key)

    @property
    def length(self) -> int:
        return max(len(self.top), len(self.bottom))

    @cached_property
    def inputs(self) -> frozenset[Symbol]:
        return frozenset[Symbol]().union(*(symbol.inputs for symbol in self.symbols))

    @cached_property
    def wholes(self) -> list[Whole]:
        """The whole numbers that it is a function of. A floor counts as one, whatever is inside it."""
        found = {whole for symbol in self.symbols for whole in _wholes_of(symbol)}
        return sorted(found, key=lambda whole: whole.name)

    @property
    def is_constant(self) -> bool:
        return not any(isinstance(symbol, Whole | Real) for symbol in self.inputs)

    @property
    def rational(self) -> fmpq | None:
        return None if self.symbols else fmpq(self.top.leading_coefficient())

    @property
    def numerator(self) -> "Value":
        return Value(self.symbols, self.top)

    @property
    def denominator(self) -> "Value":
        return Value(self.symbols, self.bottom)

    @cached_property
    def linear(self) -> tuple[Form, int] | None:
        """A form and a positive whole number whose quotient it is, if there are any."""
        wholes = [symbol for symbol in self.symbols if isinstance(symbol, Whole)]
        if len(wholes) < len(self.symbols) or not self.bottom.is_one() or self.top.total_degree() > 1:
            return None
        scale = lcm(*(int(each.q) for each in self.top.coeffs()))
        form = Form()
        for exponents, times in self.terms():
            form += (Form.of(wholes[exponents.index(1)]) if any(exponents) else Form(1)) * int(
                (times * scale).p
            )
        return form, scale

    def terms(self) -> Iterator[tuple[Exponents, fmpq]]:
        """Of `top`: the exponent of each symbol, and the coefficient."""
        return ((tuple(map(int, exponents)), times) for exponents, times in self.top.terms())

    def grouped(self, chosen: Sequence[Symbol]) -> dict[Exponents, dict[Exponents, fmpq]]:
        """The terms of `top`, by the exponents of the chosen symbols and then by those of the others."""
        places = [self.symbols.index(symbol) if symbol in self.symbols else -1 for symbol in chosen]
        others = [place for place in range(len(self.symbols)) if place not in places]
        groups: dict[Exponents, dict[Exponents, fmpq]] = {}
        for exponents, times in self.terms():
            read = (*exponents, 0).__getitem__
            groups.setdefault(tuple(map(read, places)), {})[tuple(map(read, others))] = times
        return groups

    def collected(self, chosen: Sequence[Symbol]) -> dict[Exponents, "Value"]:
        """`top` as a polynomial in the chosen symbols."""
        others = tuple(symbol for symbol in self.symbols if symbol not in chosen)
        return {key: Value.of_terms(others, terms) for key, terms in self.grouped(chosen).items()}

    @staticmethod
    def of_terms(symbols: tuple[Symbol, ...], terms: Mapping[Exponents, fmpq | int]) -> "Value":
        return Value(symbols, _ring(len(symbols)).from_dict(terms)) if symbols else Value.of(terms[()])

    def coefficients(self, symbol: Symbol) -> list["Value"]:
        """Of `top`, from the constant term up."""
        found = self.collected([symbol])
        return [found.get((k,), ZERO) for k in range(max(found, default=(0,))[0] + 1)]

    def factors(self) -> tuple[fmpq, list[tuple["Value", int]]]:
        """A rational, and polynomials with exponents. Those of the denominator have negative ones."""
        (above, upper), (below, lower) = self.top.factor(), self.bottom.factor()
        parts = [*upper, *((factor, -times) for factor, times in lower)]
        return above / below, [(Value(self.symbols, factor), int(times)) for factor, times in parts]

    def resultant(self, other: "Value", symbol: Symbol) -> "Value":
        """Of the two numerators. It is 0 wherever they have a common root."""
        symbols, a, _, c, _ = self._beside(other)
        return Value(symbols, a.resultant(c, symbols.index(symbol)))

    def replaced(self, images: Mapping[Symbol, "Value"]) -> "Value":
        """With values in place of some symbols, all at once."""
        if not any(symbol in images for symbol in self.symbols):
            return self
        values = [images[symbol] if symbol in images else Value.of(symbol) for symbol in self.symbols]
        symbols = _sorted(frozenset(symbol for value in values for symbol in value.symbols))
        tops, bottoms = zip(*(value._over(symbols) for value in values), strict=True)
        parts, ring = [self.top, self.bottom], _ring(len(symbols))
        if not all(bottom.is_one() for bottom in bottoms):
            most = list(map(max, self.top.degrees(), self.bottom.degrees()))
            parts, tops = [_homogeneous(part, most) for part in parts], tops + bottoms
        return Value(symbols, *(part.compose(*tops, ctx=ring) for part in parts))

    def at(self, images: Images) -> "Value":
        """With forms in place of some whole numbers, also inside powers and roots."""
        moved = (symbol for symbol in self.symbols if any(whole in images for whole in _wholes_of(symbol)))
        return self.replaced(
            {each: each.at(images) if isinstance(each, Derived) else Value.of(images[each]) for each in moved}  # type: ignore[index]
        )

    def ball(self, point: Mapping[Symbol, arb]) -> arb:
        """An enclosure, at FLINT's current precision, given those of the whole and real numbers."""
        balls = [each.ball(point) if isinstance(each, Derived) else point[each] for each in self.symbols]

        def total(terms: list[tuple[fmpq, list[tuple[int, int]]]]) -> arb:
            return sum(
                (prod((balls[i] ** k for i, k in factors), start=arb(times)) for times, factors in terms),
                arb(0),
            )

        return total(self._sparse[0]) / total(self._sparse[1])

    @cached_property
    def _sparse(self) -> list[list[tuple[fmpq, list[tuple[int, int]]]]]:
        return [
            [
                (times, [(i, int(k)) for i, k in enumerate(exponents) if k])
                for exponents, times in part.terms()
            ]
            for part in (self.top, self.bottom)
        ]

    def number(self, point: Mapping[Symbol, Number] | None = None) -> Number:
        """The exact value of a constant, or of a function of the real numbers in `point`."""
        point = point or {}
        values = [each.number(point) if isinstance(each, Derived) else point[each] for each in self.symbols]

        def total(terms: list[tuple[fmpq, list[tuple[int, int]]]]) -> Number:
            result: Number = 0
            for times, factors in terms:
                term: Number = times
                for i, k in factors:
                    term = numbers.multiply(term, numbers.power(values[i], k))
                result += term
            return result

        return numbers.divide(total(self._sparse[0]), total(self._sparse[1]))


Operand = Value | Symbol | Form | int | Fraction | fmpq


@lru_cache(maxsize=1024)
def _rational(value: fmpq) -> Value:
    return Value((), _ring(0).constant(value))


def polynomial_in(symbol: Symbol, coefficients: Sequence[int]) -> Value:
    return Value.of_terms((symbol,), {(k,): times for k, times in enumerate(coefficients)})


def _homogeneous(polynomial: Polynomial, degrees: list[int]) -> Polynomial:
    """With a second variable for each, which makes up its degree."""
    terms = {
        (*exponents, *map(lambda a, b: a - b, degrees, exponents)): k for exponents, k in polynomial.terms()
    }
    return _ring(2 * len(degrees)).from_dict(terms)


def _wholes_of(symbol: Symbol) -> Iterable[Whole]:
    return symbol.wholes if isinstance(symbol, Derived) else [symbol] if isinstance(symbol, Whole) else []


def _reduced(
    symbols: tuple[Symbol, ...], top: Polynomial, bottom: Polynomial
) -> tuple[tuple[Symbol, ...], Polynomial, Polynomial]:
    """With each radical's powers below its index, and no surd in the denominator's leading coefficient."""
    degrees = zip(symbols, top.degrees(), bottom.degrees(), strict=True)
    if high := [s for s, *both in degrees if isinstance(s, Radical) and max(both) >= s.index]:
        wider = _sorted(frozenset(symbols + high[0].radicand.symbols))
        relation = (
            _ring(len(wider)).gen(wider.index(high[0])) ** high[0].index - high[0].radicand._over(wider)[0]
        )
        return _reduced(
            wider, _moved(top, symbols, wider) % relation, _moved(bottom, symbols, wider) % relation
        )
    surds = [place for place, symbol in enumerate(symbols) if isinstance(symbol, Surd)]
    if surds and any(bottom.degrees()[place] > 0 for place in surds):
        terms = [([k for i, k in enumerate(e) if i not in surds], e, times) for e, times in bottom.terms()]
        highest = max(rest for rest, _, _ in terms)
        lead = {
            tuple(k * (i in surds) for i, k in enumerate(e)): times
            for rest, e, times in terms
            if rest == highest
        }
        if found := [place for place in surds if any(exponents[place] for exponents in lead)]:
            conjugate = bottom.context().from_dict(
                {e: -times if e[found[0]] else times for e, times in lead.items()}
            )
            return _reduced(symbols, top * conjugate, bottom * conjugate)
    return symbols, top, bottom


class Real(Symbol):
    """A positive number that may be any, or with `large` any from 1 up."""

    def __init__(self, name: str, parts: Iterable[Symbol] = (), large: bool = False) -> None:
        super().__init__(name, parts)
        self.large = large


class Derived(Symbol):
    """A number that other values define."""

    def __init__(self, label: str, *parts: Value) -> None:
        name = f"{label}[{','.join(part.key for part in parts)}]"
        super().__init__(name, (symbol for part in parts for symbol in part.symbols))
        self.wholes = frozenset(whole for part in parts for whole in part.wholes)

    def at(self, images: Images) -> Value:
        raise NotImplementedError

    def ball(self, point: Mapping[Symbol, arb]) -> arb:
        """May be the whole line."""
        return numbers.enclose(self.number({}), ctx.prec) if Value.of(self).is_constant else arb("nan")

    def number(self, point: Mapping[Symbol, Number]) -> Number:
        raise NotImplementedError


class Known(Derived):
    """An irrational constant, such as pi."""

    def __init__(self, value: Number) -> None:
        super().__init__(f"known {numbers.dump(value)}")
        self.value = value

    def number(self, point: Mapping[Symbol, Number]) -> Number:
        return self.value


class Power(Derived):
    """`base ** exponent`. The base is positive, and no function of a whole number. If `large`, it is at least 1."""

    def __init__(self, base: Value, exponent: Whole, large: bool) -> None:
        super().__init__(f"power {exponent}", base, Value.of(exponent))
        self.base, self.exponent, self.large = base, exponent, large

    def at(self, images: Images) -> Value:
        return raised(self.base, images[self.exponent], self.large)

    def ball(self, point: Mapping[Symbol, arb]) -> arb:
        return self.base.ball(point) ** point[self.exponent]


@lru_cache(maxsize=1 << 12)
def raised(base: Value, exponent: Form, large: bool) -> Value:
    powers = (Value.of(Power(base, symbol, large)) ** times for symbol, times in exponent.terms.items())
    return prod(powers, start=base**exponent.constant)


class Radical(Derived):
    """The root, at least 0, of a polynomial that is at least 0."""

    def __init__(self, radicand: Value, index: int = 2) -> None:
        super().__init__(f"radical {index}", radicand)
        self.radicand, self.index = radicand, index

    def at(self, images: Images) -> Value:
        inside = self.radicand.at(images)
        if inside.denominator != ONE:
            raise Unsupported("a root of a power that shrinks")
        return Value.of(Radical(inside, self.index))

    def ball(self, point: Mapping[Symbol, arb]) -> arb:
        return _root_of(self.radicand.ball(point), self.index)

    def number(self, point: Mapping[Symbol, Number]) -> Number:
        return numbers.power(self.radicand.number(point), fmpq(1, self.index))


def _root_of(ball: arb, index: int) -> arb:
    return ball.root(index) if ball > 0 else arb(0).union(abs(ball).upper().root(index))


class Surd(Radical):
    """The square root of a prime. A polynomial in these is 0 only if it is so by its form."""

    def __init__(self, prime: int) -> None:
        super().__init__(Value.of(prime))
        self.name = f"sqrt({prime})"
        self.place, self.inputs = (0, self.name), frozenset([self])


ZERO, ONE = Value.of(0), Value.of(1)
PHI = (1 + Value.of(Surd(5))) / 2
