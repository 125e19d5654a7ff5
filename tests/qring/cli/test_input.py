"""What all commands share: arguments, streams, notes and advice."""

import os
import subprocess
from pathlib import Path

import pytest

from tests.processes import COMMAND, IS_WINDOWS, ROOT, python


def numbers(result):
    return [int(line.partition(":")[0]) for line in result.out.splitlines()]


def start(*words, **streams):
    pipes = dict.fromkeys(["stdin", "stdout", "stderr"], subprocess.PIPE)
    return subprocess.Popen([*COMMAND, *map(str, words)], cwd=ROOT, bufsize=0, **pipes | streams)


def test_a_primorial_on_standard_input(run):
    assert run("prime", stdin=b"13#+1\n").out.startswith("30031: composite")


def test_the_output_of_bc(run):
    digits = str(2**521 - 1)
    lines = [digits[:68] + "\\", digits[68:136] + "\\", digits[136:]]
    for result in (run("prime", stdin="\n".join(lines).encode()), run("prime", "\n".join(lines)), run("prime", *lines)):
        assert (result.status, result.err, result.out) == (0, "", f"{digits}: probable prime (bpsw)\n")


def test_lists(run):
    assert numbers(run("prime", "[2, 3, 5]", "7,", "M5", stdin=b"")) == [2, 3, 5, 7, 31]
    assert run("gcd", "[12, 18]", 27).out == run("gcd", stdin=b"[12, 18, 27]").out == "3\n"


def test_a_note_comes_once_for_each_kind_and_leaves_the_status(run):
    result = run("prime", stdin=b"7\n97,101,103\n97 101 103\n999,983\n2^3#\n")
    assert (result.status, numbers(result)) == (0, [7, 97101103, 97101103, 999983, 210])
    first, second = result.err.splitlines()
    assert (first[:20], "--column N" in first, second[:20]) == ("qring: note: line 2:", True, "qring: note: line 5:")
    assert run("prime", "999,983").err.startswith("qring: note: digits")


def test_omega_and_zeta(run):
    result = run("prime", "1-ω", "--ring", -3)
    assert (result.status, "neither" in result.out, "zeta3" in result.err) == (0, True, True)
    for name in ("ζ3", "zeta3"):
        result = run("prime", f"1-{name}", "--ring", -3, "--json")
        assert (result.records[0]["status"], result.err) == ("prime", "")


def test_an_order(run):
    (record,) = run("prime", "2 + w", "--ring", 5, "--conductor", 2, "--json").records
    assert (record["n"], record["ring"], record["conductor"]) == ("2 + sqrt(5)", "5", "2")
    assert "--ring 2 --conductor 2" in run("prime", 3, "--ring", 8).err


def test_a_b_file(run):
    Path("b.txt").write_text("# primes\n24 89\n25 97\n26 101\n")
    result = run("prime", "--file", "b.txt")
    assert (result.status, result.out, result.err.count("--column")) == (2, "", 3)
    result = run("prime", "--file", "b.txt", "--column", 2)
    assert (result.status, numbers(result), result.err) == (0, [89, 97, 101], "")


def test_columns_of_a_row(run):
    result = run("jacobi", "--column", "a,n", stdin=b"name;n;a\nfirst;11;2\nsecond;7;2\n")
    assert (result.status, result.out, result.err) == (0, "-1\n1\n", "")
    assert "quotes" in run("gcd", stdin=b"1,000,003").err


def test_an_error_cell_is_reported_and_the_rest_are_answered(run):
    result = run("prime", stdin=b"7\n#N/A\n11\n")
    assert (result.status, numbers(result), result.err[:19]) == (2, [7, 11], "qring: line 2: #N/A")


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        *((words.split(), "must be quoted") for words in ("prime 2^127 + 1", "factor (10^19 -1)/9", "gcd 2 ^ 5 8")),
        *((words.split(), "must be quoted") for words in ("prime [2, 3]", "mersenne 2^5 - 1", "agrawal 1 10 + 5")),
        (["prime", "7", "--conductor", "2"], "needs --ring"),
        (["prime", "7", "--column", "2"], "not with arguments"),
        (["prime", "--column", "0"], "from 1 up"),
        (["prime", "7", "--file", "absent"], "No such file"),
        (["prime", __file__], "--file"),
        (["prime", "F40"], "Fermat"),
    ],
)
def test_bad_arguments(run, words, cause):
    result = run(*words)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_a_minus_between_numbers_never_waits_for_input():
    with start("prime", "2^127", "-", "1") as child:
        assert (child.wait(60), child.stdout.read(), b"quoted" in child.stderr.read()) == (2, b"", True)


def test_a_minus_still_reads_input_that_is_there(run):
    result = run("prime", 7, "-", 11, stdin=b"5")
    assert (result.status, numbers(result), "quote" in result.err) == (0, [7, 5, 11], True)
    assert "two numbers" in run("prime", "2^7", "-1").err


def test_each_line_is_answered_as_it_arrives_until_the_reader_leaves():
    with start("prime") as child:
        for n in (b"7", b"11"):
            child.stdin.write(n + b"\n")
            assert child.stdout.readline().startswith(n + b": prime")
        child.stdout.close()
        child.stdin.write(b"13\n")
        assert (child.wait(60), child.stderr.read()) == (0, b"")


def test_a_closed_pipe_keeps_the_status(run, tmp_path):
    run("prime", 10**30 + 57, "--certificate", "good")
    Path("bad").write_text(Path("good").read_text().replace(str(10**30 + 57), str(10**30 + 59)))
    reading, writing = os.pipe()
    os.close(reading)
    with start("verify", tmp_path / "good", tmp_path / "bad", stdout=writing, stderr=writing) as child:
        assert child.wait(60) == 1
    os.close(writing)


@pytest.mark.skipif(IS_WINDOWS, reason="Windows cannot tell that errors go to the same pipe as the results")
def test_a_closed_pipe_is_noticed_when_only_errors_go_to_it():
    reading, writing = os.pipe()
    os.close(reading)
    with start("prime", stdout=writing, stderr=writing) as child:
        child.stdin.write(b"1.5\n")
        assert child.wait(60) == 2
    os.close(writing)


def test_integers_load_no_other_command_and_no_sympy():
    program = (
        "import sys, qring.cli; qring.cli.main(['factor', '5#']); print({'sympy', 'qring.cli._prime'} & {*sys.modules})"
    )
    assert python("-c", program) == "30 = 2 * 3 * 5\nset()\n"
