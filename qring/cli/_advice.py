"""The library's messages advise Python. The command advises its own flags."""

from __future__ import annotations

import argparse

from polyff._runtime.advice import Advice, Argument, Call, Message, Order

# The calls that are methods of a command.
_METHODS = {
    "proofs.prove(n)": "prove",
    "proofs.aprcl(n)": "aprcl",
    "proofs.ecpp(n)": "ecpp",
    "factoring.ecm(n)": "ecm",
    "factoring.siqs(n)": "siqs",
}
# The others that a command stands for: the flag that the running command must have, and what to type.
_CALLS = {
    "QuadraticRing(d)": ("--ring", "--ring D"),
    "read_integers(path, column=...)": ("--column", "--column N"),
    "K.ideal(z).factor()": ("--ring", "qring factor --ideals"),
    "BinaryPoly.from_crc": ("--file", "qring poly --notation crc, reversed or koopman"),
    "BinaryPoly.from_taps": ("--file", "qring poly --notation taps"),
}

_Flags = dict[str, argparse.Action]


def in_flags(message: Message, parser: argparse.ArgumentParser) -> str:
    """The message as this command says it. Advice that the command cannot follow is marked "in Python"."""
    flags = {flag: action for action in parser._actions for flag in action.option_strings}
    return message.worded(lambda advice: _spelled(advice, flags) or f"{advice} (in Python)")


def _spelled(advice: Advice, flags: _Flags) -> str | None:
    if isinstance(advice, Order):
        start = "--ring" if "--ring" in flags else "qring ring"
        conductor = "" if advice.conductor == "1" else f" --conductor {advice.conductor}"
        return f"{start} {advice.d}{conductor}"
    if isinstance(advice, Argument):
        return _flag(advice.name, advice.value, flags)
    if isinstance(advice, Call) and advice.code in _METHODS:
        return _flag("method", _METHODS[advice.code], flags)
    if isinstance(advice, Call) and advice.code in _CALLS:
        needed, words = _CALLS[advice.code]
        return words if needed in flags else None
    return None


def _flag(name: str, value: object, flags: _Flags) -> str | None:
    """The flag with its value, if the command takes both."""
    flag = "--" + name.replace("_", "-")
    if flag not in flags:
        return None
    if value is None or value is True:
        return flag
    if isinstance(value, list):
        return f"{flag} {flags[flag].metavar}"
    word, read = str(value).replace("_", "-"), flags[flag].type
    try:
        if callable(read):
            read(word)
    except argparse.ArgumentTypeError:
        return None
    return f"{flag} {word}"
