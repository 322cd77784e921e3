"""What a search needs to run compiled. Importing this module imports numba."""

from functools import cache
from types import FunctionType
from typing import Any

import numpy as np
from numba import types
from numba.extending import intrinsic, overload, register_jitable

from searcher.graphs.bitsets import words
from searcher.graphs.bitsets.words import Scratch
from searcher.native.jit import uncounted

_SLOTS = (251, 4_093, 65_521, 1_048_573, 4_194_301)  # primes, for each eight vertices


def _count(_typing: Any, word: Any) -> Any:
    return types.int64(types.int64), lambda _context, builder, _signature, args: builder.ctpop(args[0])


def _lowest(_typing: Any, word: Any) -> Any:
    def generate(context: Any, builder: Any, _signature: Any, args: Any) -> Any:
        return builder.cttz(args[0], context.get_constant(types.boolean, False))

    return types.int64(types.int64), generate


_count_bits, _lowest_bit = intrinsic(_count), intrinsic(_lowest)
overload(words.count)(lambda members: lambda members: _count_bits(members))
overload(words.lowest)(lambda members: lambda members: _lowest_bit(members))


@cache
def offer(function: Any) -> None:
    """Let kernels call a plain function, and those that it calls."""
    if function not in (words.count, words.lowest):
        register_jitable(error_model="numpy", **uncounted())(function)
        for name in function.__code__.co_names:
            if isinstance(called := function.__globals__.get(name), FunctionType):
                offer(called)


def scratch_for(n: int, with_table: bool = True) -> Scratch:
    rows, lists, more = np.empty((3, 2 * n + 8, 2 * n + 8), np.int64)
    slots = _SLOTS[min(n // 8, len(_SLOTS) - 1) * with_table]
    return Scratch(rows, lists, more, np.zeros(3 * slots + 1, np.int64), slots, words.ENOUGH)
