"""The top of a file: its titles, its header, and the layout that they show. Titles end at the header."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple, TypeAlias

from polyff._runtime.arguments import brief
from qring.errors import ParseError
from qring.parsing._cells import SIGNED, plain_cell, split_row
from qring.parsing._layout import Layout
from qring.parsing._lines import is_comment, unpadded
from qring.parsing._printed import CATALOGUE_LINE
from qring.parsing._titles import PLACEHOLDER

Line: TypeAlias = tuple[int, str]

_MOST_TITLES = 20
_NO_UNITS = re.compile(r"(?:[-()\[\]\s\"]*[,;\t|])+[-()\[\]\s\"]*")  # a row such as -,-,- below a header


class Head(NamedTuple):
    noted: int | None  # the first skipped line, if the reader must be told of it
    layout: Layout
    rows: Iterator[Line]


def by_position(lines: Iterator[Line], layout: Layout, *, is_table: bool) -> Head:
    """For columns that are given by number, or for none. Words with no entry below them are reported, not skipped.

    The exception is a header by itself. ``is_table`` says that even one word may be that.
    """
    above: list[Line] = []
    first_row, guess = None, layout
    for line in lines:
        if guess.is_comment(line[1]) and layout.is_comment(line[1]):
            continue
        if guess.separator is None or guess.separator not in line[1]:
            guess = layout
        separator, cells = guess.split(line[1])
        if not _is_title(layout, line[1], separator, cells, is_first=not above):
            first_row = line
            break
        above.append(line)
        guess = layout if separator == " " else _shown_by(line[1], layout._replace(separator=separator))
        if len(above) > _MOST_TITLES:
            break
    end = _end_of_header(above, first_row, layout)
    if end:
        guess = _shown_by(above[end - 1][1], layout)
    elif first_row is not None or (is_table and len(above) == 1 and not _has_figures(layout, above[0][1])):
        end = len(above)
    else:
        guess = layout
    rows = itertools.chain(above[end:], [first_row] if first_row else [], lines)
    return Head(above[0][0], guess, _past_units(rows)) if end else Head(None, guess, rows)


def _has_figures(layout: Layout, text: str) -> bool:
    """Whether columns are chosen, and each holds an entry with a digit."""
    cells = layout.split(text)[1]
    has_digits = all(re.search(r"\d", cell) for cell in layout.picked(cells))
    return bool(layout.places) and has_digits and layout.has_entries(cells)


def _shown_by(header: str, layout: Layout) -> Layout:
    separator, cells = layout.split(header)
    return layout._replace(separator=separator, width=len(cells if layout.places else list(filter(None, cells))))


def _is_title(layout: Layout, text: str, separator: str, cells: list[str], *, is_first: bool) -> bool:
    def is_words(part: str) -> bool:
        return layout.is_words(part, is_first=is_first)

    if CATALOGUE_LINE.match(text):
        return False
    if PLACEHOLDER.fullmatch(unpadded(text)):
        return True
    if separator == " ":
        is_row = len(cells) == max(layout.places, default=0) == 2 and cells[1].isdigit()  # as "RSA-100 15226..."
        return not is_row and is_words(unpadded(layout.without_comment(text)))
    if any(SIGNED.fullmatch(plain_cell(cell).strip('"')) for cell in cells):
        return bool(re.search(r"[^\W\d]{2} [^\W\d]{2}", text)) and not layout.places and is_words(text)
    return any(map(is_words, list(filter(None, layout.picked(cells))) or cells))


def _end_of_header(above: list[Line], first_row: Line | None, layout: Layout) -> int:
    """How many of the lines there are down to the header, or 0 if none is plainly that.

    It is the first one after the last blank line that has a name in each cell, and the shape of the first row.
    """
    gaps = [index for index in range(1, len(above)) if above[index][0] > above[index - 1][0] + 1]
    for index in range(max(gaps, default=0), len(above)):
        text = above[index][1]
        separator, cells = layout.split(text)
        names = list(itertools.takewhile(bool, cells[1:]))  # the first cell is empty over the index of a data frame
        if separator == " " or not names or any(cells[len(names) + 1 :]):
            continue
        if index + 1 < len(above) and _spans(cells, layout.split(above[index + 1][1])[1]):
            continue
        if first_row is None or _shape(text, separator) == _shape(first_row[1], separator):
            return index + 1
    return 0


def _spans(cells: list[str], below: list[str]) -> bool:
    """Whether it is the upper line of two, where a merged cell leaves an empty or a repeated one over each name."""
    return len(set(filter(None, cells[1:])) | {cells[0]}) < len(set(filter(None, below)))


def _shape(text: str, separator: str) -> tuple[int, bool]:
    """The number of cells, and whether a space follows a separator, as it does in a sentence."""
    return len(split_row(text, separator)[1]), f"{separator} " in re.sub(r'"[^"]*"', "", text)


def _past_units(rows: Iterator[Line]) -> Iterator[Line]:
    for line in rows:
        if not _NO_UNITS.fullmatch(line[1]):
            yield line
        break
    yield from rows


class _Header(NamedTuple):
    """A line that holds the names. A title may hold them too, so the rows decide which is the header."""

    position: int  # among the lines that were seen
    layout: Layout
    is_comment: bool
    repeated: str | None  # a name that it holds twice


def by_name(lines: Iterator[Line], layout: Layout, columns: Sequence[int | str]) -> Head:
    """For columns of which some are given by name. The header may be a comment, as NumPy writes it."""
    seen: list[Line] = []
    headers: list[_Header] = []
    chosen = None
    for line in lines:
        if layout.of_polynomials and not headers and CATALOGUE_LINE.match(line[1]):
            return Head(seen[0][0] if seen else None, layout, itertools.chain([line], lines))
        readings = _headers(len(seen), line[1], layout, columns)
        named = [new for new in readings if not any(_outranks(old, new, line[1]) for old in headers)]
        if is_comment(line[1]) and not named and not headers:
            continue
        seen.append(line)
        if not named:
            chosen = next((header for header in reversed(headers) if _is_row_of(header, line[1])), None)
        headers += reversed(named)
        if chosen is not None or sum(not is_comment(text) for _, text in seen) > _MOST_TITLES:
            break
    if not seen:
        return Head(None, layout, lines)
    chosen = chosen or _best_guess(headers, seen, columns)
    if chosen.repeated is not None:
        raise ParseError(f"several columns are named {brief(chosen.repeated)}; give the number of one")
    titles = [line for line in seen[: chosen.position] if not is_comment(line[1])]
    noted = next((number for number, text in titles if not _is_prose(layout, text)), None)
    return Head(noted, chosen.layout, _past_units(itertools.chain(seen[chosen.position + 1 :], lines)))


def _headers(index: int, text: str, layout: Layout, columns: Sequence[int | str]) -> Iterator[_Header]:
    """Each reading of the line that has the names: whole, without a comment, or without the # before it."""
    for reading in dict.fromkeys([text, layout.without_comment(text), text.lstrip("# ")]):
        separator, cells = split_row(reading, layout.separator)
        names = [_name(cell) for cell in cells]
        wanted = [_name(column) for column in columns if isinstance(column, str)]
        if set(wanted) <= set(names):
            places = [column if isinstance(column, int) else names.index(_name(column)) + 1 for column in columns]
            repeated = next((name for name in wanted if names.count(name) > 1), None)
            found = layout._replace(places=tuple(places), separator=separator, width=len(cells))
            yield _Header(index, found, is_comment(text), repeated)


def _name(cell: str) -> str:
    return " ".join(cell.strip('"\ufeff*` ').split()).casefold()


def _is_row_of(header: _Header, text: str) -> bool:
    if is_comment(text):
        return False
    cells = header.layout.split(text)[1]
    if header.layout.separator == " " or header.is_comment:
        is_cut_alike = header.layout._replace(separator=None).split(text)[0] == header.layout.separator
        if not is_cut_alike or len(cells) != header.layout.width:
            return False
    elif len(cells) < 2:
        return False
    return header.layout.has_entries(cells)


def _outranks(header: _Header, later: _Header, text: str) -> bool:
    """Whether a later line that holds the names is only a row of the header, as 91,n is below n,prime."""
    layout = header.layout
    fits = later.layout.separator == layout.separator and len(layout.split(text)[1]) <= layout.width
    return fits and not header.is_comment and _has_figures(layout, text)


def _best_guess(headers: list[_Header], seen: list[Line], columns: Sequence[int | str]) -> _Header:
    """Where no row fits any of them."""
    is_only_comments = all(is_comment(text) for _, text in seen)
    for header in reversed(headers):
        if is_only_comments or not header.is_comment:
            return header
    names = " and ".join(brief(column) for column in columns if isinstance(column, str))
    first = next(text for _, text in seen if not is_comment(text))
    raise ParseError(f"no header names the column {names}; the file begins with {brief(first)}")


def _is_prose(layout: Layout, text: str) -> bool:
    """Whether a line above the header can be no row."""
    separator, cells = split_row(text, layout.separator)
    parts = [unpadded(text)] if separator == " " else list(filter(None, cells))
    return all(map(layout.is_words, parts))
