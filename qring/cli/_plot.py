"""``qring plot``."""

from __future__ import annotations

import argparse
from pathlib import Path
from typing import Any

import polyff
import qring
from polyff._runtime.lazy import loading
from polyff._runtime.timeouts import within
from qring._support.extras import require
from qring._support.files import check_writable, replacing
from qring.cli import _io

# Each picture: its function, and the options that it takes.
_PICTURES = {
    "primes": ("primes", ("ring", "radius")),
    "classes": ("classes", ("ring", "discriminant")),
    "liars": ("liars", ("ring", "max_norm")),
    "lcg": ("lcg_planes", ("lcg", "dimension")),
    "crossovers": ("crossovers", ()),
    "factoring": ("factoring_times", ("max_digits",)),
}
_DOTS_PER_INCH = 130


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "plot", _run, "Draw a picture into a file. This needs the plot extra.")
    parser.add_argument("picture", choices=_PICTURES)
    parser.add_argument("--output", type=_io.file_name, metavar="FILE", help="a .png, .svg or .pdf file (PICTURE.png)")
    _io.add_ring(parser)
    parser.add_argument("--radius", type=_io.positive_integer, metavar="R", help="primes: how far to look (40)")
    parser.add_argument("--discriminant", type=_io.integer, metavar="D", help="classes: of the forms (-231)")
    parser.add_argument("--max-norm", type=_io.positive_integer, metavar="N", help="liars: the largest norm (600)")
    parser.add_argument("--lcg", type=_io.integer, nargs=3, metavar=("A", "C", "M"), help="lcg: Ax + C mod M (RANDU)")
    parser.add_argument("--dimension", type=_io.integer, choices=(2, 3), help="lcg: pairs or triples (3)")
    parser.add_argument("--max-digits", type=_io.positive_integer, metavar="D", help="factoring: the largest size (50)")
    _io.add_timeout(parser, "the picture")


def _run(arguments: argparse.Namespace) -> int:
    function, names = _PICTURES[arguments.picture]
    given = {name for _, options in _PICTURES.values() for name in options if getattr(arguments, name) is not None}
    for name in sorted(given - set(names)):
        raise ValueError(f"--{name.replace('_', '-')} does not go with the picture {arguments.picture}")
    options = {name: getattr(arguments, name) for name in given}
    if "ring" in options:
        if "discriminant" in options:
            raise ValueError("--discriminant does not go with --ring")
        del options["ring"]
        options["discriminant" if function == "classes" else "ring"] = _io.chosen_ring(arguments)
    if "lcg" in options:
        options["generator"] = polyff.LCG(*options.pop("lcg"))

    require("matplotlib", "plot", "qring plot").use("agg")
    with loading():
        from matplotlib import pyplot
        from matplotlib.backend_bases import FigureCanvasBase

    path = Path(arguments.output or f"{arguments.picture}.png")
    kind, kinds = path.suffix[1:].lower(), FigureCanvasBase.get_supported_filetypes()
    if kind not in kinds:
        raise ValueError(f"the name of the picture must end in one of .{', .'.join(kinds)}, unlike {path}")
    check_writable(path, "the picture")
    with within(arguments.timeout, "the picture"):
        figure = getattr(qring.plots, function)(**options).figure
    with replacing(path) as draft:
        figure.savefig(draft, format=kind, dpi=_DOTS_PER_INCH)
    pyplot.close(figure)
    _io.emit(arguments, f"wrote {path}", {"picture": arguments.picture, "file": str(path)})
    return 0
