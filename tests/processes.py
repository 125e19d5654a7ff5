"""Python and the command, in processes of their own."""

import os
import signal
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
COMMAND = [sys.executable, "-m", "qring"]


def python(*arguments, cwd=ROOT, **environment):
    """The standard output of a run that must succeed."""
    environment |= {"PYTEST_ADDOPTS": ""}  # the options of this run are not meant for a pytest within it
    done = subprocess.run(
        [sys.executable, *arguments], capture_output=True, text=True, cwd=cwd, env=os.environ | environment, check=False
    )
    assert done.returncode == 0, done.stdout[-3000:] + done.stderr[-3000:]
    return done.stdout


def interrupt(setup, statement, after=1.0):
    """Press Ctrl-C during a statement that would run for hours. Returns the name of what it raised."""
    program = f"""
import signal
signal.signal(signal.SIGINT, signal.default_int_handler)
{setup}
print(flush=True)
try:
    {statement}
except KeyboardInterrupt as stop:
    print(type(stop).__name__)
"""
    with subprocess.Popen([sys.executable, "-c", program], stdout=subprocess.PIPE, text=True, cwd=ROOT) as child:
        try:
            child.stdout.readline()
            time.sleep(after)
            child.send_signal(signal.SIGINT)
            return child.communicate(timeout=60)[0].strip()
        finally:
            child.kill()


def wait_until(condition, seconds=120):
    deadline = time.monotonic() + seconds
    while not condition():
        assert time.monotonic() < deadline
        time.sleep(0.005)


def size(path):
    return path.stat().st_size if path.exists() else 0
