import pytest

from polyff._runtime.isolation import Worker
from qring import QuadraticRing
from qring.crosscheck import _class_groups
from qring.crosscheck._question import Method
from qring.crosscheck._run import _question, put
from qring.forms import class_group
from tests.qring.cli.conftest import run  # noqa: F401


@pytest.fixture(scope="module")
def worker():
    with Worker() as worker:
        yield worker


@pytest.mark.parametrize(
    ("D", "narrow", "count"), [(-3299, True, 4), (148, False, 3), (136, True, 4), (45, True, 3), (1 - 2**33, False, 5)]
)
def test_everyone_agrees(D, narrow, count, worker, pari):
    check = put(_question(class_group(D, narrow=narrow)), worker, 60)
    assert [answer.value for answer in check.answers if answer.value is not None] == [True] * count


def test_a_group_of_ideals(worker):
    check = put(_question(QuadraticRing(-3, conductor=6).class_group()), worker, 60)
    assert (check.subject, check.question, check.agree) == ("the class group of discriminant -108", "C3", True)


def test_a_wrong_claim_is_denied(worker, pari):
    question = _question(class_group(229))
    for wrong in ({"invariants": (9,)}, {"regulator": 2.7124}):
        check = put(question._replace(subject=question.subject._replace(**wrong)), worker, 60)
        assert [answer.value for answer in check.answers[:3]] == [False] * 3


def cyclic(claim):
    return _class_groups._compare(claim, [27], 1)


def test_a_disagreement_is_settled_where_there_is_a_proof(worker):
    question = _question(class_group(-3299))
    check = put(question._replace(methods=[*question.methods, Method("other", "cyclic", cyclic)]), worker, 60)
    assert [answer.answer for answer in check.wrong] == ["C27"] and "It is C9 x C3" in check.evidence
    assert question.settle(question.subject._replace(discriminant=-(2**60))).truth is None


def test_the_command(run):  # noqa: F811
    result = run("crosscheck", "--class-group", "--json", -84, 7)
    assert [(record["question"], record["agree"]) for record in result.records] == [("C2 x C2", True)]
    assert result.status == 2 and "0 or 1 modulo 4" in result.err
    assert "needs --class-group" in run("crosscheck", "--narrow", 5).err
    assert "does not go with" in run("crosscheck", "--class-group", "--ring", 5, 5).err
