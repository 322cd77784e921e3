"""The values that graphs are counted by. A *cell* is the value of one formula on one graph, as a list of numbers.

A number or a test is a list of one. A spectrum is the coefficients of its characteristic polynomial after the
leading 1, which are equal exactly when the spectra are.
"""

from collections.abc import Callable
from dataclasses import dataclass
from enum import IntEnum
from typing import Literal

from searcher import numbers
from searcher.evaluation.exact.evaluator import Builder
from searcher.evaluation.question import Answer, Question
from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.invariants.facts import Facts
from searcher.invariants.spectra import MATRICES
from searcher.numbers import Number, Undecided, Undefined

Shape = Literal["number", "test", "list", "spectrum"]


class Mark(IntEnum):
    """In arrays, a number is a top over a positive bottom. These bottoms stand for all else."""

    ABSENT = 0
    """The list has ended."""
    OTHER = -1
    """An irrational or a long number, kept apart. The top says which."""
    UNDEFINED = -2
    UNDECIDED = -3


Cell = list[Number] | Mark


@dataclass(frozen=True)
class Cells(Answer):
    cells: tuple[Cell, ...] = ()


def columns_of(question: Question) -> tuple[Node, ...]:
    """The formulas that a count is by."""
    assert isinstance(question.statement, syntax.Items)
    return question.statement.values


def shape_of(column: Node) -> Shape:
    if isinstance(column, syntax.Spectrum | syntax.Matrix):
        return "spectrum"
    return "list" if isinstance(column, syntax.Collection) else column.kind


class ExactCells(Builder):
    """The exact path of a count."""

    def __init__(self, question: Question) -> None:
        super().__init__(question.plugins)
        self._hypothesis = question.hypothesis and self.test(question.hypothesis)
        self._columns = [self._column(column) for column in columns_of(question)]

    def _column(self, node: Node) -> Callable[[Facts], list[Number]]:
        match node:
            case syntax.Spectrum(name):
                return lambda facts: facts.spectrum(MATRICES[name]).coefficients()
            case syntax.Matrix():
                matrix = self._matrix(node)
                return lambda facts: matrix(facts, {}).coefficients()
            case syntax.Collection():
                members = self.members(node)
                return lambda facts: list(members(facts, {}))
        number = self.number(syntax.Count(node) if node.kind == "test" else node)
        return lambda facts: [number(facts, {})]

    def answer(self, facts: Facts) -> Answer:
        """It has no cells unless the hypothesis is true."""
        try:
            if self._hypothesis and not self._hypothesis(facts, {}):
                return Answer("skipped")
        except Undefined as reason:
            return Answer("undefined", reason=str(reason))
        except Undecided as reason:
            return Answer("undecided", reason=str(reason))
        cells: list[Cell] = []
        doubt = None
        for column in self._columns:
            try:
                cells.append([numbers.simplify(number) for number in column(facts)])
            except Undefined:
                cells.append(Mark.UNDEFINED)
            except Undecided as reason:
                cells.append(Mark.UNDECIDED)
                doubt = str(reason)
        return Cells("held" if doubt is None else "undecided", reason=doubt or "", cells=tuple(cells))
