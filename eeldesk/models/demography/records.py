"""What the run finds for a water body, as the outputs read it."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.equations import lifetime_mortalities, limits, probability_percent, ratio
from eeldesk.core.habitat.evidence import own_page
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.obstacles import Obstacle, why_unreliable
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label
from eeldesk.core.verdict import (
    TARGET_PERCENT,
    Verdict,
    judge,
    judge_habitat,
)
from eeldesk.models.demography.inputs.mean_years import (
    Window,
)
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model.ensemble import DrawnValues
from eeldesk.models.demography.model.kernel import MASS
from eeldesk.models.demography.model.simulation import Simulation


def interval(rows: Floats) -> dict[str, Any]:
    """``low`` and ``high`` of an ensemble, or nothing if it has no draws.

    An ensemble is an array whose row 0 comes from the parameters, and each other row from a draw.
    """
    if len(rows) == 1:
        return {}
    # These are the basin's limits, so that one figure has one interval.
    low, high = (end.reshape(rows.shape[1:])[()] for end in limits(rows.reshape(len(rows), -1)))
    return {"low": low, "high": high}


def chance_of_target(percent: Floats) -> float:
    """The percentage of an ensemble's draws that meet the target, as far as they can show it."""
    return float(probability_percent(percent[:, None], TARGET_PERCENT)[0])


@dataclass(frozen=True)
class ScenarioRun:
    """One scenario. Its arrays are ensembles, per hectare."""

    name: Label
    simulation: Simulation
    #: By year, under every draw.
    escapement_kg: Floats
    escapement_kg_ha: Floats
    #: By class, number then kilograms: the stock by month, the catch and escapement by year. They
    #: need the slower monthly kernel, so they have draws only after a bootstrap.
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


@dataclass(frozen=True, kw_only=True)
class Assessment:
    water: WaterBody
    variants: DrawnValues
    #: Whether the water body is the only habitat of its basin.
    whole_basin: bool
    #: The baseline first. `cases` is in the same order.
    scenarios: list[Scenario]
    cases: list[ScenarioRun]
    #: The scenarios with a measure whose effect the tables already show.
    already_in_data: list[Label]
    recorded: Window
    recent: Window
    compared: Window
    #: The last years of the projection, on which the scenarios are judged.
    judged: Window
    window_notices: Sequence[Notice]
    #: Ensembles by year. Pristine escapement is the same every year.
    pristine_kg_ha: Floats
    best_kg_ha: Floats
    #: The baseline's escapement without stocking.
    wild_kg_ha: Floats
    obstacles: Sequence[Obstacle]

    @property
    def unreliable(self) -> Label | None:
        return why_unreliable(self.obstacles)

    @property
    def years(self) -> Years:
        return self.water.years()

    @property
    def area_ha(self) -> float:
        return self.water.values.number("area_ha")

    @property
    def shown(self) -> slice:
        """The years after the warm-up."""
        return slice(self.recorded.rows.start, None)

    @property
    def baseline(self) -> ScenarioRun:
        return self.cases[0]

    @cached_property
    def verdict(self) -> Verdict:
        percent = self.percent(self.baseline, self.recent)
        # A series that is long enough to show a failure is no reason to withhold the verdict.
        fails = judge(percent, obstacles=self.obstacles).state == "not_met"
        return judge_habitat(percent, self.whole_basin, obstacles=() if fails else self.obstacles)

    @cached_property
    def recent_stock(self) -> Stock:
        """Per hectare. Its mortality is not split by cause: it all stands as ΣF."""
        yearly = (
            self.pristine_kg_ha,
            self.best_kg_ha,
            self.baseline.escapement_kg_ha,
            self.wild_kg_ha,
        )
        b0, bbest, bcurrent, wild = (self.recent.mean(each)[:, None] for each in yearly)
        survival = ratio(wild, bbest)
        return Stock(b0, bbest, bcurrent, wild, *lifetime_mortalities(survival, survival), survival)

    @property
    def mortality_verdict(self) -> Verdict:
        return own_page(self.recent_stock, self.whole_basin, self.obstacles)[1]

    def percent(self, case: ScenarioRun, window: Window) -> Floats:
        """The ensemble of mean escapement as a percentage of the pristine one."""
        return window.mean(self.yearly_percent(case))

    def alone(self, case: ScenarioRun) -> Verdict:
        """The verdict on a scenario's last years, as if the water body were a whole basin."""
        return judge(self.percent(case, self.judged), obstacles=self.obstacles)

    def yearly_percent(self, case: ScenarioRun) -> Floats:
        return 100 * case.escapement_kg_ha / np.maximum(self.pristine_kg_ha, 1e-300)
