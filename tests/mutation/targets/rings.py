"""The ring's Jacobi symbol, the primality of an ideal, and principality."""

INTEGERS = "qring.quadratic._integers"
SYMBOLS = "tests/qring/quadratic/_integers/test_jacobi.py::test_"
GENERATORS = "tests/qring/quadratic/_integers/test_generators.py::test_"
PRIMALITY = (f"{SYMBOLS}an_ideal_is_prime_when_its_quotient_is_a_field[-", f"{SYMBOLS}a_probable_prime_ideal")
PRINCIPALITY = (
    "small_ideals[portable",
    "a_planted_generator_is_found_whatever_the_limit[portable",
    "a_long_cycle_is_refused_only_when_it_must_be_walked[portable",
    "any_basis_leads_to_the_generator[portable",
    "the_kernel_is_given",
)
EQUIVALENCE = tuple(f"{GENERATORS}equivalence[portable-{ring}" for ring in ("-23", "(-3,6)", "(5,4)"))

TARGETS = [
    (f"{INTEGERS}.jacobi", "", (f"{SYMBOLS}the_symbol_is_the_product_over_the_primes[-", f"{SYMBOLS}an_element_its")),
    (f"{INTEGERS}.prime_ideals", "prime_below", PRIMALITY),
    ("qring.quadratic._ideals", "Ideal.is_prime", PRIMALITY),
    (f"{INTEGERS}.generators", "WORD_ _short some_ _steps is_principal", tuple(GENERATORS + t for t in PRINCIPALITY)),
    (f"{INTEGERS}.generators", "are_equivalent", EQUIVALENCE),
    (f"{INTEGERS}.kernel", "is_principal", (f"{GENERATORS}the_kernel_by_itself",)),
]

HARMLESS = {
    "It is a short cut to what the general case gives too.": [
        *("reduction: if g >= 1:", "reduction: if g > 0:", "_modulo_integer: if False", "_modulo_integer: n == 0"),
        *("some_generator: if index == 1: => if False", "some_generator: if index == 0"),
        *("some_generator: if abs(form[0]) == 1: => if False", "some_generator: if abs(form[0]) == 0"),
        "some_generator: if True else basis",
    ],
    "A modulus with the content 2 has an even norm, and is refused either way.": [
        *("reduction: if g > 2:", "_modulo_integer: n == 2"),
    ],
    "No discriminant is 0 or -1.": [
        *("_steps_to_one: if D <= 0", "_steps_to_one: if D < 1", "_steps_to_one: if D < -1"),
        *("is_principal: if D <= 0", "is_principal: if D < 1", "is_principal: if D < -1"),
    ],
    "The root of a negative D only has to be at most a, and first_b is not read before first_a is set.": [
        *("is_principal: max(D, 1)", "is_principal: 0)), 0, 1)", "is_principal: 0)), 0, -1)"),
    ],
    "It marks a later form of the cycle. The answer is still False only when a form comes again.": [
        *("is_principal: 2 * a - b < root", "is_principal: 3 * a - b <= root"),
    ],
    "Wherever Euclid's algorithm stops, it leaves a basis of the ideal, and that is reduced in full.": [
        *("_short_basis: root = ", "_short_basis: bound = "),
    ],
    "It gives the kernel less, or only what it can hold, and the twin has the same answer.": [
        *("WORD_INDEX: 1 << 30", "WORD_DISCRIMINANT: 1 << 39", "is_principal: WORD_INDEX: => if False"),
        *("is_principal: abs(a) <= WORD_INDEX", "is_principal: is_compiled = abs(D) < WORD_DISCRIMINANT"),
    ],
}
