"""A store as one HTML page, with no scripts and nothing to fetch."""

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence

from searcher.presenting.as_html import MOST_ROWS, Page, badges
from searcher.presenting.document import Row, Section, Table
from searcher.presenting.findings import Topic, total
from searcher.presenting.markup import Markup, join, tag
from searcher.presenting.report_sections import standing, topic_section
from searcher.presenting.style import PAGE, STYLE
from searcher.presenting.words import counted, spell_numbers
from searcher.version import VERSION

_HEAD = Markup(
    '<meta charset="utf-8"><meta name="viewport" content="width=device-width, initial-scale=1">'
    "<meta http-equiv=\"Content-Security-Policy\" content=\"default-src 'none'; style-src 'unsafe-inline'\">"
)


def report_page(
    store: str, topics: Sequence[Topic], absent: Sequence[str], chapters: Mapping[str, Sequence[Section]]
) -> str:
    """`chapters` come between the overview and the topics, by title. An empty one is left out."""
    anchored = [(topic, f"topic-{number}") for number, topic in enumerate(topics, 1)]
    claims = [pair for pair in anchored if pair[0].is_claim]
    searches = [pair for pair in anchored if not pair[0].is_claim]
    body = [tag("h1", "Searcher report"), tag("p.terms", f"From {store}, by searcher {VERSION}.")]
    if absent:
        body.append(tag("p.note.open", f"Nothing is stored for {', '.join(absent)}."))
    elif not topics and not any(chapters.values()):
        body.append(tag("p.note.open", "The store is empty: sweep, extremal and hunt fill it."))
    if topics:
        body += _overview(claims + searches)
    everything = {
        **chapters,
        "Conjectures": [topic_section(*pair) for pair in claims],
        "Extremal searches": [topic_section(*pair) for pair in searches],
    }
    for title, sections in everything.items():
        body += [tag("h2", title), Page(open_rows=20).render(sections)] if sections else []
    head = tag("head", _HEAD, tag("title", f"Searcher report: {store}"), tag("style", Markup(PAGE + STYLE)))
    main = tag("main.searcher", Markup("\n".join(body)))
    return f"<!DOCTYPE html>\n{tag('html', head, tag('body', main), lang='en')}\n"


def _overview(anchored: Sequence[tuple[Topic, str]]) -> Iterator[Markup]:
    topics = [topic for topic, _ in anchored]
    verdicts = Counter(topic.verdict for topic in topics if topic.is_claim)
    tiles = [tag(f"div.{tone}", tag("b", str(count)), word) for (word, tone), count in verdicts.most_common()]
    if searches := len(topics) - verdicts.total():
        tiles.append(tag("div.idle", tag("b", str(searches)), "Extremal search" + "es" * (searches > 1)))
    yield tag("div.tiles", *tiles)
    if unfinished := sum(not result.complete for topic in topics for result in topic.results):
        yield tag(
            "p.note.open",
            f"Incomplete: {counted(unfinished, 'sweep')} did not cover every graph of the order. "
            "Nothing is known of the graphs that were not seen.",
        )
    yield tag("h2", "Overview")
    columns = ["question", "listed as", "verdict", "covered", "graphs", "violated"]
    for start in range(0, len(anchored), MOST_ROWS):
        rows = [_overview_row(*pair) for pair in anchored[start : start + MOST_ROWS]]
        yield tag("div.overview", Page().render([Table(rows, columns)]))
    yield tag(
        "p.aside",
        "A verdict speaks only of the orders covered. A graph counts once for each family that has it. "
        "The slack is the side claimed to be larger, minus the "
        "other. In a drawing, vertices are coloured by the diagonal of B = (I + hL)⁻¹, and a pair that "
        "attains its smallest entry ω is marked.",
    )


def _overview_row(topic: Topic, anchor: str) -> Row:
    covered = []
    for sweeps in topic.families.values():
        done = spell_numbers(stored.result.n for stored in sweeps if stored.result.complete)
        left = spell_numbers(stored.result.n for stored in sweeps if not stored.result.complete)
        orders = " and ".join(filter(None, [done, left and f"only part of {left}"]))
        covered.append(
            f"{sweeps[0].result.family} {orders}" + ", in one numbering" * bool(sweeps[0].result.numbering)
        )
    if topic.hunts:
        covered.append(counted(len(topic.hunts), "hunt"))
    terms = [f"for {topic.hypothesis}"] if topic.hypothesis and not topic.status else []
    terms += [f"by {topic.grouped_by}"] * bool(topic.grouped_by) + [f"h = {topic.h}"] * (topic.h != 1)
    terms += [f"equality: {topic.equality}"] * bool(topic.equality and not topic.status)
    name = join(tag("a", topic.name, href=f"#{anchor}"), tag("small", " " + ", ".join(terms)))
    return {
        "question": name,
        "listed as": tag("small", topic.status),
        "verdict": badges(*standing(topic)),
        "covered": " · ".join(covered),
        "complete": not topic.is_incomplete,
    } | {count: total(topic.results, count) or None for count in ("graphs", "violated")}
