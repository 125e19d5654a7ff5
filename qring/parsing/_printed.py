"""Lines that qring prints, as input: each stands for the number or the polynomial that it is about."""

from __future__ import annotations

import re
from collections.abc import Iterator

# Not ours, but likewise read whole: width=16 poly=0x1021 init=0xffff ...
CATALOGUE_LINE = re.compile(r"\s*(?:[a-z]+ ?=.*\b)?poly ?= ?0x", re.IGNORECASE)

_RESULTS = [
    re.compile(pattern, re.DOTALL)
    for pattern in (
        r"([^:]+): (?:(?:probable |conditional )?prime|composite|neither) \(.*\)",
        r"([^:]+): (?:primitive|irreducible|irreducible, not primitive|reducible)(?:\n  .*)?",
        r"valid: ([0-9]+) is prime",
        r"(QuadraticRing\([^()]*\)) = Z\[.*",
        r"([^=]+) = <.*",  # a product of ideals
        r"(<[^=]+) = 1",
        r'\{"(?:n|polynomial)": "([^"]+)", .*\}',
    )
]
_DETAIL = re.compile(r"  [A-Za-z][-A-Za-z ]*: ")


def subject_of(text: str) -> str:
    """What a printed result is about. Other text stays as it is."""
    if ": " in text or " = " in text:
        for pattern in _RESULTS:
            if result := pattern.fullmatch(text.strip()):
                return result[1]
    return text


def subjects(lines: Iterator[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    """The lines, with each printed result as its subject, and without the indented details below it."""
    is_below_result = False
    for number, text in lines:
        if not (is_below_result and _DETAIL.match(text)):
            subject = subject_of(text)
            is_below_result = subject != text
            yield number, subject
