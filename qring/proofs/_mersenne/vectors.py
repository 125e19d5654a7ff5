"""Vectors of four doubles, written as LLVM instructions by Python's operators.

No instruction here belongs to one processor. LLVM cuts a vector in two where registers are narrower, and fuses a
product with a sum only where the processor can. It is allowed no other liberty with the arithmetic.
"""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass

from llvmlite import ir
from numba.core import cgutils

from polyff._runtime import llvm

LANES = 4

_DOUBLE = ir.DoubleType()
_VECTOR = ir.VectorType(_DOUBLE, LANES)


@dataclass(frozen=True)
class Real:
    builder: ir.IRBuilder
    value: ir.Value

    def _operand(self, other: Real | float | Sequence[float]) -> ir.Value:
        if isinstance(other, Real):
            return other.value
        return ir.Constant(_VECTOR, list(other) if isinstance(other, Sequence) else [other] * LANES)

    def _call(self, name: str, *arguments: ir.Value) -> Real:
        return Real(self.builder, llvm.call(self.builder, f"llvm.{name}.v{LANES}f64", _VECTOR, *arguments))

    def __add__(self, other: Real | float) -> Real:
        return Real(self.builder, self.builder.fadd(self.value, self._operand(other)))

    def __sub__(self, other: Real | float) -> Real:
        return Real(self.builder, self.builder.fsub(self.value, self._operand(other)))

    def __mul__(self, other: Real | float | Sequence[float]) -> Real:
        return Real(self.builder, self.builder.fmul(self.value, self._operand(other)))

    def __neg__(self) -> Real:
        return Real(self.builder, self.builder.fneg(self.value))

    def __abs__(self) -> Real:
        return self._call("fabs", self.value)

    def times_plus(self, factor: Real | float | Sequence[float], term: Real | float) -> Real:
        return self._call("fmuladd", self.value, self._operand(factor), self._operand(term))

    def if_below(self, bound: Real, then: Real, otherwise: Real) -> Real:
        below = self.builder.fcmp_ordered("<", self.value, bound.value)
        return Real(self.builder, self.builder.select(below, then.value, otherwise.value))

    def shuffled(self, order: Sequence[int]) -> Real:
        return Real(self.builder, llvm.shuffle(self.builder, self.value, self.value, order))


@dataclass(frozen=True)
class Complex:
    re: Real
    im: Real

    def __add__(self, other: Complex) -> Complex:
        return Complex(self.re + other.re, self.im + other.im)

    def __sub__(self, other: Complex) -> Complex:
        return Complex(self.re - other.re, self.im - other.im)

    def __mul__(self, other: Complex) -> Complex:
        return Complex(
            self.re.times_plus(other.re, -(self.im * other.im)), self.re.times_plus(other.im, self.im * other.re)
        )

    def parts(self) -> tuple[Real, Real]:
        return self.re, self.im

    def conjugate(self) -> Complex:
        return Complex(self.re, -self.im)

    def times_i(self, sign: int) -> Complex:
        return Complex(-self.im, self.re) if sign > 0 else Complex(self.im, -self.re)

    def scaled(self, factor: float) -> Complex:
        return Complex(self.re * factor, self.im * factor)

    def scaled_plus(self, factor: float, term: Complex) -> Complex:
        return Complex(self.re.times_plus(factor, term.re), self.im.times_plus(factor, term.im))

    def squared(self) -> Complex:
        return Complex(self.re.times_plus(self.re, -(self.im * self.im)), (self.re + self.re) * self.im)


@dataclass(frozen=True)
class Place:
    """A place in an aligned array of points. A point is two vectors: a ``Complex``, or any other pair."""

    builder: ir.IRBuilder
    pointer: ir.Value

    @classmethod
    def at(cls, builder: ir.IRBuilder, address: ir.Value) -> Place:
        return cls(builder, builder.inttoptr(address, _VECTOR.as_pointer()))

    def __add__(self, points: ir.Value | int) -> Place:
        count = llvm.WORD(points) if isinstance(points, int) else points
        return Place(self.builder, self.builder.gep(self.pointer, [self.builder.add(count, count)], inbounds=True))

    def copied(self, points: int) -> Place:
        """A copy of so many points, which LLVM may keep in registers."""
        copy = Place(self.builder, cgutils.alloca_once(self.builder, _VECTOR, size=2 * points))
        for index in range(points):
            (copy + index).store((self + index).load())
        return copy

    def _half(self, half: int) -> ir.Value:
        return self.builder.gep(self.pointer, [llvm.HALF_WORD(half)], inbounds=True)

    def load(self) -> Complex:
        return Complex(*(Real(self.builder, self.builder.load(self._half(half))) for half in (0, 1)))

    def store(self, point: Complex) -> None:
        for half, part in enumerate(point.parts()):
            self.builder.store(part.value, self._half(half))

    def broadcast(self, index: int) -> Real:
        """The double so far from here, in every lane."""
        builder = self.builder
        doubles = builder.bitcast(self.pointer, _DOUBLE.as_pointer())
        double = builder.load(builder.gep(doubles, [llvm.HALF_WORD(index)]))
        return Real(builder, llvm.broadcast(builder, double, LANES))
