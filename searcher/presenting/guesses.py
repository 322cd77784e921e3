"""A guess, and how it stood up."""

from collections.abc import Iterator, Sequence
from itertools import groupby

from searcher.constructions.grammar import parse_pattern
from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.presenting.caveats import numbering_notes
from searcher.presenting.checks import command, comparison
from searcher.presenting.document import (
    Badge,
    Code,
    Drawings,
    Exhibit,
    Facts,
    Indented,
    Note,
    OnPage,
    Part,
    Section,
    Table,
    Tone,
)
from searcher.presenting.rankings import obscurity
from searcher.presenting.words import counted, describe_graph, spell_numbers
from searcher.results import Guess

_TONES: dict[str, Tone] = {"conjecture": "open", "refuted": "bad", "untested": "idle", "no claim": "idle"}
_FORMULA_PROOFS = {
    "proved": ("proved", "that this is the pattern's value at all larger orders too"),
    "refuted": ("refuted", "this is not the pattern's value at every larger order"),
    "open": ("not proved", "that this is the pattern's value at all larger orders"),
}
_MOST_ROWS, _DRAWN = 12, 4
_LONGEST_CODE = 40


def guess_section(guess: Guess) -> Section:
    terms = Facts(
        [("on", guess.family), ("for", guess.where), ("with", None if guess.h == 1 else f"h = {guess.h}")]
    )
    is_proved = guess.claim_proof == "proved"
    badge = Badge("Proved", "good") if is_proved else Badge(guess.status.capitalize(), _TONES[guess.status])
    return Section(guess.question, [terms, *guess_document(guess)], [badge])


def winners_table(guess: Guess) -> Iterator[Part]:
    rows = []
    for (n, group), tied in groupby(guess.extremes, lambda extreme: (extreme.n, extreme.group)):
        first, *others = sorted(tied, key=obscurity)
        graph = first.name or (first.graph6 if len(first.graph6) <= _LONGEST_CODE else "")
        more = f" and {'over ' * first.ties_omitted}{len(others):,} more" * bool(others)
        rows.append(
            {
                "n": n,
                **({f"k = {guess.by}": str(group)} if guess.by else {}),
                guess.question: first.value,
                "graph": graph + more,
            }
        )
    if rows:
        yield Table(rows[-_MOST_ROWS:], list(rows[0]))
        yield from [
            f"These are the last {_MOST_ROWS} of {len(rows):,} {'rows' if guess.by else 'orders'}."
        ] * (len(rows) > _MOST_ROWS)
        yield ""


def guess_document(guess: Guess, plugins: Sequence[str] = ()) -> Iterator[Part]:
    yield from winners_table(guess)
    if facts := list(_facts(guess)):
        yield from (Facts(facts, 12), "")
    yield _verdict(guess)
    yield from (OnPage([Note(text)]) for text in numbering_notes(guess.numbering))
    if found := guess.counterexample:
        yield Indented([Code(found.graph6), describe_graph(found.graph6), *comparison(found, *found.origin)])
    elif guess.claim and not guess.refuted_by:
        if guess.claim_proof in ("proved", "refuted"):
            words = ["prove", guess.family, f"{guess.from_order}..", *["--latex"] * (not guess.fails_at)]
        else:  # one order past those that were exhausted
            words = ["sweep", guess.family, f"{guess.from_order}..{max(guess.exhausted) + 1}"]
        words += ["--claim", guess.claim]
        yield Indented([command(words + (["--where", guess.where] if guess.where else []), guess.h, plugins)])
    yield OnPage(_drawings(guess))


def _drawings(guess: Guess) -> Iterator[Drawings]:
    exhibits = [
        Exhibit(graph6.encode(term.build()), guess.h, ["extremal"])
        for n in guess.graph_orders[-_DRAWN:]
        if guess.graph and not guess.by and (term := parse_pattern(guess.graph).at({"n": n}))
    ]
    if guess.refuted_by:
        exhibits.append(Exhibit(guess.refuted_by, guess.h, ["counterexample"]))
    yield Drawings("", exhibits)


def _facts(guess: Guess) -> Iterator[tuple[str, str]]:
    """Labels and texts."""
    if guess.graph:
        alone = "the only extremal graph" if guess.unique else "one of the extremal graphs"
        yield "graphs", f"{guess.graph}, {alone} at n = {spell_numbers(guess.graph_orders)}"
        if guess.by:
            yield "k", f"{guess.by}; the pattern may miss the least and the greatest k of an order"
    elif guess.formula or guess.recurrence:
        yield "graphs", "no pattern found"
    if guess.formula:
        yield "value", guess.formula
        yield "fitted", f"on n = {spell_numbers(guess.fitted or ())}"
        beyond = max(guess.confirmed or [0]) > max(guess.exhausted)
        whose = f"; past {max(guess.exhausted)}, these are the pattern's values" * beyond
        yield "confirmed", f"on n = {spell_numbers(guess.confirmed or ())}{whose}"
        if guess.formula_proof:
            yield _FORMULA_PROOFS[guess.formula_proof]
    elif guess.graph or guess.recurrence:
        yield "value", "no closed form found"
    if guess.recurrence:
        yield "recurrence", guess.recurrence
    if guess.claim and guess.latex:
        yield "claim", f"{guess.claim}, for n >= {guess.from_order}"
        yield "LaTeX", guess.latex


def _verdict(guess: Guess) -> str:
    if not guess.claim:
        if guess.graph or guess.recurrence:
            return "No formula can spell this, so there is no claim, and nothing was hunted."
        return (
            "No pattern found, in the graphs or in their values. "
            "A form counts only if it predicts orders that it was not fitted on, so more orders may help."
        )
    proved = spell_numbers(n for n in guess.exhausted if n >= (guess.from_order or 0))
    holds = f"It holds on {'one numbering of ' * bool(guess.numbering)}every graph at n = {proved}"
    if guess.refuted_by:
        graph = graph6.decode(guess.refuted_by)
        name = recognise(graph)
        return f"Refuted. {holds}, and fails at n = {graph.n}{f', on {name}' if name else ''}."
    if guess.fails_at:
        return f"Refuted. {holds}, and fails at n = {guess.fails_at:,}."
    if guess.claim_proof == "proved":
        return f"Proved: the claim holds at every order from {guess.from_order}. This writes the proof out:"
    unproved = " No proof was found in a short try." * (guess.claim_proof == "open")
    if guess.status == "untested":
        return f"Untested. {holds}, and no larger graph was {'hunted' if unproved else 'tried'}.{unproved}"
    effort = f"{guess.seconds:.0f} s, {counted(guess.evaluations, 'evaluation')}"
    hunt = (
        f" A hunt at n = {spell_numbers(guess.hunted)} ({effort}) found nothing better, which proves nothing."
    )
    return f"Conjecture. {holds}.{hunt * bool(guess.hunted)}{unproved}"
