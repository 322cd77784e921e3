"""A hunt for a counterexample, or for the best graphs."""

from collections.abc import Iterator, Sequence

from searcher.presenting.caveats import numbering_notes
from searcher.presenting.checks import Asked, alarms, witness
from searcher.presenting.document import Code, Drawings, Indented, Note, Part, Section, Table
from searcher.presenting.exhibits import hunted_exhibit
from searcher.presenting.words import describe_graph, effort, spell_numbers
from searcher.results import HuntResult, Optimised, Optimum


def hunt_document(result: HuntResult, asked: Asked) -> Section:
    spent = effort(result.seconds, result.evaluations, result.seed)
    terms = asked.terms(("in", f"{result.family}, orders {result.orders}"), ("after", spent))
    return Section(asked.title, [terms, Indented(_outcome(result, asked))])


def _outcome(result: HuntResult, asked: Asked) -> Iterator[Part]:
    if result.found:
        yield f"Counterexample, certified exactly (strategy: {result.strategy}):"
    else:
        yield nothing_found(result)
    if check := result.check:
        yield from [f"The closest graph{', a tie' * check.equal}:"] * (not result.found)
        built = (
            [f"Built as {result.name}"]
            if result.name and result.name not in describe_graph(check.graph6)
            else []
        )
        yield Indented([Code(check.graph6), *built, *witness(check, asked, with_legend=result.found)])
        yield Drawings("", [hunted_exhibit(check, asked.h)])
        if result.found:
            yield _smaller_ones(result)
            yield from alarms(check)
    yield from map(Note, numbering_notes(result.numbering))


def _smaller_ones(result: HuntResult) -> str:
    if result.smallest:
        checked = f": every graph of order {result.ruled_out} was checked" if result.ruled_out else ""
        return f"There is no smaller one among the orders hunted{checked}."
    known = f", except at order {result.ruled_out}, where every graph was checked" if result.ruled_out else ""
    return f"A smaller one has not been ruled out{known}."


def nothing_found(result: HuntResult) -> str:
    if result.ruled_out == result.orders:
        met = "" if result.check else " None met the hypothesis and gave the claim a value."
        return f"There is no counterexample: every graph of these orders was checked.{met}"
    if result.check:
        return "No counterexample was found. This proves nothing."
    return (
        "No graph that was tried met the hypothesis, lay in the family and gave the claim a value. "
        "This proves nothing."
    )


def optima_table(optima: Sequence[Optimum]) -> Table:
    rows = [vars(best) | {"standing": "proved" if best.proved else "best found"} for best in optima]
    return Table(
        rows, ["n", "value", "standing", *["at"] * any(best.at for best in optima), "name", "graph6"]
    )


def optima_document(
    result: Optimised, asked: Asked, family: str, orders: Sequence[int], seed: int
) -> Section:
    spent = effort(result.seconds, result.evaluations, seed)
    terms = asked.terms(("in", f"{family}, orders {spell_numbers(orders)}"), ("after", spent))
    notes = [*orders_missed(result, orders), *map(Note, numbering_notes(result.numbering))]
    return Section(asked.title, [terms, optima_table(result.optima), *notes])


def orders_missed(result: Optimised, orders: Sequence[int]) -> Iterator[Note]:
    missing = set(orders) - {best.n for best in result.optima}
    if empty := missing.intersection(result.exhausted):
        yield Note(f"No graph qualifies at n = {spell_numbers(empty)}.", aside=True)
    if rest := spell_numbers(missing - empty):
        yield Note(f"No graph that qualifies was found at n = {rest}. This proves nothing.", aside=True)
