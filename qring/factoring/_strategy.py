"""How ``factor`` splits a composite with no small prime: by its shape, rho, p - 1, ECM, then the sieve."""

from __future__ import annotations

from collections.abc import Callable

from polyff._arith.flint_sieve import sieved_primes
from polyff._runtime.advice import Argument, Message
from polyff._runtime.arguments import brief
from qring.factoring._elementary import algebraic
from qring.factoring._elementary.fermat import difference_of_squares, near_ratio
from qring.factoring._elementary.rho import rho
from qring.factoring._groups import ecm
from qring.factoring._groups.pm1 import p_minus_one
from qring.factoring._groups.pp1 import SECOND_BOUND_RATIO
from qring.factoring._job import Job
from qring.factoring._ledger import Trial
from qring.factoring._screen import SIZES, digits, exceeds_limit, proper
from qring.factoring._squares import siqs
from qring.factoring._squares.siqs_work import KERNELS, relative_time

# Checked by ``python -m benchmarks.tuning strategy``. Effort is the sum of the first bounds of ECM's curves.
_SHAPES_FROM_BITS = 160  # a smaller number gets one step of Fermat's method; from here, the whole look is under 1%
_FERMAT_STEPS = 3000
_RATIO_MULTIPLIERS = 200
_RHO_STEPS = 1000
_QUICK_BOUND = 1000  # of p - 1
_QUICK_EFFORT = 1500
_QUICK_BELOW_BITS = 145  # a smaller number gets no more than that effort
_EFFORT_SCALE = 1.5  # times 2^(bits / _DOUBLING_BITS): about a sixth of the time that the compiled sieve will need
_DOUBLING_BITS = 11.5
_DEEP_AFTER_EFFORT = 60_000  # p - 1 runs again here, with a bound of a share of the whole effort
_DEEP_SHARE = 50
_DEEP_MAX_BOUND = 10**6
_OVERSIZE_DIGITS = 25  # of the factors sought in a number that is too large to sieve
_FLINT_FROM_BITS = 135  # FLINT's sieve, with the start of its process, then beats our portable one
_SAVED_SECONDS = 0.3  # by our compiled sieve over FLINT's, at 50 digits
_PROCESS_SECONDS = 0.12


def split(n: int, job: Job, force: bool) -> int:
    """A proper divisor. What the job's ledger has tried on a multiple of n is not repeated."""
    oversize = exceeds_limit(n, "siqs") and not force
    effort = ecm.effort_for(_OVERSIZE_DIGITS) if oversize else _effort_before_sieve(n)
    if divisor := _by_small_steps(n, job) or (job.ledger.last_sieve(n) is None and _by_groups(n, effort, job)):
        return divisor
    if oversize:
        tried = f"the composite {brief(n)} shows no factor of up to about {_OVERSIZE_DIGITS} digits, and "
        SIZES["siqs"].check(digits(n), instead=Message(tried, Argument("method", "ecm"), " looks for larger ones"))
    return _sieve(n, job)


def _once(n: int, trial: Trial, job: Job, search: Callable[[], int | None]) -> int | None:
    if job.ledger.failures(trial, n):
        return None
    if (divisor := search()) is None:
        job.ledger.add_failures(trial, n, 1)
    return divisor


def _p_minus_one(n: int, bound: int, job: Job) -> int | None:
    trial = Trial("pollard_pm1", bound, SECOND_BOUND_RATIO * bound)
    return _once(n, trial, job, lambda: p_minus_one(n, trial.bound, trial.second_bound, job.rng))


def _by_small_steps(n: int, job: Job) -> int | None:
    return (
        near_ratio(n, 1)
        or _once(n, Trial("pollard_rho", _RHO_STEPS, 0), job, lambda: rho(n, _RHO_STEPS, job.rng))
        or _p_minus_one(n, _QUICK_BOUND, job)
        or (_by_shape(n) if n.bit_length() >= _SHAPES_FROM_BITS else None)
    )


def _by_shape(n: int) -> int | None:
    divisor = next(filter(None, (proper(multiple, n) for multiple in algebraic.of_cofactor(n))), None)
    return divisor or near_ratio(n, _RATIO_MULTIPLIERS) or difference_of_squares(n, _FERMAT_STEPS)


def _by_groups(n: int, effort: int, job: Job) -> int | None:
    divisor = ecm.rising(n, min(effort, _DEEP_AFTER_EFFORT), job)
    if divisor or effort <= _DEEP_AFTER_EFFORT:
        return divisor
    bound = min(effort // _DEEP_SHARE, _DEEP_MAX_BOUND)
    return _p_minus_one(n, bound, job) or ecm.rising(n, effort, job)


def _sieve(n: int, job: Job) -> int:
    """By FLINT's sieve while compiling ours would not be repaid, unless the work is to be kept or sent elsewhere."""
    saving = _PROCESS_SECONDS + _SAVED_SECONDS * relative_time(n)
    is_plain = not job.is_remote and not job.ledger.is_journal
    by_flint = is_plain and n.bit_length() >= _FLINT_FROM_BITS and not KERNELS.repays(saving)
    found = sieved_primes(n) if by_flint else []
    divisor = proper(max(found, default=1), n) or siqs.split(n, job).divisor
    assert divisor  # without a bound, the factor base grows until the sieve succeeds
    return divisor


def _effort_before_sieve(n: int) -> int:
    if n.bit_length() < _QUICK_BELOW_BITS:
        return _QUICK_EFFORT
    return _QUICK_EFFORT + int(_EFFORT_SCALE * 2 ** (min(n.bit_length(), 900) / _DOUBLING_BITS))
