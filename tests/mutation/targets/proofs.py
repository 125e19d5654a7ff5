"""The certificate checker, AKS, BPSW and their kernels."""

CHECKER = "qring.proofs._certificates"
CHECKS = "tests/qring/proofs/_certificates"
CONDITIONS = f"{CHECKS}/test_conditions.py::test_a_"


def definitions(*words):
    return tuple(f"{CHECKS}/test_definitions.py::test_{word}" for word in words)


CHAINS = tuple(
    f"{CHECKS}/test_certificates.py::test_{words}"
    for words in ("a_shortened", "the_order", "a_long_chain", "the_limit")
)
SHAPES = tuple(f"{CHECKS}/test_shapes.py::test_{words}" for words in ("a", "every", "the"))
NEIGHBOURS = definitions("pocklington", "bls5", "minus_one", "a_base", "morrison", "plus_one", "powers_in_steps")
KUMMER = definitions("kummer", "powers_in_a", "the_greatest", "units", "the_published", "every_base", "an_empty")
AKS = ("tests/qring/proofs/_aks/test_hypotheses.py",)
CYCLIC = "tests/polyff/_cyclic/test_boundaries.py"

TARGETS = [
    (f"{CHECKER}.checker", "", (CONDITIONS, *CHAINS, *SHAPES, *definitions("small_primes", "only_odd"))),
    (f"{CHECKER}.conditions", "", (CONDITIONS, *definitions("minus_one"))),
    (f"{CHECKER}.shapes", "", SHAPES),
    (f"{CHECKER}.steps", "", definitions("what_each", "small_primes")),
    (f"{CHECKER}.check_elliptic", "", (CONDITIONS, *definitions("elliptic", "a_multiple"))),
    (f"{CHECKER}.check_neighbours", "", (CONDITIONS, *NEIGHBOURS)),
    (f"{CHECKER}.check_kummer", "", (CONDITIONS, *KUMMER)),
    ("qring.proofs._aks.parameters", "aks_parameters SquaredLog _choose bernstein _exponent _binomials", AKS),
    ("qring.proofs._aks.prover", "_decide _small bernstein congruence agrawal _FACTORS", AKS),
    (
        "qring.primality._bpsw",
        "PROVED_BITS bpsw _odd passes strong",
        ("tests/qring/primality/test_boundaries.py",),
    ),
    ("polyff._cyclic.products", "slot_bits Packing", (f"{CYCLIC}::test_packed",)),
    (
        "polyff._cyclic.congruences",
        "_kernel_seconds _takes congruence_holds _uncompiled flint first",
        (f"{CYCLIC}::test_the_",),
    ),
    ("polyff._cyclic.kernel", "_reduce _square _first first", (f"{CYCLIC}::test_compiled",)),
    ("qring.sweeps._fermat_kernel", "_multiply _surviving", ("tests/qring/sweeps/test_fermat_kernel.py",)),
]

HARMLESS = {
    "It only chooses between ways that give the same result, or sets how many cores work.": [
        *("_faults: _SHARED_SECONDS", "_faults: Placement", "_faults: wait("),
        *("_faults: if workers == 1:", "_WINDOWED_BITS: ", "multiple: is not None: => if False:", "_ONE_CALL_BITS: "),
        *("multiple: if (total := ", "multiple: if k >= 2 and", "multiple: if k < 2 and", "multiple: if k > 3 and"),
        *("multiple: if k > 1 and", "by_windows: _WINDOW if False", "by_windows: k.bit_length() > _WINDOWED_BITS"),
        *("_WORD_BITS: ", "by_windows: m = n << n.bit_length()"),
        *("power: _ONE_CALL_BITS", "Quotient._square: in_order(", "Quotient._square: square_seconds("),
        *("_FACTORS_AT_ONCE: ", "_GIL_FREE: ", "_cofactor_powers: middle = "),
        *("Quotient._reduced: top = values[start:] if", "check_kummer: if coefficient: => if True:"),
        *("_odd_bpsw: if True else passes", "_odd_bpsw: if False else passes", "_odd_bpsw: PROVED_BITS else passes"),
        *("passes_strong_lucas: UNINTERRUPTED_BITS", "Packing.aks_congruence: multiply = "),
        *("_takes_kernel: n % 1 == 1", "_takes_kernel: n % 2 == 2", "_takes_kernel: saving >= 0"),
        *("_takes_kernel: saving > 1", "_takes_kernel: saving > -1"),
        *("_surviving: bases[bit] if False", "_surviving: bases[bit] <= p"),
    ],
    "It only changes what a progress bar, a time estimate or a refusal says.": [
        "_choose: congruence_seconds(",
    ],
    "It only moves a limit on the size of the input, or the moment of a refusal.": [
        *("aks_parameters: minimum=1", "_decide: is_hopeless = "),
        *("congruence_stage: force=False", "agrawal: AGRAWAL_SIZE.check(", "_odd_bpsw: TEST_SIZE.check("),
    ],
    "The value is not used, or only its sign.": [
        *("first_failure: unproved, index = ([(n, 0)], ", "_choose: AKSParameters(variant, None, range("),
        *("_choose_2002: return (n, ", "_first_failure: return -2"),
    ],
    "The same numbers pass: 1 is no strong probable prime, and 2 is even.": [
        *("is_small_prime: n < 1", "fault: step.n >= 2", "fault: step.n > 1"),
    ],
    "A table, a slot or a buffer only gets longer.": [
        *("by_windows: range(greatest * 2)", "by_windows: range(greatest // 1)", "first_failure: np.empty(4 * r"),
        *("by_windows: max((int(window, 3)", "by_windows: if greatest > 1: => if True:"),
        *("by_windows: if greatest >= 1", "by_windows: if greatest > 0"),
        *("Quotient._square: + 1) * 2", "Quotient._square: + 2) // 2", "Quotient._square: + 1) // 1"),
        *("slot_bits: 3 * bits + 2", "slot_bits: 2 * bits + 3", "Packing.__init__: (r + 1) * 2"),
        *("Packing.__init__: (r + 2) // 2", "Packing.__init__: (r + 1) // 1"),
    ],
    "It only steers a search, whose result is then checked, or adds candidates that fail.": [
        *("_BASES_TRIED: ", "searched_bases: candidates = ", "searched_bases: if primes else 0"),
        *("searched_bases: value != 0", "searched_bases: => if False:", "_odd_bpsw: witness = "),
        *("_choose_2002: floor_times(63)", "_choose_2004: r = bound - 1", "_choose_2004: r = bound + 0"),
        *("_choose_bernstein: best_cost", "_choose_bernstein: _LEAST_R", "_choose_bernstein: while not best_r or"),
        *("_choose_bernstein: _R_STEP", "_choose_bernstein: s += 2", "_choose_2002: // q, r) > 2"),
        "bernstein_inequality: i + j <= 2 + s",
    ],
    "The bounds on the logarithm stay true, and are refined until they agree.": [
        *("SquaredLog.__init__: self._refine(6", "SquaredLog._refine: dropped = max(0, mantissa.bit_length() - pl"),
        *("SquaredLog.floor_times: self._refine(2 + ", "SquaredLog.floor_times: self._refine(3 * "),
    ],
    "It leaves more to trial division, which proves as well.": [
        *("_choose: n > (count + 2) ** 2", "_choose: n > (count + 1) ** 3"),
    ],
    "A divisor of m, from 2 up, goes as often into m + 1; from 3 up, into m + 2. F = 2 leaves the primes 3 and 7.": [
        *("check_pocklington: (n + 1) // part", "check_pocklington: (n - 0) // part", "check_bls5: (n - 0) // part"),
        *("check_morrison: (n + 2) // part", "check_morrison: trace, n + 2,", "check_plus_one: (n + 2) // 2"),
        *("_require_bases: base, n - 0,", "searched_bases: mpz(base), n - 0,", "check_kummer: (size - 0) // q"),
        *("_choose_2002: (r + 1) // q", "_choose_2002: (r - 0) // q", "passes_strong_lucas: (2 - discriminant) // 4"),
        *("strong_lucas_in_steps: (n + 2).bit_length() - 1", "strong_lucas_in_steps: bit_test(n + 2,"),
    ],
    "Equality cannot hold there, or a later condition then fails.": [
        *("check_elliptic: excess >= 0", "check_elliptic: excess > 1 and", "check_elliptic: excess > -1"),
        *("check_pocklington: part ** 3 >= n", "check_plus_one: (2 * q - 1) ** 2 >= n", "_choose_2004: totient >= "),
        *("_choose: n >= (count + 1) ** 2", "_choose: n >= r"),
        *("_square: 2 * middle <= r", "_first_failure: top_bit >= n", "_multiply: if rest > p"),
    ],
    "n differs from this bound by a multiple of 2F^2, and the change lowers it by less.": [
        *("check_bls5: (r - 1) * part - 1)", "check_bls5: (r - 2) * part + 1)", "check_bls5: (r - 1) * part + 0)"),
    ],
    "n is odd, so an odd q makes s even, and 2 is in no gcd.": [
        *("check_plus_one: require(q % 2 == 1,", "check_plus_one: step.s % 1 == 0", "bernstein_conditions: mpz(2))"),
        "bernstein_conditions: modulus) > 2",
    ],
    "Outside these bounds a binomial is 0.": [
        *("bernstein_inequality: d <= r + 2", "bernstein_inequality: d <= r - 1", "bernstein_inequality: r - 2 + d"),
        *("bernstein_inequality: j <= r + 2 - d", "bernstein_inequality: j <= r - 1 - d"),
        *("bernstein_inequality: i - j <= 2 * s", "bernstein_inequality: i + j <= 3 * s"),
    ],
    "Leading zeros and a power of 2 as a factor change no zero; V(n + 1) = 0 would double the power of 2 in n + 1.": [
        *("strong_lucas_in_steps: (mpz(2), mpz(0))", "strong_lucas_in_steps: (n + 1).bit_length() + 1, 0"),
        *("strong_lucas_in_steps: (n + 1).bit_length() - 0, 0", "strong_lucas_in_steps: - 1, -1, -1)"),
    ],
    "A slot of 2n or 3n is a multiple of n too.": ["Packing._ones: self._even_slots << 2"],
    "It says the same in other words.": [
        *("_cofactor_powers: primes[-1]", "power: max(digits), 17)", "power: int(digit, 17)", "_decide: primes(1, n)"),
        "by_windows: if greatest > 2",
        *("_prime_factors: e + 2", "_prime_factors: if e == ", "Quotient._reduced: strict=False"),
        *("_choose: else range(-1)", "_small_conditions: primes(1, ", "agrawal: primes(4)"),
        *("_square: twice[place - r]", "_square: if False else 2 * middle - r", "_square: 3 * middle < r"),
    ],
}
