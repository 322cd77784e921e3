"""The search for proofs, counterexamples and closed forms on named families, and for every h."""

from searcher.proving.families.answering import prove
from searcher.proving.families.closed_forms import ClosedForm, closed_form

__all__ = ["ClosedForm", "closed_form", "prove"]
