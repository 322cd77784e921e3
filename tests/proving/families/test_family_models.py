"""A closed form, found for a whole region of the letters, has the exact path's value at each point of it."""

import random
from fractions import Fraction

import pytest
from proving.families.posing import goal, small_members

from searcher import numbers
from searcher.certificates.proofs.families.cases import Cases, region_of
from searcher.certificates.proofs.families.extremes import Extreme
from searcher.certificates.proofs.families.forms import Form, NeedsSplit, Whole
from searcher.certificates.proofs.families.functions import Stuck, Tower
from searcher.certificates.proofs.families.matrix_b import EXCESS, STEP
from searcher.certificates.proofs.families.regions import Region
from searcher.certificates.proofs.goal import Unsupported
from searcher.evaluation.exact.evaluator import Builder
from searcher.invariants.facts import Facts

COUNTS = [
    "m", "sum(d[i]^2*d[j] + d[j]^2*d[i] for i, j in E)", "triangles", "components", "matching", "independence",
    "clique", "domination", "total_domination", "bipartite + 0", "sum(avg_nbr[i] for i in V)", "chromatic",
    "girth", "spanning_trees", "sum(resistance[i,j]*d[i] for i in V for j in N[i])",
]  # fmt: skip
DISTANCES = [
    "wiener",
    "diameter",
    "sum(ecc[i]*d[i] for i in V)",
    "sum((1/2)^dist[i,j] for i in V for j in V)",
]
OF_B = ["forests", "trace", "omega", "sum(b[i,j] for i, j in E)", "sum(b[i,j]^2*d[i] for i in V for j in V)"]
SPECTRA = [
    "a",
    "mu",
    "adj[2]",
    "energy",
    "sum(x^3 for x in signless)",
    "dist_eig[1]",
    "normalized[1]",
    "seidel[n]",
]

BY_COPIES = [
    "star", "complete", "double-star:p,q", "complete-bipartite:p,q", "complete-split:p,q", "pineapple:p,q",
    "friendship:k", "spider:[2]*k", "starlike:[p]*k", "starlike:p,2", "complete-multipartite:[p]*k,2", "turan:n,3",
    "caterpillar:p,0,q", "empty:n", "union(star:p, complete:q)", "join(path:4, empty:p)", "copies(complete:p; k)",
    "complement(copies(path:3; k))", "complement(double-star:p,2)", "twins(cycle:5; p,0,1)",
    "adjacent-twins(path:4; 1,p)", "leaves(complete:p; 2,q)", "twins(star:p; 1,1)", "corona(path:2, complete:p)",
    "leaves(lexicographic(path:3, empty:p); 0,0,1)",
    "leaves(turan:p,2; 1,0,2)", "leaves(corona(path:2, empty:p); 0,0,1)",
    "star:n if n%2 else complete:n", "complete-bipartite:n//3,n-n//3", "barbell:k,1", "join(petersen, empty:p)",
]  # fmt: skip
BY_PATHS = [
    "path", "cycle", "broom", "kite:p,q", "tadpole:p,q", "wheel:n", "join(empty:2, path:k)", "barbell:3,k",
    "double-broom:k,1,p", "spider:p,q,1", "spider:[p]*k", "theta:p,2,q", "tails(complete:3; p,q)",
    "leaves(path:k; 0,2,1)", "twins(cycle:k; 1,0,2)", "adjacent-twins(spider:k,2; 1)", "union(path:k, cycle:3)",
    "copies(cycle:p; k)", "leaves(wheel:k; 1,1)", "twins(tadpole:k,2; 0,1)",
]  # fmt: skip


class Symbolic:
    """Works on the largest region around a point that the splits leave, and only then puts the point in."""

    def __init__(self, posed):
        self.cases, self.evaluators = Cases(posed), {}

    def at(self, node, point):
        values, region = {Whole(name): Form(k) for name, k in point.items()}, Region()
        while True:
            try:
                if region not in self.evaluators:
                    self.evaluators[region] = self.cases.evaluator(region)
                found = self.evaluators[region].number(node, {}, self.evaluators[region].root)
                break
            except NeedsSplit as need:
                region = region.halves(need.form)[need.form.settled(values).constant < 0]
            except Stuck:
                if region == (region := region_of(point)):
                    raise
        if not isinstance(found, Extreme):
            return self.plain(found, values)
        if any(option.bound for option in found.options):
            raise Stuck
        each = [self.plain(option.value, values) for option in found.options]
        return next(x for x in each if all(numbers.compare(x, y) != -found.side for y in each))

    def plain(self, value, values):
        def put(value):
            return value.at({each: Form.of(each).settled(values) for each in value.wholes})

        towers = [each for each in value.symbols if isinstance(each, Tower)]
        powers = {each: put(each.base) ** Form.of(each.exponent).settled(values).constant for each in towers}
        return put(value.replaced(powers)).number({STEP: 2, EXCESS: 1})


def compare(family, formulas, largest, tried, h=1):
    """The number of values that agreed. For every h, the comparison is at h = 2."""
    posed = goal(family, "True", h=h)
    members = list(small_members(posed, largest))
    chosen = members[-1:] + random.Random(family).sample(members, min(tried, len(members)))
    symbolic, agreed = Symbolic(posed), 0
    for text in formulas:
        node = goal(family, f"{text} >= 0").question.statement.larger
        for point, graph in chosen:
            try:
                expected = Builder().number(node)(Facts(graph, Fraction(2 if h == "h" else h)), {})
            except numbers.Undefined:
                expected = None
            try:
                found = symbolic.at(node, point)
            except numbers.Undefined:
                found = None
            except (Unsupported, Stuck):
                continue
            assert (found is None) == (expected is None), (text, point)
            assert (
                found is None or abs(numbers.enclose(found, 120) - numbers.enclose(expected, 120)) < 1e-12
            ), (text, point)
            agreed += 1
    return agreed


@pytest.mark.parametrize("family", ["spider:[2]*k", "complement(copies(path:3; k))", "broom", "wheel:n"])
def test_a_few_closed_forms_agree_with_the_exact_path(family):
    assert (
        compare(family, ["trace", "forests", "wiener", "matching", "independence", "energy", "m"], 13, 1) >= 8
    )


@pytest.mark.slow
@pytest.mark.parametrize("family", BY_COPIES + BY_PATHS)
def test_closed_forms_agree_with_the_exact_path(family):
    dice = random.Random(family)
    formulas = ["m", *dice.sample(COUNTS, 3), "wiener", *dice.sample(OF_B[:2], 1), dice.choice(SPECTRA)]
    assert compare(family, formulas, 13, 1, h=dice.choice([1, Fraction(1, 2), "h"])) >= 4


@pytest.mark.parametrize(
    "family",
    ["join(empty:p, path:k)", "join(path:p, cycle:q)", "twins(wheel:k; 1,0,2)", "copies(wheel:p; k)",
     "twins(cycle:k; 1,0,2)", "friendship:k", "theta:p,2,q"],
)  # fmt: skip
def test_optima_and_spanning_trees_agree_with_the_exact_path(family):
    assert compare(family, ["matching", "independence", "clique", "girth", "spanning_trees"], 11, 2) >= 10
