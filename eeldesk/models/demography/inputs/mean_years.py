"""Which years are averaged, and why."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import warning
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import T, Text, spans
from eeldesk.core.verdict import RECENT_YEARS, ShortSeries
from eeldesk.models.demography.inputs.arrivals import LEVEL_YEARS
from eeldesk.models.demography.inputs.water_body import WaterBody

_FEWEST_YEARS = 3
_MOST_ASSUMED = 0.5
_LONGEST_WAIT_YEARS = 100


@dataclass(frozen=True)
class Window:
    first: int
    last: int
    #: The same years, counted from the first simulated one.
    rows: slice
    why: Text

    def mean(self, yearly: Floats) -> Floats:
        """Over the last axis."""
        return yearly[..., self.rows].mean(axis=-1)

    @property
    def period(self) -> str:
        return spans(range(self.first, self.last + 1))[0]

    @property
    def label(self) -> Text:
        return T(
            "Mean of {first} to {last}, {why}.", first=self.first, last=self.last, why=self.why
        )


def _window(water: WaterBody, first: int, last: int, why: Text) -> Window:
    start = int(water.arrivals.years[0])
    return Window(first, last, slice(first - start, last - start + 1), why)


def recorded_window(water: WaterBody) -> Window:
    """The years of the long-term means. A projection never changes them."""
    first = int(water.arrivals.years[water.arrivals.left_out])
    why = (
        T("without the first years of data, which are less sure")
        if water.arrivals.left_out
        else T("all the years of data")
    )
    return _window(water, first, water.last_recorded, why)


def recent_window(water: WaterBody, last: int | None = None) -> Window:
    """The years on which the target is judged, ending by default with the last year of data."""
    last = last or water.last_recorded
    first = max(last - RECENT_YEARS + 1, int(water.arrivals.years[0]))
    return _window(water, first, last, T("the years on which the target is judged"))


def assumed_share(water: WaterBody, count: int) -> float:
    """The share of recent escapement that comes from assumed recruitment.

    These are the eels that arrived before the ``count`` years of data.
    """
    return float(water.life.older_share(np.arange(count)[-RECENT_YEARS:]).mean())


def short_series(water: WaterBody, year: int) -> ShortSeries | None:
    """What keeps the recent years, ending with ``year`` or with the data, from a verdict."""
    arrivals = water.arrivals
    if arrivals.from_seasons:
        return None
    count = needed = max(int((arrivals.years <= year).sum()), 1)
    while assumed_share(water, needed) > _MOST_ASSUMED and needed < count + _LONGEST_WAIT_YEARS:
        needed += 1
    if needed == count:
        return None
    reason = T(
        "Most of today’s silver eels arrived as glass eels before your recruitment series begins. "
        "A verdict needs {needed} years of recruitment, from {first} to {last}.",
        needed=needed,
        first=(last := min(year, water.last_recorded)) - needed + 1,
        last=last,
    )
    return ShortSeries(reason, bool(arrivals.measured[:count].sum() >= LEVEL_YEARS))


def comparison_window(
    water: WaterBody, scenarios: Sequence[Scenario]
) -> tuple[Window, list[Notice]]:
    """The years over which the scenarios are compared.

    They are the same for every scenario, projected if there is a projection, and late enough for
    every measure to act.
    """
    recorded, last = recorded_window(water), water.last_year
    delay = water.life.stay_years
    first, why = recorded.first, recorded.why
    if last > recorded.last:
        first, why = recorded.last + 1, T("the projected years")
    starts = [m.start_year for s in scenarios for m in s.measures if m.start_year is not None]
    latest = max((year for year in starts if water.arrivals.years[0] < year <= last), default=None)

    if water.values["compare_from_year"] is not None:
        first, why = (
            water.values.integer("compare_from_year"),
            T("the years chosen under Parameters"),
        )
        if not recorded.first <= first <= last:
            text = T(
                "Plans can be compared from a year between {first} and {last}.",
                first=recorded.first,
                last=last,
            )
            raise InputError(Problem(text=text, parameter="compare_from_year"))
    elif latest is not None and first < latest + delay <= last + 1 - _FEWEST_YEARS:
        first = latest + delay
        why = T("once the latest measure, from {year}, has had time to act", year=latest)
    elif latest is not None and first < latest:
        first, why = latest, T("the years since the latest measure began")

    notices = []
    if latest is not None and first < latest + delay:
        text = T(
            "The comparison starts in {first}, before a measure of {year} has had its full "
            "effect, which takes about {delay} years. Set “Horizon” to a later year to see its "
            "lasting effect.",
            first=first,
            year=latest,
            delay=delay,
        )
        notices.append(warning(text, parameter="project_to_year", effect=0.3))
    if late := [s.name for s in scenarios if starts_too_late(s, last)]:
        text = T(
            "A measure starts after the last simulated year ({last}), so it has no effect in "
            "these plans: {names}. Set “Horizon” to a later year.",
            last=last,
            names=late,
        )
        notices.append(warning(text, parameter="project_to_year", effect=0.3))
    return _window(water, first, last, why), notices


def starts_too_late(scenario: Scenario, last_year: int) -> bool:
    return any((measure.start_year or 0) > last_year for measure in scenario.measures)
