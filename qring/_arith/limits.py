"""The limits that several packages share."""

from __future__ import annotations

from polyff._runtime.limits import Limit

RANDOM_PRIME = Limit("a random prime", 1 << 15, "{} bits")
LUCAS_LEHMER = Limit("the Lucas-Lehmer test", 15_000_000, "p = {}")  # about a day
MERSENNE_CANDIDATES = Limit("trial factoring of 2^p - 1", 1 << 40, "{} candidates")  # about a day
