"""The assessment's figures."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Axis, Chart, Diagram, Figure, Gallery, Guide, Series
from eeldesk.core.text import Label, T
from eeldesk.models.estuary.inputs.defaults import STAGES
from eeldesk.models.estuary.inputs.estuary import Estuary, Season
from eeldesk.models.estuary.model.simulate import Days
from eeldesk.models.estuary.outputs.diagram import area_diagram
from eeldesk.models.estuary.outputs.tables import FATES, fate_shares, mass_unit
from eeldesk.models.estuary.records import Assessment

SETTLED_AXIS = Axis(label=T("Estuary survival"), unit="%", minimum=0, maximum=100)
#: Stages are not drawn on days when less than this share of the recruits is in the water.
_FEWEST = 1e-5


def figures(assessments: Sequence[Assessment], days: Sequence[Days]) -> Iterator[Figure]:
    now = assessments[0]
    estuary = now.estuary
    if len(assessments) > 1:
        yield _scenario_bars(assessments)
        yield _against_catch(assessments)
    if len(days) > 1:
        yield _by_season(now)
    yield _fates(estuary, days)
    is_fishery, pairs = estuary.gears.is_fishery, list(zip(estuary.seasons, days, strict=True))
    for title, label, by_season in (
        (
            T("Glass eels still swimming, day by day"),
            T("Still swimming"),
            [daily.stock for daily in days],
        ),
        (
            T("Daily catch"),
            FATES["catch"],
            [(daily.taken * is_fishery).sum(axis=2) for daily in days],
        ),
        (
            T("Glass eels that settle on the bottom each day"),
            FATES["settled"],
            [daily.settled for daily in days],
        ),
    ):
        yield _each_season(
            estuary,
            title,
            [
                _daily(estuary, title, label, season, shares)
                for season, shares in zip(estuary.seasons, by_season, strict=True)
            ],
        )
    stages = [_stages(season, daily) for season, daily in pairs]
    yield _each_season(estuary, stages[0].title, stages)
    yield _diagram(now, days)


def _each_season(estuary: Estuary, title: Label, items: Sequence[Chart]) -> Figure:
    if len(items) == 1:
        return items[0]
    return Gallery(
        title=title,
        chooser=T("Season"),
        names=tuple(season.label for season in estuary.seasons),
        items=tuple(items),
        default=len(items) - 1,
    )


def _season_axis(estuary: Estuary) -> Axis:
    return Axis(
        label=T("Season"),
        scale="category",
        categories=tuple(season.label for season in estuary.seasons),
    )


def _scenario_bars(assessments: Sequence[Assessment]) -> Chart:
    def bars(some: Sequence[Assessment], **others: Any) -> Series:
        others |= {
            end: [each.settled_limits[end] for each in some] for end in some[0].settled_limits
        }
        return Series(style="bars", x=[each.settled_percent for each in some], **others)

    return Chart(
        title=T("Estuary survival under each plan"),
        caption=T("The short lines are 95% intervals.") if assessments[0].settled_limits else "",
        x=SETTLED_AXIS,
        y=Axis(scale="category", categories=tuple(each.name for each in assessments)),
        series=(
            bars(assessments[:1], y=[0], colour="muted"),
            bars(assessments[1:], y=range(1, len(assessments)), colour=0),
        ),
        guides=(Guide(axis="x", value=assessments[0].settled_percent, label=assessments[0].name),),
    )


def _against_catch(assessments: Sequence[Assessment]) -> Chart:
    return Chart(
        title=T("Estuary survival and catch under each plan"),
        caption=T(
            "Each point is a plan. The higher it is, the more glass eels survive. The further "
            "right it is, the more the fishers catch."
        ),
        x=Axis(label=FATES["catch"], unit=mass_unit(assessments[0].estuary)),
        y=Axis(label=T("Estuary survival"), unit="%"),
        series=tuple(
            Series(
                label=each.name,
                style="points",
                x=[each.mass(each.caught)],
                y=[each.settled_percent],
                colour=None if number else "ink",
            )
            for number, each in enumerate(assessments)
        ),
    )


def _by_season(now: Assessment) -> Chart:
    shown = (
        (T("Estuary survival"), now.survival),
        (T("Survivors, as a share of the pristine level"), now.survival * now.theta),
    )
    return Chart(
        title=T("Survival of glass eels by season"),
        x=_season_axis(now.estuary),
        y=Axis(label=T("Surviving glass eels"), unit="%", minimum=0),
        series=tuple(
            Series(label=label, style="bars", x=range(len(shares)), y=100 * shares)
            for label, shares in shown
            if np.isfinite(shares).any()
        ),
    )


def _fates(estuary: Estuary, days: Sequence[Days]) -> Chart:
    fates = [fate_shares(estuary, daily) for daily in days]
    percents = {name: 100 * np.array([fate[name] for fate in fates]) for name in FATES}
    title, axis = (
        T("What becomes of the arriving glass eels"),
        Axis(label=T("Share of the arrivals"), unit="%", minimum=0),
    )
    if len(days) == 1:
        return Chart(
            title=title,
            x=axis,
            y=Axis(scale="category", categories=tuple(FATES.values())),
            series=(
                Series(
                    style="bars", x=np.concatenate(list(percents.values())), y=range(len(FATES))
                ),
            ),
        )
    return Chart(
        title=title,
        x=_season_axis(estuary),
        y=axis.replace(maximum=100),
        stacked=True,
        series=tuple(
            Series(label=label, style="bars", x=range(len(days)), y=percents[name], colour=colour)
            for colour, (name, label) in enumerate(FATES.items())
            if percents[name].max() > 0.05
        ),
    )


def _daily(estuary: Estuary, title: Label, label: Label, season: Season, shares: Floats) -> Chart:
    labels = estuary.areas.labels if len(estuary.areas.labels) > 1 else ("",)
    return Chart(
        title=title,
        x=Axis(scale="date"),
        y=Axis(label=label, unit=mass_unit(estuary), minimum=0),
        stacked=True,
        series=tuple(
            Series(
                label=labels[area],
                style="area",
                x=season.calendar.dates,
                y=season.recruits_kg * shares[:, area],
                colour=area,
            )
            for area in np.flatnonzero(shares.any(axis=0)).tolist() or [0]
        ),
    )


def _stages(season: Season, days: Days) -> Chart:
    eels = days.stages.sum(axis=1)
    total = eels.sum(axis=1, keepdims=True)
    present = np.flatnonzero(total > min(_FEWEST, total.max() / 2))
    span = slice(present[0], present[-1] + 1) if present.size else slice(None)
    percent = 100 * np.divide(eels, total, out=np.zeros_like(eels), where=total > _FEWEST)
    return Chart(
        title=T("Pigment stages"),
        caption=T(
            "Among the glass eels still swimming. VB is the most transparent stage, and VIA3 the "
            "darkest."
        ),
        x=Axis(scale="date"),
        y=Axis(label=T("Share of the glass eels"), unit="%", minimum=0, maximum=100),
        stacked=True,
        series=tuple(
            Series(label=stage, style="area", x=season.calendar.dates[span], y=percent[span, n])
            for n, stage in enumerate(STAGES)
        ),
    )


def _diagram(now: Assessment, days: Sequence[Days]) -> Diagram:
    areas = now.estuary.areas
    details: dict[int, Label] = {
        area: T(
            "{taken:.1f}% taken, {settled:.1f}% settle",
            taken=100 * now.share(np.array([daily.taken[:, area].sum() for daily in days])),
            settled=100 * now.share(np.array([daily.settled[:, area].sum() for daily in days])),
        )
        for area in range(len(areas.names))
    }
    return area_diagram(areas, details).replace(
        caption=T(
            "Each figure is a share of all the glass eels that arrive in the estuary. “Taken” "
            "means caught, or killed by a water intake."
        )
    )
