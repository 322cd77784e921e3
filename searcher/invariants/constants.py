"""Numbers that are the same on every graph."""

import math

from searcher import numbers
from searcher.invariants.definition import Definition

DEFINITIONS = [
    Definition(
        "pi",
        "constants",
        "3.14159…",
        lambda f: numbers.PI,
        is_constant=True,
        latex=r"\pi",
        quotient=lambda q: math.pi,
    ),
    Definition("e", "constants", "2.71828…", lambda f: numbers.exp(1), "exp(1)", is_constant=True),
]
