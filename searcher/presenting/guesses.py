"""A guess in words, for the terminal and the report alike."""

import shlex
from collections.abc import Iterator, Sequence

from searcher.constructions.recognise import recognise
from searcher.graphs import graph6
from searcher.presenting.words import counted, spell_numbers
from searcher.results import Guess


def guess_facts(guess: Guess) -> Iterator[tuple[str, str]]:
    """Labels and texts."""
    if guess.graph:
        alone = "the only extremal graph" if guess.unique else "one of the extremal graphs"
        yield "graphs", f"{guess.graph}, {alone} at n = {spell_numbers(guess.graph_orders)}"
    elif guess.formula or guess.recurrence:
        yield "graphs", "no pattern found"
    if guess.formula:
        yield "value", guess.formula
        yield "fitted", f"on n = {spell_numbers(guess.fitted or ())}"
        beyond = max(guess.confirmed or [0]) > max(guess.exhausted)
        whose = f"; past {max(guess.exhausted)}, these are the pattern's values" * beyond
        yield "confirmed", f"on n = {spell_numbers(guess.confirmed or ())}{whose}"
    elif guess.graph or guess.recurrence:
        yield "value", "no closed form found"
    if guess.recurrence:
        yield "recurrence", guess.recurrence
    if guess.claim and guess.latex:
        yield "claim", f"{guess.claim}, for n >= {guess.from_order}"
        yield "LaTeX", guess.latex


def guess_verdict(guess: Guess) -> str:
    if not guess.claim:
        if guess.graph or guess.recurrence:
            return "No formula can spell this, so there is no claim, and nothing was hunted."
        return (
            "No pattern found, in the graphs or in their values. "
            "A form counts only if it predicts orders that it was not fitted on, so more orders may help."
        )
    proved = spell_numbers(n for n in guess.exhausted if n >= (guess.from_order or 0))
    holds = f"It holds on every graph at n = {proved}"
    if guess.refuted_by:
        graph = graph6.decode(guess.refuted_by)
        name = recognise(graph)
        return f"Refuted. {holds}, and fails at n = {graph.n}{f', on {name}' if name else ''}."
    if guess.status == "untested":
        return f"Untested. {holds}, and no larger graph was tried."
    effort = f"{guess.seconds:.0f} s, {counted(guess.evaluations, 'evaluation')}"
    hunt = (
        f" A hunt at n = {spell_numbers(guess.hunted)} ({effort}) found nothing better, which proves nothing."
    )
    return f"Conjecture. {holds}.{hunt * bool(guess.hunted)}"


def sweep_command(guess: Guess, plugins: Sequence[str] = ()) -> str:
    """It goes one order past those that were exhausted."""
    words = ["searcher", "sweep", guess.family, f"{guess.from_order}..{max(guess.exhausted) + 1}"]
    words += ["--claim", guess.claim or "", *(["--where", guess.where] if guess.where else [])]
    words += ["--h", str(guess.h)] if guess.h != 1 else []
    return shlex.join(words + [word for plugin in plugins for word in ("--plugin", plugin)])
