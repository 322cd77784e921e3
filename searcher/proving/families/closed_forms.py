"""A formula on a named family as a closed form in its letters."""

import math
from contextlib import suppress
from dataclasses import dataclass, replace
from fractions import Fraction

from searcher.certificates.proofs.families import spelling
from searcher.certificates.proofs.families.cases import Cases
from searcher.certificates.proofs.families.evaluator import refuse_plugins
from searcher.certificates.proofs.families.extremes import Amount, Extreme, settled
from searcher.certificates.proofs.families.forms import Floor, Form, NeedsResidue, NeedsSplit
from searcher.certificates.proofs.families.functions import Arithmetic, Stuck
from searcher.certificates.proofs.families.modelling import NoMember
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.families.values import Power, Value
from searcher.certificates.proofs.goal import Goal, Orders, ProofError, Unsupported
from searcher.certificates.proofs.writeup import Math
from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.formula import syntax
from searcher.formula.parser import parse
from searcher.formula.syntax import Node, Signature
from searcher.invariants import SIGNATURES
from searcher.invariants.letters import LETTER, letter_definition
from searcher.numbers import Undecided, Undefined
from searcher.proving.families.limits import limits_of
from searcher.proving.families.splitting import Case, cover, guess, without_floor

_MOST_EXCEPTIONS = 40


@dataclass(frozen=True)
class ClosedForm:
    text: str | None = None
    """A formula in the letters, which equals the one asked for on every member from `from_order` on."""
    math: Math | None = None
    """The same for a reader. It is there without `text` if it names a root of a polynomial, which cannot be typed."""
    from_order: int | None = None
    limit: str | None = None
    """Where there is one letter: a formula, `inf` or `-inf`. None if there is none, or none was found."""
    reason: str = ""
    """Why there is no `text`."""


def closed_form(
    family: Family, formula: Node, h: Fraction | None = Fraction(1), deadline: float = math.inf
) -> ClosedForm:
    """For a number or a test. With None for `h`, that is a letter too."""
    number = syntax.Count(formula) if formula.kind == "test" else formula
    plugins = tuple(
        map(letter_definition, Cases(Goal(Question("", syntax.Truth(True)), family)).pattern.variables)
    )
    question = Question("", syntax.Compare("==", number, number), h=h or Fraction(1), plugins=plugins)
    try:
        refuse_plugins(question)
        found = _Search(Cases(Goal(question, family, every_h=h is None, deadline=deadline)), number).found()
    except (ProofError, Stuck, Undecided) as reason:
        return ClosedForm(
            reason=f"cannot settle {reason}" if isinstance(reason, Unsupported | Stuck) else str(reason)
        )

    if formula.kind == "test" and found.text and found.math:
        text = {"0": "False", "1": "True"}.get(found.text, f"({found.text}) == 1")
        return ClosedForm(
            text,
            Math(text, rf"\text{{{text}}}" if text.isalpha() else found.math.latex + " = 1"),
            found.from_order,
        )
    return found


def _by_residues(value: Value, at: Arithmetic) -> Value:
    """Without floors, but in exponents. Raises `NeedsSplit` until the residues are known."""
    floors = [each for each in value.wholes if isinstance(each, Floor) and each.bottom <= 6]
    rests = {each: at.region.residue(each.top, each.bottom) for each in floors}
    for each, rest in rests.items():
        if each.top.terms.keys() == {letter := each.top.symbols[0]} and each.top == Form.of(letter):
            powers = [
                power for power in value.symbols if isinstance(power, Power) and power.exponent == letter
            ]
            value = value.replaced(
                {power: power.at({letter: Form.of(each) * each.bottom + rest}) for power in powers}
            )
    return value.replaced({each: Value.of(each.top - rest) / each.bottom for each, rest in rests.items()})


@dataclass(frozen=True)
class _Piece:
    math: Math
    can_be_typed: bool
    amount: Amount | None = None
    """If it is no choice between cases."""


class _Search:
    def __init__(self, cases: Cases, formula: Node) -> None:
        self.cases, self.formula = cases, formula
        self.leaves: list[tuple[Region, Amount]] = []
        self.finite: list[Region] = []
        """The bounded regions, for which no form is sought."""
        letters = {
            letter.name: Signature(alias=LETTER + letter.name)
            for letter in cases.letters
            if letter.name != "n"
        }
        self.signatures = SIGNATURES | letters

    def found(self) -> ClosedForm:
        if (piece := self._piece(Case(Region()))) is None:
            raise Unsupported("a family with finitely many members")
        limit = self._limit() if len(self.cases.letters) == 1 else None
        if not piece.can_be_typed:
            reason = "root(P, k), the k-th largest root of P, is no formula"
            return ClosedForm(None, piece.math, self._past_finite(), limit, reason)
        if taken := [
            each.name for each in self.cases.letters if each.name != "n" and each.name in SIGNATURES
        ]:
            reason = f"in a formula {taken[0]} is an invariant: use another letter"
            return ClosedForm(None, piece.math, self._first_order(piece), limit, reason)
        return ClosedForm(piece.math.text, piece.math, self._first_order(piece), limit)

    def _is_bounded(self, region: Region) -> bool:
        return all(region.implies(10**60 - Form.of(letter)) for letter in self.cases.letters)

    def _piece(self, case: Case) -> _Piece | None:
        """None if the region has only finitely many members."""
        region = case.region
        if region.is_empty or self._is_bounded(region):
            self.finite += [region] * (not region.is_empty)
            return None
        self.cases.judge.hints.clear()
        try:
            if (evaluator := self.cases.evaluator(region)) is None:
                return None
            amount = evaluator.number(self.formula, {}, evaluator.root)
            if isinstance(amount, Extreme) and (
                len(self.cases.letters) == 1 or any(each.bound for each in amount.options)
            ):
                settled(amount)
            if isinstance(amount, Value) and not amount.linear:
                amount = _by_residues(amount, evaluator.root)
            self.leaves.append((region, amount))
            return self._spelt(amount, region)
        except NeedsSplit as need:
            split = without_floor(need.form)
        except Stuck:
            if (guessed := guess(self.cases, case, may_help=True, may_go_on=True)) is None:
                raise
            split = guessed
        except (Undefined, NeedsResidue) as reason:
            raise ProofError(f"it is undefined on infinitely many members: {reason}") from None
        halves = region.halves(split)
        return self._either(split, halves, [self._piece(Case(half, case.guesses)) for half in halves])

    def _spelt(self, amount: Amount, region: Region) -> _Piece:
        speller = spelling.Speller(region)
        if isinstance(amount, Value):
            return _Piece(speller.value(amount), speller.can_be_typed, amount)
        word = "max" if amount.side > 0 else "min"
        listed = spelling.joined([speller.value(option.value) for option in amount.options], ", ", r",\ ")
        return _Piece(spelling.math(f"{word}(@)", rf"\{word}\left(@\right)", listed), speller.can_be_typed)

    def _either(
        self, split: Form, halves: tuple[Region, Region], pieces: list[_Piece | None]
    ) -> _Piece | None:
        first, second = pieces
        if first is None or second is None or first.math == second.math:
            return first or second
        for piece, other, region in ((first, second, halves[1]), (second, first, halves[0])):
            if self._serves(piece, other, region):
                return piece
        condition = spelling.Speller(Region()).condition(split)
        text = "(@) if @ else @" if " if " in first.math.text else "@ if @ else @"
        latex = r"\begin{cases} @ & @ \\ @ & \text{otherwise} \end{cases}"
        return _Piece(
            spelling.math(text, latex, first.math, condition, second.math),
            first.can_be_typed and second.can_be_typed,
        )

    def _serves(self, piece: _Piece, other: _Piece, region: Region) -> bool:
        """Whether a form holds in another's region as well, but for finitely many members."""
        if not piece.can_be_typed:
            if not isinstance(piece.amount, Value) or not isinstance(other.amount, Value):
                return False
            fixed = region.fixed(self.cases.letters)
            try:
                return self.cases.at(region).signs(piece.amount.at(fixed) - other.amount) == {0}
            except Unsupported:
                return False
        found = cover(self._equality(piece, self._past_finite()), region, patience=0)
        return not (found.counterexample or found.undefined or found.gap)

    def _equality(self, piece: _Piece, first: int, last: int | None = None) -> Cases:
        goal = self.cases.goal
        claim = syntax.Compare("==", self.formula, parse(piece.math.text, self.signatures, "number").tree)
        return Cases(
            replace(goal, question=replace(goal.question, statement=claim), orders=Orders(first, last))
        )

    def _past_finite(self) -> int:
        """An order from which no member lies in a bounded region."""
        past = self._first_member() or 1
        for region in self.finite:
            most = {
                letter.name: 10**60 - region.least(10**60 - Form.of(letter)) for letter in self.cases.letters
            }
            with suppress(NoMember):  # as a rule that is its largest member
                past = max(past, (most.get("n") or self.cases.order(most)) + 1)
            while later := self._first_member(past, region):
                past = later + 1
        return past

    def _first_member(self, first: int = 1, region: Region = Region()) -> int | None:  # noqa: B008
        question = replace(self.cases.goal.question, statement=syntax.Truth(False))
        never = Cases(replace(self.cases.goal, question=question, orders=Orders(first), every_h=False))
        found = cover(never, region)
        if found.gap:
            raise Unsupported(found.gap[1])
        return never.order(found.counterexample) if found.counterexample else None

    def _first_order(self, piece: _Piece) -> int:
        """The form is put to the prover as it was spelt, from each order at which it has not yet failed."""
        first, past = self._first_member() or 1, self._past_finite()
        first = first if past - first < _MOST_EXCEPTIONS else past
        for _ in range(_MOST_EXCEPTIONS):
            found = cover(equality := self._equality(piece, first), patience=0)
            if found.gap and first < past:
                found = cover(equality := self._equality(piece, first, past - 1), patience=0)
            if not (point := found.counterexample or (found.undefined and found.undefined[0])):
                return max(first, past) if found.gap else first
            first = equality.order(point) + 1
        raise Unsupported("the orders from which a closed form holds")

    def _limit(self) -> str | None:
        try:
            found = {
                limit
                for region, amount in self.leaves
                for limit in limits_of(settled(amount), region, self.cases.letters[0], self.cases.judge)
            }
        except Unsupported:
            return None
        return found.pop() if len(found) == 1 else None
