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

HARMLESS = {
    "It only chooses between ways that give the same result.": [
        *("_SPREAD_TERMS: ", "_SPREAD_SQUARINGS: ", "_SPREAD_BITS: = 255", "multiply: if a.bit_count()"),
        *("multiply: _SPREAD_BITS: => if False:", "multiply: if (a | b)", "multiply: > _SPREAD_TERMS"),
        *("multiply: <= _SPREAD_TERMS", "sparse_terms: if not ", "sparse_terms: return terms if"),
        *("PlainModulus._reduce: is None: => if True:", "with_low_terms: max("),
        *("is_irreducible: TEST_SECONDS + r", "_order_and_doubt: _ORDER_SECONDS * r + r"),
        *("_order_and_doubt: (_ORDER_SECONDS + r)", "_order_and_doubt: r + len(", "_Search._every: TEST_SECONDS + "),
        *("_LONGEST_BLOCK: 2 << 13", "_LONGEST_BLOCK: 1 << 14", "_LONGEST_BLOCK: 1 << 12"),
        *("_Search._tested: SHORT_DEGREE", "_Search._of_weight: SHORT_DEGREE: => elif False:"),
        *("_Search._of_weight: elif terms == 3:", "_Search._of_weight: r >= SHORT_DEGREE"),
        *("_Search._of_weight: r < SHORT_DEGREE", "_modulus: 64 if False", "_modulus: < 64", "_modulus: <= 63"),
    ],
    "It only changes how far factors are sought first. Rabin's test then finds any that was missed.": [
        *("is_irreducible: if f % 2 == 0:", "is_irreducible: or weight // 2", "is_irreducible: weight % 2 == -1"),
        *("is_irreducible: degrees(f)[1]): => if False:", "is_irreducible: weight == 4", "is_irreducible: weight == 2"),
        *("is_irreducible: depth = ", "is_irreducible: scan(1, ", "is_irreducible: singly=True"),
        "is_irreducible: scan.done < r: => if False:",
        *("_Search._tested: sieve_depth(r)): => if False:", "_Search._tested: if f.bit_count() % 2 == 0:"),
        *("sift: if _is_irreducible(", "sift: weight(f) // 2"),
        *("_Search._tested: small_factor(f, 2,", "_Search._tested: small_factor(f, 0,"),
    ],
    "All candidates have one degree, and the kernel reads only the first.": [
        *("ShortKernels.sift: candidates[-1]", "ShortKernels.sift: candidates[:2]"),
    ],
    "It changes only the reciprocal's lowest term, which is shifted out of each product.": [
        *("_modulus: series = wide(1)", "_modulus: degree(u) > 0", "_modulus: degree(u) >= 1"),
    ],
    "It reads one more bit of the exponent, which is 0.": ["_power: degree(exponent) + 2"],
    "Rabin's test holds with x + 1 for x, and with any further degrees below r in the product.": [
        *("_is_irreducible: wide(3)", "_is_irreducible: if r % d == 0: => if True:"),
    ],
    "x^(2^r) + x is never 1 modulo f: the degree of each factor, and so r, would hold more twos than r does.": [
        *("_is_irreducible: power ^ x)) > 0", "_is_irreducible: power ^ x)) >= 1"),
    ],
    "Its callers ask only for the sign.": ["_first_that_gives_one: return -2"],
    "It only adds zeros in front.": ["_gathered: * 8 + 1", "_gathered: // 7 + 1", "_gathered: // 8 + 2"],
    "With all primes known, x to the order found is 1.": [
        *("_order_and_doubt: (order, modulus.power", "_order_and_doubt: rest >= 1", "_order_and_doubt: rest > 0"),
    ],
    "The number that it treats otherwise does not occur: 2 divides no 2^r - 1, 2^64 is no prime, and 2 is not odd.": [
        *("_order_and_doubt: rest > 2", "irreducible_is_primitive: rest > 2", "unproved_primes: prime <= WORD"),
        "_Search._of_weight: terms > 2",
    ],
    "The further candidates have even weight, so x + 1 divides them.": ["_Search._of_weight: self.r - 0"],
}
