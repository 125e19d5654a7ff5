import flint
import pytest

from qring import Status, proofs
from qring.errors import LimitError, TimeLimitError, UndecidedError
from tests.processes import interrupt
from tests.qring.proofs.numbers import COMPOSITES

CERTIFYING = [proofs.prove, proofs.ecpp, proofs.pocklington, proofs.morrison, proofs.kummer]
PROVERS = [*CERTIFYING, proofs.aprcl, proofs.aks, proofs.agrawal]


@pytest.mark.parametrize("prover", PROVERS)
def test_provers_agree_with_pari(prover, pari, rng):
    sizes = (20, 33, 63, 64, 65) if prover in (proofs.aks, proofs.kummer) else (20, 33, 63, 64, 65, 66, 100, 128, 150)
    drawn = [1 << bits - 1 | rng.getrandbits(bits - 1) for bits in sizes]
    for n in [*range(-2, 200), *COMPOSITES, *drawn, *(int(pari.nextprime(n)) for n in drawn)]:
        passed = Status.CONDITIONAL_PRIME if prover is proofs.agrawal else Status.PRIME
        verdict = prover(n)
        assert verdict.status is (Status.NEITHER if n < 2 else passed if pari.isprime(n) else Status.COMPOSITE)
        assert verdict.factor is None or (1 < verdict.factor < n and n % verdict.factor == 0)
        if verdict and prover in CERTIFYING:
            assert verdict.certificate.n == n
            assert verdict.certificate.verify()


@pytest.mark.parametrize("prover", PROVERS)
def test_a_large_composite_comes_back(prover):
    assert prover((2**521 - 1) * (2**607 - 1)).status is Status.COMPOSITE


@pytest.mark.parametrize("prover", PROVERS)
def test_what_is_too_large_is_refused(prover):
    with pytest.raises(LimitError, match="force=True"):
        prover(2**756839 - 1)


@pytest.mark.parametrize("prover", [proofs.ecpp, proofs.aprcl, proofs.aks, proofs.kummer, proofs.prove])
def test_a_refusal_comes_before_any_long_test(prover, monkeypatch):
    for long_work in ("_screen.is_prime", "_screen.power_mod", "_kummer.choose_shape", "_aks.prover.aks_parameters"):
        monkeypatch.setattr(f"qring.proofs.{long_work}", None)
    n = (2**9689 - 1) * (10**999 + 7) ** 3 if prover is proofs.prove else 2**19937 - 1
    with pytest.raises(LimitError, match="force=True"):
        prover(n)
    assert prover(1000003 * n).factor == 1000003


@pytest.mark.parametrize("prover", [proofs.ecpp, proofs.aprcl, proofs.prove])
def test_a_composite_past_the_limit_comes_back_if_that_takes_a_moment(prover, monkeypatch):
    for limit in ("_ecpp.prover.ECPP_SIZE", "_aprcl.APRCL_SIZE"):
        monkeypatch.setattr(f"qring.proofs.{limit}.most", 1000)
    assert prover((10**999 + 7) * (2**2203 - 1)).witness == 2
    assert prover(2**1277 - 1).status is Status.COMPOSITE
    assert prover(-(2**19937)).status is Status.NEITHER


def test_aprcl_in_a_process_of_its_own():
    assert proofs.aprcl(10**200 + 357).status is Status.PRIME


@pytest.mark.parametrize("version", ["3.7.0", "3.10.1-dev", "4.0.0"])
def test_a_later_flint_is_not_reported_as_aprcl(version, monkeypatch):
    monkeypatch.setattr(flint, "__FLINT_VERSION__", "3.6.1")
    assert proofs.aprcl(2**89 - 1).method == "aprcl"
    monkeypatch.setattr(flint, "__FLINT_VERSION__", version)
    verdict = proofs.aprcl(2**89 - 1)
    assert (verdict.status, verdict.method, version in verdict.reason) == (Status.PRIME, "flint", True)
    assert "apr" not in str(verdict).lower()


@pytest.mark.parametrize(("prover", "offset"), [(proofs.pocklington, 1), (proofs.morrison, -1)])
def test_factoring_takes_hints_and_gives_up(prover, offset, pari):
    p, q = 2**127 - 1, 2**521 - 1
    n = next(k * p * q + offset for k in range(2, 10**4, 2) if pari.ispseudoprime(k * p * q + offset))
    with pytest.raises(
        UndecidedError, match=f"n {'+-'[offset > 0]} 1 was factored.*prove.n. needs no factors".replace("+", r"\+")
    ):
        prover(n, timeout=0.2)
    certificate = prover(n, factors=[q]).certificate
    assert (len(certificate.steps) > 1, certificate.verify()) == (True, True)


@pytest.mark.parametrize(
    ("prover", "n"),
    [
        (proofs.prove, 10**999 + 7),
        (proofs.prove, 2**86243 - 1),
        (proofs.ecpp, 10**999 + 7),
        (proofs.aprcl, 10**999 + 7),
        (proofs.aks, 2**255 - 19),
        (proofs.kummer, 2**607 - 1),
        (proofs.agrawal, 2**19937 - 1),
    ],
    ids=range(7),
)
def test_timeouts(prover, n):
    with pytest.raises(TimeLimitError, match="timeout="):
        prover(n, timeout=0.1)


@pytest.mark.parametrize(
    "statement",
    ["aks(2**255 - 19)", "ecpp(10**999 + 7)", "aprcl(10**999 + 7)", "kummer(2**1279 - 1)", "lucas_lehmer(859433)"],
)
def test_ctrl_c(statement):
    assert interrupt("from qring.proofs import *", statement) == "KeyboardInterrupt"
