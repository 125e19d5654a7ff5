"""One line cut into the cells of a table, or the items of a list."""

from __future__ import annotations

import re
from typing import Literal, TypeAlias

from polyff._runtime.text import clean, note_ambiguity
from qring.parsing._groups import could_be_list, is_grouped, without_typeset_gaps
from qring.parsing._printed import CATALOGUE_LINE, subject_of

# What one line holds: any number of numbers, any number of polynomials, or the numbers of one question.
Kind: TypeAlias = Literal["numbers", "polynomials", "rows"]

SIGNED = re.compile(r"-?(?:0|[1-9][0-9]*)")

_SEPARATORS = ";\t|,"  # the first that a line has is the one that it uses
_IDEAL = r"(?<!<)<[^<>,;|\t]++(?:, [^<>,;|\t]++)++>"
_PIECE = re.compile(rf'"[^"]*"|{_IDEAL}|\\[,;|]|[^"\\;\t|,()\[\]{{}}< ]+|.', re.DOTALL)
_SPACED_OPERATOR = re.compile(r"(?<=\S)\s++([-+*/^−×·]|\*\*|//|<<|>>)\s+")
_BRACKETED = re.compile(r"\[(.*)\]~?|\{(.*)\}|\((.*)\)", re.DOTALL)
_GUARDED = re.compile(r"""(?:=|"=")"([^"]*)"(?:"")?|'([0-9]+)""")
_FLOAT = re.compile(
    r"(?P<sign>-?)(?P<whole>[0-9]+)(?P<point>[.,])(?P<fraction>[0-9]+)(?:[eE]\+?(?P<shift>[0-9]{1,3}))?"
)
_EXACT_DIGITS = 15  # of a spreadsheet's numbers
_NUMERALS = re.compile(r"[0-9]++(?:\s++[0-9]++)++")


def _split(line: str, separators: str) -> tuple[str, list[str]] | None:
    """At the first of the separators that stands outside quotes and brackets. None if those do not pair up."""
    pieces, depth, places = _PIECE.findall(line), 0, {separator: [-1] for separator in separators}
    for index, piece in enumerate(pieces):
        depth += (piece in "([{") - (piece in ")]}")
        if depth < 0:
            return None
        if depth == 0 and piece in places:
            places[piece].append(index)
    if depth:
        return None
    separator = next((separator for separator in separators if len(places[separator]) > 1), separators[-1])
    cuts = [*places[separator], len(pieces)]
    return separator, ["".join(pieces[cuts[k] + 1 : cuts[k + 1]]).strip() for k in range(len(cuts) - 1)]


def split_row(line: str, separator: str | None = None) -> tuple[str, list[str]]:
    """The separator, and the cells with the empty ones. Spaces separate only if nothing else does."""
    if separator in (None, "|") and line.lstrip().startswith("|"):
        line, separator = line.strip().removeprefix("|"), "|"
    if separator != " ":
        split = _split(line, separator or _SEPARATORS)
        if split is None:
            mark = separator or next((mark for mark in _SEPARATORS if mark in line), ",")
            split = mark, [cell.strip() for cell in line.split(mark)]
        if separator or len(split[1]) > 1:
            return split
    spaced = re.sub(r"\s+", " ", _SPACED_OPERATOR.sub(r"\1", line.strip()))
    return _split(spaced, " ") or (" ", spaced.split())


def plain_cell(cell: str, *, is_alone: bool = True) -> str:
    """An integer as a spreadsheet or a data frame exports it, in plain digits: ="97", '97, 97.0 or 9.70E+01.

    A float must show its units digit, and be short enough to be exact. 97.000 may be 97 thousand, and stays as it is.
    Alone on a line, 97,0 may be two cells.
    """
    if guarded := _GUARDED.fullmatch(cell):
        return guarded[1] or guarded[2]
    number = _FLOAT.fullmatch(cell.strip('"'))
    if number is None or (number["point"] == "," and is_alone and cell[0] != '"'):
        return cell
    shift, fraction = int(number["shift"] or 0), number["fraction"]
    digits = number["whole"] + fraction[:shift]
    is_exact = shift <= len(fraction) and not fraction[shift:].strip("0") and len(digits) <= _EXACT_DIGITS
    return number["sign"] + digits if is_exact and (number["shift"] or len(fraction) != 3) else cell


def list_items(text: str) -> list[str] | None:
    """The items of [2, 3], {2,3}, (2; 3), [2 3] or 2, 3. None for what is no list, such as (2+3) or 999,983."""
    if text.isalnum():
        return None
    text = clean(without_typeset_gaps(text))
    if bracketed := _BRACKETED.fullmatch(text):
        inside = bracketed[bracketed.lastindex or 0].strip()
        if _NUMERALS.fullmatch(inside) and could_be_list(inside.split()):
            return inside.split()
        if split := _split(inside, ";,"):
            items = split[1][:-1] if not split[1][-1] else split[1]
            if text[0] == "[" and len(items) < 2:
                return items
            if len(split[1]) > 1 and all(items) and could_be_list([item for item in items if item.isdigit()]):
                return items
    if ", " in text and not re.search(r",\S", text) and (split := _split(text, ",")):
        items = split[1]
        if len(items) > 1 and all(items) and could_be_list([item for item in items if item.isdigit()]):
            return items
    return None


def items_of(text: str, kind: Kind) -> list[str]:
    """The texts that one argument or line holds."""
    text = subject_of(text)
    items = list_items(text)
    if kind == "polynomials":
        if items is None or len(items) < 2 or CATALOGUE_LINE.match(text):
            return [text]
        return items if all(re.search(r"[^\W\d]", item) for item in items) else [text]  # [4, 1, 0] is one polynomial
    if items is not None or kind == "numbers":
        return [text] if items is None else items
    cells = [cell for cell in split_row(text)[1] if cell]
    if is_grouped(text) and not could_be_list(cells):
        note_ambiguity('a line such as 1,000,003 is read as several numbers; put one number in quotes: "1,000,003"')
    return list(map(plain_cell, cells))
