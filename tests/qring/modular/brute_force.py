"""The definitions, applied to every element of a small residue ring."""

import pytest

from qring.errors import NoSolutionError, NotInvertibleError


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
    for x in elements:
        assert R(x.lift()) == x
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
