import pytest

from qring import QuadraticRing
from qring.errors import NoSolutionError, RingMismatchError
from tests.qring.modular.brute_force import check_residue_ring
from tests.qring.quadratic.rings import EVERY, ORDERS, box, draw, over


def check_quotients(K, most):
    ideals = {K.ideal(z, n) for z in box(K, 4) for n in (0, 2, 3, 4, 6, 8, 9, 27)}
    for ideal in ideals:
        if 0 < ideal.norm() <= most:
            check_residue_ring(K.residues(ideal))


@over([-1, -3, -7, 2, 5, -5, 10, -19, (-3, 2), (-1, 3), (-7, 4)])
def test_small_quotients_by_brute_force(K):
    check_quotients(K, 16)


def test_a_quotient_at_an_odd_prime_of_the_conductor():
    K = QuadraticRing(-1, conductor=9)
    for ideal in (K.ideal(9, "3w"), K.ideal(27, "9 + w")):
        check_residue_ring(K.residues(ideal))


@pytest.mark.slow
@over([-1, -3, -7, 2, 5, -5, 10, -19, *ORDERS])
def test_larger_quotients_by_brute_force(K):
    check_quotients(K, 36)


@over([-1, 19, -163, 10, (5, 2)])
def test_roots_and_logarithms_modulo_large_primes(K, pari, rng, seed):
    inert = next(int(p) for p in pari.primes([10**6, 10**6 + 500]) if pari.kronecker(K.discriminant, p) < 0)
    for n in (K.random_prime(30, rng=seed), K(inert)):
        R = K.residues(n)
        generator, x = R.generator(), R(draw(K, rng, 40))
        assert generator.order() == R.totient() == abs(n.norm()) - 1
        assert generator ** x.log(generator) == x
        assert x in (x**6).nth_roots(6)
        assert (x * x).sqrt() in (x, -x)
        assert generator.nth_roots(2) == []


@over(EVERY)
def test_chinese_remainders(K, rng):
    x, shared = draw(K, rng, 60), 2 * draw(K, rng, 3)
    moduli = [shared * draw(K, rng, 6), shared * draw(K, rng, 6), draw(K, rng, 6)]
    solution = K.crt([x + n * draw(K, rng, 5) for n in moduli], moduli)
    assert all(n.divides(solution - x) for n in moduli)
    with pytest.raises(NoSolutionError, match="inconsistent"):
        K.crt([0, 1], moduli[:2])


def test_bad_moduli():
    K = QuadraticRing(-1)
    with pytest.raises(ValueError, match="zero"):
        K.residues(0)
    with pytest.raises(RingMismatchError):
        K.residues(3)(1) + K.residues(7)(1)


@over(EVERY)
def test_a_residue_reads_what_it_prints(K, rng):
    for modulus in (draw(K, rng, 9), K.ideal(draw(K, rng, 9), 30), K(7)):
        x = K.residues(modulus)(draw(K, rng, 20))
        assert x.ring(str(x)) == x
        assert x._repr_latex_().startswith(f"${x.lift()._latex()} \\pmod{{")
        assert x.ring._repr_latex_().count("/") >= 1
        with pytest.raises(RingMismatchError):
            K.residues(modulus * 2)(str(x))


@over([5, 14, 19, 94, -3, -163, (-3, 2)])
def test_one_and_minus_one_lift_to_themselves(K):
    for n in box(K, 5):
        if abs(n.norm()) > 1:
            R = K.residues(n)
            assert (R(1).lift(), R(-1).lift()) == (1, 1 if R(1) == R(-1) else -1)
