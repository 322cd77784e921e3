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
    from searcher.cli import running
    from searcher.cli.rows import print_document
    from searcher.presenting.caveats import coverage_notes
    from searcher.presenting.document import Note
    from searcher.presenting.rankings import is_folded, named_first, ranking, ranking_notes
    from searcher.store.rankings import extremes_of
    from searcher.sweeping.request import build_request
    from searcher.verbs.extremal import pose_objective

    selection = options.selection(given)
    posed, quota = pose_objective(
        **options.pick(given, "least", "greatest", "top", "by", "where", "h", "plugins", "keep"),
        selection=selection,
    )
    request = build_request(selection, posed, quota, **options.pick(given, *options.RUN_KEYS))
    if given["estimate"]:
        running.print_estimates(request, style == "json")
        return
    outcome = running.run(request, given["db"])
    extremes = [extreme for stored in outcome.sweeps for extreme in extremes_of(stored)]
    notes = list(ranking_notes(extremes, quota.most_ranked - 1))
    notes += [
        Note(line, aside=True) for _, results in outcome.by_question() for line in coverage_notes(results)
    ]
    print_document([ranking(extremes, bool(given["by"]), is_folded=style is None), *notes], style)
    if style is None and is_folded(extremes):
        print_document([Note("--json, --csv, --latex and --graph6 list every tie.", aside=True)])
    if given["draw"]:
        from searcher.cli.drawing import write_gallery
        from searcher.presenting.exhibits import extreme_exhibit, title_of

        exhibits = [extreme_exhibit(one, posed[0].question.h, given["by"]) for one in named_first(extremes)]
        cautions = [note.text for note in notes]
        write_gallery(given["draw"], title_of(posed[0], selection.source.name), exhibits, cautions)
    running.finish(outcome)
