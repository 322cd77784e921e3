"""`merge`: several stores into one."""

import os
import warnings
from collections.abc import Callable, Iterable

from searcher.display import Results
from searcher.errors import InputError
from searcher.store import Store
from searcher.store.database import Location, store_path
from searcher.store.gaps import Merged, with_gaps
from searcher.store.merging import merge_into


def merge(*stores: str | os.PathLike[str], db: Location = None) -> list[Merged]:
    """Copy stores into `db`. A shard that several of them have counts once."""
    return Results(merge_stores(stores, db, lambda message: warnings.warn(message, stacklevel=4))[0])


def merge_stores(
    stores: Iterable[str | os.PathLike[str]], db: Location, notify: Callable[[str], None]
) -> tuple[list[Merged], int]:
    """The merged sweeps, and the number of shards that overlapped."""
    paths = list(stores)
    if not paths or not all(paths):
        raise InputError("name the stores to merge")
    for path in paths:
        Store.open(path, create=False).close()  # refuse a bad one before anything is written
    touched: list[int] = []
    overlap = 0
    with Store.open(db) as target:
        for path in paths:
            if os.path.samefile(store_path(path), target.path):
                touched += [
                    stored.id for counts in (False, True) for stored in target.sweeps((), False, counts)
                ]
                continue
            with Store.open(path, create=False) as source:
                sweeps, repeated, left_out = merge_into(target, source)
            for result in left_out:
                notify(
                    f"Left out of {path}: an attempt at {result.conjecture} on {result.family} {result.n} "
                    f"that counted {result.graphs:,} graphs, where there are {result.expected:,}"
                    + (
                        ", but not in the right numbers by edges."
                        if result.graphs == result.expected
                        else "."
                    )
                )
            touched, overlap = touched + sweeps, overlap + repeated
        merged = [
            with_gaps(target.sweep(sweep), target.done_shards(sweep)) for sweep in dict.fromkeys(touched)
        ]
    return sorted(
        merged, key=lambda item: (item.result.conjecture, item.result.family, item.result.n)
    ), overlap
