"""Montgomery's multiplication, a word at a time."""

from __future__ import annotations

from typing import Any, SupportsIndex

from polyff._runtime.arguments import as_integer, brief, decimal
from polyff._runtime.pickling import Versioned
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.errors import NotInvertibleError
from qring.longint._words import Words, add_into, add_multiple, as_word_bits, check_work, from_words, to_words


class Montgomery(Versioned):
    """Products modulo an odd n without dividing by n.

    Args:
        n: The modulus, odd and positive.
        word_bits: The length of a word.
        force: Go past 2^36 products of words, here and in each power.

    The Montgomery form of a is a*R mod n, where R is ``radix``.

    >>> m = Montgomery(97, word_bits=4)
    >>> x, y = m.to_montgomery(42), m.to_montgomery(17)
    >>> m.radix, x, y, m.from_montgomery(m.product(x, y)), 42 * 17 % 97
    (256, 82, 84, 35, 35)
    >>> m.power(5, 96)
    1
    """

    _ATTRIBUTES = ("_n", "_bits", "_force", "_words", "_inverse", "_radix_squared")

    def __init__(self, n: SupportsIndex, *, word_bits: SupportsIndex = 64, force: bool = False) -> None:
        self._n, self._bits, self._force = as_integer(n, "n", minimum=1), as_word_bits(word_bits), force
        if self._n % 2 == 0:
            raise ValueError(f"n must be odd, so that a power of 2 has an inverse modulo it, not {brief(self._n)}")
        self._check_work(1, force)
        self._words = to_words(self._n, self._bits)
        self._inverse = pow(-self._words[0], -1, 1 << self._bits)
        self._radix_squared = self._residue(self.radix**2, "R^2")

    def _stored(self) -> dict[str, Any]:
        return {"n": self._n, "word_bits": self._bits, "force": self._force}

    def _restore(self, **stored: Any) -> None:
        Montgomery.__init__(self, **stored)

    @staticmethod
    def _from_unversioned(attributes: dict[str, Any]) -> dict[str, Any]:
        return {"n": attributes["_n"], "word_bits": attributes["_bits"], "force": attributes["_force"]}

    @property
    def n(self) -> int:
        """The modulus."""
        return self._n

    @property
    def radix(self) -> int:
        """R: the least power of 2^word_bits above n."""
        return 1 << self._bits * len(self._words)

    def to_montgomery(self, a: SupportsIndex) -> int:
        """The Montgomery form of a: a*R mod n.

        >>> Montgomery(97, word_bits=4).to_montgomery(42), 42 * 256 % 97
        (82, 82)
        """
        return from_words(self._product(self._residue(a, "a"), self._radix_squared), self._bits)

    def from_montgomery(self, x: SupportsIndex) -> int:
        """The residue whose Montgomery form is x: x/R mod n.

        >>> Montgomery(97, word_bits=4).from_montgomery(82)
        42
        """
        return self.product(x, 1)

    def product(self, x: SupportsIndex, y: SupportsIndex) -> int:
        """The Montgomery form of a product, from the forms of its factors: x*y/R mod n.

        >>> Montgomery(97, word_bits=4).product(82, 84), 42 * 17 * 256 % 97
        (36, 36)
        """
        return from_words(self._product(self._residue(x, "x"), self._residue(y, "y")), self._bits)

    def multiply(self, a: SupportsIndex, b: SupportsIndex) -> int:
        """The product of two ordinary residues: a*b mod n.

        >>> Montgomery(97).multiply(42, 17)
        35
        """
        return self.product(self.to_montgomery(a), as_integer(b, "b"))

    def power(
        self, a: SupportsIndex, exponent: SupportsIndex, *, timeout: float | None = None, force: bool = False
    ) -> int:
        """The power of an ordinary residue: ``pow(a, exponent, n)``.

        Args:
            a: The base.
            exponent: An integer of either sign.
            force: Go past 2^36 products of words.

        Raises:
            NotInvertibleError: If the exponent is negative, and a shares a factor with n.

        >>> Montgomery(97).power(5, -1)
        39
        """
        a, exponent = as_integer(a, "a"), as_integer(exponent, "the exponent")
        self._check_work(2 * exponent.bit_length(), force)
        if exponent < 0:
            try:
                a = pow(a, -1, self._n)
            except ValueError:
                raise NotInvertibleError(f"{brief(a)} has no inverse modulo {brief(self._n)}") from None
        base, result = (self._product(self._residue(value, "a"), self._radix_squared) for value in (a, 1))
        with within(timeout, "the power"), Progress("power", exponent.bit_length(), "bit") as progress:
            for bit in f"{abs(exponent):b}":
                result = self._product(result, result)
                if bit == "1":
                    result = self._product(result, base)
                progress.update()
        return self.from_montgomery(from_words(result, self._bits))

    def _check_work(self, products: int, force: bool) -> None:
        check_work(2 * products * (self._n.bit_length() // self._bits) ** 2, self._force or force)

    def _residue(self, value: SupportsIndex, name: str) -> Words:
        return to_words(as_integer(value, name) % self._n, self._bits, len(self._words))

    def _product(self, x: Words, y: Words) -> Words:
        """Each step adds a word of x times y, then the multiple of n that clears the lowest word left."""
        size, bits = len(self._words), self._bits
        total = [0] * (2 * size + 1)
        for offset, word in enumerate(x):
            add_multiple(total, y, word, offset, bits)
            add_multiple(total, self._words, total[offset] * self._inverse % (1 << bits), offset, bits)
        result = total[size:]  # below 2n
        if result[::-1] >= [0, *self._words[::-1]]:
            add_into(result, self._words, 0, bits, -1)
        return result[:size]

    def __repr__(self) -> str:
        return f"Montgomery({decimal(self._n)}, word_bits={self._bits})"
