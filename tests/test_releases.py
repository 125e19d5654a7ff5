"""A program written against a release keeps working, and so do its pickles. ``tests.released`` wrote the samples."""

import copy
import functools
import inspect
import json
import pickle
import pkgutil

import pytest

import polyff
from qring import crosscheck, longint
from tests import released
from tests.processes import SAMPLES

NAMES = sorted(SAMPLES.glob("names-*.json"))
PICKLES = sorted(SAMPLES.glob("classes-*.pickle"))
POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
# What ``**options`` passed on in 28ce116.
FACTOR_OPTIONS = ["method", "timeout", "workers", "force", "rng"]
OPTIONS = {"factor": FACTOR_OPTIONS, "show_work": ["candidates", "bound", "multiplier", "workers", "rng", "force"]}

fresh_objects = functools.cache(released.objects)


def broken_calls(name, old, new):
    """How a call that fitted the old parameters can fail with the new ones."""
    by_name = {parameter[0]: parameter for parameter in new}
    places = [parameter[0] for parameter in new if parameter[1] in POSITIONAL]
    for place, (parameter, kind, default) in enumerate(old):
        if kind == "VAR_KEYWORD" and name.rpartition(".")[2] in OPTIONS:
            if parameter not in by_name:
                yield from (f"lost {option}" for option in OPTIONS[name.rpartition(".")[2]] if option not in by_name)
        elif parameter not in by_name:
            yield f"lost {parameter}"
        elif kind in POSITIONAL and places[place : place + 1] != [parameter]:
            yield f"moved {parameter}"
        elif default is not None and by_name[parameter][2] != default:
            yield f"changed the default of {parameter}"
    known = [parameter[0] for parameter in old]
    yield from (f"needs {p}" for p, kind, default in new if p not in known and default is None and "VAR" not in kind)


@pytest.mark.parametrize("sample", NAMES, ids=lambda path: path.stem)
def test_every_released_name_and_parameter_is_still_there(sample):
    public, faults = dict(released.public_values()), []
    for name, old in json.loads(sample.read_text())["python"].items():
        assert name in public or name.rpartition(".")[0] in public, name
        new = released.parameters(pkgutil.resolve_name(name) if name not in public else public[name])
        if old is not None and not name.endswith(("__", ".Status")):
            faults += [f"{name}: {fault}" for fault in broken_calls(name, old, new or [])]
    assert faults == []


@pytest.mark.parametrize(
    ("new", "fault"),
    [
        (lambda b=1: 0, "lost a"),
        (lambda b, a: 0, "moved a"),
        (lambda a, b=2: 0, "changed the default of b"),
        (lambda a, b=1, *, c: 0, "needs c"),
    ],
)
def test_a_broken_signature_is_noticed(new, fault):
    assert fault in broken_calls("f", released.parameters(lambda a, b=1: 0), released.parameters(new))


@pytest.mark.parametrize("sample", NAMES, ids=lambda path: path.stem)
def test_every_released_flag_is_still_there(sample):
    now = released.command_flags()
    for command, flags in json.loads(sample.read_text())["commands"].items():
        for flag, choices in flags.items():
            assert not now[command][flag] or set(choices) <= set(now[command][flag]), (command, flag)


def behaviour(value):
    """What can be compared of an object that has no equality of its own."""
    value = copy.deepcopy(value)
    if isinstance(value, BaseException):
        return value.args, getattr(value, "factors", None), getattr(value, "composites", None), str(value)
    if isinstance(value, polyff.LFSR):
        return repr(value), value.bits(40).tolist(), value.reset(), value.bits(40).tolist()
    if isinstance(value, polyff.GFSR | polyff.LCG):
        return repr(value), value.words(40).tolist(), value.period()
    if isinstance(value, longint.Montgomery):
        return value.n, value.radix, value.power(5, 90)
    if isinstance(value, longint.ResidueSystem):
        return value.moduli, value.multiply(17, 10)
    return value, repr(value)


@pytest.mark.parametrize("sample", PICKLES, ids=lambda path: path.stem)
def test_a_stored_object_of_every_class_loads_whole(sample):
    for name, stored in pickle.loads(sample.read_bytes()).items():
        assert type(stored) is type(fresh_objects()[name])
        assert behaviour(stored) == behaviour(fresh_objects()[name]), name


def test_every_public_class_has_an_object_that_pickles():
    objects = fresh_objects().values()
    classes = [kind for _, kind in released.public_values() if inspect.isclass(kind) and released.is_ours(kind)]
    classes.remove(crosscheck.CrossChecker)  # it holds a process
    assert [kind for kind in classes if not any(isinstance(value, kind) for value in objects)] == []
    for value in objects:
        assert behaviour(pickle.loads(pickle.dumps(value))) == behaviour(value)
