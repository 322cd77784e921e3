"""The doubly stochastic matrix B = (I + hL)^-1."""

from collections.abc import Callable
from fractions import Fraction
from functools import partial

from flint import fmpq

from searcher.invariants.definition import Definition
from searcher.invariants.facts import Facts
from searcher.kernels import inverse
from searcher.kernels.block import Block
from searcher.kernels.branches import rules
from searcher.kernels.branches.rules import Rule
from searcher.kernels.frame import MAX_ORDER
from searcher.kernels.functions import power
from searcher.kernels.ratios import Factor, Ratio
from searcher.kernels.reals import LARGEST, Faults, Real, number, unknown, whole
from searcher.kernels.unrolled import Unrolled
from searcher.native.values import INT, Word

_PAPER = "Andrade and Dahl, arXiv:2509.18773"


def _rho(facts: Facts, i: int, j: int) -> fmpq:
    return facts.b[i][i] + facts.b[j][j] - 2 * facts.b[i][j]


def _step_fits(block: Block) -> bool:
    return max(block.module.h.numerator, block.module.h.denominator) < inverse.MAX_STEP_PART


def _of_b(block: Block, read: Callable[[], Word]) -> Real:
    """An entry of B. All share one factor for their denominator, so that sums do not inflate it."""
    if not _step_fits(block):
        return unknown()

    settled, accuracy = read(), inverse.accuracy(block)
    bottom = block.memo.setdefault(
        "denominator of B", Factor(lambda: inverse.accuracy(block).common_bottom(), fixed=True)
    )
    ratio = Ratio(accuracy.numerator(settled).to(INT), {bottom: 1}, accuracy.exact)
    return Real(*accuracy.enclose(settled), 0, 1, ratio, Faults(doubt=~accuracy.trusted))


def _entry(block: Block, i: Word, j: Word) -> Real:
    return _of_b(block, lambda: inverse.diagonal(block)[i] if i is j else inverse.entries(block)[i, j])


def _forests(block: Block) -> Real:
    if not _step_fits(block):
        return unknown()
    accuracy, q = inverse.accuracy(block), block.module.h.denominator
    ratio = Ratio(accuracy.denominator.to(INT), valid=accuracy.predicted)
    scaled = Real(*accuracy.determinant(), 0, LARGEST, ratio, Faults(doubt=~accuracy.trusted))
    return (
        scaled if q == 1 else scaled * power(number(Fraction(1, q)), whole(block.order - 1, 0, MAX_ORDER - 1))
    )


_from_b = partial(Definition, rational="always", is_fine=True, cubic_work="B", reads_b=True)

# fmt: off
DEFINITIONS = [
    Definition("h", "B", "the step in B = (I + hL)^-1; 1 unless set", lambda f: f.h,
               is_constant=True, rational="always", is_fine=True),
    _from_b("b[i,j]", "B", "entry of B", lambda f, i, j: f.b[i][j], _entry, symmetric=True, reference=_PAPER,
            rough=Unrolled.b),
    _from_b("omega", "B", "smallest entry of B; 0 in a disconnected graph",
            lambda f: f.omega, lambda b: _of_b(b, lambda: inverse.omega(b)), reference=_PAPER, latex=r"\omega",
            sieve=(Rule(rules.omega, 1, needs_b=True),), rough=Unrolled.omega),
    _from_b("trace", "B", "trace of B", lambda f: sum(row[i] for i, row in enumerate(f.b)), "sum(b[v,v] for v in V)",
            latex=r"\operatorname{tr} B", sieve=(Rule(rules.trace, needs_b=True),)),
    _from_b("forests", "B", "det(I + hL): at h = 1, the number of spanning rooted forests",
            lambda f: f.forests, _forests, sieve=(Rule(rules.forests, LARGEST, needs_b=True),), reads_b=False),
    _from_b("rho[i,j]", "B", "the metric b[i,i] + b[j,j] - 2*b[i,j]",
            _rho, "b[i,i] + b[j,j] - 2*b[i,j]", symmetric=True, reference=_PAPER, latex=r"\rho"),
    _from_b("remoteness[i]", "B", "sum of rho[i,j] over all j",
            lambda f, i: sum(_rho(f, i, j) for j in range(f.graph.n)), "n*b[i,i] + trace - 2"),
]
