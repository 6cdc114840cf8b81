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
#: The length at which the doubt about the mass of all the eels is shown in grams.
_QUOTED_CM = 50
_OF_THE_FIGURE = T("% of the figure entered")


class UncertainInputs:
    """Declares them to the sampler. One that cannot move this river's answer is declared exact,
    so that nobody is advised to measure it."""

    def __init__(
        self,
        river: River,
        sampler: Sampler,
        seed: int,
        owner: Label = "",
        node: str | None = None,
        own_b0: bool = True,
    ) -> None:
        """``own_b0`` is false if the basin has its own B0 for this river."""
        self._own_b0 = own_b0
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
        stands_for: float | None = None,
    ) -> Uncertain:
        """A log-normal input. Its 95% range is ``by``, or else the value of ``parameter``, which
        is NAME_range unless told. ``stands_for`` is ``value`` in ``unit``, if it is not so already.
        """
        parameter = parameter or f"{name}_range"
        by = (by or self._river.values.number(parameter)) if matters else 1.0
        advice = advice_on(self._river, name, advice)
        scale = 1.0 if stands_for is None else stands_for / value
        about = {"unit": unit, "advice": advice, "parameter": parameter, **self._about}
        return self.sampler.factor(name, label, value, by, shown=lambda x: scale * x, **about)

    def _declare_biology(self) -> None:
        biology, life = self._river.biology, self._river.biology.life
        fitted_range = None
        if biology.growth and biology.growth_is_fitted:
            spread = np.hypot(END * biology.growth.error, np.log(_FITTED_GROWTH_RANGE))
            fitted_range = float(np.exp(spread))
        by_ageing = partial(self.factor, advice=T("Age 30 eels from their otoliths."))
        self._growth = by_ageing(
            "growth",
            T("Growth of females"),
            life.female_growth_cm_year[0],
            unit=T("cm a year"),
            by=fitted_range,
        )
        self._growth_ratio = by_ageing(
            "growth_ratio", T("Growth of females compared with males"), life.growth_ratio[0]
        )
        self._mortality = self.factor(
            "natural_mortality",
            T("Natural mortality"),
            life.natural_mortality[0],
            T(
                "Tag 500 yellow eels in water with no fishing, and fish for them again in each "
                "of the next three years."
            ),
            T("a year"),
        )
        self._female_share = self.sampler.margin(
            "female_share",
            T("Share of females"),
            life.female_share[0],
            self._river.values.number("female_share_range"),
            advice=T("Determine the sex of 100 yellow eels of about 30 cm."),
            parameter="female_share_range",
            unit="%",
            shown=lambda shares: 100 * np.clip(shares, 0, 1),
            **self._about,
        )
        label, advice = (
            T("Mean length of females at silvering"),
            T("Measure 100 silver eels as they leave."),
        )
        self._silvering = self.factor("silvering", label, life.silvering_cm[0][0], advice, "cm")
        label, advice = (
            T("Mass of an eel of {n} cm", n=_QUOTED_CM),
            T("Weigh 100 eels of all sizes at the next survey."),
        )
        grams = float(life.mass_a[0] * _QUOTED_CM**life.mass_b)
        self._mass = self.factor("mass", label, 100, advice, "g", stands_for=grams)

    def _declare_surveys(self) -> None:
        river, removal = self._river, self._river.sites.removal
        self._efficiency = self.factor(
            "efficiency",
            T("Share of the eels that one pass catches"),
            river.sites.efficiency,
            T("Fish 10 more sites in three passes."),
            matters=bool(removal.caught.any()),
            by=self._fitted_efficiency_range(),
        )
        label, advice = (
            T("Wetted area (B0 rises with it)") if self._b0_follows_area() else T("Wetted area"),
            T(
                "Measure the width of the river at 50 places, or map its water from aerial "
                "photographs."
            ),
        )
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
            T("Density in lakes compared with the river"),
            river.values.number("lake_density_percent"),
            T("Fish five sites in each of the largest lakes."),
            "%",
            matters=bool(river.sites.reach_m2[river.sites.lakes_with_no_site].any()),
        )
        self._density = self.factor(
            "density",
            T("Density of eels away from the sites"),
            100,
            T("Count the silver eels that leave for three seasons."),
            T("% of the density at the sites"),
        )

    def _b0_follows_area(self) -> bool:
        values = self._river.values
        per_hectare = values["b0_kg_ha"] is not None and values["b0_basis"] in (None, "area")
        return self._own_b0 and per_hectare and not values.flag("b0_fixed")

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
            T("Check the declared landings against sales records for one season."),
            _OF_THE_FIGURE,
            matters=any(each.any_landed for each in river.landings.values()),
        )
        self._turbines = self.factor(
            "turbines",
            T("Mortality at dams"),
            100,
            T("Track 50 tagged silver eels through the dams."),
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
            T("Silver eel production, estimated from the sites fished"),
            production_kg,
            unit="kg",
            advice=T("Fish twice as many sites, with most of the new ones in the largest reaches."),
            **self._about,
        )
