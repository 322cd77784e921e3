"""From a counterexample to its certificate."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Any

from flint import fmpz

from searcher.certificates import derivation, intervals, reals, schema
from searcher.certificates.derivation import Derivation
from searcher.errors import InputError
from searcher.evaluation.question import Question
from searcher.evaluation.step import parse_step
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS
from searcher.numbers import Number, Undecided
from searcher.registry.registry import Plugin, Registry

_NAMES_OF_B = {name for name, entry in INVARIANTS.items() if entry.reads_b}


def build(
    graph: Graph,
    *,
    name: str,
    formula: str,
    hypothesis: str | None,
    h: Fraction,
    plugins: Plugin | Iterable[Plugin] = (),
) -> dict[str, Any]:
    """The same from the words that a run recorded."""
    if not derivation.name_fits(name, formula):
        raise InputError(f"{name[:80]!r} is neither a conjecture's name nor the formula itself")
    question = derivation.pose(Registry(plugins), name, formula, hypothesis, parse_step(h))
    return assemble(graph, question, formula, hypothesis)


def assemble(graph: Graph, question: Question, formula: str, hypothesis: str | None) -> dict[str, Any]:
    derived, code = derivation.derive(question, graph), derivation.graph_code(graph)
    if derived.objection:
        shown = code if len(code) <= 60 else f"the graph of order {graph.n}"
        raise InputError(f"{shown} is no counterexample to {question.name}: {derived.objection}")
    try:
        content = {
            "format": schema.FORMAT,
            "version": schema.VERSION,
            "conjecture": question.name,
            "formula": formula,
            "hypothesis": hypothesis,
            "h": str(derived.facts.h),
            "graph6": code,
            "comparison": _comparison(derived),
            "eigenvalues": _eigenvalues(derived.eigenvalues),
            "matrix": _matrix(derived, question),
        }
    except Undecided as reason:
        raise InputError(f"the certificate for {question.name} would need {reason}") from None
    content["version"] = schema.version_of(content)
    return content | {"digest": schema.digest(content)}


def _comparison(derived: Derivation) -> dict[str, Any] | None:
    instance, slack = derived.answer.instance, derived.answer.value
    if instance is None or slack is None:
        return None
    sides = {"larger": instance.larger, "smaller": instance.smaller, "slack": slack}
    written = {key: reals.write(number, derived.eigenvalues) for key, number in sides.items()}
    return {"relation": instance.relation, "at": dict(instance.at), **written}


def _eigenvalues(values: Mapping[str, Number]) -> list[dict[str, Any]]:
    """Conjugate eigenvalues share one copy of their polynomial."""
    groups: dict[tuple[str, ...], dict[str, list[str]]] = {}
    for name, value in values.items():
        polynomial = intervals.integer_polynomial(value)
        roots = groups.setdefault(tuple(reals.write_polynomial(polynomial)), {})
        roots[name] = reals.write_interval(value, polynomial)
    return [{"polynomial": list(polynomial), "roots": roots} for polynomial, roots in groups.items()]


def _matrix(derived: Derivation, question: Question) -> dict[str, Any] | None:
    vertices = _rows_to_give(derived, question)
    if not vertices:
        return None
    b, scale = derived.facts.b, fmpz(1)
    for vertex in vertices:
        for entry in b[vertex]:
            scale = scale.lcm(entry.q)
    return {"scale": str(scale), "rows": {str(i): [str(entry * scale) for entry in b[i]] for i in vertices}}


def _rows_to_give(derived: Derivation, question: Question) -> list[int]:
    """All of F grows like n^3, so a large graph gives the deciding vertices' rows and one that holds ω."""
    facts, instance = derived.facts, derived.answer.instance
    if facts.graph.n <= schema.WHOLE_MATRIX_ORDER:
        return list(range(facts.graph.n))
    if not any(formula.names & _NAMES_OF_B for formula in question.formulas):
        return []
    with_omega = next(i for i, row in enumerate(facts.b) if facts.omega in row)
    return sorted(
        {with_omega, *(vertex for _, vertex in (instance.at if instance else ()) if isinstance(vertex, int))}
    )
