"""Symbols, and the whole numbers that are linear in them."""

from collections.abc import Iterable, Mapping
from math import gcd


class Symbol:
    """Two symbols are the same when their names are, so a name spells out all that defines it."""

    def __init__(self, name: str, parts: Iterable["Symbol"] = ()) -> None:
        parts = list(parts)
        self.name = name
        self.height: int = 1 + max((part.height for part in parts), default=0)
        self.inputs: frozenset[Symbol] = frozenset([self]).union(*(part.inputs for part in parts))
        """Itself, and the symbols that it is defined by."""
        self.place = (-self.height, name)
        """Sorts a symbol before its inputs."""

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Symbol) and self.name == other.name

    def __hash__(self) -> int:
        return hash(self.name)

    def __repr__(self) -> str:
        return self.name


class Whole(Symbol):
    """A whole number from 0 up, such as a family's letter."""

    depth = 0


class Position(Whole):
    """The variable of a loop. Its range may depend on the letters, and on positions of less depth."""

    def __init__(self, depth: int) -> None:
        super().__init__(f"t_{depth}")
        self.depth = depth


class Floor(Whole):
    """`top // bottom`, where `top` is in the letters alone and has no negative coefficient."""

    def __init__(self, top: "Form", bottom: int) -> None:
        super().__init__(f"(({top})//{bottom})", top.terms)
        self.top, self.bottom = top, bottom

    def bounds(self) -> tuple["Form", "Form"]:
        """Both are at least 0, and that defines it."""
        rest = self.top - Form.of(self) * self.bottom
        return rest, self.bottom - 1 - rest


class Form:
    """A constant plus multiples of `Whole` symbols, all whole."""

    __slots__ = ("_key", "constant", "terms")

    def __init__(self, constant: int = 0, terms: Mapping[Whole, int] | None = None) -> None:
        self.constant = constant
        self.terms = {symbol: times for symbol, times in (terms or {}).items() if times}
        self._key = (constant, *sorted((symbol.name, times) for symbol, times in self.terms.items()))

    @staticmethod
    def of(value: "Whole | Form | int") -> "Form":
        if isinstance(value, Form):
            return value
        return Form(0, {value: 1}) if isinstance(value, Whole) else Form(value)

    @property
    def symbols(self) -> list[Whole]:
        return sorted(self.terms, key=lambda symbol: symbol.name)

    @property
    def depth(self) -> int:
        return max((symbol.depth for symbol in self.terms), default=0)

    def __add__(self, other: "Form | int") -> "Form":
        if isinstance(other, int):
            return Form(self.constant + other, self.terms)
        terms = dict(self.terms)
        for symbol, times in other.terms.items():
            terms[symbol] = terms.get(symbol, 0) + times
        return Form(self.constant + other.constant, terms)

    __radd__ = __add__

    def __mul__(self, factor: int) -> "Form":
        return Form(self.constant * factor, {symbol: times * factor for symbol, times in self.terms.items()})

    def __neg__(self) -> "Form":
        return self * -1

    def __sub__(self, other: "Form | int") -> "Form":
        return self + -other

    def __rsub__(self, other: int) -> "Form":
        return -self + other

    def __floordiv__(self, bottom: int) -> "Form":
        """For a positive `bottom`. Raises `NeedsResidue` if that divides not the coefficient of a position."""
        whole = Form(self.constant // bottom, {symbol: k // bottom for symbol, k in self.terms.items()})
        rest = self - whole * bottom
        if not rest.terms:
            return whole
        if rest.depth:
            position = max(rest.symbols, key=lambda symbol: symbol.depth)
            raise NeedsResidue(position, bottom // gcd(bottom, rest.terms[position]))
        common = gcd(bottom, *rest.terms.values())
        rest, bottom = rest._divided(common), bottom // common
        if bottom == 2 and rest.constant:  # one symbol serves both halves
            return whole + (rest - 1) - (rest - 1) // 2
        return whole + Form.of(Floor(rest, bottom))

    def _divided(self, common: int) -> "Form":
        return Form(self.constant // common, {symbol: k // common for symbol, k in self.terms.items()})

    def tightened(self) -> "Form":
        """The simplest form that is at least 0 exactly where this one is."""
        common = gcd(*self.terms.values())
        return self._divided(common) if common > 1 else self

    def at(self, values: Mapping[Whole, "Form"]) -> "Form":
        """With forms in place of some symbols. A floor is a symbol of its own here."""
        if not any(symbol in values for symbol in self.terms):
            return self
        kept = Form(self.constant, {symbol: k for symbol, k in self.terms.items() if symbol not in values})
        return sum((values[symbol] * k for symbol, k in self.terms.items() if symbol in values), kept)

    def settled(self, values: Mapping[Whole, "Form"]) -> "Form":
        """With numbers in place of some letters, inside floors too."""
        floors: dict[Whole, Form] = {
            each: each.top.settled(values) // each.bottom for each in self.terms if isinstance(each, Floor)
        }
        return self.at({**values, **floors})

    def __eq__(self, other: object) -> bool:
        return self._key == ((other,) if isinstance(other, int) else getattr(other, "_key", None))

    def __hash__(self) -> int:
        return hash(self._key)

    def __lt__(self, other: "Form") -> bool:
        """An order for sorting, of no meaning."""
        return self._key < other._key

    def __repr__(self) -> str:
        """As a size is written."""
        text = "".join(
            f"{'+' if times > 0 else '-'}{f'{abs(times)}*' * (abs(times) != 1)}{symbol}"
            for symbol, times in ((symbol, self.terms[symbol]) for symbol in self.symbols)
        )
        return (text + f"{self.constant:+}" * bool(self.constant)).lstrip("+") or "0"


class NeedsSplit(Exception):
    """The work can go on once it is known whether `form` is at least 0. Whoever owns its deepest symbol splits."""

    def __init__(self, form: Form) -> None:
        self.form = form.tightened()


class NeedsResidue(Exception):
    """The work can go on once `position` runs over one residue class at a time."""

    def __init__(self, position: Whole, modulus: int) -> None:
        self.position, self.modulus = position, modulus
