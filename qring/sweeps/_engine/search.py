"""What the runner, the journal and the verifier need to know about a search."""

from __future__ import annotations

import abc
from collections import Counter
from dataclasses import dataclass, field
from typing import Any, ClassVar, NamedTuple, SupportsIndex, TypeAlias

from polyff._runtime.arguments import as_integer, brief
from polyff._runtime.limits import Limit

# One result, as JSON holds it. Its first item is a position within its chunk.
Record: TypeAlias = list[Any]


class Paused(NamedTuple):
    """How far a long chunk has come. The journal keeps these records, and ``advance`` goes on from them."""

    records: list[Record]


@dataclass
class Audit:
    """What a check of some records found. The counters are keyed by a plural noun, such as "factors"."""

    checked: Counter[str] = field(default_factory=Counter)
    trusted: Counter[str] = field(default_factory=Counter)
    failures: list[str] = field(default_factory=list)

    def check(self, what: str, holds: bool, failure: str) -> None:
        if holds:
            self.checked[what] += 1
        else:
            self.failures.append(failure)


class Search(abc.ABC):
    """A question about each integer of ``span``. Instances are pickled and sent to the workers."""

    kind: ClassVar[str]
    position: ClassVar[str]  # the name of that integer
    releases_gil: ClassVar[bool] = False
    is_sparse: ClassVar[bool] = False  # it has no record of most positions, and each chunk is quick

    span: range

    @abc.abstractmethod
    def parameters(self) -> dict[str, Any]:
        """All that makes this search differ from another of its kind, as JSON holds it. Tuning is left out."""

    @classmethod
    def from_parameters(cls, parameters: dict[str, Any]) -> Search:
        return cls(**parameters)

    @abc.abstractmethod
    def chunk_length(self, start: int) -> int:
        """How many positions from ``start`` make a chunk: seconds of work, where that can be."""

    @abc.abstractmethod
    def run(self, chunk: range) -> list[Record]:
        """The records of a chunk, in order. They do not depend on how the span was cut."""

    def advance(self, chunk: range, earlier: list[Record] | None) -> list[Record] | Paused:
        """As ``run``, but it may pause. ``earlier`` is what it paused with, or stored records that lack something."""
        return self.run(chunk)

    def is_lacking(self, record: Record) -> bool:
        """Whether a stored record says less than this run asks for."""
        return False

    def is_checkpoint(self, record: Record) -> bool:
        """As ``is_well_formed``, for the records of a pause."""
        return False

    @abc.abstractmethod
    def is_well_formed(self, record: Record) -> bool:
        """Whether the items after the position have the right types and shape."""

    @abc.abstractmethod
    def is_found(self, record: Record) -> bool:
        """Whether the record is one of those sought."""

    def finding(self, record: Record) -> Any:
        """A record that was sought, as the caller gets it."""
        return record[0]

    @abc.abstractmethod
    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        """Check well-formed records: all that is cheap, and with ``recompute`` the rest too."""

    def audit_absences(self, audit: Audit, what: str, chunk: range, records: list[Record], recompute: bool) -> Audit:
        """For a sparse search: only running it again shows that none is missing."""
        silent = len(chunk) - len({record[0] for record in records})
        if not recompute:
            audit.trusted[what] += silent
        elif (fresh := self.run(chunk)) == records:
            audit.checked[what] += silent
        else:
            missing = [
                f"{self.position} = {record[0]}: a record is missing" for record in fresh if record not in records
            ]
            audit.failures += missing or [f"{self.describe(chunk)}: a new run gives other records"]
        return audit

    def describe(self, chunk: range) -> str:
        return f"{self.position} = {chunk.start}" + (f" to {chunk.stop - 1}" if len(chunk) > 1 else "")


def as_span(start: SupportsIndex, stop: SupportsIndex, minimum: int | None = None) -> range:
    start, stop = as_integer(start, "start", minimum=minimum), as_integer(stop, "stop", minimum=minimum)
    if stop < start:
        raise ValueError(f"the range ends before it starts: start is {brief(start)}, and stop is {brief(stop)}")
    return range(start, stop)


def checked_span(start: SupportsIndex, stop: SupportsIndex, bits: Limit) -> range:
    """``range(start, stop)``, without the numbers below 2."""
    span = as_span(start, stop, minimum=0)
    bits.check((span.stop - 1).bit_length())
    return range(max(span.start, 2), max(span.stop, 2))


def is_hex(value: Any) -> bool:
    return isinstance(value, str) and value != "" and not value.strip("0123456789abcdef")
