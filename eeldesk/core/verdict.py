"""Whether the escapement target is met. Every page, sheet and script takes it from `judge`."""

from collections.abc import Sequence
from typing import Literal, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.record import Record
from eeldesk.core.text import Label, T, Text, at_most

VerdictState = Literal["met", "not_met", "cannot_tell", "none"]

VERDICTS: dict[VerdictState, Text] = {
    "met": T("Target met"),
    "not_met": T("Target not met"),
    "cannot_tell": T("Cannot tell"),
    "none": T("No verdict"),
}

#: Silver eel escapement as a share of pristine: Regulation (EC) No 1100/2007, Article 2(4).
TARGET_PERCENT = 40.0
#: Our reading of the Regulation's "high probability".
REQUIRED_PERCENT = 90.0
#: Every verdict is on the mean biomass of so many years, ending with the last that has data.
RECENT_YEARS = 3

_MOST_NAMED = 5
_WHOLE_INTERVAL_PERCENT = 97.5


class Verdict(Record):
    state: VerdictState
    #: Why there is none, or what would settle it.
    reason: Label = ""
    #: Of meeting the target. Show it through `chance`. None if nothing is drawn or judged.
    probability_percent: float | None = None
    draws: int = 0


class ShortSeries(NamedTuple):
    """Most of the escapement comes from years before the data."""

    reason: Label
    #: Whether the data are enough to show that their own level falls short.
    shows_failure: bool

    def bars(self, verdict: Verdict) -> bool:
        return verdict.state != "none" and not (verdict.state == "not_met" and self.shows_failure)


def judge(
    percent: ArrayLike,
    target_percent: float = TARGET_PERCENT,
    required_percent: float = REQUIRED_PERCENT,
    *,
    unreliable: Label | None = None,
    borrowed: Sequence[Label] = (),
    unconfirmed: Sequence[Label] = (),
    unassessed: Sequence[Label] = (),
    known_share: ArrayLike = 0.0,
) -> Verdict:
    """From Bcurrent as a percentage of B0 in the recent years: central, then one value a draw.

    ``borrowed`` names the facts of the site that are still another site's. ``unconfirmed`` names
    those that are only assumed, and ``unassessed`` the impacts that are neither
    assessed nor stated to be absent: these two bar only "met". The impacts do not if the
    ``known_share`` of Bcurrent, by row, which none of them touches, meets the target alone.
    """
    values = np.ravel(np.asarray(percent, float))
    central = values[0]
    if unreliable:
        return withheld(unreliable)
    if borrowed:
        return _not_its_own(borrowed)
    if np.isnan(central):
        return withheld(T("It needs a biomass and a pristine escapement (B0)."))
    draws = values[1:] if len(values) > 1 else values
    # A draw that has no value counts for neither side.
    meets, fails = 100 * (draws >= target_percent).mean(), 100 * (draws < target_percent).mean()
    needed = required_percent - 1e-9
    exact = bool((values == central).all())
    state: VerdictState = "cannot_tell"
    if not exact and needed > 100 - least_probability(len(draws)):
        reason = T("So high a probability needs more random draws.")
        return Verdict(state=state, reason=reason, probability_percent=meets, draws=len(draws))
    if central >= target_percent and meets >= needed:
        state = "met"
    elif central < target_percent and fails >= needed:
        state = "not_met"
    if state == "met" and unconfirmed:
        return _not_its_own(unconfirmed)
    known = values * np.ravel(known_share)
    if (
        state == "met"
        and unassessed
        and judge(known, target_percent, required_percent).state != state
    ):
        return withheld(
            T(
                "These impacts are neither assessed nor stated to be absent: {names}.",
                names=at_most(unassessed, _MOST_NAMED),
            )
        )
    if exact:
        return Verdict(state=state)
    return Verdict(state=state, probability_percent=meets, draws=len(draws))


def _not_its_own(facts: Sequence[Label]) -> Verdict:
    names = at_most(facts, _MOST_NAMED)
    return withheld(T("This site’s own figure is needed for: {names}.", names=names))


def judge_habitat(
    percent: ArrayLike,
    whole_basin: bool,
    *,
    unreliable: Label | None = None,
    borrowed: Sequence[Label] = (),
) -> Verdict:
    """For a habitat's own page, given `Inputs.whole_basin`.

    The basin adds the estuary and the turbines, which can only lower the escapement. So the page
    says "not met" where its whole interval is below the target, and leaves the rest to the basin.
    """
    own = judge(
        percent, TARGET_PERCENT, _WHOLE_INTERVAL_PERCENT, unreliable=unreliable, borrowed=borrowed
    )
    if own.state == "none" or (own.state == "not_met" and whole_basin):
        return own
    return withheld(T("The basin gives it, once all habitats and impacts are counted."))


def withheld(reason: Label) -> Verdict:
    return Verdict(state="none", reason=reason)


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
