"""The cohorts behind a river's silver eels: their recruitment, and their way past the estuary."""

from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.interface import Question
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.uncertainty import Rows
from eeldesk.core.monitor import Monitor
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.model import cohorts
from eeldesk.models.river.model.life import SEXED_CM
from eeldesk.models.river.records import Estimate
from eeldesk.models.river.tasks.estimate import Estimator


class Arrivals(NamedTuple):
    """Every cohort that gives silver eels in the years asked for."""

    years: Years
    #: [cohort, row]: the share of its glass eels that settled (%S/R), with no new measure.
    settled: Floats
    #: The share of the recent years' silver eels that each gave.
    recent_share: Floats


class Cohorts:
    def __init__(self, estimator: Estimator, estuary: Estuary) -> None:
        river, uncertain = estimator.river, estimator.uncertain
        self._river, self._estuary, self._central = river, estuary, estimator.central
        life, eels = river.biology.life, estimator.central.eels_by_length[:, 0]
        #: The share of a year's silver eels that arrived 0, 1, 2… years before.
        self.by_age = life.silver_by_age(eels)
        #: The cohort that each year's young eels stand for.
        self._surveyed = river.years - round(life.age_at(cohorts.mean_young_cm(eels)))
        #: The oldest cohort that is still under 30 cm.
        self._first_young = river.last_year - round(life.age_at(SEXED_CM)) + 1
        self._first = int(min(self._surveyed[0], river.years[0] - len(self.by_age)))
        self._recruits = recruits = river.inputs.recruits
        if recruits:
            self._error = uncertain.sampler.recruitment(recruits, recruits.years, uncertain.owner)

    def arrivals(self, question: Question) -> Arrivals:
        river = self._river
        years = np.arange(self._first, max(question.years.max(), river.last_year) + 1)
        settled = self._estuary.passage(Plan(), question.timeline, years, question.rows).settled
        recent_share = cohorts.silvering(river.recent_years, years, self.by_age).mean(0)
        return Arrivals(years, np.maximum(settled.T, 1e-6), recent_share)

    def recruitment_kg(self, years: Years, rows: Rows) -> Floats:
        """[cohort, row], or ones with no link. Years beyond the link's take the mean of its three
        nearest."""
        if not self._recruits:
            return np.ones((len(years), 1))
        known, kg = self._recruits.years, self._recruits.kg * self._error(rows)
        weights = np.array([np.interp(years, known, one) for one in np.eye(len(known))]).T
        for beyond, ends in (
            (years < known[0], known[:RECENT_YEARS]),
            (years > known[-1], known[-RECENT_YEARS:]),
        ):
            weights[beyond] = np.isin(known, ends) / len(ends)
        found: Floats = weights @ kg.T
        return found

    def young_percent(self, timeline: Timeline) -> float:
        """The production that the young eels of the latest surveys promise, over today's."""
        question = Question(Plan(), timeline, self._river.years, CENTRAL, Monitor())
        arrivals = self.arrivals(question)
        strength = self.strength(question, arrivals, self._central)
        return float(100 * strength[self._surveyed[-1] - arrivals.years[0], 0])

    def strength(self, question: Question, arrivals: Arrivals, estimate: Estimate) -> Floats:
        """[cohort, row], against the cohorts that gave the recent silver eels: equation 21."""
        years = arrivals.years
        settlers = self.recruitment_kg(years, question.rows) * arrivals.settled
        strength = cohorts.strength(years, self._surveyed, estimate.young_index, settlers)
        strength = cohorts.relative_strength(strength, arrivals.recent_share)
        ceiling = estimate.young_potential_kg / self._river.recent_mean(estimate.unfished_kg)
        latest = strength[self._surveyed[-1] - years[0]]
        strength = cohorts.capped(strength, years >= self._first_young, latest, ceiling)
        return strength * question.timeline.recruitment_factor(years)[:, None]
