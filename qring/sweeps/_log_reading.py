"""A log in Brent and Zimmermann's format, read back so that it can be checked as a journal is."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator
from pathlib import Path

from polyff._gf2.order import irreducible_is_primitive
from polyff._gf2.plain import degree, trinomial
from polyff._runtime.arguments import brief
from qring.errors import JournalError, UndecidedError
from qring.parsing import decode_text, numbered_lines
from qring.sweeps._engine.journal import StoredChunk
from qring.sweeps._engine.search import Audit, Record
from qring.sweeps._trinomials import TrinomialSearch, _divides

_LINE = re.compile(
    r"""(?P<s>[1-9][0-9]{0,9}) \s+
    (?: (?P<word>u|primitive|irreducible) | (?P<degree>[0-9]{1,10}) \s+ p(?P<factor>[0-9a-fA-F]+) )""",
    re.VERBOSE,
)
_TELLING_FACTORS = 20  # so many of them choose between the two degrees that have the same range of s


def looks_like_log(start: bytes) -> bool:
    first = next(numbered_lines(decode_text(start)), None)
    return first is not None and _LINE.match(first[1]) is not None


class LoggedSearch(TrinomialSearch):
    """A record may also be [s, "primitive"], which no journal says."""

    def is_found(self, record: Record) -> bool:
        return record[1] in ("irreducible", "primitive")

    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        plain = [[record[0], "irreducible"] if self.is_found(record) else record for record in records]
        audit, what = super().audit(chunk, plain, recompute), "primitive trinomials"
        for s in (record[0] for record in records if record[1] == "primitive"):
            is_primitive = self._is_primitive(s) if recompute else None
            if is_primitive is None:
                audit.trusted[what] += 1
            else:
                audit.check(what, is_primitive, f"s = {s}: the trinomial is not primitive")
        return audit

    def _is_primitive(self, s: int) -> bool | None:
        try:
            return irreducible_is_primitive(trinomial(self.r, s))
        except UndecidedError:
            return None


class Log:
    """The lines of a log. It does not name its degree r: the last s is r // 2, and the factors tell the rest."""

    def __init__(self, path: Path) -> None:
        self._path, self._text = path, decode_text(path.read_bytes())
        self.search = LoggedSearch(self._degree())

    def _records(self) -> Iterator[Record]:
        previous = 0
        for number, text in numbered_lines(self._text):
            line = _LINE.fullmatch(text)
            if line is None or (line["factor"] and degree(int(line["factor"], 16)) != int(line["degree"])):
                raise JournalError(f"{self._path} is damaged: line {number}, {brief(text)}, is no line of a log")
            s = int(line["s"])
            if s <= previous:
                raise JournalError(f"{self._path} is damaged: line {number} has s = {s} after s = {previous}")
            previous = s
            yield [s, line["word"]] if line["word"] else [s, "factor", line["factor"].lower()]

    def _degree(self) -> int:
        last = max(record[0] for record in self._records())
        with_factors = (record for record in self._records() if record[1] == "factor")
        telling = [(s, int(factor, 16)) for s, _, factor in itertools.islice(with_factors, _TELLING_FACTORS)]
        votes = {r: sum(_divides(factor, r, s) for s, factor in telling) for r in (2 * last + 1, 2 * last)}
        best = max(votes, key=votes.__getitem__)
        if 2 * votes[best] < len(telling):
            raise JournalError(
                f"{self._path} is cut short or damaged: a log that ends at s = {last} is of degree {2 * last} or "
                f"{2 * last + 1}, and its factors fit neither"
            )
        return best

    def chunks(self) -> Iterator[StoredChunk]:
        """Runs of decided lines. What lies between them is missing."""
        run: list[Record] = []
        for record in self._records():
            if record[1] == "u":
                continue
            if run and (record[0] != run[-1][0] + 1 or len(run) >= self.search.chunk_length(run[0][0])):
                yield _chunk(run)
                run = []
            run.append(record)
        if run:
            yield _chunk(run)


def _chunk(records: list[Record]) -> StoredChunk:
    return StoredChunk(range(records[0][0], records[-1][0] + 1), records, None)
