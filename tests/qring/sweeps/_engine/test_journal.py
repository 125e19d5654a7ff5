import pytest

from qring import sweeps
from qring.errors import JournalError
from qring.sweeps._engine import journal as _journal
from qring.sweeps._trinomials import TrinomialSearch
from tests.processes import IS_WINDOWS, python
from tests.qring.sweeps.journals import execute, forge, records

ROW = [216, 418]
SEARCHES = {
    "trinomials": lambda j: sweeps.trinomials(1279, journal=j),
    "mersenne": lambda j: sweeps.mersenne_exponents(700, journal=j, workers=1),
    "agrawal": lambda j: sweeps.agrawal(5000, r_below=20, journal=j),
    "integers": lambda j: sweeps.pseudoprimes(9000, journal=j),
    "classes": lambda j: sweeps.class_numbers(-500, 300, at_most=2, journal=j),
    "elements": lambda j: sweeps.pseudoprimes(900, ring=2, bases=[2, "1 + 3w"], method="fermat", journal=j),
}


@pytest.fixture
def path(tmp_path):
    return tmp_path / ("a journal#%.db" if IS_WINDOWS else "a journal?#%.db")  # Windows allows no ? in a name


@pytest.fixture
def finished(path):
    assert sweeps.trinomials(1279, journal=path) == ROW
    return path


def test_resuming_computes_only_what_is_missing(finished, monkeypatch):
    whole, ran, run = records(finished), [], TrinomialSearch.run
    execute(finished, "DELETE FROM chunks WHERE start IN (1, 193, 257)")
    assert sweeps.verify(finished).gaps == [range(1, 65), range(193, 321)]
    monkeypatch.setattr(TrinomialSearch, "run", lambda search, chunk: ran.extend(chunk) or run(search, chunk))
    monkeypatch.setattr(TrinomialSearch, "chunk_length", lambda search, start: 50)
    assert sweeps.trinomials(1279, journal=finished) == sweeps.trinomials(1279, journal=str(finished)) == ROW
    assert sorted(ran) == [*range(1, 65), *range(193, 321)]
    assert records(finished) == whole
    assert [entry.name for entry in finished.parent.iterdir()] == [finished.name]


def test_an_empty_file_becomes_a_journal(path):
    path.touch()
    assert sweeps.trinomials(1279, journal=path) == ROW


@pytest.mark.parametrize(
    ("spoil", "cause"),
    [
        (lambda path: (path.unlink(), sweeps.trinomials(521, journal=path)), "another search.*r = 521.*r = 1279"),
        (lambda path: (path.unlink(), sweeps.mersenne_exponents(9, journal=path)), "another search: mersenne"),
        (lambda path: execute(path, "PRAGMA user_version = 3"), "format 3.*upgrade"),
        (lambda path: execute(path, "PRAGMA application_id = 0"), "not a qring journal"),
        (lambda path: path.write_text("my notes\n"), "not a qring journal"),
        (lambda path: path.write_bytes(path.read_bytes()[:9000]), "damaged"),
        (lambda path: execute(path, "DELETE FROM search"), "damaged"),
        (lambda path: execute(path, "UPDATE chunks SET records = '[]' WHERE start = 65"), "s = 65 to 128.*checksum"),
        (lambda path: forge(path, lambda record: [record[0], "factor", 7]), "malformed"),
    ],
)
def test_a_wrong_file_is_refused_and_left_untouched(finished, spoil, cause):
    spoil(finished)
    before = finished.read_bytes()
    with pytest.raises(JournalError, match=cause):
        sweeps.trinomials(1279, journal=finished)
    assert finished.read_bytes() == before
    assert len(list(finished.parent.iterdir())) == 1


def test_a_folder_or_a_missing_file(tmp_path):
    with pytest.raises(JournalError, match="not a regular file"):
        sweeps.trinomials(7, journal=tmp_path)
    with pytest.raises(FileNotFoundError):
        sweeps.verify(tmp_path / "missing")
    assert not list(tmp_path.iterdir())


@pytest.mark.parametrize("resumed", [False, True])
def test_a_second_writer_is_refused(path, resumed):
    if resumed:
        sweeps.trinomials(127, journal=path)
    program = "import sys; from qring.cli import main; sys.stderr = sys.stdout; print(main(sys.argv[1:]))"
    with _journal.writing(path, TrinomialSearch(127)):
        with pytest.raises(JournalError, match="in use"):
            sweeps.trinomials(127, journal=path)
        *complaint, status = python("-c", program, "trinomials", "127", "--journal", str(path)).split()
    assert "in use" in " ".join(complaint)
    assert status == "2"
    assert sweeps.trinomials(127, journal=path) == [1, 7, 15, 30, 63]


@pytest.mark.parametrize("name", SEARCHES)
def test_a_true_journal_verifies(name, path):
    found = SEARCHES[name](path)
    report, recomputed = sweeps.verify(path, workers=1), sweeps.verify(path, recompute=True, workers=1)
    assert report
    assert recomputed
    assert report.found == found == SEARCHES[name](path)
    assert report.trusted
    assert not recomputed.trusted
    assert recomputed.checked == report.checked | report.trusted


@pytest.mark.parametrize(
    ("name", "position", "forged", "needs_recompute"),
    [
        ("trinomials", 216, [216, "factor", "7"], False),
        ("trinomials", 216, [216, "factor", "1"], False),
        ("trinomials", 216, [216, "factor", f"{1 << 1279 | 1 << 216 | 1:x}"], False),
        ("trinomials", 216, [216, "swan"], False),
        ("trinomials", 216, None, False),
        ("trinomials", 216, [216, "residue", "1f"], True),
        ("trinomials", 217, [217, "irreducible"], True),
        ("mersenne", 127, [127, "factor", "ff"], False),
        ("mersenne", 7, [7, "factor", "7f"], False),
        ("mersenne", 127, None, False),
        ("mersenne", 101, [101, "prime"], True),
        ("agrawal", 217, [217, 5, True], False),
        ("agrawal", 217, None, True),
        ("integers", 2047, [2049], False),
        ("integers", 2047, [2053], False),
        ("integers", 2047, None, True),
        ("classes", -163, [-163, 2], False),
        ("classes", -163, [-167, 11], False),
        ("classes", -24, [-27, 1], False),
        ("classes", -24, [-25, 1], False),
        ("classes", -7, [-8, 1], False),
        ("classes", -163, None, True),
        ("elements", 49, [49, "3", "1"], False),
    ],
)
def test_a_false_record_is_caught(name, position, forged, needs_recompute, path):
    SEARCHES[name](path)
    forge(path, lambda record: forged if record[0] == position else record)
    assert bool(sweeps.verify(path, workers=1)) == needs_recompute
    assert sweeps.verify(path, recompute=True, workers=1).failures


def test_damage_and_overlap_are_reported(finished):
    execute(finished, "UPDATE chunks SET checksum = 0 WHERE start = 65")
    execute(finished, "INSERT INTO chunks VALUES (200, 210, '[]', 0)")
    report = sweeps.verify(finished)
    assert [failure.split(":")[0] for failure in report.failures] == ["s = 65 to 128", "s = 200 to 209"]
    assert report.gaps == [range(65, 129)]


def test_with_all_factors_only_the_irreducible_ones_are_trusted(path):
    sweeps.trinomials(607, journal=path, all_factors=True)
    report = sweeps.verify(path)
    assert (report.checked, report.trusted) == ({"factors": 300}, {"irreducible trinomials": 3})


@pytest.mark.parametrize("r", [61, 127, 132])
def test_the_log_has_the_least_factor_that_pari_finds(r, path, tmp_path, pari):
    primitive = sweeps.trinomials(r, journal=path)
    sweeps.export_log(path, tmp_path / "log")
    expected = []
    for s in range(1, r // 2 + 1):
        least = min(int(pari(f"subst(lift({f}), x, 2)")) for f in pari(f"factormod(x^{r} + x^{s} + 1, 2)")[0])
        word = "primitive" if s in primitive else "irreducible"
        expected.append(f"{s} {word}" if least >> r else f"{s} {least.bit_length() - 1} p{least:x}")
    assert (tmp_path / "log").read_text().splitlines() == expected


def test_the_log_of_an_unfinished_search(finished, tmp_path):
    execute(finished, "DELETE FROM chunks WHERE start IN (1, 577)")
    sweeps.export_log(finished, tmp_path / "log", find_factors=False)
    lines = (tmp_path / "log").read_text().splitlines()
    assert [int(line.split()[0]) for line in lines] == list(range(1, 640))
    assert (lines[0], lines[215], lines[-1]) == ("1 u", "216 primitive", "639 u")
    with pytest.raises(ValueError, match="overwrite"):
        sweeps.export_log(finished, finished)
