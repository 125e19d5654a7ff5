import sys
from pathlib import Path

import pytest

from tests.qring.sweeps.journals import execute, forge

PRIME = str(10**30 + 57)


@pytest.mark.parametrize("name", ["p.cert", "p.out", "p.json"])
@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_certificate_verifies_however_it_was_saved(run, name, encoding):
    assert run("prime", PRIME, "--certificate", name).status == 0
    content = Path(name).read_text().replace("\n", " \r\n").encode(encoding)
    Path(name).write_bytes(content)
    assert run("verify", name) == run("verify", "-", stdin=content) == (0, f"valid: {PRIME} is prime\n", "")


def test_a_false_certificate_exits_1_and_a_non_certificate_2(run):
    run("prime", PRIME, "--certificate", "good")
    Path("bad").write_text(Path("good").read_text().replace(PRIME, str(int(PRIME) + 2)))
    Path("notes").write_text("my notes")
    result = run("verify", "good", "bad", "--json")
    assert (result.status, [record["step"] for record in result.records]) == (1, [None, 1])
    result = run("verify", "notes", "missing", "good")
    assert (result.status, result.out.count("valid"), result.err.count("\n")) == (2, 1, 2)


def test_a_composite_leaves_the_certificate_file_alone(run):
    Path("p").write_text("earlier")
    assert "composite" in run("prime", "561", "--certificate", "p").out
    assert Path("p").read_text() == "earlier"


@pytest.mark.parametrize("words", [["x^4+x+1"], ["0x13"], ["4,1,0"], ["4", "1", "0"], ["x^4", "+", "x", "+", "1"]])
def test_each_way_to_type_a_polynomial(run, words):
    (record,) = run("poly", *words, "--json").records
    assert (record["polynomial"], record["primitive"], record["order"]) == ("x^4 + x + 1", True, "15")


def test_empty_input_is_mentioned(run):
    result = run("prime", stdin=b"# nothing\n")
    assert (result.status, result.out, "empty" in result.err) == (0, "", True)


def test_a_reducible_polynomial(run):
    (record,) = run("poly", "x^14+x+1", "--json").records
    assert (record["irreducible"], record["smallest_factor"], record["order"]) == (False, "x^2 + x + 1", "11811")


def test_searches(run):
    assert [record["s"] for record in run("trinomials", "12", "2^5-1", "--json").records] == [[], [3, 6, 7, 13]]
    assert run("trinomials", "12", "--irreducible", "--json").records[0]["s"] == [3, 5]
    assert run("mersenne", "89", "127", "--json").records == [{"from": 89, "to": 127, "p": [89, 107, 127]}]
    assert run("mersenne", "--workers", "1", "7").out.endswith("p = 2, 3, 5, 7\n")
    (record,) = run("agrawal", "200", "217", "--r-below", "6", "--json").records
    assert (record["congruences"], record["counterexamples"]) == (1, [])
    assert run("pseudoprimes", "645", "--method", "fermat").out.split() == ["341", "561", "645"]
    assert run("pseudoprimes", "49", "--ring", "2", "--json").records[-1] == {"n": "7", "ring": "2", "norm": "49"}


def test_verifying_a_journal(run):
    run("trinomials", "521", "--journal", "j")
    (record,) = run("verify", "j", "--recompute", "--json").records
    assert (record["valid"], record["found"], record["trusted"]) == (True, ["32", "48", "158", "168"], {})
    execute("j", "DELETE FROM chunks WHERE start = 65")
    result = run("verify", "j")
    assert (result.status, "missing: 65 to 128" in result.out) == (1, True)
    run("trinomials", "521", "--journal", "j")
    forge("j", lambda record: [32, "factor", "7"] if record[0] == 32 else record)
    result = run("verify", "j")
    assert (result.status, "s = 32: the factor is not one" in result.out) == (1, True)
    assert "pipe" in run("verify", "-", stdin=Path("j").read_bytes()).err


def test_a_log_from_an_earlier_journal_is_the_same(run):
    run("trinomials", "521", "--journal", "j")
    run("trinomials", "521", "--journal", "j", "--log", "resumed")
    run("trinomials", "521", "--log", "fresh")
    assert Path("resumed").read_text() == Path("fresh").read_text()
    assert Path("fresh").read_text().count("primitive") == 4


def test_crosscheck_exits_1_on_a_disagreement(run):
    result = run("crosscheck", "97", "3825123056546413051", "0x11", "x^2+x+1", "--json", "--timeout", "60")
    assert result.status == 1
    assert [(record["question"], record["agree"]) for record in result.records] == [
        ("prime", True),
        ("prime", False),
        ("prime", True),
        ("irreducible", True),
    ]


@pytest.mark.parametrize(
    "words", [["liars", "--max-norm", "99"], ["lcg", "--lcg", "5", "1", "2^6", "--dimension", "2"]]
)
def test_pictures(run, words):
    assert run("plot", *words).status == run("plot", *words, "--output", "p.SVG").status == 0
    assert Path(f"{words[0]}.png").read_bytes().startswith(b"\x89PNG")
    assert "<svg" in Path("p.SVG").read_text()


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["poly", "x^2+y"], "y"),
        (["poly", "x^999999999999+1"], "2^28"),
        (["trinomials", "1"], "at least 2"),
        (["trinomials", "7", "17", "--journal", "j"], "takes one number"),
        (["trinomials", "7", "--journal", "j", "--log", "./j"], "overwrite"),
        (["trinomials", "7", "--journal", "no/folder"], "No such file"),
        (["trinomials", "7", "--log", "no/folder"], "cannot be written"),
        (["trinomials", "7", "--scheduler", "nonsense://"], "no Dask scheduler"),
        (["mersenne", "9", "5"], "FROM <= TO"),
        (["mersenne", "10^9"], "--force"),
        (["agrawal", "2^60"], "50 bits"),
        (["pseudoprimes", "99", "--base", "i"], "--ring"),
        (["crosscheck", "1.5"], "1.5"),
        (["reproduce", "everything"], "one of rings"),
        (["plot", "lcg", "--radius", "5"], "does not go with"),
        (["plot", "primes", "--output", "p.doc"], "must end in"),
    ],
)
def test_bad_input_leaves_no_file(run, words, cause):
    result = run(*words)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err
    assert not list(Path().iterdir())


@pytest.mark.parametrize(
    ("module", "words", "extra"),
    [("matplotlib", ["plot", "primes"], "plot"), ("distributed", ["mersenne", "9", "--scheduler", "x"], "cluster")],
)
def test_a_missing_extra_is_named(run, monkeypatch, module, words, extra):
    monkeypatch.setitem(sys.modules, module, None)
    result = run(*words)
    assert (result.status, f"qring[{extra}]" in result.err) == (2, True)
