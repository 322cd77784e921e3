"""What each name in a claim means, and its value on one graph. Papers use the same symbols for other things."""

from collections.abc import Mapping
from contextlib import closing
from dataclasses import replace
from itertools import islice
from typing import NamedTuple

from searcher.evaluation.question import Question
from searcher.formula.printer import text_of
from searcher.formula.syntax import Constant, Copies, Count, Name, Spectrum, Variable
from searcher.graphs.graph import Graph
from searcher.invariants import EVERY_NAME, SIGNATURES
from searcher.invariants.facts import Facts
from searcher.invariants.letters import letters_in
from searcher.numbers.value import Value, describe
from searcher.registry.registry import Posed
from searcher.registry.vocabulary import Vocabulary
from searcher.results import NamedValue
from searcher.sweeping.limiting import answering

_LONGEST_LIST = 16
"""Up to this order, a name with one open index gets all its values, and no value takes long."""
_SECONDS = 3.0


class _Use(NamedTuple):
    text: str
    meaning: str
    formulas: tuple[str, ...]
    is_test: bool


def legend(posed: Posed, graph: Graph, at: Mapping[str, object]) -> list[NamedValue]:
    """`at` has the loop variables of the comparison that decides the claim."""
    vocabulary, h = posed.vocabulary, posed.question.h
    if vocabulary is None:
        return []
    named = vocabulary.names_in(posed.formula)
    here = {_use(vocabulary, name, graph, at) for name, is_here in named if is_here}
    every = dict.fromkeys(_use(vocabulary, name, graph, at) for name, _ in named)
    uses = [use if use in here else use._replace(formulas=()) for use in every]
    questions = []
    for use in uses:
        for formula in use.formulas:
            tree = (
                Count(vocabulary.parse(formula, "test"))
                if use.is_test
                else vocabulary.parse(formula, "number")
            )
            questions.append(Question(formula, tree, goal="min", h=h, plugins=posed.question.plugins))
    answers = []
    if questions:
        letters = (letter for letter in letters_in(posed.question.formulas) if letter in at)
        facts = Facts(replace(graph, setting=tuple((each, int(str(at[each]))) for each in letters)), h)
        with closing(answering(questions, _SECONDS if graph.n > _LONGEST_LIST else None)) as exact:
            answers = [exact.do(index, facts) for index in range(len(questions))]
    values = (answer.verdict if answer.value is None else Value(answer.value) for answer in answers)
    terms = []
    for use in uses:
        own: list[Value | str] = list(islice(values, len(use.formulas)))
        if use.is_test:
            own = [value if isinstance(value, str) else "true" if value == 1 else "false" for value in own]
        terms.append(NamedValue(use.text, use.meaning, own))
    return terms


def spell_term(term: NamedValue) -> str:
    shown = [
        value if isinstance(value, str) else describe(value, 40 if len(term.values) == 1 else 6)
        for value in term.values
    ]
    shown = [text.rpartition("≈ ")[2] for text in shown] if len(shown) > 1 else shown
    stated = f"{term.text} = {', '.join(shown)}".replace("= ≈", "≈") if shown else term.text
    return f"{stated}  ({term.meaning})"


def _use(
    vocabulary: Vocabulary, node: Name | Spectrum | Copies, graph: Graph, at: Mapping[str, object]
) -> _Use:
    if isinstance(node, Copies):
        text = node.name if node.free else text_of(node, SIGNATURES)
        return _Use(text, EVERY_NAME[node.name].meaning, () if node.free else (text,), node.is_test)
    name, usage, meaning, signature = vocabulary.describe(node.name)
    labels, indices = graph.vertex_labels, node.indices if isinstance(node, Name) else ()
    known: list[tuple[object, object]] = []  # each index as it is shown, and as a number
    for index in indices:
        if isinstance(index, Constant):
            known.append((index.value, index.value))
        elif isinstance(index, Variable) and index.name in at and not signature.is_spectrum:
            known += [(label, vertex) for vertex, label in enumerate(labels) if label == at[index.name]][:1]
    if not signature.indices:
        return _Use(name, meaning, (name,), signature.is_test)
    if len(known) == signature.indices:
        shown, typed = (f"{name}[{','.join(map(str, side))}]" for side in zip(*known, strict=True))
        return _Use(shown, f"{usage}: {meaning}", (typed,), signature.is_test)
    listed = range(graph.n) if signature.indices == 1 and graph.n <= _LONGEST_LIST else ()
    formulas = tuple(f"{name}[{k + signature.is_spectrum}]" for k in listed)
    return _Use(usage, meaning, formulas, signature.is_test)
