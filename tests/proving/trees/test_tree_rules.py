"""Each rule of the induction over trees, against the exact path."""

import itertools
import random
from fractions import Fraction

import pytest
from flint import fmpq
from tree_goals import goal

from searcher import numbers
from searcher.certificates.proofs.trees import coordinates, sequences
from searcher.certificates.proofs.trees.algebra import ROOT, Poly, product
from searcher.certificates.proofs.trees.automata import UNKNOWN
from searcher.certificates.proofs.trees.checking import trees_of_order
from searcher.certificates.proofs.trees.clauses import Translation
from searcher.certificates.proofs.trees.coordinates import LEAST, N, fibonacci, power, primed
from searcher.certificates.proofs.trees.local_sums import local_sum
from searcher.certificates.proofs.trees.machines import capped
from searcher.certificates.proofs.trees.names import ON_SHAPES, ON_TREES, formula, written_out
from searcher.certificates.proofs.trees.terms import Reader, linear_machine, linear_terms
from searcher.evaluation.exact.evaluator import Builder
from searcher.families.family import parse_family
from searcher.families.tree_source import TREE_CONDITIONS
from searcher.formula.syntax import Name, Variable
from searcher.graphs.graph import Graph
from searcher.invariants import INVARIANTS
from searcher.invariants.facts import Facts

TREES = [tree for n in range(1, 9) for tree in trees_of_order(n)]


def exactly(node, tree, h=1, **marks):
    try:
        return (Builder().test if node.kind == "test" else Builder().number)(node)(
            Facts(tree, Fraction(h)), marks
        )
    except numbers.Undefined:
        return None


def folded(tree, root, marks, alone, join, parent=None):
    """Builds the tree step by step. Gives the result, and the marks that it holds."""
    held = frozenset(mark for mark, vertex in marks.items() if vertex == root)
    result = alone(held)
    for child in tree.neighbours[root]:
        if child != parent:
            branch, in_b = folded(tree, child, marks, alone, join, root)
            result, held = join(result, branch, held, in_b), held | in_b
    return result, held


def totals(machine, tree, root, marks):
    def join(over, under, in_a, in_b):
        steps = ((machine.join(x, y, in_b), v + w) for x, v in over for y, w in under)
        return {(step[0], before + step[1]) for step, before in steps if step and step[1] is not UNKNOWN}

    runs, _ = folded(tree, root, marks, lambda held: set(machine.start(held)), join)
    return [weight + last for state, weight in runs if (last := machine.close(state)) not in (None, UNKNOWN)]


def placings(tree, node, seed):
    dice = random.Random(seed)
    return dice.randrange(tree.n), {mark: dice.randrange(tree.n) for mark in sorted(node.free)}


def test_the_small_trees_are_all_there():
    assert [len(trees_of_order(n)) for n in range(1, 11)] == [1, 1, 1, 2, 3, 6, 11, 23, 47, 106]


@pytest.mark.parametrize(
    "text",
    [
        *["n", "m", "leaves", "matching", "independence", "domination", "total_domination", "packing"],
        *["independent_domination", "zero_forcing", "d[i]", "dist[i,j]", "floor((n + leaves)/3)"],
        *["ceil(matching/2 - d[i]/3)", "floor(n*leaves/4) - n*leaves/4", "randic", "harmonic"],
        "sum(d[v] - 2 for v in V if d[v] >= 3)",
        "sum(max(d[v], 3) + abs(d[v] - 2)/2 for v in V)",
        "sum(d[v]^2 for v in V)",
        "min_maximal_matching",
        "sum(d[v] % 3 == 1 or d[v] < 3 for v in V)",
        "sum(ceil(3*d[v]/2) - min(floor(d[v]/2), 2) for v in V if 2*d[v] > d[v] + 1)",
        "sum(any(d[u] == 3 for u in N[v]) for v in V)",
        "sum(d[u] == 1 and d[v] > 2 for u in V for v in N[u])",
        "sum(abs(d[u] - d[v]) for u, v in E)",
        "sum(any(d[u] == 1 for u in N[v]) for v in V)",
        "sum(sum(d[u] > 1 for u in N[v]) == 2 for v in V)",
        "sum(avg_nbr[v] for v in V)",
        "sum((d[u]*d[v])^(1/2) for u in V for v in V if u < v and adjacent[u,v] and d[u] + d[v] > 3)",
        "sum(d[u] for u in V for v in V if v in N[u])",
    ],
)
def test_a_machine_gives_the_exact_value(text):
    node = formula(text, "i", "j")
    poly = Reader(1, 5, fmpq(1), linear=True).ratio(written_out(node, Fraction(1))).top
    machine = linear_machine(linear_terms(poly))
    for seed, tree in enumerate(TREES):
        root, marks = placings(tree, node, seed)
        if (value := exactly(node, tree, **marks)) is not None and (
            found := totals(machine, tree, root, marks)
        ):
            assert numbers.compare(found[0] if len(found) == 1 else min(found), value) == 0
        else:
            assert value is None or max(tree.degrees) >= 5


@pytest.mark.parametrize(
    "text", ["randic", "-harmonic", "sum((d[u] - d[v])^2 - 1/(d[u]*d[v]) for u, v in E)"]
)
def test_large_degrees_give_a_lower_bound(text):
    node = formula(text)
    poly = Reader(1, 3, fmpq(1), linear=True).ratio(written_out(node, Fraction(1))).top
    machine = linear_machine(linear_terms(poly), at_most=True)
    gaps = [numbers.compare(exactly(node, tree), *totals(machine, tree, 0, {})) for tree in TREES]
    assert set(gaps) == {0, 1}


@pytest.mark.slow
def test_a_term_that_is_called_periodic_is_so_at_large_degrees():
    dice, exact = random.Random(2), 0
    parts = ["d[v]", "d[v] % 2", "floor(d[v]/3)", "ceil(d[v]/2)", "(d[v] % 3 == 0)", "(9 - d[v])", "2", "7"]
    forms = [
        "{} + {}",
        "{}*({})",
        "min({}, {})",
        "abs({} - {})",
        "({} > {})",
        "({})/(1 + {})",
        "({}) % 2*({})",
    ]
    for _ in range(40):
        term = dice.choice(forms).format(dice.choice(parts), dice.choice(parts))
        node = formula(f"sum({term} for v in V)")
        if (local := local_sum(node, 3)).is_exact and not local.has_gaps:
            exact += 1
            for n in (9, 50, 51, 52, 53, 54, 55):
                star = Graph.from_edges(n, [(0, v) for v in range(1, n)])
                assert totals(local.machine("true"), star, n % 2, {}) == [exactly(node, star)], term
    assert exact > 20


@pytest.mark.parametrize("relation", [">", ">=", "<", "<="])
def test_a_floor_is_taken_out_of_a_comparison_exactly(relation):
    for rounded, other in itertools.product(("floor(n/3)", "2*ceil(n/4)"), ("4", "5", "9/2")):
        claim = goal(f"{rounded} {relation} {other}")
        ((literal,),) = Translation(reader := Reader(1, 3, fmpq(1))).clauses(claim)
        machine = linear_machine(linear_terms(literal.read(reader)))
        for n in range(5, 20):
            path = Graph.from_edges(n, [(v - 1, v) for v in range(1, n)])
            (value,) = totals(machine, path, 0, {})
            assert (value > 0 if literal.strict else value >= 0) == exactly(claim.question.statement, path)


@pytest.mark.parametrize("name", ["diameter", "max_degree"])
def test_a_capped_maximum(name):
    for tree, cap in itertools.product(TREES, (1, 2, 4)):
        assert totals(capped(name, cap), tree, tree.n // 2, {}) == [min(exactly(Name(name), tree), cap)]


def by_recurrences(poly, tree, root, marks, h):
    def value(symbol, built):
        if (key := (symbol, id(built))) not in known:
            if built[0] is None:
                known[key] = coordinates.on_one_vertex(Poly.of(symbol), {})
            else:
                over, under, in_b = built
                rules = coordinates.options(h) if symbol == LEAST else [coordinates.hung(symbol, in_b, h, {})]
                known[key] = min(
                    rule.mapped(
                        lambda s: Poly.of(value(s.detail, under) if s.kind == "primed" else value(s, over))
                    ).constant
                    for rule in rules
                )
        return known[key]

    known = {}
    whole, _ = folded(tree, root, marks, lambda held: [None], lambda a, b, in_a, in_b: (a, b, in_b))
    return (
        coordinates.substituted(poly, Poly.of).mapped(lambda symbol: Poly.of(value(symbol, whole))).constant
    )


@pytest.mark.parametrize(
    "text",
    [
        *["forests", "trace", "b[i,j]", "b[i,i]", "rho[i,j]", "remoteness[i]", "wiener", "transmission[i]"],
        *["d[i]*dist[i,j]", "fib(2*n - 1)/3^n", "fib(3*dist[i,j] + d[i]) * 2^(d[j] - n)"],
        "sum((1/2)^dist[i,v] for v in V)",
        "sum(binomial(d[v], 2) for v in V) + binomial(n + 1, 3)",
        "sum(d[u]*d[v] for u, v in E)",
        "sum(b[u,v] for u, v in E)",
        "sum(d[v]^2*b[v,j] for v in N[i] if v != j)",
        "sum(dist[u,v] for u in V for v in V if u < v and d[u] == 1 and d[v] == 1)",
        "sum(d[v]*transmission[v] for v in V if d[v] <= 1 or d[v] > 2)",
    ],
)
def test_a_coordinate_has_the_exact_value(text):
    node = formula(text, "i", "j")
    for seed, tree in enumerate(trees_of_order(1) + trees_of_order(3) + trees_of_order(6)[::2]):
        h = Fraction(2, 3) if seed % 2 else Fraction(1)
        root, marks = placings(tree, node, seed)
        step = fmpq(h.numerator, h.denominator)
        top, bottom = Reader(1, 3, step).ratio(written_out(node, h))
        if marks and seed % 3 == 0:
            root = marks["i"]
            top, *bottom = (coordinates.moved(poly, {"i": ROOT}) for poly in (top, *bottom))
        over, under = (by_recurrences(poly, tree, root, marks, step) for poly in (top, product(bottom)))
        assert over / under == exactly(node, tree, h, **marks)


def test_the_least_entry_of_the_roots_row():
    for tree in trees_of_order(6):
        least = by_recurrences(Poly.of(LEAST), tree, 2, {}, fmpq(3))
        assert least == exactly(formula("forests*min(b[i,v] for v in V)", "i"), tree, 3, i=2)


@pytest.mark.parametrize("name", sorted({*ON_TREES, *INVARIANTS} - {"h"}))
def test_a_name_is_written_out_as_what_it_is_on_trees(name):
    definition = INVARIANTS[name]
    node = Name(name, tuple(map(Variable, definition.indices)), definition.is_test)
    written = written_out(node, Fraction(1))
    if written != node and name != "zero_forcing":  # that one is a machine's
        for seed, tree in enumerate(TREES[:14]):
            marks = placings(tree, node, seed)[1]
            value, same = (exactly(each, tree, **marks) for each in (node, written))
            assert value is same or numbers.compare(int(value) if definition.is_test else value, same) == 0


@pytest.mark.parametrize(
    ("text", "h"),
    [
        *[
            (f"on({shape}(n), {body})", 1)
            for shape in ("path", "star")
            for body in ("trace", "wiener", "forests")
        ],
        ("on(star(n), trace)", Fraction(2, 3)),
        ("on(path(n), omega)", 1),
        ("on(path(n), max(b[i,i] for i in V))", 1),
        ("sum(fib(2*k + 1)*fib(2*(n-k) - 1) for k in V)", 1),
        ("sum(k^2*3^(n - k)/n for k in range(n))", 1),
    ],
)
def test_a_closed_form_has_the_exact_value(text, h):
    h = Fraction(h)
    top, bottom = Reader(1, 3, fmpq(h.numerator, h.denominator)).ratio(written_out(formula(text), h))
    for n in (1, 2, 3, 7, 24):
        over, under = (
            sequences.at(coordinates.substituted(poly, Poly.of), n) for poly in (top, product(bottom))
        )
        assert over / under == exactly(formula(text), Graph.from_edges(n, [(0, v) for v in range(1, n)]), h)


@pytest.mark.parametrize(
    ("shape", "body"), [(shape, body) for shape in ON_SHAPES for body in ON_SHAPES[shape]]
)
def test_an_extreme_entry_of_a_shape(shape, body):
    for n, h in itertools.product(range(1, 7), (1, Fraction(5, 2))):
        nodes, tree = map(formula, (f"on({shape}(n), {body})", ON_SHAPES[shape][body])), trees_of_order(n)[0]
        assert len({exactly(node, tree, h) for node in nodes}) == 1


def test_a_sequence_that_is_called_nonnegative_is_so():
    dice, shown = random.Random(1), 0
    parts = [Poly.of(1), N, N * N, power(fmpq(5, 2), N), *fibonacci(N * 2)]
    for _ in range(150):
        terms = [(dice.choice(parts), dice.choice(parts), dice.choice([-9, -1, 1, 4, 300])) for _ in range(3)]
        if sequences.is_nonnegative(sum((x * primed(y) * c for x, y, c in terms), Poly())):
            shown += 1
            for a, b in itertools.product((1, 2, 5, 40, 400), repeat=2):
                assert sum(sequences.at(x, a) * sequences.at(y, b) * c for x, y, c in terms) >= 0
    assert shown > 30


def test_a_sequence_that_turns_negative_late_is_not_called_nonnegative():
    assert not sequences.is_nonnegative(power(fmpq(2618, 1000), N) * 10 - fibonacci(N * 2)[0])
    assert sequences.is_nonnegative(power(fmpq(2619, 1000), N) - fibonacci(N * 2)[0])


@pytest.mark.parametrize("name", TREE_CONDITIONS)
def test_the_members_of_a_family_meet_what_is_assumed_of_them(name):
    members = list(filter(parse_family(name).contains, TREES))
    assert members and all(exactly(formula(TREE_CONDITIONS[name]), tree) for tree in members)
