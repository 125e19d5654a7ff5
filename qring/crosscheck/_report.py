"""The result of a cross-check, and its three forms: text, JSON and HTML."""

from __future__ import annotations

import html
from dataclasses import dataclass
from typing import Any, NamedTuple

from qring.proofs import Certificate


class Answer(NamedTuple):
    """What one method said.

    ``value`` is the answer as yes or no. It is None where there is none to compare: the method was cut off, failed or
    is not installed, or it is Fermat's test and was passed, as many composites do.
    """

    system: str
    method: str
    answer: str
    value: bool | None
    seconds: float | None


@dataclass(frozen=True, repr=False)
class CrossCheck:
    """The answers to "is ``subject`` prime?", or to a like question. It is true when no two of them differ.

    Attributes:
        subject: The number, polynomial or class group, as text.
        question: "prime", "irreducible", or a group such as "C9 x C3".
        answers: One for each method that was asked.
        truth: After a disagreement, the answer that ``evidence`` proves. Otherwise, or if time ran out, None.
        evidence: After a disagreement, the witness or proof that settles it, in words.
        certificate: The ``proofs.Certificate``, if that is the evidence.
    """

    subject: str
    question: str
    answers: tuple[Answer, ...]
    truth: bool | None = None
    evidence: str | None = None
    certificate: Certificate | None = None

    def __bool__(self) -> bool:
        return self.agree

    @property
    def agree(self) -> bool:
        """Whether no two answers differ."""
        return len({answer.value for answer in self.answers} - {None}) < 2

    @property
    def wrong(self) -> list[Answer]:
        """The answers that the evidence refutes."""
        return [] if self.truth is None else [answer for answer in self.answers if answer.value is (not self.truth)]

    def to_dict(self) -> dict[str, Any]:
        """What ``qring crosscheck --json`` prints.

        >>> CrossCheck("7", "prime", (Answer("PARI", "isprime", "prime", True, 0.5),)).to_dict()["answers"]
        [{'system': 'PARI', 'method': 'isprime', 'answer': 'prime', 'value': True, 'seconds': 0.5}]
        """
        return {
            "subject": self.subject,
            "question": self.question,
            "agree": self.agree,
            "answers": [answer._asdict() for answer in self.answers],
            "truth": self.truth,
            "evidence": self.evidence,
            "certificate": None if self.certificate is None else self.certificate.to_json(),
        }

    def _rows(self) -> list[list[str]]:
        rows, wrong = [["System", "Method", "Answer", "Time"]], self.wrong
        for row in self.answers:
            time = "" if row.seconds is None else f"{1000 * row.seconds:.3f} ms"
            rows.append([row.system, row.method, row.answer + (" (WRONG)" if row in wrong else ""), time])
        return rows

    def _conclusion(self) -> str:
        if not self.agree:
            return f"They disagree. {self.evidence}"
        values = [answer.value for answer in self.answers if answer.value is not None]
        if len(values) < 2:
            is_lacking = any(answer.answer == "not installed" for answer in self.answers)
            remedy = "install cypari, or allow more time" if is_lacking else "allow more time"
            return f"Too few methods answered to compare; {remedy}."
        return f"All {len(values)} answers agree: {'yes' if values[0] else 'no'}."

    def __repr__(self) -> str:
        rows = self._rows()
        widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
        table = ["  ".join(map(str.ljust, row, widths)).rstrip() for row in rows]
        return "\n".join([f"Is {self.subject} {self.question}?", *table, self._conclusion()])

    def _repr_html_(self) -> str:
        def line(tag: str, cells: list[str]) -> str:
            return f"<tr>{''.join(f'<{tag}>{html.escape(cell)}</{tag}>' for cell in cells)}</tr>"

        head, *body = self._rows()
        return (
            f"<table><caption>Is {html.escape(self.subject)} {self.question}?</caption>{line('th', head)}"
            f"{''.join(line('td', row) for row in body)}</table><p>{html.escape(self._conclusion())}</p>"
        )
