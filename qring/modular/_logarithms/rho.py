"""Pollard's rho method for a group of prime order, and his kangaroos for an interval: walks with few marks."""

from __future__ import annotations

import math
import operator
import random
from collections.abc import Hashable, Sequence
from typing import Any, NamedTuple, Protocol

from polyff._runtime.policy import Kernels
from polyff._runtime.progress import Progress
from qring._arith.moduli import IntegerModulus, Modulus, stride

CLASS_BITS = 5  # so many bits of a point choose its jump
LANES = 4  # walks that take turns, so that the processor never waits for a product

_MARK_BITS = 7  # about 2^7 points are remembered
_PATIENCE = 6  # times the root of the order: the walks are then caught in a cycle with no mark, and begin again
_SLICE_SECONDS = 0.02

_KERNELS = {
    words: Kernels(f"rho for logarithms, {words} words", "qring.modular._logarithms.rho_kernel", 0.5, words)
    for words in (1, 2, 3, 5, 9)
}


class Mark(NamedTuple):
    """A remembered point: the start of its lane, times each jump so many times."""

    point: Hashable
    lane: int
    counts: list[int]


class Walks(Protocol):
    def advance(self) -> tuple[int, Mark | None]:
        """Walk for a moment, or up to a point whose hash has none of the bits of the mask. Also counts the steps."""


class PortableWalks:
    """Only the first lane walks."""

    def __init__(self, field: Modulus, jumps: Sequence[Any], starts: Sequence[Any], mask: int) -> None:
        self._field, self._jumps, self._point, self._mask = field, jumps, starts[0], mask
        self._counts = [0] * len(jumps)

    def advance(self) -> tuple[int, Mark | None]:
        multiply, jumps, counts, mask, point = self._field.multiply, self._jumps, self._counts, self._mask, self._point
        label, last = hash(point), len(jumps) - 1
        for step in range(most := stride(self._field.size)):
            counts[label & last] += 1
            self._point = point = multiply(point, jumps[label & last])
            if not (label := hash(point)) & mask:
                return step + 1, Mark(point, 0, counts.copy())
        return most, None


def _words(field: Modulus) -> int | None:
    fitting = (words for words in _KERNELS if field.size.bit_length() + 4 <= 64 * words)
    return next(fitting, None) if isinstance(field, IntegerModulus) and field.size % 2 else None


def step_seconds(field: Modulus, words: int | None = None) -> float:
    """Checked by ``python -m benchmarks.logarithms rho``."""
    if words is not None:
        return 1.5e-9 + 1.3e-9 * words**2
    return (4e-7 if isinstance(field, IntegerModulus) else 1.5e-6) * (1 + (field.size.bit_length() / 800) ** 1.7)


def _steps(order: int) -> float:
    return 1.3 * math.isqrt(min(order, 1 << 1000))


def seconds(field: Modulus, order: int) -> float:
    """The time to expect, with the kernels."""
    return _steps(order) * step_seconds(field, _words(field))


def beats(field: Modulus, order: int, rival_seconds: float) -> bool:
    """Whether to prefer it to a method that takes so long. That may turn on whether its kernel is worth loading."""
    if _steps(order) * step_seconds(field) < rival_seconds:
        return True
    words, saving = _words(field), rival_seconds - seconds(field, order)
    return words is not None and saving > 0 and _KERNELS[words].repays(saving)


def _walks(field: Modulus, jumps: list[Any], starts: list[Any], width: int) -> Walks:
    """For a search among so many exponents."""
    words, mask = _words(field), (1 << max(width.bit_length() // 2 - _MARK_BITS, 0)) - 1 << CLASS_BITS
    if words is None or not _KERNELS[words].repays(_steps(width) * step_seconds(field)):
        return PortableWalks(field, jumps, starts, mask)
    rounds = int(_SLICE_SECONDS / step_seconds(field, words) / LANES)
    return _KERNELS[words].compiled.CompiledWalks(field.size, jumps, starts, mask, words, rounds)


def log(field: Modulus, target: Any, base: Any, order: int, rng: random.Random) -> int:
    """The logarithm of one element of prime order to the base of another."""
    with Progress("logarithm: walking", round(_steps(order)), "step") as progress:
        while True:
            xs, ys = ([rng.randrange(order) for _ in range(2**CLASS_BITS + LANES)] for _ in range(2))
            points = []
            for x, y in zip(xs, ys, strict=True):
                points.append(field.multiply(field.power(base, x), field.power(target, y)))
                progress.update(0)
            walks = _walks(field, points[:-LANES], points[-LANES:], order)
            if (found := _collide(walks, xs, ys, order, progress)) is not None:
                return found


def _collide(walks: Walks, xs: list[int], ys: list[int], order: int, progress: Progress) -> int | None:
    """Jump k is base^xs[k] * target^ys[k], and the starts follow the jumps."""
    seen: dict[Hashable, tuple[int, int]] = {}
    left = _PATIENCE * math.isqrt(order)
    while left > 0:
        steps, mark = walks.advance()
        progress.update(steps)
        left -= steps
        if mark is not None:
            x, y = (powers[mark.lane - LANES] + sum(map(operator.mul, mark.counts, powers)) for powers in (xs, ys))
            if mark.point in seen:
                old_x, old_y = seen[mark.point]
                return (old_x - x) * pow(y - old_y, -1, order) % order if (y - old_y) % order else None
            seen[mark.point] = x, y
    return None


def kangaroo_seconds(ring: Modulus, width: int) -> float:
    """The time to expect, with the kernels. One walk at a time leaves the processor waiting."""
    return 4 * seconds(ring, width)


def kangaroo(ring: Modulus, target: Any, base: Any, low: int, width: int, rng: random.Random) -> int | None:
    """Some logarithm, if one lies within ``width`` above ``low``. With a small chance it is None all the same.

    A tame walk from the middle and a wild one from the target take the same jumps. Once one lands on the track of the
    other, they go on together to a mark, whose exponent is known for the tame walk.
    """
    root, middle = math.isqrt(width), low + width // 2
    lengths = [rng.randint(1, root) for _ in range(2**CLASS_BITS)]
    jumps = [ring.power(base, length) for length in lengths]
    tame, wild = (_walks(ring, jumps, [start], width) for start in (ring.power(base, middle), target))
    if type(tame) is not type(wild):  # the kernel was loaded between the two, and it chooses its jumps in another way
        tame = _walks(ring, jumps, [ring.power(base, middle)], width)
    taken = {tame: 0, wild: 0}
    distances: dict[Walks, dict[Hashable, int]] = {tame: {}, wild: {}}
    with Progress("logarithm: walking", 2 * root, "step") as progress:
        while taken[walks := min(taken, key=taken.__getitem__)] < _PATIENCE * root:
            steps, mark = walks.advance()
            progress.update(steps)
            taken[walks] += steps
            if mark is not None:
                distances[walks][mark.point] = sum(map(operator.mul, mark.counts, lengths))
                if mark.point in distances[tame] and mark.point in distances[wild]:
                    return middle + distances[tame][mark.point] - distances[wild][mark.point]
    return None
