"""Forms whose coefficients are words, for Python and for other kernels. Their twins are in ``forms``.

``root`` is the integer square root of a positive discriminant, and 0 for a negative one.
"""

from __future__ import annotations

from polyff._runtime.jit import entry
from polyff._runtime.llvm import bit_length
from polyff._runtime.word_kernel import extended_gcd


@entry
def reduction(a: int, b: int, c: int, root: int) -> tuple[int, int, int, int, int, int, int]:
    """The reduced form and its basis (p, q, r, s). The discriminant and the coefficients are below 2^62 in size."""
    p, q, r, s = 1, 0, 0, 1
    while True:
        size = abs(a)
        k = (max(root, size) - b) // (2 * size)
        if a < 0:
            k = -k
        middle = b + k * a
        b, c, r, s = middle + k * a, c + k * middle, r + k * p, s + k * q
        # 2 * size - b may be no word
        if size - b <= root - size if root else (a < c or (a == c and b >= 0)):
            return a, b, c, p, q, r, s
        a, b, c, p, q, r, s = c, -b, a, r, s, -p, -q


@entry
def reduce(a: int, b: int, c: int, root: int) -> tuple[int, int, int]:
    a, b, c, _, _, _, _ = reduction(a, b, c, root)
    return a, b, c


@entry
def compose(a1: int, b1: int, c1: int, a2: int, b2: int, c2: int, root: int) -> tuple[int, int, int]:
    """For primitive forms with |D| < 2^60, and |a| and |b| below 2^30, as they are in each reduced one."""
    half = (b1 + b2) >> 1
    common, k = abs(a1), 0
    if a1 != a2:
        common, v, _ = extended_gcd(abs(a2), abs(a1))
        k = (v if a2 > 0 else -v) * (half - b2) % a1
    if common > 1:
        common, w, u = extended_gcd(abs(half), common)
        k = u * k - (w if half > 0 else -w) * (c2 % a1)
        a1, a2, c2 = a1 // common, a2 // common, c2 * common
        k %= a1
    middle = a2 * k + b2
    c = middle // a1 * k + (middle % a1 * k + c2) // a1  # (middle * k + c2) / a1, whose numerator is no word
    return reduce(a1 * a2, middle + a2 * k, c, root)


@entry
def power(a: int, b: int, c: int, exponent: int, root: int) -> tuple[int, int, int]:
    """For a reduced primitive form with |D| < 2^60, and a positive exponent."""
    x, y, z = a, b, c
    for place in range(bit_length(exponent) - 2, -1, -1):
        x, y, z = compose(x, y, z, x, y, z, root)
        if exponent >> place & 1:
            x, y, z = compose(x, y, z, a, b, c, root)
    return x, y, z


def warm_up() -> None:
    power(1, 0, 1, 2, 0)
