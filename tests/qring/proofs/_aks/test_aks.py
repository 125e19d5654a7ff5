"""The parameters and the late stages, which small inputs never reach."""

import math

import pytest

from qring import Status
from qring.errors import LimitError
from qring.proofs import aks, aks_parameters
from qring.proofs._aks.parameters import SquaredLog, bernstein_inequality
from qring.proofs._aks.prover import bernstein_conditions, congruence_stage
from tests.qring.proofs.numbers import CARMICHAEL, STRONG_PSEUDOPRIMES

SIZES = [31, 561, 11701, 74903, 2**31 - 1, 2**32 + 1, 2**61 - 1, 2**64 + 13]


def test_published_parameters():
    chosen = {n: aks_parameters(n, "2002") for n in (11699, 11701, 2**31 - 1)}
    assert chosen[11699].congruences == 0
    assert (chosen[11701].r, chosen[11701].congruences) == (11699, 2924)
    assert (chosen[2**31 - 1].r, chosen[2**31 - 1].congruences) == (61547, 15382)
    for bits, r, s in ((61, 53, 345), (89, 97, 470), (127, 163, 1257)):
        i = int(0.475 * (r - 1))
        assert bernstein_inequality(2**bits - 1, r, s, ((r - 1) // 2, i, i))
        assert not bernstein_inequality(2**bits - 1, r, s // 2, ((r - 1) // 2, i, i))


@pytest.mark.parametrize("n", SIZES[2:5])
def test_the_2002_choice_by_its_definition(n, pari):
    program = f"""my(n = {n}, L = log(n) / log(2), q, found = 0);
        forprime(r = 3, n, q = vecmax(factor(r - 1)[, 1]);
            if(q >= 4 * sqrt(r) * L && Mod(n, r)^((r - 1) / q) != 1, found = r; break));
        [found, floor(2 * sqrt(found) * L) + 1]"""
    parameters = aks_parameters(n, "2002")
    assert [parameters.r, parameters.congruences] == list(pari(program.replace("\n", "")))


@pytest.mark.parametrize("n", SIZES)
def test_the_2004_choice_by_its_definition(n, pari):
    r = next(r for r in range(2, 10**5) if math.gcd(n, r) == 1 and pari.Mod(n, r).znorder() > math.log2(n) ** 2)
    parameters = aks_parameters(n, "2004")
    assert (parameters.r, parameters.bases) == (r, range(1, int(math.sqrt(pari.eulerphi(r)) * math.log2(n)) + 1))


@pytest.mark.parametrize("n", [*SIZES[3:], 2**127 - 1, 2**521 - 1])
def test_bernsteins_conditions_hold(n, pari):
    parameters = aks_parameters(n)
    r, s, (d, i, j) = parameters.r, parameters.congruences, parameters.indices
    assert pari.isprime(r)
    assert pari.Mod(n, r).znorder() == r - 1
    assert parameters.bases == range(2, s + 2)
    product = math.comb(2 * s, i) * math.comb(d, i) * math.comb(2 * s - i, j) * math.comb(r - 2 - d, j)
    assert product >= n ** math.ceil(math.sqrt((r - 1) / 3))


def test_logarithms_are_exact_where_floats_are_not():
    assert [SquaredLog(2**200 + step).floor_times(1) for step in (-1, 0, 1)] == [39999, 40000, 40000]


@pytest.mark.parametrize("n", CARMICHAEL + STRONG_PSEUDOPRIMES)
def test_the_congruences_alone_reject_pseudoprimes(n):
    verdict = congruence_stage(n, 53, range(2, 40), "aks", 2)
    assert (verdict.status, verdict.witness) == (Status.COMPOSITE, 2)


def test_bernsteins_side_conditions():
    assert bernstein_conditions(2**61 - 1, range(2, 50), "aks") is None
    assert bernstein_conditions(1000003 * 1000033, range(2, 50), "aks").witness == 2
    assert bernstein_conditions(37 * 73 * 109, range(2, 20), "aks").factor == 37  # 2 * 19 - 1


@pytest.mark.parametrize("variant", ["2002", "2004", "bernstein"])
def test_each_variant_says_what_decided(variant, pari):
    assert all(bool(aks(n, variant)) == bool(pari.isprime(n)) for n in range(2, 130))
    assert aks(561, variant).factor == 3
    assert aks(1009**3, variant).reason == "a perfect power"
    assert "differs from" in aks(1000003 * 1000033, variant).reason


@pytest.mark.parametrize("variant", ["2004", "bernstein"])
def test_a_prime_reaches_the_congruences(variant):
    assert "congruences hold" in aks(74903, variant).reason


@pytest.mark.slow
def test_the_first_prime_to_reach_the_congruences_of_2002():
    assert aks(11701, "2002").reason == "all 2924 congruences hold for r = 11699"


def test_a_run_of_days_is_refused():
    with pytest.raises(LimitError, match=r"a day, not about .* (days|years).*prove"):
        aks(2**1279 - 1)
    with pytest.raises(ValueError, match="variant must be"):
        aks(7, "2003")
