"""The rings of integers of quadratic fields, as SymPy domains."""

from qring.quadratic import sympy_bridge as _sympy_bridge
from qring.quadratic._element import QuadraticInteger
from qring.quadratic._factorization import Factorization
from qring.quadratic._gcd import EuclidStep
from qring.quadratic._ideals import Ideal
from qring.quadratic._ring import QuadraticRing

__all__ = ["EuclidStep", "Factorization", "Ideal", "QuadraticInteger", "QuadraticRing"]

_sympy_bridge.install()
