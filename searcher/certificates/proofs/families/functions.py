"""The functions of the formula language, on values that stand for every point of a region."""

from dataclasses import dataclass, replace
from functools import lru_cache
from math import lcm, prod

from flint import arb, ctx, fmpq, fmpz

from searcher import numbers
from searcher.certificates.proofs.families.forms import Form, Whole
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.sequences import constant_sign, evident
from searcher.certificates.proofs.families.signs import Judge, Signs
from searcher.certificates.proofs.families.values import (
    ONE,
    PHI,
    ZERO,
    Known,
    Power,
    Radical,
    Real,
    Surd,
    Value,
    raised,
)
from searcher.certificates.proofs.goal import Unsupported
from searcher.numbers import Irrational, Number, Undefined


class Stuck(Exception):
    """A sign that is needed could not be shown to be the same throughout the region. The message says which."""


def constant(number: Number) -> Value:
    number = numbers.simplify(number)
    return Value.of(Known(number)) if isinstance(number, Irrational) else Value.of(number)


@dataclass(frozen=True)
class Arithmetic:
    """A result is right, and defined, at every point of the region. Otherwise something is raised."""

    judge: Judge
    region: Region
    depth: int = 0
    """How many positions the region has."""

    def where(self, *forms: Form) -> "Arithmetic":
        return replace(self, region=self.region.where(*forms))

    def signs(self, value: Value) -> Signs:
        return self.judge.signs(value, self.region)

    def is_among(self, value: Value, signs: Signs | set[int], what: str) -> bool:
        """Whether its sign is one of these."""
        if (truth := self.compared(value, signs)) is None:
            raise Stuck(what)
        return truth

    def compared(self, value: Value, wanted: Signs | set[int]) -> bool | None:
        """Likewise, or None if that is not settled. A linear value splits the region instead."""
        if value.linear:
            form, region = value.linear[0], self.region
            if (1 in wanted) == (-1 in wanted):
                return region.is_zero(form) == (0 in wanted)
            return region.holds((form if 1 in wanted else -form) - (0 not in wanted))
        signs = self.signs(value)
        return True if signs <= wanted else None if signs & wanted else False

    def divide(self, top: Value, bottom: Value) -> Value:
        if self.is_among(bottom, {0}, "whether a denominator is 0"):
            raise Undefined("a division by zero")
        return top / bottom

    def absolute(self, value: Value) -> Value:
        if not value.linear and self.signs(value) <= {-1, 0}:
            return -value
        return value if self.is_among(value, {0, 1}, "the sign inside abs") else -value

    def whole(self, value: Value) -> Form:
        """As an index, an exponent or the argument of fib."""
        if value.is_constant:
            return Form(numbers.to_integer(value.number()))
        if not value.linear:
            raise Unsupported("an index, size or exponent that is not linear in the letters")
        form, scale = value.linear
        if not self.region.is_zero(form - form // scale * scale):
            raise Undefined("a whole number is needed")
        return form // scale

    def floor(self, value: Value) -> Value:
        if value.is_constant:
            return Value.of(numbers.floor(value.number()))
        if value.linear:
            return Value.of(value.linear[0] // value.linear[1])
        guess = ZERO
        if all(isinstance(symbol, Whole) for symbol in value.symbols):
            quotient = Value(value.symbols, value.top // value.bottom)
            scale = lcm(*(int(times.q) for _, times in quotient.terms()))
            rests = {symbol: Form(self.region.residue(Form.of(symbol), scale)) for symbol in quotient.wholes}
            rest = quotient.at(rests)
            guess = quotient - rest + self.floor(rest)
        point = {symbol: arb(self.region.least(Form.of(symbol))) for symbol in value.wholes}
        with ctx.workprec(128):
            near = (value - guess).ball(dict.fromkeys(value.inputs, arb(1)) | point)
        guess += int((near.mid().fmpq() + fmpq(1, 2**64)).floor()) if near.is_finite() else 0
        if self.signs(value - guess) <= {0, 1} and self.signs(guess + 1 - value) == {1}:
            return guess
        raise Stuck("the floor of a value that is no polynomial")

    def fib(self, value: Value) -> Value:
        index = self.whole(value)
        if not self.region.holds(index):
            raise Undefined("fib of a negative number")
        rising = raised(PHI, index, True)
        return (rising - alternating(index) / rising) / (2 * PHI - 1)

    def root(self, value: Value, index: int = 2) -> Value:
        if not self.is_among(value, {0, 1}, "the sign under a root"):
            raise Undefined("the root of a negative number")
        return self.sure_root(value, index)

    def sure_root(self, value: Value, index: int = 2) -> Value:
        """Of a value that is known not to be negative."""
        if not value:
            return ZERO
        scale, factors = value.factors()
        outside, inside = _rational_root(abs(scale), index), Value.of(1 if scale > 0 else -1)
        for factor, times in factors:
            signs = self.signs(factor)
            if signs >= {1, -1}:
                if times < 0:
                    raise Stuck("the sign of a denominator under a root")
                inside *= factor**times
                continue
            if -1 in signs:
                factor, inside = -factor, inside * (-1) ** (times % 2)
            outside *= factor ** (times // index) * Value.of(Radical(factor, index)) ** (times % index)
        if inside.is_constant:  # if it is -1, the value is 0, and so is one of the factors
            return outside
        if not self.signs(outside) <= {1}:
            raise Stuck("the sign under a root")
        return outside * Radical(inside, index)

    def power(self, base: Value, exponent: Value) -> Value:
        if (ratio := exponent.rational) is not None:
            base = base if ratio.q == 1 else self.root(base, int(ratio.q))
            return base ** int(ratio.p) if ratio >= 0 else self.divide(ONE, base) ** -int(ratio.p)
        if base.is_constant and exponent.is_constant:
            return constant(numbers.power(base.number(), exponent.number()))
        if not exponent.linear:
            raise Unsupported("an exponent that is not linear in the letters")
        form, scale = exponent.linear
        if not self.is_among(base, {1}, "the sign of a power's base"):
            if not self.is_among(base, {0}, "the sign of a power's base"):
                form = self.whole(exponent)
                return alternating(form) * self.exponential(-base, form)
            if not self.region.holds(form):
                raise Undefined("a division by zero")
            return Value.of(int(self.region.is_zero(form)))
        rest = Value.of(fmpq(self.region.residue(form, scale), scale))
        return self.exponential(base, form // scale) * self.power(base, rest)

    def exponential(self, base: Value, exponent: Form) -> Value:
        """Of a positive base, which is taken apart so that equal powers are written alike."""
        if not exponent.terms:
            return base**exponent.constant
        if base.is_constant and base.symbols:
            return _constant_power(base, exponent)
        scale, factors = base.factors()
        parts = [raised(Value.of(prime), exponent * times, True) for prime, times in _primes(abs(scale))]
        for factor, times in factors:
            factor = factor if self.is_among(factor, {1}, "the sign of a power's base") else -factor
            if factor.is_constant:
                parts.append(_constant_power(factor, exponent * times))
            elif not factor.wholes and all(isinstance(symbol, Real) for symbol in factor.symbols):
                parts.append(raised(factor, exponent * times, evident(factor - 1) is not None))
            elif any(symbol.depth for symbol in [*factor.wholes, *exponent.terms]):
                raise Unsupported("a power whose base and exponent both vary, inside a loop")
            else:  # all that is used of such a power is that it is positive
                large = self.signs(factor - 1) <= {0, 1}
                for symbol, k in exponent.terms.items():
                    parts.append(Value.of(Tower(factor, symbol, large)) ** (k * times))
                parts.append(factor ** (exponent.constant * times))
        return prod(parts, start=ONE)

    def total(self, value: Value, symbol: Whole, low: Form, high: Form) -> Value:
        """The sum as the symbol runs from `low` to `high`, which is no less."""
        powers = [each for each in value.symbols if isinstance(each, Power) and each.exponent == symbol]
        below = value.denominator.collected(powers)
        others = (each for each in value.symbols if each not in (symbol, *powers))
        if (
            len(below) > 1
            or symbol in next(iter(below.values())).symbols
            or any(symbol in e.inputs for e in others)
        ):
            if not (high - low).terms and (high - low).constant < 200:
                return sum((value.at({symbol: low + k}) for k in range((high - low).constant + 1)), ZERO)
            raise Unsupported("a sum along a path that has no closed form")
        [(lowered, bottom)] = below.items()
        primitive = ZERO
        for exponents, polynomial in value.collected(powers).items():
            steps = [(power, k - j) for power, k, j in zip(powers, exponents, lowered, strict=True)]
            ratio = prod((power.base**k for power, k in steps), start=ONE)
            growth = prod((Value.of(power) ** k for power, k in steps), start=ONE)
            primitive += growth * self._antidifference(polynomial, symbol, ratio)
        return (primitive.at({symbol: high + 1}) - primitive.at({symbol: low})) / bottom

    def _antidifference(self, polynomial: Value, symbol: Whole, ratio: Value) -> Value:
        """The polynomial Q with ratio * Q(t + 1) - Q(t) equal to this one."""
        found, variable = ZERO, Value.of(symbol)
        ratio = ONE if self.is_among(ratio - 1, {0}, "whether the ratio of a geometric sum is 1") else ratio
        while polynomial:
            *lower, lead = polynomial.coefficients(symbol)
            lead, degree = lead / polynomial.denominator, len(lower)
            term = lead * variable**degree
            term = term * variable / (degree + 1) if ratio == ONE else term / (ratio - 1)
            found += term
            polynomial -= ratio * term.at({symbol: Form.of(symbol) + 1}) - term
        return found


class Tower(Real):
    """A power whose base and exponent both vary."""

    def __init__(self, base: Value, exponent: Whole, large: bool) -> None:
        super().__init__(f"tower {exponent} {large} {base.key}", large=large)
        self.base, self.exponent = base, exponent


def alternating(exponent: Form) -> Value:
    return Value.of(1 - (exponent - exponent // 2 * 2) * 2)


def _primes(ratio: fmpq) -> list[tuple[int, int]]:
    if ratio.height_bits() > 160:
        raise Unsupported("a power or root of a number with more than 48 digits")
    return [
        (int(p), side * int(k))
        for part, side in ((ratio.p, 1), (ratio.q, -1))
        for p, k in fmpz(part).factor()
    ]


def _rational_root(ratio: fmpq, index: int) -> Value:
    found = ONE
    for prime, times in _primes(ratio):
        root = Surd(prime) if index == 2 else Radical(Value.of(prime), index)
        found *= Value.of(prime) ** (times // index) * Value.of(root) ** (times % index)
    return found


@lru_cache(maxsize=1024)
def _constant_power(base: Value, exponent: Form) -> Value:
    if not base.bottom.is_one():
        raise Unsupported("a power of a quotient of irrational numbers")
    if constant_sign(base - 1) < 0 and (1 / base).bottom.is_one():
        base, exponent = 1 / base, -exponent
    golden = next((k for k in range(1, 13) if base == PHI**k), 0)
    return (
        raised(PHI, exponent * golden, True)
        if golden
        else raised(base, exponent, constant_sign(base - 1) > 0)
    )
