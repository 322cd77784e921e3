"""The memory that Python and the generator's kernel share. A set of vertices is an integer of `width` bits."""

from enum import IntFlag
from functools import cache
from math import comb

import numpy as np

MAX_ORDER = 32
MAX_EDGES = comb(MAX_ORDER, 2)
MAX_SYMMETRIES = 1024
LINE_ROOM = 128
"""Bytes for a row of a batch, with room for stores that overshoot its end."""
SPARE = 64
"""Elements past the end of a list that a vector may touch."""

_ALIGNMENT = 64


class Rule(IntFlag):
    """What a listing asks of its graphs besides degrees, edges and girth."""

    CONNECTED = 1
    BICONNECTED = 2
    BIPARTITE = 4
    SQUARE_FREE = 8
    K4_FREE = 16
    CHORDAL = 32
    SPLIT = 64
    CLAW_FREE = 128
    PERFECT = 256
    PLANAR = 512


def width_for(n: int) -> int:
    return 16 if n <= 16 else 32


def list_room(width: int) -> int:
    """The most sets in a list. At width 16 no list can outgrow it."""
    return 1 << (17 if width == 16 else 21)


@cache
def layout(width: int) -> np.dtype[np.void]:
    """Python fills in the first group. A level is the order of a graph on the way to order n."""
    sets, number, levels = np.dtype(f"u{width // 8}"), np.dtype(np.int64), MAX_ORDER + 2
    sets_in_list = list_room(width) + SPARE
    scalars = """
        n rules min_degree max_degree min_girth most_cycles last_level line_bytes output output_room
        level written parents parents_limit overflowed
        order depth resume_depth fixed has_best symmetry_count
        base pool fewest most candidate_count must_meet_count lacking shortfall passed
    """
    tables: dict[str, tuple[np.dtype[np.generic], tuple[int, ...]]] = {
        "least_degree": (np.dtype(np.uint8), (levels, MAX_EDGES + 1)),
        "most_degree": (np.dtype(np.uint8), (levels, MAX_EDGES + 1)),
        "most_shortfall": (number, (levels,)),
        "modulus": (number, (levels,)),
        "turn": (number, (levels,)),
        "column_start": (number, (levels,)),
        "column_bytes": (number, (width, width // 8, 256)),
        # The walk.
        "met": (number, (levels,)),
        "by_edges": (number, (MAX_EDGES + 1,)),
        "edges": (number, (levels,)),
        "next_child": (number, (levels,)),
        "children_end": (number, (levels,)),
        "ancestors": (sets, (levels, width)),
        "lines": (np.dtype(np.uint8), (levels, LINE_ROOM)),
        # One parent and its children.
        **dict.fromkeys(("degree", "conflicts", "graph", "complement", "twins", "spread"), (sets, (width,))),
        "cut": (number, (65,)),
        "must_meet": (sets, (2 * MAX_ORDER + 2,)),
        "arc_ends": (np.dtype(np.uint16), (2 * MAX_EDGES + SPARE,)),
        "first_arc": (number, (levels,)),
        **dict.fromkeys(("joined", "colour"), (sets, (levels, 32))),
        "running_sum": (sets, (2 * MAX_EDGES + SPARE, 32)),
        # Labelling.
        **dict.fromkeys(("around", "ranks"), (sets, (levels, width))),
        **dict.fromkeys(("place", "vertex_at", "form", "best_place", "best_form"), (sets, (width,))),
        "best_ranks": (sets, (width,)),
        **dict.fromkeys(("path", "best_path"), (number, (levels,))),
        "moved": (number, (MAX_SYMMETRIES,)),
        "symmetries": (sets, (MAX_SYMMETRIES, width)),
        # Tests of classes.
        **dict.fromkeys(("options", "blocked", "undrawn", "layers", "route"), (number, (levels,))),
        "face_sets": (sets, (2 * width,)),
        "face_lengths": (number, (2 * width,)),
        "faces": (np.dtype(np.uint8), (2 * width + 1, 2 * MAX_ORDER)),
        # Long lists, of which few pages are ever touched.
        **dict.fromkeys(("subsets", "candidates", "children", "ties", "orbit"), (sets, (sets_in_list,))),
    }
    formats = [number] * len(scalars.split()) + [np.dtype(table) for table in tables.values()]
    offsets, size = [], 0
    for each in formats:
        size += -size % (_ALIGNMENT if each.shape else 1)
        offsets.append(size)
        size += each.itemsize
    return np.dtype({"names": [*scalars.split(), *tables], "formats": formats, "offsets": offsets})


def allocate(width: int) -> tuple[np.void, np.ndarray[tuple[int], np.dtype[np.int64]]]:
    """Zeroed memory, as named fields and as the frame that the kernel is called with."""
    size = layout(width).itemsize
    raw = np.zeros(size + _ALIGNMENT, np.uint8)
    aligned = raw[-raw.ctypes.data % _ALIGNMENT :][:size]
    return aligned.view(layout(width))[0], aligned[: size - size % 8].view(np.int64)
