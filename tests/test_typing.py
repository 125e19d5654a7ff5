"""A user's type checker sees real types, and catches a misspelt name."""

import re

import pytest

from tests.processes import ROOT, python

PROGRAM = """
from typing import assert_type

import polyff
import qring
from polyff import LCG, BinaryPoly
from qring import Ideal, QuadraticField, QuadraticInteger, QuadraticRational, QuadraticRing, Verdict
from qring.forms import QuadraticForm, class_group

K = QuadraticRing(-7)
z, F, f = K(3, 2), K.get_field(), BinaryPoly.Int(19)
assert_type(K, QuadraticRing)
assert_type(z * z + 1, QuadraticInteger)
assert_type(pow(z, 5, 7), QuadraticInteger)
assert_type(z.ring, QuadraticRing)
assert_type(z.norm(), int)
assert_type(z.is_prime(proof=True), Verdict)
assert_type(F, QuadraticField)
assert_type(F(z), QuadraticRational)
assert_type(F(z) / 2, QuadraticRational)
assert_type(K.ideal(z) * K.ideal(2), Ideal)
assert_type(K.residues(7)(z).lift(), QuadraticInteger)
assert_type((qring.modular.ResidueRing(7)(3) ** 2).lift(), int)
assert_type(class_group(-23).generators[0] ** 2, QuadraticForm)
assert_type(f + f * f % f, BinaryPoly)
assert_type(LCG(5, 1, 16).period(), int)
assert_type(qring.crosscheck(91), qring.crosscheck.CrossCheck)
assert_type(qring.factoring.factor(91), dict[int, int])
assert_type(qring.proofs.prove(97), Verdict)
assert_type(qring.proofs.ecpp(97), Verdict)

qring.QuadraticRng  # wrong
qring.proofs.porve  # wrong
qring.factoring.facter  # wrong
qring.forms.class_numbr  # wrong
qring.sweeps.trinomial  # wrong
polyff.BinaryPolly  # wrong
z.nrom()  # wrong
K.fundamental_unti()  # wrong
K.ideal(z).is_principle()  # wrong
F(z).nrom()  # wrong
f.is_primitve()  # wrong
z.is_prime(prove=True)  # wrong
"""


def test_a_users_program_under_mypy(tmp_path):
    pytest.importorskip("mypy", reason="mypy comes with the lint extra")
    (tmp_path / "program.py").write_text(PROGRAM, encoding="utf-8")
    run = "from mypy import api; print(api.run(['--config-file=', '--follow-imports=silent', 'program.py'])[0])"
    report = python("-c", run, cwd=tmp_path, MYPYPATH=str(ROOT))
    marked = [number for number, line in enumerate(PROGRAM.splitlines(), 1) if line.endswith("# wrong")]
    assert list(map(int, re.findall(r"^program.py:(\d+): error", report, re.MULTILINE))) == marked, report
