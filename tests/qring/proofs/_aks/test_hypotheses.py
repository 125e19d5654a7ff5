"""Each hypothesis of each variant, by its definition, and with a composite that only it stops."""

import itertools
import math
from decimal import Decimal, localcontext

import pytest

from polyff import CyclicRing
from qring import Status
from qring.errors import LimitError
from qring.proofs import agrawal, aks, aks_parameters
from qring.proofs._aks import parameters, prover
from qring.proofs._aks.parameters import SquaredLog, bernstein_inequality
from qring.proofs._aks.prover import bernstein_conditions, congruence_stage

VARIANTS = ["2002", "2004", "bernstein"]
CARMICHAEL = 601 * 1201 * 1801


@pytest.fixture
def asked(monkeypatch):
    """Every congruence is made to hold, so that the other hypotheses stand alone. This lists those asked for."""
    calls = []
    monkeypatch.setattr(
        CyclicRing, "first_failing_base", lambda ring, bases, workers: calls.append((ring.n, ring.r, bases))
    )
    return calls


def order(n, r):
    return next(k for k in range(1, r + 1) if pow(n, k, r) == 1 % r) if math.gcd(n, r) == 1 else 0


def non_powers(pari, numbers):
    return [n for n in numbers if not pari(f"ispower({n})")]


def test_the_2002_choice(pari, rng):
    for n in non_powers(pari, [2, 3, 5, 11699, 11701, 11699 * 3, 14243 * 2 + 1, *rng.sample(range(12000, 10**6), 12)]):
        log, r, count = math.log2(n), n, 0
        for p in map(int, pari.primes([max(3, int(16 * log * log)), min(n - 1, 40000)])):
            q = int(max(pari.factor(p - 1)[0]))
            if q >= 4 * math.sqrt(p) * log and pow(n, (p - 1) // q, p) not in (0, 1):
                r, count = p, int(2 * math.sqrt(p) * log) + 1
                break
        chosen = aks_parameters(n, "2002")
        assert (chosen.r, list(chosen.bases)) == (r, list(range(1, count + 1))), n


def test_the_2002_choice_skips_an_r_modulo_which_n_is_0_1_or_minus_1():
    r = aks_parameters(10**9 + 7, "2002").r
    assert aks_parameters(10**9 // r * r + 2, "2002").r == r
    assert all(aks_parameters(10**9 // r * r + residue, "2002").r > r for residue in (0, 1, -1))


@pytest.mark.parametrize("r", [61547, 160079])
def test_the_2002_choice_on_each_side_of_its_bound_on_q(r, pari):
    q = (r - 1) // 2
    assert pari.isprime(q) and pari.isprime(r)
    with localcontext(prec=60):
        last = int(2 ** (q / (4 * Decimal(r).sqrt())))
    assert aks_parameters(last, "2002").r == r < aks_parameters(last + 1, "2002").r


def test_the_2004_choice_needs_an_order_above_its_bound(monkeypatch):
    bound, orders = int(math.log2(74903) ** 2), iter([0, 0, 1])
    monkeypatch.setattr(parameters, "multiplicative_order", lambda n, r, factors: bound + next(orders))
    aks_parameters(74903, "2004")
    assert list(orders) == []


def test_the_2004_choice(pari):
    for n in non_powers(pari, [*range(2, 140), 1019, 74903]):
        r = next(r for r in itertools.count(2) if order(n, r) > math.log2(n) ** 2)
        count = int(math.sqrt(pari.eulerphi(r)) * math.log2(n)) if n > r else 0
        chosen = aks_parameters(n, "2004")
        assert (chosen.r, list(chosen.bases)) == (r, list(range(1, count + 1))), n


def meets_the_inequality(n, r, s, d, i, j):
    if not (0 <= i <= d <= r - 2 and 0 <= j <= r - 2 - d and i <= 2 * s):
        return False
    product = math.comb(2 * s, i) * math.comb(d, i) * math.comb(2 * s - i, j) * math.comb(r - 2 - d, j)
    return product >= n ** next(k for k in range(r) if 3 * k * k >= r - 1)


def test_bernsteins_inequality_on_both_sides():
    for r, s in itertools.product((3, 4, 5, 7, 13, 14), (1, 2, 6)):
        for indices in itertools.product(range(-1, r), range(-1, 4), range(-1, 4)):
            least = (
                next(n for n in itertools.count(2) if not meets_the_inequality(n, r, s, *indices))
                if r < 13 or s < 6
                else 9
            )
            for n in {least, max(least - 1, 2)}:
                assert bernstein_inequality(n, r, s, indices) == meets_the_inequality(n, r, s, *indices)


@pytest.mark.parametrize("guess_too_low", [False, True])
def test_bernsteins_choice(guess_too_low, pari, rng, monkeypatch):
    if guess_too_low:  # floats only guess
        guess = parameters._guess_bases
        monkeypatch.setattr(parameters, "_guess_bases", lambda n, r: guess(n, r) and max(1, guess(n, r) - 3))
    for n in non_powers(pari, [*range(2, 170), math.factorial(20), math.factorial(20) + 1, rng.getrandbits(90)]):
        chosen = aks_parameters(n)
        r, indices = chosen.r, chosen.indices
        assert (r >= 3, order(n, r)) == (True, r - 1)
        if chosen.bases:
            assert chosen.bases == range(2, chosen.congruences + 2)
            assert meets_the_inequality(n, r, chosen.congruences, *indices)
            assert n > chosen.bases[-1] ** 2  # so a common factor with bc - 1 is a proper one
        else:
            assert n < 170


def test_the_squared_logarithm_is_exact(rng):
    near_powers = [2**k + step for k in (1, 5, 64, 200) for step in (0, 1, -1) if 2**k + step > 1]
    for n in [*near_powers, math.isqrt(2**401), math.isqrt(2**401) + 1, *(rng.getrandbits(90) for _ in range(9))]:
        for factor in (1, 4, 10**30, 3**150):
            with localcontext(prec=250):
                expected = int(factor * (Decimal(n).ln() / Decimal(2).ln()) ** 2 + Decimal(10) ** -150)
            assert SquaredLog(n).floor_times(factor) == expected, (n, factor)


@pytest.mark.parametrize("variant", VARIANTS)
def test_every_chosen_congruence_is_asked_for(variant, asked):
    chosen, verdict = aks_parameters(74903, variant), aks(74903, variant)
    assert (verdict.status, asked) == (Status.PRIME, [(74903, chosen.r, chosen.bases)])


@pytest.mark.parametrize("variant", VARIANTS)
def test_small_numbers_need_no_congruence_to_be_right(variant, asked, pari):
    for n in range(-2, 130):
        verdict = aks(n, variant)
        assert verdict.status is (Status.NEITHER if n < 2 else Status.PRIME if pari.isprime(n) else Status.COMPOSITE)
        assert verdict.factor is None or (n % verdict.factor == 0 and 1 < verdict.factor < n)


@pytest.mark.parametrize("variant", VARIANTS)
def test_a_perfect_power_is_stopped(variant, asked):
    """The theorems conclude only that n is a power of a prime."""
    for p, k in ((1000003, 2), (1000003, 3), (1093, 2), (3, 7)):
        verdict = aks(p**k, variant)
        assert (verdict.status, verdict.factor, verdict.reason) == (Status.COMPOSITE, p, "a perfect power")


@pytest.mark.parametrize(("variant", "bound"), [("2002", 31), ("2004", 31), ("bernstein", 13)])
def test_trial_division_reaches_its_bound(variant, bound):
    r = 5 if variant == "bernstein" else 31
    chosen = parameters.AKSParameters(variant, r, range(2, 14), 0.0)
    for p in (2, bound):
        verdict = prover._small_conditions(p * 1000003, r, chosen, "aks")
        assert (verdict.status, verdict.factor, verdict.reason) == (Status.COMPOSITE, p, "trial division")
    without_bases = parameters.AKSParameters(variant, 3, range(0), 0.0)
    assert prover._small_conditions(101 * 103, 3, without_bases, "aks").factor == 101
    assert prover._small_conditions(101, 3, without_bases, "aks").status is Status.PRIME


def test_bernsteins_variant_alone_has_side_conditions(asked):
    assert aks(1000003 * 1000033).reason == "2^(n - 1) differs from 1 modulo n"
    assert aks(1000003 * 1000033, "2004").status is Status.PRIME  # as every congruence was made to hold


def test_each_base_gets_fermats_test():
    assert bernstein_conditions(2**61 - 1, range(2, 50), "aks") is None
    assert bernstein_conditions(2007193456621, range(2, 5), "aks") is None
    assert bernstein_conditions(2007193456621, range(2, 6), "aks").witness == 5
    assert bernstein_conditions(2**67 - 1, range(2, 4), "aks").witness == 3


@pytest.mark.parametrize("at_once", [1, 3, 64])
def test_each_pair_of_bases_gets_its_gcd(at_once, monkeypatch):
    """These are Carmichael numbers, so every base passes Fermat's test."""
    monkeypatch.setattr(prover, "_FACTORS_AT_ONCE", at_once)
    for n in (CARMICHAEL, 37 * 73 * 109, 7 * 13 * 19, 5 * 13 * 17, 3 * 11 * 17):
        for low, high in itertools.combinations(range(2, 48), 2):
            bases = range(low, high)
            if (high - low < 6 or low == 2) and all(math.gcd(b, n) == 1 for b in bases) and n > high**2:
                verdict = bernstein_conditions(n, bases, "aks")
                assert (verdict is None) == all(math.gcd(b * c - 1, n) == 1 for b in bases for c in bases)
                assert verdict is None or (n % verdict.factor == 0 and verdict.factor > 1)


def test_the_order_of_n_is_needed():
    """Where r divides every p - 1, a Carmichael number passes all the congruences. No variant chooses such an r."""
    assert congruence_stage(CARMICHAEL, 5, range(2, 40), "aks", 1).status is Status.PRIME
    for variant in VARIANTS[1:]:
        assert congruence_stage(CARMICHAEL, aks_parameters(CARMICHAEL, variant).r, range(2, 3), "aks", 1).witness == 2


def test_every_base_is_needed():
    """2047 passes the congruence modulo x^2 - 1 for the base 1, and not for 2."""
    assert congruence_stage(2047, 2, range(2), "aks", 1).status is Status.PRIME
    verdict = congruence_stage(2047, 2, range(3), "aks", 1)
    assert (verdict.status, verdict.witness) == (Status.COMPOSITE, 2)


def test_what_is_too_long_is_refused_unless_it_is_composite(asked, monkeypatch):
    monkeypatch.setattr(prover.AKS_TIME, "most", 0)
    with pytest.raises(LimitError):
        aks(74903)
    assert (aks(74903, force=True).status, aks(1000003 * 1000033).status) == (Status.PRIME, Status.COMPOSITE)
    assert aks(3**20000 * 5).factor == 3
    assert aks((2**1279 - 1) ** 2).factor == 2**1279 - 1
    with pytest.raises(LimitError, match="no prime of this size takes less"):
        aks(2**21701 - 1)
    with pytest.raises(LimitError, match="20000 bits"):
        aks_parameters(2**21701 - 1)


def test_the_early_refusal_spares_what_is_quick_or_forced(asked, monkeypatch):
    monkeypatch.setattr(prover, "_HOPELESS_BITS", 0)
    assert aks(74903).status is Status.PRIME
    for limit in (prover.AKS_TIME, prover.PARAMETER_SIZE):
        monkeypatch.setattr(limit, "most", 0)
    assert aks(74903, force=True).status is Status.PRIME


def test_agrawals_test_has_the_base_1(monkeypatch):
    monkeypatch.setattr(CyclicRing, "aks_congruence", lambda ring, a: a == 1)
    assert agrawal(561).status is Status.CONDITIONAL_PRIME


def test_agrawals_test_is_the_congruence_of_its_conjecture(pari):
    for n in [*range(-1, 120), 561, 1105, 1729, CARMICHAEL, 2**31 - 1]:
        if n < 2:
            assert agrawal(n).status is Status.NEITHER
            continue
        r, verdict = next(r for r in map(int, pari.primes(20)) if (n**3 - n) % r), agrawal(n)
        assert verdict.status is (Status.CONDITIONAL_PRIME if pari.isprime(n) else Status.COMPOSITE)
        assert verdict.reason.endswith(f"r = {r}" if verdict else f"x^n - 1 modulo x^{r} - 1")
