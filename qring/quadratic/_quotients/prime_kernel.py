"""Which verdict a small element gets. ``through_norm`` is its twin."""

from __future__ import annotations

import math

from polyff._runtime.jit import entry
from qring._arith.prime_kernel import TRIAL_BOUND, first_failure

_MOST_NORM = 2.0**62  # with room below 2^63 for the rounding of its estimate


@entry
def kind_of_verdict(D: int, a: int, b: int) -> int:
    """Within a ring, elements of one kind have equal verdicts. It is 0 for those that have a verdict of their own.

    The kind is the small integer that divides the element; or else minus the small prime that divides its norm, or
    minus the trial bound if the norm fails to base 2. A prime norm gives 1 by trial division, and -1 by BPSW.
    """
    t, m = D & 1, D >> 2
    if (abs(float(a)) + abs(float(b))) ** 2 + abs(float(m)) * b * b > _MOST_NORM:
        return 0
    norm, content = abs(a * (a + t * b) - m * b * b), math.gcd(a, b)
    if norm == content * content:
        return 0
    if content > 1:
        return content if content < TRIAL_BOUND else 0
    failure = first_failure(norm)
    if failure == 0:
        return 1 if norm < TRIAL_BOUND**2 else -1
    if failure < 0:
        return -TRIAL_BOUND if failure == -1 else 0
    return -failure


def warm_up() -> None:
    kind_of_verdict(-4, 2, 1)
