"""FLINT's long calls run in a child process, where they give the same answers and can be stopped."""

import os
import time
from concurrent.futures import ThreadPoolExecutor

import pytest
from sympy import Poly
from sympy.abc import x

from polyff._runtime.timeouts import within
from qring import QuadraticRing
from qring.errors import TimeLimitError
from qring.quadratic.sympy_bridge import _galois, _stopping, _trager
from tests.processes import interrupt

# A Ctrl-C that waited for FLINT would come out too in the end. The processor time shows that it did not.
SETUP = """
import atexit, time
from sympy import Poly
from sympy.abc import x
from qring import QuadraticRing as Q
f = {}
start = time.process_time()
atexit.register(lambda: print(time.process_time() - start < 2))
"""


@pytest.mark.parametrize(
    "polynomial",
    [
        "Poly(x**2520 - 1, x, domain=Q(-3))",
        "Poly(x**20001 + x**77 + 3, x, domain=Q(-1).residue_field(2**61 - 1))",
        "Poly(x**90 + x + 3, x, domain=Q(-1).residue_field(2**2203 - 1))",
    ],
)
def test_factoring_stops_at_ctrl_c(polynomial):
    assert interrupt(SETUP.format(polynomial), "f.factor_list()").split() == ["KeyboardInterrupt", "True"]


def test_the_child_gives_the_same_answers_and_is_kept(monkeypatch):
    k = QuadraticRing(-1).residue_field(7)
    f, g = Poly((x**4 + 4) * (x**2 + 1) ** 7, x, domain=QuadraticRing(-1)), Poly(x**3 + x, x, domain=k)

    def answers():
        h = f.set_domain(k)
        return f.factor_list(), h.factor_list(), h.sqf_list(), h.ground_roots(), h.cofactors(g), h.div(g + 1)

    expected = answers()
    monkeypatch.setattr(_trager, "is_quick", lambda *_: False)
    monkeypatch.setattr(_galois, "is_quick", lambda *_, factoring: False)
    assert answers() == expected
    child = _stopping.stoppably(False, os.getpid)
    assert child == _stopping.stoppably(False, os.getpid) != os.getpid()
    with ThreadPoolExecutor(2) as threads:
        assert list(threads.map(lambda n: _stopping.stoppably(False, abs, -n), range(6))) == list(range(6))


def test_a_callers_deadline_kills_the_child_and_the_next_call_has_a_new_one():
    with pytest.raises(TimeLimitError), within(0.2, "the work"):
        _stopping.stoppably(False, time.sleep, 3600)
    assert _stopping.stoppably(False, abs, -1) == 1


def test_what_counts_as_quick():
    assert _trager.is_quick([2**60] * 51, [1] * 51, -7)
    assert not _trager.is_quick([1] * 129, [0] * 129, -1)
    assert not _trager.is_quick([2**10**6] * 3, [0] * 3, -1)
    assert not _trager.is_quick([1] * 51, [0] * 51, 10**30 + 57)
    assert _galois.is_quick((2**61 - 1, -4), 51, factoring=True)
    assert not _galois.is_quick((2**61 - 1, None), 10**6, factoring=False)
    assert not _galois.is_quick((2**44497 - 1, None), 2, factoring=False)
