import math
import pickle
import warnings
from dataclasses import replace

import gmpy2
import pytest

from qring import Status, proofs
from qring.errors import CertificateError, LimitError, TimeLimitError
from qring.proofs import Certificate, _prove, morrison, pocklington, prove
from tests.processes import SAMPLES

RIESEL, PROTH = 3 * 2**306 - 1, 3 * 2**276 + 1


@pytest.mark.parametrize(
    ("n", "method"),
    [
        (math.factorial(427) + 1, "pocklington"),
        (math.factorial(469) - 1, "morrison"),
        (gmpy2.primorial(1021) + 1, "pocklington"),
        (gmpy2.primorial(991) - 1, "morrison"),
        (3 * 2**2208 + 1, "pocklington"),
        (3 * 2**1274 - 1, "morrison"),
        (2**1279 - 1, "morrison"),
        (2 * 3**320 + 1, "pocklington"),
        (10**100 + 267, "ecpp"),
        (2**127 - 1, "ecpp"),
    ],
    ids=range(10),
)
def test_the_shortest_road(n, method, pari):
    verdict = prove(n)
    assert (verdict.status, verdict.method, verdict.certificate.n) == (Status.PRIME, method, n)
    assert Certificate.parse(verdict.certificate.to_json()).verify()
    if method != "morrison":
        assert pari(f"primecertisvalid({verdict.certificate.to_pari()})")


@pytest.mark.parametrize(("offset", "method"), [(1, "pocklington"), (-1, "morrison")])
def test_a_power_of_a_large_base(offset, method):
    power = (1000000007 * 998244353) ** 6
    n = next(k * power + offset for k in range(2, 10**4, 2) if gmpy2.is_prime(k * power + offset))
    assert prove(n).method == method


@pytest.mark.parametrize(("prover", "offset"), [(pocklington, 1), (morrison, -1)])
def test_a_part_just_above_the_cube_root(prover, offset, pari, rng):
    for bits in (34, 40, 50):
        odd = int(pari.nextprime(1 << 2 * bits - 2 | rng.getrandbits(2 * bits - 2)))
        while not pari.isprime(n := (odd << bits) + offset):
            odd = int(pari.nextprime(odd + 1))
        (step,) = prover(n).certificate.steps
        assert [prime for prime, _ in step.factors] == [2]


def test_past_the_limit_of_ecpp(monkeypatch):
    monkeypatch.setattr(_prove.ECPP_SIZE, "most", 200)
    assert prove(RIESEL).method == "morrison"
    with pytest.raises(CertificateError, match="JSON"):
        prove(RIESEL).certificate.to_pari()
    with pytest.raises(LimitError):
        prove(10**100 + 267)
    monkeypatch.setattr(_prove.NEIGHBOUR_SIZE, "most", 300)
    with pytest.raises(LimitError):
        prove(RIESEL)
    assert prove(RIESEL, force=True).method == "morrison"


def test_a_long_composite_of_a_special_form(monkeypatch):
    monkeypatch.setattr(_prove.ECPP_SIZE, "most", 100)
    assert prove(2**1277 - 1).status is prove(2**512 + 1).status is Status.COMPOSITE


@pytest.mark.parametrize("n", [RIESEL, PROTH])
def test_its_certificate_can_be_written_in_every_format(n, pari):
    certificate = pickle.loads(pickle.dumps(prove(n).certificate))
    plain = Certificate.parse(certificate.to_json())
    assert (plain, certificate, hash(plain), repr(plain)) == (certificate, plain, hash(certificate), repr(certificate))
    assert pari(f"primecertisvalid({certificate.to_pari()})")
    assert all(Certificate.parse(text).verify() for text in (certificate.to_primo(), certificate.to_mpu()))
    with pytest.raises(CertificateError):  # what is no proof is not replaced by one
        replace(certificate, steps=certificate.steps * 2).to_primo()


def test_a_stored_short_certificate():
    stored = pickle.loads((SAMPLES / "certificate-1-short.pickle").read_bytes())
    assert (stored.n, stored.verify(), Certificate.parse(stored.to_pari()).verify()) == (RIESEL, True, True)


def test_a_format_chooses_the_proof():
    methods = {
        kind: [prove(n, format=kind).method for n in (PROTH, RIESEL)] for kind in ("json", "pari", "mpu", "primo")
    }
    assert methods == {
        "json": ["pocklington", "morrison"],
        "pari": ["pocklington", "ecpp"],
        "mpu": ["pocklington", "ecpp"],
        "primo": ["ecpp", "ecpp"],
    }
    with pytest.raises(ValueError, match="format must be one of 'pari', 'primo', 'mpu', 'json', not 'gp'"):
        prove(7, format="gp")


def test_a_slow_detour_is_announced_before_it_starts():
    n = 2**4423 - 1
    certificate = prove(n).certificate
    for detour in (lambda: prove(n, format="pari", timeout=5), certificate.to_primo):
        with warnings.catch_warnings(action="error"), pytest.raises(UserWarning, match="cannot hold the short proof"):
            detour()


def test_a_detour_takes_a_timeout():
    with pytest.raises(TimeLimitError):
        prove(2**1279 - 1).certificate.to_pari(timeout=0.01)


@pytest.mark.parametrize("method", proofs.METHODS)
def test_a_named_method_gives_its_own_verdict(method):
    for n in (-3, 1, 561, 2**31 - 1, 2**67 - 1):
        assert prove(n, method=method, factors=[3], timeout=600) == getattr(proofs, method)(n)
    with pytest.raises(TimeLimitError):
        prove(10**999 + 7, method=method, force=True, timeout=0.01)


def test_the_options_reach_a_named_method():
    p, q = 2**127 - 1, 2**521 - 1
    n = next(k * p * q + 1 for k in range(2, 10**4, 2) if gmpy2.is_prime(k * p * q + 1))
    assert prove(n, method="pocklington", factors=[q], format="pari").certificate.verify()
    with pytest.raises(ValueError, match="aks gives no certificate in JSON"):
        prove(7, method="aks", format="json")
    with pytest.raises(ValueError, match="method must be one of"):
        prove(7, method="guess")


def test_words_of_any_type_get_the_same_verdict():
    for n in (-5, 0, 1, 2, 91, 1009, 2**61 - 1, 2**64 - 59, 2**64 - 1, 2**64 + 13):
        verdict = prove(n)
        assert verdict == prove(gmpy2.mpz(n), timeout=600)
        assert verdict.certificate.verify() if n > 1 and gmpy2.is_prime(n) else not verdict
    with pytest.raises(TypeError, match="bool"):
        prove(True)
