"""`searcher extremal`."""

from typing import Any

import click

from searcher.cli import options


@click.command("extremal")
@click.option("--min", "least", metavar="FORMULA", help="Find the graphs on which this is least.")
@click.option("--max", "greatest", metavar="FORMULA", help="Find the graphs on which this is greatest.")
@click.option("--top", default=1, show_default=True, metavar="K", help="Places in each ranking.")
@click.option(
    "--by", metavar="FORMULA", help="Rank separately for each value of this, such as diameter or m."
)
@options.where
@options.step
@options.source
@options.plugins
@click.option(
    "--keep", default=10_000, show_default=True, metavar="N", help="The most graphs in a ranking, with ties."
)
@options.overnight
@options.jobs
@options.db
@options.draw
@options.style()
def command(style: str | None, **given: Any) -> None:
    """Find the best graphs for a formula, with exact values and every tie.

    FAMILY and ORDERS are as for sweep.
    """
    from dataclasses import fields

    from searcher.cli import running
    from searcher.cli.rows import note, print_rows
    from searcher.presenting.caveats import coverage_notes, unproved_ranks
    from searcher.presenting.words import spell_numbers
    from searcher.store.rankings import extremes_of
    from searcher.sweeping.request import build_request
    from searcher.verbs.extremal import pose_objective

    selection = options.selection(given)
    posed, quota = pose_objective(
        **options.pick(given, "least", "greatest", "top", "by", "where", "h", "plugins", "keep")
    )
    request = build_request(selection, posed, quota, **options.pick(given, *options.RUN_KEYS))
    if given["estimate"]:
        running.print_estimates(request, style == "json")
        return
    outcome = running.run(request, given["db"])
    extremes = [extreme for stored in outcome.sweeps for extreme in extremes_of(stored)]
    columns = ["n", *(["group"] if given["by"] else []), "rank", "value", "graph6", "name"]
    columns += [] if all(extreme.complete for extreme in extremes) else ["complete"]
    columns += [] if all(extreme.proved for extreme in extremes) else ["proved"]
    rows = ({field.name: getattr(extreme, field.name) for field in fields(extreme)} for extreme in extremes)
    print_rows(rows, columns, style)
    if crowded := [extreme.n for extreme in extremes if extreme.ties_omitted]:
        note(
            f"At n = {spell_numbers(crowded)}, more graphs tie for the last place than are listed: "
            f"the cap is {quota.most_ranked - 1:,}, and --keep raises it."
        )
    cautions = [unproved_ranks(unproved)] if (unproved := [e.n for e in extremes if not e.proved]) else []
    cautions += [line for _, results in outcome.by_question() for line in coverage_notes(results)]
    for line in cautions:
        note(line)
    if given["draw"]:
        from searcher.cli.drawing import write_gallery
        from searcher.presenting.exhibits import extreme_exhibit, title_of

        exhibits = [extreme_exhibit(extreme, posed[0]) for extreme in extremes]
        cautions += ["More graphs tie than are stored."] * bool(crowded)
        write_gallery(given["draw"], title_of(posed[0], selection.source.name), exhibits, cautions)
    running.finish(outcome)
