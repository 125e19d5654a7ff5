"""The hooks leave SymPy as it was for everyone else."""

import re
from pathlib import Path

import pytest
import sympy

from tests.processes import python

RING_TESTS = [f"tests/qring/quadratic/test_{name}.py" for name in ("elements", "division", "sympy")]


def passed(output):
    return int(re.search(r"(\d+) passed", output)[1])


def test_sympys_own_tests_pass_with_the_hooks_in_place(tmp_path):
    polys = Path(sympy.__file__).parent / "polys"
    paths = [polys / "domains", polys / "matrices", polys / "tests" / "test_polytools.py"]
    (tmp_path / "pytest.ini").touch()
    options = ["-q", "-p", "qring.quadratic", "-p", "no:cacheprovider", "-c", "pytest.ini"]
    options += ["-m", "not slow and not tooslow"]  # SymPy's own default
    assert passed(python("-m", "pytest", *options, *map(str, paths), cwd=tmp_path)) > 1000


@pytest.mark.parametrize("ground_types", ["python", "gmpy", "flint"])
def test_the_ring_tests_pass_on_each_ground_type(ground_types):
    program = "from sympy.external.gmpy import GROUND_TYPES; print(GROUND_TYPES)"
    assert python("-c", program, SYMPY_GROUND_TYPES=ground_types).strip() == ground_types
    assert passed(python("-m", "pytest", "-q", *RING_TESTS, SYMPY_GROUND_TYPES=ground_types)) > 400


@pytest.mark.slow
@pytest.mark.parametrize("ground_types", ["python", "gmpy", "flint"])
def test_the_rest_of_the_ring_tests_pass_on_each_ground_type(ground_types):
    paths = [f"tests/qring/quadratic/test_{name}.py" for name in ("ideals", "primality", "residues")]
    assert passed(python("-m", "pytest", "-q", *paths, SYMPY_GROUND_TYPES=ground_types)) > 400


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ("sympy.__version__ = '1.99.0'", "the version differs"),
        ("del sympy.polys.rings.PolyElement._term_div", "_term_div is missing"),
        ("sympy.polys.densearith.dup_rr_div = lambda f, g: 0", "dup_rr_div has other parameters"),
    ],
)
def test_a_sympy_that_does_not_fit_is_refused_and_left_alone(change, cause):
    program = f"""
import sympy
{change}
unify = sympy.Domain.unify
try:
    from qring import QuadraticRing
except ImportError as error:
    print(error, sympy.Domain.unify is unify)
"""
    assert re.search(f"{cause}.* True$", python("-c", program))
