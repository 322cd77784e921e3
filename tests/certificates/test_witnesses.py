"""A certificate may record any of the best sets or labellings, and no other."""

import itertools

import pytest

import searcher
from searcher.certificates import schema

DOMINATION = "min(len(S) for S in subsets(V) if S | N[S] == V)"


def accepted(graph, claim, tried):
    certificate = searcher.certificate(graph, claim=claim)

    def is_valid(at):
        changed = certificate | {"comparison": certificate["comparison"] | {"at": at}}
        return searcher.verify(changed | {"digest": schema.digest(changed)}).valid

    return [at for at in tried if is_valid(at)]


def sets(*texts):
    return [{"S": text} for text in texts]


def test_any_least_set_will_do():
    best = sets("{0, 3}", "{1, 4}", "{2, 5}")
    wrong = sets("{0, 1}", "{0}", "{0, 2, 4}", "{0, 3, 9}", "{3, 0}", "[1, 0, 0, 1, 0, 0]", "", 3, None)
    assert accepted("cycle:6", f"{DOMINATION} >= 3", [*best, *wrong, {}, {"T": "{0, 3}"}]) == best


@pytest.mark.parametrize("domain", ["subsets(V, 2)", "subsets(V - {0})"])
def test_it_has_to_be_in_the_loop(domain):
    claim = f"max(min(len(S), 2) for S in {domain}) >= 3"
    assert accepted("cycle:6", claim, sets("{2, 4}", "{0, 2, 4}")) == sets("{2, 4}")


def test_any_worst_labelling_will_do():
    claim = "all(sum(f[i] != f[j] for i, j in E) < 2 for f in labellings([-1, 1/2, 1]))"
    labellings = [*itertools.product(["-1", "1/2", "1"], repeat=3)]
    tried = [{"f": f"[{', '.join(each)}]"} for each in [*labellings[::3], ("2", "1", "-1"), ("1", "-1")]]
    assert accepted("complete:3", claim, tried) == [{"f": "[1/2, 1, -1]"}, {"f": "[1, 1/2, -1]"}]


def test_two_loops_with_one_letter():
    claim = f"{DOMINATION} > max(len(S) for S in subsets(V) if S & N[S] == {{}})"
    tried = [
        {"S": first, "S'": second}
        for first, second in itertools.permutations(["{0, 1}", "{0, 2}", "{1, 3}"], 2)
    ]
    assert accepted("cycle:4", claim, tried) == [at for at in tried if at["S'"] != "{0, 1}"]
