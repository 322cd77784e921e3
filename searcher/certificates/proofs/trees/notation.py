"""Letters for the marks and coordinates of a proof."""

import re
from collections import Counter
from collections.abc import Iterable
from fractions import Fraction
from functools import cache

from flint import fmpq

from searcher.certificates.proofs.trees.algebra import ROOT, Monomial, Poly, Symbol
from searcher.certificates.proofs.trees.cases import Case
from searcher.certificates.proofs.trees.coordinates import HAS_DEGREE, sides
from searcher.certificates.proofs.trees.names import AT_ROOT, formula, written_out
from searcher.certificates.proofs.trees.terms import GAPS
from searcher.certificates.proofs.writeup import Math, Span
from searcher.formula.printer import text_of
from searcher.formula.syntax import Call, Name, Node, Variable
from searcher.formula.variables import map_children, relettered, renamed, substituted
from searcher.invariants import SIGNATURES

_SHORT = {"P[root,root]": "R", "sum(P[#0,#0])": "T", "sum(Q[#0,#0])": "U", "least": "m", "F": "F", "n": "n"}
_MEANINGS = {
    "n": "the order",
    "F": "det M",
    "P[root,root]": "F b[r,r]: det M without the root's row and column",
    "sum(P[#0,#0])": "F times the trace of B",
    "sum(Q[#0,#0])": "the sum of the diagonal cofactors of M without the root's row and column",
    "least": "F times the least entry of B in the root's row",
    "P": "a cofactor of M: F times that entry of B",
    "Q": "a cofactor of M without the root's row and column",
    "d": "a degree",
    "dist": "a distance",
    "is": "1 if the two are the same vertex, and else 0",
    "adj": "1 if the two are adjacent, and else 0",
    "sum": "summed over all vertices; P and Q are cofactors of M, with and without the root's row and column",
    "pow": "a power",
    "fib": "a Fibonacci number",
    "fib-": "a Fibonacci number",
}
_LETTERS = {"d": "d", "dist": r"\mathrm{dist}", "is": r"\delta", "adj": "a", "P": "P", "Q": "Q"}
_TIMES = Math("*", r"\,")


def plain(text: str) -> Math:
    return Math(text, text)


def joined(parts: Iterable[Math], between: Math | None = None) -> Math:
    parts, between = list(parts), between or plain("")
    return Math(
        between.text.join(part.text for part in parts), between.latex.join(part.latex for part in parts)
    )


def _rational(value: fmpq) -> Math:
    return plain(str(value)) if value.q == 1 else Math(str(value), rf"\tfrac{{{value.p}}}{{{value.q}}}")


def _words(text: str) -> Math:
    """The text is in the names of built-in invariants, never a user's."""
    escaped = re.sub(r"[_%#&$]", r"\\\g<0>", text).replace("^", r"\textasciicircum{}")
    return Math(text, rf"\texttt{{{escaped}}}")


@cache
def _names() -> dict[Node, Node]:
    short = ("trace", "wiener", "leaves", "randic", "harmonic", "zero_forcing")
    names: dict[Node, Node] = {relettered(written_out(Name(name), Fraction(1))): Name(name) for name in short}
    return names | {AT_ROOT: formula("max(b[v,v] for v in V)")}


def _with_names(node: Node) -> Node:
    """With the common names back in the place of their formulas."""
    return _names().get(relettered(node)) or map_children(node, _with_names)


class Notation:
    def __init__(self, case: Case) -> None:
        used = [case.clause[place] for place in (*case.conditions, *case.factors)]
        self.marks = sorted({mark for literal in used for mark in literal.shown.free})
        self._root = case.root

    def vertex(self, mark: str) -> str:
        if mark.startswith("#"):
            return "uvw"[int(mark[1:])]
        return (
            "r"
            if mark in (ROOT, self._root) or mark not in self.marks
            else "ijkpqstl"[self.marks.index(mark) % 8]
        )

    def formula(self, node: Node) -> Span:
        node = renamed(_with_names(node), lambda name, within: "uvwxyz"[within % 6])
        node = substituted(node, {Variable(mark): Variable(self.vertex(mark)) for mark in node.free})
        inner = {
            part: Name(self._inner_name(part))
            for part in node.walk()
            if isinstance(part, Call) and part.function in (GAPS, "left over")
        }
        if not inner:
            return node
        return "every term of a sum is defined" if node.kind == "test" else next(iter(inner.values())).name

    def _inner_name(self, part: Call) -> str:
        if part.function == GAPS:
            return "the number of undefined terms"
        return f"the fractional part of {text_of(part.operands[0], SIGNATURES)}"

    def meaning(self, symbol: Symbol) -> Span:
        if symbol.kind == "count":
            return "so far: on the whole tree, a closing term that depends on the state is added"
        return _MEANINGS.get(symbol) or _MEANINGS.get(
            symbol.kind, "1 if the vertex has that degree, and else 0"
        )

    def symbol(self, symbol: Symbol) -> Math:
        if symbol in _SHORT:
            return plain(_SHORT[symbol])
        inner = self.poly(symbol.inner)
        match symbol.kind:
            case "constant":
                return _words(symbol)
            case "count":
                shown = self.formula(symbol.detail.node)
                return _words(text_of(shown, SIGNATURES) if isinstance(shown, Node) else str(shown))
            case "pow":
                base = _rational(symbol.detail)
                return Math(f"({base.text})^({inner.text})", rf"({base.latex})^{{{inner.latex}}}")
            case "fib" | "fib-":
                index = self.poly(symbol.inner * symbol.detail - int(symbol.kind == "fib-"))
                return Math(f"fib({index.text})", rf"\mathrm{{fib}}({index.latex})")
            case "sum":
                over = ",".join(map(self.vertex, symbol.detail))
                return Math(
                    f"sum_{over}({inner.text})", rf"\bigl(\textstyle\sum_{{{over}}} {inner.latex}\bigr)"
                )
        at = ",".join(map(self.vertex, symbol.at))
        if symbol.kind not in _LETTERS:
            degree = symbol.kind.removeprefix(HAS_DEGREE)
            return Math(f"(d[{at}] == {degree})", f"[d_{at} = {degree}]")
        return Math(f"{symbol.kind}[{at}]", f"{_LETTERS[symbol.kind]}_{{{at}}}")

    def _factors(self, monomial: Monomial) -> Iterable[Math]:
        for prime, side in zip(("", "'"), sides(monomial), strict=True):
            for symbol, times in Counter(side).items():
                text, latex = (
                    part + prime for part in (self.symbol(symbol).text, f"{{{self.symbol(symbol).latex}}}")
                )
                yield Math(text, latex) if times == 1 else Math(f"{text}^{times}", f"{{{latex}}}^{{{times}}}")

    def poly(self, poly: Poly) -> Math:
        parts: list[Math] = []
        for monomial in sorted(poly, key=lambda monomial: (poly[monomial] < 0, -len(monomial), monomial)):
            size = abs(poly[monomial])
            parts.append(plain((" - " if parts else "-") if poly[monomial] < 0 else " + " * bool(parts)))
            parts.append(
                joined([*[_rational(size)] * (size != 1 or not monomial), *self._factors(monomial)], _TIMES)
            )
        return joined(parts or [plain("0")])
