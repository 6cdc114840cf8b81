"""The plain sentences that open a result and the report."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.stock import Stock, limits, mortality_limit, probability_percent
from eeldesk.core.text import Label, T, at_most
from eeldesk.core.verdict import shown as shown
from eeldesk.models.basin.outputs.charts import CAUSES

_MOST_NAMED = 12


def joined(sentences: Iterable[Label]) -> Label:
    return reduce(lambda a, b: T("{first} {second}", first=a, second=b), sentences)


def named(names: Sequence[Label]) -> list[Label]:
    return at_most(names, _MOST_NAMED)


def state(
    stock: Stock, losses: Floats, period: str, target_percent: float, required_percent: float | None
) -> Iterator[Label]:
    """Whether the target is met, how high mortality is and where the eels are lost."""
    percent, sum_a = stock.percent[0, 0], stock.sum_a[0, 0]
    if not np.isnan(percent):
        yield T(
            "In {period}, {kg:,.0f} kg of silver eels a year reached the sea: {percent:.1f}% of "
            "the pristine escapement, against a target of {target:.3g}%.",
            period=period,
            kg=stock.bcurrent[0, 0],
            percent=shown(percent, target_percent),
            target=target_percent,
        )
        yield from _verdict(stock, target_percent, required_percent)
    elif stock.has_biomass:
        yield T(
            "In {period}, {kg:,.0f} kg of silver eels a year reached the sea. Without a pristine "
            "escapement (B0), this cannot be set against the target.",
            period=period,
            kg=stock.bcurrent[0, 0],
        )
    if np.isfinite(sum_a):
        limit = mortality_limit(stock.percent, target_percent)[0, 0]
        yield T(
            "Human impacts let {percent:.0f}% of the eels survive: a lifetime mortality (ΣA) of "
            "{sum_a:.2f}, against a limit of {limit}.",
            percent=100 * np.exp(-sum_a),
            sum_a=sum_a,
            limit=T("{n:.2f} at most", n=limit) if np.isnan(percent) else T("{n:.2f}", n=limit),
        )
    elif sum_a > 0:
        yield T("In at least one habitat no eel escaped, so the lifetime mortality has no value.")
    if not stock.has_biomass:
        yield T(
            "No biomass can be given, and so no verdict on the target: that needs a lagoon "
            "model, or a typed Bbest and B0 for a habitat."
        )
    elif losses.max() > 0.5:
        yield T(
            "The largest human loss is “{cause}”, at {kg:,.0f} kg a year.",
            kg=losses.max(),
            cause=CAUSES[int(losses.argmax())],
        )
    if 100 * stock.bbest[0, 0] < target_percent * stock.b0[0, 0]:
        yield T(
            "Even with no human impact, the recruitment of those years would have given only "
            "{percent:.1f}% of the pristine escapement.",
            percent=shown(100 * stock.bbest[0, 0] / stock.b0[0, 0], target_percent),
        )


def _verdict(
    stock: Stock, target_percent: float, required_percent: float | None
) -> Iterator[Label]:
    met, chance = (
        stock.percent[0, 0] >= target_percent,
        probability_percent(stock.percent, target_percent)[0],
    )
    if np.isnan(chance):
        yield (
            T("The target is met, on inputs that are all treated as exact.")
            if met
            else T("The target is not met.")
        )
        return
    if not met:
        yield T("The target is not met.")
    elif required_percent is None:
        yield T("The central estimate meets the target.")
    elif chance >= required_percent:
        yield T("The target is met.")
    else:
        yield T(
            "The central estimate meets the target, but not with the {n:.3g}% probability "
            "required.",
            n=required_percent,
        )
    low, high = limits(stock.percent)
    yield T(
        "The 95% interval is {low:.1f} to {high:.1f}%, and the probability of meeting the "
        "target is {chance:.0f}%.",
        low=low[0],
        high=high[0],
        chance=chance,
    )
