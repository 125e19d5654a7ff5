"""The linear congruential generator."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import Any, NamedTuple, SupportsIndex

import gmpy2
import numpy as np

from polyff._arith.orders import expand
from polyff._lattice import shortest_vector
from polyff._multiplier import exponent_of, order_of
from polyff._runtime.arguments import Divisors, as_divisors, as_integer, brief, decimal
from polyff._runtime.cancelling import checkpoint
from polyff._runtime.limits import Limit
from polyff._runtime.pickling import Versioned
from polyff._runtime.timeouts import within
from polyff.errors import UndecidedError

# The search for a shortest vector takes time exponential in the dimension.
_DIMENSION = Limit("the spectral test", 32, "{} dimensions")
_FLOAT_BITS = 53
# Hermite's constant of each dimension t, to the power t.
_HERMITE_POWERS = {2: 4 / 3, 3: 2, 4: 4, 5: 8, 6: 64 / 3, 7: 64, 8: 256, 24: 4**24}


class SpectralTest(NamedTuple):
    """The most widely spaced parallel planes that hold every tuple of successive values, scaled to the unit cube.

    ``vector`` is their normal, ``nu_squared`` its squared length, and ``planes`` how many of them meet the cube.
    ``modulus`` is that of the lattice tested: m, over the factor that divides all differences of the values.
    """

    dimension: int
    modulus: int
    vector: tuple[int, ...]
    nu_squared: int
    planes: int

    @property
    def spacing(self) -> float:
        """The distance between neighbouring planes, 1/nu."""
        return math.exp(-math.log(self.nu_squared) / 2)

    @property
    def merit(self) -> float:
        """The volume of the ball of radius nu, over the modulus. Near 1 or above is good, and below 0.1 is poor."""
        half = self.dimension / 2
        ball = half * (math.log(math.pi) + math.log(self.nu_squared)) - math.lgamma(half + 1)
        return math.exp(ball - math.log(self.modulus))

    @property
    def figure(self) -> float:
        """nu over the most that any lattice of this density has. Tables print the least of these, up to some dimension.

        It is nu / (sqrt(gamma) modulus^(1/t)), where gamma is Hermite's constant of the dimension t, so 1 is best.

        Raises:
            UndecidedError: The dimension is none of 2 to 8 and 24, for which that constant is known here.

        >>> round(min(LCG(2891336453, 1, 2**32).spectral_test(t).figure for t in range(2, 9)), 5)
        0.75466
        """
        if self.dimension not in _HERMITE_POWERS:
            raise UndecidedError(
                f"the figure needs Hermite's constant, which is known here for 2 to 8 and 24 dimensions, "
                f"not {self.dimension}; merit serves for any"
            )
        best = (math.log(_HERMITE_POWERS[self.dimension]) + 2 * math.log(self.modulus)) / self.dimension
        return math.exp((math.log(self.nu_squared) - best) / 2)


def _coprime_part(n: int, other: int) -> int:
    """The largest divisor of n that is coprime to ``other``."""
    while (common := gmpy2.gcd(n, other)) > 1:
        n = gmpy2.remove(n, common)[0]
    return int(n)


class LCG(Versioned):
    """The generator x -> a x + c modulo m. Its first value is the one after the seed.

    Args:
        a: The multiplier.
        c: The increment.
        m: The modulus, from 1 up.
        seed: The first state.

    >>> randu = LCG(65539, 0, 2**31, 1)
    >>> randu.words(3).tolist(), randu.period() == 2**29, randu.spectral_test(3).planes
    ([65539, 393225, 1769499], True, 15)
    """

    _ATTRIBUTES = ("_a", "_c", "_m", "_state")

    def __init__(self, a: SupportsIndex, c: SupportsIndex, m: SupportsIndex, seed: SupportsIndex = 1) -> None:
        self._m = as_integer(m, "m", minimum=1)
        self._a = as_integer(a, "a") % self._m
        self._c = as_integer(c, "c") % self._m
        self._state = as_integer(seed, "seed") % self._m

    @property
    def a(self) -> int:
        """The multiplier, modulo m."""
        return self._a

    @property
    def c(self) -> int:
        """The increment, modulo m."""
        return self._c

    @property
    def m(self) -> int:
        """The modulus."""
        return self._m

    @property
    def state(self) -> int:
        """The last value given, or the seed."""
        return self._state

    def _stored(self) -> dict[str, Any]:
        return {"a": self._a, "c": self._c, "m": self._m, "seed": self._state}

    def _restore(self, **stored: Any) -> None:
        LCG.__init__(self, **stored)

    @staticmethod
    def _from_unversioned(attributes: dict[str, Any]) -> dict[str, Any]:
        return {"a": attributes["_a"], "c": attributes["_c"], "m": attributes["_m"], "seed": attributes["_state"]}

    def __repr__(self) -> str:
        return f"{type(self).__name__}({', '.join(map(decimal, (self._a, self._c, self._m, self._state)))})"

    def __iter__(self) -> Iterator[int]:
        return self

    def __next__(self) -> int:
        self._state = (self._a * self._state + self._c) % self._m
        return self._state

    def _leap(self, steps: int) -> tuple[int, int]:
        """The multiplier and increment of so many steps: a^k and c (a^k - 1)/(a - 1)."""
        a = self._a + 2 * self._m  # the same map, with a - 1 > 0
        power = int(gmpy2.powmod(a, steps, self._m * (a - 1)))
        return power % self._m, (power - 1) // (a - 1) * self._c % self._m

    def words(self, count: SupportsIndex) -> np.ndarray:
        """The next values: ``uint64`` if m <= 2^64, and Python integers in an object array otherwise.

        >>> LCG(5, 1, 16, 0).words(4).tolist()
        [1, 6, 15, 12]
        """
        count, m = as_integer(count, "count", minimum=0), self._m
        wraps = m <= 1 << 64 and m.bit_count() == 1
        if count < 64 or not (wraps or m < 1 << 32):
            return np.fromiter(self, np.uint64 if m <= 1 << 64 else object, count)
        values, known = np.empty(count, np.uint64), 1
        values[0] = (self._a * self._state + self._c) % m
        while known < count:
            a, c = self._leap(known)
            block = values[: min(known, count - known)] * np.uint64(a) + np.uint64(c)
            values[known : known + block.size] = block & np.uint64(m - 1) if wraps else block % np.uint64(m)
            known += block.size
        self._state = int(values[-1])
        return values

    def floats(self, count: SupportsIndex) -> np.ndarray:
        """The next values over m, as floats in [0, 1). Above m = 2^53 they are rounded down to 53 bits.

        >>> LCG(5, 1, 16, 0).floats(2).tolist()
        [0.0625, 0.375]
        """
        values, m = self.words(count), self._m
        if m <= 1 << _FLOAT_BITS:
            return values / m
        if values.dtype != object and m.bit_count() == 1:
            return (values >> np.uint64(m.bit_length() - 1 - _FLOAT_BITS)) * 2.0**-_FLOAT_BITS
        return np.array([(value << _FLOAT_BITS) // m for value in values.tolist()], float) * 2.0**-_FLOAT_BITS

    def jump(self, steps: SupportsIndex) -> None:
        """Skip so many values, or go back if negative, in time that grows as log(steps).

        >>> generator = LCG(16807, 0, 2**31 - 1, 1)
        >>> generator.jump(10000)
        >>> generator.state
        1043618065
        """
        steps = as_integer(steps, "steps")
        if steps < 0 and math.gcd(self._a, self._m) > 1:
            raise ValueError(f"to go back, a must be coprime to m; they share {brief(math.gcd(self._a, self._m))}")
        a, c = self._leap(abs(steps))
        self._state = (a * self._state + c if steps >= 0 else (self._state - c) * pow(a, -1, self._m)) % self._m

    def full_period_failures(self) -> list[str]:
        """Those of Hull and Dobell's three conditions for the period m that fail. No factoring is needed.

        >>> LCG(7, 2, 20).full_period_failures()
        ['c must be coprime to m, but they share the factor 2',
         'each prime of m must divide a - 1, but those of 5 do not',
         '4 divides m, so it must divide a - 1, but a is 3 modulo 4']
        """
        failures = []
        if (common := math.gcd(self._c, self._m)) > 1:
            failures.append(f"c must be coprime to m, but they share the factor {brief(common)}")
        if (rest := _coprime_part(self._m, self._a - 1)) > 1:
            failures.append(f"each prime of m must divide a - 1, but those of {brief(rest)} do not")
        if self._m % 4 == 0 and self._a % 4 != 1:
            failures.append(f"4 divides m, so it must divide a - 1, but a is {self._a % 4} modulo 4")
        return failures

    def has_full_period(self) -> bool:
        """Whether the period is m, by Hull and Dobell's theorem. ``full_period_failures`` says why not.

        >>> LCG(5, 1, 16).has_full_period(), LCG(3, 1, 16).has_full_period()
        (True, False)
        """
        return not self.full_period_failures()

    def _orbit_modulus(self) -> int:
        """x_k - x_0 = (1 + a + ... + a^(k-1)) (x_1 - x_0), so only the sum modulo this number matters."""
        return self._m // math.gcd(self._m, (self._a - 1) * self._state + self._c)

    def preperiod(self) -> int:
        """The steps from this state until the cycle begins. It is 0 when a is coprime to m.

        >>> LCG(2, 0, 24, 1).preperiod()
        3
        """
        left, steps = self._orbit_modulus(), 0
        while (common := math.gcd(left, self._a)) > 1:
            left, steps = left // common, steps + 1
        return steps

    def period(self, *, factors: Divisors = None, timeout: float | None = None) -> int:
        """The exact length of the cycle that this state leads to, for any parameters.

        Args:
            factors: Divisors of m, and of p - 1 for its primes p. A prime that you give is tested only by BPSW.

        Raises:
            UndecidedError: The period needs a prime that bounded factoring does not find.

        >>> LCG(16807, 0, 2**31 - 1).period(), LCG(2, 0, 24, 1).period()
        (2147483646, 2)
        """
        a, modulus = self._a, _coprime_part(self._orbit_modulus(), self._a)
        geometric = _coprime_part(modulus, a - 1)  # here the sum vanishes when a^k = 1
        arithmetic = modulus // geometric  # here it vanishes when k does, unless a = 3 modulo 4
        if a % 4 == 3 and arithmetic % 4 == 0:
            twos = arithmetic & -arithmetic
            arithmetic = arithmetic // twos * max(2, 2 * twos // math.gcd(2 * twos, a + 1))
        with within(timeout, "the search for the period"):
            return math.lcm(arithmetic, expand(order_of(a, geometric, as_divisors(factors))))

    def steps_to(
        self, state: SupportsIndex, *, factors: Divisors = None, force: bool = False, timeout: float | None = None
    ) -> int:
        """The least number of steps that lead to this state. The generator does not move.

        With the full period, or modulo a power of 2, this is quick at any size. Otherwise it is a discrete logarithm.

        Args:
            state: A value from 0 to m - 1.
            factors: As for ``period``.
            force: Without it, only a near state is found if that logarithm meets a prime of more than 48 bits.

        Raises:
            ValueError: The state never comes.

        >>> LCG(16807, 0, 2**31 - 1, 1).steps_to(1043618065), LCG(2, 0, 24, 1).steps_to(16)
        (10000, 4)
        """
        target, known = as_integer(state, "state", minimum=0), as_divisors(factors)
        if target >= self._m:
            raise ValueError(f"state must be below m = {brief(self._m)}, not {brief(target)}")
        with within(timeout, "the count of steps"):
            walker, preperiod = self._copy(), self.preperiod()
            for steps in range(preperiod):
                if walker.state == target:
                    return steps
                next(walker)
                checkpoint()
            on_cycle = walker._steps_on_cycle(target, known, force)
        if on_cycle is None:
            raise ValueError(f"the generator never reaches the state {brief(target)} from this one")
        return preperiod + on_cycle

    def _copy(self) -> LCG:
        return LCG(self._a, self._c, self._m, self._state)

    def _sum_for(self, target: int) -> int | None:
        """What 1 + a + ... + a^(k-1) must be, modulo ``_orbit_modulus``, for k steps to lead to the target."""
        modulus = self._orbit_modulus()
        scale = self._m // modulus
        if (target - self._state) % scale:
            return None
        first_step = (self._a - 1) * self._state + self._c
        return (target - self._state) // scale * pow(first_step // scale, -1, modulus) % modulus

    def _steps_on_cycle(self, target: int, known: tuple[int, ...], force: bool) -> int | None:
        """Modulo a divisor h of a - 1, the sum is k itself. So take k mod h steps, and go on h steps at a time.

        Once a - 1 is a unit, the sum gives a^k.
        """
        walker, steps, stride = self._copy(), 0, 1
        while (total := walker._sum_for(target)) is not None:
            checkpoint()
            a, modulus = walker.a, walker._orbit_modulus()
            common = math.gcd(a - 1, modulus)
            if common == 1:
                rest = exponent_of(1 + (a - 1) * total, a, modulus, known, force)
                return None if rest is None else steps + stride * rest
            walker.jump(total % common)
            steps, stride = steps + stride * (total % common), stride * common
            walker = LCG(*walker._leap(common), self._m, walker.state)
        return None

    def spectral_test(
        self, dimension: SupportsIndex, *, force: bool = False, timeout: float | None = None
    ) -> SpectralTest:
        """The spectral test on tuples of so many successive values, exactly.

        Args:
            dimension: The length of a tuple, from 2 up.
            force: Lifts the limit of 32 on that.

        >>> LCG(65539, 0, 2**31).spectral_test(3)
        SpectralTest(dimension=3, modulus=1073741824, vector=(9, -6, 1), nu_squared=118, planes=15)
        """
        dimension = as_integer(dimension, "dimension", minimum=2)
        _DIMENSION.check(dimension, force)
        modulus = self._orbit_modulus()
        rows = [[int(row == column) for column in range(dimension)] for row in range(dimension)]
        for power, row in enumerate(rows):
            row[0] = -pow(self._a, power, modulus) if power else modulus
        with within(timeout, "the spectral test"):
            vector = shortest_vector(rows)
        values = self._copy()
        through_origin = sum(entry * next(values) for entry in vector) % self._m == 0
        # With entries of both signs, the two outermost planes through lattice corners only touch the cube's far faces.
        planes = sum(map(abs, vector)) - (through_origin and min(vector) < 0)
        return SpectralTest(dimension, modulus, vector, sum(entry * entry for entry in vector), planes)
