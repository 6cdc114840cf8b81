"""What a verdict is, how draws are weighed into one, and its words.

`habitat.evidence` gives the verdicts on a stock.
"""

from collections.abc import Iterable, Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.obstacles import (
    ALL_BUT_NOT_MET,
    ANOTHER_SITE,
    ASSUMED_FIGURE,
    LEFT_TO_BASIN,
    NO_B0,
    SHORT_RECRUITMENT,
    UNKNOWN_IMPACT,
    UNRELIABLE,
    Obstacle,
    barring,
    in_order,
    own_figures_needed,
    unknown_impacts,
)
from eeldesk.core.obstacles import NEEDS_B0 as NEEDS_B0
from eeldesk.core.record import Record
from eeldesk.core.text import Label, T, Text

VerdictState = Literal["met", "not_met", "cannot_tell", "none"]

VERDICTS: dict[VerdictState, Text] = {
    "met": T("Target met"),
    "not_met": T("Target not met"),
    "cannot_tell": T("Cannot tell"),
    "none": T("No verdict"),
}
MORTALITY_VERDICTS: dict[VerdictState, Text] = {
    "met": T("Mortality is within its limit"),
    "not_met": T("Mortality is over its limit"),
    "cannot_tell": T("Cannot tell whether mortality is within its limit"),
    "none": T("No verdict on mortality"),
}

#: Silver eel escapement as a share of pristine: Regulation (EC) No 1100/2007, Article 2(4).
TARGET_PERCENT = 40.0
#: Our reading of the Regulation's "high probability".
REQUIRED_PERCENT = 90.0
#: Every verdict is on the mean biomass of so many years, ending with the last that has data.
RECENT_YEARS = 3

_WHOLE_INTERVAL_PERCENT = 97.5


class Verdict(Record):
    state: VerdictState
    #: Why there is none, or what would settle it.
    reason: Label = ""
    #: Of meeting the target. Show it through `chance`. None if nothing is drawn or judged.
    probability_percent: float | None = None
    draws: int = 0
    #: All that stand, whether or not they bar what the figures say.
    obstacles: tuple[Obstacle, ...] = ()

    @property
    def to_lift(self) -> tuple[Obstacle, ...]:
        """The obstacles that a reader is shown. Lifting one would not change "not met", and a
        habitat that leaves the verdict to its basin has nothing to mend."""
        if self.state == "not_met":
            return ()
        return tuple(each for each in self.obstacles if each.code != LEFT_TO_BASIN.code)

    @property
    def is_at_best(self) -> bool:
        """Whether its probability is only a ceiling, for lack of a B0 or of an impact's figure."""
        return any(each.rule in (NO_B0, UNKNOWN_IMPACT) for each in self.obstacles)

    @property
    def is_left_to_basin(self) -> bool:
        return any(each.code == LEFT_TO_BASIN.code for each in self.obstacles)

    def subject_to(self, obstacles: Iterable[Obstacle]) -> "Verdict":
        """With these obstacles too, and withheld if one of them bars it."""
        standing = in_order([*self.obstacles, *obstacles])
        if self.state != "none" and (against := barring(standing, self.state)):
            return Verdict(state="none", reason=against[0].reason, obstacles=standing)
        return self.replace(obstacles=standing)


class ShortSeries(NamedTuple):
    """Most of the escapement comes from years before the data."""

    reason: Label
    #: Whether the data are enough to show that their own level falls short.
    shows_failure: bool

    def bars(self, verdict: Verdict) -> bool:
        return verdict.state in self.obstacle().bars

    def obstacle(self, node: str | None = None) -> Obstacle:
        found = SHORT_RECRUITMENT(self.reason, node=node, table="recruitment")
        return found.replace(bars=ALL_BUT_NOT_MET) if self.shows_failure else found


def weigh(
    percent: ArrayLike,
    target_percent: float = TARGET_PERCENT,
    required_percent: float = REQUIRED_PERCENT,
) -> Verdict:
    """What the figures alone say: the central one comes first, then one for each draw."""
    values = np.ravel(np.asarray(percent, float))
    central, draws = values[0], values[1:] if len(values) > 1 else values
    if (values == central).all():
        return Verdict(state="met" if central >= target_percent else "not_met")
    # A draw that has no value counts for neither side.
    meets, fails = 100 * (draws >= target_percent).mean(), 100 * (draws < target_percent).mean()
    needed = required_percent - 1e-9
    verdict = Verdict(state="cannot_tell", probability_percent=meets, draws=len(draws))
    if needed > 100 - least_probability(len(draws)):
        return verdict.replace(
            reason=T("So high a probability needs more repetitions of the calculation.")
        )
    if central >= target_percent and meets >= needed:
        return verdict.replace(state="met")
    if central < target_percent and fails >= needed:
        return verdict.replace(state="not_met")
    return verdict


def judge(
    percent: ArrayLike,
    target_percent: float = TARGET_PERCENT,
    required_percent: float = REQUIRED_PERCENT,
    *,
    obstacles: Iterable[Obstacle] = (),
    unreliable: Label | None = None,
    borrowed: Sequence[Label] = (),
    unconfirmed: Sequence[Label] = (),
    unassessed: Sequence[Label] = (),
    known_share: ArrayLike = 0.0,
) -> Verdict:
    """From Bcurrent as a percentage of B0 in the recent years: central, then one value a draw.

    The arguments after ``obstacles`` are short ways to add one. ``borrowed`` names the facts of
    the site that are still another site's, and ``unconfirmed`` those that are only assumed.
    ``unassessed`` names the impacts that are unknown. They are no obstacle if the ``known_share``
    of Bcurrent, by row, which none of them touches, meets the target alone.
    """
    values, found = np.ravel(np.asarray(percent, float)), list(obstacles)
    if unreliable:
        found.append(UNRELIABLE(unreliable))
    if borrowed:
        found.append(ANOTHER_SITE(own_figures_needed(borrowed)))
    if unconfirmed:
        found.append(ASSUMED_FIGURE(own_figures_needed(unconfirmed)))
    known = values * np.ravel(known_share)
    if unassessed and weigh(known, target_percent, required_percent).state != "met":
        found.append(unknown_impacts(unassessed))
    if np.isnan(values[0]) and not any(each.rule is NO_B0 for each in found):
        found.append(NO_B0(NEEDS_B0))
    return weigh(values, target_percent, required_percent).subject_to(found)


def judge_habitat(
    percent: ArrayLike,
    whole_basin: bool,
    *,
    obstacles: Iterable[Obstacle] = (),
    unreliable: Label | None = None,
    borrowed: Sequence[Label] = (),
) -> Verdict:
    """For a habitat's own page, given `Inputs.whole_basin`.

    The basin adds the estuary and the turbines, which can only lower the escapement. So the page
    says "not met" where its whole interval is below the target, and leaves the rest to the basin.
    """
    own = judge(
        percent,
        TARGET_PERCENT,
        whole_interval_percent(np.size(percent) - 1),
        obstacles=obstacles,
        unreliable=unreliable,
        borrowed=borrowed,
    )
    return left_to_basin(own, whole_basin)


def whole_interval_percent(draws: int) -> float:
    """The probability at which the whole 95% interval of these draws lies on one side."""
    return min(_WHOLE_INTERVAL_PERCENT, 100 - least_probability(draws))


def left_to_basin(own: Verdict, whole_basin: bool) -> Verdict:
    """A habitat's verdict stands only if it is "not met" and the habitat is the whole basin."""
    if own.state == "none" or (own.state == "not_met" and whole_basin):
        return own
    reason = T("See the basin’s result for the verdict: it counts all habitats and all impacts.")
    return own.subject_to([LEFT_TO_BASIN(reason)])


def withheld(reason: Label) -> Verdict:
    """No verdict, on a result that is not reliable for this reason."""
    return Verdict(state="none", reason=reason, obstacles=(UNRELIABLE(reason),))


def least_probability(draws: int) -> int:
    """The smallest whole percentage that so many draws can tell from 0."""
    return max(1, int(np.ceil(100 / max(draws, 2))))


def chance(percent: float, draws: int) -> Text:
    """A probability in words, no nearer to 0 or 100% than ``draws`` can show."""
    least = least_probability(draws)
    if percent < least:
        return T("<{n}%", n=least)
    if percent > 100 - least:
        return T(">{n}%", n=100 - least)
    return T("{n}%", n=int(percent + 1e-9))


def mortality_sentence(mortality: Verdict, biomass: Verdict | None = None) -> Text:
    """The verdict on mortality in words. A reason that ``biomass`` gives too is not repeated."""
    said = MORTALITY_VERDICTS[mortality.state]
    if (within := mortality.probability_percent) is not None:
        odds = {"verdict": said, "chance": chance(within, mortality.draws)}
        return T("{verdict}: the probability of being within the limit is {chance}.", **odds)
    said = T("{verdict}.", verdict=said)
    if mortality.reason and not (biomass and biomass.reason == mortality.reason):
        return T("{first} {second}", first=said, second=mortality.reason)
    return said


def to_lift(*verdicts: Verdict | None) -> tuple[Obstacle, ...]:
    """The obstacles that a reader is shown for any of these verdicts, each one once."""
    found: dict[tuple[str, Label], Obstacle] = {}
    for each in (obstacle for verdict in verdicts if verdict for obstacle in verdict.to_lift):
        key = ("", each.code) if each.rule is UNKNOWN_IMPACT else (each.code, each.reason)
        found.setdefault(key, each)
    return in_order(found.values())


def shown(percent: float, target_percent: float, decimals: int = 1) -> float:
    """Rounded, but never up to a target that it misses."""
    rounded = round(percent, decimals)
    return rounded - 10**-decimals if percent < target_percent <= rounded else rounded


def headline(
    verdict: Verdict, percent: float | Label, period: str, target_percent: float = TARGET_PERCENT
) -> Text:
    """Such as "Target not met: 23% of pristine escapement in 2009–2011"."""
    if not isinstance(percent, Label):
        if np.isnan(percent):
            return VERDICTS[verdict.state]
        number = float(shown(percent, target_percent, 1 if percent < 9.95 else 0))
        percent = T("{n:.4g}%", n=number)
    return T(
        "{verdict}: {percent} of pristine escapement in {period}",
        verdict=VERDICTS[verdict.state],
        percent=percent,
        period=period,
    )
