"""Lists of networkx graphs wherever a file is taken, and rows in pandas."""

import dataclasses
import gc
import os
import pickle

import networkx as nx
import pandas
import pytest

import searcher
from searcher.sweeping.selection import select

TREES = list(nx.nonisomorphic_trees(7))
MERRIS = "merris-connectivity"


def _summary(results):
    return [(one.n, one.graphs, one.violated, one.equal, one.complete) for one in results]


@pytest.mark.parametrize("kind", [list, tuple, iter, set])
def test_a_sweep_of_graphs_is_that_of_their_family(kind):
    ours = searcher.sweep(kind(TREES), conjectures=MERRIS, jobs=1)
    assert _summary(ours) == _summary(searcher.sweep("trees", 7, conjectures=MERRIS, jobs=1))
    assert ours[0].family == "a list of 11 graphs" and ours[0].violated > 0


def test_another_list_of_the_same_length_is_not_taken_for_a_stored_one():
    for graph, violated in [(nx.path_graph(5), 0), (nx.cycle_graph(5), 1)]:
        assert searcher.sweep([graph], claims="tree", jobs=1)[0].violated == violated


def test_the_other_verbs_take_graphs(tmp_path):
    assert searcher.extremal(iter(TREES), max="omega", jobs=1)[0].name == "star:7"
    mixed = [nx.cycle_graph(5), "path:3", nx.petersen_graph()]
    assert [row.values["m"] for row in searcher.export(mixed, invariants="m", jobs=1)] == [5, 2, 15]
    assert [row.n for row in searcher.export(mixed, 10, invariants="m", jobs=1)] == [10]
    assert [row.n for row in searcher.export(nx.path_graph(4), invariants="m", jobs=1)] == [4]
    assert len(searcher.plot(mixed, x="n", y="m", path=tmp_path / "p.svg", jobs=1)) == 3
    assert [one.verdict for one in searcher.check(mixed, claims="tree")] == ["violated", "held", "violated"]
    assert [one.n for one in searcher.show(iter(mixed), "path:2")] == [5, 3, 10, 2]
    assert searcher.verify(searcher.certificate(mixed[:1], claim="tree")).valid


@pytest.mark.parametrize(
    ("graphs", "message"),
    [
        ([], "holds no graph"),
        ([nx.path_graph(2), nx.DiGraph([(0, 1)])], "item 1 of the list: a directed graph"),
        ([(0, 1)], "item 0 of the list: a value of type tuple"),
        ({0: [1]}, "type dict is not a graph"),
    ],
)
def test_a_bad_list(graphs, message):
    for verb in (
        lambda: searcher.sweep(graphs, claims="tree"),
        lambda: searcher.certificate(graphs, claim="tree"),
    ):
        with pytest.raises(searcher.InputError, match=message):
            verb()


def test_no_file_is_left_behind():
    path = select(TREES, None).source.path
    gc.collect()
    assert not os.path.exists(os.path.dirname(path))


@pytest.mark.parametrize("kind", [iter, list])
def test_a_data_frame_has_a_column_for_each_invariant(kind):
    wanted = ["omega", "girth", "m/n", "tree", "n"]
    frame = pandas.DataFrame(kind(searcher.export(["path:4", "cycle:3"], invariants=wanted, jobs=1)))
    assert list(frame.columns) == ["graph6", "n", "omega", "girth", "m/n", "tree", "values", "missing"]
    assert frame["omega"].astype(float).tolist() == [1 / 21, 1 / 4]
    assert str(frame["m/n"].sum()) == "7/4" and frame["girth"].isna().tolist() == [True, False]


def test_a_row_is_still_the_released_dataclass():
    [row] = searcher.export("path:4", invariants="omega", jobs=1)
    assert [one.name for one in dataclasses.fields(searcher.Exported)] == ["graph6", "n", "values", "missing"]
    assert pickle.loads(pickle.dumps(row)) == row and dataclasses.replace(row, n=5).values == row.values
    assert dataclasses.asdict(row)["values"] == row.values and not hasattr(row, "girth")
