"""Reading names: `word:SIZES`, `operation(GRAPH, ...; SIZES)` and, as a part, graph6."""

import re
from difflib import get_close_matches

from searcher.constructions.builders import NAMED
from searcher.constructions.operations import OPERATIONS
from searcher.constructions.sizes import Size
from searcher.constructions.terms import CASES, Pattern, Run
from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.graph import MAX_ORDER, Graph

_WORD_AND_COLON = re.compile(r"\s*[A-Za-z][A-Za-z_-]+\s*:(?![\\/])")
_OPERATION = re.compile(r"\s*([A-Za-z][A-Za-z_-]+)\s*\((.*)", re.DOTALL)
_RUN = re.compile(r"\s*\[(.*)\]\s*\*\s*(\w+|\(.*\))\s*")
_CASES = re.compile(r"(.*?) if (.*?) else (.*)")
_SETTINGS = re.compile(r"\s(?=[\w-]+=(?!=))")
_DEEPEST = 20


def looks_named(text: str) -> bool:
    """Whether `text` starts as a name does. No graph6 string and no drive letter does."""
    applied = _OPERATION.match(text)
    return bool(
        _WORD_AND_COLON.match(text)
        or _word(text) == "petersen"
        or (applied and (_word(applied[1]) in OPERATIONS | NAMED or ":" in text))
    )


def is_pattern(text: str) -> bool:
    """Whether `text` is meant as a name with letters among its sizes, such as `broom:n-2,2`."""
    if not looks_named(text):
        return False
    try:
        return bool(parse_pattern(_SETTINGS.split(text, maxsplit=1)[0]).variables)
    except InputError:
        return re.search(r"[:;].*(?<![A-Za-z])[A-Za-z](?![A-Za-z])", text) is not None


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


def parse_pattern(text: str, depth: int = 0) -> Pattern:
    if depth > _DEEPEST:
        raise InputError(f"the name is nested more than {_DEEPEST} deep")
    if not depth and (cases := _CASES.fullmatch(text)):
        if text.count(" if ") > _DEEPEST:
            raise InputError(f"the name has more than {_DEEPEST} cases")
        return Pattern(
            CASES, (Run(Size.parse(cases[2])),), (parse_pattern(cases[1]), parse_pattern(cases[3]))
        )
    if applied := _OPERATION.match(text):
        return _operation(_word(applied[1]), applied[2].rstrip(), depth)
    typed, colon, rest = text.partition(":")
    word = _word(typed)
    if depth and not colon and word not in NAMED:
        try:
            return Pattern(graph6.encode(graph6.decode(text.strip())))
        except InputError:
            raise InputError(f"{text.strip()[:40]!r} is neither a name such as path:5 nor graph6") from None
    if word in OPERATIONS:
        raise InputError(f"write {word} with brackets, as in {word}({OPERATIONS[word].example})")
    if word not in NAMED:
        raise InputError(f"no graph is named {typed.strip()[:40]!r}: {_hint(word, list(NAMED))}")
    named = NAMED[word]
    if named.arity == 0:
        if rest.strip():
            raise InputError(f"{word} takes no sizes")
        return Pattern(word)
    takes = {None: "whole numbers", 1: "one whole number", 2: "two whole numbers", 3: "three whole numbers"}
    usage = f"{word} takes {takes[named.arity]}, as in {word}:{named.example}, not {rest[:40]!r}"
    runs = _runs(rest, usage)
    if named.arity and (len(runs) != named.arity or any(run.times for run in runs)):
        raise InputError(usage)
    return Pattern(word, runs)


def _operation(word: str, rest: str, depth: int) -> Pattern:
    if word in NAMED:
        raise InputError(f"write {word} with a colon, as in {word}:{NAMED[word].example}")
    if word not in OPERATIONS:
        raise InputError(f"no operation is named {word[:40]!r}: {_hint(word, list(OPERATIONS))}")
    operation = OPERATIONS[word]
    usage = f"cannot read {f'{word}({rest}'[:60]!r}: write it as in {word}({operation.example})"
    graphs, *sizes = _split(rest[:-1], ";")
    parts: list[str] = []
    for piece in _split(graphs, ","):
        if parts and _WORD_AND_COLON.match(parts[-1]) and not _starts_graph(piece):
            parts[-1] += "," + piece
        else:
            parts.append(piece)
    closed = rest.endswith(")") and rest.count(")") == rest.count("(") + 1
    if not closed or len(sizes) != (operation.arity != 0) or (len(parts) > 1 and not operation.many_parts):
        raise InputError(usage)
    runs = _runs(sizes[0], usage) if sizes else ()
    return Pattern(word, runs, tuple(parse_pattern(part, depth + 1) for part in parts))


def _starts_graph(piece: str) -> bool:
    """Whether what follows a comma is the next graph, and not the next size."""
    try:
        return looks_named(piece) or graph6.decode(piece.strip()).n > 1
    except InputError:
        return False


def _runs(text: str, usage: str) -> tuple[Run, ...]:
    runs = []
    for piece in _split(text, ","):
        if not piece.strip() or "." in piece:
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


def _hint(word: str, known: list[str]) -> str:
    close = get_close_matches(word[:40], known, n=1)
    return f"did you mean {close[0]}?" if close else f"the names are {', '.join(known)}"
