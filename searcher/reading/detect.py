"""Telling the format from the first lines. The name of the file only breaks ties."""

import re
from collections.abc import Sequence
from itertools import islice

from searcher.errors import InputError
from searcher.reading.amtog import starts_amtog
from searcher.reading.binary import PLANTRI_ASCII
from searcher.reading.building import HEADING, content_lines, is_count, order_in, refuse_laplacian, shorten
from searcher.reading.coded import bare_code, is_code
from searcher.reading.dimacs import starts_dimacs
from searcher.reading.dot import starts_dot
from searcher.reading.edges import end_columns
from searcher.reading.lists import are_bare_lists, are_metis_lists, fits_counted_edges
from searcher.reading.matrices import cells, looks_like_matrix
from searcher.reading.nested import looks_nested
from searcher.reading.source import BadLine, Block, Line, lines_of

SAMPLE_LINES = 5_000

_CODE = re.compile(r"[:;&]?[?-~]+|;")
_CODED_SUFFIX = re.compile(r"\.(g6|s6|d6|graph6|sparse6)(\.gz)?$", re.IGNORECASE)
_GML = re.compile(r"^\s*graph\s*\[\s*(?:\]|\w+[\s\[](?<!Range\[)|\Z)", re.IGNORECASE | re.MULTILINE)
_LIST = re.compile(r"[^\s:,;]+\s*:(?![/\\])[^:]*")
_SMILES = re.compile(
    r"(?=.*[Cc].*[CcNnOo])(?:Cl|Br|[BCNOPSFIcnos]|\[\w[\w@+-]*\])(?:Cl|Br|[BCNOPSFIcnos0-9()=#/\\.]|\[[\w@+-]+\])+"
)
_FOREIGN = {
    "Pajek": re.compile(r"^\*vertices\s", re.IGNORECASE | re.MULTILINE),
    "TSPLIB": re.compile(r"^EDGE_DATA_SECTION", re.MULTILINE),
    "a TikZ picture": re.compile(r"^\\(?:begin\{tikzpicture|draw|node)\b", re.MULTILINE),
    "Magma code": re.compile(r"\bGraph\s*<\s*\d+\s*\|"),
    "igraph's summary": re.compile(r"\AIGRAPH "),
    "Mermaid": re.compile(r"\A(?:graph|flowchart) (?:TD|TB|LR|RL|BT);?$", re.MULTILINE),
}


def starts_coded(head: Block) -> bool:
    """Whether the first line with something in it is sound graph6 or sparse6."""
    lines = islice(lines_of([head]), 200)
    code = next((code for line in lines if (code := bare_code(line.text))), "")
    return is_code(code) and not re.fullmatch(r"\[.*\]", code)


def detect_format(head: Block, complete: bool, name: str) -> str:
    """`head` is the start of the file, or all of it if `complete`."""
    sample = list(islice(lines_of([head]), SAMPLE_LINES))
    complete = complete and len(sample) < SAMPLE_LINES
    codes = [code for line in sample[:200] if (code := bare_code(line.text))]
    lines = list(content_lines(sample))
    filled = [line for line in lines if line.text]
    if _are_smiles(codes, name):
        raise _foreign("SMILES")
    if not filled or starts_coded(head):
        return "graph6"
    first = filled[0]
    opening = "\n".join(line.text[:1000] for line in filled[:50])
    if first.text.startswith("<") and not first.text.startswith("<|"):
        return "graphml"
    if starts_dot(opening):
        return "dot"
    if _GML.search(opening):
        return "gml"
    if starts_dimacs(filled):
        return "dimacs"
    if PLANTRI_ASCII.fullmatch(first.text):
        return "plantri-ascii"
    _refuse_foreign(head, sample, opening)
    if not _mostly([bool(_CODE.fullmatch(code)) and len(code) > 1 for code in codes]) and is_nested(
        lines, complete
    ):
        return "nested"
    if _mostly([bool(_LIST.fullmatch(line.text)) for line in filled[:3]]) or _starts_lists(filled):
        return "adjlist"
    if HEADING.fullmatch(first.text) and not starts_amtog(first.text):
        return "nauty-edges" if len(filled) > 1 and _is_counts(filled[1].text) else "matrix"
    if starts_amtog(first.text) and re.fullmatch(r"[\s\d,=nmMtTsq]*", opening) and not _is_pair(first.text):
        return "csv" if _are_edges(filled[1:]) else "matrix"
    if are_metis_lists(lines, complete):
        raise BadLine(
            first.number,
            "this looks like METIS, which is not read: delete this line, and start each other with its vertex "
            "and a colon",
            nauty_edges="the lines below it are edges",
        )
    if len(filled) <= 200:
        refuse_laplacian(first.number, [cells(line.text.strip("[] ")) for line in filled])
    if looks_like_matrix(lines):
        return "matrix"
    if is_count(first.text):
        order_in(first.number, first.text)
    if end_columns(cells(first.text)):
        return "csv"
    if _is_coded(codes, name):
        return "graph6"
    _refuse_annotated_codes(filled)
    if fits_counted_edges(lines, complete):
        counts = re.findall("[0-9]+", first.text)
        if any(len(line.text.split()) > 3 for line in filled) or counts[0] == counts[1]:
            return "nauty-edges"
        order_in(first.number, counts[0])
        raise BadLine(
            first.number,
            f"ambiguous: '{shorten(first.text)}' may be an edge, or the numbers of vertices and edges",
            nauty_edges="they are the numbers",
            edgelist="it is an edge",
        )
    widths = [len(line.text.split()) for line in filled]
    return "adjlist" if complete and widths[-1] == 1 and max(widths) > 2 and are_bare_lists(filled) else "csv"


def is_nested(lines: Sequence[Line], complete: bool) -> bool:
    """Matrices with a row in brackets on each line, and long files of them, have a reader that streams."""
    if not looks_nested(lines):
        return False
    rows_apart = all(re.fullmatch(r"[\[{][-+.,\d\s]*[\]}],?|[^\[\]{}=;]*", line.text) for line in lines[:20])
    only_numbers = not any(re.search(r"[:a-df-zA-Z]", line.text) for line in lines[:20] if "[" in line.text)
    return not ((rows_apart or (only_numbers and not complete)) and looks_like_matrix(lines))


def _refuse_foreign(head: Block, sample: Sequence[Line], opening: str) -> None:
    if head.data.startswith(b"%%MatrixMarket"):
        raise _foreign("Matrix Market")
    for format_name, pattern in _FOREIGN.items():
        if pattern.search(opening):
            raise _foreign(format_name)
    texts = [text for line in sample if (text := line.text.strip())]
    if "#" in texts[2:-1] and all(
        re.fullmatch(r"\d+(?:\s+[^\s\d].*)?", t) for t in texts[: texts.index("#") or None]
    ):
        raise _foreign("Trivial Graph Format")


def _are_smiles(codes: Sequence[str], name: str) -> bool:
    """The shortest, such as CC, are graph6 too."""
    texts = [
        code.split()[0] if name.endswith((".smi", ".smiles")) else code for code in codes if code.strip()
    ]
    return _mostly(
        [len(text) < 1000 and bool(_SMILES.fullmatch(text)) and not is_code(text) for text in texts]
    )


def _are_edges(lines: Sequence[Line]) -> bool:
    """Under an order: pairs with a vertex that no matrix has."""
    rows = [re.findall(r"\w+", line.text) for line in lines[:50]]
    return (
        all(len(row) in (2, 3) for row in rows)
        and any(
            name.strip("01mMtTq") and "=" not in line.text and name[0] != "n"
            for row, line in zip(rows, lines, strict=False)
            for name in row[:2]
        )
        and not looks_like_matrix(lines)
    )


def _foreign(format_name: str) -> InputError:
    return InputError(
        f"this looks like {format_name}, which is not read: convert it to graph6 or an edge list"
    )


def _mostly(findings: Sequence[bool]) -> bool:
    return 2 * sum(findings) > len(findings)


def _starts_lists(filled: Sequence[Line]) -> bool:
    """A list may run over several lines, and may come under a heading."""
    headed = HEADING.fullmatch(filled[0].text) or is_count(filled[0].text)
    return any(re.match(r"[0-9]+\s*:[\s0-9;]*$", line.text) for line in filled[: 2 if headed else 1])


def _is_counts(text: str) -> bool:
    """Under a heading: 'n m' and not the first row of a matrix, which starts with 0."""
    return re.fullmatch(r"[1-9][0-9]*\s+[0-9]+", text) is not None


def _is_pair(text: str) -> bool:
    return re.fullmatch(r"n\d+\s+n\d+|n\s+\d+", text) is not None


def _is_coded(codes: Sequence[str], name: str) -> bool:
    if all(code.count("|") == 1 and not is_code(code) for code in codes) and len(codes) > 1:
        return False
    if _mostly([bool(_CODE.fullmatch(code)) for code in codes]) or any(c.startswith(">E") for c in codes):
        return True
    separated = [bool(re.search(r"\w.*[\s,;|→←–—-].*\w", code[:200])) for code in codes]
    return not any(separated) or (bool(_CODED_SUFFIX.search(name)) and any(is_code(c) for c in codes))


def _refuse_annotated_codes(filled: Sequence[Line]) -> None:
    """A table of graph6 strings and values would otherwise be read as the edges of one graph."""
    rows = [re.split(r"[\s,;]+", line.text.replace('"', ""), maxsplit=3)[:3] for line in filled[:20]]
    if len(rows) == 1 and len(rows[0]) > 1 and all(map(is_code, rows[0])):
        raise BadLine(
            filled[0].number, "ambiguous: several graph6 strings on one line. Give each a line of its own"
        )
    for column in range(3):
        found = [row[column] if column < len(row) else "" for row in rows]
        alone = len(found) == 1 and all(is_count(cell) or cell in found for cell in rows[0])
        if (alone or len(set(found)) == len(found) > 1) and all(map(is_code, found)):
            raise BadLine(
                filled[0].number,
                f"ambiguous: column {column + 1} holds graph6 strings, with other fields beside them. Add a first "
                "row that names the column graph6, or the columns source and target if these are vertices",
            )
