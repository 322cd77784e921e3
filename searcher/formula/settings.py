"""A claim about one member of a family, written so that it can be checked on the bare graph."""

import ast
from collections.abc import Mapping

from searcher.errors import InputError
from searcher.formula.source import Source


def with_setting(formula: str, hypothesis: str | None, at: Mapping[str, object]) -> tuple[str, str | None]:
    """Each with its letters bound, as in `all(m > p for p in [3])`. `at` has the letters and the loop variables."""
    (read, bound), (read_too, bound_too) = _names(formula), _names(hypothesis)
    letters = {
        name: value for name, value in at.items() if isinstance(value, str) and name not in bound | bound_too
    }

    def settled(text: str, names: set[str]) -> str:
        loops = "".join(f" for {name} in [{value}]" for name, value in letters.items() if name in names)
        return f"all({text}{loops})" if loops else text

    return settled(formula, read), hypothesis and settled(hypothesis, read_too)


def _names(text: str | None) -> tuple[set[str], set[str]]:
    """Those that it reads, and those that its loops bind. A claim in Python has none."""
    try:
        names = [node for node in ast.walk(Source(text or "").expression()) if isinstance(node, ast.Name)]
    except InputError:
        names = []
    return {name.id for name in names}, {name.id for name in names if isinstance(name.ctx, ast.Store)}
