"""Formulas on a pattern as closed forms in its letters, for `show`."""

import time
from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction
from functools import partial

from searcher.certificates.proofs.families.cases import pattern_text
from searcher.constructions import is_pattern, looks_named
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.terms import Term
from searcher.errors import InputError
from searcher.evaluation.step import EVERY_H, parse_step
from searcher.families.family import Family, parse_family
from searcher.families.named_source import NAMED_FAMILIES
from searcher.formula.syntax import Node, On
from searcher.proving import families
from searcher.proving.result import ClosedForm
from searcher.proving.timing import latest
from searcher.reading.inputs import from_text, is_path
from searcher.registry.registry import Plugin, Registry

USUAL = ("n", "m", "diameter", "omega", "trace", "forests", "a")
_SECONDS = 20
"""For each formula."""


def closed_forms(
    pattern: object, formulas: Sequence[str], h: object, plugins: Plugin | Iterable[Plugin] = ()
) -> Iterator[ClosedForm]:
    """With no formulas, the usual ones."""
    family, one = _family(pattern)
    step, vocabulary = None if h == EVERY_H else parse_step(h), Registry(plugins, family.letters).vocabulary
    for text, node in [(text, vocabulary.parse(text)) for text in formulas or USUAL]:
        node = On(str(one), (), node) if one else node
        deadline = time.monotonic() + _SECONDS
        found = latest(partial(_search, family, node, step, deadline), deadline)
        found = found or families.ClosedForm(reason=f"none was found in {_SECONDS} s")
        yield ClosedForm(
            formula=" ".join(text.split()),
            closed_form=found.text,
            from_order=one.order() if one else found.from_order,
            limit=None if one else found.limit,
            family=str(one or family.name),
            h=str(step or EVERY_H),
            reason=found.reason,
            math=found.math,
        )


def _search(family: Family, node: Node, h: Fraction | None, deadline: float) -> Iterator[families.ClosedForm]:
    yield families.closed_form(family, node, h, deadline)


def _family(pattern: object) -> tuple[Family, Term | None]:
    """One named graph is read through `on`, from a family that has no say in the value."""
    if isinstance(pattern, str) and not is_path(pattern):
        if looks_named(pattern) and not is_pattern(pattern):
            from_text(pattern)  # says what is wrong with its sizes
            return Family("star"), parse_pattern(pattern).at({})
        if (looks_named(pattern) or pattern in NAMED_FAMILIES) and pattern_text(
            family := parse_family(pattern)
        ):
            return family, None
    raise InputError(
        f"closed forms are for a name or a pattern, such as path:5 or double-star:p,q, not for {str(pattern)[:40]!r}. "
        "`export` gives the values of formulas on other graphs"
    )
