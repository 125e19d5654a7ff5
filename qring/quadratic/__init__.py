"""The orders of quadratic fields, as SymPy domains, with their ideals and class groups."""

import sympy as _sympy  # noqa: F401  (before its submodules, in case another thread is importing it)

from qring.quadratic import sympy_bridge as _sympy_bridge
from qring.quadratic._class_group import IdealClassGroup
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._factorization import Factorization
from qring.quadratic._field import QuadraticField
from qring.quadratic._gcd import EuclidStep
from qring.quadratic._ideals import Ideal
from qring.quadratic._quotients.field import ResidueField
from qring.quadratic._quotients.field_element import ResidueFieldElement
from qring.quadratic._rational import QuadraticRational
from qring.quadratic._ring import QuadraticRing

__all__ = [
    "EuclidStep",
    "Factorization",
    "Ideal",
    "IdealClassGroup",
    "QuadraticField",
    "QuadraticInteger",
    "QuadraticRational",
    "QuadraticRing",
    "ResidueField",
    "ResidueFieldElement",
]

_sympy_bridge.install()
