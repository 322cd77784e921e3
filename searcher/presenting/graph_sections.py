"""What each option of `searcher show` asks of the library."""

from collections.abc import Hashable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from fractions import Fraction
from typing import Any, NamedTuple

from searcher import theory
from searcher.errors import InputError
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.theory.arguments import no_such_vertex
from searcher.theory.report import GraphReport


@dataclass(frozen=True)
class Request:
    digits: int | None = None
    matrix: bool = False
    column: str | None = None
    multipliers: str | None = None
    spectrum: bool = False
    forests: bool = False
    rho: bool = False
    centres: bool = False
    increasing_path: tuple[str, str] | None = None
    heat: str | None = None
    steps: int | None = None
    lu: bool = False
    closed_form: bool = False
    bounds: bool = False

    def __post_init__(self) -> None:
        if self.steps is not None and self.heat is None:
            raise InputError("--steps goes with --heat V")


class Listing(NamedTuple):
    heads: Sequence[str]
    rows: Sequence[Sequence[Any]]


class Answer(NamedTuple):
    key: str
    title: str
    content: Any
    """A number, a `Listing`, a `theory.Matrix`, or a list of numbers or of labels."""


def answers(report: GraphReport, request: Request) -> Iterator[Answer]:
    graph, h = report.graph, report.h
    if request.column is not None:
        vertex = _vertex(graph, request.column)
        if request.digits and graph.n > MAX_MATRIX_ORDER:
            entries = theory.certified_column(graph, vertex, request.digits, h=h)
        else:
            entries = theory.column(graph, vertex, h=h)
        yield Answer("column", f"column {vertex} of B", _by_vertex(b=entries))
    if request.multipliers is not None:
        yield _multipliers(report, _vertex(graph, request.multipliers))
    if request.spectrum:
        yield Answer("spectrum", "eigenvalues of B", theory.spectrum(graph, h=h))
    if request.forests:
        yield Answer("forests", "spanning rooted forests, det(I + hL)", theory.forest_count(graph, h=h))
        if graph.n <= MAX_MATRIX_ORDER:
            title = "forests in which the column's vertex has the row's as its root"
            yield Answer("forest_matrix", title, theory.forest_matrix(graph, h=h))
    if request.rho:
        yield Answer("rho", "the metric ρ", theory.rho(graph, h=h))
    if request.centres:
        yield from _centres(report)
    if request.increasing_path:
        start, end = (_vertex(graph, text) for text in request.increasing_path)
        entries = theory.increasing_path(graph, start, end, h=h)
        yield Answer("increasing_path", f"increasing path in row {end}", _by_vertex(b=entries))
    if request.heat is not None:
        source, steps = _vertex(graph, request.heat), 1 if request.steps is None else request.steps
        states = {f"u{k}": u for k, u in enumerate(theory.heat_steps(graph, {source: 1}, steps, h=h))}
        yield Answer("heat", f"implicit Euler steps from a unit of heat at {source}", _by_vertex(**states))
    if request.lu:
        yield from _lu(report)
    if request.closed_form:
        yield _closed_form(report)
    if request.bounds:
        yield from _bounds(report)


def _vertex(graph: Graph, text: str) -> Hashable:
    for label in graph.vertex_labels:
        if str(label) == text:
            return label
    raise no_such_vertex(graph, text)


def _by_vertex(**columns: Mapping[Hashable, Any]) -> Listing:
    vertices = next(iter(columns.values()))
    return Listing(["vertex", *columns], [(v, *(column[v] for column in columns.values())) for v in vertices])


def _multipliers(report: GraphReport, root: Hashable) -> Answer:
    graph, h = report.graph, report.h
    found = theory.multipliers(graph, root, h=h)
    rough = theory.multiplier_bounds(graph, root, h=h)
    refined = theory.multiplier_bounds(graph, root, h=h, refined=True)
    table = Listing(
        ["parent", "child", "multiplier", "lower", "refined_lower", "upper"],
        [(*edge, m, rough[edge].lower, refined[edge].lower, rough[edge].upper) for edge, m in found.items()],
    )
    return Answer("multipliers", f"multipliers from the root {root}", table)


def _centres(report: GraphReport) -> Iterator[Answer]:
    graph, h = report.graph, report.h
    table = _by_vertex(diagonal=theory.diagonal(graph, h=h), remoteness=theory.remoteness(graph, h=h))
    yield Answer("remoteness", "remoteness", table)
    yield Answer("least_remote", "least remote", theory.least_remote(graph, h=h))
    if graph.is_connected:
        yield Answer("centre", "centre", theory.centre(graph))
    if graph.is_tree:
        yield Answer("centroid", "centroid", theory.centroid(graph))
    if graph.is_connected and graph.n <= MAX_MATRIX_ORDER:
        yield Answer("majorization_centre", "majorization centre", theory.majorization_centre(graph))


def _lu(report: GraphReport) -> Iterator[Answer]:
    graph = report.graph
    if report.name != f"path:{graph.n}":
        raise InputError("--lu needs a path, such as path:5")
    along = tuple(report.labels[v] for v in graph.distances_from(graph.degrees.index(min(graph.degrees))))
    titles = ("lower factor of I + hL", "upper factor", "inverse of the lower", "inverse of the upper")
    factors = theory.path_lu(graph.n, h=report.h)
    for key, title, factor in zip(factors._fields, titles, factors, strict=True):
        yield Answer(f"lu_{key}", title, theory.Matrix(along, factor.rows))


def _closed_form(report: GraphReport) -> Answer:
    kind, _, written = (report.name or "").partition(":")
    sizes, h = [int(size) for size in written.split(",") if size], report.h
    if kind == "double-star" and sizes[0] == 1:
        kind, sizes = "broom", [3, sizes[1]]
    content: Listing | theory.Matrix
    if kind in ("path", "star"):
        what, content = "B", (theory.path_matrix if kind == "path" else theory.star_matrix)(report.n, h=h)
    elif kind == "starlike":
        what, content = "column 0", _by_vertex(b=theory.starlike_column(*sizes, h=h))
    elif kind == "broom":
        what, content = "bounds on the diagonal", _by_vertex(lower=theory.broom_bounds(*sizes, h=h))
    else:
        raise InputError("--closed-form needs a path, a star, a starlike tree or a broom")
    name = f"{kind}:{','.join(map(str, sizes))}"
    return Answer("closed_form", f"{what} by formula, with the vertices numbered as in {name}", content)


def _bounds(report: GraphReport) -> Iterator[Answer]:
    graph, h = report.graph, report.h
    lower = theory.diagonal_lower_bounds(graph, h=h)
    table = _by_vertex(lower=lower, diagonal=theory.diagonal(graph, h=h))
    yield Answer("diagonal_bounds", "lower bounds on the diagonal", table)
    if h == Fraction(1) and graph.n >= 3:
        table = Listing(["lower", "upper"], [theory.tree_omega_bounds(graph.n)])
        yield Answer("omega_bounds", "bounds on ω for trees of this order", table)
    if set(graph.degrees) <= {1, 3} and graph.n <= MAX_MATRIX_ORDER:
        columns = [theory.degree_three_bounds(graph, v, h=h).values() for v in report.labels]
        for side, key in enumerate(theory.Bounds._fields):
            bound = theory.Matrix(report.labels, tuple(tuple(pair[side] for pair in c) for c in columns))
            yield Answer(f"degree_three_{key}", f"{key} bounds on B, for degrees 1 and 3", bound)
