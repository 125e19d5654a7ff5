"""Reduction, composition, equivalence and the walk round a cycle. Principality and proved class groups rest on them."""

EUCLID = "tests/qring/_arith/test_euclid.py::test_"
FORMS = "tests/qring/_arith/test_forms.py::test_"
MATRICES = "tests/qring/forms/test_matrices.py::test_"


def tests(start, *words):
    return tuple(start + word for word in words)


ARITHMETIC = tests(FORMS, "reduction", "composition", "powers", "long_exponents", "the_bounds_of_the_kernels_of_forms")
WALKS = tests(FORMS, "distances", "walks", "the_limit", "a_long_step", "the_bounds_of_the_kernels_of_cycles")

TARGETS = [
    ("qring._arith.euclid", "partial_euclid _by _lehmer _WORD", (EUCLID,)),
    ("qring._arith.euclid_kernel", "word_steps _ lehmer", tests(EUCLID, "the_kernels")),
    ("qring._arith.forms", "is_reduced principal root reduce reduction _bal _plain _short", ARITHMETIC),
    ("qring._arith.forms", "compose _product power _WORD _HALF _EXPONENT _MARGIN", ARITHMETIC),
    ("qring._arith.forms", "steps then undone", tests(FORMS, "distances", "steps", "changes")),
    ("qring._arith.form_kernel", "reduc compose power", tests(FORMS, "the_kernels_of_forms")),
    ("qring._arith.cycles", "distance _advance basis_after _tree _WORD", WALKS),
    ("qring._arith.cycles", "_block", (*WALKS, *tests(FORMS, "the_kernels_of_cycles"))),
    ("qring._arith.cycle_kernel", "step advance word_basis", tests(FORMS, "the_kernels_of_cycles")),
    ("qring.forms._cycles", "offset equivalence", tests(MATRICES, "equivalence", "the_shorter", "other", "each")),
]

HARMLESS = {
    "It only chooses between ways that give the same result.": [
        *("partial_euclid: _HALVED_BITS", "_by_halves: length < _HALVED_BITS", "_by_halves: _HALVED_BITS: => if True"),
        *("_by_words: gain = ", "_by_words: KERNELS.repays(", "_by_words: if gain >= _LEAST_GAIN:"),
        *(
            "root_of: discriminant <= _LONG",
            "root_of: discriminant > _LONG",
            "compose: _SHORT_BITS",
            "power: _SHORT_BITS",
        ),
        *("then: QUICK_BITS", "basis_after: _BLOCK_STEPS", "_product: _LOPSIDED_BITS"),
    ],
    "It only changes how often the clock is looked at, or when a kernel is loaded.": [
        *("reduction: _LONG", "_plainly_reduced: _LONG", "_shortened: _LONG"),
        *("_advance: if fits: =>", "_advance: _STEP_SECONDS", "_advance: repays(1)", "_advance: repays(-1)"),
        *("_block: 2 * count + ", "_block: (2 + count)", "_block: 3 * count", "_block: 1 * count", "power: length + "),
    ],
}
