"""Loops that only count through the ranks of a spectrum."""

from collections.abc import Iterator
from dataclasses import replace
from fractions import Fraction

from searcher.formula.spectral.algebra import ONE, ZERO, add
from searcher.formula.spectral.lore import Spectra
from searcher.formula.syntax import (
    Aggregate,
    Call,
    Choice,
    Compare,
    Constant,
    Count,
    Element,
    Logic,
    Loop,
    Name,
    Node,
    Range,
    Reads,
    Spectrum,
    Variable,
    Vertices,
)
from searcher.formula.variables import map_children, substituted

_N = Name("n")

Linear = dict[Node, int]
"""Whole multiples of n, of loop variables, and of `ONE`."""


def _linear(node: Node, times: int = 1) -> Linear | None:
    match node:
        case Constant(value) if value.denominator == 1:
            return _sum({ONE: int(value) * times})
        case Variable() | Element() | Name("n"):
            return {node: times}
        case Call("+" | "-" as sign, (left, right)):
            first, second = _linear(left, times), _linear(right, times if sign == "+" else -times)
            return None if first is None or second is None else _sum(first, second)
    return None


def _sum(*parts: Linear) -> Linear:
    terms = {term: sum(part.get(term, 0) for part in parts) for part in parts for term in part}
    return {term: times for term, times in terms.items() if times}


def _scaled(linear: Linear, factor: int) -> Linear:
    return {term: times * factor for term, times in linear.items()}


def _counter(loop: Loop) -> tuple[Node, Node, Node] | None:
    """The variable of a loop that counts up by 1, with its start and its stop."""
    if loop.domain == Vertices():
        return Variable(loop.variables[0]), ZERO, _N
    if isinstance(loop.domain, Range) and loop.domain.step == ONE:
        return Element(loop.variables[0]), loop.domain.start, loop.domain.stop
    return None


def _uses(node: Node, variable: Node, spectra: Spectra) -> Iterator[Node]:
    """The eigenvalues of this graph whose rank has the variable in it, and its other appearances."""
    if not variable.free <= node.free:
        return
    is_eigenvalue = isinstance(node, Name) and node.name in spectra
    if node == variable or is_eigenvalue or node.reads == Reads.ANYTHING:
        yield node
    else:
        for child in node.children():
            yield from _uses(child, variable, spectra)


def _sole_eigenvalue(parts: list[Node], variable: Node, spectra: Spectra) -> tuple[Name, int, Linear] | None:
    """S[±variable + offset], if the parts read the variable in no other way. With the sign and the offset."""
    match list({use for part in parts for use in _uses(part, variable, spectra)}):
        case [Name(indices=(rank,)) as eigenvalue] if offset := _linear(rank):
            sign = offset.pop(variable, 0)
            if abs(sign) == 1 and offset.keys() <= {ONE, _N}:
                return eigenvalue, sign, offset
    return None


def _surely_reads(node: Node, part: Node) -> bool:
    match node:
        case Call() | Compare() | Count():
            return any(_surely_reads(child, part) for child in node.children())
        case Logic(left=first) | Choice(test=first):
            return _surely_reads(first, part)
    return node == part


def _ranks_read(loop: Loop, rest: list[Node], spectra: Spectra) -> tuple[Name, Linear, Linear] | None:
    """The only thing that the loop's variable is used for, with the least and the greatest rank."""
    counter = _counter(loop)
    found = counter and _sole_eigenvalue([*filter(None, [loop.condition]), *rest], counter[0], spectra)
    if not counter or not found:
        return None
    (eigenvalue, sign, offset), start, stop = found, _linear(counter[1]), _linear(counter[2])
    if start is None or stop is None:
        return None
    first, last = (_sum(_scaled(end, sign), offset) for end in (start, _sum(stop, {ONE: -1})))
    return (eigenvalue, first, last) if sign > 0 else (eigenvalue, last, first)


def _as_spectrum_loop(node: Aggregate, place: int, eigenvalue: Name) -> Aggregate:
    def read(part: Node) -> Node:
        return substituted(part, {eigenvalue: Element(node.loops[place].variables[0])})

    loops = [*node.loops]
    loops[place] = replace(loops[place], domain=Spectrum(eigenvalue.name))
    loops[place:] = (map_children(loop, read) for loop in loops[place:])
    return node.with_scope(tuple(loops), read(node.body))


def over_eigenvalues(node: Aggregate, spectra: Spectra) -> Aggregate:
    """`f(adj[k+1]) for k in V` as `f(k) for k in adj`."""
    for place in range(len(node.loops)):
        loop, rest = node.loops[place], [*node.loops[place + 1 :], node.body]
        found = _ranks_read(loop, rest, spectra)
        if found and found[1:] == ({ONE: 1}, {_N: 1}):
            eigenvalue = found[0]
            is_defined = not spectra[eigenvalue.name].of_distances
            if is_defined or _surely_reads(loop.condition or rest[0], eigenvalue):
                node = _as_spectrum_loop(node, place, eigenvalue)
    return node


def without_last_zero(node: Aggregate, spectra: Spectra) -> tuple[Aggregate, bool]:
    """A loop over lap[1] to lap[n-1] as one over all of lap, and whether it was such: lap[n] is 0."""
    found = _ranks_read(node.loops[0], [node.body], spectra) if len(node.loops) == 1 else None
    if found and found[0].name == "lap" and found[1:] == ({ONE: 1}, {_N: 1, ONE: -1}):
        return _as_spectrum_loop(node, 0, found[0]), True
    return node, False


def over_ranks(node: Aggregate, spectra: Spectra) -> Aggregate:
    """A sum of the k largest, such as `lap[j+1] for j in V if j < k`, as `lap[j] for j in range(1, k+1)`."""
    loop, counter = node.loops[0], _counter(node.loops[0])
    if node.function != "sum" or len(node.loops) > 1 or not counter:
        return node
    variable, start, stop = counter
    found = _sole_eigenvalue([node.body], variable, spectra)
    if not found or found[1] != 1 or not found[2].keys() <= {ONE}:
        return node
    if loop.condition:
        bound, end = _bound_of(loop.condition, variable), _linear(stop)
        if bound is None or end is None or not end.keys() <= {ONE, _N}:
            return node
        stop = Call("min", (stop, bound))
    shift, name = Constant(Fraction(found[2].get(ONE, 0))), loop.variables[0]
    ranks = Loop((name,), Range(add(start, shift), add(stop, shift), ONE))
    return Aggregate(
        "sum", (ranks,), substituted(node.body, {found[0]: Name(found[0].name, (Element(name),))})
    )


def _bound_of(condition: Node, variable: Node) -> Node | None:
    """The whole number b for which the condition says `variable < b`."""
    if not isinstance(condition, Compare) or condition.relation not in (">", ">="):
        return None
    room = _linear(Call("-", (condition.larger, condition.smaller)))
    if room is None or room.pop(variable, 0) != -1:
        return None
    bound: Node = Constant(Fraction(room.pop(ONE, 0) + (condition.relation == ">=")))
    for term, times in room.items():
        if times != 1:
            return None
        bound = add(term, bound)
    if not any(isinstance(term, Element) for term in room):
        return bound
    # Such a variable may be a fraction.
    return Call("ceil" if condition.relation == ">" else "floor", (bound,))
