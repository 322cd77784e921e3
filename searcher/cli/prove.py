"""`searcher prove`."""

import sys
from typing import Any

import click

from searcher.cli import options


@click.command("prove")
@options.claims
@options.where
@click.option(
    "--h", default="1", metavar="P/Q", help="The step h, or the letter h for every h > 0.  [default: 1]"
)
@options.source
@click.option(
    "--seconds", type=float, default=60, metavar="S", help="The time for each claim.  [default: 60]"
)
@click.option("--certificates", metavar="FOLDER", help="Write a certificate of each proof and refutation.")
@options.plugins
@options.jobs
@options.db
@click.option("--json", "style", flag_value="json", help="Print JSON Lines.")
@click.option("--latex", "style", flag_value="latex", help="Print the proofs as a LaTeX document.")
@options.fail_on_counterexample
def command(style: str | None, **given: Any) -> None:
    """Prove a claim at every order of a family, or find the least order at which it fails.

    FAMILY is trees, a pattern such as "double-star:p,q", or anything else that sweep takes. ORDERS is 9, 2..9,
    or 7.. for 7 and all above; by default it is every order. The answer is proved, refuted or open.
    """
    from searcher.cli.rows import note, print_document
    from searcher.presenting.document import Table
    from searcher.presenting.proof_paper import paper_lines
    from searcher.presenting.proofs import alarms, proof_document, proof_row
    from searcher.presenting.words import typed_command
    from searcher.proving.members import select_members
    from searcher.proving.result import ProofResult
    from searcher.sweeping.selection import Choice
    from searcher.verbs.prove import Brief

    keys = ("conjectures", "claims", "where", "h", "seconds", "certificates", "plugins", "jobs", "db")
    members = select_members(**options.pick(given, "family", "orders", *Choice.__annotations__))
    results: list[ProofResult] = []
    brief = Brief(*members, **options.pick(given, *keys), in_full=style == "latex")
    for result in brief.results(typed_command()):
        if style == "json":
            print_document([Table([proof_row(result)], []), *alarms(result)], style)
        elif style is None:
            print_document([*[""] * bool(results), *proof_document(result)])
        if given["certificates"] is not None and result.status != "open":
            note(
                f"wrote {path}" if (path := brief.write(result)) else f"No certificate: {result.uncertified}."
            )
        results.append(result)
    if style == "latex":
        click.echo("\n".join(paper_lines(results)))
    if given["fail_on_counterexample"] and any(result.status == "refuted" for result in results):
        sys.exit(3)
