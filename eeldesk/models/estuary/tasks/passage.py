"""The passage of glass eels through a modelled estuary, under any plan and any draw."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.passage import Estuary, Fishery, Passage
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Member
from eeldesk.core.memo import Memo
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.estuary.inputs import measures as measuring
from eeldesk.models.estuary.tasks.chain import (
    Chain,
)
from eeldesk.models.estuary.tasks.draws import SurvivalDraws

_PASSAGES_KEPT = 256
#: Future recruitment is the median of this many last years.
_LEVEL_YEARS = 5


class ModelledEstuary(Estuary):
    def __init__(self, member: Member, sampler: Sampler, seed: int = 1) -> None:
        self._id, self.name, self._chain = member.id, member.name, Chain(member.inputs)
        self.covered = frozenset(self._chain.season_years.tolist())
        linked = member.inputs.recruits
        self._years = self._chain.season_years if linked is None else linked.years
        kg = self._chain.season_kg if linked is None else linked.kg
        self._in_kg = not np.isnan(kg).any()
        self._kg, self._recruitment = kg, sampler.recruitment(linked, self._years, self.name)
        self._passages = Memo[Passage](_PASSAGES_KEPT)
        self._span = (max(self.covered), max(self.covered))
        is_fishery = self._chain.estuary.gears.is_fishery
        shown: dict[Impact, bool] = {
            "glass_eel_fishing": bool(is_fishery.any()),
            "intakes": not is_fishery.all(),
        }
        self.assessed = frozenset(impact for impact, given in shown.items() if given)
        self._spread, self._drawn = SurvivalDraws(self._chain, sampler.count, seed), None
        if not self._spread.exact:
            self._drawn = sampler.sample(
                "estuary",
                T("Estuary survival"),
                100 * self._spread.survival(self._chain.own_cases(())[-1], sampler.rows)[0],
                owner=self.name,
                node=member.id,
                parameter="range_percent",
                unit="%",
                advice=T(
                    "Record the daily glass eel catch and effort for two seasons, to "
                    "calibrate the estuary."
                ),
            )
        latest = self._chain.fate(self._chain.own_cases(())[-1]).survival
        self._other_years = sampler.factor(
            "estuary_other_years",
            T("Estuary survival in past years without data"),
            1.0,
            member.inputs.values.number("other_years_range"),
            owner=self.name,
            node=member.id,
            parameter="other_years_range",
            unit="%",
            shown=lambda factor: 100 * latest**factor,
            advice=T(
                "Have the archives searched for the licences and fishing dates of the ten "
                "earlier seasons."
            ),
        )
        names = self._chain.fisheries
        self.fisheries = tuple(
            Fishery(
                T(
                    "{name}: {value}",
                    name=self.name,
                    value=T("glass eels") if len(names) == 1 else name,
                ),
                True,
                self._in_kg,
            )
            for name in names
        )

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        measures = plan.on(self._id)
        asked = repr([(m.kind, m.values, m.start_year) for m in measures])
        # Habitats ask for different years, and one passage over all of them serves each.
        first, last = self._span = (
            min(self._span[0], int(years.min())),
            max(self._span[1], int(years.max())),
        )
        found = self._passages.get(
            (asked, timeline, rows.tobytes(), first, last),
            lambda: self._passage(measures, timeline, np.arange(first, last + 1), rows),
        )
        return Passage(*(by_year[:, years - first] for by_year in found))

    def _passage(
        self, measures: Sequence[Measure], timeline: Timeline, years: Years, rows: Rows
    ) -> Passage:
        # The share that gets through depends on the number of recruits only under a quota.
        quota = any(measure.kind == measuring.QUOTA for measure in measures)

        def recruits_kg(kg: Floats) -> Floats:
            if not (self._in_kg or quota):
                return timeline.recruitment_factor(years)
            future = np.median(kg[-_LEVEL_YEARS:])
            return np.interp(years, self._years, kg, right=future) * timeline.recruitment_factor(
                years
            )

        chain, central_kg = self._chain, recruits_kg(self._kg)
        central = chain.passage(measures, years, central_kg, timeline.year)
        draws = self._drawn.draw(rows) if self._drawn else np.zeros(1, np.intp)
        survival = usual = np.array([central.survival, central.survival_fishing_alone])[:, None]
        if draws.any():
            survival = np.zeros((2, len(draws), len(years)))
            for case, at, weight in chain.cases(measures, years, central_kg, timeline.year):
                survival[:, :, at] += self._spread.survival(case, draws)[..., None] * weight
        if quota and ((factors := self._recruitment(rows)) != 1).any():
            each = [
                chain.passage(measures, years, recruits_kg(self._kg * f), timeline.year)
                for f in factors
            ]
            drawn = np.array([[d.survival, d.survival_fishing_alone] for d in each]).swapaxes(0, 1)
            survival = np.minimum(survival * drawn / np.maximum(usual, 1e-300), 1)
        # A season stands for the years that have none, but their mortality may have been far from
        # its own. The future is an assumption, and is not drawn.
        unknown = (years <= timeline.year) & ~np.isin(years, chain.season_years)
        if unknown.any() and ((factor := self._other_years.factor(rows)) != 1).any():
            survival = survival ** np.where(unknown, factor, 1.0)
        return Passage(survival[0], survival[1], central.catch_kg.T)
