"""A basin's verdict on its recent years, and what would settle it."""

from collections.abc import Iterator, Sequence

from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import RECENT_YEARS, withheld
from eeldesk.models.basin.outputs import answers
from eeldesk.models.basin.tasks.assembly import Assessment, Basin
from eeldesk.models.basin.tasks.drivers import Driver, to_settle

#: How old data may be and still show the target met: two reporting periods of three years.
_OLDEST_YEARS = 6


def _against_met(basin: Basin, whole: Assessment, monitor: Monitor) -> Iterator[Label]:
    """Why figures that meet the target may not be those of the recent years."""
    timeline = basin.timeline
    lately = whole.yearly.percent[:, -RECENT_YEARS:].mean(1)
    if timeline.mean_years > RECENT_YEARS and basin.judge(lately).state != "met":
        yield T(
            "The mean of {years} years meets the target, but the last {n} do not show it.",
            years=timeline.mean_years,
            n=RECENT_YEARS,
        )
    for habitat in basin.material:
        if habitat.covered and (last := max(habitat.covered)) < timeline.year - _OLDEST_YEARS:
            yield T(
                "The data of “{name}” end in {year}: too long ago to show that the target is met.",
                name=habitat.name,
                year=last,
            )
    if timeline.other_years == "mean":
        nearest = basin.with_timeline(other_years="nearest")
        if basin.judge(nearest.recent_percent(basin.rows, monitor)).state != "met":
            yield T("The target is met only because years with no figure take a long mean.")


def judged(
    basin: Basin, whole: Assessment, ranked: Sequence[Driver], monitor: Monitor
) -> answers.Finding:
    percent = whole.recent.percent[:, 0]
    verdict = basin.judge(percent)
    if verdict.state == "met" and (reason := next(_against_met(basin, whole, monitor), None)):
        verdict = withheld(reason)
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
