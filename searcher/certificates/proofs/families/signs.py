"""The signs that a value may take on a region. An answer may name too many, and never too few."""

import math
from collections.abc import Callable, Iterator
from functools import partial
from itertools import count, pairwise, product

from flint import arb, ctx, fmpq

from searcher import numbers
from searcher.certificates.proofs.families import sequences
from searcher.certificates.proofs.families.forms import Floor, Form, Symbol, Whole
from searcher.certificates.proofs.families.regions import Cone, Region, cover
from searcher.certificates.proofs.families.roots import Root, Z, divided, watershed
from searcher.certificates.proofs.families.sequences import constant_sign, evident, varying
from searcher.certificates.proofs.families.values import Power, Radical, Real, Value

Signs = frozenset[int]
ANY: Signs = frozenset([-1, 0, 1])

_STEPS = 400
_FARTHEST_SHIFT = 24


class Judge:
    """Finds signs, and notes what might help where it cannot."""

    def __init__(self, check_time: Callable[[], None]) -> None:
        self.check_time = check_time
        self.hints: list[Form] = []
        """Forms across whose zero some sign that was asked for seems to change. Nothing rests on them."""
        self.known: dict[tuple[Value, frozenset[Form]], tuple[Signs, list[Form]]] = {}

    def signs(self, value: Value, region: Region) -> Signs:
        self.check_time()
        if value.is_constant:
            return frozenset([constant_sign(value)])
        constant, factors = value.factors()
        found = frozenset([1 if constant > 0 else -1])
        for factor, times in factors:
            if times > 0 or times % 2:
                signs = self._remembered(factor, region) - ({0} if times < 0 else set())
                found = frozenset(x * y ** abs(times) for x in found for y in signs or ANY)
        return found

    def _remembered(self, factor: Value, region: Region) -> Signs:
        key, mark = (factor, region.bearing_on(factor.wholes)), len(self.hints)
        if key not in self.known:
            self.known[key] = self._of_polynomial(factor, Region(key[1])) or ANY, self.hints[mark:]
        signs, self.hints[mark:] = self.known[key]
        return signs

    def _of_polynomial(self, value: Value, region: Region) -> Signs:
        if value.is_constant:
            return frozenset([constant_sign(value)])
        if algebraic := [symbol for symbol in varying(value) if isinstance(symbol, Radical | Root)]:
            return self._algebraic(value, algebraic, region)
        for side in (1, -1):
            if evident(value * side) or (value.linear and region.implies(value.linear[0] * side - 1)):
                return frozenset([side])
        signs = self._on_cones(value, region, self._on_cone)
        if value.linear:
            form = value.linear[0]
            signs -= {side for side in (1, -1) if region.implies(form * -side)}
            self.hints += [form, form - 1] * (len(signs) > 1)
        elif len(signs) > 1:
            self.hints += _crossings(value)
        return signs

    def _on_cones(self, value: Value, region: Region, on_cone: Callable[[Value, Cone], Signs]) -> Signs:
        signs = ANY
        for reach in (4, 16 if any(form.depth for form in region.facts) else 128):
            if (cones := cover(region.facts, frozenset(value.wholes), reach)) is None:
                break
            found: set[int] = set()
            seen = set()
            for cone in cones:
                self.check_time()
                if (
                    shadow := repr(([cone.images[each] for each in value.wholes], cone.ranges, cone.loose))
                ) not in seen:
                    seen.add(shadow)
                    found |= on_cone(value.at(cone.images), cone)
                if found >= {1, -1}:
                    found.add(0)
                    break
            signs &= found
            if len(signs) < 2 or not any(cone.loose for cone in cones):
                break
        return signs

    def _on_cone(self, value: Value, cone: Cone) -> Signs:
        exponents = {each.exponent for each in value.inputs if isinstance(each, Power)}  # may be vast
        pinned = {symbol for symbol, (low, high) in cone.ranges.items() if low == high} - exponents
        value = value.at({symbol: Form(cone.ranges[symbol][0]) for symbol in pinned})
        if value.is_constant:
            return frozenset([constant_sign(value)])
        if not evident(value.denominator):
            return ANY
        value = value.numerator
        reals = [symbol for symbol in value.inputs if isinstance(symbol, Real)]
        if len(value.wholes) == 1 and not reals:
            [symbol] = value.wholes
            runs = sequences.runs(value, symbol, *cone.ranges.get(symbol, (0, None)))
            self.hints += [form for start, _ in runs[1:] for form in _cuts(cone, symbol, start)]
            return frozenset(sign for _, sign in runs)
        if sign := _sign_on_simplex(value, cone):
            return frozenset([sign])
        value = from_corner(value, cone)
        seen = set(_probes(value))
        for side in (side for side in (1, -1) if -side not in seen):
            least = sequences.least_sign(value * side, partial(self._may_go_on, count()))
            if least is not None:
                return frozenset([side, side * least])
        return ANY

    def _may_go_on(self, steps: Iterator[int]) -> bool:
        self.check_time()
        return next(steps) < _STEPS

    def _algebraic(self, value: Value, symbols: list[Radical | Root], region: Region) -> Signs:
        top = symbols[0]
        if isinstance(top, Radical) and top.index == 2:
            return self._with_square_root(value, top, region)
        signs = ANY
        if isinstance(top, Root):
            value = divided(value, top, top.coefficients)
            if top not in value.symbols:
                return self.signs(value, region)
            if sum(isinstance(symbol, Root) for symbol in value.inputs) == 1:
                signs = self._by_counting_roots(value, top, region)
        return signs if len(signs) == 1 else signs & self._on_cones(value, region, self._on_real_cone)

    def _with_square_root(self, value: Value, root: Radical, region: Region) -> Signs:
        """Of A + B√e: where the two terms differ in sign, A² - B²e says which is larger."""
        free, times = value.coefficients(root)
        first, inside = self.signs(free, region), self.signs(root.radicand, region)
        second = {x * abs(y) for x in self.signs(times, region) for y in inside}
        found: set[int] = set()
        for x, y in product(first, second):
            larger = self.signs(free**2 - times**2 * root.radicand, region) if x * y < 0 else [1]
            found.update((x or y) * side for side in larger)
        return frozenset(found)

    def _by_counting_roots(self, value: Value, root: Root, region: Region) -> Signs:
        """Of A + Bθ. When all roots are real, Descartes' rule counts exactly those above -A/B."""
        free, times, *higher = value.coefficients(root)
        if higher or len(slope := self.signs(times, region)) > 1 or 0 in slope:
            return ANY
        shifted = root.polynomial(Value.of(Z) - free / times)
        each = [self.signs(part / shifted.denominator, region) for part in shifted.coefficients(Z)]
        found = set()
        for signs in product(*each) if math.prod(map(len, each)) < 10_000 else ():
            above = sum(x != y for x, y in pairwise(filter(None, signs)))
            level = next(k for k, sign in enumerate(signs) if sign)
            found.add(min(slope) * (1 if root.rank <= above else 0 if root.rank <= above + level else -1))
        return frozenset(found) or ANY

    def _on_real_cone(self, value: Value, cone: Cone) -> Signs:
        """A value that is continuous on the real cone keeps the sign that it has at one point, or crosses 0."""
        value = value.at({symbol: Form(low) for symbol, (low, high) in cone.ranges.items() if low == high})
        for symbol in sorted(value.inputs, key=lambda symbol: symbol.place):
            conditions = (
                [symbol.radicand] if isinstance(symbol, Radical) else getattr(symbol, "conditions", [])
            )
            for condition in conditions:
                if evident(from_corner(condition, cone)) is None and -1 in self._on_real_cone(
                    condition, cone
                ):
                    return ANY
        if not value.bottom.is_one():
            return ANY
        if value and not value.is_constant:
            clear = [self._is_never_zero(factor, cone) for factor, _ in watershed(value).factors()[1]]
            if not all(clear):
                return ANY
        corner = value.at({symbol: Form(cone.ranges.get(symbol, (0,))[0]) for symbol in value.wholes})
        return frozenset([numbers.sign(corner.number(dict.fromkeys(corner.inputs, 1)))])

    def _is_never_zero(self, factor: Value, cone: Cone) -> bool:
        if len(factor.symbols) == 1 and isinstance(symbol := factor.symbols[0], Whole):
            low, high = cone.ranges.get(symbol, (0, None))
            roots = (root for root, _ in sequences.real_roots(sequences.in_one_symbol(factor)))
            inside = [root for root in roots if not (root < low or (high is not None and root > high))]
            for middle in (root.mid().fmpq() for root in inside):
                for start in sorted({int(middle.ceil()), int(middle.floor()) + 1}):
                    self.hints += _cuts(cone, symbol, start)
            return not inside
        return any(evident(from_corner(factor, cone) * side) for side in (1, -1))


def _sign_on_simplex(value: Value, cone: Cone) -> int:
    """Where a sum of the symbols is bounded, u -> u/(1 + sum of all u) maps the whole cone on to the simplex."""
    for bound in (form for form in cone.loose if max(form.terms.values()) < 0):
        if all(isinstance(each, Whole) or not each.inputs & bound.terms.keys() for each in value.symbols):
            room = (bound.constant + Value.of(fmpq(1, 2**20))) / sum(map(Form.of, bound.terms), Form(1))
            inside = value.replaced({symbol: room * symbol / -times for symbol, times in bound.terms.items()})
            if sign := next((side for side in (1, -1) if evident(inside.numerator * side)), 0):
                return sign
    return 0


def from_corner(value: Value, cone: Cone) -> Value:
    """The value where each symbol counts from the low end of its range, or from below that."""
    most = _FARTHEST_SHIFT if any(isinstance(symbol, Power) for symbol in value.inputs) else math.inf
    return value.at(
        {symbol: Form.of(symbol) + int(min(low, most)) for symbol, (low, _) in cone.ranges.items()}
    )


def _probes(value: Value) -> Iterator[int]:
    """Signs that it takes, which spare the attempt to prove the opposite."""
    symbols: list[Symbol] = [symbol for symbol in value.inputs if isinstance(symbol, Whole | Real)]
    for base, far in [(0, None), (3, None), *((0, symbol) for symbol in symbols)]:
        point = {each: arb(1000 if each == far else max(base, isinstance(each, Real))) for each in symbols}
        with ctx.workprec(64):
            yield sequences.sign_of_ball(value.ball(point)) or 0


def _cuts(cone: Cone, symbol: Whole, start: int) -> list[Form]:
    """A form that is at least 0, on the cone, just where the symbol is at least `start`."""
    moved = [each for each, image in cone.images.items() if list(image.terms) == [symbol]]
    chosen = sorted(moved, key=lambda each: (each.depth, isinstance(each, Floor), each.name))[:1]
    return [Form.of(each) - cone.images[each].at({symbol: Form(start)}) for each in chosen]


def _crossings(value: Value) -> list[Form]:
    """Where the highest and lowest terms in the innermost exponent are about as large."""
    powers = sorted((s for s in value.symbols if isinstance(s, Power)), key=lambda s: -s.exponent.depth)
    if len({power.base for power in powers}) != 1 or len(powers) < 2:
        return []
    terms = value.collected(powers)
    high = max(terms)
    low = max(terms, key=lambda exponents: (-exponents[0], exponents))
    point: dict[Symbol, arb] = dict.fromkeys(value.inputs, arb(1000))
    with ctx.workprec(64):
        offset = (
            abs(terms[high].ball(point) / terms[low].ball(point)).log() / powers[0].base.ball(point).log()
        )
    slopes = {power.exponent: x - y for power, x, y in zip(powers, high, low, strict=True)}
    return [Form(math.floor(float(offset.mid()) + 1e-6), slopes)] if offset.is_finite() else []
