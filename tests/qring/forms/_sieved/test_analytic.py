"""What GRH promises, against proved groups."""

import math

import gmpy2
import pytest

from qring.factoring import factor
from qring.forms import QuadraticForm, class_group
from qring.forms._discriminants import conductor_of
from qring.forms._extension import kernel_generators, lifted
from qring.forms._orders import order_of
from qring.forms._presentation import determinant, diagonal, hermite_form
from qring.forms._prime_forms import prime_form, primes_with_forms
from qring.forms._sieved import analytic
from qring.forms._sieved.analytic import _error, generation_bound, log_volume_bounds
from tests.qring.forms.oracles import random_discriminant


def cases(rng):
    for _ in range(60):
        D = random_discriminant(rng, rng.randint(2, 5), rng.choice([1, -1])) * rng.choice([1, 1, 2, 6, 35, 210]) ** 2
        yield D, conductor_of(D, factor(abs(D))), class_group(D)


def test_the_bounds_hold_hr_and_no_multiple_of_it(rng):
    for D, conductor, G in cases(rng):
        least, most = log_volume_bounds(D, conductor)
        assert most - least < math.log(2)
        # The estimate is far better than its error bound, so a wrong term would show.
        assert abs(math.log(G.order * (2 * G.regulator if D > 0 else 1)) - (least + most) / 2) < 0.03


def test_the_error_bound_is_belabas_and_friedmans():
    """As Hecke has it, for the degree n = 2."""
    for size, x in (10**15, 1000), (10**40, 54321), (10**79, 10**6):
        log = math.log(size)
        first = 2.324 * log / (x**0.5 * math.log(3 * x))
        second = (1 + 3.88 / math.log(x / 9)) * (1 + 2 / log**0.5) ** 2 + 4.26 * (2 - 1) / (x**0.5 * log)
        assert _error(log, x) == pytest.approx(first * second, rel=1e-12)


def test_the_bounds_are_as_far_apart_as_the_error_of_the_sum_that_was_taken(monkeypatch):
    lengths = []
    monkeypatch.setattr(analytic, "_weighted_sum", lambda D, length: lengths.append(length) or 0.0)
    least, most = log_volume_bounds(-23 * 6**40, {2: 20, 3: 20})
    assert 1e-6 < (most - least) / 2 - _error(math.log(23), lengths[0]) + 1e-7 < 2e-6
    assert lengths[1] == lengths[0] / 9
    assert (most + least) / 2 == pytest.approx(math.log(23**0.5 * 6**20 / math.pi / 3))


def test_the_weighted_sum_is_over_every_prime_power_below_its_length():
    def term(p, m, x):
        q = p**m
        return gmpy2.kronecker(-23, p) ** m / (m * q) * (x**0.5 * math.log(x) - q**0.5 * math.log(q)) * (q < x)

    for x in 49, 59.5, 100:
        expected = sum(term(p, m, x) for p in range(100) if gmpy2.is_prime(p) for m in range(1, 8))
        assert analytic._weighted_sum(-23, x) == pytest.approx(expected, rel=1e-12)


def test_the_margin_errs_on_the_safe_side(monkeypatch):
    bound = generation_bound(-(10**15) - 3)
    monkeypatch.setattr(analytic, "_MARGIN", 1.0)
    assert generation_bound(-(10**15) - 3) > bound


def test_the_primes_below_the_bound_generate(rng):
    """Those of the field, with the kernel of the map to its group."""
    for D, _, G in cases(rng):
        order = order_of(D)
        primes = primes_with_forms(order.field, generation_bound(order.field))
        forms = [*(lifted(order, prime_form(order.field, p)) for p in primes), *kernel_generators(order)]
        logs = [G.log(QuadraticForm(*form)) for form in forms]
        assert determinant(hermite_form([*diagonal(G.invariants), *map(list, logs)])) == 1


def test_the_bound_is_the_first_prime_that_meets_the_criterion(pari, rng):
    """In the form that the paper gives, over the prime ideals that PARI lists."""

    def holds(D, bound):
        field, real_places = pari.nfinit(pari.Pol([1, 0, -D])), 2 * (D > 0)
        norms = [int(field.idealnorm(P)) for p in pari.primes([2, bound]) for P in field.idealprimedec(p)]
        powers = [(norm, norm**m) for norm in norms for m in range(1, 15) if norm**m < bound]
        left = sum(math.log(norm) / math.sqrt(q) * (1 - math.log(q, bound)) for norm, q in powers)
        right = math.log(abs(D)) / 2 - 2 * 1.9006935 - 0.7853982 * real_places
        return left > right + (2 * 2.4674011 + 1.8319312 * real_places) / math.log(bound)

    for sign in (1, -1):
        D = int(pari.coredisc(random_discriminant(rng, 15, sign)))
        bound = generation_bound(D)
        assert holds(D, bound) and not holds(D, int(pari.precprime(bound - 1)))
