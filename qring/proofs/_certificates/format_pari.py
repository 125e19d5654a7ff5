"""What PARI's ``primecert`` returns, for ECPP and for n - 1, and what ``primecertexport`` prints by default."""

from __future__ import annotations

import re
from collections.abc import Sequence
from typing import Any

from gmpy2 import mpz

from polyff._runtime.arguments import brief, decimal
from qring.errors import CertificateError
from qring.proofs._certificates.steps import EllipticStep, PocklingtonStep, Step, premises

_COMMENT = re.compile(r"(?:\\\\|#).*|\\$", re.MULTILINE)  # or the mark of a continued line
_ASSIGNMENT = re.compile(r"(?:%[0-9]+|[A-Za-z]\w*)\s*=")
_TOKEN = re.compile(r"-?[0-9]+|.")
_INTEGER = re.compile(r"-?[0-9]+")
_LISTING = re.compile(r"\[1\]N=|[0-9]+isprime\.Indeed")
_LISTED_STEP = re.compile(
    r"\[#\]N=#t=#s=#a4?=#D=#m=#q=#E=\[#,#\]P=\[#,#\]".replace("#", "(-?[0-9]+)"),
)


def write_pari(n: int, steps: Sequence[Step]) -> str:
    if not steps:
        return decimal(n)
    if steps[0].n != n:
        raise CertificateError("PARI's format cannot hold a chain that is broken at step 1")
    curves = [step for step in steps if isinstance(step, EllipticStep)]
    if len(curves) == len(steps):
        return "[" + ", ".join("[{}, {}, {}, {}, [{}, {}]]".format(*map(decimal, step)) for step in curves) + "]"
    factorings = [step for step in steps if isinstance(step, PocklingtonStep)]
    if len(factorings) == len(steps):
        return _write_tree(factorings)
    raise CertificateError(
        "PARI's format holds only elliptic steps, or only Pocklington steps, and this chain has others: write JSON"
    )


def _write_tree(steps: list[PocklingtonStep]) -> str:
    """The last step first, so that the proofs of a step's primes are on top of the stack when it is reached."""
    proofs: list[tuple[int, str]] = []
    for step in reversed(steps):
        entries = []
        for prime, base in step.factors:
            if proofs and proofs[-1][0] == prime:
                if base is None:
                    raise CertificateError(f"PARI's format needs a base for {brief(prime)}")
                entries.append(f"[{decimal(prime)}, {decimal(base)}, {proofs.pop()[1]}]")
            else:
                entries.append(decimal(prime))
        proofs.append((step.n, f"[{decimal(step.n)}, [{', '.join(entries)}]]"))
    if len(proofs) > 1:
        raise CertificateError("PARI's format cannot hold Pocklington steps that are out of order")
    return proofs[0][1]


def read_pari(text: str) -> tuple[int, list[Step]]:
    text = _COMMENT.sub("", text).strip()
    joined = "".join(text.split())  # GP ignores white space, even inside a number
    if _LISTING.match(joined):
        return _read_listing(joined)
    if assignment := _ASSIGNMENT.match(text):
        text = text[assignment.end() :]
    text = text.removesuffix(";").strip()
    if _INTEGER.fullmatch(text):
        return int(mpz(text)), []
    if not text.startswith("["):
        found = f"starts with {brief(text[:40])}" if text else "is empty"
        formats = "PARI's format, Primo's, Math::Prime::Util's or qring's JSON"
        raise CertificateError(f"the text is no certificate in {formats}: it {found}")
    vector = _read_vector("".join(text.split()))
    if not vector:
        raise CertificateError("the vector is empty, and a certificate is not")
    if isinstance(vector[0], int):
        return vector[0], _read_tree(vector)
    steps: list[Step] = [_elliptic_step(entry, index) for index, entry in enumerate(vector, start=1)]
    return steps[0].n, steps


def _read_vector(text: str) -> list[Any]:
    """Nested lists of integers, from text that starts with a bracket and has no white space."""
    outermost: list[Any] = []
    open_lists, previous = [outermost], "["
    for match in _TOKEN.finditer(text, 1):
        token, wants_value = match[0], previous in ("[", ",")
        if not open_lists:
            raise CertificateError(f"{brief(text[match.start() :])} follows the end of the certificate")
        if wants_value and token == "[":
            open_lists[-1].append([])
            open_lists.append(open_lists[-1][-1])
        elif wants_value and _INTEGER.fullmatch(token):
            open_lists[-1].append(int(mpz(token)))
        elif token == "]" and previous != ",":
            open_lists.pop()
        elif wants_value or token != ",":
            near = text[max(0, match.start() - 20) : match.start() + 20]
            raise CertificateError(f"the text is no PARI certificate: {brief(token)} is out of place in {near!r}")
        previous = token
    if open_lists:
        raise CertificateError("the certificate is cut short: a bracket is never closed")
    return outermost


def _elliptic_step(entry: Any, index: int) -> EllipticStep:
    match entry:
        case [int(n), int(t), int(s), int(a), [int(x), int(y)]]:
            return EllipticStep(n, t, s, a, x, y)
    raise CertificateError(f"step {index} must have the form [N, t, s, a, [x, y]]")


def _read_tree(vector: list[Any]) -> list[Step]:
    steps: list[Step] = []
    waiting = [vector]
    while waiting:
        malformed = CertificateError(f"step {len(steps) + 1} must have the form [N, [p or [p, a, certificate], ...]]")
        match waiting.pop():
            case [int(n), list(entries)]:
                factors: list[tuple[int, int | None]] = []
                proofs = []
            case _:
                raise malformed
        for entry in entries:
            match entry:
                case int(prime):
                    factors.append((prime, None))
                case [int(prime), int(base), list(proof)]:
                    factors.append((prime, base))
                    proofs.append(proof)
                case [int(prime), int(base), int(same)] if same == prime:
                    factors.append((prime, base))
                case _:
                    raise malformed
        steps.append(PocklingtonStep(n, tuple(factors)))
        waiting += reversed(proofs)
    return steps


def _read_listing(text: str) -> tuple[int, list[Step]]:
    """The listing repeats what the step implies. Its D is not needed, and is not checked."""
    if small := _INTEGER.match(text):
        return int(mpz(small[0])), []
    steps: list[Step] = []
    position = 0
    while position < len(text):
        index = len(steps) + 1
        match = _LISTED_STEP.match(text, position)
        if match is None or match[1] != str(index):
            raise CertificateError(f"step {index} must be [{index}], followed by N, t, s, a, D, m, q, E and P")
        _, n, t, s, a, _, m, q, curve_a, b, x, y = (int(mpz(digits)) for digits in match.groups())
        step = EllipticStep(n, t, s, a, x, y)
        off_the_curve = (y * mpz(y) - mpz(x) ** 3 - a * mpz(x) - b) % (n or 1)
        if off_the_curve or (m, [q], curve_a) != (n + 1 - t, premises(step), a):
            raise CertificateError(f"step {index}: m, q and E must agree with N, t, s, a and P")
        steps.append(step)
        position = match.end()
    return steps[0].n, steps
