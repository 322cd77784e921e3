"""`searcher check`."""

import sys
from collections import Counter
from typing import Any

import click

from searcher.cli import options


@click.command("check")
@click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")
@options.claims
@options.where
@options.equality
@options.step
@options.reading
@options.plugins
@options.graph_limit
@options.certificates
@options.as_json
@options.fail_on_counterexample
def command(inputs: tuple[str, ...], h: str, as_json: bool, certificates: str | None, **given: Any) -> None:
    """Decide claims on the graphs given, exactly.

    An INPUT is a file, a folder, - for standard input, graph6 or sparse6, or a name such as path:100.
    With no -c and no --claim, every catalogue entry runs. For many graphs, `searcher sweep FILE` is faster.
    """
    from searcher.cli.certifying import write_certificate
    from searcher.cli.rows import note, print_document, print_json
    from searcher.cli.skipping import skipping
    from searcher.evaluation.step import parse_step
    from searcher.presenting.caveats import as_numbered
    from searcher.presenting.checks import alarms, check_document, equality_tally
    from searcher.registry.registry import Registry
    from searcher.verbs.check import check_each

    step, refuted = parse_step(h), False
    posed = Registry(given["plugins"]).claims(
        given["conjectures"], given["claims"], h=step, **options.pick(given, "where", "equality")
    )
    for claim in posed:
        for line in as_numbered(claim.name, claim.question.numbering):
            note(line)
    tallies: dict[str, Counter[str]] = {claim.name: Counter() for claim in posed}
    with skipping(given["skip_bad"]) as on_bad:
        for claim, graph, result in check_each(inputs, posed, given["format"], on_bad, given["graph_limit"]):
            violated = result.verdict == "violated"
            refuted |= violated
            tallies[claim.name].update(
                {result.verdict: 1, "equal": result.equal, "wrong": result.equality_mismatch}
            )
            if as_json:
                print_json(vars(result))
            else:
                print_document(check_document(result, in_full=len(posed) <= 3))
            print_document(alarms(result))
            if violated and certificates is not None:
                write_certificate(certificates, graph, claim, step, given["plugins"])
    for claim in posed if given["equality"] else ():
        print_document([equality_tally(claim, tallies[claim.name])], "json" if as_json else None)
    if refuted and given["fail_on_counterexample"]:
        sys.exit(3)
