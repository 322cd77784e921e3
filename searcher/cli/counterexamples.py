"""`searcher counterexamples`."""

from typing import Any

import click

from searcher.cli import options


@click.command("counterexamples")
@click.argument("names", nargs=-1, metavar="[NAME]...")
@options.claims
@click.option(
    "--kind",
    default="counterexample",
    metavar="KIND",
    help="List others instead: equality, tightest, undefined, undecided, mismatch, extreme, closest or best.",
)
@click.option("--family", metavar="FAMILY", help="Only from this family.")
@click.option("--orders", metavar="ORDERS", help="Only of these orders.")
@click.option("--limit", type=click.IntRange(min=1), metavar="K", help="Only the first K of each conjecture.")
@options.certificates
@options.plugins
@options.db
@options.draw
@options.style()
def command(names: tuple[str, ...], kind: str, limit: int | None, style: str | None, **given: Any) -> None:
    """List stored counterexamples, equality cases or tightest graphs."""
    from itertools import groupby, islice

    from searcher.cli.certifying import write_certificate
    from searcher.cli.rows import note, print_document
    from searcher.errors import InputError
    from searcher.graphs import graph6
    from searcher.presenting.caveats import cap_notes, numbering_notes
    from searcher.presenting.examples import examples_table
    from searcher.presenting.words import spell_numbers
    from searcher.verbs.counterexamples import stored_examples

    if given["certificates"] is not None and kind != "counterexample":
        raise InputError("certificates are for counterexamples only")
    wanted = [*names, *given["conjectures"], *given["claims"]]
    found, results = stored_examples(wanted, kind, **options.pick(given, "family", "orders", "db"))
    examples = [
        example for _, same in groupby(found, lambda e: e.conjecture) for example in islice(same, limit)
    ]
    named = {example.conjecture for example in examples}
    print_document([examples_table(examples, kind)], style)
    if not examples:
        note(f"Nothing of the kind {kind} is stored. `searcher runs` shows what has been swept.")
    for name in dict.fromkeys(result.conjecture for result in results):
        own = [result for result in results if result.conjecture == name]
        for line in [*cap_notes(own, [kind]), *numbering_notes(own[0].numbering)]:
            note(f"{name}: {line}")
        if unfinished := [result.n for result in own if not result.complete]:
            note(f"{name}: the sweep is incomplete at n = {spell_numbers(unfinished)}.")
    if given["draw"]:
        from searcher.cli.drawing import write_gallery
        from searcher.presenting.exhibits import example_exhibit

        exhibits = [example_exhibit(example, with_question=len(named) > 1) for example in examples]
        title = "Counterexamples" if kind == "counterexample" else f"Graphs of the kind {kind}"
        write_gallery(given["draw"], f"{title}: {', '.join(sorted(named))}", exhibits)
    for example in examples if given["certificates"] is not None else ():
        if example.reason:
            note(f"{example.graph6} gets no certificate. It was {example.reason}.")
            continue
        write_certificate(
            given["certificates"], graph6.decode(example.graph6), example, example.h, given["plugins"]
        )
