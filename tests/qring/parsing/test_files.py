import csv
import io
import itertools
import re
import tracemalloc

import pytest

from qring.errors import LimitError, ParseError
from qring.parsing import _files, decode_text, numbered_lines, read_integers
from qring.parsing._tables import entries
from tests.notes import noted

ENCODINGS = ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32"]


class Chunks(io.BufferedIOBase):
    def __init__(self, chunks):
        self.chunks = iter(chunks)

    def read1(self, size):
        return next(self.chunks, b"")


@pytest.fixture
def read(tmp_path):
    def read(content, column=None):
        (tmp_path / "file").write_bytes(content if isinstance(content, bytes) else content.encode())
        return noted(lambda: list(read_integers(tmp_path / "file", column=column)))

    return read


@pytest.mark.parametrize("encoding", ENCODINGS)
@pytest.mark.parametrize("newline", ["\n", "\r\n", "\r"])
def test_encodings_and_line_ends_however_the_bytes_arrive(encoding, newline):
    lines = ["# числа", "", "7  # lucky", "  1+√2 ,,", ""]
    data = newline.join(lines).encode(encoding)
    assert list(numbered_lines(decode_text(data))) == [(3, "7"), (4, "1+√2")]
    for size in (1, 3, 1000):
        assert list(_files.stream_lines(Chunks(data[k : k + size] for k in range(0, len(data), size)))) == lines


def test_an_endless_stream_takes_constant_memory():
    tracemalloc.start()
    try:
        lines = _files.stream_lines(Chunks(itertools.repeat(b"1234567\n" * 100)))
        assert sum(map(len, itertools.islice(lines, 50_000))) == 350_000
        assert tracemalloc.get_traced_memory()[1] < 100_000
    finally:
        tracemalloc.stop()


def test_an_endless_line_is_refused(monkeypatch, read):
    monkeypatch.setattr(_files.LINE, "most", 1000)
    with pytest.raises(LimitError, match="a line of input"):
        next(_files.stream_lines(Chunks(itertools.repeat(b"7" * 100))))
    with pytest.raises(LimitError, match="a line of input"):
        read("77\\\n" * 500)


@pytest.mark.parametrize(
    ("line", "kept"),
    [
        *((line, line) for line in ("13#+1", "13#", "13# - 1", "(2+3)#*7#", r"$13\#+1$", "13# 17#", "13#,7", "#N/A")),
        ("13#+1 # Euclid's", "13#+1"),
        ("13#+1 is composite", "13#+1 is composite"),
        ("13# # the sixth", "13#"),
        *((f"13{comment}", "13") for comment in (" #+1", "#lucky", "# lucky", "## 2", "#1", "# - my age", " \\\\")),
        ("x^4+x+1#", "x^4+x+1"),
        ('"No. #3",97', '"No. #3",97'),
        ('"7 # lucky, they say"', '"7 "'),
        *((line, None) for line in ("#13", '"# a, b",,', "#####", "#NAME of the list", "#TODO!", "\\\\ gp's", '"",""')),
    ],
)
def test_where_a_comment_starts(line, kept):
    assert noted(lambda: [text for _, text in numbered_lines(line)]) == ([kept] if kept else [], "")


def test_a_comment_that_could_be_a_primorial_gets_a_note():
    for line in ("13# + 1 is composite", "6 13# sixth"):
        lines, note = noted(list, numbered_lines(line))
        assert (lines, "(13#)" in note) == ([(1, line.partition("#")[0])], True)


@pytest.mark.parametrize(
    "content",
    [
        "7\n9\\\n7\n1\\\r\n\r\n 009",
        "# in C:\\\n7\n97\n1009\n\x1a",
        "[7, 97, 1009]",
        "%1 = [7, 97,\n  1009]\n",
        "[\n  7,\n  97,\n  1009\n]\n",
        "[   7   97\n 1009]",
        '```\n7.0\n"97,00"\n1.009000000000000000e+03\n```',
        '="7"\n\'97\n"1,009"',
        "\x1b[0;35m7\x1b[0m\n97;\n,1009,,",
    ],
)
def test_one_column(read, content):
    assert read(content) == ([7, 97, 1009], "")


@pytest.mark.parametrize(
    "title", ["n", '"value"', "a(n)", "Primes below 2000\n\np", "Table 1", "числа", "2024-01-05", "V1"]
)
def test_a_title_is_skipped_with_a_note(read, title):
    values, note = read(f"{title}\n7\n97\n")
    assert (values, "title" in note) == ([7, 97], True)


@pytest.mark.parametrize("separator", [",", ", ", ";", "\t", " ", "   ", " | "])
@pytest.mark.parametrize("column", [2, "P"])
def test_a_table(read, separator, column):
    rows = [["n", "p", "name"], ["1", "2^3 - 1", "a"], ["26", '"1,009"', '"b, c\nd #4"'], ["é", "13#"]]
    content = "My primes\n" + "\n".join(map(separator.join, rows))
    assert read(content.encode("cp1252"), column)[0] == [7, 1009, 30030]


def test_other_tables(read):
    assert read("| n | p |\n|---|---|\n| 1 | 7 |\n", "p")[0] == read("sep=;\nn;p\n1,5;7,0\n", 2)[0] == [7]
    assert read("# A000040\n25 97\n26 101\n27 -103\n", 2) == ([97, 101, -103], "")
    assert read("n,p,name\n-,-,-\n1,7,a\tb\n2,97,c", 2)[0] == [7, 97]
    assert read("RSA-100 15226\nMersenne 127\n", 2) == ([15226, 127], "")


@pytest.mark.parametrize(
    ("content", "column", "cause"),
    [
        *((f"{first}\n7", None, "line 1: ") for first in ("1O1", "NaN", "nextprime(7)", "2^p-1", "7 lucky")),
        *((f"k,n\n1,{cell}", 2, "line 2: .* placeholder") for cell in ("NaN", "n/a", "-inf")),
        ("k,n\n1,2.047", 2, "marks thousands"),
        ("just words", None, "line 1: unexpected"),
        ("value\nabout 7\n97", None, "line 2: unexpected"),
        ("7\nwords\n97", None, "line 2: unexpected"),
        *((f"7\n{cell}", None, "line 2: .* spreadsheet's error") for cell in ("#VALUE!", "#DIV/0!", '"#WERT!"')),
        ("1,#N/A\n2,7", 2, "line 1: #N/A"),
        ("7\n1.23457E+11", None, "floating-point"),
        ("7\n97.000", None, "floating-point"),
        ("9007199254740993.0", None, "floating-point"),
        ("7\n12\\", None, "line 2: .* backslash"),
        ("[7, 97,\n100", None, "line 1: .* never ends"),
        ("25 97", None, "row of a table; pick a column"),
        ("26 101\n27 103", None, "line 2: .* row of a table"),
        ("n,p\n26,101", None, "line 2: .* row of a table"),
        ("1,7\n2,", 2, "line 2: .* nothing in column 2"),
        ("1,7\n2,1,009", 2, "line 2: .* more cells"),
        ("n,q\n1,7", "p", "no header names the column 'p'"),
        ("p,p\n1,7", "p", "several columns"),
        (b"\xfb2\n7", None, "UTF-8"),
        (b"PK\x03\x04\n7\n", None, "workbook"),
    ],
)
def test_what_cannot_be_read_is_reported(read, content, column, cause):
    with pytest.raises(ParseError, match=cause):
        read(content, column)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize("top", [[], [["n", "values"]]])
def test_a_row_that_holds_the_name_of_the_column_is_no_header(read, separator, top):
    rows = [*top, ["i", "n", "prime"], ["1", "91", "n"], ["2", "15", "n"], ["3", "97", "y"]]
    assert read("\n".join(map(separator.join, rows)), "n")[0] == [91, 15, 97]
    assert read("\n".join(map(separator.join, rows[:-2])), "n")[0] == [91]


def test_such_a_row_below_a_header_of_another_width(read):
    assert read("k n is prime\n1 91 n\n2 97 y", "n") == ([91, 97], "")
    assert read("n prime\n91 n  # 7 * 13\n97 y", "n") == ([91, 97], "")


def test_a_header_with_figures_outranks_a_comment(read):
    assert read("# k,n\nn,2020\n91,1", "n") == ([91], "")
    assert read("n by year\np1,n\n1,91", "n")[0] == [91]


@pytest.mark.parametrize(("row", "value"), [("Alice 91 yes", 91), ("Mersenne 2^7-1", 127), ("Euler -3", -3)])
def test_a_labelled_row_by_itself_is_no_header(read, row, value):
    assert read(row, 2) == ([value], "")


def test_a_line_that_could_be_a_row_names_the_column(read):
    values, note = read("3 -5")
    assert (values, "column=" in note) == ([-2], True)


@pytest.mark.parametrize(
    "name", ["Key #1", "#1", '"#1"', "C#", "Key # 1", "My key #a", "#N/A", "\\\\host\\a", "D:\\20\\", ""]
)
@pytest.mark.parametrize(("header", "separator"), [("name", ","), ("#", ","), ("#", ";"), ("name", "\t"), ("a", " | ")])
@pytest.mark.parametrize("column", [2, "n"])
def test_a_mark_within_a_cell_is_text(read, separator, name, header, column):
    rows = [[header, "n"], [name, "97"], ["c", "15"], [name, "91"], ["d", "7"]]
    assert read("\n".join(map(separator.join, rows)), column)[0] == [97, 15, 91, 7]


@pytest.mark.parametrize(
    "content",
    [
        "Key #1,97\nKey #2,91",
        "My key #1,97\nKey 2 #2,91",
        "#1,97\n#2,91",
        "1,97 # prime, and lucky\n# not prime:\n2,91 # 7 * 13, not 1,001",
        "# by Ann, 2010\n1 97 # prime, and lucky\n2 91#no\n",
        "\\\\ by gp\n1,9\\\n7\n2,91 \\\\",
        "Table 1\nk,n\n1,97\n2,91",
        "Odd numbers, by Ann\nk,n\n1,97\n2,91",
        "Made by,Ann\n\nk,n\n1,97\n2,91",
        "Keys,Values,\nk,n,remark\n1,97,a\n2,91,b",
        "Values,Values\nk,n\n1,97\n2,91",
        "k,R\n1,97\n2,91",
    ],
)
def test_the_second_column_among_comments_and_titles(read, content):
    assert read(content, 2)[0] == [97, 91]


@pytest.mark.parametrize(
    "head",
    [
        "k,n",
        "#,n",
        "# k,n",
        "#k,n",
        "k,n # the index, and the number",
        "Table of n\nk,n",
        "# n\nk,n",
        "# n,k\nk,n",
        "n\n\nk, N \n-,-",
    ],
)
@pytest.mark.parametrize("separator", [",", " "])
def test_a_named_column_needs_no_note(read, head, separator):
    content = f"{head}\n1,97\n2,91".replace(",", separator).replace("- -", "")
    assert read(content, "n") == ([97, 91], "")


def test_a_line_that_may_be_a_row_or_a_comment_gets_a_note(read):
    for line, column, values in [
        ("#2,91", 2, [97, 91]),
        ("# 2,91", 2, [97]),
        ("#2,91", 1, [1]),
        ("#2,unknown", 2, [97]),
    ]:
        found, note = read(f"1,97\n{line}", column)
        assert (found, "comment" in note) == (values, True)
    found, note = read("k,n\n1,97\nTotal,97", "n")
    assert (found, "totals" in note) == ([97, 97], True)
    found, note = read("5,7\nk,n\n1,97", "n")
    assert (found, "title" in note) == ([97], True)


@pytest.mark.parametrize("column", [2, "n"])
@pytest.mark.parametrize("row", ["a,unknown", "a,", "a", "a,12#3"])
def test_titles_end_at_the_header(read, row, column):
    with pytest.raises(ParseError, match="line 3: "):
        read(f"Keys\nname,n\n{row}\nb,97", column)


@pytest.mark.parametrize(
    ("content", "column"),
    [
        *(("name,n\r\n", column) for column in (None, 2, "n")),
        *(("n\n", column) for column in (1, "n")),
        *(("Keys\n\n#;n\n", column) for column in (None, 2, "n")),
        ("# k n", "n"),
        ("", "n"),
    ],
)
def test_a_header_alone_is_no_input(read, content, column):
    assert read(content, column)[0] == []


def test_no_row_is_dropped_in_silence(rng):
    """Whatever Python's own writer puts in the other cells, each row is read or reported, or the file gets a note."""
    pieces = ["#", "# ", "1", "Key", " ", ",", ";", '"', "\\", "(", ")", "<", ">", "-", "|", "#N/A", "é"]
    for _ in range(400):
        numbers, place = [str(rng.randrange(2, 100)) for _ in range(4)], rng.randrange(3)
        rows = [["name", "remark"]] + [
            ["".join(rng.choices(pieces, k=rng.randrange(4))) for _ in "ab"] for _ in numbers
        ]
        for row, cell in zip(rows, ["n", *numbers], strict=True):
            row.insert(place, cell)
        text = io.StringIO()
        csv.writer(text, delimiter=rng.choice(",;\t")).writerows(rows)
        if re.search(r"[0-9]\\ *\r", text.getvalue()):  # a number that goes on in the next line
            continue
        stream = io.BytesIO(text.getvalue().encode())
        found, note = noted(list, entries(stream, "numbers", [rng.choice(["n", place + 1])]))
        by_line = {entry.line: entry for entry in found}
        for line, number in enumerate(numbers, start=2):
            if line in by_line:
                assert by_line[line].fault or by_line[line].texts == [number], text.getvalue()
            else:
                assert "comment" in note, text.getvalue()
