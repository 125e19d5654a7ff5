"""The text of an ideal, cut into the texts of its numbers."""

from __future__ import annotations

import re
from typing import NamedTuple

from polyff._runtime.arguments import brief
from qring.errors import ParseError
from qring.parsing import parse_integer

_OPENING = re.compile(r"(?:\\left\s*)?\\langle|[⟨〈]")
_CLOSING = re.compile(r"(?:\\right\s*)?\\rangle|[⟩〉]")
_POWER = re.compile(
    r"""\s* (?: \\frac\{1\}\{ (?P<scale>[1-9]\d*) \} )?
    \s* < (?P<generators>(?:[^<>]|<<)*) >
    \s* (?: (?:\^|\*\*) \s* [({]? \s* (?P<exponent>[-+]?\d+) \s* [)}]? )?
    \s* (?: / \s* (?P<denominator>0*[1-9]\d*) )?
    \s* (?: (?:\*|·|\\cdot) (?=\s*\S) )? \s*""",
    re.VERBOSE,
)
_COMMA = re.compile(r"(?<!\\),")  # with a backslash it is LaTeX's thin space


class Power(NamedTuple):
    """<generators>^exponent / denominator."""

    generators: list[str]
    exponent: int
    denominator: int


def is_in_angle_brackets(text: str) -> bool:
    """The sign << is a shift."""
    return "<" in text.replace("<<", "") or _OPENING.search(text) is not None


def powers(text: str) -> list[Power]:
    """The factors of a product such as ``<2, 1 + w>^2 * <3, 1 + w>/3``, in plain text or LaTeX."""
    plain = _CLOSING.sub(">", _OPENING.sub("<", text)).strip().strip("$")
    found, place = [], 0
    while place < len(plain):
        if (power := _POWER.match(plain, place)) is None:
            raise ParseError(f"{brief(text)} is not an ideal such as <2, 1 + w>/3, or a product of powers of those")
        exponent, scale, denominator = (parse_integer(power[n] or "1") for n in ("exponent", "scale", "denominator"))
        found.append(Power(_COMMA.split(power["generators"]), exponent, scale * denominator))
        place = power.end()
    return found


def listed(text: str) -> list[str]:
    """The items of ``(2, w - 1)``, ``[2, w - 1]`` or ``2, w - 1``. Text with no comma is one item."""
    items = _COMMA.split(text.strip())
    first, last = items[0], items[-1]
    for opening, closing in ("()", "[]"):
        if first.startswith(opening) and last.endswith(closing) and first.count(opening) > first.count(closing):
            return _COMMA.split(text.strip()[1:-1])
    return items
