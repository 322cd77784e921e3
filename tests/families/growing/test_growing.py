"""Our generator against nauty: the canonical forms must be the same, each once."""

import hashlib
import random
import shutil
import subprocess
from collections import Counter
from pathlib import Path

import pytest

from searcher.errors import GeneratorError
from searcher.families import nauty
from searcher.families.classes import CLASSES
from searcher.families.family import parse_family
from searcher.families.growing import generator as listing
from searcher.families.growing import memory
from searcher.graphs import graph6

GENG = nauty.find_geng()


def run_nauty(program, *arguments, lines=b""):
    path = GENG and shutil.which(Path(GENG).with_name(Path(GENG).name.replace("geng", program)))
    if not path:
        pytest.skip("needs nauty")
    return subprocess.run([path, "-q", *arguments], input=lines, capture_output=True, check=True).stdout


def forms(lines):
    return sorted(run_nauty("labelg", lines=lines).split())


def listed(name, orders, shards=1, generator=None):
    family = parse_family(name, generator=generator)
    parts = (family.batches(n, shard, shards) for n in orders for shard in range(shards))
    return b"".join(batch.rows.tobytes() for part in parts for batch in part)


def assert_same_as_geng(name, orders, shards=1):
    assert forms(listed(name, orders, shards)) == forms(listed(name, orders, generator="geng")), name


@pytest.mark.slow
@pytest.mark.parametrize(
    "name",
    [
        "graphs",
        *(f"graphs+{name}" for name in CLASSES if name != "planar" and not CLASSES[name].forbids),
        "connected edges=..2*n-2",
        "connected min-degree=3 max-degree=5",
        "connected min-girth=5",
        "graphs edges=3*n..",
    ],
)
def test_forms_are_those_of_geng_to_order_9(name):
    assert_same_as_geng(name, range(1, 10), shards=3)


@pytest.mark.parametrize(
    ("name", "orders", "arguments"),
    [
        ("cubic", [4, 12], "-cd3D3"),
        ("graphs+cubic", [10], "-d3D3"),
        ("unicyclic", [10], "-c 10:10"),
        ("bicyclic", [10], "-c 11:11"),
        ("biconnected min-girth=5", [12], "-Ctf"),
        ("graphs max-degree=2", [12], "-D2"),
        ("graphs edges=..6", [20], "0:6"),
    ],
)
def test_forms_against_geng_called_directly(name, orders, arguments):
    flags, *edges = arguments.split()
    theirs = b"".join(run_nauty("geng", str(n), flags, *edges) for n in orders)
    assert forms(listed(name, orders, shards=2)) == forms(theirs)


def test_planar_against_planarg():
    everything = listed("graphs", range(1, 9)) + listed("graphs edges=21", [9])
    ours = listed("graphs+planar", range(1, 9)) + listed("graphs+planar edges=21", [9])
    assert forms(ours) == forms(run_nauty("planarg", lines=everything))
    assert_same_as_geng("planar", [6])


def test_random_mixtures_of_classes_and_bounds():
    dice = random.Random(1)
    for _ in range(60):
        classes = dice.sample(
            [name for name in CLASSES if name != "planar" and not CLASSES[name].forbids], dice.randrange(3)
        )
        low, least = dice.randrange(4), dice.randrange(16)
        bounds = [
            f"min-degree={low}",
            f"max-degree={low + dice.randrange(4)}",
            f"min-girth={dice.randrange(4, 8)}",
        ]
        bounds = dice.sample([*bounds, f"edges={least}..{least + dice.randrange(6)}"], dice.randrange(1, 3))
        base = "+".join([dice.choice(["graphs", "connected"]), *classes])
        assert_same_as_geng(" ".join([base, *bounds]), [2, 5, 8])


@pytest.mark.parametrize(
    "name", ["connected", "biconnected+perfect", "planar", "bipartite", "split+claw-free"]
)
def test_the_kernel_for_large_orders_agrees_on_small_ones(name, monkeypatch):
    narrow = listed(name, [8])
    monkeypatch.setattr(memory, "width_for", lambda n: 32)
    assert forms(listed(name, [8])) == forms(narrow)


def test_the_largest_order():
    """Five edges, or five missing edges, touch at most ten vertices."""
    expected = parse_family("graphs edges=..5").count_by_edges(10)
    for name in ("graphs edges=..5", "graphs edges=491.."):
        lines = forms(listed(name, [32]))
        sizes = [graph6.decode(line.decode()).m for line in set(lines)]
        assert Counter(min(m, 496 - m) for m in sizes) == expected and len(sizes) == len(lines)


def test_a_batch_counts_its_rows_by_edges():
    for generator in ("own", "geng") if GENG else ("own",):
        [batch] = parse_family("connected", generator=generator).batches(7, 1, 2)
        counted = Counter(batch.graph(row).m for row in range(len(batch)))
        assert counted == {m: count for m, count in enumerate(batch.by_edges) if count}


def test_shards_keep_their_content_while_the_generator_keeps_its_name():
    """Stored shards are resumed by that name. A change here needs a new one."""
    samples = [("connected", 9, 7), ("connected", 12, 200_003), ("regular", 10, 3), ("unicyclic", 17, 1009)]
    digest = hashlib.sha256()
    for name, n, shards in samples:
        for batch in parse_family(name).batches(n, 2, shards):
            digest.update(batch.rows)
    assert (listing.GENERATOR, digest.hexdigest()[:16]) == ("searcher graphs 1", "ec252bf48aeec7c7")


def test_a_list_that_outgrows_its_room_is_an_error():
    with pytest.raises(GeneratorError, match="too large to list at order 32"):
        walk = listing._Walk(parse_family("graphs")._members.limits(32)[0], 32, {})
        # Start from a graph of order 30 with degrees of 14 and no twins.
        rows = [sum(1 << (v + step) % 30 for step in range(-7, 8) if step) for v in range(30)]
        state = walk.state
        state["ancestors"][30, :30], state["edges"][30], state["level"] = rows, 210, 30
        state["children"][0], state["children_end"][30] = 2**14 - 1, 1
        walk.count()
