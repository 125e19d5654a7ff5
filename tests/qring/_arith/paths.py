"""Fixtures that choose between the kernels and their twins."""

import importlib

import pytest

from polyff._runtime import policy


@pytest.fixture(params=["compiled", "portable"])
def path(request):
    """The test runs with every kernel, and again with none."""
    with policy._ruled_by(lambda family, saving: request.param == "compiled"):
        yield request.param


@pytest.fixture
def portable():
    """No kernel runs, except within ``eagerly()``."""
    with policy._ruled_by(lambda family, saving: False):
        yield


def interpret(family, monkeypatch):
    """The family's kernels are always chosen, and their source runs as Python. So a mutant need not be compiled."""
    module = importlib.import_module(family.module)
    for name, value in list(vars(module).items()):
        monkeypatch.setattr(module, name, getattr(value, "py_func", value))
    monkeypatch.setattr(module, "bit_length", lambda word: int(word).bit_length())
    monkeypatch.setitem(vars(family), "repays", lambda saving: True)
    return module
