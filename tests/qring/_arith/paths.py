"""Fixtures that choose between the kernels and their twins."""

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
