"""The least k with g x^k = h modulo a polynomial: Pohlig and Hellman's method, over baby and giant steps."""

from __future__ import annotations

import math
from collections.abc import Iterator

import gmpy2
import numpy as np

from polyff._arith.bounded import factor_group_order
from polyff._arith.groups import Group
from polyff._arith.orders import expand
from polyff._gf2 import arithmetic
from polyff._gf2.factoring import factors
from polyff._gf2.order import order_from_factors
from polyff._gf2.plain import X, degree
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from polyff.errors import UndecidedError

LARGEST_PRIME = Limit("a prime in the period, for the steps to a distant state", 48, "{} bits")

_ARRAY_DEGREE = 1024  # above this, the tables of a product outgrow the processor's cache
_BLOCK_BYTES = 1 << 18
_MOST_BABY_STEPS = 1 << 22  # sorting them cannot be interrupted
_NEAR_STEPS = 1 << 14  # tried before the modulus is factored
_KEY_MODULUS = (1 << 64) - 59


def _far_steps(r: int) -> int:
    """How many candidates are tried beyond the limit, in about a second."""
    return 1 << (38 if r <= 128 else 32 if r <= _ARRAY_DEGREE else 20)


class _Units(Group):
    """The units modulo a polynomial with a constant term. Its baby steps and giant steps go in arrays."""

    def __init__(self, f: int) -> None:
        self.f, self.degree = f, degree(f)
        self.modulus = arithmetic.modulus(f, 4 * self.degree)
        super().__init__(self.modulus, 1, self.degree)
        self._words = -(-self.degree // 64)

    def x_to(self, exponent: int) -> int:
        base = arithmetic.divide(X if exponent >= 0 else self.f >> 1, self.f)[1]
        return self.modulus.power(base, abs(exponent))

    def _rows(self, values: list[int]) -> np.ndarray:
        data = b"".join(value.to_bytes(8 * self._words, "little") for value in values)
        return np.frombuffer(data, np.uint64).reshape(len(values), self._words)

    def _tables(self, factor: int) -> np.ndarray:
        """For each byte of a residue, the products of its 256 values by the factor."""
        shifted = [factor]
        for _ in range(8 * -(-self.degree // 8) - 1):
            shifted.append(min(shifted[-1] << 1, shifted[-1] << 1 ^ self.f))
        bits = self._rows(shifted).reshape(-1, 8, self._words)
        tables = np.zeros((len(bits), 256, self._words), np.uint64)
        for bit in range(8):
            tables[:, 1 << bit : 2 << bit] = tables[:, : 1 << bit] ^ bits[:, bit, None]
        return tables

    def keys(self, start: int, ratio: int, count: int) -> Iterator[np.ndarray]:
        """A hash of each of the first ``count`` terms of a geometric sequence, in blocks."""
        if self.degree > _ARRAY_DEGREE:
            for _ in range(count):
                yield np.array([start % _KEY_MODULUS], np.uint64)
                start = self.modulus.multiply(start, ratio)
            return
        weights = np.array([pow(3, 41 * word, 1 << 64) for word in range(1, self._words + 1)], np.uint64)
        block, tables = self._rows([start]), self._tables(ratio)
        while len(block) < count and block.nbytes < _BLOCK_BYTES:
            block, ratio = np.concatenate([block, _times(block, tables)]), self.modulus.square(ratio)
            tables = self._tables(ratio)
        for done in range(0, count, len(block)):
            block = _times(block, tables) if done else block
            yield block[: count - done] @ weights

    def _prime_log(self, target: int, base: int, prime: int) -> int | None:
        found = self.distance(1, target, base, self.power(base, prime - 1), prime)
        return None if found is None else found % prime

    def steps_of(self, g: int, h: int, stride: int, bound: int) -> int | None:
        """The ``distance`` in steps of x^stride."""
        return self.distance(g, h, self.x_to(stride), self.x_to(-stride), bound)

    def distance(self, g: int, h: int, ratio: int, inverse: int, bound: int) -> int | None:
        """The least t below the bound, or a little above, with g ratio^t = h. A small t is found early."""
        babies = 1 << 7
        with Progress("steps between states", unit="step") as progress:
            while True:
                is_last = babies * babies >= bound or babies == _MOST_BABY_STEPS
                babies = min(babies, math.isqrt(bound) + 1)
                giants = (min(bound, 1 << 200) - 1) // babies + 1 if is_last else babies
                blocks = []
                for keys in self.keys(g, ratio, babies):
                    blocks.append(keys)
                    progress.update(len(keys))
                unsorted = np.concatenate(blocks)
                table, done = np.sort(unsorted), 0
                for keys in self.keys(h, self.power(inverse, babies), giants):
                    wanted = np.sort(keys)
                    met = wanted[table[np.searchsorted(table, wanted) % babies] == wanted]
                    for giant in np.flatnonzero(np.isin(keys, met)).tolist() if met.size else ():
                        for baby in np.flatnonzero(unsorted == keys[giant]).tolist():
                            t = (done + giant) * babies + baby
                            if self.modulus.multiply(g, self.modulus.power(ratio, t)) == h:
                                return t
                            checkpoint()
                    done += len(keys)
                    progress.update(len(keys))
                if is_last:
                    return None
                babies = min(8 * babies, _MOST_BABY_STEPS)


def _times(block: np.ndarray, tables: np.ndarray) -> np.ndarray:
    data, product = block.view(np.uint8), np.zeros_like(block)
    for place, table in enumerate(tables):
        product ^= table.take(data[:, place], axis=0)
    return product


def _inverse(g: int, f: int) -> int:
    """Modulo f, for a unit g of lower degree, by Euclid's algorithm a term at a time."""
    of_g, of_f = 1, 0
    while g != 1:
        checkpoint()
        shift = degree(g) - degree(f)
        if shift < 0:
            g, f, of_g, of_f, shift = f, g, of_f, of_g, -shift
        g, of_g = g ^ f << shift, of_g ^ of_f << shift
    return of_g


def _period(f: int, known: tuple[int, ...]) -> dict[int, int]:
    """The factored order of x."""
    factored = factors(f)
    order = order_from_factors(factored, known)
    primes = {2}.union(*(factor_group_order(degree(factor), known).primes for factor, _ in factored))
    return {prime: gmpy2.remove(order, prime)[1] for prime in sorted(primes) if order % prime == 0}


def steps_between(g: int, h: int, f: int, known: tuple[int, ...], force: bool) -> int | None:
    """The least k >= 0 with g x^k = h modulo f, which has a constant term. None if there is none."""
    common = arithmetic.gcd(f, g)
    if g == h or arithmetic.gcd(f, h) != common:
        return 0 if g == h else None
    g, h, f = (arithmetic.divide(value, common)[0] for value in (g, h, f))
    units = _Units(f)
    if (near := units.steps_of(g, h, 1, _NEAR_STEPS)) is not None:
        return near
    try:
        period = _period(f, known)
    except UndecidedError:
        if (far := units.steps_of(g, h, 1, _far_steps(units.degree))) is None:
            raise
        return far
    if units.power(g, expand(period)) != units.power(h, expand(period)):
        return None
    easy = {p: exponent for p, exponent in period.items() if force or p.bit_length() <= LARGEST_PRIME.most}
    solved, rest = expand(easy), expand(period) // expand(easy)
    k = units.log(units.power(units.modulus.multiply(h, _inverse(g, f)), rest), units.x_to(rest), easy)
    if k is None or rest == 1:
        return k
    far = units.steps_of(units.modulus.multiply(g, units.x_to(k)), h, solved, _far_steps(units.degree))
    if far is None:
        LARGEST_PRIME.check(max(period).bit_length(), instead="the states are far apart")
    return None if far is None else k + solved * far
