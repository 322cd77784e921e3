"""What is known of a named matrix beyond its entries. A matrix typed the same way gets it too.

Each has an integer trace.
"""

from collections.abc import Mapping
from typing import NamedTuple


class Lore(NamedTuple):
    semidefinite: bool = False
    """No eigenvalue is negative."""
    singular: bool = False
    """The least eigenvalue is 0."""
    within_order: bool = False
    """No eigenvalue is above n in size."""
    over_degrees: bool = False
    """It is similar to an integer matrix with each row divided by its degree, if that is not 0."""
    of_distances: bool = False
    """It is undefined in a disconnected graph. Any other is always defined."""
    traces: tuple[str, ...] = ()
    """The sums of the first, second, … powers of its eigenvalues, in n, m, triangles, d, dist and adjacent."""


Spectra = Mapping[str, Lore]
"""The named spectra."""
