"""The estimate beside the counts of silver eels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import note, number_column, result_table, warning, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Series
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.tasks.page import Page

#: Counts and estimate further apart than this factor are worth a warning.
_FAR = 1.25


class _Compared(NamedTuple):
    """One place, in number or in mass."""

    place: Label
    unit: Label
    years: Years
    counted: Floats
    #: [year of the surveys, row].
    expected: Floats
    #: The place of each count's year among those, or -1.
    at: Years


def _compared(page: Page) -> Iterator[_Compared]:
    river, state = page.river, page.state
    table = river.inputs.tables.get("counts", Table())
    dams, years = (
        places(table.texts("dam"), river.layout.dams),
        table.numbers("year").astype(np.int64),
    )
    left = river.after_fishing_kg(state)
    for dam in np.unique(dams).tolist():
        kg = left * river.arriving(state)[dam]
        eels = kg * state.production_eels / state.production_kg
        units: tuple[tuple[str, Label, Floats], ...] = (
            ("number", T("eels"), eels),
            ("kg", "kg", kg),
        )
        for column, unit, expected in units:
            counted = table.numbers(column)
            if (rows := (dams == dam) & ~np.isnan(counted)).any():
                at = np.where(np.isin(years[rows], river.years), years[rows] - river.years[0], -1)
                place = T("The sea") if dam == SEA else river.layout.dams[dam]
                yield _Compared(place, unit, years[rows], counted[rows], expected, at)


def figures(page: Page) -> Iterator[Chart]:
    for each in _compared(page):
        value, low, high = with_limits(each.expected)
        yield Chart(
            title=T("{name}: {value}", name=each.place, value=T("estimate and counts")),
            caption=T("The estimate was scaled to the counts.")
            if page.river.scaled
            else T("The counts play no part in the estimate."),
            x=YEAR_AXIS,
            y=Axis(label=T("Silver eels arriving"), unit=each.unit, minimum=0),
            series=(
                Series(
                    label=T("From the surveys"),
                    x=page.river.years,
                    y=value,
                    low=low,
                    high=high,
                    style="line" if len(value) > 1 else "points",
                ),
                Series(label=T("Counted"), style="points", x=each.years, y=each.counted),
            ),
        )


def tables(page: Page) -> Iterator[ResultTable]:
    rows = [
        (each.place, year, each.unit, counted, each.expected[at, 0] if at >= 0 else None)
        for each in _compared(page)
        for year, counted, at in zip(each.years, each.counted, each.at, strict=True)
    ]
    if rows:
        place, year, unit, counted, expected = zip(*rows, strict=True)
        yield result_table(
            "counts",
            T("Estimate and counts"),
            text_column("place", T("Place"), place),
            year_column(year),
            text_column("unit", T("Unit"), unit),
            number_column("counted", T("Counted"), counted, "", 0),
            number_column("estimate", T("From the surveys"), expected, "", 0),
        )


def notices(page: Page) -> Iterator[Notice]:
    if page.river.scaled:
        scale = page.state.scale[0]
        yield note(T("The counts multiply the estimate from the surveys by {n:.2f}.", n=scale))
        return
    for each in _compared(page):
        if not (shared := each.at >= 0).any():
            continue
        counted, expected = each.counted[shared].mean(), each.expected[each.at[shared], 0].mean()
        text = T(
            "{place}: the surveys give {expected:,.0f} {unit} a year, and the counts "
            "{counted:,.0f}.",
            place=each.place,
            expected=float(f"{expected:.3g}"),
            counted=float(f"{counted:.3g}"),
            unit=each.unit,
        )
        if counted / _FAR <= expected <= counted * _FAR:
            yield note(text)
        else:
            advice = T("Check the area and the growth, or scale the estimate to the counts.")
            yield warning(
                T("{first} {second}", first=text, second=advice),
                parameter="scale_to_counts",
                effect=min(abs(counted / max(expected, 1e-9) - 1), 1),
            )
