"""Exact numbers as SymPy expressions. Only SymPy itself asks for this module, so SymPy is no dependency."""

from typing import Any

import mpmath
import sympy
from flint import fmpq

from searcher.numbers.terms import Atom, Irrational, Number, Root

_FUNCTIONS = {
    "sqrt": sympy.sqrt,
    "product": sympy.Mul,
    "log": sympy.log,
    "exp": sympy.exp,
    "cos": sympy.cos,
    "sin": sympy.sin,
    "pi": lambda: sympy.pi,
    "max": lambda *operands: sympy.Max(*operands, evaluate=False),
    "between": sympy.AccumBounds,
}


class eig(sympy.Function):  # type: ignore[misc]
    """`eig(k, …)`: the k-th largest eigenvalue of the symmetric matrix with that lower triangle, row by row."""

    is_real = True

    def _eval_evalf(self, bits: int) -> Any:
        rank, *entries = self.args
        order = int((2 * len(entries)) ** 0.5)
        places = [(i, j) for i in range(order) for j in range(i + 1)]
        with mpmath.workprec(2 * bits + 64):
            matrix = mpmath.zeros(order)
            for (i, j), entry in zip(places, entries, strict=True):
                matrix[i, j] = matrix[j, i] = mpmath.mpf(
                    sympy.Float(entry.evalf(mpmath.mp.dps), mpmath.mp.dps)
                )
            return sympy.Float(sorted(mpmath.eigsy(matrix, eigvals_only=True))[-int(rank)], precision=bits)


def to_sympy(number: Number) -> Any:
    if not isinstance(number, Irrational):
        return sympy.Rational(int(fmpq(number).p), int(fmpq(number).q))
    terms = (to_sympy(coefficient) * _of_atom(atom) for atom, coefficient in number.terms.items())
    return sympy.Add(to_sympy(number.constant), *terms)


def _of_atom(atom: Atom) -> Any:
    if isinstance(atom, Root):  # SymPy counts real roots from the smallest, and from 0
        polynomial = sympy.Poly([int(c) for c in reversed(atom.polynomial.coeffs())], sympy.Symbol("x"))
        return sympy.CRootOf(polynomial, atom.polynomial.degree() - atom.rank)
    operands = [to_sympy(operand) for operand in atom.operands]
    match atom.operation:
        case "power":
            return operands[0] ** atom.degree
        case "radical":
            return operands[0] ** sympy.Rational(1, atom.degree)
        case "eig":
            return eig(atom.degree, *operands)
    return _FUNCTIONS[atom.operation](*operands)
