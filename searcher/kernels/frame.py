"""The layout of the memory that Python and the kernels share."""

from enum import IntEnum

import numpy as np
from numpy.typing import NDArray

MAX_ORDER = 512
"""Larger graphs go straight to the exact path."""

GROUP_TABLE = 1024
"""Groups numbered 0 up to this have a cutoff of their own inside the kernel."""

WORD_BYTES = 8
ALIGNMENT = 64


def new_workspace(size: int) -> tuple[NDArray[np.uint8], int]:
    """Zeros, and the aligned address in them where so many bytes start."""
    memory = np.zeros(size + ALIGNMENT, np.uint8)
    return memory, -(-memory.ctypes.data // ALIGNMENT) * ALIGNMENT


class Slot(IntEnum):
    """The frame: the integers and addresses that a kernel is called with."""

    N = 0
    ROWS = 1
    ROW_BYTES = 2
    COUNT = 3
    WORKSPACE = 4
    PARAMETERS = 5
    COLUMNS = 6
    CONTROLS = 7
    TALLIES = 8
    EVENTS = 9
    CAPACITY = 10
    """The rows that each column and each question's events have room for."""
    START = 11
    """The first row of the block under way. `workspace_size` answers here too."""
    SERIAL = 12
    """Numbers the blocks, so that a stage knows whether its tables are current."""
    CALLBACK = 13
    FULL_ORDER = 14
    """In a block that `on` derives, the order of the graphs that the kernel was given."""


class Code(IntEnum):
    """What the screen found out about a graph. The first places of a tally count these."""

    SKIPPED = 0
    HELD = 1
    """Held, and not with equality."""
    EQUAL = 2
    VIOLATED = 3
    UNDEFINED = 4
    OPEN = 5


class Extra(IntEnum):
    """The other places of a tally."""

    MISMATCHED = 6
    BY_INTEGERS = 7
    EVENTS = 8


TALLY_SIZE = len(Code) + len(Extra)


class Control(IntEnum):
    """Which graphs a question reports as events, besides the open ones."""

    EVERY_GRAPH = 0
    CUTOFF = 1
    """A held graph is reported when its slack, or its value, may be at most this."""
    EQUAL_EDGES = 2
    """An equality case is reported when it has at most this many edges. Likewise the next three."""
    VIOLATED_EDGES = 3
    UNDEFINED_EDGES = 4
    MISMATCHED_EDGES = 5
    LEFT_OUT = 6
    """Above 0, the question is not screened at all."""
    GROUP_CUTOFFS = 7


CONTROL_SIZE = Control.GROUP_CUTOFFS + GROUP_TABLE + 1

EVENT_FIELDS = (
    "row",
    "code",
    "mismatch",
    "edges",
    "low",
    "high",
    "top",
    "bottom",
    "group_top",
    "group_bottom",
)
EVENT = np.dtype([(field, np.float64) for field in EVENT_FIELDS])
"""The slack, or the value to minimise, lies in [low, high]. It is top/bottom where bottom is not 0."""

PARAMETER = np.dtype(
    [
        *((field, np.float64) for field in ("low", "high", "bottom_bound")),
        *((field, np.uint64) for field in ("top", "bottom", "rational", "undefined", "doubt")),
    ]
)
"""A part of a formula that depends on n alone, worked out by the exact path."""
