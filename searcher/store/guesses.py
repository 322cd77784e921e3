"""A guess in the light of the sweeps and hunts that the store holds."""

import re
from contextlib import suppress
from dataclasses import replace

from sqlalchemy import Connection, text

from searcher.errors import InputError
from searcher.families.family import parse_family
from searcher.graphs import graph6
from searcher.registry.registry import Registry
from searcher.results import Guess

_REFUTED = """
    SELECT q.fingerprint, q.formula, q.hypothesis, e.graph6, coalesce(s.family, t.family) AS family
    FROM examples e LEFT JOIN sweeps s ON s.id = e.sweep_id LEFT JOIN hunts t ON t.id = e.hunt_id
    JOIN questions q ON q.id = coalesce(s.question_id, t.question_id)
    WHERE e.kind = 'counterexample' AND q.h = :h AND e.n >= :n ORDER BY e.n, e.m, e.sort_key"""


def up_to_date(connection: Connection, guess: Guess, fingerprint: str | None) -> Guess:
    """Refuted, if a stored counterexample to its claim is in its family, whatever search came upon it.

    `fingerprint` is that of the claim under `where`. Schema 2 did not record it.
    """
    if guess.refuted_by or not (guess.claim and guess.from_order):
        return guess
    family = parse_family(guess.family)
    registry, known = Registry(letters=family.letters), dict[str | None, str | None]()

    def under(hypothesis: str | None) -> str | None:
        """The claim's fingerprint, if it needs no plugin file."""
        if hypothesis not in known:
            known[hypothesis] = None
            with suppress(InputError):
                [posed] = registry.claims(claims=str(guess.claim), where=hypothesis, h=guess.h)
                known[hypothesis] = posed.question.fingerprint
        return known[hypothesis]

    rows = connection.execute(text(_REFUTED), {"h": str(guess.h), "n": guess.from_order}).all()
    same = {fingerprint}
    if not fingerprint:
        same = {
            row.fingerprint for row in rows if (row.formula, row.hypothesis) == (guess.claim, guess.where)
        }
        same.add(under(guess.where))
    any_hypothesis_will_do = guess.where is None and under(None) in same
    if set(family.letters) & set(re.findall(r"\w+", f"{guess.claim} {guess.where or ''}")):
        rows = [
            row for row in rows if row.family == guess.family
        ]  # another family's letters are other numbers
    for row in rows:
        is_same = row.fingerprint in same or (
            any_hypothesis_will_do and row.fingerprint == under(row.hypothesis)
        )
        if is_same and family.contains(graph6.decode(row.graph6)):
            return replace(guess, status="refuted", refuted_by=row.graph6)
    return guess
