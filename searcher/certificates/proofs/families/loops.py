"""Folds over a range of whole numbers whose length is a form.

The body is worked out once, with a symbol for the position. Where that fails for want of a linear fact about the
position, the range is cut in two.
"""

from collections.abc import Callable, Iterable
from dataclasses import dataclass, replace
from math import prod
from typing import Generic, TypeVar

from searcher.certificates.proofs.families.extremes import Option, pruned
from searcher.certificates.proofs.families.forms import Form, NeedsResidue, NeedsSplit, Position, Whole
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck
from searcher.certificates.proofs.families.values import ONE, ZERO, Value
from searcher.certificates.proofs.goal import Unsupported

T = TypeVar("T")
Truth = bool | None
"""None: it has a value at every point, which may be either."""

_MOST_STRETCHES = 400


class Fold(Generic[T]):
    empty: T

    def merged(self, parts: Iterable[T], at: Arithmetic) -> T:
        raise NotImplementedError

    def repeated(self, part: T, times: Value) -> T:
        """At least once."""
        return part

    def closed(self, part: T, position: Whole, low: Form, high: Form, at: Arithmetic) -> tuple[T, bool]:
        """The fold of a part as the position runs over a range that is not empty; and whether cuts could not help."""
        raise NotImplementedError


class Sum(Fold[Value]):
    empty = ZERO

    def merged(self, parts: Iterable[Value], at: Arithmetic) -> Value:
        return sum(parts, ZERO)

    def repeated(self, part: Value, times: Value) -> Value:
        return part * times

    def closed(
        self, part: Value, position: Whole, low: Form, high: Form, at: Arithmetic
    ) -> tuple[Value, bool]:
        if position not in part.inputs:
            return part * (high - low + 1), True
        return at.total(part, position, low, high), True


class Product(Fold[Value]):
    def __init__(self, at: Arithmetic) -> None:
        self.empty, self.at = ONE, at

    def merged(self, parts: Iterable[Value], at: Arithmetic) -> Value:
        return prod(parts, start=ONE)

    def repeated(self, part: Value, times: Value) -> Value:
        return self.at.power(part, times)

    def closed(
        self, part: Value, position: Whole, low: Form, high: Form, at: Arithmetic
    ) -> tuple[Value, bool]:
        if position in part.inputs:
            raise Unsupported("a product along a path or a range, of values that differ")
        return at.power(part, Value.of(high - low + 1)), True


class Quantifier(Fold[Truth]):
    def __init__(self, decisive: bool) -> None:
        self.decisive, self.empty = decisive, not decisive

    def merged(self, parts: Iterable[Truth], at: Arithmetic) -> Truth:
        seen = set(parts)
        return self.decisive if self.decisive in seen else None if None in seen else self.empty

    def closed(
        self, part: Truth, position: Whole, low: Form, high: Form, at: Arithmetic
    ) -> tuple[Truth, bool]:
        return part, part is not None


class Best(Fold[list[Option]]):
    def __init__(self, side: int) -> None:
        self.side, self.empty = side, []

    def merged(self, parts: Iterable[list[Option]], at: Arithmetic) -> list[Option]:
        lists = [part for part in parts if part]
        return (
            lists[0] if len(lists) == 1 else pruned((each for part in lists for each in part), self.side, at)
        )

    def closed(
        self, part: list[Option], position: Whole, low: Form, high: Form, at: Arithmetic
    ) -> tuple[list[Option], bool]:
        found, final = [], True
        for option in part:
            ends = [option.at(position, end) for end in (low, high)]
            if not option.reads(position):
                found.append(option)
            elif option.bound or (slope := self._slope(option.value, position, high, at)) >= {1, -1}:
                found += [*ends, option.over(position, low, high)]
                final = False
            else:
                found.append(ends[self.side in slope])
        return found, final

    @staticmethod
    def _slope(value: Value, position: Whole, high: Form, at: Arithmetic) -> frozenset[int]:
        following = Form.of(position) + 1
        return at.where(high - following).signs(value.at({position: following}) - value)


@dataclass(frozen=True)
class _Stretch:
    """The numbers `offset + step*t`, for t from `low`, which is at least 0, to `high`."""

    low: Form
    high: Form
    step: int = 1
    offset: int = 0
    facts: tuple[Form, ...] = ()
    """Known of every such t."""
    guesses: int = 0

    def cut(self, form: Form, position: Whole, at: Arithmetic) -> list["_Stretch"]:
        form = form if form.terms[position] > 0 else -form - 1
        start = -(form.at({position: Form()}) // form.terms[position])
        above, below = (replace(self, facts=(*self.facts, fact)) for fact in (form, -form - 1))
        if at.region.holds(self.low - start):
            return [above]
        if at.region.holds(start - 1 - self.high):
            return [below]
        return [replace(above, low=start), replace(below, high=start - 1)]

    def classes(self, modulus: int) -> list["_Stretch"]:
        return [
            _Stretch(
                -((rest - self.low) // modulus),
                (self.high - rest) // modulus,
                self.step * modulus,
                self.offset + self.step * rest,
                guesses=self.guesses,
            )
            for rest in range(modulus)
        ]


def along(fold: Fold[T], count: Form, body: Callable[[Form, Arithmetic], T], at: Arithmetic) -> T:
    """The fold of the body over 0, 1, ..., count - 1."""
    position = Position(at.depth + 1)
    t, waiting = Form.of(position), [_Stretch(Form(), count - 1)]
    parts: list[T] = []
    for _ in range(_MOST_STRETCHES):
        if not waiting:
            return fold.merged(parts, at)
        stretch = waiting.pop()
        low, high = stretch.low, stretch.high
        if not at.region.holds(high - low):
            continue
        if at.region.implies(low - high):
            parts.append(body(low * stretch.step + stretch.offset, at))
            continue
        inner = replace(at.where(t - low, high - t, *stretch.facts), depth=position.depth)
        mark, stuck = len(at.judge.hints), None
        try:
            part, final = fold.closed(
                body(t * stretch.step + stretch.offset, inner), position, low, high, inner
            )
        except NeedsSplit as need:
            if position not in need.form.terms:
                raise
            waiting += stretch.cut(need.form, position, at)
            continue
        except NeedsResidue as need:
            if need.position != position or need.modulus > _MOST_STRETCHES // 8:
                raise
            waiting += stretch.classes(need.modulus)
            continue
        except Stuck as reason:
            stuck, final = reason, False
        if not final and (guess := _guess(at.judge.hints[mark:], position, stretch, inner)):
            waiting += replace(stretch, guesses=stretch.guesses + 1).cut(guess, position, at)
            continue
        if stuck:
            raise stuck
        parts.append(part)
    raise Unsupported("a loop with too many cases")


def _guess(hints: list[Form], position: Whole, stretch: _Stretch, at: Arithmetic) -> Form | None:
    """A cut that may help: twice where a sign seemed to change, and then next to each end."""
    ends = [Form.of(position) - stretch.low - 1, stretch.high - Form.of(position) - 1]
    for form in map(Form.tightened, [*hints, *ends] if stretch.guesses < 2 else ends[stretch.guesses - 2 :]):
        fits = form.depth == position.depth and 0 < abs(form.terms.get(position, 0)) <= 4
        if fits and not at.region.implies(form) and not at.region.implies(-form - 1):
            return form
    return None
