"""The words of a typed number, each in one spelling."""

from __future__ import annotations

import math
import re

from gmpy2 import mpz

from polyff._runtime import huge
from polyff._runtime.advice import Message
from polyff._runtime.arguments import brief
from polyff._runtime.limits import Limit
from polyff._runtime.text import NOT_UNICODE, Token, clean, note_ambiguity, tokenize
from qring.errors import ParseError
from qring.parsing._groups import AS_A_LIST, join_groups, without_typeset_gaps
from qring.parsing._surds import MAX_BITS, too_large

LINE = Limit("a line of input", MAX_BITS, "{} characters", lifts=False)

# In English, German, French, Spanish, Portuguese, Italian, Dutch and Russian, and as LibreOffice writes them.
ERROR_CELL = re.compile(
    r"""\#(?:N/[ADVB]|NV|Н/Д|GETTING_DATA)
    | \#[¡¿]?(?:DIV/0|DEEL/0|ДЕЛ/0|VALUE|WERT|VALEUR|VALORE?|WAARDE|ЗНАЧ|REF|BEZUG|RIF|VERW|ССЫЛКА|N[UÚ]M|ZAHL|NOMBRE
              |GETAL|ЧИСЛО|NAME|NOME?|NAAM|ИМЯ|NULL?|NULO|SPILL|CALC|ERROR|FIELD|BUSY|BLOCKED|CONNECT|UNKNOWN)[!?]
    | Err:[0-9]{3}""",
    re.VERBOSE,
)
MISSING_VALUE = re.compile(r"[-+]?(?:nan|inf(?:inity)?|n/?a|null|none|true|false)", re.IGNORECASE)
SPELLINGS = {
    **dict.fromkeys(["i", "I", "j", "J"], "i"),
    **dict.fromkeys(["w", "W"], "w"),
    **dict.fromkeys(["ω", "omega", r"\omega"], "omega"),
    **dict.fromkeys(["ζ", "zeta", r"\zeta"], "zeta"),
    **dict.fromkeys(["sqrt", "Sqrt", "SQRT", "√", r"\sqrt"], "sqrt"),
    **dict.fromkeys(")]}", ")"),
    **{word: word for word in [*"+-*/^({!#_MFR=", "//", "<<", ">>"]},
    r"\frac": "frac",
    "[": "(",
}
_BASES = {"x": 16, "b": 2, "o": 8}
_UNFINISHED = re.compile(r"(?<=[0-9]) \((?:composite|not tested)\)")  # as ``qring factor`` marks a part
_BARE_FRACTION = re.compile(r"(?<=\\frac)\s*([0-9])\s*([0-9])?")  # LaTeX takes one digit for each argument


def words_of(text: str) -> list[str | mpz]:
    """Integers, and the values of ``SPELLINGS``."""
    LINE.check(len(text))
    cleaned = _UNFINISHED.sub("", clean(without_typeset_gaps(text)))
    if ERROR_CELL.fullmatch(cleaned):
        raise ParseError(f"{cleaned} is a spreadsheet's error, where a number should be")
    if MISSING_VALUE.fullmatch(cleaned):
        raise ParseError(f"{brief(text.strip())} is a placeholder, where a number should be")
    if re.search(r"\\sqrt\s*\[", cleaned):
        raise ParseError(f"{brief(text.strip())} has a root with an index; only square roots are read")
    cleaned = join_groups(cleaned, is_one_cell=text.lstrip().startswith('"'))
    if "\\frac" in cleaned:
        cleaned = _BARE_FRACTION.sub(lambda match: "".join(f"{{{d}}}" for d in match.groups() if d), cleaned)
    tokens = list(tokenize(cleaned))
    for token in tokens:  # before any long conversion
        if token.kind == "float" or (token.kind in ("word", "sign") and token.text not in SPELLINGS):
            raise ParseError(_fault(token, text.strip()))
    return [SPELLINGS.get(token.text) or _number(token) for token in tokens]


def _fault(token: Token, text: str) -> str:
    if re.fullmatch(r"[1-9][0-9]{0,2}\.[0-9]{3}", token.text):
        return f"{brief(token.text)} is a floating-point number; if the point marks thousands, leave it out"
    if token.kind == "float":
        rounded = "; a spreadsheet rounds long numbers unless they are text" if "E+" in token.text else ""
        exact = "write an exact one, such as 3, 10^6 or (1+sqrt(5))/2"
        return f"{brief(token.text)} is a floating-point number; {exact}{rounded}"
    if token.text == "isqrt":
        return "'isqrt' is not known; for i times a root, write i*sqrt(...)"
    if token.text == "\ufffd":
        return NOT_UNICODE
    if token.text == "\\" and text.endswith("\\"):
        return f"{brief(text)} ends with a backslash, and the rest of it is missing"
    unexpected = f"unexpected {brief(token.text)} in {brief(text)}"
    return Message(unexpected, "; ", AS_A_LIST) if token.text in ",;|" else unexpected


def _number(token: Token) -> mpz:
    word = token.text.lower()
    digits, _, scale = word.partition("e") if token.kind == "scaled" else (word, "", "")
    if digits.endswith("_") or "__" in digits:
        raise ParseError(f"an underscore must stand between digits, unlike in {brief(token.text)}")
    base = _BASES[word[1]] if token.kind == "prefixed" else 10
    digits = digits[0 if base == 10 else 2 :].replace("_", "").lstrip("0")
    if not digits:
        return mpz(0)
    zeros = int(scale.lstrip("+0")[:12] or 0)  # twelve digits are already far past the limit
    if (len(digits) + zeros - 1) * math.log2(base) > MAX_BITS:
        raise too_large()
    if base != 10:
        return mpz(digits, base)
    if scale.startswith("+"):
        note_ambiguity(
            "a number such as 1E+20 is read as exactly 10^20; if a spreadsheet or a float has rounded it, "
            "give all of its digits"
        )
    value = huge.from_decimal(digits)
    return huge.multiply(value, huge.power(mpz(10), zeros)) if zeros else value
