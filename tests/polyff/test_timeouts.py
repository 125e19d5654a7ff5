"""Each call here would run for far longer than its timeout."""

import pytest

import polyff
from polyff import GFSR, LCG, LFSR, BinaryPoly, CyclicRing, TimeLimitError

LONG = "x^6972593 + x^3037958 + 1"
CALLS = {
    **{
        name: lambda timeout, name=name: getattr(BinaryPoly(LONG), name)(timeout=timeout)
        for name in ("is_irreducible", "is_primitive", "order", "factors", "smallest_factor", "distinct_degree_factors")
    },
    "LFSR.period": lambda timeout: LFSR("x^859433 + x^170340 + 1", 1).period(timeout=timeout),
    "LFSR.bits": lambda timeout: LFSR("x^127 + x + 1").bits(10**9, timeout=timeout / 100),
    "LFSR.jump": lambda timeout: LFSR("x^859433 + x^170340 + 1", 1).jump(3**10**6, timeout=timeout),
    "GFSR.jump": lambda timeout: GFSR(859433, 170340, bits=1, rng=1).jump(3**10**6, timeout=timeout),
    "GFSR.period": lambda timeout: GFSR(859433, 170340, bits=1, rng=1).period(timeout=timeout),
    "LCG.period": lambda timeout: LCG(3, 0, (2**607 - 1) * (2**1279 - 1)).period(timeout=timeout),
    "from_output": lambda timeout: LFSR.from_output(
        BinaryPoly.Random(10**6, rng=1).coeffs, force=True, timeout=timeout
    ),
    "spectral_test": lambda timeout: LCG(7**200, 1, 2**256).spectral_test(64, force=True, timeout=timeout),
    "classify": lambda timeout: polyff.classify_trinomials(3021377, timeout=timeout),
    "irreducible_trinomials": lambda timeout: polyff.irreducible_trinomials(132049, timeout=timeout),
    "primitive_trinomials": lambda timeout: polyff.primitive_trinomials(132049, timeout=timeout),
    "least_weight_primitive": lambda timeout: polyff.least_weight_primitive(216091, timeout=timeout),
    "packed congruence": lambda timeout: CyclicRing(2**521 - 1, 50_000).aks_congruence(2, timeout=timeout),
    "plain congruence": lambda timeout: CyclicRing(2**61 - 1, 50_000, "plain").aks_congruence(2, timeout=timeout),
    "congruence by factors": lambda timeout: CyclicRing(7, 720720, "factors").aks_congruence(2, timeout=timeout),
    "first_failing_base": lambda timeout: CyclicRing(2**89 - 1, 999).first_failing_base(range(10**9), timeout=timeout),
}


@pytest.mark.parametrize("name", CALLS)
def test_long_work_ends_at_its_timeout(name):
    with pytest.raises(TimeLimitError, match="timeout="):
        CALLS[name](0.05)


@pytest.mark.parametrize("path", ["python"], indirect=True)
def test_pythons_integers_stop_too(path):
    with pytest.raises(TimeLimitError):
        BinaryPoly.trinomial(132049, 7000).is_irreducible(timeout=0.05)


@pytest.mark.parametrize("name", ["is_irreducible", "is_primitive", "order", "factors", "smallest_factor"])
def test_galois_offers_no_timeout(name):
    with pytest.raises(ValueError, match="timeout= does not go with"):
        getattr(BinaryPoly.Int(7), name)(method="galois", timeout=1)
