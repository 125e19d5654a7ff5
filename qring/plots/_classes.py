"""Pictures of the classes of forms."""

from __future__ import annotations

import math
import sys
from typing import TYPE_CHECKING, Any, SupportsIndex

import qring
from polyff._runtime.arguments import as_integer
from polyff._runtime.limits import Limit
from polyff._runtime.timeouts import within
from qring.forms import QuadraticForm, class_group
from qring.plots._axes import BLACK, BLUE, GREEN, ORANGE, PURPLE, RED, SKY, axes, legend_below

if TYPE_CHECKING:
    from matplotlib.axes import Axes

    from qring.quadratic import QuadraticRing

DISCRIMINANT = Limit("the size of the discriminant in a picture of classes", 10**6, lifts=False)

_COLOURS = (BLUE, ORANGE, GREEN, RED, PURPLE, SKY, BLACK, "grey")
_MARKERS = "osD^vP*X"
_NAMED_GENERA = 16
_LABELLED_FORMS = 32  # more labels would cover each other
_LABELLED_CYCLES = 6
_LABELLED_CYCLE = 16


def classes(
    discriminant: SupportsIndex | QuadraticRing = -231, *, ax: Axes | None = None, timeout: float | None = None
) -> Axes:
    """The reduced primitive forms of a discriminant, coloured by genus. The legend gives the characters' values.

    For D < 0 each class has one, drawn at its root (-b + sqrt(D))/2a in the fundamental domain of the modular group.
    The inverse of a class is its mirror image. For D > 0 each narrow class is drawn as its cycle, read clockwise.

    Args:
        discriminant: At most 10^6 in size; or a ring, for its own.
        ax: The axes to draw on; by default those of a new figure.

    >>> print(classes(-23).get_title())
    The 3 classes of discriminant −23: $C_{3}$
    """
    if "qring.quadratic" in sys.modules and isinstance(discriminant, qring.QuadraticRing):
        discriminant = discriminant.discriminant
    number = as_integer(discriminant, "the discriminant")
    DISCRIMINANT.check(abs(number))
    with within(timeout, "the picture"):
        group = class_group(number, narrow=True, force=True)
        genera = {_name(values): forms for values, forms in group.genera(force=True).items()}
        characters = ", ".join(f"({_signed(d)}/·)" for d in QuadraticForm.principal(number).genus(force=True))
        drawn = _draw_roots(number, genera, ax) if number < 0 else _draw_cycles(genera, ax)
    count = f"{group.order} narrow class" if number > 0 else f"{group.order} class"
    title = f"The {count}{'es' if group.order > 1 else ''} of discriminant {_signed(number)}"
    shape = r" \times ".join(f"C_{{{n}}}" for n in group.invariants)
    drawn.set_title(f"{title}: ${shape}$" if shape else title)
    if 1 < len(genera) <= _NAMED_GENERA:
        legend = legend_below(drawn, 2 if len(genera) <= 4 else 3)
        legend.set_title(f"Genera, by the characters {characters}")
        legend.set_bbox_to_anchor((0.5, -0.09 if number < 0 else 0))
        for handle in legend.legend_handles:
            handle.set_sizes([40])
    return drawn


def _signed(value: object) -> str:
    return str(value).replace("-", "−")


def _name(values: tuple[int, ...]) -> str:
    signs = " ".join("+" if value > 0 else "−" for value in values)
    return signs if -1 in values else f"{signs} (principal)"


def _scatter(ax: Any, points: list[complex], genus: int, name: str, size: float) -> None:
    colour, marker = _COLOURS[genus % len(_COLOURS)], _MARKERS[(genus + genus // len(_COLOURS)) % len(_MARKERS)]
    ax.scatter([z.real for z in points], [z.imag for z in points], size, colour, marker=marker, label=name, zorder=3)


def _label(ax: Any, form: QuadraticForm, point: complex, direction: complex) -> None:
    across = "left" if direction.real > 0.2 else "right" if direction.real < -0.2 else "center"
    up = "bottom" if direction.imag > 0.5 else "top" if direction.imag < -0.5 else "center"
    place, offset = (point.real, point.imag), (6 * direction.real, 6 * direction.imag)
    ax.annotate(_signed(tuple(form)), place, offset, textcoords="offset points", ha=across, va=up, fontsize=8)


def _draw_roots(discriminant: int, genera: dict[str, list[QuadraticForm]], ax: Any) -> Any:
    ax = axes(ax, (6.4, 7))
    root, count = math.sqrt(-discriminant), sum(map(len, genera.values()))
    top = max(0.65 * root, 2)
    xs = [step / 100 for step in range(-50, 51)]
    ax.fill_between(xs, [math.sqrt(1 - x * x) for x in xs], 2 * top, facecolor="#f2f2f2", edgecolor="grey")
    for genus, (name, forms) in enumerate(genera.items()):
        points = [complex(-form.b, root) / (2 * form.a) for form in forms]
        _scatter(ax, points, genus, name, 40 if count <= _LABELLED_FORMS else 12)
        if count <= _LABELLED_FORMS:
            for form, point in zip(forms, points, strict=True):
                _label(ax, form, point, {form.a: -1, 0: 1}.get(form.b, 1j))
    ax.set_yscale("log", base=2)
    ax.yaxis.set_major_formatter("{x:g}")
    ax.set(xlim=(-0.75, 0.75), ylim=(0.8, top), xticks=[-0.5, 0, 0.5], xlabel="$-b/2a$", ylabel=r"$\sqrt{|D|}/2a$")
    return ax


def _draw_cycles(genera: dict[str, list[QuadraticForm]], ax: Any) -> Any:
    cycles = [[form.cycle(force=True) for form in forms] for forms in genera.values()]
    count, longest = sum(map(len, cycles)), max(len(cycle) for each in cycles for cycle in each)
    labelled = count <= _LABELLED_CYCLES and longest <= _LABELLED_CYCLE
    columns = math.isqrt(count) if labelled else math.isqrt(count - 1) + 1
    columns = max(columns, min(count, 2))
    width, height = (4.6, 2.9) if labelled else (2.6, 2.6)
    rows = -(-count // columns)
    ax = axes(ax, (8.4, 1 + 8.4 * rows * height / (columns * width)))
    place = 0
    for genus, (name, each) in enumerate(zip(genera, cycles, strict=True)):
        points = []
        for cycle in each:
            centre = complex(place % columns * width, -(place // columns) * height)
            turns = [(-1j) ** (4 * step / len(cycle) - 1) for step in range(len(cycle))]
            ring = [centre + 1j ** (step / 16) for step in range(65)]
            ax.plot([z.real for z in ring], [z.imag for z in ring], color="grey", linewidth=0.8)
            if count <= _LABELLED_FORMS and not labelled:
                caption = f"{_signed(tuple(cycle[0]))}\n{len(cycle)} forms"
                ax.text(centre.real, centre.imag, caption, ha="center", va="center", fontsize=7)
            points += [centre + turn for turn in turns]
            if labelled:
                for form, turn in zip(cycle, turns, strict=True):
                    _label(ax, form, centre + turn, turn)
            place += 1
        _scatter(ax, points, genus, name, 40 if longest <= _LABELLED_CYCLE and count <= _LABELLED_FORMS else 8)
    ax.set(xlim=(-width / 2, (columns - 0.5) * width), ylim=((0.5 - rows) * height, height / 2), aspect=1)
    ax.set_axis_off()
    return ax
