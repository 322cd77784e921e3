"""Each walker is handed a node, a domain and a fold that it has never seen. None may come up with an answer."""

from dataclasses import dataclass
from fractions import Fraction
from typing import get_args

import pytest
from agreement import atlas_batches, tree_batches

from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.narrowing import narrow
from searcher.evaluation.narrowing.outcomes import Analysis
from searcher.evaluation.numbering import dependence
from searcher.evaluation.question import Question
from searcher.evaluation.screen.program import Program, is_constant
from searcher.evaluation.screen.runner import Screen
from searcher.evaluation.screen.slack import slack_of
from searcher.evaluation.screen.writing_out import on_trees, written_out
from searcher.evaluation.sieve.joining import can_gain
from searcher.evaluation.symmetry import faults, symmetry
from searcher.families.boxes import Box
from searcher.families.family import parse_family
from searcher.formula import syntax
from searcher.formula.parser import parse
from searcher.formula.printer import text_of
from searcher.formula.spectral import normalised
from searcher.formula.syntax import (
    Aggregate,
    Compare,
    Constant,
    Count,
    Loop,
    Matrix,
    Name,
    Node,
    Not,
    Variable,
)
from searcher.formula.variables import substituted
from searcher.hunting import steering
from searcher.hunting.strategies.quotient_formula import is_supported
from searcher.invariants import SIGNATURES, SPECTRA
from searcher.kernels.frame import Code
from searcher.presenting.latex_formula import latex_formula


@dataclass(frozen=True)
class NewNumber(Node):
    inside: Node


@dataclass(frozen=True)
class NewTest(syntax.TestNode):
    pass


@dataclass(frozen=True)
class NewDomain(syntax.Domain):
    pass


@dataclass(frozen=True)
class NewCollection(syntax.Collection):
    pass


ONE, DEGREE = Constant(Fraction(1)), Name("d", (Variable("i"),))
CLAIMS = {
    "test": NewTest(),
    "negated test": Not(NewTest()),
    "counted test": Compare(">=", Count(NewTest()), ONE),
    "number of a constant": Compare(">", NewNumber(ONE), ONE),
    "number of the order": Compare(">", NewNumber(Name("n")), ONE),
    "number of the size": Compare(">", NewNumber(Name("m")), ONE),
    "number in a loop": Aggregate(
        "all", (Loop(("i",), syntax.Vertices()),), Compare(">", NewNumber(DEGREE), ONE)
    ),
    "all over a domain": Aggregate("all", (Loop(("i",), NewDomain()),), Compare(">", DEGREE, ONE)),
    "sum over a domain": Compare(">", Aggregate("sum", (Loop(("i",), NewDomain()),), ONE), ONE),
    "max over a collection": Compare(">", Aggregate("max", (Loop(("x",), NewCollection()),), ONE), ONE),
    "fold": Compare(">", Aggregate("new", (Loop(("i",), syntax.Vertices()),), DEGREE), ONE),
}
each_claim = pytest.mark.parametrize("claim", CLAIMS.values(), ids=CLAIMS)


def tree(text, variables=()):
    return parse(text, SIGNATURES, variables=variables).tree


def subclasses(kind):
    return {kind}.union(*map(subclasses, kind.__subclasses__()))


def test_every_node_is_in_a_union_that_mypy_checks():
    ours = {kind for kind in subclasses(Node) if kind.__module__.startswith("searcher.")}
    bases = {Node, syntax.TestNode, syntax.Binder, syntax.Entries, syntax.Domain, syntax.Collection}
    assert ours - bases == {Loop, *get_args(syntax.NumberForm | syntax.TestForm | syntax.DomainForm)}
    assert {base.reads for base in bases} == {syntax.Reads.ANYTHING}


@each_claim
def test_the_exact_path_refuses(claim):
    for asked in Question("", claim), Question("", tree("True"), claim):
        with pytest.raises((AssertionError, KeyError)):
            ExactEvaluator(asked)


@pytest.mark.parametrize("batches", [atlas_batches, tree_batches])
def test_the_screen_leaves_every_graph_open(batches):
    [batch] = batches([5])
    screen = Screen([Question(name, claim) for name, claim in CLAIMS.items()], batch.encoding)
    for index, name in enumerate(CLAIMS):
        assert set(screen.survey(batch, index)["code"]) == {Code.OPEN}, name
    if batch.encoding == "graph6":
        screen.add_first_pass(batch.n)
    assert [list(each.events["code"]) for each in screen.run(batch)] == [[Code.OPEN] * len(batch)] * len(
        CLAIMS
    )


@each_claim
def test_the_sieve_and_the_quotients_abstain(claim):
    program = Program([Question("", claim)], "parents")
    assert not can_gain(program, program.questions[0])
    assert not is_supported(claim)


@each_claim
def test_narrowing_rules_nothing_out(claim):
    assert all(Box() in region for region in Analysis(7, Fraction(1)).of(claim))
    family = parse_family("connected")
    assert narrow(family, 7, claim, Fraction(1)) is family


@each_claim
def test_nothing_is_claimed_of_it(claim):
    assert dependence(claim)
    assert faults(claim) != frozenset()
    assert not is_constant(Count(claim))


@pytest.mark.parametrize("claim", [claim for name, claim in CLAIMS.items() if name != "fold"])
def test_the_printer_refuses(claim):
    with pytest.raises(AssertionError):
        text_of(claim, SIGNATURES)


def test_latex_refuses():
    assert latex_formula("sum([d[i] for i in V])") == latex_formula("sum(d[i] for i in V)")
    with pytest.raises(TypeError):
        latex_formula("sum(*V)")


def test_rewriting_leaves_it_alone():
    assert slack_of(NewTest()) is None
    assert steering.relative(NewTest()) == NewTest()
    assert steering.shortfall(NewTest()) == Count(Not(NewTest()))
    assert written_out(NewNumber(ONE)) == NewNumber(ONE)


def test_what_is_inside_it_may_be_read_on_another_graph():
    hidden = NewNumber(tree("kirchhoff"))
    assert on_trees(hidden) == hidden != NewNumber(on_trees(hidden.inside))
    assert substituted(hidden, {hidden.inside: ONE}) == hidden
    ranks = Aggregate("max", (Loop(("k",), syntax.Vertices()),), NewNumber(tree("adj[k + 1]", "k")))
    assert normalised(ranks, SPECTRA) == ranks
    assert symmetry(Matrix("i", "j", NewNumber(DEGREE))) == "unknown"
