import pytest

from polyff import kernel_paths


@pytest.fixture(params=kernel_paths())
def path(request, monkeypatch):
    """Run a test on each kernel path of this machine, and on Python's integers."""
    monkeypatch.setenv("POLYFF_KERNELS", request.param)
    return request.param
