"""Make the sweep tables in results/: `python benchmarks/record.py NAME… [--stores FOLDER]`."""

import json
import shlex
import tempfile
from pathlib import Path

import click
from machine import SEARCHER, hardware, measure

RESULTS = Path(__file__).resolve().parent.parent / "results"

RECORDS = {
    "connected-11": "connected 2..11 -c merris-connectivity -c omega-max",
    "connected-12": "connected 12 -c merris-connectivity",
    "trees-32": "trees 3..32 -c omega-tree-bounds",
    "open-problems-10": "connected 2..10 -c open-problems -c withdrawn --keep 10",
    "open-problems-11-adjacency": "connected 11 --keep 10 -c elphick-linz-wocjan -c graffiti-712 "
    "-c square-energy-n -c square-energy-triangle -c nonsingular-energy -c energy-degrees "
    "-c eigenvalues-in-minus-one-zero",
    "open-problems-11-planar": "connected 11 --keep 10 -c square-energy-planar",
    "open-problems-13-graffiti-219": "connected 11..13 --keep 10 -c graffiti-219",
    "open-problems-11-graffiti-252": "connected 11 --keep 10 -c graffiti-252",
    "open-problems-11-randic": "connected 11 --keep 10 -c randic-radius -c randic-mean-distance",
    "open-problems-11-wow2-61": "connected 11 --keep 10 -c wow2-61",
    "open-problems-graphs-10": "graphs 1..10 --keep 10 -c inertia-nordhaus-gaddum",
    # The claim is the same for a graph and its complement, so half of the edges are enough.
    "open-problems-graphs-11": "graphs 11 --edges 0..27 --keep 10 -c inertia-nordhaus-gaddum",
    "open-problems-trees": "trees 2..22 --keep 10 -c laplacian-energy-path",
    "extremes-trees": "trees 3..20 --keep 1 -c extremes",
    "extremes-connected": "connected 3..10 --keep 1 -c extremes",
    "trees-24": "trees 2..24 -c merris-connectivity -c diagonal-bound -c hub-least-remote",
    "catalogue-connected": "connected 1..10 --keep 10",
    "catalogue-trees": "trees 1..22 --keep 10",
    "catalogue-connected-h-half": "connected 1..9 --h 1/2 --keep 10",
    "catalogue-trees-h-half": "trees 1..18 --h 1/2 --keep 10",
    "catalogue-connected-h-3": "connected 1..9 --h 3 --keep 10",
    "catalogue-trees-h-3": "trees 1..18 --h 3 --keep 10",
    "laplacian-10": "connected 2..10 -c laplacian --keep 1",
    "birkhoff-connected": "connected 2..9 --keep 1 -c permanent-diagonal -c permanent-determinant",
    "birkhoff-trees": "trees 2..15 --keep 1 -c permanent-path",
    "centres-trees": "trees 2..19 --keep 1 -c centres",
    "antiregular-100": "antiregular 3..100 -c merris-antiregular",
}
CERTIFIED = ("catalogue-connected", "catalogue-trees", "catalogue-trees-h-half")
"""Records whose smallest counterexamples get a certificate, where an earlier one has not given it."""

COLUMNS = (
    *(
        "conjecture",
        "status",
        "n",
        "graphs",
        "skipped",
        "held",
        "equal",
        "violated",
        "undefined",
        "undecided",
    ),
    *("equality_mismatches", "complete", "smallest_counterexample"),
)


def record(name: str, stores: Path, time_limit: str | None) -> None:
    words = ["sweep", *shlex.split(RECORDS[name]), *(["--time-limit", time_limit] if time_limit else [])]
    path = stores / f"{name}.sqlite"
    store, is_resumed = ["--db", str(path)], path.exists()
    measured = measure([*SEARCHER, *words, "--json", *store], statuses=(0, 1) if time_limit else (0,))
    rows = [json.loads(line) for line in measured.output.splitlines()]
    refuted = dict.fromkeys(row["conjecture"] for row in rows if row["violated"])
    certificates = RESULTS / "certificates"
    have = {json.loads(path.read_text())["conjecture"] for path in certificates.glob("*.json")}
    if name in CERTIFIED and (wanted := [conjecture for conjecture in refuted if conjecture not in have]):
        measure(
            [
                *SEARCHER,
                "counterexamples",
                *wanted,
                "--limit",
                "1",
                "--certificates",
                str(certificates),
                *store,
            ]
        )
    lines = [
        f"# searcher {shlex.join(words)}",
        f"# {hardware()}; generator: {rows[-1]['generator']}",
        f"# {measured.cpu:.0f} s of processor time, {measured.wall:.0f} s on the clock, "
        f"{measured.megabytes:.0f} MB at most{', after resuming' * is_resumed}; "
        f"the store has {path.stat().st_size / 2**20:.1f} MB",
        "\t".join(COLUMNS),
        *("\t".join("-" if row[column] is None else str(row[column]) for column in COLUMNS) for row in rows),
    ]
    (RESULTS / f"{name}.tsv").write_text("\n".join(lines) + "\n")
    print(name, lines[2])


@click.command()
@click.argument("names", nargs=-1, required=True, type=click.Choice(list(RECORDS)))
@click.option(
    "--stores", type=click.Path(path_type=Path), help="Keep the stores here, so that a run resumes."
)
@click.option(
    "--time-limit", metavar="TIME", help="Stop each sweep after this long, and record how far it got."
)
def main(names: tuple[str, ...], stores: Path | None, time_limit: str | None) -> None:
    with tempfile.TemporaryDirectory() as scratch:
        for name in names:
            record(name, stores or Path(scratch), time_limit)


if __name__ == "__main__":
    main()
