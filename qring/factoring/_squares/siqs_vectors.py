"""The sieve's steps on eight primes at once, which the compiler would not find by itself.

A *hit* is a word whose low half is a position in the interval, and whose high half is the low half of a prime's index.
"""

from __future__ import annotations

from typing import Any

import numpy as np
from llvmlite import ir
from numba.core import cgutils, types
from numba.extending import intrinsic

from polyff._runtime import llvm
from polyff._runtime.jit import processor_features
from polyff._runtime.llvm import HALF_WORD, WORD

GROUP = 8  # primes
MATCHED = 32  # hits that one call of ``matching`` looks at
HALF = 16

_VECTOR = ir.VectorType(HALF_WORD, GROUP)

# Row m lists the bits that are set in m.
PACKINGS = np.array([sorted(range(GROUP), key=lambda bit: ~mask >> bit & 1) for mask in range(1 << GROUP)], np.uint32)


def _address(context: Any, builder: Any, kind: Any, array: Any, index: Any, vector: Any = _VECTOR) -> Any:
    data = llvm.first_item(context, builder, kind, array)
    return builder.bitcast(builder.gep(data, [index]), vector.as_pointer())


def _least(builder: Any, left: Any, right: Any) -> Any:
    return builder.select(builder.icmp_unsigned("<", left, right), left, right)


def _mask(builder: Any, flags: Any) -> Any:
    return builder.zext(builder.bitcast(flags, ir.IntType(flags.type.count)), WORD)


def _permute(builder: Any, values: Any, order: Any) -> Any:
    if "+avx2" in processor_features():
        return llvm.call(builder, "llvm.x86.avx2.permd", _VECTOR, values, order)
    result = _VECTOR(ir.Undefined)
    for lane in map(HALF_WORD, range(GROUP)):
        result = builder.insert_element(
            result, builder.extract_element(values, builder.extract_element(order, lane)), lane
        )
    return result


def _gathering(forwards: bool, with_tails: bool) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        def at(place: int, index: Any) -> Any:
            return _address(context, builder, signature.args[place], arguments[place], index)

        start, stop, width, filled = arguments[7:]
        first, width = (builder.trunc(word, HALF_WORD) for word in (start, width))
        width, count = llvm.broadcast(builder, width, GROUP), cgutils.alloca_once_value(builder, filled)
        first_labels = builder.add(llvm.broadcast(builder, first, GROUP), _VECTOR(list(range(GROUP))))
        labels = cgutils.alloca_once_value(builder, builder.shl(first_labels, _VECTOR([HALF] * GROUP)))
        with cgutils.for_range_slice(builder, start, stop, WORD(GROUP)) as (index, _):
            prime, step, tail, *roots = (builder.load(at(place, index), align=4) for place in range(5))
            label = builder.load(labels)
            builder.store(builder.add(label, _VECTOR([GROUP << HALF] * GROUP)), labels)
            for place, root in enumerate(roots, 3):
                moved = builder.add(root, step) if forwards else builder.sub(root, step)
                moved = _least(builder, moved, builder.sub(moved, prime) if forwards else builder.add(moved, prime))
                builder.store(moved, at(place, index), align=4)
                position = builder.add(moved, tail) if with_tails else moved
                inside = _mask(builder, builder.icmp_signed("<", position, width))
                order = builder.load(at(5, builder.mul(inside, WORD(GROUP))), align=4)
                packed = _permute(builder, builder.or_(position, label), order)
                builder.store(packed, at(6, builder.load(count)), align=4)
                builder.store(builder.add(builder.load(count), builder.ctpop(inside)), count)
        return builder.load(count)

    return generate


@intrinsic
def gather(
    context: Any,
    primes: Any,
    steps: Any,
    tails: Any,
    first_roots: Any,
    second_roots: Any,
    packings: Any,
    hits: Any,
    start: Any,
    stop: Any,
    width: Any,
    filled: Any,
    forwards: Any,
    with_tails: Any,
) -> Any:
    """Move both roots of the primes from ``start`` to ``stop`` by their steps, and append each root + tail below
    ``width`` to ``hits``. Returns how many hits there are now. It writes up to a group past that.
    """

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        result = cgutils.alloca_once(builder, WORD)
        with builder.if_else(arguments[11]) as directions:
            for is_forwards, direction in zip((True, False), directions, strict=True):
                with direction, builder.if_else(arguments[12]) as kinds:
                    for has_tails, kind in zip((True, False), kinds, strict=True):
                        with kind:
                            count = _gathering(is_forwards, has_tails)(context, builder, signature, arguments[:11])
                            builder.store(count, result)
        return builder.load(result)

    arrays = primes, steps, tails, first_roots, second_roots, packings, hits
    return types.int64(*arrays, *[types.int64] * 4, types.boolean, types.boolean), generate


@intrinsic
def matching(context: Any, hits: Any, start: Any, position: Any) -> Any:
    """A mask of the ``MATCHED`` hits from ``start`` on that are at this position, or 0 if there is none."""

    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> Any:
        wide = ir.VectorType(HALF_WORD, MATCHED)
        words = builder.load(_address(context, builder, signature.args[0], arguments[0], arguments[1], wide), align=4)
        positions = builder.and_(words, wide([(1 << HALF) - 1] * MATCHED))
        wanted = llvm.broadcast(builder, builder.trunc(arguments[2], HALF_WORD), MATCHED)
        return _mask(builder, builder.icmp_unsigned("==", positions, wanted))

    return types.int64(hits, types.int64, types.int64), generate
