"""AKS in Kummer extensions. This finds the certificate, in a moment; all the long work is its check."""

from __future__ import annotations

import bisect
import itertools
import math
import random
from collections.abc import Iterator
from typing import NamedTuple, SupportsIndex

import gmpy2
from gmpy2 import mpz

from polyff._arith.words import factor_word
from polyff._runtime.arguments import as_integer, as_workers, brief
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.isolation import run_isolated
from polyff._runtime.lazy import loading
from polyff._runtime.limits import DAY, Limit, duration
from polyff._runtime.timeouts import within
from qring.primality import Verdict
from qring.proofs._certificates.steps import KummerStep
from qring.proofs._certificates.work import POLYNOMIAL_SIZE, kummer_step_seconds, polynomial_bits
from qring.proofs._screen import AT_BEST, USE_PROVE, certified, past_limit, rejection, undecided
from qring.proofs._smooth import primes_of, smooth_split

KUMMER_TIME = Limit("a proof by kummer on one core", DAY, duration)
KUMMER_SIZE = Limit("choosing a Kummer extension", 20_000, "{} bits")  # the luckiest such prime would take years

_HOPELESS_BITS = 6000  # past this, even ``_least_seconds`` is days
_LEAST_N = 100  # a smaller prime may have too few bases
_SMOOTH_BITS = 20  # e is made of primes below 2 to this power
# In units of (d log2 n)^2: the least e worth trying, and two values just below and above where one base suffices.
_LEAST_E, _BELOW_ONE_BASE, _ABOVE_ONE_BASE, _MOST_E = 1 / 1000, 1 / 19.5, 1 / 8, 100
_MOST_DIVISORS = 1000  # a longer list is thinned to one for each 1% of size
_TRIES_PER_BIT = 20  # for f; half of them go to trinomials
_IN_PROCESS_BITS = 4000  # of n^d: past this, one of FLINT's powers could hold off Ctrl-C


class Shape(NamedTuple):
    """The degree of f, the degree of the extension, and the number of bases."""

    d: int
    e: int
    k: int

    def seconds(self, n: int) -> float:
        return kummer_step_seconds(n.bit_length(), self.d, self.e, self.k, terms=min(self.d, 2))


def kummer(
    n: SupportsIndex, *, timeout: float | None = None, workers: SupportsIndex | None = None, force: bool = False
) -> Verdict:
    """Prove n prime by AKS in a Kummer extension, after Bernstein, in essentially quartic time.

    Args:
        n: The number to decide. A composite is turned away by trial division or BPSW.
        workers: The number of cores, of which it can use two.

    Raises:
        LimitError: The estimate is more than a day, and ``force`` is false.

    Let e divide n^d - 1, and let y be no q-th power in the ring (Z/n)[y]/f of n^d elements, for each prime q of e.
    If (x - s)^n = x^n - s modulo n and f(x^e) for enough bases s, then n is a power of a prime. One base is enough
    once e is about (d log2 n)^2 / 19. The manual has the exact theorem and its proof. Only JSON holds the certificate.

    The time depends on the divisors of n^d - 1, so an unlucky prime costs hundreds of times the median:
    ``kummer_seconds`` tells beforehand. Checking the certificate takes as long as the proof.

    >>> print(kummer(2**127 - 1))
    prime (kummer; the congruence holds for d = 1, e = 931)
    """
    n, cores = as_integer(n, "n"), as_workers(workers)
    with within(timeout, "the Kummer proof"):
        if n > 1 << _HOPELESS_BITS and not force:
            verdict = past_limit(n, "kummer", KUMMER_TIME, _least_seconds(n), force, AT_BEST)
        else:
            verdict = rejection(n, "kummer")
        if verdict is not None:
            return verdict
        if n < _LEAST_N:
            return certified(n, [], "kummer")
        shape = choose_shape(n)
        KUMMER_TIME.check(shape.seconds(n), force, USE_PROVE)
        POLYNOMIAL_SIZE.check(polynomial_bits(n.bit_length(), shape.d, shape.e), force, USE_PROVE)
        if shape.d * n.bit_length() <= _IN_PROCESS_BITS:
            step = kummer_step(n, shape)
        else:
            step = run_isolated(kummer_step, n, shape, description="Kummer extension")
        holds = "the congruence holds" if shape.k == 1 else f"all {shape.k} congruences hold"
        return certified(n, [step], "kummer", cores, f"{holds} for d = {shape.d}, e = {shape.e}")


def kummer_seconds(n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> float:
    """A rough estimate of the time that ``kummer(n)`` takes on one core, if n is prime.

    Raises:
        LimitError: n has more than 20000 bits, and ``force`` is false.

    >>> kummer_seconds(2**127 - 1) < 1 < kummer_seconds(2**521 - 1)
    True
    """
    n = as_integer(n, "n", minimum=2)
    KUMMER_SIZE.check(n.bit_length(), force)
    with within(timeout, "the choice of a Kummer extension"):
        return 0.0 if n < _LEAST_N else choose_shape(n).seconds(n)


def _least_seconds(n: int) -> float:
    """Less than the luckiest prime of this size would take."""
    return Shape(1, 1 + int(_BELOW_ONE_BASE * math.log2(n) ** 2 / 2), 1).seconds(n)


def choose_shape(n: int) -> Shape:
    """The least d e k that seems to meet the inequality. Floats guess here, and the checker compares in integers."""
    best, least_cost = Shape(0, 0, 0), math.inf
    for d in itertools.count(1):
        unit = (d * math.log2(n)) ** 2
        if d * unit * _BELOW_ONE_BASE > least_cost:
            break
        order = mpz(n) ** d - 1
        for e in _divisors(order, unit, min(least_cost / d, _MOST_E * unit)):
            checkpoint()
            # The bases are integers with different e-th powers. There must be room to spare.
            most = min(order // (4 * e), (n - 1) // math.gcd(e, n - 1) // 2, e, min(least_cost, 1e18) // (d * e))
            if most >= 1 and _surplus(n, Shape(d, e, int(most))) > 0:
                k = bisect.bisect(range(int(most)), 0.0, lo=1, key=lambda k: _surplus(n, Shape(d, e, k)))
                if d * e * k < least_cost:
                    best, least_cost = Shape(d, e, k), d * e * k
    return best


def _divisors(order: mpz, unit: float, most: float) -> list[int]:
    """The smooth divisors that are worth trying as e, falling."""
    divisors = [1]
    bits = min(_SMOOTH_BITS, int(most).bit_length())
    for prime in primes_of(smooth_split(order, bits)[0]):
        powers = [prime**j for j in range(1, min(gmpy2.remove(order, prime)[1], int(math.log(most, prime))) + 1)]
        divisors += [e * power for power in powers for e in divisors if e * power <= most]
        most = min((e for e in divisors if e > _ABOVE_ONE_BASE * unit + _LEAST_N), default=most)
        divisors = sorted(e for e in divisors if e <= most)
        if len(divisors) > _MOST_DIVISORS:
            divisors = list({round(100 * math.log(e)): e for e in divisors}.values())
    return [e for e in reversed(divisors) if e >= max(3, _LEAST_E * unit)]


def _split(e: int, k: int) -> tuple[int, int]:
    """The c and c_minus with the greatest product of binomials."""
    c, t = (e - 1) // 2, e * k
    m = e - 1 - c
    return c, bisect.bisect(range(c), False, key=lambda j: (t - j) ** 2 * (c - j) <= (j + 1) ** 2 * (t - j + m))


def _surplus(n: int, shape: Shape) -> float:
    """The logarithm of the binomials over what they must reach, less a margin that covers the rounding."""
    d, e, k = shape
    (c, c_minus), t = _split(e, k), e * k
    binomials = (t, c_minus), (c, c_minus), (t - c_minus + e - 1 - c, e - 1 - c)
    total = sum(math.lgamma(a + 1) - math.lgamma(b + 1) - math.lgamma(a - b + 1) for a, b in binomials)
    return total - (math.isqrt((e - 1) // 3) + 1) * d * math.log(n) - 1e-12 * math.lgamma(t + e)


def kummer_step(n: int, shape: Shape) -> KummerStep:
    """The same n always gets the same step. FLINT only multiplies and divides by monic f, which is safe for any n."""
    with loading():
        from flint import fmpz_mod_poly_ctx, fmpz_poly

    (d, e, k), ring, order = shape, fmpz_mod_poly_ctx(n), n**shape.d - 1
    exponents = [e // q for q in factor_word(e)]
    for lower in _polynomials(n, d):
        checkpoint()
        f, modulus = fmpz_poly([*lower, 1]), ring([*lower, 1])
        root = (ring.gen() % modulus).pow_mod(order // e, modulus)
        if not root.pow_mod(e, modulus).is_one():
            continue
        differences = (fmpz_poly([int(c) for c in root.pow_mod(j, modulus).coeffs()]) - 1 for j in exponents)
        if all(math.gcd(int(f.resultant(difference)), n) == 1 for difference in differences):
            bases: dict[int, int] = {}
            for s in range(1, min(n, _LEAST_N * k * e)):
                if math.gcd(int(f(power := pow(s, e, n))), n) == 1:
                    bases.setdefault(power, s)
                if len(bases) == k:
                    return KummerStep(n, e, *_split(e, k), lower, tuple(bases.values()))
    raise undecided(f"{brief(n)} passes BPSW but has no Kummer extension of degree {e}")


def _polynomials(n: int, d: int) -> Iterator[tuple[int, ...]]:
    """The coefficients of monic f below the leading one. Small and sparse ones come first, as they are quick to use."""
    if d == 1:
        yield from ((-r,) for r in range(2, n.bit_length() ** 2 + _LEAST_N))
        return
    source, tries = random.Random(n), _TRIES_PER_BIT * d * n.bit_length()
    for attempt in range(tries):
        terms = 2 if 2 * attempt < tries else d
        yield tuple(source.randint(-attempt - 9, attempt + 9) if degree < terms else 0 for degree in range(d))
