"""The checker. It derives the clauses from the goal, and reads the certificate only for how to prove each."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from fractions import Fraction
from functools import cache
from typing import Any

from flint import fmpq

from searcher.certificates.proofs.goal import Body, Goal, ProofError, Unsupported
from searcher.certificates.proofs.trees import telling
from searcher.certificates.proofs.trees.algebra import Poly, Symbol, added
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.clauses import Translation
from searcher.certificates.proofs.trees.coordinates import N, fibonacci, power
from searcher.certificates.proofs.trees.corners import check_corners
from searcher.certificates.proofs.trees.lemmas import Lemma, Product, System
from searcher.certificates.proofs.trees.names import AT_ROOT, formula, written_out
from searcher.certificates.proofs.trees.potentials import Linear
from searcher.certificates.proofs.trees.terms import Reader, constant, is_constant
from searcher.certificates.proofs.writeup import Block, Writeup
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Answer
from searcher.formula.syntax import Node
from searcher.graphs.graph import Graph
from searcher.invariants.facts import Facts
from searcher.numbers import Number, Undecided

METHOD = "trees"
MAX_LISTED = 9
"""Trees up to this order may be checked one by one."""
MAX_CAP = 16


def check(goal: Goal, body: Body) -> Writeup:
    try:
        return tuple(_checked(goal, body))
    except Undecided as reason:
        raise Unsupported(f"two numbers could not be compared: {reason}") from None
    except (LookupError, TypeError, ValueError, AttributeError, ArithmeticError, InputError) as error:
        raise ProofError(f"the proof is malformed: {error!r}") from None


def check_scope(goal: Goal) -> None:
    if goal.every_h and any(map(_reads_h, goal.question.formulas)):
        raise Unsupported("the induction over trees takes one rational h at a time")
    if not goal.family.only_trees:
        raise Unsupported(f"{goal.family.name}, which is no family of trees")
    if reason := replace(goal.question, equality=None).numbering:
        raise Unsupported(f"a claim that may depend on the numbering of the vertices: {reason}")
    if goal.question.goal != "claim" or goal.question.h <= 0:
        raise Unsupported("only a claim can be proved, at a positive h")


def _reads_h(node: Node) -> bool:
    """Through an entry of B, or through a closed form in which h has become a constant."""
    one, other = (written_out(node, Fraction(h)) for h in (1, 2))
    return one != other or bool(one.names & {"h", "b", "omega", "forests", AT_ROOT.name})


def reader_for(goal: Goal, first: int, cap: int) -> Reader:
    return Reader(first, cap, fmpq(goal.question.h.numerator, goal.question.h.denominator))


def _checked(goal: Goal, body: Body) -> Iterator[Block]:
    check_scope(goal)
    first, cap = int(body["first"]), int(body["cap"])
    if not (1 <= first <= max(goal.orders.first, MAX_LISTED + 1) and 2 <= cap <= MAX_CAP):
        raise ProofError("the first order or the cap on degrees is out of range")
    for tree, answer in small_answers(goal, first - 1):
        if answer.verdict not in ("held", "skipped"):
            raise ProofError(f"the claim is {answer.verdict} on a tree of order {tree.n}")
    reader = reader_for(goal, first, cap)
    clauses = Translation(reader, bool(body["by_mean"])).clauses(goal)
    if len(clauses) != len(body["parts"]):
        raise ProofError(f"the claim has {len(clauses)} parts, and the proof {len(body['parts'])}")
    yield from telling.opening(goal, first, len(clauses))
    for number, (clause, part) in enumerate(zip(clauses, body["parts"], strict=True), 1):
        factors = {int(place): fmpq(factor) for place, factor in part["factors"].items()}
        case = Case(goal, reader, clause, part["conditions"], factors, part["root"])
        yield from telling.statement(case, number if len(clauses) > 1 else None)
        yield from _checked_part(case, part)


def _checked_part(case: Case, part: Body) -> Iterator[Block]:
    if "potentials" in part:
        linear = Linear.of(case, part["sets"])
        potentials = [{roles: _number(text) for roles, text in state.items()} for state in part["potentials"]]
        linear.check(potentials)
        yield from telling.potentials(case, linear, potentials)
        return
    system = System.of(case)
    if "corners" in part:
        (symbols,) = system.symbols()
        symbols |= {symbol: symbol for symbol in _sequences(case.h).symbols}
        faces = [_poly(terms, symbols) for terms in part["faces"]]
        corners = [
            {tuple(sorted(symbols[name] for name in names)): _poly(terms, symbols) for names, terms in corner}
            for corner in part["corners"]
        ]
        check_corners(system, faces, corners)
        yield from telling.corners(system, faces, corners)
        return
    lemmas = [
        [Lemma(_poly(lemma["terms"], symbols), bool(lemma["strict"])) for lemma in of_state]
        for of_state, symbols in zip(part["lemmas"], system.symbols(), strict=True)
    ]
    sums = [
        [[Product(fmpq(factor), x, y, bool(given)) for factor, x, y, given in each] for each in of_step]
        for of_step in part["steps"]
    ]
    ends = {int(q): [(fmpq(factor), k) for factor, k in terms] for q, terms in part["ends"].items()}
    system.check(lemmas, sums, ends)
    yield from telling.lemmas(system, lemmas, sums, ends)


def _sequences(h: fmpq) -> Poly:
    """Has the sequences of the shapes."""
    return added([N, power(1 + h, N), *fibonacci(N * 2)])


def _number(text: str) -> Number:
    if not is_constant(node := formula(text)):
        raise ProofError("a potential is not a number")
    return constant(node)


def _poly(terms: Any, symbols: Mapping[str, Symbol]) -> Poly:
    return Poly.total(
        (tuple(sorted(symbols[name] for name in names)), fmpq(factor)) for factor, *names in terms
    )


@cache
def trees_of_order(n: int) -> list[Graph]:
    """One of each shape: those of the order before, with a leaf more."""
    if n == 1:
        return [Graph(1, ())]
    grown = (
        Graph.from_edges(n, [*tree.edges, (v, n - 1)]) for tree in trees_of_order(n - 1) for v in range(n - 1)
    )
    return list({min(_shape(tree, root, -1) for root in range(n)): tree for tree in grown}.values())


def _shape(tree: Graph, root: int, parent: int) -> str:
    return f"({''.join(sorted(_shape(tree, child, root) for child in tree.neighbours[root] if child != parent))})"


def small_answers(goal: Goal, last: int) -> Iterator[tuple[Graph, Answer]]:
    """The exact path's answers on the goal's trees up to that order."""
    evaluator = ExactEvaluator(goal.question)
    for n in range(goal.orders.first, min(last, goal.orders.last or last) + 1):
        for tree in filter(goal.family.contains, trees_of_order(n)):
            goal.check_time()
            yield tree, evaluator.answer(Facts(tree, goal.question.h))
