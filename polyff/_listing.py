"""The irreducible and the primitive polynomials of one degree: all, or those with so many terms."""

from __future__ import annotations

import time
from collections.abc import Iterator
from typing import Literal, SupportsIndex, TypeAlias

from polyff._arith.bounded import Factored, factor_group_order
from polyff._binary_poly import BinaryPoly
from polyff._gf2 import arithmetic
from polyff._gf2.factoring import TEST_SECONDS, is_irreducible, rabin_residue, sieve_depth, small_factor
from polyff._gf2.order import irreducible_is_primitive, undecided
from polyff._gf2.paths import SHORT_DEGREE, choose_short
from polyff._gf2.plain import X, as_degree, check_degree, trinomial
from polyff._runtime.arguments import Divisors, as_divisors, as_integer, as_timeout, brief
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from polyff._trinomials.search import classify_trinomials

Terms: TypeAlias = SupportsIndex | Literal["min"] | None
# A batch is the result of one test, or of a few milliseconds' work. It may be empty.
Batches: TypeAlias = Iterator[list[int]]

_TRINOMIAL_CHUNK = 64
_LONGEST_BLOCK = 1 << 13


class _Search:
    """For the irreducible polynomials of degree r, rising; or with the factors of 2^r - 1, for the primitive ones."""

    def __init__(self, r: int, group: Factored | None = None, known: tuple[int, ...] = ()) -> None:
        self.r, self._group, self._known = r, group, known

    def batches(self, terms: int | Literal["min"] | None) -> Batches:
        if self.r == 0:
            return iter(())
        if terms is None:
            return self._every()
        return self._lightest() if terms == "min" else self._of_weight(terms)

    def _kept(self, irreducibles: list[int]) -> list[int]:
        return [f for f in irreducibles if self._group is None or irreducible_is_primitive(f, self._known)]

    def _tested(self, f: int) -> list[int]:
        """Nearly every candidate is reducible, so a long one is searched more deeply for a factor before the test."""
        r = self.r
        if r <= SHORT_DEGREE:
            return self._kept([f]) if is_irreducible(f) else []
        if f.bit_count() % 2 == 0 or small_factor(f, 1, sieve_depth(r)):
            return []
        return self._kept([f]) if rabin_residue(arithmetic.modulus(f, r)) is None else []

    def _every(self) -> Batches:
        if self.r == 1:
            yield self._kept([X, X + 1])
            return
        top, done = 1 << self.r, 0
        while done < top:
            size = min(max(done, 2), _LONGEST_BLOCK)  # it divides ``done``, so a block shares its high terms
            block = range(top + done + 1, top + done + size, 2)
            if self.r <= SHORT_DEGREE and (kernels := choose_short(TEST_SECONDS * self.r)):
                yield kernels.sift(block, self._group)
            else:
                yield from map(self._tested, block)
            done += size

    def _of_weight(self, terms: int) -> Batches:
        if self.r == 1:
            yield self._kept([X + terms - 1])
        elif terms == 3 and self.r > SHORT_DEGREE:
            yield from self._trinomials()
        elif terms > 1 and terms % 2:  # x + 1 divides whatever has even weight
            for middle in _of_bit_count(terms - 2, self.r - 1):
                yield self._tested(1 << self.r | middle << 1 | 1)

    def _trinomials(self) -> Batches:
        """Those with s > r/2 are the reciprocals of the others."""
        r, stop, found = self.r, self.r // 2 + 1, []
        for start in range(1, stop, _TRINOMIAL_CHUNK):
            for result in classify_trinomials(r, start, min(start + _TRINOMIAL_CHUNK, stop)):
                batch = self._kept([trinomial(r, result.s)] if result.is_irreducible else [])
                if batch:
                    found.append(result.s)
                yield batch
        yield [trinomial(r, r - s) for s in reversed(found) if 2 * s != r]

    def _lightest(self) -> Batches:
        is_found, terms = False, 1
        while not is_found:
            for batch in self._of_weight(terms):
                is_found = is_found or bool(batch)
                yield batch
            terms += 1


def _of_bit_count(count: int, bits: int) -> Iterator[int]:
    """The numbers below 2^bits that have so many ones, rising."""
    number = (1 << count) - 1
    while number.bit_length() <= bits:
        yield number
        lowest = number & -number
        carried = number + lowest
        number = carried | (number ^ carried) >> (lowest.bit_length() + 1)


def _listed(search: _Search, terms: int | Literal["min"] | None, timeout: float | None) -> Iterator[BinaryPoly]:
    """No bar or deadline stays open while the caller's own code runs."""
    batches, spent = search.batches(terms), 0.0
    while True:
        started = time.perf_counter()
        with within(timeout, "the search", spent), Progress(f"polynomials of degree {search.r}") as progress:
            for batch in batches:
                progress.update()
                if batch:
                    break
            else:
                return
        spent += time.perf_counter() - started
        for f in batch:
            yield BinaryPoly._of(f, irreducible=True)


def _as_terms(terms: Terms, r: int) -> int | Literal["min"] | None:
    if terms is None:
        return None
    if isinstance(terms, str):
        if terms != "min":
            raise ValueError(f"terms must be a number, 'min' or None, not {brief(terms)}")
        return "min"
    count = as_integer(terms, "terms", minimum=1)
    if count > r + 1:
        raise ValueError(f"a polynomial of degree {r} has at most {r + 1} terms, not {brief(count)}")
    return count


def irreducible_polys(n: SupportsIndex, terms: Terms = None, *, timeout: float | None = None) -> Iterator[BinaryPoly]:
    """The irreducible polynomials of degree n, rising as integers, as ``galois.irreducible_polys(2, n)`` lists them.

    Each is found only when it is asked for, and is proved irreducible.

    Args:
        n: The degree.
        terms: Only those with so many terms, or with ``"min"``, with the fewest that any has.
        timeout: The seconds of searching, in all. The caller's time between two items does not count.

    >>> [hex(f) for f in irreducible_polys(4)], len(list(irreducible_polys(8, "min")))
    (['0x13', '0x19', '0x1f'], 17)
    """
    r = check_degree(as_integer(n, "n", minimum=0))
    as_timeout(timeout)
    return _listed(_Search(r), _as_terms(terms, r), timeout)


def primitive_polys(
    n: SupportsIndex, terms: Terms = None, *, factors: Divisors = None, timeout: float | None = None
) -> Iterator[BinaryPoly]:
    """The primitive polynomials of degree n, rising as integers, as ``galois.primitive_polys(2, n)`` lists them.

    Each is found only when it is asked for. It rests on the primes of 2^n - 1, as in ``BinaryPoly.is_primitive``.

    Args:
        n: The degree.
        terms: Only those with so many terms, or with ``"min"``, with the fewest that any has.
        factors: Divisors of 2^n - 1.
        timeout: The seconds of searching, in all. The caller's time between two items does not count.

    Raises:
        UndecidedError: Not all primes of 2^n - 1 are known. This is raised by the call, before any search.

    >>> [hex(f) for f in primitive_polys(4)], next(primitive_polys(64))
    (['0x13', '0x19'], BinaryPoly(x^64 + x^4 + x^3 + x + 1, GF(2)))
    """
    r, known = check_degree(as_integer(n, "n", minimum=0)), as_divisors(factors)
    wanted = _as_terms(terms, r)
    with within(timeout, "the search"):
        group = factor_group_order(max(r, 1), known)
    if group.rest > 1:
        raise undecided(f"which polynomials of degree {r} are primitive", r, group)
    return _listed(_Search(r, group, known), wanted, timeout)


def least_weight_irreducible(n: SupportsIndex, *, timeout: float | None = None) -> BinaryPoly:
    """The irreducible polynomial of degree n with the fewest terms, and among those, the least as an integer.

    It needs no factors of 2^n - 1, and the answer is proved.

    >>> least_weight_irreducible(8), least_weight_irreducible(233)
    (BinaryPoly(x^8 + x^4 + x^3 + x + 1, GF(2)), BinaryPoly(x^233 + x^74 + 1, GF(2)))
    """
    return next(irreducible_polys(as_integer(n, "n", minimum=1), "min", timeout=timeout))


def least_weight_primitive(r: SupportsIndex, *, factors: Divisors = None, timeout: float | None = None) -> BinaryPoly:
    """The primitive polynomial of degree r with the fewest terms, and among those, the least as an integer.

    A prime of 2^r - 1 above 2^64 may only have passed BPSW: ``is_primitive(proof=True)`` on the result proves it.

    Args:
        r: The degree.
        factors: Divisors of 2^r - 1.

    Raises:
        UndecidedError: Not all primes of 2^r - 1 are known.

    >>> least_weight_primitive(256)
    BinaryPoly(x^256 + x^10 + x^5 + x^2 + 1, GF(2))
    """
    with within(timeout, "the search"):
        return next(primitive_polys(as_degree(r, minimum=1), "min", factors=factors))
