"""The compiled twin of ``PortableIteration``. One kernel serves every length of q.

A residue is a row of 30-bit limbs, lowest first, of which the top one has a sign. It is about q in size at most. The
limbs lie side by side in a vector register, and a sum of small multiples of them needs no carry until its end.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic
from numpy.typing import NDArray

from polyff._runtime import llvm
from polyff._runtime.jit import kernel
from qring.modular._logarithms.index.factor_base import Integers

_LIMB_BITS = 30
_MASK = (1 << _LIMB_BITS) - 1
_LANES = 4

Limbs = NDArray[np.int32]


def _row_sum(lanes: int) -> Any:
    """Set so many of ``total``, from ``first`` on, to the sum of ``values[k] * x[places[k] + first ...]``."""

    @intrinsic
    def row_sum(context: Any, total: Any, x: Any, places: Any, values: Any, start: Any, stop: Any, first: Any) -> Any:
        def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
            total, x, places, values = (
                llvm.first_item(context, builder, kind, value)
                for kind, value in zip(signature.args[:4], arguments[:4], strict=True)
            )
            start, stop, first = arguments[4:]
            long = ir.VectorType(llvm.WORD, lanes // 2)
            half, origin = long([32] * long.count), builder.gep(x, [first])
            cells = [cgutils.alloca_once_value(builder, long(None)) for _ in range(2)]
            with cgutils.for_range(builder, stop, start) as loop:
                place, value = (builder.load(builder.gep(data, [loop.index])) for data in (places, values))
                pairs = builder.load(builder.bitcast(builder.gep(origin, [place]), long.as_pointer()), align=4)
                spread = builder.bitcast(llvm.broadcast(builder, value, lanes), long)
                factor = builder.ashr(builder.shl(spread, half), half)
                for cell, limbs in zip(cells, (builder.shl(pairs, half), pairs), strict=True):  # the even, the odd
                    term = builder.mul(builder.ashr(limbs, half), factor)
                    builder.store(builder.add(builder.load(cell), term), cell)
            order = [lane // 2 + lane % 2 * long.count for lane in range(lanes)]
            sums = llvm.shuffle(builder, builder.load(cells[0]), builder.load(cells[1]), order)
            builder.store(sums, builder.bitcast(builder.gep(total, [first]), sums.type.as_pointer()), align=8)
            return context.get_dummy_value()

        return types.none(total, x, places, values, types.int64, types.int64, types.int64), generate

    return row_sum


_sum_4, _sum_8, _sum_12 = (_row_sum(count * _LANES) for count in (1, 2, 3))


@kernel(_nrt=False)
def _multiply(
    matrix: tuple[Integers, Limbs, Limbs],
    modulus: tuple[Integers, NDArray[np.float64]],
    x: Limbs,
    y: Limbs,
    total: Integers,
    sums: Integers,
) -> None:
    starts, places, values = matrix
    q, scales = modulus
    width, top = len(total), len(q) - 1
    for row in range(len(starts) - 1):
        for first in range(0, width, 3 * _LANES):
            if width - first == _LANES:
                _sum_4(total, x, places, values, starts[row], starts[row + 1], first)
            elif width - first == 2 * _LANES:
                _sum_8(total, x, places, values, starts[row], starts[row + 1], first)
            else:
                _sum_12(total, x, places, values, starts[row], starts[row + 1], first)
        estimate = 0.0
        for limb in range(max(0, top - 2), top + 1):
            estimate += total[limb] * scales[limb]
        quotient, carry = np.int64(np.rint(estimate)), 0
        for limb in range(top + 1):
            carry += total[limb] - quotient * q[limb]
            value = carry if limb == top else carry & _MASK
            y[row * width + limb] = value
            sums[limb] += value
            carry >>= _LIMB_BITS


class CompiledIteration:
    def __init__(self, starts: Integers, columns: Integers, values: Integers, q: int) -> None:
        self._q = q
        self._shifts = range(0, q.bit_length(), _LIMB_BITS)
        width = -(-len(self._shifts) // _LANES) * _LANES
        self._matrix = starts, (columns * width).astype(np.int32), values.astype(np.int32)
        self._modulus = np.array(self._limbs(q), np.int64), np.array([(1 << shift) / q for shift in self._shifts])
        self._x, self._y = (llvm.aligned((len(starts) * width,), np.int32) for _ in range(2))
        self._total = np.zeros(width, np.int64)

    def _limbs(self, value: int) -> list[int]:
        return [value >> shift & _MASK for shift in self._shifts]

    def _values(self, rows: Integers | Limbs) -> list[int]:
        return [sum(map(int.__lshift__, row, self._shifts)) % self._q for row in rows.tolist()]

    def advance(self, multiples: Sequence[int]) -> list[int]:
        sums = np.zeros((len(multiples), len(self._shifts)), np.int64)
        last = len(self._x) - len(self._total)
        for multiple, row in zip(multiples, sums, strict=True):
            self._x[last : last + len(self._shifts)] = self._limbs(multiple) if multiple else 0
            _multiply(self._matrix, self._modulus, self._x, self._y, self._total, row)
            self._x, self._y = self._y, self._x
        return self._values(sums)

    def vector(self) -> list[int]:
        return self._values(self._x.reshape(-1, len(self._total))[:-1])


def warm_up() -> None:
    CompiledIteration(np.arange(2), np.full(1, 1), np.full(1, 1), 3).advance([1])
