"""What is asked of each graph, and the exact answer for one."""

import hashlib
from dataclasses import dataclass, field
from fractions import Fraction
from functools import cached_property
from typing import Literal

from searcher.evaluation.method import method_for
from searcher.evaluation.numbering import dependence
from searcher.formula.syntax import Node
from searcher.graphs.graph import Graph, Setting
from searcher.invariants import Definition
from searcher.invariants.letters import letters_in
from searcher.numbers import Number

SHADOWING = "plugin "
"""Goes before the name of a plugin's function, in a syntax tree, when a built-in invariant has that name too."""

Verdict = Literal["skipped", "held", "violated", "undefined", "undecided"]
Goal = Literal["claim", "min", "max", "count"]


@dataclass(frozen=True)
class Question:
    """A claim to test, or a number to minimise or maximise, on the graphs that meet `hypothesis`."""

    name: str
    statement: Node
    hypothesis: Node | None = None
    equality: Node | None = None
    """Should be true exactly when the claim holds with slack 0."""
    goal: Goal = "claim"
    group: Node | None = None
    """Extremes are sought separately for each value of this number."""
    h: Fraction = Fraction(1)
    plugins: tuple[Definition, ...] = field(default=(), compare=False)
    """The invariants written in Python that the formulas use."""
    plugin_digest: str = ""
    """Changes when the code behind `plugins` does."""

    @property
    def formulas(self) -> list[Node]:
        return [node for node in (self.hypothesis, self.statement, self.equality, self.group) if node]

    @property
    def numbering(self) -> str:
        """Why the answer on a graph may depend on how its vertices are numbered. Empty if it cannot."""
        with_slack = self.statement if self.equality else None
        return next(filter(None, (dependence(node, node is with_slack) for node in self.formulas)), "")

    def letters_on(self, graph: Graph) -> Setting:
        """The part of a member's setting that it reads."""
        return tuple(each for each in graph.setting if each[0] in letters_in(self.formulas))

    @cached_property
    def fingerprint(self) -> str:
        """Equal for two questions only if they have the same answer on every graph."""
        parts = [node and node.key for node in (self.hypothesis, self.statement, self.equality, self.group)]
        if self.plugin_digest:  # the digest tells a plugin's function from the built-in one of its name
            parts = [part and part.replace(SHADOWING, "") for part in parts]
        return hashlib.sha256(
            repr((method_for(self.formulas), parts, self.goal, str(self.h), self.plugin_digest)).encode()
        ).hexdigest()


@dataclass(frozen=True)
class Instance:
    """The comparison that decides a test's slack."""

    relation: str
    larger: Number
    smaller: Number
    at: tuple[tuple[str, int | str], ...]
    """The loop variables: a vertex as an int, and any other number, a set or a labelling as text."""


@dataclass(frozen=True)
class Answer:
    verdict: Verdict
    equal: bool = False
    value: Number | None = None
    """A claim's slack (None if no comparison decides it), or the number whose extremes are sought."""
    instance: Instance | None = None
    mismatch: bool = False
    """The claim held, and the stated equality case disagrees with `equal`."""
    group: Number | None = None
    reason: str = ""
    """Why it is undefined or undecided."""
    setting: Setting = ()
    """The values of the family's letters that the question reads."""
    chosen: tuple[tuple[str, str], ...] = ()
    """The sets and labellings that decide it, as text."""

    @property
    def at(self) -> tuple[tuple[str, int | str], ...]:
        """The letters, and the loop variables of the deciding comparison."""
        letters: dict[str, int | str] = {letter: str(value) for letter, value in self.setting}
        at = dict(self.instance.at if self.instance else self.chosen)
        return tuple((letters | at | letters).items())
