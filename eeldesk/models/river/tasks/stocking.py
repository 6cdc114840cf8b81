"""The stocked eels among a river's silver eels: those of past releases, and those of a plan.

The surveys already hold the eels stocked in the past. Their silver eels are therefore taken out of
the wild ones, and never added to Bcurrent. Only releases that no survey has seen yet add to it.
"""

from collections.abc import Sequence
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.interface import Question
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.uncertainty import Rows
from eeldesk.core.memo import Memo
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.releases import WHOLE_RIVER, Releases
from eeldesk.models.river.inputs.stocking import STOCK
from eeldesk.models.river.model import stocking
from eeldesk.models.river.model.life import SEXED_CM, YOUNG_CM
from eeldesk.models.river.tasks import dams
from eeldesk.models.river.tasks.estimate import Estimator

#: By reach: kg of silver eels before any human-caused mortality, [year, row].
_ByReach = dict[int, Floats]


class _Past(NamedTuple):
    #: The part of the production, as surveyed or projected, that is not wild.
    not_wild: _ByReach
    #: The part of that which comes from real releases.
    real: _ByReach


class Stocking:
    def __init__(self, estimator: Estimator) -> None:
        self._estimator, self._river = estimator, estimator.river
        river, past = estimator.river, estimator.river.releases
        self._survival = estimator.uncertain.factor(
            "stocking_survival",
            T("Survival of stocked glass eels after their release"),
            river.values.number("stocking_survival"),
            T(
                "Mark all the glass eels stocked in one year, and look for them in the next "
                "three years’ surveys."
            ),
        )
        self._yields: Memo[Floats] = Memo(64)
        # The surveys see a release once its eels are of the usual length of the young ones.
        to_grow_cm = np.maximum((YOUNG_CM + SEXED_CM) / 2 - past.length_cm, 0)
        seen_in = past.year + np.rint(to_grow_cm / river.biology.life.female_growth_cm_year[0])
        is_seen = seen_in <= river.last_year
        self._seen, self._unseen = past.where(is_seen), past.where(~is_seen)
        self._latest_seen = past.where(is_seen & (seen_in > river.last_year - RECENT_YEARS))

    def wild_share(self, rows: Rows, years: Years, unfished: Floats) -> Floats | float:
        """[year, row]: the share of the ``unfished`` production that was not stocked."""
        if not len(self._seen.year):
            return 1.0
        return 1 - sum(self._past(rows, years, unfished).not_wild.values()) / unfished

    def expected_kg(self, rows: Rows, years: Years) -> Floats:
        """[year, row]: what past releases should give, before it is bounded by the production."""
        nothing = np.zeros((len(years), len(rows)))
        return sum(self._silver_kg(self._seen, rows, years).values(), nothing)

    def acts(self, measures: Sequence[Measure]) -> bool:
        return len(self._river.releases.year) > 0 or any(m.kind == STOCK.name for m in measures)

    def applied(
        self, track: Track, question: Question, measures: Sequence[Measure], b0: Floats
    ) -> Track:
        """``track`` takes every eel to be wild. The result follows the wild ones through each
        impact, and adds the stocked ones at the sea."""
        river, rows, years = self._river, question.rows, question.years
        unfished = track.after_estuary.T
        past = self._past(rows, years, unfished)
        not_wild = sum(past.not_wild.values(), np.zeros_like(unfished))

        # A year that the table lists keeps its own releases, so that none counts twice.
        coming = np.setdiff1d(np.arange(river.last_year, years.max()) + 1, river.releases.year)
        planned = Releases.planned(measures, coming, river.layout.reaches, river.biology.life)
        new = [self._silver_kg(each, rows, years) for each in (self._unseen, planned)]
        # With no density dependence, B0 is the only ceiling on what the river can hold.
        held = unfished - not_wild + sum(past.real.values())
        room = np.nan_to_num(np.maximum(b0, unfished) - held, nan=np.inf, posinf=np.inf)
        new_kg = sum((kg for each in new for kg in each.values()), np.zeros_like(unfished))
        fitting = stocking.within(new_kg, room)

        reaches = {*past.not_wild, *new[0], *new[1]}
        passing = {reach: self._passing(reach, question, measures) for reach in reaches}
        fished = (track.after_fishing / track.after_estuary).T

        def escaping(by_reach: _ByReach) -> Floats:
            past_the_dams = (kg * passing[reach] for reach, kg in by_reach.items())
            return fished * sum(past_the_dams, np.zeros_like(unfished))

        taken_out = escaping(past.not_wild).T
        added = (escaping(past.real) + fitting * (escaping(new[0]) + escaping(new[1]))).T
        return replace(
            track,
            after_estuary=track.after_estuary - not_wild.T,
            after_fishing=track.after_fishing - (fished * not_wild).T,
            after_barriers=track.after_barriers - (fished * not_wild).T,
            after_turbines=np.maximum(track.after_turbines - taken_out, 0),
            with_stocking=track.with_stocking + (added - taken_out),
        )

    def _past(self, rows: Rows, years: Years, unfished: Floats) -> _Past:
        """The projection takes later cohorts to be like the last ones seen, stocked eels and all.
        Those stocked eels do not exist unless a plan releases them, so they are taken out too."""
        latest, years = self._latest_seen, np.maximum(years, self._river.years[0])
        repeats = np.arange(
            RECENT_YEARS, years.max() - latest.year.min(initial=9999) + 1, RECENT_YEARS
        )
        repeated = latest.where(np.tile(np.arange(len(latest.year)), len(repeats)))
        repeated = replace(repeated, year=repeated.year + np.repeat(repeats, len(latest.year)))
        real, assumed = (self._silver_kg(each, rows, years) for each in (self._seen, repeated))

        by_reach = self._estimator.at(rows).kg_by_reach
        found, left, total = _Past({}, {}), unfished, by_reach.sum(0)
        for reach in sorted(real):
            kg = real[reach] + (years > self._river.last_year)[:, None] * assumed.get(reach, 0.0)
            room = left if reach == WHOLE_RIVER else left * by_reach[reach] / total
            share = stocking.within(kg, room)
            found.not_wild[reach], found.real[reach] = share * kg, share * real[reach]
            if reach == WHOLE_RIVER:
                left = left - share * kg
        return found

    def _silver_kg(self, releases: Releases, rows: Rows, years: Years) -> _ByReach:
        found: _ByReach = {}
        groups = set(zip(releases.reach.tolist(), releases.length_cm.tolist(), strict=True))
        for reach, length_cm in sorted(groups):
            alike = releases.where((releases.reach == reach) & (releases.length_cm == length_cm))
            kg = stocking.silvering(years, alike.year, alike.eels, self._yield(length_cm, rows))
            found[reach] = found.get(reach, 0.0) + kg
        return found

    def _yield(self, length_cm: float, rows: Rows) -> Floats:
        def work_out() -> Floats:
            life = self._estimator.uncertain.at(rows).life
            return stocking.kg_by_delay(length_cm, life, np.minimum(self._survival.at(rows), 1))

        return self._yields.get((length_cm, rows.tobytes()), work_out)

    def _passing(self, reach: int, question: Question, measures: Sequence[Measure]) -> Floats:
        """[year, row]: the share of a reach's silver eels that passes the dams below it."""
        estimate = self._estimator.at(question.rows)
        if reach != WHOLE_RIVER:
            entering = np.zeros_like(estimate.entering)
            entering[self._river.layout.network.first[reach]] = 1
            estimate = replace(estimate, entering=entering)
        return dams.survival(self._river, estimate, measures, question.years)
