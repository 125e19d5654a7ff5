"""Killed commands, full disks, lost workers and Ctrl-C."""

import os
import subprocess
import sys
import threading
import time
from concurrent.futures import BrokenExecutor, Executor, Future, ProcessPoolExecutor, ThreadPoolExecutor
from multiprocessing import get_context

import pytest

from polyff._runtime.cancelling import checkpoint
from qring import sweeps
from qring.errors import TimeLimitError, UndecidedError
from qring.reproduce._published import PRIMITIVE_TRINOMIALS
from qring.sweeps._engine.runner import run
from qring.sweeps._mersenne import MersenneSearch
from qring.sweeps._trinomials import TrinomialSearch
from tests.processes import COMMAND, interrupt, python, size, wait_until
from tests.qring.sweeps.journals import execute, records

posix = pytest.mark.skipif(os.name != "posix", reason="needs a POSIX limit on the size of a file")


@pytest.mark.parametrize(("words", "step"), [(["trinomials", "23209"], 30_000), (["mersenne", "3300"], 2000)])
def test_a_command_killed_at_random_moments_ends_like_an_unbroken_one(words, step, tmp_path, rng):
    whole, broken, source = tmp_path / "whole", tmp_path / "broken", rng
    answer = python("-m", "qring", *words, "--journal", str(whole))
    kept, unfinished = set(), 0
    for attempt in range(5):
        target = size(broken) + (source.randrange(1, step) if attempt else 1)
        with subprocess.Popen([*COMMAND, *words, "--journal", broken], stdout=subprocess.DEVNULL) as command:
            wait_until(lambda: size(broken) >= target or command.poll() is not None)  # noqa: B023
            time.sleep(source.random() / 50)
            command.kill()
        rows = set(execute(broken, "SELECT * FROM chunks")) if attempt else set()
        assert rows >= kept
        kept, unfinished = rows, unfinished + (0 < len(rows) < len(execute(whole, "SELECT start FROM chunks")))
    assert unfinished
    assert python("-m", "qring", *words, "--journal", str(broken)) == answer
    assert records(broken) == records(whole)


def test_a_write_cut_short_is_rolled_back(tmp_path):
    path = tmp_path / "j"
    sweeps.trinomials(1279, journal=path)
    whole = records(path)
    program = (
        "import os, sqlite3, sys; d = sqlite3.connect(sys.argv[1]); d.execute('PRAGMA cache_size = 1');"
        "d.execute('UPDATE chunks SET records = zeroblob(99999)'); os.kill(os.getpid(), 9)"
    )
    subprocess.run([sys.executable, "-c", program, path], check=False)
    assert size(tmp_path / "j-journal")
    assert sweeps.verify(path)
    assert records(path) == whole


@posix
def test_a_full_disk_loses_nothing(tmp_path):
    path = tmp_path / "j"
    program = (
        "import resource, sys, polyff, qring.cli, qring.sweeps; polyff.primitive_trinomials(4423);"
        "resource.setrlimit(resource.RLIMIT_FSIZE, (30000, 30000)); sys.exit(qring.cli.main(sys.argv[1:]))"
    )
    words = ["trinomials", "4423", "--journal", path]
    done = subprocess.run([sys.executable, "-c", program, *words], capture_output=True, text=True, check=False)
    assert done.returncode == 2
    assert "cannot be written" in done.stderr
    assert "Traceback" not in done.stderr
    report = sweeps.verify(path)
    assert report.gaps
    assert report.checked
    assert not report.failures
    assert sweeps.trinomials(4423, journal=path) == PRIMITIVE_TRINOMIALS[4423]
    assert sweeps.verify(path)


class DyingSearch(MersenneSearch):
    """The process that gets the chunk of 521 dies: once, or with no marker file every time."""

    marker = None

    def run(self, chunk):
        if 521 in chunk and not (self.marker and self.marker.exists()):
            if self.marker:
                self.marker.touch()
            os._exit(1)
        return super().run(chunk)


def test_the_chunk_of_a_lost_local_worker_is_run_again(tmp_path):
    search = DyingSearch(100, 1300)
    search.marker = tmp_path / "died"
    assert run(search, None, None, 2).found == [107, 127, 521, 607, 1279]
    assert search.marker.exists()


def test_a_chunk_that_always_kills_its_worker_is_named(tmp_path):
    with pytest.raises(UndecidedError, match=r"chunk p = \d+ to \d+ failed.*3 times"):
        run(DyingSearch(100, 1300), tmp_path / "j", None, 2)
    assert sweeps.mersenne_exponents(100, 1300, journal=tmp_path / "j") == [107, 127, 521, 607, 1279]


def test_a_broken_executor_leaves_a_sound_journal(tmp_path):
    with ProcessPoolExecutor(1, get_context("spawn")) as executor, pytest.raises(UndecidedError, match="BrokenProcess"):
        run(DyingSearch(100, 1300), tmp_path / "j", executor, None)
    report = sweeps.verify(tmp_path / "j", workers=1)
    assert (report.found, report.failures) == ([107, 127], [])


class Breaking(Executor):
    """It finishes three chunks, and refuses the fourth before the runner has looked at them."""

    left = 3

    def submit(self, function, *arguments):
        if not self.left:
            raise BrokenExecutor("no more workers")
        self.left -= 1
        future = Future()
        future.set_result(function(*arguments))
        return future


def test_an_executor_that_refuses_a_chunk_loses_none_that_finished(tmp_path):
    with pytest.raises(UndecidedError, match=r"s = 193 to 256 failed \(BrokenExecutor: no more workers"):
        sweeps.trinomials(1279, journal=tmp_path / "j", executor=Breaking(), workers=4)
    assert sweeps.verify(tmp_path / "j").gaps == [range(193, 640)]


class Counting(Executor):
    """It finishes one chunk at a time, the newest first, and notes how many were ever waiting."""

    def __init__(self):
        self.waiting, self.most, self.open = [], 0, True
        threading.Thread(target=self.serve, daemon=True).start()

    def submit(self, function, *arguments):
        self.waiting.append((future := Future(), function, arguments))
        self.most = max(self.most, len(self.waiting))
        return future

    def serve(self):
        while self.open:
            time.sleep(0.005)
            if self.waiting:
                future, function, arguments = self.waiting.pop()
                future.set_result(function(*arguments))

    def shutdown(self, *arguments, **options):
        self.open = False


def test_chunks_in_flight_are_bounded_and_may_finish_in_any_order():
    with Counting() as executor:
        assert sweeps.trinomials(4423, executor=executor, workers=3) == PRIMITIVE_TRINOMIALS[4423]
    assert executor.most <= 6


def test_finished_chunks_are_kept_when_another_fails(tmp_path, monkeypatch):
    original = TrinomialSearch.run
    monkeypatch.setattr(
        TrinomialSearch, "run", lambda search, chunk: 1 / 0 if 200 in chunk else original(search, chunk)
    )
    with ThreadPoolExecutor(1) as executor, pytest.raises(UndecidedError, match=r"s = 193 to 256.*ZeroDivisionError"):
        sweeps.trinomials(1279, journal=tmp_path / "j", executor=executor)
    assert sweeps.verify(tmp_path / "j").gaps[0].start == 193


@pytest.mark.parametrize("workers", [1, 2])
def test_a_search_out_of_time_keeps_its_finished_chunks(workers, tmp_path, monkeypatch):
    path, original = tmp_path / "j", TrinomialSearch.run

    def stuck_at_200(search, chunk):
        while 200 in chunk:
            time.sleep(0.01)
            checkpoint()
        return original(search, chunk)

    sweeps.trinomials(1279)  # so that the time is not spent on loading
    with monkeypatch.context() as patch:
        patch.setattr(TrinomialSearch, "run", stuck_at_200)
        with pytest.raises(TimeLimitError, match="the search did not end"):
            sweeps.trinomials(1279, journal=path, workers=workers, timeout=1.5)
    assert sweeps.verify(path).gaps[0].start == 193
    assert sweeps.trinomials(1279, journal=path) == PRIMITIVE_TRINOMIALS[1279]


LONG = ["mersenne_exponents(10**6, 2 * 10**6", "agrawal(2**45", "class_numbers(-(10**11), 0, 9", "pseudoprimes(2**45"]


@pytest.mark.parametrize("call", LONG)
def test_every_search_ends_at_its_timeout(call):
    with pytest.raises(TimeLimitError):
        eval(f"sweeps.{call}, workers=1, timeout=0.05)")


@pytest.mark.parametrize("call", ["trinomials(3021377", *LONG[:3]])
def test_ctrl_c_stops_a_search(call):
    assert interrupt("from qring.sweeps import *", f"{call})", after=2) == "KeyboardInterrupt"
