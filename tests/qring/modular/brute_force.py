"""The definitions, applied to every element of a small residue ring."""

import itertools

import pytest

from qring.errors import NoSolutionError, NotInvertibleError


def check_unit_group(U, units):
    """Its powers are all different, so the invariants are those of the group."""
    assert U.order == len(units)
    assert all(larger % smaller == 0 for larger, smaller in itertools.pairwise(U.invariants))
    assert [generator.order() for generator in U.generators] == list(U.invariants)
    assert 1 not in U.invariants
    for exponents in itertools.product(*map(range, U.invariants)):
        assert U.log(U.exp(exponents)) == exponents


def check_residue_ring(R):
    elements, one = list(R), R(1)
    assert len(set(elements)) == R.size
    powers = {}
    for x in elements:
        powers[x] = [one]
        for _ in range(R.size + 6):
            powers[x].append(powers[x][-1] * x)
    orders = {x: powers[x].index(one, 1) for x in elements if one in powers[x][1:]}
    assert R.totient() == len(orders)
    if len(orders) in orders.values():
        assert orders[R.generator()] == len(orders)
    else:
        with pytest.raises(NoSolutionError, match="no generator"):
            R.generator()
    check_unit_group(R.unit_group(), set(orders))
    for x in elements:
        assert R(x.lift()) == R(str(x)) == x
        if x in orders:
            assert (x.order(), x.inverse() * x) == (orders[x], one)
        else:
            with pytest.raises(NotInvertibleError, match="no inverse"):
                x.inverse()
        for k in (1, 2, 3, 4, 6):
            roots = x.nth_roots(k)
            assert len(roots) == len(set(roots))
            assert set(roots) == {root for root in elements if powers[root][k] == x}
        for base in elements[::3]:
            if x in powers[base]:
                assert x.log(base) == powers[base].index(x)
            else:
                with pytest.raises(NoSolutionError, match="no logarithm"):
                    x.log(base)
