"""The river in the years of its surveys: equations 3 to 14, strung together."""

from collections.abc import Callable
from dataclasses import fields
from functools import cached_property, partial

import numpy as np

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.uncertainty import Rows, Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.memo import Memo
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label
from eeldesk.models.river.inputs.river import River, read
from eeldesk.models.river.model import cohorts, fishing
from eeldesk.models.river.model.escapement import NOTHING_KG
from eeldesk.models.river.model.network import passing, scaled_mortality
from eeldesk.models.river.records import Draws, Estimate, Level, SurveyedRun
from eeldesk.models.river.tasks.counts import Evidence
from eeldesk.models.river.tasks.draws import UncertainInputs

#: Operations times rows worked at once, which bounds the memory.
_BLOCK = 2_000_000
#: The draws that tell how sure the surveys are, before the counts are weighed against them.
_TRIAL_DRAWS, _TRIAL_SEED = 200, 1


def combine(
    river: River, draws: Draws, weigh: Callable[[SurveyedRun], Level] | None = None
) -> Estimate:
    """``weigh`` brings in the counts. Without it, the estimate is that of the surveys alone."""
    layout, life, years = river.layout, draws.life, river.years

    # The stock and its silver eels. A river with none spreads a token mass over its reaches.
    surveyed = river.sites.surveyed(life, draws.efficiency, draws.site_weights)
    eels, index = surveyed.eels_by_length, surveyed.yearly_index
    area_share = layout.area_ha / layout.area_ha.sum()
    kg_by_reach = surveyed.kg_by_reach + NOTHING_KG * area_share[:, None]
    silver_by_sex = np.einsum("rsl,lr->sr", life.silver_eels, eels)
    survey_error = draws.area * draws.density
    surveyed_kg = survey_error * (kg_by_reach.sum(0) * index.silver_kg)
    surveyed_eels = survey_error * (silver_by_sex.sum(0) * index.silver_eels)

    # The dams.
    turbine = scaled_mortality(layout.turbine[:, None], draws.dam_mortality)
    spill = scaled_mortality(layout.spill[:, None], draws.dam_mortality)
    passes = passing(layout.intake[:, None], layout.bypass[:, None], turbine, spill)
    entering = layout.network.entering(kg_by_reach / kg_by_reach.sum(0))
    arriving = layout.network.arriving(entering, passes)

    # The fisheries.
    yellow_landed = river.landings["yellow"].over(years)[:, None] * draws.landings
    silver_landed = river.landings["silver"].over(years)[:, None] * draws.landings
    landed_eels = fishing.landed_eels(eels, river.values.number("landed_from_cm"))
    forgone_per_kg = fishing.forgone_per_kg(landed_eels, life)
    forgone = yellow_landed * forgone_per_kg

    # The counts.
    number = mass = np.ones(len(survey_error))
    if weigh:
        number, mass = weigh(SurveyedRun(surveyed_kg, surveyed_eels, silver_landed, arriving))
    level, scale = survey_error * number, number * mass
    production = np.maximum(scale * surveyed_kg, NOTHING_KG)

    return Estimate(
        eels_by_length=level * eels,
        eels_by_reach=level * surveyed.eels_by_reach,
        kg_by_reach=level * mass * kg_by_reach,
        silver_eels_by_sex=level * silver_by_sex,
        young_potential_kg=cohorts.young_potential(eels, life, level * mass),
        forgone_per_kg=draws.landings * forgone_per_kg,
        count_scale=scale,
        surveyed_kg=surveyed_kg,
        surveyed_eels=surveyed_eels,
        stock_eels=level * eels.sum(0) * index.yellow_eels,
        young_index=index.young_eels,
        production_kg=production,
        production_eels=number * surveyed_eels,
        yellow_landed_kg=yellow_landed,
        silver_landed_kg=silver_landed,
        unfished_kg=fishing.unfished_production(production, forgone),
        forgone_kg=forgone,
        after_fishing_kg=fishing.after_silver_fishing(
            production, silver_landed, river.sites.recent
        ),
        dam_mortality=draws.dam_mortality,
        passing=passes,
        entering=entering,
        arriving=arriving,
    )


class Estimator:
    """Reads a river once, then draws and combines any rows that its page or its basin asks for."""

    def __init__(
        self,
        inputs: Inputs,
        sampler: Sampler,
        seed: int,
        owner: Label = "",
        node: str | None = None,
        own_b0: bool = True,
    ) -> None:
        self.river = read(inputs)
        self.uncertain = UncertainInputs(self.river, sampler, seed, owner, node, own_b0)
        trial = UncertainInputs(self.river, Sampler(_TRIAL_DRAWS, _TRIAL_SEED), _TRIAL_SEED)
        surveyed = combine(self.river, trial.at(trial.sampler.rows))
        self.evidence = Evidence(self.river, self.uncertain, trial, surveyed)
        self._estimates: Memo[Estimate] = Memo(64)

    @cached_property
    def central(self) -> Estimate:
        return self.at(CENTRAL)

    def at(self, rows: Rows, monitor: Monitor | None = None) -> Estimate:
        return self._estimates.get(rows.tobytes(), lambda: self._in_blocks(rows, monitor))

    def _in_blocks(self, rows: Rows, monitor: Monitor | None) -> Estimate:
        size, blocks = max(_BLOCK // len(self.river.sites.year), 1), []
        for start in range(0, len(rows), size):
            (monitor or Monitor()).report(start / len(rows))
            block = rows[start : start + size]
            weigh = partial(self.evidence.level, rows=block)
            blocks.append(combine(self.river, self.uncertain.at(block), weigh))
        names = [field.name for field in fields(Estimate)]
        return Estimate(**{n: np.concatenate([getattr(b, n) for b in blocks], -1) for n in names})
