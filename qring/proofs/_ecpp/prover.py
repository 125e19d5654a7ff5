"""Elliptic curve primality proving, after Atkin and Morain."""

from __future__ import annotations

import itertools
from collections.abc import Iterator
from typing import SupportsIndex

from polyff._runtime.arguments import as_integer, brief
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring.primality import Verdict
from qring.proofs._certificates.steps import SMALL_BITS, EllipticStep
from qring.proofs._ecpp.curves import elliptic_step
from qring.proofs._ecpp.discriminants import Discriminant, discriminants, j_invariant
from qring.proofs._ecpp.field import NotPrime
from qring.proofs._ecpp.orders import Order, OrderSearch
from qring.proofs._screen import certified, screen, undecided

ECPP_SIZE = Limit("a proof by ecpp", 12_000, "{} bits")  # some hours

# Checked by ``python -m benchmarks.tuning ecpp``.
_TABLE_PER_BIT = 16  # the bound on -D for each bit of n
_MOST_DEGREE = 16  # past this, a step back is cheaper than the root of the class polynomial
_WIDENINGS = 4  # of the table, by a factor of 4 each, for the first number: it has no step back


def ecpp(n: SupportsIndex, *, timeout: float | None = None, force: bool = False) -> Verdict:
    """Prove n prime by a chain of elliptic curves that ends below 2^64. The same n always gets the same chain.

    Raises:
        LimitError: n has more than 12000 bits, and ``force`` is false.

    Goldwasser and Kilian's theorem: if a curve modulo n has a point of prime order q > (n^(1/4) + 1)^2, then n is
    prime. A composite is turned away by trial division or BPSW. Every format holds the certificate.

    >>> ecpp(2**127 - 1).certificate
    <Certificate for 170141183460469231731687303715884105727, ... steps>
    """
    n = as_integer(n, "n")
    with within(timeout, "the proof by ECPP"):
        rejection = screen(n, "ecpp", ECPP_SIZE, force)
        return by_curves(n) if rejection is None else rejection


def by_curves(n: int) -> Verdict:
    """For a probable prime."""
    try:
        steps = elliptic_chain(n)
    except NotPrime:
        raise undecided(f"{brief(n)} passes BPSW but does not behave as a prime") from None
    return certified(n, steps, "ecpp")


def elliptic_chain(n: int) -> list[EllipticStep]:
    """The steps for a probable prime. All the orders are found first, so that no curve is built for a dead end."""
    if n.bit_length() <= SMALL_BITS:
        return []
    path = _descend(n)
    steps = []
    with Progress("ECPP curves", len(path), "curve") as progress:
        for search, order in path:
            j = j_invariant(order.discriminant, search.roots, search.field)
            steps.append(elliptic_step(search.field, order, j))
            progress.update()
    return steps


def _descend(n: int) -> list[tuple[OrderSearch, Order]]:
    """A depth-first search for a q below 2^64. A number whose discriminants run out is dropped."""
    path: list[tuple[OrderSearch, Order]] = []
    with Progress("ECPP descent", n.bit_length() - SMALL_BITS, "bit") as progress:
        search = OrderSearch(n, _widening_table(n.bit_length()), lambda: progress.update(0))
        while True:
            bits = search.field.n.bit_length()
            order = next(search.orders, None)
            if order is not None:
                path.append((search, order))
                if order.q.bit_length() <= SMALL_BITS:
                    return path
                search = OrderSearch(order.q, _table(order.q.bit_length()), lambda: progress.update(0))
            elif path:
                search, _ = path.pop()
            else:
                raise undecided(f"no discriminant gives a chain of curves for {brief(n)}")
            progress.update(bits - search.field.n.bit_length())


def _bound(bits: int) -> int:
    return 1 << (_TABLE_PER_BIT * bits).bit_length()


def _table(bits: int) -> Iterator[Discriminant]:
    return (entry for entry in discriminants(_bound(bits)) if entry.degree <= _MOST_DEGREE)


def _widening_table(bits: int) -> Iterator[Discriminant]:
    tables = (
        (entry for entry in discriminants(_bound(bits) << 2 * level) if entry.degree <= _MOST_DEGREE << level)
        for level in range(_WIDENINGS)
    )
    seen = set()
    for entry in itertools.chain.from_iterable(tables):
        if entry.value not in seen:
            seen.add(entry.value)
            yield entry
