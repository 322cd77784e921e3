"""The input of nauty's amtog: n=5, then m (matrix), t (upper triangle), or M and T for their complements."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

from searcher.graphs.graph import MAX_MATRIX_ORDER
from searcher.reading.building import (
    Yielded,
    directed,
    matrix_entry,
    order_in,
    outcomes,
    shorten,
    symmetric_graph,
)
from searcher.reading.source import BadLine, Line

_TOKEN = re.compile(r"n\s*=?\s*([0-9]+)|[^\s,]")


def starts_amtog(text: str) -> bool:
    return re.match(r"n\s*=?\s*[0-9]+(?:[\smMtTs]|$)", text) is not None


def read_amtog(lines: Iterable[Line]) -> Iterator[Yielded]:
    tokens = ((number, token) for number, text in lines for token in _TOKEN.finditer(text))
    n = 0
    for number, token in tokens:
        command = token[0]
        if token[1]:
            n = order_in(number, token[1], MAX_MATRIX_ORDER)
        elif command == "q":
            return
        elif command == "s":
            raise directed(number, "amtog's command s makes a tournament")
        elif command in "01mMtT":
            entries = chain([(number, token)], tokens) if command in "01" else tokens
            yield from outcomes(
                [_take_matrix(number, n, command, entries)], lambda r: symmetric_graph(*r, None)
            )
        else:
            raise BadLine(number, f"'{shorten(command)}' is no command of amtog's matrix format")


def _take_matrix(
    number: int, n: int, command: str, entries: Iterator[tuple[int, re.Match[str]]]
) -> tuple[list[bytes], list[int]]:
    matrix, numbers = [bytearray(n) for _ in range(n)], [number] * n
    triangle, complement = command in "tT", command in "MT"
    for i in range(n):
        for j in range(i + 1 if triangle else 0, n):
            number, token = next(entries, (number, None))
            if token is None or token[0][0] in "nmMtTq":
                raise BadLine(number, f"the matrix is too short for {n} vertices")
            bit = matrix_entry(number, token[0])
            matrix[i][j], numbers[i] = bit != (complement and i != j), number
            if triangle:
                matrix[j][i] = matrix[i][j]
    return [bytes(row) for row in matrix], numbers
