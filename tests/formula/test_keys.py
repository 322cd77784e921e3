"""Stored sweeps are found by these keys, and cut into shards by these counts. They were taken from the release."""

import json
from pathlib import Path

import pytest

from searcher.evaluation.question import Question
from searcher.registry.entries import Invariant
from searcher.registry.vocabulary import Vocabulary
from searcher.sweeping.planning import _operations

RELEASED = json.loads((Path(__file__).parents[1] / "data" / "released_keys.json").read_text())


@pytest.mark.parametrize("pinned", RELEASED["formulas"], ids=lambda pinned: pinned["formula"])
def test_a_released_form_keeps_its_key_and_its_plan(pinned):
    vocabulary = Vocabulary()
    for name, definition in RELEASED["plugins"].items():
        vocabulary.add(Invariant(name, definition))
    tree = vocabulary.parse(pinned["formula"], "test")
    assert tree.key == pinned["key"]
    assert Question("", tree).fingerprint == pinned["fingerprint"]
    assert _operations(tree, 7) == pinned["operations"]
