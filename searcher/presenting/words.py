"""Phrases that many results share."""

import shlex
import sys
from collections.abc import Iterable

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6

_MOST_EDGES_SHOWN = 40


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}" + "s" * (count != 1)


def spell_numbers(numbers: Iterable[int]) -> str:
    """Such as `2..5, 9`."""
    runs: list[range] = []
    for number in sorted(set(numbers)):
        if runs and runs[-1].stop == number:
            runs[-1] = range(runs[-1].start, number + 1)
        else:
            runs.append(range(number, number + 1))
    return spell_ranges(runs)


def spell_ranges(ranges: Iterable[range]) -> str:
    return ", ".join(f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in ranges)


def describe_graph(code: str) -> str:
    graph = graph6.decode(code)
    name = recognise(graph)
    edges = " ".join(f"{i}-{j}" for i, j in graph.edges)
    size = f"n = {graph.n}, {counted(graph.m, 'edge')}" + (
        f": {edges}" if 0 < graph.m <= _MOST_EDGES_SHOWN else ""
    )
    return f"{name}, {size}" if name else size


def effort(seconds: float, evaluations: int, seed: int) -> str:
    return f"{seconds:.1f} s, {counted(evaluations, 'evaluation')}, seed {seed}"


def typed_command() -> str:
    """As the store keeps it: quoted for a POSIX shell on every system."""
    return shlex.join(["searcher", *sys.argv[1:]])
