"""Functions that are written out in terms of others."""

from fractions import Fraction

from searcher.formula.syntax import Aggregate, Call, Choice, Compare, Constant, Element, Loop, Node, Range
from searcher.formula.variables import fresh

_ZERO, _ONE = Constant(Fraction(0)), Constant(Fraction(1))


def tan(angle: Node) -> Node:
    return Call("/", (Call("sin", (angle,)), Call("cos", (angle,))))


def binomial(top: Node, k: Node) -> Node:
    """top(top - 1)…(top - k + 1)/k!, which is 0 for k < 0."""
    if isinstance(k, Constant) and k.value in (2, 3) and not isinstance(top, Constant):
        product = Call("*", (top, Call("-", (top, _ONE))))
        if k.value == 3:
            product = Call("*", (product, Call("-", (top, Constant(Fraction(2))))))
        return Call("/", (product, Constant(Fraction(2 if k.value == 2 else 6))))
    j = Element(fresh(".j", top.free | k.free))
    loops = (Loop((j.name,), Range(_ZERO, k, _ONE)),)
    above, below = (Aggregate("prod", loops, term) for term in (Call("-", (top, j)), Call("+", (j, _ONE))))
    quotient = Call("/", (above, below))
    return Call("*", (quotient, Choice(Compare(">=", k, _ZERO), _ONE, Call("*", (_ZERO, top)))))
