"""A river's tables: by year, by reach, by basis of B0 and by scenario."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.projection import Outlook
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.parameters import BASES, BASIS
from eeldesk.models.river.model.sites import ALL_SITES
from eeldesk.models.river.outputs.answers import mortalities, with_limits
from eeldesk.models.river.tasks.page import Page


def _ranged(
    name: str, label: Label, figures: Sequence[Floats], unit: Label, decimals: int
) -> Iterator[ResultColumn]:
    labels = (label, T("Low (95%)"), T("High (95%)"))
    for suffix, text, cells in zip(("", "_low", "_high"), labels, figures, strict=True):
        yield number_column(name + suffix, text, cells, unit, decimals)


def by_year(page: Page) -> Iterator[ResultTable]:
    river, state, yearly = page.river, page.state, page.yearly
    sum_a, sum_f, sum_h = mortalities(page, yearly)
    percent = [number_column("escapement_percent", T("Over B0"), yearly.percent[0], "%", 1)]
    yield result_table(
        "years",
        T("Stock indicators by year"),
        year_column(river.years),
        *_ranged("bbest_kg", "Bbest", with_limits(yearly.bbest.T), "kg", 0),
        *_ranged("escapement_kg", "Bcurrent", with_limits(yearly.bcurrent.T), "kg", 0),
        *(percent if page.has_b0 else ()),
        number_column("sum_a", "ΣA", sum_a[0], "", 2),
        number_column("sum_f", "ΣF", sum_f[0], "", 2),
        number_column("sum_h", "ΣH", sum_h[0], "", 2),
        role="summary",
    )
    sites = river.sites
    as_fished = np.full(len(river.years), np.nan)
    as_fished[sites.surveyed_years - river.years[0]] = state.scale[0] * sites.as_fished(
        sites.densities[0][:, 0]
    )
    yield result_table(
        "production",
        T("Stock and production by year"),
        year_column(river.years),
        number_column(
            "sites",
            T("Sites fished"),
            [len(set(sites.site[sites.year == y].tolist())) for y in river.years],
            "",
            0,
        ),
        number_column("stock_eels", T("Yellow eels"), state.stock_eels[:, 0], "", 0),
        number_column("production_eels", T("Silver eels"), state.production_eels[:, 0], "", 0),
        *_ranged("production_kg", T("Production"), with_limits(state.production_kg), "kg", 0),
        number_column("as_fished_kg", T("From that year’s sites alone"), as_fished, "kg", 0),
        caption=T("A year with no operation comes from the neighbouring years."),
    )


def bases(page: Page) -> Iterator[ResultTable]:
    course = page.course
    if len(course.bases) < 2:
        return
    question = page.question(page.river.years, CENTRAL)
    b0_kg = np.array([course.b0(question, basis)[0] for basis in course.bases])
    labels = {choice.value: choice.label for choice in BASIS.choices}
    given = [page.river.values[BASES[basis].name] for basis in course.bases]
    yield result_table(
        "b0_bases",
        T("The bases of B0, side by side"),
        text_column("basis", T("Basis"), [labels[basis] for basis in course.bases]),
        number_column("given", T("Figure given"), given),
        text_column("unit", T("Unit"), [BASES[basis].unit for basis in course.bases]),
        number_column("b0_kg", "B0", b0_kg, "kg", 0),
        number_column(
            "escapement_percent",
            T("Escapement over pristine"),
            100 * page.recent.bcurrent[0, 0] / b0_kg,
            "%",
            1,
        ),
        text_column(
            "chosen",
            T("Chosen"),
            [T("yes") if basis == course.basis else None for basis in course.bases],
        ),
        role="summary",
    )


def scenarios(outlooks: Sequence[tuple[Label, Outlook]]) -> Iterator[ResultTable]:
    names, each = zip(*outlooks, strict=True)
    ends = np.array([(one.values[-1], one.low[-1], one.high[-1]) for one in each]).T
    unit, name = each[0].axis.unit, "escapement_percent" if each[0].target else "escapement_kg"
    yield result_table(
        "scenarios",
        T("Scenarios in {year}", year=each[0].years[-1]),
        text_column("scenario", T("Scenario"), names),
        *_ranged(name, each[0].axis.label, list(ends), unit, 1),
        number_column(
            "catch_lost_percent", T("Catch lost"), [one.catch_lost_percent for one in each], "%", 0
        ),
        role="summary" if len(names) > 1 else "detail",
    )


def by_reach(page: Page) -> ResultTable:
    river, state = page.river, page.state
    layout, sample = river.layout, river.sites.sample
    lenders = [
        None if lender == n else T("all sites") if lender == ALL_SITES else layout.reaches[lender]
        for n, lender in enumerate(sample.lender[:-1].tolist())
    ]
    onward = layout.network.to_the_sea(river.passes(river.central))[layout.network.first, 0]
    return result_table(
        "reaches",
        T("Reaches, {period}", period=river.period),
        text_column("reach", T("Reach"), layout.reaches),
        number_column("area_ha", T("Wetted area"), layout.area_ha, "ha"),
        number_column("sites", T("Sites fished"), sample.sites[:-1], "", 0),
        text_column("borrowed_from", T("Density taken from"), lenders),
        number_column("stock_eels", T("Yellow eels"), state.eels_by_reach[:, 0], "", 0),
        *_ranged("production_kg", T("Production"), with_limits(state.kg_by_reach), "kg", 1),
        number_column("passing_percent", T("Pass all the dams"), 100 * onward, "%", 1),
    )
