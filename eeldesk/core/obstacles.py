"""Every rule that can withhold a verdict, in one list.

A model that finds that a rule applies calls it with the reason and the input to mend, and gets an
`Obstacle`. To add a rule, add an entry here, its row in docs/verdicts.md in both languages, and
its code in docs/command-line.md.
"""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import Annotated, Any, Literal

from pydantic import AfterValidator

from eeldesk.core.record import Record
from eeldesk.core.text import Label, T, Text, at_most

#: What the figures can say of a target.
Conclusion = Literal["met", "not_met", "cannot_tell"]

EVERY_VERDICT: tuple[Conclusion, ...] = ("met", "not_met", "cannot_tell")
ONLY_MET: tuple[Conclusion, ...] = ("met",)
ALL_BUT_NOT_MET: tuple[Conclusion, ...] = ("met", "cannot_tell")

#: The reason of `NO_B0` where there is no biomass either.
NEEDS_B0 = T("It needs a biomass and a pristine escapement (B0).")

_MOST_NAMED = 5


def _known(code: str) -> str:
    if code not in RULES:
        raise ValueError(f"no rule has the code {code!r}")
    return code


class Obstacle(Record):
    """A rule that applies to one result."""

    code: Annotated[str, AfterValidator(_known)]
    #: The verdicts that may not be given while it stands.
    bars: tuple[Conclusion, ...]
    reason: Label
    #: The input that would lift it, named as in a `Notice`.
    node: str | None = None
    table: str | None = None
    parameter: str | None = None

    @property
    def rule(self) -> "Rule":
        return RULES[self.code]

    @property
    def remedy(self) -> Text:
        if self.rule is NO_B0 and self.reason != NEEDS_B0:
            return T("Enter the pristine escapement (B0)")
        return self.rule.remedy

    @property
    def explanation(self) -> Label:
        """The reason, and a word more if it leaves "not met" possible."""
        if "not_met" in self.bars or self.rule is NO_B0:
            return self.reason
        return T("{reason} As it stands, the target cannot be declared met.", reason=self.reason)

    @property
    def place(self) -> dict[str, Any]:
        return {"node": self.node, "table": self.table, "parameter": self.parameter}


@dataclass(frozen=True)
class Rule:
    #: Scripts rely on it, so it never changes.
    code: str
    bars: tuple[Conclusion, ...]
    #: What lifts it, as the window, the reports and the manual say it.
    remedy: Text
    #: Whether it also marks the result, and every result that uses it, as not reliable.
    unreliable: bool = False

    def __call__(
        self,
        reason: Label,
        *,
        node: str | None = None,
        table: str | None = None,
        parameter: str | None = None,
    ) -> Obstacle:
        place = {"node": node, "table": table, "parameter": parameter}
        return Obstacle(code=self.code, bars=self.bars, reason=reason, **place)


#: By code, in order of precedence: the first that bars a verdict gives its reason.
RULES: dict[str, Rule] = {}


def _rule(code: str, bars: tuple[Conclusion, ...], remedy: Text, unreliable: bool = False) -> Rule:
    RULES[code] = Rule(code, bars, remedy, unreliable)
    return RULES[code]


COUNTS_DISAGREE = _rule(
    "counts_disagree",
    EVERY_VERDICT,
    T("Correct the data, or rely on the counts or on the surveys alone"),
    unreliable=True,
)
UNRELIABLE = _rule(
    "unreliable", EVERY_VERDICT, T("Correct the result that is not reliable"), unreliable=True
)
LANDINGS_EXCEED_STOCK = _rule(
    "landings_exceed_stock",
    EVERY_VERDICT,
    T("Check the landings and the wetted area"),
    unreliable=True,
)
UNMEASURED_EELS = _rule(
    "unmeasured_eels", EVERY_VERDICT, T("Give each batch its mean length"), unreliable=True
)
BEFORE_SURVEYS = _rule(
    "before_surveys", EVERY_VERDICT, T("Assess a year that the surveys cover"), unreliable=True
)
LEFT_OUT = _rule("left_out", EVERY_VERDICT, T("Complete what is left out"))
BASIN_WITHOUT_VERDICT = _rule(
    "basin_without_verdict", EVERY_VERDICT, T("See what that basin’s verdict needs")
)
DIFFERENT_YEARS = _rule("different_years", EVERY_VERDICT, T("Assess the basins for the same years"))
ANOTHER_SITE = _rule("another_site", EVERY_VERDICT, T("Give this site’s own figure"))
NO_B0 = _rule("no_b0", ALL_BUT_NOT_MET, T("Give a biomass and a pristine escapement (B0)"))
ASSUMED_FIGURE = _rule("assumed_figure", ONLY_MET, T("Give or confirm the figure"))
UNKNOWN_IMPACT = _rule(
    "unknown_impact", ONLY_MET, T("Give each impact a figure, or tick it as absent")
)
SHORT_RECRUITMENT = _rule("short_recruitment", EVERY_VERDICT, T("Extend the recruitment series"))
OLD_DATA = _rule("old_data", ONLY_MET, T("Add recent data, or assess an earlier year"))
CHOICE_OF_YEARS = _rule("choice_of_years", ("met", "not_met"), T("Average the last three years"))
BASIN_CANNOT_MEET = _rule("basin_cannot_meet", ONLY_MET, T("See what that basin’s verdict needs"))
LEFT_TO_BASIN = _rule("left_to_basin", EVERY_VERDICT, T("Read the basin’s verdict"))


def in_order(obstacles: Iterable[Obstacle]) -> tuple[Obstacle, ...]:
    """By the precedence of their rules, each one once."""
    codes = list(RULES)
    return tuple(sorted(dict.fromkeys(obstacles), key=lambda each: codes.index(each.code)))


def barring(obstacles: Iterable[Obstacle], conclusion: Conclusion) -> list[Obstacle]:
    return [each for each in in_order(obstacles) if conclusion in each.bars]


def why_unreliable(obstacles: Iterable[Obstacle]) -> Label | None:
    """For `Result.unreliable`."""
    return next((each.reason for each in in_order(obstacles) if each.rule.unreliable), None)


def can_be_quoted(obstacles: Iterable[Obstacle]) -> bool:
    """Whether the figures are reliable and this site's own, though they may get no verdict."""
    return not any(each.rule.unreliable or each.rule is ANOTHER_SITE for each in obstacles)


def uses_unreliable(names: Sequence[Label], node: str | None = None) -> Obstacle:
    return UNRELIABLE(T("It uses a result that is not reliable: {names}.", names=names), node=node)


def own_figures_needed(figures: Sequence[Label]) -> Text:
    """The reason of `ANOTHER_SITE` and of `ASSUMED_FIGURE`."""
    names = at_most(figures, _MOST_NAMED)
    return T("Local figures are missing ({names}).", names=names)


def unknown_impacts(impacts: Sequence[Label]) -> Obstacle:
    reason = T(
        "These impacts have no figure, and are not stated to be absent: {names}.",
        names=at_most(impacts, _MOST_NAMED),
    )
    return UNKNOWN_IMPACT(reason, parameter="absent_impacts")
