"""The matrices of reductions and equivalences."""

import itertools
import pickle

import gmpy2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qring._arith.cycles import CYCLE
from qring.errors import LimitError
from qring.forms import QuadraticForm
from tests.qring._arith.paths import portable  # noqa: F401
from tests.qring.forms.oracles import disguised, is_discriminant, random_discriminant
from tests.qring.forms.test_form import forms, random_form

pytestmark = pytest.mark.usefixtures("portable")


def determinant(matrix):
    (p, q), (r, s) = matrix
    assert {*map(type, (p, q, r, s))} == {int}
    return p * s - q * r


@given(forms(50), st.tuples(*[st.integers(-20, 20)] * 6))
def test_a_matrix_substitutes(f, numbers):
    p, q, r, s, x, y = numbers
    if p * s == q * r:
        with pytest.raises(ValueError, match="determinant"):
            f.transformed(((p, q), (r, s)))
    else:
        for kind in (list, np.array, sympy.Matrix):
            assert f.transformed(kind([[p, q], [r, s]]))(x, y) == f(p * x + q * y, r * x + s * y)


@pytest.mark.parametrize("matrix", [5, None, [1, 0, 0, 1], [[1, 0], [0]], [[1.0, 0], [0, 1]], np.eye(3, dtype=int)])
def test_what_is_no_matrix(matrix):
    with pytest.raises(TypeError, match="matrix"):
        QuadraticForm(1, 0, 1).transformed(matrix)


@given(forms(10**30) | forms(30))
def test_the_matrix_of_a_reduction(f):
    g, matrix = f.reduction()
    assert g == f.reduced() == f.transformed(matrix) and determinant(matrix) == 1


def test_a_long_reduction_is_paris(pari):
    x, y = gmpy2.fib2(20_000)
    f = QuadraticForm(3, 1, 7).transformed(((x, y), (y, x - y)))
    g, matrix = f.reduction()
    theirs, their_matrix = pari.qfbredsl2(pari.Qfb(*f))
    assert list(g) == list(theirs.Vec()[:3])
    assert matrix[0][0] * int(their_matrix[1, 1]) == matrix[1][1] * int(their_matrix[0, 0])


def test_equivalence_against_a_search_of_small_matrices():
    matrices = [((p, q), (r, s)) for p, q, r, s in itertools.product(range(-4, 5), repeat=4) if abs(p * s - q * r) == 1]
    classes = {}
    for a, b, c in itertools.product(range(-3, 4), range(-2, 3), range(-3, 4)):
        if is_discriminant(b * b - 4 * a * c):
            classes.setdefault(b * b - 4 * a * c, []).append(QuadraticForm(a, b, c))
    for same in classes.values():
        for f in same[::3]:
            reached = {(f.transformed(matrix), determinant(matrix)) for matrix in matrices}
            for g in same:
                proper, either = f.equivalence(g), f.equivalence(g, proper=False)
                assert f.is_equivalent(g) == (proper is not None) >= ((g, 1) in reached)
                if proper:
                    assert f.transformed(proper) == g and determinant(proper) == 1 and either == proper
                elif either:
                    assert f.transformed(either) == g and determinant(either) == -1
                else:
                    assert (g, -1) not in reached


def test_equivalence_on_long_cycles(rng):
    for digits in (4, 7, 10, 11):
        f = random_form(random_discriminant(rng, digits, 1), rng)
        g = f.reduced()
        for _ in range(rng.randrange(1100, 1300) if digits == 11 else rng.randrange(40)):
            g = QuadraticForm(g.c, -g.b, g.a).reduced()
        for start, end in (f, disguised(g, rng)), (g, f):
            assert start.transformed(start.equivalence(end)) == end and start.is_equivalent(end)


def test_the_shorter_way_round_is_taken(monkeypatch):
    for D, limit in (4 * 1000003, CYCLE.most), (4 * (10**60 + 7), 0):  # a neighbour needs no walk
        monkeypatch.setattr(CYCLE, "most", limit)
        f = g = QuadraticForm.principal(D)
        for _ in range(3):
            g = QuadraticForm(g.c, -g.b, g.a).reduced()
        for start, end in (f, g), (g, f):
            matrix = start.equivalence(end)
            assert start.transformed(matrix) == end and abs(matrix[0][1]) < D


def test_other_discriminants_and_contents_need_no_walk(monkeypatch):
    monkeypatch.setattr(CYCLE, "most", 0)
    f = QuadraticForm(2, 0, -6)
    assert f.equivalence(QuadraticForm(1, 0, -12)) is None is f.equivalence(QuadraticForm(2, 0, -14), proper=False)
    assert f.equivalence(f) == ((1, 0), (0, 1))


@pytest.mark.parametrize("d", [139, 10**11 + 3])
def test_each_question_has_the_one_limit(d, monkeypatch):
    monkeypatch.setattr(CYCLE, "most", 5)
    for ask, expected in [
        (lambda f, **force: f.is_equivalent(-f, **force), False),
        (lambda f, **force: f.equivalence(-f, **force), None),
        (lambda f, **force: f.solve(-1, **force), []),
        (lambda f, **force: determinant(f.automorphism(**force)), 1),
    ]:
        with pytest.raises(LimitError, match="cycle of forms"):
            ask(QuadraticForm(1, 0, -d))
        assert ask(QuadraticForm(1, 0, -d), force=True) == expected


def test_a_used_form_pickles_as_a_new_one():
    f = QuadraticForm(1, 0, -2)
    assert f.solve(7) and f * f
    assert pickle.dumps(f) == pickle.dumps(QuadraticForm(1, 0, -2))
