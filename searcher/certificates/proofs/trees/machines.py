"""The machines of the numbers that add up along a tree: the order, the classic optima, degrees and distances."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from itertools import product
from math import inf, lcm
from typing import Any

from flint import fmpq

from searcher.certificates.proofs.goal import Unsupported
from searcher.certificates.proofs.trees.algebra import Poly, Symbol
from searcher.certificates.proofs.trees.automata import UNKNOWN, Machine, Marks, Step
from searcher.numbers import Irrational, Number, multiply

ORDER = Machine(lambda marks: [(0, 1)], lambda a, b, in_b: (0, 0), lambda state: 0)


@dataclass(frozen=True)
class Optimum:
    """The best size of a set of vertices or edges. A letter is a role that the root can have so far."""

    best: Callable[..., float]
    alone: dict[str, int]
    """The roles of a single vertex, and what they add to the size."""
    moves: str
    """Words `xyz`: a root in the role x takes a child in the role y, and gets the role z. A + adds 1 to the size."""
    final: str
    """The roles that the root may end in."""
    roles: str
    """For a reader."""
    settles: bool = True
    """The best sizes for the roles differ by a bounded amount, so that finitely many tables occur."""

    @property
    def steps(self) -> list[tuple[str, str, str, int]]:
        return [(move[0], move[1], move[2], move.count("+")) for move in self.moves.split()]

    def table(self) -> Machine:
        """A state is the best size for each role, less the best of all."""
        steps = self.steps
        letters, never = sorted({*self.moves} - {*" +"}), -self.best(inf, -inf)

        def normal(sizes: dict[str, float]) -> Step:
            best = self.best(sizes.values())
            return tuple((role, size - best) for role, size in sizes.items() if size != never), best

        def join(a: Any, b: Any, in_b: Marks) -> Step:
            sizes, over, under = dict.fromkeys(letters, never), dict(a), dict(b)
            for x, y, z, gain in steps:
                sizes[z] = self.best(sizes[z], over.get(x, never) + under.get(y, never) + gain)
            return normal(sizes)

        def close(state: Any) -> Any:
            """Where the optimum is undefined the run still closes, so that no tree is passed over."""
            return self.best((size for role, size in state if role in self.final), default=0)

        start: Any = normal(dict(sorted(self.alone.items())))
        rules = ", ".join(
            f"{role} becomes {self.best.__name__}("
            + ", ".join(f"{x} + {y}'" + " + 1" * gain for x, y, z, gain in steps if z == role)
            + ")"
            for role in letters
        )
        alone = ", ".join(f"{role} = {size}" for role, size in self.alone.items())
        meaning = (
            f"the best size for each role of the root, less the best of all ({self.roles}. A single vertex has "
            f"{alone}. With a prime for B, {rules})"
        )
        return Machine(lambda marks: [start], join, close, meaning)

    def guessed(self) -> Machine:
        """A run for each set, and so one for the best."""
        moves = {(x, y): (z, gain) for x, y, z, gain in reversed(self.steps)}  # the first serves best
        return Machine(
            lambda marks: self.alone.items(),
            lambda a, b, in_b: moves.get((a, b)),
            lambda role: 0 if role in self.final else None,
            f"the role of the root in the set ({self.roles})",
        )


PATH_EDGES = "edges of disjoint paths"
"""The most edges with at most two at each vertex. No formula can name it."""

# fmt: off
OPTIMA = {
    "matching": Optimum(max, {"A": 0, "U": 0}, "AAA UUA+ UAU", "A", "A any matching, U one that misses the root"),
    "independence": Optimum(max, {"A": 1, "O": 0}, "AOA OAA OAO", "A", "A any set, O one without the root"),
    "domination": Optimum(min, {"D": 1, "I": 1, "U": 0}, "DDD UID IUD IUI UDU IUU", "D",
                          "D all dominated, I with the root in the set, U all but perhaps the root dominated"),
    "total_domination": Optimum(min, {"J": 1, "U": 0}, "DDD UID IUD JJD IUI JJI JUJ UDU JUU", "D",
                                "D all dominated, U all but perhaps the root, I and J likewise, with the root in it"),
    "independent_domination": Optimum(min, {"I": 1, "U": 0}, "IDI IUI DID DDD UID UIU UDU", "ID",
                                      "I in the set, D outside and dominated, U outside", settles=False),
    "packing": Optimum(max, {"A": 1, "F": 0, "O": 0}, "AFA OOA FAA OOO FAO FOF", "A",
                       "A any set, O one without the root, F one without the root and its children"),
    "min_maximal_matching": Optimum(min, {"D": 0, "U": 0}, "DID IDD UUD+ IDI UUI+ UDU UUU+", "D",
                                    "edges that touch all edges: D any such set, I one with an edge at the root, "
                                    "U one that may miss those at the root"),
    PATH_EDGES: Optimum(max, {"0": 0, "1": 0, "2": 0}, "020 121 011+ 222 112+", "2",
                        "at most that many of the edges are at the root"),
}
# fmt: on
ZERO_ON_ONE_VERTEX = ("matching", "min_maximal_matching", "total_domination", PATH_EDGES)
"""Otherwise each optimum is at least 1."""


def rational(weight: Number) -> fmpq:
    if isinstance(weight, Irrational):
        raise Unsupported(
            "an irrational number in a condition, under a floor or in a claim that is not linear"
        )
    return fmpq(weight)


def degree(mark: str) -> Machine:
    return Machine(
        lambda marks: [(mark in marks, 0)],
        lambda a, b, in_b: (a, int(a or b)),
        lambda state: 0,
        "whether the marked vertex is the root",
    )


def distance(first: str, second: str) -> Machine:
    """The new edge is on the path when it parts the two."""
    return Machine(
        lambda marks: [(0, 0)],
        lambda a, b, in_b: (0, int((first in in_b) != (second in in_b))),
        lambda state: 0,
    )


def capped(name: str, cap: int) -> Machine:
    """The smaller of `cap` and the largest degree, or the diameter."""

    def join(a: tuple[int, int], b: tuple[int, int], in_b: Marks) -> Step:
        if name == "max_degree":
            at_root, most = a[0] + 1, max(a[1], b[1], a[0] + 1, b[0] + 1)
        else:
            at_root, most = max(a[0], b[0] + 1), max(a[1], b[1], a[0] + b[0] + 1)
        return ((cap, cap) if most >= cap else (at_root, most)), 0

    words = (
        "the root's degree and the largest degree" if name == "max_degree" else "the height and the diameter"
    )
    return Machine(lambda marks: [((0, 0), 0)], join, lambda state: state[1], f"{words}, up to {cap}")


def combined(terms: Sequence[tuple[Number, Machine]], constant: Number) -> Machine:
    """The constant plus a multiple of each machine's number."""

    def together(steps: Sequence[Any]) -> Any:
        if None in steps:
            return None
        return tuple(step[0] for step in steps), weighed([step[1] for step in steps], 0)

    def weighed(weights: Sequence[Any], more: Number) -> Any:
        if any(weight is UNKNOWN for weight in weights):
            return UNKNOWN
        return sum((multiply(term[0], weight) for term, weight in zip(terms, weights, strict=True)), more)

    def close(states: tuple[Any, ...]) -> Any:
        weights = [machine.close(state) for (_, machine), state in zip(terms, states, strict=True)]
        return None if None in weights else weighed(weights, constant)

    machines = [machine for _, machine in terms]
    return Machine(
        lambda marks: map(together, product(*(machine.start(marks) for machine in machines))),
        lambda a, b, in_b: together([m.join(x, y, in_b) for m, x, y in zip(machines, a, b, strict=True)]),
        close,
        "; ".join(machine.meaning for machine in machines if machine.meaning),
    )


def floored(machine: Machine) -> Machine:
    """The floor of a rational number. A state also holds the fraction that is left over so far."""

    def split(state: Any, weight: Any, left: Any = 0) -> Any:
        if weight is UNKNOWN:
            return (state, 0), UNKNOWN
        whole = int(fmpq(rational(weight) + left).floor())
        return (state, weight + left - whole), whole

    def join(a: Any, b: Any, in_b: Marks) -> Step:
        step = machine.join(a[0], b[0], in_b)
        return step and split(step[0], step[1], a[1] + b[1])

    return Machine(
        lambda marks: [split(*step) for step in machine.start(marks)],
        join,
        lambda state: None if (last := machine.close(state[0])) is None else split(0, last, state[1])[1],
        "; ".join(filter(None, [machine.meaning, "the fraction that the floor leaves over"])),
    )


def left_over(poly: Poly, machine_of: Callable[[Symbol], Machine]) -> Machine:
    """A polynomial in whole numbers, less its floor. That depends only on their remainders, which a state holds."""
    modulus = lcm(*(int(coefficient.q) for coefficient in poly.values()))
    parts = {symbol: machine_of(symbol) for symbol in poly.symbols}

    def reduced(step: Step, *more: int) -> Any:
        if step and step[1] is UNKNOWN:
            raise Unsupported("a floor of a sum that is not known exactly")
        return step and (step[0], (int(rational(step[1])) + sum(more)) % modulus)

    def join(a: Any, b: Any, in_b: Marks) -> Step:
        pairs = zip(parts.values(), a, b, strict=True)
        state = tuple(reduced(machine.join(x[0], y[0], in_b), x[1], y[1]) for machine, x, y in pairs)
        return None if None in state else (state, 0)

    def close(state: Any) -> Any:
        last = {
            symbol: (parts[symbol].close(x), rest) for symbol, (x, rest) in zip(parts, state, strict=True)
        }
        if any(weight is None for weight, _ in last.values()):
            return None
        value = poly.mapped(
            lambda symbol: Poly.of(reduced((0, last[symbol][0]), last[symbol][1])[1])
        ).constant
        return value - value.floor()

    return Machine(
        lambda marks: [
            (x, 0) for x in product(*(map(reduced, part.start(marks)) for part in parts.values()))
        ],
        join,
        close,
        f"remainders on division by {modulus}",
    )
