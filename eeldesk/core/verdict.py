"""Whether the escapement target is met."""

from typing import Literal

from eeldesk.core.record import Record
from eeldesk.core.text import Label, T, Text

VerdictState = Literal["met", "not_met", "cannot_tell", "none"]

VERDICTS: dict[VerdictState, Text] = {
    "met": T("Target met"),
    "not_met": T("Target not met"),
    "cannot_tell": T("Cannot tell"),
    "none": T("No verdict"),
}


class Verdict(Record):
    state: VerdictState
    #: Why there is none, or what would settle it.
    reason: Label = ""
