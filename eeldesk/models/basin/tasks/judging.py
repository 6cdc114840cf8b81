"""A basin's verdict on its recent years, and what would settle it."""

from collections.abc import Callable, Sequence
from functools import partial

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import ratio
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import T
from eeldesk.core.verdict import RECENT_YEARS, Verdict, withheld
from eeldesk.models.basin.outputs import answers
from eeldesk.models.basin.tasks.assembly import Assessment, Basin
from eeldesk.models.basin.tasks.drivers import Driver, to_settle

#: Stored biomasses have seven digits.
_ROUNDING = 1 + 1e-6


def usual_bcurrent(basin: Basin, whole: Assessment, monitor: Monitor) -> Floats:
    """[row, 1]: Bcurrent over the last three years, with no year filled by a long mean."""
    timeline = basin.timeline
    years = min(RECENT_YEARS, timeline.year - min([timeline.year, *basin.data_years]) + 1)
    if timeline.mean_years == years and timeline.other_years == "nearest":
        return whole.recent.bcurrent
    first = min(timeline.first, timeline.year - years + 1)
    usual = basin.with_timeline(first=first, mean_years=years, other_years="nearest")
    return usual.recent_percent(basin.rows, monitor)[:, None] / 100 * whole.recent.b0


def borne_out(
    judge: Callable[[Floats], Verdict], stock: Stock, usual_kg: Floats, target_percent: float
) -> Verdict:
    """The verdict on ``stock``, unless it owes it to a choice of years or to an impossible B0."""
    verdict = judge(stock.percent[:, 0])
    if verdict.state not in ("met", "not_met"):
        return verdict
    if judge(100 * ratio(usual_kg, stock.b0)[:, 0]).state != verdict.state:
        return withheld(
            T(
                "The last {n} years alone do not bear it out. Average those years, and fill none "
                "with a long mean.",
                n=RECENT_YEARS,
            )
        )
    b0, bbest, bcurrent = (x[0, 0] for x in (stock.b0, stock.bbest, stock.bcurrent))
    if (
        verdict.state == "met"
        and bbest > _ROUNDING * b0
        and 100 * bcurrent < target_percent * bbest
    ):
        return withheld(T("The target is met only because B0 is below Bbest. Check both."))
    return verdict


def held(basin: Basin, whole: Assessment, usual_kg: Floats) -> bool:
    """Whether anything but an unknown impact keeps it, and so a total, from "met"."""
    judge = partial(basin.judge, known_share=np.ones(1))
    verdict = borne_out(judge, whole.recent, usual_kg, basin.target_percent)
    return bool(basin.unconfirmed or basin.outdated or basin.short) or verdict.state == "none"


def judged(
    basin: Basin, whole: Assessment, usual_kg: Floats, known_share: Floats, ranked: Sequence[Driver]
) -> answers.Finding:
    percent = whole.recent.percent[:, 0]
    judge = partial(basin.judge, known_share=known_share)
    verdict = borne_out(judge, whole.recent, usual_kg, basin.target_percent)
    if verdict.state == "cannot_tell" and ranked and not verdict.reason:
        names = [T("“{name}”", name=each.label) for each in to_settle(basin, ranked, percent)]
        names += [T("the unknown impacts")] if basin.unassessed else []
        verdict = verdict.replace(reason=T("To settle it, measure: {names}.", names=names))
    return answers.Finding(
        stock=whole.recent,
        losses=whole.losses,
        period=basin.timeline.period,
        target_percent=basin.target_percent,
        verdict=verdict,
        unassessed=basin.unassessed,
        trusted=not (basin.unreliable or basin.borrowed),
        pooled=len(basin.counted) > 1,
    )
