"""Prints the dependencies of pyproject.toml for `pip install -r`, each pinned to the least version allowed."""

import tomllib
from pathlib import Path

project = tomllib.loads((Path(__file__).parents[1] / "pyproject.toml").read_text())["project"]
for requirement in project["dependencies"]:
    version, separator, marker = requirement.partition(";")
    print(version.replace(">=", "==") + separator + marker)
