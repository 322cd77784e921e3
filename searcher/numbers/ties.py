"""Whether a number that no enclosure parts from 0 is 0."""

from math import lcm

from flint import arb

from searcher.numbers.algebra import is_algebraic_zero
from searcher.numbers.cyclotomic import is_cyclotomic_zero
from searcher.numbers.expanding import as_rational
from searcher.numbers.forms import length
from searcher.numbers.logarithms import exponential
from searcher.numbers.reducing import Reduction
from searcher.numbers.safety import confirmed
from searcher.numbers.surds import as_surds
from searcher.numbers.terms import Irrational, Number


def shortened(number: Number) -> Number:
    """The same number, in no more terms: as a rational, if the identities that we know show it to be one."""
    if not isinstance(number, Irrational):
        return number
    reduction = Reduction.of(number)
    if (rational := as_rational(reduction)) is not None:
        return confirmed(rational, number)
    return confirmed(reduction.form.number(), number) if reduction.form.length <= length(number) else number


def is_zero(number: Number) -> bool:
    """For the result of `shortened`. Raises `Undecided` where algebra cannot tell."""
    if not isinstance(number, Irrational):
        return number == 0
    if as_surds(number):
        return False
    whole = number.scaled(lcm(*(int(coefficient.q) for coefficient in number.terms.values())))
    if (product := exponential(whole)) is not None:
        return is_zero(shortened(confirmed(product, whole, by=arb.exp) - 1))
    cyclotomic = is_cyclotomic_zero(number)
    return is_algebraic_zero(number) if cyclotomic is None else cyclotomic
