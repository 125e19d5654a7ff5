"""What is printed reads back."""

import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st

from qring import QuadraticRing
from qring.errors import ParseError
from tests.qring.quadratic.rings import EVERY, ring_of

COORDINATES = st.integers(-3, 3) | st.integers(-(10**6), 10**6)


@given(st.sampled_from(EVERY), st.lists(COORDINATES, min_size=4, max_size=4), st.integers(1, 12))
def test_ideals_and_field_elements(name, coordinates, denominator):
    K = ring_of(name)
    z, y = K(*coordinates[:2]), K(*coordinates[2:])
    ideal, fraction = K.ideal(z, y) / denominator, K.get_field()(z) / denominator
    for text in (str(ideal), format(ideal, "basis"), sympy.latex(ideal), ideal._repr_latex_(), str(ideal.basis())):
        assert K.ideal(text) == ideal
    for text in (str(fraction), sympy.latex(fraction), fraction._repr_latex_(), str(fraction.as_expr())):
        assert K.get_field()(text) == fraction


@given(st.sampled_from([-1, -3, -7, 2, 5, 94]), COORDINATES, COORDINATES.filter(bool))
def test_factorisations(d, a, b):
    K = QuadraticRing(d)
    for z in (K(a, b), K(-4 * b)):
        assert K(str(z.factor())) == K(sympy.latex(z.factor())) == z
        powers = K.ideal(z).factor().items()
        assert K.ideal(" * ".join(f"{prime}^{exponent}" for prime, exponent in powers) or "<1>") == K.ideal(z)


def test_as_people_type_it():
    K = QuadraticRing(-23)
    P = K.ideal(2, K.omega)
    for given_as in (
        "<2, (1 + sqrt(-23))/2>",
        "(2, w)",
        " [2,w] ",
        "2, w",
        "(2), (w)",
        "⟨2, w⟩",
        [2, "w"],
        (2, K.omega),
    ):
        assert K.ideal(given_as) == P
    assert K.ideal("(2, w - 1)") == K.ideal("<2> * <2, w>^-1") == P.conjugate()
    assert P * "<2, w>" == K.ideal("<2, w>**2") == K.ideal("<2, w><2, w>") == P**2
    assert K.class_group().log("<2, w>") == K.class_group().log(P)


def test_a_printed_ideal_serves_as_a_modulus():
    K = QuadraticRing(-1)
    z, P = K(2, 7), K.ideal(K(3, 2))
    for use in (K.residues, z.jacobi, z.quartic_symbol, lambda n: pow(z, 5, n), lambda n: K.crt([1, 2], [n, 3])):
        assert use(str(P)) == use(format(P, "basis")) == use(P)


@pytest.mark.parametrize("text", ["<2, w", "<>", "<2,>", "<2> + <3>", "<2> *", "<<2>>", "(2, w", "<2>/0", "2,,w", ""])
def test_other_text_is_refused(text):
    with pytest.raises(ParseError):
        QuadraticRing(-23).ideal(text)


def test_a_factorisation_is_typeset_after_init_printing():
    formatters = pytest.importorskip("IPython.core.formatters")
    formatter = formatters.DisplayFormatter()
    formatter.formatters["text/latex"].for_type(tuple, lambda _: None)  # what SymPy registers
    shown, _ = formatter.format(QuadraticRing(-1)(4).factor())
    assert shown["text/latex"] == r"$-1 \cdot \left(1 + i\right)^{4}$"


def test_a_shift_is_no_angle_bracket():
    G = QuadraticRing(-1)
    assert G.ideal("(1<<7)-1") == G.ideal("<(1 << 7) - 1, 254>") == G.ideal(127)
    assert G.residues("(1<<7)-1").modulus == 127
    assert (G(1, 1).jacobi("(1<<7)-1"), pow(G(2), 9, "1<<7")) == (G(1, 1).jacobi(127), 0)
