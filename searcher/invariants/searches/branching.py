"""Branch and reduce for minimisation problems that fall apart into independent pieces."""

from collections.abc import Callable, Generator, Hashable, Iterable
from typing import Protocol, TypeVar

State = TypeVar("State", bound=Hashable)

_MOST_REMEMBERED = 20_000  # pieces that were searched in vain


class Problem(Protocol[State]):
    def reduce(self, state: State) -> tuple[int, list[State]]:
        """The cost of the forced choices, and the independent pieces left, smallest first."""

    def lower_bound(self, piece: State) -> int: ...

    def branches(self, piece: State) -> Iterable[tuple[int, State]]:
        """Choices, as (cost, what is left), of which at least one is optimal."""


def minimise(problem: Problem[State], start: State, limit: int) -> int:
    """The least cost, or `limit` if that is lower. The depth of the search is not bound by Python's stack."""
    solved: dict[State, int] = {}
    at_least: dict[State, int] = {}

    def search(state: State, limit: int) -> Generator[tuple[State, int], int, int]:
        cost, pieces = problem.reduce(state)
        bounds = [solved.get(piece) or at_least.get(piece) or problem.lower_bound(piece) for piece in pieces]
        cost += sum(bounds)
        for piece, bound in zip(pieces, bounds, strict=True):
            if cost >= limit:
                break
            if piece not in solved:
                best = allowance = limit - cost + bound
                for price, rest in problem.branches(piece):
                    best = price + (yield rest, best - price)
                    if best <= bound:
                        break
                if best < allowance:
                    solved[piece] = best
                elif len(at_least) < _MOST_REMEMBERED:
                    at_least[piece] = best
                cost += best - bound
        return min(cost, limit)

    stack = [search(start, limit)]
    answer = None
    while True:
        try:
            call = next(stack[-1]) if answer is None else stack[-1].send(answer)
        except StopIteration as finished:
            stack.pop()
            answer = int(finished.value)
            if not stack:
                return answer
        else:
            stack.append(search(*call))
            answer = None


def components(vertices: Iterable[int], linked: Callable[[int], Iterable[int]]) -> list[frozenset[int]]:
    """The connected pieces of `vertices`, smallest first."""
    unseen = set(vertices)
    pieces = []
    while unseen:
        piece = [unseen.pop()]
        for vertex in piece:
            found = unseen.intersection(linked(vertex))
            unseen -= found
            piece.extend(found)
        pieces.append(frozenset(piece))
    return sorted(pieces, key=len)
