"""A river's Bbest and Bcurrent by year: as surveyed, then projected under measures.

Its page and its basin both take them from here, so that they agree.
"""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.interface import Question
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.stock import Track
from eeldesk.core.memo import Memo
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.river.inputs import schedule
from eeldesk.models.river.model import cohorts, escapement, fishing
from eeldesk.models.river.records import Estimate
from eeldesk.models.river.tasks import upstream
from eeldesk.models.river.tasks.cohorts import Cohorts
from eeldesk.models.river.tasks.effects import Effects
from eeldesk.models.river.tasks.estimate import Estimator
from eeldesk.models.river.tasks.pristine import Pristine
from eeldesk.models.river.tasks.stocking import Stocking


@dataclass(frozen=True, kw_only=True)
class _Baseline:
    """What the river's own measures do not change. Arrays are [year, row]."""

    estimate: Estimate
    #: The production with no human impact in the river, then with none in the estuary either.
    unfished: Floats
    bbest: Floats
    #: The shares that today's fisheries leave.
    yellow_survival: Floats
    silver_survival: Floats
    yellow_catch_kg: Floats
    #: As in `Track`.
    settled: Floats
    settled_fishing_alone: Floats


class Projection:
    def __init__(
        self,
        estimator: Estimator,
        estuary: Estuary,
        typed_b0: Callable[[Question], Floats] | None = None,
    ) -> None:
        """``typed_b0`` gives the basin's own B0 for this river, if it has one."""
        self._estimator, self._river, self._estuary = estimator, estimator.river, estuary
        self._effects = Effects(estimator)
        self.cohorts = Cohorts(estimator, estuary)
        self.stocking = Stocking(estimator)
        self.pristine = Pristine(estimator, self.cohorts, self.stocking, typed_b0)
        self._error = estimator.uncertain.factor(
            "projection",
            T("Accuracy of the projection"),
            100,
            T("Fish the same sites every year, and update the assessment each time."),
            T("% of the projection"),
        )
        self._baselines: Memo[_Baseline] = Memo(64)

    def track(self, question: Question, measures: Sequence[Measure]) -> tuple[Track, Floats]:
        """Under the river's own ``measures``, and the first row's catch by [stage, year]."""
        base, years = self._baseline(question, measures), question.years
        if question.plan.measures:
            measures = schedule.in_a_basin(self._river, measures, question.timeline.year)
        yellow_exposure, yellow_catch = self._effects.yellow(measures, years)
        reopened, passing = upstream.growth_and_survival(
            self._river, base.estimate, measures, years, self.cohorts.by_age
        )
        production, after_fishing, bcurrent = escapement.escapement(
            base.unfished * reopened,
            escapement.survival_under(base.yellow_survival, yellow_exposure),
            escapement.survival_under(base.silver_survival, self._effects.silver(measures, years)),
            passing,
        )
        track = Track(
            in_kg=True,
            bbest=(base.bbest * reopened).T,
            after_estuary=(base.unfished * reopened).T,
            after_fishing=after_fishing.T,
            after_barriers=after_fishing.T,
            after_turbines=bcurrent.T,
            with_stocking=bcurrent.T,
            settled=base.settled,
            settled_fishing_alone=base.settled_fishing_alone,
        )
        if self.stocking.acts(measures):
            track = self.stocking.applied(track, question, measures, self.pristine.kg(question))
        yellow_kg = base.yellow_catch_kg[:, 0] * yellow_catch
        return track, np.array([yellow_kg, (production - after_fishing)[:, 0]])

    def _baseline(self, question: Question, own: Sequence[Measure]) -> _Baseline:
        """It is cached, since a search or a slider tries many measures on one baseline."""
        others = [m for m in question.plan.measures if not any(m is each for each in own)]
        key = (
            question.timeline,
            question.years.tobytes(),
            question.rows.tobytes(),
            *((m.kind, m.target, m.start_year, *m.values.items()) for m in others),
        )
        return self._baselines.get(key, lambda: self._work_out_baseline(question))

    def _work_out_baseline(self, question: Question) -> _Baseline:
        river, years, rows = self._river, question.years, question.rows
        estimate = self._estimator.at(rows, question.monitor)
        production = self._extended(estimate.production_kg, years)
        today = fishing.unfished_production(production, self._extended(estimate.forgone_kg, years))
        unfished, bbest = self._unfished_and_bbest(question, estimate, today)

        token_kg = self._effects.token_landings_kg * (years > river.last_year)[:, None]
        yellow_landed = self._extended(estimate.yellow_landed_kg, years) + token_kg
        later_silver = river.landings["silver"].after(river.last_year, years)[:, None]
        later_silver = later_silver * self._estimator.uncertain.landings(rows)
        passage = self._estuary.passage(question.plan, question.timeline, years, rows)
        return _Baseline(
            estimate=estimate,
            unfished=unfished,
            bbest=bbest,
            yellow_survival=fishing.yellow_fishing_survival(
                production, today + token_kg * estimate.forgone_per_kg
            ),
            silver_survival=np.where(
                np.isnan(later_silver),
                self._extended(estimate.after_fishing_kg, years) / production,
                fishing.silver_fishing_survival(production, later_silver),
            ),
            yellow_catch_kg=unfished * (yellow_landed / today),
            settled=passage.settled,
            settled_fishing_alone=passage.settled_fishing_alone,
        )

    def _extended(self, surveyed: Floats, years: Years) -> Floats:
        """For ``years``: those before the surveys take the first, those after the recent mean."""
        river = self._river
        own = surveyed[np.clip(years - river.years[0], 0, len(river.years) - 1)]
        return np.where((years > river.last_year)[:, None], river.recent_mean(surveyed), own)

    def _unfished_and_bbest(
        self, question: Question, estimate: Estimate, today: Floats
    ) -> tuple[Floats, Floats]:
        """``today`` is the unfished production if the cohorts to come were like the recent ones."""
        river, b0 = self._river, self.pristine.kg(question)
        years = np.maximum(question.years, river.years[0])
        arrivals = self.cohorts.arrivals(question)
        shares = cohorts.silvering(years, arrivals.years, self.cohorts.by_age)
        # The recent years are estimated together, so they share one %S/R.
        is_recent = (years >= river.recent_years[0])[:, None]
        settled = np.where(
            is_recent, arrivals.recent_share @ arrivals.settled, shares @ arrivals.settled
        )
        unfished, without_losses = today, escapement.without_estuary_losses(today, settled)
        if (future := (years > river.last_year)[:, None]).any():
            strength = self.cohorts.strength(question, arrivals, estimate)
            planned = self._estuary.passage(
                question.plan, question.timeline, arrivals.years, question.rows
            ).settled.T
            error = cohorts.projection_error(
                self._error.at(question.rows) / 100, years - river.last_year
            )
            ahead = error * cohorts.projected(today, shares, strength * planned / arrivals.settled)
            unfished = np.where(future, cohorts.below_pristine(ahead, today, b0), today)
            all_settling = error * cohorts.projected(today, shares, strength / arrivals.settled)
            without_losses = np.where(future, all_settling, without_losses)
        wild = self.stocking.wild_share(question.rows, years, unfished)
        return unfished, escapement.bbest(wild * without_losses, wild * unfished, b0)
