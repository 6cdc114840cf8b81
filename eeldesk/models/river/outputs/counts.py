"""The estimate beside the counts of silver eels."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Flags, Floats, Years
from eeldesk.core.builders import note, number_column, result_table, warning, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Series
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.text import Label, T, at_most, spans
from eeldesk.models.river.inputs.counts import LEAST_COVERED
from eeldesk.models.river.model.escapement import NOTHING_KG
from eeldesk.models.river.model.fishing import after_silver_fishing
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.records import Assessment

#: Beside a season of more eels or kg than this, one of 0 is suspect.
_MANY = 100


class _Compared(NamedTuple):
    """The counts and the estimate at one counting place, in number or in mass."""

    place: Label
    unit: Label
    years: Years
    counted: Floats
    #: The share of each season that was covered, and whether that is enough.
    covered: Floats
    is_whole: Flags
    #: [year of the surveys, row].
    expected: Floats
    #: By year of the surveys.
    surveys_alone: Floats
    #: The place of each count's year among those, or -1.
    at: Years


def _compared(assessment: Assessment) -> Iterator[_Compared]:
    river, estimate, central = assessment.river, assessment.estimate, assessment.central
    counts = river.counts
    dams, years = counts.dam, counts.years
    surveyed_kg = np.maximum(central.surveyed_kg, NOTHING_KG)
    left_kg = after_silver_fishing(surveyed_kg, central.silver_landed_kg, river.sites.recent)
    for dam in np.unique(dams).tolist():
        kg, alone_kg = (
            estimate.after_fishing_kg * estimate.arriving[dam],
            left_kg * central.arriving[dam],
        )
        eels = kg * estimate.production_eels / estimate.production_kg
        units: tuple[tuple[Label, Floats, Floats, Floats], ...] = (
            (T("eels"), counts.number, eels, alone_kg * central.surveyed_eels / surveyed_kg),
            ("kg", counts.kg, kg, alone_kg),
        )
        for unit, counted, expected, alone in units:
            if (rows := (dams == dam) & ~np.isnan(counted)).any():
                yield _Compared(
                    place=T("River mouth") if dam == SEA else river.layout.dams[dam],
                    unit=unit,
                    years=years[rows],
                    counted=counted[rows],
                    covered=counts.covered[rows],
                    is_whole=counts.is_whole[rows],
                    expected=expected,
                    surveys_alone=alone[:, 0],
                    at=np.where(np.isin(years, river.years), years - river.years[0], -1)[rows],
                )


def figures(assessment: Assessment) -> Iterator[Chart]:
    river = assessment.river
    for each in _compared(assessment):
        value, low, high = with_limits(each.expected)
        line = Series(x=river.years, y=value, style="line" if len(value) > 1 else "points")
        series = [line.replace(label=T("Estimate"), low=low, high=high)]
        if not np.allclose(value, each.surveys_alone):
            style = "dashed" if len(value) > 1 else "points"
            series.append(line.replace(label=T("Surveys alone"), y=each.surveys_alone, style=style))
        for label, at in (
            (T("Counted"), each.is_whole),
            (T("Counted in part of the season only"), ~each.is_whole),
        ):
            if at.any():
                x, y = each.years[at], each.counted[at]
                series.append(Series(label=label, style="points", x=x, y=y))
        yield Chart(
            title=T("{name}: {value}", name=each.place, value=T("estimate and counts")),
            caption=T(
                "The counts set the general level of the estimate. Its changes from year to year "
                "come from the surveys, so it may miss a season’s count."
            )
            if assessment.number_weighing and river.source != "surveys"
            else T("The counts play no part in the estimate."),
            x=YEAR_AXIS,
            y=Axis(label=T("Silver eels arriving"), unit=each.unit, minimum=0),
            series=tuple(series),
        )


def tables(assessment: Assessment) -> Iterator[ResultTable]:
    rows = [
        (each.place, year, each.unit, counted, 100 * covered, *expected)
        for each in _compared(assessment)
        for year, counted, covered, at in zip(
            each.years, each.counted, each.covered, each.at, strict=True
        )
        for expected in [(each.surveys_alone[at], each.expected[at, 0]) if at >= 0 else (None,) * 2]
    ]
    if rows:
        place, year, unit, counted, covered, alone, expected = zip(*rows, strict=True)
        coverage = number_column("covered_percent", T("Season covered"), covered, "%", 0)
        yield result_table(
            "counts",
            T("Estimate and counts"),
            text_column("place", T("Place"), place),
            year_column(year),
            text_column("unit", T("Unit"), unit),
            number_column("counted", T("Counted"), counted, "", 0),
            *([coverage] if min(covered) < 100 else []),
            number_column("surveys_alone", T("Surveys alone"), alone, "", 0),
            number_column("estimate", T("Estimate"), expected, "", 0),
        )


def notices(assessment: Assessment) -> Iterator[Notice]:
    """The counts that were raised or left out."""
    river, counts = assessment.river, assessment.river.counts

    def listed(rows: Flags) -> Sequence[Label]:
        return at_most(spans(np.unique(counts.years[rows]).tolist()), 10)

    def left_out(text: Label) -> Notice:
        if assessment.number_weighing:
            return note(text, table="counts")
        return warning(text, table="counts", effect=0.3)

    if (partial := ~counts.is_whole).any():
        yield left_out(
            T(
                "The counts of {years} cover less than {n:.0f}% of their season, and are not used.",
                years=listed(partial),
                n=100 * LEAST_COVERED,
            )
        )
    if (raised := counts.is_whole & (counts.covered < 1)).any():
        text = T(
            "The counts of {years} are raised in proportion to the days that they missed.",
            years=listed(raised),
        )
        yield note(text, table="counts")
    sizes = np.where(np.isnan(counts.number), counts.kg, counts.number)
    if (nil := counts.is_whole & (sizes == 0)).any() and (sizes > _MANY).any():
        text = T(
            "The counts of {years} are 0, which lowers the estimate and makes the other seasons "
            "less trusted. If nobody counted then, leave their cells empty.",
            years=listed(nil),
        )
        yield warning(text, table="counts", effect=1)
    is_near = np.isin(counts.years, river.years_of_counts)
    near = counts.is_whole & is_near & ~np.isin(counts.years, river.years)
    if near.any() and river.source == "both":
        text = T(
            "The counts of {years} fall outside the years of the surveys. They are compared with "
            "the nearest survey year, and so change the result less.",
            years=listed(near),
        )
        yield note(text, table="counts")
    if (outside := counts.is_whole & ~is_near).any():
        yield left_out(
            T(
                "The counts of {years} are not used, since the surveys only span {period}.",
                years=listed(outside),
                period=spans(river.years.tolist())[0],
            )
        )
