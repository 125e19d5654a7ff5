"""The command reads what it prints, and what published tables print."""

from pathlib import Path

import pytest

CATALOGUE = [
    'width=5 poly=0x05 init=0x1f name="A"',
    'width=16  poly=0x1021  init=0xffff  refin=false  refout=false  xorout=0x0000  check=0x29b1  name="CRC #2, B"',
]


@pytest.mark.parametrize("printing", ["prime", "factor", "prime --json", "factor --json", "prime --method miller"])
@pytest.mark.parametrize("ring", ["", "--ring -1", "--ring -7", "--ring 2", "--ring 5"])
def test_each_line_about_a_number_reads_as_the_number(run, rng, printing, ring):
    def number():
        return f"{rng.randrange(-999, 999)}" + (f"{rng.randrange(-99, 99):+}*w" if ring else "")

    numbers = ["1", "-1", "w" if ring else str(2**89 - 1), *(number() for _ in range(8))]
    printed, expected = run(*printing.split(), *ring.split(), *numbers), run("factor", *ring.split(), *numbers)
    assert (printed.status, expected.status, expected.out.count("\n")) == (0, 0, len(numbers))
    assert run("factor", *ring.split(), stdin=printed.out.encode()) == expected
    assert run("factor", *ring.split(), *printed.out.splitlines()) == expected
    products = [line.partition(" = ")[2] for line in expected.out.splitlines()]
    assert run("factor", *ring.split(), stdin="\n".join(products).encode()) == expected


def test_a_factorisation_is_checked_and_may_be_unfinished(run):
    assert run("factor", "1092 = 2^2 * 3 * 91 (composite)", "3 * 7 (not tested)").out.endswith("* 13\n21 = 3 * 7\n")
    assert "sides of '91 = 7 * 14' differ" in run("factor", "91 = 7 * 14").err


@pytest.mark.parametrize("flags", ["", "--json", "--notation taps"])
def test_each_report_on_a_polynomial_reads_as_the_polynomial(run, flags):
    polynomials = ["x^4+x+1", "x^4+x^3+x^2+x+1", "x^14+x+1", "x+1"]
    printed = run("poly", *polynomials, *flags.split()).out
    assert run("poly", stdin=printed.encode()) == run("poly", *polynomials)


@pytest.mark.parametrize("ring", [-5, -23, 10, 79])
def test_ideals_read_as_they_are_printed(run, ring):
    def ask(*words, **streams):
        result = run(*words, "--ring", ring, **streams)
        assert (result.status, result.err) == (0, "")
        return result.out

    printed = ask("factor", "--ideals", 1, 12, "7+w", 105)
    assert ask("factor", "--ideals", stdin=printed.encode()) == printed
    products = [line.partition(" = ")[2] for line in printed.splitlines()[1:]]
    again = ask("factor", "<1>", *products)
    assert [line.partition(" = ")[2] for line in again.splitlines()] == ["1", *products]
    assert ask("factor", stdin=again.encode()) == again
    (record,) = run("factor", "--ideals", "--json", "--ring", ring, 105).records
    verdicts = ask("prime", *record["factors"], "<1>", "<6>", stdin=b"")
    assert [line.split()[-2] for line in verdicts.splitlines()] == ["prime"] * len(record["factors"]) + [
        "neither",
        "composite",
    ]
    assert ask("prime", stdin=verdicts.encode()) == verdicts
    for prime in record["factors"]:
        assert "composite" not in ask("prime", prime, "--method", "miller-rabin")
        assert ask("jacobi", 4, prime) == ask("jacobi", stdin=f"4 {prime}".encode()) == ask("log", 2, 2, prime) == "1\n"
    generators = run("ring", ring, "--json").records[0]["generators"]
    assert ask("factor", ", ".join(generators)).count("\n") == len(generators)
    assert "needs --ring" in run("factor", generators[0]).err
    assert "no certificate" in run("prime", generators[0], "--ring", ring, "--method", "aks").err


def test_a_ring_reads_as_it_is_printed(run):
    printed = run("ring", -14, 5, "--conductor", 2)
    assert run("ring", stdin=printed.out.encode()) == printed
    assert run("ring", stdin=b"QuadraticRing(-14, conductor=2)\nQuadraticRing(5, conductor=2)") == printed
    assert run("prime", "w", "--ring", "QuadraticRing(5, conductor=2)") == run(
        "prime", "w", "--ring", 5, "--conductor", 2
    )
    assert "another conductor" in run("ring", "QuadraticRing(5, conductor=2)", "--conductor", 3).err


@pytest.mark.parametrize("window", [(-24, -3), (5, 41)])
def test_a_table_of_classes_reads_as_rings(run, window):
    table = run("classes", *window).out
    result = run("ring", "--discriminant", "--column", "discriminant", "--json", stdin=table.encode())
    found = [[record["discriminant"], record["class_number"]] for record in result.records]
    assert (result.err, found) == ("", [line.split(",")[:2] for line in table.splitlines()[1:]])
    assert len(found) > 5


def test_labels_of_the_lmfdb(run):
    labels = {"2.0.1003.1": -1003, "2.0.23.1": -23, "2.0.4.1": -1, "2.0.8.1": -2, "2.2.8.1": 2, "2.2.12.1": 3}
    expected = run("ring", *labels.values())
    assert run("ring", *labels) == run("ring", "--discriminant", *labels) == expected
    assert run("ring", stdin="\n".join(labels).encode()) == expected
    assert (
        run("ring", "--column", "label", stdin="\n".join(f'"{x}",1' for x in ["label", *labels]).encode()) == expected
    )
    assert run("factor", 2, "--ring", "2.0.4.1", "--json") == run("factor", 2, "--ring", -1, "--json")
    for label in ("3.1.23.1", "2.2.23.1", "2.0.12.1", "2.0.16.1", "2.0.23.2", "2.1.5.1"):
        assert run("ring", label) == (
            2,
            "",
            f"qring: '{label}' is not the label of a quadratic field, such as 2.0.23.1 or 2.2.8.1\n",
        )
    assert "squarefree" in run("ring", "2.0.27.1").err


@pytest.mark.parametrize(
    "form", ["{p}.{q}", "3^2.{p}.{q}", "{p} * {q}", "{n} = {p} * {q} (composite)", "[{p}, {q}]", "{p}·{q}"]
)
def test_known_factors_as_a_product(run, form):
    p, q = 2**521 - 1, 2**607 - 1
    result = run("factor", 3 * p * q, "--factors", form.format(p=p, q=q, n=p * q), "--timeout", 60)
    assert result == (0, f"{3 * p * q} = 3 * {p} * {q}\n", "")


def test_digits_in_groups_stay_one_known_factor(run):
    note, stranger = run("factor", 22, "--factors", "7.127.337").err.splitlines()
    assert ("7*127*337" in note, "7127337 in --factors" in stranger) == (True, True)


@pytest.mark.parametrize("column", ["", "--column 2", "--column poly"])
@pytest.mark.parametrize("notation", ["", "--notation crc"])
def test_a_line_of_the_crc_catalogue_is_read_whole(run, column, notation):
    result = run("poly", "--json", *column.split(), *notation.split(), stdin="\n".join(CATALOGUE).encode())
    found = [record["polynomial"] for record in result.records]
    assert (result.status, result.err, found) == (0, "", ["x^5 + x^2 + 1", "x^16 + x^12 + x^5 + 1"])


def test_a_line_of_the_crc_catalogue_as_arguments_or_in_a_cell(run):
    expected = run("poly", "x^5+x^2+1")
    assert run("poly", CATALOGUE[0]) == run("poly", *CATALOGUE[0].split()) == expected
    assert run("poly", "--column", 2, stdin=b"A,width=5 poly=0x05,7") == expected


def test_a_table_with_marks_in_its_cells_or_only_a_header(run):
    result = run("factor", "--column", "n", stdin=b"name,n\nKey #1,97\nKey #2,91\nc,15\n")
    assert result == (0, "97 = 97\n91 = 7 * 13\n15 = 3 * 5\n", "")
    Path("empty.csv").write_text("n\n")
    result = run("factor", "--file", "empty.csv")
    assert (result.status, result.out, "nothing to answer" in result.err) == (0, "", True)
    assert run("factor", stdin=b"n\n").status == 2


@pytest.mark.parametrize("r", [2, 3, 5, 12, 36, 126, 127])
def test_a_log_verifies(run, r):
    (found,) = run("trinomials", r, "--log", "log", "--irreducible", "--json", "--workers", 1).records
    Path("saved").write_bytes(("# a log\n" + Path("log").read_text()).replace("\n", "\r\n").encode("utf-16"))
    for record in run("verify", "log", "saved", "--recompute", "--json", "--workers", 1).records:
        assert (record["kind"], record["valid"], record["trusted"]) == ("log", True, {})
        assert (record["parameters"], record["found"]) == ({"r": max(r, 3)}, list(map(str, found["s"])))


@pytest.mark.parametrize(
    ("old", "new", "status", "said"),
    [
        ("", "", 0, "taken on trust: irreducible trinomials: 5; primitive trinomials: 5"),
        ("\n2 2 p7\n", "\n2 3 pb\n", 1, "s = 2: the factor is not one"),
        ("\n2 2 p7\n", "\n2 u\n", 1, "missing: 2 to 2"),
        ("\n2 2 p7\n", "\n", 1, "missing: 2 to 2"),
        ("\n2 2 p7\n", "\n2 3 p7\n", 2, "line 2, '2 3 p7', is no line"),
        ("\n2 2 p7\n", "\n2 2 p7\n2 2 p7\n", 2, "line 3 has s = 2 after"),
        ("63 primitive\n", "", 2, "cut short"),
    ],
)
def test_a_damaged_log_does_not(run, old, new, status, said):
    run("trinomials", 127, "--log", "log", "--workers", 1)
    Path("log").write_text(Path("log").read_text().replace(old, new))
    result = run("verify", "log", "--workers", 1)
    assert (result.status, said in result.out + result.err) == (status, True)


def test_false_claims_in_a_log_are_found_by_recomputing(run):
    run("trinomials", 12, "--log", "log", "--workers", 1)
    lines = Path("log").read_text().replace("3 irreducible", "3 primitive").splitlines()
    Path("log").write_text("\n".join(["1 irreducible", *lines[1:]]))
    result = run("verify", "log", "--recompute", "--workers", 1)
    assert (result.status, "s = 1: a new test" in result.out, "s = 3: the trinomial is not" in result.out) == (
        1,
        True,
        True,
    )
