"""Solutions of f(x, y) = n: the kernel against its twin, and both against PARI and planted answers."""

import math

import gmpy2
import pytest

from polyff._runtime.policy import eagerly
from qring.errors import LimitError
from qring.factoring import factor
from qring.forms import QuadraticForm, _representations
from tests.qring._arith.paths import path, portable  # noqa: F401
from tests.qring.forms.oracles import discriminants, disguised, random_discriminant
from tests.qring.forms.test_form import orbit, random_form


def check_kernel(D, n):
    with eagerly():
        _representations.KERNELS.repays(0)
    for primitive in (False, True):
        ours = _representations.KERNELS.compiled.candidates(D, math.isqrt(max(D, 0)), n, primitive)
        twin = _representations.candidates(D, n, factor(abs(n)), primitive, False)
        assert sorted(ours) == sorted(twin), (D, n, primitive)


def test_the_kernel_on_small_values():
    for D in [*discriminants(3, 34), -108, -400, 45, 288]:
        for n in [*range(1, 19), 25, 27, 32, 36, 81, 105, 625]:
            check_kernel(D, n if D < 0 or n % 3 else -n)


def test_the_kernel_at_the_end_of_its_range(rng):
    for _ in range(40):
        sign = rng.choice([1, -1])
        D = rng.choice([random_discriminant(rng, 3, sign), sign * (2**60 - 4 * rng.randrange(1, 99))])
        small = rng.choice([1, 1, 8, 9, 105, 1009, int(gmpy2.next_prime(rng.getrandbits(30)))])
        n = small * int(gmpy2.prev_prime(2**60 // small - rng.randrange(10**4)))
        check_kernel(D, n * rng.choice([1, sign]))


@pytest.mark.usefixtures("path")
@pytest.mark.parametrize("bits", [59, 60, 61, 63, 64, 70])
def test_planted_solutions_around_a_word(bits, rng):
    for c in 5, -5, 2 ** (bits - 2) - 3:
        f, y = QuadraticForm(1, 0, c), 1
        x = math.isqrt(2**bits - abs(c)) - rng.randrange(99)
        assert (x, y) in f.solve(f(x, y)) and (x, -y) in f.solve(f(x, y), primitive=True)
        assert f.solve(4)[0] == (2, 0)
    for b in (0, 1):  # long coefficients, and more automorphisms than -1
        k, u, v = math.isqrt(2**bits) - 9, rng.getrandbits(29), rng.getrandbits(29)
        f = QuadraticForm(1, b, 1).transformed(((1, k), (0, 1)))
        assert (u - k * v, v) in set().union(*(orbit(f, each) for each in f.solve(u * u + b * u * v + v * v)))


@pytest.mark.usefixtures("path")
def test_the_orbits_are_paris(pari, rng):
    for _ in range(60):
        D = random_discriminant(rng, rng.choice([1, 2, 4]), rng.choice([1, -1])) * rng.choice([1, 1, 4, 9, 25])
        f = disguised(random_form(D, rng), rng, 1)
        for _ in range(3):
            n = f(rng.randint(1, 40), rng.randint(-40, 40)) * rng.choice([1, 1, 2, 4, 9])
            everything, coprime = f.solve(n), f.solve(n, primitive=True)
            assert coprime == [vector for vector in everything if math.gcd(*vector) == 1]
            assert all(f(*vector) == n for vector in everything)
            assert len(everything) == len(set(everything)) == len(pari.qfbsolve(pari.Qfb(*f), n, 3)), (f, n)


@pytest.mark.usefixtures("path")
def test_the_least_of_each_orbit_in_order():
    def size(vector):
        x, y = vector
        return abs(y), abs(x), -x, -y

    box = [(x, y) for x in range(-7, 8) for y in range(-7, 8)]
    for form in (1, 1, 1), (2, -2, 1), (7, 5, 1), (-2, -1, -3), (1, 1, -1), (-2, 0, 6), (3, 7, 3), (-1, 0, 2):
        f, values = QuadraticForm(*form), {}
        for vector in box:
            values.setdefault(f(*vector), set()).add(min(orbit(f, vector, 12), key=size))
        for n in range(-12, 13):
            assert f.solve(n) == sorted(values.get(n, ()), key=size), (f, n)
    assert QuadraticForm(1, 0, 1).solve(0, primitive=True) == []


def test_definite_solutions_by_rows_and_by_factors(rng, portable):  # noqa: F811
    for D in (-3, -4, -7, -12, -56, -3 * 16 * 25, -(2**40) + 13, -(2**40) - 3, -(2**46) - 3) * 6:
        f = disguised(g := random_form(D, rng).reduced(), rng, 1)
        edge = -D * 400**2 // (4 * g.a)
        for n in edge, edge + 1, *(g(rng.randint(-y, y), y) for y in (1, 6, 390, 400, 401, 900)), 4 * g.a:
            for primitive in (False, True):
                twin = f.solve(n, primitive=primitive)
                with eagerly():
                    assert f.solve(n, primitive=primitive) == twin, (f, n)


def test_many_orbits_on_a_long_cycle(pari):
    f = QuadraticForm(1, 0, -4000162)
    n = math.prod([p for p in range(3, 99) if gmpy2.is_prime(p) and gmpy2.jacobi(4000162, p) == 1][:7]) ** 2
    solutions = f.solve(n, primitive=True)
    assert all(f(*vector) == n for vector in solutions)
    assert len(set(solutions)) == len(pari.qfbsolve(pari.Qfb(*f), n, 1)) > 0
    assert f.solve(n, primitive=True) == solutions


def test_pell_is_limited_by_its_cycle():
    for root in (10**7, 10**100):
        f = QuadraticForm(1, 0, -(root**2) - 1)
        assert f.solve(-1) == [(root, 1)] and len(f.cycle()) == 2 and f.is_equivalent(-f)
        assert f.automorphism()[1] == (2 * root, 2 * root**2 + 1)
    assert QuadraticForm(1, 0, -(10**40) - 2).solve(5) == []  # 5 is inert, so no walk is needed


def test_known_factors():
    p, q = (
        next(x * x + 1 for x in range(start, 2 * start, 2) if gmpy2.is_prime(x * x + 1)) for start in (2**200, 2**201)
    )
    f = QuadraticForm(3, 0, 3)
    solutions = f.solve(3 * p * q, factors=[3 * p], timeout=60)
    assert len(solutions) == 4 and {f(*vector) for vector in solutions} == {3 * p * q}
    with pytest.raises(TypeError, match="factors"):
        f.solve(6, factors=2)


@pytest.mark.usefixtures("path")
def test_refusals_come_before_the_work(monkeypatch):
    with pytest.raises(LimitError, match="roots"):
        QuadraticForm(1, 0, 3**32).solve(3**32)
    monkeypatch.setattr("qring._arith.cycles.CYCLE.most", 5)
    with pytest.raises(LimitError, match="cycle"):
        QuadraticForm(1, 0, -139).solve((2**127 - 1) * (2**107 - 1), timeout=5)


def test_nothing_is_compiled_after_the_warm_up():
    with eagerly():
        assert QuadraticForm(1, 0, -2).solve(7) and QuadraticForm(1, 0, 2).solve(3)
    assert len(_representations.KERNELS.compiled.candidates.signatures) == 1
