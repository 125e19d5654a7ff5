"""What the proofs by n - 1 and by n + 1 share: factoring enough of it, and finding a base for each prime."""

from __future__ import annotations

import math
import time
from collections.abc import Callable, Container, Iterable
from typing import NamedTuple

import gmpy2
from gmpy2 import mpz

from polyff._arith.orders import factored_order
from polyff._arith.primes import primes
from polyff._arith.words import WORD, factor_word
from polyff._runtime.advice import FACTORS, TIMEOUT, Call, Message
from polyff._runtime.arguments import Divisors, as_divisors, as_timeout, brief
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from qring.errors import TimeLimitError
from qring.primality import Verdict, is_prime
from qring.proofs._certificates.steps import SMALL_BITS, Step
from qring.proofs._screen import certified, screen, undecided
from qring.proofs._smooth import primes_of, smooth_split

NEIGHBOUR_SIZE = Limit("a proof by pocklington or morrison", 1 << 18, "{} bits")  # each power takes minutes

_FIRST_SECONDS = 0.1  # for factoring one number; doubled at each new attempt
_MOST_TRIAL_BITS = 22


class Side(NamedTuple):
    """A proof by the factors of n + ``offset``. ``step`` makes the step for a number from enough of those primes."""

    method: str
    offset: int
    step: Callable[[mpz, list[int]], Step]

    def suffices(self, part: mpz, n: int) -> bool:
        """Whether no three numbers that the proof allows as primes of n can have n as their product."""
        return bool((part - (self.offset > 0)) ** 3 > n)


def prove_by(side: Side, n: int, factors: Divisors, timeout: float | None, force: bool) -> Verdict:
    hints, seconds = as_divisors(factors), as_timeout(timeout)
    rejection = screen(n, side.method, NEIGHBOUR_SIZE, force)
    if rejection is not None:
        return rejection
    if n.bit_length() <= SMALL_BITS:
        return certified(n, [], side.method)
    chosen = _plan(n, side, hints, seconds)
    steps, waiting = [], [n]
    while waiting:
        number = waiting.pop()
        steps.append(side.step(mpz(number), chosen[number]))
        waiting += [prime for prime in reversed(chosen[number]) if prime.bit_length() > SMALL_BITS]
    return certified(n, steps, side.method)


def evident_primes(n: int, side: Side) -> list[int] | None:
    """Enough primes for a step, if trial division shows them. It costs a small part of one power modulo n."""
    radical, rest = _trial_division(n, side)
    root = _word_root(rest)
    if root is None and not side.suffices((n + side.offset) // rest, n):
        return None
    return _choose(n, side, [*primes_of(radical), *factor_word(root or 1)])


def _trial_division(n: int, side: Side) -> tuple[mpz, mpz]:
    bits = min(2 * n.bit_length().bit_length() - 2, _MOST_TRIAL_BITS)
    return smooth_split(mpz(n + side.offset), max(bits, 14))


def _word_root(number: mpz) -> int | None:
    """A number below 2^64 of which this one is a power, as in k b^m + 1 for a large b."""
    while number >= WORD:
        if not gmpy2.is_power(number):
            return None
        number = next(root for k in primes(2) for root, exact in [gmpy2.iroot(number, k)] if exact)
    return int(number)


def _choose(n: int, side: Side, usable: Iterable[int]) -> list[int] | None:
    """Few of the primes, the small ones first, whose full powers in n - 1 or n + 1 make up enough of it."""
    order = mpz(n + side.offset)
    powers = {prime: mpz(prime) ** gmpy2.remove(order, prime)[1] for prime in usable}
    chosen, part = [], mpz(1)
    for prime in sorted(powers, key=lambda prime: (prime.bit_length() > SMALL_BITS, -powers[prime])):
        chosen.append(prime)
        part *= powers[prime]
        if 3 * part.bit_length() >= n.bit_length() and side.suffices(part, n):
            return sorted(chosen)
    return None


def with_bases(
    n: mpz,
    order: mpz,
    chosen: list[int],
    elements: Iterable[tuple[int, mpz]],
    power: Callable[[mpz, int], mpz],
    one: int,
) -> tuple[tuple[int, int], ...]:
    """Each prime, with the first base whose element is no power with that exponent in a cyclic group of this order.

    ``elements`` pairs bases with their elements, none of which is a square.
    """
    bases: dict[int, int] = {}
    for base, element in elements:
        bases.setdefault(2, base)
        if waiting := [prime for prime in chosen if prime not in bases]:
            rough = power(element, order // math.prod(waiting))
            bases |= dict.fromkeys(factored_order(rough, dict.fromkeys(waiting, 1), power, one), base)
        if bases.keys() >= set(chosen):
            return tuple((prime, bases[prime]) for prime in chosen)
    raise undecided(f"{brief(n)} passes BPSW but has no base for one of its primes")


class _Neighbour:
    """What is known of the factors of n - 1, or of n + 1."""

    def __init__(self, n: int, side: Side, hints: tuple[int, ...]) -> None:
        self.n, self._side, self._hints = n, side, hints
        radical, rest = _trial_division(n, side)
        self.primes = {*primes_of(radical), *factor_word(_word_root(rest) or 1)}
        self.composites: list[int] = []
        self.seconds = _FIRST_SECONDS
        if self.choose(()) is None:
            self._sort([rest])

    def _sort(self, divisors: list[int]) -> None:
        """File divisors as primes and composites, split as far as the known primes and the hints go."""
        while divisors:
            divisor = divisors.pop()
            for prime in self.primes:
                divisor = gmpy2.remove(divisor, prime)[0]
            common = next((g for hint in self._hints if 1 < (g := gmpy2.gcd(hint, divisor)) < divisor), None)
            if common is not None:
                divisors += [divisor // common, common]
            elif is_prime(divisor, force=True):
                self.primes.add(int(divisor))
            elif divisor > 1:
                self.composites.append(int(divisor))

    def factor_further(self, seconds: float) -> None:
        factoring = load("qring.factoring")
        self.composites.sort()
        composite = self.composites.pop(0)
        try:
            self._sort([*factoring.factor(composite, timeout=min(seconds, self.seconds), force=True)])
        except (factoring.FactorizationTimeout, factoring.FactorizationUndecided) as partial:
            self._sort([*partial.untested, *partial.composites, *partial.factors])
            self.seconds *= 2

    def choose(self, proved: Container[int]) -> list[int] | None:
        return _choose(self.n, self._side, (p for p in self.primes if p.bit_length() <= SMALL_BITS or p in proved))


def _plan(n: int, side: Side, hints: tuple[int, ...], timeout: float) -> dict[int, list[int]]:
    """The primes that each number of the proof rests on. Factoring goes to whichever open number has had least."""
    known = {n: _Neighbour(n, side, hints)}
    chosen: dict[int, list[int]] = {}
    remaining = timeout
    while True:
        for number in sorted(known.keys() - chosen.keys()):
            if (choice := known[number].choose(chosen)) is not None:
                chosen[number] = choice
        if n in chosen:
            return chosen
        unproved = [n]
        for number in unproved:  # the list grows as it is read
            found = sorted(known[number].primes) if number in known else []
            unproved += [p for p in found if p.bit_length() > SMALL_BITS and p not in chosen and p not in unproved]
        if new := [number for number in unproved if number not in known]:
            known[min(new)] = _Neighbour(min(new), side, hints)
            continue
        if remaining <= 0:
            sign, name = "+" if side.offset > 0 else "-", side.method.title()
            problem = f"too little of n {sign} 1 was factored within {timeout:g} s for a {name} proof of {brief(n)}; "
            advice = Call("proofs.prove(n)"), " needs no factors, or give ", FACTORS, " or a longer ", TIMEOUT
            raise TimeLimitError(Message(problem, *advice))
        started = time.monotonic()
        unfactored = (known[number] for number in unproved if known[number].composites)
        min(unfactored, key=lambda entry: (entry.seconds, entry.n)).factor_further(remaining)
        remaining -= time.monotonic() - started
