"""Minimal polynomials, which settle the ties that no enclosure can."""

from math import factorial

from flint import arb_poly, ctx, fmpq, fmpq_mat, fmpq_poly

from searcher.formula.limits import MAX_NUMBER_BITS
from searcher.numbers.newton import from_power_sums, power_sums
from searcher.numbers.terms import Atom, Irrational, Number, Root, Undecided, ball

MAX_BITS = 2**16
"""Enclosures are refined up to this precision."""

MAX_DEGREE = 1024
"""No polynomial of a higher degree is built to combine two algebraic numbers."""

_X = fmpq_poly([0, 1])


def minimal_polynomial(number: Number, max_degree: int = MAX_DEGREE) -> fmpq_poly:
    """The monic minimal polynomial. Raises `Undecided` for log, exp or pi, and past `max_degree`."""
    if not isinstance(number, Irrational):
        return _X - number
    if in_one_root := _of_powers_of_one_root(number, max_degree):
        return in_one_root
    partial: Number = 0
    polynomial = _X
    for atom, coefficient in number.terms.items():
        term = _of_atom(atom, max_degree)(_X / coefficient)
        partial = partial + Irrational(fmpq(0), {atom: coefficient})
        if polynomial == _X:
            polynomial = _monic(term)
        else:
            polynomial = _factor_at(_of_sums(polynomial, _monic(term), max_degree), partial)
    return polynomial(_X - number.constant)


def _of_powers_of_one_root(number: Irrational, max_degree: int) -> fmpq_poly | None:
    """For a polynomial in one root, whose degree is at most the root's: from the matrix of multiplying by it."""
    roots, polynomial = set[Atom | None](), fmpq_poly([number.constant])
    for atom, coefficient in number.terms.items():
        is_power = atom.operation == "power" and 0 < atom.degree <= MAX_DEGREE
        base = atom.operands[0] if is_power else None
        roots.add(base.atom if isinstance(base, Irrational) else atom)
        polynomial += coefficient * _X ** (atom.degree if is_power else 1)
    if len(number.terms) < 2 or len(roots) > 1 or not isinstance(root := roots.pop(), Root):
        return None
    modulus = _of_atom(root, max_degree)
    degree = _limited(modulus.degree(), max_degree)
    rows = [polynomial * _X**k % modulus for k in range(degree)]
    power = fmpq_mat([[row[k] for k in range(degree)] for row in rows]).charpoly()
    return _monic(power // power.gcd(power.derivative()))


def is_algebraic_zero(number: Irrational) -> bool:
    """Whether one term and minus the others are the same root of the same minimal polynomial."""
    atom = max(number.terms, key=lambda atom: _of_atom(atom, MAX_DEGREE).degree())
    term = Irrational(fmpq(0), {atom: number.terms[atom]})
    others = term - number
    polynomial = minimal_polynomial(term)
    if polynomial != minimal_polynomial(others):
        return False
    bits = 256
    while bits <= MAX_BITS:
        with ctx.workprec(bits):
            first, second = ball(term), ball(others)
            if abs(first - second) > 0:
                return False
            if abs(arb_poly(polynomial.derivative().numer())(first.union(second))) > 0:
                return True  # two roots would have a root of the derivative between them
        bits *= 4
    raise Undecided(f"roots closer than {MAX_BITS} bits")


def _of_atom(atom: Atom, max_degree: int) -> fmpq_poly:
    if atom.minimal_polynomial is None:
        if atom.operation not in ("product", "power", "sqrt", "radical"):
            raise Undecided(f"a tie that involves {atom.operation}")
        inner = [minimal_polynomial(operand, max_degree) for operand in atom.operands]
        if atom.operation == "product":
            multiple = _of_products(inner[0], inner[1], max_degree)
        elif atom.operation == "power":
            multiple = _of_powers(inner[0], atom.degree, max_degree)
        else:
            index = atom.degree or 2
            _limited(inner[0].degree() * index, max_degree)
            multiple = inner[0](_X**index)
        atom.minimal_polynomial = _factor_at(multiple, Irrational.of(atom))
    return atom.minimal_polynomial


def _factor_at(polynomial: fmpq_poly, root: Number) -> fmpq_poly:
    """The irreducible factor that vanishes at `root`: the one that enclosures cannot rule out."""
    factors = [factor for factor, _ in polynomial.numer().factor()[1]]
    bits = 64
    while len(factors) > 1:
        if bits > MAX_BITS:
            raise Undecided(f"roots closer than {MAX_BITS} bits")
        with ctx.workprec(bits):
            around = ball(root)
            factors = [factor for factor in factors if not abs(arb_poly(factor)(around)) > 0]
        bits *= 4
    return _monic(fmpq_poly(factors[0]))


def _monic(polynomial: fmpq_poly) -> fmpq_poly:
    return polynomial / polynomial[polynomial.degree()]


def _limited(degree: int, max_degree: int) -> int:
    if degree > max_degree:
        raise Undecided(f"an algebraic number of degree above {max_degree}")
    return degree


def _of_sums(left: fmpq_poly, right: fmpq_poly, max_degree: int) -> fmpq_poly:
    """The polynomial of all sums of two roots: the exponential series of the power sums multiply."""
    degree = _limited(left.degree() * right.degree(), max_degree)
    first, second = (
        fmpq_poly([value / factorial(k) for k, value in enumerate(power_sums(side, degree))])
        for side in (left, right)
    )
    product = first * second
    return from_power_sums([product[k] * factorial(k) for k in range(degree + 1)])


def _of_products(left: fmpq_poly, right: fmpq_poly, max_degree: int) -> fmpq_poly:
    degree = _limited(left.degree() * right.degree(), max_degree)
    pairs = zip(power_sums(left, degree), power_sums(right, degree), strict=True)
    return from_power_sums([first * second for first, second in pairs])


def _of_powers(polynomial: fmpq_poly, exponent: int, max_degree: int) -> fmpq_poly:
    if exponent < 0:
        polynomial, exponent = _monic(fmpq_poly(polynomial.coeffs()[::-1])), -exponent
    if exponent == 1:
        return polynomial
    count = polynomial.degree() * exponent
    _limited(count // 16, max_degree)
    if polynomial.numer().height_bits() * exponent > MAX_NUMBER_BITS:
        raise Undecided(f"a number of more than {MAX_NUMBER_BITS} bits")
    return from_power_sums(power_sums(polynomial, count)[::exponent])
