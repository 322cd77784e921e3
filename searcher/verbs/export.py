"""`export`: exact values of chosen formulas on every graph."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator
from contextlib import closing
from dataclasses import dataclass, replace
from fractions import Fraction
from functools import partial
from typing import Any, NamedTuple, Unpack

from searcher.display import Rows, Shown
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import Builder, Code
from searcher.evaluation.numbering import dependence
from searcher.evaluation.question import Question
from searcher.evaluation.step import parse_step
from searcher.formula.syntax import Node
from searcher.graphs import graph6
from searcher.graphs.batch import Batch
from searcher.graphs.convert import to_networkx
from searcher.graphs.graph import Graph
from searcher.graphs.subject import OneGraph
from searcher.invariants import Definition
from searcher.invariants.facts import Facts
from searcher.invariants.letters import letters_of, members_for
from searcher.kernels import frame
from searcher.numbers import Undecided, Undefined
from searcher.numbers.value import Value
from searcher.presenting.caveats import as_numbered
from searcher.registry.registry import Plugin, Registry, as_list
from searcher.registry.vocabulary import Vocabulary
from searcher.sweeping.known_values import Known, known_values, question_for, truths
from searcher.sweeping.limiting import ExactWork, lookout_for
from searcher.sweeping.planning import input_seconds, parse_limit
from searcher.sweeping.request import Observer
from searcher.sweeping.screening import LimitedScreen, screen_for
from searcher.sweeping.selection import Choice, Input, Orders, Source, select, takes_choice
from searcher.sweeping.survey import Survey, warn
from searcher.verbs.columns import with_columns

Cell = Value | bool | str
"""A value, or else `undefined` or `undecided`."""

MAX_GRAPHS = 1_000_000
MAX_FILTERED_GRAPHS = 100_000_000

_WORTH_COMPILING = 5_000
_LEAST_BATCH = 16
_ROWS_AT_ONCE = 500
_COLUMN_SECONDS = 1e-4


@with_columns
@dataclass(frozen=True, kw_only=True)
class Exported(Shown):
    """The chosen values on one graph. `pandas.DataFrame` makes a column of each."""

    graph6: str
    n: int
    values: dict[str, Value | bool | None]
    """By formula. None where there is no value."""
    missing: dict[str, str]
    """For each formula with no value: `undefined` or `undecided`."""

    @property
    def graph(self) -> Any:
        """The graph in networkx."""
        return to_networkx(graph6.decode(self.graph6))


@takes_choice
def export(
    family: Source,
    orders: Orders = None,
    *,
    invariants: str | Iterable[str],
    where: str | None = None,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
    jobs: int | None = None,
    graph_limit: str | float | None = None,
    **choice: Unpack[Choice],
) -> Iterator[Exported]:
    """Exact values of numbers and tests, one graph at a time, for a small family or a file.

    Graphs on which `where` is undefined or undecided are left out; a warning counts them.

    >>> sorted(str(row.values["omega"]) for row in export("trees", 4, invariants="omega"))
    ['1/10', '1/21']
    """
    selection = select(family, orders, **choice)
    return Rows(
        Export(Survey(selection, jobs, Observer(warn)), invariants, where, h, plugins, graph_limit).rows()
    )


def _number_or_test(vocabulary: Vocabulary, text: str) -> Node:
    try:
        return vocabulary.parse(text, "test")
    except InputError:
        return vocabulary.parse(text, "number")


class _LeftOut(NamedTuple):
    """A graph on which the filter has no value."""

    verdict: str
    graph6: str


@dataclass(frozen=True)
class _Table:
    """What a worker needs to write the rows of a shard."""

    columns: dict[str, Node]
    plugins: tuple[Definition, ...]
    h: Fraction
    filter: Question | None
    is_screened: bool
    graph_limit: float | None
    screened: dict[int, Question]
    """By place, the columns that the screen is tried on first."""

    def __call__(self, batches: Iterator[Batch]) -> Iterator[list[Exported | _LeftOut]]:
        """What is finished goes out before each piece of exact work, since that may take long."""
        with closing(ExactWork(self._jobs, self.h, self.graph_limit, lambda why: "undecided")) as work:
            for batch, admitted in (
                part for each in batches for part in self._candidates(each, work.overdue)
            ):
                finished: list[Exported | _LeftOut] = []
                for row, (wanted, *known) in enumerate(zip(admitted, *self._known(batch), strict=True)):
                    if finished and (
                        len(finished) == _ROWS_AT_ONCE or any(v is None for v in (wanted, *known))
                    ):
                        yield finished
                        finished = []
                    finished += self._finish(batch.graph(row), wanted, known, work)
                yield finished

    def _finish(
        self, graph: Graph, wanted: Known, known: list[Known], work: ExactWork[Cell]
    ) -> list[Exported | _LeftOut]:
        facts = Facts(graph, self.h)
        verdict = work.do(len(self.columns), facts) if wanted is None else wanted
        if isinstance(verdict, str):
            return [_LeftOut(verdict, graph6.encode(graph))]
        if not verdict:
            return []
        cells = (work.do(place, facts) if value is None else value for place, value in enumerate(known))
        return [_row(graph, dict(zip(self.columns, cells, strict=True)))]

    def _known(self, batch: Batch) -> list[list[Known]]:
        """For each column and graph."""
        found = {}
        if self.screened and len(batch) >= _LEAST_BATCH:
            found = dict(zip(self.screened, known_values(list(self.screened.values()), batch), strict=True))
        return [found.get(place, [None] * len(batch)) for place in range(len(self.columns))]

    def _jobs(self) -> list[Callable[[Facts], Cell]]:
        """One for each column, and last the filter's."""
        build = Builder(self.plugins)
        codes = [
            (build.test if tree.kind == "test" else build.number)(tree) for tree in self.columns.values()
        ]
        if self.filter:
            codes.append(Builder(self.filter.plugins).test(self.filter.statement))
        return [partial(_cell, code) for code in codes]

    def _candidates(self, batch: Batch, overdue: set[OneGraph]) -> Iterator[tuple[Batch, list[Known]]]:
        """The graphs that may meet the filter, and whether each is known to."""
        if not (self.filter and self.is_screened):
            yield batch, [None if self.filter else True] * len(batch)
            return
        screen = screen_for([self.filter], batch.encoding)
        if self.graph_limit:
            with closing(LimitedScreen([self.filter], batch.encoding, self.graph_limit, overdue)) as limited:
                parts = list(limited.survey(batch))
        else:
            parts = [(batch, screen.survey(batch))]
        for part, events in parts:
            if len(left := events[events["code"] != frame.Code.VIOLATED]):
                yield part.take(left["row"].astype(int)), truths(left)


class Export:
    """A request, checked before any graph is read."""

    def __init__(
        self,
        survey: Survey,
        invariants: str | Iterable[str],
        where: str | None,
        h: object,
        plugins: Plugin | Iterable[Plugin],
        graph_limit: str | float | None = None,
    ) -> None:
        step, registry = parse_step(h), Registry(plugins, letters_of(survey.selection.source))
        self.columns = {
            " ".join(text.split()): _number_or_test(registry.vocabulary, text) for text in as_list(invariants)
        }
        if not self.columns:
            raise InputError("name something to export, as in -i omega -i diameter")
        wanted = None if where is None else registry.claims(claims=[where], h=step)[0].question
        formulas = [*self.columns.values(), *(wanted.formulas if wanted else ())]
        source = members_for(survey.selection.source, formulas)
        survey = replace(survey, selection=replace(survey.selection, source=source))
        for text, tree in [*self.columns.items(), *([("--where", wanted.statement)] if wanted else [])]:
            for line in as_numbered(text, dependence(tree)):
                survey.observer.note(line)
        if wanted:
            survey = replace(
                survey, selection=survey.selection.where(wanted.statement, step, [*self.columns.values()])
            )
        if survey.selection.is_more_than(MAX_GRAPHS if where is None else MAX_FILTERED_GRAPHS):
            raise InputError(
                f"this family is too large to export: the limit is {MAX_GRAPHS:,} graphs, or "
                f"{MAX_FILTERED_GRAPHS:,} before --where. Take smaller orders, narrow it with --edges or "
                "degree bounds, or ask `searcher extremal` for the best graphs. A file or a pipe has no limit"
            )
        functions = registry.vocabulary.functions_in(self.columns.values())[0]
        self._survey = survey
        source, limit = survey.selection.source, parse_limit(graph_limit)
        is_large = survey.selection.is_more_than(_WORTH_COMPILING)
        is_long_file = isinstance(source, Input) and input_seconds(source.path, False) > 0
        questions = (question_for(tree, step) for tree in self.columns.values())
        screened = {
            place: one
            for place, one in enumerate(questions)
            if one and not limit and (is_large or is_long_file)
        }
        self._table = _Table(self.columns, functions, step, wanted, is_large, limit, screened)

    def rows(self) -> Generator[Exported, None, None]:
        with closing(self.rows_and_pauses()) as rows:
            yield from (row for row in rows if row is not None)

    def rows_and_pauses(self) -> Generator[Exported | None, None, None]:
        """With a None now and then, also while a graph is slow."""
        table, note = self._table, self._survey.observer.note
        screened = [table.filter] if table.filter and table.is_screened else []
        each = _COLUMN_SECONDS * len(self.columns) / (100 if screened else 1)
        left_out, listed = Counter[str](), 0
        first: dict[str, str] = {}
        for part in self._survey.parts(table, screened, each, lookout_for(table.graph_limit)):
            for item in [None] if part is None else part:
                if isinstance(item, _LeftOut):
                    left_out[item.verdict] += 1
                    first.setdefault(item.verdict, item.graph6)
                else:
                    listed += item is not None
                    yield item
        for verdict, count in left_out.items():
            note(
                f"Graphs left out because --where is {verdict} on them: {count:,}. The first is {first[verdict]}"
            )
        if not listed:
            note("No graph met the condition." if table.filter else "There is no graph to export.")


def _cell(code: Code[Any], facts: Facts) -> Cell:
    try:
        result = code(facts, {})
        return result if isinstance(result, bool) else Value(result)
    except Undefined:
        return "undefined"
    except Undecided:
        return "undecided"


def _row(graph: Graph, cells: dict[str, Cell]) -> Exported:
    values = {formula: None if isinstance(cell, str) else cell for formula, cell in cells.items()}
    missing = {formula: cell for formula, cell in cells.items() if isinstance(cell, str)}
    return Exported(graph6=graph6.encode(graph), n=graph.n, values=values, missing=missing)
