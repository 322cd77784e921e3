"""How much room text takes, so that none is printed over other text. Widths are in ems."""

import re
from collections.abc import Iterator

_WIDTHS = {
    " ijl.,:;'|/\\": 0.36,
    'frt()[]I!-J`"*_?': 0.54,
    "mwMW@%…": 1.0,
    "ABCDEFGHKLNOPQRSTUVXYZ+=<>^~#&≈ω": 0.84,
}
"""No less than in DejaVu Sans, matplotlib's font."""
_USUAL, _BOLD = 0.64, 1.14
_FOREIGN = 5.6  # it may be spelt as [U+6771]
_BREAKS = ("(?<= )", "(?<=[(:])", "(?<=[-,])", "")
"""Where a piece that is too wide for a line is broken, the best places first."""


def printable(text: str) -> str:
    return "".join(letter if letter.isprintable() else "?" for letter in text)


def ems(text: str, is_bold: bool = False) -> float:
    def width(letter: str) -> float:
        unlisted = _USUAL if letter.isascii() else 1.1 if letter < "\u0500" else _FOREIGN
        return next((width for letters, width in _WIDTHS.items() if letter in letters), unlisted)

    return sum(map(width, text)) * (_BOLD if is_bold else 1)


def wrapped(text: str, width: float, most_lines: int, is_bold: bool = False) -> list[str]:
    def pieces(text: str, level: int = 0) -> Iterator[str]:
        if level == len(_BREAKS) or ems(text.rstrip(), is_bold) <= width:
            yield text
        else:
            for piece in re.split(_BREAKS[level], text):
                yield from pieces(piece, level + 1)

    lines = [""]
    for piece in pieces(printable(text)[:2000]):
        if ems((lines[-1] + piece).rstrip(), is_bold) > width:
            lines.append("")
        lines[-1] += piece
    if len(lines) > most_lines:
        last = lines[most_lines - 1].rstrip()
        while ems(last + "…", is_bold) > width:
            last = last[:-1]
        lines[most_lines - 1 :] = [last + "…"]
    return [line.strip() for line in lines if line.strip()]
