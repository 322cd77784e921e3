"""The bounds that `propose` lists."""

from collections.abc import Iterator, Sequence
from dataclasses import asdict

from searcher.presenting.document import Note, Part, Section, Table, Typeset
from searcher.presenting.latex_formula import latex_formula
from searcher.presenting.words import counted
from searcher.proposing.result import Proposal, Proposals

_COLUMNS = ("rank", "claim", "status", "decided", "sharp", "tried to", "hunt", "attained by")
_KEY = (
    "decided: exactly, on every member of these orders. sharp: how many of those have equality.",
    "tried to: the largest named graph, in floats. hunt: evaluations, and the largest order judged.",
)


class _Row(dict[str, object]):
    """JSON has the fields. The other forms also see some of them put into words."""

    def __init__(self, bound: Proposal) -> None:
        super().__init__(asdict(bound), claim=Typeset.of(bound.claim, latex_formula(bound.claim)))
        self._worded = {
            "decided": f"{bound.from_order}..{bound.exhausted}",
            "tried to": bound.tried_to,
            "hunt": f"{bound.hunted:,}" + (f" to {bound.hunted_to}" if bound.hunted_to else ", none judged"),
            "attained by": "  ".join(bound.attained_by),
        }

    def __missing__(self, column: str) -> object:
        return self._worded[column]


def bounds_document(bounds: Sequence[Proposal]) -> Iterator[Part]:
    yield Table([_Row(bound) for bound in bounds], _COLUMNS, elastic=["attained by"])
    if bounds:
        yield ""
        yield from _KEY
    for bound in bounds:
        if bound.proof:
            yield f"{bound.rank} is proved at every order from {bound.from_order}: {bound.proof}."
        if bound.sharpens:
            yield f"{bound.rank} is nowhere worse than {' or '.join(bound.sharpens)} on the graphs compared."


def _title(found: Proposals) -> str:
    terms = f" with {found.hypothesis}" * bool(found.hypothesis) + f", at h = {found.h}" * (found.h != "1")
    using = f", using {', '.join(found.using)}" * bool(found.using)
    return f"{found.side.capitalize()} bounds on {found.target}, for {found.family}{terms}{using}"


def _findings(found: Proposals) -> Iterator[Part]:
    yield from bounds_document(found.bounds)
    if found.known:
        yield f"Left out: what follows from {', '.join(found.known)}."
    if found.refuted:
        yield f"{counted(found.refuted, 'other candidate')} fitted the sample, and fell."
    yield from map(Note, found.notes)
    if not found.is_finished:
        yield Note("The run ended before the list was full: more --seconds may add to it.")
    elif not found.bounds:
        yield Note(
            f"No {'further ' * bool(found.known)}sharp bound was found: try other names after --using."
        )


def proposals_document(found: Proposals) -> Iterator[Part]:
    yield _title(found)
    yield ""
    yield from _findings(found)


def proposals_section(found: Proposals) -> Section:
    return Section(_title(found), list(_findings(found)))
