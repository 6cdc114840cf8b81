"""The inputs of a river that are not exact."""

from dataclasses import replace
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.interface import B0_ADVICE
from eeldesk.core.habitat.uncertainty import END, Rows, Sampler, Uncertain
from eeldesk.core.parameters import Values
from eeldesk.core.text import Label, T
from eeldesk.models.river.model.life import Life
from eeldesk.models.river.tasks.biology import Biology

#: Tags and otoliths come from some of the eels in some of the water: a fit is no surer than this.
_FITTED_GROWTH_RANGE = 1.2


class Drawn:
    """``used`` says which inputs move this river's answer. The others are held exact."""

    def __init__(
        self,
        values: Values,
        biology: Biology,
        used: set[str],
        efficiency: float,
        area_ha: float,
        sampler: Sampler,
        about: dict[str, Any],
    ) -> None:
        self._life = life = biology.life
        self._values, self._sampler, self._about = values, sampler, about

        def factor(
            name: str,
            label: Label,
            value: float,
            advice: Label,
            unit: Label = "",
            by: float | None = None,
            edits: str = "",
        ) -> Uncertain:
            edits = edits or f"{name}_range"
            by = values.number(edits) if by is None else by
            return sampler.factor(
                name, label, value, by, unit=unit, advice=advice, parameter=edits, **about
            )

        def if_used(name: str) -> float | None:
            return None if name in used else 1.0

        fitted = None
        if biology.growth and biology.growth_is_fitted:
            fitted = float(
                np.exp(np.hypot(END * biology.growth.error, np.log(_FITTED_GROWTH_RANGE)))
            )
        tag, share = T("Tag and recapture eels, or read their ages."), T("% of the figure given")
        self._growth = factor(
            "growth",
            T("Growth of females"),
            life.female_growth_cm_year[0],
            tag,
            T("cm a year"),
            fitted,
        )
        sex = T("Sex a sample of yellow eels, or measure the silver eels.")
        self._ratio = factor(
            "growth_ratio", T("Growth of females over that of males"), life.growth_ratio[0], tag
        )
        self._mortality = factor(
            "natural_mortality", T("Natural mortality"), life.natural_mortality[0], tag, T("a year")
        )
        self._female = sampler.margin(
            "female_share",
            T("Share of females"),
            life.female_share[0],
            values.number("female_share_range"),
            advice=sex,
            parameter="female_share_range",
            shown=lambda shares: np.clip(shares, 0, 1),
            **about,
        )
        self._silvering = factor(
            "silvering",
            T("Mean length of females at silvering"),
            life.silvering_cm[0][0],
            T("Measure the silver eels."),
            "cm",
        )
        self._mass = factor("mass", T("Mass at a given length"), 100, T("Weigh the eels."), share)
        self._efficiency = factor(
            "efficiency",
            T("Share of the eels that one pass catches"),
            efficiency,
            T("Fish some sites in three passes."),
            by=if_used("efficiency"),
        )
        self._area = factor("area", T("Wetted area"), area_ha, T("Measure the wetted area."), "ha")
        self._area_ha = area_ha
        self._density = factor(
            "density",
            T("Density in the river over that at the sites"),
            100,
            T("Sample the deep water too, or count the silver eels."),
            "%",
            if_used("density"),
        )
        self._landings = factor(
            "landings",
            T("Landings"),
            100,
            T("Check the declared landings."),
            share,
            if_used("landings"),
        )
        self._turbines = factor(
            "turbines",
            T("Mortality at dams"),
            100,
            T("Track tagged silver eels past the dams."),
            share,
            if_used("turbines"),
            "turbine_range",
        )
        self._counts = factor(
            "counts",
            T("Silver eel counts"),
            100,
            T("Measure the share of the run that is counted."),
            share,
            if_used("counts"),
        )
        self._dropped: Uncertain | None = None

    def widen_for_dropped_sites(self, ratio: float) -> None:
        """Today's sites may stand for the river, or all those ever fished may. ``ratio`` is how
        much the second view would change the stock. One draw in six takes it whole, half take
        none of it, and the others lie between."""
        ends = sorted((100, 100 * ratio))
        self._dropped = self._sampler.factor(
            "sites_dropped",
            T("Sites no longer fished"),
            100,
            float(np.exp(END * abs(np.log(ratio)))),
            unit=T("% of the estimate"),
            advice=T("Fish the former sites again."),
            shown=lambda percent: np.clip(percent, ends[0], ends[1]),
            **self._about,
        )

    def b0(self, name: str, label: Label, unit: Label, value: float, edits: str) -> Uncertain:
        return self._sampler.factor(
            name,
            label,
            value,
            self._values.number(edits),
            unit=unit,
            advice=B0_ADVICE,
            parameter=edits,
            **self._about,
        )

    def life(self, rows: Rows) -> Life:
        silvering = self._silvering.at(rows) / self._life.silvering_cm[0][0]
        return replace(
            self._life,
            female_growth_cm_year=self._growth.at(rows),
            growth_ratio=self._ratio.at(rows),
            natural_mortality=self._mortality.at(rows),
            female_share=np.clip(self._female.at(rows), 0, 1),
            silvering_factor=np.stack([silvering, silvering], 1),
            mass_a=self._life.mass_a * self._mass.at(rows) / 100,
        )

    def efficiency(self, rows: Rows) -> Floats:
        return np.minimum(self._efficiency.at(rows), 1)

    # Each of the following multiplies the figure given.

    def area(self, rows: Rows) -> Floats:
        return self._area.at(rows) / self._area_ha

    def density(self, rows: Rows) -> Floats:
        dropped = self._dropped.shown(self._dropped.at(rows)) if self._dropped else 100
        return self._density.at(rows) / 100 * dropped / 100

    def landings(self, rows: Rows) -> Floats:
        return self._landings.at(rows) / 100

    def counts(self, rows: Rows) -> Floats:
        return self._counts.at(rows) / 100

    def dam_rate(self, rows: Rows) -> Floats:
        """Of each dam's mortality as a rate, so that none passes 100%."""
        return self._turbines.at(rows) / 100
