"""The classical algorithms of long arithmetic, for study and cross-checks. The rest of qring computes with GMP."""

from qring.longint._crossovers import Crossovers, Timing, measure_crossovers
from qring.longint._montgomery import Montgomery
from qring.longint._multiply import karatsuba, schoolbook
from qring.longint._residue_system import ResidueSystem

__all__ = ["Crossovers", "Montgomery", "ResidueSystem", "Timing", "karatsuba", "measure_crossovers", "schoolbook"]
