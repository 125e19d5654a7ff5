"""One way to ask: the same argument does the same job in every public function, and reaches the work below it.

Every public function has an example. Each is run here under a watcher, which sees what the call does underneath.
"""

import contextlib
import doctest
import functools
import inspect
import linecache
import math
import sys

import pytest

import polyff
from polyff._runtime.cancelling import seconds_left
from polyff._runtime.limits import Limit
from polyff._runtime.progress import Progress
from qring import errors, factoring
from tests import released

# For each argument and each reason to do without it: the ends of the names.
EXEMPT = {
    "timeout": {
        "Its timeout is for each system, which is then listed as cut off.": [
            "crosscheck",
            "CrossChecker.check",
            "check_polynomial",
        ],
        "It is quick, and keeps force for its methods.": ["CyclicRing.__init__", "Montgomery.__init__"],
        "The deadline is on its search for factors, which leaves a proof a few powers.": ["morrison", "pocklington"],
    },
    "force": {
        "Its own limit keeps the work far below the others.": [
            "measure_crossovers",
            "agrawal",
            "agrawal_report",
            "class_numbers",
        ],
        "Its inputs are fixed.": ["reproduce"],
        "Its example passes a test of the user's own.": ["QuadraticInteger.is_prime"],
    },
    "factors": {
        "Its inputs are fixed, small or its own.": ["reproduce", "plots.classes", "plots.factoring_times"],
    },
}


@functools.cache
def functions():
    """Each public function, method and constructor, by its name within its package."""
    found = {}
    for name, value in released.public_values():
        members = {"": value}
        if inspect.isclass(value) and not issubclass(value, BaseException):
            names = ["__init__", "__new__", *(member for member in released.own_members(value) if member[0] != "_")]
            members = {f".{member}": getattr(value, member) for member in names}
        for suffix, member in members.items():
            function = inspect.unwrap(getattr(member, "__func__", member)) if callable(member) else None
            if inspect.isfunction(function) and released.is_ours(function) and name != "qring.cli.main":
                found.setdefault(function.__code__, (name + suffix, function, function.__doc__ or value.__doc__))
    return found


def arguments(function):
    return inspect.signature(function).parameters


class Watcher:
    """Gives the outermost public call a deadline and ``force``, and notes where they fail to arrive."""

    def __init__(self):
        self.faults, self.outermost = {argument: {} for argument in EXEMPT}, None

    def __call__(self, frame, event, _):
        if event == "return" and frame is self.outermost:
            self.outermost = None
        elif event == "call" and self.outermost is not None:
            if frame.f_code.co_name in ("__init__", "check", "factor"):
                self.look_at(frame)
        elif event == "call" and frame.f_code in functions() and frame.f_back.f_globals.get("__name__") == "example":
            self.outermost, given = frame, frame.f_locals
            if given.get("timeout", 0) is None:
                given["timeout"] = 10**6
            if "force" in given:
                given["force"] = True

    def look_at(self, frame):
        name, function, _ = functions()[self.outermost.f_code]
        caller = f"{frame.f_back.f_globals.get('__name__')}.{frame.f_back.f_code.co_name}"
        if frame.f_code is Progress.__init__.__code__ and seconds_left() == math.inf:
            self.faults["timeout"][name] = f"{caller} shows progress with no deadline"
        if frame.f_code is Limit.check.__code__ and frame.f_locals["self"].lifts and not frame.f_locals["force"]:
            self.faults["force"][name] = f"force does not reach {caller}"
        if frame.f_code is factoring.factor.__code__ and "factors" not in arguments(function):
            self.faults["factors"][name] = f"{caller} factors"


@pytest.fixture(scope="module")
def faults(tmp_path_factory):
    watcher, texts = Watcher(), {text: function for _, function, text in functions().values() if text}
    with contextlib.chdir(tmp_path_factory.mktemp("examples")):
        for text, function in texts.items():
            if (
                function.__name__ != "compile_kernels" and "LimitError: the limit" not in text
            ):  # forced, it would not end
                run_example(text, vars(polyff) | function.__globals__ | {"__name__": "example"}, watcher)
    return watcher.faults


def run_example(text, names, watcher):
    example = doctest.DocTestParser().get_doctest(text, names, "example", None, 0)
    linecache.clearcache()  # doctest would look at each of those files again
    sys.setprofile(watcher)
    try:
        doctest.DocTestRunner().run(example, out=len)  # what it prints is another test's business
    finally:
        sys.setprofile(None)
        watcher.outermost = None


def unexplained(argument, faults):
    exempt = tuple(f".{name}" for names in EXEMPT[argument].values() for name in names)
    return "\n".join(f"{name}: {fault}" for name, fault in sorted(faults.items()) if not name.endswith(exempt))


@pytest.mark.parametrize("argument", EXEMPT)
def test_each_argument_is_there_and_reaches_the_work(argument, faults):
    if missing := unexplained(argument, faults[argument]):
        pytest.fail(missing, pytrace=False)


def test_what_has_a_limit_or_factors_can_take_long():
    lacking = {
        name: "it has force= or factors=, but no timeout="
        for name, function, _ in functions().values()
        if {"force", "factors"} & set(arguments(function)) and "timeout" not in arguments(function)
    }
    if missing := unexplained("timeout", lacking):
        pytest.fail(missing, pytrace=False)


@pytest.mark.parametrize(("ending", "argument"), [(".is_prime", "proof"), (".prove_prime", "method")])
def test_a_proof_is_asked_for_in_one_way(ending, argument):
    named = {name: function for name, function, _ in functions().values() if name.endswith(ending)}
    assert named
    assert [name for name, function in named.items() if argument not in arguments(function)] == []


def test_one_clause_catches_every_timeout():
    classes = [value for _, value in released.public_values() if inspect.isclass(value)]
    timeouts = [kind for kind in classes if issubclass(kind, TimeoutError)]
    assert factoring.FactorizationTimeout in timeouts
    assert [kind for kind in timeouts if not issubclass(kind, errors.TimeLimitError)] == []
