import math
import random

import gmpy2
import pytest

from qring import factoring
from qring.factoring._curve import Curve, suyama
from qring.factoring._curve_compiled import CompiledCurve
from qring.factoring._factor_base import FactorBase, multipliers
from qring.factoring._siqs import sieve
from qring.factoring._siqs_compiled import CompiledSieve
from qring.factoring._siqs_plan import Plan, settings_for
from qring.factoring._siqs_portable import PortableSieve
from qring.factoring._stages import segment_of
from tests.qring.factoring.numbers import prime, semiprime

NAMES = factoring.METHODS[1:]


@pytest.mark.parametrize("name", NAMES)
def test_a_proper_divisor_of_every_small_composite(name, pari):
    for n in [*range(-2, 1200), 2**61 - 1, 1009**2, 1009**5, 2 * (2**31 - 1)]:
        divisor = getattr(factoring, name)(n)
        if abs(n) < 4 or pari.isprime(n):
            assert divisor is None
        else:
            assert type(divisor) is int
            assert 1 < divisor < n
            assert n % divisor == 0


@pytest.mark.parametrize("name", NAMES)
def test_none_when_the_bound_runs_out(name):
    assert getattr(factoring, name)(semiprime(random.Random(1), 96), bound=5) is None


def test_fermat_splits_close_factors_of_any_size(pari):
    p = int(pari.nextprime(2**500))
    assert factoring.fermat(p * int(pari.nextprime(p + 2**255))) == p


@pytest.mark.parametrize(("name", "sign"), [("pollard_pm1", 1), ("williams_pp1", -1)])
def test_a_planted_smooth_order(name, sign, pari):
    smooth = math.prod(map(int, pari.primes([100, 200]))) * 15013
    p = next(k * smooth + sign for k in range(2, 1000, 2) if pari.ispseudoprime(k * smooth + sign))
    n = p * prime(random.Random(1), 200)
    assert getattr(factoring, name)(n, bound=1000, second_bound=20_000, rng=1) == p
    assert getattr(factoring, name)(n, bound=1000, second_bound=15_000, rng=1) is None


@pytest.mark.parametrize("bits", [100, 124, 125, 188, 189, 252, 253, 316, 380, 508, 509, 1020])
def test_the_compiled_curve_agrees_with_its_twin(bits, pari):
    n = int(pari.precprime(2**bits))
    quarter, x, _ = suyama(n, 11)
    for scalar in (1, 2, 2**64 - 1, 3**200):
        assert CompiledCurve(n, quarter).power(x, scalar) == Curve(n, quarter).power(x, scalar)
    n, found = 1000003 * int(pari.precprime(2**bits // 1000003)), []
    for sigma in range(6, 30):
        quarter, x, _ = suyama(n, sigma)
        x = Curve(n, quarter).power(x, math.factorial(40))[0]
        stages = (kind(n, quarter).second_stage(x, segment_of(210, 200, 20_000)) for kind in (Curve, CompiledCurve))
        found.append(tuple(gmpy2.gcd(value, n) for value in stages))
    assert set(found) == {(1, 1), (1000003, 1000003)}


def test_curve_orders_are_paris(pari):
    n = 2**61 - 1
    quarter, x, _ = suyama(n, 11)
    a, x = int(4 * quarter - 2), int(x)
    b = x**3 + a * x**2 + x
    order = int(pari.ellinit([0, a * b, 0, b * b, 0], n).ellcard())
    assert order % 12 == 0
    assert Curve(n, quarter).ladder(x, order)[1] == 0 != Curve(n, quarter).ladder(x, order + 1)[1]


@pytest.mark.parametrize("bits", [64, 65, 127, 128, 129, 160])
def test_both_sieves_find_true_relations_and_mostly_the_same(bits):
    rng = random.Random(bits)
    n = semiprime(rng, bits)
    settings = settings_for(n, True)
    base = FactorBase(n, int(settings.bound), multipliers(n)[0])
    plan = Plan(base, settings, rng)
    families, roots = [plan.next_family() for _ in range(3)], []
    for engine in (PortableSieve(plan), CompiledSieve(plan)):
        finds = [find for family in families for batch in engine.sieve(family) for find in batch]
        for root, columns, cofactor in finds:
            assert (root * root - cofactor * math.prod(base.primes[column] for column in columns)) % n == 0
        roots.append({root for root, _, cofactor in finds if cofactor == 1})
    assert len(roots[0] & roots[1]) > 0.9 * len(roots[0] | roots[1])
    for compiled in (False, True):
        assert n % sieve(n, settings_for(n, compiled), compiled, 2, rng).divisor == 0


@pytest.mark.parametrize(
    ("method", "options"),
    [("dixon", {}), ("dixon", {"candidates": "sequential"}), ("cfrac", {}), ("quadratic_sieve", {}), ("siqs", {})],
)
def test_the_work_shown_is_a_proof(method, options):
    n = semiprime(random.Random(2), 48)
    work = factoring.show_work(n, method, rng=1, **options)
    assert work.base[0] == -1
    for root, exponents in work.relations:
        assert (root**2 - math.prod(p**e for p, e in exponents.items())) % n == 0
    chosen = [work.relations[index] for index in work.dependency]
    assert work.x == math.prod(relation.root for relation in chosen) % n
    assert all(sum(relation.exponents.get(p, 0) for relation in chosen) % 2 == 0 for p in work.base)
    assert 1 < work.divisor == math.gcd(work.x - work.y, n) < n


@pytest.mark.slow
@pytest.mark.parametrize("bits", [200, 233])
def test_the_sieve_on_60_and_70_digits(bits):
    rng = random.Random(bits)
    p, q = prime(rng, bits // 2), prime(rng, bits // 2)
    assert factoring.siqs(p * q) in (p, q)
