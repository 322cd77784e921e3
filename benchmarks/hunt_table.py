"""Make a table of hunts: `python benchmarks/hunt_table.py CLAIMS… --output results/NAME.tsv`.

Every hunt runs on one core. Each row is written as it comes, and the same command resumes.
"""

import csv
import json
import os
import tempfile
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

import click
from machine import hardware

import searcher
from searcher import certificates
from searcher.graphs import graph6
from searcher.registry.registry import Posed, Registry
from searcher.workers import forking

COLUMNS = (
    "claim",
    "seed",
    "found",
    "order",
    "known",
    "smallest",
    "seconds",
    "cpu",
    "evaluations",
    "strategy",
    "name",
    "graph6",
)

Row = dict[str, str]


class Target(NamedTuple):
    name: str
    keywords: dict[str, Any]
    posed: Posed
    known: int | None = None
    """The order of a counterexample that the file lists. The hunt is not told."""


def targets(given: str) -> Iterator[Target]:
    registry = Registry()
    if not Path(given).is_file():
        refuted = [name for name, entry in registry.conjectures.items() if entry.status == "refuted"]
        chosen = registry.claims(refuted if given == "refuted" else given, ())
        yield from (Target(one.name, {"conjectures": one.name}, one) for one in chosen)
        return
    for row in map(json.loads, Path(given).read_text().splitlines()):
        [posed] = registry.claims((), row["claim"], where=row.get("where"))
        keywords = {"claims": row["claim"], "family": row["family"], "where": row.get("where")}
        yield Target(row["id"], keywords, posed, row.get("order"))


def hunt(target: Target, seed: int, limits: dict[str, Any]) -> Row:
    before = sum(os.times()[:4])
    with tempfile.TemporaryDirectory() as folder:
        [result] = searcher.hunt(**target.keywords, **limits, seed=seed, jobs=1, db=f"{folder}/store.sqlite")
    row = {"claim": target.name, "seed": seed, "found": "no", "known": target.known or "-"}
    row |= {"seconds": f"{result.seconds:.2f}", "cpu": f"{sum(os.times()[:4]) - before:.1f}"}
    row |= {"evaluations": result.evaluations}
    if result.found:
        row |= {"found": "yes", "order": result.n, "smallest": "proved" if result.smallest else "-"}
        row |= {key: getattr(result, key) or "-" for key in ("strategy", "name", "graph6")}
    return {column: str(row.get(column, "-")) for column in COLUMNS}


def read(table: Path, header: list[str]) -> list[Row]:
    """The rows of an earlier run under the same conditions."""
    lines = table.read_text().splitlines() if table.exists() else header
    if lines[: len(header)] != header:
        raise click.ClickException(f"{table} was made under other conditions: remove it, or choose --output")
    rows = (line for line in lines if not line.startswith("#"))
    return list(csv.DictReader(rows, delimiter="\t", quoting=csv.QUOTE_NONE))


def write(table: Path, header: list[str], rows: list[Row]) -> None:
    body = ["\t".join(COLUMNS), *("\t".join(row[column] for column in COLUMNS) for row in rows)]
    draft = table.with_suffix(".draft")
    draft.write_text("\n".join([*header, *body]) + "\n")
    draft.replace(table)


def certify(posed: Posed, code: str, folder: Path) -> None:
    made = certificates.build(
        graph6.decode(code),
        name=posed.name,
        formula=posed.formula,
        hypothesis=posed.hypothesis,
        h=posed.question.h,
    )
    certificates.write(made, folder)


@click.command()
@click.argument("claims", nargs=-1, required=True)
@click.option("--output", type=click.Path(dir_okay=False, path_type=Path), required=True, help="The table.")
@click.option("--seed", "seeds", type=int, multiple=True, default=(0,), show_default=True)
@click.option("--seconds", type=float, default=60, show_default=True)
@click.option("--evaluations", type=int, help="A limit that does not depend on the machine.")
@click.option("--orders")
@click.option("--no-shrink", is_flag=True)
@click.option("--no-small-orders", is_flag=True)
@click.option("--only", multiple=True, help="Hunt only the claims of these names.")
@click.option("--certificates", "folder", type=click.Path(path_type=Path), help="Certify each find here.")
def main(
    claims: tuple[str, ...],
    output: Path,
    seeds: tuple[int, ...],
    seconds: float,
    evaluations: int | None,
    orders: str | None,
    no_shrink: bool,
    no_small_orders: bool,
    only: tuple[str, ...],
    folder: Path | None,
) -> None:
    """Hunt CLAIMS: catalogue entries, groups, or files of JSON Lines with `id family where claim order`.

    The word `refuted` stands for every false entry of the catalogue.
    """
    wanted = [one for given in claims for one in targets(given) if not only or one.name in only]
    forking.allow()  # as the command line does
    limits: dict[str, Any] = {"orders": orders, "evaluations": evaluations, "seconds": seconds}
    flags = "".join(f" --{name} {limit}".removesuffix(".0") for name, limit in limits.items() if limit)
    flags += " --no-shrink" * no_shrink + " --no-small-orders" * no_small_orders
    limits |= {"shrink": not no_shrink, "small_orders": not no_small_orders}
    header = [
        f"# Each row: searcher hunt CLAIM --seed SEED{flags} --jobs 1",
        f"# {hardware()}",
        "# seconds: on the clock until the find. cpu: processor seconds in all, with compiling.",
        "# order: of the graph that the hunt returned. known: the order of a listed counterexample.",
    ]
    rows = read(output, header)
    done = {(row["claim"], int(row["seed"])) for row in rows}
    for target, seed in ((target, seed) for target in wanted for seed in seeds):
        if (target.name, seed) not in done:
            rows.append(row := hunt(target, seed, limits))
            click.echo("\t".join(row[column] for column in COLUMNS[:-2]))
            write(output, header, rows)
            if folder and row["found"] == "yes":
                certify(target.posed, row["graph6"], folder)
    finds = [row for row in rows if row["found"] == "yes"]
    larger = [row["claim"] for row in finds if row["known"] != "-" and int(row["order"]) > int(row["known"])]
    click.echo(f"{len(finds)} of {len(rows)} refuted; larger than known: {' '.join(larger) or 'none'}")


if __name__ == "__main__":
    main()
