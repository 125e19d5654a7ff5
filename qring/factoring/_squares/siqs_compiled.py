"""One thread's sieve, on the compiled kernels."""

from __future__ import annotations

import bisect
import math
import random
from collections.abc import Sequence
from typing import Any

import numpy as np

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.llvm import aligned
from qring.factoring._squares import siqs_cofactors, siqs_roots
from qring.factoring._squares import siqs_kernel as kernels
from qring.factoring._squares.factor_base import FactorBase
from qring.factoring._squares.finds import Finds
from qring.factoring._squares.siqs_plan import Family, Plan, settings_for
from qring.factoring._squares.siqs_vectors import GROUP, MATCHED, PACKINGS

Array = np.ndarray[Any, Any]

_ROUNDING_BITS = 2.0  # allowed for rounded logarithms and repeated primes
_CELLS_PER_CALL = 1 << 25  # some tens of milliseconds
_RECORDS = 8192  # that wait to be unpacked
_RHO_STEPS = 6  # times the fourth root of the largest cofactor
_WORD = 1 << 64
_NO_PRIME = 2**31 - 1  # fills the last group, with a root that never hits


class CompiledSieve:
    def __init__(self, plan: Plan) -> None:
        self._plan, count = plan, len(plan.primes)
        size = -(-count // GROUP) * GROUP
        primes = np.array(plan.primes + [_NO_PRIME] * (size - count), np.uint64)
        inverses = primes.copy()
        for _ in range(5):  # Newton's iteration modulo 2^64
            inverses *= np.uint64(2) - primes * inverses
        table = aligned((kernels.TABLE_ROWS, size), np.uint32)
        table[kernels.PRIME], table[kernels.INVERSE] = primes, inverses
        table[kernels.LIMIT] = np.uint64(2**32 - 1) // primes
        table[kernels.TAIL] = np.uint64(plan.width) // primes * primes
        table[kernels.TAIL, : plan.first_sieved] = plan.width
        self._logs = np.concatenate([plan.logs, np.zeros(size - count, np.uint8)])
        ends = [max(plan.first_sieved, bisect.bisect(plan.primes, plan.width // hits)) for hits in (4, 3, 2, 1)]
        repeating = -(-ends[-1] // GROUP) * GROUP
        # A run of groups shares one logarithm. One run begins where the primes that hit once at most do.
        shared = self._logs[np.minimum(np.arange(GROUP // 2, size, GROUP), count - 1)]
        edges = sorted({0, repeating, size, *(GROUP * (np.flatnonzero(np.diff(shared)) + 1)).tolist()})
        self._base = kernels.Base(
            table=table,
            inverses=inverses,
            logs=self._logs.copy(),
            bits=np.rint(np.log2(primes[: plan.first_sieved].astype(float)) * kernels.BIT).astype(np.uint32),
            runs=np.array([(edge, shared[min(edge // GROUP, shared.size - 1)]) for edge in edges], np.int64),
            first_sieved=plan.first_sieved,
            ends=tuple(ends),
            repeating=repeating,
            single_runs=sum(edge > repeating for edge in edges),
        )
        promising = math.log2(plan.double_bound) + _ROUNDING_BITS
        self._limits = kernels.Thresholds(
            plan.blank, plan.scale, promising, plan.large_bound, plan.primes[-1] ** 2, plan.double_bound
        )
        self._work = kernels.Work(
            roots=aligned((2, size), np.uint32),
            cells=aligned((plan.width,), np.uint8),
            hits=aligned((2 * size + MATCHED,), np.uint32),
            run_ends=np.zeros(len(edges), np.int64),
            marks=np.zeros(repeating, np.uint8),
            packings=aligned(PACKINGS.shape, np.uint32),
            records=np.empty((_RECORDS, kernels.RECORD), np.int64),
            columns=np.empty(32 * _RECORDS, np.uint32),
            filled=np.zeros(2, np.int64),
        )
        self._square_roots = np.array(plan.square_roots, float)
        self._steps = aligned((plan.factor_count + 1, size), np.uint32)
        self._work.packings[:], self._work.roots[:], self._steps[:] = PACKINGS, _NO_PRIME // 2, 0
        self._floats = np.empty((siqs_roots.PRODUCTS + plan.factor_count + 1, siqs_roots.TILE))
        self._roots: list[int] = []  # of the records

    def sieve(self, families: Sequence[Family]) -> Finds:
        """The finds of every polynomial of these families."""
        plan, work, finds = self._plan, self._work, Finds()
        work.filled[:], self._roots = 0, []
        batch = max(1, _CELLS_PER_CALL // (plan.width + 4 * len(plan.primes)))
        for family in families:
            polynomials, middles, done = self._start(family), family.middle_coefficients(), 0
            double, offset = 2 * family.a, family.a * plan.width
            while done < family.size:
                stop = min(done + batch, family.size)
                done = kernels.sieve_polynomials(done, stop, self._base, self._limits, polynomials, work)
                places = work.records[len(self._roots) : work.filled[0], : kernels.COFACTOR].tolist()
                self._roots += [double * position - offset + middles[number] for number, position in places]
                if done < stop:
                    self._unpack(finds)
                checkpoint()
        self._unpack(finds)
        return finds

    def _start(self, family: Family) -> kernels.Polynomials:
        plan, base, a = self._plan, self._base, family.a
        indices, factors, numerators = (
            np.array(family.indices),
            np.array(family.factors, float),
            np.array(family.numerators, float),
        )
        primes, roots = base.table[kernels.PRIME], self._work.roots
        siqs_roots.start_family(
            primes, self._square_roots, self._floats, factors, numerators, plan.width // 2, self._steps, roots
        )
        base.logs[:] = self._logs
        base.logs[indices] = 0
        return kernels.Polynomials(
            indices=indices,
            steps=self._steps,
            terms=numerators / factors,
            term_words=numerators.astype(np.uint64) * base.inverses[indices],
            a=float(a),
            quotient=plan.discriminant / a,
            a_word=np.uint64(a % _WORD),
            quotient_word=np.uint64(plan.discriminant * pow(a, -1, _WORD) % _WORD),
        )

    def _unpack(self, finds: Finds) -> None:
        """Move the records into the finds, but for those whose cofactor is no product of two large primes."""
        plan, work = self._plan, self._work
        cofactors, counts = work.records[: work.filled[0], kernels.COFACTOR :].T
        divisors = np.ones_like(cofactors)
        if (doubles := np.flatnonzero(cofactors > plan.large_bound)).size:
            divisors[doubles] = _divisors(cofactors[doubles], plan.double_bound)
        large = np.sort(np.stack([divisors, cofactors // divisors], axis=1))
        kept = large[:, 1] <= plan.large_bound
        finds.roots += [root for root, is_kept in zip(self._roots, kept.tolist(), strict=True) if is_kept]
        finds.large.frombytes(large[kept].astype(np.uint32).tobytes())
        finds.counts.frombytes(counts[kept].astype(np.uint32).tobytes())
        finds.columns.frombytes(work.columns[: work.filled[1]][np.repeat(kept, counts)].tobytes())
        work.filled[:], self._roots = 0, []


def _divisors(cofactors: Array, bound: int) -> Array:
    table, divisors = np.empty((siqs_cofactors.ROWS, cofactors.size)), np.ones(cofactors.size, np.int64)
    table[siqs_cofactors.MODULUS] = cofactors
    siqs_cofactors.split_cofactors(table, int(_RHO_STEPS * bound**0.25), divisors)
    return divisors


def warm_up() -> None:
    n = (2**31 - 1) * (2**61 - 1)
    plan = Plan(4 * n, FactorBase(n, 1000).primes[2:], settings_for(n, compiled=True), random.Random(0))
    family = plan.next_family()
    assert family is not None
    CompiledSieve(plan).sieve([family])
    _divisors(np.array([1009 * 1013]), 1 << 20)
