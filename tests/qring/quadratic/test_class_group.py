import itertools

import pytest
import sympy

from qring import QuadraticRing
from qring.errors import NotInvertibleError
from tests.oracle import pari
from tests.qring.quadratic.rings import over

SOME = [-1, -14, -21, -47, 10, 34, 79, (-3, 6), (-5, 6), (10, 4), (13, 3)]


@over(SOME)
def test_the_classes_and_their_orders(K):
    group = K.class_group()
    assert list(group) == group.ideals()
    assert len(group) == K.class_number() == pari.quadclassunit(K.discriminant)[0]
    assert not any(first.is_equivalent(second) for first, second in itertools.combinations(group, 2))
    for ideal in (*group, *(prime for prime in K.prime_ideals(20) if prime in group)):
        assert group.order_of(ideal) == next(k for k in itertools.count(1) if (ideal**k).is_principal())
    doubling = 2 if K.d > 0 and K.fundamental_unit().norm() > 0 else 1
    assert K.class_number(narrow=True) == len(K.class_group(narrow=True)) == doubling * len(group)


@over(SOME)
def test_the_principal_genus_is_the_squares(K):
    group = K.class_group(narrow=True)
    genera = group.genera()
    assert sorted(map(group.log, itertools.chain(*genera.values()))) == sorted(map(group.log, group))
    assert set(map(group.log, next(iter(genera.values())))) == {group.log(ideal**2) for ideal in group}
    assert all(tuple(ideal.to_form().genus().values()) == values for values in genera for ideal in genera[values])


def test_an_ideal_with_no_class():
    K = QuadraticRing(-3, conductor=2)
    (prime,) = K.primes_above(2)
    assert prime not in K.class_group()
    with pytest.raises(NotInvertibleError, match="no class"):
        K.class_group().order_of(prime)


def test_a_large_conductor_needs_no_force():
    assert QuadraticRing(-7, conductor=1000003).class_number() == 1000002


def test_latex():
    expected = r"\operatorname{Cl}\left(\mathbb{Z}\left[\sqrt{-21}\right]\right) \cong C_{2} \times C_{2}"
    group = QuadraticRing(-21).class_group()
    assert group._repr_latex_() == f"${sympy.latex(group)}$" == f"${expected}$"
