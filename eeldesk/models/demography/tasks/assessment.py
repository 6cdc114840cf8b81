"""The baseline and every scenario, simulated with the parameters and with each of their draws."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from eeldesk.core import arrays
from eeldesk.core.arrays import Floats
from eeldesk.core.calibration import distrust
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.core.threads import in_parallel
from eeldesk.core.verdict import TARGET_PERCENT, Verdict, judge, judge_habitat, withheld
from eeldesk.models.demography.inputs.checks import borrowed
from eeldesk.models.demography.inputs.fitted_parameters import LEVEL
from eeldesk.models.demography.inputs.mean_years import (
    Window,
    comparison_window,
    recent_window,
    recorded_window,
    short_series,
)
from eeldesk.models.demography.model.kernel import MASS
from eeldesk.models.demography.model.water_body import Course, WaterBody, by_year
from eeldesk.models.demography.tasks.uncertain import UncertainWater


def interval(rows: Floats) -> dict[str, Any]:
    """``low`` and ``high`` of an ensemble, or nothing if it has no draws.

    An ensemble is an array whose row 0 comes from the parameters, and each other row from a draw.
    """
    if len(rows) == 1:
        return {}
    low, _median, high = arrays.interval(rows[1:], LEVEL)
    return {"low": low, "high": high}


def chance_of_target(percent: Floats) -> float:
    """The percentage of an ensemble's draws that meet the target."""
    return 100 * float(np.mean(percent[1:] >= TARGET_PERCENT))


@dataclass(frozen=True)
class Case:
    """One scenario. Its arrays are ensembles, per hectare."""

    name: Label
    course: Course
    #: By year, under every draw.
    escapement_kg: Floats
    escapement_kg_ha: Floats
    #: By month and class, number then kilograms. Catch and escapement are by year. They take the
    #: monthly kernel, and have draws only after a bootstrap.
    stock: Floats
    catch: Floats
    escaped: Floats

    @property
    def yield_kg_ha(self) -> Floats:
        return self.catch[..., MASS].sum(axis=2)

    @property
    def stock_kg_ha(self) -> Floats:
        """The mean of each year's twelve month ends."""
        return self.stock[..., MASS].sum(axis=2).reshape(len(self.stock), -1, 12).mean(axis=2)


class Assessment:
    def __init__(self, inputs: Inputs, seed: int, monitor: Monitor) -> None:
        self.water = water = WaterBody(inputs)
        self.years, scenarios = water.years(), inputs.scenarios
        sampler = Sampler(seed=seed)
        self._rows, self._uncertain = sampler.rows, UncertainWater(inputs, water, sampler)
        self.variants = self._uncertain.variants(self._rows)
        self.area_ha = water.values.number("area_ha")
        # A scenario without measures is the baseline itself, and lends it its name.
        unchanged = next((scenario for scenario in scenarios if not scenario.measures), None)
        self.scenarios = [
            unchanged or Scenario(name=T("Without new measures")),
            *(scenario for scenario in scenarios if scenario is not unchanged),
        ]
        acting = [s.replace(measures=water.not_in_the_data(s.measures)) for s in self.scenarios]
        #: The scenarios with a measure that the data already hold.
        self.held = [s.name for s, new in zip(self.scenarios, acting, strict=True) if s != new]
        self.recorded, self.recent = recorded_window(water), recent_window(water)
        self.compared, self.window_notices = comparison_window(water, acting)
        #: Where the scenarios are judged: as the present is, on their last years.
        self.judged = recent_window(water, water.last_year)
        #: The years after the warm-up.
        self.shown = slice(self.recorded.rows.start, None)
        rows, uncertain = self._rows, self._uncertain
        area_ha = self.variants.number("area_ha")
        #: By row and year. Pristine escapement is the same every year.
        self.pristine_kg_ha = uncertain.pristine_kg(rows) / area_ha * np.ones(len(self.years))
        best = uncertain.yearly(water.best(), rows, uncertain.natural_kg(rows))
        self.best_kg_ha = best.escapement_kg / area_ha
        self.cases = [
            self._case(each, monitor.part(i / len(acting), (i + 1) / len(acting)))
            for i, each in enumerate(acting)
        ]
        self.baseline = self.cases[0]
        self.unreliable = (
            distrust(inputs.tables["draws"].numbers("unexplained_percent")) if water.draws else None
        )
        self.borrowed = [fact.label for fact in borrowed(inputs)]
        self.short = short_series(water, water.last_recorded)
        self.verdict = judge_habitat(
            self.percent(self.baseline, self.recent),
            inputs.whole_basin,
            unreliable=self.unreliable,
            borrowed=self.borrowed,
        )
        own = judge(self.percent(self.baseline, self.recent), borrowed=self.borrowed)
        if self.short and not self.unreliable and self.short.bars(own):
            self.verdict = withheld(self.short.reason)
        if not self.pristine_kg_ha[0, 0] > 1e-9:
            text = T(
                "No silver eel would leave, even with no human impact. Check growth, silvering "
                "and natural mortality."
            )
            raise InputError(Problem(text=text, parameter="female_silvering_length_mm"))

    def percent(self, case: Case, window: Window) -> Floats:
        """The ensemble of mean escapement as a percentage of the pristine one."""
        return window.mean(self.yearly_percent(case))

    def alone(self, case: Case) -> Verdict:
        """On a scenario's last years, were the water body a basin with no other impact."""
        percent = self.percent(case, self.judged)
        verdict = judge(percent, unreliable=self.unreliable, borrowed=self.borrowed)
        return withheld(self.short.reason) if self.short and self.short.bars(verdict) else verdict

    def yearly_percent(self, case: Case) -> Floats:
        return 100 * case.escapement_kg_ha / np.maximum(self.pristine_kg_ha, 1e-300)

    def _case(self, scenario: Scenario, monitor: Monitor) -> Case:
        def by_class(course: Course) -> tuple[Floats, Floats, Floats]:
            tallies = course.tallies
            return tallies.stock, by_year(tallies.catch.sum(axis=1)), by_year(course.escaped)

        water, name = self.water, scenario.name
        monitor.report(0, name)
        setting, wild_kg = (
            water.setting(scenario.measures),
            self._uncertain.delivered_kg(self._rows),
        )
        course = water.simulate(setting)
        drawn = in_parallel(
            lambda at: by_class(water.simulate(setting, self.variants.row(at), None, wild_kg[at])),
            self._rows[1:].tolist() if water.draws else (),
            monitor,
            name,
        )
        kg = self._uncertain.yearly(setting, self._rows, wild_kg).escapement_kg
        classes = map(np.array, zip(by_class(course), *drawn, strict=True))
        return Case(name, course, kg, kg / self.variants.number("area_ha"), *classes)
