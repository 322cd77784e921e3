"""The checker for named families, and for every h."""

from collections.abc import Iterator

from searcher.certificates.proofs.families import writing
from searcher.certificates.proofs.families.cases import Cases, Finding
from searcher.certificates.proofs.families.forms import NeedsResidue, NeedsSplit
from searcher.certificates.proofs.families.functions import Stuck
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.steps import failing_steps, members
from searcher.certificates.proofs.goal import Body, Goal, ProofError
from searcher.certificates.proofs.writeup import Writeup
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.numbers import Undecided, Undefined

FAMILY, EVERY_H = "family", "every-h"
"""The methods: by cases of a named family's letters; and graph by graph, for every h."""


def check(goal: Goal, body: Body) -> Writeup:
    """A body of the method `family` has `splits`. One of `every-h` has `graphs`, their number."""
    if goal.question.goal != "claim":
        raise ProofError("only a claim can be proved")
    if "splits" not in body:
        return _check_every_h(goal, body)
    cases, findings = Cases(goal), []
    for region in regions(cases, body["splits"]):
        try:
            finding: Finding = cases.examine(region)
        except (Stuck, NeedsSplit):
            raise ProofError(f"the case {writing.case_text(cases, region)} is not settled") from None
        if finding.verdict in ("violated", "undefined"):
            raise ProofError(f"the claim is {finding.verdict} in the case {writing.case_text(cases, region)}")
        findings.append((region, finding))
    return writing.of_cases(cases, findings)


def regions(cases: Cases, splits: object) -> Iterator[Region]:
    """The leaves of a binary tree, listed root first. A text is a form; where it is at least 0 comes first."""
    if not isinstance(splits, list):
        raise ProofError("`splits` is no list")
    waiting = [Region()]
    for split in splits:
        if not waiting:
            raise ProofError("`splits` goes on after its last case")
        if split is None:
            yield waiting.pop()
            continue
        try:
            form = cases.read(split)
        except (
            NeedsSplit,
            NeedsResidue,
            Stuck,
            Undefined,
            Undecided,
            InputError,
            AttributeError,
            SyntaxError,
            ValueError,
            RecursionError,
        ):
            raise ProofError(f"the split {str(split)[:60]!r} is no linear form in the letters") from None
        waiting += reversed(waiting.pop().halves(form))
    if waiting:
        raise ProofError("`splits` leaves out a case")


def _check_every_h(goal: Goal, body: Body) -> Writeup:
    if not goal.every_h or goal.orders.last is None:
        raise ProofError("a proof graph by graph is for every h, and needs a last order")
    count = 0
    for graph in members(goal):
        steps = failing_steps(goal, graph)
        if steps.violated or steps.undefined:
            raise ProofError(f"the claim does not hold for every h on {graph6.encode(graph)}")
        count += 1
    if body.get("graphs") != count:
        raise ProofError(f"there are {count:,} graphs, and the certificate does not say so")
    return writing.of_every_h(count)
