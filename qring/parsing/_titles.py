"""Tell the title or header above a column from a mistyped first entry, which must be reported."""

from __future__ import annotations

import re

from polyff._runtime.text import clean
from qring.parsing._tokens import ERROR_CELL, MISSING_VALUE, SPELLINGS

PLACEHOLDER = re.compile(r"(?:col(?:umn)?|field|var|unnamed:?|V|table|sheet)[ _]?[0-9]{1,2}", re.IGNORECASE)

_PRINTED = re.compile(r"QuadraticRing\(|\s*width ?= ?[0-9]")  # words, but entries
_POLYNOMIAL_WORDS = ("x", "X", "Mod", "mod", "Poly", "BinaryPoly", "GF", "modulus", "domain", "ZZ")
_WORD = re.compile(r"(?<![\w\\])(?:[^\W\d_]|\ufffd)+")
_DATE = re.compile(r"[0-9]{4}-[01][0-9]-[0-3][0-9]\b.*|[0-9]{1,2}([./])[0-9]{1,2}\1[0-9]{4}\b(?!\.[0-9]).*")
_LONGEST = 1000


def is_title(text: str, *, is_first: bool, of_polynomials: bool) -> bool:
    """Whether it is words, such as "n", "a(n)" or "Primes below 100". "1O1", "NaN" and "nextprime(7)" are not."""
    if len(text) > _LONGEST or text.isdigit():
        return False
    text = clean(text)
    if ERROR_CELL.match(text) or MISSING_VALUE.fullmatch(text) or _PRINTED.match(text):
        return False
    if _DATE.fullmatch(text) or PLACEHOLDER.fullmatch(text):
        return True
    if re.fullmatch(r"[(\[]?-[)\]]?", text):  # "no unit", below a header
        return not is_first
    if text in ("M", "F", "R", "modulus", "domain"):  # known words, but no entries by themselves
        return True
    if re.match(r"\W*[0-9]", text):
        return False
    unknown = [
        word
        for word in _WORD.finditer(text)
        if word.group() not in SPELLINGS
        and word.group() not in _POLYNOMIAL_WORDS
        and not (of_polynomials and len(word.group()) == 1)
    ]
    if not any(map(str.isdigit, text)):
        return bool(unknown)
    prose = [word for word in unknown if len(word.group()) > 1 and not re.match(r"[\w(\[]", text[word.end() :][:1])]
    return len(prose) > 1 or (len(prose) == 1 and len(prose[0].group()) > 2 and (is_first or ":" in text))
