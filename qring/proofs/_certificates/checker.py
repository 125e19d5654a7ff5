"""The checker of certificates. It shares no arithmetic with the provers, nor with ``qring.primality``."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import wait
from dataclasses import dataclass

import gmpy2

from polyff._runtime.arguments import brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from qring._support.executors import Placement
from qring.proofs._certificates.check_elliptic import check_elliptic
from qring.proofs._certificates.check_kummer import check_kummer
from qring.proofs._certificates.check_neighbours import (
    check_bls5,
    check_minus_one,
    check_morrison,
    check_plus_one,
    check_pocklington,
)
from qring.proofs._certificates.conditions import Unmet, require
from qring.proofs._certificates.shapes import Malformed, exact_proof
from qring.proofs._certificates.steps import (
    SMALL_BITS,
    Bls5Step,
    EllipticStep,
    KummerStep,
    MinusOneStep,
    MorrisonStep,
    PlusOneStep,
    PocklingtonStep,
    Step,
    premises,
)
from qring.proofs._certificates.work import check_work, step_seconds

# No composite below 2^64 is a strong probable prime to all of these.
_SMALL_BASES = (2, 3, 5, 7, 11, 13, 17, 19, 23, 29, 31, 37)
_SHARED_SECONDS = 1.5  # so much work beside the longest step repays the start of processes
_POLL_SECONDS = 0.02

_CHECKS: dict[type, Callable[..., None]] = {
    EllipticStep: check_elliptic,
    PocklingtonStep: check_pocklington,
    Bls5Step: check_bls5,
    MinusOneStep: check_minus_one,
    MorrisonStep: check_morrison,
    PlusOneStep: check_plus_one,
}


@dataclass(frozen=True, slots=True)
class CheckFailure:
    """Why a certificate is not valid.

    Attributes:
        step: The number of the step that fails, counted from 1. It is 0 if the fault lies in no step.
        condition: What should hold there, and does not.
    """

    step: int
    condition: str

    def __str__(self) -> str:
        return f"step {self.step}: {self.condition}"


def check_proof(n: object, steps: object, workers: int, force: bool) -> CheckFailure | None:
    """None if the steps prove n prime. They may be any objects, from anyone."""
    try:
        n, steps = exact_proof(n, steps)
    except Malformed as malformed:
        return CheckFailure(*malformed.args)
    if not force:
        check_work(steps)
    return first_failure(n, steps, workers)


def first_failure(n: int, steps: Sequence[Step], workers: int) -> CheckFailure | None:
    """For steps from ``exact_proof``. They must come depth first: each proves the next number still unproved."""
    unproved, index = [(n, 0)], 0  # with the step that assumed each
    with Progress("checking", len(steps), "step") as progress, contextlib.closing(_faults(steps, workers)) as faults:
        try:
            for index, step in enumerate(steps, start=1):
                while unproved and unproved[-1][0] != step.n and is_small_prime(unproved[-1][0]):
                    unproved.pop()
                require(unproved, "a number must be left for the step to prove")
                expected, _ = unproved.pop()
                require(step.n == expected, f"n must be {brief(expected)}, the next number to prove")
                if (condition := next(faults)) is not None:
                    return CheckFailure(index, condition)
                unproved += [(premise, index) for premise in reversed(premises(step))]
                progress.update()
            while unproved:
                number, index = unproved.pop()
                require(
                    is_small_prime(number), f"{brief(number)} must be a prime below 2^64, or have a step of its own"
                )
        except Unmet as unmet:
            return CheckFailure(index, str(unmet))
    return None


def is_small_prime(n: int) -> bool:
    if n < 2 or n.bit_length() > SMALL_BITS:
        return False
    return n in _SMALL_BASES or all(n % base and gmpy2.is_strong_prp(n, base) for base in _SMALL_BASES)


def fault(step: Step, workers: int = 1) -> str | None:
    """The first of the step's own conditions that does not hold."""
    try:
        require(step.n > 2 and step.n % 2 == 1, "n must be odd and greater than 2")
        if isinstance(step, KummerStep):
            check_kummer(step, workers)
        else:
            _CHECKS[type(step)](step)
    except Unmet as unmet:
        return str(unmet)
    return None


def _faults(steps: Sequence[Step], workers: int) -> Generator[str | None, None, None]:
    """The fault of each step in turn. Short products hold the interpreter's lock, so a long chain goes to processes."""
    seconds = sorted(map(step_seconds, steps))
    if workers == 1 or sum(seconds[:-1]) < _SHARED_SECONDS:
        yield from (fault(step, workers) for step in steps)
        return
    with Placement(None, min(workers, len(steps))).pool(threads=False, single=False) as pool:
        for future in [pool.submit(fault, step) for step in steps]:
            while wait([future], _POLL_SECONDS).not_done:
                checkpoint()
            yield future.result()
