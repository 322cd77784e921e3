"""Whether our generator lists exactly geng's graphs: `python benchmarks/same_graphs.py [ORDER [FAMILY ...]]`.

nauty's labelg puts both lists in canonical form, and they are compared as sorted lists. Order 10 takes some
minutes and 1 GB.
"""

import subprocess
import sys

import numpy as np
from machine import beside_geng
from numpy.typing import NDArray

from searcher.families.classes import CLASSES
from searcher.families.family import parse_family
from searcher.graphs import graph6

FAMILIES = [
    "connected",
    *(name for name in CLASSES if name != "planar" and not CLASSES[name].forbids),
    "graphs edges=..n+5",
    "connected min-degree=4 max-degree=6",
    "connected min-girth=5",
]
_SHARDS = 7


def forms(name: str, n: int, generator: str, *filters: str) -> NDArray[np.bytes_]:
    family = parse_family(name, generator=generator)
    text = b"".join(batch.rows.tobytes() for k in range(_SHARDS) for batch in family.batches(n, k, _SHARDS))
    for program in (*filters, "labelg"):
        text = subprocess.run(
            [beside_geng(program), "-q"], input=text, capture_output=True, check=True
        ).stdout
    return np.sort(np.frombuffer(text, f"S{graph6.body_length(n) + 2}"))


def compare(name: str, ours: NDArray[np.bytes_], theirs: NDArray[np.bytes_]) -> bool:
    is_same = np.array_equal(ours, theirs)
    print(f"| `{name}` | {len(ours):,} | {len(theirs):,} | {'yes' if is_same else 'NO'} |", flush=True)
    return is_same


def main(n: int, names: list[str]) -> bool:
    print(f"| Family, at order {n} | Ours | geng's | Same canonical forms |\n|---|--:|--:|---|")
    results = []
    for name in names or [*FAMILIES, "planar"]:
        theirs = ("connected edges=..3*n-6", n, "geng", "planarg") if name == "planar" else (name, n, "geng")
        results.append(compare(name, forms(name, n, "own"), forms(*theirs)))
    return all(results)


if __name__ == "__main__":
    sys.exit(not main(int(sys.argv[1]) if len(sys.argv) > 1 else 10, sys.argv[2:]))
