"""From a goal to a proof, a counterexample, or the reason for neither."""

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import dataclass, replace
from typing import Any

from searcher.certificates.proofs.goal import Goal, Orders, OutOfTime, ProofError, Unsupported
from searcher.certificates.proofs.trees import METHOD, check
from searcher.certificates.proofs.trees.checking import MAX_CAP, check_scope, reader_for, small_answers
from searcher.certificates.proofs.trees.clauses import Translation
from searcher.certificates.proofs.trees.names import written_out
from searcher.certificates.proofs.trees.notation import Notation
from searcher.certificates.proofs.trees.terms import Reader
from searcher.formula.printer import text_of
from searcher.formula.syntax import Constant, Node
from searcher.invariants import SIGNATURES
from searcher.numbers import Undecided
from searcher.proving.outcomes import Open, Outcome, Proved, Refuted
from searcher.proving.trees.plans import Plan
from searcher.proving.trees.polynomial import PolynomialProof
from searcher.proving.trees.refuting import fails_on, least_counterexample, refuted_by

_LISTED = 7
"""Trees up to this order are tried first."""
_LISTED_BELOW = 13
"""Below a counterexample of at most this order, all trees are tried."""
_CAPS = (3, 4, 5, 6, 8)


@dataclass
class Attempt:
    """The clauses of one reading of the goal, and the proofs of those that have one."""

    reader: Reader
    by_mean: bool
    translation: Translation
    plans: list[Plan]
    parts: list[dict[str, Any] | None]

    @classmethod
    def linear(cls, goal: Goal, reader: Reader, by_mean: bool = False) -> "Attempt":
        translation = Translation(reader, by_mean)
        plans = [Plan(goal, reader, clause) for clause in translation.clauses(goal)]
        return cls(reader, by_mean, translation, plans, [plan.linear_proof() for plan in plans])

    @property
    def unproved(self) -> list[Plan]:
        return [plan for plan, part in zip(self.plans, self.parts, strict=True) if part is None]

    def completed(self, goal: Goal, find: Callable[[Plan], dict[str, Any] | Refuted | None]) -> Outcome:
        for place, plan in enumerate(self.plans):
            found = self.parts[place] or find(plan)
            if found is None:
                return Open(METHOD, self._why_not(plan))
            if isinstance(found, Refuted):
                return found
            self.parts[place] = found
        return self.outcome(goal)

    def _why_not(self, plan: Plan) -> str:
        if plan.obstacles:
            return f"the induction over trees cannot handle {plan.obstacles[0]}"
        shown = (Notation(plan.case(place, [])).formula(plan.clause[place].shown) for place in plan.claimed)
        texts = [text_of(part, SIGNATURES) if isinstance(part, Node) else str(part) for part in shown]
        notes = [note for literal in plan.clause for note in literal.notes]
        notes += [f"the hypothesis was used without {reason}" for reason in self.translation.ignored[:1]]
        return (
            f"no induction was found for {' or '.join(texts) or 'the claim'}"
            + f", given that {' and '.join(notes)}" * bool(notes)
        )

    def outcome(self, goal: Goal) -> Proved:
        body = {
            "first": self.reader.first,
            "cap": self.reader.cap,
            "by_mean": self.by_mean,
            "parts": self.parts,
        }
        lemmas = sum(len(state) for part in self.parts if part for state in part.get("lemmas", ()))
        states = sum(len(part.get("potentials", ())) for part in self.parts if part)
        faces = sum(len(part.get("faces", ())) for part in self.parts if part)
        counts = [(lemmas + faces, "lemma"), (states, "potential")]
        means = " and ".join(f"{count} {word}{'s' * (count > 1)}" for count, word in counts if count)
        reason = "induction over rooted trees" + f", with {means}" * bool(means)
        if self.translation.is_vacuous:
            return Proved(METHOD, body, check(goal, body), "no tree of these orders meets the hypothesis")
        return Proved(
            METHOD, body, check(goal, body), reason if self.parts else "it is plain from its form on trees"
        )


def prove(goal: Goal, only_linear: bool = False) -> Outcome:
    """For a family of trees. A proof has been through the checker, and a counterexample through the exact path."""
    try:
        return _decide(goal, only_linear)
    except Unsupported as reason:
        return Open(METHOD, f"the induction over trees cannot handle {reason}")
    except OutOfTime:
        return Open(METHOD, "the time ran out before a proof for all trees was found")
    except (ProofError, Undecided) as reason:
        return Open(METHOD, f"the proof that was found could not be confirmed: {reason}")


def _decide(goal: Goal, only_linear: bool) -> Outcome:
    check_scope(goal)
    answers = list(small_answers(goal, _LISTED))
    for tree, answer in answers:
        if answer.verdict == "violated":
            return refuted_by(tree, all(a.verdict != "undecided" for t, a in answers if t.n < tree.n))
    for tree, answer in answers:
        if answer.verdict in ("undefined", "undecided"):
            return Open(
                METHOD, f"the claim is {answer.verdict} on a tree of order {tree.n} ({answer.reason})"
            )
    first = next((tree.n for tree, answer in answers if answer.verdict == "held"), goal.orders.first)
    attempts = []
    for reader in _readers(goal, first):
        try:
            attempts.append(attempt := Attempt.linear(goal, reader))
        except Unsupported:
            if not attempts:
                raise
            continue
        if not attempt.unproved:
            return attempt.outcome(goal)
        if refuted := least_counterexample(goal, attempt.unproved, max(first, _LISTED + 1)):
            return _with_least_order(goal, refuted)
        if not _depends_on_cap(attempt):
            break
    attempt = min(attempts, key=lambda attempt: len(attempt.unproved))
    if only_linear:
        return attempt.completed(goal, lambda plan: plan.linear_proof(last_resort=True))
    outcome = attempt.completed(goal, lambda plan: _harder_proof(goal, plan))
    notes = [note for plan in attempt.unproved for literal in plan.clause for note in literal.notes]
    if isinstance(outcome, Open) and any("at a leaf" in note for note in notes):
        with suppress(Unsupported):
            other = Attempt.linear(goal, attempt.reader, by_mean=True)
            return other.completed(goal, lambda plan: _harder_proof(goal, plan))
    return outcome


def _harder_proof(goal: Goal, plan: Plan) -> dict[str, Any] | Refuted | None:
    if proof := plan.linear_proof(last_resort=True):
        return proof
    search = PolynomialProof(plan)
    for tree in search.suspects:
        goal.check_time()
        if fails_on(goal, tree):
            return _with_least_order(goal, refuted_by(tree, tree.n == goal.orders.first))
    return search.find()


def _readers(goal: Goal, first: int) -> Iterator[Reader]:
    """A cap just above any bound on the degrees or the diameter that the goal may state, and then larger ones."""
    question = goal.question
    stated = [goal.family.degree_range(MAX_CAP + 1)[1]]
    if (node := question.hypothesis) and {"max_degree", "diameter", "d"} & written_out(
        node, question.h
    ).names:
        stated += [int(part.value) for part in node.walk() if isinstance(part, Constant)]
    least = max((bound + 1 for bound in stated if bound < MAX_CAP), default=0)
    for cap in sorted({max(cap, least) for cap in _CAPS}):
        yield reader_for(goal, first, cap)


def _depends_on_cap(attempt: Attempt) -> bool:
    names = {name for plan in attempt.unproved for literal in plan.clause for name in literal.shown.names}
    return bool(names & {"d", "max_degree", "diameter"})


def _with_least_order(goal: Goal, refuted: Refuted) -> Refuted:
    """A list of the lower orders, or a proof for them, shows that this one is the least."""
    if refuted.smallest:
        return refuted
    if refuted.n <= _LISTED_BELOW:
        answers = list(small_answers(goal, refuted.n - 1))
        least = next(
            (refuted_by(tree, False) for tree, answer in answers if answer.verdict == "violated"), refuted
        )
        return replace(least, smallest=all(answer.verdict != "undecided" for _, answer in answers))
    below = prove(replace(goal, orders=Orders(goal.orders.first, refuted.n - 1)), only_linear=True)
    return below if isinstance(below, Refuted) else replace(refuted, smallest=isinstance(below, Proved))
