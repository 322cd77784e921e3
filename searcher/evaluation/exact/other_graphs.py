"""The graphs that `on(GRAPH, FORMULA)` moves to."""

from collections.abc import Callable
from dataclasses import replace
from fractions import Fraction
from functools import lru_cache, partial

from searcher.constructions.table import Built, TooLarge
from searcher.constructions.terms import Pattern
from searcher.errors import InputError
from searcher.formula.graphs import pattern_of, term_at
from searcher.graphs.graph import Setting
from searcher.invariants.facts import Facts
from searcher.numbers import Undecided, Undefined

_KEPT = 64
"""So many other graphs keep what has been worked out about them."""


def facts_on(facts: Facts, graph: str, arguments: tuple[int, ...]) -> Facts:
    pattern = pattern_of(graph, len(arguments))
    if not pattern.reads_this:
        return _named(None, facts.step, facts.graph.setting, pattern, arguments)
    if facts_on not in facts.memo:
        made = partial(_constructed, Built.of(facts.graph), facts.step, facts.graph.setting)
        facts.memo[facts_on] = lru_cache(_KEPT)(made)
    construct: Callable[[Pattern, tuple[int, ...]], Facts] = facts.memo[facts_on]
    return construct(pattern, arguments)


def induced_facts(facts: Facts, vertices: tuple[int, ...]) -> Facts:
    """The vertices keep their order. Only the latest subgraph is kept."""
    if facts.memo.get(induced_facts, (None,))[0] != vertices:
        graph = replace(facts.graph.induced(vertices), setting=facts.graph.setting)
        facts.memo[induced_facts] = vertices, Facts(graph, facts.step)
    found: Facts = facts.memo[induced_facts][1]
    return found


def _constructed(
    this: Built | None, h: Fraction, setting: Setting, pattern: Pattern, sizes: tuple[int, ...]
) -> Facts:
    """A family's letters keep their values on the other graph."""
    try:
        if term := term_at(pattern, sizes):
            return Facts(replace(term.built(this).graph(), setting=setting), h)
    except TooLarge:
        raise Undecided(f"a {pattern.word} graph past the limits on size") from None
    except InputError as problem:
        if this:
            raise Undefined(f"a graph that cannot be made: {str(problem).partition(', as in')[0]}") from None
    raise Undefined(f"a {pattern.word} graph of sizes that it cannot have")


_named = lru_cache(_KEPT)(_constructed)
