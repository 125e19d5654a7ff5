"""Is a polynomial over GF(2), given as an integer, irreducible?"""

from __future__ import annotations

import os
from functools import partial
from typing import Any

from polyff._gf2 import factoring as gf2_factoring
from polyff._gf2 import plain
from polyff._gf2.paths import SETTING, SHORT_DEGREE, kernel_paths
from polyff._gf2.text import to_text
from polyff._runtime.lazy import loading
from qring.crosscheck._question import Method, Question, Reply, Settlement, from_bool, load_pari

_PYTHON_PATH_DEGREE = 2500
_FACTORING_DEGREE = 20_000
# Dense and irreducible, so that each loads every kernel for its range of degrees.
_SHORT_SAMPLE, _LONG_SAMPLE = 0x11B, 0x60D8509DB0B7EF083DA2770786D9814D5


def _reply(value: Any) -> Reply:
    return from_bool(value, "irreducible", "reducible")


def _ours(path: str, by_factoring: bool, f: int) -> Reply:
    os.environ[SETTING] = path  # of the worker process only
    if by_factoring:
        return _reply(gf2_factoring.small_factor(f, 0, plain.degree(f)) == f)
    return _reply(gf2_factoring.is_irreducible(f))


def _coefficients(f: int) -> list[int]:
    return list(map(int, f"{f:b}"))


def _sympy(f: int) -> Reply:
    with loading():
        from sympy import ZZ
        from sympy.polys.galoistools import gf_irreducible_p

    return _reply(gf_irreducible_p(list(map(ZZ, _coefficients(f))), 2, ZZ))


def _galois(f: int) -> Reply:
    with loading():
        import galois

    return _reply(galois.Poly.Int(f).is_irreducible())


def _flint(f: int) -> Reply:
    with loading():
        import flint

    return _reply([count for _, count in flint.nmod_poly(_coefficients(f)[::-1], 2).factor()[1]] == [1])


def _pari(f: int) -> Reply:
    pari = load_pari()
    return _reply((pari(f).binary().Pol() * pari.Mod(1, 2)).polisirreducible())


def about_polynomial(f: int) -> Question:
    degree, paths = plain.degree(f), kernel_paths()
    if degree < 1:
        raise ValueError(f"the constant {f} is neither irreducible nor reducible; give a polynomial of positive degree")
    methods = [
        Method("qring", f"is_irreducible ({path})", partial(_ours, path, False))
        for path in paths
        if path != "python" or degree <= _PYTHON_PATH_DEGREE
    ]
    if degree <= _FACTORING_DEGREE:
        methods.append(Method("qring", "search for a factor", partial(_ours, paths[0], True)))
    methods += [
        Method("SymPy", "gf_irreducible_p", _sympy),
        Method("galois", "is_irreducible", _galois),
        Method("FLINT", "factor", _flint),
        Method("PARI", "polisirreducible", _pari),
    ]
    sample = _SHORT_SAMPLE if degree <= SHORT_DEGREE else _LONG_SAMPLE
    return Question(to_text(f), "irreducible", f, sample, methods, settle_polynomial)


def settle_polynomial(f: int) -> Settlement:
    """The factor, or the squarings of Rabin's test, are rechecked on Python's integers, without the kernels."""
    factor, degree = gf2_factoring.smallest_factor(f), plain.degree(f)
    if 1 < factor < f and plain.remainder(f, factor) == 0:
        return Settlement(False, f"It is reducible: {to_text(factor)} divides it.")
    if degree == 1 or gf2_factoring.rabin_residue(plain.PlainModulus(f)) is None:
        return Settlement(True, "It is irreducible: Rabin's conditions hold in plain integer arithmetic.")
    return Settlement(False, "It is reducible: Rabin's conditions fail in plain integer arithmetic.")
