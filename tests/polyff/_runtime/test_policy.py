"""When to compile."""

import os
import subprocess
from collections import Counter

import pytest

from polyff import BinaryPoly
from polyff._gf2 import paths
from polyff._runtime import policy
from tests.processes import COMMAND, python


def warm_up():
    """What the toy family runs."""


@pytest.fixture
def family(tmp_path, monkeypatch):
    """Makes a family that takes 10 s to compile, as a new process would see it."""
    monkeypatch.setenv("NUMBA_CACHE_DIR", str(tmp_path))
    monkeypatch.setattr(policy, "EVERY_FAMILY", [])
    return lambda **options: policy.EVERY_FAMILY.clear() or policy.Kernels("toy", __name__, 10, **options)


def test_a_cold_cache_needs_a_job_that_repays_the_compiler(family):
    assert not family().repays(9)
    assert family().repays(11)


def test_a_warm_cache_needs_a_job_that_repays_the_start(family):
    assert family().load()
    assert not family().repays(policy.START_SECONDS / 2)
    assert family().repays(policy.START_SECONDS * 2)


def test_small_jobs_add_up(family):
    kernels = family()
    assert [kernels.repays(3) for _ in range(4)] == [False, False, False, True]
    assert kernels.repays(0)


def test_a_loop_passes_up_three_times_the_cost_but_one_long_step_does_not_wait(family):
    kernels = family(in_loops=True)
    assert [kernels.repays(8) for _ in range(4)] == [False, False, False, True]
    kernels = family(in_loops=True)  # now cached
    assert [kernels.repays(policy.START_SECONDS) for _ in range(4)] == [False, False, False, True]
    assert family(in_loops=True).repays(policy.START_SECONDS * 2)


def test_a_reproducible_choice_goes_by_the_job_alone(family):
    kernels = family()
    with policy.eagerly():
        assert kernels.repays(0)
    with policy.reproducibly():
        assert [kernels.repays(saving) for saving in (9, 9, 11)] == [False, False, True]


def test_small_jobs_on_a_cold_cache_never_start_numba(tmp_path):
    program = """
import sys, polyff, qring
p, q = 4000000000000000000000027, 9000000000000000000000037
print(len(qring.factoring.factor(p * q)) > 1, polyff.primitive_trinomials(127), qring.sweeps.pseudoprimes(3000))
print("numba" in sys.modules)
"""
    assert python("-c", program, NUMBA_CACHE_DIR=str(tmp_path)) == "True [1, 7, 15, 30, 63] [2047]\nFalse\n"


@pytest.mark.parametrize("degree", [24, 64, 128])
def test_a_loop_over_short_polynomials_turns_to_the_short_kernels_first(degree, monkeypatch):
    savings = Counter()
    monkeypatch.setattr(policy.Kernels, "repays", lambda self, saving: savings.update({self: saving}))
    for low in range(1, 400, 2):
        BinaryPoly.Int(2**degree + 2 ** (degree - 1) + low).is_primitive()
    short, long = paths._SHORT_KERNELS, paths._KERNELS
    assert savings[short] / (policy.LOOP_PATIENCE * short.seconds) > 1.5 * savings[long] / long.seconds


def test_with_numba_switched_off_everything_takes_its_portable_twin(tmp_path):
    program = """
import polyff
from polyff._runtime import policy
from qring import factoring, proofs, sweeps
p, q = 1000000000039, 7000000000009
with policy.eagerly():
    assert factoring.factor(p * q * (2**61 - 1), rng=1) == {p: 1, q: 1, 2**61 - 1: 1}
    assert factoring.ecm(1000003 * (2**89 - 1), rng=1) in (1000003, 2**89 - 1)
    assert factoring.siqs(p * q, rng=1) in (p, q)
    assert proofs.aks(1000003)
    assert sweeps.pseudoprimes(20000, workers=1) == [2047, 3277, 4033, 4681, 8321, 15841]
    assert polyff.primitive_trinomials(607) == [105, 147, 273]
print([family.name for family in policy.EVERY_FAMILY if family._loaded])
"""
    assert python("-c", program, NUMBA_DISABLE_JIT="1", NUMBA_CACHE_DIR=str(tmp_path)) == "[]\n"
    done = subprocess.run([*COMMAND, "compile"], env=os.environ | {"NUMBA_DISABLE_JIT": "1"}, capture_output=True)
    assert (done.returncode, b"NUMBA_DISABLE_JIT" in done.stderr) == (2, True)


def test_shown_work_does_not_depend_on_what_is_loaded():
    program = """
from polyff._runtime.policy import eagerly
from qring.factoring import show_work, siqs
n = 1000000000039 * 7000000000009
before = show_work(n, "siqs", rng=1)
with eagerly():
    siqs(n)
print(before == show_work(n, "siqs", rng=1))
"""
    assert python("-c", program) == "True\n"
