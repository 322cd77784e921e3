"""From a syntax tree to text that reads back as the same tree, but for the letters of its loops."""

import keyword
import re
from collections.abc import Callable, Container, Iterable, Mapping, Sequence
from dataclasses import dataclass, replace
from enum import IntEnum
from fractions import Fraction
from itertools import chain, count
from typing import assert_never

from searcher.constructions.terms import Pattern
from searcher.formula import graphs, syntax
from searcher.formula.reader import RESERVED
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Compare,
    Constant,
    Count,
    Element,
    Loop,
    Name,
    Node,
    On,
    Variable,
)
from searcher.formula.variables import renamed


class _Binding(IntEnum):
    """How tightly a piece of text holds together."""

    CHOICE, OR, AND, NOT, RELATION, SUM, PRODUCT, SIGN, POWER, ATOM = range(10)


_Piece = tuple[str, _Binding]
_INFIX = {"+": _Binding.SUM, "-": _Binding.SUM, "*": _Binding.PRODUCT, "/": _Binding.PRODUCT}
_MIRRORED = {">": "<", ">=": "<="}
_MOST_DIGITS = 3_000
_MOST_ZEROS = 6


def text_of(node: Node, signatures: Mapping[str, syntax.Signature]) -> str:
    """With only the brackets that are needed. `x < y` and `y > x` are one tree: the simpler side comes first."""
    taken = RESERVED | frozenset(keyword.kwlist) | {_typed(name) for name in node.names}
    node = renamed(node, lambda name, _: typed_letter(name), taken, _another_letter)
    printer = _Printer(signatures, node.free)
    return printer.domain(node) if isinstance(node, syntax.Domain) else printer.of_any_kind(node)


def typed_letter(variable: str) -> str:
    """A loop variable without what renaming has added to it."""
    words = re.findall(r"[A-Za-z_]\w*", variable)
    return words[-1] if words else "i"


def _another_letter(letter: str, taken: Container[str]) -> str:
    letters = chain([letter], "ijkluvwxyz", (f"{letter}{number}" for number in count(2)))
    return next(each for each in letters if each not in taken)


def _typed(name: str) -> str:
    """An invariant as it is typed. A word before it tells a plugin's from a built-in one."""
    return name.rpartition(" ")[2]


def _bracketed(piece: _Piece, needed: int) -> str:
    return piece[0] if piece[1] >= needed else f"({piece[0]})"


def _natural(value: int) -> _Piece:
    if value >= 10**_MOST_DIGITS:  # Python reads no longer number
        high, low = divmod(value, 10**_MOST_DIGITS)
        text = f"{_bracketed(_natural(high), _Binding.PRODUCT)}*10^{_MOST_DIGITS}"
        return (f"{text} + {low}", _Binding.SUM) if low else (text, _Binding.PRODUCT)
    digits = str(value).rstrip("0")
    zeros = len(str(value)) - len(digits)
    if zeros <= _MOST_ZEROS:
        return str(value), _Binding.ATOM
    return (f"10^{zeros}", _Binding.POWER) if digits == "1" else (f"{digits}*10^{zeros}", _Binding.PRODUCT)


def _rational(value: Fraction) -> _Piece:
    top = _natural(abs(value.numerator))
    if value < 0:
        top = (
            "-" + _bracketed(top, _Binding.PRODUCT),
            _Binding.PRODUCT if top[1] == _Binding.PRODUCT else _Binding.SIGN,
        )
    if value.denominator == 1:
        return top
    bottom = _bracketed(_natural(value.denominator), _Binding.POWER)
    return f"{_bracketed(top, _Binding.PRODUCT)}/{bottom}", _Binding.PRODUCT


def _weight(side: Node) -> int:
    """Of the two sides of a comparison, the lighter is its subject."""
    match side:
        case Variable() | Element():
            return 0
        case Name() if side != Name("n"):
            return 1
    return 2 if side.free or side.names - {"n"} else 3 if side.names else 4


def _equations(node: Node) -> list[Compare]:
    """Those that it joins with `or`, if it does so by halves, as `x in [1, 2, 3]` is held."""
    match node:
        case Compare("=="):
            return [node]
        case syntax.Logic("or", left, right) if (first := _equations(left)) and (second := _equations(right)):
            return first + second if len(first) - len(second) in (0, 1) else []
    return []


def _root(node: Node) -> Node:
    """The vertex, if the node is one that has been renumbered."""
    return _root(node.operands[0]) if isinstance(node, Call) else node


@dataclass(frozen=True)
class _Printer:
    signatures: Mapping[str, syntax.Signature]
    scope: frozenset[str]
    renumberings: tuple[tuple[frozenset[str], Callable[[Node], Node]], ...] = ()
    """As the parser will keep them when it reads this part."""

    def text(self, node: Node, needed: int = _Binding.CHOICE) -> str:
        return _bracketed(self._test(node) if node.kind == "test" else self._number(node), needed)

    def of_any_kind(self, node: Node, needed: int = _Binding.CHOICE) -> str:
        """Where a test would be read as a test, and not as 1 or 0."""
        return "+" + self.text(node, _Binding.ATOM) if isinstance(node, Count) else self.text(node, needed)

    def _listed(self, nodes: Iterable[Node]) -> str:
        return ", ".join(map(self.text, nodes))

    def _number(self, node: Node) -> _Piece:
        node = syntax.number_form(node)
        match node:
            case Constant():
                return _rational(node.value)
            case Variable() | Element():
                return node.name, _Binding.ATOM
            case Call():
                return self._call(node)
            case Count():
                return self._test(node.test)
            case syntax.Copies():
                return self._copies(node), _Binding.ATOM
            case syntax.Eigenvalue():
                return f"{self.domain(node.matrix)}[{self.text(node.rank)}]", _Binding.ATOM
            case syntax.AtRank():
                return f"{self._ranked(node.values)}[{self.text(node.rank)}]", _Binding.ATOM
            case syntax.OfMatrix():
                return f"{node.function}({self._loops(*node.scope)})", _Binding.ATOM
            case syntax.Missing():
                return "1/0", _Binding.PRODUCT
            case syntax.Label():
                return f"{node.name}[{self._vertex(node.vertex)}]", _Binding.ATOM
            case Name() | syntax.Choice() | On() | syntax.Induced() | Aggregate():
                return self._either(node)
        assert_never(node)

    def _test(self, node: Node) -> _Piece:
        node = syntax.test_form(node)
        match node:
            case syntax.Copies("has_minor"):
                return self._copies(node), _Binding.ATOM
            case syntax.Copies():
                return f"{self._copies(node)} > 0", _Binding.RELATION
            case syntax.Truth():
                return str(node.value), _Binding.ATOM
            case Compare():
                return self._comparison(node), _Binding.RELATION
            case syntax.Logic():
                if listed := self._membership(node, "in"):
                    return listed
                own = {"and": _Binding.AND, "or": _Binding.OR}[node.connective]
                return f"{self.text(node.left, own)} {node.connective} {self.text(node.right, own + 1)}", own
            case syntax.Not():
                negated = "not " + self.text(node.test, _Binding.NOT), _Binding.NOT
                return self._membership(node.test, "not in") or negated
            case syntax.Label():
                return f"{self._vertex(node.vertex)} in {node.name}", _Binding.RELATION
            case Name() | syntax.Choice() | On() | syntax.Induced() | Aggregate():
                return self._membership(node, "in") or self._either(node)
        assert_never(node)

    def _either(self, node: Name | syntax.Choice | On | syntax.Induced | Aggregate) -> _Piece:
        match node:
            case Name():
                is_rank = self.signatures.get(node.name, syntax.Signature()).is_spectrum
                indices = ",".join(map(self.text if is_rank else self._vertex, node.indices))
                return _typed(node.name) + (f"[{indices}]" if indices else ""), _Binding.ATOM
            case syntax.Choice():
                first = self.of_any_kind if isinstance(node.otherwise, Count) else self.text
                then, test = first(node.then, _Binding.OR), self.text(node.test, _Binding.OR)
                return f"{then} if {test} else {self.text(node.otherwise)}", _Binding.CHOICE
            case On():
                return self._on(node), _Binding.ATOM
            case syntax.Induced():
                graph = f"induced(G, {self.domain(node.vertices)})"
                return f"on({graph}, {self.of_any_kind(node.body)})", _Binding.ATOM
            case Aggregate(
                "sum", (Loop((i,), syntax.Vertices(), None),), Count(syntax.Label(name, vertex))
            ) if vertex == Variable(i):
                return f"len({name})", _Binding.ATOM
            case Aggregate():
                return f"{node.function}({self._loops(*node.scope)})", _Binding.ATOM
        assert_never(node)

    def domain(self, node: syntax.Domain) -> str:
        node = syntax.domain_form(node)
        match node:
            case syntax.Vertices() | syntax.Edges():
                return node.word
            case syntax.Neighbours():
                return f"N[{self._vertex(node.centre)}]"
            case syntax.Range():
                bounds = [node.start, node.stop, node.step]
                if node.step == Constant(Fraction(1)):
                    bounds = bounds[node.start == Constant(Fraction(0)) : 2]
                return f"range({self._listed(bounds)})"
            case syntax.Items():
                return f"[{self._listed(node.values)}]"
            case syntax.Spectrum():
                return _typed(node.name)
            case syntax.Matrix():
                return f"eig({self._loops(*node.scope)})"
            case syntax.Ranked():
                return f"{{{self._loops(*node.scope)}}}" if node.is_distinct else self._ranked(node)
            case syntax.VertexSet(_, syntax.Truth(True)):
                return "V"
            case syntax.VertexSet(vertex, syntax.Label(name, Variable(member))) if member == vertex:
                return name
            case syntax.VertexSet():
                loop = Loop((node.vertex,), syntax.Vertices(), node.test)
                return f"{{{self._loops([loop], Variable(node.vertex))}}}"
            case syntax.Subsets():
                return f"subsets({self.domain(node.of)}{f', {self.text(node.size)}' if node.size else ''})"
            case syntax.Labellings():
                return f"labellings({self.domain(node.values)})"
        assert_never(node)

    def _ranked(self, node: syntax.Ranked) -> str:
        return f"ranked({self._loops(*node.scope)})"

    def _loops(self, loops: Iterable[Loop], body: Node) -> str:
        inner, clauses = self, ""
        for loop in loops:
            clauses += f" for {', '.join(loop.variables)} in {inner.domain(loop.domain)}"
            inner = replace(inner, scope=inner.scope.union(loop.variables))
            clauses += f" if {inner.text(loop.condition, _Binding.OR)}" if loop.condition else ""
        return inner.text(body) + clauses

    def _call(self, node: Call) -> _Piece:
        match node:
            case Call("-", (left, Call("*", (right, quotient)))) if quotient == Call(
                "floor", (Call("/", (left, right)),)
            ):
                return (
                    f"{self.text(left, _Binding.PRODUCT)} % {self.text(right, _Binding.SIGN)}",
                    _Binding.PRODUCT,
                )
            case Call("**", (base, power)):
                return f"{self.text(base, _Binding.ATOM)}^{self.text(power, _Binding.SIGN)}", _Binding.POWER
            case Call("neg", (operand,)):
                return "-" + self.text(operand, _Binding.SIGN), _Binding.SIGN
            case Call(sign, (left, right)) if own := _INFIX.get(sign):
                between = f" {sign} " if own == _Binding.SUM else sign
                return self.text(left, own) + between + self.text(right, own + 1), own
            case Call("min" | "max", (Call(function) as left, right)) if function == node.function:
                return f"{self.text(left)[:-1]}, {self.text(right)})", _Binding.ATOM
        return f"{node.function}({self._listed(node.operands)})", _Binding.ATOM

    def _comparison(self, node: Compare) -> str:
        sides, relation = [node.larger, node.smaller], node.relation
        roots = [_root(side) for side in sides]
        if all(isinstance(root, Variable) for root in roots):
            read = self._compared(roots)
            if read == sides and (read == roots or relation not in _MIRRORED):
                sides = roots
            elif sides == roots:  # the parser would renumber one of them
                sides = [graphs.as_plain_number(side) for side in sides]
        texts = [self.text(side, _Binding.SUM) for side in sides]
        are_letters = all(isinstance(side, Variable | Element) for side in sides)
        if relation in _MIRRORED and (
            texts[1] < texts[0] if are_letters else _weight(sides[1]) < _weight(sides[0])
        ):
            return f"{texts[1]} {_MIRRORED[relation]} {texts[0]}"
        return f"{texts[0]} {relation} {texts[1]}"

    def _compared(self, vertices: list[Node]) -> list[Node]:
        """What the parser makes of two variables that are compared here."""
        sides = vertices
        for outside, renumber in self.renumberings:
            are_outside = [vertex.free <= outside for vertex in vertices]
            if are_outside[0] != are_outside[1] and renumber is not graphs.as_plain_number:
                sides = [
                    renumber(side) if moves else side for side, moves in zip(sides, are_outside, strict=True)
                ]
        return sides

    def _membership(self, node: Node, word: str) -> _Piece | None:
        match _equations(node):
            case [first, _, _, *_] as tests if all(one.larger == first.larger for one in tests):
                values = self._listed(one.smaller for one in tests)
                return f"{self.text(first.larger, _Binding.SUM)} {word} [{values}]", _Binding.RELATION
        match node:
            case syntax.Label():
                return f"{self._vertex(node.vertex)} {word} {node.name}", _Binding.RELATION
            case Aggregate(
                "any",
                (Loop((name,), syntax.Range() | syntax.Spectrum() | syntax.Matrix() as domain, None),),
                Compare("==", member, each),
            ) if each == Element(name) and name not in member.free:
                return f"{self.text(member, _Binding.SUM)} {word} {self.domain(domain)}", _Binding.RELATION
        return None

    def _vertex(self, node: Node) -> str:
        root = read = _root(node)
        for outside, renumber in self.renumberings if isinstance(root, Variable) else ():
            read = renumber(read) if root.free <= outside else read
        if read == node:
            return self.text(root)
        return self.text(graphs.as_plain_number(node) if node == root else node)

    def _copies(self, node: syntax.Copies) -> str:
        pattern = graphs.pattern_of(node.graph, len(node.arguments))
        return f"{node.function}({self._construction(pattern, node.arguments)})"

    def _on(self, node: On) -> str:
        pattern = graphs.pattern_of(node.graph, len(node.arguments))
        graph = self._construction(pattern, node.arguments)
        return f"on({graph}, {self._after(pattern, node.arguments).of_any_kind(node.body)})"

    def _after(self, pattern: Pattern, arguments: Sequence[Node]) -> "_Printer":
        renumber = graphs.renumbering(pattern, arguments)
        return replace(self, renumberings=(*self.renumberings, (self.scope, renumber))) if renumber else self

    def _construction(self, pattern: Pattern, arguments: Sequence[Node]) -> str:
        word, texts = (
            pattern.word.replace("-", "_"),
            [self._construction(part, arguments) for part in pattern.parts],
        )
        read = (
            self._after(pattern.parts[0], arguments)._vertex if graphs.takes_vertices(pattern) else self.text
        )
        for size, times in pattern.runs:
            text = read(arguments[graphs.place_of(size)])
            texts.append(
                f"[{text}]*{self.text(arguments[graphs.place_of(times)], _Binding.SIGN)}" if times else text
            )
        shown = texts[graphs.spelled(pattern) in graphs.DERIVED :]
        return f"{word}({', '.join(shown)})" if shown else word
