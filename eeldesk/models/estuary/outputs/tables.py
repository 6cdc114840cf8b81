"""The assessment's tables."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.result import ResultColumn, ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.estuary.inputs.estuary import Estuary
from eeldesk.models.estuary.model.simulate import Days
from eeldesk.models.estuary.records import Assessment


def mass_unit(estuary: Estuary) -> Label:
    return "kg" if estuary.in_kg else T("% of the arrivals")


def fate_shares(estuary: Estuary, days: Days) -> dict[str, float]:
    """Where a season's recruits end. The shares add up to 1."""
    taken = days.taken.sum(axis=(0, 1))
    return {
        "catch": taken[estuary.gears.is_fishery].sum(),
        "intake": taken[~estuary.gears.is_fishery].sum(),
        "died": estuary.values.number("natural_mortality") * days.mean_stock.sum(),
        "settled": days.settled.sum(),
        "remaining": days.stock[-1].sum(),
    }


FATES = {
    "catch": T("Catch"),
    "intake": T("Killed by water intakes"),
    "died": T("Died naturally"),
    "settled": T("Settled"),
    "remaining": T("Not yet settled when the season ends"),
}


def tables(assessments: Sequence[Assessment], days: Sequence[Days]) -> Iterator[ResultTable]:
    estuary = assessments[0].estuary
    if len(assessments) > 1:
        yield _scenarios(assessments)
    yield _seasons(assessments[0], days)
    quota = any(fate.closing_day is not None for each in assessments for fate in each.fates)
    if len(assessments) > 1 and (len(days) > 1 or quota):
        yield _scenario_seasons(assessments, quota)
    if len(estuary.areas.names) * len(estuary.gears.names) > 1:
        yield _areas(estuary, days)
    yield _daily(estuary, days)


def _mass(
    estuary: Estuary, name: str, label: Label, cells: Iterable[float], daily: bool = False
) -> ResultColumn:
    name += "_kg" if estuary.in_kg else "_percent"
    decimals = (0 if estuary.in_kg else 1) + daily
    return number_column(name, label, cells, mass_unit(estuary), decimals)


def _percent(name: str, label: Label, cells: Iterable[float]) -> ResultColumn:
    return number_column(name, label, cells, "%", 1)


def _survival(settled: Iterable[float], pristine: Iterable[float]) -> list[ResultColumn]:
    columns = [
        _percent("settled_percent", T("Estuary survival"), settled),
        _percent(
            "settled_pristine_percent", T("Survivors, as a share of the pristine level"), pristine
        ),
    ]
    return [column for column in columns if any(cell is not None for cell in column.cells)]


def _season_column(years: Iterable[int]) -> ResultColumn:
    return year_column(years, "season", T("Season"))


def _recruits_kg(estuary: Estuary) -> Floats:
    return np.array([season.recruits_kg for season in estuary.seasons])


def _scenarios(assessments: Sequence[Assessment]) -> ResultTable:
    estuary = assessments[0].estuary
    survival, *pristine = _survival(
        [each.settled_percent for each in assessments],
        [each.pristine_percent for each in assessments],
    )
    return result_table(
        "scenarios",
        T("Plans compared"),
        text_column("scenario", T("Plan"), [each.name for each in assessments]),
        survival,
        *(
            number_column(
                f"settled_percent_{end}",
                label,
                [each.settled_limits[end] for each in assessments],
                "%",
                1,
            )
            for end, label in (("low", T("95% interval: from")), ("high", T("95% interval: to")))
            if assessments[0].settled_limits
        ),
        *pristine,
        _mass(estuary, "catch", FATES["catch"], [each.mass(each.caught) for each in assessments]),
        _percent(
            "catch_change_percent",
            T("Change in catch with the plan"),
            [each.catch_change_percent(assessments[0]) for each in assessments],
        ),
        _mass(estuary, "intake", FATES["intake"], [each.mass(each.pumped) for each in assessments]),
        _mass(
            estuary,
            "escapement",
            T("Surviving glass eels"),
            [each.mass(each.escapement) for each in assessments],
        ),
        role="summary",
        caption=T("Over all seasons together.") if len(estuary.seasons) > 1 else "",
    )


def _seasons(now: Assessment, days: Sequence[Days]) -> ResultTable:
    estuary = now.estuary
    kg, fates = _recruits_kg(estuary), [fate_shares(estuary, daily) for daily in days]
    return result_table(
        "seasons",
        T("Results by season"),
        _season_column(now.estuary.season_years),
        *_survival(100 * now.survival, 100 * now.survival * now.theta),
        _percent("exploitation_percent", T("Share of the arrivals caught"), 100 * now.caught),
        _mass(estuary, "recruitment", T("Recruitment"), kg),
        *(
            _mass(estuary, name, label, kg * [fate[name] for fate in fates])
            for name, label in FATES.items()
        ),
        _mass(
            estuary,
            "untouched_escapement",
            T("Survivors with no fishing or intake"),
            kg * now.untouched,
        ),
        role="summary",
        caption=T(
            "A season is named after the year in which it ends. The survivors are the glass eels "
            "that settled on the bottom, and those not yet settled. Estuary survival compares "
            "them with the survivors with no fishing or intake."
        ),
    )


def _scenario_seasons(assessments: Sequence[Assessment], quota: bool) -> ResultTable:
    estuary = assessments[0].estuary
    seasons, kg = estuary.seasons, _recruits_kg(estuary)
    closed = [
        None if fate.closing_day is None else season.calendar.dates[fate.closing_day]
        for each in assessments
        for season, fate in zip(seasons, each.fates, strict=True)
    ]
    columns = [
        text_column("scenario", T("Plan"), [each.name for each in assessments for _ in seasons]),
        _season_column(np.tile(estuary.season_years, len(assessments))),
        *_survival(
            100 * np.ravel([each.survival for each in assessments]),
            100 * np.ravel([each.survival * each.theta for each in assessments]),
        ),
        _mass(
            estuary,
            "catch",
            FATES["catch"],
            np.ravel([each.caught * kg for each in assessments]),
        ),
        _mass(
            estuary,
            "intake",
            FATES["intake"],
            np.ravel([each.pumped * kg for each in assessments]),
        ),
    ]
    if quota:
        columns.append(
            ResultColumn(
                name="quota_reached",
                label=T("Day when the quota is reached"),
                kind="date",
                cells=closed,
            )
        )
    return result_table("scenario_seasons", T("Plans by season"), *columns)


def _areas(estuary: Estuary, days: Sequence[Days]) -> ResultTable:
    kg = _recruits_kg(estuary)[:, None]
    taken, areas = np.array([daily.taken.sum(axis=0) for daily in days]), estuary.areas.labels
    return result_table(
        "areas",
        T("Glass eels taken in each area, by gear or intake"),
        _season_column(season.year for season in estuary.seasons for _ in areas),
        text_column("area", T("Area of the estuary"), areas * len(days)),
        *(
            _mass(
                estuary,
                f"taken_by_{name}",
                estuary.gears.labels[gear],
                np.ravel(kg * taken[:, :, gear]),
            )
            for gear, name in enumerate(estuary.gears.names)
        ),
        _mass(
            estuary,
            "settled",
            FATES["settled"],
            np.ravel(kg * [daily.settled.sum(axis=0) for daily in days]),
        ),
    )


def _daily(estuary: Estuary, days: Sequence[Days]) -> ResultTable:
    is_fishery = estuary.gears.is_fishery

    def column(name: str, label: Label, shares: Iterable[Floats]) -> ResultColumn:
        pairs = zip(estuary.seasons, shares, strict=True)
        totals = [s.recruits_kg * v.reshape(len(v), -1).sum(axis=1) for s, v in pairs]
        return _mass(estuary, name, label, np.concatenate(totals).round(6), daily=True)

    return result_table(
        "daily",
        T("Results by day"),
        ResultColumn(
            name="date",
            label=T("Date"),
            kind="date",
            cells=np.concatenate([season.calendar.dates for season in estuary.seasons]),
        ),
        column("recruitment", T("Recruitment"), (season.arrivals for season in estuary.seasons)),
        column("catch", FATES["catch"], (daily.taken * is_fishery for daily in days)),
        column("intake", FATES["intake"], (daily.taken * ~is_fishery for daily in days)),
        column("settled", FATES["settled"], (daily.settled for daily in days)),
        column("stock", T("Still swimming"), (daily.stock for daily in days)),
        caption=T("For the whole estuary, with no new measure."),
    )
