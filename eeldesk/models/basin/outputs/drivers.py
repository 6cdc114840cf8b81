"""What the verdict rests on, and so what to measure next."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import number_column
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.charts import PERCENT_AXIS, target
from eeldesk.models.basin.records.assessment import (
    Driver,
)

#: More would not fit under the two verdicts on a small screen. The table has them all.
_MOST_DRAWN = 5
_DIGITS = 3


def _value(driver: Driver, score: float) -> float:
    return float(f"{driver.value(score):.{_DIGITS}g}")


def chart(ranked: Sequence[Driver], target_percent: float) -> Chart:
    drawn = ranked[:_MOST_DRAWN]
    ends = [target_percent, *(each.percent(score) for each in drawn for score in each.ends)]
    return Chart(
        name="drivers",
        title=T("What makes the result uncertain"),
        caption=T(
            "Each bar shows the escapement if one figure were at its lowest or its highest. Only "
            "the figures that matter most are drawn."
        )
        if len(drawn) < len(ranked)
        else T("Each bar shows the escapement if one figure were at its lowest or its highest."),
        x=PERCENT_AXIS.replace(minimum=max(0, min(ends) - 0.1 * float(np.ptp(ends)))),
        y=Axis(scale="category", categories=tuple(each.label for each in drawn)),
        series=tuple(
            Series(
                label=label,
                style="bars",
                colour=side,
                y=range(len(drawn)),
                base=[each.percent(0) for each in drawn],
                x=[each.percent(each.ends[side]) for each in drawn],
            )
            for side, label in enumerate(
                (T("If it is at its lowest"), T("If it is at its highest"))
            )
        ),
        guides=(target(target_percent).replace(axis="x"),),
    )


def _intervals_left(ranked: Sequence[Driver]) -> Iterator[tuple[Label, Sequence[float | Label]]]:
    """By action. Words stand for figures that would mislead."""
    before = None
    for action, ends in {each.action: each.narrowed for each in ranked}.items():
        shown = np.round(ends).tolist()
        # No study can promise a single point, and the draws are too few to measure a small gain.
        is_unsure = np.isclose(*ends) or shown == before
        yield action, [T("narrower")] * 2 if is_unsure else ends
        before = shown


def table(ranked: Sequence[Driver]) -> ResultTable:
    values = np.array([[_value(d, score) for score in (0, *d.ends, d.flip)] for d in ranked]).T
    percents = np.sort([[each.percent(score) for score in each.ends] for each in ranked]).T
    by_action = dict(_intervals_left(ranked))
    left = list(zip(*(by_action[each.action] for each in ranked), strict=True))
    return ResultTable(
        name="drivers",
        title=T("What to measure next"),
        caption=T(
            "The interval left is the 95% interval of the escapement, as a share of pristine, "
            "once this action and those above it are done. It supposes that they confirm "
            "today’s figures exactly, so real field work would gain less."
        ),
        role="summary",
        columns=(
            text_column("input", T("Input"), [each.label for each in ranked]),
            text_column("advice", T("What to do"), [each.action for each in ranked]),
            number_column("narrowed_from_percent", T("Interval left: from"), left[0], "%", 0),
            number_column("narrowed_to_percent", T("Interval left: to"), left[1], "%", 0),
            text_column("unit", T("Unit"), [each.inputs[0].unit for each in ranked]),
            number_column("value", T("Value"), values[0]),
            number_column("value_low", T("Lowest"), values[1]),
            number_column("value_high", T("Highest"), values[2]),
            number_column("flip_value", T("Value that would just meet the target"), values[3]),
            number_column("least_percent", T("Escapement from"), percents[0], "%", 1),
            number_column("most_percent", T("Escapement to"), percents[1], "%", 1),
        ),
    )
