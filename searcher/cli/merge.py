"""`searcher merge`."""

import click

from searcher.cli import options


@click.command("merge")
@click.argument("stores", nargs=-1, required=True, metavar="STORE...")
@options.db
@options.as_json
def command(stores: tuple[str, ...], db: str | None, as_json: bool) -> None:
    """Copy stores into the one at --db, counting an overlap once and naming the gaps."""
    from searcher.cli.rows import note, print_document
    from searcher.errors import GeneratorError
    from searcher.presenting.merges import merge_document
    from searcher.store.reading import is_miscounted
    from searcher.verbs.merge import merge_stores

    merged, overlap = merge_stores(stores, db, note)
    print_document(merge_document(merged, overlap, as_json), "json" if as_json else None)
    if any(is_miscounted(item.result) for item in merged):
        raise GeneratorError("a generator miscounted in some part: run the parts again, into new stores")
