"""A real Dask scheduler and workers, each a process on the loopback interface."""

import contextlib
import json
import subprocess
import sys

import pytest

from tests.processes import IS_WINE, size, wait_until


@contextlib.contextmanager
def dask(*words, cwd=None):
    local = ["--host", "127.0.0.1", "--no-dashboard", "--dashboard-address", "127.0.0.1:0"]
    command = [sys.executable, "-m", "dask", *words, *local]
    with subprocess.Popen(command, stderr=subprocess.DEVNULL, cwd=cwd) as process:
        try:
            yield process
        finally:
            process.kill()


def worker(address, folder):
    return dask("worker", address, "--no-nanny", "--nthreads", "1", "--local-directory", folder, cwd=folder)


@contextlib.contextmanager
def scheduler_in(folder):
    """The scheduler's process and its address."""
    if IS_WINE:
        pytest.skip("Dask waits for ever for Windows's coarse clock, which wine does not have")
    ready = folder / "scheduler.json"
    with dask("scheduler", "--port", "0", "--scheduler-file", ready) as scheduler:
        wait_until(lambda: size(ready) and ready.read_text().rstrip().endswith("}"))
        yield scheduler, json.loads(ready.read_text())["address"]
