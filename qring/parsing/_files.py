"""Files as editors, shells and spreadsheets save them: bytes to lines."""

from __future__ import annotations

import codecs
import io
import re
from collections.abc import Iterator

from qring.errors import ParseError
from qring.parsing._lines import logical_lines, unpadded
from qring.parsing._tokens import LINE

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_NOT_TEXT = {
    b"PK\x03\x04": "a workbook or a zip archive",
    b"\xd0\xcf\x11\xe0": "a workbook or an office document",
    b"\x1f\x8b": "compressed by gzip",
    b"%PDF-": "a PDF document",
    b"{\\rtf": "in rich text format",
    b"SQLite format 3": "a journal or another database",
}
_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")
_CHUNK_BYTES = 1 << 16


def _encoding(start: bytes) -> str:
    encoding = next((name for mark, name in _MARKS if start.startswith(mark)), None)
    if encoding is None:
        even, odd = start[0::2].count(0), start[1::2].count(0)
        encoding = "utf-8-sig" if 8 * max(even, odd) <= len(start) else "utf-16-le" if odd > even else "utf-16-be"
    return encoding


def decode_text(data: bytes) -> str:
    """The text of a file in UTF-8, in UTF-16, or in UTF-32 with a byte-order mark.

    Bytes that fit no character become U+FFFD, which no parser here accepts. So a comment in an old code page does
    no harm, and a number in one is reported, never guessed.

    >>> decode_text("√2".encode("utf-16"))
    '√2'
    """
    return data.decode(_encoding(data), errors="replace")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    r"""Each line that holds something, with its number, and without its ``#`` comment or padding.

    A line that ends with a backslash goes on in the next. The ``#`` of a primorial, or of a spreadsheet's error
    such as ``#N/A``, starts no comment.

    >>> list(numbered_lines("# primes\r\n\r\n7  # lucky\r\n13#+1\r\n21474\\\r\n83647"))
    [(3, '7'), (4, '13#+1'), (5, '2147483647')]
    """
    return ((number, unpadded(line)) for number, line in logical_lines(_LINE_END.split(text)))


def _decoded(stream: io.BufferedIOBase) -> Iterator[str]:
    """The text in pieces, each as soon as it has arrived."""
    data = stream.read1(_CHUNK_BYTES)
    while data and len(data) < 4 and b"\n" not in data and b"\r" not in data and (more := stream.read1(_CHUNK_BYTES)):
        data += more
    for mark, kind in _NOT_TEXT.items():
        if data.startswith(mark):
            raise ParseError(f"the file is {kind}; save it as plain text or CSV")
    decoder = codecs.getincrementaldecoder(_encoding(data))(errors="replace")
    while data:
        yield decoder.decode(data)
        data = stream.read1(_CHUNK_BYTES)
    yield decoder.decode(b"", final=True)


def stream_lines(stream: io.BufferedIOBase) -> Iterator[str]:
    """Each line as soon as its end has arrived. Only that line and one chunk are held."""
    begun: list[str] = []
    length, after_return = 0, False
    for piece in filter(None, _decoded(stream)):
        *ended, rest = _LINE_END.split(piece.removeprefix("\n") if after_return else piece)
        after_return = piece.endswith("\r")
        for line in ended:
            yield "".join([*begun, line])
            begun, length = [], 0
        begun.append(rest)
        length += len(rest)
        LINE.check(length)
    yield "".join(begun)
