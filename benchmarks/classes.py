"""Our generator beside geng, on the classes: `python benchmarks/classes.py`. Both only list the graphs."""

import time

from machine import beside_geng, hardware, measure

from searcher.families.family import parse_family

JOBS = [
    ("connected", 10, "-c"),
    ("biconnected", 10, "-C"),
    ("bipartite", 13, "-cb"),
    ("triangle-free", 12, "-ct"),
    ("square-free", 14, "-cf"),
    ("k4-free", 10, "-ck"),
    ("chordal", 11, "-cT"),
    ("split", 12, "-cS"),
    ("claw-free", 12, "-cF"),
    ("perfect", 10, "-cP"),
    ("connected min-girth=5", 16, "-ctf"),
    ("connected max-degree=3", 16, "-cD3"),
    ("connected max-degree=4", 12, "-cD4"),
    ("connected min-degree=5", 11, "-cd5"),
    ("cubic", 18, "-cd3D3"),
    ("cubic min-girth=5", 20, "-ctfd3D3"),
    ("cubic+bipartite", 22, "-cbd3D3"),
    ("connected min-degree=4 max-degree=4", 13, "-cd4D4"),
    ("connected min-degree=5 max-degree=5", 12, "-cd5D5"),
    ("connected min-degree=8 max-degree=8", 13, "-cd8D8"),
    ("unicyclic", 15, "-c 15:15"),
    ("bicyclic", 14, "-c 15:15"),
    ("connected edges=52..", 12, "-c 52:0"),
]


def list_ours(name: str, n: int) -> tuple[int, float]:
    family = parse_family(name, generator="own")
    next(family.batches(n, 0, 50), None)  # compiles
    started = time.process_time()
    return sum(map(len, family.batches(n))), time.process_time() - started


def main() -> None:
    print(
        f"{hardware()}\n\n| Family | Order | Graphs | CPU s | geng | Its CPU s | Ratio |\n|---|--:|--:|--:|---|--:|--:|"
    )
    for name, n, words in JOBS:
        flags, *edges = words.split()
        count, ours = list_ours(name, n)
        theirs = measure([beside_geng("geng"), "-q", flags, str(n), *edges])
        if theirs.output.count("\n") != count:
            raise RuntimeError(f"geng lists another number of graphs for {name}")
        cells = f"{count:,} | {ours:.2f} | `{words}` | {theirs.cpu:.2f} | {ours / theirs.cpu:.2f}"
        print(f"| `{name}` | {n} | {cells} |", flush=True)


if __name__ == "__main__":
    main()
