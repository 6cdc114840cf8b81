"""A water body whose inputs are drawn. Its own result and its basin both go through this."""

from collections.abc import Callable
from functools import cache, lru_cache, partial

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.equations import END
from eeldesk.core.habitat.uncertainty import Sampled, Sampler, Uncertain
from eeldesk.core.inputs import Inputs
from eeldesk.core.memo import Memo
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.demography.inputs.arrivals import projected
from eeldesk.models.demography.inputs.fitted_parameters import PARAMETERS
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model import life_history
from eeldesk.models.demography.model.ensemble import DrawnValues, Ensemble, Yearly
from eeldesk.models.demography.model.simulation import (
    MORTALITY_FACTOR,
    STOCKING_FACTOR,
    TURBINE_FACTOR,
    Setting,
)

_OF_THE_VALUE = T("index, base 100")


class UncertainWater:
    """``rows`` are those of the sampler. ``owner`` and ``node`` name the model in a basin.

    In a basin, ``share_factor`` draws the share that it takes of a recruitment model's glass eels.
    """

    def __init__(
        self,
        inputs: Inputs,
        water: WaterBody,
        sampler: Sampler,
        owner: Label = "",
        node: str | None = None,
        share_factor: Callable[[Rows], Floats] | None = None,
    ) -> None:
        self._water, self._ensemble, values = (
            water,
            Ensemble(water.life, len(water.arrivals.years)),
            inputs.values,
        )
        self._variants = lru_cache(maxsize=16)(self._variants_of)
        self._pristine = water.pristine(int(water.arrivals.years[0]))
        self._pristine_kg = Memo[Floats](16)

        def factor(
            name: str, label: Label, value: float, span: str, advice: Label, **about: object
        ) -> Uncertain:
            about |= {"owner": owner, "node": node, "parameter": span, "advice": advice}
            return sampler.factor(name, label, value, values.number(span), **about)

        relative = partial(factor, value=1.0, unit=_OF_THE_VALUE, shown=lambda x: 100 * x)
        self._fitted = {
            name: np.array([each.number(name) for each in (values, *water.draws)])
            for name in PARAMETERS
            if water.draws and inputs.tables["draws"].has(name)
        }
        #: By parameter name: the uncertain quantity, and the constant that multiplies its draws.
        self._ranged: dict[str, tuple[Uncertain, float]] = {}
        area = factor(
            "area",
            T("Area"),
            values.number("area_ha"),
            "area_range",
            T("Map the water that eels can reach and live in."),
            unit="ha",
        )
        mortality = relative(
            "natural_mortality",
            T("Natural mortality"),
            span="natural_mortality_range",
            advice=T(
                "Tag 500 yellow eels, and fish for them again in each of the next three years."
            ),
        )
        stocked = relative(
            "stocked",
            T("Glass eels stocked"),
            span="stocking_range",
            advice=T("Weigh each batch at its release, and count the dead."),
        )
        self._ranged |= {
            "area_ha": (area, 1),
            MORTALITY_FACTOR: (mortality, 1),
            STOCKING_FACTOR: (stocked, 1),
        }
        growth = relative(
            "growth",
            T("Growth"),
            span="growth_range",
            advice=T("Age 30 eels from their otoliths."),
        )
        silvering = relative(
            "silvering",
            T("Length at silvering"),
            span="silvering_range",
            advice=T("Measure 100 silver eels as they leave."),
        )
        self._traits = {growth: life_history.GROWTH, silvering: life_history.SILVERING}
        self._other_lives = cache(self._lives_at_the_ends)
        self._earlier = None
        if water.arrivals.from_seasons:
            self._earlier = relative(
                "earlier_glass_eels",
                T("Glass eels in the years before an estuary’s data"),
                span="earlier_recruitment_range",
                advice=T(
                    "Have the archives searched for the glass eel catches of the ten earlier "
                    "seasons."
                ),
            )
        if "rho" not in self._fitted:
            rho = PARAMETERS["rho"]
            advice = T(
                "Survey the yellow eels with fyke nets for five years, to calibrate the model."
            )
            crowding = factor(
                "crowding", rho.label, values.number("rho"), "rho_range", advice, unit=rho.unit
            )
            self._ranged["rho"] = (crowding, 1)
        unfitted = [name for name in ("q_yellow", "q_silver") if name not in self._fitted]
        if unfitted and water.history.nets.any():
            catchability = relative(
                "catchability",
                T("Catchability of the nets"),
                span="catchability_range",
                advice=T(
                    "Record the landings and the nets set each month for three years, to "
                    "calibrate the model."
                ),
            )
            self._ranged |= {name: (catchability, values.number(name)) for name in unfitted}
        if 0 < (killed := values.number("turbine_mortality") / 100) < 1:
            turbines = factor(
                "turbines",
                T("Turbine mortality"),
                1.0,
                "turbine_range",
                T("Track 50 tagged silver eels through the turbines."),
                unit="%",
                shown=lambda x: 100 * (1 - (1 - killed) ** x),
            )
            self._ranged[TURBINE_FACTOR] = (turbines, 1)

        self._recruitment: Callable[[Rows], Floats]
        if inputs.recruits is not None and inputs.recruits.draws_kg is not None:
            whole = sampler.recruitment(inputs.recruits, water.arrivals.years, owner)
            self._recruitment = lambda rows: (
                whole(rows) * (share_factor(rows) if share_factor else 1)
            )
        else:
            typed = relative(
                "glass_eels",
                T("Glass eels arriving"),
                span="recruitment_range",
                advice=T("Mark and recapture the glass eels that enter, for two seasons."),
            )
            self._recruitment = lambda rows: typed.at(rows)[:, None]

        self._bootstrap: Sampled | None = None
        if self._fitted:
            fitted = DrawnValues(values, self._fitted)
            recorded = water.setting(last_year=water.last_recorded)
            recent_kg = self._ensemble.yearly(recorded, fitted).escapement_kg[:, -RECENT_YEARS:]
            pristine_kg = self._ensemble.yearly(self._pristine, fitted).escapement_kg
            self._bootstrap = sampler.sample(
                "lagoon_bootstrap",
                T("Escapement, within the calibration’s margin of error"),
                100 * (recent_kg / np.maximum(pristine_kg, 1e-300)).mean(axis=1),
                owner=owner,
                node=node,
                unit=T("% of the pristine escapement"),
                advice=T("Continue the survey for three more years, then calibrate again."),
            )

    def variants(self, rows: Rows) -> DrawnValues:
        return self._variants(rows.tobytes())

    def _variants_of(self, packed_rows: bytes) -> DrawnValues:
        rows = np.frombuffer(packed_rows, np.intp)
        drawn = {name: by * each.at(rows) for name, (each, by) in self._ranged.items()}
        if self._bootstrap:
            draws = self._bootstrap.draw(rows)
            drawn |= {name: fitted[draws] for name, fitted in self._fitted.items()}
        return DrawnValues(self._water.values, drawn)

    def natural_kg(self, rows: Rows, last_year: int | None = None) -> Floats:
        """[row, year]: as `WaterBody.natural_kg`."""
        water = self._water
        kg = water.arrivals.natural_kg * self._recruitment(rows)
        return projected(kg, len(water.years(last_year)), water.values)

    def delivered_kg(self, rows: Rows, last_year: int | None = None) -> Floats:
        return self.natural_kg(rows, last_year) * self._water.survival(last_year)

    def yearly(
        self,
        setting: Setting,
        rows: Rows,
        wild_kg: Floats | None = None,
        earlier: Floats | float = 1.0,
    ) -> Yearly:
        """By default, with the glass eels that any linked estuary lets through.

        ``earlier``, [row, 1], multiplies those of the years before the series.
        """
        if wild_kg is None:
            wild_kg = self.delivered_kg(rows, int(setting.years[-1]))
        if self._earlier:
            earlier = earlier * self._earlier.factor(rows)
        is_earlier = np.arange(len(setting.wild_kg)) < setting.lead_years
        wild_kg = self._water.with_lead_years(wild_kg) * np.where(is_earlier, earlier, 1.0)
        return self._simulated(setting, rows, wild_kg)

    def pristine_kg(self, rows: Rows, glass_eels_kg: Floats | None = None) -> Floats:
        """[row, 1]: B0, with settlement at its upper limit or with these glass eels each year."""

        def simulate() -> Floats:
            setting, wild_kg = self._pristine, None
            if glass_eels_kg is not None:
                setting = self._water.untouched(int(setting.years[0]))
                wild_kg = self._water.with_lead_years(glass_eels_kg)
            return self._simulated(setting, rows, wild_kg).escapement_kg

        key = (rows.tobytes(), None if glass_eels_kg is None else glass_eels_kg.tobytes())
        return self._pristine_kg.get(key, simulate).copy()

    def _simulated(self, setting: Setting, rows: Rows, wild_kg: Floats | None) -> Yearly:
        kg, catch_kg = self._ensemble.yearly(setting, self.variants(rows), wild_kg)
        moved = [trait for trait in self._traits if (trait.at(rows) != 1).any()]
        if moved:
            # The responses are those of the first row's glass eels, under the central values.
            first_kg = None if wild_kg is None else np.atleast_2d(wild_kg)[:1]
            central_kg = kg[0]
            if rows[0] != CENTRAL[0]:
                central_kg = self._ensemble.yearly(setting, self.variants(CENTRAL), first_kg)[0][0]
            for trait in moved:
                low, high = (x.escapement_kg(setting, first_kg) for x in self._other_lives(trait))
                scores = trait.sampler.scores(trait, rows)
                kg = kg * life_history.response(low, central_kg, high, scores)
        return Yearly(kg, catch_kg)

    def _lives_at_the_ends(self, trait: Uncertain) -> list[life_history.OtherLife]:
        water = self._water
        return [
            life_history.OtherLife(water.values, self._traits[trait], by, len(water.arrivals.years))
            for by in trait.value_at(np.array([-END, END])).tolist()
        ]
