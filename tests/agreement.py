"""Holds the screen to the exact path, graph by graph."""

import math
from fractions import Fraction

import networkx as nx
import numpy as np
from flint import fmpq

from searcher import numbers
from searcher.evaluation.exact.evaluator import ExactEvaluator
from searcher.evaluation.question import Question
from searcher.evaluation.screen.runner import Screen
from searcher.graphs.batch import Batch
from searcher.graphs.convert import from_networkx
from searcher.invariants.facts import Facts
from searcher.kernels.frame import Code, Control, Extra
from searcher.registry.vocabulary import Vocabulary


def question(statement, hypothesis=None, equality=None, goal="claim", group=None, h=1):
    def tree(text, kind):
        return text and Vocabulary().parse(text, kind)

    return Question(
        repr((statement, hypothesis, equality, group, str(h))),
        tree(statement, "test" if goal == "claim" else "number"),
        tree(hypothesis, "test"),
        tree(equality, "test"),
        goal,
        tree(group, "number"),
        Fraction(h),
    )


def tree_batch(trees):
    """Networkx trees of one order, as rows of parents."""
    rows = []
    for tree in trees:
        root = next(iter(tree))
        descent = list(nx.bfs_edges(tree, root))
        number = {root: 0} | {child: place for place, (_, child) in enumerate(descent, 1)}
        rows.append([0, *(number[parent] for parent, _ in descent)])
    return Batch(len(rows[0]), "parents", np.array(rows, np.uint8))


def batch_of(graphs, encoding="graph6"):
    return tree_batch(graphs) if encoding == "parents" else Batch.of(list(map(from_networkx, graphs)))


def tree_batches(orders):
    return [tree_batch(nx.nonisomorphic_trees(n) if n > 2 else [nx.path_graph(n)]) for n in orders]


def atlas_batches(orders):
    graphs = [from_networkx(graph) for graph in nx.graph_atlas_g()[1:] if len(graph) in orders]
    return [Batch.of([graph for graph in graphs if graph.n == n]) for n in orders]


def code_of(answer):
    return Code.EQUAL if answer.equal else Code[answer.verdict.upper().replace("UNDECIDED", "OPEN")]


def _exact(number):
    assert math.isfinite(number)
    return fmpq(*Fraction(number).as_integer_ratio())


def _assert_enclosed(question, answer, event, context):
    if answer.value is None:
        infinite = math.inf if answer.verdict == "held" else -math.inf
        assert event["low"] == event["high"] == infinite, context
        return
    value = -answer.value if question.goal == "max" else answer.value
    try:
        assert (
            numbers.compare(_exact(event["low"]), value) <= 0 <= numbers.compare(_exact(event["high"]), value)
        ), context
        if event["bottom"]:
            assert numbers.compare(fmpq(int(event["top"]), int(event["bottom"])), value) == 0, context
        if answer.group is not None:
            group = fmpq(int(event["group_top"]), int(event["group_bottom"]))
            assert numbers.compare(group, answer.group) == 0, context
    except numbers.Undecided:
        pass  # a bound that is the value itself, in disguise


def assert_agree(questions, batches, only=None):
    """Assert that every verdict and enclosure of the screen is right. Returns the open graphs of each question.

    With `only`, the place of one question, the others just share its kernel.
    """
    screen = Screen(questions, batches[0].encoding)
    places = range(len(questions)) if only is None else [only]
    evaluators = [ExactEvaluator(question) for question in questions]
    left_open = [0] * len(questions)
    for batch in batches:
        facts = [Facts(batch.graph(row), questions[0].h) for row in range(len(batch))]
        screen.controls[:, Control.CUTOFF :] = math.inf  # so that slacks come with their fractions
        surveys = {index: screen.survey(batch, index) for index in places}
        screen.controls[:, Control.CUTOFF :] = -1 / 8
        screened = screen.run(batch)
        for index in places:
            question, quick = questions[index], screened[index]
            answers = [evaluators[index].answer(one) for one in facts]
            for one, answer, event in zip(facts, answers, surveys[index], strict=True):
                context = (question.name, one.graph, answer, event)
                if event["code"] == Code.OPEN:
                    left_open[index] += 1
                elif answer.verdict != "undecided":
                    assert event["code"] == code_of(answer), context
                    assert event["mismatch"] == answer.mismatch, context
                    if answer.verdict in ("held", "violated"):
                        _assert_enclosed(question, answer, event, context)
            unsettled = set(quick.events["row"][quick.events["code"] == Code.OPEN])
            settled = [answer for row, answer in enumerate(answers) if row not in unsettled]
            if all(answer.verdict != "undecided" for answer in settled):
                expected = np.bincount([code_of(answer) for answer in settled], minlength=len(Code))
                assert list(quick.tally[: len(Code)]) == list(expected), question.name
                assert quick.tally[Extra.MISMATCHED] == sum(answer.mismatch for answer in settled)
    return left_open
