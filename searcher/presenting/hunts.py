"""A hunt for a counterexample, or for the best graphs."""

from collections.abc import Iterator, Sequence

from searcher.graphs import graph6
from searcher.presenting.caveats import numbering_notes
from searcher.presenting.checks import Asked, alarms, witness
from searcher.presenting.document import Code, Drawings, Indented, Note, Part, Section, Table
from searcher.presenting.exhibits import hunted_exhibit
from searcher.presenting.sequels import prove_advice
from searcher.presenting.words import counted, describe_graph, effort, spell_numbers
from searcher.results import CheckResult, HuntResult, Optimised, Optimum

_NEXT_TO_NOTHING = 500  # evaluations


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
        yield from [_heading_of_closest(check)] * (not result.found)
        built = (
            [f"Built as {result.name}"]
            if result.name and result.name not in describe_graph(check.graph6)
            else []
        )
        yield Indented([Code(check.graph6), *built, *witness(check, asked, with_legend=result.found)])
        yield Drawings("", [hunted_exhibit(check, asked.h)])
        if result.found:
            yield _smaller_ones(result)
            yield from prove_advice(result, asked)
            yield from alarms(check)
    yield from dropped_graphs(result.dropped)
    yield from map(Note, numbering_notes(result.numbering))


def _heading_of_closest(check: CheckResult) -> str:
    if check.slack is None:
        return "The claim has no slack, so no graph is closer than another. One that was tried:"
    return "The closest graph, a tie:" if check.equal else "The closest graph, for the size of the two sides:"


def dropped_graphs(codes: Sequence[str]) -> Iterator[Note]:
    if codes:
        orders = spell_numbers(graph6.decode(code).n for code in codes)
        yield Note(
            f"Dropped for taking too long: {counted(len(codes), 'graph')}, of order {orders}. "
            "--graph-limit gives each more time."
        )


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
    if result.check or result.judged:
        return f"No counterexample was found. This proves nothing. {_coverage(result)}"
    if result.dropped:
        return "No graph was judged. This proves nothing."
    return (
        "No graph that was tried met the hypothesis, lay in the family and gave the claim a value. "
        "This proves nothing."
    )


def _coverage(result: HuntResult) -> str:
    """Evaluations alone would flatter a hunt in which few graphs met the hypothesis."""
    judged = f"judged {counted(result.judged, 'time')}" + f", up to order {result.reached}" * bool(
        result.reached
    )
    if result.judged < _NEXT_TO_NOTHING:
        return f"Next to nothing was tried: the claim was {judged}."
    return f"The claim was {judged}."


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
    notes = [
        *orders_missed(result, orders),
        *dropped_graphs(result.dropped),
        *map(Note, numbering_notes(result.numbering)),
    ]
    return Section(asked.title, [terms, optima_table(result.optima), *notes])


def orders_missed(result: Optimised, orders: Sequence[int]) -> Iterator[Note]:
    missing = set(orders) - {best.n for best in result.optima}
    if empty := missing.intersection(result.exhausted):
        yield Note(f"No graph qualifies at n = {spell_numbers(empty)}.", aside=True)
    if rest := spell_numbers(missing - empty):
        yield Note(f"No graph that qualifies was found at n = {rest}. This proves nothing.", aside=True)
