import random

import networkx as nx
import pytest

from searcher import hunt
from searcher.constructions import parse
from searcher.constructions.grammar import parse_pattern
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.convert import to_networkx
from searcher.hunting.strategies import operations as moves


def made(name):
    term = parse_pattern(name).at({})
    return moves.Made(term, term.built())


BULL = made("leaves(complete:3; 1,1)")


@pytest.mark.parametrize(
    ("drawn", "expected"),
    [
        (moves.subsets(2, 1, 0), nx.petersen_graph()),
        (moves.bridged(made("complete:4"), 0, made("complete:4"), 1, 5), nx.barbell_graph(4, 3)),
        (moves.bouquet(made("complete:4"), 0, 3, 0), nx.windmill_graph(3, 4)),
        (moves.bouquet(made("cycle:3"), 0, 1, 2), nx.cycle_graph(4)),
        (moves.chain(made("complete:3"), 0, 1, 4, 4), nx.ring_of_cliques(4, 3)),
        (moves.twins(made("path:3"), 1, 2, 0), nx.complete_bipartite_graph(2, 3)),
    ],
)
def test_moves_agree_with_networkx(drawn, expected):
    assert nx.is_isomorphic(to_networkx(drawn.built.graph()), expected)


@pytest.mark.parametrize("name", moves.MOVES)
def test_what_a_move_makes_can_be_typed(name):
    rng, move, typed = random.Random(0), moves.MOVES[name], 0
    parts = [BULL, moves.small(3, 5), *map(made, ["path:3", "empty:1", "complete:2", "cycle:4"])]
    for _ in range(25):
        arguments = [
            rng.choice(parts) if kind in "Gg" else rng.getrandbits(20) if kind == "v" else rng.randint(1, 6)
            for kind in move.kinds
        ]
        try:
            drawn = move.make(*arguments)
        except InputError:
            continue
        assert parse(f"union({drawn.term})") == drawn.built.graph()
        typed += 1
    assert typed > 10


@pytest.mark.parametrize("degree", [3, 4, 5, 6])
def test_the_moves_for_regular_graphs_keep_them_connected_and_regular(degree):
    ring = moves.circulant(degree, 11, 12345)
    for drawn in (
        ring,
        moves.made_regular(BULL, degree),
        moves.spliced(ring, 7, ring, 9),
        moves.chain(ring, 5, 0, 3, 5),
    ):
        assert set(drawn.built.degrees) == {degree} and drawn.built.graph().is_connected
    both = moves.biregular(2, degree, 30).built
    assert set(map(tuple, both.degrees[both.edges].tolist())) == {(2, degree)} and both.graph().is_connected


def test_a_constructed_find_comes_with_its_name():
    claim = "not (regular and min_degree == 6 and diameter == 2 and triangles == 32)"
    [result] = hunt(claims=claim, orders=16, small_orders=False, evaluations=400_000, jobs=1)
    assert result.found and parse(result.name) == graph6.decode(result.graph6)
