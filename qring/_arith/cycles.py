"""The walk round a cycle of reduced indefinite forms, for units, generators, equivalence and solutions."""

from __future__ import annotations

import itertools

from gmpy2 import mpz

from polyff._runtime.limits import Limit
from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from qring._arith.forms import Form, Matrix, root_of, steps, then

CYCLE = Limit("a walk round a cycle of forms", 1 << 24, lambda count: f"2^{count.bit_length() - 1} steps")
KERNELS = Kernels("cycles of forms", "qring._arith.cycle_kernel", 0.3, in_loops=True)

_WORD_BITS = 61  # of the root
_LONG_STEP = 16  # a step counts for so many if the root is no word, and for one more with each further word
_STRIDE = 1 << 12  # steps in Python between two looks at the clock
_COMPILED_STRIDE = 1 << 20
_BLOCK_STEPS = 512  # longer products go through a tree, so that GMP gets numbers of equal size
_STEP_SECONDS = 1.5e-7


def distance(form: Form, target: Form, force: bool, signed: bool = True, instead: str = "") -> int | None:
    """The least positive count of ``steps`` from a reduced form to another, or None if that is not on its cycle.

    Unless ``signed``, (-a, b, -c) does as well as the target (a, b, c). The limit is on the steps until the form comes
    again with either sign: any further ones repeat those with the other sign. ``instead`` is advice for a refusal.

    >>> distance((1, 3, -1), (1, 3, -1), False), distance((1, 3, -1), (1, 3, -1), False, signed=False)
    (2, 1)
    """
    a, b, c = form
    root = root_of(b * b - 4 * a * c)
    weight = 1 if root.bit_length() <= _WORD_BITS else _LONG_STEP + root.bit_length() // 64
    done, opposite = 0, None
    with Progress("cycle of forms", unit="form") as progress:
        while True:
            count, a, b, c = _advance(a, b, c, root, form[1], target[1])
            done += count
            CYCLE.check(done * weight, force, instead)
            if b == target[1] and abs(a) == abs(target[0]):
                if a == target[0] or not signed:
                    return done
                opposite = done
            if b == form[1] and abs(a) == abs(form[0]):
                return None if opposite is None or a == form[0] else done + opposite
            progress.update(count)


def _advance(a: int, b: int, c: int, root: int, first: int, second: int) -> tuple[int, int, int, int]:
    """The count of steps and the form, when b is next ``first`` or ``second``, or after a stride."""
    fits = root.bit_length() <= _WORD_BITS
    if fits and KERNELS.repays(0):
        return KERNELS.compiled.advance(a, b, c, root, _COMPILED_STRIDE, first, second)
    count = 0
    while count < _STRIDE:
        k = (root + b) // (2 * c) if c > 0 else -((root + b) // (-2 * c))
        shift = k * c
        a, b, c, count = c, 2 * shift - b, a + k * (shift - b), count + 1
        if b in (first, second):
            break
    if fits:
        KERNELS.repays(count * _STEP_SECONDS)  # only now is the length of the job known
    return count, a, b, c


def basis_after(form: Form, count: int) -> Matrix:
    """The change of basis that so many ``steps`` from a reduced form make. Its entries are of type int or mpz.

    >>> basis_after((1, 3, -1), 2)
    (-1, -3, -3, -10)
    """
    if count <= _BLOCK_STEPS:
        return _block(form, count)[1]
    with Progress("product along the cycle", count, "form") as progress:
        return _tree(form, count, progress)[1]


def _tree(form: Form, count: int, progress: Progress) -> tuple[Form, Matrix]:
    if count <= _BLOCK_STEPS:
        form, (p, q, r, s) = _block(form, count)
        progress.update(count)
        return form, (mpz(p), mpz(q), mpz(r), mpz(s))
    form, first = _tree(form, count // 2, progress)
    form, second = _tree(form, count - count // 2, progress)
    return form, then(first, second)


def _block(form: Form, count: int) -> tuple[Form, Matrix]:
    """The form and the basis after a few steps."""
    a, b, c = form
    root = root_of(b * b - 4 * a * c)
    p, q, r, s = 1, 0, 0, 1
    if root.bit_length() <= _WORD_BITS and KERNELS.repays(2 * count * _STEP_SECONDS):
        while count:
            taken, a, b, c, e, f, g, h = KERNELS.compiled.word_basis(a, b, c, root, count)
            p, q, r, s = e * p + f * r, e * q + f * s, g * p + h * r, g * q + h * s
            count -= taken
    else:
        for k, a, b, c in itertools.islice(steps(*form), count):  # noqa: B007
            p, q, r, s = r, s, k * r - p, k * s - q
    return (a, b, c), (p, q, r, s)
