"""The estuary, habitats and turbines whose figures are typed in place of a model."""

import math
from functools import partial

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.impacts import IN_THE_ESTUARY
from eeldesk.core.habitat.interface import Proportional, Question, Site
from eeldesk.core.habitat.passage import Estuary, Fishery, Passage
from eeldesk.core.habitat.place import Typed, latest
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.habitat.yearwise import Yearwise
from eeldesk.core.parameters import Values
from eeldesk.core.text import Label, T
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, SPARE_HABITAT, SPARE_TURBINES
from eeldesk.models.basin.model.survival import (
    caught,
    caught_this_year,
    estuary_survivals,
    turbine_survival,
    typed_mortalities,
)


def _rate(label: Label, survival_percent: Typed) -> tuple[Label, float]:
    """The label and mortality rate of a series' last survival that is neither 0 nor 100%."""
    label, percent = latest(label, {y: p for y, p in survival_percent.items() if 0 < p < 100})
    return label, -math.log(percent / 100)


def _surviving(rate: Floats) -> Floats:
    return 100 * np.exp(-rate)


class TypedEstuary(Estuary):
    assessed = IN_THE_ESTUARY

    def __init__(self, settled_percent: Typed, values: Values, sampler: Sampler) -> None:
        self._settled_percent = settled_percent
        self._fishing_share = values.number("estuary_fishing_percent") / 100
        self.name = T("Estuary")
        self._rate = sampler.factor(
            "settled",
            *_rate(T("Survival of glass eels"), settled_percent),
            values.number("settled_range"),
            owner=self.name,
            unit="%",
            shown=_surviving,
            parameter="settled_range",
            advice=T(
                "Mark and recapture glass eels for two seasons, to measure the share that is "
                "caught."
            ),
        )
        self.fisheries = (Fishery(T("Glass eel fishery"), True, False),)
        self.covered = dated(settled_percent)

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        settled = timeline.spread(self._settled_percent, years) / 100
        fishing, other = typed_mortalities(settled, self._rate.factor(rows), self._fishing_share)
        left = partial(plan.left, SPARE_ESTUARY, years, data=self._settled_percent)
        fishing, other = fishing * left(cause="fishing"), other * left(cause="other")
        return Passage(*estuary_survivals(fishing, other), caught(fishing[:1], other[:1]))


class TypedHabitat(Proportional):
    """A habitat from another study. With no survival typed, it stands for unassessed ones."""

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        self._survival_percent = site.place.typed("survival_percent") or {None: 100.0}
        self._fishing_percent = site.place.typed("fishing_percent") or {None: 100.0}
        self._rate = site.ranged(
            "survival",
            *_rate(T("Survival"), self._survival_percent),
            unit="%",
            shown=_surviving,
            advice=T("Measure 300 yellow eels, and record the landings for a year."),
        )
        if not site.place.typed("survival_percent"):
            self.assessed = frozenset()
        self._date(dated(self._survival_percent))
        self.fisheries = (Fishery(self.name, False, False),)

    def _mortality(self, question: Question) -> tuple[Floats, Floats, Floats]:
        timeline, years = question.timeline, question.years
        fishing_before, other_before = typed_mortalities(
            timeline.spread(self._survival_percent, years) / 100,
            self._rate.factor(question.rows),
            timeline.spread(self._fishing_percent, years) / 100,
        )
        left = partial(
            question.plan.left,
            SPARE_HABITAT,
            years,
            habitat=self.name,
            build_up_years=max(self.lag_years, 1),
            data=self._survival_percent,
        )
        fishing, other = fishing_before * left(cause="fishing"), other_before * left(cause="other")
        this_year = fishing_before * left(cause="fishing", at_once=True)
        return fishing, other, caught_this_year(fishing, other, this_year)

    def yearwise(self, question: Question) -> Yearwise:
        fishing, other, _catch = self._mortality(question)
        method = "A survival that was assessed elsewhere is used as it was typed for that year."
        return Yearwise(np.exp(-fishing[0]), np.exp(-fishing[0] - other[0]), method)


class Turbines:
    """The turbines between a habitat and the sea."""

    def __init__(self, site: Site) -> None:
        self._name, self._killed_percent = site.place.name, site.turbine_percent or {None: 0.0}
        killed = self._killed_percent
        self._rate = site.ranged(
            "turbine",
            *_rate(T("Turbine mortality"), {year: 100 - p for year, p in killed.items()}),
            unit="%",
            shown=lambda rate: 100 - _surviving(rate),
            advice=T("Track 50 tagged silver eels through the dams."),
        )

    def survival(self, question: Question) -> Floats:
        """[row, year]: the share of the silver eels that pass them."""
        years, typed = question.years, self._killed_percent
        return turbine_survival(
            question.timeline.spread(typed, years) / 100,
            self._rate.factor(question.rows),
            question.plan.left(SPARE_TURBINES, years, habitat=self._name, data=typed),
        )
