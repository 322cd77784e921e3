"""A question is its syntax tree. The table has a row for each name, and a typed formula is its own name.

The work on a typed question belongs to one of its spellings: the one in which it was last asked.
"""

import ast
from collections.abc import Collection, Mapping, Sequence
from contextlib import suppress
from functools import cache
from typing import Any

from sqlalchemy import Connection, Row, insert, select, update

from searcher.errors import InputError
from searcher.evaluation.numbering import dependence
from searcher.formula.parser import parse
from searcher.formula.source import Source
from searcher.invariants import SIGNATURES
from searcher.registry.registry import Posed
from searcher.store.schema import hunts, questions, sweeps

_q = questions.c
_IS_TYPED = (_q.name == _q.formula) | (_q.name == _q.goal + " " + _q.formula)


def ask(connection: Connection, posed: Sequence[Posed]) -> list[int]:
    """The rows of these questions, which take over the work stored under other spellings."""
    asked = [_find(connection, _row(one)) for one in posed]
    for question in asked:
        others = [other for other in _spellings(connection, question) if other not in asked]
        for table in (sweeps, hunts) if others else ():
            moved = update(table).where(table.c.question_id.in_(others))
            connection.execute(moved.values(question_id=question))
    return asked


def adopt(connection: Connection, theirs: Mapping[str, Any]) -> int:
    """The row for a question from another store. A spelling that has work here stays."""
    question = _find(connection, theirs)
    spellings = _spellings(connection, question)
    for table in (sweeps, hunts):
        holder = select(table.c.question_id).where(table.c.question_id.in_(spellings))
        if found := connection.execute(holder.order_by(table.c.question_id != question)).scalar():
            return int(found)
    return question


def named(connection: Connection, names: Collection[str]) -> set[int]:
    """The rows that have one of these names, or one of these formulas in any spelling. No name means all."""
    trees = set(map(_tree, names))
    return {
        row.id
        for row in connection.execute(select(_q.id, _q.name, _q.formula))
        if not names or row.name in names or row.formula in names or _tree(row.formula) in trees
    }


def numbering_of(row: Row[Any]) -> str:
    """Why a stored question may depend on the numbering of the vertices. Schema 2 did not record it."""
    if row.numbering is not None:
        return str(row.numbering)
    claim = row.formula if row.equality else None
    return numbering_in(row.hypothesis, row.formula, row.equality, row.grouped_by, with_slack=claim)


@cache
def numbering_in(*formulas: str | None, with_slack: str | None = None) -> str:
    """For those of the formulas that need no plugin."""
    for text in filter(None, formulas):
        with suppress(InputError):
            if reason := dependence(parse(text, SIGNATURES).tree, text == with_slack):
                return reason
    return ""


def _tree(text: str) -> str:
    """The plugins of a stored formula are not at hand, so with their names it is Python's tree."""
    with suppress(InputError):
        return parse(text, SIGNATURES).tree.key
    with suppress(InputError, RecursionError):
        return ast.dump(Source(text).expression())
    return text


def _row(posed: Posed) -> dict[str, Any]:
    question = posed.question
    return {
        "fingerprint": question.fingerprint,
        "name": posed.name,
        "goal": question.goal,
        "formula": posed.formula,
        "hypothesis": posed.hypothesis,
        "equality": posed.equality,
        "grouped_by": posed.by,
        "h": str(question.h),
        "status": posed.status,
        "numbering": question.numbering,
    }


def _find(connection: Connection, values: Mapping[str, Any]) -> int:
    same = (_q.fingerprint == values["fingerprint"]) & (_q.name == values["name"])
    found: int | None = connection.execute(select(_q.id).where(same)).scalar()
    if found is None:
        return connection.execute(insert(questions), dict(values)).lastrowid
    connection.execute(update(questions).where(same).values(dict(values)))
    return found


def _spellings(connection: Connection, question: int) -> Sequence[int]:
    """Its own row among them. A question with a name has none."""
    fingerprint = connection.execute(select(_q.fingerprint).where(_q.id == question, _IS_TYPED)).scalar()
    return connection.execute(select(_q.id).where(_q.fingerprint == fingerprint, _IS_TYPED)).scalars().all()
