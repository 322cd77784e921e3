"""`python -m searcher.presenting.catalogue_page`, in a checkout, writes docs/catalogue.md and names.md."""

import sys
from collections.abc import Iterable, Sequence
from itertools import groupby
from pathlib import Path

from searcher.formula.parser import AGGREGATES, FUNCTIONS, TRIGONOMETRIC
from searcher.formula.sets import NAMED
from searcher.invariants import EVERY_NAME
from searcher.registry.entries import Conjecture
from searcher.registry.loading import catalogue

_NOTICE = (
    "<!-- Written by `python -m searcher.presenting.catalogue_page`. Edit {source} and run it again. -->"
)

_CATALOGUE_INTRODUCTION = """\
Name an entry with `-c NAME`. [names.md](names.md) explains the formulas, [paper.md](paper.md) maps the
paper to the entries, and [plugins.md](plugins.md) shows how to add your own.

- A **theorem** has a source or a proof, a **refuted** claim has a counterexample, and an
  **open** one has neither.
- An entry for **any h** makes its claim for every h > 0, and the others for h = 1.
- **Equality** is true exactly where the claim holds with slack 0, and sweeps check that both ways.
  `False` means never.
- Witnesses are in graph6: `searcher check 'FsPA?' -c merris-connectivity`."""

_GROUP_INTRODUCTION = "These run only when asked for: all by `-c {group}`, or one by its name."

_SETS = [
    ("`V`", "the vertices, which are the numbers 0 to n − 1: `for i in V`"),
    ("`E`", "each edge once, in one direction: `for i, j in E`"),
    ("`N[i]`", "the neighbours of i: `for j in N[i]`"),
]


def _table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    lines = [header, ["---"] * len(header), *rows]
    return "\n".join("| " + " | ".join(cell.replace("|", r"\|") for cell in line) + " |" for line in lines)


def _codes(names: Iterable[str]) -> str:
    return ", ".join(f"`{name}`" for name in names)


def _conditions(entry: Conjecture) -> list[str]:
    facts = {
        "Family": entry.family,
        "Hypothesis": entry.hypothesis and f"`{entry.hypothesis}`",
        "Equality": entry.equality and f"`{entry.equality}`",
        "Step": "any h" if entry.any_h else "h = 1",
        "Source": entry.source,
    }
    return [f"- {label}: {text}" for label, text in facts.items() if text]


def _section(entry: Conjecture) -> list[str]:
    facts = "\n".join([f"- Status: **{entry.status}**", *_conditions(entry)])
    return [f"### {entry.name}", entry.description, f"```\n{entry.statement}\n```", facts]


def _group_section(group: str, members: list[Conjecture]) -> list[str]:
    shared = [line for line in _conditions(members[0]) if all(line in _conditions(e) for e in members)]
    rows = []
    for entry in members:
        own = [line.removeprefix("- ") + "." for line in _conditions(entry) if line not in shared]
        rows.append(
            (f"`{entry.name}`", entry.status, f"`{entry.statement}`", " ".join([entry.description, *own]))
        )
    return [
        f"## The group `{group}`",
        _GROUP_INTRODUCTION.format(group=group),
        "\n".join(shared),
        _table(["Entry", "Status", "Formula", "Notes"], rows),
    ]


def catalogue_page() -> str:
    entries = [entry for entry in catalogue() if isinstance(entry, Conjecture)]
    single = [entry for entry in entries if not entry.group]
    rows = [(f"[{e.name}](#{e.name})", e.status, e.family, "any" if e.any_h else "1") for e in single]
    blocks = [
        "# The catalogue",
        _NOTICE.format(source="conjectures/"),
        _CATALOGUE_INTRODUCTION,
        _table(["Entry", "Status", "Family", "h"], rows),
        "## Entries",
        *(block for entry in single for block in _section(entry)),
    ]
    for group in dict.fromkeys(entry.group for entry in entries if entry.group):
        blocks += _group_section(group, [entry for entry in entries if entry.group == group])
    return "\n\n".join(blocks) + "\n"


def names_page() -> str:
    blocks = [
        "# Names in formulas",
        _NOTICE.format(source="searcher/invariants/"),
        "In an index, i and j are vertices and k is a rank. [Plugins](plugins.md) can add names.",
        "## Sets",
        _table(
            ["Name", "Meaning"], [*_SETS, *((f"`{name}`", meaning) for name, (meaning, _) in NAMED.items())]
        ),
    ]
    for topic, definitions in groupby(EVERY_NAME.values(), lambda definition: definition.topic):
        rows = [
            (f"`{d.usage}`", d.meaning.replace("*", r"\*") + f" ({d.reference})" * bool(d.reference))
            for d in definitions
        ]
        blocks += [f"## {topic.capitalize()}", _table(["Name", "Meaning"], rows)]
    blocks += [
        "## Functions",
        f"- Over a loop, as in `sum(d[j] for j in N[i] if d[j] > 1)`: {_codes(AGGREGATES)}.\n"
        "- Of two or more numbers: `min`, `max`.\n"
        f"- Of one number: {_codes(FUNCTIONS + TRIGONOMETRIC)}.\n"
        "- In [Formulas](formulas.md): `binomial`; `len`, `subsets` and `labellings`; `ranked`; `eig`, "
        "`det`, `rank` and `permanent` of a matrix; and `on` another graph.",
    ]
    return "\n\n".join(blocks) + "\n"


PAGES = {"catalogue.md": catalogue_page, "names.md": names_page}

if __name__ == "__main__":
    if not Path("docs").is_dir():
        sys.exit("there is no docs folder here: run this at the top of a checkout")
    for name, page in PAGES.items():
        Path("docs", name).write_text(page(), encoding="utf-8")
