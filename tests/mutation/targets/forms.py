"""Reduction, composition, equivalence and the walk round a cycle. Principality and proved class groups rest on them."""

EUCLID = "tests/qring/_arith/test_euclid.py::test_"
FORMS = "tests/qring/_arith/test_forms.py::test_"
MATRICES = "tests/qring/forms/test_matrices.py::test_"


def tests(start, *words):
    return tuple(start + word for word in words)


ARITHMETIC = tests(FORMS, "reduction", "composition", "powers", "long_exponents", "the_kernels_of_forms")
ARITHMETIC_NAMES = (
    "is_reduced principal root reduce reduction _bal _plain _short compose _prod power _WORD _HALF _EXP _MARGIN"
)
WALKS = tests(FORMS, "distances", "walks", "the_limit", "the_kernels_of_cycles")

TARGETS = [
    ("qring._arith.euclid", "partial_euclid _by _lehmer _WORD", (EUCLID,)),
    ("qring._arith.euclid_kernel", "word_steps _ lehmer", tests(EUCLID, "the_kernels")),
    ("qring._arith.forms", ARITHMETIC_NAMES, ARITHMETIC),
    ("qring._arith.forms", "steps then undone", (*WALKS[:2], *tests(FORMS, "steps", "changes"))),
    ("qring._arith.form_kernel", "reduc compose power", ARITHMETIC[-1:]),
    ("qring._arith.cycles", "distance _advance basis_after _tree _block _WORD", WALKS),
    ("qring._arith.cycle_kernel", "step advance word_basis", WALKS[-1:]),
    ("qring.forms._cycles", "offset equivalence", tests(MATRICES, "equivalence", "the_shorter", "other", "each")),
]

HARMLESS = {}
