"""Each limit is stated in one way, checked in one way, and listed in the manual."""

import math
import pickle
import re
from pathlib import Path

import pytest

from polyff._runtime.advice import FORCE, Argument, Message
from polyff._runtime.limits import DAY, Limit, duration
from qring.errors import LimitError
from tests.modules import every_module, instances
from tests.processes import ROOT


def row(limit):
    return f"| {limit.what} | {limit.stated(limit.most)} | {'yes' if limit.lifts else 'no'} |"


def test_the_manual_lists_exactly_the_limits_of_the_code():
    page = (ROOT / "docs" / "limits.md").read_text(encoding="utf-8")
    listed = re.findall(r"^\| .* \| (?:yes|no) \|$", page, re.MULTILINE)
    assert sorted(listed) == sorted(map(row, instances(Limit)))


def test_no_limit_is_checked_by_hand():
    sources = {module.__name__: Path(module.__file__).read_text(encoding="utf-8") for module in every_module()}
    raising = [name for name, text in sources.items() if re.search(r"raise LimitError\((?![\w.]+\.refusal\()", text)]
    assert raising == []


def test_a_limit_allows_its_own_amount_and_force_lifts_only_what_lifts():
    soft, hard = Limit("a list", 100, "{} items"), Limit("a word", 2**16, "{} bits", lifts=False)
    assert [soft.check(100), soft.check(101, True), hard.check(2**16)] == [None] * 3
    with pytest.raises(LimitError, match=r"^the limit for a list is 100 items, not 101 items; force=True lifts"):
        soft.check(101)
    with pytest.raises(LimitError, match=r"^the limit for a word is 2\^16 bits, not 65537 bits$"):
        hard.check(2**16 + 1, True)


def test_a_refusal_keeps_its_advice_through_a_pickle():
    ecm = Argument("method", "ecm")
    with pytest.raises(LimitError) as caught:
        Limit("a sieve", DAY, duration).check(math.inf, instead=Message("use ", ecm))
    assert pickle.loads(pickle.dumps(caught.value)).args[0].advice == [ecm, FORCE]
