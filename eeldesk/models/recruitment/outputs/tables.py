"""The tables of a run."""

from collections.abc import Iterable, Iterator
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.text import Label, T, Text
from eeldesk.core.threads import in_parallel
from eeldesk.models.recruitment.inputs.tables import KINDS
from eeldesk.models.recruitment.model.monitoring import has_local_effects
from eeldesk.models.recruitment.outputs.charts import share_of_reference
from eeldesk.models.recruitment.records.assessment import Assessment

MEDIANS = T("The true value very probably lies within the 95% interval.")
_RECRUITMENT = T("Recruitment")
#: Up to this many rows, the table of catchments by year holds every catchment.
_MOST_ROWS = 60_000


def tables(assessed: Assessment, monitor: Monitor) -> Iterator[ResultTable]:
    yield _zones(assessed)
    if assessed.left_out:
        yield _left_out(assessed)
    if assessed.values["target_rate_percent"] is not None:
        yield _catch_limits(assessed)
    yield _whole_by_year(assessed)
    if len(assessed.zones) > 1:
        yield _zones_by_year(assessed)
    yield _catchments(assessed, monitor)
    if by_year := _yearly_kg(assessed, monitor):
        yield _catchments_by_year(assessed, by_year)
    if any(region.catch_kg for region in assessed.regions):
        yield _exploitation(assessed)
    yield _series(assessed)
    if assessed.outside_indices:
        yield _outside_indices(assessed)
    yield _convergence(assessed)


def numbers(
    name: str, label: Label, cells: Any, unit: Label = "", decimals: int | None = None
) -> ResultColumn:
    """To six digits, which is more than the draws can tell and keeps the project small."""
    rounded = [float(f"{cell:.6g}") for cell in np.ravel(cells)]
    return number_column(name, label, rounded, unit, decimals)


def ranged(
    name: str, label: Label, levels: Floats, unit: Label = "", decimals: int | None = None
) -> tuple[ResultColumn, ...]:
    """Three columns, from (low, median, high) along the first axis."""
    return (
        numbers(name, label, levels[1], unit, decimals),
        numbers(f"{name}_low", T("95% interval: from"), levels[0], unit, decimals),
        numbers(f"{name}_high", T("95% interval: to"), levels[2], unit, decimals),
    )


def limit_caption(assessed: Assessment) -> Text:
    values = assessed.values
    text = T(
        "With this catch, there is a {probability}% chance that fishing takes no more than {rate}% "
        "of the arrivals. That rate is the one entered, and EelDesk does not judge whether it is "
        "safe for the stock.",
        rate=values.number("target_rate_percent"),
        probability=values.number("target_probability_percent"),
    )
    if assessed.poor_zones:
        held = T(
            "To be safe, the limit of the whole area counts only the glass eels that the sites of "
            "these zones suggest: {names}.",
            names=[assessed.zones[zone].name for zone in assessed.poor_zones],
        )
        text = T("{first} {second}", first=text, second=held)
    if assessed.limiting is None:
        return text
    lowered = T(
        "It is the lower of the limits with and without the series “{name}”.",
        name=assessed.limiting.survey.name,
    )
    return T("{first} {second}", first=text, second=lowered)


def catchments_caption(values: Values) -> Text:
    if has_local_effects(values):
        return MEDIANS
    typical = T(
        "A catchment with no monitoring is assumed to get as many glass eels as others of its "
        "size, so its interval is too narrow. Set “Catchments of the same size may differ” to yes "
        "to allow for this."
    )
    return T("{first} {second}", first=MEDIANS, second=typical)


def _years(assessed: Assessment, years: Any) -> tuple[ResultColumn, ResultColumn]:
    return year_columns(years, assessed.last_year)


def year_columns(years: Any, last_year: int) -> tuple[ResultColumn, ResultColumn]:
    estimate, forecast = T("estimate"), T("forecast")
    return (
        year_column(years),
        text_column(
            "basis",
            T("Estimate or forecast"),
            (forecast if y > last_year else estimate for y in years),
        ),
    )


def _blocks(name: str, label: Label, owners: Iterable[Label], rows: int) -> ResultColumn:
    return text_column(name, label, (owner for owner in owners for _ in range(rows)))


def _zones(assessed: Assessment) -> ResultTable:
    zones, last, catchments = assessed.zones, assessed.last, assessed.study.catchments
    tonnes = np.column_stack([zone.tonnes[:, last] for zone in zones])
    by_zone = np.column_stack([zone.trend_percent for zone in zones])
    trends = ranged("trend_percent", T("Recent trend"), by_zone, T("% a year"), 1)
    leaning = T("estimated from the other zones")
    remarks = [leaning if zone in assessed.own_data_only else "" for zone in range(len(zones))]
    return result_table(
        "zones",
        T("Zones in {year}", year=assessed.last_year),
        text_column("zone", T("Zone"), catchments.zones),
        *ranged("recruitment_t", _RECRUITMENT, tonnes, "t"),
        *ranged("share_percent", T("Share of the total"), assessed.share_percent[:, last], "%", 1),
        *(trends if assessed.priors.drift_variance is not None else ()),
        numbers(
            "covered_percent",
            T("Share of its area with counts or catches"),
            [assessed.study.covered_percent(zone) for zone in range(len(zones))],
            "%",
        ),
        *([text_column("remark", T("Remark"), remarks)] if assessed.own_data_only else []),
        caption=T(
            "The true value very probably lies within the 95% interval. The zones’ best estimates "
            "need not add up to that of the total."
        ),
        role="summary",
    )


def _left_out(assessed: Assessment) -> ResultTable:
    cases, zones = assessed.left_out, assessed.study.catchments.zones
    tonnes = np.column_stack([interval(case.tonnes) for case in cases])
    remarks = [
        [T("the only count or catch series in its zone")] * case.alone
        + [T("rough figure")] * (not case.has_mixed)
        for case in cases
    ]
    return result_table(
        "left_out",
        T("Recruitment in {year} if one series is left out", year=assessed.last_year),
        text_column("series", T("Series left out"), (case.survey.name for case in cases)),
        text_column("zone", T("Zone"), (zones[case.survey.zone] for case in cases)),
        *ranged("recruitment_t", T("Whole area"), tonnes, "t"),
        numbers(
            "change_percent",
            T("Change in the total"),
            [100 * case.change for case in cases],
            "%",
            0,
        ),
        text_column("remark", T("Remark"), (T("{names}", names=each) for each in remarks)),
        caption=T(
            "A large change means that the total depends heavily on that series. A change of about "
            "5% may be chance. A zone that loses its only count or catch series is estimated from "
            "the other zones."
        ),
        role="summary" if assessed.influential else "detail",
    )


def _catch_limits(assessed: Assessment) -> ResultTable:
    regions, years = assessed.regions, assessed.years[assessed.last :]
    unlowered = [assessed.limit_kg(region.log_t[:, assessed.last :]) for region in regions]
    beside = numbers("every_series_kg", T("Limit without these precautions"), unlowered, "kg")
    caption = limit_caption(assessed)
    if assessed.own_data_only:
        lowered = T(
            "The limit of a zone that is estimated from the other zones is lowered to what its own "
            "sites suggest: {names}.",
            names=[assessed.zones[zone].name for zone in assessed.own_data_only],
        )
        caption = T("{first} {second}", first=caption, second=lowered)
    return result_table(
        "catch_limits",
        T("Catch limits"),
        _blocks("zone", T("Zone"), (region.name for region in regions), len(years)),
        *_years(assessed, np.tile(years, len(regions))),
        numbers("catch_limit_kg", T("Catch limit"), [*map(assessed.catch_limit_kg, regions)], "kg"),
        *([beside] if assessed.limiting or assessed.own_data_only else []),
        caption=caption,
    )


def _against_reference(assessed: Assessment, levels: Floats) -> tuple[ResultColumn, ...]:
    return (
        ranged("reference_percent", share_of_reference(assessed), levels, "%", 1)
        if assessed.reference.any()
        else ()
    )


def _whole_by_year(assessed: Assessment) -> ResultTable:
    return result_table(
        "recruitment",
        T("Whole area by year"),
        *_years(assessed, assessed.years),
        *ranged("recruitment_t", _RECRUITMENT, assessed.whole.tonnes, "t"),
        *_against_reference(assessed, assessed.whole.percent_of_reference),
        caption=MEDIANS,
    )


def _zones_by_year(assessed: Assessment) -> ResultTable:
    zones = assessed.zones
    return result_table(
        "zone_years",
        T("Zones by year"),
        _blocks("zone", T("Zone"), (zone.name for zone in zones), len(assessed.years)),
        *_years(assessed, np.tile(assessed.years, len(zones))),
        *ranged("recruitment_t", _RECRUITMENT, np.hstack([zone.tonnes for zone in zones]), "t"),
        *ranged(
            "share_percent",
            T("Share of the total"),
            assessed.share_percent.transpose(0, 2, 1),
            "%",
            1,
        ),
        *_against_reference(assessed, np.hstack([zone.percent_of_reference for zone in zones])),
        caption=MEDIANS,
    )


def _catchments(assessed: Assessment, monitor: Monitor) -> ResultTable:
    catchments, kept = assessed.study.catchments, assessed.kept
    last = slice(assessed.last, assessed.last + 1)
    log_t, log_weight = np.empty((2, len(catchments.names), len(kept)))
    for catchment in range(len(catchments.names)):
        monitor.check()
        log_t[catchment] = kept.log_catchment(catchments, catchment, last)[:, 0]
        log_weight[catchment] = kept.log_weight(catchments, catchment)
    yes, no, monitored = T("yes"), T("no"), set(assessed.study.monitored)
    return result_table(
        "catchments",
        T("Every catchment in {year}", year=assessed.last_year),
        text_column("catchment", T("Catchment"), catchments.names),
        text_column("zone", T("Zone"), (catchments.zones[zone] for zone in catchments.zone)),
        number_column("area_km2", T("Catchment area"), catchments.area_km2, "km²"),
        text_column(
            "monitored",
            T("Monitored"),
            (yes if c in monitored else no for c in range(len(log_t))),
        ),
        *ranged("recruitment_kg", _RECRUITMENT, 1000 * interval(np.exp(log_t).T), "kg"),
        *ranged(
            "share_percent",
            T("Share of its zone’s glass eels"),
            100 * interval(np.exp(log_weight).T),
            "%",
        ),
        caption=catchments_caption(assessed.values),
    )


def _yearly_kg(assessed: Assessment, monitor: Monitor) -> dict[str, Floats]:
    """Yearly kilograms of the charted catchments, then of all others unless there are too many."""
    catchments, shown = assessed.study.catchments, assessed.shown_catchments
    if len(catchments.names) * len(assessed.years) > _MOST_ROWS:
        return shown

    def kg(name: str) -> Floats:
        monitor.check()
        with np.errstate(all="ignore"):
            return assessed.kept.catchment_kg(catchments, catchments.index[name])

    others = [name for name in catchments.names if name not in shown]
    return shown | dict(zip(others, in_parallel(kg, others), strict=True))


def _catchments_by_year(assessed: Assessment, shown: dict[str, Floats]) -> ResultTable:
    return result_table(
        "catchment_years",
        T("Catchments by year"),
        _blocks("catchment", T("Catchment"), shown, len(assessed.years)),
        *_years(assessed, np.tile(assessed.years, len(shown))),
        *ranged("recruitment_kg", _RECRUITMENT, np.hstack(list(shown.values())), "kg"),
        caption=catchments_caption(assessed.values),
    )


def _exploitation(assessed: Assessment) -> ResultTable:
    fished = [region for region in assessed.regions if region.catch_kg]
    names, years, kg = zip(
        *((r.name, *row) for r in fished for row in r.catch_kg.items()), strict=True
    )
    rates = np.hstack([assessed.exploitation_percent(region) for region in fished])
    return result_table(
        "exploitation",
        T("Share of the arrivals caught"),
        text_column("zone", T("Zone"), names),
        year_column(years),
        number_column("catch_kg", T("Catch"), kg, "kg"),
        *ranged("exploitation_percent", T("Share of the arrivals caught"), rates, "%", 1),
        caption=MEDIANS,
    )


def _series(assessed: Assessment) -> ResultTable:
    surveys, kinds = assessed.study.surveys, {kind.value: kind.label for kind in KINDS}
    efficiencies = 100 * np.exp(interval(assessed.posterior.log_factor))
    efficiencies[:, [survey.efficiency is None for survey in surveys]] = np.nan
    return result_table(
        "series",
        T("Monitoring series"),
        text_column("series", T("Series"), (survey.name for survey in surveys)),
        text_column("kind", T("Kind"), (kinds[survey.kind] for survey in surveys)),
        numbers("values", T("Years used"), [len(survey.years) for survey in surveys], "", 0),
        *ranged(
            "error_sd",
            T("Usual gap from the model"),
            interval(np.transpose(assessed.series_sd)),
            "",
            2,
        ),
        *(
            ranged("efficiency_percent", T("Share of the arrivals taken"), efficiencies, "%", 1)
            if any(survey.efficiency for survey in surveys)
            else ()
        ),
        caption=T(
            "A gap of 0.2 means that a series is usually about 20% away from the model. Above 1, "
            "it follows the other series poorly."
        ),
    )


def _outside_indices(assessed: Assessment) -> ResultTable:
    indices = assessed.outside_indices
    return result_table(
        "outside_index",
        T("Agreement with independent indices"),
        text_column("name", T("Name"), (index.name for index in indices)),
        numbers("years", T("Years in common"), [len(index.years) for index in indices], "", 0),
        numbers(
            "kendall_tau",
            T("Agreement with the estimate"),
            [index.kendall_tau for index in indices],
            "",
            2,
        ),
        caption=T(
            "The agreement (Kendall’s τ) is 1 if the index and the estimate rank the years alike, "
            "from best to worst, and 0 if they are unrelated."
        ),
    )


def _convergence(assessed: Assessment) -> ResultTable:
    labels, counts, rhat, bulk, tail = zip(*assessed.fit.groups, strict=True)
    return result_table(
        "convergence",
        T("Reliability of the calculation"),
        text_column("quantity", T("Figure shown"), labels),
        numbers("checked", T("Figures checked"), counts, "", 0),
        numbers("rhat", T("Disagreement (R-hat)"), rhat, "", 3),
        numbers("bulk_ess", T("Useful trials, for the best estimate"), bulk, "", 0),
        numbers("tail_ess", T("Useful trials, for the interval"), tail, "", 0),
        caption=T(
            "EelDesk reads these checks for you, and marks the result “not reliable” if one fails. "
            "The calculation is made four times, and the disagreement must be under 1.01 (1 is "
            "none). Useful trials are those that do not merely repeat the one before, and there "
            "must be over 400."
        ),
        role="diagnostic",
    )
