"""Hooks on SymPy's number theory, which would take the 3 of a ring for the 3 of Z.

The functions are found by introspection. One that this file does not name refuses, so that a new one is never wrong.
"""

from __future__ import annotations

import inspect
import pkgutil
from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import sympy
from sympy import Integer, ntheory
from sympy.functions.combinatorial import numbers

from polyff._runtime.advice import Call, Message
from polyff._runtime.arguments import brief
from polyff._runtime.lazy import load
from qring.errors import RingMismatchError
from qring.quadratic._ideals import Ideal
from qring.quadratic._ring import QuadraticRing
from qring.quadratic.sympy_bridge._hooks import Function, Hooks, ground
from qring.quadratic.sympy_bridge._samples import refuses

hooks = Hooks()

# These go by a number's value, or take an index, and so mean the same in every ring. SymPy keeps them.
BY_VALUE = """
    continued_fraction continued_fraction_iterator continued_fraction_periodic continued_fraction_reduce
    continued_fraction_convergents cycle_length is_gaussian_prime
    andre bell bernoulli catalan euler fibonacci genocchi harmonic lucas motzkin tribonacci
"""

_SERVES = {
    "z.is_prime()": """
        isprime is_mersenne_prime proth_test is_lucas_prp is_strong_lucas_prp is_extra_strong_lucas_prp __contains__
    """,
    "z.fermat()": "is_fermat_pseudoprime",
    "z.solovay_strassen()": "is_euler_pseudoprime is_euler_jacobi_pseudoprime",
    "z.miller_rabin()": "mr",
    "z.factor()": """
        factorint factorrat primefactors pollard_rho pollard_pm1 ecm qs qs_factor smoothness smoothness_p
        perfect_power core mobius mobiusrange primenu primeomega
    """,
    "z.divisors()": """
        divisors divisor_count divisor_sigma proper_divisors proper_divisor_count udivisors udivisor_count
        udivisor_sigma is_perfect abundance is_abundant is_deficient is_amicable
    """,
    "K.ideal(p).valuation(z)": "multiplicity multiplicity_in_factorial",
    "K.ideal(z).is_carmichael()": "carmichael is_carmichael find_carmichael_numbers_in_range find_first_n_carmichaels",
    "K.is_square(z)": "is_square",
    "K.primes(max_norm)": "prime primepi nextprime prevprime primerange primorial composite compositepi search",
    "K.random_prime(bits)": "randprime",
    "K.crt(residues, moduli)": "crt crt1 crt2 solve_congruence",
    "K.rem(z, n)": "symmetric_residue binomial_mod",
    "K.residues(n).totient()": "totientrange",
    "K.residues(n).unit_group()": "reduced_totient",
    "K.residues(n).generator()": "primitive_root",
    "K.residues(n)(z).order()": "n_order is_primitive_root",
    "K.residues(n)(z).log(base)": "discrete_log",
    "K.residues(n)(z).nth_roots(k)": """
        sqrt_mod sqrt_mod_iter is_quad_residue quadratic_residues nthroot_mod is_nthpow_residue
    """,
    "Poly(f, x, domain=K.residue_field(P)).ground_roots()": "quadratic_congruence polynomial_congruence",
}
_OUR_METHOD = {name: method for method, names in _SERVES.items() for name in names.split()}
_PLAIN = {int, bool, type(None), Integer, sympy.ZZ.dtype}


def _ring_among(values: Iterable[object]) -> QuadraticRing | None:
    """That of the first element, ideal or polynomial of ours. Lists and the keys of a dictionary are searched too."""
    for value in values:
        if type(value) in _PLAIN:
            continue
        if isinstance(value, Ideal):
            return value.ring
        if isinstance(value, (list, tuple, set, frozenset, dict)):
            if (ring := _ring_among(value)) is not None:
                return ring
        elif (domain := ground(value)) is not None:
            return domain if isinstance(domain, QuadraticRing) else domain._ring
    return None


def _has_ring(arguments: Iterable[object], options: Mapping[str, object]) -> bool:
    """SymPy's own loops come through here, so plain integers are passed at once."""
    for value in (*arguments, *options.values()) if options else arguments:
        if type(value) not in _PLAIN and _ring_among((value,)) is not None:
            return True
    return False


def _refusal(name: str, ring: QuadraticRing | None) -> RingMismatchError:
    if name in _OUR_METHOD:
        instead = Message("use ", Call(_OUR_METHOD[name]), ", or ", Call("int(z)"), " for the answer in Z")
    else:
        instead = Message("give it an integer, such as ", Call("z.norm()"), " or ", Call("int(z)"))
    title = "sieve" if name == "__contains__" else name
    return RingMismatchError(Message(f"SymPy's {title} is for Z, and not for {ring}; ", instead))


def _functions() -> Iterator[str]:
    """A deprecated function is left out: it only wraps the class of its name."""
    for found in pkgutil.iter_modules(ntheory.__path__):
        if found.ispkg:
            continue
        module = load(f"sympy.ntheory.{found.name}")
        for name, value in vars(module).items():
            is_own = inspect.isfunction(value) and value.__globals__ is vars(module)
            if is_own and not name.startswith("_") and name not in BY_VALUE.split():
                yield f"ntheory.{found.name}:{name}"
    for name in ("__contains__", "search", "primerange", "totientrange", "mobiusrange"):
        yield f"ntheory.generate:Sieve.{name}"


def _classes() -> Iterator[str]:
    for name, value in vars(numbers).items():
        is_own = isinstance(value, sympy.FunctionClass) and value.__module__ == numbers.__name__
        if is_own and name not in BY_VALUE.split():
            yield f"functions.combinatorial.numbers:{name}.__new__"


@hooks.add(
    "the functions of sympy.ntheory",
    *_functions(),
    proof=lambda: refuses(RingMismatchError, lambda: ntheory.primefactors(QuadraticRing(-1)(5))),
    applies=_has_ring,
)
def _function(original: Function, /, *arguments: object, **options: object) -> None:
    """They would answer for Z, or say that 5 is not an integer."""
    raise _refusal(original.__name__, _ring_among([*arguments, *options.values()]))


def _totient(ring: QuadraticRing, n: object) -> int:
    return ring.residues(n).totient()


def _jacobi(ring: QuadraticRing, z: object, n: object) -> int:
    return ring(z).jacobi(n)


def _legendre(ring: QuadraticRing, z: object, p: object) -> int:
    if not ring.ideal(p).is_prime():
        problem = f"the Legendre symbol needs a prime, and {brief(p)} is not prime in {ring}; "
        raise ValueError(Message(problem, Call("z.jacobi(n)"), " takes any n of odd norm"))
    return _jacobi(ring, z, p)


def _kronecker(ring: QuadraticRing, z: object, n: object) -> int:
    if ring.ideal(n).norm() % 2 == 0:
        problem = f"{ring} has no Kronecker symbol for {brief(n)}, whose norm is even; "
        raise ValueError(Message(problem, Call("z.jacobi(n)"), " takes any n of odd norm"))
    return _jacobi(ring, z, n)


_ANSWERS: dict[str, Callable[..., int]] = {
    "totient": _totient,
    "jacobi_symbol": _jacobi,
    "legendre_symbol": _legendre,
    "kronecker_symbol": _kronecker,
}


@hooks.add(
    "the symbols and the arithmetic functions",
    *_classes(),
    proof=lambda: sympy.jacobi_symbol(2, (G := QuadraticRing(-1))(3)) == 1 and sympy.totient(G(5)) == 16,
    applies=_has_ring,
)
def _class(original: Function, cls: type, *arguments: object, **options: Any) -> Integer:
    """The arguments would become expressions, which have no ring. So there is no unevaluated form either."""
    ring = _ring_among(arguments)
    if cls.__name__ not in _ANSWERS:
        raise _refusal(cls.__name__, ring)
    return Integer(_ANSWERS[cls.__name__](ring, *arguments))
