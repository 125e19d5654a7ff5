import pickle

import pytest

from qring import QuadraticRing
from qring.errors import NotInvertibleError, TimeLimitError
from qring.modular import ResidueRing, UnitGroup
from tests.processes import ROOT
from tests.qring.modular.fields import prime_above, prime_of
from tests.qring.quadratic.rings import draw, over


def check_logarithms(U, rng):
    assert [generator.order() for generator in U.generators] == list(U.invariants)
    exponents = tuple(map(rng.randrange, U.invariants))
    assert U.log(U.exp(exponents)) == exponents


def test_integers_agree_with_pari(pari, rng):
    for n in [
        2**200,
        3**90 * 4,
        *(rng.getrandbits(14) ** rng.randint(1, 4) * rng.getrandbits(20) + 1 for _ in range(30)),
    ]:
        U = ResidueRing(n).unit_group()
        assert list(U.invariants) == list(pari(f"znstar({n}).cyc"))
        check_logarithms(U, rng)


@over([-1, -3, -7, -5, 2, 3, 5, 10, 17])
def test_rings_agree_with_pari(K, pari, rng):
    t, m = K.discriminant % 2, K.discriminant // 4
    for _ in range(8):
        n = draw(K, rng, 8) * draw(K, rng, 3) ** 3 * rng.choice([1, 2, 4, 9, 32, 49, 1024 * 81])
        U = K.residues(n).unit_group()
        assert list(U.invariants) == list(pari(f"idealstar(nfinit(y^2 - {t}*y - ({m})), {n.a} + ({n.b})*y).cyc"))
        check_logarithms(U, rng)


@over([(-1, 4), (-3, 18), (5, 8), (2, 1031), (-7, 2**61 - 1)])
def test_orders(K, rng):
    for exponent in (1, 2, 3, 5):
        R = K.residues(K.ideal(K.conductor**exponent * 5, K(K.conductor, 1) * rng.choice([0, 5, 5 * K.conductor])))
        U = R.unit_group()
        assert U.order == R.totient()
        check_logarithms(U, rng)


def test_known_groups():
    G = QuadraticRing(-1)
    rings = G.residues(25), G.residues(G(1, 1) ** 7), QuadraticRing(2).residues(49), G.residues(1), ResidueRing(2)
    assert [R.unit_group().invariants for R in rings] == [(20, 20), (4, 4, 4), (42, 42), (), ()]
    assert repr(rings[-1].unit_group()) == "<unit group of ResidueRing(2): trivial>"


def test_bad_arguments():
    U = ResidueRing(15).unit_group()
    with pytest.raises(NotInvertibleError, match="no unit"):
        U.log(6)
    with pytest.raises(ValueError, match="one exponent for each generator: 2, not 1"):
        U.exp([1])
    with pytest.raises(TypeError, match="a list of integers"):
        U.exp(1)
    with pytest.raises(TypeError, match="made by"):
        UnitGroup(15)
    with pytest.raises(TimeLimitError):
        ResidueRing(2**200 + 184207).unit_group().log(3**150, timeout=0.05)
    assert U.exp([-1, 10**30]) * U.generators[0] == 1


def test_a_pickle_needs_no_factoring(rng):
    q, r = prime_of(200, rng), prime_of(200, rng)
    p = prime_above(q * r, 420, rng)
    U = ResidueRing(p * prime_above(q * r, 422, rng)).unit_group(factors=[p, q])
    copy = pickle.loads(pickle.dumps(U))
    assert (copy, hash(copy), copy.generators) == (U, hash(U), U.generators)
    with pytest.raises(ValueError, match=r"format 99.*upgrade"):
        copy.__setstate__((99, *U.__getstate__()[1:]))


def test_a_stored_group_keeps_its_generators():
    for U, generators in pickle.loads((ROOT / "tests/samples/unit-groups-1.pickle").read_bytes()):
        assert U.generators == generators
