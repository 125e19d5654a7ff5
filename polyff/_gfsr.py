"""The generalised feedback shift register: one trinomial's recurrence, on every bit of a word at once."""

from __future__ import annotations

import random
from collections.abc import Iterable
from typing import TYPE_CHECKING, Any, SupportsIndex

import numpy as np

from polyff._gf2.bits import from_bits, to_bits
from polyff._gf2.plain import as_trinomial, trinomial
from polyff._recurrence import Recurrence
from polyff._runtime.arguments import Divisors, Rng, as_divisors, as_integer, as_rng, brief
from polyff._runtime.lazy import loading
from polyff._runtime.pickling import Versioned
from polyff._runtime.timeouts import within

if TYPE_CHECKING:
    from polyff._binary_poly import BinaryPoly

_FLOAT_BITS = 53
# The lags are doubled until one step makes this many words, which hides NumPy's cost for each call.
_STEP_WORDS = 4096


def _random_columns(r: int, count: int, rng: random.Random) -> list[int]:
    """Non-zero columns of r bits, linearly independent as far as r allows."""
    columns: list[int] = []
    basis: list[int] = []
    while len(columns) < count:
        column = reduced = rng.getrandbits(r)
        for vector in basis:
            reduced = min(reduced, reduced ^ vector)
        if reduced:
            basis.append(reduced)
        if reduced or (column and len(basis) == r):
            columns.append(column)
    return columns


class GFSR(Versioned):
    """The words w[t + r] = w[t + s] xor w[t], of ``bits`` bits each. The first r words are the state.

    Each bit column is a sequence with the characteristic polynomial x^r + x^s + 1. If that is primitive, the period is
    2^r - 1.

    Args:
        r: The long lag.
        s: The middle term, with 0 < s < r.
        bits: The length of a word, up to 64.
        rng: Draws a state with no zero column, and with independent columns when r >= bits.
        state: The first r words, instead.

    >>> generator = GFSR(521, 32, rng=1)
    >>> generator.words(1000).dtype, generator.period() == 2**521 - 1
    (dtype('uint64'), True)
    """

    _ATTRIBUTES = ("_r", "_s", "_bits", "_type", "_recurrence", "_ahead")

    def __init__(
        self, r: SupportsIndex, s: SupportsIndex, *, bits: SupportsIndex = 64, rng: Rng = None, state: Any = None
    ) -> None:
        self._r, self._s = as_trinomial(r, s)
        self._bits = as_integer(bits, "bits", minimum=1)
        if self._bits > 64:
            raise ValueError(f"bits must be at most 64, not {brief(self._bits)}")
        self._type: Any = np.uint32 if self._bits <= 32 else np.uint64
        self._recurrence = Recurrence(trinomial(self._r, self._s))
        if state is None:
            self._ahead = self._from_columns(_random_columns(self._r, self._bits, as_rng(rng)))
        elif rng is not None:
            raise ValueError("give state or rng, not both")
        else:
            self._ahead = self._read_state(state)

    def _read_state(self, state: Any) -> np.ndarray:
        if not isinstance(state, Iterable):
            raise TypeError(f"state must be a sequence of words, not {brief(state)}; a seed goes in rng")
        words = [as_integer(word, "each word of state", minimum=0) for word in state]
        if len(words) != self._r:
            raise ValueError(f"state must have r = {self._r} words, not {len(words)}")
        if max(words) >> self._bits:
            raise ValueError(f"each word of state must be below 2^{self._bits}, not {brief(max(words))}")
        array = np.array(words, self._type)
        if missing := ~int(np.bitwise_or.reduce(array)) % (1 << self._bits):
            raise ValueError(f"bit {missing.bit_length() - 1} is zero in every word of state, and would stay zero")
        return array

    def _from_columns(self, columns: list[int]) -> np.ndarray:
        words = np.zeros(self._r, self._type)
        for bit, column in enumerate(columns):
            words |= to_bits(column, self._r)[::-1].astype(self._type) << self._type(bit)
        return words

    def _numerators(self) -> list[int]:
        words = self._ahead[: self._r][::-1]
        columns = (from_bits(words & self._type(1 << bit) != 0) for bit in range(self._bits))
        return [self._recurrence.numerator(column) for column in columns]

    @property
    def r(self) -> int:
        """The long lag."""
        return self._r

    @property
    def s(self) -> int:
        """The middle term of the trinomial."""
        return self._s

    @property
    def bits(self) -> int:
        """The length of a word."""
        return self._bits

    @property
    def state(self) -> np.ndarray:
        """The next r words."""
        return self._ahead[: self._r].copy()

    @property
    def characteristic_poly(self) -> BinaryPoly:
        """x^r + x^s + 1."""
        with loading():
            from polyff._binary_poly import BinaryPoly

        return BinaryPoly.trinomial(self._r, self._s)

    @property
    def feedback_poly(self) -> BinaryPoly:
        """The characteristic polynomial reversed."""
        return self.characteristic_poly.reverse()

    def _stored(self) -> dict[str, Any]:
        return {"r": self._r, "s": self._s, "bits": self._bits, "state": self.state.tolist()}

    def _restore(self, **stored: Any) -> None:
        GFSR.__init__(self, **stored)

    @staticmethod
    def _from_unversioned(attributes: dict[str, Any]) -> dict[str, Any]:
        r, s, bits, ahead = (attributes[name] for name in ("_r", "_s", "_bits", "_ahead"))
        return {"r": r, "s": s, "bits": bits, "state": ahead[:r].tolist()}

    def __repr__(self) -> str:
        return f"<{type(self).__name__}({self._r}, {self._s}) of {self._bits}-bit words>"

    def _extended(self, size: int) -> np.ndarray:
        """The next ``size`` words. The square of the trinomial holds too, so the lags may be doubled."""
        words, known = np.empty(size, self._type), self._ahead.size
        words[:known] = self._ahead
        far, near = self._r, self._r - self._s
        while known < size:
            while near < _STEP_WORDS and 2 * far <= known:
                far, near = 2 * far, 2 * near
            end = min(known + near, size)
            np.bitwise_xor(words[known - far : end - far], words[known - near : end - near], out=words[known:end])
            known = end
        return words

    def words(self, count: SupportsIndex) -> np.ndarray:
        """The next words, as ``uint32`` up to 32 bits and ``uint64`` above.

        >>> GFSR(3, 1, bits=4, state=[1, 6, 8]).words(5).tolist()
        [1, 6, 8, 7, 14]
        """
        count = as_integer(count, "count", minimum=0)
        if count + self._r <= self._ahead.size:
            result, self._ahead = self._ahead[:count].copy(), self._ahead[count:]
            return result
        words = self._extended(count + self._r + max(self._r, _STEP_WORDS))
        self._ahead = words[count:].copy()
        return words[:count]

    def floats(self, count: SupportsIndex) -> np.ndarray:
        """The next words as floats in [0, 1), made of their top 53 bits.

        >>> GFSR(3, 1, bits=4, state=[1, 6, 8]).floats(3).tolist()
        [0.0625, 0.375, 0.5]
        """
        kept = min(self._bits, _FLOAT_BITS)
        return (self.words(count) >> self._type(self._bits - kept)) * 2.0**-kept

    def jump(self, steps: SupportsIndex, *, timeout: float | None = None) -> None:
        """Skip so many words, or go back if negative, in time that grows as log(steps).

        >>> generator = GFSR(3, 1, bits=4, state=[1, 6, 8])
        >>> generator.jump(7 * 10**20 + 2)
        >>> generator.state.tolist()
        [8, 7, 14]
        """
        with within(timeout, "the jump"):
            numerators = self._recurrence.jump(self._numerators(), as_integer(steps, "steps"))
            columns = [self._recurrence.expand(numerator, self._r) for numerator in numerators]
        self._ahead = self._from_columns(columns)

    def period(self, *, factors: Divisors = None, timeout: float | None = None) -> int:
        """The period of the words, for any trinomial. It needs primes, and rests on them, as ``BinaryPoly.order`` does.

        >>> GFSR(14, 1, rng=1).period()
        11811
        """
        with within(timeout, "the search for the period"):
            return self._recurrence.period(self._numerators(), as_divisors(factors))
