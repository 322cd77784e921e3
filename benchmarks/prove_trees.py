"""Run the prover for all trees over a file of claims, and give each one's answer and CPU time.

    python benchmarks/prove_trees.py CLAIMS.jsonl [--seconds 30] [--only WORD ...]

A line has `id` and `claim`, and may have `where`, `from_order`, `h` and `false`. A proof of a claim that is marked
false makes the run fail.
"""

import argparse
import json
import sys
import time
from collections import Counter
from fractions import Fraction
from pathlib import Path
from typing import Any

from searcher.certificates.proofs.goal import Goal, Orders
from searcher.evaluation.question import Question
from searcher.families.family import parse_family
from searcher.proving.outcomes import Refuted
from searcher.proving.trees import prove
from searcher.registry.vocabulary import Vocabulary


def goal_of(line: dict[str, Any], seconds: float) -> Goal:
    claim = Vocabulary().parse(line["claim"], "test")
    where = Vocabulary().parse(line["where"], "test") if line.get("where") else None
    question = Question(line["id"], claim, where, h=Fraction(line.get("h", 1)))
    return Goal(
        question,
        parse_family("trees"),
        Orders(line.get("from_order", 1)),
        deadline=time.monotonic() + seconds,
    )


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("claims", type=Path)
    parser.add_argument("--seconds", type=float, default=30)
    parser.add_argument(
        "--only", nargs="+", default=[""], help="the claims whose id holds one of these words"
    )
    arguments = parser.parse_args()
    tally, wrong = Counter[str](), []
    for line in map(json.loads, arguments.claims.read_text("utf-8").splitlines()):
        if any(word in line["id"] for word in arguments.only):
            started = time.process_time()
            outcome = prove(goal_of(line, arguments.seconds))
            status, detail = type(outcome).__name__.lower(), outcome.reason
            if isinstance(outcome, Refuted):
                detail = f"order {outcome.n}{', the least' * outcome.smallest} {outcome.name or ''}"
            print(f"{line['id']:24} {status:8} {time.process_time() - started:6.2f} s  {detail}", flush=True)
            tally[status] += 1
            wrong += [line["id"]] * (status == "proved" and bool(line.get("false")))
    print(", ".join(f"{count} {status}" for status, count in tally.items()))
    sys.exit(f"proved, but marked false: {', '.join(wrong)}" if wrong else None)


if __name__ == "__main__":
    main()
