"""Reduction, composition, equivalence and the walk round a cycle. Principality and proved class groups rest on them."""

EUCLID = "tests/qring/_arith/test_euclid.py::test_"
FORMS = "tests/qring/_arith/test_forms.py::test_"
MATRICES = "tests/qring/forms/test_matrices.py::test_"


def tests(start, *words):
    return tuple(start + word for word in words)


ARITHMETIC = tests(
    FORMS,
    "reduction",
    "composition",
    "powers",
    "long_exponents",
    "shortcuts",
    "the_list",
    "the_bounds_of_the_kernels_of_forms",
)
WALKS = tests(FORMS, "distances", "walks", "the_limit", "a_long_step", "the_bounds_of_the_kernels_of_cycles")

NEGATIVE = ("<= 0", "< 1", "< -1")
STEP = ("root >= size", "a >= 0", "a > -1", "- b < root")

TARGETS = [
    (
        "qring._arith.euclid",
        "partial_euclid _by _packed _lehmer _WORD",
        tests(EUCLID, "short", "by", "leading", "long", "the_kernels"),
    ),
    ("qring._arith.euclid_kernel", "word_steps _ lehmer", tests(EUCLID, "the_source", "a_sure")),
    ("qring._arith.forms", "is_reduced principal root reduce reduction _bal _plain _short", ARITHMETIC),
    ("qring._arith.forms", "compose _product power _WORD _HALF _EXPONENT _MARGIN", ARITHMETIC),
    ("qring._arith.forms", "steps then undone", tests(FORMS, "distances", "steps", "changes")),
    ("qring._arith.form_kernel", "reduc compose power", tests(FORMS, "the_source_of_the_kernels_of_forms")),
    ("qring._arith.cycles", "distance _advance basis_after _tree _WORD", WALKS),
    ("qring._arith.cycles", "_block", (*WALKS, *tests(FORMS, "the_source_of_the_kernels_of_cycles"))),
    ("qring._arith.cycle_kernel", "step advance word_basis", tests(FORMS, "the_source_of_the_kernels_of_cycles")),
    ("qring.forms._cycles", "offset equivalence", tests(MATRICES, "equivalence", "the_shorter", "other", "each")),
]

HARMLESS = {
    "It only chooses whether to pack the cofactors, leaves them room enough, or leaves a step to the caller's loop.": [
        *("_by_words: => elif False:", "_by_words: gain > _PACKED_GAIN", "_by_words: bit_length() < bits:"),
        *("_packed: () + bits + 2", "_packed: - bits + 3", "_packed: - bits + 1", "_packed: mpz(1) << shift - 2"),
        *("_packed: shift) + half)", "_packed: (mpz(2) << bits", "_packed: while second > least"),
    ],
    "It only chooses between ways that give the same form, and the same matrix up to an automorphism.": [
        *("partial_euclid: _HALVED_BITS", "_by_halves: _HALVED_BITS", "_by_halves: bits: => while False"),
        *("_by_words: gain = ", "_by_words: KERNELS.repays(", "_by_words: if gain >= _LEAST_GAIN:"),
        *("_by_words: _WORD_BITS: => if False", "_by_words: < _WORD_BITS", "_by_words: _LEAST_GAIN: => while False"),
        *("_by_words: > bits + _LEAST_GAIN", "root_of: else int(", "compose: _SHORT_BITS", "power: _SHORT_BITS"),
        *("reduction: if is_long: =>", "reduction: _LOPSIDED_BITS", "reduction: if is_long:", "then: QUICK_BITS"),
        *("_product: _LOPSIDED_BITS", "_product: a1 != a2: => if True", "_product: common > 1: => if True"),
        *("_product: common >= 1", "_product: common > 0", "power: exponent == 1: => if False", "power: exponent == 0"),
        *(
            "basis_after: _BLOCK_STEPS",
            "_tree: _BLOCK_STEPS: => if True",
            "_tree: count < _BLOCK",
            "_tree: count >= _B",
        ),
        *(
            "compose: a1 != a2: => if True",
            "compose: common > 1: => if True",
            "compose: common >= 1",
            "compose: common > 0",
        ),
        *("equivalence: if count: => if True", "offset: behind = distance("),
    ],
    "It only changes how often the clock is looked at, when a kernel is loaded, or the weight of a long step.": [
        *("reduction: _LONG", "_plainly_reduced: _LONG", "_shortened: _LONG", "power: length + ", "distance: // 63"),
        *("_advance: if fits: =>", "_advance: _STEP_SECONDS", "_advance: repays(1)", "_advance: repays(-1)"),
        *("_advance: count <= _STRIDE", "_advance: second): => if True"),
        *("_block: 2 * count + ", "_block: (2 + count)", "_block: 3 * count", "_block: 1 * count"),
    ],
    "It only chooses which way round a cycle is tried, and either gives an equivalence.": [
        *("offset: _SHORT_BITS: => if False", "offset: < _SHORT_BITS", "offset: behind <= ahead", "offset: [:-1]"),
        *("offset: _NEARBY - 1", "offset: _NEARBY + 2", "offset: _NEARBY + 0"),
    ],
    "The rounds on the leading bits are shorter, longer or fewer, and each still keeps above the bound.": [
        *("_by_halves: length // 5", "_by_halves: length // 3", "_by_halves: bit_length() // 3", "_by_halves: 2) - 3"),
        *("_by_halves: 2) - 1", "_by_halves: 2 * gain + 2", "_by_halves: 1 * gain", "_by_halves: 2 * gain - 3"),
        *("_by_halves: 2 * gain - 1", "_by_halves: gain + 2): => if False", "_by_halves: if top_b.bit_length() >"),
        *("_by_halves: gain > _LEAST", "_by_halves: gain <= _LEAST", "_by_halves: top_a >= ", "_by_halves: top_a < "),
        "_by_halves: > gain + 3",
    ],
    "The shortcut ends a little earlier or later, within its margin.": [
        *("_MARGIN_BITS: ", "_balanced: // 2 - 1)", "_balanced: // 2 + 2)", "_balanced: // 2 + 0)"),
        *(
            "_shortened: else 0)) + 1",
            "_shortened: (2 << bits",
            "_shortened: root else 1)",
            "_shortened: root else -1)",
        ),
        *(
            "_shortened: else 0)) - 2",
            "_shortened: else 0)) - 0",
            "_shortened: r0 <= 3 * r1",
            "_shortened: r0 < 4 * r1",
        ),
        *("_product: max(bits, 1)", "_product: max(bits, -1)"),
    ],
    "A kernel stops sooner or later, and its caller goes on from there.": [
        *("_sure_steps: abs(s) > least", "_sure_steps: remainder <= abs(cofactor)", "_sure_steps: y - remainder <= "),
        *(
            "advance: count <= most",
            "advance: second): => if True",
            "word_basis: >= 62",
            "word_basis: > 61",
            "word_basis: > 63",
        ),
    ],
    "There is room to spare, or the range has more numbers that are no solutions.": [
        *("_WORD_BITS: _WORD_BITS = 63", "_WORD_BITS: _WORD_BITS = 61", "_lehmer: * 32 * 4", "_lehmer: // 31"),
        *("reduced_forms: -discriminant * 3", "reduced_forms: -discriminant // 2", "reduced_forms: // 3) + 2"),
        *(
            "_combine: int64(1)",
            "lehmer: limbs[-2]",
            "reduced_forms: range(0, ",
            "reduced_forms: range(0 - a",
            "reduced_forms: a + 2)",
        ),
    ],
    "The two differ only at a value that cannot occur, or at which they agree.": [
        *(
            "_lehmer: sign >= 0",
            "_lehmer: sign > -1",
            "_by_halves: abs(v0)) <= ",
            "principal_form: root - discriminant",
        ),
        *(f"{owner}: discriminant {test}" for owner in ("is_reduced", "root_of", "offset") for test in NEGATIVE),
        *(f"{owner}: {test}" for owner in ("reduction", "_plainly_reduced") for test in STEP),
        *("steps: root >= size", "steps: c >= 0", "steps: c > -1", "_advance: c >= 0", "_advance: c > -1"),
        *("is_reduced: - b < root", "power: exponent >= 0", "power: exponent > -1"),
        *("_shortened: v1 >= 0", "_shortened: v1 > -1", "_shortened: modulus >= 0", "_shortened: modulus > -1"),
        *("reduction: a <= 0", "reduction: a < 1", "step: c <= 0", "step: c < 1", "_shortened: v1 > 1"),
        *("compose: a2 >= 0", "compose: a2 > -1", "compose: half >= 0", "compose: half > -1"),
        *("_shortened: modulus > 1", "equivalence: count >= 0", "equivalence: count > -1"),
    ],
}
