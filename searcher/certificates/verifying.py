"""Checking a certificate on the exact path alone. Nothing in it is taken on trust."""

import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from functools import partial
from typing import Any, Literal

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
    """The counterexample is one, or the proof is right, and all else in the file is true."""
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
    """Why a valid certificate does not settle the conjecture that it names."""
    kind: Literal["counterexample", "proof", "refutation"] = "counterexample"
    """The first is about one graph, and the others about a family."""
    family: str | None = None
    orders: str | None = None
    statement: str = ""
    """What a valid certificate shows, in words."""
    proves_entry: bool | None = None
    """Whether a proof covers all that the loaded conjecture of that name claims, but for its equality case."""


def examine(data: dict[str, Any], repeated: list[str], registry: Registry, place: str) -> Verification:
    keys = ("conjecture", "formula", "hypothesis", "h", "graph6", "family", "orders")
    stated: dict[str, Any] = {key: data[key] if isinstance(data.get(key), str) else None for key in keys}
    is_of_family = schema.keys_of(data) == schema.STATEMENT_KEYS
    if is_of_family:
        stated["kind"] = "proof" if data.get("refutation") is None else "refutation"
    try:
        if repeated:
            raise Rejected(f"the key {brief(repeated[0])} appears twice")
        _check_envelope(data)
        statement, difference = (_of_family if is_of_family else _of_graph)(data, registry, place)
    except Rejected as reason:
        return Verification(False, str(reason), **stated)
    except Undecided as reason:
        return Verification(False, f"its numbers cannot be confirmed, because of {reason}", **stated)
    result, name = Verification(True, "", statement=statement, **stated), data["conjecture"]
    if derivation.is_typed(name, data["formula"]):
        return result
    if name not in registry.conjectures:
        return replace(result, note=f"no conjecture named {name} is loaded: only the formula was checked")
    note = difference()
    if result.kind == "proof":
        return replace(result, proves_entry=not note, note=note)
    return replace(result, refutes_entry=not note, note=note)


def _of_graph(data: dict[str, Any], registry: Registry, place: str) -> tuple[str, Callable[[], str]]:
    """What it shows, and a way to ask how that differs from the conjecture that it names."""
    graph, code = _graph(data["graph6"]), data["graph6"]
    with _needing_plugins(place):
        question = derivation.read_question(data, registry)
    facts = _check_mathematics(data, question, graph).facts
    claim = " ".join(data["formula"].split())
    statement = f"{code if len(code) <= 60 else code[:40] + '…'} violates {claim} at h = {data['h']}"
    return statement, partial(_difference_from_entry, question, facts, registry)


def _of_family(data: dict[str, Any], registry: Registry, place: str) -> tuple[str, Callable[[], str]]:
    from searcher.certificates import statements  # the checkers of proofs take a while to load

    with _needing_plugins(place):
        goal = statements.read_goal(data, registry)
    checked = statements.check(goal, data)
    return statements.statement(checked, data), partial(statements.difference_from_entry, checked, registry)


@contextmanager
def _needing_plugins(place: str) -> Iterator[None]:
    try:
        yield
    except InputError as problem:
        raise InputError(
            f"{place}{problem}\nIf the claim comes from a plugin, load it with --plugin."
        ) from None


def _check_envelope(data: dict[str, Any]) -> None:
    schema.fields(data, "the certificate", *schema.keys_of(data))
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


def _check_mathematics(data: dict[str, Any], question: Question, graph: Graph) -> Derivation:
    _check_matrix(data["matrix"], graph, fmpq(data["h"]))
    derived = derivation.derive(question, graph)
    require(not derived.objection, f"the graph is no counterexample: {derived.objection}")
    _check_comparison(data["comparison"], question, derived, _check_eigenvalues(data["eigenvalues"], derived))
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


def _check_comparison(
    data: object, question: Question, derived: Derivation, eigenvalues: dict[str, Number]
) -> None:
    answer = derivation.answer_at(question, derived, data.get("at") if isinstance(data, dict) else None)
    instance, slack = answer.instance, answer.value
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
