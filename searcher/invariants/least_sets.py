"""Domination and its relatives. Forests take linear time; all are NP-hard elsewhere."""

from searcher.invariants.definition import searched
from searcher.invariants.searches import covering, dominating, forcing, forests
from searcher.invariants.searches.counting import Searched
from searcher.kernels.branches import rules
from searcher.kernels.branches.rules import Rule

_TOPIC = "least sets"

# fmt: off
DEFINITIONS = [
    searched("domination", _TOPIC, "fewest vertices that every other vertex is adjacent to",
             Searched(dominating.domination, covering.domination_number, forests.domination),
             sieve=(Rule(rules.domination),), doubling=6, on_null=0),
    searched("total_domination", _TOPIC,
             "fewest vertices that every vertex is adjacent to; undefined with an isolated vertex",
             Searched(dominating.total_domination, None, forests.total_domination, sum,
                      undefined="total domination with an isolated vertex"), rational="if connected", doubling=6),
    searched("independent_domination", _TOPIC, "fewest vertices in a maximal independent set",
             Searched(dominating.independent_domination, None, forests.independent_domination, sum), doubling=5,
             on_null=0),
    searched("connected_domination", _TOPIC,
             "fewest vertices in a dominating set that induces a connected graph; undefined in a disconnected graph",
             Searched(dominating.connected_domination, undefined="connected domination in a disconnected graph"),
             on_trees="max(n - leaves, 1)", rational="if connected", doubling=4),
    searched("zero_forcing", _TOPIC,
             "fewest filled vertices that fill all, when a filled vertex fills its only unfilled neighbour",
             Searched(forcing.zero_forcing, None, forests.zero_forcing, sum), doubling=2, on_null=0),
    searched("min_maximal_matching", _TOPIC, "fewest edges in a maximal matching",
             Searched(dominating.min_maximal_matching, None, forests.min_maximal_matching, sum), doubling=3, on_null=0),
]
