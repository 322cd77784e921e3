"""Options that mean the same in every command."""

from collections.abc import Callable
from typing import TYPE_CHECKING, Any

import click

if TYPE_CHECKING:
    from searcher.sweeping.selection import Selection

Decorator = Callable[[Any], Any]


def _together(*decorators: Decorator) -> Decorator:
    def apply(function: Any) -> Any:
        for decorator in reversed(decorators):
            function = decorator(function)
        return function

    return apply


claims = _together(
    click.option(
        "-c",
        "--conjecture",
        "conjectures",
        multiple=True,
        metavar="NAME",
        help="A catalogue entry, or a group.",
    ),
    click.option("--claim", "claims", multiple=True, metavar="FORMULA", help="A claim, typed in one line."),
)
where = click.option("--where", metavar="FORMULA", help="Skip the graphs for which this is false.")
equality = click.option(
    "--equality", metavar="FORMULA", help="Test a guess: the claim is tight exactly where this is true."
)
step = click.option("--h", default="1", metavar="P/Q", help="The step h in B = (I + hL)^-1.  [default: 1]")
plugins = click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE",
    help="Load conjectures and invariants from a Python file.",
)
db = click.option(
    "--db", metavar="PATH", help="The store.  [default: $SEARCHER_DB, else results/sweeps.sqlite]"
)
jobs = click.option(
    "--jobs", "-j", type=int, metavar="N", help="Worker processes.  [default: one for each core]"
)
bounds = _together(
    click.option("--min-degree", type=int, metavar="D", help="List only graphs with no smaller degree."),
    click.option("--max-degree", type=int, metavar="D", help="List only graphs with no larger degree."),
    click.option(
        "--edges", metavar="A..B", help="List only graphs with so many edges, as in 9..12 or n..n+2."
    ),
)
generator = click.option(
    "--generator", metavar="NAME", help="List the family with geng, for a second opinion.  [default: own]"
)
reading = _together(
    click.option("--format", metavar="NAME", help="The format of input files.  [default: detected]"),
    click.option("--skip-bad", is_flag=True, help="Skip and count unreadable lines."),
)
source = _together(
    click.argument("family"), click.argument("orders", required=False), bounds, generator, reading
)
graph_limit = click.option(
    "--graph-limit", metavar="TIME", help="Leave a graph undecided if it takes longer than this, such as 30s."
)
overnight = _together(
    graph_limit,
    click.option(
        "--time-limit", metavar="TIME", help="Stop after this long, such as 8h. The same command resumes."
    ),
    click.option("--estimate", is_flag=True, help="Only predict the time, from a sample of the shards."),
    click.option(
        "--shard", metavar="I/N", help="Do part I of N, for a batch queue; `merge` joins the stores."
    ),
    click.option("--scheduler", metavar="ADDRESS", help="Run the shards on this dask.distributed cluster."),
)
as_json = click.option("--json", "as_json", is_flag=True, help="Print JSON Lines.")
fail_on_counterexample = click.option(
    "--fail-on-counterexample", is_flag=True, help="Exit with status 3 if there is one."
)
certificates = click.option(
    "--certificates", metavar="FOLDER", help="Write a certificate for each counterexample shown."
)


def _picture(context: click.Context, parameter: click.Parameter, path: str | None) -> str | None:
    """Refuse a hopeless name before the work starts."""
    if path is not None:
        from searcher.presenting.drawing import checked_picture

        checked_picture(path)
    return path


draw = click.option(
    "--draw",
    metavar="FILE",
    callback=_picture,
    help="Draw the graphs in one gallery: .svg, .png, .tex or .tikz.",
)


DIGITS = "searcher.digits"
"""Where --digits waits in the context for `print_document`."""


def _remember_digits(context: click.Context, parameter: click.Parameter, digits: int | None) -> None:
    context.meta[DIGITS] = digits


_digits = click.option(
    "--digits",
    type=click.IntRange(1, 100_000),
    metavar="D",
    expose_value=False,
    callback=_remember_digits,
    help="Round the values to D significant digits.",
)


def style(graph6: bool = True, digits: bool = True) -> Decorator:
    """The flags that choose how a listing is printed. All but --digits set `style`."""
    kinds = {"json": "JSON Lines", "csv": "CSV", "latex": "a LaTeX table"} | (
        {"graph6": "bare graph6 lines"} if graph6 else {}
    )
    flags = [
        click.option(f"--{kind}", "style", flag_value=kind, help=f"Print {words}.")
        for kind, words in kinds.items()
    ]
    return _together(*flags, *[_digits] * digits)


RUN_KEYS = ("jobs", "scheduler", "shard", "time_limit", "graph_limit")


def pick(given: dict[str, Any], *names: str) -> dict[str, Any]:
    return {name: given[name] for name in names}


def selection(given: dict[str, Any]) -> "Selection":
    """The graphs that the options of `source` describe."""
    from searcher.sweeping.selection import Choice, select

    return select(**pick(given, "family", "orders", *Choice.__annotations__))
