"""Numbers to factor, and PARI's answers."""

from tests.oracle import pari


def prime(rng, bits):
    return int(pari.nextprime(1 << bits - 1 | rng.getrandbits(bits - 1)))


def semiprime(rng, bits):
    return prime(rng, bits // 2) * prime(rng, bits - bits // 2)


def pari_factors(n):
    return {int(p): int(exponent) for p, exponent in zip(*pari.factor(n), strict=True)}
