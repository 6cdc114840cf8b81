"""What measures leave of the mortalities, year by year. They never rewrite a surveyed year."""

from collections.abc import Iterable, Iterator, Sequence
from functools import lru_cache

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.role import FEWER_DEATHS, LANDING_SIZE
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.measures import LESS_SILVER, LESS_YELLOW, RACK, REMOVAL, STOP
from eeldesk.models.river.model.life import LENGTHS_CM
from eeldesk.models.river.model.network import passing
from eeldesk.models.river.tasks.assessment import Assessment, State, landed_share

_LONGEST_WAIT_YEARS = 60
_STAGE = {LESS_YELLOW.name: "yellow", LANDING_SIZE.name: "yellow", LESS_SILVER.name: "silver"}


def _number(spec: MeasureSpec, measure: Measure, name: str) -> float:
    value = measure.values.get(name)
    return float(value) if isinstance(value, int | float) else spec.values(measure).number(name)


class Effects:
    def __init__(self, river: Assessment) -> None:
        self._river, self._next_year = river, int(river.years[-1]) + 1
        self._dams = {name: n for n, name in enumerate(river.layout.dams)}
        self._landed = river.landed_eels(river.central.eels_by_length)[:, 0]
        yellow = river.landed["yellow"]
        later = np.arange(self._next_year, max(yellow.kg, default=0) + 2)
        today = river.mean(yellow.over(river.years))
        #: A fishery that opens after the surveys grows from these landings, too small to show.
        self.opening_kg = 0.0
        if today == 0 and any(yellow.kg.get(year) for year in later.tolist()):
            today = self.opening_kg = 1e-6 * river.mean(river.central.production_kg)[0]
        #: The yellow eel landings after the surveys, over the recent ones. The last then holds.
        self.later: dict[int, float] = {}
        if len(later) > 1 and today > 0:
            shares = yellow.after(self._next_year - 1, later) / today
            self.later = dict(zip(later.tolist(), shares.tolist(), strict=True))
        self._above = lru_cache(maxsize=256)(self._landed_above)

    def in_the_data(self, measure: Measure) -> bool:
        """Whether the landings already show a measure on fishing."""
        return measure.start_year is not None and measure.start_year <= self._landed_to(measure)

    def _landed_to(self, measure: Measure) -> int:
        """The last year of the landings that it acts on, or 0."""
        landed = self._river.landed.get(_STAGE.get(measure.kind, ""))
        return max(landed.kg, default=0) if landed else 0

    def _rest(self, measure: Measure) -> Measure | None:
        """The projection rests on a mean of several years' landings, so a cut that began among
        them is only partly in it. This is what remains."""
        end, river = self._landed_to(measure), self._river
        years = np.minimum(river.years[river.recent], end)
        if end >= self._next_year:
            years = end - np.arange(RECENT_YEARS)
        shown = float((years >= (measure.start_year or 0)).mean())
        if shown == 1 or measure.kind == LANDING_SIZE.name:
            return None
        cut = _number(LESS_YELLOW, measure, "percent") / 100
        return measure.replace(values={"percent": 100 * (1 - (1 - cut) / (1 - cut * shown))})

    def in_a_basin(self, measures: Sequence[Measure], year: int) -> list[Measure]:
        """A basin assessed in ``year`` dates its undated measures from the next. They are new, even
        where the landings go further."""
        return [
            m.replace(start_year=None)
            if m.start_year == year + 1 and year + 1 >= self._next_year and self.in_the_data(m)
            else m
            for m in measures
        ]

    def _steps(
        self, measures: Sequence[Measure], *names: str, also: Iterable[int] = ()
    ) -> Iterator[tuple[int, list[Measure]]]:
        """Each year in which such measures begin, and those of ``also``, with all then in force."""
        dated = [
            (max(m.start_year or 0, self._next_year, self._landed_to(m) + 1), rest)
            for m in measures
            if m.kind in names and (rest := self._rest(m) if self.in_the_data(m) else m)
        ]
        for year in sorted({*also, *(start for start, _ in dated)}):
            yield year, [measure for start, measure in dated if start <= year]

    def _landed_above(self, size_cm: float) -> tuple[Floats, float]:
        """Of the landed eels this long or more: their silver kg by delay, and their own mass."""
        life = self._river.biology.life
        eels = self._landed * np.minimum(
            landed_share(size_cm) / np.maximum(self._river.landed_share, 1e-9), 1
        )
        return life.silver_by_delay(eels, _LONGEST_WAIT_YEARS), float(
            life.grams(LENGTHS_CM[None])[0] @ eels
        )

    def yellow(self, measures: Sequence[Measure], years: Years) -> tuple[Floats, Floats]:
        """The share of today's yellow eel fishing that each year's silver eels have borne, and
        the share of today's catch that is taken from a like stock."""
        borne, caught = np.ones(len(years)), np.ones(len(years))
        before, all_grams = self._above(0.0)
        total = max(before.sum(), 1e-300)
        steps = self._steps(measures, LESS_YELLOW.name, LANDING_SIZE.name, also=self.later)
        fished = 1.0
        for start, begun in steps:
            sizes = [
                _number(LANDING_SIZE, m, "length_cm") for m in begun if m.kind == LANDING_SIZE.name
            ]
            fished = self.later.get(start, fished)
            left = fished * _left(LESS_YELLOW, begun)
            by_delay, grams = self._above(max(sizes, default=0.0))
            change = np.r_[0, np.cumsum(left * by_delay - before)] / total
            borne += change[np.clip(years - start + 1, 0, _LONGEST_WAIT_YEARS)]
            caught[years >= start], before = left * grams / all_grams, left * by_delay
        return np.maximum(borne, 0), caught

    def silver(self, measures: Sequence[Measure], years: Years) -> Floats:
        """The share of today's mortality in the silver eel fishery."""
        left = np.ones(len(years))
        for start, begun in self._steps(measures, LESS_SILVER.name):
            left[years >= start] = _left(LESS_SILVER, begun)
        return left

    def passes(self, measures: Sequence[Measure], state: State) -> Floats:
        """[dam, row]: what each lets through once all these measures are in force."""
        layout = self._river.layout
        intake, bypass = layout.intake.copy(), layout.bypass.copy()
        removed = np.zeros(len(intake), bool)
        turbine = state.turbine * _left(FEWER_DEATHS, measures)
        for measure in measures:
            named = measure.values.get("dam")
            at = slice(None) if named is None else self._dams[str(named)]
            if measure.kind == RACK.name:
                bypass[at] = np.maximum(bypass[at], _number(RACK, measure, "percent") / 100)
            elif measure.kind == STOP.name:
                intake[at] *= 1 - _number(STOP, measure, "percent") / 100
            elif measure.kind == REMOVAL.name:
                removed[at] = True
        running, stopped = (
            passing(share[:, None], bypass[:, None], turbine, state.spill)
            for share in (layout.intake, intake)
        )
        # No one stops a turbine to send the eels down a spillway that kills more.
        return np.where(removed[:, None], 1, np.maximum(running, stopped))

    def dams(self, measures: Sequence[Measure], years: Years, state: State) -> Floats:
        """[year, row]: the share that passes all the dams on its way."""
        network, survival = self._river.layout.network, np.empty((len(years), len(state.scale)))
        steps = list(self._steps(measures, RACK.name, STOP.name, REMOVAL.name, FEWER_DEATHS.name))
        if not steps or steps[0][0] > years.min():
            steps.insert(0, (0, []))
        for start, begun in steps:
            onward = network.to_the_sea(self.passes(begun, state))
            survival[years >= start] = (state.entering * onward).sum(0)
        return survival


def _left(spec: MeasureSpec, measures: Sequence[Measure]) -> float:
    return float(
        np.prod([1 - _number(spec, m, "percent") / 100 for m in measures if m.kind == spec.name])
    )
