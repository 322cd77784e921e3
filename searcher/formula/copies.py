"""`subgraphs(H)`, `induced_subgraphs(H)` and `has_minor(H)`, and the comparisons that only ask whether H is there."""

from dataclasses import replace

from searcher.formula.syntax import Compare, Constant, Copies, Count, Node, Not
from searcher.formula.variables import map_children
from searcher.graphs.bitsets.targets import Containment

CONTAINMENTS: dict[str, Containment] = {
    "subgraphs": "subgraph",
    "induced_subgraphs": "induced",
    "has_minor": "minor",
}


def as_presence(test: Node) -> Node | None:
    """The same truth by a search that stops at the first copy, for `subgraphs(H) == 0` and the like."""
    match test:
        case Compare(relation, count, Constant(bar)):
            is_there = {">": 0 <= bar < 1, ">=": 0 < bar <= 1}.get(relation, bar == 0)
            return _signed(_presence(count), relation != "==") if is_there else None
        case Compare(relation, Constant(bar), count):
            is_there = {">": 0 < bar <= 1, ">=": 0 <= bar < 1}.get(relation, bar == 0)
            return _signed(_presence(count), relation == "!=") if is_there else None
    return None


def _presence(count: Node) -> Node | None:
    match count:
        case Copies():
            return replace(count, is_test=True)
        case Count(Copies() as test):
            return test
    return None


def _signed(test: Node | None, is_positive: bool) -> Node | None:
    return test and (test if is_positive else Not(test))


def for_truth(test: Node) -> Node:
    """A test with the same truth, for where its slack is not read."""
    return as_presence(test) or map_children(test, for_truth)
