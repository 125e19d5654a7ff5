"""The dispatcher: from methods that find one divisor to the whole factorization."""

from __future__ import annotations

import functools
import inspect
from collections.abc import Iterable
from concurrent.futures import Executor
from typing import NamedTuple, SupportsIndex

import gmpy2

from polyff._arith.primes import primes, product_of
from polyff._arith.words import WORD, factor_word
from polyff._runtime.advice import Argument, Message
from polyff._runtime.arguments import (
    Divisors,
    Rng,
    as_choice,
    as_divisors,
    as_integer,
    as_rng,
    as_timeout,
    as_workers,
    brief,
)
from polyff._runtime.cancelling import OutOfTime, checkpoint, time_limit
from polyff._runtime.lazy import load, loading
from qring.errors import LimitError, UndecidedError
from qring.factoring._elementary import algebraic
from qring.factoring._errors import (
    FactorizationInterrupted,
    FactorizationTimeout,
    FactorizationTooLarge,
    FactorizationUndecided,
)
from qring.factoring._job import Job, Journal
from qring.factoring._methods import HOMES
from qring.factoring._screen import is_prime, perfect_power, proper

METHODS = ("auto", *HOMES)

_TRIAL_BOUND = 1 << 15
_MOST_LISTED = 6  # parts in a message
_QUICK_TEST_BITS = 1000  # a part up to this size is tested even when the time is up


def factor(
    n: SupportsIndex,
    *,
    method: str = "auto",
    factors: Divisors = None,
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    executor: Executor | None = None,
    journal: Journal = None,
    force: bool = False,
    rng: Rng = None,
) -> dict[int, int]:
    """The prime factors of n with their exponents, in increasing order, as ``sympy.factorint`` gives them.

    Args:
        n: Any integer.
        method: One of ``METHODS``, to split every composite with it.
        factors: Known divisors, prime or not. Only what each shares with n is used, so a wrong one does no harm.
        executor: Where ECM and the sieve run: any of ``concurrent.futures``, or a Dask client.
        journal: A file that keeps the divisors, curves and relations as they come, so that the same call resumes.
        force: Lifts the method's limit on the size of a composite.

    Returns:
        A new dictionary. A factor past 2^64 has passed the Baillie-PSW test, which is no proof.

    Raises:
        IncompleteFactorization: The time ran out, Ctrl-C was pressed, or the method can go no further. It holds what
            was found.

    "auto" tries trial division, perfect powers, the algebraic factors of b^k +- 1, Fermat's method, rho, p - 1, ECM
    and the sieve.

    >>> factor(-360)
    {-1: 1, 2: 3, 3: 2, 5: 1}
    >>> factor(2**67 - 1, method="squfof")
    {193707721: 1, 761838257287: 1}
    >>> p, q = 2**521 - 1, 2**607 - 1
    >>> factor(p * q, factors=[p]) == {p: 1, q: 1}
    True
    >>> factor(0), factor(1)
    ({0: 1}, {})
    """
    is_plain = method == "auto" and factors is workers is executor is journal is rng is timeout is None
    if is_plain and type(n) is int and 0 < n < WORD:
        return factor_word(n)
    n, method = as_integer(n, "n"), as_choice(method, "method", METHODS)
    seconds, known = as_timeout(timeout), as_divisors(factors)
    threads = None if workers is None else as_workers(workers)
    generator = None if rng is None else as_rng(rng)
    if method == "auto" and 0 < abs(n) < WORD and executor is None and journal is None:
        return factor_word(n) if n > 0 else {-1: 1} | factor_word(-n)
    job = Job(threads, executor, generator)
    if n == 0:
        return {0: 1}
    state = _State(n, method, job, {"workers": threads, "executor": executor, "rng": generator, "force": force})
    try:
        with time_limit(seconds), job.ledger_from(journal, n) as job.ledger:
            state.finish(known)
    except OutOfTime:
        raise FactorizationTimeout(*state.report(f"the time of {seconds:g} s ran out")) from None
    except KeyboardInterrupt:
        raise FactorizationInterrupted(*state.report("interrupted")) from None
    return _checked(n, state.found.primes)


def _checked(n: int, factors: dict[int, int]) -> dict[int, int]:
    if product_of([gmpy2.mpz(prime) ** exponent for prime, exponent in factors.items()]) != n:
        raise AssertionError(f"the factors found for {brief(n)} do not multiply to it")
    return dict(sorted(factors.items()))


@functools.cache
def _small_primes() -> int:
    return gmpy2.primorial(_TRIAL_BOUND)


def _listed(numbers: dict[int, int]) -> str:
    if len(numbers) > _MOST_LISTED:
        return f"{len(numbers)} numbers"
    return ", ".join(map(brief, numbers)) or "nothing"


class _Part(NamedTuple):
    value: int
    exponent: int
    composite: bool = False  # known to be


class _Found(NamedTuple):
    """Their product is n. A step replaces the whole record, so that Ctrl-C can never catch it half changed."""

    primes: dict[int, int]
    parts: tuple[_Part, ...]


class _State:
    def __init__(self, n: int, method: str, job: Job, options: dict[str, object]) -> None:
        self._n, self._method, self._job, self._options = n, method, job, options
        self.found = _Found({-1: 1} if n < 0 else {}, (_Part(abs(n), 1),) if abs(n) > 1 else ())

    def report(self, cause: str) -> tuple[str, dict[int, int], dict[int, int], dict[int, int]]:
        composites: dict[int, int] = {}
        untested: dict[int, int] = {}
        for part in sorted(self.found.parts, key=lambda part: (part.value, not part.composite)):
            kind = composites if part.composite or part.value in composites else untested
            kind[part.value] = kind.get(part.value, 0) + part.exponent
        left = [f"{_listed(composites)} left to factor"] * bool(composites or not untested)
        left += [f"{_listed(untested)} not tested for primality"] * bool(untested)
        return f"{cause}, with {' and '.join(left)}", dict(sorted(self.found.primes.items())), composites, untested

    def finish(self, known: Iterable[int]) -> None:
        by_shape = self._method == "auto" and abs(self._n) >= WORD
        if by_shape:
            self._divide_by_small_primes()
        ledger = self._job.ledger
        for number in known:
            if divisor := proper(number, abs(self._n)):
                ledger.add_divisor(divisor)
        if ledger.divisors:
            self._divide_by(ledger.divisors)
        stuck: dict[int, LimitError | UndecidedError] = {}
        # Every part is tested before any is split, and the small ones go first: an early end then leaves least undone.
        while parts := [part for part in self.found.parts if part.value not in stuck]:
            part = min(parts, key=lambda part: (part.composite, part.value))
            if by_shape and (part.composite or part.value.bit_length() > _QUICK_TEST_BITS):  # the first costly step
                by_shape = False
                self._divide_by(algebraic.of_power(abs(self._n)))
                continue
            try:
                self._split(part) if part.composite else self._classify(part)
            except (LimitError, UndecidedError) as error:
                stuck[part.value] = error
        for reason in stuck.values():
            if self.found.parts:
                kind = FactorizationTooLarge if isinstance(reason, LimitError) else FactorizationUndecided
                raise kind(Message(reason), *self.report("")[1:])

    def _replace(self, part: _Part, primes: dict[int, int], *parts: _Part) -> None:
        known, others = dict(self.found.primes), list(self.found.parts)
        others.remove(part)
        for prime, exponent in primes.items():
            known[prime] = known.get(prime, 0) + exponent * part.exponent
        self.found = _Found(known, (*others, *(new for new in parts if new.value > 1)))

    def _divide_by_small_primes(self) -> None:
        (part,) = self.found.parts
        rest = gmpy2.mpz(part.value)
        common, exponents = int(gmpy2.gcd(rest, _small_primes())), {}
        for prime in factor_word(common) if common < WORD else [p for p in primes(2, _TRIAL_BOUND) if common % p == 0]:
            rest, exponents[prime] = gmpy2.remove(rest, prime)
            if rest.bit_length() > _TRIAL_BOUND:
                checkpoint()
        self._replace(part, exponents, _Part(int(rest), 1))

    def _divide_by(self, numbers: Iterable[int]) -> None:
        """Split the parts by what they share with these numbers, and with the pieces that this leaves."""
        pending = list(numbers)[::-1]
        while pending:
            number = pending.pop()
            for part in self.found.parts:
                if divisor := proper(number, part.value):
                    pending += self._divide(part, divisor)
                if part.value.bit_length() > _QUICK_TEST_BITS:
                    checkpoint()

    def _divide(self, part: _Part, divisor: int) -> list[int]:
        """Returns what the two pieces have in common, if anything."""
        rest, count = gmpy2.remove(part.value, divisor)
        self._replace(part, {}, _Part(divisor, part.exponent * count), _Part(int(rest), part.exponent))
        return [common] if (common := gmpy2.gcd(divisor, rest)) > 1 else []

    def _classify(self, part: _Part) -> None:
        value = part.value
        if self._method == "auto" and value < WORD:
            return self._replace(part, factor_word(value))
        if value.bit_length() > _QUICK_TEST_BITS:
            checkpoint()
        root, power = perfect_power(value)
        if power > 1:
            return self._replace(part, {}, part._replace(value=root, exponent=part.exponent * power))
        if is_prime(value):
            return self._replace(part, {value: 1})
        return self._replace(part, {}, part._replace(composite=True))

    def _split(self, part: _Part) -> None:
        checkpoint()
        value, options = part.value, self._options | {"journal": self._job.ledger}
        if self._method == "auto":
            with loading():
                from qring.factoring._strategy import split

            divisor = split(value, self._job, bool(options["force"]))
        else:
            function = getattr(load(f"qring.factoring.{HOMES[self._method]}"), self._method)
            taken = inspect.signature(function).parameters
            divisor = function(value, **{name: option for name, option in options.items() if name in taken})
            if divisor is None:
                problem = f"{self._method} reached its bound without splitting {brief(value)}: use "
                raise UndecidedError(
                    Message(problem, Argument("method", "auto"), ", or its function with a larger bound")
                )
        self._job.ledger.add_divisor(divisor)
        self._divide_by(self._divide(part, divisor))
