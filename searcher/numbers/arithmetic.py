"""The operations of the formula language on exact numbers, beyond + and -."""

from flint import arb, ctx, fmpq, fmpz

from searcher.formula.limits import MAX_NUMBER_BITS
from searcher.numbers.algebra import MAX_BITS, minimal_polynomial
from searcher.numbers.forms import length
from searcher.numbers.order import compare, sign
from searcher.numbers.safety import confirmed
from searcher.numbers.surds import as_surds, merged, multiply, reciprocal, surd
from searcher.numbers.terms import Atom, Irrational, Number, Undecided, Undefined, ball
from searcher.numbers.ties import shortened

PI = Irrational.of(Atom("pi"))

_SIMPLIFY_DEGREE = 128
_MAX_ROOT_INDEX = 1024


def divide(top: Number, bottom: Number) -> Number:
    if sign(bottom) == 0:
        raise Undefined("division by zero")
    return multiply(top, reciprocal(bottom))


def product(left: Number, right: Number) -> Number:
    """For a long product, which could grow without end."""
    found = multiply(left, right)
    if not isinstance(found, Irrational):
        _check_size(fmpq(found).height_bits())
    return found


def absolute(number: Number) -> Number:
    try:
        side = sign(number)
    except Undecided:
        return Irrational.of(Atom("max", (number, -number)))
    return multiply(side, number) if side <= 0 else number


def maximum(left: Number, right: Number) -> Number:
    try:
        return left if compare(left, right) >= 0 else right
    except Undecided:
        return Irrational.of(Atom("max", (left, right)))


def minimum(left: Number, right: Number) -> Number:
    return -maximum(-left, -right)


def sqrt(number: Number) -> Number:
    side = sign(number)
    if side < 0:
        raise Undefined("the root of a negative number")
    if side == 0:
        return 0
    if not isinstance(number, Irrational):
        return confirmed(surd(number), number, by=arb.sqrt)
    if (atom := number.atom) and atom.operation == "power" and atom.degree == 2:
        return confirmed(absolute(atom.operands[0]), number, by=arb.sqrt)
    return Irrational.of(Atom("sqrt", (number,)))


def power(base: Number, exponent: Number) -> Number:
    exponent = simplify(exponent)
    if isinstance(base, Irrational) and (atom := base.atom) and atom.operation == "exp":
        return confirmed(exp(multiply(atom.operands[0], exponent)), base, exponent, by=pow)
    if not isinstance(exponent, Irrational) and fmpq(exponent).q == 1:
        return _whole_power(base, int(fmpq(exponent).p))
    side = sign(base)
    if side < 0:
        below = floor(exponent)  # it may be an integer in a disguise that `simplify` cannot lift
        if compare(exponent, below):
            raise Undefined("the root of a negative number")
        return _whole_power(base, below)
    if side == 0:
        return _whole_power(0, sign(exponent))
    if isinstance(exponent, Irrational) or fmpq(exponent).q > _MAX_ROOT_INDEX:
        return exp(multiply(exponent, log(base)))
    return _radical(_whole_power(base, int(fmpq(exponent).p)), int(fmpq(exponent).q))


def _radical(positive: Number, index: int) -> Number:
    if index == 2:
        return sqrt(positive)
    if not isinstance(positive, Irrational):
        positive = fmpq(positive)
        root = fmpq(positive.p.root(index), positive.q.root(index))
        if root**index == positive:
            return root
    return Irrational.of(Atom("radical", (positive,), index))


def _whole_power(base: Number, exponent: int) -> Number:
    if exponent < 0:
        return divide(1, _whole_power(base, -exponent))
    if not isinstance(base, Irrational):
        ratio = fmpq(base)
        if ratio.q == 1 and abs(ratio.p) <= 1:
            return ratio ** min(exponent, 2 + exponent % 2)
        _check_size((ratio.height_bits() - 1) * exponent)
        return ratio**exponent
    _check_size(exponent)
    if exponent <= 1:
        return base if exponent else 1
    if (surds := as_surds(base)) and exponent <= 64:
        _check_size(exponent * max(fmpq(part).height_bits() for pair in surds for part in pair))
        half = _whole_power(base, exponent // 2)
        return multiply(multiply(half, half), base if exponent % 2 else 1)
    return Irrational.of(Atom("power", (base,), exponent))


def _check_size(bits: int) -> None:
    if bits > MAX_NUMBER_BITS:
        raise Undecided(f"a number of more than {MAX_NUMBER_BITS} bits")


def floor(number: Number) -> int:
    if not isinstance(number, Irrational):
        return int(fmpq(number).floor())
    bits = 64
    while bits <= MAX_BITS:
        with ctx.workprec(bits):
            around = ball(number)
            if around.is_finite() and around.rad() < 0.25 and abs(around) < 2 ** (bits - 4):
                nearest = int((around.mid().fmpq() + fmpq(1, 2)).floor())
                return nearest - (compare(number, nearest) < 0)
        bits *= 4
    raise Undecided(f"a number of more than {MAX_BITS} bits")


def ceil(number: Number) -> int:
    return -floor(-number)


def to_integer(number: Number) -> int:
    """The number as an index, or as the argument of fib."""
    if isinstance(number, int):
        return number
    below = floor(number)
    if compare(number, below):
        raise Undefined("a whole number is needed")
    return below


def fib(number: Number) -> int:
    index = to_integer(number)
    if index < 0:
        raise Undefined("fib of a negative number")
    _check_size(index * 2 // 3)
    return int(fmpz.fib_ui(index))  # type: ignore[arg-type]


def log(number: Number) -> Number:
    if sign(number) <= 0:
        raise Undefined("the logarithm of a number that is not positive")
    number = simplify(number)
    if isinstance(number, Irrational):
        return Irrational.of(Atom("log", (number,)))
    return 0 if number == 1 else Irrational.of(Atom("log", (fmpq(number),)))


def log2(number: Number) -> Number:
    natural, number = log(number), simplify(number)
    if not isinstance(number, Irrational):
        exponent = fmpq(number).p.bit_length() - fmpq(number).q.bit_length()
        if fmpq(2) ** exponent == number:
            return exponent
    return divide(natural, log(2))


def exp(number: Number) -> Number:
    number = simplify(number)
    with ctx.workprec(64):
        if abs(ball(number)) > MAX_NUMBER_BITS:
            _check_size(MAX_NUMBER_BITS + 1)
    if isinstance(number, Irrational):
        return Irrational.of(Atom("exp", (number,)))
    return 1 if number == 0 else Irrational.of(Atom("exp", (fmpq(number),)))


def simplify(number: Number) -> Number:
    """The same number as a rational or a quadratic surd, when modest algebra shows it to be one."""
    if not isinstance(number, Irrational):
        return number
    if surds := as_surds(number):
        return confirmed(merged(surds), number) if len(surds) > 2 else number
    if [atom.operation for atom in number.terms] in (["root"], ["pi"]):
        return number
    shorter = shortened(number)
    if not isinstance(shorter, Irrational) or as_surds(shorter):
        return shorter
    return confirmed(_of_low_degree(shorter if length(shorter) < length(number) else number), number)


def _of_low_degree(number: Number) -> Number:
    try:
        polynomial = minimal_polynomial(number, _SIMPLIFY_DEGREE)
        if polynomial.degree() == 1:
            return -polynomial[0]
        if polynomial.degree() == 2:
            middle = -polynomial[1] / 2
            return middle + multiply(compare(number, middle), sqrt(middle**2 - polynomial[0]))
    except Undecided:
        pass
    return number
