"""The memory that Python and the sieve's kernels share, besides what the screen's have."""

from enum import IntEnum, auto

from searcher.kernels.frame import Code, Extra, Slot

CELL_BYTES = 4
"""For one end of one summary."""

LEVEL_BITS = 4
"""A group has as many members as a vector has lanes."""

LEVEL_WORDS = 4
"""A level's address and the bytes in each column, then its block under way and the lanes there still open."""

COUNTED = (
    Code.SKIPPED,
    Code.HELD,
    Code.EQUAL,
    Code.VIOLATED,
    Code.UNDEFINED,
    Extra.MISMATCHED,
    Extra.BY_INTEGERS,
)
"""The places of a tally that the sieve adds to."""


class SieveSlot(IntEnum):
    """The sieve's frame goes on after the screen's slots."""

    SUMMARIES = len(Slot)
    TABLE, COLUMN_BYTES, RANKS = auto(), auto(), auto()
    LEVELS, TOP_LEVEL, FIRST_BRANCH = auto(), auto(), auto()
    """For the branches of one size. Level 0 has the branches themselves, and level k groups of 16^k."""
    MEMBERS, STARTS, LOW, HIGH, NEXT, STOP, LIMIT = auto(), auto(), auto(), auto(), auto(), auto(), auto()
    """The kernel takes the stems from NEXT towards STOP, until LIMIT trees are left over."""
    BARS, SUMS = auto(), auto()
    RUNS, RUN_COUNT = auto(), auto()
    """What is left over, as rows of (stem, low, high)."""
    FOREST, RECORD, RECORD_BYTES, LEAD = auto(), auto(), auto(), auto()
    """For `summarise`: the children, where their root's summaries go, and the highest rank among them."""
    LANES_AT, LANES_BYTES, SETTLED, VERDICTS = auto(), auto(), auto(), auto()
    """For judging a block: its records, and sets of lanes."""


class Bar(IntEnum):
    """For each question. A tree is too late to be kept if its stem has a branch of this rank or more."""

    EQUAL = 0
    VIOLATED = 1
    UNDEFINED = 2
    MISMATCHED = 3
    TIED = 4
    """Likewise for a ranking, if the tree's value is at least TIED_VALUE."""
    TIED_VALUE = 5
