"""The sentences of a basin's answer that look ahead."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.habitat.unknown import ALL_KNOWN, Unknown
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import shown
from eeldesk.models.basin.records.assessment import Projection


def share(percent: float, target_percent: float) -> Label:
    """A future share of pristine escapement, for a sentence."""
    return T("{n:.1f}%", n=shown(percent, target_percent))


def sentences(
    projections: Sequence[Projection],
    horizon: int,
    target_percent: float,
    unknown: Unknown = ALL_KNOWN,
) -> Iterator[Label]:
    """What the projection says, with no new measure and then under the best plan."""
    now, *plans = projections
    if np.isnan(now.stock.percent[0, -1]):
        best = min(plans, key=lambda plan: plan.stock.sum_a[0, -1], default=now)
        if plans and not np.isnan(sum_a := unknown.rate("sum_a", best.stock.sum_a)[0, -1]):
            yield T(
                "The plan that lowers mortality most is “{name}”, with a ΣA of {sum_a} in {year}.",
                name=best.name,
                sum_a=unknown.amount("sum_a", T("{n:.2f}", n=sum_a)),
                year=horizon,
            )
        return
    unchanged = T(
        "With no new measure, escapement would be {percent} of pristine in {year}.",
        percent=share(now.stock.percent[0, -1], target_percent),
        year=horizon,
    )
    yield unknown.noted(unchanged)
    if meeting := [plan for plan in plans if plan.verdict.state == "met"]:
        best = min(meeting, key=lambda plan: (plan.reached_in, -plan.stock.percent[0, -1]))
        yield T(
            "“{name}” meets the target by then. At its best estimate, it does so from {year}.",
            name=best.name,
            year=best.reached_in,
        )
    elif now.beyond_reach and not any(plan.reached_in for plan in projections):
        yield T("With so few glass eels, removing every human impact would not be enough.")
    elif unknown.hides_bbest and any(plan.verdict.state == "none" for plan in plans):
        yield T("What the plans would achieve depends on the unknown impacts.")
    elif plans:
        best = max(plans, key=lambda plan: plan.stock.percent[0, -1])
        yield T(
            "No plan is sure to meet the target by then. “{name}” comes closest, with {percent}.",
            name=best.name,
            percent=share(best.stock.percent[0, -1], target_percent),
        )
