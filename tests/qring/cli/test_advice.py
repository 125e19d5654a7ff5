"""Advice is data: the command words it, leaves all other text alone, and has the flags to follow it."""

import argparse
import ast
import re

import gmpy2
import pytest

from polyff._runtime.advice import FACTORS, FORCE, TIMEOUT, Argument, Call, Message, Order
from qring.cli._advice import _CALLS, _METHODS, in_flags
from qring.cli._values import one_of
from tests.processes import ROOT

SOURCES = sorted(path for package in ("qring", "polyff") for path in (ROOT / package).rglob("*.py"))
# name=True, name="word", name=[...], name=12, name={value} or a bare name=, and a method such as K.ideal(z).
ADVICE = re.compile(r"(?<![\w=<>!?&])[a-z][a-z_]+=(?!=)|(?<![\w.])(?:[KzIF]|BinaryPoly)\.[a-z_]+\b")
FLAG = re.compile(r"(?<![\w-])--[a-z]")
# Where such text is no message: an object as Python shows it, a pattern, a query, or the advice itself.
SHOWING = re.compile(r"__(repr|str|format)__|_repr_\w+|_sympy\w+|_latex")
NO_MESSAGE = re.compile(r"Call|re\.\w+|\w+\.(execute|startswith|sub)")
PRINTED = re.compile(r"^, (conductor|domain)=|^Poly\(|\(\?P<")
NO_MESSAGES = {"qring/cli/_advice.py", "polyff/_runtime/advice.py"}


def texts(node):
    """Each string in the code below the node that could be part of a message."""
    if isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant):  # a docstring
        return
    if isinstance(node, ast.FunctionDef) and SHOWING.fullmatch(node.name):
        return
    if isinstance(node, ast.Call) and NO_MESSAGE.fullmatch(ast.unparse(node.func)):
        return
    if isinstance(node, ast.Constant) and isinstance(node.value, str) and not PRINTED.search(node.value):
        yield node
    for child in ast.iter_child_nodes(node):
        yield from texts(child)


def is_code(text):
    """Whether it is a call and nothing else, as in a table from which messages take their ``Call`` parts."""
    try:
        return isinstance(ast.parse(text, mode="eval").body, ast.Call)
    except (SyntaxError, ValueError):
        return False


def plain_advice(source, *, is_command=False):
    """The line and text of each piece of advice that is not data. Only the command may name flags."""
    return [
        (text.lineno, text.value)
        for text in texts(ast.parse(source))
        if (ADVICE.search(text.value) and not is_code(text.value)) or (not is_command and FLAG.search(text.value))
    ]


def test_no_message_holds_advice_as_plain_text():
    found = [
        f"{name}:{line}: {text}"
        for path in SOURCES
        if (name := path.relative_to(ROOT).as_posix()) not in NO_MESSAGES
        for line, text in plain_advice(path.read_text(encoding="utf-8"), is_command=name.startswith("qring/cli/"))
    ]
    assert not found, "\n".join(found)


@pytest.mark.parametrize(
    ("source", "count"),
    [
        ('raise ValueError("too long; force=True allows it")', 1),
        ('raise ValueError(f"{n} is hard; use method={name!r}")', 1),
        ('HINT = "give factors=[...]"', 1),
        ('warn("a larger timeout= helps, as does K.class_group()")', 1),
        ('note("name a ring with --ring")', 1),
        ('raise ValueError(Message("too long; ", FORCE, " or ", Call("K.ideal(z, force=True)"), " for r = 5"))', 0),
        ('def f():\n    "Use force=True."', 0),
    ],
)
def test_plain_advice_is_noticed(source, count):
    assert len(plain_advice(source)) == count


def test_each_call_that_the_command_words_is_advised_somewhere():
    source = "".join(path.read_text(encoding="utf-8") for path in SOURCES)
    assert [code for code in _CALLS | _METHODS if f'Call("{code}")' not in source] == []


@pytest.mark.parametrize(
    ("parts", "spelled"),
    [
        (["or pass ", FORCE], "or pass --force"),
        (["use ", Argument("method", "pollard_rho"), "."], "use --method pollard-rho."),
        (
            [FACTORS, " or ", Argument("trial_bits"), " or ", Argument("trial_bits", 0)],
            "--factors P,Q or --trial-bits or --trial-bits 0",
        ),
        ([Call("factoring.ecm(n)"), " or ", Argument("method", "sieve")], '--method ecm or method="sieve" (in Python)'),
        (["a longer ", TIMEOUT], "a longer timeout= (in Python)"),
        ([Call("K.ideal(z).factor()")], "K.ideal(z).factor() (in Python)"),
        ([Order("2", "3"), " or ", Order("5")], "qring ring 2 --conductor 3 or qring ring 5"),
        (["'force=True' is no K.ideal(z)"], "'force=True' is no K.ideal(z)"),
    ],
)
def test_advice_is_in_the_flags_that_the_command_has(parts, spelled):
    parser = argparse.ArgumentParser()
    parser.add_argument("--method", type=one_of(["pollard_rho", "ecm"]))
    for flag in ("--force", "--trial-bits", "--factors"):
        parser.add_argument(flag, metavar="P,Q")
    assert in_flags(Message(*parts), parser) == spelled


@pytest.mark.parametrize(
    "words",
    [
        ["poly", "--notation", "crc", "width=16 init=0x1021"],
        ["prime", "force=True!?"],
        ["prime", "K.ideal(z).factor()"],
        ["prime", "7", "--method", "-Pollard_Rho"],
        ["prime", "7", "--timeout", "-5"],
        ["prime", "-3+x"],
        ["reproduce", "-rings"],
        ["plot", "-primes"],
        ["-prime"],
    ],
)
def test_input_is_quoted_as_typed(run, words):
    result = run(*words)
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert repr(words[-1]) in result.err


def test_a_file_name_may_begin_with_a_minus(run, tmp_path):
    (tmp_path / "-23.txt").write_text("91")
    assert run("factor", "--file", "-23.txt").out == "91 = 7 * 13\n"


@pytest.mark.parametrize(
    "words",
    [
        "prime 2^2203-1 --method ecpp",
        "prime 2^2203-1 --method aprcl",
        "prime 2^1279-1 --certificate p.out",
        "poly x^44497+x^8575+x^2+x+1 --full",
        "trinomials 44497 --workers 1",
        "mersenne 10^5 10^6 --workers 1",
        "agrawal 10^12 --workers 1",
        "pseudoprimes 10^12 --workers 1",
        "reproduce --full rings",
    ],
)
def test_long_work_ends_at_the_timeout(run, words):
    result = run(*words.split(), "--timeout", "0.01")
    assert (result.status, result.err.count("\n"), "a larger --timeout" in result.err) == (1, 1, True)


def test_the_lines_after_a_timeout_are_answered(run):
    result = run("prime", "2^4423-1", 97, "--method", "ecpp", "--timeout", "0.2")
    assert (result.status, result.out[:9]) == (1, "97: prime")


@pytest.mark.parametrize("words", ["prime 2", "jacobi 2 7", "factor 1", "log 4 2 7", "pseudoprimes 3"])
def test_known_factors_reach_a_ring(run, words, rng):
    p, q = (int(gmpy2.next_prime(1 << 300 | rng.getrandbits(300))) for _ in "pq")
    refused = run(*words.split(), "--ring", -p * q)
    assert (refused.status, "--factors P,Q" in refused.err, "in Python" in refused.err) == (2, True, False)
    assert run(*words.split(), "--ring", -p * q, "--factors", p).status == 0


def test_known_factors_reach_a_discriminant(run):
    p, q = 2**89 - 1, 2**127 - 1
    (record,) = run("ring", "--discriminant", -7 * (p * q) ** 2, "--factors", f"{p},{q}", "--json").records
    assert int(record["class_number"]) == (p - gmpy2.kronecker(-7, p)) * (q - gmpy2.kronecker(-7, q))


def test_known_factors_reach_a_proof(run):
    p, q = 2**107 - 1, 2**127 - 1
    n = next(n for k in range(2, 10**4, 2) if gmpy2.is_prime(n := k * p * q + 1))
    for more in ([], ["--certificate", "p.json"]):
        result = run("prime", n, "--method", "pocklington", "--factors", f"{p}.{q}", "--timeout", 60, *more)
        assert (result.status, result.out) == (0, f"{n}: prime (pocklington)\n")
    assert "needs --method prove or" in run("prime", n, "--method", "bpsw", "--factors", p).err


@pytest.mark.parametrize(
    ("words", "name"),
    [
        ("prime 97", "miller-rabin"),
        ("factor 91", "pollard-rho"),
        ("log 3 2 13", "pohlig-hellman"),
        ("pseudoprimes 561", "solovay-strassen"),
    ],
)
def test_a_method_has_both_spellings(run, words, name):
    one, other = (run(*words.split(), "--method", spelling) for spelling in (name, name.replace("-", "_")))
    assert (one.status, one.err, other) == (0, "", one)
