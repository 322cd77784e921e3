"""`searcher verify`."""

import json
import os
import sys
from pathlib import Path

import click


@click.command("verify")
@click.argument("paths", nargs=-1, required=True, metavar="FILE...")
@click.option(
    "--plugin",
    "plugins",
    multiple=True,
    metavar="FILE",
    help="Load conjectures and invariants from a Python file.",
)
@click.option("--json", "as_json", is_flag=True, help="Print JSON Lines.")
def command(paths: tuple[str, ...], plugins: tuple[str, ...], as_json: bool) -> None:
    """Check certificates in exact arithmetic, with no store.

    A folder stands for every .json file under it. The exit status is 0 when all are valid,
    1 when one is rejected, and 2 when one cannot be read.
    """
    from searcher.errors import InputError, PluginError
    from searcher.verbs.verify import verify

    unreadable: list[str] = []
    files: list[str] = []
    for path in paths:
        found = sorted(map(str, Path(path).rglob("*.json"))) if os.path.isdir(path) else [path]
        if not found:
            unreadable.append(f"the folder {path} holds no .json file")
        files += found
    rejected = False
    for file in files:
        try:
            result = verify(file, plugins=plugins)
        except PluginError:
            raise
        except InputError as problem:
            unreadable.append(str(problem))
            continue
        rejected |= not result.valid
        if as_json:
            click.echo(json.dumps({"file": file, **vars(result)}))
        elif not result.valid:
            click.echo(f"{file}: REJECTED: {result.reason}")
        else:
            click.echo(f"{file}: valid")
            click.echo(f"  {result.statement}")
            if result.kind != "counterexample" and (result.proves_entry or result.refutes_entry):
                rest = ", but for any equality case that it states" * bool(result.proves_entry)
                click.echo(
                    f"  this {'proves' if result.proves_entry else 'refutes'} the entry {result.conjecture}{rest}"
                )
            if result.note:
                click.echo(f"  note: {result.note}")
    if unreadable:
        raise InputError("\n".join(unreadable))
    if rejected:
        sys.exit(1)
