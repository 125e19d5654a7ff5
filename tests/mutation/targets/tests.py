"""The probable-prime tests of integers and of rings, the moduli that they run on, and their kernels."""

QUOTIENTS = "qring.quadratic._quotients"
ROUNDS = "tests/qring/primality/test_rounds.py"
WORDS = "tests/qring/primality/test_kernel.py::test_the_"
MODULI = "tests/qring/quadratic/_quotients/test_moduli.py"
ELEMENTS = "tests/qring/quadratic/_quotients/test_prime_kernel.py"

TARGETS = [
    ("qring.primality._rounds", "passes run_test first_witness count_liars even_verdict as_base", (ROUNDS,)),
    ("qring.primality._integer_tests", "_modulus fermat solovay miller _miller", (ROUNDS,)),
    ("qring.primality._bpsw", "_TRIAL _ByCommon is_prime", (ROUNDS,)),
    ("qring._arith.moduli", "IntegerModulus", (ROUNDS, MODULI)),
    (f"{QUOTIENTS}.moduli", "_STRONG quotient CyclicModulus PairModulus", (MODULI,)),
    ("qring.quadratic._integers.jacobi", "symbol", (MODULI,)),
    (f"{QUOTIENTS}.primality", "named_test aks_congruence through_norm _of_rational _with_strong", (MODULI,)),
    (f"{QUOTIENTS}.aks", "", (MODULI,)),
    (f"{QUOTIENTS}.primality", "is_prime", (ELEMENTS,)),
    (f"{QUOTIENTS}.prime_kernel", "kind_of_verdict", (ELEMENTS,)),
    ("qring._arith.prime_kernel", "_exact _small _passes first_failure", (f"{WORDS}verdicts", f"{WORDS}lucas")),
]

HARMLESS = {}
