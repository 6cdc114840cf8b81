"""The charts of a river's silver eels: by year and by reach."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Guide, Series
from eeldesk.core.habitat.stock import limits
from eeldesk.core.text import T
from eeldesk.core.verdict import TARGET_PERCENT
from eeldesk.models.river.outputs.answers import mortalities, with_limits
from eeldesk.models.river.records import Assessment

MOST_BARS = 20
TARGET_LABEL = T("Target: {n:.0f}% of the pristine escapement", n=TARGET_PERCENT)
BAND_CAPTION = T("The true value very probably lies in the band (95% interval).")
LINE_CAPTION = T("The true value very probably lies along the line across each bar (95% interval).")


def biomass(assessment: Assessment) -> Chart:
    years, yearly = assessment.river.years, assessment.yearly
    style = Series(x=years, y=years, style="line" if len(years) > 1 else "points")
    low, high = limits(yearly.bcurrent)
    dashed = "dashed" if len(years) > 1 else "points"
    unknown = assessment.river.unknown
    label = unknown.label("escapement_kg", T("Current escapement (Bcurrent)"))
    series = [style.replace(label=label, y=yearly.bcurrent[0], low=low, high=high)]
    if not np.allclose(yearly.bbest[0], yearly.bcurrent[0]):
        series.append(
            style.replace(
                label=unknown.label("bbest_kg", T("Escapement with no human impact (Bbest)")),
                y=yearly.bbest[0],
                style=dashed,
            )
        )
    if not np.allclose(yearly.without_stocking[0], yearly.bcurrent[0]):
        series.append(
            style.replace(
                label=T("Bcurrent without stocking"), y=yearly.without_stocking[0], style=dashed
            )
        )
    return Chart(
        name="biomass",
        title=T("Silver eels by year"),
        caption=BAND_CAPTION,
        x=YEAR_AXIS,
        y=Axis(label=T("Silver eels"), unit="kg", minimum=0),
        series=tuple(series),
        guides=(Guide(value=assessment.recent.b0[0, 0] * TARGET_PERCENT / 100, label=TARGET_LABEL),)
        if assessment.has_b0
        else (),
    )


def mortality(assessment: Assessment) -> Iterator[Chart]:
    _, fishing, dams = mortalities(assessment, assessment.yearly)
    parts = [(T("Mortality from fishing (ΣF)"), fishing[0]), (T("Mortality at dams (ΣH)"), dams[0])]
    if parts := [(label, values) for label, values in parts if (values > 1e-9).any()]:
        yield Chart(
            title=assessment.river.unknown.label(
                "sum_a", T("Human-caused mortality in the river (ΣA)")
            ),
            caption=T(
                "A ΣA of 0 kills no eel, and 0.92 kills 60%. The dams are taken to have "
                "always been as they are today."
            ),
            x=YEAR_AXIS,
            y=Axis(label=T("Lifetime mortality"), minimum=0),
            series=tuple(
                Series(label=label, style="bars", x=assessment.river.years, y=y)
                for label, y in parts
            ),
            stacked=True,
        )


def by_reach(assessment: Assessment) -> Iterator[Chart]:
    river = assessment.river
    if len(river.layout.reaches) < 2:
        return
    kg, low, high = with_limits(assessment.estimate.kg_by_reach)
    order = np.argsort(-kg, kind="stable")[:MOST_BARS]
    has_sites = river.sites.sample.sites[order] > 0
    series = [
        Series(
            label=label,
            style="bars",
            x=kg[order[at]],
            y=np.flatnonzero(at),
            low=low[order[at]],
            high=high[order[at]],
            colour=colour,
        )
        for label, at, colour in (
            (T("Estimated from its own sites"), has_sites, 0),
            (T("Estimated from the sites of other reaches"), ~has_sites, 1),
        )
        if at.any()
    ]
    caption = LINE_CAPTION
    if len(kg) > MOST_BARS:
        most = T("The {n} reaches that produce most. The table lists them all.", n=MOST_BARS)
        caption = T("{first} {second}", first=most, second=caption)
    yield Chart(
        title=T("Silver eel production by reach, {period}", period=river.period),
        caption=caption,
        x=Axis(label=T("Silver eels"), unit=T("kg a year"), minimum=0),
        y=Axis(scale="category", categories=tuple(river.layout.reaches[n] for n in order)),
        series=tuple(series),
        stacked=True,
    )
