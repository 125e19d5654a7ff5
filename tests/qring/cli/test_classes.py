"""``qring classes``."""

import csv
import json
import subprocess

import pytest

from qring.cli import main
from qring.forms import class_table
from tests.processes import COMMAND, ROOT


def rows(capsys, *words):
    assert main(["classes", *map(str, words)]) == 0
    header, *lines = csv.reader(capsys.readouterr().out.splitlines())
    assert header == ["discriminant", "class_number", "regulator", "unit_norm"]
    return [(int(D), int(h), float(R), int(norm)) for D, h, R, norm in lines]


def test_the_csv_is_the_table_with_both_ends(capsys):
    assert rows(capsys, -1003, 1001) == class_table(-1003, 1002).tolist()
    assert rows(capsys, -2, 4) == []


def test_a_search_prints_what_the_stream_does(capsys, tmp_path):
    wanted = [row for row in class_table(-500, 101).tolist() if row[1] <= 2]
    assert rows(capsys, -500, "10^2", "--at-most", 2) == wanted
    for _ in range(2):
        assert rows(capsys, -500, 100, "--at-most", 2, "--journal", tmp_path / "j") == wanted
    assert main(["verify", str(tmp_path / "j")]) == 0


def test_json(capsys):
    assert main(["classes", "-23", "-23", "--json"]) == 0
    record = {"discriminant": "-23", "class_number": "3", "regulator": 1.0, "unit_norm": 1}
    assert json.loads(capsys.readouterr().out) == record


@pytest.mark.parametrize(("words", "cause"), [(["-3", "-9"], "FROM <= TO"), (["5", "2^52"], "52 bits.*--force")])
def test_a_bad_range_is_refused_before_any_output(words, cause, capsys):
    assert main(["classes", *words]) == 2
    out, err = capsys.readouterr()
    assert out == "" and all(part in err for part in cause.split(".*"))


def test_an_endless_table_streams_and_ends_with_its_reader():
    with subprocess.Popen([*COMMAND, "classes", "5", "10^15"], stdout=subprocess.PIPE, text=True, cwd=ROOT) as command:
        try:
            assert [command.stdout.readline()[:9] for _ in range(2)] == ["discrimin", "5,1,0.481"]
            command.stdout.close()
            assert command.wait(120) == 0
        finally:
            command.kill()
