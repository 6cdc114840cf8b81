"""Observed against fitted values: correlations, figures and tables."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.builders import number_column, result_table, warning, year_column
from eeldesk.core.figures import Axis, Chart, Figure, Gallery, Series
from eeldesk.core.result import Notice, ResultColumn, ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.estuary.inputs.daily import BLANK
from eeldesk.models.estuary.inputs.defaults import STAGES
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.inputs.observations import Observed
from eeldesk.models.estuary.inputs.simulator import Simulator

_POOR_CORRELATION, _POOR_ERROR = 0.5, 0.5


@dataclass(frozen=True)
class Comparison:
    observed: Observed
    fitted: Floats

    def correlation(self, rows: Flags | slice = slice(None)) -> float:
        """Pearson's, or NaN with fewer than three values or no variation."""
        observed, fitted = self.observed.values[rows], self.fitted[rows]
        if len(observed) < 3 or not observed.std() * fitted.std() > 1e-100:
            return math.nan
        return float(np.corrcoef(observed, fitted)[0, 1])

    def error(self, rows: Flags | slice = slice(None)) -> float:
        """The root mean square error over the root mean square observation."""
        size = np.linalg.norm(self.observed.values[rows])
        return (
            float(np.linalg.norm((self.observed.values - self.fitted)[rows]) / size)
            if size
            else math.nan
        )

    @property
    def value_axis(self) -> Axis:
        if self.observed.spec.name == "stages":
            return Axis(label=T("Share of the glass eels"), unit="%", minimum=0)
        column = self.observed.spec.columns[-1]
        return Axis(label=column.label, unit=column.unit, minimum=0)

    def parts(self, estuary: Estuary) -> Iterator[tuple[Label, Flags]]:
        """The rows of each season, area and gear. Season catches keep their seasons together."""
        each = self.observed
        season = (
            np.full_like(each.season, BLANK) if each.spec.name == "season_catches" else each.season
        )
        keys = np.column_stack([season, each.area, each.gear])
        labels = ([s.label for s in estuary.seasons], estuary.areas.labels, estuary.gears.labels)
        for key in np.unique(keys, axis=0):
            words = [names[n] for names, n in zip(labels, key, strict=True) if n != BLANK]
            yield T("{names}", names=words or T("The whole estuary")), (keys == key).all(axis=1)


def compare(simulator: Simulator, observed: Sequence[Observed]) -> list[Comparison]:
    modelled = [np.empty_like(each.values) for each in observed]
    for season in range(len(simulator.estuary.seasons)):
        days = simulator.season(season, stages=True)
        for each, values in zip(observed, modelled, strict=True):
            values[each.season == season] = each.modelled(simulator, season, days)
    return [Comparison(each, each.scaled(v)) for each, v in zip(observed, modelled, strict=True)]


def notices(compared: Sequence[Comparison]) -> Iterator[Notice]:
    for each in compared:
        if each.correlation() < _POOR_CORRELATION or each.error() > _POOR_ERROR:
            yield warning(
                T(
                    "The model is far from “{name}”. Look at that chart before you apply the "
                    "values.",
                    name=each.observed.spec.label,
                ),
                table=each.observed.spec.name,
                effect=0.8,
            )


def figures(estuary: Estuary, compared: Sequence[Comparison]) -> Iterator[Figure]:
    for each in compared:
        parts = list(each.parts(estuary))
        items = (*(_over_time(estuary, each, rows) for _, rows in parts), _scatter(each))
        yield Gallery(
            title=each.observed.spec.label,
            chooser=T("Show"),
            names=(*(name for name, _ in parts), T("Observations against the model")),
            items=items,
        )


def _caption(correlation: float) -> Label:
    return (
        ""
        if math.isnan(correlation)
        else T(
            "The correlation is {r:.2f}. It would be 1 if the model rose and fell exactly with the "
            "observations.",
            r=correlation,
        )
    )


def _scatter(compared: Comparison) -> Chart:
    observed, axis = compared.observed, compared.value_axis
    top = max(observed.values.max(), compared.fitted.max())
    return Chart(
        title=observed.spec.label,
        caption=_caption(compared.correlation()),
        x=axis.replace(label=T("Calculated by the model")),
        y=axis.replace(label=T("Observed")),
        series=(
            Series(style="dashed", x=[0, top], y=[0, top], colour="muted"),
            Series(style="points", x=compared.fitted, y=observed.values, colour=0),
        ),
    )


def _over_time(estuary: Estuary, compared: Comparison, chosen: Flags) -> Chart:
    each, rows = compared.observed, np.flatnonzero(chosen)
    rows = rows[np.argsort(each.dates[rows], kind="stable")]
    x, series = Axis(scale="date"), []
    if each.spec.name == "season_catches":
        x = Axis(
            label=T("Season"),
            scale="category",
            categories=tuple(estuary.seasons[n].label for n in each.season[rows]),
        )
        series = [
            Series(label=label, style="bars", x=range(len(rows)), y=values[rows])
            for label, values in (
                (T("Observed"), each.values),
                (T("Calculated by the model"), compared.fitted),
            )
        ]
    elif each.spec.name == "stages":
        for n, stage in enumerate(STAGES):
            at = rows[each.stage[rows] == n]
            series += [
                Series(label=stage, style="points", x=each.dates[at], y=each.values[at], colour=n),
                Series(x=each.dates[at], y=compared.fitted[at], colour=n),
            ]
    else:
        series = [
            Series(
                label=T("Observed"),
                style="points",
                x=each.dates[rows],
                y=each.values[rows],
                colour=0,
            ),
            Series(
                label=T("Calculated by the model"),
                style="line" if len(rows) > 1 else "points",
                x=each.dates[rows],
                y=compared.fitted[rows],
                colour=1,
            ),
        ]
    caption = _caption(compared.correlation(chosen))
    if each.spec.name == "stages":
        caption = T(
            "The points are the observations and the lines are the model. {text}", text=caption
        )
    return Chart(
        title=each.spec.label, caption=caption, x=x, y=compared.value_axis, series=tuple(series)
    )


def tables(estuary: Estuary, compared: Sequence[Comparison]) -> Iterator[ResultTable]:
    rows: list[tuple[Label, Label, int, float, float]] = []
    for each in compared:
        parts = list(each.parts(estuary))
        if len(parts) > 1:
            parts.insert(0, (T("All together"), np.ones(len(each.fitted), dtype=bool)))
        rows += [
            (
                each.observed.spec.label,
                name,
                int(at.sum()),
                each.correlation(at),
                100 * each.error(at),
            )
            for name, at in parts
        ]
    table, part, count, correlation, error = zip(*rows, strict=True)
    yield result_table(
        "fit",
        T("Quality of the fit"),
        text_column("table", T("Observations"), table),
        text_column("part", T("Season, area and gear"), part),
        number_column("count", T("Number of values"), count, decimals=0),
        number_column("correlation", T("Correlation"), correlation, decimals=2),
        number_column(
            "error_percent", T("Usual gap between model and observations"), error, "%", 1
        ),
        role="summary",
    )
    for each in compared:
        yield _values(estuary, each)


def _values(estuary: Estuary, compared: Comparison) -> ResultTable:
    each, unit = compared.observed, compared.value_axis.unit
    years = [estuary.seasons[n].year for n in each.season]
    columns = [
        year_column(years, "season", T("Season"))
        if each.spec.name == "season_catches"
        else ResultColumn(name="date", label=T("Date"), kind="date", cells=each.dates)
    ]
    for name, labels, index in (
        ("area", estuary.areas.labels, each.area),
        ("gear", estuary.gears.labels, each.gear),
        ("stage", STAGES, each.stage),
    ):
        if (index != BLANK).any():
            cells = [None if n == BLANK else labels[n] for n in index]
            columns.append(text_column(name, each.spec.column(name).label, cells))
    columns.append(number_column("observed", T("Observed"), each.values, unit))
    columns.append(number_column("fitted", T("Calculated by the model"), compared.fitted, unit))
    return result_table(each.spec.name, each.spec.label, *columns, role="diagnostic")
