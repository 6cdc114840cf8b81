"""The inputs of a river that are not exact, and their value in each row."""

import zlib
from dataclasses import replace
from functools import partial
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.uncertainty import END, Rows, Sampler, Uncertain
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.model.extrapolation import Weights
from eeldesk.models.river.model.life import Life
from eeldesk.models.river.records import Draws
from eeldesk.models.river.tasks.advice import advice_on

#: Tags and otoliths come from some of the eels in some of the water: a fit is no surer than this.
_FITTED_GROWTH_RANGE = 1.2
_OF_THE_FIGURE = T("% of the figure given")


class UncertainInputs:
    """Declares them to the sampler. One that cannot move this river's answer is declared exact,
    so that nobody is advised to measure it."""

    def __init__(
        self, river: River, sampler: Sampler, seed: int, owner: Label = "", node: str | None = None
    ) -> None:
        self._river, self.sampler, self.owner = river, sampler, owner
        self._about: dict[str, Any] = {"owner": owner, "node": node}
        self._declare_biology()
        self._declare_surveys()
        self._declare_impacts()
        self._declare_sites(seed)

    def at(self, rows: Rows) -> Draws:
        resample = self._sites.draw(rows)
        weights = Weights(*(each[:, resample] for each in self._site_weights))
        weights.reaches[self._river.sites.lakes_with_no_site] *= self._lakes.factor(rows)[:, 0]
        return Draws(
            life=self._life(rows),
            efficiency=np.minimum(self._efficiency.at(rows), 1),
            site_weights=weights,
            area=self.area(rows),
            density=self._density.at(rows) / 100,
            landings=self.landings(rows),
            dam_mortality=self._turbines.at(rows) / 100,
        )

    def area(self, rows: Rows) -> Floats:
        return self._area.at(rows) / float(self._river.layout.area_ha.sum())

    def landings(self, rows: Rows) -> Floats:
        return self._landings.at(rows) / 100

    def _life(self, rows: Rows) -> Life:
        central = self._river.biology.life
        silvering = self._silvering.at(rows) / central.silvering_cm[0][0]
        return replace(
            central,
            female_growth_cm_year=self._growth.at(rows),
            growth_ratio=self._growth_ratio.at(rows),
            natural_mortality=self._mortality.at(rows),
            female_share=np.clip(self._female_share.at(rows), 0, 1),
            silvering_factor=np.stack([silvering, silvering], 1),
            mass_a=central.mass_a * self._mass.at(rows) / 100,
        )

    def factor(
        self,
        name: str,
        label: Label,
        value: float,
        advice: Label,
        unit: Label = "",
        *,
        matters: bool = True,
        parameter: str = "",
        by: float | None = None,
    ) -> Uncertain:
        """A log-normal input. Its 95% range is ``by``, or else the value of ``parameter``, which
        is NAME_range unless told."""
        parameter = parameter or f"{name}_range"
        by = (by or self._river.values.number(parameter)) if matters else 1.0
        advice = advice_on(self._river, name, advice)
        return self.sampler.factor(
            name, label, value, by, unit=unit, advice=advice, parameter=parameter, **self._about
        )

    def _declare_biology(self) -> None:
        biology, life = self._river.biology, self._river.biology.life
        fitted_range = None
        if biology.growth and biology.growth_is_fitted:
            spread = np.hypot(END * biology.growth.error, np.log(_FITTED_GROWTH_RANGE))
            fitted_range = float(np.exp(spread))
        by_tagging = partial(self.factor, advice=T("Tag and recapture eels, or read their ages."))
        self._growth = by_tagging(
            "growth",
            T("Growth of females"),
            life.female_growth_cm_year[0],
            unit=T("cm a year"),
            by=fitted_range,
        )
        self._growth_ratio = by_tagging(
            "growth_ratio", T("Growth of females over that of males"), life.growth_ratio[0]
        )
        self._mortality = by_tagging(
            "natural_mortality", T("Natural mortality"), life.natural_mortality[0], unit=T("a year")
        )
        self._female_share = self.sampler.margin(
            "female_share",
            T("Share of females"),
            life.female_share[0],
            self._river.values.number("female_share_range"),
            advice=T("Sex a sample of yellow eels."),
            parameter="female_share_range",
            shown=lambda shares: np.clip(shares, 0, 1),
            **self._about,
        )
        label, advice = T("Mean length of females at silvering"), T("Measure the silver eels.")
        self._silvering = self.factor("silvering", label, life.silvering_cm[0][0], advice, "cm")
        label, advice = T("Mass at a given length"), T("Weigh the eels.")
        self._mass = self.factor("mass", label, 100, advice, _OF_THE_FIGURE)

    def _declare_surveys(self) -> None:
        river, removal = self._river, self._river.sites.removal
        self._efficiency = self.factor(
            "efficiency",
            T("Share of the eels that one pass catches"),
            river.sites.efficiency,
            T("Fish more sites in three passes."),
            matters=bool(removal.caught.any()),
            by=self._fitted_efficiency_range(),
        )
        label, advice = T("Wetted area"), T("Measure the wetted area.")
        self._area = self.factor(
            "area",
            label,
            float(river.layout.area_ha.sum()),
            advice,
            "ha",
            by=river.layout.area_range,
        )
        self._lakes = self.factor(
            "lake_density",
            T("Density in lakes, as a share of the river’s"),
            river.values.number("lake_density_percent"),
            T("Survey the largest lakes."),
            "%",
            matters=bool(river.sites.reach_m2[river.sites.lakes_with_no_site].any()),
        )
        self._density = self.factor(
            "density",
            T("Density in the river over that at the sites"),
            100,
            T("Sample the deep water too, or count the silver eels."),
            "%",
        )

    def _fitted_efficiency_range(self) -> float | None:
        """That of the fit. The part of the catch that is not split among passes may have been
        fished otherwise, and keeps the provisional range."""
        removal = self._river.sites.removal
        if removal.law.error is None:
            return None
        unsplit = removal.caught[~removal.is_split].sum() / max(removal.caught.sum(), 1)
        assumed = unsplit * np.log(self._river.values.number("efficiency_range"))
        return float(np.exp(np.hypot(END * removal.law.error * (1 - removal.efficiency), assumed)))

    def _declare_impacts(self) -> None:
        river, layout = self._river, self._river.layout
        self._landings = self.factor(
            "landings",
            T("Landings"),
            100,
            T("Check the declared landings."),
            _OF_THE_FIGURE,
            matters=any(each.any_landed for each in river.landings.values()),
        )
        self._turbines = self.factor(
            "turbines",
            T("Mortality at dams"),
            100,
            T("Track tagged silver eels past the dams."),
            _OF_THE_FIGURE,
            matters=bool(layout.turbine.any() or layout.spill.any()),
            parameter="turbine_range",
        )

    def _declare_sites(self, seed: int) -> None:
        sites = self._river.sites
        # The seed comes from the operations, so that two rivers draw their sites independently
        # while two copies of one river draw the same.
        own = zlib.crc32(self._river.survey.digest.encode())
        rng = np.random.default_rng([seed, own])
        self._site_weights, production_kg = sites.drawn(self.sampler.count, rng)
        self._sites = self.sampler.sample(
            f"river_sites_{own}",
            T("Production, by the choice of sites"),
            production_kg,
            unit="kg",
            advice=T("Fish more sites, above all in the largest reaches."),
            **self._about,
        )
