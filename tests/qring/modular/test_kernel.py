"""The kernels modulo a word, against the general code."""

import pytest
from gmpy2 import is_prime, next_prime, prev_prime

from polyff._runtime import policy
from qring import QuadraticRing
from qring.errors import NoSolutionError
from qring.modular import ResidueRing, _residue
from qring.quadratic._quotients import residues
from tests.qring.modular.brute_force import check_residue_ring
from tests.qring.modular.fields import of_order, prime_above

pytestmark = pytest.mark.skipif(policy.is_jit_disabled(), reason="numba is switched off")


@pytest.fixture
def agree(monkeypatch):
    """Ask a new ring in both ways. Gives the common answer."""

    def answer(question, make, compiled):
        for family in (_residue._KERNELS, residues._KERNELS):
            monkeypatch.setattr(family, "repays", lambda saving, family=family: compiled and family.load())
        try:
            return repr(question(make()))
        except NoSolutionError as error:
            return str(error)

    def both(question, make):
        found = answer(question, make, True)
        assert found == answer(question, make, False)
        return found

    return both


@pytest.mark.parametrize("n", [1, 2, 3, 4, 7, 8, 9, 12, 17, 19, 25, 37])
def test_small_moduli_by_brute_force(n):
    with policy.eagerly():
        check_residue_ring(ResidueRing(n))


def test_both_sides_of_each_size(agree, rng):
    moduli = [int(step(2**bits)) for bits in (20, 31, 32, 49, 62, 63) for step in (prev_prime, next_prime)]
    moduli += [2**63 - 1, 2**63, 2**62, 3**39, 614889782588491410, 4179340454199820289, 2**61 - 1]
    for n in moduli + [rng.getrandbits(bits) + 2 for bits in range(10, 64, 2)]:
        a, make = rng.randrange(n), lambda n=n: ResidueRing(n)
        agree(lambda R: R.generator(), make)
        agree(lambda R, a=a: R(a).order(), make)
        for b in (a, a * a, 0):
            agree(lambda R, b=b: R(b).sqrt(), make)
        for k in (1, 3, 12, 2**70 + 1) if is_prime(n) else (3,):
            agree(lambda R, a=a, k=k: [x.nth_roots(k) for x in (R(a), R(a) ** k) if x.is_unit()], make)


def test_many_roots_on_both_sides_of_the_bound(agree):
    for k in (2**12, 2**13):
        assert agree(lambda R, k=k: (R(5) ** k).nth_roots(k), lambda: ResidueRing(29 * 2**57 + 1)).count("mod") == k


def test_logarithms(agree, rng):
    for n in [29 * 2**57 + 1, 2**61 - 1, 3**39, 2**62, *(rng.getrandbits(bits) + 2 for bits in range(8, 34))]:
        base, x = rng.randrange(n), rng.randrange(n)
        for target in (pow(base, x, n), x, 0, 1):
            agree(lambda R, target=target, base=base: R(target).log(base), lambda n=n: ResidueRing(n))
    for q in map(int, (prev_prime(2**36), next_prime(2**36))):
        base = of_order(q, p := prime_above(q, 63, rng), rng)
        assert agree(lambda R, base=base: (1 / R(base)).log(base), lambda p=p: ResidueRing(p)) == str(q - 1)


def test_a_ring_modulo_an_element_with_coprime_coordinates(agree, rng):
    K = QuadraticRing(-7)

    def questions(R):
        z = R(K(3, 1))
        return z.order(), (z**2).sqrt(), (z**9**9).log(z), R.generator()

    for n in (K.random_prime(40, rng=rng), K(10**4 + 1, 6)):
        agree(questions, lambda n=n: K.residues(n))


@pytest.mark.parametrize("discriminant", [-3, -4, 5, 8, -7, -36, 17, 45, 1 - 2**89])
def test_a_ring_modulo_an_integer(discriminant, agree, rng):
    K = QuadraticRing.from_discriminant(discriminant)
    large = [n for n in range(2**31 - 100, 2**31 + 50) if is_prime(n) or n % 32 == 0]
    for n in [*range(1, 20), 223092870, 3**19, *large]:
        for z in (K(rng.randrange(n), rng.randrange(n)), K(-1, -1), K(rng.randrange(n)), K(-1), K.zero):
            agree(lambda R, z=z: R(z).order(), lambda n=n: K.residues(n))
            if n < 20 or is_prime(n):
                agree(lambda R, z=z: (R(z).nth_roots(2), (R(z) ** 2).sqrt()), lambda n=n: K.residues(n))
