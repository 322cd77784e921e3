"""What each name costs on the screen, on a shard of `connected 10`: `python benchmarks/names.py [NAME ...]`."""

import sys
import time
from collections import defaultdict

from machine import beside_geng, hardware, measure

from searcher.evaluation.screen.runner import Screen
from searcher.families.family import parse_family
from searcher.invariants import EVERY_NAME, Definition
from searcher.registry.registry import Registry

GRAPHS, SHARDS = 11_716_571, 101
SOUGHT = {"subgraphs(H)": "cycle(5)", "induced_subgraphs(H)": "path(4)", "has_minor(H)": "complete(5)"}


def typed(name: Definition) -> str:
    return name.name.replace("(H)", f"({SOUGHT.get(name.name)})")


def use_of(name: Definition) -> str:
    """A number that reads all its values."""
    if name.indices == ["k"]:
        return f"sum(x > 1/7 for x in {name.name})"
    loops = " ".join(f"for {index} in V" for index in name.indices)
    return f"sum({name.usage} {loops})" if loops else f"({typed(name)}) + m"


def main() -> None:
    batches = list(parse_family("connected").batches(10, 0, SHARDS))
    geng = measure([beside_geng("geng"), "-cq", "10"], keep_output=False).cpu / GRAPHS
    costs = defaultdict(list)
    for name in map(EVERY_NAME.__getitem__, sys.argv[1:] or EVERY_NAME):
        screen = Screen([Registry().objective(use_of(name), "min").question], "graph6")
        pieces = [piece for batch in batches for piece in screen.pieces(batch)]
        screen.run(pieces[0].take(slice(16)))
        started = time.process_time()
        for piece in pieces:
            screen.run(piece)
        seconds = (time.process_time() - started) / sum(map(len, pieces))
        costs[name.topic].append(f"`{typed(name)}` {seconds / geng:.2f}")
    print(
        f"{hardware()}; geng takes {geng * 1e9:.0f} ns a graph.\n\n| Topic | Cost over `geng -cq 10` |\n|---|---|"
    )
    for topic, cells in costs.items():
        print(f"| {topic} | {', '.join(cells)} |")


if __name__ == "__main__":
    main()
