"""Forms, against PARI and against brute force."""

import math
import pickle

import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qring._arith.cycles import CYCLE
from qring.errors import LimitError, NoSolutionError, RingMismatchError, TimeLimitError
from qring.forms import QuadraticForm
from tests.qring.forms.oracles import disguised, is_discriminant, random_discriminant


def forms(size):
    triples = st.tuples(*[st.integers(-size, size)] * 3)
    return triples.filter(lambda t: is_discriminant(t[1] ** 2 - 4 * t[0] * t[2])).map(lambda t: QuadraticForm(*t))


def random_form(D, rng):
    """A primitive one, whose a need not be prime to the conductor."""
    while True:
        a, b = rng.randrange(1, 60) * (rng.choice([1, -1]) if D > 0 else 1), rng.randrange(120)
        if (b * b - D) % (4 * a) == 0 and (f := QuadraticForm(a, b, (b * b - D) // (4 * a))).is_primitive():
            return f


@given(forms(300), st.randoms(use_true_random=True))
def test_reduction_keeps_the_class(f, rng):
    g = disguised(f, rng)
    assert g.reduced().is_reduced() and g.reduced().reduced() == g.reduced()
    assert g.reduced() in f.cycle() and f.is_equivalent(g)
    assert all(h.is_reduced() and h.discriminant == f.discriminant for h in f.cycle())


def test_composition_agrees_with_pari(pari, rng):
    for _ in range(150):
        D = random_discriminant(rng, rng.choice([2, 3, 5]), rng.choice([1, -1])) * rng.choice([1, 1, 4, 9, 36])
        f, g, k = random_form(D, rng), disguised(random_form(D, rng), rng, 1), rng.randint(0, 40)
        for ours, theirs in ((f * g, pari.Qfb(*f) * pari.Qfb(*g)), (f**k, pari.Qfb(*f) ** k)):
            assert ours.is_reduced() and ours.is_equivalent(QuadraticForm(*map(int, theirs.Vec()[:3])))
        # PARI 2.15 disagrees with its own products on negative powers of indefinite forms.
        assert (f * g / g).is_equivalent(f) and (f**-k * f**k).is_equivalent(QuadraticForm.principal(D))


def test_large_definite_forms(pari, rng):
    D = 4 * random_discriminant(rng, 200, -1) * 3 + 1
    f, k = QuadraticForm.prime(D, 3), rng.getrandbits(400)
    assert list(f**k) == list((pari.Qfb(*f) ** k).Vec()[:3])


def test_a_long_reduction_can_be_stopped():
    x, y = gmpy2.fib2(600_000)
    f = QuadraticForm(x * x + y * y, 2 * (x * y + y * (x - y)), y * y + (x - y) ** 2)
    with pytest.raises(TimeLimitError):
        f.is_equivalent(QuadraticForm(1, 0, 1), timeout=0.01)


def orbit(f, vector, length=6):
    (p, q), (r, s) = f.automorphism()
    found, (x, y), (u, v) = set(), vector, vector
    for _ in range(length):
        found |= {(x, y), (-x, -y), (u, v), (-u, -v)}
        x, y, u, v = p * x + q * y, r * x + s * y, s * u - q * v, p * v - r * u
    return found


@given(forms(7), st.integers(-9, 9), st.integers(-9, 9), st.integers(0, 1))
def test_solutions_are_one_from_each_orbit(f, x, y, miss):
    n, box = f(x, y) + miss, range(-25, 26)
    solutions = f.solve(n)
    orbits = [orbit(f, solution, 12) for solution in solutions]
    assert all(f(*vector) == n for each in orbits for vector in each)
    assert sum(map(len, orbits)) == len(set().union(*orbits))
    a, b, c = f
    assert {(u, v) for u in box for v in box if a * u * u + b * u * v + c * v * v == n} <= set().union(*orbits)
    for (u, v), each in zip(solutions, orbits, strict=True):
        assert type(u) is type(v) is int and u >= 0 and abs(v) == min(abs(w) for _, w in each)


def test_pell():
    assert QuadraticForm(1, 0, -61).automorphism() == ((1766319049, 61 * 226153980), (226153980, 1766319049))
    assert QuadraticForm(1, 0, -61).solve(1) == [(1, 0)] and QuadraticForm(1, 0, -34).solve(-1) == []


def test_a_planted_large_solution(rng):
    f, x, y = QuadraticForm(10**9 + 7, 3, 10**9 + 9), rng.getrandbits(25) + 1, rng.getrandbits(25)
    assert (x, y) in f.solve(f(x, y))
    assert len(QuadraticForm(1, 0, 1).solve(5**3 * 13**2 * 17 * 9 * 2)) == 4 * 3 * 2  # Jacobi's two-square theorem


def test_prime_forms(pari):
    for D in (-3, -4, -7, -8, -12, -16, -99, -180, 5, 8, 12, 17, 20, 45, 148):
        for p in (2, 3, 5, 7, 11, 2**89 - 1):
            exists = pari.kronecker(D, p) >= 0 and not (D % p**2 == 0 and is_discriminant(D // p**2))
            if exists:
                f = QuadraticForm.prime(D, p)
                assert (f.a, f.discriminant, f.is_primitive(), 0 <= f.b <= p) == (p, D, True, True)
            else:
                with pytest.raises(NoSolutionError, match="inert" if math.gcd(D, p) == 1 else "conductor"):
                    QuadraticForm.prime(D, p)


def test_values_printing_and_pickles():
    f, (x, y) = QuadraticForm(np.int64(-1), sympy.Integer(0), 7), sympy.symbols("x y")
    assert f(x, y) == 7 * y**2 - x**2 and f(np.int64(2**62), 0) == -(2**124)
    assert (str(f), QuadraticForm(3, -1, -5)._repr_latex_()) == ("-x**2 + 7*y**2", "$3 x^{2} - x y - 5 y^{2}$")
    assert f(sympy.Rational(1, 2), 1) == sympy.Rational(27, 4) and sympy.latex(f) == "-x^{2} + 7 y^{2}"
    assert pickle.loads(pickle.dumps(f)) == f != (-1, 0, 7) and len({f, QuadraticForm(*f)}) == 1
    assert len(repr(QuadraticForm(1, 0, 10**5000))) > 5000


def test_refusals(monkeypatch):
    f, large = QuadraticForm(2, 1, 3), QuadraticForm(1, 0, -(10**20) - 39)
    monkeypatch.setattr(CYCLE, "most", 5000)
    for call, error, message in [
        (lambda: QuadraticForm(1, 3, 2), ValueError, "square"),
        (lambda: QuadraticForm(0, 3, 2), ValueError, "square"),
        (lambda: QuadraticForm(1.0, 0, 1), TypeError, "a must be an integer"),
        (lambda: QuadraticForm.prime(-23, 9), ValueError, "must be a prime"),
        (lambda: f(0.5, 1), TypeError, "x must be an integer"),
        (lambda: f * QuadraticForm(1, 0, 1), RingMismatchError, "discriminant"),
        (lambda: QuadraticForm(2, 2, 2) ** 2, ValueError, "not primitive"),
        (lambda: -f * f, ValueError, "negative definite"),
        (lambda: f * 2, TypeError, "unsupported"),
        (lambda: f.is_equivalent((2, 1, 3)), TypeError, "must be a QuadraticForm"),
        (lambda: large.is_equivalent(-large), LimitError, "class_group"),
        (large.cycle, LimitError, "force=True"),
        (large.automorphism, LimitError, "force=True"),
        (lambda: large.solve(1), LimitError, "force=True"),
        (lambda: large.solve(1, force=True, timeout=0.05), TimeLimitError, "within"),
        (lambda: QuadraticForm(1, 0, 3**100).solve(3**100), LimitError, "list of roots"),
    ]:
        with pytest.raises(error, match=message):
            call()
