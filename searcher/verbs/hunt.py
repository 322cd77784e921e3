"""`hunt`: from the user's words to stored results."""

import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from fractions import Fraction
from itertools import groupby
from numbers import Integral
from typing import TYPE_CHECKING, Any, overload

from searcher.display import Results
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.families.family import parse_family, parse_orders
from searcher.graphs import graph6
from searcher.hunting import steering
from searcher.hunting.budget import Budget
from searcher.hunting.problem import LARGEST_ORDER, Problem
from searcher.invariants.letters import members_for
from searcher.numbers.value import Value
from searcher.reading.inputs import resolve_inputs
from searcher.registry.entries import Conjecture
from searcher.registry.registry import Plugin, Posed, Registry, as_list
from searcher.results import HuntResult, Optimised, Optimum, spell_out
from searcher.sweeping.planning import parse_limit
from searcher.tally import Kept
from searcher.workers.pool import job_count

if TYPE_CHECKING:
    from searcher.hunting.engine import Ending, Judged

_DEFAULT_ORDERS = range(2, 401)
_DEFAULT_ORDERS_OF_OPTIMA = range(2, 41)


@overload
def hunt(*, min: str, max: None = None, **others: Any) -> list[Optimum]: ...
@overload
def hunt(*, max: str, min: None = None, **others: Any) -> list[Optimum]: ...
@overload
def hunt(*, min: None = None, max: None = None, **others: Any) -> list[HuntResult]: ...
def hunt(  # type: ignore[misc]
    *,
    conjectures: str | Conjecture | Iterable[str | Conjecture] = (),
    claims: str | Iterable[str] = (),
    min: str | None = None,
    max: str | None = None,
    family: str | None = None,
    orders: str | int | Iterable[int] | None = None,
    where: str | None = None,
    h: int | str | Fraction = 1,
    min_degree: int | None = None,
    max_degree: int | None = None,
    edges: str | int | tuple[int, int | None] | None = None,
    generator: str | None = None,
    seconds: float | None = None,
    evaluations: int | None = None,
    seed: int = 0,
    starts: object = (),
    small_orders: bool = True,
    shrink: bool = True,
    graph_limit: str | float | None = None,
    jobs: int | None = None,
    plugins: Plugin | Iterable[Plugin] = (),
    db: str | os.PathLike[str] | None = None,
) -> list[HuntResult] | list[Optimum]:
    """Search for a counterexample to each claim, certify it exactly, shrink it and store it.

    With `min` or `max` instead, search for the best graph of each order. `starts` lists graphs to start from.
    A hunt ends at a find, after `seconds`, or after `evaluations`; with neither limit, after 60 seconds.
    The same `seed` and `evaluations` give the same graph, whatever `jobs` is. A graph that takes longer
    than `graph_limit` is dropped, and listed in the result. With `shrink=False`, a find is returned as it is.

    >>> [result] = hunt(conjectures="merris-connectivity")
    >>> result.found, result.n, result.smallest
    (True, 7, True)
    >>> [(best.name, best.proved) for best in hunt(min="omega", family="trees", orders=9)]
    [('path:9', True)]
    """
    posed = pose(conjectures, claims, min, max, where, parse_step(h), plugins, family)
    orders = None if orders is None else parse_orders(orders)
    narrowed = {"min_degree": min_degree, "max_degree": max_degree, "edges": edges, "generator": generator}
    problems = [problem_of(each, family, orders, small_orders, shrink, **narrowed) for each in posed]
    budget, command = (
        Budget.checked(seconds, evaluations, parse_limit(graph_limit)),
        f"searcher.hunt({', '.join(p.name for p in posed)})",
    )
    results = list(hunt_each(posed, problems, starts, budget, seed, jobs, db, lambda message: None, command))
    return Results[Any](results[0].optima if isinstance(results[0], Optimised) else results)


def pose(
    conjectures: str | Conjecture | Iterable[str | Conjecture],
    claims: str | Iterable[str],
    least: str | None,
    greatest: str | None,
    where: str | None,
    h: Fraction,
    plugins: Plugin | Iterable[Plugin],
    family: str | None = None,
) -> list[Posed]:
    named: list[str | Conjecture] = as_list(conjectures)
    typed: list[str] = as_list(claims)
    asked = bool(named or typed) + (least is not None) + (greatest is not None)
    if not asked:
        raise InputError(
            "say what to hunt: a conjecture (-c NAME), a claim (--claim FORMULA), or --min or --max FORMULA"
        )
    if asked > 1:
        raise InputError("a hunt takes claims, or --min, or --max: give one of the three")
    registry = Registry(plugins, () if family is None else parse_family(family).letters)
    if (formula := greatest if least is None else least) is not None:
        return [registry.objective(formula, "max" if least is None else "min", where=where, h=h)]
    return registry.claims(named, typed, where=where, h=h)


def problem_of(
    claim: Posed,
    family_name: str | None,
    orders: str | int | Iterable[int] | None,
    small_orders: bool,
    shrink: bool = True,
    **narrowed: Any,
) -> Problem:
    """`narrowed` are the keywords of `parse_family`."""
    on_trees = steering.demands(claim.question.hypothesis, "tree")
    if family_name is None:
        family_name = "trees" if on_trees else "connected"
    family = members_for(parse_family(family_name, **narrowed), claim.question.formulas)
    kind = "trees" if on_trees or family.only_trees else "graphs"
    largest = LARGEST_ORDER["parents" if kind == "trees" else "graph6"]
    usual = _DEFAULT_ORDERS if claim.question.goal == "claim" else _DEFAULT_ORDERS_OF_OPTIMA
    chosen = [n for n in usual if n <= largest] if orders is None else parse_orders(orders)
    if chosen[-1] > largest:
        raise InputError(f"order {chosen[-1]:,}: a hunt reaches {kind} of order {largest}")
    return Problem(claim.question, family, tuple(chosen), small_orders, bool(shrink))


def hunt_each(
    posed: Sequence[Posed],
    problems: Sequence[Problem],
    starts: object,
    budget: Budget,
    seed: int,
    jobs: int | None,
    db: str | os.PathLike[str] | None,
    note: Callable[[str], None],
    command: str,
) -> Iterator[HuntResult | Optimised]:
    from searcher.hunting import engine
    from searcher.store import Store

    if not (isinstance(seed, Integral) and int(seed) >= 0):
        raise InputError(f"a seed is a whole number from 0 up, not {repr(seed)[:40]}")
    workers, seed = job_count(jobs), int(seed)
    given = list(resolve_inputs(starts if isinstance(starts, list | tuple | Iterator) else [starts]))
    if large := [graph.n for graph in given if graph.n > LARGEST_ORDER["graph6"]]:
        raise InputError(
            f"a graph to start from has {large[0]:,} vertices: the limit is {LARGEST_ORDER['graph6']}"
        )
    with Store.open(db) as store:
        for claim, problem in zip(posed, problems, strict=True):
            ending = engine.run(problem, given, seed, budget, workers, note)
            facts: dict[str, Any] = {
                "family": problem.family.name,
                "orders": spell(problem.orders),
                "seed": seed,
                "seconds": ending.seconds,
                "evaluations": ending.evaluations,
                "strategy": ending.graphs[-1].strategy if ending.graphs else None,
            }
            store.add_hunt(claim, command, facts, [_kept(each, problem) for each in ending.graphs])
            yield (
                _result(claim, problem, ending, facts)
                if problem.is_claim
                else _optimised(ending, claim.question.numbering)
            )
            if ending.interrupt:
                raise ending.interrupt


def _kept(judged: "Judged", problem: Problem) -> tuple[str, int, Kept]:
    graph, answer = judged.graph, judged.answer
    if problem.is_claim:
        kind = "counterexample" if answer.verdict == "violated" else "closest"
        return kind, graph.n, Kept.of("counterexample", graph, b"", answer)
    return (
        "extreme" if judged.proved else "best",
        graph.n,
        Kept.of("extreme", graph, b"", answer, problem.question.goal),
    )


def _result(claim: Posed, problem: Problem, ending: "Ending", facts: dict[str, Any]) -> HuntResult:
    check = next((spell_out(claim, each.graph, each.answer) for each in ending.graphs), None)
    found = check is not None and check.verdict == "violated"
    smaller = [n for n in problem.orders if not (found and check and n >= check.n)]
    ruled_out = [n for n in smaller if n in ending.exhausted]
    judged = {n: count for n, count in ending.judged.items() if n in problem.orders}
    return HuntResult(
        conjecture=claim.name,
        found=found,
        graph6=check.graph6 if check else None,
        n=check.n if check else None,
        check=check,
        name=next((each.name for each in ending.graphs), None),
        ruled_out=spell(ruled_out) or None,
        smallest=found and ruled_out == smaller,
        numbering=claim.question.numbering,
        judged=sum(judged.values()),
        reached=max(judged, default=None),
        dropped=tuple(map(graph6.encode, ending.dropped)),
        **facts,
    ).asked_as(claim)


def _optimised(ending: "Ending", numbering: str) -> Optimised:
    optima = [
        Optimum(
            each.graph.n,
            Value(each.answer.value),
            graph6.encode(each.graph),
            each.name,
            each.proved,
            numbering,
            dict(each.answer.at),
        )
        for each in ending.graphs
        if each.answer.value is not None
    ]
    dropped = tuple(map(graph6.encode, ending.dropped))
    return Optimised(optima, ending.seconds, ending.evaluations, ending.exhausted, numbering, dropped)


def spell(orders: Sequence[int]) -> str:
    runs = ([n for _, n in run] for _, run in groupby(enumerate(orders), lambda pair: pair[1] - pair[0]))
    return ",".join(f"{run[0]}..{run[-1]}" if len(run) > 1 else str(run[0]) for run in runs)
