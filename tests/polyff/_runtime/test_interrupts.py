"""Ctrl-C at the worst moments of a first call: it must arrive, and the same call must then work."""

import pytest

from tests.processes import python

PROGRAM = """
import signal, sys
import polyff, qring
from polyff._runtime.policy import eagerly

signal.signal(signal.SIGINT, signal.default_int_handler)
presses = [signal.SIGINT]
eager = lambda function, *a, **k: eagerly()(function)(*a, **k)

def press():
    if presses:
        signal.raise_signal(presses.pop())

{trap}
try:
    {call}
except KeyboardInterrupt:
    print("stopped")
assert signal.getsignal(signal.SIGINT) is signal.default_int_handler
print({call})
"""

IN_AN_IMPORT = """
class Finder:
    def find_spec(self, name, *_):
        if name.startswith({library!r} + "."):
            modules.append(sys.modules[{library!r}])
            assert modules[0] is modules[-1], "imported twice"
            if len(modules) == 10:
                press()

modules = []
sys.meta_path.insert(0, Finder())
"""

IN_A_CALLBACK_OF_LLVM = """
from llvmlite.binding import ExecutionEngine

install = ExecutionEngine.set_object_cache
ExecutionEngine.set_object_cache = lambda self, notify, get: install(self, lambda *a: (press(), notify(*a)), get)
presses.clear()
import qring.sweeps._fermat_filter
presses.append(signal.SIGINT)
"""

P, Q = 10**23 + 117, 10**24 + 7
FACTOR, FACTORS = f"list(qring.factoring.factor({P * Q}, rng=1))", [P, Q]
SMALL_SIEVE = "qring.sweeps._fermat_filter.by_sieve(range(2, 600), [2])"
PSEUDOPRIMES = [(341, 2), (561, 2)]


@pytest.mark.parametrize(
    ("library", "call", "expected"),
    [
        ("numpy", FACTOR, FACTORS),
        ("numba", f"list(eager(qring.factoring.factor, {P * Q}))", FACTORS),
        ("numba", "polyff.kernel_paths()[-1]", "python"),
        ("numba", "eager(qring.proofs.aks, 2**61 - 1).status.name", "PRIME"),
        ("numba", "eager(qring.sweeps.agrawal, 2, 10**5, workers=1)", []),
        ("galois", "polyff.BinaryPoly.trinomial(7, 1).order()", 127),
        ("sympy", "qring.QuadraticRing(-1)(3, 2).norm()", 13),
        ("sympy", "polyff.BinaryPoly.Int(7).to_sympy().degree()", 2),
        ("flint", "polyff.CyclicRing(7, 3, 'factors').x ** 3 == 1", True),
    ],
)
def test_while_a_library_loads(library, call, expected):
    program = PROGRAM.format(trap=IN_AN_IMPORT.format(library=library), call=call)
    assert python("-c", program) == f"stopped\n{expected}\n"


def test_while_llvm_calls_back(tmp_path):
    program = PROGRAM.format(trap=IN_A_CALLBACK_OF_LLVM, call=SMALL_SIEVE)
    assert python("-c", program, NUMBA_CACHE_DIR=str(tmp_path)) == f"stopped\n{PSEUDOPRIMES}\n"


AT_A_PASS = """
from numba.core import event

class Listener(event.Listener):
    passes = 0

    def on_start(self, _):
        self.passes += 1

    def on_end(self, _):
        if self.passes == last:
            stop()

listener = Listener()
event.register("numba:run_pass", listener)
"""


def test_the_compiler_stops_at_its_next_pass_and_can_start_again(tmp_path):
    program = f"""
import itertools, signal
import qring.sweeps._fermat_filter
{AT_A_PASS}
signal.signal(signal.SIGINT, signal.default_int_handler)
stop = lambda: signal.raise_signal(signal.SIGINT)
for attempt in itertools.count():
    listener.passes, last = 0, 1 + attempt**2
    try:
        print({SMALL_SIEVE}, attempt > 4)
        break
    except KeyboardInterrupt:
        assert listener.passes <= last + 1
"""
    assert python("-c", program, NUMBA_CACHE_DIR=str(tmp_path)) == f"{PSEUDOPRIMES} True\n"


def test_cancelling_stops_the_compiler_in_a_worker(tmp_path):
    program = f"""
import concurrent.futures, threading, polyff
{AT_A_PASS}
cancel = threading.Event()
stop, last = cancel.set, 30
with concurrent.futures.ThreadPoolExecutor() as pool:
    error = pool.submit(polyff.classify_trinomials, 44497, cancel=cancel).exception()
print(type(error) is concurrent.futures.CancelledError, listener.passes - last)
"""
    assert python("-c", program, NUMBA_CACHE_DIR=str(tmp_path), POLYFF_KERNELS="portable") == "True 1\n"


def test_the_handler_of_another_library_stays():
    program = """
import signal
from polyff._runtime.interrupts import uninterrupted

signal.signal(signal.SIGINT, signal.default_int_handler)
with uninterrupted():
    signal.signal(signal.SIGINT, lambda *_: print("theirs"))
with uninterrupted():
    signal.raise_signal(signal.SIGINT)
    print("ours")
"""
    assert python("-c", program) == "theirs\nours\n"
