"""One loose grammar for the brackets of Python, Sage, Mathematica, MATLAB, R, GAP, JSON and LaTeX."""

import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from searcher.reading.building import MANY_REPEATS, Repeats, is_count, shorten
from searcher.reading.markup import MAX_DEPTH
from searcher.reading.source import BadLine, Line


@dataclass(frozen=True)
class Atom:
    line: int
    text: str
    quoted: bool = False


@dataclass(frozen=True)
class Group:
    """Values in brackets. In a call, `name` is the word before them."""

    line: int
    items: list["Value"] = field(default_factory=list)
    bracket: str = "["
    name: str = ""


@dataclass(frozen=True)
class Link:
    """Values joined by one mark, as in `1 -- 2 -- 3`, `0: [1]` and `n = 4`."""

    line: int
    mark: str
    items: list["Value"]


Value = Atom | Group | Link

NAMING = ("=", ":")

_CLOSERS = {"(": ")", "[": "]", "{": "}"}
_MARKS = {
    **dict.fromkeys(("=", ":=", "<-"), "="),
    **dict.fromkeys((":", "=>"), ":"),
    **dict.fromkeys(("<->", "--", "---", "–", "—", "↔", "~", "\uf3d4"), "--"),
    **dict.fromkeys(("->", "-->", "→", "\uf3d5", "\uf522"), "->"),
    "-": "-",
}
_TOKEN = re.compile(
    r"""(?P<remark>#.*|%(?!\S{1,2}%).*|//(?!\s*[A-Z]\w*+(?<!Form)[\s;]*$).*|\(\*.*?\*\))|[rb]?(?:"(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')"""
    r"|<->|-->|->|<-|:=|=>|---?|\.\.\.|(?:(?<![\w)\]}\"'])-)?[0-9.]+[eE][+-][0-9]+|(?<![\w)\]}\"'])-[0-9.]+"
    r"""|[^\s,;()\[\]{}<>"'=:#%–—↔~→\uf3d4\uf3d5\uf522-]+|\S"""
)
_SPELLINGS = [
    (re.compile(pattern), plain)
    for pattern, plain in [
        (r"\\\[UndirectedEdge\]|\\sim\b|\\leftrightarrow\b", " -- "),
        (r"\\\[(?:DirectedEdge|Rule)\]|\\to\b|\\rightarrow\b", " -> "),
        (r"\\\\(?:\[\w+\])?|\\cr\b", ";"),
        (r"\\begin\{(?:array|tabular)\}\{[^{}]*\}|\\begin\{\w*matrix\*?\}(?:\[\w\])?", " ["),
        (r"\\end\{(?:array|tabular|\w*matrix\*?)\}", "]"),
        (
            r"\\(?:begin|end)\{(?:equation|align|displaymath)\*?\}|\\(?:left|right|[bB]igg?[lr]?|hline|quad)\b",
            " ",
        ),
        (r"\\[\[\](),;! ]|[$&]", " "),
        (r"\\[lcvd]?dots\b|[…⋯⋮]", "..."),
        (r"\\math\w+\{(\w+)\}", r"\1"),
        (r"_\{(\w+)\}", r"_\1"),
        (r"\\([{}])", r"\1"),
        (r"(?<=[)\]}])\.\s*$|\.\.\.\s*$(?<=[;,] \.\.\.)", ""),
        (r"[“”]", '"'),
        (r"[‘’]", "'"),
    ]
]
_STRING = re.compile(r"""("(?:[^"\\]|\\.)*+"|'(?:[^'\\]|\\.)*+')""")


def parse(lines: Iterable[Line]) -> Iterator[list[Value]]:
    """The values of each statement. One ends with its line or at a semicolon, outside all brackets."""
    return _Parser(lines).statements()


def spell(value: Value) -> str:
    if isinstance(value, Atom):
        return value.text
    if isinstance(value, Link):
        return value.mark.join(map(spell, value.items))
    return f"{value.name}{value.bracket}{', '.join(map(spell, value.items))}{_CLOSERS[value.bracket]}"


def _plain(text: str) -> str:
    """One spelling for the marks of all languages. Strings stay as they are: graph6 has any of these in it."""
    parts = _STRING.split(text)
    for pattern, plain in _SPELLINGS:
        parts[::2] = [pattern.sub(plain, part) if part.strip(" ,") else part for part in parts[::2]]
    return "".join(parts)


def _tokens(lines: Iterable[Line]) -> Iterator[tuple[int, str, bool]]:
    """Each token with its line, and whether it touches the one before."""
    for number, text in lines:
        end = -1
        for match in _TOKEN.finditer(_plain(text)):
            if not match["remark"]:
                yield number, match[0], match.start() == end
            end = match.end()
        yield number, "\n", False


def _refuse_repeats(items: list[Value]) -> None:
    """Of a long list that is still being read. Lists of neighbours may be alike, until a neighbour's own comes."""
    pairs = [item for item in items if not isinstance(item, Atom) and len(item.items) <= 3]
    repeats = Repeats()
    for pair in pairs if len(pairs) == len(items) else ():
        ends = [end.text for end in pair.items[:2] if isinstance(end, Atom)]
        to_come = all(is_count(end) and len(end) < 8 and len(items) <= int(end) for end in ends)
        if len(ends) == 2 and not to_come:
            repeats.see(pair.line, spell(pair))


class _Parser:
    def __init__(self, lines: Iterable[Line]) -> None:
        self._tokens = _tokens(lines)
        self._line, self._text, self._touches = 1, "", False
        self._take()

    def _take(self) -> str:
        text = self._text
        self._line, self._text, self._touches = next(self._tokens, (self._line, "", False))
        return text

    def statements(self) -> Iterator[list[Value]]:
        while self._text:
            values = []
            while self._text not in ("", "\n", ";"):
                if self._text == ",":
                    self._take()
                else:
                    values.append(self._value(0))
            self._take()
            if values:
                yield values

    def _value(self, depth: int, marks: tuple[tuple[str, ...], ...] = (NAMING, ("--", "-", "->"))) -> Value:
        if not marks:
            return self._operand(depth)
        line, items, used = self._line, [self._value(depth, marks[1:])], set()
        while _MARKS.get(self._text) in marks[0]:
            used.add(_MARKS[self._take()])
            while self._text == "\n":
                self._take()
            items.append(self._value(depth, marks[1:]))
        return Link(line, "->" if "->" in used else max(used), items) if used else items[0]

    def _operand(self, depth: int) -> Value:
        line, text = self._line, self._take()
        if text in _CLOSERS:
            return self._group(line, text, "", depth + 1)
        if len(text) > 1 and text[-1] in "\"'":
            body = text[text.index(text[-1]) + 1 : -1]
            return Atom(line, body if text[0] == "r" else body.replace("\\\\", "\\"), quoted=True)
        if text in ("'", '"'):
            raise BadLine(line, "a quotation mark that is never closed")
        if not text or text in _MARKS or text in ")]}<>,;":
            raise BadLine(line, f"'{text}' is out of place" if text else "the text is cut short")
        if self._text in ("(", "[") and self._touches and not text[0].isdigit():
            return self._group(line, self._take(), text, depth + 1)
        return Atom(line, text)

    def _group(self, line: int, bracket: str, name: str, depth: int) -> Group:
        if depth > MAX_DEPTH // 2:
            raise BadLine(line, f"nested deeper than the limit of {MAX_DEPTH // 2}")
        rows: list[list[Value]] = [[]]
        checkpoint = 2 * MANY_REPEATS
        while self._text != _CLOSERS[bracket]:
            if not self._text:
                raise BadLine(line, f"'{shorten(name)}{bracket}' is never closed")
            if self._text == ";":
                rows.append([])
            if self._text in (",", ";", "\n"):
                self._take()
            else:
                rows[-1].append(self._value(depth))
                if max(len(rows), len(rows[-1])) == checkpoint:
                    _refuse_repeats(rows[0] if len(rows) == 1 else [Group(line, row) for row in rows])
                    checkpoint *= 2
        self._take()
        if len(rows) == 1:
            return Group(line, rows[0], bracket, name)
        return Group(line, [Group(row[0].line, row) for row in rows if row], bracket, name)
