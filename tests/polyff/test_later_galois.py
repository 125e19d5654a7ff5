"""What happens once galois changes what is private to it."""

import sqlite3
import warnings
from contextlib import closing

import pytest

from polyff import _galois_slots
from polyff._arith import galois_table
from tests.processes import python

# It runs on a galois whose source has other names for the slots.
RENAMED_SLOTS = r"""
import importlib.machinery, pickle, re, warnings

def get_code(loader, name, original=importlib.machinery.SourceFileLoader.get_code):
    if name != "galois._polys._poly":
        return original(loader, name)
    return compile(re.sub(r"\b_(integer|type)\b", r"_new_\1", loader.get_source(name)), loader.path, "exec")

importlib.machinery.SourceFileLoader.get_code = get_code
import galois
with warnings.catch_warnings(record=True) as caught:
    warnings.simplefilter("always")
    from polyff import BinaryPoly
    f, zero = BinaryPoly.Int(0x13), BinaryPoly("0")
    print(f * f, f.is_primitive(), int(zero), pickle.loads(pickle.dumps(f)) == f, sep=", ")
    print(galois.gcd(f, f * f), len(f), f.field.name, f.coefficients(6).tolist(), sep=", ")
print([str(warning.message).partition(" stores ")[2] for warning in caught])
"""


def test_todays_galois_is_as_we_know_it():
    assert _galois_slots.initialise is _galois_slots._by_slots
    assert galois_table._is_as_known()


def test_other_slots():
    assert python("-c", RENAMED_SLOTS).splitlines() == [
        "x^8 + x^2 + 1, True, 0, True",
        "x^4 + x + 1, 5, GF(2), [0, 1, 0, 0, 1, 1]",
        "['a polynomial in a new way, so making a BinaryPoly is slower']",
    ]


@pytest.fixture
def table(tmp_path, monkeypatch):
    """The place of a table that is not there yet."""
    monkeypatch.setattr(galois_table, "_file", lambda: tmp_path / "factors.db")
    galois_table._is_as_known.cache_clear()
    yield tmp_path / "factors.db"
    galois_table._is_as_known.cache_clear()


def test_without_the_table_galois_is_asked(table):
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        assert galois_table.listed_factors(137) == [32032215596496435569, 5439042183600204290159]
        assert galois_table.listed_factors(67) == []
    assert [warning.category for warning in caught] == [RuntimeWarning]


@pytest.mark.parametrize("row", [("2^67-1", "193707721,761838257287"), (str(2**67 - 1), "193707721 761838257287")])
def test_a_table_in_another_form_is_noticed_and_the_asking_is_bounded(table, row, monkeypatch):
    with closing(sqlite3.connect(table)) as connection, connection:
        connection.execute("CREATE TABLE factorizations (value TEXT, factors TEXT)")
        connection.execute("INSERT INTO factorizations VALUES (?, ?)", row)
    monkeypatch.setattr(galois_table, "_ASKING_SECONDS", 0)
    with pytest.warns(RuntimeWarning, match="table of factors"):
        assert galois_table.listed_factors(1277) == []
