"""A river year by year: as surveyed, then projected under measures. Its page and its basin both
ask this, so that they agree."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.interface import Question
from eeldesk.core.habitat.passage import Estuary
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.uncertainty import Rows, Uncertain
from eeldesk.core.scenarios import Measure
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.parameters import BASES
from eeldesk.models.river.model import cohorts
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED_CM, YOUNG, YOUNG_CM
from eeldesk.models.river.tasks.assessment import LEAST_SURVIVAL, NOTHING_KG, Assessment, State
from eeldesk.models.river.tasks.effects import Effects

_MOST_KEPT = 64


@dataclass(frozen=True)
class _Ground:
    """What the river's own measures do not change. Arrays are [year, row]."""

    state: State
    #: Production with no human impact in the river, then with none in the estuary either.
    unfished: Floats
    bbest: Floats
    #: The shares that today's yellow and silver fisheries leave, and the yellow catch as a share
    #: of ``unfished``.
    yellow: Floats
    silver: Floats
    yellow_catch: Floats
    settled: Floats
    settled_fishing_alone: Floats


class Course:
    def __init__(
        self,
        river: Assessment,
        estuary: Estuary,
        typed_b0: Callable[[Question], Floats] | None = None,
    ) -> None:
        """``typed_b0`` gives the basin's own B0 for this river, if it has one."""
        self._typed_b0 = typed_b0
        self.river, self._estuary, self.effects = river, estuary, Effects(river)
        self.last = int(river.years[-1])
        life, eels = river.biology.life, river.central.eels_by_length[:, 0]
        self.by_age = life.silver_by_age(eels)
        young_cm = (
            np.average(LENGTHS_CM[YOUNG], weights=eels[YOUNG]) if eels[YOUNG].any() else YOUNG_CM
        )
        #: The cohort that each year’s young eels stand for, and the first still under 30 cm.
        self._seen = river.years - round(life.age_at(float(young_cm)))
        self._first_young = self.last - round(life.age_at(SEXED_CM)) + 1
        self._first = int(min(self._seen[0], river.years[0] - len(self.by_age)))
        self._recruits = recruits = river.inputs.recruits
        self._recruit_draws = (
            river.sampler.recruitment(recruits, recruits.years, river.owner) if recruits else None
        )
        values = river.values
        given = [name for name, parameter in BASES.items() if values[parameter.name] is not None]
        linked = (
            ["recruitment"]
            if recruits and recruits.reference_kg and "recruitment" not in given
            else []
        )
        #: The bases of B0 that can be worked out, and the one that the verdict rests on.
        self.bases = [*given, *linked]
        if river.mean(river.central.production_kg + river.central.forgone_kg)[0] < 1e3 * NOTHING_KG:
            # A share of nothing says nothing of what there once was.
            self.bases = [basis for basis in self.bases if basis != "recruitment"]
        chosen = values.text("b0_basis") or next(iter(self.bases), None)
        self.basis = chosen if chosen in self.bases and not typed_b0 else None
        self._b0_input: Uncertain | None = None
        if self.basis in given:
            parameter = BASES[self.basis or ""]
            edits = {
                "area": "b0_kg_ha_range",
                "recruitment": "recruitment_range",
                "typed": "b0_range",
            }
            self._b0_input = river.drawn.b0(
                "b0",
                parameter.label,
                parameter.unit,
                values.number(parameter.name),
                edits[self.basis or ""],
            )
        self._kept: dict[tuple[object, ...], _Ground] = {}

    def _recruitment(self, arrived: Years, rows: Rows) -> Floats:
        """[cohort, row], in kg. Years beyond the link's take the mean of its three nearest."""
        if not self._recruits or not self._recruit_draws:
            return np.ones((len(arrived), 1))
        known, kg = self._recruits.years, self._recruits.kg * self._recruit_draws(rows)
        weights = np.array([np.interp(arrived, known, one) for one in np.eye(len(known))]).T
        for beyond, ends in (
            (arrived < known[0], known[:RECENT_YEARS]),
            (arrived > known[-1], known[-RECENT_YEARS:]),
        ):
            weights[beyond] = np.isin(known, ends) / len(ends)
        found: Floats = weights @ kg.T
        return found

    def _past(self, question: Question) -> tuple[Years, Floats, Floats]:
        """Every cohort that matters, its %S/R with no new measure [cohort, row], and the share of
        the recent years' silver eels that each gave."""
        arrived = np.arange(self._first, max(question.years.max(), self.last) + 1)
        settled = self._estuary.passage(Plan(), question.timeline, arrived, question.rows).settled
        recent = cohorts.silvering(self.river.years[self.river.recent], arrived, self.by_age).mean(
            0
        )
        return arrived, np.maximum(settled.T, 1e-6), recent

    def b0(self, question: Question, basis: str | None = None) -> Floats:
        """[row]: on the chosen basis, or else on ``basis``, whose own figure is then not drawn."""
        river, rows, basis = self.river, question.rows, basis or self.basis
        if basis is None:
            return self._typed_b0(question)[:, 0] if self._typed_b0 else np.full(1, np.nan)
        figure = np.full(1, river.values.optional(BASES[basis].name), float)
        if basis == self.basis and self._b0_input:
            figure = self._b0_input.at(rows)
        if basis == "typed":
            return figure
        if basis == "area":
            return figure * river.layout.pristine_ha * river.drawn.area(rows)
        state, (arrived, settled, recent) = river.state(rows), self._past(question)
        if np.isnan(figure[0]) and self._recruits and self._recruits.reference_kg:
            figure = 100 * recent @ self._recruitment(arrived, rows) / self._recruits.reference_kg
        bbest = river.mean(state.production_kg + state.forgone_kg) / (recent @ settled)
        b0: Floats = bbest / np.clip(figure / 100, 1e-6, 1)
        return b0

    def _ground(self, question: Question, b0: Floats) -> _Ground:
        river, years, timeline, rows = self.river, question.years, question.timeline, question.rows
        state, future = river.state(rows, question.monitor), years > self.last
        at = np.clip(years - river.years[0], 0, len(river.years) - 1)

        def by_year(surveyed: Floats) -> Floats:
            return np.where(future[:, None], river.mean(surveyed), surveyed[at])

        production, left = by_year(state.production_kg), by_year(river.after_fishing_kg(state))
        today = production + by_year(state.forgone_kg)
        arrived, settled, recent = self._past(question)
        giving = cohorts.silvering(np.maximum(years, river.years[0]), arrived, self.by_age)
        planned = self._estuary.passage(question.plan, timeline, arrived, rows).settled.T
        unfished, untouched = today, today / (giving @ settled)
        untouched = np.where(
            (future | river.recent[at])[:, None], today / (recent @ settled), untouched
        )
        if future.any():
            level = self._levels(state, arrived, self._recruitment(arrived, rows) * settled, recent)
            level = level * timeline.recruitment_factor(arrived)[:, None]
            # With no density dependence in the model, the pristine stock is the only ceiling.
            ahead = np.fmin(today * (giving @ (level * planned / settled)), np.maximum(b0, today))
            unfished = np.where(future[:, None], ahead, today)
            untouched = np.where(future[:, None], today * (giving @ (level / settled)), untouched)
        now = self._estuary.passage(question.plan, timeline, years, rows)
        later = river.landed["silver"].after(self.last, years)[:, None] * river.drawn.landings(rows)
        spared = np.maximum(1 - later / production, LEAST_SURVIVAL)
        opening = self.effects.opening_kg * future[:, None]
        return _Ground(
            state,
            unfished,
            np.maximum(np.fmin(untouched, b0), unfished),
            production / (today + opening * state.forgone_a_kg),
            np.where(np.isnan(later), left / production, spared),
            (by_year(state.yellow_kg) + opening) / today,
            now.settled,
            now.settled_fishing_alone,
        )

    def _levels(self, state: State, arrived: Years, recruits: Floats, recent: Floats) -> Floats:
        """[cohort, row]: its strength over that of the cohorts which gave the recent silver eels.

        Today's young eels cannot give more than natural mortality alone would leave of them.
        """
        strength = cohorts.strength(arrived, self._seen, state.young_index, recruits)
        then = recent @ strength
        levels = np.where(then > 1e-9, strength / np.maximum(then, 1e-9), 1)
        ceiling = state.young_kg / self.river.mean(state.production_kg + state.forgone_kg)
        cut = np.minimum(ceiling / np.maximum(levels[self._seen[-1] - arrived[0]], 1e-300), 1)
        return np.where((arrived >= self._first_young)[:, None], cut * levels, levels)

    def track(self, question: Question, measures: Sequence[Measure]) -> tuple[Track, Floats]:
        """Under the river's own ``measures``, and the first row's catch by [stage, year]."""
        others = [m for m in question.plan.measures if not any(m is own for own in measures)]
        key = (
            question.timeline,
            question.years.tobytes(),
            question.rows.tobytes(),
            *((m.kind, m.target, m.start_year, *m.values.items()) for m in others),
        )
        if (ground := self._kept.get(key)) is None:
            if len(self._kept) >= _MOST_KEPT:
                self._kept.clear()
            ground = self._kept[key] = self._ground(question, self.b0(question))
        effects, years = self.effects, question.years
        if question.plan.measures:
            measures = effects.in_a_basin(measures, question.timeline.year)
        borne, caught = effects.yellow(measures, years)
        production = ground.unfished * ground.yellow ** borne[:, None]
        left = production * ground.silver ** effects.silver(measures, years)[:, None]
        escaped = left * effects.dams(measures, years, ground.state)
        # A spared stock is larger, so its catch falls by less than its mortality.
        spared = ground.yellow[:, 0] ** ((borne - 1) / 2)
        yellow_kg = ground.unfished[:, 0] * ground.yellow_catch[:, 0] * caught * spared
        track = Track(
            in_kg=True,
            bbest=ground.bbest.T,
            after_estuary=ground.unfished.T,
            after_fishing=left.T,
            after_barriers=left.T,
            after_turbines=escaped.T,
            with_stocking=escaped.T,
            settled=ground.settled,
            settled_fishing_alone=ground.settled_fishing_alone,
        )
        return track, np.array([yellow_kg, (production - left)[:, 0]])
