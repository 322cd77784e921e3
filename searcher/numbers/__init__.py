"""Exact real numbers: rationals, algebraic numbers, and what log, exp and pi make of them."""

from searcher.numbers.algebra import minimal_polynomial
from searcher.numbers.arithmetic import (
    PI,
    absolute,
    ceil,
    divide,
    exp,
    fib,
    floor,
    log,
    log2,
    maximum,
    minimum,
    power,
    product,
    simplify,
    sqrt,
    to_integer,
)
from searcher.numbers.matrices import Eigenvalues, spectrum_of
from searcher.numbers.order import MAX_BITS, between, compare, enclose, float_bounds, sign
from searcher.numbers.spectrum import Spectrum
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Irrational, Number, Undecided, Undefined, dump, load
from searcher.numbers.trigonometry import cos, sin

__all__ = [
    "MAX_BITS",
    "PI",
    "Eigenvalues",
    "Irrational",
    "Number",
    "Spectrum",
    "Undecided",
    "Undefined",
    "absolute",
    "between",
    "ceil",
    "compare",
    "cos",
    "divide",
    "dump",
    "enclose",
    "exp",
    "fib",
    "float_bounds",
    "floor",
    "load",
    "log",
    "log2",
    "maximum",
    "minimal_polynomial",
    "minimum",
    "multiply",
    "power",
    "product",
    "sign",
    "simplify",
    "sin",
    "spectrum_of",
    "sqrt",
    "to_integer",
]
