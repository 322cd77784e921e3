"""Exact numbers in a certificate: writing one, and checking what was written against the true value."""

from collections.abc import Callable, Mapping
from functools import partial
from math import isqrt
from typing import Any

from flint import fmpq, fmpz_poly

from searcher import numbers
from searcher.certificates import intervals, schema
from searcher.certificates.schema import Rejected, require
from searcher.numbers import Irrational, Number, Undecided, Undefined
from searcher.numbers.roots import roots_above
from searcher.numbers.spectrum import root_of
from searcher.numbers.terms import Atom, Eigenvalue, Root

_MAX_DEGREE = 32
_MAX_POLYNOMIAL_BITS = 16_000
"""A side whose minimal polynomial is past either limit is written as an expression."""

_OPERATIONS: dict[tuple[str, int], Callable[..., Number]] = {
    ("*", 2): numbers.multiply,
    ("^", 2): numbers.power,
    ("max", 2): numbers.maximum,
    ("log", 1): numbers.log,
    ("exp", 1): numbers.exp,
    ("cos", 1): numbers.cos,
    ("sin", 1): numbers.sin,
    ("pi", 0): lambda: numbers.PI,
}


def write_polynomial(polynomial: fmpz_poly) -> list[str]:
    return [str(coefficient) for coefficient in polynomial.coeffs()]


def write_interval(number: Number, polynomial: fmpz_poly) -> list[str]:
    return intervals.around(number, partial(intervals.isolates, polynomial))


def write(number: Number, eigenvalues: Mapping[str, Number]) -> Any:
    number = numbers.simplify(number)
    if not isinstance(number, Irrational):
        return str(fmpq(number))
    if polynomial := _small_polynomial(number):
        return _algebraic(number, polynomial)
    try:
        signed = numbers.sign(number) != 0
    except Undecided:
        signed = False
    names = {str(value): name for name, value in eigenvalues.items()}
    return {
        "expression": _expression(number, names),
        "enclosure": intervals.around(number, lambda low, high: not signed or low * high > 0),
    }


def _algebraic(number: Number, polynomial: fmpz_poly) -> dict[str, list[str]]:
    return {"polynomial": write_polynomial(polynomial), "interval": write_interval(number, polynomial)}


def _small_polynomial(number: Irrational) -> fmpz_poly | None:
    if any(isinstance(atom, Root) and atom.polynomial.degree() > _MAX_DEGREE for atom in number.terms):
        return None
    try:
        polynomial = intervals.integer_polynomial(number, _MAX_DEGREE)
    except Undecided:
        return None
    degree = polynomial.degree()
    return (
        polynomial
        if degree <= _MAX_DEGREE and degree * polynomial.height_bits() <= _MAX_POLYNOMIAL_BITS
        else None
    )


def _expression(number: Number, names: Mapping[str, str]) -> Any:
    if not isinstance(number, Irrational):
        return str(fmpq(number))
    terms: list[Any] = [str(number.constant)] if number.constant else []
    for atom, coefficient in number.terms.items():
        term = _atom(atom, names)
        terms.append(term if coefficient == 1 else ["*", str(coefficient), term])
    return terms[0] if len(terms) == 1 else ["+", *terms]


def _atom(atom: Atom, names: Mapping[str, str]) -> Any:
    if isinstance(atom, Root):
        return names.get(atom.text) or _algebraic(Irrational.of(atom), atom.polynomial)
    operands = [_expression(operand, names) for operand in atom.operands]
    if isinstance(atom, Eigenvalue):
        return ["eig", str(atom.degree), *operands]
    exponents = {"sqrt": "1/2", "radical": f"1/{atom.degree}", "power": str(atom.degree)}
    if atom.operation in exponents:
        return ["^", *operands, exponents[atom.operation]]
    return ["*" if atom.operation == "product" else atom.operation, *operands]


def check(data: object, true: Number, eigenvalues: Mapping[str, Number], place: str) -> None:
    if isinstance(data, dict) and "polynomial" in data:
        polynomial, interval = schema.fields(data, place, "polynomial", "interval")
        check_root(read_polynomial(polynomial, place), interval, true, place)
        return
    if isinstance(data, dict):
        expression, enclosure = schema.fields(data, place, "expression", "enclosure")
        _check_inside(enclosure, true, f"the enclosure of {place}")
        try:
            stated = _evaluate(expression, eigenvalues, place)
        except Undefined as reason:
            raise Rejected(f"the expression of {place} has no value: {reason}") from None
    else:
        stated = schema.rational(data, place)
    require(numbers.compare(stated, true) == 0, f"{place} is not the value that the formula gives")


def read_polynomial(data: object, place: str) -> fmpz_poly:
    coefficients = schema.integers(data, f"the polynomial of {place}")
    require(coefficients and coefficients[-1] > 0, f"the polynomial of {place} must end in a positive number")
    return fmpz_poly(coefficients)


def check_root(polynomial: fmpz_poly, interval: object, true: Number, place: str) -> None:
    require(polynomial == intervals.integer_polynomial(true), f"{place} has another minimal polynomial")
    low, high = _check_inside(interval, true, f"the interval of {place}")
    require(intervals.isolates(polynomial, low, high), f"the interval of {place} holds more than one root")


def _check_inside(data: object, true: Number, place: str) -> tuple[fmpq, fmpq]:
    low, high = (schema.rational(end, f"each end of {place}") for end in schema.items(data, place, 2))
    require(numbers.compare(low, true) < 0 < numbers.compare(high, true), f"{place} does not contain it")
    return low, high


def _evaluate(data: object, eigenvalues: Mapping[str, Number], place: str) -> Number:
    if isinstance(data, str) and data in eigenvalues:
        return eigenvalues[data]
    if isinstance(data, dict):
        return _root(data, place)
    if not isinstance(data, list) or not data:
        return schema.rational(data, f"a leaf of {place} that is no listed eigenvalue")
    operation = schema.text(data[0], f"an operation in {place}")
    operands = [_evaluate(operand, eigenvalues, place) for operand in data[1:]]
    if operation == "+" and len(operands) >= 2:
        return sum(operands)
    if operation == "eig":
        return _eigenvalue(operands, place)
    require(
        (operation, len(operands)) in _OPERATIONS,
        f"{place} has the unknown operation {schema.brief(operation)} on {len(operands)} operands",
    )
    return _OPERATIONS[operation, len(operands)](*operands)


def _root(data: object, place: str) -> Number:
    """An algebraic number in an expression. Like every eigenvalue, it has only real conjugates."""
    coefficients, interval = schema.fields(data, f"a number in {place}", "polynomial", "interval")
    polynomial = read_polynomial(coefficients, place)
    require(polynomial.factor()[1] == [(polynomial, 1)], f"a polynomial in {place} is not irreducible")
    roots: Any = polynomial.complex_roots()
    require(all(root.imag == 0 for root, _ in roots), f"a polynomial in {place} has roots that are not real")
    low, high = (schema.rational(end, f"each end of {place}") for end in schema.items(interval, place, 2))
    rank = roots_above(polynomial, low)
    require(rank == roots_above(polynomial, high) + 1, f"an interval in {place} does not hold just one root")
    return root_of(polynomial, rank, (low, high))


def _eigenvalue(operands: list[Number], place: str) -> Number:
    order = isqrt(2 * len(operands[1:]))
    require(
        order and len(operands) == 1 + order * (order + 1) // 2, f"eig in {place} needs a rank and a triangle"
    )
    rank = numbers.to_integer(operands[0])
    require(1 <= rank <= order, f"eig in {place} has a rank outside the matrix")
    return Irrational.of(Eigenvalue(tuple(operands[1:]), rank))
