"""The basins of a project as their stored results give them, and their total."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.unknown import Unknown
from eeldesk.core.inputs import Member
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.result import ARRAYS_KEPT, Result
from eeldesk.core.text import Label
from eeldesk.core.verdict import VerdictState
from eeldesk.models.basin.records.assessment import Finding

#: Keys of `Result.names`: whether a basin keeps the total from "met", and from any verdict.
BARS_MET, BARS_ALL = "held", "barred"
#: The arrays, then the names, that the project reads from each basin's result.
HANDED_ON = (
    *(f"{period}_{name}" for period in ("yearly", "recent", "ices") for name in Stock._fields),
    *("years", "losses", "known_share", "unchanged_kg"),
    *("period", "dated", "seed", "ices_comments", "unassessed", "unknown", "untrusted"),
    "hides_bbest",
    *("ices_methods", "ices_capped_years", "hides_bbest", BARS_MET, BARS_ALL, ARRAYS_KEPT),
)


@dataclass(frozen=True)
class BasinResult:
    """What `outputs.assessment` stores for the project, read back."""

    member: Member
    result: Result
    years: Years
    yearly: Stock
    recent: Stock
    #: As `ForIces.stock`.
    for_ices: Stock
    #: As in `Assessment`.
    usual: Stock
    known_share: Floats
    #: [row, future year]: Bcurrent with no new measure.
    unchanged_kg: Floats
    #: The B0 that it is compared with: by future year, or one for all.
    future_b0: Floats

    @classmethod
    def of(cls, member: Member, result: Result) -> "BasinResult":
        arrays = result.arrays
        return cls(
            member=member,
            result=result,
            years=arrays["years"].numpy().astype(np.int64),
            yearly=Stock.unpacked("yearly", arrays),
            recent=Stock.unpacked("recent", arrays),
            for_ices=Stock.unpacked("ices", arrays),
            usual=Stock.unpacked("usual" if "usual_b0" in arrays else "recent", arrays),
            known_share=arrays["known_share"].numpy(),
            unchanged_kg=arrays["unchanged_kg"].numpy(),
            future_b0=arrays.get("future_b0", arrays["recent_b0"]).numpy(),
        )

    @property
    def draws(self) -> int:
        return max(map(len, self.recent)) - 1

    @property
    def target_percent(self) -> float:
        return self.member.inputs.values.number("target_percent")

    @property
    def period(self) -> str:
        return self.result.names["period"][0]

    @property
    def state(self) -> VerdictState:
        return self.result.verdict.state if self.result.verdict else "none"

    @property
    def mortality_state(self) -> VerdictState:
        return self.result.mortality_verdict.state if self.result.mortality_verdict else "none"

    @property
    def gaps(self) -> Unknown:
        hides_bbest = bool(self.result.names["hides_bbest"])
        return Unknown(tuple(unassessed_in([self])), hides_bbest)

    @property
    def trusted(self) -> bool:
        return not (self.result.names["untrusted"] or self.result.unreliable)


def unassessed_in(basins: Sequence[BasinResult]) -> list[Impact]:
    return [i for i in IMPACTS if any(i in basin.result.names["unassessed"] for basin in basins)]


@dataclass(frozen=True, kw_only=True)
class ManagementUnit:
    """The basins that share a code. ICES takes one set of rows for them."""

    code: str
    basins: Sequence[BasinResult]
    #: Those that are added up, over the years that they share.
    counted: Sequence[BasinResult]
    years: Years
    stock: Stock


@dataclass(frozen=True, kw_only=True)
class ProjectAssessment:
    #: Every basin of the project, those that have a result, and those that are in the total.
    members: Sequence[Member]
    basins: Sequence[BasinResult]
    counted: Sequence[BasinResult]
    finding: Finding
    #: The total by year, over the years that the counted basins share.
    years: Years
    yearly: Stock
    #: The total's Bcurrent over B0 with no new measure, over the future years that they share.
    future: Years
    future_percent: Floats
    left_out: Sequence[Obstacle]
    #: Set if the basins are assessed for different years, whether or not that bars a verdict.
    different_years: Obstacle | None
    unreliable: Label | None
    units: Sequence[ManagementUnit]
