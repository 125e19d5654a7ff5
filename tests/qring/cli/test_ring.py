"""ring, and the commands on elements in an order."""

import pytest

from qring.errors import LimitError


def test_an_imaginary_ring(run):
    assert run("ring", -14).out.splitlines() == [
        "QuadraticRing(-14) = Z[sqrt(-14)]",
        "  discriminant: -56",
        "  norm-Euclidean: no",
        "  unique factorisation: no",
        "  roots of unity: 2",
        "  class number: 4",
        "  class group: C4",
        "  generators: <3, 2 + sqrt(-14)>",
    ]


def test_a_real_order_by_conductor_or_discriminant(run):
    result = run("ring", 61, "--conductor", 2)
    assert result == run("ring", "--discriminant", "4*61")
    assert "fundamental unit: 29718 + 3805*sqrt(61), of norm -1\n  regulator: 10.9926553" in result.out
    assert "unique factorisation: no\n" in result.out
    assert "class number: 1\n" in result.out


def test_records_agree_with_pari(run, pari):
    result = run("ring", "--json", "--discriminant", "--narrow", stdin=b"-3\n-999\n7\n136\n1345\n73\n")
    assert (result.status, "line 3" in result.err) == (2, True)
    assert [record["invariants"] for record in result.records] == [[], ["24"], ["4"], ["12"], []]
    for record in result.records:
        discriminant = int(record["discriminant"])
        order, _, _, regulator = pari.quadclassunit(discriminant)
        assert (int(record["class_number"]), record["assumes"]) == (order, None)
        assert record["regulator"] == (pytest.approx(float(regulator)) if discriminant > 0 else None)
        assert record["norm_euclidean"] == record["unique_factorization"] == (discriminant in (-3, 73))


def test_a_long_unit_is_described(run, monkeypatch):
    monkeypatch.setattr("qring.cli._ring.MAX_UNIT_DIGITS", 50)
    assert "fundamental unit: about 90 digits long, of norm 1" in run("ring", 9199).out
    assert run("ring", 9199, "--json").records[0]["fundamental_unit"] is None


def test_a_group_is_printed_though_its_generators_are_refused(run, monkeypatch):
    def refuse(group):
        raise LimitError("too far")

    monkeypatch.setattr("qring.quadratic.IdealClassGroup.generators", property(refuse))
    result = run("ring", -14)
    assert (result.status, result.out.endswith("class group: C4\n"), "left out: too far" in result.err) == (
        0,
        True,
        True,
    )


def test_a_large_ring_says_what_it_assumes(run):
    assert run("ring", "-100000000000031").out.endswith("  assumes: GRH, for the classes\n")
    (record,) = run("ring", "10^14+1", "--json", "--workers", 1).records
    assert (record["fundamental_unit"], record["assumes"]) == ("10000000 + sqrt(100000000000001)", "GRH")


def test_running_out_of_time(run):
    result = run("ring", "2^39-7", "--timeout", "0.001")
    assert (result.status, result.out, "within" in result.err) == (1, "", True)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        (["ring", 8], "is qring ring 2 --conductor 2"),
        (["gcd", 2, "1+w", "--ring", -5], "K.ideal(...) (in Python)"),
        (["factor", 2, "--ring", -3, "--conductor", 2], "of QuadraticRing(-3, conductor=2):"),
        (["ring", 1], "other than 0 and 1"),
        (["ring", 20, "--discriminant", "--conductor", 2], "not both"),
        (["ring", "2^521-1"], "limit"),
        (["gcd", 2, "1+w", "--ring", -3, "--conductor", 2], "not maximal"),
        (["factor", 4, "--ring", -3, "--conductor", 2], "conductor"),
        (["jacobi", 2, 7, "--power", 3], "needs --ring -3"),
        (["jacobi", 2, 7, "--power", 4, "--ring", -1, "--conductor", 2], "needs --ring -1"),
    ],
)
def test_bad_input(run, words, cause):
    result = run(*words)
    assert (result.status, result.out) == (2, "")
    assert cause in result.err


def test_elements_of_an_order(run):
    order = "--ring", 5, "--conductor", 2
    assert run("gcd", 11, "8 + 2w", *order).out == "4 + sqrt(5)\n"
    assert run("jacobi", "w", 7, *order).out == "1\n"
    assert run("prime", 2, *order).out.startswith("2: composite")


def test_higher_symbols(run):
    assert run("jacobi", 2, "3+2i", "--ring", -1, "--power", 4).out == "-I\n"
    assert run("jacobi", 2, "2+3sqrt(-3)", "--ring", -3, "--power", 3, "--json").records[0]["symbol"] == "1"
