"""A proof of primality that anyone can check."""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, SupportsIndex

from polyff._runtime.arguments import as_workers, brief
from polyff._runtime.timeouts import within
from qring.errors import CertificateError
from qring.parsing import decode_text
from qring.proofs._certificates.checker import CheckFailure, check_proof
from qring.proofs._certificates.format_json import read_json, write_json
from qring.proofs._certificates.format_mpu import HEADER as MPU_HEADER
from qring.proofs._certificates.format_mpu import read_mpu, write_mpu
from qring.proofs._certificates.format_pari import read_pari, write_pari
from qring.proofs._certificates.format_primo import HEADER as PRIMO_HEADER
from qring.proofs._certificates.format_primo import read_primo, write_primo
from qring.proofs._certificates.shapes import Malformed, exact_proof
from qring.proofs._certificates.steps import Step

# Marks that editors and web pages add, and the minus sign that they set.
_CLEANING = str.maketrans({"\ufeff": None, "\u200b": None, "\x1a": None, "\u2212": "-"})
_WRITERS = {"pari": write_pari, "primo": write_primo, "mpu": write_mpu, "json": write_json}


@dataclass(frozen=True, slots=True, repr=False)
class Certificate:
    """The claim that ``n`` is prime, and the steps that should prove it. It comes from a prover or from ``parse``.

    Attributes:
        n: The number that is claimed to be prime.
        steps: The steps of the proof, depth first. A number below 2^64 needs none.

    >>> c = Certificate.parse("[[18446744073709551629, -8423788454, 160388, 1, [1, 1]]]")
    >>> c.n, c.verify()
    (18446744073709551629, False)
    >>> print(c.check())
    step 1: (n + 1 - t)P must be the point at infinity
    """

    n: int
    steps: tuple[Step, ...] = ()

    @classmethod
    def parse(cls, text: str | bytes) -> Certificate:
        """Read the format of PARI, Primo (3 or 4) or Math::Prime::Util, or qring's JSON. Call ``verify`` next.

        Args:
            text: The whole of a file, in any usual encoding if it is bytes.

        Raises:
            CertificateError: The text is in none of the formats, or what it states twice does not agree.
            LimitError: It stands for more steps than memory would hold.

        >>> Certificate.parse("[2353913150770005286438421033702874906038383291674012942337, [2]]")
        <Certificate for 2353913150770005286438421033702874906038383291674012942337, 1 step>
        """
        if isinstance(text, bytes | bytearray | memoryview):
            text = decode_text(bytes(text))
        if not isinstance(text, str):
            raise TypeError(f"text must be str or bytes, not the {type(text).__name__} {brief(text)}")
        text = text.translate(_CLEANING).replace("\r\n", "\n").replace("\r", "\n")
        if text.lstrip().startswith("{"):
            n, steps = read_json(text.strip())
        elif MPU_HEADER.search(text):
            n, steps = read_mpu(text)
        elif PRIMO_HEADER.search(text):
            n, steps = read_primo(text)
        elif "Primality Certificate]" in text:
            raise CertificateError(
                "the certificate is in a format other than PARI's, Primo's, Math::Prime::Util's and qring's JSON"
            )
        else:
            n, steps = read_pari(text)
        return cls(n, tuple(steps))

    def check(
        self, *, timeout: float | None = None, workers: SupportsIndex | None = None, force: bool = False
    ) -> CheckFailure | None:
        """None if the certificate proves ``n`` prime, and otherwise the first step and condition that fail.

        Raises:
            LimitError: The check is estimated at more than a day, and ``force`` is false.

        Each step proves its number prime if some smaller ones are: by the theorem of Goldwasser and Kilian, of
        Pocklington, of Morrison, or of Bernstein on Kummer extensions. A number below 2^64 gets strong tests to the
        first 12 primes, which no composite of that size passes. A step that is incomplete, or holds anything but
        integers, fails.

        >>> print(Certificate.parse("[561, [2, 5]]").check())
        step 1: base^((n - 1)/2) - 1 must be coprime to n
        """
        cores = as_workers(workers)
        with within(timeout, "the check of the certificate"):
            return check_proof(self.n, self.steps, cores, force)

    def verify(
        self, *, timeout: float | None = None, workers: SupportsIndex | None = None, force: bool = False
    ) -> bool:
        """Whether ``check`` finds that the certificate proves ``n`` prime. False says nothing about ``n`` itself.

        >>> Certificate(2**61 - 1).verify(), Certificate(2**89 - 1).verify()
        (True, False)
        """
        return self.check(timeout=timeout, workers=workers, force=force) is None

    def to_pari(self, *, timeout: float | None = None) -> str:
        """The GP expression that PARI's ``primecertisvalid`` takes.

        Raises:
            CertificateError: The steps are neither all elliptic nor all Pocklington's.

        >>> Certificate.parse("[97, [2, 3]]").to_pari()
        '[97, [2, 3]]'
        """
        with within(timeout, "writing the certificate"):
            return self._written("pari")

    def to_primo(self, *, timeout: float | None = None) -> str:
        """The text of a file in Primo's format 4.

        Raises:
            CertificateError: A step does not rest on one prime.

        >>> Certificate(97).to_primo().split()[-2:]
        ['[Candidate]', 'N=$61']
        """
        with within(timeout, "writing the certificate"):
            return self._written("primo")

    def to_mpu(self, *, timeout: float | None = None) -> str:
        """The text that ``verify_prime`` of Perl's Math::Prime::Util takes.

        Raises:
            CertificateError: It has steps of ``morrison`` or ``kummer``.

        >>> Certificate.parse("[97, [2, 3]]").to_mpu().splitlines()[-6:]
        ['Type BLS5', 'N 97', 'Q[1] 3', 'A[0] 5', 'A[1] 5', '----']
        """
        with within(timeout, "writing the certificate"):
            return self._written("mpu")

    def to_json(self) -> str:
        """The text of a file in qring's own format, which holds every certificate.

        >>> print(Certificate(97).to_json())
        { "format": "qring-certificate", "version": 1, "n": "97", "steps": [] }
        """
        return self._written("json")

    def _written(self, format: str) -> str:
        try:
            n, steps = exact_proof(self.n, self.steps)
        except Malformed as malformed:
            raise CertificateError(f"the certificate is malformed at {CheckFailure(*malformed.args)}") from None
        return _WRITERS[format](n, steps)

    def __reduce__(self) -> tuple[Any, ...]:
        return type(self).parse, (self.to_json(),)

    def __repr__(self) -> str:
        return f"<Certificate for {brief(self.n)}, {len(self.steps)} step{'' if len(self.steps) == 1 else 's'}>"
