"""Orders that are not maximal, and the units and class groups of every order."""

import copy
import math
import pickle

import pytest
from sympy import sqrt

from qring import QuadraticRing
from qring.errors import LimitError, NotInRingError, NotPrincipalError, RingMismatchError, TimeLimitError
from qring.forms import QuadraticForm
from tests.oracle import pari
from tests.processes import SAMPLES
from tests.qring.quadratic.rings import ORDERS, draw, over, some_unit


def discriminants(values):
    return [D for D in values if D % 4 < 2 and (D < 0 or math.isqrt(D) ** 2 != D)]


def check_against_pari(D):
    K, (order, invariants, _, regulator) = QuadraticRing.from_discriminant(D), pari.quadclassunit(D)
    assert (K.discriminant, K.maximal_order().discriminant) == (D, pari.coredisc(D))
    group, narrow = K.class_group(), K.class_group(narrow=True)
    assert (K.class_number(), group.order, list(group.invariants)) == (order, order, list(invariants))
    assert (group.assumes, K.is_PID) == (None, order == 1 and K.is_maximal)
    assert K.regulator() == pytest.approx(float(regulator), rel=1e-12) == group.regulator
    assert len(K.roots_of_unity()) == {-4: 4, -3: 6}.get(D, 2)
    if D > 0:
        unit = pari.quadunit(D)
        assert K.fundamental_unit() == K(int(unit.real()), int(unit.imag()))
        assert group.unit_norm == unit.norm()
    assert narrow.order == order * (2 if D > 0 and group.unit_norm > 0 else 1)
    for generator, invariant in zip(group.generators, group.invariants, strict=True):
        assert (generator**invariant).is_principal()
        assert not any((generator ** (invariant // int(p))).is_principal() for p in pari.factor(invariant)[0])


def test_some_groups_units_and_regulators_agree_with_pari(rng):
    for D in discriminants([*range(-110, 150), *rng.sample(range(-5000, 5001), 80), -3299, 1345, -(2**20), 3**11 * 4]):
        check_against_pari(D)


@pytest.mark.slow
def test_every_discriminant_up_to_5000_agrees_with_pari():
    for D in discriminants(range(-5000, 5001)):
        check_against_pari(D)


@over([-14, -21, 79, 34, 229, (-3, 18), (-7, 8), (37, 2), (3, 10)])
def test_logarithms_of_ideals(K, rng):
    group, narrow = K.class_group(), K.class_group(narrow=True)
    for G in (group, narrow):
        assert len({G.log(ideal) for ideal in G.ideals()}) == G.order
    for _ in range(15):
        exponents, z = tuple(map(rng.randrange, group.invariants)), draw(K, rng, 9)
        ideal = math.prod(map(pow, group.generators, exponents), start=K.ideal(z)) / rng.randint(1, 9)
        assert group.log(ideal) == group.log(ideal.to_form()) == group.log(group.exp(exponents)) == exponents
        assert ideal.is_principal() == (not any(exponents))
        assert any(narrow.log(z)) == (z.norm() < 0 < group.unit_norm)
    small = [K.ideal(n, K(r, 1)) for n in range(1, int(K.minkowski_bound()) + 1) for r in range(n)]
    assert len({group.log(ideal) for ideal in small if ideal.is_invertible()}) == group.order


def test_hard_cases():
    K = QuadraticRing.from_discriminant(4 * 61)
    unit = K.fundamental_unit()
    assert (unit, unit.norm()) == (29718 + 3805 * sqrt(61), -1)
    assert ((unit**2).a, (unit**2).b) == (1766319049, 226153980)
    assert [QuadraticRing(d).class_group().invariants for d in (-14, -21)] == [(4,), (2, 2)]
    assert {(abs(x), y if x > 0 else -y) for x, y in QuadraticForm(1, 0, 27).solve(31)} == {(2, 1), (2, -1)}
    assert [(z.a, z.b) for z in QuadraticRing.from_discriminant(-108).elements_of_norm(31)] == [(-2, 1), (2, 1)]


def test_past_the_limit_only_the_class_group_answers():
    K = QuadraticRing(-100000000000031)
    group = K.class_group()
    assert (group.order, group.assumes) == (14414435, "GRH")
    assert "assuming GRH" in repr(group)
    assert K.primes_above(2)[0].is_principal() is K.is_PID is False
    R = QuadraticRing(int(pari.nextprime(3**90)))
    P = next(P for P in R.prime_ideals(50) if P.residue_degree == 1)
    for attempt in (
        QuadraticRing(1 - 2**89).class_number,
        R.regulator,
        R.fundamental_unit,
        P.is_principal,
        lambda: R.is_PID,
    ):
        with pytest.raises(LimitError, match=r"class_group\(.*GRH"):
            attempt()
    for attempt in (R.fundamental_unit, P.is_principal, P.generator, R(1, 1).canonical):
        with pytest.raises(TimeLimitError):
            attempt(force=True, timeout=0.02)


@pytest.mark.slow
@pytest.mark.parametrize("digits", [14, 18, 22, 26, 30])
@pytest.mark.parametrize("conductor", [1, 6, 1009])
def test_random_large_orders_agree_with_pari(digits, conductor, rng):
    for sign in (-1, 1):
        size = 10**digits // conductor**2
        D = sign * (4 * rng.randrange(size // 40, size // 4) + rng.choice([0, sign])) * conductor**2
        K, (_, invariants, _, regulator) = QuadraticRing.from_discriminant(D), pari.quadclassunit(D)
        group = K.class_group(workers=1)
        assert (list(group.invariants), group.regulator) == (list(invariants), pytest.approx(float(regulator)))
        exponents = tuple(map(rng.randrange, group.invariants))
        assert group.log(group.exp(exponents) * draw(K, rng, 60) * conductor) == exponents


def test_minkowskis_bound():
    assert QuadraticRing(-5).minkowski_bound() == pytest.approx(4 * math.sqrt(5) / math.pi)
    assert QuadraticRing(5, conductor=2).minkowski_bound() == pytest.approx(math.sqrt(5))
    assert QuadraticRing(2**1279 - 1).minkowski_bound() == pytest.approx(2**639.5)


def test_construction():
    K = QuadraticRing(5, conductor=2)
    assert K is QuadraticRing.from_discriminant(20) is copy.deepcopy(K)
    assert (K.d, K.conductor, K.is_maximal, K.omega, str(K)) == (5, 2, False, sqrt(5), "QuadraticRing(5, conductor=2)")
    assert K.maximal_order() is QuadraticRing(5, conductor=1) is QuadraticRing(5).maximal_order() != K
    assert QuadraticRing(-3, conductor=3).omega == (1 + sqrt(-27)) / 2
    large = 1000003**3 * 2**70
    assert QuadraticRing.from_discriminant(-7 * 1000033 * large**2) is QuadraticRing(-7 * 1000033, conductor=large)


@pytest.mark.parametrize(
    ("attempt", "cause"),
    [
        (lambda: QuadraticRing(8), r"Z\[sqrt\(8\)\] is QuadraticRing\(2, conductor=2\)"),
        (lambda: QuadraticRing(-432), r"Z\[sqrt\(-432\)\] is QuadraticRing\(-3, conductor=24\)"),
        (lambda: QuadraticRing(4 * (2**521 - 1) * (2**607 - 1)), r"from_discriminant\(4\*d\)"),
        (lambda: QuadraticRing(8, conductor=2), "squarefree"),
        (lambda: QuadraticRing(9), r"3\^2$"),
        (lambda: QuadraticRing(5, conductor=0), "at least 1"),
        (lambda: QuadraticRing(5, conductor=2.0), "must be an integer"),
        (lambda: QuadraticRing.from_discriminant(-5), "0 or 1 modulo 4"),
        (lambda: QuadraticRing.from_discriminant(0), "square"),
        (lambda: QuadraticRing.from_discriminant(16), "square"),
        (lambda: QuadraticRing.from_discriminant((2**521 - 1) * (2**607 - 1)), "force=True"),
    ],
)
def test_what_makes_no_order(attempt, cause):
    with pytest.raises((ValueError, TypeError), match=cause):
        attempt()


@over(ORDERS)
def test_elements_go_to_a_larger_order_and_back(K, rng):
    maximal, z = K.maximal_order(), draw(K, rng, 30)
    assert maximal.of_type(maximal(z))
    assert K.of_type(K(maximal(z)))
    assert K(maximal(z)) == z == maximal(z)
    assert (maximal(z).as_expr(), hash(maximal(z))) == (z.as_expr(), hash(z))
    assert (z * maximal.omega).parent() is maximal
    for value in (maximal.omega, maximal.omega.as_expr(), str(maximal.omega)):
        with pytest.raises(NotInRingError):
            K(value)
    with pytest.raises(RingMismatchError):
        K(QuadraticRing(17).omega)


@over(ORDERS)
def test_a_gcd_is_that_of_the_order_itself(K, rng):
    for bits in [1, 2, 3, 40] * 8:
        planted = draw(K, rng, bits)
        z, y = (planted * draw(K, rng, bits) * some_unit(K, rng) for _ in range(2))
        ideal = K.ideal(z, y)
        if ideal.is_invertible() and not any(K.class_group().log(ideal)):
            s, t, g = K.gcdex(z, y)
            assert g == s * z + t * y == K.gcd(z, y) == g.canonical()
            assert (g.divides(z), g.divides(y)) == (True, True)
            assert K.ideal(K.lcm(z, y)) == K.ideal(z) & K.ideal(y)
        else:
            with pytest.raises(NotPrincipalError, match="not maximal"):
                K.gcd(z, y)
    with pytest.raises(NotPrincipalError):
        K.gcd(K.conductor, K.conductor * K.maximal_order().omega)


def test_a_prime_of_the_conductor_is_no_prime_element():
    assert QuadraticRing(5)(2).is_prime()
    assert QuadraticRing(5, conductor=2)(2).is_prime().reason == "a rational prime that divides the conductor"


def maximal_objects():
    K = QuadraticRing(-5)
    ideals = K.ideal(2, K(1, 1)), K.ideal(K(1, 1))
    return [K, K(3, -2), *ideals, QuadraticRing(5).residues(7), K.residues(K.ideal(3, K(1, 1)))]


def new_objects():
    K = QuadraticRing(-3, conductor=6)
    ideal = K.ideal(7, "1 + w")
    return [K, K(3, -2), ideal, ideal**-1, K.ideal(2, "1 + w"), K.residues(6)(K.omega), K.class_group()]


def test_pickles_of_maximal_orders_are_those_of_the_first_release():
    assert pickle.dumps(maximal_objects(), protocol=4) == (SAMPLES / "rings-28ce116.pickle").read_bytes()


def test_pickles_of_orders_fractional_ideals_and_class_groups():
    stored = pickle.loads((SAMPLES / "orders-1.pickle").read_bytes())
    assert stored == new_objects() == pickle.loads(pickle.dumps(new_objects()))
    assert stored[-1].log(stored[2]) == new_objects()[-1].log(stored[2]) != (0,)
    for value in (stored[0], stored[3], stored[-1]):
        restore, (_, *arguments) = value.__reduce__()
        with pytest.raises(ValueError, match="upgrade"):
            restore(2, *arguments)
