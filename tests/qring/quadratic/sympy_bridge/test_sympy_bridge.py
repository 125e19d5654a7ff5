"""The hooks are all needed, leave SymPy as it was for everyone else, and fail one at a time on a SymPy that changed."""

import inspect
import pkgutil
import re
from pathlib import Path

import pytest
import sympy

from qring.quadratic.sympy_bridge import HOOKS
from qring.quadratic.sympy_bridge._hooks import TESTED_SYMPY
from tests.processes import ROOT, python

GROUND_TYPES = ["python", "gmpy", "flint"]
POLYS = Path(sympy.__file__).parent / "polys"

each_hook = pytest.mark.parametrize("hook", [hook for hook in HOOKS if hook.proof], ids=lambda hook: hook.purpose)
on_tested_sympy = pytest.mark.skipif(
    not sympy.__version__.startswith(TESTED_SYMPY), reason="a later SymPy may have mended or moved it"
)


def passed(output):
    return int(re.search(r"(\d+) passed", output)[1])


@each_hook
def test_a_hook_gives_its_known_answers(hook):
    assert hook.proof()


@on_tested_sympy
@each_hook
def test_sympy_gets_them_wrong_without_it(hook, monkeypatch):
    monkeypatch.setattr(hook, "action", None)
    assert not hook.is_proved()


@on_tested_sympy
@each_hook
def test_the_functions_that_would_refuse_exist(hook):
    assert all(callable(pkgutil.resolve_name(f"sympy.{path}")) for path in hook.entrances)


def test_a_hooked_function_still_shows_its_own_help_and_source():
    assert list(inspect.signature(sympy.gcd).parameters) == ["f", "g", "gens", "args"]
    assert "Compute GCD" in sympy.gcd.__doc__
    assert "def gcd(" in inspect.getsource(sympy.gcd)
    assert sympy.gcd(f=4, g=6) == 2


def sympys_own_tests(directory, *paths):
    (directory / "pytest.ini").touch()
    options = ["-q", "-p", "qring.quadratic", "-p", "no:cacheprovider", "-c", "pytest.ini", "--assert=plain"]
    options += ["-m", "not slow and not tooslow"]  # SymPy's own default
    return passed(python("-m", "pytest", *options, *map(str, paths), cwd=directory))


def test_sympys_tests_of_the_most_hooked_modules_pass(tmp_path):
    paths = [POLYS / "tests" / f"test_{name}.py" for name in ("rings", "fields", "polyoptions", "euclidtools")]
    assert sympys_own_tests(tmp_path, *paths, POLYS / "domains" / "tests" / "test_domains.py") > 150


@pytest.mark.slow
def test_all_of_sympys_tests_of_polynomials_and_number_theory_pass(tmp_path):
    others = ["ntheory", "functions/combinatorial", "solvers/tests/test_polysys.py"]
    assert sympys_own_tests(tmp_path, POLYS, *(POLYS.parent / name for name in others)) > 2150


@pytest.mark.parametrize("ground_types", GROUND_TYPES)
def test_the_tutorial_and_the_known_answers_on_each_ground_type(ground_types):
    program = """
from sympy.external.gmpy import GROUND_TYPES
from qring.quadratic.sympy_bridge import HOOKS
from tests.test_docs import ROOT, blocks, failures
wrong = sum(failures(blocks(ROOT / "docs" / page, "pycon"), page, {}) for page in ("sympy.md", "residue-fields.md"))
print(GROUND_TYPES, wrong, all(hook.proof() for hook in HOOKS if hook.proof))
"""
    assert python("-c", program, SYMPY_GROUND_TYPES=ground_types) == f"{ground_types} 0 True\n"


@pytest.mark.slow
@pytest.mark.parametrize("ground_types", GROUND_TYPES)
def test_the_ring_tests_pass_on_each_ground_type(ground_types):
    options = [str(Path(__file__).parent.parent), str(ROOT / "qring" / "quadratic"), "--ignore", __file__]
    assert passed(python("-m", "pytest", "-q", *options, SYMPY_GROUND_TYPES=ground_types)) > 1000


SURVEY = """
import warnings
from sympy import Poly, ZZ, gcd, ring, sqrt
from sympy.abc import x
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    from qring import QuadraticRing
from qring.errors import UndecidedError
for warning in caught:
    print("warning:", warning.message)
K = QuadraticRing(2)
f, t = Poly(x**2 - 2, x, domain=K), ring("t", K)[1]
for name, check in {
    "elements": lambda: K(3, 1) * K(3, -1) == 7 and K(3, 1).is_prime(),
    "products": lambda: (f * f).degree() == 4,
    "factors": lambda: len(f.factor_list()[1]) == 2,
    "gcds": lambda: gcd(2, sqrt(2), domain=K) == sqrt(2),
    "printing": lambda: str(t + K(1, -1)) == "t + 1 - sqrt(2)",
    "integers": lambda: len(Poly(x**2 - 1).factor_list()[1]) == 2 and str(ring("t", ZZ)[1] - 1) == "t - 1",
}.items():
    try:
        assert check(), name
    except UndecidedError as error:
        print(f"{name}:", error)
"""

NEXT_VERSION = "sympy.__version__ = '1.99.0'\n"
RENAMED = """
from sympy.polys import factortools as module
source = inspect.getsource(module.dmp_factor_list).replace("dup_factor_list", "renamed")
exec(source + inspect.getsource(module.dup_factor_list).replace("dup_factor_list", "renamed"), vars(module))
sympy.polys.polyclasses.dmp_factor_list = module.dmp_factor_list
del module.dup_factor_list
"""
NEW_PARAMETER = """
kind = sympy.polys.rings.PolyElement
kind.str = lambda f, printer, precedence, *patterns, style, old=kind.str: old(f, printer, precedence, *patterns)
sympy.printing.str.StrPrinter._print_PolyElement = lambda printer, f: f.str(
    printer, sympy.printing.str.PRECEDENCE, "%s**%s", "*", style=None
)
"""
NOTHING_TO_REFUSE = """
source = inspect.getsource(sympy.polys.polytools._polifyit).replace("_sympify", "sympify")
exec(source, vars(sympy.polys.polytools))
sympy.Poly.__mul__ = sympy.polys.polytools._polifyit(sympy.Poly.mul)
del sympy.polys.polytools._sympify
"""


@on_tested_sympy
@pytest.mark.parametrize(
    ("change", "lost"),
    [
        pytest.param(NEXT_VERSION, None, id="only the version"),
        pytest.param(RENAMED, "factors: qring has switched off factoring", id="renamed"),
        pytest.param(NEXT_VERSION + NEW_PARAMETER, "printing: qring has switched off printing", id="new parameter"),
        pytest.param(NOTHING_TO_REFUSE, "warning: qring has switched off arithmetic", id="nothing to refuse"),
    ],
)
def test_a_changed_sympy_loses_only_what_needs_the_hook(change, lost):
    lines = python("-c", f"import inspect, sympy\n{change}{SURVEY}").splitlines()
    assert [line[: len(lost or "")] for line in lines] == ([lost] if lost else [])
    assert all(re.search(r"fails on SymPy 1\.\d+.*sympy==1\.14", line) for line in lines)
