"""SymPy's number theory, given our elements, answers for the ring or refuses and names our method."""

import importlib
import inspect
import math
import pkgutil
import re
import warnings

import pytest
import sympy
from sympy import Poly, ntheory, sqrt
from sympy.abc import x
from sympy.functions.combinatorial import numbers

from qring import QuadraticRing
from qring.errors import RingMismatchError
from qring.quadratic.sympy_bridge import _ntheory
from tests.processes import python
from tests.qring.quadratic.rings import box, draw, over, pari_field

G = QuadraticRing(-1)
SYMBOLS = {"jacobi_symbol", "legendre_symbol", "kronecker_symbol"}


def every_function():
    """Found in another way than the hooks find them, so the deprecated aliases are here too."""
    names = [found.name for found in pkgutil.iter_modules(ntheory.__path__) if found.name != "tests"]
    modules = [importlib.import_module(f"sympy.ntheory.{name}") for name in names]
    values = [(module, value) for module in modules for value in vars(module).values() if inspect.isfunction(value)]
    values += [(numbers, value) for value in vars(numbers).values() if isinstance(value, sympy.FunctionClass)]
    return [value for module, value in values if value.__module__ == module.__name__ and value.__name__[0] != "_"]


def required(function):
    parameters = (
        inspect.signature(function, follow_wrapped=True).parameters.values()
        if function.__name__ != "carmichael"
        else []
    )
    return sum(p.default is p.empty and p.kind <= p.POSITIONAL_OR_KEYWORD for p in parameters) or 1


@pytest.mark.parametrize("z", [G(5), G(3, 2), QuadraticRing(5, conductor=2)(7), G.get_field()(5), G.ideal(5)], ids=repr)
def test_every_function_refuses_in_every_place(z):
    left_alone = {*_ntheory.BY_VALUE.split(), *SYMBOLS, "totient"}
    functions = [function for function in every_function() if function.__name__ not in left_alone]
    assert len(functions) > 100
    for function in functions:
        count = required(function)
        for place in range(count):
            with (
                warnings.catch_warnings(action="ignore"),
                pytest.raises(RingMismatchError, match="for Z, and not") as error,
            ):
                result = function(*(z if i == place else 7 for i in range(count)))
                if inspect.isgenerator(result):
                    next(result)
            assert error.value.args[0].advice, function


def test_the_names_in_the_tables_are_sympys():
    known = {function.__name__ for function in every_function()} | set(dir(sympy.Sieve))
    assert {*_ntheory.BY_VALUE.split(), *_ntheory._OUR_METHOD} <= known


def test_the_advice_can_be_followed():
    names = {"K": G, "z": G(2), "n": G(3), "p": G(1, 1), "P": G(3), "k": 2, "bits": 8, "max_norm": 9, "base": G(1, 1)}
    names |= {"residues": [1, 2], "moduli": [3, 7], "Poly": Poly, "f": x**2 + 1, "x": x}
    for code in _ntheory._SERVES:
        assert eval(code, names) is not None


def test_elements_in_lists_in_keywords_and_in_polynomials():
    from sympy.ntheory.modular import crt, solve_congruence

    attempts = {
        "K.crt(": [lambda: crt([3, G(5)], [1, 2]), lambda: solve_congruence((1, 3), (G(2), 5))],
        "z.factor()": [lambda: sympy.factorint({G(5): 1}), lambda: sympy.factorint(n=G(5))],
        "z.is_prime()": [lambda: G(3) in sympy.sieve, lambda: sympy.isprime(G(5))],
        "residue_field(P)": [lambda: ntheory.polynomial_congruence(Poly(x**2 + 1, x, domain=G), 3)],
    }
    for method, calls in attempts.items():
        for call in calls:
            with pytest.raises(RingMismatchError, match=re.escape(method)):
                call()


@over([-1, -3, -7, 2, 5, -5, 10])
def test_the_symbols_answer_for_the_ring(K, pari, rng):
    for n in [K(3), K(5), K(7), K(15), *(draw(K, rng, 4) for _ in range(12))]:
        z = rng.choice([K(rng.randrange(30)), draw(K, rng, 5)])
        if n.norm() % 2 == 0:
            with pytest.raises(ValueError, match=r"even; z\.jacobi"):
                sympy.kronecker_symbol(z, n)
            continue
        expected = pari_field(K).symbol(z, n)
        assert sympy.jacobi_symbol(z, n) == sympy.kronecker_symbol(z, n) == expected
        if pari_field(K).is_prime(n):
            assert sympy.legendre_symbol(z, n) == expected
        else:
            with pytest.raises(ValueError, match=r"not prime.*z\.jacobi"):
                sympy.legendre_symbol(z, n)


@over([-1, -3, 2, -5, (5, 2), (-1, 5)])
def test_totient_counts_the_units_of_the_ring(K):
    for n in (1, 2, 5, 6):
        residues = [z for z in box(K, n) if 0 <= z.a < n and 0 <= z.b < n]
        assert sympy.totient(K(n)) == sum(math.gcd(z.norm(), n) == 1 for z in residues)
    assert sympy.totient(K.ideal(5)) == sympy.totient(K(5), evaluate=False)


def test_an_answer_in_z_is_never_given_out_for_the_ring_nor_the_other_way():
    for _ in range(2):
        assert [sympy.totient(n) for n in (5, G(5), QuadraticRing(2)(5))] == [4, 16, 24]
        assert [sympy.jacobi_symbol(*pair) for pair in ((2, 3), (G(2), 3), (2, G(3)), (G(2), G(3)))] == [-1, 1, 1, 1]
    assert isinstance(sympy.totient(G(5)), sympy.Integer)
    with pytest.raises(RingMismatchError):
        sympy.jacobi_symbol(G(2), QuadraticRing(2)(3))


def test_what_goes_by_value_still_takes_an_element():
    assert (sympy.fibonacci(G(10)), sympy.factorial(G(4)), sympy.binomial(G(5), 2)) == (55, 24, 10)
    assert (sympy.Integer(G(3)), sympy.sqrt(G(8)), int(G(3))) == (3, 2 * sqrt(2), 3)
    assert sympy.continued_fraction(QuadraticRing(2).omega) == [1, [2]]
    assert [ntheory.is_gaussian_prime(G(n)) for n in (3, 5)] == [True, False]
    assert next(sympy.cycle_length(lambda z: z * G(0, 1), G.one)) == (4, 0)


def test_functions_that_were_imported_before_qring():
    program = """
import warnings
from sympy import nextprime, totient
from sympy.ntheory import jacobi_symbol, mobius
from qring import QuadraticRing
warnings.simplefilter("ignore")
G = QuadraticRing(-1)
print(totient(G(5)), jacobi_symbol(G(2), G(3)), nextprime(5))
for function in (nextprime, mobius):
    try:
        function(G(5))
    except TypeError as error:
        print(error.args[0].advice[0])
"""
    assert python("-c", program).split() == ["16", "1", "7", "K.primes(max_norm)", "z.factor()"]
