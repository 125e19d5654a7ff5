import itertools
import math

import gmpy2
import pytest

from polyff._runtime import policy
from qring import factoring
from qring.factoring._groups import curve_runs, edwards, edwards_family, polynomial_stage
from qring.factoring._groups.curve import Curve, suyama
from qring.factoring._groups.lane_layout import ADD, FIRST_FREE, MULTIPLY, SUBTRACT, ZERO, layout_for
from qring.factoring._groups.lanes import Lanes, program_of, script_of
from tests.qring.factoring.numbers import prime

LAYOUTS = {bits: layout_for(1 << bits - 1) for bits in range(1, 16000)}
# The longest n for each count of limbs, where no spare bit is left; then the ends of each size of limb.
FULL = [bits for bits, layout in LAYOUTS.items() if layout and layout.limbs != getattr(LAYOUTS[bits + 1], "limbs", 0)]
EDGES = sorted({40, *FULL[:24], *FULL[74:80], FULL[-1], *(bits + 1 for bits in FULL[:24]), 664, 665})
SMALL_PRIMES = gmpy2.primorial(10**7)  # a curve might find one of these in n, and then have no abscissa


def first_four(n, first):
    return list(itertools.islice(edwards_family.starts(n, first), 4))


@pytest.mark.parametrize("bits", EDGES)
def test_the_heaviest_product_of_the_largest_values(bits, rng):
    """(2a - z)(b - z) for z = 0 has the most weight that a formula uses, in its value and in each limb."""
    a, b, left, right = range(FIRST_FREE, FIRST_FREE + 4)
    code = [(ADD, left, a, a), (SUBTRACT, left, left, ZERO), (SUBTRACT, right, b, ZERO), (MULTIPLY, left, left, right)]
    program = program_of([code, [(SUBTRACT, left, ZERO, a), (MULTIPLY, left, left, b)]])
    for n in (2**bits - 1, 2 ** (bits - 1) + 1, *(2**bits - 1 - 2 * rng.getrandbits(bits - 6) for _ in range(6))):
        lanes = Lanes(n, right + 1, program)
        xs, ys = [2 * n - 1, 2 * n - 1, 2**bits - 1, 0], [2 * n - 1, rng.randrange(2 * n), 2**bits - 1, 2 * n - 1]
        lanes.put(a, xs)
        lanes.put(b, ys)
        for routine, factor in enumerate((2, -1)):
            lanes.run(script_of([(routine, 1, 0, 0)]))
            for x, y, product in zip(xs, ys, lanes.get(left), strict=True):
                assert product < 2 * n
                assert (product * lanes.radix - factor * x * y) % n == 0


@pytest.mark.parametrize("bits", EDGES)
def test_a_multiple_in_lanes_is_that_of_the_ladder(bits, rng):
    n = 2**bits - 1
    while not (gmpy2.is_prime(n) if bits < 700 else gmpy2.gcd(n, SMALL_PRIMES) == 1):
        n -= 2
    starts = first_four(n, rng.randrange(2, 1000))
    for scalar in (1, 2, 7, 2**64 - 1, rng.getrandbits(300)) if bits < 700 else (rng.getrandbits(40),):
        curves = edwards.LaneCurves(n, starts)
        curves.multiply(edwards.multiple(scalar))
        twins = (suyama(n, start.sigma) for start in starts)
        assert curves.abscissas() == [Curve(n, quarter).power(x, scalar)[0] for quarter, x, _ in twins]


def order_of(pari, p, sigma):
    quarter, x, _ = map(int, suyama(p, int(sigma)))
    a = 4 * quarter - 2
    b = x**3 + a * x**2 + x
    if b * (a * a - 4) % p == 0:  # singular: cypari can crash on it
        return None
    return int(pari.ellinit([0, a * b, 0, b * b, 0], p).ellorder([b * x, b * b]))


@pytest.mark.parametrize(
    ("bits", "bound", "second_bound"),
    [(14, 3, 400), (22, 50, 3000), (30, 120, 12000), (38, 1200, 3 * 10**6), (44, 40000, 0)],
)
def test_each_stage_finds_what_the_order_of_the_point_says(bits, bound, second_bound, pari, rng):
    exponent, outcomes = int(pari(f"lcm([1..{bound}])")), set()
    for turn in range(100):
        if turn >= 8 and (True, True) in outcomes and (bits < 30 or (False, False) in outcomes):
            break
        p = prime(rng, bits)
        n = p * (2**89 - 1)
        try:
            starts = first_four(n, 2)
        except ArithmeticError:
            continue
        for start in starts:
            if (order := order_of(pari, p, start.sigma)) is None:
                continue
            rest = order // math.gcd(order, exponent)
            due = rest == 1 or (bound < rest <= second_bound and pari.isprime(rest))
            if due or rest > 4 * max(second_bound, bound) + 10**4:
                curves = edwards.LaneCurves(n, [start])
                stages = itertools.chain(curves.first_stage(bound), curves.second_stage(bound, second_bound))
                found = any(residues[0] % p == 0 for residues in stages)
                outcomes.add((bool(due), found))
            if due and rest > 1:
                curve, x = Curve(n, (twin := suyama(n, start.sigma))[0]), twin[1]
                assert curve.polynomial_stage(curve.power(x, exponent)[0], bound + 1, second_bound + 1) % p == 0
    assert (True, True) in outcomes
    assert (True, False) not in outcomes
    assert bits < 30 or (False, False) in outcomes


@pytest.mark.parametrize(("babies", "giants"), [(1, 1), (1, 5), (2, 1), (7, 3), (24, 24), (37, 100)])
def test_all_differences_by_polynomials(babies, giants, rng):
    n = 3 * 5 * 7 * prime(rng, 70) * prime(rng, 64)
    small, large = ([rng.randrange(n) for _ in range(count)] for count in (babies, giants))
    assert polynomial_stage.all_differences(n, large, small) == [math.prod(b - g for g in large) % n for b in small]


@pytest.mark.parametrize("in_lanes", [False, True])
def test_the_polynomial_stage_finds_what_the_first_cannot(in_lanes, rng, monkeypatch):
    monkeypatch.setattr(curve_runs, "by_polynomials", lambda n, bounds, in_lanes: bounds.second > 0)
    p = prime(rng, 33)
    n, saving = p * prime(rng, 200), 1.0 if in_lanes else None
    with policy.eagerly():
        assert curve_runs.run_curves(n, curve_runs.Bounds(20, 0), 4, 1, saving) is None
        assert curve_runs.run_curves(n, curve_runs.Bounds(20, 10**7), 40, 1, saving) == p


def test_primes_that_show_together_are_parted(rng):
    with policy.eagerly():
        for bits in range(21, 31):
            p, q = prime(rng, bits), prime(rng, bits)
            assert factoring.ecm(p * q, bound=10**4, curves=4, rng=rng) in (p, q)
        for n in (3 * 5 * 7 * 11 * 13 * 17 * 19 * 23 * 29 * 31 * 37 * 41, 3 * (2**61 - 1), 5**20 * 7):
            assert n % factoring.ecm(n, rng=rng) == 0
