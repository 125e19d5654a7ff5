"""Find the command, run it, and turn whatever stops it into an exit status."""

from __future__ import annotations

import argparse
import io
import sys
from collections.abc import Sequence
from typing import Any, NoReturn

import qring
from polyff._runtime.arguments import brief
from polyff._runtime.lazy import load
from qring.cli._output import EXPECTED_ERRORS, INTERRUPTED, OutputError, complain, running, status_of, write
from qring.cli._values import MUST_QUOTE, OPERATORS

# Each has register(commands). They import the mathematics only when they run, so that start-up stays short.
_MODULES = (
    "_prime",
    "_jacobi",
    "_gcd",
    "_log",
    "_factor",
    "_ring",
    "_classes",
    "_verify",
    "_poly",
    "_trinomials",
    "_sweeps",
    "_crosscheck",
    "_reproduce",
    "_plot",
    "_compile",
)


class _Parser(argparse.ArgumentParser):
    """It says each fault in one line, and prints as the commands do."""

    def error(self, message: str) -> NoReturn:
        raise ValueError(message)

    def _parse_optional(self, word: str) -> Any:
        """A number such as -3+2i is no option."""
        return super()._parse_optional(word) if word.startswith("--") or word == "-h" else None

    def _print_message(self, message: str, file: Any = None) -> None:
        write(message, file)


def main(argv: Sequence[str] | None = None) -> int:
    """Run the command line.

    Args:
        argv: The words after ``qring``. The default is those of this process. With none, the help is printed.

    Returns:
        The exit status: 0 if it ran, 1 if a check failed or time ran out, 2 for bad input, and 130 after Ctrl-C.

    >>> main(["gcd", "13#", "M12"])
    1365
    0
    """
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    with running() as run:
        try:
            run.parser, words = _command(list(sys.argv[1:] if argv is None else argv) or ["--help"])
            arguments = _parse(run.parser, words)
            return int(arguments.run(arguments))
        except SystemExit as stop:  # argparse has printed the help or the version
            return int(stop.code or 0)
        except KeyboardInterrupt:
            complain("interrupted")
            return INTERRUPTED
        except (*EXPECTED_ERRORS, OSError, OutputError) as error:
            complain(error)
            return status_of(error)


def _command(words: list[str]) -> tuple[argparse.ArgumentParser, list[str]]:
    """The parser of the command that is named first, and the words after the name."""
    epilog = "qring COMMAND --help lists the options of a command."
    parser = _Parser(prog="qring", description=qring.__doc__, epilog=epilog, allow_abbrev=False)
    parser.add_argument("--version", action="version", version=f"qring {qring.__version__}")
    commands = parser.add_subparsers(title="commands", metavar="COMMAND", required=True)
    name = words[0]
    for module in sorted(_MODULES, key=lambda module: module != f"_{name}"):  # most often, one import is enough
        load(f"qring.cli.{module}").register(commands)
        if name in commands.choices:
            return commands.choices[name], words[1:]
    if {"-h", "--help", "--version"} & set(words) and name.startswith("-"):
        parser.parse_args(words)  # this prints, and exits
    parser.error(f"the first word must be a command, one of {', '.join(commands.choices)}, not {brief(name)}")


def _parse(parser: argparse.ArgumentParser, words: list[str]) -> argparse.Namespace:
    arguments, rest = parser.parse_known_intermixed_args(words)  # so that options may stand between numbers
    if rest:
        is_cut = any(word in OPERATORS for word in words)
        advice = MUST_QUOTE if is_cut else f"see {parser.prog} --help"
        parser.error(f"unrecognized arguments: {' '.join(rest)}; {advice}")
    if "ring" in arguments and arguments.ring is None and arguments.conductor is not None:
        parser.error("--conductor needs --ring")
    return arguments
