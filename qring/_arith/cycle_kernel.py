"""Steps round a cycle of reduced indefinite forms with root = isqrt(D) below 2^61. Their twins are in ``cycles``."""

from __future__ import annotations

from polyff._runtime.jit import entry, routine
from polyff._runtime.llvm import bit_length


@routine
def step(a: int, b: int, c: int, root: int) -> tuple[int, int, int, int]:
    """(k, a, b, c), as ``forms.steps`` gives them."""
    k = (root + b) // (2 * abs(c))
    if c < 0:
        k = -k
    shift = k * c
    return k, c, 2 * shift - b, a + k * (shift - b)


@entry
def advance(a: int, b: int, c: int, root: int, most: int, first: int, second: int) -> tuple[int, int, int, int]:
    """The count of steps and the form, when b is next ``first`` or ``second``, or after ``most`` steps."""
    count = 0
    while count < most:
        _, a, b, c = step(a, b, c, root)
        count += 1
        if b in (first, second):
            break
    return count, a, b, c


@entry
def word_basis(a: int, b: int, c: int, root: int, most: int) -> tuple[int, int, int, int, int, int, int, int]:
    """The count of steps, the form and the basis, after ``most`` steps or as many as leave the basis in words."""
    count, p, q, r, s = 0, 1, 0, 0, 1
    while count < most:
        k, next_a, next_b, next_c = step(a, b, c, root)
        if bit_length(abs(k)) + bit_length(abs(r) | abs(s)) > 62:
            break
        count, a, b, c = count + 1, next_a, next_b, next_c
        p, q, r, s = r, s, k * r - p, k * s - q
    return count, a, b, c, p, q, r, s


def warm_up() -> None:
    advance(1, 1, -1, 2, 1, 1, 1)
    word_basis(1, 1, -1, 2, 1)
