"""The checked syntax tree. Nodes are immutable, and equal when they say the same thing.

Code that goes through a tree does one of three things, so that a form which it does not know never gets an answer:
it matches on `number_form`, `test_form` or `domain_form` and ends in `assert_never`; it lists the forms that it
knows and abstains on the rest; or it relies only on what nodes say of themselves (`children`, `reads`, `Binder`).
"""

from collections.abc import Iterator
from dataclasses import dataclass, fields, replace
from enum import IntEnum
from fractions import Fraction
from functools import cached_property
from typing import ClassVar, Literal, Self, cast

Kind = Literal["number", "test"]
Fold = Literal["all", "any", "min", "max", "sum", "prod"]

MatrixFunction = Literal["det", "rank", "permanent"]


class Reads(IntEnum):
    """What a node's value depends on. Each level includes those before it."""

    PARTS = 0
    """Its children's values on the same graph."""
    NAMES = 1
    """The order, and the invariants that it names."""
    EDGES = 2
    ANYTHING = 3
    """Its children may be read on another graph."""


@dataclass(frozen=True)
class Node:
    reads: ClassVar[Reads] = Reads.ANYTHING

    @property
    def kind(self) -> Kind:
        return "number"

    def children(self) -> Iterator["Node"]:
        for field in fields(self):
            value = getattr(self, field.name)
            yield from (
                item for item in (value if isinstance(value, tuple) else (value,)) if isinstance(item, Node)
            )

    def walk(self) -> Iterator["Node"]:
        yield self
        for child in self.children():
            yield from child.walk()

    @cached_property
    def height(self) -> int:
        return 1 + max((child.height for child in self.children()), default=0)

    @cached_property
    def key(self) -> str:
        """The node as text, the same in every process. Numbers are in hexadecimal, which has no size limit."""

        def write(value: object) -> str:
            if isinstance(value, tuple):
                return f"[{','.join(map(write, value))}]"
            if isinstance(value, Fraction):
                return f"{value.numerator:x}/{value.denominator:x}"
            return value.key if isinstance(value, Node) else str(value)

        return type(self).__name__ + write(self._keyed())

    def _keyed(self) -> tuple[object, ...]:
        return tuple(getattr(self, field.name) for field in fields(self))

    @cached_property
    def free(self) -> frozenset[str]:
        """The loop variables that the node reads and does not bind."""
        if isinstance(self, Variable | Element):
            return frozenset([self.name])
        if isinstance(self, Label):
            return self.vertex.free | {self.name}
        if not isinstance(self, Binder):
            return frozenset[str]().union(*(child.free for child in self.children()))
        loops, body = self.scope
        free = body.free
        for loop in reversed(loops):
            free |= loop.condition.free if loop.condition else frozenset()
            free = free.difference(loop.variables) | loop.domain.free
        return free

    @cached_property
    def reach(self) -> Reads:
        """The most that any part of it reads."""
        return max([self.reads, *(child.reach for child in self.children())])

    @cached_property
    def names(self) -> frozenset[str]:
        """The invariants that the node reads."""
        return frozenset(node.name for node in self.walk() if isinstance(node, Name | Spectrum | Copies))


@dataclass(frozen=True)
class TestNode(Node):
    @property
    def kind(self) -> Kind:
        return "test"


@dataclass(frozen=True)
class Binder(Node):
    """A node that binds variables. Those of a loop are seen by its condition, the later loops and the body."""

    @property
    def scope(self) -> tuple[tuple["Loop", ...], Node]:
        """The loops and the body, which hold all of its children."""
        raise NotImplementedError

    def with_scope(self, loops: tuple["Loop", ...], body: Node) -> Self:
        raise NotImplementedError


@dataclass(frozen=True)
class Constant(Node):
    reads = Reads.PARTS
    value: Fraction


@dataclass(frozen=True)
class Truth(TestNode):
    reads = Reads.PARTS
    value: bool


@dataclass(frozen=True)
class Variable(Node):
    """A loop variable: a vertex, which is a number from 0 to n - 1."""

    reads = Reads.PARTS
    name: str


@dataclass(frozen=True)
class Element(Node):
    """The variable of a loop over a `Collection`: any number."""

    reads = Reads.PARTS
    name: str


@dataclass(frozen=True)
class Label(Node):
    """`f[i]`, or with `is_test` `i in S`, for the variable of a loop over `Labellings` or `Subsets`."""

    reads = Reads.NAMES
    name: str
    vertex: Node
    is_test: bool = False

    @property
    def kind(self) -> Kind:
        return "test" if self.is_test else "number"


@dataclass(frozen=True)
class Missing(Node):
    """A number that is undefined."""

    reads = Reads.PARTS
    reason: str


@dataclass(frozen=True)
class Name(Node):
    """An invariant, such as `omega` or `b[i,j]`."""

    reads = Reads.NAMES
    name: str
    indices: tuple[Node, ...] = ()
    is_test: bool = False

    @property
    def kind(self) -> Kind:
        return "test" if self.is_test else "number"


@dataclass(frozen=True)
class Call(Node):
    """Arithmetic: + - * / ** and min, max on two operands; neg and the functions on one."""

    reads = Reads.PARTS
    function: str
    operands: tuple[Node, ...]


@dataclass(frozen=True)
class Count(Node):
    """A test used as a number: 1 or 0."""

    reads = Reads.PARTS
    test: Node


@dataclass(frozen=True)
class Compare(TestNode):
    """`larger` relates to `smaller` by >=, >, == or !=. The text `x < y` is held as y > x."""

    reads = Reads.PARTS
    relation: str
    larger: Node
    smaller: Node


@dataclass(frozen=True)
class Logic(TestNode):
    """`and` or `or`. The right side is looked at only when the left does not decide."""

    reads = Reads.PARTS
    connective: str
    left: Node
    right: Node


@dataclass(frozen=True)
class Not(TestNode):
    reads = Reads.PARTS
    test: Node


@dataclass(frozen=True)
class Choice(Node):
    reads = Reads.PARTS
    test: Node
    then: Node
    otherwise: Node

    @property
    def kind(self) -> Kind:
        return self.then.kind


@dataclass(frozen=True)
class Domain(Node):
    """What a loop runs over. It has no value of its own."""

    word: ClassVar[str] = ""
    """What it is called in keys and in errors."""


@dataclass(frozen=True)
class Vertices(Domain):
    reads = Reads.NAMES
    word = "V"


@dataclass(frozen=True)
class Edges(Domain):
    """Each edge once, with its lower-numbered end first."""

    reads = Reads.EDGES
    word = "E"


@dataclass(frozen=True)
class Neighbours(Domain):
    reads = Reads.EDGES
    word = "N"
    centre: Node


@dataclass(frozen=True)
class VertexSet(Domain, Binder):
    """The vertices that pass the test. The parser turns a loop over one into a loop over V."""

    reads = Reads.NAMES
    word = "set"
    vertex: str
    test: Node

    @property
    def scope(self) -> tuple[tuple["Loop", ...], Node]:
        return (Loop((self.vertex,), Vertices()),), self.test

    def with_scope(self, loops: tuple["Loop", ...], body: Node) -> Self:
        return replace(self, vertex=loops[0].variables[0], test=body)


@dataclass(frozen=True)
class Subsets(Domain):
    """All of them, or those of one size. Undefined unless the size is whole."""

    reads = Reads.EDGES  # so that it is never taken for cheap arithmetic on the order
    word = "subsets"
    of: VertexSet
    size: Node | None = None


@dataclass(frozen=True)
class Labellings(Domain):
    """Every way to give each vertex one of the values. A value that is listed twice counts once."""

    reads = Reads.EDGES
    word = "labellings"
    values: "Collection"


@dataclass(frozen=True)
class Collection(Domain):
    """Numbers for a loop to run over."""


@dataclass(frozen=True)
class Range(Collection):
    """As in Python. Undefined unless all three are whole, and the step is not 0."""

    reads = Reads.PARTS
    word = "range"
    start: Node
    stop: Node
    step: Node


@dataclass(frozen=True)
class Items(Collection):
    reads = Reads.PARTS
    word = "list"
    values: tuple[Node, ...]


@dataclass(frozen=True)
class Spectrum(Collection):
    """The eigenvalues `name[1]` to `name[n]`."""

    reads = Reads.NAMES
    word = "spectrum"
    name: str


@dataclass(frozen=True)
class Ranked(Collection, Binder):
    """The values of `body` over nested loops, largest first."""

    reads = Reads.PARTS
    word = "list"
    loops: tuple["Loop", ...]
    body: Node
    is_distinct: bool = False
    """Equal values count once."""

    @property
    def scope(self) -> tuple[tuple["Loop", ...], Node]:
        return self.loops, self.body

    def with_scope(self, loops: tuple["Loop", ...], body: Node) -> Self:
        return replace(self, loops=loops, body=body)


@dataclass(frozen=True)
class AtRank(Node):
    """Ranks start at 1."""

    reads = Reads.PARTS
    values: Ranked
    rank: Node


@dataclass(frozen=True)
class Entries(Binder):
    """Holds a matrix with a row and a column for each vertex."""

    row: str
    column: str
    entry: Node

    @property
    def scope(self) -> tuple[tuple["Loop", ...], Node]:
        return (Loop((self.row,), Vertices()), Loop((self.column,), Vertices())), self.entry

    def with_scope(self, loops: tuple["Loop", ...], body: Node) -> Self:
        return replace(self, row=loops[0].variables[0], column=loops[1].variables[0], entry=body)


@dataclass(frozen=True)
class Matrix(Collection, Entries):
    """The eigenvalues of the matrix with that entry, largest first. Undefined unless it is symmetric."""

    reads = Reads.NAMES
    word = "spectrum"


@dataclass(frozen=True)
class OfMatrix(Entries):
    reads = Reads.NAMES
    function: MatrixFunction


@dataclass(frozen=True)
class Eigenvalue(Node):
    reads = Reads.PARTS
    matrix: Matrix
    rank: Node


@dataclass(frozen=True)
class On(Node):
    """`body` on another graph: complement, without, with_edge, a name or a pattern. `arguments` are read on this."""

    graph: str
    arguments: tuple[Node, ...]
    body: Node

    @property
    def kind(self) -> Kind:
        return self.body.kind


@dataclass(frozen=True)
class Induced(Node):
    """`body` on the subgraph that the vertices induce. Sets and labellings from outside are restricted to it."""

    vertices: VertexSet
    body: Node

    @property
    def kind(self) -> Kind:
        return self.body.kind


@dataclass(frozen=True)
class Copies(Node):
    """The number of copies of a constructed graph H, or with `is_test` whether there is one. A minor is a test.

    `graph` and `arguments` give H, as they do in `On`.
    """

    reads = Reads.EDGES
    function: str
    """subgraphs, induced_subgraphs or has_minor."""
    graph: str
    arguments: tuple[Node, ...]
    is_test: bool = False

    @property
    def kind(self) -> Kind:
        return "test" if self.is_test else "number"

    @property
    def name(self) -> str:
        return f"{self.function}(H)"


@dataclass(frozen=True)
class Loop(Node):
    """One `for … in … if …` of a `Binder`. Its variables count as free in the loop itself."""

    reads = Reads.PARTS
    variables: tuple[str, ...]
    domain: Domain
    condition: Node | None = None

    def _keyed(self) -> tuple[object, ...]:
        """Stored sweeps are found by keys of this shape."""
        domain = self.domain
        inside = next(domain.children(), None) if isinstance(domain, VertexDomain) else domain
        return self.variables, domain.word, inside, self.condition


@dataclass(frozen=True)
class Aggregate(Binder):
    """The fold of `body` over nested loops."""

    reads = Reads.PARTS
    function: Fold
    loops: tuple[Loop, ...]
    body: Node

    @property
    def scope(self) -> tuple[tuple[Loop, ...], Node]:
        return self.loops, self.body

    def with_scope(self, loops: tuple[Loop, ...], body: Node) -> Self:
        return replace(self, loops=loops, body=body)

    @property
    def kind(self) -> Kind:
        return "test" if self.function in ("all", "any") else "number"


VertexDomain = Vertices | Edges | Neighbours
SearchDomain = Subsets | Labellings
Operation = Call | Count | Compare | Logic | Not | Choice
"""Arithmetic and logic on the values of its children."""

EitherForm = Name | Label | Choice | On | Induced | Aggregate | Copies
NumberForm = (
    EitherForm | Constant | Missing | Variable | Element | Call | Count | Eigenvalue | AtRank | OfMatrix
)
TestForm = EitherForm | Truth | Compare | Logic | Not
DomainForm = VertexDomain | VertexSet | SearchDomain | Range | Items | Spectrum | Matrix | Ranked
"""A new node goes into one of these three. Then mypy points to each match that lacks it."""


def number_form(node: Node) -> NumberForm:
    return cast(NumberForm, node)


def test_form(node: Node) -> TestForm:
    return cast(TestForm, node)


def domain_form(node: Domain) -> DomainForm:
    return cast(DomainForm, node)


@dataclass(frozen=True)
class Signature:
    """What the parser knows of an invariant."""

    indices: int = 0
    is_test: bool = False
    is_spectrum: bool = False
    """Its index is a rank, and a loop may run over it."""
    alias: str | None = None
    """The name in the syntax tree, where that is not the one typed."""


@dataclass(frozen=True)
class Formula:
    text: str
    tree: Node
