"""Sets of positive reals whose ends are algebraic numbers."""

from collections.abc import Iterable
from dataclasses import dataclass
from fractions import Fraction
from functools import lru_cache, total_ordering
from typing import NamedTuple

from flint import arb, ctx, fmpq, fmpz_poly

from searcher.certificates.proofs.families.sequences import real_among
from searcher.numbers.spectrum import root_of


@lru_cache(maxsize=1 << 12)
def _real_roots(coefficients: tuple[int, ...], bits: int) -> list[arb]:
    with ctx.workprec(bits):
        roots = real_among(fmpz_poly(list(coefficients)).complex_roots())
    return sorted(roots, key=lambda root: root.mid())


@total_ordering
@dataclass(frozen=True)
class Algebraic:
    """A real root, counted from the least, of an irreducible polynomial as FLINT normalises it."""

    coefficients: tuple[int, ...]
    index: int = 0

    @staticmethod
    def of(value: Fraction) -> "Algebraic":
        return Algebraic((-value.numerator, value.denominator))

    @property
    def rational(self) -> Fraction | None:
        return Fraction(-self.coefficients[0], self.coefficients[1]) if len(self.coefficients) == 2 else None

    def ball(self) -> arb:
        if len(self.coefficients) == 2:
            return arb(fmpq(-self.coefficients[0], self.coefficients[1]))
        return _real_roots(self.coefficients, ctx.prec)[self.index]

    def apart_from(self, other: "Algebraic") -> tuple[arb, arb]:
        """Enclosures of two different numbers that do not meet."""
        bits = 64
        while True:
            with ctx.workprec(bits):
                if not (mine := self.ball()).overlaps(theirs := other.ball()):
                    return mine, theirs
            bits *= 2

    def __lt__(self, other: "Algebraic") -> bool:
        return self != other and bool(arb.__lt__(*self.apart_from(other)))

    def __str__(self) -> str:
        if self.rational is not None:
            return str(self.rational)
        polynomial = fmpz_poly(list(self.coefficients))
        with ctx.workprec(64):
            digits = f"{float(self.ball().mid()):.10g}"
        if polynomial.degree() == 2:
            return f"{root_of(polynomial, 2 - self.index)}"
        written = polynomial.str(var="h").replace("+ (-", "- ").replace("(", "").replace(")", "")
        return f"{digits}… (a root of {written.replace(' 1*h', ' h')})"


ORIGIN = Algebraic((0, 1))


def roots_of(polynomial: fmpz_poly) -> list[Algebraic]:
    factors = [tuple(map(int, factor.coeffs())) for factor, _ in polynomial.factor()[1]]
    return [Algebraic(factor, k) for factor in factors for k in range(len(_real_roots(factor, 64)))]


def simplest_between(low: Algebraic, high: Algebraic | None) -> Fraction:
    """A fraction with a small denominator, strictly between two numbers that are at least 0."""
    left, right = (0, 1), (1, 0)
    while True:  # down the Stern–Brocot tree, in strides that double
        middle = Algebraic.of(found := Fraction(left[0] + right[0], left[1] + right[1]))
        if low < middle and (high is None or middle < high):
            return found
        rising, stride = middle <= low, 1
        near, far = (left, right) if rising else (right, left)
        while True:
            ahead = Algebraic.of(Fraction(near[0] + 2 * stride * far[0], near[1] + 2 * stride * far[1]))
            if not (ahead <= low if rising else high is not None and ahead >= high):
                break
            stride *= 2
        near = (near[0] + stride * far[0], near[1] + stride * far[1])
        left, right = (near, right) if rising else (left, near)


class Interval(NamedTuple):
    low: Algebraic
    has_low: bool
    high: Algebraic | None
    """None for no end."""
    has_high: bool

    def __str__(self) -> str:
        if self.low == self.high:
            return f"h = {self.low}"
        if self.high is None:
            return f"h {'>=' if self.has_low else '>'} {self.low}"
        return f"{self.low} {'<=' if self.has_low else '<'} h {'<=' if self.has_high else '<'} {self.high}"

    def rational(self) -> Fraction | None:
        return self.low.rational if self.low == self.high else simplest_between(self.low, self.high)


def union(intervals: Iterable[Interval]) -> list[Interval]:
    """As few intervals as will do, from left to right."""
    found: list[Interval] = []
    for each in sorted(set(intervals), key=lambda interval: (interval.low, not interval.has_low)):
        last = found[-1] if found else None
        if last is None or (
            last.high
            and (last.high < each.low or (last.high == each.low and not (last.has_high or each.has_low)))
        ):
            found.append(each)
        elif last.high and (each.high is None or (last.high, last.has_high) < (each.high, each.has_high)):
            found[-1] = last._replace(high=each.high, has_high=each.has_high)
    return found


def described(intervals: Iterable[Interval]) -> str:
    return " or ".join(map(str, union(intervals)))
