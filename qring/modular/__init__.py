"""Residue rings. ``K.residues(n)`` gives those of a quadratic ring the same shape as ``ResidueRing(n)``."""

from qring.modular._congruences import EuclidRow, EuclidTable, crt, euclid_table, is_carmichael, jacobi, kronecker
from qring.modular._integers import ResidueRing
from qring.modular._residue import Residue, Residues
from qring.modular._units import UnitGroup

__all__ = [
    "EuclidRow",
    "EuclidTable",
    "Residue",
    "ResidueRing",
    "Residues",
    "UnitGroup",
    "crt",
    "euclid_table",
    "is_carmichael",
    "jacobi",
    "kronecker",
]
