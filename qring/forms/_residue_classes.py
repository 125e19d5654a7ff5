"""What a conductor f adds to a field's class group: the units modulo f, where rational numbers count as 1.

A number x + y*w of the field, with w = (D mod 2 + sqrt(D))/2, is the pair (x, y).
"""

from __future__ import annotations

import functools
import itertools
from collections.abc import Iterator
from typing import TypeAlias

import gmpy2

from polyff._arith.orders import expand, factored_order
from polyff._runtime.progress import Progress
from qring._arith.cycles import basis_after, distance
from qring._arith.forms import Form, principal_form, reduction
from qring._arith.moduli import windowed_power
from qring.forms._sylow import Sylow

Pair: TypeAlias = tuple[int, int]

_ONE = 1, 0
_BLOCK = 1 << 12  # steps along a cycle whose product is taken in full


class LocalGroup:
    """The group for one prime power of the conductor. Each element is (1, y), or (x, 1) with p dividing x."""

    def __init__(self, field: int, prime: int, exponent: int) -> None:
        self.prime, self.modulus = prime, prime**exponent
        self.order: int = self.modulus // prime * (prime - gmpy2.kronecker(field, prime))
        self._trace, self._square = field % 2, field // 4  # w^2 = trace * w + square

    def element(self, number: Pair) -> Pair:
        x, y = number
        if x % self.prime:
            return 1, int(gmpy2.divm(y, x, self.modulus))
        return int(gmpy2.divm(x, y, self.modulus)), 1

    def _product(self, first: Pair, second: Pair) -> Pair:
        (x, y), (u, v) = first, second
        return (x * u + self._square * y * v) % self.modulus, (x * v + y * (u + self._trace * v)) % self.modulus

    def multiply(self, first: Pair, second: Pair) -> Pair:
        return self.element(self._product(first, second))

    def power(self, number: Pair, exponent: int) -> Pair:
        if exponent == 0:
            return _ONE
        x, y = number
        base = number if exponent > 0 else (x + self._trace * y, -y)  # the conjugate is the inverse
        return self.element(windowed_power(base, abs(exponent), lambda z: self._product(z, z), self._product))

    def order_of(self, number: Pair, multiple: dict[int, int]) -> int:
        return expand(factored_order(self.element(number), multiple, self.power, _ONE))

    def members(self) -> Iterator[Pair]:
        """Every element, again and again."""
        for t in itertools.count():
            for x, y in (t, 1), (1, self.prime * t):
                if (x * x + self._trace * x * y - self._square * y * y) % self.prime:
                    yield self.element((x, y))

    def sylow(self, prime: int) -> Sylow[Pair]:
        cofactor, exponent = gmpy2.remove(self.order, prime)
        members = self.members()
        if prime != self.prime or prime > 3:  # it is cyclic, so only a generator is worth adding
            members = (member for member in members if self.power(member, self.order // prime) != _ONE)
        linear = self._slope if prime == self.prime > 3 else None
        return Sylow(prime, exponent, int(cofactor), members, _ONE, self.multiply, self.power, linear)

    def _slope(self, top: Pair) -> int:
        """An element of order p is 1 + t*sqrt(D) for a multiple t of p^(e - 1), and in a product the t add up."""
        x, y = top
        return y * pow(2 * x + self._trace * y, -1, self.modulus) % self.modulus // (self.modulus // self.prime)


def generator(form: Form, narrow: bool, modulus: int) -> Pair:
    """A generator of the ideal of a principal form of the field, modulo a number. If ``narrow``, its norm is a."""
    reduced, (p, q, r, s) = reduction(form)
    x, y = (1, 0) if reduced[0] == 1 or (reduced[0] == -1 and not narrow) else _next_one(reduced, narrow, modulus)
    return _number(form, x * p + y * r, x * q + y * s)


@functools.lru_cache(maxsize=2)  # one group asks for it several times
def unit(field: int, narrow: bool, modulus: int) -> Pair:
    """It generates the field's units with -1, or if ``narrow`` those of norm +1."""
    if field < 0:
        return (0, 1) if field >= -4 else _ONE
    form = principal_form(field)
    return _number(form, *_next_one(form, narrow, modulus))


def _number(form: Form, x: int, y: int) -> Pair:
    """xa + y(b + sqrt(D))/2, whose norm is a times the value of the form."""
    a, b, _ = form
    return x * a + y * (b // 2), y


def _next_one(form: Form, narrow: bool, modulus: int) -> Pair:
    """The next vector along the principal cycle at which the form is 1, or unless ``narrow`` -1."""
    a, b, c = form
    count = distance(form, principal_form(b * b - 4 * a * c), True, signed=narrow)
    if count is None:
        raise AssertionError(f"{form} is not principal")
    first, second = (1, 0), (0, 1)
    with Progress("unit modulo the conductor", count, "form") as progress:
        for done in range(0, count, _BLOCK):
            p, q, r, s = basis_after((a, b, c), min(_BLOCK, count - done))
            middle = 2 * a * p * r + b * (p * s + q * r) + 2 * c * q * s
            a, b, c = int((a * p + b * q) * p + c * q * q), int(middle), int((a * r + b * s) * r + c * s * s)
            first, second = (
                (int((x * first[0] + y * second[0]) % modulus), int((x * first[1] + y * second[1]) % modulus))
                for x, y in ((p, q), (r, s))
            )
            progress.update(_BLOCK)
    return first
