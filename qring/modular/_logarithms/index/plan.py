"""The sizes of the sieve for a prime of so many bits, and the time that it takes."""

from __future__ import annotations

import bisect
from typing import NamedTuple

from polyff._runtime.limits import Limit

# Past this, the factor base would fill tens of gigabytes.
FIELD_SIZE = Limit("index calculus", 350, "a prime of {} bits", lifts=False)


class Plan(NamedTuple):
    bound: int  # of the factor base
    large_bound: int  # of the one further prime on each side of a relation
    width: int  # of a line
    seconds: float  # on one core, with the kernels


# The bits of p, and the logarithm to base 2 of each field of its plan. ``python -m benchmarks.logarithms sizes large``
# checks the times. Past 200 bits they rest on short runs of the sieve, and on the size that the matrix would have.
_PLANS = (
    (16, 6.5, 7.5, 5.0, -8.2),
    (32, 8.0, 9.5, 6.0, -7.2),
    (48, 9.5, 11.5, 7.5, -5.7),
    (82, 11.5, 14.0, 10.2, -3.0),
    (100, 12.5, 15.0, 11.6, -1.9),
    (124, 13.8, 16.0, 13.3, -0.2),
    (160, 15.7, 18.5, 15.8, 3.0),
    (200, 18.0, 21.0, 18.0, 7.2),
    (240, 20.0, 23.0, 20.2, 11.4),
    (280, 22.0, 25.0, 22.3, 15.9),
)


def plan_for(bits: int) -> Plan:
    index = min(max(bisect.bisect_left(_PLANS, (bits,)), 1), len(_PLANS) - 1)
    (low, *below), (high, *above) = _PLANS[index - 1], _PLANS[index]
    share = (bits - low) / (high - low)
    bound, large_bound, width, seconds = (2 ** (x + share * (y - x)) for x, y in zip(below, above, strict=True))
    return Plan(round(bound), round(large_bound), round(width), seconds)
