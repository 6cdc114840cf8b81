"""The figures that a basin and the project share."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import number_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Guide, Series
from eeldesk.core.habitat.equations import limits, mortality_limit
from eeldesk.core.habitat.impacts import LOSSES
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T

PERCENT_AXIS = Axis(label=T("Escapement, as a share of pristine"), unit="%", minimum=0)
BCURRENT_AXIS = Axis(label=T("Escapement"), unit="kg", minimum=0)
SUM_A_AXIS = Axis(label=T("Lifetime human mortality (ΣA)"))

#: In the order of `model.survival.losses`.
CAUSES = (*LOSSES.values(), T("Stocking"))
_NEGLIGIBLE = 1e-9


def target(percent: float) -> Guide:
    return Guide(value=percent, label=T("Target"))


def _line(label: Label, years: Years, estimates: Floats, colour: int) -> Series:
    low, high = limits(estimates) if len(estimates) > 1 else ([], [])
    return Series(label=label, x=years, y=estimates[0], low=low, high=high, colour=colour)


def over_time(years: Years, stock: Stock, target_percent: float) -> Iterator[Chart]:
    if len(years) < 2:
        return
    if stock.has_biomass:
        series = [
            _line("Bcurrent", years, stock.bcurrent, 0),
            _line("Bbest", years, stock.bbest, 2),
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
    limit = mortality_limit(stock.percent, target_percent)[0]
    yield Chart(
        title=T("Human mortality by year"),
        x=YEAR_AXIS,
        y=Axis(label=T("Lifetime mortality")),
        series=(
            _line("ΣA", years, stock.sum_a, 0),
            _line(T("Fishing (ΣF)"), years, stock.sum_f[:1], 1),
            _line(T("Other causes (ΣH)"), years, stock.sum_h[:1], 2),
            Series(label=T("Limit"), style="dashed", x=years, y=limit, colour="bad"),
        ),
    )


def precautionary(
    parts_label: Label,
    parts: Sequence[tuple[Label, Stock]],
    whole: tuple[Label, Stock],
    target_percent: float,
) -> Iterator[Chart]:
    """The precautionary diagram of the stocks that can be placed on it, if there are any."""
    series = []
    for colour, (label, named) in enumerate(((parts_label, parts), (whole[0], [whole]))):
        shown = [
            (name, s) for name, s in named if s.percent[0, 0] > 0 and np.isfinite(s.sum_a[0, 0])
        ]
        if shown:
            series.append(
                Series(
                    label=label,
                    style="points",
                    colour=colour,
                    x=[stock.percent[0, 0] for _, stock in shown],
                    y=[stock.sum_a[0, 0] for _, stock in shown],
                    sizes=[stock.bbest[0, 0] for _, stock in shown],
                    names=tuple(name for name, _ in shown),
                )
            )
    if not series:
        return
    percents = [x for each in series for x in each.x]
    least, most = min(1.0, min(percents) / 2), max(100.0, 1.5 * max(percents))
    along = np.r_[np.geomspace(least, target_percent, 30), most]
    limit = mortality_limit(along, target_percent)
    highest = max(limit[-1], *(y for each in series for y in each.y))
    yield Chart(
        name="precautionary",
        title=T("Precautionary diagram"),
        caption=T(
            "The aim is to lie right of the target and below the limit. The area of a "
            "bubble shows Bbest."
        ),
        x=PERCENT_AXIS.replace(scale="log", minimum=least, maximum=most),
        y=SUM_A_AXIS.replace(
            minimum=min(0, *(y for each in series for y in each.y)), maximum=1.3 * highest
        ),
        series=(Series(label=T("Limit"), x=along, y=limit, colour="bad"), *series),
        guides=(target(target_percent).replace(axis="x"),),
    )


def _steps(stock: Stock, losses: Floats) -> list[tuple[Label, float, float, bool]]:
    """Each bar's name, start and end, and whether it is an escapement rather than a change."""
    b0, level = stock.b0[0, 0], stock.bbest[0, 0]
    steps: list[tuple[Label, float, float, bool]] = []
    if stock.has_b0:
        steps += [(T("Pristine (B0)"), 0, b0, True), (T("Change in recruitment"), b0, level, False)]
    steps.append((T("Best achievable (Bbest)"), 0, level, True))
    for cause, loss in zip(CAUSES, losses, strict=True):
        if abs(loss) > _NEGLIGIBLE * stock.bbest[0, 0]:
            steps.append((cause, level, level - loss, False))
            level -= loss
    return [*steps, (T("Current (Bcurrent)"), 0, stock.bcurrent[0, 0], True)]


def losses_chart(stock: Stock, losses: Floats, target_percent: float) -> Chart:
    steps = _steps(stock, losses)
    series = []
    roles: tuple[tuple[Label, Any, list[bool]], ...] = (
        (T("Escapement"), 0, [whole for *_, whole in steps]),
        (T("Loss"), "bad", [not whole and end <= start for _, start, end, whole in steps]),
        (T("Gain"), "good", [not whole and end > start for _, start, end, whole in steps]),
    )
    for label, colour, wanted in roles:
        if at := np.flatnonzero(wanted).tolist():
            series.append(
                Series(
                    label=label,
                    style="bars",
                    colour=colour,
                    y=at,
                    base=[steps[n][1] for n in at],
                    x=[steps[n][2] for n in at],
                )
            )
    needed = target(stock.b0[0, 0] * target_percent / 100) if stock.has_b0 else None
    return Chart(
        name="losses",
        title=T("Where the eels are lost"),
        caption=T(
            "Losses are silver eels forgone, not catches. Each cause acts on what the earlier "
            "ones left."
        ),
        x=BCURRENT_AXIS.replace(label=T("Silver eels a year")),
        y=Axis(scale="category", categories=tuple(step[0] for step in steps)),
        series=tuple(series),
        guides=(needed.replace(axis="x"),) if needed else (),
    )


def losses_table(stock: Stock, losses: Floats) -> ResultTable:
    steps = _steps(stock, losses)
    kg = np.array([end - start for _, start, end, _ in steps])
    columns = [
        text_column("step", T("Escapement or cause"), [step[0] for step in steps]),
        number_column("kg", T("Silver eels a year"), kg, "kg", 0),
    ]
    if stock.has_b0:
        columns.append(
            number_column("percent", T("Share of B0"), 100 * kg / stock.b0[0, 0], "%", 1)
        )
    return ResultTable(
        name="losses",
        title=T("Where the eels are lost"),
        caption=T("Losses are silver eels forgone, not catches."),
        columns=tuple(columns),
    )


def total_projection(years: Years, percent: Floats, target_percent: float) -> Chart:
    return Chart(
        name="projection",
        title=T("Projection of the total"),
        x=YEAR_AXIS,
        y=PERCENT_AXIS,
        series=(_line(T("No new measure"), years, percent, 0),),
        guides=(target(target_percent),),
    )
