"""Class numbers, tables and groups against PARI, in CPU time on one core.

``python -m benchmarks.class_groups`` prints them all; ``tables`` after it keeps to the class numbers. PARI's time for
a table is scaled up from a random sample of its rows, unless ``whole`` follows. With a number of digits it times qring
alone, on one group of each sign; ``negative`` or ``positive`` after the number keeps to one.
"""

from __future__ import annotations

import math
import random
import resource
import sys

from cypari import pari

from benchmarks.harness import heading, note, report, show_time
from polyff._runtime import policy
from qring.forms import class_group, class_number, class_table

SIGNS = {"negative": -1, "positive": 1}

# The digits, the number of discriminants, and the targets for each sign.
ROWS = [
    (20, 20, {"at_most": 10}, {"at_most": 10}),
    (30, 8, {"at_most": 2}, {"at_most": 5}),
    (38, 3, {"speedup": 2}, {}),
]
ALONE = (50,)

# The range, PARI's function with what of its result is the class number, and the target.
TABLES = [
    (range(-(10**7), -2), "qfbclassno", "", 50),
    (range(5, 10**6 + 1), "quadclassunit", ".no", 20),
]
SAMPLE = 20_000


def cpu_seconds() -> float:
    """Of this process and its children, since large matrices go to a child."""
    return sum(sum(resource.getrusage(who)[:2]) for who in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))


def discriminants(digits: int, sign: int, count: int, spread: float = 10) -> list[int]:
    """They are the same in every run."""
    source, found = random.Random(sign * digits), []
    while len(found) < count:
        candidate = sign * source.randrange(10 ** (digits - 1), 10 ** (digits - 1) * round(10 * spread) // 10)
        if candidate % 4 < 2 and pari.isfundamental(candidate):
            found.append(candidate)
    return found


def compare(digits: int, name: str, count: int, target: dict[str, float]) -> None:
    ours = theirs = 0.0
    for discriminant in discriminants(digits, SIGNS[name], count):
        start = cpu_seconds()
        group = class_group(discriminant, workers=1)
        middle = cpu_seconds()
        _, invariants, _, regulator = pari.quadclassunit(discriminant)[:4]
        ours, theirs = ours + middle - start, theirs + cpu_seconds() - middle
        assert group.invariants == tuple(invariants) and math.isclose(group.regulator, float(regulator))
    report(f"{digits} digits, {name}, mean of {count}", ours / count, "PARI", theirs / count, **target)


def alone(digits: int, name: str) -> None:
    (discriminant,) = discriminants(digits, SIGNS[name], 1)
    start = cpu_seconds()
    class_group(discriminant, workers=1, force=True)
    note(f"{digits} digits, {name}, one discriminant", show_time(cpu_seconds() - start))


def table(span: range, peer: str, part: str, speedup: float, whole: bool) -> None:
    start = cpu_seconds()
    rows = class_table(span.start, span.stop)
    ours = cpu_seconds() - start
    sample = rows if whole else rows[sorted(random.Random(0).sample(range(len(rows)), SAMPLE))]
    theirs = 0.0
    for first in range(0, len(sample), SAMPLE):
        piece = sample[first : first + SAMPLE]
        pari(f"L = {piece['discriminant'].tolist()}; 0")
        start = cpu_seconds()
        numbers = pari(f"[{peer}(D){part} | D <- L]")
        theirs += cpu_seconds() - start
        assert list(numbers) == piece["class_number"].tolist()
    name = f"PARI's {peer}" + ("" if whole else f", scaled up from {SAMPLE} random rows")
    case = f"the table of fundamental D from {span[0]} to {span[-1]}"
    report(case, ours, name, theirs * len(rows) / len(sample), speedup=speedup)


def proved(digits: int, name: str, count: int) -> None:
    """PARI's answer is not proved."""
    chosen = discriminants(digits + 1, SIGNS[name], count, spread=1.1)
    start = cpu_seconds()
    numbers = list(map(class_number, chosen))
    middle = cpu_seconds()
    assert numbers == [pari.quadclassunit(discriminant)[0] for discriminant in chosen]
    case = f"a proved class number near 10^{digits}, {name}, mean of {count}"
    report(case, (middle - start) / count, "PARI, under GRH", (cpu_seconds() - middle) / count)


def class_numbers(whole: bool) -> None:
    with policy.eagerly():
        class_table(-1000, 1000)
    heading("Class numbers")
    for row in TABLES:
        table(*row, whole)
    for name in SIGNS:
        proved(12, name, 10)
        proved(15, name, 2)


def main(arguments: list[str]) -> None:
    pari.allocatemem(1 << 28, 1 << 32, silent=True)
    if not arguments or arguments[0] == "tables":
        class_numbers("whole" in arguments)
        if arguments:
            return
    with policy.eagerly():
        class_group(discriminants(25, 1, 1)[0], workers=1)
    heading("Class groups")
    for digits, count, *targets in [] if arguments else ROWS:
        for name, target in zip(SIGNS, targets, strict=True):
            compare(digits, name, count, target)
    for digits in map(int, arguments[:1] or ALONE):
        for name in arguments[1:] or SIGNS:
            alone(digits, name)


if __name__ == "__main__":
    main(sys.argv[1:])
