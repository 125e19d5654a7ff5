"""Limits of size and time that several packages share, and the refusal of what is past one."""

from __future__ import annotations

from polyff._runtime.arguments import brief
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within as within
from qring.errors import LimitError

RANDOM_PRIME = Limit("a random prime", 1 << 15, "{} bits")
LUCAS_LEHMER = Limit("the Lucas-Lehmer test", 15_000_000, "p = {}")  # about a day
MERSENNE_CANDIDATES = Limit("trial factoring of 2^p - 1", 1 << 40, "{} candidates")  # about a day

MAX_RANDOM_PRIME_BITS, MAX_TESTED_EXPONENT, MAX_CANDIDATES = (
    RANDOM_PRIME.most,
    LUCAS_LEHMER.most,
    MERSENNE_CANDIDATES.most,
)


def check_size(bits: int, limit: int, what: str, force: bool) -> None:
    if bits > limit and not force:
        raise LimitError(
            f"{what} is limited to {limit} bits, and {brief(bits)} would take too long; force=True lifts the limit"
        )
