"""The search for small class numbers."""

import shutil
import subprocess
import sys
from concurrent.futures import ThreadPoolExecutor

import pytest

from qring import sweeps
from qring.errors import JournalError, LimitError
from qring.sweeps._class_numbers import ClassNumberSearch
from tests.processes import ROOT, SAMPLES, size, wait_until
from tests.qring.sweeps.journals import execute


def expected(pari, start, stop, at_most):
    fields = [D for D in range(start, stop) if D != 1 and pari.isfundamental(D)]
    return [(D, h) for D in fields if (h := pari.quadclassunit(D)[0]) <= at_most]


def test_chunks_of_either_sign_on_an_executor(pari, monkeypatch):
    monkeypatch.setattr(ClassNumberSearch, "chunk_length", lambda search, start: 97)
    with ThreadPoolExecutor(2) as executor:
        assert sweeps.class_numbers(-700, 400, at_most=3, executor=executor) == expected(pari, -700, 400, 3)
    assert sweeps.class_numbers(-50, 50) == expected(pari, -50, 50, 99)
    assert sweeps.class_numbers(-2, 5) == sweeps.class_numbers(9, 9) == []


def test_the_published_counts_of_small_class_numbers():
    numbers = [h for _, h in sweeps.class_numbers(-12000, 0, at_most=8)]
    assert [numbers.count(h) for h in range(1, 9)] == [9, 18, 16, 54, 25, 51, 31, 131]


def test_a_killed_search_resumes(tmp_path):
    path = tmp_path / "j"
    program = (
        "import sys, time; from qring import sweeps; from qring.sweeps._class_numbers import ClassNumberSearch as S;"
        "S.chunk_length = lambda *_: time.sleep(0.02) or 200;"
        "sweeps.class_numbers(-10**5, 0, at_most=100, journal=sys.argv[1], workers=1)"
    )
    with subprocess.Popen([sys.executable, "-c", program, path], cwd=ROOT) as search:
        wait_until(lambda: size(path) > 25_000 or search.poll() is not None)
        search.kill()
    report, rows = sweeps.verify(path, workers=1), set(execute(path, "SELECT * FROM chunks"))
    assert report.gaps and report.found and not report.failures
    assert sweeps.class_numbers(-(10**5), 0, at_most=100, journal=path) == sweeps.class_numbers(-(10**5), 0, 100)
    assert rows < set(execute(path, "SELECT * FROM chunks"))


def test_the_stored_journal(pari, tmp_path):
    path = shutil.copy(SAMPLES / "journal-2-classes.db", tmp_path)
    assert sweeps.verify(path, recompute=True).gaps == [range(0, 300)]
    assert sweeps.class_numbers(-600, 300, at_most=2, journal=path) == expected(pari, -600, 300, 2)
    with pytest.raises(JournalError, match="another search"):
        sweeps.class_numbers(-600, 300, at_most=3, journal=path)


def test_bad_arguments():
    with pytest.raises(ValueError, match="ends before it starts"):
        sweeps.class_numbers(-3, -100)
    with pytest.raises(ValueError, match="at_most must be at least 1"):
        sweeps.class_numbers(-100, 0, at_most=0)
    for ends in (-(2**52), 0), (0, 2**52 + 1):
        with pytest.raises(LimitError, match="52 bits"):
            sweeps.class_numbers(*ends)
