"""The library's messages advise Python. The command advises its own flags."""

from __future__ import annotations

import argparse

from polyff._runtime.advice import Advice, Argument, Call, Message, Order

# Each call that a command stands for: the flag that the running command must have, and what to type.
_CALLS = {
    "QuadraticRing(d)": ("--ring", "--ring D"),
    "read_integers(path, column=...)": ("--column", "--column N"),
    "K.ideal(z).factor()": ("--ring", "qring factor --ideals"),
    "BinaryPoly.from_crc": ("--file", "qring poly --notation crc, reversed or koopman"),
    "BinaryPoly.from_taps": ("--file", "qring poly --notation taps"),
}


def in_flags(message: Message, parser: argparse.ArgumentParser) -> str:
    """The message as this command says it. Advice that the command cannot follow is marked "in Python"."""
    flags = {flag: action for action in parser._actions for flag in action.option_strings}

    def spell(advice: Advice) -> str:
        if isinstance(advice, Order):
            start = "--ring" if "--ring" in flags else "qring ring"
            conductor = "" if advice.conductor == "1" else f" --conductor {advice.conductor}"
            return f"{start} {advice.d}{conductor}"
        if isinstance(advice, Argument) and (flag := "--" + advice.name.replace("_", "-")) in flags:
            return _with_value(flag, advice.value, flags[flag])
        if isinstance(advice, Call) and advice.code in _CALLS:
            needed, words = _CALLS[advice.code]
            if needed in flags:
                return words
        return f"{advice} (in Python)"

    return message.worded(spell)


def _with_value(flag: str, value: object, action: argparse.Action) -> str:
    if value is None or value is True:
        return flag
    if isinstance(value, list):
        return f"{flag} {action.metavar or action.dest.upper()}"
    return f"{flag} {str(value).replace('_', '-')}"
