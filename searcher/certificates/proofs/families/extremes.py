"""The least or greatest of several values, kept as a list until one of them is shown to be it throughout."""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace

from searcher.certificates.proofs.families.forms import Form, Position, Whole
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck
from searcher.certificates.proofs.families.signs import Signs
from searcher.certificates.proofs.families.values import Value

BOUND = 1000
"""The depth of the first position that an option binds. No loop is that deep, so none can be confused with it."""


@dataclass(frozen=True)
class Option:
    """One value, or all its values as `bound` positions range over `facts`, which some do at every point."""

    value: Value
    facts: tuple[Form, ...] = ()
    bound: int = 0

    def at(self, position: Whole, form: Form) -> "Option":
        images = {position: form}
        return Option(self.value.at(images), tuple(fact.at(images) for fact in self.facts), self.bound)

    def reads(self, position: Whole) -> bool:
        return position in self.value.inputs or any(position in fact.terms for fact in self.facts)

    def over(self, position: Whole, low: Form, high: Form) -> "Option":
        inner = Form.of(Position(BOUND - self.bound))
        moved = self.at(position, inner)
        return Option(moved.value, (*moved.facts, inner - low, high - inner), self.bound + 1)


@dataclass(frozen=True)
class Extreme:
    side: int
    """1 for the greatest, -1 for the least."""
    options: tuple[Option, ...]

    def mapped(self, function: Callable[[Value], Value], direction: int = 1) -> "Extreme":
        """By a function that never falls, or with -1 that never rises."""
        options = tuple(replace(option, value=function(option.value)) for option in self.options)
        return Extreme(self.side * direction, options)

    def signs(self, at: Arithmetic) -> Signs:
        each = [at.where(*option.facts).signs(option.value) for option in self.options]
        best = max if self.side > 0 else min
        return frozenset(range(best(map(min, each)), best(map(max, each)) + 1))


Amount = Value | Extreme


def settled(amount: Amount) -> Value:
    if isinstance(amount, Extreme):
        raise Stuck(f"where the {'greatest' if amount.side > 0 else 'least'} of several values is taken")
    return amount


def options_of(amount: Amount, side: int) -> tuple[Option, ...]:
    is_alike = isinstance(amount, Extreme) and amount.side == side
    return amount.options if isinstance(amount, Extreme) and is_alike else (Option(settled(amount)),)


def pruned(options: Iterable[Option], side: int, at: Arithmetic) -> list[Option]:
    """Without those that a single value is shown to be as good as."""

    def beats(first: Option, second: Option) -> bool:
        if first.bound:
            return False
        lead = (first.value - second.value) * side
        if lead.linear and not second.bound and at.region.implies(lead.linear[0]):
            return True
        return -1 not in at.where(*second.facts).signs(lead)

    kept: list[Option] = []
    for option in sorted(dict.fromkeys(options), key=lambda option: option.bound):
        if not any(beats(other, option) for other in kept):
            kept = [*(other for other in kept if not beats(option, other)), option]
    return kept


def best_of(options: Iterable[Option], side: int, at: Arithmetic) -> Amount:
    """Of at least one option. Between two values that differ by a linear form, the region is split."""
    first, *others = kept = pruned(options, side, at)
    if not any(option.bound for option in kept):
        while others and (lead := (first.value - others[-1].value) * side).linear:
            last = others.pop()
            first = first if at.region.holds(lead.linear[0]) else last
    return Extreme(side, (first, *others)) if others or first.bound else first.value


def add(first: Amount, second: Amount) -> Amount:
    if isinstance(first, Value):
        return first + second if isinstance(second, Value) else second.mapped(first.__add__)
    if isinstance(second, Value):
        return first.mapped(second.__add__)
    if first.side == second.side:
        for plain, other in ((first, second), (second, first)):
            if not any(option.bound for option in plain.options):
                sums = (
                    each for option in plain.options for each in other.mapped(option.value.__add__).options
                )
                return Extreme(first.side, tuple(sums))
    return settled(first)


def negative(amount: Amount) -> Amount:
    return -amount if isinstance(amount, Value) else amount.mapped(Value.__neg__, -1)


def multiply(first: Amount, second: Amount, at: Arithmetic) -> Amount:
    amount, factor = (second, first) if isinstance(first, Value) else (first, settled(second))
    if isinstance(amount, Value):
        return amount * factor
    return amount.mapped(factor.__mul__, 1 if at.is_among(factor, {0, 1}, "the sign of a factor") else -1)


def divide(top: Amount, bottom: Amount, at: Arithmetic) -> Amount:
    if isinstance(bottom, Extreme) and all(
        at.where(*each.facts).signs(each.value) == {1} for each in bottom.options
    ):
        return multiply(top, bottom.mapped(lambda value: 1 / value, -1), at)
    return multiply(top, at.divide(Value.of(1), settled(bottom)), at)
