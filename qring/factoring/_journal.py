"""The journal of a factorization: a ledger that is kept in an SQLite file. docs/formats.md describes it."""

from __future__ import annotations

import contextlib
import json
import math
import re
import sys
import time
from array import array
from collections.abc import Iterator

from polyff._runtime.arguments import brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.interrupts import uninterrupted
from qring._support.database import Database, FilePath, Format, checksum, decoded, opened
from qring.errors import JournalError
from qring.factoring._ledger import Ledger, Sieve, Trial
from qring.factoring._squares.finds import Finds
from qring.factoring._squares.search import BASE_BOUND

_TABLE = (
    "CREATE TABLE entries (id INTEGER PRIMARY KEY, head TEXT NOT NULL, checksum INTEGER NOT NULL, body BLOB NOT NULL)"
)
FORMAT = Format("a factorization", b"qrnf", {1: (_TABLE,)})

_SAVE_SECONDS = 0.5  # between two writes; a killed run loses no more than this, and the tasks that were running
_FIELDS = {"number": [], "divisor": [], "failures": [str, int, int, int], "relations": [int, int]}  # after the number


@contextlib.contextmanager
def opened_journal(path: FilePath, n: int) -> Iterator[Ledger]:
    """The journal of |n|, made if the file is missing or empty. Whatever ends the block, what was added is saved."""
    with opened(path, FORMAT, write=True) as database:
        journal = _Journal(database, abs(n))
        try:
            yield journal
        finally:
            journal.save()


class _Journal(Ledger):
    is_journal = True

    def __init__(self, database: Database, n: int) -> None:
        super().__init__()
        self._database, self._due = database, 0.0
        self._rows: dict[Sieve, list[int]] = {}
        self._new_divisors: list[int] = []
        self._new_failures: dict[tuple[int, Trial], int] = {}
        self._new_finds: dict[Sieve, Finds] = {}
        with uninterrupted(), database.transaction():
            if database.version is None:
                database.create_tables()
                self._insert("number", n)
        self._read(n)

    def _read(self, n: int) -> None:
        query = "SELECT id, CAST(head AS BLOB), checksum, CAST(body AS BLOB) FROM entries ORDER BY id"
        is_named = False
        for row, text, stored_checksum, body in self._database.execute(query):
            if text is None or body is None or checksum(text, body) != stored_checksum:
                raise self._damaged(row if is_named else None, "the checksum is wrong")
            if not _is_well_formed(head := decoded(text)) or is_named == (head[0] == "number"):
                raise self._damaged(row if is_named else None, "the entry is malformed")
            kind, number, fields = head[0], int(head[1], 16), head[2:]
            if kind == "number" and number != n:
                raise JournalError(f"{self._database.path} is the journal of {brief(number)}, not of {brief(n)}")
            if kind != "number" and (number < 2 or n % number):
                raise self._damaged(row, f"{brief(number)} is no divisor of the journal's number")
            if kind == "divisor":
                super().add_divisor(number)
            elif kind == "failures":
                super().add_failures(Trial(*fields[:3]), number, fields[3])
            elif kind == "relations":
                self._rows.setdefault(Sieve(number, *fields), []).append(row)
            is_named = True
            checkpoint()
        if not is_named:
            raise self._damaged(None, "it has no entries")

    def _damaged(self, row: int | None, cause: str) -> JournalError:
        if row is None:
            return self._database.damaged(f"it does not say which number it belongs to ({cause})")
        return self._database.damaged(
            f"{cause}. To go on without it, delete the row with id = {row} from the table entries"
        )

    def _insert(self, kind: str, number: int, *fields: str | int, body: bytes = b"") -> None:
        head = json.dumps([kind, f"{number:x}", *fields], separators=(",", ":"))
        self._database.execute("INSERT INTO entries VALUES (NULL, ?, ?, ?)", (head, checksum(head, body), body))

    def save(self) -> None:
        with uninterrupted():
            with self._database.transaction():
                for divisor in self._new_divisors:
                    self._insert("divisor", divisor)
                for (n, trial), count in self._new_failures.items():
                    self._insert("failures", n, *trial, count)
                for sieve, finds in self._new_finds.items():
                    self._insert("relations", *sieve, body=_packed(finds))
            self._new_divisors, self._new_failures, self._new_finds = [], {}, {}
        self._due = time.monotonic() + _SAVE_SECONDS

    def _save_if_due(self) -> None:
        if time.monotonic() >= self._due:
            self.save()

    def add_divisor(self, divisor: int) -> None:
        if divisor not in self.divisors:
            super().add_divisor(divisor)
            self._new_divisors.append(divisor)
            self.save()

    def add_failures(self, trial: Trial, n: int, count: int) -> None:
        super().add_failures(trial, n, count)
        self._new_failures[n, trial] = self._new_failures.get((n, trial), 0) + count
        self._save_if_due()

    def add_finds(self, sieve: Sieve, finds: Finds) -> None:
        if finds:
            with uninterrupted():
                self._new_finds.setdefault(sieve, Finds()).extend(finds)
            self._save_if_due()

    def last_sieve(self, n: int) -> Sieve | None:
        return max(
            (sieve for sieve in self._rows if sieve.n == n), key=lambda sieve: self._rows[sieve][-1], default=None
        )

    def finds(self, sieve: Sieve, primes: list[int]) -> Iterator[Finds]:
        for row in self._rows.get(sieve, ()):
            ((body,),) = self._database.execute("SELECT CAST(body AS BLOB) FROM entries WHERE id = ?", [row])
            finds = _unpacked(body)
            if finds is None or max(finds.columns, default=0) >= len(primes):
                raise self._damaged(row, "the relations are malformed")
            for root, columns, p, q in finds:
                if not 0 < p <= q or (root * root - p * q * math.prod(map(primes.__getitem__, columns))) % sieve.n:
                    raise self._damaged(row, "a relation is false")
                checkpoint()
            yield finds


def _is_well_formed(head: object) -> bool:
    if not (isinstance(head, list) and len(head) >= 2 and all(isinstance(item, str) for item in head[:2])):
        return False
    kind, number, *fields = head
    if list(map(type, fields)) != _FIELDS.get(kind) or not re.fullmatch("[0-9a-f]+", number):
        return False
    if kind == "relations":
        return fields[0] > 0 and 2 <= fields[1] <= BASE_BOUND.most
    return all(field >= 0 for field in fields[1:])


def _little_endian(words: array[int]) -> array[int]:
    """To or from that order."""
    if sys.byteorder == "big":
        words.byteswap()
    return words


def _packed(finds: Finds) -> bytes:
    length = max(root.bit_length() for root in finds.roots) // 8 + 1
    words = array("I", [len(finds), length]) + finds.large + finds.counts + finds.columns
    return _little_endian(words).tobytes() + b"".join(abs(root).to_bytes(length, "little") for root in finds.roots)


def _unpacked(body: bytes) -> Finds | None:
    count, length = (int.from_bytes(body[start : start + 4], "little") for start in (0, 4))
    end = len(body) - count * length
    if not length or end % 4 or end < 8 + 12 * count:
        return None
    words = _little_endian(array("I", body[8:end]))
    roots = [int.from_bytes(body[start : start + length], "little") for start in range(end, len(body), length)]
    finds = Finds(roots, words[: 2 * count], words[2 * count : 3 * count], words[3 * count :])
    return finds if sum(finds.counts) == len(finds.columns) else None
