"""Python's format specs for exact numbers: as for a float, but every digit is that of the true value."""

import re
from decimal import Decimal

from flint import fmpq, fmpz

from searcher.errors import InputError
from searcher.formula.limits import MAX_NUMBER_BITS
from searcher.numbers.rounding import nearest, rounded
from searcher.numbers.surds import multiply
from searcher.numbers.terms import Irrational, Number, Undecided

_SPEC = re.compile(
    r"(?:(?P<fill>.)?(?P<align>[<>=^]))?(?P<sign>[-+ ]?)(?P<z>z?)(?P<point>#?)(?P<zeros>0?)(?P<width>[0-9]*)"
    r"(?P<comma>[,_]?)(?:\.(?P<precision>[0-9]+))?(?P<kind>[eEfFgG%s]?)",
    re.DOTALL,
)


def formatted(number: Number, spec: str) -> str:
    """With only a width, the exact text. A whole number also takes the specs of an int."""
    found = _SPEC.fullmatch(spec)
    is_whole = not isinstance(number, Irrational) and fmpq(number).q == 1
    if is_whole and spec.endswith(tuple("bdnoxX")):
        return format(nearest(number), spec)
    if not found:
        raise InputError(f"{spec!r} is no format for the value {str(number)[:60]}")
    kind, precision = found["kind"], found["precision"]
    fill, width = found["fill"] or found["zeros"] or " ", int(found["width"] or 0)
    align = found["align"] or ("=" if found["zeros"] else ">")
    is_numeric = align == "=" or any(found[flag] for flag in ("sign", "z", "point", "comma", "precision"))
    if kind == "s" or not (kind or is_numeric):
        return format(str(number), spec if kind else f"{fill}{align}{width or ''}")
    if is_whole and not kind and not precision:
        kind, precision = "f", "0"
    scaled, places, suffix = _digits(number, kind or "g", int(precision or 6))
    digits = str(fmpz(abs(scaled))).zfill(places + 1)
    whole, part = digits[: len(digits) - places], digits[len(digits) - places :]
    if kind in "gG" and not found["point"]:
        part = part.rstrip("0")
    tail = "." * bool(part or found["point"]) + part + suffix
    is_negative = scaled < 0 or (not scaled and not found["z"] and rounded(number, 1).startswith("-"))
    sign = "-" if is_negative else found["sign"].strip("-")
    zeros = max(1, width - len(sign + tail)) if (fill, align) == ("0", "=") else 1
    text = (
        format(Decimal(whole), f"0{zeros}{',' * bool(found['comma'])}f").replace(",", found["comma"]) + tail
    )
    if align == "=":
        return sign + text.rjust(width - len(sign), fill)
    return format(sign + text, f"{fill}{align}{width or ''}")


def _digits(number: Number, kind: str, precision: int) -> tuple[int, int, str]:
    """The digits as an integer, how many of them stand after the point, and what follows them."""
    if kind in "fF%":
        return in_units(number, -precision - 2 * (kind == "%")), precision, "%" * (kind == "%")
    significant = precision + 1 if kind in "eE" else max(precision, 1)
    exponent = Decimal(rounded(number, significant)).adjusted()
    scaled = in_units(number, exponent + 1 - significant)
    if kind in "gG" and -4 <= exponent < significant:
        return scaled, significant - 1 - exponent, ""
    return scaled, significant - 1, f"{'E' if kind.isupper() else 'e'}{exponent:+03}"


def in_units(number: Number, exponent: int) -> int:
    """The nearest count of 10^exponent."""
    if 3 * abs(exponent) > MAX_NUMBER_BITS:
        raise Undecided(f"a number of more than {MAX_NUMBER_BITS} bits")
    return nearest(multiply(fmpq(10) ** -exponent, number))
