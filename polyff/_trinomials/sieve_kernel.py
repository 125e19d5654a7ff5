"""The sieve that finds the small factors of x^r + x^s + 1 for all s at once."""

from __future__ import annotations

import numpy as np

from polyff._runtime.jit import entry, routine


@routine
def _leads_full_orbit(k: int, n: int) -> bool:
    """Whether k is below its n - 1 other rotations: g^k then stands for one irreducible polynomial of degree n."""
    turned = k
    for _ in range(n - 1):
        turned = (turned >> 1) | ((turned & 1) << (n - 1))
        if turned <= k:
            return False
    return True


@routine
def _solve(k: int, target: int, modulus: int) -> tuple[int, int]:
    """The least s with k s = target, and the spacing of the solutions, which is 0 if there are none."""
    a, b, u, v = modulus, k, 0, 1
    while b:
        quotient = a // b
        a, b, u, v = b, a - quotient * b, v, u - quotient * v
    if target % a:
        return 0, 0
    return u * (target // a) % (modulus // a), modulus // a


@routine
def _minimal_polynomial(k: int, n: int, powers: np.ndarray, rows: np.ndarray) -> int:
    """The linear relation among the first n + 1 powers of g^k. A row holds an element, and above it its history."""
    order, exponent, row = (1 << n) - 1, 0, 0
    for index in range(n + 1):
        row = powers[exponent] | (1 << (32 + index))
        for earlier in range(index):
            pivot = rows[earlier]
            row ^= pivot if row & pivot & -pivot else 0
        rows[index] = row
        exponent = (exponent + k) % order
    return row >> 32


@entry
def sieve_degree(
    r: int, start: int, factors: np.ndarray, n: int, field: int, powers: np.ndarray, logs: np.ndarray, rows: np.ndarray
) -> None:
    """Lower factors[s - start] to the least factor of degree n of x^r + x^s + 1, where there is one. Zero means none.

    ``field`` is primitive of degree n, with root g. The element g^k is a root of the trinomial exactly when
    k s = log(g^(k r) + 1) modulo 2^n - 1, so each irreducible polynomial marks one arithmetic progression of s.
    """
    order, element = (1 << n) - 1, 1
    for exponent in range(order):
        powers[exponent], logs[element] = element, exponent
        element = (element << 1) ^ (field & -(element >> (n - 1)))
    for k in range(1, 1 << (n - 1), 2):
        if not _leads_full_orbit(k, n):
            continue
        value = powers[k * r % order] ^ 1
        if value == 0:
            continue
        s, spacing = _solve(k, logs[value], order)
        if spacing == 0:
            continue
        polynomial = 0
        for index in range((s - start) % spacing, factors.size, spacing):
            known = factors[index]
            if known == 0 or known >> n:
                if polynomial == 0:
                    polynomial = _minimal_polynomial(k, n, powers, rows)
                if known == 0 or polynomial < known:
                    factors[index] = polynomial


def warm_up() -> None:
    factors, powers, logs = np.zeros((3, 4), np.int32)
    sieve_degree(4, 0, factors, 2, 0b111, powers, logs, np.empty(3, np.int64))
