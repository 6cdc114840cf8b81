"""The demography as one link of a basin: prepare it once, then ask for many outcomes.

    chain = Chain(inputs)
    now = chain.outcome(measures, 2050, glass_eels_kg=through_the_estuary)
    best = chain.outcome(
        (), 2050, glass_eels_kg=from_the_sea, fishing=False, other_impacts=False, stocking=False
    )
    pristine = chain.outcome((), 2050, fishing=False, other_impacts=False, pristine=True)

An outcome builds no figure, releases the interpreter's lock while it simulates, and gives exactly
the figures of the ``run`` task. This module imports numba: import it inside a task.
"""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.inputs import Inputs
from eeldesk.core.scenarios import Measure
from eeldesk.models.demography.model.kernel import MASS, SF
from eeldesk.models.demography.model.water_body import WaterBody, by_year


@dataclass(frozen=True)
class Outcome:
    """Yearly figures for the whole water body, warm-up years included."""

    years: Years
    #: Silver eels that leave, less those killed by the water body's own turbines.
    escapement_kg: Floats
    #: One row for each of `Chain.gears`, one column a year.
    catch_kg: Floats
    #: The part of the catch of all gears that is silver eels.
    silver_catch_kg: Floats
    #: Young eels that settle.
    settlers: Floats


class Chain:
    """From inputs that passed the checks of ``run``, with `Inputs.recruits` if they have a link.

    It never changes afterwards, so threads may share it.
    """

    def __init__(self, inputs: Inputs) -> None:
        self._water = water = WaterBody(inputs)
        #: The years of the ``run`` task: warm-up, recruitment series, then its own projection.
        self.years: Years = water.years()
        #: The last year of the recruitment series. Later years are projected.
        self.last_recorded_year: int = water.last_recorded
        #: The stock starts empty: leave this many first years out of any mean.
        self.warm_up_years: int = inputs.values.integer("warm_up_years")
        self.area_ha: float = inputs.values.number("area_ha")
        #: Empty without an effort table. A gear that has no name is "".
        self.gears: tuple[str, ...] = water.history.gears
        #: The number of bootstrap draws: 0 if there are none, or if they are out of date.
        self.draws: int = len(water.draws)

    def years_to(self, last_year: int | None = None) -> Years:
        """From the first simulated year to ``last_year``, by default the last of `years`."""
        return self._water.years(last_year)

    def glass_eels_kg(self, last_year: int | None = None) -> Floats:
        """The model's own wild glass eels over `years_to`, after any linked estuary."""
        return self._water.delivered_kg(last_year)

    def natural_glass_eels_kg(self, last_year: int | None = None) -> Floats:
        """The same before the estuary's fishery and intakes, as the best escapement needs."""
        return self._water.natural_kg(last_year)

    def outcome(
        self,
        measures: Sequence[Measure] = (),
        last_year: int | None = None,
        *,
        glass_eels_kg: ArrayLike | None = None,
        draw: int | None = None,
        fishing: bool = True,
        other_impacts: bool = True,
        stocking: bool = True,
        pristine: bool = False,
    ) -> Outcome:
        """Simulate the years of ``years_to(last_year)`` under this model's ``measures``.

        ``glass_eels_kg``, one value for each of those years, replaces the wild glass eels that
        enter; recruitment and stocking measures act on top of it. ``draw`` picks a bootstrap
        draw, from 0 to `draws` − 1, in place of the parameters.

        The switches override both tables and measures. ``fishing=False`` removes every gear,
        ``other_impacts=False`` the gates and turbines, and ``stocking=False`` past and planned
        stocking. ``pristine=True`` only puts settlement at its upper limit. Settlement depends on
        the glass eels, stocking and draw alone, so it is the same with and without impacts.
        """
        if glass_eels_kg is not None:
            glass_eels_kg = np.asarray(glass_eels_kg, dtype=float)
            if glass_eels_kg.shape != self.years_to(last_year).shape or not all(glass_eels_kg >= 0):
                raise ValueError("glass_eels_kg needs a value of 0 or more for each simulated year")
        setting = self._water.setting(
            measures,
            last_year,
            glass_eels_kg=glass_eels_kg,
            fishing=fishing,
            other_impacts=other_impacts,
            stocking=stocking,
            pristine=pristine,
        )
        course = self._water.simulate(setting, None if draw is None else self._water.draws[draw])
        catch_kg = by_year(course.tallies.catch[..., MASS]) * self.area_ha
        return Outcome(
            years=course.years,
            escapement_kg=course.escapement_kg_ha * self.area_ha,
            catch_kg=catch_kg.sum(axis=2).T,
            silver_catch_kg=catch_kg[:, :, SF:].sum(axis=(1, 2)),
            settlers=course.settlers_ha * self.area_ha,
        )
