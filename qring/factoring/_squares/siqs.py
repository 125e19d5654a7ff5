"""The self-initialising quadratic sieve."""

from __future__ import annotations

import contextlib
import itertools
from concurrent.futures import Executor
from typing import SupportsIndex

from polyff._runtime.arguments import Rng
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within
from qring.factoring._job import Job, Journal
from qring.factoring._ledger import Sieve
from qring.factoring._screen import USE_ECM, magnitude, screen
from qring.factoring._squares.factor_base import FactorBase, multipliers
from qring.factoring._squares.search import Batches, Outcome, checked_bound, search
from qring.factoring._squares.siqs_plan import Settings, settings_for
from qring.factoring._squares.siqs_work import FLOAT_BITS, SieveWork, relative_time, uses_kernels

FORCED_SIZE = Limit("siqs when it is forced", FLOAT_BITS, "{} bits", lifts=False)

# ``python -m benchmarks.tuning small_sieves`` times both sides of this.
_THREADS_FROM_BITS = 150
_SECONDS = {True: 0.12, False: 2.0}  # of sieving at 50 digits, compiled and not
_SECONDS_PER_CELL = {True: 8e-10, False: 1e-8}
_LEAST_TASKS = 40  # so that little is sieved after the last relation that is needed


def siqs(
    n: SupportsIndex,
    *,
    bound: SupportsIndex | None = None,
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    executor: Executor | None = None,
    journal: Journal = None,
    rng: Rng = None,
    force: bool = False,
) -> int | None:
    """A proper divisor of n by the self-initialising quadratic sieve: the fastest method for two large factors.

    Args:
        bound: The largest prime of the factor base. If it is given, None means that this base gave no divisor.
        executor: As for ``factor``.
        journal: As for ``factor``.
        force: Lifts the limit of 100 digits.

    It uses a multiplier and up to two large primes.

    >>> siqs(2**128 + 1) in (59649589127497217, 5704689200685129054721)
    True
    """
    n, bound, job = magnitude(n), checked_bound(bound), Job(workers, executor, rng)
    with within(timeout, "the sieve"):
        shortcut, divisor = screen(n, "siqs", force)
        divisor = divisor if shortcut else job.recorded(n, journal, lambda: split(n, job, bound).divisor)
    return divisor and min(divisor, n // divisor)


def run(
    n: SupportsIndex,
    *,
    bound: SupportsIndex | None = None,
    workers: SupportsIndex | None = None,
    rng: Rng = None,
    force: bool = False,
) -> Outcome:
    n, bound, job = magnitude(n), checked_bound(bound), Job(workers, None, rng)
    shortcut, divisor = screen(n, "siqs", force)
    return Outcome(n, shortcut, divisor) if shortcut else split(n, job, bound)


def split(n: int, job: Job, bound: int | None = None) -> Outcome:
    """The search on an odd composite that is no perfect power."""
    FORCED_SIZE.check(n.bit_length(), instead=USE_ECM)
    compiled = n.bit_length() >= _THREADS_FROM_BITS if job.is_remote else uses_kernels(n)
    return sieve(n, settings_for(n, compiled), compiled, job, bound)


def sieve(n: int, settings: Settings, compiled: bool, job: Job, bound: int | None = None) -> Outcome:
    """The search with these settings. It keeps the factor base that a journal's relations were found with."""

    def source(base: FactorBase) -> Batches:
        key, stored = Sieve(n, base.multiplier, base.bound), 0
        for finds in job.ledger.finds(key, base.primes):
            stored += len(finds)
            yield finds
        work = SieveWork(base, settings, compiled, job.source(stored))
        plan, seconds = work.plan, min(job.task_seconds, _SECONDS[compiled] * relative_time(n) / _LEAST_TASKS)
        size = max(1, int(seconds / _SECONDS_PER_CELL[compiled] / plan.width) >> plan.factor_count - 1)
        families = iter(plan.next_family, None)
        tasks = ((group,) for group in iter(lambda: list(itertools.islice(families, size)), []))
        shared = compiled and n.bit_length() >= _THREADS_FROM_BITS
        with contextlib.closing(job.results(work, tasks, threads=True, shared=shared)) as results:
            for _, finds in results:
                job.ledger.add_finds(key, finds)
                yield finds

    def grow(base: FactorBase) -> FactorBase:
        return FactorBase(n, 2 * base.bound, base.multiplier)

    last = job.ledger.last_sieve(n)
    if last and bound in (None, last.bound):
        base = FactorBase(n, last.bound, last.multiplier)
    else:
        base = FactorBase(n, bound or int(settings.bound), multipliers(n)[0])
    return search("siqs", base, source, job.rng, grow=None if bound else grow)
