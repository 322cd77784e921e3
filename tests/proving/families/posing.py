"""Goals from text, and the exact path's answers on a named family's small members."""

from fractions import Fraction
from itertools import product

from searcher.certificates.proofs.families.cases import Cases
from searcher.certificates.proofs.goal import Goal, Orders
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.families.family import parse_family
from searcher.invariants.facts import Facts
from searcher.registry.registry import Registry


def goal(family, claim, first=1, last=None, where=None, h=1):
    """With "h" for `h`, for every h. A claim that starts with @ is an entry of the catalogue."""
    parsed = parse_family(family)
    named, typed = ([claim[1:]], []) if claim[0] == "@" else ([], [claim])
    registry = Registry(letters=parsed.letters)
    [posed] = registry.claims(named, typed, where=where, h=Fraction(1 if h == "h" else h))
    return Goal(posed.question, parsed, Orders(first, last), every_h=h == "h")


def small_members(posed, largest):
    """Each setting of the letters up to that order, with its graph."""
    cases = Cases(posed)
    names = [letter.name for letter in cases.letters]
    for values in product(range(largest + 1), repeat=len(names)):
        point = dict(zip(names, values, strict=True))
        n = term.order() if (term := cases.term(point)) else None
        if n and max(values) <= n <= largest and point.get("n", n) == n and n in posed.orders:
            yield point, cases.graph(point, term)


def verdicts(posed, largest):
    """The order and the verdict of each."""
    exact = ExactEvaluator(posed.question)
    return [
        (graph.n, exact.answer(Facts(graph, posed.question.h)).verdict)
        for _, graph in small_members(posed, largest)
    ]
