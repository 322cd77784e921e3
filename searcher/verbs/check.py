"""`check`: claims on graphs that the user brings, on the exact path."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import closing
from fractions import Fraction

from searcher import activity
from searcher.display import Results
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.graphs.graph import Graph
from searcher.graphs.subject import OneGraph
from searcher.invariants.facts import Facts
from searcher.reading import resolve_inputs
from searcher.registry.entries import Conjecture
from searcher.registry.registry import Plugin, Posed, Registry
from searcher.results import CheckResult, spell_out
from searcher.sweeping.limiting import answering, lookout_for
from searcher.sweeping.planning import parse_limit


def check(
    *inputs: object,
    conjectures: str | Conjecture | Iterable[str | Conjecture] = (),
    claims: str | Iterable[str] = (),
    where: str | None = None,
    equality: str | None = None,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
    format: str | None = None,
    graph_limit: str | float | None = None,
) -> list[CheckResult]:
    """Decide claims on networkx graphs, graph6 strings, named graphs and files.

    With no conjecture and no claim, every catalogue entry runs. `equality` is a test that should be true
    exactly where a claim holds with equality: see `equality_mismatch`.

    >>> [result] = check("FsPA?", conjectures="merris-connectivity")
    >>> result.verdict, str(result.smaller)
    ('violated', '8/19')
    """
    posed = Registry(plugins).claims(conjectures, claims, where=where, h=parse_step(h), equality=equality)
    return Results(result for _, _, result in check_each(inputs, posed, format, graph_limit=graph_limit))


def check_each(
    inputs: Iterable[object],
    posed: Sequence[Posed],
    format: str | None = None,
    on_bad: Callable[[InputError], None] | None = None,
    graph_limit: str | float | None = None,
) -> Iterator[tuple[Posed, Graph, CheckResult]]:
    limit = parse_limit(graph_limit)
    exact = answering([claim.question for claim in posed], limit)
    with closing(exact), lookout_for(limit).watching() as slate:
        for graph in resolve_inputs(inputs, format, on_bad):
            facts = Facts(graph, posed[0].question.h)
            for index, claim in enumerate(posed):
                with activity.writing_to(slate), activity.working_on(OneGraph.of(graph)):
                    result = spell_out(claim, graph, exact.do(index, facts))
                yield claim, graph, result
