"""Graphs into batches. graph6 and sparse6 get there by array operations, without a Graph being made."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import TypeVar

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from searcher.errors import InputError
from searcher.graphs import graph6
from searcher.graphs.batch import MAX_PARENTS_ORDER, Batch
from searcher.graphs.graph import MAX_MATRIX_ORDER, Graph
from searcher.graphs.graph6 import OFFSET
from searcher.reading import rows
from searcher.reading.coded import LineDecoder, bare_code
from searcher.reading.rows import NEWLINE, Bytes, Mask
from searcher.reading.source import BadLine, Block, decode_text

MAX_BATCH_BYTES = 4_000_000

Indices = NDArray[np.intp]
Other = TypeVar("Other")

_SPARSE, _INCREMENTAL, _LONG_ORDER = b":;~"
_CODE_BYTES = bytes(range(OFFSET, 127)) + b":;\n"
_FEWEST_FOR_ARRAYS = 32  # sparse6 lines; for fewer, the array calls cost more than they save


def pack(outcomes: Iterable[Graph | Other]) -> Iterator[Batch | InputError | Other]:
    """Group graphs by order, holding a bounded amount back."""
    waiting: dict[int, bytearray] = {}
    size = 0
    for outcome in outcomes:
        if not isinstance(outcome, Graph):
            yield outcome
        elif outcome.n > MAX_MATRIX_ORDER:
            yield InputError(_too_large(outcome))
        else:
            row = graph6.encode(outcome).encode() + b"\n"
            if size + len(row) > MAX_BATCH_BYTES:
                yield from _batches_of(waiting)
                waiting, size = {}, 0
            waiting.setdefault(outcome.n, bytearray()).extend(row)
            size += len(row)
    yield from _batches_of(waiting)


def read_coded_batches(blocks: Iterable[Block]) -> Iterator[Batch | InputError]:
    decoder = LineDecoder()
    for block in blocks:
        batch = _uniform_batch(block.data)
        if batch is None and (bare := _bare(block.data)) != block.data:
            block = Block(block.first_line, bare)
            batch = _uniform_batch(bare)
        if batch is None:
            for lines in _split(block, decoder.previous):
                yield from _mixed_batches(lines, decoder)
        else:
            decoder.previous = batch.graph(len(batch) - 1)
            yield batch


def _batches_of(waiting: dict[int, bytearray]) -> Iterator[Batch]:
    for n, text in sorted(waiting.items()):
        yield Batch(n, "graph6", np.frombuffer(text, np.uint8).reshape(-1, rows.row_length(n)))


def _too_large(graph: Graph) -> str:
    return f"{graph.n:,} vertices: the limit for a sweep over a file is {MAX_MATRIX_ORDER:,}"


def _bare(data: bytes) -> bytes:
    """The same lines under the same numbers, with only their codes left."""
    if not data.translate(None, _CODE_BYTES) and b";\n" not in data:
        return data
    return "\n".join(map(bare_code, decode_text(data).split("\n"))).encode()


def _uniform_batch(data: bytes) -> Batch | None:
    """The usual case: all lines are sound graph6 of one order, or all are trees in parent form."""
    length = data.index(b"\n") + 1
    sparse = data[0] == _SPARSE
    if len(data) % length:
        return None
    try:
        n, _ = graph6.split_order(data[sparse : min(length - 1, 9)].decode("latin-1"))
    except InputError:
        return None
    if not 0 < n <= (MAX_PARENTS_ORDER if sparse else MAX_MATRIX_ORDER):
        return None
    table = np.frombuffer(data, np.uint8).reshape(-1, length)
    if not sparse:
        sound = length == rows.row_length(n) and rows.sound_graph6(n, table).all()
        return Batch(n, "graph6", table) if sound else None
    prefix = np.frombuffer(b":" + graph6.encode_order(n).encode(), np.uint8)
    if (table[:, : len(prefix)] != prefix).any() or (table[:, -1] != NEWLINE).any():
        return None
    parents = rows.tree_parents(n, table[:, len(prefix) : -1])
    return None if parents is None else Batch(n, "parents", parents)


@dataclass(frozen=True)
class _Lines:
    """Lines that are not blank. An order of 0 marks one that is left to the one-line decoders."""

    data: Bytes
    numbers: Indices
    starts: Indices
    ends: Indices
    orders: Indices

    def take(self, chosen: slice | Indices | Mask) -> "_Lines":
        columns = (self.numbers, self.starts, self.ends, self.orders)
        return _Lines(self.data, *(column[chosen] for column in columns))

    def table(self, chosen: Indices, skip: int, length: int) -> Bytes:
        table: Bytes = sliding_window_view(self.data, length)[self.starts[chosen] + skip]
        return table

    def one_by_one(self, decoder: LineDecoder) -> Iterator[Graph | BadLine]:
        for number, start, end in zip(self.numbers.tolist(), self.starts, self.ends, strict=True):
            outcome = decoder.decode(number, self.data[start:end].tobytes().decode())
            if isinstance(outcome, Graph) and outcome.n > MAX_MATRIX_ORDER:
                outcome = BadLine(number, _too_large(outcome))
            yield outcome


def _split(block: Block, previous: Graph | None) -> Iterator[_Lines]:
    """Find each line's order, and cut the block so that the rows of each part fit in a batch."""
    data = np.frombuffer(block.data + bytes(4), np.uint8)
    ends = np.flatnonzero(data == NEWLINE)
    starts = np.concatenate(([0], ends[:-1] + 1))
    filled = np.flatnonzero(ends > starts)
    starts, ends = starts[filled], ends[filled]
    at = starts + (data[starts] == _SPARSE)
    orders = data[at].astype(np.intp) - OFFSET
    long = np.flatnonzero(data[at] == _LONG_ORDER)
    digits = data[at[long, None] + [1, 2, 3]].astype(np.intp) - OFFSET
    usual = ((digits >= 0) & (digits < 64)).all(axis=1) & (digits @ [4096, 64, 1] >= 63)
    orders[long] = digits @ [4096, 64, 1] * usual
    orders[(orders < 0) | (orders > MAX_MATRIX_ORDER) | (data[at] > _LONG_ORDER)] = 0
    if (incremental := data[starts] == _INCREMENTAL).any():
        inherited = previous.n if previous and previous.n <= MAX_MATRIX_ORDER else 0
        orders = np.append(orders, inherited)[_last_full(incremental)]
    lines = _Lines(data, filled + block.first_line, starts, ends, orders)
    sizes = np.concatenate(([0], np.cumsum(orders * orders // 12 + 6)))
    first = 0
    while first < len(orders):
        last = int(np.searchsorted(sizes, sizes[first] + MAX_BATCH_BYTES, "right")) - 1
        yield lines.take(slice(first, last))
        first = last


def _last_full(incremental: Mask) -> Indices:
    """For each line, the last one up to it that is not incremental, or -1."""
    return np.maximum.accumulate(np.where(incremental, -1, np.arange(len(incremental))))


def _groups(keys: Indices) -> Iterator[tuple[int, Indices]]:
    ranking = np.argsort(keys.astype(np.min_scalar_type(keys.max())), kind="stable")  # narrow keys sort fast
    for members in np.split(ranking, np.flatnonzero(np.diff(keys[ranking])) + 1):
        yield int(keys[members[0]]), members


def _mixed_batches(lines: _Lines, decoder: LineDecoder) -> Iterator[Batch | InputError]:
    incremental = lines.data[lines.starts] == _INCREMENTAL
    sound = np.zeros(len(incremental), np.bool_)
    tables = []
    for n, members in _groups(lines.orders):
        if n:
            table, sound[members] = _decode_order(n, lines.take(members))
            tables.append((n, members, table))
    if incremental.any() and (not sound.all() or (incremental[0] and decoder.previous is None)):
        yield from pack(lines.one_by_one(decoder))  # a bad line spoils those that build on it
        return
    previous = decoder.previous
    yield from pack(lines.take(~sound).one_by_one(decoder))
    for n, members, table in tables:
        if incremental[members].any():
            table = _apply_changes(n, table, incremental[members], previous)
        batch = Batch(n, "graph6", table[sound[members]])
        if members[-1] == len(sound) - 1 and sound[-1]:
            decoder.previous = batch.graph(len(batch) - 1)
        if len(batch):
            yield batch


def _decode_order(n: int, lines: _Lines) -> tuple[Bytes, Mask]:
    """A graph6 row for each line, and whether it is sound. An incremental line's row holds its changes."""
    table = np.zeros((len(lines.starts), rows.row_length(n)), np.uint8)
    sound = np.zeros(len(table), np.bool_)
    first = lines.data[lines.starts]
    kinds = (first == _SPARSE) + 2 * (first == _INCREMENTAL)
    for key, members in _groups(3 * (lines.ends - lines.starts) + kinds):
        length, kind = divmod(key, 3)
        if kind == 0:
            if length + 1 == table.shape[1]:
                table[members] = found = lines.table(members, 0, length + 1)
                sound[members] = rows.sound_graph6(n, found)
        elif len(members) >= _FEWEST_FOR_ARRAYS and length <= 12 * table.shape[1]:
            skip = 1 if kind == 2 else 1 + len(graph6.encode_order(n))
            bits, sound[members] = rows.sparse6_bits(n, lines.table(members, skip, length - skip))
            table[members] = rows.graph6_rows(n, bits)
        else:
            for member in members:
                decoder = LineDecoder()
                decoder.previous = Graph(n, ())
                graph = next(lines.take(slice(member, member + 1)).one_by_one(decoder))
                if isinstance(graph, Graph):
                    table[member], sound[member] = Batch.of([graph]).rows[0], True
    return table, sound


def _apply_changes(n: int, table: Bytes, incremental: Mask, previous: Graph | None) -> Bytes:
    """Each graph is the exclusive or of the rows from the last full line to its own."""
    body = slice(len(graph6.encode_order(n)), -1)
    bits = table[:, body] - OFFSET
    if incremental[0] and previous is not None:
        bits[0] ^= Batch.of([previous]).rows[0, body] - OFFSET
    running = np.bitwise_xor.accumulate(bits, axis=0)
    return rows.graph6_rows(n, running ^ (running ^ bits)[np.maximum(_last_full(incremental), 0)])
