"""Lines without their comments, and joined where a backslash wraps them."""

from __future__ import annotations

import itertools
import re
from collections.abc import Callable, Iterable, Iterator

from polyff._runtime.text import COLOUR, clean, note_ambiguity, tokenize
from qring.parsing._tokens import ERROR_CELL, LINE, SPELLINGS

_PADDING = re.compile(r"[\s,;\ufeff\u200b\x1a\x00]")  # with a spreadsheet's empty cells, and the end mark of DOS
_GP_COMMENT = re.compile(r"\s*\\\\")
_LEADING_MARK = re.compile(r'[\s,;"\ufeff\u200b\x1a\x00]*#')
_NUMBER_SIGN_HEADER = re.compile(r'\s*"?#"?[,;] ?"?[^\W\d]')  # as in #,n
_END_OF_LATEX_ROW = re.compile(r"\\\\\s*$")
_WRAPPED = re.compile(r"(?<![^\W\da-fA-F]{2})\\\s*$")  # not after a word, as in the name of a folder
_WRAPPED_CELL = re.compile(r"(?:^|[,;\t| ])-?[0-9]++\\\s*$")
_CELL_END = re.compile(r'[,;\t|"]')
_AFTER_ERROR_CELL = re.compile(r'\s*(?:[,;\t|"#]|$)|\s+[-0-9]')
_AFTER_QUOTED_CELL = re.compile(r'[^"]*"\s*[,;\t|][\s,;|]*[^\s,;|]')
_OPEN_CELL = re.compile(r'(?:^|[,;\t| ])"(?:[^"]|"")*+$')
_CLOSED_CELL = re.compile(r'(?:[^"]|"")*+"\s*(?:[,;\t|]|$)')
_MOST_LINES_IN_CELL = 100
_POLYNOMIAL = re.compile(r"[^#]*?(?<!\w)[xX](?![^\W\d])[^#,;\t]*#")


def unpadded(line: str) -> str:
    return line if line.isalnum() else line.strip("".join(set(_PADDING.findall(line))))


def logical_lines(lines: Iterable[str], *, primorials: bool = True) -> Iterator[tuple[int, str]]:
    """Each that holds something, without its comment, and with the number of the line where it begins."""

    def content(line: str) -> str:
        return "" if _GP_COMMENT.match(line) else uncommented(line, primorials=primorials)

    return _unwrapped(lines, content, _WRAPPED)


def table_lines(lines: Iterator[str]) -> Iterator[tuple[int, str]]:
    """The same for a table, with the comments left in: only its layout tells them from cells."""
    return _unwrapped(_whole_rows(lines), lambda line: line, _WRAPPED_CELL)


def _unwrapped(
    lines: Iterable[str], content: Callable[[str], str], wrapping: re.Pattern[str]
) -> Iterator[tuple[int, str]]:
    wrapped: list[str] = []
    first = length = 0
    for number, line in enumerate(lines, start=1):
        if not line.isalnum():
            line = content(_END_OF_LATEX_ROW.sub("", COLOUR.sub("", line)))
            if not unpadded(line.replace('"', "")):
                continue
        if wrapped:
            line = line.lstrip()
        else:
            first, length = number, 0
        if "\\" in line and wrapping.search(line) and not is_comment(line):
            wrapped.append(line.rstrip()[:-1])
            length += len(line)
            LINE.check(length)
        else:
            yield first, "".join([*wrapped, line])
            wrapped = []
    if wrapped:
        yield first, "".join(wrapped) + "\\"  # for the parser to report


def _whole_rows(lines: Iterator[str]) -> Iterator[str]:
    """The lines of a table, joined where a quoted cell holds a line break. Empty lines keep the count."""
    for first in lines:
        held = [first]
        if first.count('"') % 2 and _OPEN_CELL.search(first) and not first.lstrip().startswith("#"):
            for line in itertools.islice(lines, _MOST_LINES_IN_CELL):
                held.append(line)
                if line.count('"') % 2:
                    if _CLOSED_CELL.match(line):
                        held = [" ".join(held), *[""] * (len(held) - 1)]
                    break
        yield from held


def is_comment(line: str) -> bool:
    """Whether nothing stands before its comment."""
    if _GP_COMMENT.match(line):
        return True
    return _LEADING_MARK.match(line) is not None and not unpadded(uncommented(line, primorials=False).replace('"', ""))


def uncommented(line: str, *, primorials: bool) -> str:
    if "#" not in line or _NUMBER_SIGN_HEADER.match(line):
        return line
    primorials = primorials and not _POLYNOMIAL.match(line)
    before, *tails = line.split("#")
    place, is_quoted = len(before), False
    for index, tail in enumerate(tails):
        is_quoted ^= before.count('"') % 2 == 1
        is_within_cell = is_quoted and unpadded(line[:place]) != '"' and _AFTER_QUOTED_CELL.match(line, place)
        could_be_primorial = primorials and _ends_in_number(before)
        is_primorial = could_be_primorial and _continues_number(tail, index + 1 < len(tails))
        if not (is_within_cell or is_primorial or _starts_error_cell(line, place)):
            if could_be_primorial and _is_doubtful(before, tail):
                note_ambiguity("a # straight after a number starts a comment here; for a primorial, write (13#)")
            return line[:place] + '"' * is_quoted
        before, place = tail, place + 1 + len(tail)
    return line


def _starts_error_cell(line: str, place: int) -> bool:
    error = ERROR_CELL.match(line, place)
    starts_cell = place == 0 or line[place - 1] in ',;\t|" \ufeff'
    return bool(error and starts_cell and _AFTER_ERROR_CELL.match(line, error.end()))


def _ends_in_number(text: str) -> bool:
    last = text.removesuffix("\\")[-1:]
    return last.isdigit() or last in (")", "}") or re.search(r"0[xX][0-9a-fA-F_]+$", text) is not None


def _is_doubtful(before: str, tail: str) -> bool:
    """Whether the comment could be the rest of an expression, or the next cells of a row."""
    is_row = tail.startswith(" ") and re.search(r"[0-9] +[0-9]", before) is not None
    return is_row or re.match(r"\s+[0-9]+\s*$|\s*[-+−*/]\s*[0-9]", tail) is not None


def _continues_number(tail: str, has_further_mark: bool) -> bool:
    """Whether a # before this text, which runs to the next #, reads as a primorial."""
    if not tail and has_further_mark:
        return False
    if re.match(r"(?:[-+−*/^×·]|\*\*|//)[0-9(]", tail):  # a fault further on is reported, never cut off
        return True
    cell = _CELL_END.split(tail, maxsplit=1)[0].rstrip().removesuffix("\\").rstrip("$'`")
    tokens = list(tokenize(clean(re.sub(r"\\[)\]]$", "", cell))))
    if not tokens:
        return True
    words = [SPELLINGS.get(token.text, "?") if token.kind in ("word", "sign") else "0" for token in tokens]
    if words[0] == "0" and has_further_mark and tail[-1].isdigit():  # 13# 17#
        return True
    is_whole = words[-1] in ("0", ")", "!", "i", "w", "omega") or tail.rstrip().endswith("\\")
    return "?" not in words and is_whole and words[0] not in ("0", "M", "F", "R", "!", "_")
