"""What the pictures share."""

from __future__ import annotations

from typing import Any, SupportsIndex

from polyff._runtime.arguments import as_integer
from polyff._runtime.limits import Limit
from qring._support.extras import require

# Okabe and Ito's colours, which stay apart under colour blindness.
BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK = "#0072b2", "#e69f00", "#009e73", "#d55e00", "#cc79a7", "#56b4e9", "#000"


def axes(ax: Any, size: tuple[float, float] = (7.5, 4.8), projection: str | None = None) -> Any:
    if ax is not None:
        return ax
    figure = require("matplotlib.pyplot", "plot", "qring.plots").figure(figsize=size, layout="constrained")
    figure.get_layout_engine().set(h_pad=0.1, w_pad=0.1)
    return figure.add_subplot(projection=projection)


def bounded(value: SupportsIndex, name: str, least: int, limit: Limit) -> int:
    value = as_integer(value, name, minimum=least)
    limit.check(value)
    return value


def legend_below(ax: Any, columns: int) -> Any:
    return ax.legend(loc="upper center", bbox_to_anchor=(0.5, -0.11), ncols=columns, frameon=False)
