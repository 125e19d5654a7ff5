"""Journals that were edited, damaged, left incomplete or written in version 1."""

import contextlib
import json
import shutil
import zlib

import pytest

from qring import sweeps
from qring.errors import JournalError, UndecidedError
from qring.proofs._mersenne import sequence
from qring.sweeps._trinomials import TrinomialSearch
from tests.processes import IS_WINDOWS, SAMPLES
from tests.qring.sweeps.journals import execute, records


def as_version_1(path):
    for statement in ("DROP TABLE seal", "DROP TABLE checkpoints", "PRAGMA user_version = 1"):
        execute(path, statement)


def edit_parameters(path, **changes):
    ((text,),) = execute(path, "SELECT parameters FROM search")
    execute(path, "UPDATE search SET parameters = ?", json.dumps(json.loads(text) | changes))


@pytest.mark.parametrize("version", [1, 2])
@pytest.mark.parametrize(
    ("search", "before", "after", "edit"),
    [
        (lambda j, base: sweeps.pseudoprimes(9000, bases=[base], journal=j), 2, 3, {"bases": [["3"]]}),
        (lambda j, base: sweeps.pseudoprimes(2000, bases=[base], journal=j), 2, 3, {"bases": [["3"]]}),  # no records
        (lambda j, r: sweeps.agrawal(5000, r_below=r, journal=j), 8, 20, {"r_below": 20}),
        (lambda j, r: sweeps.trinomials(r, journal=j), 521, 607, {"r": 607}),
    ],
)
def test_edited_parameters_are_refused(search, before, after, edit, version, tmp_path):
    search(path := tmp_path / "j", before)
    if version == 1:
        as_version_1(path)
    edit_parameters(path, **edit)
    content = path.read_bytes()
    with pytest.raises(JournalError, match="do not fit" if version == 1 else "checksum of its search"):
        search(path, after)
    assert path.read_bytes() == content
    if version == 2:
        with pytest.raises(JournalError, match="checksum of its search"):
            sweeps.verify(path)


def test_version_1_is_migrated_by_its_first_write_and_keeps_every_row(tmp_path):
    path = shutil.copy(SAMPLES / "journal-1-trinomials.db", tmp_path)
    rows = set(execute(path, "SELECT * FROM chunks"))
    sweeps.verify(path, workers=1)
    assert execute(path, "PRAGMA user_version") == [(1,)]
    assert sweeps.trinomials(521, journal=path) == [32, 48, 158, 168]
    assert execute(path, "PRAGMA user_version") == [(2,)]
    assert set(execute(path, "SELECT * FROM chunks")) > rows
    assert sweeps.verify(path, workers=1)


def test_a_damaged_schema_gets_a_message(tmp_path):
    sweeps.trinomials(607, journal=(path := tmp_path / "j"))
    path.write_bytes(path.read_bytes().replace(b"PRIMARY", b"PRYMARY"))
    for use in (sweeps.verify, lambda j: sweeps.trinomials(607, journal=j)):
        with pytest.raises(JournalError, match="tables are not those of format 2"):
            use(path)


def test_a_free_list_that_points_at_the_chunks_is_refused_before_they_are_overwritten(tmp_path):
    sweeps.trinomials(607, journal=(path := tmp_path / "j"))
    ((page,),) = execute(path, "SELECT rootpage FROM sqlite_master WHERE name = 'chunks'")
    content = path.read_bytes()
    path.write_bytes(content[:32] + page.to_bytes(4, "big") + (1).to_bytes(4, "big") + content[40:])
    with pytest.raises(JournalError, match="damaged"):
        sweeps.trinomials(607, journal=path)


@pytest.mark.parametrize("version", [1, 2])
def test_any_damage_gives_a_message_or_the_right_answer(version, tmp_path, rng):
    row = sweeps.trinomials(127, journal=(path := tmp_path / "j"))
    if version == 1:
        as_version_1(path)
    sound = path.read_bytes()
    used = [place for place in range(len(sound)) if any(sound[max(0, place - 2) : place + 3])]
    refused = 0
    for _ in range(200):
        content = bytearray(sound)
        for place in rng.sample(used, rng.choice([1, 1, 3])):
            content[place] ^= rng.choice([1 << rng.randrange(8), rng.randrange(256)])
        for leftover in tmp_path.iterdir():
            leftover.unlink()
        path.write_bytes(content[: rng.randrange(1, len(sound))] if rng.random() < 0.05 else content)
        with contextlib.suppress(JournalError):
            report = sweeps.verify(path, workers=1)
            assert not report or report.found == row
        try:
            assert sweeps.trinomials(127, journal=path, workers=1) == row
        except JournalError:
            refused += 1
    assert refused > 50


@pytest.mark.parametrize("name", ["file:j?mode=memory", ":memory:", "j?mode=ro#x", "100%25 ü.db", "/{}/j"])
def test_a_path_is_never_read_as_a_uri(name, tmp_path, monkeypatch):
    if IS_WINDOWS and {":", "?"} & set(name.format(tmp_path)):
        pytest.skip("Windows allows no : or ? in a name")
    monkeypatch.chdir(tmp_path)
    sweeps.trinomials(127, journal=name.format(tmp_path))
    assert [entry.name for entry in tmp_path.iterdir()] == [name.rpartition("/")[2]]
    assert sweeps.verify(name.format(tmp_path))


def test_all_factors_completes_a_finished_journal(tmp_path, monkeypatch):
    path, whole, ran, run = tmp_path / "j", tmp_path / "whole", [], TrinomialSearch.run
    row = sweeps.trinomials(607, journal=whole, all_factors=True)
    sweeps.trinomials(607, journal=path)
    lacking = [record[0] for record in records(path) if record[1] in ("swan", "residue")]
    monkeypatch.setattr(TrinomialSearch, "run", lambda search, chunk: ran.extend(chunk) or run(search, chunk))
    for _ in range(2):
        assert sweeps.trinomials(607, journal=path, all_factors=True) == row
        assert sorted(ran) == lacking != []
    assert records(path) == records(whole)


@pytest.fixture
def paused(tmp_path, monkeypatch):
    """The journal of a test of 2^2203 - 1 in stages of 500 steps, whose third stage failed; and the stages run."""
    path, starts, advance = tmp_path / "j", [], sequence.advance

    def failing_once(state, steps, *options):
        starts.append(state.steps)
        return 1 / (len(starts) - 3) and advance(state, steps, *options)

    monkeypatch.setattr(sequence, "steps_in", lambda p, seconds: 500)
    monkeypatch.setattr(sequence, "advance", failing_once)
    with pytest.raises((ZeroDivisionError, UndecidedError)):
        sweeps.mersenne_exponents(2203, 2204, journal=path)
    return path, starts


def test_a_long_test_resumes_from_its_checkpoint(paused):
    path, starts = paused
    report = sweeps.verify(path)
    assert (report.gaps, report.failures) == ([range(2203, 2204)], [])
    assert sweeps.mersenne_exponents(2203, 2204, journal=path) == [2203]
    assert starts == [0, 500, 1000, 1000, 1500, 2000]
    assert execute(path, "SELECT * FROM checkpoints") == []


@pytest.mark.parametrize("p", [1277, 1283])
def test_a_test_in_stages_has_the_record_of_a_whole_one(p, tmp_path, monkeypatch):
    sweeps.mersenne_exponents(p, p + 1, journal=tmp_path / "whole")
    monkeypatch.setattr(sequence, "steps_in", lambda p, seconds: 300)
    sweeps.mersenne_exponents(p, p + 1, journal=tmp_path / "staged")
    assert records(tmp_path / "staged") == records(tmp_path / "whole")


@pytest.mark.parametrize(("record", "fits"), [(None, False), ([2203, 1000, "3"], True), ([2203, "1000", "4"], True)])
def test_a_damaged_checkpoint_is_refused(paused, record, fits):
    path, text = paused[0], json.dumps([record])
    execute(path, "UPDATE checkpoints SET checksum = ?", fits * zlib.crc32(f"2203 2204 {text}".encode()))
    if record:
        execute(path, "UPDATE checkpoints SET records = ?", text)
    with pytest.raises(JournalError, match="from the table checkpoints"):
        sweeps.mersenne_exponents(2203, 2204, journal=path)
    assert "checkpoint of p = 2203" in sweeps.verify(path).failures[0]
