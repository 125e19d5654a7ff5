"""The entries of a file, one at a time: past its title, out of its lists, or from chosen columns."""

from __future__ import annotations

import io
import itertools
import os
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, SupportsIndex

from polyff._runtime.advice import Argument, Message
from polyff._runtime.arguments import as_integer, brief
from polyff._runtime.text import clean, note_ambiguity
from qring.errors import ParseError
from qring.parsing._cells import SIGNED, Kind, items_of, list_items, plain_cell, split_row
from qring.parsing._expression import parse_integer
from qring.parsing._files import stream_lines
from qring.parsing._groups import is_grouped
from qring.parsing._headers import Line, by_name, by_position
from qring.parsing._layout import Layout
from qring.parsing._lines import logical_lines, table_lines, unpadded
from qring.parsing._printed import CATALOGUE_LINE, subjects

TITLE_NOTE = "words above the first entry are skipped as a title; a # before them does so without this note"

_PICK_A_COLUMN = Message("pick a column with ", Argument("column"))
_TOTAL = re.compile(r'"?(?:(?:grand |sub)?totals?|sum):?"?', re.IGNORECASE)
_RULE = re.compile(r"\s*(?:```\w*|\|?(?:\s*:?-{3,}:?\s*\|?)+|={3,})\s*")  # a fence or a rule of Markdown
_SEPARATOR_HINT = re.compile(r'\W*sep=(.)"?\s*')  # for Excel


class Entry(NamedTuple):
    """The texts on a line, or else why it gives none. With neither, the line is a title."""

    line: int
    texts: Sequence[str] = ()
    fault: str | None = None


def read_integers(path: str | os.PathLike[str], *, column: SupportsIndex | str | None = None) -> Iterator[int]:
    r"""The integers of a file, as the command reads them with ``--file``.

    Args:
        path: A text file, a CSV file or another table.
        column: The column of a table to read, by its name or by counting from 1.

    Raises:
        ValueError: When a bad line is reached. The message gives its number.

    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     path = pathlib.Path(folder, "b000668.txt")
    ...     _ = path.write_text("# Mersenne primes\n1 3\n2 7\n3 31\n")
    ...     list(read_integers(path, column=2))
    [3, 7, 31]
    """
    columns: list[int | str] = []
    if column is not None:
        columns.append(column if isinstance(column, str) else as_integer(column, "column", minimum=1))
    with open(os.fspath(path), "rb") as stream:
        for entry in entries(stream, "numbers", columns):
            try:
                if entry.fault is not None:
                    raise ParseError(entry.fault)
                if not entry.texts:
                    note_ambiguity(TITLE_NOTE)
                yield from map(parse_integer, entry.texts)
            except ValueError as error:
                raise type(error)(Message(f"line {entry.line}: ", error)) from None


def entries(stream: io.BufferedIOBase, kind: Kind, columns: Sequence[int | str] = ()) -> Iterator[Entry]:
    """Each as soon as its line has arrived."""
    raw, of_polynomials = stream_lines(stream), kind == "polynomials"
    lines = table_lines(raw) if columns else subjects(logical_lines(raw, primorials=not of_polynomials))
    separator, lines = _past_hint(line for line in lines if not _RULE.fullmatch(line[1]))
    places = tuple(column for column in columns if isinstance(column, int))
    layout = Layout(of_polynomials, places, separator)
    if len(places) < len(columns):
        noted, layout, rows = by_name(lines, layout, columns)
    else:
        is_table = bool(columns) or str(getattr(stream, "name", "")).lower().endswith((".csv", ".tsv"))
        noted, layout, rows = by_position(lines, layout, is_table=is_table)
    if noted is not None:
        yield Entry(noted)
    if columns:
        yield from _picked(rows, layout)
    elif kind == "numbers":
        yield from _Column(layout).numbers(rows)
    else:
        for number, text in rows:
            yield Entry(number, items_of(unpadded(text), kind) or [text])


def _past_hint(lines: Iterator[Line]) -> tuple[str | None, Iterator[Line]]:
    """The separator that a line such as sep=; names before the first row, and the other lines."""
    first = list(itertools.islice(lines, 1))
    if first and (hint := _SEPARATOR_HINT.fullmatch(first[0][1])):
        return hint[1], lines
    return None, itertools.chain(first, lines)


def _picked(rows: Iterator[Line], layout: Layout) -> Iterator[Entry]:
    for number, text in rows:
        if layout.of_polynomials and CATALOGUE_LINE.match(text):
            yield Entry(number, [layout.without_comment(text)])
        elif not layout.is_comment(text):
            separator, cells = layout.split(text)
            if not layout.width:
                layout = layout._replace(separator=separator, width=len(cells))
            if _TOTAL.fullmatch(cells[0]):
                note_ambiguity("a row of totals is read as any other; to leave it out, put a # and a space before it")
            yield _entry(number, text, cells, layout)


def _entry(number: int, text: str, cells: list[str], layout: Layout) -> Entry:
    if not layout.places:
        return Entry(number, fault=f"{brief(text)} stands among lines of the CRC catalogue, and is not one")
    if any(cells[layout.width :]) and re.search(rf"[0-9]{re.escape(layout.separator or '')}[0-9]{{3}}\b", text):
        return Entry(number, fault=f"{brief(text)} has more cells than the first row; quote a number in groups")
    picked = layout.picked(cells)
    for place, cell in zip(layout.places, picked, strict=True):
        if not cell.strip('" '):
            return Entry(number, fault=f"{brief(text.strip())} has nothing in column {brief(place)}")
    return Entry(number, [plain_cell(cell, is_alone=False) for cell in picked])


class _Column:
    """A file that should hold only numbers and lists of them. A row of a table in it is reported."""

    def __init__(self, layout: Layout) -> None:
        self._shape = layout.separator, layout.width  # of the header
        self._index: int | None = None  # the first cell of the line before, if that was a row of a table

    def numbers(self, lines: Iterator[Line]) -> Iterator[Entry]:
        opened = None  # the line where a list began that has not ended yet
        for number, line in lines:
            text = unpadded(line)
            if opened is None and text.isdigit():
                yield Entry(number, [text])
                continue
            if opened is None and (start := re.fullmatch(r"[\[{]([^\[\]{}]*,|[0-9\s]*)", clean(line))):
                opened, text = number, start[1]
            if opened is not None:
                if sum(map(text.count, "[{")) < sum(map(text.count, "]}")):
                    opened, text = None, re.sub(r"[\]}]~?$", "", text)
                items = list_items(f"[{text}]")
                if items != []:
                    yield Entry(number, items or [text])
            elif self._is_row(text):
                yield Entry(number, fault=Message(f"{brief(text)} is a row of a table; ", _PICK_A_COLUMN))
            elif items := items_of(plain_cell(text), "numbers"):
                yield Entry(number, items)
        if opened is not None:
            yield Entry(opened, fault="the list that begins here never ends, so its last number may be cut short")

    def _is_row(self, text: str) -> bool:
        """Whether a line such as 26,101, which alone would be one number, belongs to a table."""
        separator, cells = split_row(text)
        if len(cells) > 1 and (separator, len(cells)) == self._shape:
            return True
        previous, self._index = self._index, None
        if len(cells) < 2 or len(cells[0]) > 18 or not all(map(SIGNED.fullmatch, cells)) or ", " in text:
            return False
        is_difference = separator == " " and all(cell.startswith("-") for cell in cells[1:])
        is_row = int(cells[0]) - 1 == previous or not (is_difference or is_grouped(text))
        if is_row or (separator, len(cells)) == (" ", 2):
            self._index = int(cells[0])
        if is_difference and not is_row and re.search(r"[0-9] +-[0-9]", text):
            note_ambiguity(Message("a line such as 3 -5 is read as a difference; for a table, ", _PICK_A_COLUMN))
        return is_row
