"""Vectors of 64-bit words for the GF(2) kernels, as LLVM intrinsics.

Every kernel takes a ``path`` first: a tuple whose length is the number of words in the processor's carry-less
multiply (8, 4 or 2), or the empty tuple for the portable path. The length is part of numba's type, so each path is
compiled and cached apart, from one source. On arm64 the length is 2, and the instruction is PMULL.

Memory is named by word address, that is, the byte address over 8. Nothing here checks bounds: ``Workspace`` in
``polyff._gf2.packed`` owns the memory and pads each buffer with zeros.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable
from typing import Any

from llvmlite import ir
from numba import types
from numba.core import cgutils
from numba.extending import intrinsic, models, register_model

from polyff._runtime import llvm
from polyff._runtime.llvm import BYTE, HALF_WORD, WORD

_PORTABLE_WORDS = 4
_CARRYLESS = {2: "llvm.x86.pclmulqdq", 4: "llvm.x86.pclmulqdq.256", 8: "llvm.x86.pclmulqdq.512"}
_PMULL = "llvm.aarch64.neon.pmull64"


def is_arm(triple: str) -> bool:
    """Whether LLVM's name for a target is that of an arm64 processor."""
    return triple.startswith(("aarch64", "arm64"))


class Vector(types.Type):
    def __init__(self, words: int) -> None:
        self.words = words
        super().__init__(name=f"WordVector{words}")


@register_model(Vector)
class _VectorModel(models.PrimitiveModel):
    def __init__(self, manager: Any, vector: Vector) -> None:
        super().__init__(manager, vector, ir.VectorType(WORD, vector.words))


def _words(path: Any) -> int:
    return len(path) or _PORTABLE_WORDS


class Emitter:
    """Writes the LLVM instructions of one path."""

    def __init__(self, builder: Any, path: Any) -> None:
        self.builder = builder
        self.portable = len(path) == 0
        self.words = _words(path)
        self.type = ir.VectorType(WORD, self.words)
        self.zero = ir.Constant(self.type, None)

    def constant(self, word: int) -> Any:
        return ir.Constant(self.type, [word] * self.words)

    def shuffle(self, first: Any, second: Any, indices: Iterable[int]) -> Any:
        return llvm.shuffle(self.builder, first, second, indices)

    def broadcast(self, word: Any) -> Any:
        return llvm.broadcast(self.builder, word, self.words)

    def load(self, address: Any, offset: int = 0, words: int = 0) -> Any:
        kind = ir.VectorType(WORD, words or self.words)
        return self.builder.load(_pointer(self.builder, self.builder.add(address, WORD(offset)), kind), align=8)

    def xor(self, first: Any, *others: Any) -> Any:
        for other in others:
            first = self.builder.xor(first, other)
        return first

    def raised(self, vector: Any, below: Any, count: int) -> Any:
        """The vector moved up by ``count`` words, with the top of ``below`` moving in."""
        return self.shuffle(below, vector, range(self.words - count, 2 * self.words - count))

    def carryless(self, a: Any, b: Any, half: int) -> Any:
        """In each pair of words, the 128-bit product of the low (``half`` = 0) or the high words of a and b."""
        if self.portable:
            return self._carryless_by_integers(a, b, half)
        if is_arm(self.builder.module.triple):
            words = (self.builder.extract_element(vector, HALF_WORD(half)) for vector in (a, b))
            return self.builder.bitcast(llvm.call(self.builder, _PMULL, ir.VectorType(BYTE, 16), *words), self.type)
        return llvm.call(self.builder, _CARRYLESS[self.words], self.type, a, b, BYTE(0x11 * half))

    def _carryless_by_integers(self, a: Any, b: Any, half: int) -> Any:
        builder, low_half, half_word = self.builder, self.constant(0xFFFFFFFF), self.constant(32)
        (a_low, a_high), (b_low, b_high) = ((builder.and_(v, low_half), builder.lshr(v, half_word)) for v in (a, b))
        low, high = self._half_word_products(a_low, b_low), self._half_word_products(a_high, b_high)
        middle = self.xor(self._half_word_products(self.xor(a_low, a_high), self.xor(b_low, b_high)), low, high)
        low, high = self.xor(low, builder.shl(middle, half_word)), self.xor(high, builder.lshr(middle, half_word))
        # That gave the products of all the words. LLVM shares them between the calls for the two halves.
        order = (source + pair + half for pair in range(0, self.words, 2) for source in (0, self.words))
        return self.shuffle(low, high, order)

    def _half_word_products(self, a: Any, b: Any) -> Any:
        """Carry-less products from integer ones: with one bit in four kept, no carry reaches the next kept bit."""
        builder, result = self.builder, self.zero
        first, second = ([builder.and_(v, self.constant(0x11111111 << bit)) for bit in range(4)] for v in (a, b))
        for bit in range(4):
            column = self.xor(*(builder.mul(first[index], second[(bit - index) % 4]) for index in range(4)))
            result = builder.or_(result, builder.and_(column, self.constant(0x1111111111111111 << bit)))
        return result

    def interleave(self, even: Any, odd: Any) -> list[Any]:
        if self.portable:
            return [self._interleave_by_shifts(even, odd, half) for half in (0, 1)]
        halves = []
        for half in (0, 1):
            odd_bits = self.builder.shl(self.carryless(odd, odd, half), self.constant(1))
            halves.append(self.builder.or_(self.carryless(even, even, half), odd_bits))
        words = self.words
        order = [half * words + pair + word for pair in range(0, words, 2) for half in (0, 1) for word in (0, 1)]
        return [self.shuffle(halves[0], halves[1], part) for part in (order[:words], order[words:])]

    def _interleave_by_shifts(self, even: Any, odd: Any, half: int) -> Any:
        builder, size = self.builder, 8 * self.words
        first, second = (builder.bitcast(vector, ir.VectorType(BYTE, size)) for vector in (even, odd))
        order = (source + half * size // 2 + index for index in range(size // 2) for source in (0, size))
        value = builder.bitcast(self.shuffle(first, second, order), self.type)
        for distance, mask in ((4, 0x00F000F000F000F0), (2, 0x0C0C0C0C0C0C0C0C), (1, 0x2222222222222222)):
            moved = builder.and_(self.xor(value, builder.lshr(value, self.constant(distance))), self.constant(mask))
            value = self.xor(value, moved, builder.shl(moved, self.constant(distance)))
        return value


def _pointer(builder: Any, address: Any, kind: Any) -> Any:
    return builder.inttoptr(builder.shl(address, WORD(3)), kind.as_pointer())


def _operation(result: Any, path: Any, arguments: list[Any], emit: Callable[..., Any]) -> tuple[Any, Any]:
    """An intrinsic's signature and code. ``emit`` gets an emitter and the arguments, and returns a value or a list."""

    def generate(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        value = emit(Emitter(builder, path), *values[1:])
        if result is types.void:
            return context.get_dummy_value()
        return context.make_tuple(builder, result, value) if isinstance(value, list) else value

    return result(path, *arguments), generate


@intrinsic
def read(_: Any, address: Any) -> Any:
    """The word at an address."""
    return llvm.emitting(types.int64(types.int64), lambda builder, at: builder.load(_pointer(builder, at, WORD)))


@intrinsic
def write(_: Any, address: Any, word: Any) -> Any:
    def emit(builder: Any, address: Any, word: Any) -> None:
        builder.store(word, _pointer(builder, address, WORD))

    return llvm.emitting(types.void(types.int64, types.int64), emit)


@intrinsic
def shifted_pair(_: Any, high: Any, low: Any, count: Any) -> Any:
    """The high word of (high, low) << count, for 0 <= count < 64."""
    signature = types.int64(types.int64, types.int64, types.int64)
    return llvm.emitting(signature, lambda builder, *words: llvm.call(builder, "llvm.fshl.i64", WORD, *words))


@intrinsic
def width(_: Any, path: Any) -> Any:
    """The words in a vector."""
    return _operation(types.int64, path, [], lambda code: WORD(code.words))


@intrinsic
def zeros(_: Any, path: Any) -> Any:
    return _operation(Vector(_words(path)), path, [], lambda code: code.zero)


@intrinsic
def broadcast(_: Any, path: Any, word: Any) -> Any:
    return _operation(Vector(_words(path)), path, [types.int64], Emitter.broadcast)


@intrinsic
def load(_: Any, path: Any, address: Any) -> Any:
    return _operation(Vector(_words(path)), path, [types.int64], Emitter.load)


@intrinsic
def window(_: Any, path: Any, address: Any, bit: Any) -> Any:
    """The vector that starts ``bit`` bits above an address, or below it. It reads one word past its end."""

    def emit(code: Emitter, address: Any, bit: Any) -> Any:
        start = code.builder.add(address, code.builder.ashr(bit, WORD(6)))
        high, low = code.load(start, 1), code.load(start)
        return llvm.call(code.builder, f"llvm.fshr.v{code.words}i64", code.type, high, low, code.broadcast(bit))

    return _operation(Vector(_words(path)), path, [types.int64, types.int64], emit)


@intrinsic
def store(_: Any, path: Any, address: Any, vector: Any) -> Any:
    def emit(code: Emitter, address: Any, value: Any) -> None:
        code.builder.store(value, _pointer(code.builder, address, code.type), align=8)

    return _operation(types.void, path, [types.int64, vector], emit)


@intrinsic
def xor(_: Any, path: Any, a: Any, b: Any) -> Any:
    return _operation(a, path, [a, b], Emitter.xor)


@intrinsic
def truncated(_: Any, path: Any, vector: Any, bits: Any) -> Any:
    """The lowest ``bits`` bits of the vector: none if that is negative, all if it is past the end."""

    def emit(code: Emitter, value: Any, bits: Any) -> Any:
        builder, ones = code.builder, code.constant(-1)
        kept = builder.sub(code.broadcast(bits), ir.Constant(code.type, [64 * word for word in range(code.words)]))
        mask = code.xor(builder.shl(ones, builder.and_(kept, code.constant(63))), ones)
        mask = builder.select(builder.icmp_signed(">", kept, code.constant(63)), ones, mask)
        return builder.and_(value, builder.select(builder.icmp_signed("<", kept, code.zero), code.zero, mask))

    return _operation(vector, path, [vector, types.int64], emit)


@intrinsic
def interleave(_: Any, path: Any, even: Any, odd: Any) -> Any:
    """The low and high vectors of even(x^2) + x odd(x^2)."""
    return _operation(types.UniTuple(even, 2), path, [even, odd], Emitter.interleave)


@intrinsic
def combine(_: Any, path: Any, a: Any, u: Any, b: Any, v: Any, carry: Any) -> Any:
    """One vector of a u + b v, where u and v are broadcast words, and the carry to pass with the next vector."""

    def emit(code: Emitter, a: Any, u: Any, b: Any, v: Any, carry: Any) -> list[Any]:
        even, odd = (code.xor(code.carryless(a, u, half), code.carryless(b, v, half)) for half in (0, 1))
        return [code.xor(even, code.raised(odd, carry, 1)), odd]

    return _operation(types.UniTuple(a, 2), path, [a, u, b, v, carry], emit)


# A sum of products of vectors is kept in parts, so that the words move into place once for the whole sum. For each
# pair of words of the second factor there are three parts, Karatsuba's: low by low, high by high, and sum by sum.


@intrinsic
def empty_sum(_: Any, path: Any) -> Any:
    count = 3 * _words(path) // 2
    return _operation(types.UniTuple(Vector(_words(path)), count), path, [], lambda code: [code.zero] * count)


@intrinsic
def add_product(_: Any, path: Any, parts: Any, a: Any, b: Any) -> Any:
    """The sum, with the product of the vectors at the addresses a and b added."""

    def emit(code: Emitter, parts: Any, a: Any, b: Any) -> list[Any]:
        def folded(vector: Any) -> Any:
            return code.xor(vector, code.shuffle(vector, vector, (word ^ 1 for word in range(code.words))))

        first, products = code.load(a), []
        for offset in range(0, code.words, 2):
            pair = code.load(b, offset, 2)
            second = code.shuffle(pair, pair, [0, 1] * (code.words // 2))
            products += [code.carryless(first, second, half) for half in (0, 1)]
            products.append(code.carryless(folded(first), folded(second), 0))
        return [code.xor(*terms) for terms in zip(cgutils.unpack_tuple(code.builder, parts), products, strict=True)]

    return _operation(parts, path, [parts, types.int64, types.int64], emit)


@intrinsic
def finish_sum(_: Any, path: Any, parts: Any) -> Any:
    """The low and high vectors of the sum."""

    def emit(code: Emitter, packed: Any) -> list[Any]:
        parts = cgutils.unpack_tuple(code.builder, packed)
        by_offset = [code.zero]
        for low, high, cross in zip(parts[::3], parts[1::3], parts[2::3], strict=True):
            by_offset[-1:] = [code.xor(by_offset[-1], low), code.xor(cross, low, high), high]
        return [
            code.xor(*(code.raised(part, code.zero, offset) for offset, part in enumerate(by_offset))),
            code.xor(*(code.raised(code.zero, part, offset) for offset, part in enumerate(by_offset))),
        ]

    return _operation(types.UniTuple(parts.dtype, 2), path, [parts], emit)
