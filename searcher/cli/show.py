"""`searcher show`: its options. What they need is imported only when the command runs."""

from typing import Any

import click

from searcher.cli import options


@click.command("show")
@click.argument("inputs", nargs=-1, required=True, metavar="INPUT...")
@click.option(
    "-i", "--invariant", "formulas", multiple=True, metavar="FORMULA", help="A formula to put in closed form."
)
@click.option(
    "--h", default="1", metavar="P/Q", help="The step h in B = (I + hL)^-1, or the letter h.  [default: 1]"
)
@click.option("--digits", type=click.IntRange(1, 100_000), metavar="D", help="Print D significant digits.")
@click.option("--matrix", is_flag=True, help="Print B, whatever its size.")
@click.option("--column", metavar="V", help="The column of vertex V; with --digits, of a tree of any order.")
@click.option("--multipliers", metavar="V", help="The multipliers of a tree rooted at V, with their bounds.")
@click.option("--spectrum", is_flag=True, help="The eigenvalues of B.")
@click.option("--forests", is_flag=True, help="The numbers of spanning rooted forests.")
@click.option("--rho", is_flag=True, help="The metric rho.")
@click.option("--centres", "--centers", is_flag=True, help="Remoteness, and four kinds of centre.")
@click.option("--increasing-path", nargs=2, metavar="U V", help="A path from U to V on which row V rises.")
@click.option("--heat", metavar="V", help="Implicit Euler steps from a unit of heat at V.")
@click.option("--steps", type=click.IntRange(min=0), metavar="K", help="Steps of --heat.  [default: 1]")
@click.option("--lu", is_flag=True, help="The LU factors of a path, and their inverses.")
@click.option("--closed-form", is_flag=True, help="The formula for a path, star, starlike tree or broom.")
@click.option("--bounds", is_flag=True, help="Bounds on the entries of a tree's B.")
@click.option("--draw", metavar="FILE", help="Draw the graph; several graphs get numbered files.")
@click.option("--format", "format_name", metavar="NAME", help="The format of the files.  [default: detected]")
@click.option("--skip-bad", is_flag=True, help="Skip unreadable lines, and count them on standard error.")
@options.plugins
@click.option("--json", "style", flag_value="json", help="Print JSON Lines.")
@click.option("--latex", "style", flag_value="latex", help="Print LaTeX.")
def command(
    inputs: tuple[str, ...],
    h: str,
    draw: str | None,
    format_name: str | None,
    skip_bad: bool,
    formulas: tuple[str, ...],
    plugins: tuple[str, ...],
    style: str | None,
    **asked: Any,
) -> None:
    """Print B and its smallest entry, exactly.

    An INPUT is a file, a folder, - for standard input, graph6 or sparse6, or a name such as path:100,
    star:7 or broom:6,5. Vertices go by the input's own labels, or else by numbers from 0.

    For a pattern such as "double-star:p,q" it prints closed forms in the letters, and with one letter their limits.
    """
    from itertools import chain, islice

    from searcher.cli.rows import print_document, print_json
    from searcher.cli.skipping import skipping
    from searcher.errors import InputError
    from searcher.evaluation.step import parse_step
    from searcher.presenting.graph_sections import Request
    from searcher.presenting.graphs import graph_document, graph_row
    from searcher.reading import resolve_inputs
    from searcher.verbs.show import GraphReport, asks_for_forms

    if asks_for_forms(inputs, formulas, h):
        if flags := [name for name, value in (asked | {"draw": draw}).items() if value not in (None, False)]:
            raise InputError(
                f"--{flags[0].replace('_', '-')} is for one graph at one h, and not for closed forms"
            )
        _print_forms(inputs, formulas, h, plugins, style)
        return
    step, request = parse_step(h), Request(**asked)
    number = 0
    with skipping(skip_bad) as on_bad:
        graphs = resolve_inputs(inputs, format_name, on_bad)
        ahead = list(islice(graphs, 2 if draw is not None else 0))
        for number, graph in enumerate(chain(ahead, graphs), 1):
            report = GraphReport(graph, step)
            if style == "json":
                print_json(graph_row(report, request))
            else:
                print_document([*[""] * (number > 1), *graph_document(report, request)], style)
            if draw is not None:
                _draw(report, draw, number if len(ahead) > 1 else None)
    if number == 0:
        click.echo("the input holds no graph", err=True)


def _print_forms(
    patterns: tuple[str, ...], formulas: tuple[str, ...], h: str, plugins: tuple[str, ...], style: str | None
) -> None:
    from searcher.cli.rows import note, print_document, print_rows
    from searcher.presenting.forms import form_row, forms_document, reasons
    from searcher.proving.forms import closed_forms

    for place, pattern in enumerate(patterns):
        forms = list(closed_forms(pattern, formulas, h, plugins))
        if style == "json":
            print_rows(map(form_row, forms), [], style)
            for reason in reasons(forms):
                note(reason)
        else:
            print_document([*[""] * (place > 0), *forms_document(forms)], style)


def _draw(report: Any, file: str, number: int | None) -> None:
    import os
    from pathlib import Path

    from searcher.errors import InputError
    from searcher.presenting.drawing import draw

    stem, suffix = os.path.splitext(file)
    path = Path(file if number is None else f"{stem}-{number}{suffix}")
    try:
        draw(report.graph, path, report.h)
    except OSError as error:
        raise InputError(f"cannot write {path}: {error.strerror or error}") from None
    click.echo(f"wrote {path}", err=True)
