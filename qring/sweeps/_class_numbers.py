"""The search for small class numbers."""

from __future__ import annotations

import math
from typing import Any, SupportsIndex

import qring
from polyff._runtime.arguments import as_integer
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit
from qring._support.database import FilePath
from qring.sweeps._engine.runner import run
from qring.sweeps._engine.search import Audit, Record, Search, as_span

_DISCRIMINANTS = Limit("the discriminants of a search for class numbers", 52, "{} bits", lifts=False)

_WINDOW = 1 << 20  # discriminants that are counted at once
_FAR = 1 << 40  # from here such a window takes too long, and a chunk is a few discriminants
_FAR_WORK = 1 << 31


class ClassNumberSearch(Search):
    """A record is [D, h], for each fundamental D whose class number is small enough."""

    kind = "classes"
    position = "D"
    releases_gil = True
    is_sparse = True

    def __init__(self, start: SupportsIndex, stop: SupportsIndex, at_most: SupportsIndex | None) -> None:
        self.span = as_span(start, stop)
        self._at_most = None if at_most is None else as_integer(at_most, "at_most", minimum=1)
        if self.span:
            _DISCRIMINANTS.check(max(abs(self.span[0]), abs(self.span[-1])).bit_length())

    def parameters(self) -> dict[str, Any]:
        return {"start": self.span.start, "stop": self.span.stop, "at_most": self._at_most}

    def chunk_length(self, start: int) -> int:
        return _WINDOW if abs(start) < _FAR else _FAR_WORK // math.isqrt(abs(start))

    def run(self, chunk: range) -> list[Record]:
        table = qring.forms.class_table(chunk.start, chunk.stop, force=True)  # the search has its own limit
        if self._at_most is not None:
            table = table[table["class_number"] <= self._at_most]
        return list(map(list, table[["discriminant", "class_number"]].tolist()))

    def is_well_formed(self, record: Record) -> bool:
        return len(record) == 2 and type(record[1]) is int

    def is_found(self, record: Record) -> bool:
        return True

    def finding(self, record: Record) -> tuple[int, int]:
        return record[0], record[1]

    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        audit, last = Audit(), chunk.start - 1
        for discriminant, number in records:
            checkpoint()
            is_sought = last < discriminant and number <= (self._at_most or number)
            right = is_sought and qring.forms.is_fundamental(discriminant)
            right = right and qring.forms.class_number(discriminant) == number
            audit.check("class numbers", right, f"D = {discriminant}: the record of the class number {number} is wrong")
            last = discriminant
        return self.audit_absences(audit, "integers that were not listed", chunk, records, recompute)


def class_numbers(
    start: SupportsIndex,
    stop: SupportsIndex,
    at_most: SupportsIndex | None = None,
    *,
    journal: FilePath | None = None,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    timeout: float | None = None,
) -> list[tuple[int, int]]:
    """The fundamental discriminants in ``range(start, stop)`` whose class numbers are small, with no hypothesis.

    Args:
        start: The least discriminant. Either end may have either sign.
        stop: One past the greatest.
        at_most: The largest class number to list. None lists all.

    Returns:
        The pairs (D, h), by rising D.

    >>> class_numbers(-1000, -100, at_most=2)
    [(-427, 2), (-403, 2), (-267, 2), (-235, 2), (-232, 2), (-187, 2), (-163, 1), (-148, 2), (-123, 2), (-115, 2)]
    """
    return run(ClassNumberSearch(start, stop, at_most), journal, executor, workers, timeout).found
