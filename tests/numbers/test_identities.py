"""The rewrites of exact numbers, on identities and near misses, against mpmath; and the net under them."""

import random

import mpmath
import pytest
from flint import fmpq

import searcher
from searcher import numbers
from searcher.evaluation.method import method_for
from searcher.numbers import logarithms, reducing, surds, ties, trigonometry
from searcher.numbers.safety import RewriteError
from searcher.numbers.value import Value, number_of
from searcher.registry.registry import Registry

TWICE = "log(1+sqrt(2*n^2)/n) + log(1+sqrt(2)) == log(3+2*sqrt(2))"
DIGITS = 120
MATRIX = [[1, -1, 0, 0, 0], [-1, 3, -1, -1, 0], [0, -1, 2, 0, -1], [0, -1, 0, 1, 0], [0, 0, -1, 0, 1]]


class Both:
    """A number computed by us and by mpmath, side by side."""

    def __init__(self, ours, theirs=None):
        self.ours, self.theirs = (Value(ours), mpmath.mpf(ours)) if theirs is None else (ours, theirs)

    def apply(self, name):
        return Both(Value(getattr(numbers, name)(number_of(self.ours))), getattr(mpmath, name)(self.theirs))


def _binary(name):
    def method(self, other):
        other = other if isinstance(other, Both) else Both(other)
        return Both(getattr(self.ours, name)(other.ours), getattr(self.theirs, name)(other.theirs))

    return method


for _name in ("add", "radd", "sub", "rsub", "mul", "rmul", "truediv", "rtruediv", "pow"):
    setattr(Both, f"__{_name}__", _binary(f"__{_name}__"))

log, exp, sqrt, cos, sin = (lambda x, f=f: x.apply(f) for f in ("log", "exp", "sqrt", "cos", "sin"))


def angle(rng):
    return Both(Value(numbers.PI), +mpmath.pi) * rng.randint(1, 30) / rng.choice([5, 7, 8, 9, 12])


def eigenvalue(rank):
    values = sorted(mpmath.eigsy(mpmath.matrix(MATRIX), eigvals_only=True))
    return Both(Value(numbers.Spectrum(MATRIX).largest(rank)), values[-rank])


def surd(rng, under):
    """In one of several spellings: the square of a large prime stays under the root."""
    outside = rng.choice([1, 2, 101, 103])
    return sqrt(Both(under * outside**2)) / outside


def positive(rng):
    under, whole = rng.choice([2, 3, 5]), rng.randint(1, 3)
    return rng.choice(
        [
            lambda: Both(whole + 1) / under,
            lambda: whole + surd(rng, under),
            lambda: sqrt(whole + surd(rng, under)),
            lambda: eigenvalue(rng.randint(1, 4)),
            lambda: 2 + cos(angle(rng)),
        ]
    )()


def identities(rng):
    """Differences that are 0, or that look as if they were."""
    x, y, s, t = positive(rng), positive(rng), angle(rng), angle(rng)
    under, whole = rng.choice([2, 3, 5]), rng.randint(3, 4)
    one, other = (whole + rng.choice([1, -1]) * surd(rng, under) for _ in range(2))
    ranks = [rng.choice([rank, rank, rng.randint(1, 4)]) for rank in range(1, 5)]
    yield log(one) + log(other) - log(one * other)
    yield log(one) + log(other) - log(Both(whole**2 - under))
    yield sum(log(eigenvalue(rank)) for rank in ranks) - log(Both(5))
    yield sum(eigenvalue(rank) ** 2 for rank in ranks) - 24
    yield log(x) + log(y) - log(x * y)
    yield exp(log(x) - log(y)) - x / y
    yield (x + y) * (x - y) - x**2 + y**2
    yield 1 / x + 1 / y - (x + y) / (x * y)
    yield sqrt(one * one) - other
    yield sqrt(x) * sqrt(y) - sqrt(x * y)
    yield (one ** (Both(1) / 3)) ** 3 - other
    yield cos(s + t) - cos(s) * cos(t) + sin(s) * sin(t)
    yield cos(2 * s) - 2 * cos(rng.choice([s, t])) ** 2 + 1


@pytest.mark.parametrize(
    "seed", [*range(6), *(pytest.param(seed, marks=pytest.mark.slow) for seed in range(6, 40))]
)
def test_random_identities_and_near_misses(seed):
    rng = random.Random(seed)
    with mpmath.workdps(DIGITS):
        for difference in identities(rng):
            for near in (
                difference,
                difference + rng.choice([1, -1]) * positive(rng) / 10 ** rng.choice([25, 90]),
            ):
                expected = (
                    0 if abs(near.theirs) < mpmath.mpf(10) ** (10 - DIGITS) else mpmath.sign(near.theirs)
                )
                try:
                    assert numbers.sign(near.ours._computed) == expected, near.ours
                except numbers.Undecided as reason:
                    assert expected == 0 and str(reason).endswith(("log", "exp"))
                assert abs(near.ours.mpf(DIGITS) - near.theirs) < mpmath.mpf(10) ** (10 - DIGITS)


def _remove_the_net(monkeypatch):
    for module in (logarithms, reducing, ties, numbers.arithmetic):
        monkeypatch.setattr(module, "confirmed", lambda result, *_, **__: result)


def test_one_number_written_twice_is_not_its_own_conjugate(monkeypatch):
    _remove_the_net(monkeypatch)
    [result] = searcher.check("path:101", claims=TWICE)
    assert (result.verdict, result.equal) == ("held", True)
    with pytest.raises(searcher.InputError, match="holds"):
        searcher.certificate("path:101", claim=TWICE)


def test_one_root_written_twice_is_not_two_of_its_conjugates():
    """The operands are too short to be replaced by their long polynomials, so both spellings stay."""
    root = trigonometry.cos(numbers.multiply(fmpq(2, 47), numbers.PI))
    others = [trigonometry.cos(numbers.multiply(fmpq(2 * k, 47), numbers.PI)) for k in range(1, 23)]
    terms = [numbers.divide(1, 3 + each) for each in others] + [
        numbers.divide(2, 6 + numbers.multiply(2, root))
    ]
    total = sum(numbers.Irrational.of(logarithms.Atom("log", (term,))) for term in terms)
    expected = -sum(mpmath.log(3 + mpmath.cos(2 * mpmath.pi * k / 47)) for k in [1, *range(1, 23)])
    assert float(Value(total)) == pytest.approx(float(expected), rel=1e-12)


def test_numbers_with_the_same_bounds_do_not_cancel():
    first, second = (numbers.log(numbers.between(2.0, 3.0, name)) for name in "ab")
    with pytest.raises(numbers.Undecided):
        numbers.sign(first - second)


def test_verify_rejects_the_false_refutation(monkeypatch):
    with monkeypatch.context() as faulty:
        _take_twins_for_conjugates(faulty)
        _remove_the_net(faulty)
        certificate = searcher.certificate("path:101", claim=TWICE)
    verification = searcher.verify(certificate)
    assert not verification.valid and "holds" in verification.reason


def _take_twins_for_conjugates(monkeypatch):
    orbit = logarithms._orbit
    monkeypatch.setattr(logarithms, "_orbit", lambda form: (found := orbit(form)) and (found[0], object()))


def _small_error(function):
    return lambda *operands: function(*operands) + fmpq(1, 10**25)


@pytest.mark.parametrize(
    ("module", "name", "claim"),
    [
        (logarithms, None, TWICE),
        (ties, "as_rational", "(adj[1] + 1)*(adj[2] + 1) == adj[1]*adj[2] + adj[1] + adj[2] + 1"),
        (surds, "surd", "sqrt(2)*sqrt(3) == sqrt(6)"),
        (trigonometry, "_cos_of_turns", "cos(pi/3) == 1/2"),
    ],
)
def test_a_wrong_rewrite_is_an_error_and_no_verdict(monkeypatch, module, name, claim):
    if name:
        monkeypatch.setattr(module, name, _small_error(getattr(module, name)))
    else:
        _take_twins_for_conjugates(monkeypatch)
    with pytest.raises(RewriteError, match="no verdict"):
        searcher.check("path:6" if name else "path:101", claims=claim)


@pytest.mark.parametrize(
    ("claim", "is_redone"),
    [
        (TWICE, True),
        ("sum(log(1 + x) for x in lap) >= 0", True),
        ("log(randic) <= n", True),
        ("(1 + mu)^pi >= 1", True),
        ("log(forests) + log(omega/n^2) <= mu", False),
        ("sqrt(mu) + a^(1/3) <= 2^n", False),
    ],
)
def test_only_logarithms_of_irrationals_are_swept_again(claim, is_redone):
    assert (method_for([Registry().vocabulary.parse(claim, "test")]) == 3) == is_redone
