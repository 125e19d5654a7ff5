"""PARI, the independent system that the tests compare with. Where cypari is absent, a test that uses it is skipped."""

import importlib.util
import signal

import pytest

HAS_PARI = importlib.util.find_spec("cypari") is not None


def need_pari():
    if not HAS_PARI:
        pytest.skip("it compares with PARI, and cypari is not installed")


class _Absent:
    def __call__(self, *_):
        need_pari()

    def __getattr__(self, name):
        if name.startswith("_"):  # pytest and doctest ask this of every name in a module
            raise AttributeError(name)
        return lambda *_, **__: need_pari()


def _load():
    numbers = [getattr(signal, name) for name in ("SIGINT", "SIGALRM") if hasattr(signal, name)]
    handlers = {number: signal.getsignal(number) for number in numbers}
    from cypari import pari

    for number, handler in handlers.items():  # importing cypari replaces them
        signal.signal(number, handler)
    pari.allocatemem(1 << 26, 1 << 31, silent=True)
    return pari


pari = _load() if HAS_PARI else _Absent()
