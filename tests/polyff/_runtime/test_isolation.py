import os
import time

import pytest

from polyff._runtime.isolation import Worker, run_isolated
from qring.errors import TimeLimitError, UndecidedError


def test_results_and_errors_come_back():
    assert run_isolated(pow, 3, 100_000) == 3**100_000
    with pytest.raises(ZeroDivisionError):
        run_isolated(divmod, 1, 0)


def test_a_slow_call_is_cut_off():
    with pytest.raises(TimeLimitError):
        run_isolated(time.sleep, 600, timeout=0.3)


def test_a_dead_child_is_an_error():
    with pytest.raises(UndecidedError, match="status 9"):
        run_isolated(os._exit, 9)


def test_a_worker_keeps_its_process_until_it_is_cut_off():
    with Worker() as worker:
        first = worker.call(os.getpid)
        assert worker.call(print, "noise") is None
        assert worker.call(os.getpid) == first != os.getpid()
        with pytest.raises(TimeoutError):
            worker.call(time.sleep, 600, timeout=0.1)
        assert worker.call(os.getpid) != first
