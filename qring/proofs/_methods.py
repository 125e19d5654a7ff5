"""The list of provers. A line here makes a function public, and a choice of ``prove`` and of the command.

Each takes n, ``timeout`` and ``force``, and returns a ``Verdict``.
"""

from typing import NamedTuple

# Each has a ``Certificate.to_...`` method.
FORMATS = {"pari": "PARI's format", "primo": "Primo's format", "mpu": "Math::Prime::Util's format", "json": "JSON"}


class Method(NamedTuple):
    home: str
    formats: tuple[str, ...] = ()  # those that hold each of its certificates
    takes_factors: bool = False


PROVERS = {
    "aks": Method("_aks.prover"),
    "agrawal": Method("_aks.prover"),
    "aprcl": Method("_aprcl"),
    "prove": Method("_prove", tuple(FORMATS)),
    "ecpp": Method("_ecpp.prover", tuple(FORMATS)),
    "pocklington": Method("_pocklington", ("pari", "mpu", "json"), takes_factors=True),
    "morrison": Method("_morrison", ("json",), takes_factors=True),
    "kummer": Method("_kummer", ("json",)),
}
