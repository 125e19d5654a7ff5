import subprocess
from pathlib import Path

import pytest

from polyff._runtime.arguments import decimal
from qring import proofs
from tests.processes import COMMAND, ROOT, SAMPLES

RIESEL = "3*2^306-1"


@pytest.mark.parametrize(
    ("n", "words", "name", "method", "start"),
    [
        (RIESEL, [], "p.json", "morrison", "{"),
        (RIESEL, [], "p.cert", "ecpp", "[["),
        (RIESEL, [], "p.out", "ecpp", "[PRIMO"),
        ("3*2^276+1", [], "p.MPU", "pocklington", "[MPU"),
        ("2^89-1", ["--format", "mpu"], "p.txt", "ecpp", "[MPU"),
        ("2^61-1", ["--method", "kummer"], "p.json", "kummer", "{"),
        ("2^89-1", ["--method", "morrison", "--format", "json"], "p", "morrison", "{"),
        ("97", ["--method", "pocklington"], "p.out", "pocklington", "[PRIMO"),
        (RIESEL, ["--ring", "-1"], "p.cert", "ecpp", "[["),
    ],
)
def test_the_proof_fits_the_format(run, n, words, name, method, start):
    result = run("prime", n, *words, "--certificate", name, "--json")
    assert (result.status, result.err, result.records[0]["method"]) == (0, "", method)
    assert Path(name).read_text().startswith(start)
    assert run("verify", name).out.startswith("valid: ")


@pytest.mark.parametrize(
    ("n", "method", "name"),
    [
        ("2^521-1", "kummer", "p.cert"),
        ("2^89-1", "morrison", "p.mpu"),
        ("2^89-1", "pocklington", "p.out"),
        ("3*2^213321+1", "pocklington", "p.out"),
    ],
)
def test_an_unfit_format_is_refused_before_the_proof(run, n, method, name, monkeypatch):
    monkeypatch.setattr(proofs, method, lambda *_, **__: pytest.fail("the proof was started"))
    result = run("prime", n, "--method", method, "--certificate", name)
    assert (result.status, result.out, Path(name).exists()) == (2, "", False)
    assert f"cannot hold a proof by {method}" in result.err
    assert "json" in result.err


def test_a_format_that_rules_out_the_short_proof_is_named_first(run, monkeypatch):
    monkeypatch.setattr("qring.proofs._prove._SLOW_ECPP_BITS", 0)
    monkeypatch.setattr("qring.proofs._prove.ECPP_SIZE.most", 0)
    note, refusal = run("prime", RIESEL, "--certificate", "p.cert").err.splitlines()
    assert ("note: PARI's format cannot hold the short proof" in note, "--force" in refusal) == (True, True)


def test_several_files_are_each_named(run):
    Path("good").write_text("97")
    Path("false").write_text("91")
    Path("none").write_text("hello")
    journal = Path("journal.db")
    journal.write_bytes((SAMPLES / "journal-1-mersenne.db").read_bytes())
    result = run("verify", "good", "false", "none", "absent", journal)
    good, false, *report = result.out.splitlines()
    assert (result.status, good, false[:15]) == (2, "good: valid: 97 is prime", "false: invalid:")
    assert {line.partition(" ")[0] for line in report} == {"journal.db:"}
    assert [line.split(": ")[1] for line in result.err.splitlines()] == ["none", "absent"]
    assert run("verify", "good").out == "valid: 97 is prime\n"


def test_a_check_can_be_refused_forced_and_timed(run):
    step = '{"type": "kummer", "n": "91", "e": "%d", "c": "1", "c_minus": "1", "f": ["1"], "bases": ["1"]}' % 10**20  # noqa: UP031
    Path("huge").write_text(f'{{"format": "qring-certificate", "version": 1, "n": "91", "steps": [{step}]}}')
    refused = run("verify", "huge")
    assert (refused.status, "--force lifts" in refused.err, run("verify", "huge", "--force").status) == (2, True, 1)
    Path("long").write_text(f"[{decimal(3 * 2**213321 + 1)}, [2]]")
    assert "long: the check of the certificate did not end" in run("verify", "long", "--timeout", "0.05").err


def test_a_closed_pipe_does_not_hide_a_failure(tmp_path):
    journal = tmp_path / "incomplete.db"
    journal.write_bytes((SAMPLES / "journal-1-mersenne.db").read_bytes())
    with subprocess.Popen(
        [*COMMAND, "verify", journal], stdout=subprocess.PIPE, stderr=subprocess.STDOUT, cwd=ROOT
    ) as child:
        child.stdout.close()
        assert child.wait(60) == 1
