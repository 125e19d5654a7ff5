"""The search for Mersenne primes."""

from __future__ import annotations

from typing import Any, SupportsIndex

import gmpy2

from polyff._arith.primes import primes
from polyff._runtime.arguments import as_integer
from polyff._runtime.limits import Limit
from qring._arith.limits import LUCAS_LEHMER, MERSENNE_CANDIDATES
from qring._support.database import FilePath
from qring.proofs import MersenneVerdict, lucas_lehmer, mersenne_factor
from qring.proofs._mersenne import sequence
from qring.proofs._mersenne.lucas_lehmer import conclude
from qring.sweeps._engine.runner import run
from qring.sweeps._engine.search import Audit, Paused, Record, Search, checked_span, is_hex

_EXPONENTS = Limit("an exponent in the search for Mersenne primes", 32, "{} bits", lifts=False)

# A test costs about p^2.5. This makes a chunk a fraction of a second, or else a single prime.
_CHUNK_WORK = 1 << 32
_TRANSFORM_PAYS_FROM = 10_000  # from here a test is about eight times cheaper
_STAGE_SECONDS = 60.0  # between two checkpoints of one test


class MersenneSearch(Search):
    """Each prime p has a record: [p, "factor", hex], [p, "residue", hex] or [p, "prime"].

    A test that has paused has [p, steps, the term in hex].
    """

    kind = "mersenne"
    position = "p"

    def __init__(self, start: SupportsIndex, stop: SupportsIndex, trial_bits: SupportsIndex | None = None) -> None:
        self.span = checked_span(start, stop, _EXPONENTS)
        self.trial_bits = None if trial_bits is None else as_integer(trial_bits, "trial_bits", minimum=0)

    def parameters(self) -> dict[str, Any]:
        return {"start": self.span.start, "stop": self.span.stop}

    def chunk_length(self, start: int) -> int:
        return int(gmpy2.next_prime(start + min(_CHUNK_WORK // start**2, 256))) - start

    def run(self, chunk: range) -> list[Record]:
        return [_test(p, self._bits(p)) for p in primes(chunk.start, chunk.stop)]

    def _bits(self, p: int) -> int:
        return _usual_bits(p) if self.trial_bits is None else self.trial_bits

    def advance(self, chunk: range, earlier: list[Record] | None) -> list[Record] | Paused:
        exponents = list(primes(chunk.start, chunk.stop))
        if len(exponents) != 1:
            return self.run(chunk)
        stage = sequence.steps_in(p := exponents[0], _STAGE_SECONDS)
        if not earlier and stage >= p - 2:
            return self.run(chunk)
        if not earlier and (factor := mersenne_factor(p, self._bits(p), force=True)):
            return [[p, "factor", f"{factor:x}"]]
        state = sequence.advance(_state(earlier[0]) if earlier else sequence.State(p), stage)
        return Paused([[p, state.steps, f"{state.term:x}"]]) if state.steps_left else [_record(p, conclude(state))]

    def is_checkpoint(self, record: Record) -> bool:
        shaped = len(record) == 3 and type(record[1]) is int and is_hex(record[2])
        return shaped and record[0] > 2 and gmpy2.is_prime(record[0]) and _state(record).is_sound()

    def is_well_formed(self, record: Record) -> bool:
        return record[1:] == ["prime"] or (
            len(record) == 3 and record[1] in ("factor", "residue") and is_hex(record[2])
        )

    def is_found(self, record: Record) -> bool:
        return bool(record[1] == "prime")

    def audit(self, chunk: range, records: list[Record], recompute: bool) -> Audit:
        audit = Audit()
        if [record[0] for record in records] != list(primes(chunk.start, chunk.stop)):
            audit.failures.append(f"{self.describe(chunk)}: there must be one record for each prime")
        for record in records:
            p = record[0]
            if record[1] == "factor":
                q = int(record[2], 16)
                proper = q > 1 and q.bit_length() < p and pow(2, p, q) == 1
                audit.check("factors", proper, f"p = {p}: the factor is not one")
            elif recompute:
                fresh = _test(p, 0)
                audit.check("Lucas-Lehmer results", fresh == record, f"p = {p}: a new test gives {fresh[1:]}")
            else:
                audit.trusted["Lucas-Lehmer results"] += 1
        return audit


def _usual_bits(p: int) -> int:
    """One more bit finds a factor once in ``bits`` tries, and costs 2^bits / p: stop where a test costs less."""
    return max(0, (p**3).bit_length() - (11 if p < _TRANSFORM_PAYS_FROM else 14))


def _test(p: int, trial_bits: int) -> Record:
    return _record(p, lucas_lehmer(p, trial_bits=trial_bits, force=True))


def _state(checkpoint: Record) -> sequence.State:
    return sequence.State(checkpoint[0], checkpoint[1], int(checkpoint[2], 16))


def _record(p: int, verdict: MersenneVerdict) -> Record:
    if verdict:
        return [p, "prime"]
    return [p, "residue", f"{verdict.residue:016x}"] if verdict.factor is None else [p, "factor", f"{verdict.factor:x}"]


def mersenne_exponents(
    start: SupportsIndex,
    stop: SupportsIndex | None = None,
    *,
    journal: FilePath | None = None,
    executor: Any = None,
    workers: SupportsIndex | None = None,
    trial_bits: SupportsIndex | None = None,
    timeout: float | None = None,
    force: bool = False,
) -> list[int]:
    """The p in ``range(start, stop)`` for which 2^p - 1 is prime, proved.

    The journal keeps a checkpoint about once a minute inside a long test.

    Args:
        start: The least p. If it is the only argument, it is the stop.
        stop: One past the greatest p.
        trial_bits: Factors below 2^trial_bits are sought first. The default grows with p.
        force: It lifts the limits of ``proofs.lucas_lehmer``.

    >>> mersenne_exponents(100, 700)
    [107, 127, 521, 607]
    """
    search = MersenneSearch(0, start, trial_bits) if stop is None else MersenneSearch(start, stop, trial_bits)
    if search.span:
        last = search.span[-1]
        LUCAS_LEHMER.check(last, force)
        bits = min(search.trial_bits or 0, last // 2, LUCAS_LEHMER.most)
        MERSENNE_CANDIDATES.check((1 << bits) // (2 * last), force)
    return run(search, journal, executor, workers, timeout).found
