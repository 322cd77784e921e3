"""Values as formulas that can be typed, and in LaTeX. No verdict rests on this."""

from collections.abc import Iterable, Mapping, Sequence
from fractions import Fraction
from math import lcm, prod

from flint import fmpq

from searcher.certificates.proofs.families.extremes import BOUND
from searcher.certificates.proofs.families.forms import Floor, Form, Position, Symbol, Whole
from searcher.certificates.proofs.families.functions import Tower, alternating
from searcher.certificates.proofs.families.matrix_b import EXCESS, STEP
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.roots import Root, Z
from searcher.certificates.proofs.families.values import ONE, PHI, Known, Power, Radical, Surd, Value
from searcher.certificates.proofs.writeup import Math
from searcher.formula.printer import text_of
from searcher.formula.syntax import Constant

_LONG = 10**30
_RELATIONS = {">=": r"\ge", "<=": r"\le", "==": "="}


def math(template: str, latex: str, *parts: Math) -> Math:
    """Each `@` stands for the next part."""

    def filled(text: str, pieces: Iterable[str]) -> str:
        first, *rest = text.split("@")
        return first + "".join(piece + after for piece, after in zip(pieces, rest, strict=True))

    return Math(filled(template, (p.text for p in parts)), filled(latex, (p.latex for p in parts)))


def joined(parts: Sequence[Math], text: str, latex: str) -> Math:
    return Math(text.join(part.text for part in parts), latex.join(part.latex for part in parts))


def bracketed(part: Math, operators: str = "+-") -> Math:
    depth = 0
    for character in part.text:
        depth += (character == "(") - (character == ")")
        if not depth and character in operators:
            return math("(@)", r"\left(@\right)", part)
    return part


def _whole(number: object) -> Math:
    whole = int(number)  # type: ignore[call-overload]
    text = str(number) if whole < _LONG else text_of(Constant(Fraction(whole)), {})
    return Math(text, str(number))


def _raised(base: Math, exponent: Math) -> Math:
    if exponent.text == "1":
        return base
    above = Math(bracketed(exponent, "+-*/").text, exponent.latex)
    return math("@^@", "{@}^{@}", bracketed(base, "+-*/^"), above)


def _product(parts: Sequence[Math]) -> Math:
    if len(parts) < 2:
        return parts[0] if parts else Math("1", "1")
    each = list(map(bracketed, parts))
    latex = "".join(
        (r" \cdot " if part.latex.lstrip("{")[0].isdigit() else r"\,") + part.latex for part in each[1:]
    )
    return Math("*".join(part.text for part in each), each[0].latex + latex)


class _Fibonacci(Symbol):
    def __init__(self, index: Form) -> None:
        super().__init__(f"#fib {index}")
        self.index = index


class Speller:
    def __init__(self, region: Region, names: Mapping[Symbol, Math] | None = None) -> None:
        self.region = region
        self.names = {STEP: Math("h", "h"), Z: Math("z", "z"), **(names or {})}
        self.golden = Math("(1 + sqrt(5))/2", r"\varphi")
        self.can_be_typed = True
        """Of all that it has spelt."""

    def value(self, value: Value) -> Math:
        """In factors, and by Fibonacci numbers where that is shorter."""
        ways = [self._factored(each) for each in (_by_fibonacci(value), value) if each is not None]
        return min(ways, key=lambda way: len(way.text))

    def form(self, form: Form) -> Math:
        return self.polynomial(Value.of(form))

    def condition(self, form: Form, relation: str = ">=") -> Math:
        """That the form is at least 0, or is 0, with no minus sign."""
        for floor, times in form.terms.items():
            if (
                isinstance(floor, Floor)
                and not (rest := floor.bounds()[0] * (-times // abs(times)) - form).terms
            ):
                bound = _whole(abs(rest.constant))
                sign = (
                    "=="
                    if relation == "==" or abs(rest.constant) == (floor.bottom - 1) * (times < 0)
                    else "<="
                    if times > 0
                    else ">="
                )
                top, k = bracketed(self.form(floor.top)), floor.bottom
                return math(f"@ % {k} {sign} @", rf"@ \bmod {k} {_RELATIONS[sign]} @", top, bound)
        left = Form(0, {symbol: times for symbol, times in form.terms.items() if times > 0})
        if not left.terms:
            left, form, relation = form.constant - form, -form, {">=": "<="}.get(relation, relation)
        latex = _RELATIONS[relation]
        return math(f"@ {relation} @", f"@ {latex} @", self.form(left), self.form(left - form))

    def _factored(self, value: Value) -> Math:
        if not value or (value.is_constant and value.bottom.is_one() and not value.rational):
            return self.polynomial(value)
        scale, factors = value.factors()
        above: list[Math] = []
        below: list[Math] = []
        simplified = []
        for factor, times in factors:
            unit, factor = self._simplified(factor)
            scale *= unit**times
            simplified.append((factor, times))
        mixed = [pair for pair in simplified if pair[1] % 2 and any(k < 0 for _, k in pair[0].terms())]
        flipped = max(mixed, key=lambda pair: pair[0].length)[0] if mixed and scale < 0 else None
        scale = scale if flipped is None else -scale
        for factor, times in sorted(
            simplified, key=lambda pair: (pair[0].length, self.polynomial(pair[0]).text)
        ):
            factor = -factor if factor == flipped else factor
            (above if times > 0 else below).append(_raised(self.polynomial(factor), _whole(abs(times))))
        top = _product([_whole(abs(scale.p))] * (abs(scale.p) != 1) + above)
        if bottoms := [_whole(scale.q)] * (scale.q != 1) + below:
            bottom = _product(bottoms)
            top = Math(
                f"{bracketed(top).text}/{bracketed(bottom, '+-*/').text}",
                rf"\frac{{{top.latex}}}{{{bottom.latex}}}",
            )
        return math("-@", "-@", bracketed(top)) if scale < 0 else top

    def _simplified(self, factor: Value) -> tuple[fmpq, Value]:
        """A combination of two neighbouring Fibonacci numbers may be a multiple of a third."""
        if len(factor.symbols) == 2 and isinstance(first := factor.symbols[0], _Fibonacci):
            index = first.index - first.index.constant
            pair = [Value.of(_Fibonacci(index)), Value.of(_Fibonacci(index + 1))]
            for step in (1, -1):
                low, high = pair
                for k in range(1, 60):
                    low, high = (high, low + high) if step > 0 else (high - low, low)
                    if (unit := (factor / low).rational) and self.region.implies(index + k * step):
                        return unit, Value.of(_Fibonacci(index + k * step))
        return fmpq(1), factor

    def polynomial(self, value: Value) -> Math:
        """The numerator, multiplied out."""
        scale = lcm(*(int(times.q) for _, times in value.terms()))
        terms = sorted(value.terms(), key=lambda term: -sum(term[0]))
        if terms and terms[0][1] < 0:
            terms.sort(key=lambda term: term[1] < 0)
        text = latex = ""
        for exponents, times in terms:
            size = (abs(times) * scale).p
            powers = [self._power(symbol, k) for symbol, k in zip(value.symbols, exponents, strict=True) if k]
            term = _product(
                [_whole(size)] * (size != 1) + sorted(powers, key=lambda each: len(each.text) > 3)
            )
            sign = (" - " if text else "-") if times < 0 else " + " * bool(text)
            text, latex = text + sign + term.text, latex + sign + term.latex
        whole = Math(text or "0", latex or "0")
        return (
            whole if scale == 1 else Math(f"{bracketed(whole).text}/{scale}", rf"\frac{{{latex}}}{{{scale}}}")
        )

    def _power(self, symbol: Symbol, exponent: int) -> Math:
        if isinstance(symbol, Power | Tower) and symbol not in self.names:
            base = self.golden if symbol.base == PHI else self.value(symbol.base)
            above = self.form(Form.of(symbol.exponent) * exponent)
            return (
                Math(_raised(base, above).text, rf"\varphi^{{{above.latex}}}")
                if symbol.base == PHI
                else _raised(base, above)
            )
        return _raised(self._symbol(symbol), _whole(exponent))

    def _symbol(self, symbol: Symbol) -> Math:
        match symbol:
            case _ if symbol in self.names:
                return self.names[symbol]
            case _Fibonacci():
                return math("fib(@)", "F_{@}", self.form(symbol.index))
            case Floor():
                return math(
                    "floor(@)",
                    r"\left\lfloor @ \right\rfloor",
                    self.value(Value.of(symbol.top) / symbol.bottom),
                )
            case Position():
                k = min(symbol.depth, BOUND + 1 - symbol.depth)
                return Math(f"t{k}", f"t_{{{k}}}")
            case Whole():
                return Math(
                    symbol.name, symbol.name if len(symbol.name) == 1 else rf"\mathit{{{symbol.name}}}"
                )
            case Radical(index=2):
                return math("sqrt(@)", r"\sqrt{@}", self.polynomial(symbol.radicand))
            case Radical():
                return _raised(self.value(symbol.radicand), Math(f"1/{symbol.index}", f"1/{symbol.index}"))
            case Root():
                self.can_be_typed = False
                polynomial = self.in_powers_of_z(symbol.coefficients)
                return math(
                    f"root(@, {symbol.rank})", rf"\operatorname{{root}}_{{{symbol.rank}}}(@)", polynomial
                )
            case Known():
                text = str(symbol.value)
                self.can_be_typed &= "root" not in text and "eig" not in text
                return bracketed(
                    Math(text, r"\pi" if text == "pi" else rf"\texttt{{\detokenize{{{text}}}}}"), "+-*/^"
                )
            case _ if symbol == EXCESS:
                return Math("((1 + sqrt(1 + 4*h))/(2*h))", r"\frac{1 + \sqrt{1 + 4h}}{2h}")
        raise TypeError(f"no spelling for {symbol}")

    def in_powers_of_z(self, coefficients: Sequence[Value]) -> Math:
        text = latex = ""
        for k, coefficient in reversed(list(enumerate(coefficients))):
            if coefficient:
                is_negative = self.value(coefficient).text.startswith("-")
                size = -coefficient if is_negative else coefficient
                term = bracketed(_product([self.value(size)] * (size != ONE) + [self._power(Z, k)] * (k > 0)))
                sign = (" - " if text else "-") if is_negative else " + " * bool(text)
                text, latex = text + sign + term.text, latex + sign + term.latex
        return Math(text, latex)


def _by_fibonacci(value: Value) -> Value | None:
    """By φ^k = F(k)φ + F(k-1), after centring the denominator's exponents on 0."""
    powers = [symbol for symbol in value.symbols if isinstance(symbol, Power) and symbol.base == PHI]
    if not powers or value.length > 200:
        return None
    parts = [value.collected(powers), value.denominator.collected(powers)]
    centre = [(min(column) + max(column)) // 2 for column in zip(*parts[1], strict=True)]

    def golden(symbol: Whole, times: int) -> Value:
        index = Form.of(symbol) * abs(times)
        this, following = Value.of(_Fibonacci(index)), Value.of(_Fibonacci(index + 1))
        return (
            ONE
            if not times
            else this * (PHI - 1) + following
            if times > 0
            else (following - this * PHI) * alternating(index)
        )

    top, bottom = (
        sum(
            (
                prod(
                    (golden(p.exponent, k - c) for p, k, c in zip(powers, exponents, centre, strict=True)),
                    start=times,
                )
                for exponents, times in part.items()
            ),
            ONE - 1,
        )
        for part in parts
    )
    return None if Surd(5) in (found := top / bottom).symbols and found.length > 4 else found
