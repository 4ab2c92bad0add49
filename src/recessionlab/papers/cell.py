"""What a paper's module hands to the ledger: cells, tolerances and verdicts."""

from dataclasses import dataclass
from enum import StrEnum
from typing import Literal


@dataclass(frozen=True)
class Cell:
    """Our value for one printed number, keyed as in ``data/published``.

    `replicated` follows the conventions that reproduce the print. `corrected` follows the right
    method, where that differs. `cause` explains a gap, and is shown only if there is one; `note`
    is always shown. Set `misprint` only where a test proves the printed number wrong. `bound`
    says that the print is an upper or lower limit on the value.

    `as_written` follows the paper's words alone, with no convention that we found by searching for
    a match: None where that is `replicated` too, and NaN where the words give no value. `kind`
    marks the cells whose match says little: labels, and numbers that need no data.
    """

    table: str
    row: str
    column: str
    replicated: float
    corrected: float | None = None
    source: Literal["computed", "stored"] = "computed"
    cause: str = ""
    note: str = ""
    misprint: bool = False
    bound: Literal["upper", "lower"] | None = None
    as_written: float | None = None
    kind: Literal["result", "label", "no_data"] = "result"


@dataclass(frozen=True)
class Tolerance:
    """How far from the print still counts as close, and why."""

    reason: str
    absolute: float = 0.0
    relative: float = 0.0

    def admits(self, published: float, replicated: float) -> bool:
        """Whether `replicated` is close to `published`."""
        allowed = max(self.absolute, self.relative * abs(published))
        return abs(replicated - published) <= allowed + 1e-12

    def __str__(self) -> str:
        return f"{self.relative:.0%}" if self.relative else f"{self.absolute:g}"


class Verdict(StrEnum):
    """How a claim fares."""

    HOLDS = "holds"
    QUALIFIED = "holds with a qualification"
    FAILS = "does not hold"
    UNTESTABLE = "cannot be tested"

    @classmethod
    def of(cls, fully: object, partly: object = False) -> "Verdict":
        """The verdict that two computed conditions give.

        >>> str(Verdict.of(0.2 < 0.1, partly=0.2 < 0.3))
        'holds with a qualification'
        """
        return cls.HOLDS if fully else cls.QUALIFIED if partly else cls.FAILS


@dataclass(frozen=True)
class Claim:
    """One of a paper's main claims, in our words, judged on its own sample and on data to 2026.

    `where` names the section or table that makes it. Each `evidence` is a sentence with the
    numbers that decided the verdict.
    """

    text: str
    where: str
    verdict: Verdict
    evidence: str
    verdict_today: Verdict = Verdict.UNTESTABLE
    evidence_today: str = ""
