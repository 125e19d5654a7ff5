"""Orders from their fields, by the conductor's formula."""

import contextlib
import itertools
import math
import pickle

import gmpy2
import pytest

from polyff._runtime import policy
from qring._arith import cycles
from qring.errors import LimitError, TimeLimitError, UndecidedError
from qring.forms import QuadraticForm, _extension, _invariants, _orders, _residue_classes, class_group, class_number
from qring.forms import regulator as regulator_of
from qring.forms._counted import single
from qring.forms._presentation import determinant, diagonal, hermite_form
from qring.forms._sylow import Sylow
from tests.processes import SAMPLES
from tests.qring.forms.oracles import agrees_with_pari, has_consistent_logarithms


@pytest.fixture(autouse=True)
def uncompiled():
    """Nothing here is about a kernel."""
    with policy._ruled_by(lambda family, saving: saving > 5):
        yield


FIELDS = [-3, -4, -7, -23, -39, -56, -84, -3299, 5, 8, 12, 33, 136, 145, 229, 316]


def facts(G):
    forms = [QuadraticForm.prime(G.discriminant, p) for p in (101, 103, 107) if gmpy2.jacobi(G.discriminant, p) > 0]
    return G.invariants, G.generators, list(map(G.log, forms)), G.unit_norm, pytest.approx(G.regulator, rel=1e-13)


@pytest.mark.parametrize("field", FIELDS)
def test_the_formula_gives_the_group_that_relations_give(field, monkeypatch):
    for conductor, narrow in zip((2, 16, 27, 343, 42, 145, 6, 23), itertools.cycle([False, field > 0, field > 0])):
        D = field * conductor**2
        expected = facts(class_group(D, narrow=narrow))
        with monkeypatch.context() as patch:
            patch.setattr(_invariants, "_COUNTED_BITS", 0)
            patch.setattr(single, "SMALL", 0)
            patch.setattr(_residue_classes, "_BLOCK", 3)
            G = class_group(D, narrow=narrow, method="proved")
            assert G.unit_norm == 1 or field > 0
            assert G._above and facts(G) == expected and class_number(D, narrow=narrow) == G.order


def test_the_kernel_is_generated():
    for field, conductor in (-3, 36), (-4, 40), (-23, 30), (-7, 49), (12, 90), (145, 28), (5, 44):
        G, order = class_group(field * conductor**2), _orders.order_of(field * conductor**2)
        logs = [list(G.log(QuadraticForm(*form))) for form in _extension.kernel_generators(order)]
        assert determinant(hermite_form([*diagonal(G.invariants), *logs])) == class_number(field)
        assert order.maximal() == _orders.order_of(field)


def test_the_kernel_has_independent_generators_if_the_field_has_no_units():
    for field, conductor in itertools.product((-7, -11, -39), (16 * 27, 5 * 13 * 7, 9 * 11 * 17, *range(12, 80, 3))):
        G, order = class_group(field * conductor**2), _orders.order_of(field * conductor**2)
        forms = [QuadraticForm(*form) for form in _extension.kernel_generators(order)]
        assert math.prod(map(G.order_of, forms)) * class_number(field) == G.order


def test_the_kernel_at_one_prime_is_a_group():
    for field, prime, exponent in (-7, 2, 4), (5, 2, 3), (-3, 3, 2), (-4, 5, 2):
        group = _residue_classes.LocalGroup(field, prime, exponent)
        members = set(itertools.islice(group.members(), 4 * group.modulus))
        assert len(members) == group.order
        for member in members:
            assert [group.power(member, k) for k in (1, 2)] == [member, group.multiply(member, member)]
            assert group.multiply(member, group.power(member, -1)) == (1, 0)


def test_the_kernel_is_not_held_to_the_limit_on_cycles(monkeypatch):
    monkeypatch.setattr(cycles.CYCLE, "most", 1)
    x, y = _residue_classes.unit(376, False, 10**9 + 7)
    assert (x * x - 94 * y * y) % (10**9 + 7) == 1 and y % (10**9 + 7)


def test_random_orders(pari, rng):
    for field in rng.sample(FIELDS, 6):
        conductor = math.prod(rng.choice([2, 3, 5, 7, 11]) for _ in range(3)) * 2**8 * 1013
        G = class_group(field * conductor**2)
        agrees_with_pari(G, pari)
        has_consistent_logarithms(G, rng)
        assert (G.assumes, G.order) == (None, class_number(G.discriminant))
        assert G.regulator == pytest.approx(regulator_of(G.discriminant), rel=1e-13)


def test_conductors_past_the_sieve(rng):
    assert class_number(-7 * 1000003**2) == 1000002
    p = int(gmpy2.next_prime(2**96))
    G = class_group(-4 * p * p)
    assert (G.invariants, G.assumes) == (((p - gmpy2.jacobi(-1, p)) // 2,), None)
    assert G.order_of(G.generators[0]) == G.order
    primes = [q for q in range(60) if gmpy2.is_prime(q)]
    G = class_group(-3 * math.prod(primes) ** 2)
    assert (G.order, G.assumes) == (math.prod(q - gmpy2.kronecker(-3, q) for q in primes) // 3, None)
    has_consistent_logarithms(G, rng)
    G = class_group(-23 * (2**31 - 1) ** 12)  # the part for the prime itself needs no search
    has_consistent_logarithms(G, rng)
    assert class_number(5**401) == 1 and regulator_of(5**401) == pytest.approx(5**200 * regulator_of(5))
    assert regulator_of(5**1001) == math.inf


def test_factors_spare_the_factoring():
    p, q = int(gmpy2.next_prime(2**255 + 2**100)), int(gmpy2.next_prime(2**256))
    field = -(2**49 - 81)
    assert class_number(field * (p * q) ** 2, factors=[p, q, -field], timeout=100) % (q - gmpy2.jacobi(field, q)) == 0
    G = class_group(-163 * (p * q) ** 2, factors=[p])
    sizes = [r - gmpy2.jacobi(-163, r) for r in (p, q)]
    assert G.invariants == (math.lcm(*sizes), math.gcd(*sizes))
    with pytest.raises(LimitError, match="factors="):
        class_group(-4 * p * q * q)
    with pytest.raises(LimitError, match=r"left to factor.*factors="):
        class_number(-4 * (p * q) ** 2, timeout=100)
    with pytest.raises(TimeLimitError):  # the field's group of 78 digits is begun
        class_group(-4 * p * q * q, factors=[q], timeout=0.5)


def test_the_order_of_a_sieved_field_assumes_what_the_field_does(pari, rng):
    for field in -(10**13) - 3, 10**13 + 1:
        G = class_group(field * 6**2)
        agrees_with_pari(G, pari)
        has_consistent_logarithms(G, rng)
        assert G.assumes == "GRH"
    assert class_group((4194307**2 + 4) * 2**100).assumes is None
    assert class_group((-(10**13) - 3) * 2**600).order == pari.qfbclassno(-(10**13) - 3) * 3 * 2**299


def test_a_logarithm_with_a_large_prime_is_sieved_or_refused(monkeypatch):
    D = -23 * 4 * 1000003**2
    expected = facts(class_group(D))
    monkeypatch.setattr(_extension.SEARCHED, "most", 5)
    assert facts(class_group(D)) == expected
    wrong = class_group(D)
    wrong._invariants = (wrong.order, 1)
    with pytest.raises(UndecidedError, match="contradicts"):
        wrong.log(QuadraticForm.principal(D))
    with pytest.raises(LimitError, match="too large to sieve"):
        class_group(D * 2**300).log(QuadraticForm.principal(D * 2**300))


@pytest.mark.parametrize(("field", "conductor"), [(-23, 2 * 47), (-39, 5 * 47), (181, 139), (5, 6 * 139), (229, 47)])
def test_generators_need_no_logarithm_at_a_large_prime(field, conductor, monkeypatch):
    """Here 23 counts as large."""
    D = field * conductor**2
    plain = class_group(D)
    monkeypatch.setattr(_invariants, "_COUNTED_BITS", 0)
    monkeypatch.setattr(_extension.SEARCHED, "most", 4)
    order, below = class_group(D, method="proved")._above
    found = _extension.ConductorLogarithms(order, below, plain.invariants, _extension.searched_primes(order))
    forms = [QuadraticForm(*form) for form in found.generators]
    assert tuple(map(plain.order_of, forms)) == plain.invariants and all(f.a > 0 for f in forms)
    assert determinant(hermite_form([*diagonal(plain.invariants), *map(list, map(plain.log, forms))])) == 1
    with pytest.raises(LimitError) if plain.order % 23 == 0 else contextlib.nullcontext():
        assert found.log(found.generators[0])[0] == 1


def test_a_large_prime_in_two_local_groups_is_refused(monkeypatch):
    monkeypatch.setattr(_extension.SEARCHED, "most", 4)
    with pytest.raises(LimitError, match="4 bits, not 5"):
        len(class_group(-3 * (139 * 277 * 2**150) ** 2).generators)


def test_the_apparent_field():
    for field in -3, -4, -8, 5, 12, -(2**61 - 1), 8 * (2**607 - 1):
        assert _orders.apparent_field(field * (12 * (2**127 - 1)) ** 2, (2**127 - 1,)) == field


def test_pickles_of_an_order():
    D = -23 * 6**20
    G = class_group(D)
    for copy in pickle.loads(pickle.dumps(G)), pickle.loads((SAMPLES / "conductor-1.pickle").read_bytes()):
        assert copy == G and facts(copy) == facts(G)


@pytest.mark.parametrize("orders", [(8, 4, 4, 2), (27, 9, 3), (25, 25), (49,), (2, 2, 2, 2, 2)])
def test_a_basis_of_a_planted_group(orders, rng):
    prime = next(p for p in (2, 3, 5, 7) if orders[0] % p == 0)
    moduli = (*orders, 11)

    def power(x, k):
        return tuple(k * u % n for u, n in zip(x, moduli, strict=True))

    def multiply(x, y):
        return power(map(int.__add__, x, y), 1)

    for _ in range(10):
        members = (tuple(rng.randrange(n) * rng.choice([1, prime]) for n in moduli) for _ in itertools.count())
        exponent = gmpy2.remove(math.prod(orders), prime)[1]
        part = Sylow(prime, exponent, 11, members, (0,) * len(moduli), multiply, power)
        assert sorted(part.orders) == sorted(orders)
        member, product = next(members), (0,) * len(moduli)
        for element, k in zip(part.basis, part.log(member), strict=True):
            product = multiply(product, power(element, k))
        assert product == power(member, 11)
