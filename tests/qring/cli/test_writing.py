"""Output and files that cannot be written: said in one line, found out before the work, and with nothing lost."""

import errno
import os
import stat
import subprocess
import tempfile
from pathlib import Path

import pytest

from qring import proofs, sweeps
from tests.processes import COMMAND, IS_WINDOWS, ROOT

PRIME = str(10**30 + 57)
VALID = f"valid: {PRIME} is prime\n"

needs_full_device = pytest.mark.skipif(not os.path.exists("/dev/full"), reason="this system has no /dev/full")
needs_modes = pytest.mark.skipif(IS_WINDOWS, reason="Windows has no modes of files")


def fail(code):
    def failing(*_, **__):
        raise OSError(code, os.strerror(code))

    return failing


@pytest.fixture
def spare(monkeypatch, tmp_path_factory):
    """The temporary folder."""
    folder = tmp_path_factory.mktemp("spare")
    monkeypatch.setattr(tempfile, "tempdir", str(folder))
    return folder


@pytest.fixture
def read_only_folder(monkeypatch):
    """No file can be made or renamed. A mode would not stop the superuser, nor anyone on Windows."""
    monkeypatch.setattr(Path, "touch", fail(errno.EACCES))
    monkeypatch.setattr(Path, "replace", fail(errno.EACCES))


def test_no_arguments_give_the_help(run):
    result = run()
    assert (result, "trinomials" in result.out) == (run("--help"), True)
    assert (result.status, result.err) == (0, "")


@needs_full_device
@pytest.mark.parametrize("words", ["factor 91 15", "--help", f"prime {PRIME} --certificate proof"])
def test_a_full_disk_for_the_output(run, words):
    with open("/dev/full", "w") as full:
        environment = os.environ | {"PYTHONPATH": str(ROOT)}
        done = subprocess.run(
            [*COMMAND, *words.split()], stdout=full, stderr=subprocess.PIPE, text=True, env=environment
        )
    assert (done.returncode, done.stderr) == (2, f"qring: the output cannot be written: {os.strerror(errno.ENOSPC)}\n")
    assert "proof" not in words or run("verify", "proof").out == VALID


@needs_full_device
def test_a_full_disk_for_the_errors_stops_no_answer():
    with open("/dev/full", "w") as full:
        done = subprocess.run([*COMMAND, "factor", "1.5", "91"], stdout=subprocess.PIPE, stderr=full, cwd=ROOT)
    assert (done.returncode, done.stdout.splitlines()) == (2, [b"91 = 7 * 13"])


@pytest.mark.parametrize("name", ["no/folder", ".", "x" * 300, ""], ids=["absent", "folder", "long", "empty"])
def test_a_file_that_cannot_be_made_is_found_before_the_work(run, monkeypatch, name):
    monkeypatch.setattr(proofs, "prove", lambda *_, **__: pytest.fail("the proof was started"))
    monkeypatch.setattr(sweeps, "trinomials", lambda *_, **__: pytest.fail("the search was started"))
    for result in (run("prime", PRIME, "--certificate", name), run("trinomials", 7, "--log", name)):
        assert (result.status, result.out, result.err.count("\n"), list(Path().iterdir())) == (2, "", 1, [])


def test_a_read_only_folder(run, spare, read_only_folder):
    refused = run("prime", PRIME, "--certificate", "new")
    assert (refused.status, refused.out, "cannot be written to new" in refused.err) == (2, "", True)
    Path("old").write_text("earlier")
    assert run("prime", PRIME, "--certificate", "old").status == 0
    assert (run("verify", "old").out, list(spare.iterdir())) == (VALID, [])


@needs_modes
@pytest.mark.parametrize("mode", [0o600, 0o664, None])
def test_the_mode_is_kept(run, mode):
    Path("proof" if mode else "other").touch()
    if mode:
        Path("proof").chmod(mode)
    run("prime", PRIME, "--certificate", "proof")
    assert stat.S_IMODE(Path("proof").stat().st_mode) == (mode or stat.S_IMODE(Path("other").stat().st_mode))
    assert run("verify", "proof").out == VALID


@pytest.mark.parametrize("link", [os.link, pytest.param(os.symlink, marks=needs_modes)])
def test_a_link_is_kept(run, link):
    Path("first").touch()
    link("first", "second")
    run("prime", PRIME, "--certificate", "second")
    assert run("verify", "first").out == VALID
    assert "overwrite" in run("prime", "--file", "first", "--certificate", "second").err
    assert "overwrite" in run("trinomials", "--file", "first", "--log", "second").err


def test_a_certificate_that_another_program_has_open(run):
    Path("proof").write_text("earlier")
    with open("proof"):
        assert run("prime", PRIME, "--certificate", "proof").status == 0
    assert (run("verify", "proof").out, os.listdir()) == (VALID, ["proof"])


def test_a_proof_is_delivered_when_its_file_fails_at_the_end(run, monkeypatch, spare):
    monkeypatch.setattr("qring.cli._certificate.write_lines", fail(errno.ENOSPC))
    result = run("prime", PRIME, "--certificate", "proof.json")
    (saved,) = spare.iterdir()
    assert (result.status, f"it is in {saved} instead" in result.err, run("verify", saved).out) == (2, True, VALID)
    monkeypatch.setattr(Path, "write_bytes", fail(errno.ENOSPC))
    result = run("prime", PRIME, "--certificate", "proof.json")
    assert (result.status, "standard output" in result.err, list(spare.iterdir())) == (2, True, [saved])
    assert run("verify", "-", stdin=result.out.partition("\n")[2].encode()).out == VALID


def test_a_search_is_kept_when_its_log_fails_at_the_end(run, monkeypatch, spare):
    monkeypatch.setattr(sweeps, "export_log", fail(errno.ENOSPC))
    result = run("trinomials", 17, "--log", "log")
    (saved,) = spare.iterdir()
    assert (result.status, f"--journal {saved}" in result.err, run("verify", saved).status) == (2, True, 0)


def test_a_pattern_that_the_shell_has_not_expanded(run):
    for name in ("a.cert", "[b].cert", "c.txt"):
        Path(name).write_text("97")
    assert run("verify", "*.cert").out == "[b].cert: valid: 97 is prime\na.cert: valid: 97 is prime\n"
    assert run("verify", "[b].cer?").out == "valid: 97 is prime\n"
    assert run("verify", "*.out") == (2, "", "qring: *.out: no file has such a name\n")


def test_a_home_folder_that_the_shell_has_not_expanded(run, monkeypatch, spare):
    for variable in ("HOME", "USERPROFILE"):
        monkeypatch.setenv(variable, str(spare))
    run("prime", PRIME, "--certificate=~/proof")
    assert (run("verify", "~/proof").out, os.listdir(spare)) == (VALID, ["proof"])
