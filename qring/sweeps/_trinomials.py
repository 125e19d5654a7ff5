"""The search for primitive trinomials."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterable
from typing import Any, SupportsIndex

from polyff import TrinomialResult, classify_trinomials
from polyff._gf2 import arithmetic
from polyff._gf2.factoring import swan_excludes
from polyff._gf2.order import keep_primitive
from polyff._gf2.plain import X, as_degree, degree
from polyff._runtime.arguments import as_divisors
from polyff._runtime.timeouts import within
from qring._support.database import FilePath
from qring.sweeps._engine.runner import run
from qring.sweeps._engine.search import Audit, Record, Search, is_hex

# The cost of one s grows as r^2, so chunks shrink again at the degrees where one would take many minutes.
_CHUNK_WORK = 1 << 49


class TrinomialSearch(Search):
    """A record is [s, "swan"], [s, "factor", hex], [s, "residue", hex] or [s, "irreducible"]."""

    kind = "trinomials"
    position = "s"
    releases_gil = True

    def __init__(self, r: SupportsIndex, all_factors: bool = False) -> None:
        self.r, self._all_factors = as_degree(r), all_factors
        self.span = range(1, self.r // 2 + 1)

    def parameters(self) -> dict[str, Any]:
        return {"r": self.r}

    def chunk_length(self, start: int) -> int:
        tapering = min(self.r // 32, (self.span.stop - start) // 4)  # so that the workers end together
        return max(3, min(max(tapering, 64), 1024, _CHUNK_WORK // self.r**2))

    def run(self, chunk: range) -> list[Record]:
        return list(map(_record, classify_trinomials(self.r, chunk.start, chunk.stop, always_factor=self._all_factors)))

    def advance(self, chunk: range, earlier: list[Record] | None) -> list[Record]:
        if earlier is None:
            return self.run(chunk)
        records: list[Record] = []
        for lacking, group in itertools.groupby(earlier, self.is_lacking):
            part = list(group)
            records += self.run(range(part[0][0], part[-1][0] + 1)) if lacking else part
        return records

    def is_lacking(self, record: Record) -> bool:
        return self._all_factors and record[1] in ("swan", "residue")

    def is_well_formed(self, record: Record) -> bool:
        if len(record) == 3:
            return record[1] in ("factor", "residue") and is_hex(record[2])
        return record[1:] in (["swan"], ["irreducible"])

    def is_found(self, record: Record) -> bool:
        return bool(record[1] == "irreducible")

    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        audit = Audit()
        if len(records) != len(chunk) or [record[0] for record in records] != list(chunk):
            audit.failures.append(f"{self.describe(chunk)}: there must be one record for each s")
        for record in records:
            s, reason = record[:2]
            what = "residues" if reason == "residue" else "irreducible trinomials"
            if reason == "swan":
                audit.check(
                    "uses of Swan's theorem", swan_excludes(self.r, s), f"s = {s}: Swan's theorem does not apply"
                )
            elif reason == "factor":
                audit.check("factors", _divides(int(record[2], 16), self.r, s), f"s = {s}: the factor is not one")
            elif recompute:
                (fresh,) = classify_trinomials(self.r, s, s + 1, depth=0)
                audit.check(what, _record(fresh) == record, f"s = {s}: a new test gives {_record(fresh)[1:]}")
            else:
                audit.trusted[what] += 1
        return audit


def _record(result: TrinomialResult) -> Record:
    evidence = result.residue if result.factor is None else result.factor
    return [result.s, result.reason] if evidence is None else [result.s, result.reason, f"{evidence:x}"]


@functools.lru_cache(maxsize=1024)
def _outer_terms(r: int, factor: int) -> int:
    return arithmetic.power_modulo(X, r, factor) ^ 1


def _divides(factor: int, r: int, s: int) -> bool:
    return 0 < degree(factor) < r and arithmetic.power_modulo(X, s, factor) == _outer_terms(r, factor)


def trinomials(
    r: SupportsIndex,
    *,
    journal: FilePath | None = None,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    irreducible: bool = False,
    factors: Iterable[SupportsIndex] | None = None,
    all_factors: bool = False,
    timeout: float | None = None,
) -> list[int]:
    """The s <= r/2 for which x^r + x^s + 1 is primitive, in rising order.

    Args:
        r: The degree.
        irreducible: Whether to list the irreducible ones, primitive or not. One journal serves both questions.
        factors: Divisors of 2^r - 1.
        all_factors: Whether the journal gets the least factor of every reducible trinomial, so that ``verify`` need
            trust none of them. That also completes the chunks which it holds already.

    >>> trinomials(521)
    [32, 48, 158, 168]
    """
    search, known = TrinomialSearch(r, all_factors), as_divisors(factors)
    with within(timeout, "the search"):
        found = run(search, journal, executor, workers).found
        return found if irreducible else keep_primitive(search.r, found, known)
