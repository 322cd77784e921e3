"""How many known bounds `propose` finds again, and how many of the bounds that it prints are false.

    python benchmarks/proposals.py TASKS.jsonl [--seconds 30] [--only 1,4] [--retest hunt] [--patience 3]

A task is a line of JSON with family, target, side (upper or lower), using, known_bound and from_order. The search is
not told the known bound. That counts as implied if a sweep finds the best of the printed bounds, graph by graph, at
least as good. Each printed bound is then swept at its next order, and hunted ten times as long with another seed.
"""

import argparse
import json
import resource
import tempfile
import time
from pathlib import Path
from typing import Any

import searcher
from searcher.proposing.result import Proposal
from searcher.verbs.propose import Proposing, subject_of

_COMPARED_TO = {"trees": 14}
_OTHERWISE_TO = 8


def cpu_seconds() -> float:
    return time.process_time() + sum(resource.getrusage(resource.RUSAGE_CHILDREN)[:2])


def proposed(task: dict[str, Any], seconds: float, patience: float, db: Path) -> tuple[Proposal, ...]:
    sides = [task["target"] if task["side"] == side else None for side in ("upper", "lower")]
    subject = subject_of(task["family"], sides[0], sides[1], task["using"], (), None, 1, (), {})
    run = Proposing(subject, 10, seconds, patience * seconds)
    run.go("benchmark", db)
    return run.found.bounds


def is_implied(task: dict[str, Any], bounds: tuple[Proposal, ...], db: Path) -> bool:
    if not bounds:
        return False
    relation = "<=" if task["side"] == "upper" else ">="
    claim = " or ".join(f"{bound.bound} {relation} {task['known_bound']}" for bound in bounds)
    first = max(task["from_order"], *(bound.from_order for bound in bounds))
    orders = range(first, _COMPARED_TO.get(task["family"], _OTHERWISE_TO) + 1)
    results = searcher.sweep(task["family"], orders, claims=claim, jobs=1, db=db)
    return not any(result.violated or result.undefined or result.undecided for result in results)


def fallen(family: str, bounds: tuple[Proposal, ...], db: Path, sweeps: bool) -> list[str]:
    lost = []
    for bound in bounds:
        after = bound.exhausted + 1
        if sweeps:
            [result] = searcher.sweep(family, after, claims=bound.claim, jobs=1, db=db)
            if result.violated or result.undefined:
                lost.append(f"{bound.claim}: at order {after}")
                continue
        orders = f"{after}..{max(bound.hunted_to or 0, after + 8)}"
        effort: dict[str, Any] = {"evaluations": 10 * bound.hunted, "seed": 1000, "shrink": False}
        [hunt] = searcher.hunt(claims=bound.claim, family=family, orders=orders, jobs=1, db=db, **effort)
        if hunt.found:
            lost.append(f"{bound.claim}: to a hunt")
    return lost


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("tasks", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument("--only", help="the numbers of some tasks, from 1")
    parser.add_argument("--retest", choices=["both", "hunt", "none"], default="both")
    parser.add_argument(
        "--patience", type=float, default=1, help="on a busy machine: stretch the clock, not the work"
    )
    given = parser.parse_args()
    tasks = dict(enumerate(map(json.loads, filter(str.strip, given.tasks.read_text().splitlines())), 1))
    chosen = [int(number) for number in given.only.split(",")] if given.only else list(tasks)
    implied = printed = lost = 0
    with tempfile.TemporaryDirectory() as folder:
        db = Path(folder) / "store"
        for number in chosen:
            task, started = tasks[number], cpu_seconds()
            bounds = proposed(task, given.seconds, given.patience, db)
            spent, is_found = cpu_seconds() - started, is_implied(task, bounds, db)
            verdict = "implied" if is_found else "MISSED"
            print(
                f"{number}. {task['target']} {task['side']} {task['known_bound']}: {verdict}, {spent:.0f} CPU s"
            )
            for bound in bounds:
                print(
                    f"    {bound.claim}  ({bound.status}, {bound.sharp:,} sharp to order {bound.exhausted})"
                )
            falls = (
                [] if given.retest == "none" else fallen(task["family"], bounds, db, given.retest == "both")
            )
            print(*(f"    FELL {line}\n" for line in falls), sep="", end="", flush=True)
            implied, printed, lost = implied + is_found, printed + len(bounds), lost + len(falls)
    print(f"Implied: {implied} of {len(chosen)}. Printed: {printed}.")
    if given.retest != "none":
        print(f"Fell: {lost}, which is {lost / max(printed, 1):.1%}.")


if __name__ == "__main__":
    main()
