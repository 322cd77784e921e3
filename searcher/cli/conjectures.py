"""`searcher conjectures`."""

import click

from searcher.cli import options


@click.command("conjectures")
@click.argument("wanted", nargs=-1, metavar="[NAME]...")
@click.option("--names", is_flag=True, help="List the names that formulas may use instead.")
@options.plugins
@options.style(graph6=False, digits=False)
def command(wanted: tuple[str, ...], names: bool, plugins: tuple[str, ...], style: str | None) -> None:
    """List the catalogue, or show the entries and groups named in full."""
    from searcher.cli.rows import print_rows
    from searcher.formula.parser import AGGREGATES, FUNCTIONS, TRIGONOMETRIC
    from searcher.formula.sets import NAMED
    from searcher.invariants import EVERY_NAME
    from searcher.presenting.document import Row, shortened
    from searcher.registry.registry import Registry, formula_of

    registry = Registry(plugins)
    if names:
        table = [("V, E, N[i]", "sets", "vertices, edges (each once) and i's neighbours, to loop over")]
        table += [(name, "sets", meaning) for name, (meaning, _) in NAMED.items()]
        table += [(known.usage, known.topic, known.meaning) for known in EVERY_NAME.values()]
        table += [(added.name, "plugins", added.description) for added in registry.vocabulary.added.values()]
        table += [
            (" ".join(AGGREGATES), "functions", "over `for … in … if …`"),
            (" ".join(FUNCTIONS), "functions", "of a number"),
            (" ".join(TRIGONOMETRIC), "functions", "of an angle in radians"),
            ("eig(ENTRY for i in V for j in V)[k]", "functions", "k-th largest eigenvalue of that matrix"),
            ("on(GRAPH, FORMULA)", "functions", "on complement, without(i), with_edge(i, j), path(n), …"),
            ("det rank permanent", "functions", "of a matrix, written as for eig"),
            ("ranked(… for i in V)[k]", "functions", "k-th largest of the values"),
            ("len(S), binomial(x, k)", "functions", "the size of a set; x choose k"),
            (
                "subsets(V), labellings([0, 1, 2])",
                "sets",
                "all sets of vertices, and all labellings, to loop over",
            ),
            ("range(lo, hi), [3, 5], adj", "sets", "whole numbers, a list and a spectrum, to loop over"),
        ]
        columns = ["name", "kind", "meaning"]
        print_rows((dict(zip(columns, row, strict=True)) for row in table), columns, style)
        return
    entries = [entry for name in wanted for entry in registry.find(name)] or registry.conjectures.values()
    rows: list[Row] = [
        {"name": entry.name, "formula": formula_of(entry)}
        | {key: value for key, value in vars(entry).items() if key != "statement"}
        for entry in entries
    ]
    if style:
        print_rows(rows, ["name", "status", "family", "hypothesis", "formula", "equality", "source"], style)
    elif wanted:
        blocks = ("\n".join(f"{key:12} {value}" for key, value in row.items() if value) for row in rows)
        click.echo("\n\n".join(blocks))
    else:
        brief = [{**row, "formula": shortened(str(row["formula"]), 70)} for row in rows if not row["group"]]
        print_rows(brief, ["name", "status", "family", "formula"], None)
        for group in dict.fromkeys(entry.group for entry in entries if entry.group):
            members = registry.find(group)
            click.echo(
                f"The group {group}, {members[0].name} … {members[-1].name}, runs only when asked for."
            )
        click.echo(
            "`searcher conjectures NAME` shows an entry in full, and --names lists what formulas may use."
        )
