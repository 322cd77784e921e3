"""Integers as products of pairwise coprime ones, which takes no factoring."""

from collections.abc import Iterable, Iterator

from flint import fmpz


def coprime_basis(integers: Iterable[fmpz]) -> list[fmpz]:
    """Pairwise coprime numbers above 1, of which each positive integer given is a product."""
    basis: list[fmpz] = []
    pending = sorted(set(integers), reverse=True)
    while pending:
        number = pending.pop()
        sharing = next((member for member in basis if member.gcd(number) > 1), None)
        if sharing is not None:
            basis.remove(sharing)
            common = sharing.gcd(number)
            pending += [_without(number, common)[0], _without(sharing, common)[0], common]
        elif number > 1:
            basis.append(number)
    return basis


def _without(number: fmpz, factor: fmpz) -> tuple[fmpz, int]:
    """The number with the factor taken out as often as it goes, and how often that is."""
    if number % factor:
        return number, 0
    rest, squares = _without(number // factor, factor * factor)
    return (rest, 2 * squares + 1) if rest % factor else (rest // factor, 2 * squares + 2)


def powers_in(number: fmpz, basis: Iterable[fmpz]) -> Iterator[tuple[fmpz, int]]:
    """Factors with their exponents. What the basis does not account for is one more factor."""
    for member in basis:
        number, times = _without(number, member)
        if times:
            yield member, times
    if number > 1:
        yield number, 1
