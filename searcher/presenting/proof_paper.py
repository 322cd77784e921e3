"""Proofs and refutations as a LaTeX document for a referee."""

import re
from collections.abc import Iterator, Sequence

from searcher.certificates.proofs.writeup import Math, Span
from searcher.errors import InputError
from searcher.formula.syntax import Node
from searcher.graphs import graph6
from searcher.invariants import EVERY_NAME
from searcher.presenting.as_latex import latex_cell, latex_lines
from searcher.presenting.document import Code, Part, Prose, Table
from searcher.presenting.latex_formula import latex_formula
from searcher.presenting.proofs import alarms, check_line, displayed, prose, sides, verdict, writeup_parts
from searcher.proving.result import ProofResult

_PREAMBLE = r"""\documentclass{article}
\usepackage[margin=25mm]{geometry}
\usepackage{amsmath,graphicx}
\setlength{\parindent}{0pt}
\setlength{\parskip}{1ex}
\setlength{\emergencystretch}{3em}
\renewcommand{\arraystretch}{1.3}
% A display that may break across lines, and a table that shrinks to fit.
\newcommand{\displayed}[1]{{\leftskip=2em \rightskip=0pt plus 1fil \lineskip=1ex \lineskiplimit=1ex
  \relpenalty=0 \binoppenalty=100 $\displaystyle #1$\par}}
\newcommand{\fitted}[1]{\begin{center}\small
  \resizebox{\ifdim\width>\linewidth\linewidth\else\width\fi}{!}{#1}\end{center}}
\begin{document}"""
_TITLES = {"proved": "Theorem", "refuted": "Refuted claim", "open": "Open claim"}
_MOST_EDGES = 120


def paper_lines(results: Sequence[ProofResult]) -> Iterator[str]:
    yield _PREAMBLE
    for number, result in enumerate(results, 1):
        yield ""
        yield from [r"\bigskip\hrule\bigskip"] * (number > 1)
        for part in _parts(result, f" {number}" * (len(results) > 1)):
            is_table = isinstance(part, Table)
            yield from [r"\fitted{%"] * is_table
            yield from map(str, latex_lines([part]))
            yield from ["}"] * is_table
    yield r"\end{document}"


def _headed(heading: str, *spans: Span) -> Prose:
    text = prose(*spans)
    return Prose.of(f"{heading}. {text}", rf"\textbf{{{latex_cell(heading)}.}} {text.latex}")


def _typeset(text: str) -> Math:
    try:
        return Math(text, latex_formula(text))
    except (InputError, TypeError):  # a claim in Python, or a form that has no notation
        return _verbatim(text)


def _verbatim(text: str) -> Math:
    return Math(text, rf"\mbox{{{latex_cell(Code(text))}}}")


def _parts(result: ProofResult, number: str) -> Iterator[Part]:
    name = f" ({result.conjecture})" * (result.conjecture != result.formula)
    posed = result.origin.posed
    formulas = (
        [node for node in (posed.question.hypothesis, posed.question.statement) if node] if posed else []
    )
    reads_h = any(name in EVERY_NAME and EVERY_NAME[name].topic == "B" for f in formulas for name in f.names)
    step: list[Span] = ["Let ", _typeset("h > 0" if result.every_h else f"h == {result.h}"), ". "]
    hypothesis = result.hypothesis or ""
    if result.family == "trees" and " if " not in hypothesis:
        hypothesis = re.sub(r"^tree( and |$)", "", hypothesis)
    condition: list[Span] = [", with ", _typeset(hypothesis)] if hypothesis else []
    yield _headed(
        f"{_TITLES[result.status]}{number}{name}",
        *step * reads_h,
        "For every graph of the family ",
        _verbatim(result.family),
        f", at {result.span.in_words}",
        *condition,
        ",",
    )
    yield displayed(_typeset(result.formula))
    yield from _notation(formulas, reads_h)
    if result.status == "proved":
        yield _headed("Proof")
        yield from writeup_parts(result.writeup)
        yield Prose.of("∎", r"\hfill\rule{1.2ex}{1.2ex}")
        yield from check_line(result)
    else:
        yield verdict(result)
        yield from _counterexample(result)
        yield from sides(result)
        if result.writeup:
            yield _headed("Proof for the lower orders")
            yield from writeup_parts(result.writeup)
    yield from (note.text for note in alarms(result))


def _notation(formulas: Sequence[Node], reads_h: bool) -> Iterator[Part]:
    spans: list[Span] = []
    for name in sorted({name for formula in formulas for name in formula.names} & EVERY_NAME.keys()):
        known = EVERY_NAME[name]
        spans += [_typeset(known.usage), f": {known.meaning}. "]
    if reads_h:
        spans += [
            Math("B = (I + hL)^-1", "B = (I + hL)^{-1}"),
            ", where ",
            Math("L", "L"),
            " is the Laplacian matrix. ",
        ]
    if any(getattr(node, "function", None) == "fib" for formula in formulas for node in formula.walk()):
        spans += [
            _typeset("fib(k)"),
            " are the Fibonacci numbers, with ",
            _typeset("fib(1) == fib(2) == 1"),
            ".",
        ]
    if spans:
        yield _headed("Notation", *spans)


def _counterexample(result: ProofResult) -> Iterator[Part]:
    if result.graph6 and (graph := graph6.decode(result.graph6)).m <= _MOST_EDGES:
        edges = ", ".join(f"{i}-{j}" for i, j in graph.edges) or "none"
        yield f"Its vertices are 0 to {graph.n - 1}, and its edges are {edges}."
