"""From the sieve's relations to the group.

Under GRH the prime forms below ``generation_bound`` generate the field's group. With the kernel that the conductor
adds, they generate the order's. Each of them is written as a product of the primes that elimination leaves. So the
relations among those primes give a whole multiple of hR. They are all the relations once that multiple is less than
twice the lower bound on hR.
"""

from __future__ import annotations

import math
import random
from collections.abc import Iterable
from contextlib import closing

from polyff._arith.orders import expand
from polyff._runtime.arguments import brief
from polyff._runtime.isolation import run_isolated
from polyff._runtime.progress import Progress
from qring._arith.forms import Form
from qring.errors import UndecidedError
from qring.factoring._squares.norms import NormSieve, Settings, interpolated
from qring.forms._extension import kernel_generators, lifted
from qring.forms._orders import Order
from qring.forms._presentation import Presentation, determinant, hermite_form
from qring.forms._prime_forms import SIGN, Base, combine, prime_form, primes_with_forms
from qring.forms._sieved.analytic import generation_bound, log_volume_bounds
from qring.forms._sieved.elimination import Elimination
from qring.forms._sieved.lattice import quotient
from qring.forms._sieved.relations import Relations
from qring.forms._sieved.units import regulator_of

# By the bits of D. The bases are smaller than for factoring, since the linear algebra is over Z.
_SETTINGS = {
    32: Settings(300, 1024, 3, 2, 2),
    64: Settings(800, 4096, 12, 10, 2),
    100: Settings(2500, 16384, 30, 30, 4),
    133: Settings(8000, 32768, 60, 50, 8),
    166: Settings(18000, 32768, 100, 80, 12),
    199: Settings(45000, 32768, 150, 200, 14),
    233: Settings(120000, 32768, 200, 300, 16),
    266: Settings(300000, 65536, 250, 400, 17),
}
_SPARE_ROWS = 16  # in the dense matrix
_SURPLUS = 0.4  # more relations than primes leave a smaller dense matrix
_ISOLATED_FROM_COLUMNS = 200  # FLINT then takes too long to wait for after Ctrl-C
_ATTEMPTS = 6  # with one base
_BASES = 8


def presentation(order: Order, workers: int, rng: random.Random, also: Iterable[Form] = ()) -> Presentation:
    """The narrow group. The forms of ``also``, which are the field's, are shown to lift to classes that it has."""
    discriminant, conductor = order.discriminant, order.conductor
    field_primes = list(primes_with_forms(order.field, generation_bound(order.field)))
    generators = [p for p in field_primes if p not in conductor]
    field_forms = [*also, *(prime_form(order.field, p) for p in field_primes if p in conductor)]
    others = [*(lifted(order, form) for form in field_forms), *kernel_generators(order)]
    least, most = log_volume_bounds(discriminant, conductor)
    settings = interpolated(_SETTINGS, discriminant.bit_length())
    settings = settings._replace(bound=max([settings.bound, *generators]))
    for attempt in range(_BASES):
        search = _Search(discriminant, expand(conductor), settings, rng)
        if (found := search.group(len(order.primes), least + math.log(2), workers)) is not None:
            break
        # Where few small primes split, their products are too large for a leading coefficient. A larger base lets it
        # have fewer factors, and every other time a shorter interval lets it be larger.
        width = settings.width * 4 if attempt % 2 else settings.width / 4
        settings = settings._replace(bound=2 * settings.bound, factor_size=2 * settings.bound, width=width)
    else:
        raise UndecidedError(f"the sieve found too few relations for the discriminant {brief(discriminant)}")
    if not least < _log_volume(determinant(found.relations), found.regulator) < most:
        raise UndecidedError(f"the class group found for {brief(discriminant)} contradicts the bounds that GRH gives")
    search.reach([SIGN, *generators] if discriminant > 0 else generators, found)
    relations, logs = found.relations, found.logs
    base = Base(discriminant, logs, rng)
    for form in others:
        next(base.expressions(form))
    if discriminant > 0 and hermite_form([*relations, logs[SIGN]]) == relations:  # -1 is the norm of a unit
        return Presentation(relations, logs, found.regulator / 2, -1)
    return found


def _log_volume(order: int, regulator: float) -> float:
    return math.log(order) + math.log(regulator)


class _Search:
    """The work with one factor base."""

    def __init__(self, discriminant: int, conductor: int, settings: Settings, rng: random.Random) -> None:
        odd_primes = [p for p in primes_with_forms(discriminant, int(settings.bound) + 1) if p > 2]
        self._discriminant, self._size, self._rng = discriminant, len(odd_primes), rng
        self._sieve = NormSieve(discriminant, odd_primes, settings, rng)
        self._relations = Relations(discriminant, odd_primes, conductor)

    def group(self, rank: int, log_limit: float, workers: int) -> Presentation | None:
        """The narrow group, once its log hR is below the limit, with the regulator of the units of norm +1."""
        surplus = _SPARE_ROWS + rank + int(_SURPLUS * self._size)
        for attempt in range(1, _ATTEMPTS + 1):
            if not self._collect(attempt * surplus, workers):
                break
            work = Elimination([relation.exponents for relation in self._relations.found])
            arguments = work.core, attempt * _SPARE_ROWS + rank, rank, self._rng.getrandbits(64)
            if len(work.primes) < _ISOLATED_FROM_COLUMNS:
                group = quotient(*arguments)
            else:
                group = run_isolated(quotient, *arguments, description="class group: linear algebra")
            if group is None:
                continue
            regulator = 1.0
            if self._discriminant > 0:
                regulator = regulator_of(self._discriminant, self._relations.found, work, group.dependencies)
            if regulator and _log_volume(group.order, regulator) < log_limit:
                return Presentation(group.relations, work.extended(group.vectors, group.order), regulator)
        return None

    def _collect(self, surplus: int, workers: int) -> bool:
        """Sieve until there are so many more relations than primes in them. False if the polynomials run out."""
        relations, shown = self._relations, 0
        with Progress("class group: sieve", 100, "%") as progress, closing(self._sieve.finds(workers)) as batches:
            for batch in batches:
                relations.add(batch)
                if len(relations.found) >= max(len(relations.primes), self._size // 2) + surplus:
                    return True
                done = int(100 * relations.fraction_done(self._size + surplus))
                progress.update(done - shown)
                shown = done
        return False

    def reach(self, generators: list[int], group: Presentation) -> None:
        """Write each of these primes as a product of those in the group's logs, and add it to them."""
        logs, size, order = group.logs, len(group.relations), determinant(group.relations)
        missing, found = [p for p in reversed(generators) if p not in logs], self._relations.found
        with Progress("class group: generators", len(missing), "prime") as progress:
            for p in missing:
                for batch in self._sieve.multiples_of(p) if p > 2 and p not in logs else ():
                    start = len(found)
                    self._relations.add(batch)
                    for exponents, _ in found[start:]:
                        unknown = [q for q in exponents if q not in logs]
                        if len(unknown) == 1 and abs(sign := exponents[unknown[0]]) == 1:
                            others = {q: -sign * e for q, e in exponents.items() if q in logs}
                            logs[unknown[0]] = [x % order for x in combine(others, logs, size)]
                    progress.update(0)
                    if p in logs:
                        break
                if p not in logs:
                    base = Base(self._discriminant, logs, self._rng)
                    logs[p] = combine(next(base.expressions(prime_form(self._discriminant, p))), logs, size)
                progress.update()
