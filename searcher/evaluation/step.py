"""The step h of B = (I + hL)^-1."""

import re
from fractions import Fraction
from numbers import Rational

from searcher.errors import InputError

EVERY_H = "h"
"""In the place of a value, where a command takes that: every h > 0."""
_WRITTEN = re.compile(
    r"[+-]?(\d{1,100}\s*/\s*\d{1,100}|(\d{1,100}\.?\d{0,100}|\.\d{1,100})([eE][+-]?\d\d?)?)"
)


def parse_step(h: object) -> Fraction:
    """Read h from an integer, a Fraction or text such as "1/2" or "0.1"."""
    if isinstance(h, float):
        raise InputError(f'h must be exact: write the string "{h}" or a Fraction, not a float')
    if isinstance(h, Rational):
        step = Fraction(int(h.numerator), int(h.denominator))
    elif isinstance(h, str) and _WRITTEN.fullmatch(h.strip()) and not re.search(r"/\s*0+\s*$", h):
        step = Fraction("".join(h.split()))
    else:
        raise InputError(f"h must be a positive rational such as 1, 1/2 or 0.1, not {str(h)[:40]!r}")
    if step <= 0:
        raise InputError(f"h must be positive, not {step}")
    return step
