"""Compiling a formula from the summaries of a stem and a branch. Any part that they do not give is in doubt."""

from functools import cache

from searcher.evaluation.question import Question
from searcher.evaluation.screen.compiler import Compiler
from searcher.evaluation.screen.program import Program, is_constant
from searcher.evaluation.sieve import degree_loops
from searcher.formula import syntax
from searcher.formula.parser import parse
from searcher.formula.syntax import Node
from searcher.invariants import INVARIANTS, SIGNATURES
from searcher.kernels import reals
from searcher.kernels.block import Block
from searcher.kernels.branches.rules import Rule
from searcher.kernels.branches.summaries import Tree
from searcher.kernels.inverse import MAX_STEP_PART
from searcher.kernels.reals import Faults, Real, Test
from searcher.native.values import ALL

_SAME_FOR_ALL_TREES = [
    syntax.Name(name, (), each.is_test) for name, each in INVARIANTS.items() if each.same_on_trees
]


def _is_given(program: Program, node: Node) -> bool:
    """Whether the compiler has it without looking at the tree."""
    return (
        isinstance(node, syntax.Truth)
        or is_constant(node)
        or node in [*program.parameters, *_SAME_FOR_ALL_TREES]
    )


@cache
def _rules() -> dict[Node, Rule]:
    rules = {rule.formula or name: rule for name, each in INVARIANTS.items() for rule in each.sieve}
    questions = [Question(text, parse(text, SIGNATURES).tree, goal="min") for text in rules]
    return {each.statement: rules[each.name] for each in Program(questions, "parents").questions}


def _rule(program: Program, node: Node) -> Rule | None:
    rule = _rules().get(node)
    step_fits = max(program.h.numerator, program.h.denominator) < MAX_STEP_PART
    return rule if rule and (step_fits or not rule.needs_b) else None


def _is_degree_loop(program: Program, node: Node) -> bool:
    match node:
        case syntax.Aggregate(
            "all" | "any" | "min" | "max" | "sum",
            (syntax.Loop(_, syntax.Vertices() | syntax.Edges()) as loop,),
            body,
        ):
            leaves = [*_leaves(program, body), *(_leaves(program, loop.condition) if loop.condition else ())]
            return all(leaf in degree_loops.degrees_of(loop) for leaf in leaves)
    return False


def _leaves(program: Program, node: Node) -> list[Node]:
    """What the formula's arithmetic and logic read of the tree."""
    if _is_given(program, node):
        return []
    if isinstance(node, syntax.Operation):
        return [leaf for child in node.children() for leaf in _leaves(program, child)]
    return [node]


def _is_summarised(program: Program, node: Node) -> bool:
    return _rule(program, node) is not None or _is_degree_loop(program, node)


def can_gain(program: Program, question: Question) -> bool:
    """Whether summaries may well settle trees: they give all of the statement, or some of the hypothesis."""
    hypothesis = _leaves(program, question.hypothesis) if question.hypothesis else []
    return any(_is_summarised(program, leaf) for leaf in hypothesis) or all(
        _is_summarised(program, leaf) for formula in question.formulas for leaf in _leaves(program, formula)
    )


class JoiningCompiler(Compiler):
    """A lane holds one tree, or else all that the stem makes with a group of branches."""

    def __init__(self, block: Block, program: Program, tree: Tree, of_one_tree: bool) -> None:
        super().__init__(block, program)
        self._tree, self._of_one_tree = tree, of_one_tree

    def is_whole(self, node: Node) -> bool:
        """Whether a number or a test's slack is sure to be an integer."""
        if node.kind == "number":
            return self.number(node).is_whole
        if isinstance(node, syntax.Compare | syntax.Logic | syntax.Not):
            return all(map(self.is_whole, node.children()))
        return False

    def _is_ordinary(self, node: Node) -> bool:
        return isinstance(node, syntax.Operation) or _is_given(self.program, node)

    def _number(self, node: Node) -> Real:
        if self._is_ordinary(node):
            return super()._number(node)
        if rule := _rule(self.program, node):
            return rule.join(self._tree).real(0, rule.most, self._of_one_tree)
        if isinstance(node, syntax.Aggregate) and _is_degree_loop(self.program, node):
            return degree_loops.number(self, self._tree, node, self._of_one_tree)
        return reals.unknown()

    def _test(self, node: Node) -> Test:
        if self._is_ordinary(node):
            return super()._test(node)
        if isinstance(node, syntax.Aggregate) and _is_degree_loop(self.program, node):
            return degree_loops.test(self, self._tree, node, self._of_one_tree)
        return Test.plain(ALL, Faults(doubt=ALL))
