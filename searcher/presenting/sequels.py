"""The `prove` command that asks whether a counterexample is the first of infinitely many."""

import ast
from collections.abc import Iterator

from searcher.constructions import CONSTRUCTIONS, looks_named
from searcher.constructions.grammar import parse_pattern
from searcher.constructions.recognise import recognise
from searcher.constructions.sizes import Size
from searcher.constructions.terms import Pattern, Run, Term
from searcher.errors import InputError
from searcher.families.family import parse_family
from searcher.formula.source import Source
from searcher.graphs import graph6
from searcher.presenting.checks import Asked, command
from searcher.presenting.document import Indented, Part
from searcher.results import HuntResult

_LETTERS = "pqrs"
_OPPOSITES = {ast.GtE: "<", ast.Gt: "<=", ast.LtE: ">", ast.Lt: ">=", ast.Eq: "!=", ast.NotEq: "=="}


def prove_advice(result: HuntResult, asked: Asked) -> Iterator[Part]:
    """Nothing, if the find is in no family that grows by copies or by paths."""
    from searcher.certificates.proofs.families.modelling import GROWING_WORDS  # slow to load

    posed = asked.posed
    if (
        asked.plugins is None
        or not posed
        or not posed.vocabulary
        or posed.question.numbering
        or not result.graph6
    ):
        return
    where = ["--where", asked.hypothesis] if asked.hypothesis else []
    if parse_family(result.family).letters:
        lead, words = "This settles the whole family:", [result.family, "--claim", asked.formula]
    elif (term := _term(result)) and not posed.question.plugins and (pattern := _grown(term)):
        if not all(part.word in GROWING_WORDS for part in pattern.walk() if part.variables):
            return
        lead = "This asks whether it still fails as that graph grows:"
        words = [str(pattern), "--claim", _negated(asked.formula)]
    else:
        return
    yield lead
    yield Indented([command(["prove", *words, *where], asked.h, asked.plugins)])


def _term(result: HuntResult) -> Term | None:
    name = recognise(graph6.decode(result.graph6 or "")) or result.name
    try:
        return parse_pattern(name).at({}) if name and looks_named(name) else None
    except InputError:
        return None


def _grown(term: Term) -> Pattern | None:
    """With a letter added to each size. Where there are too many, equal sizes share one, and ones stay."""

    def sizes_of(part: Term) -> list[int]:
        return [*(size for inner in part.parts for size in sizes_of(inner)), *part.sizes]

    sizes = sizes_of(term)
    is_short = len(sizes) <= len(_LETTERS) - 1
    distinct, fresh = list(dict.fromkeys(size for size in sizes if size > 1)), iter(_LETTERS)
    if not sizes or term.word not in CONSTRUCTIONS or not (is_short or 0 < len(distinct) <= len(_LETTERS)):
        return None

    def run(size: int) -> Run:
        letter = next(fresh) if is_short else _LETTERS[distinct.index(size)] if size > 1 else None
        return Run(Size.parse(f"{letter}+{size}" if letter else str(size)))

    def grown(part: Term) -> Pattern:
        parts = tuple(map(grown, part.parts))
        return Pattern(part.word, tuple(map(run, part.sizes)), parts)

    return grown(term)


def _negated(formula: str) -> str:
    source = Source(formula)
    match source.expression():
        case ast.Compare(left, [relation], [right]) if type(relation) in _OPPOSITES:
            if not any(isinstance(side, ast.IfExp | ast.Compare | ast.BoolOp) for side in (left, right)):
                return f"{source.segment(left)} {_OPPOSITES[type(relation)]} {source.segment(right)}"
    return f"not ({formula})"
