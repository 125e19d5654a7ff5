"""The cycles of reduced indefinite forms. Each is one class under proper equivalence."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator

from polyff._runtime.advice import Call, Message
from polyff._runtime.progress import Progress
from qring._arith.cycles import basis_after, distance
from qring._arith.forms import Form, Matrix, reduction, steps, then, undone

_STRIDE = 4096  # steps between two looks at the clock
_SHORT_BITS = 36  # a cycle of such a discriminant is far below the limit, and is walked in both directions
_NEARBY = 1024  # on a longer one, so many steps are first tried in each
_FURTHER = Message(Call("class_group(D, narrow=True).log(f)"), " goes further, and assumes GRH")


def around(form: Form, length: int) -> Iterator[Form]:
    """So many forms of the cycle of a reduced indefinite form, from that one on."""
    yield form
    with Progress("cycle of forms", length, "form") as progress:
        for count, (_, a, b, c) in enumerate(itertools.islice(steps(*form), length - 1), 1):
            yield a, b, c
            if not count % _STRIDE:
                progress.update(_STRIDE)


def offset(start: Form, end: Form, force: bool) -> int | None:
    """A count of steps, forwards or backwards, from one reduced form to another. None if they are not equivalent."""
    if start == end:
        return 0
    (a, b, c), (d, e, f) = start, end
    discriminant = b * b - 4 * a * c
    if discriminant < 0 or discriminant != e * e - 4 * d * f or math.gcd(a, b, c) != math.gcd(d, e, f):
        return None
    if discriminant.bit_length() <= _SHORT_BITS:
        ahead = distance(start, end, force)
        behind = ahead and distance(end, start, force)
        return -behind if ahead and behind and behind < ahead else ahead
    for count, forwards, backwards in zip(range(1, _NEARBY + 1), steps(*start), steps(*end), strict=False):
        if forwards[1:] == end:
            return count
        if backwards[1:] == start:
            return -count
    return distance(start, end, force, instead=_FURTHER)


def equivalence(first: Form, second: Form, force: bool) -> Matrix | None:
    """A change of basis of determinant 1 that takes one form to the other. Neither may be negative definite."""
    (start, onto), (end, back) = reduction(first), reduction(second)
    count = offset(start, end, force)
    if count is None:
        return None
    if count:
        onto = then(onto, basis_after(start, count) if count > 0 else undone(basis_after(end, -count)))
    return then(onto, undone(back))
