"""``qring poly``: is a polynomial over GF(2) irreducible or primitive, and what are its factors and order?"""

from __future__ import annotations

import argparse
import re
from typing import Any

from polyff._runtime.arguments import as_divisors, brief, decimal
from polyff._runtime.lazy import loading
from polyff._runtime.text import clean
from polyff._runtime.timeouts import within
from qring.cli import _io

# Above this degree, a reducible polynomial gets only its smallest factor unless --full is given.
_FULL_REPORT_DEGREE = 2000
_NOTATIONS = ("crc", "reversed", "koopman", "taps")


def register(commands: Any) -> None:
    parser = _io.add_command(commands, "poly", run, "Test and factor polynomials over GF(2).")
    _io.add_inputs(parser, "POLY", 'such as "x^127+x+1", the hex 0x13, or the degrees 127,1,0')
    parser.add_argument(
        "--full", action="store_true", help=f"find all factors and the order, even above degree {_FULL_REPORT_DEGREE}"
    )
    parser.add_argument(
        "--notation",
        type=_io.one_of(_NOTATIONS, {"normal": "crc"}),
        choices=_NOTATIONS,
        help="read hex or lists as a table of CRCs or of registers means them, and print each notation",
    )
    parser.add_argument("--width", type=_io.positive_integer, metavar="N", help="the degree of a CRC polynomial")
    parser.add_argument("--proof", action="store_true", help="prove the large primes that the answer rests on")
    _io.add_factors(parser, "primes of 2^r - 1, where they are needed and not known")
    _io.add_timeout(parser, "a polynomial")


def _joined(words: list[str], notation: str | None) -> list[str]:
    """The arguments as one polynomial, if the shell has cut one at its spaces."""
    bare = [word.strip() for word in words]
    is_list = notation in (None, "taps") and all(re.fullmatch(r"[\[(]?[0-9]*[,;]?[\])]?", word) for word in bare)
    is_sum = any(word.startswith("+") or word.endswith("+") for word in bare)
    is_catalogued = all("=" in word for word in bare) and sum(word.startswith("poly=") for word in bare) == 1
    return [" ".join(bare)] if len(words) > 1 and (is_list or is_sum or is_catalogued) else words


def _read(text: str, arguments: argparse.Namespace) -> int:
    """With a notation, an expression such as x^4 + x + 1 is still read as it stands."""
    with loading():
        from polyff._gf2 import notations
        from polyff._gf2.catalogue import is_catalogue_line
        from polyff._gf2.text import listed_numbers, parse

    notation, width, cleaned = arguments.notation, arguments.width, clean(text)
    if notation is None or is_catalogue_line(text) or re.search(r"[+^]|^[xX]$", cleaned):
        f = parse(text)
    elif notation != "taps":
        if listed_numbers(cleaned) and not notations.HEX.fullmatch(cleaned):
            raise ValueError(f"{brief(text)} is a list, which goes with --notation taps")
        f = notations.from_crc(text, width, "normal" if notation == "crc" else notation)
    else:
        f = notations.from_taps(text)
    if width is not None and f.bit_length() - 1 != width:
        raise ValueError(f"{brief(text)} has degree {f.bit_length() - 1}, but --width is {brief(width)}")
    return f


def _in_each_notation(f: int) -> dict[str, str | None]:
    with loading():
        from polyff._gf2.notations import to_crc, to_taps

    digits, has_one = (f.bit_length() + 2) // 4, f % 2 == 1
    return {
        "crc": f"0x{to_crc(f, 'normal'):0{digits}X}",
        "reversed": f"0x{to_crc(f, 'reversed'):0{digits}X}",
        "koopman": f"0x{to_crc(f, 'koopman'):0{digits}X}" if has_one else None,
        "taps": ",".join(map(str, to_taps(f))) if has_one else None,
    }


def _assumption(unproved: list[int]) -> str | None:
    if not unproved:
        return None
    sizes = " and ".join(str(prime.bit_length()) for prime in unproved)
    if len(unproved) == 1:
        return f"that a factor of the order with {sizes} bits, which passes BPSW, is prime"
    return f"that the factors of the order with {sizes} bits, which pass BPSW, are prime"


def run(arguments: argparse.Namespace) -> int:
    with loading():
        from polyff._gf2.report import examine
        from polyff._gf2.text import to_text

    if arguments.width is not None and arguments.notation is None:
        raise ValueError("--width needs --notation")
    known = as_divisors(arguments.factors)

    def answer(text: str) -> None:
        f = _read(text, arguments)
        factor_fully = arguments.full or f.bit_length() - 1 <= _FULL_REPORT_DEGREE
        with within(arguments.timeout, f"the work on {brief(text)}"):
            report = examine(f, known, factor_fully=factor_fully, proof=arguments.proof)
        factors = None if report.factors is None else [(to_text(part), count) for part, count in report.factors]
        record: dict[str, Any] = {
            "polynomial": to_text(f),
            "degree": report.degree,
            "irreducible": report.smallest_factor == f,
            "primitive": report.primitive,
            "smallest_factor": to_text(report.smallest_factor),
            "factors": None if factors is None else [{"factor": part, "multiplicity": k} for part, k in factors],
            "order": None if report.order is None else decimal(report.order),
            "undecided": report.undecided and _io.respell(report.undecided),
            "assumes": _assumption(report.unproved),
            "notations": arguments.notation and _in_each_notation(f),
        }
        _io.emit(arguments, _describe(record, factors), record)

    arguments.inputs = _joined(arguments.inputs, arguments.notation)
    return _io.answer_each(arguments, answer, kind="polynomials")


def _describe(record: dict[str, Any], factors: list[tuple[str, int]] | None) -> str:
    if record["primitive"]:
        lines = ["primitive"]
        record = record | {"order": f"2^{record['degree']} - 1"}
    elif record["irreducible"]:
        lines = ["irreducible" if record["primitive"] is None else "irreducible, not primitive"]
    elif factors is None:
        lines = ["reducible", f"smallest factor: {record['smallest_factor']}"]
    else:
        product = " ".join(f"({part})^{count}" if count > 1 else f"({part})" for part, count in factors)
        lines = ["reducible", f"factors: {product}"]
    lines += [f"{key}: {record[key]}" for key in ("order", "undecided") if record[key]]
    lines += [f"assumes: {record['assumes']}; --proof settles that"] if record["assumes"] else []
    lines += [f"{name}: {value}" for name, value in (record["notations"] or {}).items() if value]
    return f"{record['polynomial']}: " + "\n  ".join(lines)
