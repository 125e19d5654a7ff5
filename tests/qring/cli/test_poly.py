import pytest

CRC_32 = {"crc": "0x04C11DB7", "reversed": "0xEDB88320", "koopman": "0x82608EDB"}
CRC_32["taps"] = "32,26,23,22,16,12,11,10,8,7,5,4,2,1"


@pytest.mark.parametrize("notation", CRC_32)
def test_crc_32_in_each_notation(run, notation):
    result = run("poly", CRC_32[notation], "--notation", notation, "--width", 32, "--json")
    (record,) = result.records
    assert (record["degree"], record["primitive"], record["notations"], result.err) == (32, True, CRC_32, "")
    assert run("poly", record["polynomial"], "--notation", notation, "--json").records == [record]
    result = run("poly", CRC_32[notation], "--json")
    assert result.records[0]["polynomial"] != record["polynomial"]
    assert (result.status, "--notation" in result.err) == (0, True)


def test_crc_16(run):
    result = run("poly", "1021", "8005", "--notation", "normal", "--json")
    assert ([record["order"] for record in result.records], result.err.count("--width")) == (["32767"] * 2, 1)


def test_taps(run):
    assert run("poly", "16,14,13,11", "--json").records[0]["order"] == "12"
    assert run("poly", 16, 14, 13, 11, "--notation", "taps", "--json").records[0]["order"] == "65535"


def test_the_factors_that_we_print_are_read(run, rng):
    for _ in range(20):
        whole, *details = run("poly", bin(rng.getrandbits(40) * 2 + 4)).out.splitlines()
        assert run("poly", details[0].removeprefix("  factors: ")).out.splitlines()[0] == whole


def test_a_file_of_polynomials(run):
    data = b"polynomial\nt^4+t+1#\n[1 1 0 0 1]\n[x^4+x+1, Poly(x^4 + x + 1, GF(2))]\n4,1,0\n"
    result = run("poly", "--json", stdin=data)
    assert (result.status, [record["order"] for record in result.records]) == (0, ["15"] * 5)
    assert run("poly", "--column", 2, stdin=b"1,Mod(1, 2)*x^4 + x + 1").out.startswith("x^4 + x + 1: primitive")


def test_the_assumption_is_said(run):
    assert "\n  assumes: that a factor of the order with 1033 bits" in run("poly", "x^1063+x^168+1").out
    assumed, proved = run("poly", "x^1063+x^168+1", "x^127+x+1", "--json").records
    assert (assumed["primitive"], "BPSW" in assumed["assumes"], proved["assumes"]) == (True, True, None)


@pytest.mark.parametrize(
    ("words", "cause"),
    [
        ("0x1021 --width 16", "needs --notation"),
        ("0x80F --notation crc", "--width"),
        ("16,14 --notation crc", "--notation taps"),
        ("16,14 --notation taps --width 15", "degree 16"),
        ("0x1021 --notation taps", "list of integers"),
        ("(x+1) (x+1", "expected"),
    ],
)
def test_bad_input(run, words, cause):
    result = run("poly", *words.split())
    assert result.status == 2
    assert cause in result.err
