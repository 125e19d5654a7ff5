"""Cubic and quartic symbols, against their definition by powers."""

import math

import pytest

from qring import QuadraticRing
from qring.errors import NoSolutionError, RingMismatchError
from tests.processes import interrupt
from tests.qring.quadratic.rings import box, draw, over, pari_field

EISENSTEIN, GAUSSIAN = QuadraticRing(-3), QuadraticRing(-1)
both = over([-3, -1])


def symbol(z, n):
    return z.cubic_symbol(n) if z.parent() is EISENSTEIN else z.quartic_symbol(n)


def is_modulus(n):
    return n.norm() % (3 if n.parent() is EISENSTEIN else 2) != 0


def modulo_prime(z, prime):
    K = z.parent()
    power = pow(z, (prime.norm() - 1) // (3 if K is EISENSTEIN else 4), prime)
    values = K.roots_of_unity()[:: 2 if K is EISENSTEIN else 1]
    (value,) = [root for root in (K.zero, *values) if prime.divides(power - root)]
    return value


@both
def test_every_small_symbol_agrees_with_the_definition(K):
    for n in filter(is_modulus, box(K, 5)):
        factors = n.factor().factors.items()
        for z in box(K, 3):
            assert symbol(z, n) == math.prod(modulo_prime(z, prime) ** exponent for prime, exponent in factors)


@both
@pytest.mark.parametrize("bits", [8, 29, 30, 31, 62, 64, 65, 300])
def test_planted_primes(K, bits, rng):
    ramified = K(1, 1)
    for _ in range(6):
        primes = [K.random_prime(bits, rng=rng) for _ in range(2)] + [K(11)]
        n = math.prod(primes) * rng.choice(K.roots_of_unity())
        for z in (draw(K, rng, 3), draw(K, rng, bits) * ramified ** rng.randrange(200), draw(K, rng, 5 * bits)):
            value = symbol(z, n)
            assert K.of_type(value)
            assert value == math.prod(modulo_prime(z, prime) for prime in primes) == symbol(z + n * z, n)
            assert symbol(z * primes[0], n) == 0


@both
def test_the_symbol_is_one_just_for_the_powers(K, pari, rng):
    field, degree = pari_field(K), 3 if K is EISENSTEIN else 4
    is_power = pari("(nf, x, pr, k) -> ispower(nfmodpr(nf, x, nfmodprinit(nf, pr)), k)")
    for _ in range(40):
        z, n = draw(K, rng, 50), K.random_prime(40, rng=rng)
        assert (symbol(z, n) == 1) == bool(is_power(field.bnf, field.element(z), field.primes(n)[0][0], degree))


def test_known_values():
    o, i = EISENSTEIN(-1, 1), GAUSSIAN.omega
    for z, n, value in [((2, 0), (-2, 3), o * o), ((-1, 1), (2, 0), o), ((-333, 456), (1031, -30), o * o)]:
        assert EISENSTEIN(*z).cubic_symbol(EISENSTEIN(*n)) == value
    assert GAUSSIAN(1234567, -7654321).quartic_symbol("1000003 + 999998i") == -i
    assert (GAUSSIAN(3, 1).quartic_symbol(7), GAUSSIAN.zero.quartic_symbol(i)) == (i, 1)


@both
def test_each_class_has_one_primary_associate(K):
    modulus = K(3) if K is EISENSTEIN else K(2, 2)
    for z in box(K, 6):
        if is_modulus(z):
            assert modulus.divides(z.primary() - 1)
            assert z.primary().canonical() == z.canonical()
        else:
            with pytest.raises(NoSolutionError, match="no primary associate"):
                z.primary()


def test_bad_arguments():
    for z, n in ((EISENSTEIN(2), 3), (EISENSTEIN(2), 0), (GAUSSIAN(3), "1 + i"), (GAUSSIAN(3), 0)):
        with pytest.raises(ValueError, match="norm is prime to"):
            symbol(z, n)
    for K in (GAUSSIAN, QuadraticRing(-3, conductor=2)):
        with pytest.raises(ValueError, match=r"belongs to QuadraticRing\(-3\)"):
            K(2).cubic_symbol(7)
    with pytest.raises(ValueError, match=r"belongs to QuadraticRing\(-1\)"):
        EISENSTEIN(2).quartic_symbol(7)
    with pytest.raises(ValueError, match="primary associates belong"):
        QuadraticRing(-7)(3).primary()
    with pytest.raises(RingMismatchError):
        EISENSTEIN(2).cubic_symbol(GAUSSIAN(3, 2))


@pytest.mark.slow
@pytest.mark.parametrize(("d", "name"), [(-3, "cubic_symbol"), (-1, "quartic_symbol")])
def test_ctrl_c(d, name):
    setup = f"import qring; K = qring.QuadraticRing({d}); z, n = K(3, 7) ** 10**6, K(4, 9) ** 10**6"
    assert interrupt(setup, f"z.{name}(n)") == "KeyboardInterrupt"
