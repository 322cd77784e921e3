"""A hint mends a slip, and never offers a different thing."""

import pytest

from searcher.errors import InputError
from searcher.formula.parser import parse
from searcher.invariants import SIGNATURES


def message(text):
    with pytest.raises(InputError) as caught:
        parse(text, SIGNATURES)
    return str(caught.value)


@pytest.mark.parametrize(
    "text",
    [
        *["cosh(n)", "sinh(n)", "tanh(n)", "acos(n)", "cot(n)", "log10(n)", "sign(n)", "exp2(n)"],
        *[
            "total_chromatic",
            "chromatic_sum",
            "roman_domination",
            "domatic",
            "matchings",
            "cliques",
            "irregular",
        ],
        *["k5_free", "c4_free", "tricyclic", "triconnected", "disconnected", "seidel_energy", "γ_R", "χ_l"],
        *["on(bipath(3), m)", "on(cycles(3), m)"],
    ],
)
def test_another_word_gets_no_hint(text):
    assert "did you mean" not in message(text)


@pytest.mark.parametrize(
    ("text", "meant"),
    [
        ("diamter", "diameter"),
        ("independance", "independence"),
        ("maxDegree", "max_degree"),
        ("girthh", "girth"),
        ("sqtr(n)", "sqrt"),
        ("total_domination_number", "total_domination"),
        ("len(center)", "centre"),
        ("sum(1 for f in labelings([0, 1]))", "labellings"),
        ("forest", "m == n - components"),
    ],
)
def test_a_slip_is_mended(text, meant):
    assert f"did you mean {meant}?" in message(text)
