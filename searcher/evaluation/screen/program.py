"""Questions made ready for compiling: the parts that Python supplies are found, and long ones cut up."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from typing import TypeGuard

from searcher.constructions.terms import Pattern
from searcher.evaluation.question import Question
from searcher.evaluation.screen.writing_out import named_matrices, on_trees, written_out
from searcher.formula import syntax
from searcher.formula.copies import for_truth
from searcher.formula.graphs import pattern_of
from searcher.formula.syntax import Node
from searcher.graphs.batch import Encoding
from searcher.invariants import INVARIANTS, Definition
from searcher.invariants.letters import LETTER, letter_definition
from searcher.kernels.constructed import fixed_parts

_CONSTANTS = {name for name, each in INVARIANTS.items() if each.is_constant}
_LONGEST_PART = 120  # nodes

COSTLY = syntax.Entries | syntax.On | syntax.Induced | syntax.SearchDomain | syntax.Ranked
"""The forms that take far longer than a loop over the edges."""

Column = str | syntax.Copies
"""What is counted outside the kernel: a name, or the copies of a graph."""


def definition_of(name: str) -> Definition | None:
    """A plugin's function has none here."""
    return letter_definition(name.removeprefix(LETTER)) if name.startswith(LETTER) else INVARIANTS.get(name)


def has_loop(node: Node) -> bool:
    """Whether it is more than arithmetic and logic on names."""
    return node.reach > syntax.Reads.NAMES or any(isinstance(part, syntax.Binder) for part in node.walk())


def is_costly(node: Node) -> bool:
    return any(isinstance(part, COSTLY) for part in node.walk())


def pattern_in(node: syntax.On) -> Pattern:
    return pattern_of(node.graph, len(node.arguments))


def is_on_named(node: Node) -> TypeGuard[syntax.On]:
    return isinstance(node, syntax.On) and not pattern_in(node).reads_this


def _is_on_derived(node: Node) -> TypeGuard[syntax.On | syntax.Induced]:
    return isinstance(node, syntax.On | syntax.Induced) and not is_on_named(node)


def read_here(node: Node) -> Iterable[Node]:
    """The children that are sure to be read on the node's own graph."""
    if isinstance(node, syntax.On):
        return node.arguments
    if isinstance(node, syntax.Induced):
        return (node.vertices,)
    return node.children() if node.reads < syntax.Reads.ANYTHING else ()


def _emitted_children(node: Node) -> Iterable[Node]:
    """The exact path takes the body of an `on` with a named graph."""
    return node.children() if _is_on_derived(node) else read_here(node)


def _emitted(node: Node) -> Iterator[Node]:
    yield node
    for child in _emitted_children(node):
        yield from _emitted(child)


def _columns(node: Node, derived: bool = False) -> Iterator[tuple[Column, bool]]:
    """What a search counts, and whether the kernel must ask for each as it runs, as it must on a derived graph."""
    if isinstance(node, syntax.Copies):
        yield node, derived or not has_fixed_sizes(node)
    if isinstance(node, syntax.Name) and (definition := definition_of(node.name)) and definition.column:
        yield node.name, derived and not node.name.startswith(LETTER)
    for child in read_here(node):
        yield from _columns(child, derived)
    if _is_on_derived(node):
        yield from _columns(node.body, True)


def is_value(node: Node) -> bool:
    """Whether it is a number or a test, and not just a clause of one."""
    return not isinstance(node, syntax.Loop | syntax.Domain)


def _depends_only_on(node: Node, names: set[str]) -> bool:
    is_number = is_value(node) and node.kind == "number"
    return is_number and not node.free and node.names <= names and not has_loop(node)


def has_fixed_sizes(node: syntax.Copies) -> bool:
    """Whether H is the same for all graphs of one order."""
    return all(_depends_only_on(size, {"n"}) for size in node.arguments)


def is_constant(node: Node) -> bool:
    """Whether it is the same for all graphs."""
    return _depends_only_on(node, _CONSTANTS)


def _is_integer_arithmetic(node: Node) -> bool:
    match node:
        case syntax.Constant(value):
            return value.denominator == 1
        case syntax.Call("floor" | "ceil"):
            return True
        case syntax.Call("+" | "-" | "*" | "neg", operands):
            return all(map(_is_integer_arithmetic, operands))
        case syntax.Call("**", (base, syntax.Constant(value))):
            return value in (2, 3, 4) and _is_integer_arithmetic(base)
    return isinstance(node, syntax.Name) and node.name == "n"


def _parameters(node: Node) -> Iterator[Node]:
    if is_constant(node):
        return
    of_order = {"n", *_CONSTANTS}
    if is_on_named(node) and node.kind == "number" and not node.free:
        is_parameter = all(_depends_only_on(size, of_order) for size in node.arguments)
    else:
        is_parameter = _depends_only_on(node, of_order) and not _is_integer_arithmetic(node)
    if is_parameter:
        yield node
    else:
        for child in _emitted_children(node):
            yield from _parameters(child)


def with_open_sizes(node: syntax.On) -> syntax.On:
    """With a variable in place of each size of its named graph."""
    return replace(node, arguments=tuple(syntax.Element(f"#size{k}") for k in range(len(node.arguments))))


def _cut(node: Node, parts: set[Node]) -> int:
    """Add to `parts` the nodes that get a function of their own. Returns the length of what is left."""
    length = 1 + sum(_cut(child, parts) for child in _emitted_children(node))
    if length > _LONGEST_PART and is_value(node):
        parts.add(node)
        return 1
    return length


def _spectral(node: Node) -> Iterator[Node]:
    """The eigenvalues that the node reads on its own graph, and the matrices that it loops over."""
    if isinstance(node, syntax.Eigenvalue | syntax.Matrix):
        yield node
    if not isinstance(node, syntax.Matrix):
        for child in (node.rank,) if isinstance(node, syntax.Eigenvalue) else read_here(node):
            yield from _spectral(child)


def probed_eigenvalue(question: Question) -> syntax.Eigenvalue | None:
    """The statement's only eigenvalue, if there is one. One count near its threshold settles most graphs."""
    if any(
        (_is_on_derived(node) and node.free) or isinstance(node, syntax.SearchDomain)
        for node in question.statement.walk()
    ):
        return None  # the secant would go through the other graphs twice more
    match list(set(_spectral(question.statement))):
        case [syntax.Eigenvalue() as only] if not only.free:
            return only if len(list(_emitted(question.statement))) <= _LONGEST_PART else None
    return None


def _written_out(question: Question, encoding: Encoding) -> Question:
    def write(node: Node | None) -> Node | None:
        return node and written_out(on_trees(node) if encoding == "parents" else node)

    statement = write(question.statement)
    assert statement
    return replace(
        question,
        statement=syntax.Call("neg", (statement,)) if question.goal == "max" else statement,
        hypothesis=write(question.hypothesis and for_truth(question.hypothesis)),
        equality=write(question.equality),
        group=write(question.group),
    )


class Program:
    """Questions with a common h, screened together so that they share their stages."""

    def __init__(self, questions: Sequence[Question], encoding: Encoding) -> None:
        self.questions = [_written_out(question, encoding) for question in questions]
        self.encoding, self.h = encoding, questions[0].h
        self.plugins = [plugin for question in questions for plugin in question.plugins]
        formulas = [formula for question in self.questions for formula in question.formulas]
        nodes = [node for formula in formulas for node in _emitted(formula)]
        self.parameters = list(dict.fromkeys(part for formula in formulas for part in _parameters(formula)))
        """The parts that depend on n alone. The exact path works them out, once an order."""
        on_named = (with_open_sizes(node) for node in nodes if is_on_named(node))
        self.lookups = list(dict.fromkeys([*self.parameters, *on_named]))
        """What a kernel may ask the exact path for as it runs."""
        patterns = (
            pattern_in(node) for node in nodes if isinstance(node, syntax.On) and not is_on_named(node)
        )
        self.fixed_graphs = list(dict.fromkeys(part for each in patterns for part in fixed_parts(each)))
        """The parts of constructions that are not made from G. A kernel asks for these too."""
        self.parts: set[Node] = set()
        """The pieces that long formulas are cut into, so that the time to compile grows in step."""
        for formula in formulas:
            _cut(formula, self.parts)
        self.whole_spectra = {
            node.domain
            for node in nodes
            if isinstance(node, syntax.Loop) and isinstance(node.domain, syntax.Matrix)
        }
        """The matrices of which a formula loops over the eigenvalues, or over their ranks."""
        self.whole_spectra |= {
            node.matrix for node in nodes if isinstance(node, syntax.Eigenvalue) and node.rank.free
        }
        columns = sorted({column for formula in formulas for column in _columns(formula)}, key=str)
        self.columns = [name for name, derived in columns if not derived]
        self.derived_columns = [name for name, derived in columns if derived]
        named = (node for node in nodes if isinstance(node, syntax.Name))
        self.reads_entries = any(node.name == "b" and len(set(node.indices)) == 2 for node in named)
        """Whether some formula needs B beyond its diagonal and its least entry."""
        self.description = repr((encoding, [replace(q, plugin_digest="").fingerprint for q in questions]))

    @staticmethod
    def matrix_name(matrix: syntax.Matrix) -> str | None:
        """The name of its spectrum, if it has one."""
        return named_matrices().get(matrix)
