"""Sieving some families of polynomials: the piece of work that a thread or a cluster's worker is given."""

from __future__ import annotations

import functools
import random
import threading
from collections.abc import Callable, Sequence

from polyff._runtime.policy import Kernels
from qring.factoring._ledger import Sieve
from qring.factoring._squares.factor_base import FactorBase
from qring.factoring._squares.finds import Finds
from qring.factoring._squares.siqs_plan import Family, Plan, Settings
from qring.factoring._squares.siqs_portable import PortableSieve

KERNELS = Kernels("quadratic sieve", "qring.factoring._squares.siqs_compiled", 5.0)

FLOAT_BITS = 1000  # the discriminant must fit in a float
# ``python -m benchmarks.tuning small_sieves`` times both engines.
_COMPILED_FROM_BITS = 64
_PORTABLE_SECONDS = 2.0  # at 50 digits


def relative_time(n: int) -> float:
    """What a sieve with one large prime takes on n, over what it takes at 50 digits."""
    return 2 ** ((min(n.bit_length(), FLOAT_BITS) - 166) / 10)


def uses_kernels(n: int) -> bool:
    return n.bit_length() >= _COMPILED_FROM_BITS and KERNELS.repays(_PORTABLE_SECONDS * relative_time(n))


class SieveWork:
    """It travels as a few numbers, from which a worker builds the factor base once."""

    def __init__(self, base: FactorBase, settings: Settings, compiled: bool, rng: random.Random) -> None:
        product = base.multiplier * base.n
        self.plan = Plan(product if product % 4 == 1 else 4 * product, base.primes[2:], settings, rng)
        self._key, self._settings, self._compiled = Sieve(base.n, base.multiplier, base.bound), settings, compiled
        self._own = threading.local()

    def __call__(self, families: Sequence[Family]) -> Finds:
        if not hasattr(self._own, "engine"):
            compiled = self._compiled and KERNELS.load()
            self._own.engine = (KERNELS.compiled.CompiledSieve if compiled else PortableSieve)(self.plan)
        finds: Finds = self._own.engine.sieve(families)
        return finds

    def __reduce__(self) -> tuple[Callable[..., SieveWork], tuple[Sieve, Settings, bool]]:
        return _received, (self._key, self._settings, self._compiled)


@functools.lru_cache(maxsize=2)
def _received(key: Sieve, settings: Settings, compiled: bool) -> SieveWork:
    base = FactorBase(key.n, key.bound, key.multiplier)
    return SieveWork(base, settings, compiled and uses_kernels(key.n), random.Random(0))
