"""The search for a proof by comparison: the path or the star may be the extreme of the quantity."""

from contextlib import suppress
from dataclasses import replace

from searcher.certificates.proofs import comparison, listing, methods
from searcher.certificates.proofs.goal import Goal, Orders, ProofError
from searcher.families.family import parse_family
from searcher.formula.parser import parse
from searcher.invariants import SIGNATURES
from searcher.proving import families, trees
from searcher.proving.outcomes import Proved
from searcher.proving.small_orders import Survey

_SHAPES = ("path", "star")
_LOOK = (100, 1.0)
_MOST_SKIPPED = 4
"""Orders below which the sharper bound need not hold."""


def prove(goal: Goal) -> Proved | None:
    for shape in _SHAPES:
        with suppress(ProofError):
            h = None if goal.every_h else goal.question.h
            found = families.closed_form(parse_family(shape), comparison.quantity_of(goal), h, goal.deadline)
            if found.text and (proved := _through(goal, found.text, found.from_order or 1, shape)):
                return proved
    return None


def _through(goal: Goal, text: str, least: int, shape: str) -> Proved | None:
    bound, start = parse(text, SIGNATURES).tree, max(goal.orders.first, least)
    for first in filter(goal.orders.__contains__, range(start, start + _MOST_SKIPPED)):
        sharp, rest = comparison.steps(goal, bound, first)
        survey = Survey(sharp)
        survey.extend(*_LOOK)
        if survey.failure or survey.doubts:
            continue
        if not isinstance(second := families.prove(rest), Proved):
            return None
        if not isinstance(one := trees.prove(sharp), Proved):
            return None
        below = replace(goal, orders=Orders(goal.orders.first, first - 1))
        graphs = sum(1 for n in range(goal.orders.first, first) for _ in listing.members(below, n))
        body = {"bound": text, "first": str(first), "graphs": graphs, "steps": [one.written, second.written]}
        writeup = methods.check(goal, {"method": comparison.METHOD, "body": body})
        return Proved(
            comparison.METHOD, body, writeup, f"no tree goes beyond the {shape}, whose value is {text}"
        )
    return None
