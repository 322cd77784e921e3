"""The runs of a store: how each stands, and how far it has got."""

from collections.abc import Iterator, Sequence
from datetime import datetime
from pathlib import Path

from searcher.presenting.document import Part, Row, Table, cell_text
from searcher.presenting.sweeps import ONE_NUMBERING, result_row
from searcher.presenting.words import counted
from searcher.results import Run
from searcher.sweeping.planning import spell_duration

COLUMNS = ("id", "updated", "outcome", "coverage", "graphs", "violated", "command")

_COMMAND_ROOM = 40


def run_row(run: Run, store: Path) -> dict[str, object]:
    """For JSON and CSV."""
    results = [result_row(result) for result in run.results]
    return vars(run) | _coverage(run)[0] | {"results": results, "store": str(store)}


def runs_table(runs: Sequence[Run], width: int | None = None) -> Table:
    """Where the whole of it does not fit, it is put in fewer words."""
    rows: list[Row] = [vars(run) | _coverage(run)[0] | {"state": _state(run)} for run in runs]
    columns = [
        name for name in ("id", "updated", "state", *COLUMNS[2:]) if name != "state" or any(map(_state, runs))
    ]
    if width and _width(rows, columns[:-1]) + _COMMAND_ROOM > width:
        rows = [_brief_row(run) for run in runs]
        columns = list(rows[0])
        for spare in ("updated", "violated"):
            if _width(rows, columns[:-1]) + _COMMAND_ROOM // 2 > width:
                columns.remove(spare)
    return Table(rows, columns, elastic=["outcome", "command"])


def runs_document(runs: Sequence[Run], store: Path, width: int | None) -> Iterator[Part]:
    if not runs:
        yield f"No run is stored yet in {store}."
        return
    yield runs_table(runs, width)
    yield f"Store: {store}"
    stopped = [run for run in runs if run.state == "dead" and _coverage(run)[0]["complete"] is False]
    if stopped and not any(run.state == "running" for run in runs):
        yield f"`searcher runs --resume {stopped[-1].id}` takes up run {stopped[-1].id}."


def _width(rows: Sequence[Row], columns: Sequence[str]) -> int:
    return sum(2 + max(len(name), *(len(cell_text(row[name])) for row in rows)) for name in columns)


def _state(run: Run) -> str:
    if run.state == "running" and run.seconds_left is not None:
        return f"running, {spell_duration(run.seconds_left)} left"
    return "" if run.state == "ended" else run.state


def _brief_row(run: Run) -> Row:
    coverage, share = _coverage(run)
    return {
        "id": run.id,
        "updated": f"{datetime.fromisoformat(run.updated).astimezone():%b %d %H:%M}",
        "outcome": _state(run) or run.outcome,
        "coverage": share,
        "violated": coverage["violated"],
        "command": " ".join(run.command.removeprefix("searcher ").split()),
    }


def _coverage(run: Run) -> tuple[dict[str, object], str]:
    """In full and in a word. Each order counts as far as its least advanced conjecture has got."""
    slowest = {
        result.n: result for result in sorted(run.results, key=lambda r: (r.complete, r.graphs), reverse=True)
    }.values()
    graphs, done = sum(result.graphs for result in slowest), sum(result.shards_done for result in slowest)
    complete, share = all(result.complete for result in slowest) and not run.orders_left, "incomplete"
    if complete:
        coverage = share = "complete" if slowest else ""
        if any(result.numbering for result in run.results):
            coverage = share = f"complete {ONE_NUMBERING}"
    elif run.orders_left:
        coverage = f"incomplete: {counted(run.orders_left, 'order')} not begun"
    elif all(result.shards for result in slowest):
        shards = sum(result.shards or 0 for result in slowest)
        coverage, share = (
            f"incomplete: {done:,} of {shards:,} shards",
            f"incomplete, {done * 1000 // shards / 10}%",
        )
        if all(result.expected is not None for result in slowest):
            share = f"{graphs * 1000 // max(1, sum(result.expected or 0 for result in slowest)) / 10}%"
            coverage, share = f"{coverage}, {share}", f"incomplete, {share}"
    else:
        coverage = "incomplete: the input was not read to its end"
    totals = {"graphs": graphs, "violated": sum(result.violated for result in run.results)}
    facts = {"coverage": coverage, "complete": complete and bool(slowest)}
    return facts | (totals if slowest else dict.fromkeys(totals)), share
