"""`counterexamples`: stored graphs."""

from collections.abc import Iterable
from typing import get_args

from searcher.display import Results
from searcher.errors import InputError
from searcher.families.family import parse_family, parse_orders
from searcher.registry.registry import Registry, as_list
from searcher.results import Example, SweepResult
from searcher.store import Store
from searcher.store.database import Location
from searcher.tally import Kind

KINDS = (*get_args(Kind), "closest", "best")


def counterexamples(
    conjectures: str | Iterable[str] = (),
    *,
    kind: str = "counterexample",
    family: str | None = None,
    orders: str | int | Iterable[int] | None = None,
    db: Location = None,
) -> list[Example]:
    """Stored graphs from sweeps and hunts, smallest first for each conjecture.

    A typed claim goes by its formula. `kind` may also be equality, tightest, undefined, undecided,
    mismatch, extreme, or a hunt's closest or best. A sweep stores at most `keep` graphs of a kind for each order.
    """
    return Results(stored_examples(conjectures, kind, family, orders, db)[0])


def stored_examples(
    conjectures: str | Iterable[str],
    kind: str,
    family: str | None,
    orders: str | int | Iterable[int] | None,
    db: Location,
) -> tuple[list[Example], list[SweepResult]]:
    """The examples, and the sweeps that were looked in."""
    if kind not in KINDS:
        raise InputError(f"the kind must be one of {', '.join(KINDS)}, not {kind!r}")
    listed = None if orders is None else parse_orders(orders)
    with Store.open(db, create=False) as store:
        names = stored_names(store, conjectures)
        results = [stored.result for stored in store.sweeps(names)]
        hunted = [example for hunt in store.hunts(names) for example in hunt.examples]
    if family is not None and family not in {result.family for result in results}:
        family = parse_family(family).name

    def wanted(item: Example | SweepResult) -> bool:
        return family in (None, item.family) and (listed is None or item.n in listed)

    results = [result for result in results if wanted(result)]
    found = [example for result in results for example in result.examples] + [e for e in hunted if wanted(e)]
    unique = {
        (e.conjecture, e.formula, e.hypothesis, e.h, e.graph6, str(e.at)): e for e in found if e.kind == kind
    }
    first_seen = {name: index for index, name in enumerate(dict.fromkeys(key[0] for key in unique))}
    by_edges = kind not in ("tightest", "extreme", "best")
    return sorted(unique.values(), key=lambda e: (first_seen[e.conjecture], e.n, e.m * by_edges)), results


def stored_names(store: Store, names: str | Iterable[str]) -> list[str]:
    """The names with groups written out. A name that neither the store nor the catalogue has is a mistake."""
    written = []
    for name in (" ".join(str(name).split()) for name in as_list(names)):
        found = [stored.result for stored in store.sweeps([name], with_examples=False)]
        words = [(one.conjecture, one.formula) for some in (found, store.hunts([name])) for one in some]
        spellings = list(dict.fromkeys(name if name in pair else pair[1] for pair in words))
        if not spellings and not name.replace("-", "").replace("_", "").isalnum():
            raise InputError(f"nothing is stored for {name!r} in {store.path}: `searcher runs` shows what is")
        written += spellings or [entry.name for entry in Registry().find(name)]
    return written
