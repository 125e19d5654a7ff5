"""Squaring modulo 2^p - 1 by Crandall and Fagin's weighted transform.

The term is cut into N balanced digits. Digit j starts at bit ceil(pj/N), and is weighted by 2^(ceil(pj/N) - pj/N).
Squaring the polynomial with those coefficients modulo x^N - 1 then squares the term modulo 2^p - 1, with no padding.

N is 7M, and the digits form seven parts of M. For a seventh root of unity z, the residues modulo x^M - z^q for q from
0 to 3 determine a real polynomial, since the other three are their conjugates. Each has a lane of the vectors, so the
data are M points of four complex numbers. From there on the lanes never meet: each pass splits every modulus
x^h - c into factors of the same shape, until the residues are numbers. Seven carries run along the parts at once.
"""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, NDArray

from polyff._runtime.cancelling import checkpoint
from polyff._runtime.llvm import aligned
from qring.proofs._mersenne import kernel
from qring.proofs._mersenne.kernel import IDLE_SLOT, LAST_RADIX, PART_IN_SLOT, PARTS, PASSES
from qring.proofs._mersenne.roots import unit_roots
from qring.proofs._mersenne.vectors import LANES

MAX_ROUND_OFF = 0.4

# A digit may have so many bits, less the slope for each doubling of N. The worst round-off of a whole test is then
# from 0.2 to 0.35. ``python -m benchmarks.mersenne --round-off`` checks it.
_DIGIT_BITS, _DIGIT_SLOPE = 24.55, 0.283
_ODD_FACTORS = (1, 3, 5, 7, 9, 15)  # of M
_CACHED_POINTS = 256  # with their roots, they fill a first-level cache of 32 KiB
_CARRY_BITS = 56  # more than any carry has, as it is a whole number in a double


def largest_exponent(length: int) -> int:
    return int(length * (_DIGIT_BITS - _DIGIT_SLOPE * math.log2(length)))


def lengths(p: int) -> Iterator[int]:
    """The N that suit p, from the shortest up."""
    every = sorted(PARTS * LAST_RADIX * odd << twos for odd in _ODD_FACTORS for twos in range(30))
    return (length for length in every if largest_exponent(length) >= p)


def _radices(points: int) -> list[int]:
    radices = []
    for radix in (7, 5, 3, 4, 2):
        while points % radix == 0:
            radices.append(radix)
            points //= radix
    return sorted(radices, key=lambda radix: radix == LAST_RADIX)


def _copied(values: ArrayLike) -> NDArray[np.float64]:
    """A copy in which no point straddles two lines of the cache."""
    array = np.asarray(values)
    copy = aligned(array.shape, np.float64)
    copy[...] = array
    checkpoint()
    return copy


def _points(values: NDArray[np.complex128]) -> NDArray[np.float64]:
    return np.concatenate([values.real, values.imag], axis=-1)


class Transform:
    """A term modulo 2^p - 1, held as a transform of one of the ``lengths``."""

    def __init__(self, p: int, length: int, term: int) -> None:
        self._p, self._size = p, length // PARTS
        self._reach = _CARRY_BITS * length // p + 2
        whole, spare = divmod(p, length)
        places = np.arange(length + 1, dtype=np.int64)
        self._starts = -(-p * places // length)
        exponents = (-p * places[:-1] % length / length).reshape(PARTS, -1).T
        self._weights = np.exp2(exponents)
        pairs = np.stack([self._weights, 1 / (length * self._weights)], axis=1)[..., PART_IN_SLOT]
        pairs[..., IDLE_SLOT] = 0
        self._weight_table = _copied(pairs)
        bound, base = 2 ** ((spare - 0.5) / length), 2.0**whole
        self._registers = _copied([0] * kernel.CONSTANTS + [bound, 2 * base, base, 0.5 / base, 1 / base])
        self._data = _copied(_points(np.fft.rfft(self._digits(term) * self._weights).conjugate()))
        self._radices = _radices(self._size)
        self._root_tables = list(self._roots(length))
        self._program = np.array(list(self._passes(0, 0, 1, self._size)), np.int64)

    def _roots(self, length: int) -> Iterator[NDArray[np.float64]]:
        """For each level and each block, which is modulo x^(rh) - c^r, the powers c to c^(r - 1)."""
        powers = np.arange(LANES, dtype=np.int64)[None] * self._size  # of the N-th root of unity that are the c^r
        for radix in self._radices:
            powers = powers[:, None] // radix
            yield _copied(_points(unit_roots(powers * np.arange(1, radix)[:, None], length)))
            powers = (powers + np.arange(radix)[:, None] * (length // radix)).reshape(-1, LANES)

    def _passes(self, level: int, first: int, blocks: int, size: int) -> Iterator[tuple[int, ...]]:
        """Those that square so many blocks of ``size`` points. A block that fits the cache is finished at once."""
        if blocks > 1 and blocks * size > _CACHED_POINTS:
            for block in range(first, first + blocks):
                yield from self._passes(level, block, 1, size)
            return
        radix = self._radices[level]
        where = self._data[first * size :].ctypes.data, self._root_tables[level][first:].ctypes.data
        arguments = *where, blocks, size // radix
        if size == radix:
            yield PASSES.index((kernel.square, radix)), *arguments
        else:
            yield PASSES.index((kernel.split, radix)), *arguments
            yield from self._passes(level + 1, first * radix, blocks * radix, size // radix)
            yield PASSES.index((kernel.join, radix)), *arguments

    def _digits(self, term: int) -> NDArray[np.int64]:
        """The balanced digits, with a column for each part."""
        words = np.frombuffer(term.to_bytes(4 * (self._p // 32 + 2), "little"), "<u4").astype(np.int64)
        (word, bit), widths = np.divmod(self._starts[:-1], 32), np.diff(self._starts)
        digits = (words[word] >> bit | words[word + 1] << 32 - bit) & (1 << widths) - 1
        borrows = 2 * digits >> widths
        return (digits - (borrows << widths) + np.roll(borrows, 1)).reshape(PARTS, -1).T

    @property
    def round_off(self) -> float:
        """The greatest distance from an integer that any digit of any square has had."""
        return float(self._registers[kernel.ERRORS : kernel.CONSTANTS].max())

    def take_steps(self, steps: int) -> None:
        data, weights = self._data.ctypes.data, self._weight_table.ctypes.data
        kernel.take_steps(self._program, data, weights, self._registers, self._size, self._reach, steps)
        if not self.round_off <= MAX_ROUND_OFF:  # or it is no number
            raise FloatingPointError(f"a digit was {self.round_off} from an integer")

    def term(self) -> int:
        """An integer that is congruent to the term."""
        weighted = np.fft.irfft(self._data[:, :LANES] - 1j * self._data[:, LANES:], PARTS)
        word, bit = np.divmod(self._starts[:-1], 16)
        shifted = np.rint(weighted / self._weights).T.ravel() * (1 << bit)
        total = 0
        for sign in (1, -1):
            checkpoint()
            sums = np.bincount(word, np.maximum(sign * shifted, 0)).astype(np.int64)
            for piece in range(4):
                total += sign * int.from_bytes((sums >> 16 * piece).astype("<u2").tobytes(), "little") << 16 * piece
        return total
