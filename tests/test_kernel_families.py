"""One job for each family of kernels, with the kernels and without. ``.ci/arm64`` runs this."""

import random

import gmpy2
import pytest

import polyff
from polyff._runtime import policy
from qring import QuadraticRing, factoring, forms, modular, primality, proofs, sweeps
from tests.modules import instances

G, Form, Z = QuadraticRing(-1), forms.QuadraticForm, modular.ResidueRing
LONG_PRIME = 2**521 - 1


def next_prime(n):
    return int(gmpy2.next_prime(n))


def next_safe_prime(n):
    while not gmpy2.is_prime((n := next_prime(n)) // 2):
        pass
    return n


def logarithm(p, base, method):
    return (Z(p)(base) ** 3**35).log(base, method=method)


def null_space(method):
    source = random.Random(1)
    rows = [source.sample(range(330), 12) for _ in range(300)]
    return polyff.null_space(rows, columns=330, method=method, rng=1).tolist()


def residue(r):
    return r.order(), (r * r).sqrt()


JOBS = {
    "cycles of forms": lambda: Form(1, 0, -(10**9) - 7).automorphism(),
    "Euclid's algorithm": lambda: (
        Form(2, 1, (1 + LONG_PRIME) // 8) ** 3**300,
        G.gcd(G(3, 2) ** 999, G(3, 2) ** 700 * 7),
    ),
    "forms": lambda: Form(2, 1, 10**15 + 1) ** 3**30,
    "solutions of forms": lambda: [Form(1, 0, 14).solve(n) for n in range(10**6, 10**6 + 99)],
    "class numbers": lambda: [forms.class_number(D) for D in (-10007, 40009, 10**8 + 1)],
    "class numbers from an interval": lambda: [forms.class_number(D) for D in (-1000003, -(10**9) - 7)],
    "tables of class numbers": lambda: forms.class_table(-2000, 2000)["class_number"].tolist(),
    "quadratic rings": lambda: pow(QuadraticRing(2)(1, 1), 10**12, 10**12 + 39),
    "residues modulo a word": lambda: residue(Z(10**12 + 39)(5)),
    "residues of a ring modulo an integer": lambda: residue(G.residues(1000003)(G(2, 7))),
    "primality of a word": lambda: [n for n in range(2**61 - 99, 2**61) if primality.is_prime(n)],
    "primality of a small element": lambda: [G(10**4, b).is_prime() for b in range(99)],
    "rho for logarithms": lambda: logarithm(next_safe_prime(2**38), 4, "pohlig-hellman"),
    "sieve for logarithms": lambda: logarithm(next_safe_prime(2**60), 4, "index-calculus"),
    "Wiedemann's method modulo a prime": lambda: logarithm(next_safe_prime(2**60), 9, "index-calculus"),
    "Lucas-Lehmer transform": lambda: [bool(proofs.lucas_lehmer(p)) for p in (9689, 9697)],
    "AKS congruences": lambda: proofs.aks(2**31 - 1, workers=1).status,
    "sieve for pseudoprimes": lambda: sweeps.agrawal(2, 10**5, workers=1),
    "quadratic sieve": lambda: factoring.factor(next_prime(10**16) * next_prime(10**18), method="siqs", workers=1),
    "ECM": lambda: factoring.factor(next_prime(10**11) * LONG_PRIME, method="ecm", rng=1, workers=1),
    "GF(2) polynomials": lambda: [polyff.BinaryPoly.trinomial(1279, s).is_irreducible() for s in (216, 217)],
    "short GF(2) polynomials": lambda: [polyff.BinaryPoly.Int(2**64 + n).order() for n in range(1, 60, 2)],
    "sieve for trinomials": lambda: polyff.irreducible_trinomials(2281, workers=1),
    "block Lanczos": lambda: null_space("lanczos"),
    "Wiedemann": lambda: null_space("block-wiedemann"),
}
TWINS = dict.fromkeys(["block Lanczos", "Wiedemann"], lambda: null_space("gauss"))  # by name they are always compiled


def title(family):
    return family.name.partition(",")[0]


def test_every_family_has_a_job():
    assert set(JOBS) == set(map(title, instances(policy.Kernels)))


@pytest.mark.parametrize("name", JOBS)
def test_a_job_uses_its_family_and_gets_the_answer_of_the_twin(name, monkeypatch):
    loaded, load = [], policy.Kernels.load
    monkeypatch.setattr(policy.Kernels, "load", lambda family: loaded.append(title(family)) or load(family))
    with policy.eagerly():
        compiled = JOBS[name]()
    assert name in loaded or name in TWINS
    with policy._ruled_by(lambda *_: False):
        assert TWINS.get(name, JOBS[name])() == compiled
