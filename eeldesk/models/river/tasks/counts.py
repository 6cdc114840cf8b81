"""The level that counts and measured silver eels give to the estimate from the surveys.

The mean mass is settled first, since it turns landings, and counts given in kg, into eels.
"""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.habitat.equations import END
from eeldesk.core.habitat.uncertainty import Rows, Uncertain
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import Label, T
from eeldesk.models.river.inputs.river import River, Source
from eeldesk.models.river.model import counts as equations
from eeldesk.models.river.model import fishing
from eeldesk.models.river.model.counts import LEAST_EXPECTED, Weighing
from eeldesk.models.river.model.escapement import NOTHING_KG
from eeldesk.models.river.model.network import SEA
from eeldesk.models.river.records import BySource, Estimate, Level, SurveyedRun
from eeldesk.models.river.tasks.draws import UncertainInputs

#: The mass of a silver eel where the surveys found none. It only keeps the ratios defined.
_ANY_EEL_KG = 0.3
#: A count that is a smaller part than this of the production says no more for being small.
_LEAST_COUNTED_SHARE = 0.05


class _Errors(NamedTuple):
    """Of some observations: their lasting bias, and the luck of the seasons observed."""

    bias: Uncertain
    seasons: Uncertain

    def at(self, rows: Rows) -> Floats:
        return self.bias.at(rows) / 100 * self.seasons.at(rows) / 100


def _eel_kg(kg: Floats, eels: Floats) -> Floats:
    return np.where(eels > LEAST_EXPECTED, kg / np.maximum(eels, LEAST_EXPECTED), _ANY_EEL_KG)


class Evidence:
    def __init__(
        self, river: River, uncertain: UncertainInputs, trial: UncertainInputs, alone: Estimate
    ) -> None:
        """``alone`` is what the surveys give in the draws of ``trial``, which tell how sure they
        are. Those draws are always the same, so no central figure depends on the seed."""
        self._river, self._counts, self._masses = river, river.usable_counts, river.mean_masses
        values, rows, run = river.values, trial.sampler.rows, alone.surveyed_run
        self._entering = alone.entering[:, :1]
        #: By count: the nearest year of the surveys, and the share of the river above it.
        self._nearest = np.clip(self._counts.years, river.years[0], river.last_year)
        self._above = np.array([self._share_above(dam) for dam in self._counts.dam[:, None]])
        recent_kg = _eel_kg(river.recent_mean(run.kg), river.recent_mean(run.eels))
        self._surveyed_g = 1000 * float(recent_kg[0])
        self._mass_range = equations.range_left(recent_kg[1:], values.number("mean_mass_range"))
        #: None where nothing was measured, or nothing counted.
        self.of_mass: Weighing | None = None
        self.of_number: Weighing | None = None

        mass = self._declare_mass(trial).at(rows) / 100
        if len(self._masses.kg):
            ratios = self._mass_ratios(run, mass)
            bias_range, error = values.number("silver_eels_range"), self._masses.sampling_error
            self.of_mass = equations.weighing(ratios, bias_range, sampling_error=error)
            errors = self._declare_measured(trial, self.of_mass).at(rows)
            mass = mass * equations.weighed_factor(ratios + np.log(errors), self.of_mass.weight)
        if len(self._counts.years):
            counted, _, landed, reaching = self._at_the_counters(run, mass)
            share = (counted / np.maximum(counted + landed * reaching, LEAST_EXPECTED))[:, 0]
            ratios = self._count_ratios(run, mass, np.ones(1))
            self._excess = equations.excess(ratios[:, :1])
            self.of_number = equations.weighing(
                ratios - self._excess,
                values.number("counts_range"),
                max(float(share[counted[:, 0] > 0].mean()), _LEAST_COUNTED_SHARE)
                if counted[:, 0].any()
                else 1.0,
            )
            self.of_number = self._carried(self.of_number)

        self._mass = self._declare_mass(uncertain)
        self._measured = self.of_mass and self._declare_measured(uncertain, self.of_mass)
        self._counted = self.of_number and self._declare_counted(uncertain, self.of_number)
        self._carrying = self._declare_carrying(uncertain, self.of_number) if self.of_number else []
        if river.source == "counts" and not self.can_scale(run):
            text = T(
                "According to the surveys, no silver eel passes the place where they were "
                "counted, so the counts cannot be used alone."
            )
            raise InputError(Problem(text=text, parameter="scale_to_counts"))

    def can_scale(self, run: SurveyedRun) -> bool:
        """Whether the counts can set the level alone."""
        if not self.of_number:
            return True
        _, produced, _, reaching = self._at_the_counters(run, np.ones(1))
        return bool((produced * reaching)[:, 0].sum() >= LEAST_EXPECTED)

    def level(self, run: SurveyedRun, rows: Rows, source: Source | None = None) -> Level:
        """From ``source``, or else from the one that the user chose."""
        source = source or self._river.source
        mass, number = self._mass.at(rows) / 100, np.ones(len(rows))
        if source == "surveys":
            return Level(number, mass)
        if self.of_mass and self._measured:
            ratios = self._mass_ratios(run, mass) + np.log(self._measured.at(rows))
            weight = 1.0 if source == "counts" else self.of_mass.weight
            mass = mass * equations.weighed_factor(ratios, weight)
        if self.of_number and self._counted:
            errors = self._counted.at(rows)
            carried = np.prod([each.at(rows) / 100 for each in self._carrying], 0)
            if source == "counts":
                return Level(carried * self._scaled_to_counts(run, mass, errors), mass)
            ratios = self._count_ratios(run, mass, errors) - self._excess + np.log(carried)
            number = equations.weighed_factor(ratios, self.of_number.weight)
        return Level(number, mass)

    def by_source(self, run: SurveyedRun, rows: Rows) -> dict[Source, BySource]:
        """The three estimates, or none if the surveys are the only evidence."""
        sources: list[Source] = ["surveys", "counts", "both"]
        if not (self.of_number or self.of_mass):
            return {}
        if not self.can_scale(run):
            sources.remove("counts")
        found, mean = {}, self._river.recent_mean
        for source in sources:
            number, mass = self.level(run, rows, source)
            kg = np.maximum(number * mass * run.kg, NOTHING_KG)
            left_kg = fishing.after_silver_fishing(kg, run.landed_kg, self._river.sites.recent)
            escaping_kg = mean(left_kg) * run.arriving[SEA]
            found[source] = BySource(number * mean(run.eels), mean(kg), escaping_kg)
        return found

    def _share_above(self, dams: Integers) -> float:
        """The share of the production that comes down to any of these places."""
        if SEA in dams:
            return 1.0
        passing = np.ones((len(self._river.layout.dams), 1))
        passing[dams] = 0
        return float(1 - self._river.layout.network.arriving(self._entering, passing)[SEA, 0])

    def _carried(self, weighing: Weighing) -> Weighing:
        """With the errors of counts that are of part of the river, or of other years."""
        counts = self._counts
        seasons, first = np.unique(counts.years, return_index=True)
        above = [self._share_above(counts.dam[counts.years == each]) for each in seasons]
        place, years = equations.carried_variances(
            weighing.model_variance,
            float(1 - np.mean(above)),
            float(np.abs(seasons - self._nearest[first]).mean()),
            self._river.values.number("projection_range"),
        )
        return replace(weighing, place_variance=place, years_variance=years)

    def _mass_ratios(self, run: SurveyedRun, mass: Floats) -> Floats:
        """[season, row]: the logarithm of the measured mean mass over the model's."""
        seen = self._masses
        model_kg = mass * _eel_kg(seen.years @ run.kg, seen.years @ run.eels)
        return equations.by_season(np.log(seen.kg[:, None] / model_kg), seen.season)

    def _at_the_counters(
        self, run: SurveyedRun, mass: Floats
    ) -> tuple[Floats, Floats, Floats, Floats]:
        """[count, row]: the eels counted, produced and landed, and the share that gets there."""
        counts = self._counts
        year = self._nearest - self._river.years[0]
        eel_kg = mass * _eel_kg(run.kg[year], run.eels[year])
        number = counts.number[:, None]
        counted = np.where(np.isnan(number), counts.kg[:, None] / eel_kg, number)
        return counted, run.eels[year], run.landed_kg[year] / eel_kg, run.arriving[counts.dam]

    def _count_ratios(self, run: SurveyedRun, mass: Floats, errors: Floats) -> Floats:
        counted, *others = self._at_the_counters(run, mass)
        ratios = equations.count_ratios(counted * errors, *others)
        return equations.by_season(ratios, self._counts.years, self._above)

    def _scaled_to_counts(self, run: SurveyedRun, mass: Floats, errors: Floats) -> Floats:
        """The counts are matched in kg if any has a mass, or else in number. Those outside the
        years of the surveys serve only if there is no other."""
        counts = self._counts
        inside = counts.years == self._nearest
        used = inside | ~inside.any()
        counted, produced, landed, reaching = (x[used] for x in self._at_the_counters(run, mass))
        if (known := used & ~np.isnan(counts.kg)).any():
            year = self._nearest[known] - self._river.years[0]
            counted, reaching = counts.kg[known, None], run.arriving[counts.dam[known]]
            produced, landed = mass * run.kg[year], run.landed_kg[year]
        return equations.count_scale(counted.sum(0) * errors, produced, landed, reaching)

    def _declare_mass(self, inputs: UncertainInputs) -> Uncertain:
        return inputs.factor(
            "mean_mass",
            T("Mean mass of a silver eel according to the surveys"),
            100,
            T("Weigh or measure 100 silver eels a season for three seasons."),
            "g",
            by=self._mass_range,
            stands_for=self._surveyed_g,
        )

    def _declare_measured(self, inputs: UncertainInputs, weighing: Weighing) -> _Errors:
        grams = 1000 * float(self._masses.kg.mean())
        return _Errors(
            inputs.factor(
                "silver_eels",
                T("Mean mass of a silver eel, if the gear misses some sizes"),
                100,
                T(
                    "Catch and measure silver eels with a second kind of gear for one "
                    "season, to check that no size is missed."
                ),
                "g",
                stands_for=grams,
            ),
            inputs.factor(
                "measured_seasons",
                T("Mean mass of a silver eel over many seasons"),
                100,
                T("Measure 100 silver eels a season for three more seasons."),
                "g",
                stands_for=grams,
                parameter="silver_eels_range",
                by=weighing.season_range,
            ),
        )

    def _declare_carrying(self, inputs: UncertainInputs, weighing: Weighing) -> list[Uncertain]:
        errors = (
            (
                "uncounted_water",
                T("Silver eels that do not pass the counter"),
                T("Count the silver eels near the river’s mouth for three seasons."),
                weighing.place_variance,
            ),
            (
                "uncounted_years",
                T("Change in the stock between the counts and the surveys"),
                T("Fish the sites and count the silver eels in the same three years."),
                weighing.years_variance,
            ),
        )
        return [
            inputs.factor(
                name,
                label,
                100,
                advice,
                T("index, base 100"),
                parameter="counts_range",
                by=float(np.exp(END * np.sqrt(variance))),
            )
            for name, label, advice, variance in errors
            if variance > LEAST_EXPECTED
        ]

    def _mean_count(self) -> tuple[float, Label]:
        """With its unit. Counts at several places, or in mixed units, have no single mean."""
        counts = self._counts
        units = ((counts.number, T("eels a season")), (counts.kg, T("kg a season")))
        for values, unit in units:
            if len(np.unique(counts.dam)) == 1 and values.mean() > 0:
                return float(values.mean()), unit
        return 100, T("% of the eels counted")

    def _declare_counted(self, inputs: UncertainInputs, weighing: Weighing) -> _Errors:
        counted, unit = self._mean_count()
        return _Errors(
            inputs.factor(
                "counts",
                T("Silver eels that really pass the counter"),
                100,
                T(
                    "Release 100 marked silver eels above the counter to learn what share "
                    "it detects."
                ),
                unit,
                stands_for=counted,
            ),
            inputs.factor(
                "counted_seasons",
                T("Size of the run, as few seasons were counted"),
                100,
                T("Count the silver eels for three more seasons."),
                unit,
                stands_for=counted,
                parameter="counts_range",
                by=weighing.season_range,
            ),
        )
