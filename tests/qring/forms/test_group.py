"""What a class group offers once it is found."""

import itertools
import math
import pickle

import pytest
import sympy

from qring.errors import LimitError, RingMismatchError
from qring.forms import QuadraticForm, _proved, class_group
from tests.qring.forms.oracles import discriminants, disguised


def groups(rng):
    for D in [*rng.sample(discriminants(3, 4000), 40), -56, -3299, 12, 136, 60, 480, 1345, -420]:
        yield from (class_group(D, narrow=narrow) for narrow in (False, True))


def test_the_invariants_by_genera_and_by_powers(pari):
    for D in [*discriminants(3, 300), -3896, -3299, -2379, -5795, -11199, 32009, 904, 3281, 12104, 172252]:
        assert class_group(D).invariants == tuple(pari.quadclassunit(D)[1])
    for D in 777, 780, 1596, 1705, 4620, 13224:  # each has a negative character, so a factor 2 less than when narrow
        assert class_group(D).invariants == tuple(pari.quadclassunit(D)[1])
    for D in 136, 480, 505, 3281, 12104, 1596:
        narrow = class_group(D, narrow=True)
        assert narrow.invariants == narrow._structure().invariants


def test_generators_wait_until_they_are_asked_for(monkeypatch):
    monkeypatch.setattr(_proved, "presentation", None)
    assert class_group(-3299).invariants == (9, 3) and len({class_group(229), class_group(229)}) == 1
    assert class_group(-47).generators == (QuadraticForm(2, 1, 6),)


def test_a_group_is_a_collection_of_its_classes(rng):
    for G in groups(rng):
        forms = list(G)
        assert G and len(G) == G.order == len(forms) and forms == G.forms()
        assert list(map(G.log, forms)) == list(itertools.product(*map(range, G.invariants)))
        assert disguised(rng.choice(forms), rng) in G
    G = class_group(-108)
    assert not any(x in G for x in (QuadraticForm(3, 0, 9), QuadraticForm(-1, 0, -27), QuadraticForm(1, 0, 1), 1))


def test_a_group_too_large_for_len():
    G = class_group(-7 * 3**200)
    with pytest.raises(OverflowError, match=r"G\.order"):
        len(G)
    with pytest.raises(LimitError, match="force=True"):
        G.genera()
    assert G and list(itertools.islice(G, 3)) == [G.exp([0] * (len(G.invariants) - 1) + [k]) for k in range(3)]


def test_the_order_of_a_class_is_its_least_principal_power(rng):
    for G in groups(rng):
        f, D = disguised(rng.choice(G.forms()), rng), G.discriminant
        ones = [QuadraticForm.principal(D)]
        if D > 0 and not G.narrow:
            ones.append(QuadraticForm(-1, ones[0].b, -ones[0].c))
        assert G.order_of(f) == next(k for k in itertools.count(1) if any(map((f**k).is_equivalent, ones)))
    with pytest.raises(RingMismatchError):
        class_group(-23).order_of(QuadraticForm(1, 0, 1))


def test_the_genera_are_the_cosets_of_the_squares(rng):
    for G in groups(rng):
        genera = G.genera()
        assert len(genera) == math.prod(math.gcd(2, n) for n in G.invariants)
        assert set(next(iter(genera))) == {1}
        assert len({G.log(f) for forms in genera.values() for f in forms}) == sum(map(len, genera.values())) == len(G)
        for values, forms in genera.items():
            assert all(tuple(f.genus().values()) == values and f.a > 0 and f.is_reduced() for f in forms)
            assert (
                len({tuple(e % math.gcd(2, n) for e, n in zip(G.log(f), G.invariants, strict=True)) for f in forms})
                == 1
            )


def test_latex():
    assert class_group(-84)._repr_latex_() == r"$\operatorname{Cl}\left(-84\right) \cong C_{2} \times C_{2}$"
    assert sympy.latex(class_group(5, narrow=True)) == r"\operatorname{Cl}^{+}\left(5\right) \cong C_{1}"
    assert "assuming GRH" in class_group(-100000000000031)._repr_latex_()


def test_a_pickle_holds_the_generators_even_if_nobody_asked_for_them():
    G = class_group(-3299)
    G.label = "the caller's own"
    _, stored, others = G.__getstate__()
    assert (stored["generators"], others) == (((3, 1, 275), (23, -17, 39)), {"label": "the caller's own"})
    assert pickle.loads(pickle.dumps(G)).log(QuadraticForm(5, 1, 165)) == (7, 1)
