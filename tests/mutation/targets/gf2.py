"""Irreducibility and primitivity over GF(2), on Python's integers and in the kernels for a word or two."""


def definitions(*words):
    return tuple(f"tests/polyff/_gf2/test_definitions.py::test_{word}" for word in words)


TARGETS = [
    (
        "polyff._gf2.plain",
        "degree reverse _spread _gathered multiply remainder gcd sparse_terms Plain Spread _SPREAD _PARITY _REVERSED",
        definitions("plain"),
    ),
    ("polyff._gf2.factoring", "rabin swan with_low is_irreducible", definitions("irreducible")),
    ("polyff._gf2.order", "_order irreducible keep order", definitions("primitive", "irreducible_and")),
    ("polyff._gf2.assumptions", "unproved", definitions("assumed")),
    ("polyff._listing", "_Search _of_bit _LONGEST", definitions("listed")),
    (
        "polyff._gf2.short",
        "_cofactors ShortKernels.is ShortKernels.order ShortKernels.sift",
        definitions("the_kernels"),
    ),
    (
        "polyff._gf2.short_kernel",
        "_modulus _times _reduced _power _is is _first first sift",
        definitions("the_kernels"),
    ),
]

HARMLESS = {}
