"""A document as lines for the terminal."""

from collections.abc import Iterator

from searcher.presenting.document import (
    Document,
    Facts,
    Indented,
    Note,
    Section,
    Table,
    cell_text,
    shortened,
)

_NARROWEST = 12  # that an elastic column gets


def text_lines(document: Document, width: int | None = None) -> Iterator[str | Note]:
    """The notes that go to standard error come as they are."""
    for part in document:
        match part:
            case str() | Note(aside=True):
                yield part
            case Note():
                yield note_text(part)
            case Table():
                yield from _table_lines(part, width)
            case Facts():
                pairs = [(label, cell) for label, cell in part.pairs if cell is not None]
                room = max([part.width, *(len(label) + 2 for label, _ in pairs)])
                yield from (f"{label:<{room}}{cell_text(cell)}" for label, cell in pairs)
            case Section():
                yield from [part.title] * bool(part.title)
                yield from text_lines(part.parts, width)
            case Indented():
                for line in text_lines(part.parts, width and width - 2):
                    yield f"  {line}" if line and isinstance(line, str) else line


def note_text(note: Note) -> str:
    return f"*** {note.text} ***" if note.tone == "alarm" else note.text


def _table_lines(table: Table, width: int | None) -> Iterator[str]:
    if not (rows := list(table.rows)):
        return
    cells = {name: [head, *(cell_text(row[name]) for row in rows)] for name, head in table.headings.items()}
    room = {name: max(map(len, column)) for name, column in cells.items()}
    if width and (elastic := [name for name in table.elastic if name in room]):
        for _ in range(sum(room[name] + 2 for name in table.columns) - 2 - width):
            if room[widest := max(elastic, key=room.__getitem__)] > _NARROWEST:
                room[widest] -= 1
    side = {name: ">" if table.is_right(name, rows) else "<" for name in cells}
    for line in range(len(rows) + 1):
        yield "  ".join(
            f"{shortened(cells[name][line], room[name]):{side[name]}{room[name]}}" for name in table.columns
        ).rstrip()
