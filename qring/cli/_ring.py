"""``qring ring``."""

from __future__ import annotations

import argparse
import math
from typing import TYPE_CHECKING

import qring
from polyff._runtime.advice import Message
from polyff._runtime.arguments import brief
from polyff._runtime.timeouts import within
from qring.cli import _io
from qring.cli._values import named_ring
from qring.errors import LimitError
from qring.parsing import parse_integer

if TYPE_CHECKING:
    from qring.quadratic import IdealClassGroup

MAX_UNIT_DIGITS = 10_000  # a longer fundamental unit is described, and not computed


def register(commands: argparse._SubParsersAction[argparse.ArgumentParser]) -> None:
    parser = _io.add_command(commands, "ring", _run, "The discriminant, units and class group of a quadratic ring.")
    _io.add_inputs(parser, "D", "a squarefree number, for the integers of Q(sqrt(D)); or an LMFDB label, as 2.0.23.1")
    _io.add_conductor(parser)
    parser.add_argument("--discriminant", action="store_true", help="read D as the discriminant of an order")
    parser.add_argument("--narrow", action="store_true", help="give the narrow class group")
    _io.add_factors(parser, "known divisors of D, or of the conductor")
    _io.add_timeout(parser, "a ring")
    parser.add_argument("--workers", type=_io.positive_integer, help="cores to use (default: all)")
    _io.add_force(parser)


def _run(arguments: argparse.Namespace) -> int:
    if arguments.discriminant and arguments.conductor is not None:
        raise ValueError("a discriminant fixes the conductor, so give --discriminant or --conductor, not both")

    def answer(text: str) -> None:
        with within(arguments.timeout, f"the work on {brief(text)}"):
            ring = _ring(arguments, text)
            options = {name: getattr(arguments, name) for name in ("narrow", "factors", "workers", "force")}
            _report(arguments, ring.class_group(**options))

    return _io.answer_each(arguments, answer)


def _ring(arguments: argparse.Namespace, text: str) -> qring.QuadraticRing:
    named, options = named_ring(text), {"factors": arguments.factors, "force": arguments.force}
    if named is None and arguments.discriminant:
        return qring.QuadraticRing.from_discriminant(parse_integer(text), **options)
    d, conductor = named or (parse_integer(text), 1)
    if conductor != 1 and arguments.conductor not in (None, conductor):
        raise ValueError(f"{brief(text)} has another conductor than --conductor gives")
    return qring.QuadraticRing(d, conductor=arguments.conductor or conductor, **options)


def _generators(group: IdealClassGroup) -> list[str] | None:
    """Those of an order with a large conductor may be out of reach, where its invariants are not."""
    try:
        return [format(ideal, "basis") for ideal in group.generators]
    except LimitError as refusal:
        _io.note("generators", Message("the generators are left out: ", refusal))
        return None


def _report(arguments: argparse.Namespace, group: IdealClassGroup) -> None:
    ring, is_real = group.ring, group.ring.d > 0
    digits = group.regulator / math.log(10)
    # The search for the unit takes time by the regulator, whatever the discriminant.
    unit = str(ring.fundamental_unit(force=True)) if is_real and digits <= MAX_UNIT_DIGITS else None
    is_doubled = group.narrow and is_real and group.unit_norm > 0
    class_number = group.order // 2 if is_doubled else group.order
    is_pid = ring.is_maximal and class_number == 1
    roots = len(ring.roots_of_unity())
    generators = _generators(group)
    record = {
        "ring": _io.show(ring.d),
        "conductor": _io.show(ring.conductor),
        "discriminant": _io.show(ring.discriminant),
        "omega": str(ring.omega),
        "norm_euclidean": ring.is_norm_euclidean,
        "unique_factorization": is_pid,
        "roots_of_unity": roots,
        "fundamental_unit": unit,
        "unit_norm": group.unit_norm if is_real else None,
        "regulator": group.regulator if is_real else None,
        "class_number": _io.show(class_number),
        "narrow": group.narrow,
        "invariants": list(map(_io.show, group.invariants)),
        "generators": generators,
        "assumes": group.assumes,
    }
    shape = " x ".join(f"C{n}" for n in group.invariants) or "trivial"
    described_unit = unit or f"about {digits:.0f} digits long"
    facts = {
        "discriminant": record["discriminant"],
        "norm-Euclidean": "yes" if ring.is_norm_euclidean else "no",
        "unique factorisation": "yes" if is_pid else "no",
        "roots of unity": roots,
        "fundamental unit": is_real and f"{described_unit}, of norm {group.unit_norm}",
        "regulator": is_real and f"{group.regulator:.12g}",
        "class number": record["class_number"],
        "narrow class group" if group.narrow else "class group": shape,
        "generators": ", ".join(generators or []),
        "assumes": group.assumes and f"{group.assumes}, for the classes{' and the regulator' if is_real else ''}",
    }
    lines = [f"{ring} = Z[{ring.omega}]", *(f"  {name}: {fact}" for name, fact in facts.items() if fact)]
    _io.emit(arguments, "\n".join(lines), record)
