"""The estimate beside the counts of silver eels."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import note, number_column, result_table, warning, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Series
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.records import Assessment

#: Counts and estimate further apart than this factor are worth a warning.
_FAR = 1.25


class _Compared(NamedTuple):
    """The counts and the estimate at one counting place, in number or in mass."""

    place: Label
    unit: Label
    years: Years
    counted: Floats
    #: [year of the surveys, row].
    expected: Floats
    #: The place of each count's year among those, or -1.
    at: Years


def _compared(assessment: Assessment) -> Iterator[_Compared]:
    river, estimate = assessment.river, assessment.estimate
    counts = river.counts
    dams, years = counts.dam, counts.years
    for dam in np.unique(dams).tolist():
        kg = estimate.after_fishing_kg * estimate.arriving[dam]
        eels = kg * estimate.production_eels / estimate.production_kg
        units: tuple[tuple[Label, Floats, Floats], ...] = (
            (T("eels"), counts.number, eels),
            ("kg", counts.kg, kg),
        )
        for unit, counted, expected in units:
            if (rows := (dams == dam) & ~np.isnan(counted)).any():
                at = np.where(np.isin(years[rows], river.years), years[rows] - river.years[0], -1)
                place = T("The sea") if dam == SEA else river.layout.dams[dam]
                yield _Compared(place, unit, years[rows], counted[rows], expected, at)


def figures(assessment: Assessment) -> Iterator[Chart]:
    for each in _compared(assessment):
        value, low, high = with_limits(each.expected)
        yield Chart(
            title=T("{name}: {value}", name=each.place, value=T("estimate and counts")),
            caption=T("The estimate was scaled to the counts.")
            if assessment.river.scaled_to_counts
            else T("The counts play no part in the estimate."),
            x=YEAR_AXIS,
            y=Axis(label=T("Silver eels arriving"), unit=each.unit, minimum=0),
            series=(
                Series(
                    label=T("From the surveys"),
                    x=assessment.river.years,
                    y=value,
                    low=low,
                    high=high,
                    style="line" if len(value) > 1 else "points",
                ),
                Series(label=T("Counted"), style="points", x=each.years, y=each.counted),
            ),
        )


def tables(assessment: Assessment) -> Iterator[ResultTable]:
    rows = [
        (each.place, year, each.unit, counted, each.expected[at, 0] if at >= 0 else None)
        for each in _compared(assessment)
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


def notices(assessment: Assessment) -> Iterator[Notice]:
    if assessment.river.scaled_to_counts:
        scale = assessment.estimate.count_scale[0]
        yield note(T("The counts multiply the estimate from the surveys by {n:.2f}.", n=scale))
        return
    for each in _compared(assessment):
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
