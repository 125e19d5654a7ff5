"""Polynomials over finite rings. Names load on first use, because galois and numba are slow to import."""

from typing import TYPE_CHECKING

from polyff._runtime.lazy import lazy_exports as _lazy_exports
from polyff.errors import AmbiguousInputWarning, LimitError, TimeLimitError, UndecidedError

if TYPE_CHECKING:
    from polyff._binary_poly import BinaryPoly
    from polyff._cyclic.ring import CyclicElement, CyclicRing
    from polyff._gf2.paths import kernel_paths
    from polyff._gfsr import GFSR
    from polyff._lcg import LCG, SpectralTest
    from polyff._lfsr import LFSR
    from polyff._listing import irreducible_polys, least_weight_irreducible, least_weight_primitive, primitive_polys
    from polyff._nullspace.solver import null_space
    from polyff._trinomials.search import (
        TrinomialResult,
        classify_trinomials,
        irreducible_trinomials,
        primitive_trinomials,
    )

__all__ = [
    "GFSR",
    "LCG",
    "LFSR",
    "AmbiguousInputWarning",
    "BinaryPoly",
    "CyclicElement",
    "CyclicRing",
    "LimitError",
    "SpectralTest",
    "TimeLimitError",
    "TrinomialResult",
    "UndecidedError",
    "classify_trinomials",
    "irreducible_polys",
    "irreducible_trinomials",
    "kernel_paths",
    "least_weight_irreducible",
    "least_weight_primitive",
    "null_space",
    "primitive_polys",
    "primitive_trinomials",
]

_HOMES = {
    "BinaryPoly": "_binary_poly",
    "CyclicElement": "_cyclic.ring",
    "CyclicRing": "_cyclic.ring",
    "GFSR": "_gfsr",
    "LCG": "_lcg",
    "LFSR": "_lfsr",
    "SpectralTest": "_lcg",
    "TrinomialResult": "_trinomials.search",
    "classify_trinomials": "_trinomials.search",
    "irreducible_polys": "_listing",
    "irreducible_trinomials": "_trinomials.search",
    "kernel_paths": "_gf2.paths",
    "least_weight_irreducible": "_listing",
    "least_weight_primitive": "_listing",
    "null_space": "_nullspace.solver",
    "primitive_polys": "_listing",
    "primitive_trinomials": "_trinomials.search",
}

if not TYPE_CHECKING:  # to a type checker, a __getattr__ makes every misspelt name exist
    __getattr__, __dir__ = _lazy_exports(__name__, _HOMES)
