"""What is listed for each question of a request, at one order."""

from collections.abc import Sequence

from searcher.evaluation.narrowing import narrow
from searcher.evaluation.question import Question
from searcher.families.family import Family
from searcher.families.lettered import Lettered
from searcher.invariants.letters import letters_in


def passes(family: Family, n: int, questions: Sequence[Question]) -> dict[Family, list[int]]:
    """Each listing with the places of its questions. If one needs the whole family, all share that pass.

    The graphs left out count as skipped, so their number must be known.
    """
    by_setting = [place for place, question in enumerate(questions) if letters_in(question.formulas)]
    if by_setting:  # a pattern is never narrowed
        others = [place for place in range(len(questions)) if place not in by_setting]
        return {Lettered.of(family): by_setting} | ({family: others} if others else {})
    found: dict[Family, list[int]] = {}
    whole = {family: list(range(len(questions)))}
    if not all(question.hypothesis for question in questions) or family.count(n) is None:
        return whole
    for place, question in enumerate(questions):
        listing = narrow(family, n, question.hypothesis, question.h, question.formulas)
        if listing == family:
            return whole
        found.setdefault(listing, []).append(place)
    return found
