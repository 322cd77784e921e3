"""Merged sweeps, and their gaps."""

from collections.abc import Iterator, Sequence

from searcher.presenting.document import Note, Part, Table
from searcher.presenting.sweeps import COLUMNS, result_row, shown_row
from searcher.presenting.words import counted, spell_numbers, spell_ranges
from searcher.store.gaps import Merged

_MOST_GAPS_SHOWN = 20


def merge_document(merged: Sequence[Merged], overlap: int = 0, as_data: bool = False) -> Iterator[Part]:
    rows = [
        (result_row if as_data else shown_row)(item.result)
        | {
            "missing_shards": [[gap[0], gap[-1]] for gap in item.missing_shards],
            "missing_parts": item.missing_parts,
        }
        for item in merged
    ]
    yield Table(rows, ["conjecture", "family", *COLUMNS])
    if overlap:
        yield Note(f"Overlap, counted once: {counted(overlap, 'shard')}.", "idle")
    cuts: dict[str, set[str]] = {}
    for item in (item for item in merged if not item.result.complete):
        result = item.result
        place = f"{result.conjecture} on {result.family} {result.n}"
        cuts.setdefault(place, set()).add(
            f"{result.shards} shards of {result.generator} with --keep {result.keep}"
        )
        yield Note(f"Gap in {place}: {_describe_gap(item)}.")
    for place, kinds in cuts.items():
        if len(kinds) > 1:
            yield Note(f"Kept apart in {place}, since they do not fit together: {'; '.join(sorted(kinds))}.")


def _describe_gap(item: Merged) -> str:
    result, gaps, parts = item.result, item.missing_shards, item.missing_parts
    if result.shards is None:
        return "the input was not read to its end"
    if not gaps:
        return f"all shards are here, with {result.graphs:,} graphs, but there are {result.expected:,}"
    more = ", …" if len(gaps) > _MOST_GAPS_SHOWN else ""
    words = f"shards {spell_ranges(gaps[:_MOST_GAPS_SHOWN])}{more} of {result.shards} are missing"
    if len(parts) <= _MOST_GAPS_SHOWN:
        return words + (f": run --shard {', '.join(parts)}" if parts else "")
    numbers = spell_numbers(int(part.partition("/")[0]) for part in parts)
    return f"{words}: run --shard I/{parts[0].partition('/')[2]} for I = {numbers}"
