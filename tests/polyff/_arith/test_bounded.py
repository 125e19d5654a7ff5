import glob
import math
import os
import sys
import tempfile

import flint
import gmpy2
import pytest
from sympy.ntheory.primetest import MERSENNE_PRIME_EXPONENTS

from polyff._arith import bounded, flint_sieve
from polyff._arith.bounded import factor_bounded
from polyff._arith.flint_sieve import sieved_primes
from polyff._runtime import isolation
from polyff._runtime.timeouts import within
from polyff.errors import TimeLimitError
from tests.processes import python

P, Q = (int(gmpy2.next_prime(k * 10**21)) for k in (3, 7))


@pytest.fixture(autouse=True)
def nothing_remembered():
    bounded._search.cache_clear()


@pytest.fixture
def no_sieve_here(monkeypatch):
    class Guarded(flint.fmpz):
        def factor(self):
            assert self < 2**64, "this may run FLINT's sieve"
            return super().factor()

    monkeypatch.setattr(flint, "fmpz", Guarded)


def test_the_sieve_never_runs_in_this_process(no_sieve_here, rng):
    assert factor_bounded(P * Q) == ((P, Q), 1)
    for sizes in ((33, 33), (45, 55), (58, 60), (20, 60, 62), (44, 44, 44)):
        planted = sorted(int(gmpy2.next_prime(rng.getrandbits(bits))) for bits in sizes)
        assert factor_bounded(math.prod(planted)) == (tuple(planted), 1)
    assert factor_bounded(P**2) == ((P,), 1)


def abort(n, folder):
    os._exit(134)


@pytest.mark.parametrize("fault", ["abort", "folder"])
def test_where_the_sieve_cannot_write_curves_finish(fault, monkeypatch, tmp_path):
    if fault == "abort":
        monkeypatch.setattr(flint_sieve, "_primes", abort)
    else:
        monkeypatch.setattr(tempfile, "tempdir", str(tmp_path / "missing"))
    p, q = 2**50 + 55, int(gmpy2.next_prime(2**75))
    assert sieved_primes(p * q) == []
    assert factor_bounded(p * q) == ((p, q), 1)


@pytest.mark.slow
def test_a_temporary_folder_with_a_chinese_name(tmp_path):
    (folder := tmp_path / "\u7528\u6237").mkdir()
    program = f"import polyff; print(polyff.LCG(3, 0, {P * Q}, 1).period())"
    period = int(python("-c", program, **dict.fromkeys(["TMP", "TEMP", "TMPDIR"], str(folder))))
    assert pow(3, period, P * Q) == 1
    assert not list(folder.iterdir())


def test_a_long_search_can_be_stopped_and_finds_what_a_short_one_does():
    hard = (2**1279 - 1) * (2**607 - 1) * (2**521 - 1)
    with pytest.raises(TimeLimitError), within(0.05, "factoring"):
        factor_bounded(hard)
    large = 2**1279 - 1
    assert factor_bounded(12 * 1000003**2 * large) == ((2, 3, 1000003), large)
    assert factor_bounded(P**20) == ((P,), 1)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux tells which files a process has open")
def test_a_stopped_sieve_leaves_no_file(monkeypatch):
    seen = set()

    def stop_once_it_writes(progress, amount):
        (child,) = children
        for link in glob.glob(f"/proc/{child._process.pid}/fd/*"):
            if (path := os.path.realpath(link)).startswith("/tmp/siqs"):
                seen.add(path)
                raise KeyboardInterrupt

    children, start = [], isolation._Child
    monkeypatch.setattr(isolation, "_Child", lambda litter: children.append(start(litter)) or children[0])
    monkeypatch.setattr(isolation.Progress, "update", stop_once_it_writes)
    with pytest.raises(KeyboardInterrupt):
        sieved_primes(int(gmpy2.next_prime(3 * 10**32) * gmpy2.next_prime(7 * 10**32)))
    (path,) = seen
    assert not os.path.exists(path)


def test_mersenne_exponents_on_both_sides_of_the_list():
    exponents = [*range(1, 700), *range(2200, 2400), 3217]
    assert list(filter(bounded.is_mersenne_exponent, exponents)) == [
        r for r in exponents if r in MERSENNE_PRIME_EXPONENTS
    ]
