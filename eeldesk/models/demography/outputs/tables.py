"""The tables of a run."""

from collections.abc import Iterable

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.demography.inputs.labels import CLASSES, EELS_HA
from eeldesk.models.demography.inputs.mean_years import starts_too_late
from eeldesk.models.demography.model.kernel import MASS, NUMBER
from eeldesk.models.demography.model.simulation import by_year
from eeldesk.models.demography.records import Assessment, chance_of_target, interval

OF_PRISTINE = T("Escapement, as a share of pristine")
_REACHES = {
    "met": T("yes"),
    "not_met": T("no"),
    "cannot_tell": T("cannot tell"),
    "none": T("no verdict"),
}


def _ranged(
    name: str, label: Label, rows: Floats, unit: Label, decimals: int
) -> list[ResultColumn]:
    """An ensemble's values, then the ends of its interval if it has one."""
    ends = {"low": T("95% interval: from"), "high": T("95% interval: to")}
    return [
        number_column(name, label, rows[0], unit, decimals),
        *(
            number_column(f"{name}_{k}", ends[k], end, unit, decimals)
            for k, end in interval(rows).items()
        ),
    ]


def tables(assessed: Assessment) -> tuple[ResultTable, ...]:
    return (
        _comparison(assessed),
        _yearly(assessed),
        _by_class(assessed),
        *([_by_gear(assessed)] if len(assessed.water.history.gears) > 1 else []),
        *([_by_scenario(assessed)] if len(assessed.cases) > 1 else []),
    )


def _comparison(assessed: Assessment) -> ResultTable:
    window, cases = assessed.compared, assessed.cases
    escapement = np.array([window.mean(case.escapement_kg_ha) for case in cases]).T
    caught = np.array([window.mean(case.yield_kg_ha) for case in cases]).T
    percent = np.array([assessed.percent(case, window) for case in cases]).T
    judged = np.array([assessed.percent(case, assessed.judged) for case in cases]).T
    verdicts = [
        T("not known: a measure starts too late")
        if starts_too_late(scenario, window.last)
        else _REACHES[assessed.alone(case).state]
        for scenario, case in zip(assessed.scenarios, cases, strict=True)
    ]
    lately, long_term = (
        T("Escapement in {years}, as a share of pristine", years=each.period)
        for each in (assessed.judged, window)
    )
    columns = [
        text_column("scenario", T("Plan"), (case.name for case in cases)),
        *_ranged("last_years_percent", lately, judged, "%", 1),
        text_column("meets_target", T("Reaches the 40% target"), verdicts),
        number_column(
            "probability", T("Probability of reaching it"), map(chance_of_target, judged.T), "%", 0
        ),
        text_column(
            "years",
            T("Years averaged in the next columns"),
            [f"{window.first}–{window.last}"] * len(cases),
        ),
        *_ranged("percent_of_pristine", long_term, percent, "%", 1),
    ]
    columns += [
        number_column("escapement_kg_ha", T("Escapement"), escapement[0], "kg/ha", 2),
        number_column(
            "escapement_kg", T("Escapement a year"), escapement[0] * assessed.area_ha, "kg", 0
        ),
        number_column("yield_kg_ha", T("Catch"), caught[0], "kg/ha", 2),
        number_column("yield_kg", T("Catch a year"), caught[0] * assessed.area_ha, "kg", 0),
    ]
    caption = T(
        "The target is judged on {period}, for this water body alone. The other figures are means "
        "of {first} to {last}, {why}.",
        period=assessed.judged.period,
        first=window.first,
        last=window.last,
        why=window.why,
    )
    return result_table("scenarios", T("Plans compared"), *columns, caption=caption, role="summary")


def _periods(assessed: Assessment) -> list[Label]:
    first, last = assessed.recorded.first, assessed.recorded.last
    return [
        T("warm-up") if year < first else T("projected") if year > last else T("data")
        for year in assessed.years
    ]


def _yearly(assessed: Assessment) -> ResultTable:
    case, simulation = assessed.baseline, assessed.baseline.simulation
    percent = assessed.yearly_percent(case)
    return result_table(
        "yearly",
        T("Year by year, without new measures"),
        year_column(assessed.years),
        text_column("period", T("Period"), _periods(assessed)),
        number_column("recruits_ha", T("Glass eels arriving"), simulation.recruits_ha, EELS_HA, 0),
        number_column(
            "settlers_ha", T("Young eels that settle"), simulation.settlers_ha, EELS_HA, 0
        ),
        number_column("male_percent", T("Share of males"), 100 * simulation.male_share, "%", 0),
        number_column("stock_kg_ha", T("Stock"), case.stock_kg_ha[0], "kg/ha", 2),
        number_column("yield_kg_ha", T("Catch"), case.yield_kg_ha[0], "kg/ha", 2),
        *_ranged("escapement_kg_ha", T("Escapement"), case.escapement_kg_ha, "kg/ha", 2),
        number_column(
            "best_kg_ha",
            T("Escapement with no human impact (Bbest)"),
            assessed.best_kg_ha[0],
            "kg/ha",
            2,
        ),
        number_column(
            "pristine_kg_ha", T("Pristine escapement (B0)"), assessed.pristine_kg_ha[0], "kg/ha", 2
        ),
        number_column("percent_of_pristine", OF_PRISTINE, percent[0], "%", 1),
        caption=T(
            "The stock is the mean of the twelve months. The first years, marked “warm-up”, are "
            "less sure, because their eels arrived before the glass eel series begins."
        ),
    )


def _by_class(assessed: Assessment) -> ResultTable:
    case, shown = assessed.baseline, assessed.shown
    years = assessed.years[shown]
    quantities = (
        ("stock", T("Stock"), by_year(case.stock[0]) / 12),
        ("yield", T("Catch"), case.catch[0]),
        ("escapement", T("Escapement"), case.escaped[0]),
    )
    measures: tuple[tuple[str, int, Label, int], ...] = (
        ("kg_ha", MASS, "kg/ha", 2),
        ("eels_ha", NUMBER, EELS_HA, 1),
    )
    return result_table(
        "classes",
        T("By year, stage and sex, without new measures"),
        year_column(np.repeat(years, len(CLASSES))),
        text_column("class", T("Stage and sex"), [*CLASSES.values()] * len(years)),
        *(
            number_column(
                f"{name}_{suffix}", label, yearly[shown, :, measure].ravel(), unit, decimals
            )
            for suffix, measure, unit, decimals in measures
            for name, label, yearly in quantities
        ),
    )


def _by_gear(assessed: Assessment) -> ResultTable:
    catch = by_year(assessed.baseline.simulation.tallies.catch[..., MASS]).sum(axis=2)[
        assessed.shown
    ]
    return result_table(
        "gears",
        T("Catch by gear, without new measures"),
        year_column(assessed.years[assessed.shown]),
        *(
            number_column(
                f"gear_{i + 1}",
                gear or T("Unnamed gear"),
                catch[:, i] * assessed.area_ha,
                "kg",
                0,
            )
            for i, gear in enumerate(assessed.water.history.gears)
        ),
    )


def _by_scenario(assessed: Assessment) -> ResultTable:
    cases, shown = assessed.cases, assessed.shown
    years = assessed.years[shown]

    def joined(yearly: Iterable[Floats]) -> Floats:
        return np.concatenate([rows[:, shown] for rows in yearly], axis=1)

    escapement = joined(case.escapement_kg_ha for case in cases)
    percent = joined(map(assessed.yearly_percent, cases))
    return result_table(
        "scenario_years",
        T("Plans year by year"),
        text_column("scenario", T("Plan"), (case.name for case in cases for _year in years)),
        year_column(np.tile(years, len(cases))),
        *_ranged("escapement_kg_ha", T("Escapement"), escapement, "kg/ha", 2),
        number_column("percent_of_pristine", OF_PRISTINE, percent[0], "%", 1),
        *_ranged("yield_kg_ha", T("Catch"), joined(c.yield_kg_ha for c in cases), "kg/ha", 2),
        number_column(
            "stock_kg_ha", T("Stock"), joined(c.stock_kg_ha for c in cases)[0], "kg/ha", 2
        ),
    )
