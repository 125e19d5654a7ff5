"""Pictures of primes and of liars."""

from __future__ import annotations

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any, SupportsIndex

import qring
from polyff._runtime.lazy import loading
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from polyff._runtime.timeouts import within
from qring._arith.moduli import IntegerModulus, Modulus
from qring.plots._axes import BLUE, GREEN, ORANGE, RED, axes, bounded, legend_below
from qring.primality._rounds import ROUNDS, count_liars

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qring.quadratic import QuadraticRing

RADIUS = Limit("the radius of a picture of primes", 500, lifts=False)
NORM = Limit("the norm in a picture of liars", 10_000, lifts=False)

_POINTS_ACROSS = 400  # the width of the axes, roughly


def _as_ring(ring: Any) -> Any:
    return ring if isinstance(ring, qring.QuadraticRing) else qring.QuadraticRing(ring)


def _name(ring: Any) -> str:
    return str(ring._repr_latex_())


def primes(
    ring: QuadraticRing | SupportsIndex = -1,
    radius: SupportsIndex = 40,
    *,
    ax: Axes | None = None,
    timeout: float | None = None,
) -> Axes:
    """The prime elements x + y*sqrt(d) of a ring, coloured by how the prime below them behaves.

    An imaginary ring is drawn in the complex plane, and a real one at (x, y*sqrt(d)), where equal norms lie on
    hyperbolas. No prime element divides the conductor of an order.

    Args:
        ring: A ring, or its d.
        radius: Both coordinates run from -radius to radius. It is at most 500.
        ax: The axes to draw on; by default those of a new figure.

    >>> [(series.get_label(), len(series.get_offsets())) for series in primes(-1, 3).collections]
    [('split', 16), ('inert', 4), ('ramified', 4)]
    """
    order, radius = _as_ring(ring), bounded(radius, "radius", 1, RADIUS)
    with within(timeout, "the picture"):
        points = _prime_points(order, radius)
    ax = axes(ax, (6.4, 7))
    size = min(_POINTS_ACROSS / (2 * radius) * 0.85, 14) ** 2
    for (kind, found), colour, marker in zip(points.items(), (BLUE, ORANGE, RED), "osD", strict=True):
        ax.scatter([x for x, _ in found], [y for _, y in found], size, colour, marker=marker, linewidths=0, label=kind)
    reach = (-radius - 1, radius + 1)
    labels = ("real part", "imaginary part") if order.d < 0 else ("rational part", "irrational part")
    ax.set(title=f"The primes of {_name(order)}", xlabel=labels[0], ylabel=labels[1], xlim=reach, ylim=reach, aspect=1)
    for handle in legend_below(ax, 3).legend_handles:
        handle.set_sizes([45])
    return ax


def _prime_points(ring: Any, radius: int) -> dict[str, list[tuple[float, float]]]:
    points: dict[str, list[tuple[float, float]]] = {"split": [], "inert": [], "ramified": []}
    shift = ring.omega.trace() / 2
    height = math.sqrt(min(abs(ring.discriminant), 10**300)) / 2
    rows = range(-int(radius / height), int(radius / height) + 1)
    with Progress("primes", len(rows), "row") as progress:
        for b in rows:
            for a in range(math.ceil(-radius - shift * b), math.floor(radius - shift * b) + 1):
                if not (z := ring(a, b)).is_prime():
                    continue
                kind = "split" if ring.discriminant % z.norm() else "ramified"
                if math.gcd(a, b) > 1:
                    kind = "inert"
                points[kind].append((a + shift * b, height * b))
            progress.update()
    return points


def _odd_composites(ring: Any, max_norm: int) -> Iterator[Modulus]:
    with loading():
        from qring.quadratic._quotients.moduli import composite_elements, modulus_of

    for norm in range(9, max_norm + 1, 2):
        if ring is not None:
            yield from (modulus_of(ring.ideal(z)) for z in composite_elements(ring, norm))
        elif not qring.primality.is_prime(norm):
            yield IntegerModulus(norm)


def liars(
    ring: QuadraticRing | SupportsIndex | None = None,
    max_norm: SupportsIndex = 600,
    *,
    ax: Axes | None = None,
    timeout: float | None = None,
) -> Axes:
    """For each composite of odd norm, the share of the units modulo it that each test takes for proof of primality.

    Args:
        ring: A ring, its d, or None for the integers.
        max_norm: At most 10,000, since every base is counted.
        ax: The axes to draw on; by default those of a new figure.

    >>> liars(max_norm=50).get_title()
    'Liars for the odd composites of the integers'
    """
    ring, max_norm = None if ring is None else _as_ring(ring), bounded(max_norm, "max_norm", 9, NORM)
    norms, counts = [], []
    with within(timeout, "the picture"), Progress("liars", unit="modulus") as progress:
        for modulus in _odd_composites(ring, max_norm):
            norms.append(int(modulus.size))
            counts.append(count_liars(modulus))
            progress.update()
    ax = axes(ax)
    styles = [
        {"s": 46, "facecolors": "none", "edgecolors": ORANGE},
        {"s": 22, "marker": "x", "color": GREEN},
        {"s": 7, "color": BLUE},
    ]
    for method, style in zip(ROUNDS, styles, strict=True):
        shares = [lying[method] / units for units, lying in counts]
        ax.scatter(norms, shares, label=method.title(), linewidths=0.9, **style)
    for bound in (0.25, 0.5):
        ax.axhline(bound, color="grey", linewidth=0.8, linestyle="--", zorder=0)
    ax.set_yscale("log", base=2)
    ax.yaxis.set_major_formatter(lambda share, _: "1" if share == 1 else f"1/{1 / share:g}")
    where = "the integers" if ring is None else _name(ring)
    ax.set(title=f"Liars for the odd composites of {where}", xlabel="n" if ring is None else "|norm|")
    ax.set_ylabel("share of the units")
    legend_below(ax, 3)
    return ax
