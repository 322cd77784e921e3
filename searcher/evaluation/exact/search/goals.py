"""Which sets or labellings the evaluator has to look at, to get a fold over all of them right."""

import math
from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from itertools import islice
from typing import Literal

from searcher.evaluation.exact.choices import Choices, Labelling
from searcher.evaluation.exact.judgement import Scope
from searcher.evaluation.exact.search.gates import TRUE, Gate, Linear, TooLarge, total
from searcher.evaluation.exact.search.grounding import Grounding, Opaque, Parts, Value, may, negated
from searcher.evaluation.exact.search.layers import EVALUATION, Layers, Task, check_forecast
from searcher.formula import syntax
from searcher.formula.syntax import Node
from searcher.invariants.facts import Facts

Goal = Literal["each", "sum", "min", "max", "all", "any", "slack of all", "slack of any"]
Weighted = Iterator[tuple[Labelling, int]]
Visit = Callable[[Labelling], list[bool]]
"""Evaluates the instances that have this member, and gives the truth of each. A number counts as true."""

FEW = 40
"""So many members are simply gone through."""
_WIDTHS = (2_000, 30_000)


@dataclass(frozen=True)
class Search:
    """For the first of the loops. The others, and the body, depend on its member."""

    parts: Parts
    goal: Goal
    loops: tuple[syntax.Loop, ...]
    body: Node

    def members(self, choices: Choices, facts: Facts, scope: Scope, visit: Visit) -> Weighted:
        """For a sum, each has the number of members that it stands for. If any instance is undefined, this raises."""
        if choices.count > FEW:
            try:
                return _Solving(self, choices, facts, scope, visit).members()
            except TooLarge:
                pass
        return _one_by_one(choices)

    @property
    def is_symmetric(self) -> bool:
        """Whether labels are only ever tested for equality with each other, or counted without repeats."""
        name = self.loops[0].variables[0]

        def is_own(node: Node) -> bool:
            return isinstance(node, syntax.Label) and node.name == name and name not in node.vertex.free

        def is_fair(node: Node) -> bool:
            match node:
                case syntax.Compare("==" | "!=", left, right) if is_own(left) and is_own(right):
                    return True
                case syntax.Aggregate(
                    "sum", (syntax.Loop(_, syntax.Ranked(loops, label, True), None),), syntax.Constant()
                ) if is_own(label):
                    return all(map(is_fair, loops))
            return not (isinstance(node, syntax.Label) and node.name == name) and all(
                map(is_fair, node.children())
            )

        return isinstance(self.loops[0].domain, syntax.Labellings) and all(
            map(is_fair, (*self.loops, self.body))
        )


def _one_by_one(choices: Choices) -> Weighted:
    """The first may show that the fold is undefined, however many there are."""
    members = iter(choices)
    yield from ((member, 1) for member in islice(members, 1))
    check_forecast(choices.count * EVALUATION)
    yield from ((member, 1) for member in members)


class _Solving:
    """One search on one graph."""

    def __init__(self, search: Search, choices: Choices, facts: Facts, scope: Scope, visit: Visit) -> None:
        self._search, self._choices, self._facts, self._visit = search, choices, facts, visit
        (loop, *rest), goal = search.loops, search.goal
        name = loop.variables[0]
        self._scope = scope = {key: value for key, value in scope.items() if key != name}
        self._ground = ground = Grounding(search.parts, facts, name, choices)
        self._is_symmetric = search.is_symmetric
        self._sized = TRUE
        if choices.size is not None:
            size = total(Linear(0, {vertex: (0, 1)}) for vertex in choices.open)
            self._sized = ground.circuit.is_0(size + -choices.size)
        passes = ground.value(loop.condition, scope) if loop.condition else TRUE
        self._fold: syntax.Fold = "sum" if goal == "each" else goal[-3:]  # type: ignore[assignment]
        with ground.given(passes):
            self._value, exists = ground.fold(self._fold, tuple(rest), search.body, scope)
        self._passes = ground.all_of([self._sized, passes, exists])
        self._risk = ground.circuit.any_of(ground.risks)

    def members(self) -> Weighted:
        if self._risk.equals(1):
            return _one_by_one(self._choices)
        risky = self._ground.circuit.all_of([self._sized, self._risk])
        for first, _ in self._cheapest(risky, Linear(), bool):
            self._visit(first)
            for member, _ in self._classes(risky, None):
                self._visit(member)
        return self._wanted()

    def _wanted(self) -> Weighted:
        ground, passes, value = self._ground, self._passes, self._value
        match self._search.goal:
            case "each":
                return self._classes(may(passes), None)
            case "sum":
                is_count = isinstance(value, Opaque) or value.is_test  # a term of 0 can be left out
                return self._told_apart(ground.all_of([passes, may(value)]) if is_count else passes, value)
            case "min" | "max" if isinstance(value, Linear):
                return self._cheapest(passes, value if self._fold == "min" else -value, bool)
            case "min" | "max":
                return self._told_apart(passes, value)
        is_any = self._fold == "any"
        decides = ground.all_of([passes, value if is_any else negated(value)])
        found = [*self._cheapest(decides, Linear(), lambda truths: is_any in truths)]
        return iter(found) if self._search.goal == self._fold else self._by_slack(decides, found)

    def _by_slack(self, decides: Value, found: list[tuple[Labelling, int]]) -> Weighted:
        """`found` has a member whose truth decides the fold, if there is one."""
        search, ground, is_any = self._search, self._ground, self._fold == "any"
        slack = ground.slack(syntax.Aggregate(self._fold, search.loops[1:], search.body), self._scope)
        passes, is_symmetric = decides if found else self._passes, self._is_symmetric
        self._is_symmetric = False
        if isinstance(slack, Opaque):
            return self._told_apart(passes, slack)
        cost = -slack if is_any else slack
        if found:
            return self._cheapest(passes, cost, lambda truths: is_any in truths)
        cost = ground.circuit.largest([cost, Linear()])  # as no member decides the fold, this changes no cost
        self._is_symmetric = is_symmetric and cost.is_constant
        return self._cheapest(passes, cost, bool)

    def _observed(self, *values: Value) -> list[Gate] | None:
        inputs = self._ground.inputs(*values)
        return None if inputs is None else self._ground.circuit.in_order(inputs)

    def _told_apart(self, passes: Value, value: Value) -> Weighted:
        return self._classes(may(passes), self._observed(value, *[passes] * isinstance(passes, Opaque)))

    def _layers(self, passes: Linear, observed: list[Gate] | None, cost: Gate | None = None) -> Layers:
        required: dict[Gate, int] = {}
        if not passes.is_constant:
            _require(self._ground.circuit.gate(passes + -1, "at least 0"), 1, required)
        is_symmetric = self._is_symmetric and self._search.goal != "each"
        return Layers(Task(required, observed, cost, is_symmetric), self._choices, self._facts.graph)

    def _classes(self, passes: Linear, observed: list[Gate] | None) -> Weighted:
        if passes.equals(0):
            return iter(())
        if observed is None and passes.is_constant and not self._is_symmetric:
            return _one_by_one(self._choices)
        return ((member, weight) for member, weight, _ in self._layers(passes, observed).run())

    def _cheapest(self, passes: Value, cost: Linear, accepts: Callable[[list[bool]], bool]) -> Weighted:
        """One member of least cost among those that pass. If the gates cannot tell that, the evaluator is asked."""
        if may(passes).equals(0):
            return iter(())
        is_exact = isinstance(passes, Linear)
        anchor = Linear(0, {self._choices.open[0]: (0,) * len(self._choices.values)})
        gate = replace(self._ground.circuit.gate(anchor if cost.is_constant else cost))
        layers = self._layers(may(passes), [] if is_exact else self._observed(passes), gate)
        best: list[Labelling] = []
        ruled_out = -math.inf

        def look(width: int | None = None) -> None:
            for member, _, price in layers.run(width):
                if is_exact or (price > ruled_out and accepts(self._visit(member))):
                    best[:], layers.bound = [member], price - 1
                    if price == gate.span[0]:
                        layers.was_cut = False
                        return

        if is_exact:
            for width in (*_WIDTHS, None):
                look(width)
                if not layers.was_cut:
                    break
        else:  # raise the bound step by step, so that few members are evaluated
            layers.least_dropped, step = gate.span[0], 0
            while not best and layers.least_dropped < math.inf:
                layers.bound, step = layers.least_dropped + step // 32 * 2 ** (step // 8), step + 1
                look()
                ruled_out = layers.bound
        return ((member, 1) for member in best)


def _require(gate: Gate, value: int, required: dict[Gate, int]) -> None:
    """Note that the test must have the value. One that leaves its children no choice is replaced by them."""
    leaves_no_choice = gate.kind == "at least 0" and gate.folded[value] == value - 1
    if leaves_no_choice and not gate.tables and all(child.is_test for _, child in gate.children):
        for factor, child in gate.children:
            _require(child, value if factor > 0 else 1 - value, required)
    elif required.setdefault(gate, value) != value:  # it is wanted both ways
        required[replace(gate)] = value
