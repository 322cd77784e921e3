"""Closed forms on a pattern."""

from collections.abc import Iterator, Sequence

from searcher.presenting.document import Part, Table, Typeset
from searcher.presenting.latex_formula import latex_formula
from searcher.proving.result import ClosedForm

KEYS = ("formula", "closed_form", "from_order", "limit")
_ENDLESS = {"inf": r"\infty", "-inf": r"-\infty"}


def form_row(form: ClosedForm) -> dict[str, object]:
    return {key: getattr(form, key) for key in KEYS}


def forms_document(forms: Sequence[ClosedForm]) -> Iterator[Part]:
    """Of one pattern."""
    h = forms[0].h
    yield forms[0].family + ("" if h == "1" else ", for every h > 0" if h == "h" else f", with h = {h}")
    rows = [
        {
            "formula": _typeset(form.formula),
            "from order": form.from_order,
            "limit": form.limit and _typeset(form.limit),
            "closed form": Typeset.of(form.math.text, form.math.latex) if form.math else None,
        }
        for form in forms
    ]
    yield Table(rows, [name for name in rows[0] if any(row[name] is not None for row in rows)])
    yield from reasons(forms)


def reasons(forms: Sequence[ClosedForm]) -> Iterator[str]:
    for form in forms:
        if form.closed_form is None:
            yield f"{form.formula} has no closed form{' that can be typed' * bool(form.math)}: {form.reason}."


def _typeset(text: str) -> Typeset:
    return Typeset.of(text, _ENDLESS.get(text) or latex_formula(text))
