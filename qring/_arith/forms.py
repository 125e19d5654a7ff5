"""Reduction and composition of binary quadratic forms (a, b, c), of any discriminant that is no square.

An indefinite class has many reduced forms. Every path here gives the first one that plain reduction comes to.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import isqrt
from typing import Any, TypeAlias

import gmpy2
from gmpy2 import gcdext, mpz

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.huge import QUICK_BITS, multiply
from polyff._runtime.policy import Kernels
from qring._arith.euclid import partial_euclid
from qring._arith.moduli import windowed_power

Form: TypeAlias = tuple[int, int, int]
Matrix: TypeAlias = tuple[int, int, int, int]  # (p, q, r, s) takes the basis (x, y) to (px + qy, rx + sy)

KERNELS = Kernels("forms", "qring._arith.form_kernel", 0.8, in_loops=True)

_WORD_BITS = 62  # of the discriminant and the coefficients, for the kernel to reduce a form
_HALF_WORD_BITS = 30  # of a and b, and twice as many of the discriminant, for it to compose two
_EXPONENT_BITS = 63
_SHORT_BITS = 124  # up to this size of discriminant, Python's integers are quicker than GMP's
_REDUCTION_SECONDS = 7e-7  # that a kernel saves
_PRODUCT_SECONDS = 2e-6
_LOPSIDED_BITS = 24  # where |a| is this much longer than sqrt(|D|), Euclid's algorithm is quicker than plain steps
_MARGIN_BITS = 5  # see ``_shortened``
_LONG = 1 << 1024  # past this, plain steps are many, and Python's square root is slow


def steps(a: int, b: int, c: int) -> Iterator[tuple[int, int, int, int]]:
    """(k, a, b, c) for each form after this one, without end. The basis (x, y) has become (y, k*y - x).

    Each form is properly equivalent to the last, and they soon become reduced. For a positive discriminant they then
    run round a cycle, and the |k| are the partial quotients of a continued fraction.
    """
    root = root_of(b * b - 4 * a * c)
    while True:
        size = abs(c)
        top = root if root > size else size
        k = (top + b) // (2 * size) if c > 0 else -((top + b) // (2 * size))
        shift = k * c
        a, b, c = c, 2 * shift - b, a + k * (shift - b)
        yield k, a, b, c


def is_reduced(a: int, b: int, c: int) -> bool:
    """A definite form must be positive. Its class has one reduced form; an indefinite class has a cycle of them."""
    discriminant = b * b - 4 * a * c
    if discriminant < 0:
        return -a < b <= a < c or 0 <= b <= a == c
    root = root_of(discriminant)
    return b <= root and 2 * abs(a) - b <= root < 2 * abs(a) + b


def reduced_forms(discriminant: int) -> Iterator[tuple[int, int, int]]:
    """Those of a small negative discriminant, primitive or not."""
    for a in range(1, isqrt(-discriminant // 3) + 1):
        for b in range(1 - a, a + 1):
            c, remainder = divmod(b * b - discriminant, 4 * a)
            if remainder == 0 and is_reduced(a, b, c):
                yield a, b, c


def principal_form(discriminant: int, sign: int = 1) -> Form:
    """The reduced form that begins with 1, or with -1."""
    root = root_of(discriminant)
    b = root - (root + discriminant) % 2 if root else discriminant % 2
    return sign, b, sign * ((b * b - discriminant) // 4)


def root_of(discriminant: int) -> int:
    """The floor of the square root of a positive discriminant. It is 0 for a negative one."""
    if discriminant < 0:
        return 0
    return isqrt(discriminant) if discriminant < _LONG else int(gmpy2.isqrt(discriminant))


def reduce(form: Form) -> Form:
    """A reduced form that is properly equivalent to this one, which must not be negative definite."""
    a, b, c = form
    if (abs(a) | abs(b) | abs(c)).bit_length() > _WORD_BITS:
        return reduction(form)[0]
    discriminant = b * b - 4 * a * c
    if discriminant.bit_length() <= _WORD_BITS and KERNELS.repays(_REDUCTION_SECONDS):
        return KERNELS.compiled.reduce(a, b, c, root_of(discriminant))
    return _plainly_reduced(a, b, c, root_of(discriminant))


def reduction(form: Form) -> tuple[Form, Matrix]:
    """The form that ``reduce`` gives, and the change of basis to it.

    >>> reduction((10, 34, 29))
    ((1, 0, 1), (-2, 1, 5, -3))
    """
    a, b, c = form
    is_long = (abs(a) | abs(b) | abs(c)).bit_length() > _WORD_BITS
    if is_long:
        a, b, c = _mpzs(form)
    discriminant = b * b - 4 * a * c
    root, (p, q, r, s) = root_of(discriminant), (1, 0, 0, 1)
    if not is_long and discriminant.bit_length() <= _WORD_BITS and KERNELS.repays(_REDUCTION_SECONDS):
        a, b, c, p, q, r, s = KERNELS.compiled.reduction(int(a), int(b), int(c), root)
        return (a, b, c), (p, q, r, s)
    if is_long and a.bit_length() > discriminant.bit_length() // 2 + _LOPSIDED_BITS:
        (a, b, c), (p, q, r, s) = _balanced(a, b, discriminant, root)
    while True:
        size = abs(a)
        if size > _LONG:
            checkpoint()
        top = root if root > size else size
        k = (top - b) // (2 * size) if a > 0 else -((top - b) // (2 * size))
        middle = b + k * a
        b, c, r, s = middle + k * a, c + k * middle, r + k * p, s + k * q
        if 2 * size - b <= root if root else (a < c or (a == c and b >= 0)):
            return (int(a), int(b), int(c)), (int(p), int(q), int(r), int(s))
        a, b, c, p, q, r, s = c, -b, a, r, s, -p, -q


def _balanced(a: Any, b: Any, discriminant: Any, root: int) -> tuple[Form, Matrix]:
    """A nearly reduced form and its basis, by Cornacchia's method: 4a f(x, y) = (2ax + by)^2 - Dy^2."""
    twice = 2 * a
    u, y, v, z = _shortened(twice, b, (twice.bit_length() + discriminant.bit_length() // 2 + 1) // 2, root)
    first, last = (u * u - discriminant * y * y) // (4 * a), (v * v - discriminant * z * z) // (4 * a)
    return (first, (u * v - discriminant * y * z) // twice, last), ((u - b * y) // twice, y, (v - b * z) // twice, z)


def _plainly_reduced(a: Any, b: Any, c: Any, root: Any) -> Form:
    """The last loop of ``reduction`` without the basis. The coefficients keep their type."""
    while True:
        size = abs(a)
        if size > _LONG:
            checkpoint()
        top = root if root > size else size
        k = (top - b) // (2 * size) if a > 0 else -((top - b) // (2 * size))
        middle = b + k * a
        b, c = middle + k * a, c + k * middle
        if 2 * size - b <= root if root else (a < c or (a == c and b >= 0)):
            return a, b, c
        a, b, c = c, -b, a


def _shortened(modulus: Any, residue: Any, bits: int, root: Any) -> tuple[Any, Any, Any, Any]:
    """(u, y, v, z) for a basis of the lattice of all (modulus*x + residue*y, y), oriented as x and y are; u < 2^bits.

    The caller's form is small on that basis. If it is indefinite, plain reduction must come to the first vector too.
    That follows the nearest-integer continued fraction of residue/modulus, which has each convergent that a partial
    quotient of 3 or more follows. So Euclid's algorithm goes back to such a one, from a margin before the form's two
    roots begin to differ.
    """
    size = abs(modulus)
    r0, r1, v0, v1 = partial_euclid(size, residue % size, (1 << bits + (_MARGIN_BITS if root else 0)) - 1)
    while root and v0 and r0 < 3 * r1:
        if size > _LONG:
            checkpoint()
        quotient = abs(v1) // abs(v0)
        r0, r1, v0, v1 = quotient * r0 + r1, r0, v1 + quotient * v0, v0
    if not v0:
        return modulus, 0, residue, 1
    return (r1, v1, -r0, -v0) if (v1 > 0) == (modulus > 0) else (r1, v1, r0, v0)


def compose(first: Form, second: Form) -> Form:
    """Dirichlet's composition of two primitive forms of one discriminant, reduced."""
    (a1, b1, c1), (a2, b2, c2) = first, second
    discriminant = b1 * b1 - 4 * a1 * c1
    root = root_of(discriminant)
    size = abs(a1) | abs(b1) | abs(a2) | abs(b2) | abs(discriminant) >> _HALF_WORD_BITS
    if size.bit_length() <= _HALF_WORD_BITS and KERNELS.repays(_PRODUCT_SECONDS):
        return KERNELS.compiled.compose(a1, b1, c1, a2, b2, c2, root)
    if discriminant.bit_length() <= _SHORT_BITS:
        return _ints(_product(first, second, discriminant, root))
    return _ints(_product(_mpzs(first), _mpzs(second), discriminant, root))


def _ints(form: Form) -> Form:
    a, b, c = form
    return int(a), int(b), int(c)


def _mpzs(form: Form) -> Form:
    a, b, c = form
    return mpz(a), mpz(b), mpz(c)


def _product(first: Form, second: Form, discriminant: Any, root: Any) -> Form:
    """Shanks's NUCOMP, or NUDUPL for a square.

    The product is g(a1*x + k*y, y) / a1 for a form g as short as the second. Euclid's algorithm on a1 and k nearly
    reduces it, before any number of the size of the discriminant has been made.
    """
    (a1, b1, _), (a2, b2, c2) = first, second
    half = (b1 + b2) >> 1
    common, k = abs(a1), 0
    if a1 != a2:
        common, v, _ = gcdext(a2, a1)
        k = v * (half - b2)
    if common > 1:
        common, w, u = gcdext(half, common)
        k = u * k - w * c2
        if common > 1:
            common = int(common)
            a1, a2, c2 = a1 // common, a2 // common, c2 * common
    k = type(a1)(k % a1)
    bits = (a1.bit_length() - a2.bit_length() + max(b2.bit_length(), discriminant.bit_length() // 2)) // 2
    if 2 * (a1.bit_length() - bits) < _LOPSIDED_BITS:
        middle = a2 * k + b2
        return _plainly_reduced(a1 * a2, middle + a2 * k, (middle * k + c2) // a1, root)
    u, y, v, z = _shortened(a1, k, max(bits, 0), root)
    left, right = a2 * u + b2 * y, c2 * y
    a, b = (left * u + right * y) // a1, 2 * (left * v + right * z) // a1 + b2
    return _plainly_reduced(a, b, (b * b - discriminant) // (4 * a), root)


def power(form: Form, exponent: int) -> Form:
    """The reduced power of a primitive form, for any integer exponent."""
    a, b, c = form
    discriminant = b * b - 4 * a * c
    if not exponent:
        return principal_form(discriminant)
    base = reduce((a, b if exponent > 0 else -b, c))
    exponent, root = abs(exponent), root_of(discriminant)
    if exponent == 1:
        return base
    length = exponent.bit_length()
    if discriminant.bit_length() <= 2 * _HALF_WORD_BITS and KERNELS.repays(length * _PRODUCT_SECONDS):
        if length <= _EXPONENT_BITS:
            return KERNELS.compiled.power(*base, exponent, root)
        product = KERNELS.compiled.compose
        return windowed_power(base, exponent, lambda f: product(*f, *f, root), lambda f, g: product(*f, *g, root))
    if discriminant.bit_length() > _SHORT_BITS:
        base, discriminant, root = _mpzs(base), mpz(discriminant), mpz(root)

    def times(f: Form, g: Form | None = None) -> Form:
        return _product(f, g or f, discriminant, root)

    return _ints(windowed_power(base, exponent, times, times))


def then(first: Matrix, second: Matrix) -> Matrix:
    """One change of basis after the other."""
    (a, b, c, d), (p, q, r, s) = first, second
    if d.bit_length() + s.bit_length() <= QUICK_BITS:
        return p * a + q * c, p * b + q * d, r * a + s * c, r * b + s * d
    rows, columns = ((mpz(p), mpz(q)), (mpz(r), mpz(s))), ((a, c), (b, d))
    p, q, r, s = (multiply(x, u) + multiply(y, v) for x, y in rows for u, v in columns)
    return p, q, r, s


def undone(basis: Matrix) -> Matrix:
    """The inverse of a change of basis of determinant 1."""
    p, q, r, s = basis
    return s, -q, -r, p
