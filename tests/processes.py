"""Python and the command, in processes of their own."""

import ctypes
import os
import signal
import subprocess
import sys
import time
from pathlib import Path

ROOT = Path(__file__).parent.parent
SAMPLES = ROOT / "tests" / "samples"
COMMAND = [sys.executable, "-m", "qring"]
IS_WINDOWS = os.name == "nt"
IS_WINE = IS_WINDOWS and hasattr(ctypes.windll.ntdll, "wine_get_version")

# Windows sends Ctrl-C only to a whole console, the tests included, and there it raises SIGINT in a new thread.
# This does the same within the child, once its standard input is closed.
PRESS_ON_REQUEST = """
import os as _os, threading as _threading
_request = _os.dup(0)
_os.dup2(_os.open(_os.devnull, _os.O_RDONLY), 0)
_threading.Thread(target=lambda: (_os.read(_request, 1), signal.raise_signal(signal.SIGINT)), daemon=True).start()
"""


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
{PRESS_ON_REQUEST if IS_WINDOWS else ""}
print(flush=True)
try:
    {statement}
except KeyboardInterrupt as stop:
    print(type(stop).__name__)
"""
    pipes = {"stdin": subprocess.PIPE, "stdout": subprocess.PIPE}
    with subprocess.Popen([sys.executable, "-c", program], text=True, cwd=ROOT, **pipes) as child:
        try:
            child.stdout.readline()
            time.sleep(after)
            if not IS_WINDOWS:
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
