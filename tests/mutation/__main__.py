"""Change the code that verdicts rest on, one small step at a time, and list each change that the tests do not notice.

A word that names a module of ``targets`` selects that part; any other selects the mutants whose module or label holds
it. A mutant runs in a fork, until its first failing test.

The exit status is 1 if one survives that its part of ``targets`` does not explain. Linux only.
"""

import gc
import importlib
import os
import resource
import signal
import sys
import time
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from polyff._runtime import cache
from tests.mutation.mutants import apply, mutants_of
from tests.mutation.targets import PARTS
from tests.processes import ROOT

SPARE_BYTES = 1 << 31
SPARE_SECONDS = 0.5  # a test that needs this beyond 4 times its usual CPU time counts as failed
STUCK_SECONDS = 120  # and so does one that waits for ever, as after a mutant has damaged the heap


def run_in_fork(prepare, items, usual):
    """The CPU time of each test, up to the first that fails, crashes or runs on."""
    reading, writing = os.pipe()
    if (child := os.fork()) == 0:
        try:
            os.dup2(os.open(os.devnull, os.O_WRONLY), 2)
            size = int(Path("/proc/self/statm").read_text().split()[0]) * resource.getpagesize() + SPARE_BYTES
            resource.setrlimit(resource.RLIMIT_AS, (size, size))
            resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
            prepare()
            for item, following in zip(items, [*items[1:], None], strict=True):
                start = time.process_time()
                if usual:
                    signal.setitimer(signal.ITIMER_PROF, SPARE_SECONDS + 4 * usual[item])
                    signal.alarm(STUCK_SECONDS)
                if any(report.failed for report in runtestprotocol(item, log=False, nextitem=following)):
                    break
                os.write(writing, f"{time.process_time() - start} ".encode())
        finally:
            os._exit(0)
    os.close(writing)
    with open(reading) as pipe:
        times = list(map(float, pipe.read().split()))
    os.waitpid(child, 0)
    return times


def survivors(module, mutants, items):
    if len(times := run_in_fork(lambda: None, items, None)) < len(items):
        pytest.exit(f"{items[len(times)].nodeid} fails without any change", 2)
    # Whichever test comes first pays for the compiler.
    usual = {
        item: seconds + max(times) * ("kernel" in module.__name__) for item, seconds in zip(items, times, strict=True)
    }
    items = sorted(items, key=usual.get)
    for mutant in mutants:
        passed = len(run_in_fork(lambda mutant=mutant: apply(module, mutant), items, usual))
        if passed == len(items):
            yield mutant
        else:  # the next mutant is much like this one
            items.insert(0, items.pop(passed))


class Plugin:
    def __init__(self, parts, words):
        self.parts, self.words, self.count = parts, words, 0

    def pytest_runtestloop(self, session):
        for item in session.items:  # to describe a failure takes longer than to find it
            item.repr_failure = item._repr_failure_py = lambda *_, **__: ""
        gc.freeze()
        for part in self.parts:
            self.run(part, session)
        return True

    def run(self, part, session):
        patterns = [pattern for patterns in part.HARMLESS.values() for pattern in patterns]
        unused = set(patterns)
        for name, owners, tests in part.TARGETS:
            module, chosen, harmless = importlib.import_module(name), [], 0
            for mutant in mutants_of(module):
                if owners and not mutant.owner.startswith(tuple(owners.split())):
                    continue
                unused -= (matching := {pattern for pattern in patterns if explains(pattern, mutant.label)})
                harmless += bool(matching)
                if not matching and any(word in f"{name} {mutant.label}" for word in self.words or [""]):
                    chosen.append(mutant)
            if chosen:
                print(f"{name}: {len(chosen)} mutants, and {harmless} known to be harmless", flush=True)
                for mutant in survivors(
                    module, chosen, [item for item in session.items if item.nodeid.startswith(tests)]
                ):
                    print(f"  SURVIVED line {mutant.line}, {mutant.label}", flush=True)
                    self.count += 1
        for pattern in unused:
            print(f"no mutant matches {pattern!r} any more")


def explains(pattern, label):
    owner, _, text = pattern.partition(": ")
    return label.startswith(f"{owner}: ") and text in label


def main():
    os.chdir(ROOT)
    cache.read, cache.write = (lambda *_: None), (lambda *_: False)  # a mutant must be compiled, and never stored
    for library in ("flint", "tests.oracle"):  # once, and not in each fork
        importlib.import_module(library)
    importlib.import_module("numba").njit(lambda: 0)()
    named = {part.__name__.rpartition(".")[2]: part for part in PARTS}
    parts = [named[word] for word in sys.argv[1:] if word in named] or PARTS
    plugin = Plugin(parts, [word for word in sys.argv[1:] if word not in named])
    files = sorted({test.partition("::")[0] for part in parts for _, _, tests in part.TARGETS for test in tests})
    options = ["-qq", "-s", "--tb=no", "--assert=plain", "-p", "no:cacheprovider", "-p", "no:faulthandler"]
    status = pytest.main([*files, *options], [plugin])
    print(f"{plugin.count} survived")
    return int(status or plugin.count > 0)


if __name__ == "__main__":
    sys.exit(main())
