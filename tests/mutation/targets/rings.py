"""The ring's Jacobi symbol, the primality of an ideal, and principality."""

INTEGERS = "qring.quadratic._integers"
SYMBOLS = "tests/qring/quadratic/_integers/test_jacobi.py::test_"
GENERATORS = "tests/qring/quadratic/_integers/test_generators.py::test_"
PRIMALITY = (f"{SYMBOLS}an_ideal_is_prime_when_its_quotient_is_a_field[-", f"{SYMBOLS}a_probable_prime_ideal")
PRINCIPALITY = (
    "small_ideals[portable",
    "a_long_cycle_is_refused_only_when_it_must_be_walked[portable",
    "the_kernel_is",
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

HARMLESS = {}
