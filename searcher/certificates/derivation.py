"""What building and verifying share: the question behind a certificate's words, and its exact answer."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from itertools import islice, product
from typing import Any

from searcher.certificates import schema
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Answer, Question
from searcher.formula import syntax
from searcher.formula.printer import typed_letter
from searcher.graphs import graph6, sparse6
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.invariants import INVARIANTS, SPECTRA, Definition
from searcher.invariants.facts import Facts
from searcher.numbers import Number
from searcher.registry.registry import Registry, formula_of

_NAME = re.compile(r"\w[\w.+-]*")
_PYTHON_CLAIM = "Python function"
_MOST_READINGS = 256
_READ_BY = {name: each.eigenvalues for name, each in INVARIANTS.items() if each.eigenvalues}


@dataclass(frozen=True)
class Derivation:
    facts: Facts
    answer: Answer
    eigenvalues: dict[str, Number]
    """Those of the graph's named spectra that the hypothesis and the formula read, under names like lap[6]."""

    @property
    def objection(self) -> str | None:
        """Why the graph is no counterexample."""
        verdict = self.answer.verdict
        return {
            "violated": None,
            "held": "the claim holds on it",
            "skipped": "it does not meet the hypothesis",
        }.get(verdict, f"the claim is {verdict} on it ({self.answer.reason})")


def graph_code(graph: Graph) -> str:
    return graph6.encode(graph) if graph.n <= MAX_MATRIX_ORDER else sparse6.encode(graph)


def is_typed(name: str, formula: str) -> bool:
    return name.split() == formula.split()


def name_fits(name: str, formula: str) -> bool:
    """A claim goes by a conjecture's name, or by its own formula."""
    return is_typed(name, formula) or bool(_NAME.fullmatch(name))


def read_question(data: dict[str, Any], registry: Registry) -> Question:
    """Raises `InputError` for a formula that cannot be read, since a plugin may be missing."""
    name, formula = schema.text(data["conjecture"], "conjecture"), schema.text(data["formula"], "formula")
    hypothesis = None if data["hypothesis"] is None else schema.text(data["hypothesis"], "hypothesis")
    schema.require(name_fits(name, formula), f"the name {schema.brief(name)} does not go with the formula")
    h = schema.rational(data["h"], "h")
    schema.require(h > 0, "h must be positive")
    return pose(registry, name, formula, hypothesis, Fraction(int(h.p), int(h.q)))


def pose(registry: Registry, name: str, formula: str, hypothesis: str | None, h: Fraction) -> Question:
    vocabulary = of_hypothesis = registry.vocabulary
    entry = registry.conjectures.get(name)
    if formula.startswith(_PYTHON_CLAIM):
        if entry is None or not callable(entry.statement) or formula_of(entry) != formula:
            raise InputError(f"{name[:80]!r} is the {formula[:80]!r}, which no loaded plugin defines")
        statement = vocabulary.test_function(name, entry.statement)
    elif entry and entry.statement == formula:
        statement = registry.vocabulary_of(entry).parse(formula, "test")
        if hypothesis == registry.claims(name)[0].hypothesis:
            of_hypothesis = registry.vocabulary_of(entry)
    else:
        statement = vocabulary.parse(formula, "test")
    question = Question(
        name, statement, None if hypothesis is None else of_hypothesis.parse(hypothesis, "test"), h=h
    )
    return replace(question, plugins=vocabulary.functions_in(question.formulas)[0])


def derive(question: Question, graph: Graph) -> Derivation:
    own, eigenvalues = Facts(graph, question.h), dict[str, Number]()

    def recording(name: str) -> Definition:
        def exact(facts: Facts, *rank: int) -> Number:
            value = INVARIANTS[name].exact(facts, *rank)
            if facts is own:
                spectrum, ranks = (name, rank) if rank else _READ_BY[name](graph.n)
                eigenvalues.update({f"{spectrum}[{k}]": INVARIANTS[spectrum].exact(own, k) for k in ranks})
            return value

        return replace(INVARIANTS[name], exact=exact)

    recorded = replace(question, plugins=(*question.plugins, *map(recording, [*SPECTRA, *_READ_BY])))
    return Derivation(own, ExactEvaluator(recorded).answer(own), eigenvalues)


def answer_at(question: Question, derived: Derivation, at: object) -> Answer:
    """The same answer, decided by the sets and labellings in `at` if they are among the best."""
    if not isinstance(at, dict) or _is_at(derived.answer, at):
        return derived.answer
    texts: dict[tuple[syntax.Loop, syntax.Node], list[str]] = {}
    for fold in (part for part in question.statement.walk() if isinstance(part, syntax.Aggregate)):
        for loop in (loop for loop in fold.loops if isinstance(loop.domain, syntax.SearchDomain)):
            letter = typed_letter(
                loop.variables[0]
            )  # loops may share it, and then S' may belong to any of them
            if own := [
                text for name, text in at.items() if name.rstrip("'") == letter and isinstance(text, str)
            ]:
                texts[loop, fold.body] = own
    readings = (dict(zip(texts, each, strict=True)) for each in product(*texts.values()) if each)
    answers = (
        ExactEvaluator(question, each).answer(derived.facts) for each in islice(readings, _MOST_READINGS)
    )
    return next((answer for answer in answers if _is_at(answer, at)), derived.answer)


def _is_at(answer: Answer, at: dict[str, Any]) -> bool:
    return answer.verdict == "violated" and answer.instance is not None and dict(answer.instance.at) == at
