"""The work of a congruent-squares method, as data."""

from __future__ import annotations

import inspect
from collections.abc import Callable
from typing import Any, SupportsIndex

from polyff._runtime.arguments import Rng, as_choice
from polyff._runtime.policy import reproducibly
from polyff._runtime.timeouts import within
from qring.factoring._squares import cfrac, dixon, quadratic_sieve, siqs
from qring.factoring._squares.search import Outcome, SquaresWork

_RUNS: dict[str, Callable[..., Outcome]] = {
    "dixon": dixon.run,
    "cfrac": cfrac.run,
    "quadratic_sieve": quadratic_sieve.run,
    "siqs": siqs.run,
}


def show_work(
    n: SupportsIndex,
    method: str,
    *,
    candidates: str | None = None,
    bound: SupportsIndex | None = None,
    multiplier: SupportsIndex | None = None,
    timeout: float | None = None,
    workers: SupportsIndex | None = None,
    rng: Rng = None,
    force: bool = False,
) -> SquaresWork:
    """Run ``dixon``, ``cfrac``, ``quadratic_sieve`` or ``siqs`` with its options, and return everything it found.

    Raises:
        TypeError: An option does not belong to the method.

    A seed in ``rng`` gives the same work every time. For that, ``siqs`` uses one thread unless ``workers`` is given.

    >>> work = show_work(84923, "dixon", candidates="sequential", bound=7)
    >>> work.base, work.relations[0]
    ((-1, 2, 3, 5, 7), Relation(root=436, exponents={2: 1, 3: 4, 5: 3}))
    >>> (work.x**2 - work.y**2) % 84923
    0
    """
    method = as_choice(method, "method", _RUNS)
    taken = inspect.signature(_RUNS[method]).parameters
    given = {"candidates": candidates, "bound": bound, "multiplier": multiplier, "workers": workers}
    options: dict[str, Any] = {name: value for name, value in given.items() if value is not None}
    for name in sorted(options.keys() - taken.keys()):
        raise TypeError(f"{name} is not an option of {method}")
    if "workers" in taken and rng is not None:
        options.setdefault("workers", 1)
    with reproducibly(), within(timeout, method):
        return _RUNS[method](n, rng=rng, force=force, **options).work()
