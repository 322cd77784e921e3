import json
import re
import shlex
from pathlib import Path

import pytest
from click.testing import CliRunner

from searcher.cli import cli


def run(command, status=0):
    result = CliRunner().invoke(cli, shlex.split(command), catch_exceptions=False)
    assert result.exit_code == status, result.output
    return result


def rows(command):
    return [json.loads(line) for line in run(f"{command} --json").stdout.splitlines()]


def test_the_manual_shows_what_is_printed():
    page = (Path(__file__).parents[2] / "docs" / "count.md").read_text()
    examples = re.findall(r"```console\n\$ searcher (.*?)\n(.*?)```", page, re.DOTALL)
    assert [run(command).stdout for command, _ in examples] == [shown for _, shown in examples] != []


def test_json():
    assert rows("count graphs 2 --by 'ranked(d)' --by connected --by lap --by 'diameter/sqrt(8)'") == [
        {"n": 2, "values": ["[0, 0]", "false", "roots(x^2)", "undefined"], "graphs": 1},
        {"n": 2, "values": ["[1, 1]", "true", "roots(x^2 - 2*x)", "sqrt(2)/4"], "graphs": 1},
    ]
    assert rows("count path:3 --by 'ranked(d[i]/3 for i in V)' --digits 2")[0]["values"] == [
        "[0.67, 0.33, 0.33]"
    ]


def test_members_are_escaped_and_can_be_listed_bare(tmp_path):
    (tmp_path / "some.g6").write_text("C\\\nC]\nC~\n")
    command = f"count {shlex.quote(str(tmp_path / 'some.g6'))} --by m --mates"
    assert rows(command) == [{"n": 4, "values": ["4"], "graphs": 2, "members": ["C\\", "C]"]}]
    assert run(f"{command} --graph6").stdout == "C\\\nC]\n"


@pytest.mark.parametrize("style", ["", "--json", "--csv", "--latex"])
def test_a_part_is_marked_in_every_style(style):
    result = run(f"count graphs 7 --by m --shard 1/2 {style}")
    assert "complete" in result.stdout and "INCOMPLETE" in result.stderr


def test_a_graph_that_runs_out_of_time_is_counted_again_with_more(tmp_path):
    plugin = tmp_path / "slow.py"
    plugin.write_text(
        "import time\nfrom searcher import Invariant\n"
        "slow = Invariant('slow', lambda graph, b: time.sleep(graph.size() == 3) or graph.size() % 2)\n"
    )
    command = f"count graphs 3 --by slow --plugin {shlex.quote(str(plugin))}"
    hasty = [(*row["values"], row["graphs"]) for row in rows(f"{command} --graph-limit 0.5")]
    assert hasty[-1][0] == "undecided" and sum(graphs for _, graphs in hasty) == 4
    assert [(*row["values"], row["graphs"]) for row in rows(command)] == [("0", 2), ("1", 2)]
