"""Class groups with no hypothesis, against PARI and against the cycles of all the reduced forms."""

import itertools
import math
import pickle

import pytest

from qring.errors import LimitError, RingMismatchError, TimeLimitError
from qring.forms import QuadraticForm, _presentation, _proved, class_group, class_number, regulator
from tests.processes import interrupt
from tests.qring.forms.oracles import (
    agrees_with_pari,
    discriminants,
    has_consistent_logarithms,
    random_discriminant,
)


def reduced_forms(D):
    size = math.isqrt(abs(D))
    pairs = ((a, b) for b in range(-size, size + 1) if (b - D) % 2 == 0 for a in range(-size * (D > 0), size + 1) if a)
    forms = (QuadraticForm(a, b, (b * b - D) // (4 * a)) for a, b in pairs if (b * b - D) % (4 * a) == 0)
    return {f for f in forms if f.is_reduced() and f.is_primitive()}


def check(D, pari, rng):
    G, N = class_group(D), class_group(D, narrow=True)
    agrees_with_pari(G, pari)
    assert G.assumes is N.assumes is None and G.regulator == N.regulator == regulator(D)
    assert G.unit_norm == N.unit_norm == (pari.quadunit(D).norm() if D > 0 else 1)
    assert N.order == G.order * (2 if D > 0 and G.unit_norm == 1 else 1)
    if D > 0 and pari.isfundamental(D):
        assert N.invariants == tuple(pari(f"bnfnarrow(bnfinit(x^2 - {D}))[2]"))
    # The listed classes are all the cycles, each once, and the generators have the orders that they should.
    cycles = [f.cycle() for f in N.forms()]
    assert sorted(map(tuple, itertools.chain(*cycles))) == sorted(map(tuple, reduced_forms(D)))
    assert all(
        (g**n).is_equivalent(QuadraticForm.principal(D)) for g, n in zip(N.generators, N.invariants, strict=True)
    )
    assert [N.log(rng.choice(cycle)) for cycle in cycles] == list(itertools.product(*map(range, N.invariants)))
    for f in map(rng.choice, cycles):
        g = G.exp(G.log(f))
        assert g.is_equivalent(f) or g.is_equivalent(QuadraticForm(-f.a, f.b, -f.c))


def test_small_discriminants(pari, rng):
    for D in discriminants(3, 150) + rng.sample(discriminants(150, 5001), 60):
        check(D, pari, rng)


@pytest.mark.slow
def test_every_discriminant_up_to_5000(pari, rng):
    for D in discriminants(3, 5001):
        check(D, pari, rng)


@pytest.mark.parametrize("sign", [-1, 1])
def test_random_discriminants(sign, pari, rng):
    for digits in (5, 6, 7, 8, 9, 10):
        G = class_group(random_discriminant(rng, digits, sign))
        agrees_with_pari(G, pari)
        has_consistent_logarithms(G, rng)


@pytest.mark.parametrize("fundamental", [-3, -4, -7, -163, 5, 8, 12, 229])
def test_large_conductors(fundamental, pari, rng):
    for conductor in (2**10, 3**6, 2310, 1009, rng.randrange(2, 2000)):
        G = class_group(fundamental * conductor**2)
        agrees_with_pari(G, pari)
        has_consistent_logarithms(G, rng)


def test_the_proof_repairs_too_few_generators_and_relations(monkeypatch, pari, rng):
    """With one prime to start from, and relations that are all six times too long, the group is still the same."""
    cases = [*rng.sample(discriminants(100, 3000), 20), -3299, -4 * 15**2, -3 * 16**2, -7 * 8**2, 5 * 8**4]
    cases += [-252, -288, -928]  # the prime forms below Minkowski's bound do not generate these

    monkeypatch.setattr(_presentation, "run_isolated", None)  # so many primes would mean that the proof is lost

    def generators():
        groups = [class_group(D, narrow=True) for D in cases]
        return [(G.invariants, G._structure().invariants, G._structure().generators) for G in groups]

    expected, relations = generators(), _proved._relations
    monkeypatch.setattr(_proved, "_first_count", lambda D: 1)
    monkeypatch.setattr(
        _proved,
        "_relations",
        lambda *given: [
            [6 * x for x in relations_] if i < 3 else relations_ for i, relations_ in enumerate(relations(*given))
        ],
    )
    assert generators() == expected


def test_each_element_of_prime_order_is_tried():
    """The form f has the order 5. Of the six subgroups of that order in C5 x C5, just one is principal."""
    f, one = QuadraticForm(2, 1, 6), tuple(QuadraticForm.principal(-47))
    for k in range(5):
        (missing,) = _proved._missing_relations(-47, [[5, 0], [0, 5]], [tuple(f), tuple(f**k)], one.__eq__)
        assert any(x % 5 for x in missing) and (missing[0] + k * missing[1]) % 5 == 0
    assert len(list(_proved._missing_relations(-47, [[3, 0, 0], [0, 3, 0], [0, 0, 6]], [one] * 3, one.__eq__))) == 14


@pytest.mark.parametrize("gap", [1, 2, 3])
def test_each_element_of_the_principal_cycle_is_known(gap, monkeypatch):
    monkeypatch.setattr(_proved, "_LANDMARK_GAP", gap)
    for D in 145, 376, 409, 316:
        is_principal = _proved._principal_test(D)
        assert {f for f in reduced_forms(D) if is_principal(tuple(f))} == set(QuadraticForm.principal(D).cycle())


def test_pickle():
    G = class_group(1345, narrow=True)
    G.log(G.generators[0])
    copy = pickle.loads(pickle.dumps(G))
    assert (copy, copy.regulator, copy.unit_norm) == (G, G.regulator, G.unit_norm)
    assert copy.log(G.exp([7])) == (7,)


@pytest.mark.parametrize("function", [class_group, class_number, regulator])
def test_bad_discriminants(function):
    for D, message in ((-5, r"Z\[sqrt\(-5\)\] is -20"), (6, "0 or 1 modulo 4"), (0, "square"), (49, "square")):
        with pytest.raises(ValueError, match=message):
            function(D)
    for D in (5.0, True, "5"):
        with pytest.raises(TypeError, match="must be an integer"):
            function(D)


def test_bad_arguments():
    G = class_group(-12 * 9)
    for call, error, message in [
        (lambda: G.log(QuadraticForm(1, 0, 1)), RingMismatchError, "discriminant -4, not -108"),
        (lambda: G.log(QuadraticForm(3, 0, 9)), ValueError, "not primitive"),
        (lambda: G.log(QuadraticForm(-1, 0, -27)), ValueError, "negative definite"),
        (lambda: G.log((1, 0, 27)), TypeError, "must be a QuadraticForm"),
        (lambda: G.exp([1, 2]), ValueError, "one exponent for each generator"),
        (lambda: G.exp(1), TypeError, "list of integers"),
        (lambda: class_group(-23, method="fast"), ValueError, "method must be"),
    ]:
        with pytest.raises(error, match=message):
            call()


def test_limits():
    large = 2**52 + 21  # a prime
    for function in (class_number, regulator):
        with pytest.raises(LimitError, match=r"52 bits, not 53 bits; class_group\(D\).*GRH"):
            function(large)
    with pytest.raises(LimitError, match=r'method="sieve".*force=True'):
        class_group(large, method="proved")
    with pytest.raises(LimitError, match="factors="):
        class_number(1 - 2**521)
    assert regulator(2**80 + 1) == pytest.approx(math.log(2**41), rel=1e-14)  # a short cycle has no limit
    assert regulator(4 * 10**800 + 4) == pytest.approx(math.log(2 * 10**400))


@pytest.mark.parametrize("function", [class_number, regulator])
def test_timeout(function):
    with pytest.raises(TimeLimitError, match=r"within 0\.05 s"):
        function(10**18 + 9, force=True, timeout=0.05)


def test_ctrl_c():
    statement = "class_number(-10**18 - 3, force=True)"
    assert interrupt("from qring.forms import class_number", statement, 0.3) == "KeyboardInterrupt"
