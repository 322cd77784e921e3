"""Checking a certificate on the exact path alone. Nothing in it is taken on trust."""

import re
from dataclasses import dataclass, replace
from fractions import Fraction
from typing import Any

from flint import fmpq

from searcher.certificates import derivation, reals, schema
from searcher.certificates.derivation import Derivation
from searcher.certificates.schema import Rejected, brief, require
from searcher.display import Shown
from searcher.errors import InputError
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.graphs import graph6, sparse6
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS, SPECTRA
from searcher.invariants.facts import Facts
from searcher.numbers import Number, Undecided, Undefined
from searcher.registry.registry import Registry

_EIGENVALUE = re.compile(rf"({'|'.join(SPECTRA)})\[([1-9][0-9]{{0,6}})\]")
_VERTEX = re.compile(r"0|[1-9][0-9]{0,6}")


@dataclass(frozen=True)
class Verification(Shown):
    """What `verify` found. The texts are the certificate's own, and None where it has no such text."""

    valid: bool
    """The graph meets the hypothesis and violates the formula, and all else in the file is true."""
    reason: str
    """Why it was rejected; empty when it is valid."""
    conjecture: str | None
    formula: str | None
    hypothesis: str | None
    h: str | None
    graph6: str | None
    refutes_entry: bool | None = None
    """Whether it refutes the loaded conjecture of that name. None if there is none, or it was rejected."""
    note: str = ""
    """Why a valid certificate does not refute the conjecture that it names."""


def examine(data: dict[str, Any], repeated: list[str], registry: Registry, place: str) -> Verification:
    keys = ("conjecture", "formula", "hypothesis", "h", "graph6")
    stated: dict[str, Any] = {key: data[key] if isinstance(data.get(key), str) else None for key in keys}
    try:
        if repeated:
            raise Rejected(f"the key {brief(repeated[0])} appears twice")
        _check_envelope(data)
        graph = _graph(data["graph6"])
        question = _question(data, registry, place)
        derived = _check_mathematics(data, question, graph)
    except Rejected as reason:
        return Verification(False, str(reason), **stated)
    except Undecided as reason:
        return Verification(False, f"its numbers cannot be confirmed, because of {reason}", **stated)
    result = Verification(True, "", **stated)
    if derivation.is_typed(question.name, data["formula"]):
        return result
    if question.name not in registry.conjectures:
        return replace(
            result, note=f"no conjecture named {question.name} is loaded: only the formula was checked"
        )
    note = _difference_from_entry(question, derived.facts, registry)
    return replace(result, refutes_entry=not note, note=note)


def _check_envelope(data: dict[str, Any]) -> None:
    schema.fields(data, "the certificate", *schema.KEYS)
    require(data["format"] == schema.FORMAT, f"there is no format {brief(data['format'])}")
    version = data["version"]
    require(type(version) is int and version >= 1, f"there is no format version {brief(version)}")
    require(data["digest"] == schema.digest(data), "it was altered: the digest does not match the content")


def _graph(data: object) -> Graph:
    code = schema.text(data, "graph6")
    try:
        return sparse6.decode(code) if code.startswith(":") else graph6.decode(code)
    except InputError as problem:
        raise Rejected(f"graph6: {problem}") from None


def _question(data: dict[str, Any], registry: Registry, place: str) -> Question:
    name, formula = schema.text(data["conjecture"], "conjecture"), schema.text(data["formula"], "formula")
    hypothesis = None if data["hypothesis"] is None else schema.text(data["hypothesis"], "hypothesis")
    require(derivation.name_fits(name, formula), f"the name {brief(name)} does not go with the formula")
    h = schema.rational(data["h"], "h")
    require(h > 0, "h must be positive")
    try:
        return derivation.pose(registry, name, formula, hypothesis, Fraction(int(h.p), int(h.q)))
    except InputError as problem:
        raise InputError(
            f"{place}{problem}\nIf the claim comes from a plugin, load it with --plugin."
        ) from None


def _check_mathematics(data: dict[str, Any], question: Question, graph: Graph) -> Derivation:
    _check_matrix(data["matrix"], graph, fmpq(data["h"]))
    derived = derivation.derive(question, graph)
    require(not derived.objection, f"the graph is no counterexample: {derived.objection}")
    _check_comparison(data["comparison"], derived, _check_eigenvalues(data["eigenvalues"], derived))
    require(
        data["version"] == schema.version_of(data),
        f"its content is that of version {schema.version_of(data)}",
    )
    return derived


def _check_matrix(data: object, graph: Graph, h: fmpq) -> None:
    """By multiplying out, with no inverse."""
    whole = graph.n <= schema.WHOLE_MATRIX_ORDER
    if data is None and not whole:
        return
    written_scale, rows = schema.fields(data, "matrix", "scale", "rows")
    scale = schema.rational(written_scale, "the scale")
    require(scale > 0 and scale.q == 1, "the scale must be a positive integer")
    require(len(schema.mapping(rows, "rows")) >= (graph.n if whole else 1), "rows of F are missing")
    for key, entries in rows.items():
        require(_VERTEX.fullmatch(key) and int(key) < graph.n, f"F has no row {brief(key)}")
        row = schema.integers(entries, f"row {key} of F", graph.n)
        for j, neighbours in enumerate(graph.neighbours):
            product = row[j] + h * sum(row[j] - row[k] for k in neighbours)
            require(product == (scale if j == int(key) else 0), f"F(I + hL) = scale*I fails at ({key}, {j})")


def _check_eigenvalues(data: object, derived: Derivation) -> dict[str, Number]:
    facts, listed = derived.facts, dict[str, Number]()
    for group in schema.items(data, "eigenvalues"):
        coefficients, roots = schema.fields(group, "an item of eigenvalues", "polynomial", "roots")
        polynomial = reals.read_polynomial(coefficients, "an eigenvalue")
        require(schema.mapping(roots, "roots"), "a polynomial is listed with no eigenvalue")
        for name, interval in roots.items():
            found = _EIGENVALUE.fullmatch(name)
            if not found or int(found[2]) > facts.graph.n:
                raise Rejected(f"there is no eigenvalue {brief(name)}")
            require(name not in listed, f"{name} is listed twice")
            try:
                listed[name] = INVARIANTS[found[1]].exact(facts, int(found[2]))
            except Undefined as reason:
                raise Rejected(f"there is no eigenvalue {brief(name)}: it needs {reason}") from None
            reals.check_root(polynomial, interval, listed[name], name)
    for name in derived.eigenvalues:
        require(name in listed, f"the claim reads {name}, which is not listed")
    return listed


def _check_comparison(data: object, derived: Derivation, eigenvalues: dict[str, Number]) -> None:
    instance, slack = derived.answer.instance, derived.answer.value
    if instance is None or slack is None:
        require(data is None, "no comparison decides this claim, and one is given")
        return
    relation, at, *sides = schema.fields(data, "comparison", "relation", "at", "larger", "smaller", "slack")
    require(relation == instance.relation, f"the deciding comparison is by {instance.relation}")
    require(
        at == dict(instance.at) and all(type(vertex) in (int, str) for vertex in at.values()),
        f"the deciding comparison is at {brief(dict(instance.at))}, not {brief(at)}",
    )
    true = {"the larger side": instance.larger, "the smaller side": instance.smaller, "the slack": slack}
    for written, (place, number) in zip(sides, true.items(), strict=True):
        reals.check(written, number, eigenvalues, place)


def _difference_from_entry(question: Question, facts: Facts, registry: Registry) -> str:
    [entry] = registry.claims(question.name, h=question.h)
    if entry.question.statement != question.statement:
        return f"the conjecture {entry.name} has another formula: {entry.formula}"
    if entry.status is None:
        return f"the conjecture {entry.name} is made for h = 1 only"
    same = entry.question.hypothesis == question.hypothesis
    if not same and ExactEvaluator(entry.question).answer(facts).verdict != "violated":
        return f"the graph does not meet the hypothesis of {entry.name}: {entry.hypothesis}"
    return ""
