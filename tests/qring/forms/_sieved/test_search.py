"""Class groups by the sieve, against the proved method, PARI and planted answers."""

import itertools
import math
import pickle
import random
from concurrent.futures import ThreadPoolExecutor
from types import SimpleNamespace

import gmpy2
import mpmath
import numpy as np
import pytest
from flint import ctx, fmpz_mat

from polyff._runtime import policy
from qring.errors import LimitError, TimeLimitError, UndecidedError
from qring.forms import QuadraticForm, _discriminants, class_group
from qring.forms._extension import kernel_generators, lifted
from qring.forms._orders import order_of
from qring.forms._presentation import Presentation
from qring.forms._prime_forms import primes_with_forms
from qring.forms._sieved import lattice, search, units
from qring.forms._sieved.analytic import generation_bound
from qring.forms._sieved.relations import Relation, Relations
from tests.processes import interrupt, python
from tests.qring.forms.oracles import agrees_with_pari, has_consistent_logarithms, random_discriminant

each_sign = pytest.mark.parametrize("sign", [-1, 1])


def facts(G):
    return G.invariants, G.generators, G.unit_norm, pytest.approx(G.regulator, rel=1e-12)


@each_sign
def test_it_finds_what_is_proved(sign, rng, seed):
    for digits, conductor in ((11, 1), (11, 1), (10, 2), (8, 30), (6, 2**8), (2, 30030), (2, 20011)):
        D, narrow = random_discriminant(rng, digits, sign) * conductor**2, rng.random() < 0.5
        sieved = class_group(D, narrow=narrow, method="sieve", rng=seed)
        assert sieved.assumes == "GRH" and facts(sieved) == facts(class_group(D, narrow=narrow))


@each_sign
def test_random_discriminants(sign, pari, rng):
    for digits in (14, 17, 20, 23):
        G = class_group(random_discriminant(rng, digits, sign))
        agrees_with_pari(G, pari)
        has_consistent_logarithms(G, rng)


@pytest.mark.slow
@each_sign
@pytest.mark.parametrize("digits", range(14, 31))
def test_random_discriminants_up_to_30_digits(digits, sign, pari, rng):
    for conductor in (1, 1, 1, 1, 2, rng.randrange(3, 100), rng.randrange(100, 10**5)):
        D = random_discriminant(rng, digits - len(str(conductor**2)) + 1, sign) * conductor**2
        G, N = class_group(D), class_group(D, narrow=True)
        agrees_with_pari(G, pari)
        has_consistent_logarithms(N, rng)
        assert G.unit_norm == (pari("quadunitnorm")(D) if D > 0 and digits < 16 else N.unit_norm)
        assert N.order == G.order * (2 if D > 0 and G.unit_norm == 1 else 1)


def test_the_engines_and_threads_agree():
    D = 10**24 + 9
    with policy.eagerly():
        compiled = class_group(D, narrow=True, workers=2)
    program = f"from qring.forms import *; G = class_group({D}, narrow=True); print(G, G.generators)"
    assert python("-c", program, NUMBA_DISABLE_JIT="1").strip() == f"{compiled} {compiled.generators}"


def test_planted_answers():
    n = 10**14 + 3
    G = class_group(n * n + 4)  # the unit is (n + sqrt(D))/2
    assert (G.regulator, G.unit_norm) == (pytest.approx(math.log(n), rel=1e-14), -1)
    G = class_group(n * n - 4)
    assert (G.regulator, G.unit_norm) == (pytest.approx(math.log(n), rel=1e-14), 1)
    assert class_group(-4 * (2**31 - 1) ** 2).invariants == (2**30,)  # (Z[i]/p)* modulo (Z/p)* and i
    G = class_group(1 - 4 * 3**59)
    log = G.log(QuadraticForm(3, 1, 3**58))
    assert any(log) and not any(59 * e % n for e, n in zip(log, G.invariants, strict=True))


def test_few_small_primes_split():
    """Every prime below 191 is inert, so the first plan has no leading coefficients that are small enough."""
    assert class_group(-30059924764123).invariants == (59295, 5)


@pytest.mark.parametrize("D", [-193310265163, 205649970077, -52947440683, 277664015933])
def test_all_small_primes_are_inert_in_a_small_discriminant(D, pari):
    agrees_with_pari(class_group(D, method="sieve"), pari)


def test_threads_leave_flints_precision_alone_and_do_not_rely_on_it(monkeypatch, pari):
    Ds = [10**17 + 1, 10**17 + 5, 10**17 + 9, 10**17 + 13]
    monkeypatch.setattr(ctx, "prec", 7)
    with ThreadPoolExecutor(4) as threads:
        groups = list(threads.map(class_group, Ds))
    assert ctx.prec == 7
    for G in groups:
        agrees_with_pari(G, pari)


def test_every_prime_below_the_bound_is_reached():
    D = -(10**21) - 7
    G = pickle.loads(pickle.dumps(class_group(D)))
    for p in primes_with_forms(D, generation_bound(D)):
        assert G.exp(G._structure().logs[p]) == QuadraticForm.prime(D, p).reduced()


def test_only_a_first_power_defines_a_prime():
    """The sieve offers 5^2 = 3, and 5 = 3 * 7 with 7 unknown too, before 5^-1 = 3^2."""
    offered = [{5: 2, 3: -1}, {5: 1, 3: -1, 7: -1}, {5: -1, 3: -2}]
    work, found = object.__new__(search._Search), []
    work._sieve = SimpleNamespace(multiples_of=lambda p: ([Relation(exponents, ())] for exponents in offered))
    work._relations = SimpleNamespace(found=found, add=found.extend)
    group = Presentation([[11]], {3: [1]})
    work.reach([5], group)
    assert group.logs == {3: [1], 5: [9]}


def test_only_a_walk_reaches_what_the_sieve_does_not():
    work = object.__new__(search._Search)
    work._discriminant, work._rng = -23, random.Random(0)
    work._sieve, work._relations = SimpleNamespace(multiples_of=lambda p: ()), SimpleNamespace(found=[])
    group = Presentation([[3]], {2: [1]})
    work.reach([3, 59], group)
    assert {p: x % 3 for p, (x,) in group.logs.items()} == {2: 1, 3: 2, 59: 0}


@pytest.mark.parametrize("norm", [-1, 1])
def test_only_the_sign_tells_the_norm_of_the_unit(norm, monkeypatch):
    """The first attempt leaves an infinite group, and the second only the units 1 and -1."""
    n, reached, reach = 10**5 + 3, [], search._Search.reach
    for name, failures in ("quotient", [None]), ("regulator_of", [0.0]):
        own = getattr(search, name)
        monkeypatch.setattr(search, name, lambda *given, own=own, left=failures: left.pop() if left else own(*given))
    monkeypatch.setattr(search._Search, "reach", lambda *given: reached.extend(given[1]) or reach(*given))
    G = class_group(n * n - 4 * norm, method="sieve")
    assert (G.regulator, G.unit_norm, reached[0]) == (pytest.approx(math.log(n)), norm, -1)


def test_what_the_conductor_adds_is_reached_too(monkeypatch):
    """The field's primes, but those of the conductor as other forms, with the kernel and the caller's forms."""
    D, reached, written = -23 * (2 * 3 * 10007) ** 2, [], []
    reach, expressions = search._Search.reach, search.Base.expressions
    monkeypatch.setattr(search._Search, "reach", lambda *given: reached.extend(given[1]) or reach(*given))
    monkeypatch.setattr(search.Base, "expressions", lambda *given: written.append(given[1]) or expressions(*given))
    order = order_of(D)
    search.presentation(order, 1, random.Random(0), also=[(2, -1, 3)])
    assert reached == [p for p in primes_with_forms(-23, generation_bound(-23)) if p > 3]
    lifts = [lifted(order, form) for form in [(2, -1, 3), (2, 1, 3), (3, 1, 2)]]
    assert {*lifts, *kernel_generators(order)} <= set(written)


@each_sign
def test_a_multiple_of_hr_is_not_accepted(sign, monkeypatch):
    D, quotient, calls = sign * 4 * (10**13 + 37), search.quotient, []
    expected = class_group(D)

    def too_few_relations(rows, *others):
        """At first those of a sublattice of index 2 if D < 0, and only the squares of units if D > 0."""
        found = quotient(rows, *others)
        calls.append(found)
        if len(calls) > 1:
            return found
        if D > 0:
            return found._replace(dependencies=[[2 * x for x in row] for row in found.dependencies])
        return found._replace(
            order=2 * found.order, relations=[[2 * x for x in found.relations[0]], *found.relations[1:]]
        )

    monkeypatch.setattr(search, "quotient", too_few_relations)
    assert facts(class_group(D)) == facts(expected) and len(calls) > 1


@pytest.mark.parametrize("shift", [(1, 1), (0, -1)])
def test_a_group_outside_the_bounds_is_refused(shift, monkeypatch):
    bounds = search.log_volume_bounds
    monkeypatch.setattr(search, "log_volume_bounds", lambda *given: map(float.__add__, bounds(*given), shift))
    with pytest.raises(UndecidedError, match="contradicts"):
        class_group(-(10**15) - 3)


def test_a_false_prime_in_the_discriminant_is_caught(monkeypatch):
    monkeypatch.setattr(_discriminants, "factor", lambda n, **options: {n: 1})
    with pytest.raises(UndecidedError, match="is composite"):
        class_group(-7 * (10**10 + 19) ** 2)


def test_a_false_relation_is_refused():
    with pytest.raises(AssertionError, match="wrong factors"):
        Relations(-23, [3], 1).add([(5, [1, 1, 1, 2], 1)])


def test_the_dense_step_agrees_with_the_smith_form(rng, seed, monkeypatch):
    monkeypatch.setattr(lattice, "_CHARACTERS", 1)  # too few, at first
    scales = [12, 6, 2, 2, 1, 1, 1, 1]
    rows = [[scale * rng.randint(-3, 3) for scale in scales] for _ in range(12)]
    found = lattice.quotient(np.array(rows), 4, 0, seed)

    def invariants(matrix):
        return [x for x in fmpz_mat(matrix).snf().entries() if x > 1]

    assert invariants(found.relations) == invariants(rows) and found.order == math.prod(invariants(rows))
    assert (fmpz_mat(found.dependencies) * fmpz_mat(rows)).is_zero() and len(found.dependencies) == 4
    assert lattice.quotient(np.array([[*row, row[0]] for row in rows]), 4, 0, seed) is None


def test_a_regulator_is_not_guessed_from_wide_balls():
    for precision, expected in ((100, None), (400, 22 / 7)):
        balls = [units.Ball((22 * k << precision) // 7, abs(k)) for k in (0, 6 * 3**50, -10 * 7**30, 15)]
        assert units._common_measure(balls, precision) == expected


def test_a_regulator_that_is_given_is_right_whatever_the_errors(rng):
    """Each ball is as wrong as its radius allows."""
    true, given = 2**199 - 12345, 0  # just under 0.5
    for _ in range(400):
        times = [rng.choice([0, 1, -1, 1]) * rng.getrandbits(rng.choice([2, 4, 60, 90])) for _ in range(3)]
        radii = [rng.getrandbits(rng.choice([1, 60, 130, 196, 199, 201])) for _ in times]
        balls = [units.Ball(k * true + rng.choice([r, -r]), r) for k, r in zip(times, radii, strict=True)]
        if (found := units._common_measure(balls, 200)) is not None:
            assert found == pytest.approx(math.gcd(*times) / 2, rel=1e-15)
            given += 1
    assert given > 30
    assert units._common_measure([units.Ball(1, 5)], 200) == 0.0
    for radius in (true // k for k in range(20_000, 900_000, 5000)):  # so that one or two quotients are in doubt
        for error in -radius, 0, radius:
            balls = [units.Ball(101 * true + error, radius), units.Ball(1000 * true, 0)]
            assert units._common_measure(balls, 200) in (None, 0.5)


def test_a_regulator_is_divided_only_by_a_quotient_that_is_certain():
    for m, r, n, s in itertools.product(range(20, 50), range(4), range(5, 9), range(2)):
        possible = [k for k in range(1, 20) if k * (n - s) <= m + r and m - r <= k * (n + s)]
        if possible:
            assert units.Ball(m, r).whole_quotient(units.Ball(n, s)) == (possible[0] if len(possible) == 1 else None)


def test_a_regulator_comes_from_balls_that_hold_the_true_lengths():
    D, roots = 10**15 + 1, [(31622777,), (-5, 10**9), ()]
    balls = units._lengths(D, [Relation({}, each) for each in roots], 100)
    with mpmath.workprec(300):
        root = mpmath.sqrt(D)
        lengths = [sum(mpmath.log(abs((t + root) / (t - root))) for t in each) * 2**99 for each in roots]
        assert all(abs(length - ball.middle) <= ball.radius for length, ball in zip(lengths, balls, strict=True))
    assert [ball.radius for ball in balls] == [2, 4, 0] and units.Ball(29, 19) // 10 == units.Ball(2, 3)
    assert units._combined([2, -3], [units.Ball(5, 1), units.Ball(7, 10)]) == units.Ball(-11, 32)
    assert abs(units.Ball(5, 1) - units.Ball(7, 10)) == units.Ball(2, 11)


def test_the_linear_algebra_in_a_child_process(monkeypatch):
    expected = class_group(10**15 + 1)
    monkeypatch.setattr(search, "_ISOLATED_FROM_COLUMNS", 0)
    assert facts(class_group(10**15 + 1)) == facts(expected)


def test_limits_and_stopping():
    with pytest.raises(LimitError, match=r"80 digits, not 81 digits.*factors=.*force=True"):
        class_group(-int(gmpy2.next_prime(10**80)) * 4)
    with pytest.raises(LimitError, match="80 digits"):
        class_group(-(10**80), method="sieve")
    with pytest.raises(LimitError, match=r"1000 bits(?!.*force)"):
        class_group(1 - 2**1279, force=True)
    with pytest.raises(ValueError, match="at least 32 bits"):
        class_group(-23, method="sieve")
    slow = -4 * int(gmpy2.next_prime(2**231))
    with pytest.raises(TimeLimitError):
        class_group(slow, timeout=0.2)
    assert interrupt("from qring.forms import class_group", f"class_group({slow})") == "KeyboardInterrupt"
