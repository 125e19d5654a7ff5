"""What a type checker is told of the callable packages is what they are."""

import ast
import importlib
import inspect

import pytest

from tests.processes import ROOT


def arguments(function):
    return ast.unparse(function.args).removeprefix("cls, ")


@pytest.mark.parametrize("name", ["crosscheck", "reproduce"])
def test_the_stub_has_the_names_and_the_signature_of_the_package(name):
    stub = ast.parse((ROOT / "qring" / "_support" / "callable_packages.pyi").read_text(encoding="utf-8"))
    (declared,) = (node for node in stub.body if getattr(node, "name", None) == name)
    *attributes, call = declared.body
    package = importlib.import_module(f"qring.{name}")
    targets = [node.target if isinstance(node, ast.AnnAssign) else node.targets[0] for node in attributes]
    assert sorted(target.id for target in targets) == sorted(package.__all__)
    assert arguments(call) == arguments(ast.parse(inspect.getsource(getattr(package, name))).body[0])
