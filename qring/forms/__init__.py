"""Binary quadratic forms, and the class groups of quadratic orders."""

from qring.forms._class_polynomial import class_polynomial
from qring.forms._form import QuadraticForm
from qring.forms._group import ClassGroup
from qring.forms._invariants import class_group, class_number, is_fundamental, regulator
from qring.forms._table import class_table

__all__ = [
    "ClassGroup",
    "QuadraticForm",
    "class_group",
    "class_number",
    "class_polynomial",
    "class_table",
    "is_fundamental",
    "regulator",
]
