"""`certificate`: a counterexample as data that anyone can check."""

from collections.abc import Iterable
from fractions import Fraction
from typing import Any

from searcher.certificates.building import assemble
from searcher.display import Certificate
from searcher.errors import InputError
from searcher.evaluation.step import parse_step
from searcher.reading import resolve_one
from searcher.registry.entries import Conjecture
from searcher.registry.registry import Plugin, Registry


def certificate(
    graph: object,
    *,
    conjecture: str | Conjecture | None = None,
    claim: str | None = None,
    where: str | None = None,
    h: int | str | Fraction = 1,
    plugins: Plugin | Iterable[Plugin] = (),
) -> dict[str, Any]:
    """The certificate, as JSON data, that a graph refutes one conjecture or one typed claim.

    The graph is a networkx graph, a graph6 string, a name or a file. Raises `InputError` if it is
    no counterexample.

    >>> certificate("FsPA?", conjecture="merris-connectivity")["comparison"]["smaller"]
    '8/19'
    """
    if (conjecture is None) == (claim is None):
        raise InputError("a certificate is for one claim: give either conjecture= or claim=")
    posed, *others = Registry(plugins).claims(
        () if conjecture is None else conjecture, () if claim is None else claim, where=where, h=parse_step(h)
    )
    if others:
        raise InputError(
            f"a certificate is for one claim, not {len(others) + 1}: name one, such as {posed.name}"
        )
    return Certificate(assemble(resolve_one(graph), posed.question, posed.formula, posed.hypothesis))
