"""How the lines of a table are cut, which cells are wanted, and where a # starts a comment."""

from __future__ import annotations

import csv
import re
from typing import NamedTuple

from polyff._runtime.text import note_ambiguity
from qring.parsing._cells import split_row
from qring.parsing._lines import is_comment, uncommented
from qring.parsing._titles import is_title

_NUMBERED = re.compile(r"[^#]*#[0-9]")  # as in "Key #1"
_MARK_THEN_TEXT = re.compile(r"\s*(?:#|\\\\)[^\s#]")
_LABEL_CELL = re.compile(r"#\w+")


class Layout(NamedTuple):
    """The separator is None, and the width 0, until a header or a row has shown them. ``places`` count from 1."""

    of_polynomials: bool
    places: tuple[int, ...] = ()
    separator: str | None = None
    width: int = 0

    def is_words(self, text: str, *, is_first: bool = True) -> bool:
        return is_title(text, is_first=is_first, of_polynomials=self.of_polynomials)

    def without_comment(self, text: str) -> str:
        """A line or a cell, without a comment after its content."""
        if "#" not in text or _NUMBERED.match(text):
            return text
        return uncommented(text, primorials=not self.of_polynomials).rstrip() or text

    def split(self, text: str) -> tuple[str, list[str]]:
        """The separator and the cells. A # starts a comment only if a whole row stands before it."""
        whole = self._cut(text)
        if (bare := self.without_comment(text)) == text:
            return whole
        separator, cells = split_row(bare, self.separator)
        if self.separator in (None, " "):
            return (separator, cells) if self.has_entries(cells) else whole
        return (separator, cells) if len(cells) == self.width < len(whole[1]) else whole

    def _cut(self, text: str) -> tuple[str, list[str]]:
        """Brackets and backslashes hold a cell together, unless the plain rules of CSV alone give a whole row."""
        separator, cells = split_row(text, self.separator)
        if self.width not in (0, len(cells)) and separator != " " and len(text) < csv.field_size_limit():
            (plain,) = csv.reader([text], delimiter=separator)
            if len(plain) == self.width:
                return separator, [f'"{cell}"' if separator in cell else cell.strip() for cell in plain]
        return separator, cells

    def picked(self, cells: list[str]) -> list[str]:
        """The wanted cells. One that is missing is empty."""
        return [self.without_comment(cells[place - 1]) if place <= len(cells) else "" for place in self.places]

    def has_entries(self, cells: list[str]) -> bool:
        picked = self.picked(cells)
        return all(cell.strip('" ') and not is_comment(cell) and not self.is_words(cell) for cell in picked)

    def is_comment(self, text: str) -> bool:
        """Whether the whole line is one. A line that could be a row as well gets a note."""
        if not is_comment(text):
            return False
        separator, cells = self._cut(text)
        has_entries = self.has_entries(cells)
        if has_entries and text.lstrip(" ")[0] in '",;|\t':  # the mark is within a cell
            return False
        is_glued = _MARK_THEN_TEXT.match(text) is not None
        is_as_wide = len(cells) == self.width
        is_labelled = is_as_wide or (not self.width and _LABEL_CELL.fullmatch(cells[0]))
        if is_glued and is_labelled and has_entries and separator != " ":
            note_ambiguity("a line such as #2,91 is read as a row of the table; for a comment, put a space after the #")
            return False
        if (is_as_wide and (has_entries or is_glued)) or (not self.width and has_entries and is_glued):
            note_ambiguity(
                "a line that begins with # is a comment, though it fits the table; for a row, quote the cell"
            )
        return True
