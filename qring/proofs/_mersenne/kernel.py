"""The compiled step s -> s^2 - 2 of the weighted transform. ``transform`` explains the layout, and owns the memory.

The functions that take ``Complex`` or ``Real`` values run once, while compiling: they write straight-line code.
Nothing here checks bounds.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.core.typing import Context, Signature
from numba.extending import intrinsic
from numpy.typing import NDArray

from polyff._runtime.jit import kernel
from polyff._runtime.llvm import emitting
from qring.proofs._mersenne.roots import unit_roots
from qring.proofs._mersenne.vectors import LANES, Complex, Place, Real

PARTS = 2 * LANES - 1
# The part in each lane of a pair of vectors. Parts l and -l face each other, so one lane is idle, with the weight 0.
PART_IN_SLOT = (0, 1, 2, 3, 0, 6, 5, 4)
IDLE_SLOT = 4
LAST_RADIX = 4

# The doubles of ``registers``. The constants are the weight below which a digit is long, then for a long digit and
# for a short one the base, then their reciprocals.
CARRIES, ERRORS, CONSTANTS, REGISTERS = 0, 8, 16, 21

_ROUNDER = 1.5 * 2**52  # adding this leaves no bit below the units
_COSINES, _SINES = (part(unit_roots(np.outer(range(LANES), range(LANES)), PARTS)) for part in (np.real, np.imag))

Butterfly: TypeAlias = Callable[[list[Complex], list[Complex]], list[Complex]]
_Intrinsic: TypeAlias = tuple[Signature, Callable[..., ir.Value]]


def _transformed(points: list[Complex], sign: int) -> list[Complex]:
    """The discrete Fourier transform of 2, 4 or an odd number of points."""
    size = len(points)
    if size == 2:
        return [points[0] + points[1], points[0] - points[1]]
    if size == 4:
        (a, b), (c, d) = _transformed(points[::2], sign), _transformed(points[1::2], sign)
        return [a + c, b + d.times_i(sign), a - c, b - d.times_i(sign)]
    half = range(1, size // 2 + 1)
    sums, differences = [points[j] + points[-j] for j in half], [points[j] - points[-j] for j in half]
    result = [sum(sums, points[0])] * size
    for k in half:
        roots = unit_roots([j * k for j in half], size).tolist()
        even, odd = points[0], differences[0].scaled(roots[0].imag)
        for term, root in zip(sums, roots, strict=True):
            even = term.scaled_plus(root.real, even)
        for term, root in zip(differences[1:], roots[1:], strict=True):
            odd = term.scaled_plus(root.imag, odd)
        result[k], result[-k] = even + odd.times_i(sign), even - odd.times_i(sign)
    return result


def split(points: list[Complex], roots: list[Complex]) -> list[Complex]:
    """From a residue modulo y^r - c^r, its values at c times each r-th root of unity. ``roots`` is c, c^2, ..."""
    return _transformed([points[0], *(point * root for point, root in zip(points[1:], roots, strict=True))], 1)


def join(points: list[Complex], roots: list[Complex]) -> list[Complex]:
    """The inverse of ``split``, times r."""
    first, *rest = _transformed(points, -1)
    return [first, *(point * root.conjugate() for point, root in zip(rest, roots, strict=True))]


def square(points: list[Complex], roots: list[Complex]) -> list[Complex]:
    return join([value.squared() for value in split(points, roots)], roots)


# A pass is named by its place in this list. Radix 8 needs more than 16 registers, and was slower.
PASSES: list[tuple[Butterfly, int]] = [(square, LAST_RADIX), *((f, r) for r in (2, 3, 4, 5, 7) for f in (split, join))]


def _emit_pass(butterfly: Butterfly, radix: int, data: Place, table: Place, blocks: ir.Value, stride: ir.Value) -> None:
    """On each block of ``radix * stride`` points, with its own ``radix - 1`` roots."""
    builder, integer = data.builder, stride.type
    with cgutils.for_range(builder, blocks) as block:
        own = table + builder.mul(block.index, integer(radix - 1))
        roots = [(own + power).load() for power in range(radix - 1)]
        start = data + builder.mul(block.index, builder.mul(stride, integer(radix)))
        with cgutils.for_range(builder, stride) as column:
            places = [start + column.index + builder.mul(stride, integer(row)) for row in range(radix)]
            for place, point in zip(places, butterfly([place.load() for place in places], roots), strict=True):
                place.store(point)


def _procedure(arity: int, emit: Callable[..., None]) -> _Intrinsic:
    return emitting(types.void(*[types.int64] * arity), emit)


@intrinsic
def _run_pass(_: Context, name: int, data: int, table: int, blocks: int, stride: int) -> _Intrinsic:
    def emit(builder: ir.IRBuilder, name: ir.Value, data: ir.Value, table: ir.Value, *shape: ir.Value) -> None:
        places, (blocks, stride) = (Place.at(builder, data), Place.at(builder, table)), shape
        end = builder.append_basic_block()
        switch = builder.switch(name, end)
        for index, (butterfly, radix) in enumerate(PASSES):
            switch.add_case(index, case := builder.append_basic_block())
            builder.position_at_end(case)
            _emit_pass(butterfly, radix, *places, blocks, stride.type(1) if butterfly is square else stride)
            builder.branch(end)
        builder.position_at_end(end)

    return _procedure(5, emit)


def _across_lanes(matrix: NDArray[np.float64], vector: Real) -> Real:
    """The product of a matrix and a vector, by diagonals, with just one shuffle between the halves of a register."""

    def diagonal(row: int, column: int) -> list[float]:
        return [float(matrix[lane ^ row, lane ^ column]) for lane in range(LANES)]

    swapped = vector.shuffled([1, 0, 3, 2])
    far = vector.times_plus(diagonal(2, 0), swapped * diagonal(2, 1)).shuffled([2, 3, 0, 1])
    return vector.times_plus(diagonal(0, 0), swapped.times_plus(diagonal(0, 1), far))


def _from_parts(low: Real, high: Real) -> Complex:
    """The transform of length 7 of real numbers in their slots: the outputs 0 to 3."""
    return Complex(_across_lanes(_COSINES, low + high), _across_lanes(_SINES, low - high))


def _to_parts(point: Place) -> tuple[Real, Real]:
    """The inverse of ``_from_parts``, times 7."""
    even, odd = point.broadcast(0), point.broadcast(LANES + 1) * (2 * _SINES[1]).tolist()
    for lane in range(1, LANES):
        even = point.broadcast(lane).times_plus((2 * _COSINES[lane]).tolist(), even)
    for lane in range(2, LANES):
        odd = point.broadcast(LANES + lane).times_plus((2 * _SINES[lane]).tolist(), odd)
    return even + odd, even - odd


def _rounded_product(a: Real, b: Real) -> Real:
    return a.times_plus(b, _ROUNDER) - _ROUNDER


def _emit_carry(builder: ir.IRBuilder, *arguments: ir.Value, leftover: bool) -> None:
    """Unweight, round, carry along each part, and weight again. Or cut ``leftover`` carries alone, and add them in."""
    (data, weights, registers), count = (Place.at(builder, address) for address in arguments[:3]), arguments[3]
    held = registers.copied(2)
    bound, long, short, per_long, per_short = (registers.broadcast(index) for index in range(CONSTANTS, REGISTERS))
    with cgutils.for_range(builder, count) as loop:
        point, own = data + loop.index, weights + loop.index + loop.index
        carries, errors, weight, inverse = ([*place.load().parts()] for place in (held, held + 1, own, own + 1))
        if not leftover:
            for half, value in enumerate(_to_parts(point)):
                whole = _rounded_product(value, inverse[half])
                error = abs(value.times_plus(inverse[half], -whole))
                errors[half] = error.if_below(errors[half], errors[half], error)
                carries[half] += whole
        digits = []
        for half, total in enumerate(carries):
            carries[half] = _rounded_product(total, weight[half].if_below(bound, per_long, per_short))
            digits.append((-carries[half]).times_plus(weight[half].if_below(bound, long, short), total) * weight[half])
        point.store(_from_parts(*digits) + point.load() if leftover else _from_parts(*digits))
        held.store(Complex(*carries))
        (held + 1).store(Complex(*errors))
    for index in range(2):
        (registers + index).store((held + index).load())


@intrinsic
def _carry(_: Context, data: int, weights: int, registers: int, count: int) -> _Intrinsic:
    return _procedure(4, lambda *arguments: _emit_carry(*arguments, leftover=False))


@intrinsic
def _add_leftover(_: Context, data: int, weights: int, registers: int, count: int) -> _Intrinsic:
    return _procedure(4, lambda *arguments: _emit_carry(*arguments, leftover=True))


@kernel(no_cfunc_wrapper=True, error_model="numpy")
def take_steps(
    program: NDArray[np.int64],
    data: int,
    weights: int,
    registers: NDArray[np.float64],
    points: int,
    reach: int,
    steps: int,
) -> None:
    """Each row of ``program`` is a pass and its arguments. A carry out of a part is spent within ``reach`` digits."""
    address, c = np.int64(registers.ctypes.data), registers[CARRIES:]
    for _ in range(steps):
        for row in range(len(program)):
            _run_pass(program[row, 0], program[row, 1], program[row, 2], program[row, 3], program[row, 4])
        c[0] = -2  # the last step left no carry
        _carry(data, weights, address, points)
        for left in range(reach, 0, -points):
            c[0], c[1], c[2], c[3], c[7], c[6], c[5] = c[5], c[0], c[1], c[2], c[3], c[7], c[6]  # to the next part
            _add_leftover(data, weights, address, min(left, points))


def warm_up() -> None:
    take_steps(np.zeros((0, 5), np.int64), 0, 0, np.zeros(REGISTERS), 1, 0, 0)
