"""prime, jacobi, gcd and factor."""

from pathlib import Path

import pytest

from qring import QuadraticRing
from tests.processes import python


@pytest.mark.parametrize(
    ("words", "status"),
    [
        (["3+2i", "--ring", "-1"], "prime"),
        (["--ring", "-1", "-3+2i"], "prime"),
        (["--ring=−7", "(1+√-7)/2"], "prime"),
        (["5", "--ring", "-1"], "composite"),
        (["w", "--ring", "-3"], "neither"),
        (["-7"], "neither"),
        (["2^127-1"], "probable_prime"),
        (["<2^127-1>", "--ring", "-1"], "probable_prime"),
        (["<2^127-1>", "--ring", "-1", "--method", "prove"], "prime"),
        (["<2^61-1>", "--ring", "-1"], "prime"),
        (["2^127-1", "--method", "miller"], "conditional_prime"),
        (["561", "--method", "fermat", "--base", "2"], "probable_prime"),
        (["3+2i", "--ring", "-1", "--method", "solovay-strassen"], "probable_prime"),
        (["7", "--ring", "-1", "--method", "aks"], "prime"),
        *((["2^64+13", "--method", method], "prime") for method in ("aks", "aprcl", "ecpp", "prove", "pocklington")),
    ],
)
def test_verdicts(run, words, status):
    result = run("prime", *words, "--json")
    assert (result.status, result.err, result.records[0]["status"]) == (0, "", status)


def test_rounds_and_seed(run):
    words = ["prime", "--json", "--method", "miller-rabin", "--rounds", "3", "--seed", "1", "2^89-1", "2^67-1"]
    prime, composite = run(*words).records
    assert (prime["n"], prime["error_bound"]) == (str(2**89 - 1), 1 / 64)
    assert composite["witness"] == run(*words).records[1]["witness"]


def test_large_input_is_printed_in_full(run, seed):
    assert run("prime", "10^5000").out.startswith("1" + "0" * 5000 + ": composite")
    prime = QuadraticRing(19).random_prime(2048, rng=seed)
    assert run("prime", prime, "--ring", 19).out == f"{prime}: probable prime (bpsw)\n"


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_bad_line_is_reported_and_the_rest_are_answered(run, encoding):
    data = "# list\r\n\r\n3+2i\r\n2.5\r\n−5 # split\r\n".encode(encoding)
    Path("list.txt").write_bytes(data)
    for result in (run("prime", "--ring", -1, "--file", "list.txt"), run("prime", "--ring", -1, stdin=data)):
        assert [line.split(" (")[0] for line in result.out.splitlines()] == ["3 + 2*I: prime", "-5: composite"]
        assert (result.status, result.err[:14]) == (2, "qring: line 4:")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["prime", "3", "--ring", "12"], "squarefree"),
        (["prime", "sqrt(3)", "--ring", "2"], "not in"),
        (["prime", "3+2i"], "--ring"),
        (["prime", "2.0"], "floating-point"),
        (["prime", "9^9^9"], "2^28 bits"),
        (["prime", "(" * 5000], "100 levels"),
        (["prime", "2^2^21+1", "--method", "fermat"], "--force"),
        (["prime", "7", "--method", "guess"], "must be one of"),
        (["prime", "7", "--rounds", "0"], "at least 1"),
        (["prime", "--file", "absent.txt"], "absent.txt: No such file"),
        (["prime", "2^521-1", "--method", "aks", "--variant", "2002"], "prove"),
        (["jacobi", "3", "1+i", "--ring", "-1"], "odd norm"),
        (["jacobi", "3"], "two numbers"),
        (["gcd", "2", "1+w", "--ring", "-5"], "ideal"),
        (["factor", "6", "--ring", "-5"], "--ideals"),
        (["factor", "15", "--method", "guess"], "must be one of"),
        (["factor", "(2^127-1)*(2^89-1)", "--method", "lehman"], "siqs"),
        (["primes", "7"], "must be a command"),
    ],
)
def test_bad_input(run, words, cause):
    result = run(*words)
    assert (result.status, result.err.count("\n")) == (2, 1)
    assert cause in result.err


def test_symbols_and_gcds(run):
    assert run("jacobi", 2, 11).out == "-1\n"
    assert run("jacobi", "--ring", -1, stdin=b"i, 3+2i\n1 + i\t3\n2 7\n").out == "-1\n-1\n1\n"
    assert run("gcd", 12, -18, 27).out == "3\n"
    assert run("gcd", "11+3i", "1+8i", "--ring", -1, "--json").records[0]["gcd"] == "2 + I"


def test_factors(run):
    assert run("factor", -360, 1, 0).out == "-360 = -1 * 2^3 * 3^2 * 5\n1 = 1\n0 = 0\n"
    assert run("factor", "2^67-1", "--json").records[0]["factors"] == {"193707721": 1, "761838257287": 1}
    assert run("factor", 10, "--ring", -1).out == "10 = -1 * (1 + I)^2 * (2 + I) * (1 + 2*I)\n"
    assert run("factor", 2, "--ring", -5, "--ideals").out == "2 = <2, 1 + sqrt(-5)>^2\n"


def test_a_timeout_shows_what_was_found(run):
    result = run("factor", "12*(2^521-1)*(2^607-1)", "--timeout", "0.2", "--json")
    (record,) = result.records
    assert (result.status, record["factors"], record["complete"]) == (1, {"2": 2, "3": 1}, False)


def test_the_main_job_loads_neither_numba_nor_galois():
    program = """
import sys, qring, qring.cli
qring.cli.main(["prime", "3+2i", "--ring", "-1"])
print({"numba", "galois"} & set(sys.modules))
"""
    assert python("-c", program) == "3 + 2*I: prime (trial division)\nset()\n"
    assert python("-m", "qring", "--version").startswith("qring ")
