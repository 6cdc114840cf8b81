"""The figures that a basin and the project share."""

from collections.abc import Iterator, Sequence
from typing import Any, Literal, NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import number_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Guide, Series
from eeldesk.core.habitat.equations import limits, mortality_limit
from eeldesk.core.habitat.impacts import IMPACTS, LOSSES
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.unknown import ALL_KNOWN, Unknown
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T

PERCENT_AXIS = Axis(label=T("Escapement, as a share of pristine"), unit="%", minimum=0)
BCURRENT_AXIS = Axis(label=T("Escapement"), unit="kg", minimum=0)
SUM_A_AXIS = Axis(label=T("Human-caused mortality (ΣA)"))

#: In the order of `model.survival.losses`.
CAUSES = (*LOSSES.values(), T("Stocking"))
_RECRUITMENT = T("Fewer young eels or less habitat")
_NEGLIGIBLE = 1e-9


def target(percent: float) -> Guide:
    return Guide(value=percent, label=T("Target"))


def _line(label: Label, years: Years, estimates: Floats, colour: int) -> Series:
    low, high = limits(estimates) if len(estimates) > 1 else ([], [])
    return Series(label=label, x=years, y=estimates[0], low=low, high=high, colour=colour)


def bounded(axis: Axis, unknown: Unknown) -> Axis:
    """One of this module's axes, saying so if its figure is only a bound."""
    name = "sum_a" if axis.label == SUM_A_AXIS.label else "bcurrent_kg"
    return axis.replace(label=unknown.label(name, axis.label))


def over_time(
    years: Years, stock: Stock, target_percent: float, unknown: Unknown = ALL_KNOWN
) -> Iterator[Chart]:
    if len(years) < 2:
        return
    if stock.has_biomass:
        series = [
            _line(unknown.label("bcurrent_kg", "Bcurrent"), years, stock.bcurrent, 0),
            _line(unknown.label("bbest_kg", "Bbest"), years, stock.bbest, 2),
        ]
        if not np.allclose(stock.bcurrent[0], stock.without_stocking[0]):
            series.append(
                Series(
                    label=T("Without stocking"),
                    style="dashed",
                    x=years,
                    y=stock.without_stocking[0],
                    colour=0,
                )
            )
        b0 = stock.b0[0, 0]
        guides = (
            (Guide(value=b0, label="B0"), target(b0 * target_percent / 100)) if stock.has_b0 else ()
        )
        yield Chart(
            title=T("Escapement by year"),
            x=YEAR_AXIS,
            y=BCURRENT_AXIS,
            series=tuple(series),
            guides=guides,
        )
    rates: tuple[tuple[str, Label, Floats], ...] = (
        ("sum_a", "ΣA", stock.sum_a),
        ("sum_f", T("Fishing (ΣF)"), stock.sum_f[:1]),
        ("sum_h", T("Other causes (ΣH)"), stock.sum_h[:1]),
    )
    lines = [
        _line(unknown.label(name, label), years, rate, colour)
        for colour, (name, label, rate) in enumerate(rates)
        if not np.isnan(unknown.rate(name, rate)[0]).all()
    ]
    limit = mortality_limit(stock.percent, target_percent)[0]
    if not np.isnan(unknown.rate("sum_a", stock.sum_a)[0]).all():
        yield Chart(
            title=T("Human-caused mortality by year"),
            x=YEAR_AXIS,
            y=Axis(label=T("Mortality over an eel’s life")),
            series=(
                *lines,
                Series(label=T("Limit"), style="dashed", x=years, y=limit, colour="bad"),
            ),
        )


def precautionary(
    parts_label: Label,
    parts: Sequence[tuple[Label, Stock]],
    whole: tuple[Label, Stock],
    target_percent: float,
    unknown: Sequence[Unknown] = (),
) -> Iterator[Chart]:
    """The precautionary diagram of the stocks that can be placed on it, if there are any.

    ``unknown`` is that of each part, then of the whole. A stock with an unknown impact has a line
    that rises from the mortality that is known, and a bubble only if some of it is.
    """
    stocks = zip((*parts, whole), unknown or [ALL_KNOWN] * (len(parts) + 1), strict=True)
    places = [
        _Place(name, s.percent[0, 0], s.sum_a[0, 0], s.bbest[0, 0], gaps, at == len(parts))
        for at, ((name, s), gaps) in enumerate(stocks)
        if s.percent[0, 0] > 0 and np.isfinite(s.sum_a[0, 0])
    ]
    if not places:
        return
    percents, rates = [each.percent for each in places], [each.sum_a for each in places]
    most = max(100.0, 1.1 * max(percents))
    along = np.array([0, target_percent, most])
    limit = mortality_limit(along, target_percent)
    # The highest bubble needs room for its name above it.
    top = max(1.3 * limit[-1], 1.6 * max(rates))
    series = [
        Series(label=T("Limit"), x=along, y=limit, colour="bad"),
        *_bubbles(parts_label, [each for each in places if not each.is_whole], 0),
        *_bubbles(whole[0], [each for each in places if each.is_whole], 1),
    ]
    caption: Label = T(
        "A healthy stock lies to the right of the target and below the mortality limit. The limit "
        "falls towards the left, because a depleted stock can bear less mortality."
    )
    if len(places) > 1:
        sizes = T("A larger bubble is a stock that could produce more silver eels (Bbest).")
        caption = T("{first} {second}", first=caption, second=sizes)
    if unsure := [each for each in places if each.unknown]:
        x = [x for each in unsure for x in (each.percent, each.percent, np.nan)][:-1]
        y = [y for each in unsure for y in (each.sum_a, top, np.nan)][:-1]
        series.append(
            Series(label=T("Mortality unknown"), style="dashed", x=x, y=y, colour="muted")
        )
        more = T(
            "Where an impact is unknown, the stock could be anywhere along the dashed line "
            "“Mortality unknown”, or to its left."
        )
        caption = T("{first} {second}", first=caption, second=more)
    yield Chart(
        name="precautionary",
        title=T("Precautionary diagram"),
        caption=caption,
        x=PERCENT_AXIS.replace(maximum=most),
        y=SUM_A_AXIS.replace(minimum=min(0, *rates), maximum=top),
        series=tuple(series),
        guides=(target(target_percent).replace(axis="x"),),
    )


class _Place(NamedTuple):
    """A stock on the precautionary diagram."""

    name: Label
    percent: float
    sum_a: float
    bbest: float
    unknown: Unknown
    is_whole: bool


def _bubbles(label: Label, places: Sequence[_Place], colour: int) -> Iterator[Series]:
    shown = [p for p in places if not np.isnan(p.unknown.rate("sum_a", np.array([p.sum_a]))[0])]
    if shown:
        yield Series(
            label=label,
            style="points",
            colour=colour,
            x=[each.percent for each in shown],
            y=[each.sum_a for each in shown],
            sizes=[each.bbest for each in shown],
            # The legend already names the whole.
            names=tuple(each.name for each in shown if not each.is_whole),
        )


class _Step(NamedTuple):
    """A bar of the chart of losses. An unknown loss has a name and no length."""

    name: Label
    start: float
    end: float
    role: Literal["escapement", "change", "unexplained", "unknown"]


def _steps(stock: Stock, losses: Floats, unknown: Unknown) -> list[_Step]:
    b0, level = stock.b0[0, 0], stock.bbest[0, 0]
    steps = []
    if stock.has_b0:
        name = _RECRUITMENT if level <= b0 else T("More glass eels, or B0 too low")
        gap = _Step(name, b0, level, "change")
        if unknown.hides_bbest:
            gap = _Step(T("Fewer glass eels, or unknown impacts"), b0, level, "unexplained")
        steps += [_Step(T("Pristine (B0)"), 0, b0, "escapement"), gap]
    steps.append(
        _Step(unknown.label("bbest_kg", T("With no human impact (Bbest)")), 0, level, "escapement")
    )
    for cause, loss in zip(CAUSES, losses, strict=True):
        if abs(loss) > _NEGLIGIBLE * stock.bbest[0, 0]:
            name = T("{name}, at least", name=cause) if cause in unknown.names else cause
            steps.append(_Step(name, level, level - loss, "change"))
            level -= loss
        elif cause in unknown.names:
            steps.append(_unknown_step(cause))
    if "silver_fishing" in unknown.impacts:
        steps.append(_unknown_step(IMPACTS["silver_fishing"]))
    current = unknown.label("bcurrent_kg", T("Current (Bcurrent)"))
    return [*steps, _Step(current, 0, stock.bcurrent[0, 0], "escapement")]


def _unknown_step(cause: Label) -> _Step:
    return _Step(T("{name}: unknown", name=cause), np.nan, np.nan, "unknown")


def losses_chart(
    stock: Stock, losses: Floats, target_percent: float, unknown: Unknown = ALL_KNOWN
) -> Chart:
    steps = _steps(stock, losses, unknown)
    series = []
    roles: tuple[tuple[Label, Any, list[bool]], ...] = (
        (T("Escapement"), 0, [s.role == "escapement" for s in steps]),
        (T("Loss"), "bad", [s.role == "change" and s.end <= s.start for s in steps]),
        (T("Gain"), "good", [s.role == "change" and s.end > s.start for s in steps]),
        (T("Cause unknown"), "muted", [s.role == "unexplained" for s in steps]),
    )
    for label, colour, wanted in roles:
        if at := np.flatnonzero(wanted).tolist():
            series.append(
                Series(
                    label=label,
                    style="bars",
                    colour=colour,
                    y=at,
                    base=[steps[n].start for n in at],
                    x=[steps[n].end for n in at],
                )
            )
    needed = target(stock.b0[0, 0] * target_percent / 100) if stock.has_b0 else None
    return Chart(
        name="losses",
        title=T("Where the eels are lost"),
        caption=T(
            "Pristine (B0) has the glass eel arrivals of the past, and Bbest those of today. Each "
            "loss is in silver eels that would otherwise have reached the sea."
        ),
        x=BCURRENT_AXIS.replace(label=T("Silver eels a year")),
        y=Axis(scale="category", categories=tuple(step.name for step in steps)),
        series=tuple(series),
        guides=(needed.replace(axis="x"),) if needed else (),
    )


def losses_table(stock: Stock, losses: Floats, unknown: Unknown = ALL_KNOWN) -> ResultTable:
    steps = _steps(stock, losses, unknown)
    kg = np.array([step.end - step.start for step in steps])
    columns = [
        text_column("step", T("Escapement or cause"), [step.name for step in steps]),
        number_column("kg", T("Silver eels a year"), kg, "kg", 0),
    ]
    if stock.has_b0:
        columns.append(
            number_column("percent", T("Share of pristine"), 100 * kg / stock.b0[0, 0], "%", 1)
        )
    return ResultTable(
        name="losses",
        title=T("Where the eels are lost"),
        caption=_about_the_losses(steps),
        columns=tuple(columns),
    )


def _about_the_losses(steps: Sequence[_Step]) -> Label:
    names = [step.name for step in steps]
    caption: Label = T("The losses come in the order in which the eels meet them.")
    if CAUSES[-1] in names:
        stocked = T("Stocked eels are part of Bcurrent but not of Bbest, so they show as a gain.")
        caption = T("{first} {second}", first=caption, second=stocked)
    return caption


def total_projection(
    years: Years, percent: Floats, target_percent: float, unknown: Unknown = ALL_KNOWN
) -> Chart:
    return Chart(
        name="projection",
        title=T("Projection of the total"),
        x=YEAR_AXIS,
        y=bounded(PERCENT_AXIS, unknown),
        series=(_line(T("No new measure"), years, percent, 0),),
        guides=(target(target_percent),),
    )
