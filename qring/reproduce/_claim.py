"""One statement of a paper, or one check of our own, beside what we compute."""

from __future__ import annotations

import re
from collections.abc import Iterable
from dataclasses import asdict, dataclass, replace
from fractions import Fraction
from typing import Any

# The papers. docs/bibliography.md gives their titles.
RINGS = "Vaskouski, Kondratyionok and Prochorov"
LECTURE = "Yudaev"
BARASH = "Barash"
SQUARING = "Brent, Larvala and Zimmermann, in Barash"
TRINOMIAL_SEARCH = "Brent and Zimmermann"
SURVEY = "A survey of primality tests"
ARITHMETIC = "Sergienko and others"
OURS = "Our own check"

_NUMBER = re.compile(r"-?\d+(?:\.\d+)?")


@dataclass(frozen=True)
class Claim:
    """A published value and ours.

    Attributes:
        source: Who published it.
        statement: What is computed, and over which range.
        published: The value that the source states, or that follows from what it prints. For a check of our own,
            the value that we expect.
        ours: The value computed now.
        correction: For a known mistake of the source, the right value. Otherwise None.
        measured: Whether the value is a timing, which belongs to one program on one machine and need not agree.
        own_check: Whether no source makes the statement.
        tolerance: For a rounded value, how far the number in ours may be from it. Otherwise None.
    """

    source: str
    statement: str
    published: str
    ours: str
    correction: str | None = None
    measured: bool = False
    own_check: bool = False
    tolerance: float | None = None

    @property
    def agrees(self) -> bool:
        """Whether ours is the published value, to within any tolerance."""
        theirs, ours = _NUMBER.search(self.published), _NUMBER.search(self.ours)
        if self.tolerance is not None and theirs and ours:
            return abs(Fraction(theirs[0]) - Fraction(ours[0])) <= self.tolerance
        return self.ours == self.published

    @property
    def as_expected(self) -> bool:
        """Whether ours is the published value, or for a known mistake the corrected one."""
        return self.measured or (self.agrees if self.correction is None else self.ours == self.correction)

    def to_dict(self) -> dict[str, Any]:
        """What ``qring reproduce --json`` prints.

        >>> record = Claim("A paper", "1 + 1", published="3", ours="2", correction="2").to_dict()
        >>> record["agrees"], record["as_expected"]
        (False, True)
        """
        return asdict(self) | {"agrees": self.agrees, "as_expected": self.as_expected}

    def __str__(self) -> str:
        if not self.as_expected:
            outcome = "UNEXPECTED" + ("" if self.correction is None else f": the right value is {self.correction}")
        elif self.agrees:
            outcome = "agrees" if self.tolerance is None else f"agrees to within {self.tolerance:g}"
        else:
            outcome = f"differs: {'a timing' if self.measured else 'a known mistake'}"
        label = "expected" if self.own_check else "published"
        return f"{self.source}: {self.statement}\n  {label}: {self.published} | ours: {self.ours} | {outcome}"


def claim(source: str, statement: str, published: object, ours: object, *, correction: object = None) -> Claim:
    right = None if correction is None else _text(correction)
    return Claim(source, statement, _text(published), _text(ours), right, own_check=source == OURS)


def near(source: str, statement: str, published: str, ours: str, tolerance: float) -> Claim:
    return replace(claim(source, statement, published, ours), tolerance=tolerance)


def holds(source: str, statement: str, outcomes: Iterable[object]) -> Claim:
    """For a statement about every case of a range. ``outcomes`` has one truth value for each case."""
    results = list(map(bool, outcomes))
    ours = f"{results.count(False)} exceptions" if results else "no case was tried"
    cases = "1 case" if len(results) == 1 else f"{len(results)} cases"
    return claim(source, f"{statement} ({cases})", "0 exceptions", ours)


def _text(value: object) -> str:
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, list):
        return ", ".join(map(str, value)) or "none"
    return str(value)
