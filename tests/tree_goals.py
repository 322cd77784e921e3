"""Goals on trees, for the tests of their prover and checker."""

from fractions import Fraction

from searcher.certificates.proofs.goal import Goal, Orders
from searcher.evaluation.question import Question
from searcher.families.family import parse_family
from searcher.registry.vocabulary import Vocabulary


def goal(claim, where=None, first=1, last=None, h=1, family="trees", vocabulary=None, **more):
    vocabulary = vocabulary or Vocabulary()
    nodes = [vocabulary.parse(text, "test") for text in (claim, where) if text]
    question = Question("claim", *nodes, h=Fraction(h), plugins=vocabulary.functions_in(nodes)[0])
    return Goal(question, parse_family(family), Orders(first, last), **more)
