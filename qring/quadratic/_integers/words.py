"""The family of the kernels for one word. Naming it does not load numba."""

from polyff._runtime.policy import Kernels

KERNELS = Kernels("quadratic rings", "qring.quadratic._integers.kernel", 2.0, in_loops=True)
