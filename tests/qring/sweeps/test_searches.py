import itertools
from concurrent.futures import ThreadPoolExecutor

import pytest
from hypothesis import given
from hypothesis import strategies as st

from qring import QuadraticRing, sweeps
from qring.errors import JournalError, LimitError
from qring.reproduce._published import PRIMITIVE_TRINOMIALS
from qring.sweeps import _agrawal
from qring.sweeps._fermat_filter import by_definition, by_sieve
from tests.qring.sweeps import journals


@pytest.mark.parametrize("r", [2, 3, 13, 127, 1279, 4423])
def test_trinomials_give_the_published_row(r):
    assert sweeps.trinomials(r) == PRIMITIVE_TRINOMIALS[r]


def test_irreducible_trinomials_agree_with_pari(pari):
    expected = [s for s in range(1, 127) if pari(f"polisirreducible(Mod(1, 2) * (x^252 + x^{s} + 1))")]
    assert sweeps.trinomials(252, irreducible=True) == expected != sweeps.trinomials(252)


@pytest.mark.parametrize("options", [{}, {"workers": 1, "trial_bits": 0}, {"workers": 1, "trial_bits": 24}])
def test_mersenne_exponents(options):
    assert sweeps.mersenne_exponents(1300, **options) == sorted(r for r in PRIMITIVE_TRINOMIALS if r < 1300)


def test_ranges_are_half_open():
    assert sweeps.mersenne_exponents(7, 31) == [7, 13, 17, 19]
    assert sweeps.mersenne_exponents(0) == sweeps.agrawal(5, 5) == sweeps.pseudoprimes(1) == []


@given(st.integers(1, 40), st.integers(0, 3000), st.lists(st.integers(1, 2**62), min_size=1, max_size=4))
def test_the_compiled_filter_agrees_with_its_twin(bits, length, bases):
    numbers, bases = range(2**bits, 2**bits + length), sorted({2, 3, *bases})
    assert by_sieve(numbers, bases) == by_definition(numbers, bases)


@pytest.mark.parametrize("n", [1093**2, 3511**2, 2**32 + 1, 2152302898747, 341550071728321, 2**47 - 1, 2**50 - 300])
def test_the_compiled_filter_around_hard_numbers(n):
    numbers = range(n - 300, n + 300)
    assert by_sieve(numbers, [2, 5, 97]) == by_definition(numbers, [2, 5, 97])


def test_the_compiled_filter_with_more_bases_than_a_mask_holds_and_several_segments():
    assert by_sieve(range(2, 3000), list(range(2, 140))) == by_definition(range(2, 3000), list(range(2, 140)))
    assert by_sieve(range(2, 200_000), [3, 7]) == by_definition(range(2, 200_000), [3, 7])


def test_agrawal_tests_every_pair_that_could_be_a_counterexample(pari, tmp_path):
    assert sweeps.agrawal(40_000, r_below=60, journal=tmp_path / "j") == []
    expected = pari(
        "my(L = List()); forcomposite(n = 4, 39999, forprime(r = 2, 59,"
        " if(n % r && n^2 % r != 1 && Mod(r, n)^n == r,"
        " my(X = Mod(Mod(1, n) * x, x^r - 1)); listput(L, [n, r, (X - 1)^n == X^n - 1])))); Vec(L)"
    )
    assert journals.records(tmp_path / "j") == [[int(n), int(r), bool(holds)] for n, r, holds in expected] != []


def test_a_counterexample_would_be_reported(monkeypatch):
    monkeypatch.setattr(_agrawal, "_holds", lambda n, r: n == 217)
    assert sweeps.agrawal(1000, r_below=6) == [(217, 5)]


def test_published_pseudoprimes():
    assert len(sweeps.pseudoprimes(10**7, method="fermat")) == 750
    assert sweeps.pseudoprimes(2 * 10**6, bases=[2, 3]) == [1373653, 1530787, 1987021]
    assert sweeps.pseudoprimes(2000, method="solovay_strassen") == [561, 1105, 1729, 1905]
    assert sweeps.pseudoprimes(300, method="fermat", bases=[-3]) == [
        n for n in range(4, 301) if pow(-3, n - 1, n) == 1 and any(n % d == 0 for d in range(2, n))
    ]


@pytest.mark.parametrize(("d", "conductor"), [(-1, 1), (-3, 1), (-5, 1), (2, 1), (5, 1), (5, 2), (-1, 3), (-3, 3)])
@pytest.mark.parametrize("method", ["fermat", "solovay_strassen", "miller_rabin"])
def test_ring_pseudoprimes_agree_with_a_walk_over_the_lattice(d, conductor, method):
    ring, bound = QuadraticRing(d, conductor=conductor), 400
    base = ring(2, 1) if method == "fermat" else ring(2)
    elements = {z.canonical() for z in itertools.starmap(ring, itertools.product(range(-40, 41), range(41)))}
    expected = {
        z
        for z in elements
        if 1 < abs(z.norm()) <= bound and not z.divides(base) and getattr(z, method)(bases=[base]) and not z.is_prime()
    }
    found = sweeps.pseudoprimes(bound, ring=ring, bases=[base], method=method)
    assert set(found) == expected
    assert [abs(z.norm()) for z in found] == sorted(abs(z.norm()) for z in expected)


def test_a_journal_knows_the_conductor(tmp_path):
    found = sweeps.pseudoprimes(900, ring=QuadraticRing(5, conductor=2), journal=tmp_path / "j", method="fermat")
    report = sweeps.verify(tmp_path / "j", recompute=True)
    assert report
    assert report.found == found != []
    with pytest.raises(JournalError, match=r"another search.*conductor"):
        sweeps.pseudoprimes(900, ring=5, journal=tmp_path / "j", method="fermat")


def test_ring_elements_come_back_from_other_processes():
    with ThreadPoolExecutor(1) as executor:
        assert sweeps.pseudoprimes(9000, ring=-7) == sweeps.pseudoprimes(9000, ring=-7, executor=executor) != []


@pytest.mark.parametrize(
    ("call", "error", "cause"),
    [
        (lambda j: sweeps.trinomials(1, journal=j), ValueError, "at least 2"),
        (lambda j: sweeps.trinomials(127.0, journal=j), TypeError, "integer"),
        (lambda j: sweeps.trinomials(127, journal=j, executor=4), TypeError, "Executor"),
        (lambda j: sweeps.trinomials(127, journal=j, workers=0), ValueError, "workers"),
        (lambda j: sweeps.trinomials(127, journal=3), TypeError, "path"),
        (lambda j: sweeps.mersenne_exponents(9, 5, journal=j), ValueError, "ends before"),
        (lambda j: sweeps.mersenne_exponents(10**8, journal=j), LimitError, "force=True"),
        (lambda j: sweeps.mersenne_exponents(9000, trial_bits=90, journal=j), LimitError, "trial factoring"),
        (lambda j: sweeps.agrawal(2**51, journal=j), LimitError, "50 bits"),
        (lambda j: sweeps.agrawal(99, r_below=10**6, journal=j), LimitError, "bound on r"),
        (lambda j: sweeps.pseudoprimes(99, bases=[0], journal=j), ValueError, "must not be 0"),
        (lambda j: sweeps.pseudoprimes(99, method="aks", journal=j), ValueError, "method"),
        (lambda j: sweeps.pseudoprimes(99, ring=12, journal=j), ValueError, "squarefree"),
    ],
)
def test_bad_input_makes_no_journal(call, error, cause, tmp_path):
    with pytest.raises(error, match=cause):
        call(tmp_path / "j")
    assert not list(tmp_path.iterdir())
