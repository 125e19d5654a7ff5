"""The kernels for one word. Each caller keeps to the bounds that its kernel states, and has the portable twin."""

from __future__ import annotations

from polyff._runtime.jit import entry, routine
from polyff._runtime.word_kernel import isqrt, montgomery_constants, montgomery_product, plus_mod, sqrt_mod, times_mod

_MOST_ENTRY = 1 << 62


@entry
def stretch_of_cycle(before: int, b: int, a: int, root: int) -> tuple[int, int, int, int, int, int, int, bool]:
    """Steps from the reduced (b + sqrt(D))/2a, until the middle of the period or until a word is full; root < 2^61.

    It gives the matrix that takes two neighbouring convergents to the last two; the new a_i, b and a_(i+1); and
    whether that is the middle.
    """
    p, q, r, s = 1, 0, 0, 1
    k = (b + root) // (2 * a)
    while True:
        change = k * a - b
        before, b, a = a, b + 2 * change, before - k * change
        p, q, r, s = r, s, k * r + p, k * s + q
        k, ended = (b + root) // (2 * a), a == before or change == 0
        if ended or k >= _MOST_ENTRY // s:
            return p, q, r, s, before, b, a, ended


@entry
def is_principal(D: int, a: int, b: int) -> bool:
    """Whether the class of the form (a, b, c), up to sign, holds one that begins with 1.

    With 0 < a < 2^31, |b| < 2^62 and |D| < 2^40, each later a is below 2^38, and each reduced b at most 2^31 in size.
    """
    root, first_a, first_b = isqrt(max(D, 0)), 0, 0
    while a != 1:
        top = max(root, a)
        b = top - (top - b) % (2 * a)
        c = abs(b * b - D) // (4 * a)
        if D < 0:
            if a <= c:
                return False
        elif a == first_a and b == first_b:
            return False
        elif not first_a and 2 * a - b <= root:
            first_a, first_b = a, b
        a, b = c, -b
    return True


@entry
def cornacchia(D: int, p: int) -> tuple[int, int]:
    """An element of norm p, or (0, 0). The odd prime p splits, and p and -D > 0 are below 2^60."""
    t, root = D & 1, sqrt_mod(D % p, p)
    previous, u, bound = 2 * p, root if root & 1 == t else p - root, isqrt(4 * p)
    while u > bound:
        previous, u = u, previous % u
    v = isqrt((4 * p - u * u) // -D)
    return ((u - t * v) // 2, v) if u * u - D * v * v == 4 * p else (0, 0)


@routine
def _times(a: int, b: int, n: int, inverse: int) -> int:
    """Montgomery's product modulo an odd n, and the plain one modulo an even n."""
    return montgomery_product(a, b, n, inverse) if n & 1 else times_mod(a, b, n)


@routine
def _multiply(t: int, m: int, n: int, inverse: int, a: int, b: int, c: int, e: int) -> tuple[int, int]:
    be = _times(b, e, n, inverse)
    cross = plus_mod(_times(a, e, n, inverse), _times(b, c, n, inverse), n)
    return plus_mod(_times(a, c, n, inverse), _times(be, m, n, inverse), n), plus_mod(cross, t * be, n)


@entry
def power(t: int, m: int, n: int, x: int, y: int, a: int, b: int, exponent: int, bits: int) -> tuple[int, int]:
    """(x + y*w)^(2^bits) * (a + b*w)^exponent, for residues modulo 1 < n < 2^63 and an exponent below 2^bits < 2^63."""
    inverse, one = montgomery_constants(n) if n & 1 else (0, 1)
    m, x, y = times_mod(m, one, n), times_mod(x, one, n), times_mod(y, one, n)
    a, b = times_mod(a, one, n), times_mod(b, one, n)
    for place in range(bits - 1, -1, -1):
        x, y = _multiply(t, m, n, inverse, x, y, x, y)
        if exponent >> place & 1:
            x, y = _multiply(t, m, n, inverse, x, y, a, b)
    return _times(x, 1, n, inverse), _times(y, 1, n, inverse)


def warm_up() -> None:
    stretch_of_cycle(1, 8, 3, 8)
    is_principal(-23, 2, 1)
    cornacchia(-4, 5)
    power(0, 2, 7, 1, 0, 1, 1, 5, 3)
