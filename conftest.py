"""Settings for the tests and for the examples in docstrings."""

import os
import random

import gmpy2
import pytest
from hypothesis import HealthCheck, settings

from tests import randomness

os.environ.setdefault("MPLBACKEND", "agg")  # no example opens a window

settings.register_profile(
    "seeded",
    derandomize=not randomness.IS_FREE,
    deadline=None,
    max_examples=60 * randomness.MULTIPLIER,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")


@pytest.hookimpl(tryfirst=True)
def pytest_configure(config):
    config.addinivalue_line("markers", "random: draws its cases; see tests/randomness.py")
    if randomness.IS_FREE:
        config.option.hypothesis_seed = str(randomness.SEED)


def pytest_generate_tests(metafunc):
    if "turn" in metafunc.fixturenames and randomness.MULTIPLIER > 1:
        metafunc.parametrize("turn", range(randomness.MULTIPLIER))


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    for item in items:
        if "seed" in getattr(item, "fixturenames", ()) or hasattr(getattr(item, "obj", None), "hypothesis"):
            item.add_marker("random")


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport(item):
    report = yield
    if report.failed and item.get_closest_marker("random"):
        setting = f"QRING_TEST_MULTIPLIER={randomness.MULTIPLIER} QRING_TEST_SEED={randomness.SEED}"
        report.sections.append(("seed", f"to repeat: {setting}" if randomness.IS_FREE else "the fixed seed, 0"))
    return report


@pytest.fixture
def turn():
    return 0


@pytest.fixture
def seed(request, turn):
    """An integer that differs between tests, and between the turns of one."""
    return randomness.seed_of(request.node.nodeid)


@pytest.fixture
def rng(seed):
    return random.Random(seed)


@pytest.fixture(autouse=True)
def strict_gmpy2():
    """The caller's context must have no effect on us, so every test runs under one that breaks any use of it."""
    traps = dict.fromkeys(["trap_inexact", "trap_overflow", "trap_underflow", "trap_erange", "trap_divzero"], True)
    with gmpy2.context(precision=2, emax=4, rational_division=True, **traps):
        yield


@pytest.fixture(scope="session")
def pari():
    from tests.oracle import need_pari, pari

    need_pari()
    return pari
