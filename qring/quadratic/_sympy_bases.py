"""SymPy's base classes. mypy cannot read their types, and would let any misspelt name pass; so it is given these.

They declare what our classes inherit. Other type checkers read SymPy's source, and see the real classes.
"""

from __future__ import annotations

from collections.abc import Callable
from typing import Any, TypeAlias

__all__ = [
    "ANP",
    "AlgebraicField",
    "CantSympify",
    "CharacteristicZero",
    "Domain",
    "DomainElement",
    "Field",
    "Ring",
    "SimpleDomain",
]

MYPY = False  # mypy takes this name for true

if MYPY:
    _Method: TypeAlias = Callable[..., Any]

    class CantSympify: ...

    class DomainElement: ...

    class ANP:
        rep: list[Any]
        mod: list[Any]
        LC: _Method
        TC: _Method
        mod_to_list: _Method
        to_dict: _Method
        to_sympy_list: _Method
        to_tuple: _Method

    class Domain:
        dtype: Any
        tp: Any
        is_Field: bool
        is_Ring: bool
        is_Exact: bool
        is_Composite: bool
        abs: _Method
        add: _Method
        sub: _Method
        mul: _Method
        neg: _Method
        pow: _Method
        sum: _Method
        cofactors: _Method
        half_gcdex: _Method
        convert_from: _Method
        map: _Method
        to_sympy: _Method
        evalf: _Method
        frac_field: _Method
        poly_ring: _Method
        old_frac_field: _Method
        old_poly_ring: _Method
        inject: _Method
        unify: _Method
        get_exact: _Method
        characteristic: Callable[[], int]
        is_one: Callable[[Any], bool]
        is_zero: Callable[[Any], bool]

        def __getitem__(self, symbols: Any) -> Any: ...
        def __contains__(self, element: object) -> bool: ...
        def convert(self, element: Any, base: Any = None) -> Any: ...

    class CharacteristicZero(Domain): ...

    class SimpleDomain(Domain): ...

    class Ring(Domain):
        get_ring: _Method
        numer: _Method
        denom: _Method

    class Field(Ring):
        div: _Method
        exquo: _Method
        quo: _Method
        rem: _Method
        gcd: _Method
        gcdex: _Method
        revert: _Method
        get_field: _Method
        is_unit: _Method

        def lcm(self, a: Any, b: Any) -> Any: ...

    class AlgebraicField(Field):
        dom: Any
        ext: Any
        mod: Any
        algebraic_field: _Method
        discriminant: _Method
        galois_group: _Method
        integral_basis: _Method
        maximal_order: _Method
        of_type: Callable[[Any], bool]
        primes_above: _Method

        def __init__(self, dom: Any, *ext: Any, alias: str | None = None) -> None: ...
        def canonical_unit(self, a: Any) -> Any: ...

else:
    from sympy.core.sympify import CantSympify
    from sympy.polys.domains.algebraicfield import AlgebraicField
    from sympy.polys.domains.characteristiczero import CharacteristicZero
    from sympy.polys.domains.domain import Domain
    from sympy.polys.domains.domainelement import DomainElement
    from sympy.polys.domains.field import Field
    from sympy.polys.domains.ring import Ring
    from sympy.polys.domains.simpledomain import SimpleDomain
    from sympy.polys.polyclasses import ANP
