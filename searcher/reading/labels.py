"""Doubts about the names of vertices. Most text that is no edge list still cuts into pairs of something."""

import re
import unicodedata
from collections import Counter
from decimal import Decimal

from searcher.reading.building import GraphBuilder, number_in, shorten
from searcher.reading.source import BadLine

MISSING = frozenset(
    ("#N/A", "#REF!", "#VALUE!", "#DIV/0!", "#NAME?", "#NUM!", "#NULL!", "N/A", "NULL", "NaN", "nan", "\\N")
)

MISSING_AMONG_NUMBERS = {"na", "<na>", "n/a", "none", "null", "nil", "missing", "nothing", "?", "-", "."}
_SYNTAX = re.compile(r"[\[\](){}=]|<->|--|^\\|:$|^\W+$")
_QUALIFIED = re.compile(r"\w[^\[\](){}=]*(?:(?:\([^\[\](){}=,'\"]+\)|\[\w+\]|\{\w+\})[^\[\](){}=]*)+")
_TUPLE = re.compile(r"[(\[{][^\[\](){}=]*[)\]}]")


def check_labels(builder: GraphBuilder) -> None:
    """Raise the first doubt that the names give."""
    _check_syntax(builder)
    _check_kinds(builder)
    _check_spelling(builder)


def _line_of(builder: GraphBuilder, name: str) -> int:
    index = builder.vertices[name]
    return next((number for arc, number in builder.arcs.items() if index in arc), 1)


def _check_syntax(builder: GraphBuilder) -> None:
    """Paris (TX) and x[1] are names. So is (0, 1), if all are like it and one comes twice, as no edge does."""
    names = builder.vertices
    if len(names) < 2 * len(builder.arcs) and all(map(_TUPLE.fullmatch, names)):
        return
    for name in names:
        if name in ("...", "…", "..", "⋮"):
            raise BadLine(_line_of(builder, name), f"'{name}' stands for edges that were left out")
        if _SYNTAX.search(name) and not _QUALIFIED.fullmatch(name) and name.isascii():
            raise BadLine(
                _line_of(builder, name),
                f"ambiguous: '{shorten(name)}' looks like punctuation or code, not the name of a vertex. "
                "Keep only the edges, one a line",
            )


def _check_kinds(builder: GraphBuilder) -> None:
    """A few words among numbered vertices, or a word and a number apart from lettered ones."""
    numbered = [number_in(name) is not None for name in builder.vertices]
    words = [name for name, is_number in zip(builder.vertices, numbered, strict=True) if not is_number]
    kinds = Counter(numbered[i] + numbered[j] for i, j in builder.arcs)
    if not words or not any(numbered):
        return
    for word in words:
        if word.casefold() in MISSING_AMONG_NUMBERS and (kinds[2] or len(words) == 1):
            raise BadLine(
                _line_of(builder, word), f"{word} marks a missing value, where an edge needs a vertex"
            )
    if kinds[2] and len(words) <= max(2, len(numbered) // 3):
        raise BadLine(
            _line_of(builder, words[0]),
            f"ambiguous: the word '{shorten(words[0])}' among numbered vertices. "
            "Delete a title, a count or a missing value, and give a vertex a number",
        )
    mixed = {end for i, j in builder.arcs if numbered[i] or numbered[j] for end in (i, j)}
    apart = all((i in mixed) == (j in mixed) == (numbered[i] or numbered[j]) for i, j in builder.arcs)
    if kinds[0] and apart and len(mixed) <= len(numbered) * 2 // 3:
        name = next(name for name, index in builder.vertices.items() if numbered[index])
        raise BadLine(
            _line_of(builder, name),
            f"ambiguous: the number {shorten(name)} stands apart from vertices that are named by words. "
            "Delete a title or a count, and give a vertex a name",
        )


def _check_spelling(builder: GraphBuilder) -> None:
    """1 and 1.0, or Bern and BERN, may be one vertex or two."""
    spellings: dict[Decimal | str, str] = {}
    for name in builder.vertices:
        value = _plain_form(name)
        if spellings.setdefault(value, name) != name:
            raise BadLine(
                _line_of(builder, name),
                f"ambiguous: {shorten(spellings[value])} and {shorten(name)} may be one vertex or two. "
                "Spell each vertex in one way",
                edgelist="they are two",
            )


def _plain_form(name: str) -> Decimal | str:
    name = unicodedata.normalize("NFKC", name)
    value = number_in(name)
    if value is not None:
        return value if value == value.to_integral() else name
    return name.casefold().rstrip(".") if sum(map(str.isalpha, name)) > 2 else name
