import pickle

import gmpy2
import pytest

from qring import proofs
from qring.errors import CertificateError
from qring.proofs import Certificate


def primes_for(method, rng):
    sizes = (2, 8, 20, 33) if method == "kummer" else (2, 20, 64, 65, 66, 80, 100, 120)
    drawn = [int(gmpy2.next_prime(rng.getrandbits(bits))) for bits in sizes]
    return drawn + [3 * 2**306 - 1, 3 * 2**276 + 1] * (method == "prove")


@pytest.mark.parametrize("method", proofs.CERTIFYING_METHODS)
def test_each_format_is_read_back_as_a_proof_or_refused(method, rng):
    for n in primes_for(method, rng):
        verdict = proofs.prove(n, method=method)
        assert pickle.loads(pickle.dumps(verdict)) == verdict
        assert Certificate.parse(verdict.certificate.to_json()) == verdict.certificate
        for format in ("pari", "primo", "mpu", "json"):
            try:
                text = getattr(verdict.certificate, f"to_{format}")()
            except CertificateError:
                assert format not in proofs.CERTIFICATE_FORMATS[method]
                continue
            read = Certificate.parse(text)
            assert (read.n, read.check()) == (n, None)
            assert Certificate.parse(getattr(read, f"to_{format}")().encode()).verify()


@pytest.mark.parametrize("n", [-7, 0, 1, 91, 2**89 - 1])
@pytest.mark.parametrize("format", ["pari", "primo", "mpu", "json"])
def test_a_bare_claim_is_read_back_as_it_is(n, format):
    assert Certificate.parse(getattr(Certificate(n), f"to_{format}")()) == Certificate(n)


@pytest.mark.parametrize("p", [1, 2, 4, 7, 11])
def test_a_mersenne_verdict_behaves_as_any_other(p):
    verdict = proofs.lucas_lehmer(p)
    assert verdict == (p in (2, 7))
    assert pickle.loads(pickle.dumps(verdict)) == verdict != proofs.lucas_lehmer(13 if p == 11 else 11)
