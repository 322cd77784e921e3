"""A Value among Python's numbers, and in SymPy."""

import math
import operator
import pickle
import random
from fractions import Fraction

import mpmath
import numpy
import pytest
import sympy

import searcher
from searcher import Value, numbers, theory


def value(formula, graph="path:7"):
    [row] = searcher.export(graph, invariants=formula, jobs=1)
    return row.values[formula]


X = sympy.Symbol("x")
ROOT = sympy.CRootOf(X**3 - 7 * X**2 + 14 * X - 7, 2)


@pytest.mark.parametrize(
    ("formula", "expected"),
    [
        ("1/21", sympy.Rational(1, 21)),
        ("5/2 - sqrt(17)/2", (5 - sympy.sqrt(17)) / 2),
        ("mu", ROOT),
        ("2^(1/3) + sqrt(1 + sqrt(2))", sympy.cbrt(2) + sympy.sqrt(1 + sympy.sqrt(2))),
        ("pi*log(3) + exp(2)", sympy.pi * sympy.log(3) + sympy.exp(2)),
        ("cos(1)^2/sin(1)", sympy.cos(1) ** 2 / sympy.sin(1)),
    ],
)
def test_sympy_gets_the_same_number(formula, expected):
    assert sympy.sympify(value(formula)) == expected


@pytest.mark.parametrize(
    "formula",
    [
        "a",
        "lap[3]/adj[2]",
        "eig(log(2 + i + j) for i in V for j in V)[2]",
        "max(sin(2), 2*sin(1)*cos(1))",
    ],
)
def test_sympy_evaluates_to_the_same_digits(formula):
    ours = value(formula)
    converted = sympy.sympify(ours)
    assert not converted.atoms(sympy.Float)
    assert abs(converted.evalf(40) - sympy.Float(ours.decimal(40), 40)) < 1e-37


def test_an_enclosed_value_gives_only_what_is_known():
    enclosed = Value(numbers.between(0.25, 0.25 + 2**-20, "x"))
    assert sympy.sympify(enclosed) == sympy.AccumBounds(
        sympy.Rational(1, 4), sympy.Rational(2**18 + 1, 2**20)
    )
    assert f"{enclosed:.3f}" == "0.250"
    with pytest.raises(ValueError, match="not known"):
        f"{enclosed:.12f}"


@pytest.mark.parametrize(
    "name", ["add", "sub", "mul", "truediv", "floordiv", "mod", "lt", "le", "eq", "ne", "ge"]
)
def test_arithmetic_is_that_of_fractions(name):
    operation, x = getattr(operator, name), Fraction(-7, 4)
    for other in (3, numpy.int64(3), Fraction(2, 9), x, -1.75, 0.1):
        plain = int(other) if isinstance(other, numpy.int64) else other
        assert operation(Value(x), other) == operation(x, plain)
        assert operation(other, Value(x)) == operation(plain, x)
    assert isinstance(Value(x) + 0.5, float) and isinstance(Fraction(1, 2) + Value(x), Value)


def test_arithmetic_on_irrationals_is_exact():
    root, spectrum = Value(2) ** Fraction(1, 2), [value(f"lap[{k}]") for k in range(1, 8)]
    assert (str(root * root), str(1 / (1 + root)), str(abs(1 - root))) == ("2", "sqrt(2) - 1", "sqrt(2) - 1")
    assert sum(spectrum).fraction == 12 and math.prod(spectrum[:6]).fraction == 7
    assert (math.floor(-root), math.ceil(-root), int(-root), round(root)) == (-2, -1, -1, 1)
    assert round(root, 3) == Fraction(1414, 1000) and round(Value(Fraction(5, 2))) == 2
    assert 2**root > 2.66 and root != math.sqrt(2) and -math.inf < root < math.inf and not root >= math.nan
    assert pickle.loads(pickle.dumps(root + 1)) == 1 + root and {root * root: 1}[2]
    with pytest.raises(ZeroDivisionError):
        1 / (sum(spectrum) - 12)
    with pytest.raises(ValueError, match="negative"):
        (-root) ** Fraction(1, 2)
    with pytest.raises(TypeError):
        root + "1"


def test_formats_are_those_of_a_float_that_is_the_same_number():
    rng = random.Random(1)
    parts = [
        ["", "<", "*^", "_=", "0>"],
        ["", "+", " "],
        ["", "z"],
        ["", "#"],
        ["", "14", "014"],
        ["", ",", "_"],
    ]
    for _ in range(1500):
        x = rng.choice([0, 1, 5, -25, 9995, rng.randint(-(10**9), 10**9)]) * 2.0 ** rng.choice(
            [0, -1, -4, -22, 20]
        )
        spec = "".join(map(rng.choice, [*parts, ["", ".0", ".1", ".3", ".25"], "eEfFgG%"]))
        assert format(Value(Fraction(x)), spec) == format(x, spec), (x, spec)


def test_formats_round_the_true_value_once():
    with mpmath.workdps(60):
        assert f"{value('pi'):.40f}" == mpmath.nstr(+mpmath.pi, 41)
    assert f"{Value(Fraction(2675, 1000)):.2f} {value('1/8 + sqrt(2)/10^60'):.2f}" == "2.68 0.13"
    assert (
        f"{value('1/8 + log(6) - log(2) - log(3)'):.2f} {value('sin(1)^2 + cos(1)^2 - 1/2'):.0f}" == "0.12 0"
    )
    assert f"{value('10^400/3'):.2e}|{value('1/21'):>6}|{value('1/21'):.3}" == "3.33e+399|  1/21|0.0476"
    assert f"{Value(1234567):,} {Value(255):04x} {Value(-3):d}" == "1,234,567 00ff -3"
    with pytest.raises(ValueError, match="no format"):
        f"{value('1/21'):d}"


def test_a_matrix_in_numpy_and_sympy():
    b = theory.matrix("path:4")
    laplacian = numpy.array([[1, -1, 0, 0], [-1, 2, -1, 0], [0, -1, 2, -1], [0, 0, -1, 1]])
    assert numpy.allclose(numpy.array(b, dtype=float), numpy.linalg.inv(numpy.eye(4) + laplacian))
    assert numpy.array(b)[0, 3] == Fraction(1, 21)
    assert sympy.Matrix(b) == sympy.sympify(b) == (sympy.eye(4) + sympy.Matrix(laplacian)).inv()
