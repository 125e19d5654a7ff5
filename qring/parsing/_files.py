"""Files as editors, shells and spreadsheets save them."""

from __future__ import annotations

import codecs
import re
from collections.abc import Iterator

_MARKS = (  # UTF-32 first: its little-endian mark begins with that of UTF-16
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_LINE_END = re.compile(r"\r\n|\r|\n")
_PADDING = re.compile(r"[\s,;\ufeff\u200b\x1a]")  # with a spreadsheet's empty cells, and the end-of-file mark of DOS


def decode_text(data: bytes) -> str:
    """The text of a file in UTF-8, in UTF-16, or in UTF-32 with a byte-order mark.

    Bytes that fit no character become U+FFFD, which no parser here accepts. So a comment in an old code page does
    no harm, and a number in one is reported, never guessed.

    >>> decode_text("√2".encode("utf-16"))
    '√2'
    """
    encoding = next((name for mark, name in _MARKS if data.startswith(mark)), None)
    if encoding is None:
        even, odd = data[0::2].count(0), data[1::2].count(0)
        encoding = "utf-8-sig" if 8 * max(even, odd) <= len(data) else "utf-16-le" if odd > even else "utf-16-be"
    return data.decode(encoding, errors="replace")


def numbered_lines(text: str) -> Iterator[tuple[int, str]]:
    r"""Each line that holds something, with its number, and without its ``#`` comment or padding.

    >>> list(numbered_lines("# primes\r\n\r\n7  # lucky\r\n"))
    [(3, '7')]
    """
    for number, line in enumerate(_LINE_END.split(text), start=1):
        line = line.partition("#")[0]
        line = line.strip("".join(set(_PADDING.findall(line))))
        if line.strip('"'):
            yield number, line
