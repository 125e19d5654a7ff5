"""A fixture that runs a test with every kernel, and again with none."""

import pytest

from polyff._runtime import policy


@pytest.fixture(params=["compiled", "portable"])
def path(request):
    with policy._ruled_by(lambda family, saving: request.param == "compiled"):
        yield request.param
