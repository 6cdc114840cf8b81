"""The figures of a run."""

import math
from typing import Literal

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Figure, Gallery, Guide, Series
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import TARGET_PERCENT
from eeldesk.models.demography.inputs.labels import CLASSES, EELS_HA
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.kernel import MASS, NUMBER
from eeldesk.models.demography.model.simulation import BIN_MM
from eeldesk.models.demography.records import Assessment, interval

_TARGET = T("40% target")
_MOST_DATES = 120
#: Gates that let a smaller share of the silver eels leave in a month count as shut.
_SHUT = 1e-3


def figures(assessed: Assessment) -> tuple[Figure, ...]:
    baseline, shown = assessed.baseline, assessed.shown
    years = assessed.years[shown]
    months = _month_ends(assessed)
    stock = baseline.stock[:, -len(months) :]
    caught = _by_class(
        T("Catch by stage and sex"), YEAR_AXIS, years, baseline.catch[:, shown], "bars"
    )
    return (
        _share_by_year(assessed),
        *([_against_target(assessed)] if len(assessed.cases) > 1 else []),
        _overlaid(assessed),
        _by_class(
            T("Stock by stage and sex"), Axis(label=T("Date"), scale="date"), months, stock, "area"
        ),
        *([caught] if baseline.catch.any() else []),
        _by_class(T("Escapement by sex"), YEAR_AXIS, years, baseline.escaped[:, shown], "bars"),
        _size_structure(assessed, months),
    )


def _month_ends(assessed: Assessment) -> np.ndarray:
    years = assessed.years[assessed.shown]
    months = np.datetime64(f"{years[0]}-01") + np.arange(12 * len(years))
    return (months + 1).astype("datetime64[D]") - 1


def _about_the_shares(assessed: Assessment) -> Label:
    """A line that falls to 0 looks like a fault, unless its cause is given."""
    water = assessed.water
    band = (
        T("The band is the 95% interval of “{name}”.", name=assessed.baseline.name)
        if len(assessed.cases) > 1
        else T("The line is the best estimate, and the band is its 95% interval.")
    )
    gates = water.setting().schedule.gates[-len(assessed.years) :][assessed.shown]
    if (curves.leaving_share(water.values, gates).max(axis=1) > _SHUT).all():
        return band
    shut = T(
        "Escapement falls to 0 when the gates stay shut. The eels held back go to sea in a "
        "later year, which makes the peaks."
    )
    return T("{first} {second}", first=shut, second=band)


def _share_by_year(assessed: Assessment) -> Chart:
    shown, water = assessed.shown, assessed.water
    future = Guide(axis="x", value=water.last_recorded + 0.5, label=T("Projection"))
    return Chart(
        title=T("Escapement against the target"),
        caption=_about_the_shares(assessed),
        x=YEAR_AXIS,
        y=Axis(label=T("Share of the pristine escapement"), unit="%", minimum=0),
        series=tuple(
            Series(
                label=case.name if len(assessed.cases) > 1 else T("Best estimate"),
                style="line" if len(assessed.years[shown]) > 1 else "points",
                x=assessed.years[shown],
                y=percent[0],
                **(interval(percent) if case is assessed.baseline else {}),
            )
            for case in assessed.cases
            for percent in [assessed.yearly_percent(case)[:, shown]]
        ),
        guides=(
            Guide(value=TARGET_PERCENT, label=_TARGET),
            *([future] if water.last_year > water.last_recorded else []),
        ),
    )


def _against_target(assessed: Assessment) -> Chart:
    percent = np.array([assessed.percent(case, assessed.judged) for case in assessed.cases]).T
    return Chart(
        title=T("Plans compared"),
        caption=assessed.judged.label,
        x=Axis(label=T("Share of the pristine escapement"), unit="%", minimum=0),
        y=Axis(scale="category", categories=tuple(case.name for case in assessed.cases)),
        series=(Series(style="bars", x=percent[0], y=range(len(percent[0])), **interval(percent)),),
        guides=(Guide(axis="x", value=TARGET_PERCENT, label=_TARGET),),
    )


def _overlaid(assessed: Assessment) -> Gallery:
    shown, cases, water = assessed.shown, assessed.cases, assessed.water
    future = Guide(axis="x", value=water.last_recorded + 0.5, label=T("Projection"))
    pristine = assessed.pristine_kg_ha[0, 0]
    target = Guide(value=pristine * TARGET_PERCENT / 100, label=_TARGET)

    def chart(title: Label, label: Label, yearly: list[Floats], *guides: Guide) -> Chart:
        return Chart(
            title=title,
            x=YEAR_AXIS,
            y=Axis(label=label, unit="kg/ha", minimum=0),
            series=tuple(
                Series(
                    label=case.name,
                    style="line" if len(assessed.years[shown]) > 1 else "points",
                    x=assessed.years[shown],
                    y=rows[0, shown],
                    **(interval(rows[:, shown]) if case is assessed.baseline else {}),
                )
                for case, rows in zip(cases, yearly, strict=True)
            ),
            guides=(*guides, *([future] if water.last_year > water.last_recorded else [])),
        )

    charts = (
        chart(
            T("Escapement by plan"),
            T("Escapement"),
            [c.escapement_kg_ha for c in cases],
            target,
        ),
        chart(T("Catch by plan"), T("Catch"), [c.yield_kg_ha for c in cases]),
        chart(T("Stock by plan"), T("Stock"), [c.stock_kg_ha for c in cases]),
    )
    return Gallery(
        title=T("Plans year by year"),
        chooser=T("Show"),
        names=tuple(each.y.label for each in charts),
        items=charts,
        report_all=True,
    )


def _by_class(
    title: Label, axis: Axis, x: np.ndarray, rows: Floats, style: Literal["area", "bars"]
) -> Gallery:
    """A chart by class. It is stacked unless there are draws, whose bands need separate lines."""
    piled = len(rows) == 1
    measures: tuple[tuple[int, Label, Label], ...] = (
        (MASS, T("Weight of eels"), "kg/ha"),
        (NUMBER, T("Number of eels"), EELS_HA),
    )
    charts = tuple(
        Chart(
            title=title,
            caption=T("Without new measures."),
            x=axis,
            y=Axis(label=label, unit=unit, minimum=0),
            series=tuple(
                Series(
                    label=name,
                    style=style if piled else "line",
                    x=x,
                    y=rows[0, :, group, measure],
                    colour=group,
                    **interval(rows[:, :, group, measure]),
                )
                for group, name in enumerate(CLASSES.values())
                if rows[0, :, group].any()
            ),
            stacked=piled,
        )
        for measure, label, unit in measures
    )
    return Gallery(
        title=title, chooser=T("Show"), names=tuple(c.y.label for c in charts), items=charts
    )


def _size_structure(assessed: Assessment, months: np.ndarray) -> Gallery:
    water = assessed.water
    seen = water.simulate(water.setting(), lens=water.stock_lens()).tallies.seen
    seen = seen[-len(months) :, :, :, NUMBER]
    cumulated = seen.sum(axis=(0, 1)).cumsum()
    bins = 1 + int(np.searchsorted(cumulated, 0.9999 * cumulated[-1]))
    years = len(months) // 12
    # Each quarter's end, or that of September alone in a long run.
    step = 3 if 4 * years <= _MOST_DATES else 12 * math.ceil(years / _MOST_DATES)
    dates = range(8 % step, len(months), step)
    names = tuple(T("End of {day:month}", day=months[date]) for date in dates)
    last_september = 12 * (assessed.recorded.last - assessed.recorded.first) + 8
    return Gallery(
        title=T("Lengths of the eels in the stock"),
        chooser=T("Date"),
        names=names,
        items=tuple(
            Chart(
                title=T("Lengths of the eels at the end of {day:month}", day=months[date]),
                caption=T("Without new measures."),
                x=Axis(label=T("Length"), unit="mm"),
                y=Axis(label=T("Number of eels"), unit=EELS_HA, minimum=0),
                series=tuple(
                    Series(
                        label=name,
                        style="bars",
                        x=BIN_MM * (np.arange(bins) + 0.5),
                        y=seen[date, group, :bins],
                        colour=group,
                    )
                    for group, name in enumerate(CLASSES.values())
                    if seen[date, group].any()
                ),
                stacked=True,
            )
            for date in dates
        ),
        default=max(place for place, date in enumerate(dates) if date <= last_september),
    )
