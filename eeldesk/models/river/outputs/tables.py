"""A river's tables: by year, by basis of B0 and by reach."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.parameters import BASES, BASIS
from eeldesk.models.river.model.sites import ALL_SITES
from eeldesk.models.river.outputs.answers import mortalities, with_limits
from eeldesk.models.river.records import Assessment


def ranged_columns(
    name: str, label: Label, figures: Sequence[Floats], unit: Label, decimals: int
) -> Iterator[ResultColumn]:
    labels = (label, T("95% interval: from"), T("95% interval: to"))
    for suffix, text, cells in zip(("", "_low", "_high"), labels, figures, strict=True):
        yield number_column(name + suffix, text, cells, unit, decimals)


def by_year(assessment: Assessment) -> Iterator[ResultTable]:
    river, estimate, yearly = assessment.river, assessment.estimate, assessment.yearly
    sum_a, sum_f, sum_h = mortalities(assessment, yearly)
    bounded = river.unknown.label
    percent = [
        number_column(
            "escapement_percent",
            bounded("escapement_percent", T("Share of pristine")),
            yearly.percent[0],
            "%",
            1,
        )
    ]
    wild_kg = yearly.without_stocking[0]
    wild = number_column("without_stocking_kg", T("Bcurrent without stocking"), wild_kg, "kg", 0)
    yield result_table(
        "years",
        T("Stock indicators by year"),
        year_column(river.years),
        *ranged_columns(
            "bbest_kg", bounded("bbest_kg", "Bbest"), with_limits(yearly.bbest.T), "kg", 0
        ),
        *ranged_columns(
            "escapement_kg",
            bounded("escapement_kg", "Bcurrent"),
            with_limits(yearly.bcurrent.T),
            "kg",
            0,
        ),
        *([wild] if len(river.releases.year) else ()),
        *(percent if assessment.has_b0 else ()),
        number_column("sum_a", bounded("sum_a", "ΣA"), sum_a[0], "", 2),
        number_column("sum_f", bounded("sum_f", "ΣF"), sum_f[0], "", 2),
        number_column("sum_h", bounded("sum_h", "ΣH"), sum_h[0], "", 2),
        caption=T(
            "Bcurrent is the silver eels that reach the sea, and Bbest those that would with "
            "no human impact. ΣA is the mortality from fishing (ΣF) plus that at dams (ΣH): 0 "
            "kills no eel, and 0.92 kills 60%."
        ),
        role="summary",
    )
    sites = river.sites
    as_fished = np.full(len(river.years), np.nan)
    as_fished[sites.surveyed_years - river.years[0]] = estimate.count_scale[0] * sites.as_fished(
        sites.densities.silver_kg[:, 0]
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
        number_column("stock_eels", T("Number of yellow eels"), estimate.stock_eels[:, 0], "", 0),
        number_column(
            "production_eels", T("Number of silver eels"), estimate.production_eels[:, 0], "", 0
        ),
        *ranged_columns(
            "production_kg",
            T("Silver eel production"),
            with_limits(estimate.production_kg),
            "kg",
            0,
        ),
        number_column(
            "as_fished_kg", T("Production from that year’s sites alone"), as_fished, "kg", 0
        ),
        caption=T(
            "The production allows for the sites not being the same each year, and the last "
            "column does not. A year with no survey is estimated from the neighbouring years."
        ),
    )


def bases(assessment: Assessment) -> Iterator[ResultTable]:
    bases = assessment.b0_kg_by_basis
    if len(bases) < 2:
        return
    b0_kg, recent = np.array(list(bases.values())), assessment.recent
    fixed = assessment.river.values.flag("b0_fixed")
    labels = {choice.value: choice.label for choice in BASIS.choices}
    given = [assessment.river.values[BASES[basis].name] for basis in bases]
    yield result_table(
        "b0_bases",
        T("Pristine escapement (B0) by each method"),
        text_column("basis", T("Method"), [labels[basis] for basis in bases]),
        number_column("given", T("Figure entered"), given),
        text_column("unit", T("Unit"), [BASES[basis].unit for basis in bases]),
        number_column("b0_kg", "B0", b0_kg, "kg", 0),
        number_column(
            "escapement_percent",
            T("Escapement, as a share of pristine"),
            100
            * recent.bcurrent[0, 0]
            / np.where(fixed, b0_kg, np.maximum(b0_kg, recent.bbest[0, 0])),
            "%",
            1,
        ),
        text_column(
            "chosen",
            T("Used for the result"),
            [T("yes") if basis == assessment.b0_basis else None for basis in bases],
        ),
        role="summary",
    )


def by_reach(assessment: Assessment) -> ResultTable:
    river, estimate = assessment.river, assessment.estimate
    layout, sample = river.layout, river.sites.sample
    lenders = [
        None if lender == n else T("all sites") if lender == ALL_SITES else layout.reaches[lender]
        for n, lender in enumerate(sample.lender[:-1].tolist())
    ]
    onward = layout.network.to_the_sea(assessment.central.passing)[layout.network.first, 0]
    if "turbines" in river.unknown.impacts and not layout.dams:
        onward = np.nan * onward
    return result_table(
        "reaches",
        T("Reaches, {period}", period=river.period),
        text_column("reach", T("Reach"), layout.reaches),
        number_column("area_ha", T("Wetted area"), layout.area_ha, "ha"),
        number_column("sites", T("Sites fished"), sample.sites[:-1], "", 0),
        text_column("borrowed_from", T("Density taken from"), lenders),
        number_column(
            "stock_eels", T("Number of yellow eels"), estimate.eels_by_reach[:, 0], "", 0
        ),
        *ranged_columns(
            "production_kg", T("Silver eel production"), with_limits(estimate.kg_by_reach), "kg", 1
        ),
        number_column(
            "passing_percent", T("Share that survives the dams below"), 100 * onward, "%", 1
        ),
    )
