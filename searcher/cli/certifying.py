"""The --certificates flag."""

from collections.abc import Sequence
from fractions import Fraction

from searcher.cli.rows import note
from searcher.graphs.graph import Graph
from searcher.registry.registry import Posed
from searcher.results import Example


def write_certificate(
    folder: str, graph: Graph, claim: Posed | Example, h: Fraction, plugins: Sequence[str]
) -> None:
    from searcher import certificates

    name = claim.name if isinstance(claim, Posed) else claim.conjecture
    made = certificates.build(
        graph, name=name, formula=claim.formula, hypothesis=claim.hypothesis, h=h, plugins=plugins
    )
    note(f"wrote {certificates.write(made, folder)}")
