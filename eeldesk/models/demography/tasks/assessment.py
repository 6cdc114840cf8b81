"""The baseline and every scenario, simulated with the parameters and with each of their draws."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.arrays import Floats
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Scenario
from eeldesk.core.target import TARGET_PERCENT
from eeldesk.core.text import Label, T
from eeldesk.core.threads import in_parallel
from eeldesk.models.demography.inputs.fitted_parameters import LEVEL
from eeldesk.models.demography.inputs.mean_years import Window, comparison_window, recorded_window
from eeldesk.models.demography.model.kernel import MASS
from eeldesk.models.demography.model.water_body import Course, Setting, WaterBody, by_year

#: The share of the pristine escapement that Regulation (EC) 1100/2007 asks for, in percent.


def interval(rows: Floats) -> dict[str, Any]:
    """``low`` and ``high`` of an ensemble, or nothing if it has no draws.

    An ensemble is an array whose row 0 comes from the parameters, and each other row from a draw.
    """
    if len(rows) == 1:
        return {}
    low, _median, high = arrays.interval(rows[1:], LEVEL)
    return {"low": low, "high": high}


def chance_of_target(percent: Floats) -> float | None:
    """The percentage of an ensemble's draws that meet the target."""
    return 100 * float(np.mean(percent[1:] >= TARGET_PERCENT)) if len(percent) > 1 else None


@dataclass(frozen=True)
class Case:
    """One scenario. Its arrays are ensembles, per hectare."""

    name: Label
    course: Course
    #: By month and class, number then kilograms. Catch and escapement are by year.
    stock: Floats
    catch: Floats
    escaped: Floats

    @property
    def escapement_kg_ha(self) -> Floats:
        return self.escaped[..., MASS].sum(axis=2)

    @property
    def yield_kg_ha(self) -> Floats:
        return self.catch[..., MASS].sum(axis=2)

    @property
    def stock_kg_ha(self) -> Floats:
        """The mean of each year's twelve month ends."""
        return self.stock[..., MASS].sum(axis=2).reshape(len(self.stock), -1, 12).mean(axis=2)


class Assessment:
    def __init__(self, water: WaterBody, scenarios: Sequence[Scenario], monitor: Monitor) -> None:
        self.water, self.years = water, water.years()
        self.area_ha = water.values.number("area_ha")
        # A scenario without measures is the baseline itself, and lends it its name.
        unchanged = next((scenario for scenario in scenarios if not scenario.measures), None)
        self.scenarios = [
            unchanged or Scenario(name=T("Without new measures")),
            *(scenario for scenario in scenarios if scenario is not unchanged),
        ]
        self.recorded = recorded_window(water)
        self.compared, self.window_notices = comparison_window(water, self.scenarios)
        #: The years after the warm-up.
        self.shown = slice(self.recorded.rows.start, None)
        settings = [
            (T("Pristine"), water.pristine()),
            (T("Best achievable"), water.best()),
            *((scenario.name, water.setting(scenario.measures)) for scenario in self.scenarios),
        ]
        self.pristine, self.best, *self.cases = (
            self._case(*named, monitor.part(i / len(settings), (i + 1) / len(settings)))
            for i, named in enumerate(settings)
        )
        self.baseline = self.cases[0]
        if not all(self.recorded.mean(self.pristine.escapement_kg_ha) > 1e-9):
            text = T(
                "No silver eel would leave in these years, even with no human impact. Lengthen "
                "the warm-up, or check growth, silvering and natural mortality."
            )
            raise InputError(Problem(text=text, parameter="warm_up_years"))

    def percent(self, case: Case, window: Window) -> Floats:
        """The ensemble of mean escapement as a percentage of the pristine one."""
        return (
            100 * window.mean(case.escapement_kg_ha) / window.mean(self.pristine.escapement_kg_ha)
        )

    def yearly_percent(self, case: Case) -> Floats:
        with np.errstate(invalid="ignore", divide="ignore"):
            return 100 * case.escapement_kg_ha / self.pristine.escapement_kg_ha

    def _case(self, name: Label, setting: Setting, monitor: Monitor) -> Case:
        def by_class(course: Course) -> tuple[Floats, Floats, Floats]:
            tallies = course.tallies
            return tallies.stock, by_year(tallies.catch.sum(axis=1)), by_year(course.escaped)

        monitor.report(0, name)
        course = self.water.simulate(setting)
        drawn = in_parallel(
            lambda values: by_class(self.water.simulate(setting, values)),
            self.water.draws,
            monitor,
            name,
        )
        return Case(name, course, *map(np.array, zip(by_class(course), *drawn, strict=True)))
