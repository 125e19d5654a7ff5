"""What a release offers, in a form that can be stored: its public names, and one object of each public class.

``python -m tests.released TAG`` writes both samples for the checkout that it runs in.
"""

import argparse
import enum
import importlib
import inspect
import json
import pickle
import sys

import polyff
import qring
from qring import QuadraticRing, factoring, longint, modular, primality, proofs, reproduce, sweeps
from qring.cli import _main
from qring.crosscheck import Answer, CrossCheck
from tests.processes import SAMPLES

PACKAGES = ["polyff", "polyff.errors", "qring", "qring.cli", "qring.quadratic"]
PACKAGES += [f"qring.{name}" for name in qring.__all__ if inspect.ismodule(getattr(qring, name))]


def is_ours(value):
    return getattr(value, "__module__", "").partition(".")[0] in ("qring", "polyff")


def public_values():
    """Each name of an ``__all__``, in full, with its value."""
    for name in PACKAGES:
        package = importlib.import_module(name)
        yield from ((f"{name}.{public}", getattr(package, public)) for public in package.__all__)


def own_members(kind):
    """The names that a class gets from our own code."""
    names = {name for base in kind.__mro__ if is_ours(base) for name in vars(base)}
    return sorted(name for name in names if not name.startswith("_") or is_operator(kind, name))


def is_operator(kind, name):
    pickling = ("__reduce__", "__getstate__", "__setstate__", "__getnewargs__", "__new__", "__init__")
    return name.endswith("__") and name not in pickling and inspect.isfunction(getattr(kind, name, None))


def parameters(value):
    """[name, kind, default] for each, or None for what is no function."""
    if not callable(value) or not (inspect.isroutine(value) or inspect.isclass(value)):
        return None
    if isinstance(value, enum.EnumType):  # its parameters are Python's, and differ between versions
        return None
    try:
        found = inspect.signature(value).parameters.values()
    except ValueError:
        return None
    return [[p.name, p.kind.name, None if p.default is p.empty else repr(p.default)] for p in found]


def python_names():
    names = {}
    for name, value in public_values():
        names[name] = parameters(value)
        if inspect.isclass(value):
            names |= {f"{name}.{member}": parameters(getattr(value, member)) for member in own_members(value)}
    return names


def command_flags():
    commands = argparse.ArgumentParser().add_subparsers()
    for module in _main._MODULES:
        importlib.import_module(f"qring.cli.{module}").register(commands)
    return {
        command: {
            flag: sorted(map(str, a.choices or [])) for a in parser._actions for flag in a.option_strings or [a.dest]
        }
        for command, parser in commands.choices.items()
    }


def used(generator, steps):
    generator.jump(steps)
    return generator


def objects():
    """Built from fixed values, so that every release builds the same ones."""
    K, work = QuadraticRing(-7), factoring.show_work(84923, "dixon", candidates="sequential", bound=7, rng=1)
    timing, answer = longint.Timing(2, 39, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0), Answer("PARI", "isprime", "prime", True, 0.5)
    certificate = proofs.Certificate.parse((SAMPLES / "certificate-1-elliptic.json").read_text())
    gfsr = polyff.GFSR(7, 1, bits=12, state=[4095, 1, 2, 3, 4, 5, 6])
    gfsr.words(3)
    values = [
        *(K, K(3, -(10**50)), K(14, 3).factor(), QuadraticRing(-5).ideal(2, "1 + w"), K.euclid_steps(K(9, 4), 5)[0]),
        QuadraticRing(-14).class_group(),
        *(K.residues(K(5, 2)), modular.ResidueRing(160), modular.ResidueRing(160)(9)),
        *(modular.euclid_table(160, 9), modular.euclid_table(160, 9)[2]),
        *(primality.Status.PRIME, primality.Verdict(primality.Status.PRIME, "ecpp", certificate=certificate)),
        *(certificate, proofs.Certificate(91).check(), proofs.lucas_lehmer(11)),
        proofs.AKSParameters("bernstein", 5, range(2, 9), 0.25, (2, 1, 1)),
        *(work, work.relations[0]),
        *(qring.forms.QuadraticForm(2, 1, 3), qring.forms.class_group(1345, narrow=True)),
        *(longint.Montgomery(97, word_bits=4), longint.ResidueSystem([4, 5, 9])),
        *(timing, longint.Crossovers([timing], 48, None)),
        *(answer, CrossCheck("7", "prime", (answer,), True, "It is prime.", certificate)),
        sweeps.AgrawalReport([(561, 5)], 7),
        reproduce.Claim("A paper", "1 + 1", "3", "2", "2"),
        sweeps.verify(SAMPLES / "journal-1-trinomials.db", workers=1),
        *(polyff.BinaryPoly.trinomial(127, 1), polyff.classify_trinomials(11, 1, 2)[0]),
        *(polyff.CyclicRing(10, 3, "plain"), polyff.CyclicRing(10, 3)([1, 2, 3])),
        *(used(polyff.LFSR("1 + x + x^4", [0, 0, 0, 1]), 5), gfsr, used(polyff.LCG(65539, 7, 2**31), 5)),
        polyff.LCG(65539, 0, 2**31).spectral_test(3),
        *(K.get_field(), K.get_field()(K(3, -(10**50))) / 6),
        *(K.residue_field(3), K.residue_field(3)(K(1, 2)), K.residues(25).unit_group()),
    ]
    for _, kind in public_values():
        if inspect.isclass(kind) and issubclass(kind, BaseException):
            partial = issubclass(kind, factoring.IncompleteFactorization)
            values.append(kind("stopped", {2: 3}, {91: 1}) if partial else kind("stopped"))
    return {type(value).__name__: value for value in values}


if __name__ == "__main__":
    (tag,) = sys.argv[1:]
    sections = {"python": python_names(), "commands": command_flags()}
    rows = {
        title: ",\n".join(f"{json.dumps(k)}: {json.dumps(v)}" for k, v in s.items()) for title, s in sections.items()
    }
    (SAMPLES / f"names-{tag}.json").write_text("{" + ",\n".join(f'"{t}": {{\n{r}\n}}' for t, r in rows.items()) + "}\n")
    (SAMPLES / f"classes-{tag}.pickle").write_bytes(pickle.dumps(objects(), protocol=4))
