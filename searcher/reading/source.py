"""From a file or a pipe to blocks of whole lines: unpacked, with no UTF-16 and with plain newlines."""

import codecs
import gzip
import io
import os
import sys
import unicodedata
import zlib
from collections.abc import Iterable, Iterator
from contextlib import ExitStack
from itertools import chain
from typing import Any, NamedTuple, Protocol

from searcher.errors import InputError

BLOCK_BYTES = 1 << 19
"""Input is read in pieces of exactly this size, so blocks do not depend on how a pipe is timed."""

MAX_LINE_BYTES = 16_000_000
MAX_GRAPH_BYTES = 64_000_000
"""The most text, after unpacking, that is held at once: one graph, or a file that is read whole."""

MAX_GRAPH_LINES = 2_000_000

Path = str | os.PathLike[str]

_FOREIGN_SIGNATURES = {
    b"PK\x03\x04": "a zip archive or a workbook: unpack it, or save the sheet as CSV",
    b"\xd0\xcf\x11\xe0": "an Office document: save it as CSV or plain text",
    b"BZh91AY": "packed with bzip2: unpack it, or pipe it through bzcat",
    b"\xfd7zXZ": "packed with xz: unpack it, or pipe it through xzcat",
    b"\x28\xb5\x2f\xfd": "packed with zstd: unpack it, or pipe it through zstdcat",
    b"{\\rtf": "rich text: save it as plain text",
    b">>edge_code": "edge code: ask the generator for graph6 or planar code",
    b"\x93NUMPY": "a numpy file: write it with numpy.savetxt",
    b"MATLAB ": "a MATLAB file: write it with writematrix",
    b"%PDF": "a PDF file",
}
# Bytes that are not UTF-8 are read as Windows-1252. Different bytes stay different characters.
_WINDOWS_1252 = {0xDC00 + b: bytes([b]).decode("cp1252", "ignore") or chr(b) for b in range(128, 256)}
_INVISIBLE = dict.fromkeys(map(ord, "\ufeff\u200b\u200e\u200f\u2060"))


class Line(NamedTuple):
    number: int
    text: str


class Block(NamedTuple):
    first_line: int
    data: bytes


class BadLine(InputError):
    """A fault whose message does not name the file yet.

    `formats` are those that may read the file rightly, each with the case in which it would.
    """

    unit = "line"

    def __init__(self, number: int, cause: object, **formats: str) -> None:
        super().__init__(f"{self.unit} {max(number, 1)}: {cause}")
        self.formats = {name.replace("_", "-"): case for name, case in formats.items()}


class _Readable(Protocol):
    def read(self, size: int, /) -> bytes: ...


def read_chunks(source: Path) -> Iterator[bytes]:
    """The unpacked bytes, in at least one piece. Only the string "-" means standard input."""
    try:
        with ExitStack() as stack:
            yield from _unpacked(
                _standard_input() if source == "-" else stack.enter_context(open(source, "rb"))
            )
    except (EOFError, zlib.error, gzip.BadGzipFile) as error:
        raise InputError(f"damaged or incomplete gzip data ({error})") from None
    except IsADirectoryError:
        raise InputError("a folder, not a file") from None
    except OSError as error:
        raise InputError(f"cannot be read: {error.strerror or error}") from None


def text_blocks(chunks: Iterator[bytes]) -> Iterator[Block]:
    """Every block ends with a newline."""
    try:
        yield from _whole_lines(_without_wide_characters(chunks))
    except UnicodeError:
        raise InputError("damaged or incomplete UTF-16 or UTF-32 text") from None


def decode_text(data: bytes) -> str:
    if data.isascii():
        return data.decode().replace("\x1a", "")  # DOS ends a file with Ctrl-Z
    text = data.replace(b"\x1a", b"").decode("utf-8", "surrogateescape")
    return unicodedata.normalize("NFC", text.translate(_WINDOWS_1252 | _INVISIBLE))


def lines_of(blocks: Iterable[Block]) -> Iterator[Line]:
    for block in blocks:
        texts = [""] if block.data.isspace() else decode_text(block.data).split("\n")[:-1]
        yield from map(Line._make, enumerate(texts, block.first_line))


def all_lines(blocks: Iterable[Block]) -> list[Line]:
    """Of a format that is read whole, within its limits."""
    blocks = iter(blocks)
    first = next(blocks, None)
    return list(lines_of([Block(first.first_line, read_whole(chain([first], blocks)))])) if first else []


def read_whole(blocks: Iterable[Block]) -> bytes:
    parts, size = [], 0
    for block in blocks:
        parts.append(block.data)
        size += len(block.data)
        if size > MAX_GRAPH_BYTES:
            raise InputError(f"too large: the limit for this format is {MAX_GRAPH_BYTES:,} bytes, unpacked")
        if block.first_line + block.data.count(b"\n") - 1 > MAX_GRAPH_LINES:
            raise InputError(f"too large: the limit for this format is {MAX_GRAPH_LINES:,} lines")
    return b"".join(parts)


def _standard_input() -> _Readable:
    if sys.stdin is None:
        raise InputError("it is closed")
    binary: _Readable | None = getattr(sys.stdin, "buffer", None)
    return binary or io.BytesIO(sys.stdin.read().encode("utf-8", "surrogateescape"))


class _Rewound(io.RawIOBase):
    """A stream with the bytes that were already taken from it put back."""

    def __init__(self, head: bytes, rest: _Readable) -> None:
        self._head, self._rest = io.BytesIO(head), rest

    def readinto(self, buffer: Any) -> int:
        data = self._head.read(len(buffer)) or self._rest.read(len(buffer))
        buffer[: len(data)] = data
        return len(data)


def _unpacked(stream: _Readable) -> Iterator[bytes]:
    chunk = stream.read(BLOCK_BYTES)
    if chunk.startswith(b"\x1f\x8b"):
        stream = gzip.GzipFile(fileobj=_Rewound(chunk, stream), mode="rb")
        chunk = stream.read(BLOCK_BYTES)
    yield chunk
    while len(chunk) == BLOCK_BYTES:
        chunk = stream.read(BLOCK_BYTES)
        yield chunk


def _without_wide_characters(chunks: Iterator[bytes]) -> Iterator[bytes]:
    head = next(chunks)
    for signature, what in _FOREIGN_SIGNATURES.items():
        if head.startswith(signature):
            raise InputError(what)
    encoding = _wide_encoding(head)
    if encoding is None:
        if b"\0" in head[:1024]:
            raise InputError("binary data, not a graph in any known format")
        yield head
        yield from chunks
        return
    decoder = codecs.getincrementaldecoder(encoding)()
    yield decoder.decode(head).encode()
    for chunk in chunks:
        yield decoder.decode(chunk).encode()
    yield decoder.decode(b"", final=True).encode()


def _wide_encoding(head: bytes) -> str | None:
    """By the byte-order mark, or else by where the first line breaks and separators have their zeros."""
    if head.startswith((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE)):
        return "utf-32"
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):
        return "utf-16"
    if b"\0" in head[:1024]:
        for encoding in ("utf-32-le", "utf-32-be", "utf-16-le", "utf-16-be"):
            text = head[:1024].decode(encoding, "replace")
            if "\0" not in text and 2 * sum(" " <= c <= "~" or c in "\t\r\n" for c in text) > len(text):
                return encoding
    return None


def _whole_lines(chunks: Iterable[bytes]) -> Iterator[Block]:
    number, rest, blank_bytes = 1, b"", 0
    for chunk in chunks:
        blank_bytes = blank_bytes + len(chunk) if chunk.isspace() else 0
        if blank_bytes > MAX_LINE_BYTES:
            raise InputError(f"more than {MAX_LINE_BYTES:,} bytes of nothing but white space")
        data = rest + chunk
        if b"\r" in data:
            held = 2 if data.endswith(b"\r\r") else int(data.endswith(b"\r"))  # its "\n" may yet come
            data = _plain_newlines(data[: len(data) - held]) + b"\r" * held
        if len(data) > MAX_LINE_BYTES and data.find(b"\n", 0, MAX_LINE_BYTES + 1) < 0:
            raise BadLine(number, f"longer than the limit of {MAX_LINE_BYTES:,} bytes")
        end = data.rfind(b"\n") + 1
        rest = data[end:]
        if end:
            yield Block(number, data[:end])
            number += data.count(b"\n")
    if rest:
        yield Block(number, _plain_newlines(rest + b"\n"))


def _plain_newlines(data: bytes) -> bytes:
    if data.count(b"\r") == data.count(b"\r\n"):
        return data.translate(None, b"\r")
    return data.replace(b"\r\r\n", b"\n").replace(b"\r\n", b"\n").replace(b"\r", b"\n")
