"""Walking without the graphs that have a forbidden subgraph, induced subgraph or minor. It imports numba.

All three pass from a graph to its children. So the walk stops after it lists the children of each parent, and those
that have a forbidden graph are struck out. The parent has none, so a copy would hold the new vertex.
"""

from collections.abc import Callable, Sequence
from functools import cache, partial
from typing import Any

import numpy as np
from llvmlite import ir
from numba import types
from numba.extending import intrinsic

from searcher.families.growing import memory
from searcher.graphs.bitsets.compiling import offer, scratch_for
from searcher.graphs.bitsets.copies import placings
from searcher.graphs.bitsets.minors import has_minor
from searcher.graphs.bitsets.targets import Plan, Target
from searcher.graphs.bitsets.words import Scratch
from searcher.native.jit import kernel

_CHILDREN_IN_A_CALL = 2_000  # Ctrl-C is noticed between calls
_LEVEL, _PARENTS, _PARENTS_LIMIT, _OVERFLOWED = (
    memory.layout(16).fields[name][1] // 8  # type: ignore[index]
    for name in ("level", "parents", "parents_limit", "overflowed")
)
"""Places in the frame, which are the same at every width."""


def _call_at(_typing: Any, address: Any, argument: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        function = ir.FunctionType(ir.VoidType(), [args[1].type])
        builder.call(builder.inttoptr(args[0], function.as_pointer()), [args[1]])
        return context.get_dummy_value()

    return types.none(types.int64, types.int64), generate


_call = intrinsic(_call_at)


def _no_minor(_around: Any, _scratch: Scratch, _plan: Any) -> int:
    """Stands in for the search where no minor is forbidden, which then need not be compiled."""
    return 0


@cache
def _kernel(minor_search: Callable[..., int]) -> Callable[..., None]:
    def go_on(walk: int, frame: Any, lists: Any, rooted: Any, minors: Any, around: Any, scratch: Any) -> None:
        ancestors, children, starts, ends = lists
        tested = 0
        while tested < _CHILDREN_IN_A_CALL:
            frame[_PARENTS_LIMIT] = frame[_PARENTS] + 1
            _call(walk, np.int64(frame.ctypes.data))
            if frame[_PARENTS] < frame[_PARENTS_LIMIT] or frame[_OVERFLOWED]:
                return
            new = frame[_LEVEL]
            kept, whole = starts[new], (2 << new) - 1
            for place in range(starts[new], ends[new]):
                around[new] = children[kept] = children[place]
                for v in range(new):
                    around[v] = np.int64(ancestors[new, v]) | (around[new] >> v & 1) << new
                found = 0
                for k in range(len(rooted[0])):
                    if not found and rooted[1][k] <= new + 1:
                        found = placings(around, whole, 1 << new, rooted[0][k], 1, False, scratch.rows)
                for k in range(len(minors[0])):
                    if not found and minors[1][k] <= new + 2:
                        found = minor_search(around[: new + 1], scratch, minors[0][k, : minors[1][k]])
                kept += not found
            tested += 1 + ends[new] - starts[new]
            ends[new] = kept

    offer(placings)
    offer(minor_search)
    go_on.__qualname__ += minor_search.__name__  # cached symbols must differ
    return kernel(go_on)


def _stacked(plans: Sequence[Plan]) -> tuple[Any, Any]:
    """In one array, and with their lengths."""
    lengths = np.array([len(plan) for plan in plans], np.int64)
    stack = np.zeros((len(plans), max(lengths, default=0), 5), np.int64)
    for place, plan in enumerate(plans):
        stack[place, : len(plan)] = plan
    return stack, lengths


def pruned(walk: int, state: np.void, frame: Any, forbidden: Sequence[Target]) -> Callable[[], None]:
    """What takes the place of a call of the kernel at the address `walk`."""
    rooted = [plan for target in forbidden if target.kind != "minor" for plan in target.rooted_plans]
    minors = [target.plan for target in forbidden if target.kind == "minor"]
    lists = tuple(state[name] for name in ("ancestors", "children", "next_child", "children_end"))
    around, scratch = np.zeros(memory.MAX_ORDER, np.int64), scratch_for(memory.MAX_ORDER, with_table=False)
    go_on = _kernel(has_minor if minors else _no_minor)
    return partial(go_on, walk, frame, lists, _stacked(rooted), _stacked(minors), around, scratch)
