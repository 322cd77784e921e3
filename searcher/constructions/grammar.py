"""Reading names: `word:SIZES`, `operation(GRAPH, ...; SIZES)`, either as a formula spells it, and graph6 as a part."""

import re
from collections.abc import Sequence

from searcher.constructions.sizes import Size
from searcher.constructions.table import CONSTRUCTIONS, Construction
from searcher.constructions.terms import CASES, THIS, Pattern, Run
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_ORDER, Graph
from searcher.spelling import meant_by

_WORD_AND_COLON = re.compile(r"\s*[A-Za-z][A-Za-z_-]+\s*:(?![\\/])")
_OPERATION = re.compile(r"\s*([A-Za-z][A-Za-z_-]+)\s*\((.*)", re.DOTALL)
_RUN = re.compile(r"\s*\[(.*)\]\s*\*\s*(\w+|\(.*\))\s*")
_CASES = re.compile(r"(.*?) if (.*?) else (.*)")
_SETTINGS = re.compile(r"\s(?=[\w-]+=(?!=))")
DEEPEST = 20


def looks_named(text: str) -> bool:
    """Whether `text` starts as a name does. No graph6 string and no drive letter does."""
    applied = _OPERATION.match(text)
    return bool(
        _WORD_AND_COLON.match(text)
        or ((entry := CONSTRUCTIONS.get(_word(text))) and entry.parts == entry.arity == 0)
        or (applied and (_word(applied[1]) in CONSTRUCTIONS or ":" in text))
    )


def is_pattern(text: str) -> bool:
    """Whether `text` is meant as a name with letters among its sizes, such as `broom:n-2,2`."""
    if not looks_named(text):
        return False
    try:
        return bool(parse_pattern(_SETTINGS.split(text, maxsplit=1)[0]).variables)
    except InputError:
        return re.search(r"[:;(].*(?<![A-Za-z])[A-FH-Za-z](?![A-Za-z])", text) is not None


def parse(text: str) -> Graph:
    """The graph that a name such as `double-star:3,4` stands for."""
    pattern = parse_pattern(text)
    if pattern.variables:
        raise InputError(
            f"{str(pattern)[:60]} is a family, and one graph is needed: put a number for {min(pattern.variables)}"
        )
    if not (term := pattern.at({})):
        raise InputError(f"{str(pattern)[:60]}: each size is a whole number, and the limit is {MAX_ORDER:,}")
    if any(abs(size.whole_at({}) or 0) >= 10**18 for size in pattern.formulas()):
        raise InputError(f"{pattern.word}: a size is out of range; the limit is {MAX_ORDER:,} vertices")
    return term.build()


def split_family(text: str) -> tuple[str, str]:
    """A pattern in its canonical spelling, and the settings such as `max-degree=3` that follow it."""
    typed = _SETTINGS.split(text, maxsplit=1)[0]
    pattern, settings = parse_pattern(typed), text[len(typed) :]
    if not pattern.variables:
        raise InputError(f"{typed[:40]!r} is one graph: a family has n among its sizes, as in broom:n-2,2")
    return str(pattern), settings


def parse_pattern(text: str, depth: int = 0, in_formula: bool = False) -> Pattern:
    """Only `in_formula` may a part be G."""
    if depth > DEEPEST:
        raise InputError(f"the name is nested more than {DEEPEST} deep")
    if not depth and (cases := _CASES.fullmatch(text)):
        if text.count(" if ") > DEEPEST:
            raise InputError(f"the name has more than {DEEPEST} cases")
        return Pattern(
            CASES, (Run(Size.parse(cases[2])),), (parse_pattern(cases[1]), parse_pattern(cases[3]))
        )
    if applied := _OPERATION.match(text):
        entry, rest = _entry(applied[1], "graph or operation"), applied[2].rstrip()
        usage = f"cannot read {f'{entry.word}({rest}'[:60]!r}: write it as in {entry.usage}"
        if not rest.endswith(")") or rest.count(")") != rest.count("(") + 1:
            raise InputError(usage)
        if entry.parts == 0:
            return _named(entry, rest[:-1])
        parts, sizes = _arguments(entry, rest[:-1], in_formula)
        runs = () if sizes is None else _runs(sizes, usage)
        if not is_well_formed(entry, len(parts), runs):
            raise InputError(usage)
        return Pattern(entry.word, runs, tuple(parse_pattern(part, depth + 1, in_formula) for part in parts))
    typed, colon, rest = text.partition(":")
    if text.strip() == THIS:
        if not in_formula:
            raise InputError(
                "G is the graph at hand in a formula, as in on(line(G), m): here, give a name for it"
            )
        return Pattern(THIS)
    if depth and not colon and (_word(typed) not in CONSTRUCTIONS or _is_graph6(text)):
        if not _is_graph6(text):
            raise InputError(f"{text.strip()[:40]!r} is neither a name such as path:5 nor graph6")
        return Pattern(graph6.encode(graph6.decode(text.strip())))
    if (entry := _entry(typed, "graph")).parts != 0:
        raise InputError(f"write {entry.word} with brackets, as in {entry.usage}")
    return _named(entry, rest)


def is_well_formed(entry: Construction, parts: int, runs: Sequence[Run]) -> bool:
    """Whether it has the parts and the number of sizes that it takes."""
    if parts != (max(parts, 1) if entry.parts is None else entry.parts):
        return False
    if any(run.times for run in runs):
        return entry.listed
    return entry.takes(len(runs)) and bool(runs or not entry.listed)


def _entry(typed: str, what: str) -> Construction:
    if (word := _word(typed)) not in CONSTRUCTIONS:
        close = meant_by(word, CONSTRUCTIONS)
        hint = f"did you mean {close}?" if close else f"the names are {', '.join(CONSTRUCTIONS)}"
        raise InputError(f"no {what} is named {typed.strip()[:40]!r}: {hint}")
    return CONSTRUCTIONS[word]


def _named(entry: Construction, sizes: str) -> Pattern:
    if entry.arity == 0:
        if sizes.strip():
            raise InputError(f"{entry.word} takes no sizes")
        return Pattern(entry.word)
    takes = {None: "whole numbers", 1: "one whole number", 2: "two whole numbers", 3: "three whole numbers"}
    usage = f"{entry.word} takes {takes[entry.arity]}, as in {entry.usage}, not {sizes[:40]!r}"
    if not is_well_formed(entry, 0, runs := _runs(sizes, usage)):
        raise InputError(usage)
    return Pattern(entry.word, runs)


def _arguments(entry: Construction, text: str, in_formula: bool) -> tuple[list[str], str | None]:
    """An operation's parts and its sizes. A comma will do for the semicolon where the last part has ended."""
    graphs, *sizes = _split(text, ";")
    parts: list[str] = []
    pieces = _split(graphs, ",")
    for place, piece in enumerate(pieces):
        may_be_size = bool(parts) and not _starts_graph(piece) and not (in_formula and piece.strip() == THIS)
        if may_be_size and entry.least and not sizes and len(parts) == entry.parts and _has_ended(parts[-1]):
            return parts, ",".join(pieces[place:])
        if may_be_size and _WORD_AND_COLON.match(parts[-1]):
            parts[-1] += "," + piece
        else:
            parts.append(piece)
    return parts, ";".join(sizes) if sizes else None


def _has_ended(part: str) -> bool:
    word, _, sizes = part.partition(":")
    entry = CONSTRUCTIONS.get(_word(word))
    return entry is None or not sizes or len(_split(sizes, ",")) == entry.arity


def _starts_graph(piece: str) -> bool:
    """Whether what follows a comma is the next graph, and not the next size."""
    return looks_named(piece) or _is_graph6(piece)


def _is_graph6(piece: str) -> bool:
    try:
        return graph6.decode(piece.strip()).n > 0
    except InputError:
        return False


def _runs(text: str, usage: str) -> tuple[Run, ...]:
    runs = []
    for piece in _split(text, ","):
        if not piece.strip() or "." in piece or ";" in piece:
            raise InputError(usage)
        if repeated := _RUN.fullmatch(piece):
            times = repeated[2][1:-1] if repeated[2].startswith("(") else repeated[2]
            runs.append(Run(Size.parse(repeated[1]), Size.parse(times)))
        elif "[" in piece:
            raise InputError(f"cannot read {piece.strip()[:40]!r}: repeat a size as in [2]*5 or [2]*(n//2)")
        else:
            runs.append(Run(Size.parse(re.sub(r"^(\s*-?)0+(?=\d)", r"\1", piece))))
    return tuple(runs)


def _split(text: str, mark: str) -> list[str]:
    """At each mark that is outside all round brackets."""
    pieces, depth, start = [], 0, 0
    for place, character in enumerate(text):
        depth += (character == "(") - (character == ")")
        if character == mark and not depth:
            pieces.append(text[start:place])
            start = place + 1
    return [*pieces, text[start:]]


def _word(typed: str) -> str:
    return typed.strip().lower().replace("_", "-")
