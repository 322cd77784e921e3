"""Cutting the lines of an edge list or a CSV file into fields."""

import csv
import re
from collections.abc import Iterator, Sequence
from itertools import pairwise
from typing import NamedTuple

from searcher.reading.building import COMMENT, Repeats, directed
from searcher.reading.source import BadLine, Line

_DASH = re.compile(r"\s*(?:<->|---?|[-–—↔])\s*")
_CHAIN = re.compile(rf"\w++(?:{_DASH.pattern}\w++)++")
_ARROW = re.compile(r"(?<![<-])-+>|<-+(?![->])|→|←|=>")
_WORD = re.compile(r'"([^"]*)"|(\{.*)|(\S+)')
_QUOTED = re.compile(r'"[^"]*"|\{[^{}]*\}')
_SAYS_DIRECTED = re.compile(r"[#%]\s*(directed graph|asym\b)", re.IGNORECASE)


class Row(NamedTuple):
    number: int
    fields: list[str]


def split_rows(lines: Sequence[Line]) -> Iterator[Row]:
    """The rows that hold something, without their empty last fields."""
    kept = list(_without_comments(lines))
    if kept and (hint := re.fullmatch(r'"?sep=(.)"?[,;]*', kept[0].text.strip(" "))):
        return _delimited(kept[1:], hint[1])
    if _are_dashed(kept):
        return _dashed(kept)
    delimiter = delimiter_of(kept)
    return _delimited(kept, delimiter) if delimiter else _spaced(kept)


def delimiter_of(lines: Sequence[Line]) -> str | None:
    """The mark that cuts most of the first lines in two or more. None stands for spaces."""
    whole = [_QUOTED.sub("x", line.text) for line in lines[:50] if line.text.strip(",;\t ")]
    texts = [text.strip().rstrip(",;\t ") for text in whole]
    # Under a row that the mark cuts, it also counts before an empty last field.
    counts = {
        mark: sum(mark in text for text in (whole if texts and mark in texts[0] else texts))
        for mark in "\t;,|"
    }
    best = max(counts, key=counts.__getitem__)
    # Tabs and spaces may be mixed, unless the names have spaces in them.
    if best == "\t" and any("\t" not in text and len(text.split()) == 2 for text in texts[1:]):
        return None
    return best if counts[best] and 2 * counts[best] >= len(texts) else None


def _without_comments(lines: Sequence[Line]) -> Iterator[Line]:
    started = False
    for line in lines:
        text = line.text.strip()
        if _SAYS_DIRECTED.match(text):
            raise directed(line.number, "by its comment")
        # Among the edges, "#tag,b" is a row.
        if COMMENT.match(text) and not (started and re.match(r"[#%!]\w\S*[,;\t]\S", text)):
            continue
        if text:
            started = True
            yield line if '"' in text else Line(line.number, re.split(r"\s#(?:\s|$)", line.text)[0])


def _chains(text: str) -> list[str] | None:
    """The parts of a line such as `1-2, 2-3 3-4-5`."""
    parts = re.split(r"[\s,;]+", _DASH.sub("-", text).strip(",;. \t"))
    return parts if all(map(_CHAIN.fullmatch, parts)) else None


def _are_dashed(lines: Sequence[Line]) -> bool:
    """Two to a line may be names such as x-1: a name comes again, and an edge shares only its ends."""
    if not lines or not all(_chains(line.text) for line in lines[:20]):
        return False
    if not all(
        re.fullmatch(r"\w+(?:-\w+)+(?:\s+|[,;])\w+(?:-\w+)+[,;]*", line.text.strip()) for line in lines
    ):
        return True
    parts = [part for line in lines for part in _chains(line.text) or ()]
    ends = [end for part in parts for end in part.split("-")]
    are_edges = len(set(ends)) < len(ends) or all(len(end) == 1 or end.isdigit() for end in ends)
    return len(set(parts)) == len(parts) and are_edges


def _dashed(lines: Sequence[Line]) -> Iterator[Row]:
    repeats = Repeats()
    for number, text in lines:
        _refuse_arrow(number, text)
        if (chains := _chains(text)) is None:
            yield Row(number, [text.strip()])
        for chain in chains or ():
            for pair in pairwise(chain.split("-")):
                repeats.see(number, "-".join(pair))
                yield Row(number, list(pair))


def _refuse_arrow(number: int, text: str) -> None:
    if arrow := _ARROW.search(_QUOTED.sub("", text)):
        raise directed(number, f"the arrow {arrow[0]}")


def _spaced(lines: Sequence[Line]) -> Iterator[Row]:
    for number, text in lines:
        text = text.strip().rstrip(",;")
        if text.replace(" ", "").isalnum():
            fields = text.split()
        else:
            _refuse_arrow(number, text)
            fields = ["".join(parts) for parts in _WORD.findall(text)]
            if len(fields) > 2 and fields[1] in ("-", "--", "–", "<->"):
                del fields[1]
            if '"' not in text and any(field.endswith((",", ";")) for field in fields[:2]):
                fields = [text]  # another separator than in the other lines
        if fields:
            yield Row(number, fields)


def _delimited(lines: Sequence[Line], delimiter: str) -> Iterator[Row]:
    texts = (text.strip(" ") + "\n" for _, text in lines)
    reader = csv.reader(texts, delimiter=delimiter, skipinitialspace=True)
    start = 0
    try:
        for cells in reader:
            number, text = lines[start]
            if "".join(line.text for line in lines[start : reader.line_num]).count('"') % 2 and (
                reader.line_num > start + 1 or cells[-1].endswith("\n")
            ):
                raise BadLine(number, "a quotation mark that is never closed")
            start = reader.line_num
            if ">" in text or not text.isascii():
                _refuse_arrow(number, text)
            fields = [" ".join(cell.split()) for cell in cells]
            if fields and delimiter != ";":
                fields[-1] = fields[-1].removesuffix(";")
            while fields and not fields[-1]:
                fields.pop()
            if fields:
                yield Row(number, fields)
    except csv.Error as error:
        raise BadLine(lines[start].number, f"not CSV: {error}") from None
