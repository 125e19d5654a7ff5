import pytest

from qring import proofs
from qring.errors import LimitError, TimeLimitError
from tests.processes import interrupt, python


@pytest.mark.parametrize("multiplication", ["auto", "exact", "transform"])
def test_mersenne_numbers(multiplication, pari):
    for p in [*range(130), 521, 523, 607, 1277, 1279, 4421, 4423]:
        verdict = proofs.lucas_lehmer(p, multiplication=multiplication)
        assert bool(verdict) == bool(proofs.lucas_lehmer(p, trial_bits=20)) == bool(pari.ispseudoprime(2**p - 1))
        if p > 2 and pari.isprime(p):
            last = pari(f"my(s = Mod(4, 2^{p} - 1)); for(i = 1, {p} - 2, s = s^2 - 2); lift(s)")
            assert verdict.residue == int(last) % 2**64
        elif p > 2:
            assert (2**p - 1) % verdict.factor == 0


def test_trial_factoring_finds_the_least_factor(pari):
    for p in map(int, pari.primes([2, 140])):
        least = int(pari.factor(2**p - 1)[0][0])
        assert proofs.mersenne_factor(p, 28) == (least if least < min(2**28, 2**p - 1) else None)
    with pytest.raises(LimitError):
        proofs.lucas_lehmer(2**127 - 1)


@pytest.mark.slow
def test_large_exponents():
    assert all(proofs.lucas_lehmer(p) for p in (86243, 110503, 132049, 216091))
    assert proofs.lucas_lehmer(57287, multiplication="transform") == proofs.lucas_lehmer(57287, multiplication="exact")


def test_a_small_test_loads_no_compiler():
    program = "import sys, qring; print(bool(qring.proofs.lucas_lehmer(4423)), 'numba' in sys.modules)"
    assert python("-c", program).split() == ["True", "False"]


def test_without_the_compiler():
    program = "import qring; print(bool(qring.proofs.lucas_lehmer(521, multiplication='transform')))"
    assert python("-c", program, NUMBA_DISABLE_JIT="1").split() == ["True"]


@pytest.mark.parametrize("multiplication", ["exact", "transform"])
def test_timeout(multiplication):
    with pytest.raises(TimeLimitError, match=r"test of 2\^859433 - 1 did not end within 0.1 s"):
        proofs.lucas_lehmer(859433, multiplication=multiplication, timeout=0.1)


def test_timeout_in_trial_factoring():
    with pytest.raises(TimeLimitError, match="trial factoring"):
        proofs.mersenne_factor(859433, 58, timeout=0.01)
    with pytest.raises(TimeLimitError, match="Lucas-Lehmer"):
        proofs.lucas_lehmer(859433, trial_bits=58, timeout=0.01)


def test_ctrl_c_in_the_transform():
    setup = "from qring.proofs import lucas_lehmer; lucas_lehmer(127, multiplication='transform')"
    assert interrupt(setup, "lucas_lehmer(2976221)", after=0.4) == "KeyboardInterrupt"


def test_bad_arguments():
    with pytest.raises(ValueError, match="one of 'auto', 'exact', 'transform', not 'fft'"):
        proofs.lucas_lehmer(4, multiplication="fft")
    with pytest.raises(ValueError, match="timeout"):
        proofs.lucas_lehmer(4, timeout=-1)
    with pytest.raises(LimitError, match="is p = 15000000, not"):
        proofs.lucas_lehmer(20996011)
