"""`report`: a store as a page."""

import os
from collections.abc import Iterable, Iterator
from itertools import groupby
from pathlib import Path

from searcher.display import Page
from searcher.errors import InputError
from searcher.presenting.counts import count_section
from searcher.presenting.document import Section
from searcher.presenting.findings import gather
from searcher.presenting.guesses import guess_section
from searcher.presenting.output import checked_output, write_output
from searcher.presenting.proofs import proof_section
from searcher.presenting.proposals import proposals_section
from searcher.presenting.report_page import report_page
from searcher.proposing import result as proposing
from searcher.proving.result import KIND, ProofResult
from searcher.store import Store
from searcher.store.database import Location, store_path
from searcher.sweeping.census.table import CountTable
from searcher.verbs.counterexamples import stored_names

_STORE_FILES = ("", "-wal", "-shm", "-journal")


def report(
    path: str | os.PathLike[str], *, db: Location = None, conjectures: str | Iterable[str] = ()
) -> Path:
    """Write what the store holds as a self-contained HTML page, and return the page's path.

    `conjectures` narrows it to those entries, groups or typed formulas.
    """
    target, stored_at = checked_output(path), os.path.realpath(store_path(db))
    if os.path.realpath(target) in (stored_at + ending for ending in _STORE_FILES):
        raise InputError(f"{target} belongs to the store, and was left untouched: name another file")
    with Store.open(db, create=False) as store:
        names = stored_names(store, conjectures)
        topics = gather(store.sweeps(names), store.hunts(names))
        chapters = {"Guesses": [guess_section(guess) for guess in store.guesses(names)]}
        proofs = [ProofResult.from_record(record) for record in store.records(KIND)]
        chapters["Proofs"] = [
            proof_section(proof)
            for proof in proofs
            if not names or {proof.conjecture, proof.formula} & {*names}
        ]
        chapters["Counts"] = [] if names else list(_count_sections(store))
        lists = map(proposing.Proposals.from_record, store.records(proposing.KIND))
        chapters["Proposed bounds"] = [proposals_section(found) for found in lists if not names]
    present = {text for topic in topics for text in (topic.name, topic.formula)}
    page = report_page(store.path.name, topics, [name for name in names if name not in present], chapters)
    write_output(target, page.encode(errors="backslashreplace"))
    return Page.of(target, page)


def _count_sections(store: Store) -> Iterator[Section]:
    for _, same in groupby(
        sorted(store.sweeps(counts=True), key=lambda one: one.quota.top),
        lambda one: (one.fingerprint, one.result.family, one.quota.top),
    ):
        yield count_section([CountTable(store, stored) for stored in same])
