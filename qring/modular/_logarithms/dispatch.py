"""Orders and logarithms in a residue ring: small exponents first, and then the quickest of the ways that are sure."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any

from polyff._arith.groups import Group, table_length
from polyff._arith.orders import expand, factored_order
from polyff._arith.words import WORD
from polyff._runtime.advice import FACTORS, Message
from polyff._runtime.arguments import as_integer, as_rng, brief
from polyff._runtime.cancelling import OutOfTime, time_limit
from polyff._runtime.limits import DAY, Limit, duration
from qring.errors import LimitError
from qring.modular._logarithms import rho
from qring.modular._logarithms.cycle import Cycle, Request
from qring.modular._structure import Factoring

if TYPE_CHECKING:
    from qring.modular._residue import Residues

_LOG_TIME = Limit("a logarithm", DAY, duration)

_SOON_FACTORED = 1 << 100
_KERNEL_SAVING = 2e-4  # seconds
_NEAR_SECONDS = 0.001  # for small exponents, before anything is factored
_FAR_SECONDS = 0.2  # and before a refusal or a long search
_LONG_SECONDS = 10.0
_FACTORING_SHARE = 1 / 4  # of the time of a sweep, which the order may make needless


def order_of(ring: Residues[Any], unit: Any, factoring: Factoring) -> int:
    """Modulo a large number, only so much of the totient is factored as holds the order."""
    arithmetic = ring._arithmetic
    if arithmetic.size < _SOON_FACTORED or ring._known_totient_factors is not None:
        return expand(factored_order(unit, ring._totient_factors(factoring), arithmetic.power, arithmetic.one))
    return expand(Cycle(ring, unit, Request("auto", factoring, as_rng(None))).period)


class _Sweep:
    """The search that needs no order: baby steps and giant steps.

    The powers of any base are on their cycle after ``tail`` steps. Before that, each is tried by itself.
    """

    def __init__(self, ring: Residues[Any], target: Any, base: Any) -> None:
        self._ring, self._target, self._base = ring._arithmetic, target, base
        self.tail = self._ring.size.bit_length()
        self._group = Group(self._ring, self._ring.one, self.tail)

    def first(self, low: int, high: int) -> int | None:
        if low < self.tail:
            value = self._ring.power(self._base, low)
            for x in self._group.steps(low, min(high, self.tail)):
                if value == self._target:
                    return x
                value = self._ring.multiply(value, self._base)
        return self._group.search(self._target, self._base, max(low, self.tail), high) if high > self.tail else None

    def seconds(self, width: int) -> float:
        width = min(width, 1 << 1000)
        babies = min(math.isqrt(width) + 1, table_length(self.tail))
        return (babies + width // babies) * rho.step_seconds(self._ring)

    def reach(self, seconds: float) -> int:
        """How many exponents it tries in about so long."""
        return self.tail + int(seconds / rho.step_seconds(self._ring) / 2) ** 2


def logarithm(ring: Residues[Any], target: Any, base: Any, request: Request) -> int | None:
    """The least x >= 0 with base^x = target, for raw residues."""
    word = ring._compiled(_KERNEL_SAVING) if request.method == "auto" else None
    if word and (log := word.log(target, base)) is not None:
        return log if log >= 0 else None
    sweep = _Sweep(ring, target, base)
    if (log := sweep.first(0, sweep.tail if ring.size < WORD else sweep.reach(_NEAR_SECONDS))) is not None:
        return log
    try:
        cycle = Cycle(ring, base, request)
        if not cycle.may_hold(target):
            return None
        seconds, cause = cycle.estimate(target)
        _LOG_TIME.check(seconds, request.factoring.force, cause)
    except LimitError:
        if (log := sweep.first(0, sweep.reach(_FAR_SECONDS))) is None:
            raise
        return log
    if seconds > _LONG_SECONDS and (log := sweep.first(0, sweep.reach(_FAR_SECONDS))) is not None:
        return log
    return _first_from(sweep.tail, cycle.log(target, cycle.generator, cycle.period), cycle)


def _first_from(low: int, log: int | None, cycle: Cycle) -> int | None:
    return None if log is None else low + (log - low) % expand(cycle.period)


def as_bounds(bounds: Any) -> tuple[int, int]:
    pair = list(itertools.islice(bounds, 3)) if isinstance(bounds, Iterable) and not isinstance(bounds, range) else []
    if len(pair) != 2:
        raise TypeError(f"bounds must be a pair (low, high), not {brief(bounds)}")
    low, high = (as_integer(bound, "each of bounds") for bound in pair)
    if low > high:
        raise ValueError(f"bounds must be (low, high) with low <= high, not ({brief(low)}, {brief(high)})")
    return low, high


def bounded_logarithm(ring: Residues[Any], target: Any, base: Any, low: int, high: int, request: Request) -> int | None:
    """The least x of ``range(low, high)`` with base^x = target. Only a unit has negative powers."""
    arithmetic = ring._arithmetic
    if low < 0 and arithmetic.inverse(base) is not None:
        moved = arithmetic.multiply(target, arithmetic.power(base, -low))
        log = bounded_logarithm(ring, moved, base, 0, high - low, request)
        return None if log is None else low + log
    sweep, low = _Sweep(ring, target, base), max(low, 0)
    start = min(high, low + sweep.reach(_NEAR_SECONDS))
    if (log := sweep.first(low, start)) is not None or start == high:
        return log
    seconds = sweep.seconds(high - start)
    try:
        with time_limit(min(seconds, _LOG_TIME.most) * _FACTORING_SHARE):
            cycle = Cycle(ring, base, request)
    except (OutOfTime, LimitError):
        cause = Message(
            "without the order of the base, the whole interval must be searched, and ", FACTORS, " may help"
        )
        return _swept(sweep, start, high, request, cause)
    return _with_period(cycle, sweep, target, start, high, request) if cycle.may_hold(target) else None


def _with_period(cycle: Cycle, sweep: _Sweep, target: Any, low: int, high: int, request: Request) -> int | None:
    """Any logarithm shows which is the least within the bounds. A walk that finds none shows nothing."""
    width = min(high - low, expand(cycle.period))
    whole, swept, walked = cycle.estimate(target).seconds, sweep.seconds(width), rho.kangaroo_seconds(cycle.ring, width)
    log, cause = None, "the bounds are too far apart"
    if walked < min(whole, swept):
        _LOG_TIME.check(walked, request.factoring.force, cause)
        log = rho.kangaroo(cycle.ring, target, cycle.generator, low, width, request.rng)
        cause = "a random walk found none within the bounds, and it takes that long to be sure"
    if log is None:
        if swept < whole:
            return _swept(sweep, low, low + width, request, cause)
        _LOG_TIME.check(whole, request.factoring.force, cause)
        log = cycle.log(target, cycle.generator, cycle.period)
    log = _first_from(low, log, cycle)
    return log if log is not None and log < high else None


def _swept(sweep: _Sweep, low: int, high: int, request: Request, cause: str) -> int | None:
    _LOG_TIME.check(sweep.seconds(high - low), request.factoring.force, cause)
    return sweep.first(low, high)
