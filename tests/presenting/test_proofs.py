"""A proof as LaTeX, and the `prove` command after a hunt."""

import shlex
import shutil
import subprocess
from types import SimpleNamespace

import pytest

import searcher
from searcher.certificates.proofs.writeup import Equation, Math, Paragraph, Table
from searcher.presenting.as_text import text_lines
from searcher.presenting.checks import Asked
from searcher.presenting.proof_paper import paper_lines
from searcher.presenting.sequels import prove_advice
from searcher.registry.registry import Registry

LONG = " + ".join(f"x^{{{k}}}" for k in range(90))


def paper():
    [claim] = Registry().claims(claims="omega <= 1/fib(n)", where="n >= 2")
    writeup = (
        Paragraph(("So ", claim.question.statement, " & 50% more."), "Lemma 1"),
        Equation(Math("", rf"\frac{{\left({LONG}\right)}}{{2}} > \frac{{1}}{{3}}")),
        Table(("k", "k"), tuple((str(k), "wide " * 60) for k in range(80))),
    )
    words = {"conjecture": "mine", "formula": claim.formula, "hypothesis": claim.hypothesis, "h": "1"}
    words |= {"family": r"a_$file\input{x}.g6", "orders": "2..", "method": "trees", "reason": "#1"}
    results = [
        searcher.ProofResult(**words, status="proved", writeup=writeup).asked_as(claim),
        searcher.ProofResult(**words, status="refuted", n=4, graph6="C~", sides=("1", "2")),
        searcher.ProofResult(**words, status="open"),
    ]
    return "\n".join(paper_lines(results))


def test_the_paper_states_the_theorem_and_keeps_text_as_text():
    text = paper()
    assert "at every order from 2" in text and r"\omega \leq \frac{1}{F_{n}}" in text
    assert r"\input" not in text and r"\& 50\% more" in text and "not proved to be the least" in text


@pytest.mark.skipif(not shutil.which("pdflatex"), reason="needs LaTeX")
def test_the_paper_compiles_and_fits_the_page(tmp_path):
    (tmp_path / "proof.tex").write_text(paper())
    done = subprocess.run(
        ["pdflatex", "-interaction=nonstopmode", "proof"], cwd=tmp_path, capture_output=True
    )
    assert done.returncode == 0 and b"Overfull" not in done.stdout


@pytest.mark.parametrize(
    ("family", "find", "claim", "expected"),
    [
        ("connected", "double-star:2,3", "a >= 2*(n+1)*omega", ["double-star:p+2,q+3", "a < 2*(n+1)*omega"]),
        ("trees", "path:9", "1 < diameter < 8", ["path:p+9", "not (1 < diameter < 8)"]),
        ("broom:k,l", "path:9", "diameter < 8", ["broom:k,l", "diameter < 8"]),
        ("connected", "petersen", "girth < 5", None),
        ("trees", "path:9", "d[0] > 1", None),
    ],
)
def test_the_command_after_a_find(family, find, claim, expected):
    result = SimpleNamespace(family=family, graph6=searcher.show(find)[0].graph6, name=None)
    lines = list(text_lines(prove_advice(result, Asked.of(Registry().claims(claims=claim)[0], []))))
    assert (shlex.split(lines[-1])[2::2] if lines else None) == expected
