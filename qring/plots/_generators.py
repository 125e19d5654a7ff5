"""The planes of a congruential generator."""

from __future__ import annotations

import math
from typing import TYPE_CHECKING, Any, SupportsIndex

from polyff._runtime.arguments import brief
from polyff._runtime.lazy import load
from polyff._runtime.limits import Limit
from qring.plots._axes import BLUE, axes, bounded

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from polyff import LCG

POINTS = Limit("a picture of a generator", 10**6, "{} points", lifts=False)
DIMENSION = Limit("the dimension of a picture", 3, lifts=False)

_RANDU = (65539, 0, 2**31)
_ELEVATION_DEGREES = 14
_INNER_TICKS = (0.25, 0.5, 0.75)  # labels at the corners of the cube would collide


def lcg_planes(
    generator: LCG | None = None,
    dimension: SupportsIndex = 3,
    *,
    count: SupportsIndex = 12_000,
    ax: Any = None,
    timeout: float | None = None,
) -> Axes:
    """Pairs or triples of successive values of a congruential generator, which does not move.

    Args:
        generator: A ``polyff.LCG``; by default RANDU.
        dimension: 2 or 3. Triples are seen along the planes that the spectral test finds.
        count: The number of points, up to 10^6.
        ax: The axes to draw on, which are 3D for triples; by default those of a new figure.

    >>> "15 planes" in lcg_planes(count=100).get_title()
    True
    """
    kind = load("polyff").LCG
    generator = kind(*_RANDU) if generator is None else generator
    if not isinstance(generator, kind):
        raise TypeError(f"generator must be a polyff.LCG, not {brief(generator)}")
    dimension, count = bounded(dimension, "dimension", 2, DIMENSION), bounded(count, "count", 1, POINTS)
    if ax is not None and (ax.name == "3d") != (dimension == 3):
        raise ValueError(f"ax must have {dimension} dimensions")
    test = generator.spectral_test(dimension, force=True, timeout=timeout)
    values = kind(generator.a, generator.c, generator.m, generator.state).floats(count + dimension - 1)
    ax = axes(ax, (6.6, 6.4), "3d" if dimension == 3 else None)
    size = min(20, max(1, 4000 / min(count, generator.m)))
    ax.scatter(*(values[k : k + count] for k in range(dimension)), s=size, color=BLUE, linewidths=0)
    ax.set(xlabel="$x_k / m$", ylabel="$x_{k+1} / m$", xlim=(0, 1), ylim=(0, 1))
    if dimension == 3:
        ax.set(zlabel="$x_{k+2} / m$", zlim=(0, 1), proj_type="ortho")
        ax.set(xticks=_INNER_TICKS, yticks=_INNER_TICKS, zticks=_INNER_TICKS)
        ax.set_box_aspect((1, 1, 1), zoom=0.9)
        ax.view_init(*_edge_on(test.vector))
    else:
        ax.set_aspect(1)
    rule = f"x → {brief(generator.a)}x + {brief(generator.c)} mod {brief(generator.m)}"
    ax.set_title(f"{rule}\n{brief(test.planes)} {'planes' if dimension == 3 else 'lines'} hold every point")
    return ax


def _edge_on(normal: tuple[int, ...]) -> tuple[float, float]:
    """An elevation and an azimuth, in degrees, whose line of sight is at right angles to the normal."""
    x, y, z = (entry / max(map(abs, normal)) for entry in normal)
    level, elevation = math.hypot(x, y), math.radians(_ELEVATION_DEGREES)
    if abs(z) * math.tan(elevation) > level:
        elevation = 0.0
    turn = math.acos(-z * math.tan(elevation) / level) if level else 0.0
    return math.degrees(elevation), math.degrees(math.atan2(y, x) + turn)
