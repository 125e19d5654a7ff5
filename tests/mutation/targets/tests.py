"""The probable-prime tests of integers and of rings, the moduli that they run on, and their kernels."""

QUOTIENTS = "qring.quadratic._quotients"
ROUNDS = "tests/qring/primality/test_rounds.py"
WORDS = tuple(
    f"tests/qring/primality/test_kernel.py::test_the_{name}"
    for name in (
        "verdicts_are_those_of_the_twin[interpreted",
        "lucas_test_has_selfridges_parameters[interpreted",
        "first",
    )
)
MODULI = "tests/qring/quadratic/_quotients/test_moduli.py"
ELEMENTS = "tests/qring/quadratic/_quotients/test_prime_kernel.py::test_interpreted"

TARGETS = [
    ("qring.primality._rounds", "passes run_test first_witness count_liars even_verdict as_base", (ROUNDS,)),
    ("qring.primality._integer_tests", "_modulus fermat solovay miller _miller", (ROUNDS,)),
    ("qring.primality._bpsw", "_TRIAL _ByCommon is_prime", (ROUNDS, *WORDS)),
    ("qring._arith.moduli", "IntegerModulus", (ROUNDS, MODULI)),
    (f"{QUOTIENTS}.moduli", "quotient CyclicModulus PairModulus", (MODULI,)),
    ("qring.quadratic._integers.jacobi", "symbol", (MODULI,)),
    (f"{QUOTIENTS}.primality", "named_test aks_congruence through_norm _composite _of_rational _with", (MODULI,)),
    (f"{QUOTIENTS}.aks", "", (MODULI,)),
    (f"{QUOTIENTS}.primality", "is_prime", (ELEMENTS,)),
    (f"{QUOTIENTS}.prime_kernel", "kind_of_verdict", (ELEMENTS,)),
    ("qring._arith.prime_kernel", "_exact _small _passes first_failure", WORDS),
]

HARMLESS = {
    "It only chooses between ways that give the same verdict, or what is kept.": [
        *("_ByCommonDivisor.__missing__: _FIRST_PRODUCT", "is_prime: type(n) is not int: => if True:"),
        *("is_prime: if n < _TRIAL_BOUND: => if True:", "is_prime: n <= _TRIAL_BOUND", "is_prime: if common > 2"),
        *("is_prime: repays(_KERNEL_SAVING): => if False:", "is_prime: is not None: => if False:"),
        *("is_prime: _TRIAL_SQUARE < n", "is_prime: n <= _TRIAL_SQUARE", "is_prime: n <= KERNEL_BOUND"),
        *("quotient: if False else", "quotient: lattice[0] == 0", "congruence_holds: content == 1: => if False:"),
        *("congruence_holds: content == 0", "is_prime: if common > 1: => if False:", "is_prime: if common < 1"),
        *("is_prime: _KERNEL_BITS", "is_prime: if _KERNELS.repays(", "is_prime: if kind: => if False:"),
        *("_composite: is None: => if True:", "_composite: _KEPT_WITNESSES"),
        *("kind_of_verdict: >= _MOST_NORM", "kind_of_verdict: ** 3 + "),
    ],
    "The same numbers are tried: 0 and 1 are no primes, and neither are 999 and 1000.": [
        "_TRIAL_BOUND: ",
        "_miller: primes(1,",
    ],
    "The symbol is 0 only for a non-unit, and no power of that is 1 or -1.": [
        *("passes_solovay_strassen: return modulus.power(", "passes_solovay_strassen: symbol >= 0"),
        "passes_solovay_strassen: symbol > -1",
    ],
    "The size is odd, and loses its lowest bit in the shift.": ["passes_miller_rabin: modulus.size - 0"],
    "If a^(2^i * t) = -1, each residue field has a size of 1 modulo 2^(i + 1), and so has the ring: i < twos.": [
        *("passes_miller_rabin: range(twos + 1)", "passes_miller_rabin: range(twos - 0)"),
    ],
    "It only steers the search for a witness, which is then checked.": [
        *("_with_strong_witness: random.Random(", "_with_strong_witness: randrange(2,"),
    ],
    "That value does not come here.": [
        *("kind_of_verdict: norm <= TRIAL_BOUND", "kind_of_verdict: failure <= 0", "kind_of_verdict: failure < 1"),
        *("_passes_lucas: discriminant >= 0", "_passes_lucas: discriminant > 1", "_passes_lucas: discriminant > -1"),
        "first_failure: n <= TRIAL_BOUND",
    ],
    "The value is the same: a product with 0, the quotient 0, or the higher bits of an even n + 1 or D - 1.": [
        *("_exact_quotient: product_difference(", "_exact_quotient: 0 <= quotient", "_exact_quotient: -1 < quotient"),
        *("_passes_lucas: (discriminant + 1) // 4", "_passes_lucas: (discriminant - 0) // 4"),
        *("_passes_lucas: bit_length(n + 2)", "_passes_lucas: if n + 2 >>"),
    ],
    "It leaves more primes to BPSW, which they pass.": [
        *("first_failure: ** 2: => if False:", "first_failure: TRIAL_BOUND ** 1"),
    ],
    "The two polynomials have the same length.": ["congruence_holds: strict=False"],
}
