"""Lenstra's elliptic curve method."""

from __future__ import annotations

import contextlib
from concurrent.futures import Executor
from typing import NamedTuple, SupportsIndex

from polyff._runtime.arguments import Rng, as_integer
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.factoring._groups.curve_runs import Bounds, curve_seconds, holds_gil, run_curves, uses_lanes
from qring.factoring._groups.lane_layout import LANES
from qring.factoring._groups.stages import checked_bounds
from qring.factoring._job import Job, Journal
from qring.factoring._ledger import Trial
from qring.factoring._screen import magnitude, screen


class Level(NamedTuple):
    bound: int
    curves: int


# By the digits of a factor that the level finds more often than not. From 15 digits on, these are the customary
# figures for a second bound of 100 times the first. The effort of a search is the sum of its curves' bounds.
LEVELS = {
    8: Level(120, 5),
    10: Level(300, 8),
    12: Level(700, 12),
    15: Level(2_000, 25),
    20: Level(11_000, 90),
    25: Level(50_000, 300),
    30: Level(250_000, 700),
    35: Level(1_000_000, 1_800),
    40: Level(3_000_000, 5_100),
    45: Level(11_000_000, 10_600),
    50: Level(43_000_000, 19_300),
}
_SECOND_BOUND_RATIO = 100
_DEFAULT_CURVES = 100
_SHARED_FROM_SECONDS = {False: 0.04, True: 3.0}  # of work that repays threads, and processes where it holds the GIL
_MAX_CURVES = 1 << 62


def ecm(
    n: SupportsIndex,
    *,
    bound: SupportsIndex | None = None,
    second_bound: SupportsIndex | None = None,
    curves: SupportsIndex | None = None,
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    executor: Executor | None = None,
    journal: Journal = None,
    rng: Rng = None,
) -> int | None:
    """A proper divisor of n, or None after ``curves`` random curves. The time goes by the size of the least factor.

    Args:
        bound: Of the prime powers in a curve's order. Without it, the bounds rise through those that suit factors of
            8 to 50 digits.
        second_bound: Of one further prime. The default is 100 times the bound.
        curves: With a bound, the default is 100. They run four at a time, so fewer take no less.
        executor: As for ``factor``.
        journal: As for ``factor``. The curves in it count towards ``curves``.

    A curve finds p when its order modulo p is within the bounds.

    >>> ecm(2**101 - 1, rng=1) in (7432339208719, 341117531003194129)
    True
    """
    n, job = magnitude(n), Job(workers, executor, rng)
    count = None if curves is None else min(as_integer(curves, "curves", minimum=0), _MAX_CURVES)
    if bound is None and second_bound is not None:
        raise ValueError("second_bound needs a bound")
    bounds = None if bound is None else Bounds(*checked_bounds(bound, second_bound, _SECOND_BOUND_RATIO))

    def search() -> int | None:
        if bounds is None:
            return rising(n, effort_for(max(LEVELS), count), job)
        return _try_curves(n, bounds, _DEFAULT_CURVES if count is None else count, job)

    with within(timeout, "ECM"):
        shortcut, divisor = screen(n, "ecm")
        return divisor if shortcut else job.recorded(n, journal, search)


def effort_for(digits: int, curves: int | None = None) -> int:
    """The effort of the levels up to this one, or of their first ``curves`` curves."""
    bounds = [level.bound for size, level in LEVELS.items() if size <= digits for _ in range(level.curves)]
    return sum(bounds[:curves])


def rising(n: int, effort: int, job: Job) -> int | None:
    """A proper divisor from the levels, as far as the effort goes. What the ledger holds is not done again."""
    for digits, (bound, curves) in LEVELS.items():
        count = effort // bound if digits == max(LEVELS) else min(curves, effort // bound)
        if divisor := _try_curves(n, Bounds(bound, bound * _SECOND_BOUND_RATIO), min(count, _MAX_CURVES), job):
            return divisor
        if (effort := effort - bound * curves) <= 0:
            break
    return None


def _try_curves(n: int, bounds: Bounds, total: int, job: Job) -> int | None:
    trial = Trial("ecm", *bounds)
    done = job.ledger.failures(trial, n)
    if (count := total - done) <= 0:
        return None
    saving = count * curve_seconds(n, bounds, in_lanes=False) / 2  # if half of the curves are needed
    in_lanes = job.is_remote or uses_lanes(n, saving)  # an executor's workers decide for themselves
    seconds, group = curve_seconds(n, bounds, in_lanes), LANES if in_lanes else 1
    size, source = group * max(1, int(job.task_seconds / seconds / group)), job.source(done)
    runs = (
        (n, bounds, min(size, count - start), source.getrandbits(64), saving if in_lanes else None)
        for start in range(0, count, size)
    )
    serial = holds_gil(n, bounds, in_lanes)
    shared = count > size and count * seconds >= _SHARED_FROM_SECONDS[serial]
    with (
        Progress(f"ECM, bound {bounds.first}", total=count, unit="curve") as progress,
        contextlib.closing(job.results(run_curves, runs, threads=not serial, shared=shared)) as results,
    ):
        for (_, _, curves, *_), divisor in results:
            if divisor:
                return divisor
            job.ledger.add_failures(trial, n, curves)
            progress.update(curves)
    return None
