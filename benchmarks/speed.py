"""Sweeps beside the generator that only lists the same graphs: `python benchmarks/speed.py [ROUNDS [FAMILY …]]`.

Each job runs into a new store, right after its peer, since a shared machine's speed drifts. Run it on an idle one.
Run "graphs 10" alone: its output swells this process, whose size then counts in the peak of each later job.
"""

import compileall
import json
import os
import statistics
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path

from machine import SEARCHER, Measured, beside_geng, hardware, measure

import searcher

TIES = "all(b[i,i] >= 2*b[i,j] for i in V for j in V if i != j)"
BROUWER = "all(sum(lap[j] for j in range(1, k+1)) <= m + k*(k+1)/2 for k in range(1, n+1))"
BROUWER_BY_VERTICES = "all(sum(lap[j+1] for j in V if j <= k) <= m + (k+1)*(k+2)/2 for k in V)"
NEW_EDGE = "all(on(with_edge(i, j), a) >= a for i in V for j in V if i < j)"
TWO_DOMINATION = "min(len(S) for S in subsets(V) if all(i in S or sum(j in S for j in N[i]) >= 2 for i in V))"
THEOREMS = """merris-antiregular omega-positive omega-max connectivity-omega doubly-stochastic diagonal-twice
    diagonal-twice-row diagonal-degree pendant-rule increasing-path bottleneck rho-metric least-remote-diagonal"""
GRAPHS = {
    "connected 9": 261_080,
    "connected 10": 11_716_571,
    "connected 11": 1_006_700_565,
    "trees 19": 317_955,
    "trees 26": 279_793_450,
}
PEERS = {"graphs 10": "geng -q 10", "connected 11": "geng -cq 11", "trees 26": "gentreeg -q 26"}
USUAL_PEER = "geng -cq 10"
COUNTED = {"connected 10": GRAPHS["connected 10"], "graphs 10": 2_560_606}
"""The graphs in the lines of each count. Those of the second have a cospectral mate."""
WARM_UPS = {"graphs 10": "graphs 8", "trees 26": "trees 21"}
"""Large enough to compile the kernels that the job needs. The others need their own order, for the first pass."""


@dataclass(frozen=True)
class Job:
    family: str
    options: tuple[str, ...]
    verb: str = "sweep"

    def run(self, family: str | None = None) -> Measured:
        with tempfile.TemporaryDirectory() as folder:
            words = [self.verb, *(family or self.family).split(), *self.options]
            return measure([*SEARCHER, *words, "--json", "--db", f"{folder}/store.sqlite"])

    def warm_up(self) -> None:
        is_long = self.verb == "sweep" and self.family in ("connected 10", "connected 11")
        self.run(WARM_UPS.get(self.family, self.family) + " --shard 0/200" * is_long)

    def checked_run(self) -> Measured:
        measured = self.run()
        if self.verb == "count":
            counts = (json.loads(line) for line in measured.output.splitlines())
            if sum(row["graphs"] for row in counts if "complete" not in row) != COUNTED[self.family]:
                raise RuntimeError(f"{self} miscounted")
            return replace(measured, output="")
        rows = [json.loads(line) for line in measured.output.splitlines()]
        if not rows or not all(
            row["complete"] and row.get("graphs") in (None, GRAPHS[self.family]) for row in rows
        ):
            raise RuntimeError(f"{self} did not cover its family")
        return measured


JOBS = [
    Job("connected 10", ("-c", "merris-connectivity")),
    Job("connected 10", ("--claim", "a >= 2*(n+1)*omega")),
    Job("connected 10", tuple(word for name in THEOREMS.split() for word in ("-c", name))),
    Job("connected 10", ("--claim", TIES)),
    Job("connected 10", ("--max", "a/omega", "--top", "5"), verb="extremal"),
    Job("connected 10", ("--claim", "energy <= n*(1 + sqrt(n))/2")),
    Job("connected 10", ("--claim", "sum(abs(adj[k+1]) for k in V) <= n*(1 + sqrt(n))/2")),
    Job("connected 10", ("--claim", BROUWER)),
    Job("connected 10", ("--claim", BROUWER_BY_VERTICES)),
    Job("connected 10", ("--by", "diameter"), verb="count"),
    Job("connected 9", ("--claim", NEW_EDGE)),
    Job("connected 9", ("--claim", f"{TWO_DOMINATION} <= annihilation + 1")),
    Job("trees 19", ("--claim", "mu == signless[1]")),
    Job("graphs 10", ("--by", "adj", "--mates"), verb="count"),
    Job("trees 26", ("-c", "omega-tree-bounds")),
    Job("trees 26", ("--claim", "omega*trace <= 1/diameter")),
    Job("trees 26", ("--claim", "omega*trace*diameter >= 1/5000")),  # a quarter of the trees violate it
    Job("trees 26", ("-c", "merris-connectivity")),
    Job("trees 26", ("--min", "omega", "--top", "5"), verb="extremal"),
    Job("connected 11", ("-c", "merris-connectivity")),
]


def _median(runs: list[Measured], field: str) -> float:
    return float(statistics.median(getattr(run, field) for run in runs))


def main(rounds: int, families: list[str]) -> None:
    geng, peers, jobs = beside_geng("geng"), {}, [job for job in JOBS if job.family in families]
    for family in families:
        program, *flags = PEERS.get(family, USUAL_PEER).split()
        peers[family] = [beside_geng(program), *flags]
    compileall.compile_dir(
        Path(searcher.__file__).parent, quiet=1
    )  # as pip does, but not for an editable install
    for job in jobs:
        job.warm_up()
    listed: dict[str, list[Measured]] = {family: [] for family in peers}
    swept: dict[Job, list[Measured]] = {job: [] for job in jobs}
    ratios: dict[Job, list[float]] = {job: [] for job in jobs}
    fresh_for = dict.fromkeys(peers, 0.0)  # short jobs share a long run of their peer
    for job in jobs * rounds:
        if job == next(first for first in jobs if first.family == job.family) or fresh_for[job.family] <= 0:
            listed[job.family].append(measure(peers[job.family], keep_output=False))
            fresh_for[job.family] = listed[job.family][-1].cpu / 2
        swept[job].append(job.checked_run())
        fresh_for[job.family] -= swept[job][-1].cpu
        ratios[job].append(swept[job][-1].cpu / listed[job.family][-1].cpu)

    print(f"{hardware()}; medians of {rounds} rounds.\n")
    print("| Job | CPU s | × peer (range) | Wall / CPU | MB |\n|---|--:|--:|--:|--:|")
    for family, command in peers.items():
        peer = _median(listed[family], "cpu")
        print(f"| `{' '.join([Path(command[0]).name, *command[1:]])} > /dev/null` | {peer:.2f} | 1 | | |")
        for job, runs in ((job, runs) for job, runs in swept.items() if job.family == family):
            words = " ".join(f'"{word}"' if " " in word else word for word in job.options)
            cpu, wall, memory = (
                _median(runs, "cpu"),
                _median(runs, "wall"),
                max(run.megabytes for run in runs),
            )
            times = f"{statistics.median(ratios[job]):.2f} ({min(ratios[job]):.2f}-{max(ratios[job]):.2f})"
            figures = f"{cpu:.2f} | {times} | {wall / cpu:.2f} | {memory:.0f}"
            print(f"| `{job.verb} {family} {words}` | {figures} |")
    if "connected 10" not in families:
        return
    os.environ["OPENBLAS_NUM_THREADS"] = "1"
    per_graph = json.loads(measure([sys.executable, str(Path(__file__).with_name("peers.py")), geng]).output)
    for name, seconds in per_graph.items():
        cpu = seconds * GRAPHS["connected 10"]
        ratio = cpu / _median(listed["connected 10"], "cpu")
        print(f"| Merris on connected 10, {name}, scaled from a sample | {cpu:.0f} | {ratio:.0f} | | |")
    helps = [measure([*SEARCHER, "--help"]) for _ in range(5)]
    print(f"\n`searcher --help` takes {_median(helps, 'wall'):.2f} s.")


if __name__ == "__main__":
    main(
        int(sys.argv[1]) if len(sys.argv) > 1 else 3,
        sys.argv[2:] or ["connected 10", "connected 9", "trees 19", "trees 26"],
    )
