"""Exact work on one graph after another, with a limit on the time for each."""

from collections.abc import Callable, Sequence
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial
from typing import Any, Generic, TypeVar

from searcher import activity
from searcher.evaluation.cells import ExactCells
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Answer, Question
from searcher.graphs.subject import OneGraph
from searcher.invariants.facts import Facts
from searcher.numbers.value import Value, number_of
from searcher.workers.guard import Guard, OvertimeError
from searcher.workers.lookout import Lookout

Result = TypeVar("Result")
Jobs = Callable[[], Sequence[Callable[[Facts], Result]]]
"""Makes the functions to apply to each graph. It can be sent to another process, and they need not be."""

_CACHED_ENTRIES = 100_000  # of B, over all the graphs whose exact facts are remembered


def lookout_for(limit: float | None) -> Lookout:
    return Lookout(
        "" if limit else "With --graph-limit TIME, such a graph is left undecided and the rest go on."
    )


def facts_capacity(n: int) -> int:
    return max(1, _CACHED_ENTRIES // n**2)


class ExactWork(Generic[Result]):
    """Applies jobs to graphs. With a `limit` they run in another process, and an overdue one gives `late(why)`.

    Each job has the whole limit until one has run out of it on that graph. The others then share a quarter
    of it, which is enough for the easy ones.
    """

    def __init__(self, jobs: Jobs[Result], h: Fraction, limit: float | None, late: Callable[[str], Result]):
        self._jobs, self._late, self.limit = jobs(), late, limit
        self._guard = Guard(partial(_Remote, jobs, h)) if limit else None
        self.overdue: set[OneGraph] = set()
        self.late_jobs: set[int] = set()
        self._remembered: dict[tuple[int, OneGraph], Result] = {}
        """The results that would be slow to get again, and might then come out otherwise."""

    def do(self, job: int, facts: Facts) -> Result:
        graph = OneGraph.of(facts.graph)
        with activity.working_on(graph):
            if not (self._guard and self.limit):
                return self._jobs[job](facts)
            if (job, graph) in self._remembered:
                return self._remembered[job, graph]
            share = self.limit / (4 * len(self._jobs))
            try:
                result: Result = self._guard.call(
                    share if graph in self.overdue else self.limit, "do", job, graph
                )
                if self._guard.seconds < share / 4:
                    return result
            except OvertimeError:
                self.overdue.add(graph)
                self.late_jobs.add(job)
                result = self._late(f"it took longer than the graph limit of {self.limit:g} s")
            self._remembered[job, graph] = result
            return result

    def close(self) -> None:
        if self._guard:
            self._guard.close()


class _Remote:
    def __init__(self, jobs: Jobs[Any], h: Fraction) -> None:
        self._jobs, self._h = jobs(), h
        self._n = 0

    def do(self, job: int, graph: OneGraph) -> Any:
        if graph.n != self._n:
            self._n = graph.n
            self._facts_of = lru_cache(facts_capacity(graph.n))(lambda one: Facts(one.graph, self._h))
        return self._jobs[job](self._facts_of(graph))


def answering(questions: Sequence[Question], limit: float | None) -> ExactWork[Answer]:
    """The exact path, with a job for each question."""
    jobs = partial(_answers, questions, limit is not None)
    return ExactWork(jobs, questions[0].h, limit, lambda why: Answer("undecided", reason=why))


def _answers(questions: Sequence[Question], is_timed: bool) -> list[Callable[[Facts], Answer]]:
    if questions[0].goal == "count":
        return [ExactCells(question).answer for question in questions]
    evaluators = map(ExactEvaluator, questions)
    return [partial(_simplified, each) if is_timed else each.answer for each in evaluators]


def _simplified(evaluator: ExactEvaluator, facts: Facts) -> Answer:
    """Putting the numbers in the form that is shown can be the slow part, so it is timed too."""
    answer = evaluator.answer(facts)
    if answer.value is not None:
        answer = replace(answer, value=number_of(Value(answer.value)))
    if instance := answer.instance:
        larger, smaller = number_of(Value(instance.larger)), number_of(Value(instance.smaller))
        answer = replace(answer, instance=replace(instance, larger=larger, smaller=smaller))
    return answer
