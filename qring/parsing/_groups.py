"""Digits in groups, such as 2,147,483,647, and where they could as well be a list."""

from __future__ import annotations

import re

from polyff._runtime.advice import Call, Message
from polyff._runtime.text import note_ambiguity

AS_A_LIST = Message(
    "for several numbers, write a list such as [97, 101, 103], or pick a column of a file with ",
    Call("read_integers(path, column=...)"),
)

_WIDEST_LONE_BLOCK = 10

# No list is written with these between its numbers.
_GAP = r"(?:[\u00a0\u2009\u202f'’]|\\,|\{,\}|,\\!)"
_TYPESET = re.compile(rf"(?<!\d)\d++(?:{_GAP}\d++)++")
_WHOLE = re.compile(r"(?P<sign>[-+]?)(?P<digits>[1-9][0-9]*+(?P<gap>[,. '])[0-9]++(?:(?P=gap)[0-9]++)*+)")
_THOUSANDS = re.compile(r"(?<![0-9a-zA-Z_.,])(?<![0-9] )[1-9][0-9]{0,2}(?P<gap>[, ])[0-9]{3}(?:(?P=gap)[0-9]{3})*+")
_INDIAN = re.compile(r"[0-9]{1,2}(?:,[0-9]{2})+,[0-9]{3}")


def without_typeset_gaps(text: str) -> str:
    def joined(match: re.Match[str]) -> str:
        groups = re.findall(r"\d+", match.group())
        return "".join(groups) if set(map(len, groups[1:])) == {3} else match.group()

    return _TYPESET.sub(joined, text)


def join_groups(cleaned: str, *, is_one_cell: bool = False) -> str:
    """The text with each grouped number in one piece. Where it could also be a list, there is a note."""
    text = re.sub(r"(?<=[0-9])[ \t]*[\r\n]\s*(?=[0-9])", " ", cleaned)
    whole = _WHOLE.fullmatch(text)
    if whole is None:
        return _THOUSANDS.sub(_within_expression, text)
    if not is_grouped(text, is_one_cell=is_one_cell):
        return text
    groups = whole["digits"].split(whole["gap"])
    if whole["gap"] in ", " and could_be_list(groups) and not is_one_cell:
        _note()
    return whole["sign"] + "".join(groups)


def could_be_list(groups: list[str]) -> bool:
    return not any(len(group) > 1 and group.startswith("0") for group in groups)


def is_grouped(text: str, *, is_one_cell: bool = False) -> bool:
    """Whether the whole text is one number in groups of a regular width."""
    whole = _WHOLE.fullmatch(text)
    if whole is None:
        return False
    groups = whole["digits"].split(whole["gap"])
    first, *middle, last = map(len, groups)
    width = max(first, *middle, last)
    from_right = {*middle, last} == {width}
    from_left = {first, *middle} == {width}  # as tables of long numbers print them
    if whole["gap"] == ".":  # with one point, it is a decimal fraction
        return from_right and width == 3 and bool(middle)
    if from_right and width == 3:
        return True
    if is_one_cell or whole["gap"] == "'" or not could_be_list(groups):
        if whole["gap"] == ",":  # 97,00 has a decimal comma
            return (from_right and width > 3) or _INDIAN.fullmatch(whole["digits"]) is not None
        return width > (1 if middle else 2) and (from_right or (from_left and whole["gap"] == " "))
    if whole["gap"] == "," or width < 3 or not (from_right or from_left):
        return False
    return bool(middle) or (first > 1 and 3 < width <= _WIDEST_LONE_BLOCK)  # else an index and a value


def _within_expression(match: re.Match[str]) -> str:
    """2^{82,589,933} - 1 and 1,000 + 9 have one reading. 2^7-1,127 is more likely two cells."""
    groups, text = match.group().split(match["gap"]), match.string
    before, after = text[max(match.start() - 2, 0) : match.start()], text[match.end() : match.end() + 2]
    if re.match(r"[0-9]|[,. ][0-9]", after):
        return match.group()
    if could_be_list(groups) and not (before in ("^{", "^(", "_{") and after[:1] in ("}", ")")):
        if len(groups) < 3 or not before.endswith("^"):
            return match.group()
        _note()
    return "".join(groups)


def _note() -> None:
    note_ambiguity(Message("digits in groups, as in 97,101,103 or 97 101 103, are read as one number; ", AS_A_LIST))
