"""Timing and reporting, shared by the benchmark scripts."""

from __future__ import annotations

import time
from collections.abc import Callable


def seconds(work: Callable[[], object], number: int = 1) -> float:
    """The mean time of ``number`` calls."""
    start = time.perf_counter()
    for _ in range(number):
        work()
    return (time.perf_counter() - start) / number


def best_of(*contenders: Callable[[], object], repeat: int = 5, number: int = 1) -> list[float]:
    """Each contender's best time. They take turns, so that a slow spell of the machine falls on all of them."""
    rounds = [[seconds(work, number) for work in contenders] for _ in range(repeat)]
    return [min(times) for times in zip(*rounds, strict=True)]


def show_time(value: float) -> str:
    for unit, scale in (("s", 1), ("ms", 1e-3), ("us", 1e-6)):
        if value >= scale:
            return f"{value / scale:.3g} {unit}" if value < 1000 else f"{value:.0f} s"
    return f"{value * 1e9:.3g} ns"


def report(
    case: str, ours: float, peer: str, theirs: float, *, at_most: float | None = None, speedup: float | None = None
) -> None:
    """Print one Markdown table row. The target is ``at_most`` times the peer's time, or a ``speedup`` over it."""
    if speedup is not None:
        ratio, target, met = f"{theirs / ours:.3g}x faster", f"{speedup:g}x faster", theirs / ours >= speedup
    else:
        ratio = f"{ours / theirs:.3g}x the time"
        target, met = ("none", True) if at_most is None else (f"at most {at_most:g}x", ours / theirs <= at_most)
    cells = (case, show_time(ours), f"{peer}: {show_time(theirs)}", ratio, target if met else f"{target}: MISSED")
    print(f"| {' | '.join(cells)} |", flush=True)
