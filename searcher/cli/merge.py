"""`searcher merge`."""

from typing import TYPE_CHECKING

import click

from searcher.cli import options

if TYPE_CHECKING:
    from searcher.verbs.merge import Merged

_MOST_GAPS_SHOWN = 20


@click.command("merge")
@click.argument("stores", nargs=-1, required=True, metavar="STORE...")
@options.db
@options.as_json
def command(stores: tuple[str, ...], db: str | None, as_json: bool) -> None:
    """Copy stores into the one at --db, counting an overlap once and naming the gaps."""
    from searcher.cli.rows import note, print_rows
    from searcher.errors import GeneratorError
    from searcher.presenting.sweeps import COLUMNS, result_row, shown_row
    from searcher.presenting.words import counted
    from searcher.store.reading import is_miscounted
    from searcher.verbs.merge import merge_stores

    merged, overlap = merge_stores(stores, db, note)
    rows = (
        (result_row if as_json else shown_row)(item.result)
        | {
            "missing_shards": [[gap[0], gap[-1]] for gap in item.missing_shards],
            "missing_parts": item.missing_parts,
        }
        for item in merged
    )
    print_rows(rows, ["conjecture", "family", *COLUMNS], "json" if as_json else None)
    say = note if as_json else click.echo
    if overlap:
        say(f"Overlap, counted once: {counted(overlap, 'shard')}.")
    cuts: dict[str, set[str]] = {}
    for item in (item for item in merged if not item.result.complete):
        result = item.result
        place = f"{result.conjecture} on {result.family} {result.n}"
        cuts.setdefault(place, set()).add(
            f"{result.shards} shards of {result.generator} with --keep {result.keep}"
        )
        say(f"Gap in {place}: {_describe_gap(item)}.")
    for place, kinds in cuts.items():
        if len(kinds) > 1:
            say(f"Kept apart in {place}, since they do not fit together: {'; '.join(sorted(kinds))}.")
    if any(is_miscounted(item.result) for item in merged):
        raise GeneratorError("a generator miscounted in some part: run the parts again, into new stores")


def _describe_gap(item: "Merged") -> str:
    from searcher.presenting.words import spell_numbers, spell_ranges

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
