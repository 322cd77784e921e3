"""The section of the report for one guess."""

from collections.abc import Iterator, Sequence
from dataclasses import replace

from searcher.constructions.grammar import parse_pattern
from searcher.graphs import graph6
from searcher.presenting.findings import Topic
from searcher.presenting.guesses import guess_facts, guess_verdict, sweep_command
from searcher.presenting.markup import Markup, tag
from searcher.presenting.report_sections import card
from searcher.results import Guess

_TONES = {"conjecture": "open", "refuted": "bad", "untested": "idle", "no claim": "idle"}
_DRAWN = 4


def guess_section(guess: Guess, topics: Sequence[Topic]) -> Markup:
    guess = _up_to_date(guess, topics)
    terms = [guess.family, *([f"for {guess.where}"] if guess.where else []), f"h = {guess.h}"]
    badge = tag(f"span.badge.{_TONES[guess.status]}", guess.status.capitalize())
    facts = "\n".join(f"{label:<12}{text}" for label, text in guess_facts(guess))
    return tag(
        "section",
        tag("header", tag("h3", guess.question), tag("div", badge)),
        tag("p.terms", " · ".join(terms)),
        tag("pre", facts) if facts else None,
        tag("p", guess_verdict(guess)),
        tag("pre", sweep_command(guess)) if guess.claim and not guess.refuted_by else None,
        tag("div.cards", *_cards(guess)),
    )


def _up_to_date(guess: Guess, topics: Sequence[Topic]) -> Guess:
    """Another sweep or hunt of the same claim may have refuted it since."""
    for topic in topics:
        if guess.from_order and (topic.formula, topic.hypothesis, topic.h) == (
            guess.claim,
            guess.where,
            guess.h,
        ):
            hunted = [example for hunt in topic.hunts if hunt.found for example in hunt.examples]
            for example in topic.examples("counterexample") + hunted:
                if not guess.refuted_by and example.family == guess.family and example.n >= guess.from_order:
                    return replace(guess, status="refuted", refuted_by=example.graph6)
    return guess


def _cards(guess: Guess) -> Iterator[Markup]:
    for n in guess.graph_orders[-_DRAWN:]:
        if guess.graph and (term := parse_pattern(guess.graph).at({"n": n})):
            yield card(graph6.encode(term.build()), guess.h, "extremal")
    if guess.refuted_by:
        yield card(guess.refuted_by, guess.h, "counterexample")
