"""The escapement to come, under each scenario."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import number_column, result_table, warning
from eeldesk.core.figures import YEAR_AXIS, Chart, Guide, Series
from eeldesk.core.projection import Outlook
from eeldesk.core.result import Notice, ResultTable, text_column
from eeldesk.core.text import Label, T, Text
from eeldesk.core.verdict import TARGET_PERCENT
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.outputs.charts import TARGET_LABEL
from eeldesk.models.river.outputs.tables import ranged_columns
from eeldesk.models.river.records import Assessment


def driver(river: River, young_percent: float, in_a_basin: bool = False) -> Text:
    """What drives the projection, in a few sentences."""
    if in_a_basin:
        later = T(
            "In later years, production depends on the glass eels that the basin is assumed "
            "to receive."
        )
    elif river.inputs.recruits:
        later = T("Later years follow the recruitment model.")
    else:
        later = T("Further ahead, as many young eels are assumed to arrive each year.")
    if len(river.years) <= len(river.recent_years) and round(young_percent) == 100:
        return T(
            "The projection starts from today’s production, as the surveys are too few to show a "
            "change in the young eels. {later}",
            later=later,
        )
    return T(
        "The projection starts from the young eels of 15 to 30 cm, which are the silver eels of "
        "the coming years. The latest surveys found {percent:.0f}% of the number needed to keep "
        "up today’s production. {later}",
        percent=young_percent,
        later=later,
    )


def chart(assessment: Assessment) -> Chart:
    outlooks = assessment.outlooks
    first = outlooks[0][1]
    series = [Series(label=name, x=outlook.years, y=outlook.values) for name, outlook in outlooks]
    series[0] = series[0].replace(low=first.low, high=first.high)
    return Chart(
        name="projection",
        title=T("Projected escapement"),
        caption=T(
            "{first} {second}",
            first=driver(assessment.river, assessment.young_percent),
            second=T("The band is the 95% interval with no new measure."),
        ),
        x=YEAR_AXIS,
        y=first.axis.replace(label=T("Share of pristine")) if first.target else first.axis,
        series=tuple(series),
        guides=(Guide(value=TARGET_PERCENT, label=TARGET_LABEL),) if assessment.has_b0 else (),
    )


def scenarios(outlooks: Sequence[tuple[Label, Outlook]]) -> Iterator[ResultTable]:
    names, each = zip(*outlooks, strict=True)
    ends = np.array([(one.values[-1], one.low[-1], one.high[-1]) for one in each]).T
    unit, name = each[0].axis.unit, "escapement_percent" if each[0].target else "escapement_kg"
    chances = [one.probability_percent for one in each]
    probability = number_column(
        "probability_percent", T("Probability of meeting the target"), chances, "%", 0
    )
    yield result_table(
        "scenarios",
        T("Plans in {year}", year=each[0].years[-1]),
        text_column("scenario", T("Plan"), names),
        *ranged_columns(name, each[0].axis.label, list(ends), unit, 1),
        *([probability] if each[0].target else []),
        number_column(
            "catch_lost_percent", T("Catch lost"), [one.catch_lost_percent for one in each], "%", 0
        ),
        role="summary" if len(names) > 1 else "detail",
    )


def notices(assessment: Assessment) -> Iterator[Notice]:
    river, estimate = assessment.river, assessment.central
    unfished_kg = river.recent_mean(estimate.unfished_kg)[0]
    if unfished_kg > 1e-6 and estimate.young_potential_kg[0] < 0.5 * unfished_kg:
        text = T(
            "The surveys found only {n:.0f}% of the young eels (15 to 30 cm) needed to keep up "
            "today’s production, so the projection falls. If small eels were caught but not "
            "measured, today’s stock is overestimated.",
            n=100 * estimate.young_potential_kg[0] / unfished_kg,
        )
        yield warning(text, table="eels", effect=0.3)
