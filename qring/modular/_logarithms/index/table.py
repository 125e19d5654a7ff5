"""The logarithms of the factor base, and through them that of any residue."""

from __future__ import annotations

import functools
import math
import random
from collections.abc import Iterable, Iterator

import gmpy2

from polyff._runtime.advice import Argument, Message
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.progress import Progress
from qring.errors import UndecidedError
from qring.factoring import factor
from qring.modular._logarithms.index import linear
from qring.modular._logarithms.index.elimination import Relations, merge
from qring.modular._logarithms.index.factor_base import FactorBase, Relation
from qring.modular._logarithms.index.plan import Plan, plan_for
from qring.modular._logarithms.index.sieve import Sieve

_ATTEMPTS = 6  # each with a larger plan than the last
_GROWTH_BITS = 6
_MAX_LINES = 8  # times the width; a plan expects less than the width
_RELATIONS = 6  # about so many are needed for each rational prime of the factor base
_SOLVINGS = 3  # Wiedemann's method may fail by chance
_SPLITTINGS = 60  # of one residue; nearly always the first few succeed
_MAX_SPECIAL = 1 << 48  # the pairs of its lattice keep uc + vd within a word


class Table:
    """Logarithms modulo p, each taken modulo the power of one prime q in p - 1, to a base that is of no account.

    The relations serve every q. They are found on first use, and kept with the solutions.
    """

    def __init__(self, p: int) -> None:
        self._p = p
        self._attempt = 0
        self._system: System | None = None
        self._solutions: dict[int, Solution] = {}

    def is_solved(self, q: int) -> bool:
        return q in self._solutions

    def log(self, target: int, base: int, q: int, rng: random.Random) -> int:
        """The logarithm of one residue of order q to the base of another."""
        while self._attempt < _ATTEMPTS:
            if self._system is None:
                self._system = System.collect(self._p, plan_for(self._p.bit_length() + _GROWTH_BITS * self._attempt))
            if q not in self._solutions and self._system and (solved := self._system.solve(q, rng)):
                self._solutions[q] = solved
            if (solution := self._solutions.get(q)) and (found := solution.ratio(target, base, rng)) is not None:
                return found
            self._solutions.pop(q, None)
            self._system, self._attempt = None, self._attempt + 1
        self._attempt = 0
        problem = "index calculus found no logarithm modulo this prime; "
        raise UndecidedError(Message(problem, Argument("method", "pohlig-hellman"), " avoids it"))


class System:
    """Enough relations to fix the logarithms of most of the factor base."""

    def __init__(self, p: int, plan: Plan, base: FactorBase, relations: Relations, core: list[int]) -> None:
        self.p, self.plan, self.base, self._relations = p, plan, base, relations
        self._rows, self._pivots = merge(relations.rows(core))

    @classmethod
    def collect(cls, p: int, plan: Plan) -> System | None:
        base, relations = FactorBase(p, plan.bound), Relations()
        relations.extend(base.free_relations)
        sieve = Sieve(base, ((1, 0), (0, 1)), plan.width)
        excess = 12 + base.rational_count // 50
        due = len(relations) + base.rational_count  # fewer are never enough
        with Progress("logarithm: sieving", _RELATIONS * base.rational_count, "relation") as progress:
            while sieve.lines < _MAX_LINES * plan.width:
                relations.extend(_counted(sieve.relations(max(8, plan.width // 100), plan.large_bound), progress))
                if len(relations) >= due:
                    if (core := relations.core(excess)) is not None:
                        break
                    due = len(relations) * 21 // 20
            else:
                return None
        return cls(p, plan, base, relations, core)

    def solve(self, q: int, rng: random.Random) -> Solution | None:
        cofactor, exponent = map(int, gmpy2.remove(self.p - 1, q))
        primes = (column for row in self._rows for column in row if column > 1)
        anchor = next((prime for prime in primes if pow(prime, (self.p - 1) // q, self.p) != 1), None)
        if anchor is None:
            return None
        for _ in range(_SOLVINGS):
            if logs := linear.solve(self._rows, anchor, q, exponent, rng):
                pending = _substitute(self._pivots, logs, q**exponent)
                pending += _substitute(self._relations.rows(range(len(self._relations))), logs, q**exponent)
                for _ in range(3):
                    pending = _substitute(pending, logs, q**exponent)
                return Solution(self, q, cofactor, anchor, logs)
        return None


def _counted(relations: Iterable[Relation], progress: Progress) -> Iterator[Relation]:
    for relation in relations:
        progress.update()
        yield relation


def _substitute(relations: Iterable[Relation], logs: dict[int, int], modulus: int) -> list[Relation]:
    """Add to the logarithms from each relation that has one unknown. Returns those that had two."""
    pending = []
    for relation in relations:
        checkpoint()
        unknown = [column for column in relation if column not in logs]
        if len(unknown) == 1 and math.gcd(relation[unknown[0]], modulus) == 1:
            logs[unknown[0]] = _log_from(relation, unknown[0], logs, modulus)
        elif len(unknown) == 2:
            pending.append(relation)
    return pending


def _log_from(relation: Relation, unknown: int, logs: dict[int, int], modulus: int) -> int:
    rest = sum(exponent * logs[column] for column, exponent in relation.items() if column != unknown)
    return -rest * pow(relation[unknown], -1, modulus) % modulus


class Solution:
    """The logarithms of the columns to the base ``anchor``, modulo the power of q that is (p - 1) / cofactor.

    Where the system left a column free, a few of them are wrong. So each is checked when it is used.
    """

    def __init__(self, system: System, q: int, cofactor: int, anchor: int, logs: dict[int, int]) -> None:
        self._p, self._plan, self._base = system.p, system.plan, system.base
        self._q, self._cofactor, self._modulus = q, cofactor, (system.p - 1) // cofactor
        self._anchor, self._logs = anchor, logs
        self._last_base = 1, 0

    def ratio(self, target: int, base: int, rng: random.Random) -> int | None:
        last, below = self._last_base
        if last != base:
            if (found := self._log(base, rng)) is None:
                return None
            self._last_base = _, below = base, found
        above, scale = self._log(target, rng), self._modulus // self._q
        return None if above is None else above // scale * pow(below // scale, -1, self._q) % self._q

    def _is_log(self, log: int, value: int) -> bool:
        return gmpy2.powmod(value * gmpy2.powmod(self._anchor, -log, self._p), self._cofactor, self._p) == 1

    def _log(self, value: int, rng: random.Random) -> int | None:
        """Times a power of the anchor, the value is a fraction. Each of its primes is known, or leads to known ones."""
        with Progress("logarithm: descending", unit="prime") as progress:
            for _ in range(_SPLITTINGS):
                shift, primes = self._fraction(value, rng)
                total = -shift
                for prime in sorted(primes, reverse=True):
                    if (log := self._prime_log(prime)) is None:
                        break
                    total += primes[prime] * log
                    progress.update()
                else:
                    return total % self._modulus
        return None

    @functools.cached_property
    def _primorial(self) -> int:
        return gmpy2.primorial(min(self._plan.bound, 1 << 16))

    def _fraction(self, value: int, rng: random.Random) -> tuple[int, dict[int, int]]:
        """A k, and the primes and exponents of a fraction that is +-value * anchor^k. None of them is very large."""
        p, most = self._p, min(self._plan.bound**2.2, _MAX_SPECIAL)
        while True:
            stride, shift = rng.randrange(p), rng.randrange(p)
            step, current = pow(self._anchor, stride, p), value * pow(self._anchor, shift, p) % p
            tried = []
            for k in range(math.isqrt(self._plan.bound)):
                checkpoint()
                a, b = _short_fraction(current, p)
                tried.append((self._rough(a) ** 2 + self._rough(b) ** 2, shift + k * stride, a, b))
                current = current * step % p
            for _, k, a, b in sorted(tried)[:4]:
                if max(above := factor(a, workers=1), default=1) > most:
                    continue
                if max(below := factor(b, workers=1), default=1) <= most:
                    return k, above | {prime: -exponent for prime, exponent in below.items()}

    def _rough(self, n: int) -> int:
        """What is left of n without its small primes."""
        return n // gmpy2.gcd(n, gmpy2.powmod(self._primorial % n, 8, n))

    def _prime_log(self, prime: int) -> int | None:
        """If it is not known, sieve among the pairs whose rational side it divides for one that is known otherwise."""
        if prime in self._logs and self._is_log(self._logs[prime], prime):
            return self._logs[prime]
        base, width = self._base, max(64, min(self._plan.width, 2 * self._base.rational_count))
        sieve = Sieve(base, base.ring.short_basis(prime, base.V, -base.T), width, prime)
        while sieve.lines < self._plan.width**2 // width + 64:
            for relation in sieve.relations(max(sieve.lines // 2, 4 + 2048 // width), base.bound):
                if all(column in self._logs or column == prime for column in relation):
                    log = _log_from(relation, prime, self._logs, self._modulus)
                    if self._is_log(log, prime):
                        self._logs[prime] = log
                        return log
        return None


def _short_fraction(value: int, p: int) -> tuple[int, int]:
    """Coprime a and b, up to sqrt(p), with a / b = +-value modulo p."""
    root, old, new, before, b = math.isqrt(p), p, value, 0, 1
    while new > root:
        quotient, rest = divmod(old, new)
        old, new, before, b = new, rest, b, before + quotient * b
    return new, b
