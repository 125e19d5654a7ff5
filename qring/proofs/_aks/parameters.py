"""The choice of r and of the bases in each variant of AKS. Floats guess; every condition is compared in integers."""

from __future__ import annotations

import bisect
import math
from dataclasses import dataclass
from typing import SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._arith.orders import multiplicative_order
from polyff._arith.primes import primes
from polyff._arith.words import factor_word
from polyff._cyclic.congruences import congruence_seconds
from polyff._runtime.arguments import as_choice, as_integer
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit, duration
from polyff._runtime.timeouts import within

VARIANTS = ("2002", "2004", "bernstein")
PARAMETER_SIZE = Limit("choosing the parameters of aks", 20_000, "{} bits")  # the run would outlast the sun

# Bernstein's r is sought from bits^2 times this, where s is hopelessly large, in steps of 2% or one prime.
_LEAST_R_PER_SQUARED_BIT = 0.002
_R_STEP = 1.02
_MOST_BASES_PER_R = 1000


@dataclass(frozen=True, slots=True)
class AKSParameters:
    """What a run of AKS on a prime of this size and residues would do.

    Attributes:
        variant: "2002", "2004" or "bernstein".
        r: The degree of x^r - 1. It is None for a perfect power, which is rejected before r is chosen.
        bases: The a for which (x - a)^n is compared with x^n - a. It is empty where trial division settles n.
        seconds: A rough estimate of the time on one core.
        indices: The (d, i, j) that meet Bernstein's inequality, and None for the other variants.
    """

    variant: str
    r: int | None
    bases: range
    seconds: float
    indices: tuple[int, int, int] | None = None

    @property
    def congruences(self) -> int:
        """The number of bases."""
        return len(self.bases)

    def __str__(self) -> str:
        if self.r is None:
            return f"AKS {self.variant}: a perfect power, no congruences"
        return f"AKS {self.variant}: r = {self.r}, {self.congruences} congruences, {duration(self.seconds)}"


def aks_parameters(
    n: SupportsIndex, variant: str = "bernstein", *, timeout: float | None = None, force: bool = False
) -> AKSParameters:
    """The r, the bases and the estimated time of ``aks(n, variant)``, without running any congruence.

    Raises:
        LimitError: n has more than 20000 bits, and ``force`` is false.

    >>> parameters = aks_parameters(2**31 - 1, "2002")
    >>> parameters.r, parameters.congruences
    (61547, 15382)
    """
    n, variant = as_integer(n, "n", minimum=2), as_choice(variant, "variant", VARIANTS)
    PARAMETER_SIZE.check(n.bit_length(), force)
    with within(timeout, "the choice of the parameters of AKS"):
        return _choose(n, variant)


def least_seconds(bits: int) -> float:
    """Less than any variant takes on a prime of this size: it has more congruences than this, and a larger r."""
    least_r = 1 + int(_LEAST_R_PER_SQUARED_BIT * bits**2)
    return least_r * congruence_seconds(bits, least_r)


def _choose(n: int, variant: str) -> AKSParameters:
    if gmpy2.is_power(n):
        return AKSParameters(variant, None, range(0), 0.0)
    indices = None
    if variant == "bernstein":
        r, count, indices = _choose_bernstein(n)
        bases = range(2, count + 2) if n > (count + 1) ** 2 else range(0)
    else:
        r, count = _choose_2002(n) if variant == "2002" else _choose_2004(n)
        bases = range(1, count + 1) if n > r else range(0)
    return AKSParameters(variant, r, bases, len(bases) * congruence_seconds(n.bit_length(), r), indices)


class SquaredLog:
    """(log2 n)^2, held between two integer fractions that close in as far as a question needs."""

    def __init__(self, n: int) -> None:
        self._n = mpz(n)
        self._refine(64)

    def _refine(self, places: int) -> None:
        """Bound n^(2^places) from both sides, by squaring with the mantissa rounded down and up."""
        bounds = []
        for shorten in (gmpy2.f_div_2exp, gmpy2.c_div_2exp):
            mantissa, exponent = self._n, 0
            for _ in range(places):
                dropped = max(0, mantissa.bit_length() - places - 8)
                mantissa, exponent = shorten(mantissa, dropped) ** 2, 2 * (exponent + dropped)
            bounds.append((mantissa, exponent))
        (low, low_exponent), (high, high_exponent) = bounds
        self._places = places
        self._low = (low.bit_length() - 1 + low_exponent) ** 2
        self._high = (high.bit_length() + high_exponent) ** 2

    def floor_times(self, factor: int) -> int:
        """floor(factor * (log2 n)^2). The product is no integer, unless n is a power of 2 and the low bound exact."""
        while (floor := factor * self._low >> 2 * self._places) < factor * self._high >> 2 * self._places:
            self._refine(2 * self._places)
        return floor


def _choose_2002(n: int) -> tuple[int, int]:
    """As q <= (r - 1)/2, the condition q >= 4 sqrt(r) log n needs r > 64 (log n)^2."""
    log = SquaredLog(n)
    for r in primes(int(log.floor_times(64)), n):
        checkpoint()
        q = max(factor_word(r - 1))
        if q * q > log.floor_times(16 * r) and pow(n, (r - 1) // q, r) > 1:
            return r, math.isqrt(log.floor_times(4 * r)) + 1
    return n, 0


def _choose_2004(n: int) -> tuple[int, int]:
    log = SquaredLog(n)
    bound = log.floor_times(1)
    r = bound + 1
    while True:
        r += 1
        totient = math.prod((p - 1) * p ** (exponent - 1) for p, exponent in factor_word(r).items())
        if totient > bound and math.gcd(n, r) == 1 and multiplicative_order(n, r, factor_word(totient)) > bound:
            return r, math.isqrt(log.floor_times(totient))


def bernstein_inequality(n: int, r: int, s: int, indices: tuple[int, int, int]) -> bool:
    """C(2s, i) C(d, i) C(2s - i, j) C(r - 2 - d, j) >= n^ceil(sqrt((r - 1)/3)), exactly."""
    d, i, j = indices
    if not (0 <= i <= d <= r - 2 and 0 <= j <= r - 2 - d and i + j <= 2 * s):
        return False
    product = math.prod(gmpy2.comb(top, bottom) for top, bottom in _binomials(r, s, indices))
    return bool(product >= mpz(n) ** _exponent(r))


def _exponent(r: int) -> int:
    """ceil(sqrt((r - 1)/3))."""
    return math.isqrt((r - 2) // 3) + 1


def _binomials(r: int, s: int, indices: tuple[int, int, int]) -> list[tuple[int, int]]:
    d, i, j = indices
    return [(2 * s, i), (d, i), (2 * s - i, j), (r - 2 - d, j)]


def _best_indices(r: int, s: int) -> tuple[int, int, int]:
    """Near the greatest product, which is where (2s - i - j)(d - i) = i^2 and j = i."""
    d = (r - 1) // 2
    i = min(d, s, round(s + d - math.hypot(s, d)))
    return d, i, min(i, r - 2 - d)


def _guess_bases(n: int, r: int) -> int | None:
    """The least s that seems to meet the inequality."""

    def surplus(s: int) -> float:
        binomials = _binomials(r, s, _best_indices(r, s))
        return sum(math.lgamma(a + 1) - math.lgamma(b + 1) - math.lgamma(a - b + 1) for a, b in binomials) - needed

    needed, most = _exponent(r) * math.log(n), _MOST_BASES_PER_R * r
    s = bisect.bisect_left(range(most), 0.0, lo=1, key=surplus)
    return s if s < most else None


def _choose_bernstein(n: int) -> tuple[int, int, tuple[int, int, int]]:
    """The valid pair (r, s) that costs least. The cost falls, then rises with r, so the search stops past the dip."""
    bits = n.bit_length()
    best_cost, best_r, s = math.inf, 0, 0
    r = max(3, int(_LEAST_R_PER_SQUARED_BIT * bits**2))
    while not best_r or r <= 2 * best_r:
        r = next(p for p in primes(r) if n % p and multiplicative_order(n, p, factor_word(p - 1)) == p - 1)
        count = _guess_bases(n, r)
        if count is not None and (cost := count * congruence_seconds(bits, r)) < best_cost:
            best_cost, best_r, s = cost, r, count
        r = int(r * _R_STEP) + 1
    while not bernstein_inequality(n, best_r, s, _best_indices(best_r, s)):
        s += 1
    return best_r, s, _best_indices(best_r, s)
