"""What is known of the named matrices beyond their entries. A matrix typed the same way gets it too.

Each has an integer trace.
"""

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


LORE = {
    "lap": Lore(semidefinite=True, singular=True, within_order=True),
    "adj": Lore(within_order=True),
    "signless": Lore(semidefinite=True),
    "normalized": Lore(semidefinite=True, singular=True, within_order=True, over_degrees=True),
    "seidel": Lore(within_order=True),
    "dist_lap": Lore(semidefinite=True, singular=True),
    "dist_signless": Lore(semidefinite=True),
}
