"""The earlier names of ``lattices.express`` and ``lattices.inverse``."""

from typing import Any

from qring.quadratic._integers import lattices


def express(target: Any, vectors: Any) -> Any:
    return lattices.express(target._pair, [z._pair for z in vectors])


def cofactor(x: Any, basis: Any) -> Any:
    multipliers = express(x._ring.one, (*basis, x, x * x._ring.omega))
    return None if multipliers is None else x._like(*multipliers[-2:])
