"""The --certificates flag."""

from collections.abc import Mapping, Sequence
from fractions import Fraction

from searcher.cli.rows import note
from searcher.formula.settings import with_setting
from searcher.graphs.graph import Graph
from searcher.registry.registry import Posed
from searcher.results import Example


def write_certificate(
    folder: str,
    graph: Graph,
    claim: Posed | Example,
    h: Fraction,
    plugins: Sequence[str],
    at: Mapping[str, object] | None = None,
) -> None:
    """`at` has the values of a family's letters, which the certificate writes into the claim."""
    from searcher import certificates

    name = claim.name if isinstance(claim, Posed) else claim.conjecture
    formula, hypothesis = with_setting(
        claim.formula, claim.hypothesis, claim.at if isinstance(claim, Example) else at or {}
    )
    name = formula if name == claim.formula else name
    made = certificates.build(graph, name=name, formula=formula, hypothesis=hypothesis, h=h, plugins=plugins)
    note(f"wrote {certificates.write(made, folder)}")
