"""A hunt that is given its effort in parts."""

from searcher.evaluation.question import Question
from searcher.families.family import parse_family
from searcher.hunting import portfolio, steering
from searcher.hunting.budget import Budget
from searcher.hunting.instalments import HuntByInstalments
from searcher.hunting.problem import Problem


def problem_of(claim):
    question = Question(claim, steering.parsed(claim))
    return Problem(question, parse_family("trees"), tuple(range(10, 20)), small_orders=False)


def test_each_instalment_takes_up_the_next_strategy(monkeypatch):
    played, play = [], portfolio.play
    monkeypatch.setattr(portfolio, "play", lambda task: played.append(task.strategy.name) or play(task))
    problem = problem_of("leaves <= n - 1")
    hunt = HuntByInstalments(problem)
    assert hunt.largest_judged is None
    assert [hunt.go_on(Budget(evaluations=1)) for _ in range(2)] == [None, None]
    assert played == [strategy.name for strategy in portfolio.strategies(problem)[:2]]
    assert hunt.evaluations >= 2 and hunt.largest_judged >= 10


def test_it_returns_a_counterexample():
    graph = HuntByInstalments(problem_of("leaves <= n - 3")).go_on(Budget(evaluations=100_000))
    assert graph.is_tree and graph.degrees.count(1) > graph.n - 3
