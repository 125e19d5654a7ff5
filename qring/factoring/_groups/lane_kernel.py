"""The compiled machine that ``lane_layout`` describes. One piece of code serves every length of n."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from polyff._runtime.jit import kernel
from polyff._runtime.llvm import WORD, broadcast
from qring.factoring._groups.lane_layout import ADD, BIAS, FIRST, LANES, MODULUS, MULTIPLY, SCRATCH, SECOND, ZERO

Array = np.ndarray[Any, Any]
Value: TypeAlias = ir.Value

_VECTOR = ir.VectorType(WORD, LANES)
_ROWS = 4  # limbs of one factor in a pass: with their quotients and sums, they fill 16 vector registers


class _Emitter:
    """Writes the code of one instruction. Its arguments are the table of registers, then numbers."""

    def __init__(self, context: Any, builder: ir.IRBuilder, signature: Any, arguments: list[Value]) -> None:
        table = context.make_array(signature.args[0])(context, builder, arguments[0])
        self.builder = builder
        self.limbs = builder.extract_value(table.shape, 1)
        self._start = builder.bitcast(table.data, _VECTOR.as_pointer())
        self.target, self.left, self.right = map(self.register, arguments[1:4])

    def register(self, index: Value) -> Value:
        return self.builder.gep(self._start, [self.builder.mul(index, self.limbs)])

    def load(self, register: Value, limb: Value) -> Value:
        return self.builder.load(self.builder.gep(register, [limb]), align=8)

    def store(self, register: Value, limb: Value, value: Value) -> None:
        self.builder.store(value, self.builder.gep(register, [limb]), align=8)

    def times(self, left: Value, right: Value) -> Value:
        """The product of the low halves, which is one instruction."""
        half = _VECTOR([0xFFFFFFFF] * LANES)
        return self.builder.mul(self.builder.and_(left, half), self.builder.and_(right, half))

    def loop(
        self, start: Value, stop: Value, state: list[Value], body: Callable[[Value, list[Value]], list[Value]]
    ) -> list[Value]:
        """``state = body(index, state)`` for each index of the range. Returns the last state."""
        builder = self.builder
        cells = [cgutils.alloca_once_value(builder, value) for value in state]
        with cgutils.for_range(builder, stop, start=start, intp=WORD) as turn:
            for cell, value in zip(cells, body(turn.index, [builder.load(cell) for cell in cells]), strict=True):
                builder.store(value, cell)
        return [builder.load(cell) for cell in cells]


class _Multiplier(_Emitter):
    def __init__(self, context: Any, builder: ir.IRBuilder, signature: Any, arguments: list[Value]) -> None:
        super().__init__(context, builder, signature, arguments)
        self._shift, self._inverse = (broadcast(builder, word, LANES) for word in arguments[4:])
        self._mask = broadcast(builder, builder.sub(builder.shl(WORD(1), arguments[4]), WORD(1)), LANES)
        self._modulus, self._zero, self._total = (self.register(WORD(index)) for index in (MODULUS, ZERO, SCRATCH))

    def emit(self) -> None:
        builder = self.builder

        def full_pass(index: Value, state: list[Value]) -> list[Value]:
            self._pass(builder.mul(index, WORD(_ROWS)), _ROWS, state[0])
            return [self._total]

        def carry(index: Value, state: list[Value]) -> list[Value]:
            column = builder.add(state[0], self.load(self._total, index))
            self.store(self.target, index, builder.and_(column, self._mask))
            return [builder.lshr(column, self._shift)]

        (so_far,) = self.loop(WORD(0), builder.udiv(self.limbs, WORD(_ROWS)), [self._zero], full_pass)
        for rows in range(1, _ROWS):
            with builder.if_then(builder.icmp_unsigned("==", builder.urem(self.limbs, WORD(_ROWS)), WORD(rows))):
                self._pass(builder.sub(self.limbs, WORD(rows)), rows, so_far)
        self.loop(WORD(0), self.limbs, [_VECTOR(None)], carry)

    def _pass(self, first: Value, rows: int, so_far: Value) -> None:
        """Add to the total the left factor times so many limbs of the right, and divide it by as many limbs."""
        builder, add, times = self.builder, self.builder.add, self.times
        factors = [self.load(self.right, add(first, WORD(row))) for row in range(rows)]
        columns = [self.load(so_far, WORD(row)) for row in range(rows)] + [_VECTOR(None)] * rows
        quotients = []
        for row, factor in enumerate(factors):  # the low limbs decide which multiple of n clears them
            for limb in range(rows):
                columns[row + limb] = add(columns[row + limb], times(self.load(self.left, WORD(limb)), factor))
            quotients.append(builder.and_(times(columns[row], self._inverse), self._mask))
            for limb in range(rows):
                columns[row + limb] = add(
                    columns[row + limb], times(self.load(self._modulus, WORD(limb)), quotients[-1])
                )
            columns[row + 1] = add(columns[row + 1], builder.lshr(columns[row], self._shift))

        def step(limb: Value, sums: list[Value]) -> list[Value]:
            left, modulus = self.load(self.left, limb), self.load(self._modulus, limb)
            terms = [add(times(left, f), times(modulus, q)) for f, q in zip(factors, quotients, strict=True)]
            sums = [*map(add, sums, terms), *terms[len(sums) :]]
            self.store(self._total, builder.sub(limb, WORD(rows)), add(sums[0], self.load(so_far, limb)))
            return sums[1:] or [_VECTOR(None)]

        sums = self.loop(WORD(rows), self.limbs, columns[rows : max(2 * rows - 1, 2)], step)
        for row, value in enumerate([*sums, _VECTOR(None)][:rows]):
            self.store(self._total, add(self.limbs, WORD(row - rows)), value)


@intrinsic
def _multiply(context: Any, registers: Any, target: Any, left: Any, right: Any, limb_bits: Any, inverse: Any) -> Any:
    def generate(context: Any, builder: ir.IRBuilder, signature: Any, arguments: list[Value]) -> Value:
        _Multiplier(context, builder, signature, arguments).emit()
        return context.get_dummy_value()

    return types.none(registers, *[types.int64] * 5), generate


def _limb_by_limb(subtract: bool) -> Any:
    def generate(context: Any, builder: ir.IRBuilder, signature: Any, arguments: list[Value]) -> Value:
        emitter = _Emitter(context, builder, signature, arguments)
        with cgutils.for_range(builder, emitter.limbs) as turn:
            term = emitter.load(emitter.right, turn.index)
            if subtract:
                term = builder.sub(emitter.load(emitter.register(WORD(BIAS)), turn.index), term)
            emitter.store(emitter.target, turn.index, builder.add(emitter.load(emitter.left, turn.index), term))
        return context.get_dummy_value()

    return generate


@intrinsic
def _add(context: Any, registers: Any, target: Any, left: Any, right: Any) -> Any:
    return types.none(registers, *[types.int64] * 3), _limb_by_limb(subtract=False)


@intrinsic
def _subtract(context: Any, registers: Any, target: Any, left: Any, right: Any) -> Any:
    return types.none(registers, *[types.int64] * 3), _limb_by_limb(subtract=True)


@kernel(inline="always")
def _register(operand: int, first: int, second: int) -> int:
    return (operand & FIRST - 1) + (first & -(operand // FIRST & 1)) + (second & -(operand // SECOND))


@kernel(_nrt=False, error_model="numpy")
def run(script: Array, starts: Array, code: Array, registers: Array, limb_bits: int, inverse: int) -> None:
    """Run a script. Routine i is ``code[starts[i]:starts[i + 1]]``, and ``inverse`` is -1 / n modulo a limb."""
    for row in range(len(script)):
        routine, first, second = script[row, 0], script[row, 2], script[row, 3]
        for _ in range(script[row, 1]):
            for line in range(starts[routine], starts[routine + 1]):
                operation, target = code[line, 0], _register(code[line, 1], first, second)
                left, right = _register(code[line, 2], first, second), _register(code[line, 3], first, second)
                if operation == MULTIPLY:
                    _multiply(registers, target, left, right, limb_bits, inverse)
                elif operation == ADD:
                    _add(registers, target, left, right)
                else:
                    _subtract(registers, target, left, right)


def warm_up() -> None:
    script, starts, code = np.empty((0, 4), np.uint16), np.empty(0, np.uint32), np.empty((0, 4), np.uint32)
    run(script, starts, code, np.empty((0, 0, LANES), np.uint64), 0, 0)
