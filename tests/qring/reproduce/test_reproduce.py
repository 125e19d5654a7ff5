import pytest

import qring
from qring.cli import main
from qring.reproduce import TOPICS, Claim, _integers


@pytest.mark.parametrize("topic", TOPICS)
def test_every_claim_comes_out_as_expected(topic):
    claims = qring.reproduce([topic])
    assert [str(claim) for claim in claims if not claim.as_expected] == []
    assert any(claim.correction for claim in claims)
    assert all(claim.agrees == (claim.correction is None) for claim in claims if not claim.measured)


@pytest.mark.slow
def test_the_full_ranges():
    assert all(claim.as_expected for claim in qring.reproduce(full=True))


def test_a_mistake_must_differ_in_the_right_way():
    assert [Claim("paper", "roots", "2", ours, "4").as_expected for ours in "234"] == [False, False, True]


def test_a_wrong_result_of_ours_exits_1(monkeypatch, capsys):
    monkeypatch.setattr(_integers, "crt", lambda residues, moduli: 24)
    monkeypatch.setattr(_integers.sweeps, "pseudoprimes", lambda *arguments, **options: [561])
    assert main(["reproduce", "integers"]) == 1
    assert capsys.readouterr().out.count("UNEXPECTED") == 2


def test_an_unknown_topic():
    with pytest.raises(ValueError, match="one of rings"):
        qring.reproduce.claims(["ring"])
