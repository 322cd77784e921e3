"""Make the tables and pictures of results/extremes.md: `python benchmarks/extremes.py`. Its introduction stays."""

import shlex
import tempfile
from collections.abc import Iterator
from fractions import Fraction
from pathlib import Path

import searcher
from searcher.presenting.document import Exhibit
from searcher.presenting.drawing import draw_gallery

PAGE = Path(__file__).resolve().parent.parent / "results" / "extremes.md"
MARK = "<!-- Written from here on by `python benchmarks/extremes.py`. -->"
SECONDS = 3
LONGEST_FORMULA = 100

QUANTITIES = {
    "ω": "omega",
    "trace": "trace",
    "b_max": "max(b[i,i] for i in V)",
    "b_min": "min(b[i,i] for i in V)",
}
OF_TREES = {"diameter": (3, 4, 5), "leaves": (3, 4), "max_degree": (3, 4), "matching": (2, 3)}
CLASSES: list[tuple[str, str, str | None]] = [
    *(("trees", "4..18", f"{name} == {value}") for name, values in OF_TREES.items() for value in values),
    ("unicyclic", "4..14", None),
    ("bicyclic", "5..13", None),
    ("bipartite", "3..11", None),
    ("biconnected", "4..9", None),
]


def row(words: str, guess: searcher.Guess) -> str:
    if guess.status == "no claim" or not guess.formula:
        return f"| {words} | no pattern found | | |"
    graph = f"`{guess.graph}`" + " and others" * (not guess.unique) if guess.graph else "no pattern found"
    is_shown = len(guess.formula) <= LONGEST_FORMULA and not guess.formula.startswith("on(")
    value = f"`{guess.formula}`" if is_shown else "that of the graph"
    standing = f"n ≥ {guess.from_order}"
    if guess.counterexample:
        standing = f"**falls** at n = {guess.counterexample.n}"
    elif guess.status != "conjecture":
        standing += f", {guess.status}"
    return f"| {words} | {graph} | {value} | {standing} |"


def section(family: str, orders: str, where: str | None, store: str) -> Iterator[str]:
    title = f"{family}, {where}" if where else family
    picture = f"images/{'-'.join(title.replace(',', '').replace('==', '').split())}.png"
    command = ["searcher", "guess", family, orders, "--min", "omega", *(["--where", where] if where else [])]
    yield f"## {title}\n\n```sh\n{shlex.join(command)} --seconds {SECONDS}\n```\n"
    yield "| Extreme | Graph | Value | Orders |\n|---|---|---|---|"
    winners: dict[str, list[str]] = {}
    for name, formula in QUANTITIES.items():
        for goal, least, greatest in (("min", formula, None), ("max", None, formula)):
            guess = searcher.guess(
                family, orders, min=least, max=greatest, where=where, seconds=SECONDS, jobs=1, db=store
            )
            yield row(f"{goal} {name}", guess)
            winner = next(each for each in guess.extremes if each.n == guess.extremes[-1].n)
            winners.setdefault(winner.graph6, []).append(f"{goal} {name}")
    exhibits = [Exhibit(code, Fraction(1), remarks, None) for code, remarks in winners.items()]
    draw_gallery(str(PAGE.parent / picture), title, exhibits, ())
    yield f"\n![The extremal graphs of the largest order]({picture})\n"


def main() -> None:
    (PAGE.parent / "images").mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as folder:
        lines = [line for each in CLASSES for line in section(*each, f"{folder}/store.sqlite")]
    introduction = PAGE.read_text("utf-8").partition(MARK)[0]
    PAGE.write_text("\n".join([introduction + MARK, "", *lines]), "utf-8")


if __name__ == "__main__":
    main()
