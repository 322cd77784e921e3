"""`searcher conjectures`."""

import click

from searcher.cli import options


@click.command("conjectures")
@click.argument("wanted", nargs=-1, metavar="[NAME]...")
@click.option("--names", is_flag=True, help="List the names that formulas may use instead.")
@options.plugins
@options.style(graph6=False, digits=False)
def command(wanted: tuple[str, ...], names: bool, plugins: tuple[str, ...], style: str | None) -> None:
    """List the catalogue, or show the entries and groups named in full."""
    from searcher.cli.rows import print_document
    from searcher.presenting import conjectures as shown
    from searcher.registry.registry import Registry

    registry = Registry(plugins)
    if names:
        print_document([shown.names_table(registry)], style)
        return
    entries = [entry for name in wanted for entry in registry.find(name)]
    if style:
        print_document([shown.entries_table(entries or list(registry.conjectures.values()))], style)
    else:
        print_document(shown.entries_in_full(entries) if wanted else shown.catalogue_document(registry))
