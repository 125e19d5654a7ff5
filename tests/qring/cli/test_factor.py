from polyff._runtime.arguments import decimal


def test_a_part_that_was_not_tested(run):
    result = run("factor", "3*(2^44497-1)", "--timeout", 0.2)
    assert result.status == 1
    assert result.out.endswith(f"= 3 * {decimal(2**44497 - 1)} (not tested)\n")
    assert "not tested" in result.err
    (record,) = run("factor", "2^44497-1", "--timeout", 0.2, "--json").records
    assert (record["composites"], record["untested"], record["complete"]) == ({}, {record["n"]: 1}, False)


def test_known_divisors(run):
    p, q, r = 2**521 - 1, 2**607 - 1, 2**127 - 1
    for options in (["--factors", "2^521-1, 2^127-1"], ["--factors", q, "--factors", r]):
        assert run("factor", *options, p * q * r).out == f"{p * q * r} = {r} * {p} * {q}\n"
    assert run("factor", "--factors", p, "--ring", -1, "--timeout", 60, p * q).out == f"{p * q} = {p} * {q}\n"
    assert "7 in --factors shares nothing with 15" in run("factor", "--factors", "3,7", 15).err


def test_a_journal_is_of_one_integer(run):
    assert run("factor", "2^67-1", "--journal", "j").out.endswith("= 193707721 * 761838257287\n")
    assert "read by qring factor N --journal j" in run("verify", "j").err
    for words, cause in ([91], "the journal of 1475"), ([6, 10], "one number"), (["--ring", -1, 5], "--ring"):
        result = run("factor", *words, "--journal", "j")
        assert (result.status, result.out) == (2, "")
        assert cause in result.err


def test_ideals_keep_their_keys(run):
    assert run("factor", "--ring", -1, "--ideals", "--json", 2).records[0]["factors"] == {"<2, 1 + I>": 2}
