"""A river assessed: its stock, fisheries and dams in each row of the draws."""

import zlib
from dataclasses import dataclass, fields
from functools import cached_property

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.uncertainty import Rows, Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Table
from eeldesk.core.text import Label, T, at_most, spans
from eeldesk.models.river.inputs import checks
from eeldesk.models.river.inputs.layout import STAGES, Landed, Layout
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED, SEXED_CM, YOUNG, YOUNG_CM, Life
from eeldesk.models.river.model.network import passing
from eeldesk.models.river.tasks.biology import Biology
from eeldesk.models.river.tasks.drawn import Drawn
from eeldesk.models.river.tasks.extrapolation import Extrapolation, Weights

#: Operations times rows worked at once, which bounds the memory.
_BLOCK = 2_000_000
#: What is left of the silver eels where the landings exceed the estimate of their production.
LEAST_SURVIVAL = 0.001
#: Stands for no production at all, so that its ratios stay defined.
NOTHING_KG = 1e-9
#: The share of the production that may rest on eels whose lengths are in doubt.
MOST_UNMEASURED = 0.2


@dataclass(frozen=True, kw_only=True)
class State:
    """Yearly means over the recent years, unless by year. The row is on the last axis."""

    eels_by_length: Floats
    eels_by_reach: Floats
    kg_by_reach: Floats
    #: By sex.
    silver_eels: Floats
    #: By year.
    production_kg: Floats
    production_eels: Floats
    young_index: Floats
    stock_eels: Floats
    yellow_kg: Floats
    silver_kg: Floats
    #: The silver eels that the yellow landings would have become, by year.
    forgone_kg: Floats
    #: The same for each kg declared.
    forgone_a_kg: Floats
    #: What today's young eels could give each year, with no human mortality.
    young_kg: Floats
    #: The share of the production that comes straight to each dam, then to the sea.
    entering: Floats
    #: By dam.
    turbine: Floats
    spill: Floats
    #: What the counts multiplied the estimate by.
    scale: Floats


@dataclass(frozen=True)
class Counts:
    """The counts of the years that the surveys span."""

    years: Years
    dam: np.ndarray
    number: Floats
    kg: Floats


def landed_share(size_cm: float) -> Floats:
    """Of the eels at each of `LENGTHS_CM`, those that reach a landing size."""
    return SEXED * (np.clip(LENGTHS_CM - size_cm + 0.5, 0, 1) if size_cm > SEXED_CM else 1.0)


class Assessment:
    def __init__(
        self,
        inputs: Inputs,
        sampler: Sampler,
        seed: int,
        owner: Label = "",
        node: str | None = None,
    ) -> None:
        self.inputs, self.values, self.sampler, self.owner = inputs, inputs.values, sampler, owner
        self.survey, self.layout = checks.survey(inputs), Layout(inputs)
        self.biology = Biology.of(inputs, self.survey)
        self.sites = sites = Extrapolation(self.survey, self.layout, self.values, self.biology.life)
        self.years, self.recent = sites.years, sites.recent
        self.period = spans(self.years[self.recent].tolist())[0]
        self.landed = {stage: Landed.of(inputs, stage) for stage in STAGES}
        self.landed_share = landed_share(self.values.number("landed_from_cm"))
        self.scaled = self.values.flag("scale_to_counts")
        if self.scaled and not len(self.counts.years):
            text = T("No count is of a year that the operations span.")
            raise InputError(Problem(text=text, table="counts"))

        used = {
            "efficiency": (sites.removal.caught * ~sites.removal.depleted).any(),
            "density": not self.scaled,
            "counts": self.scaled,
            "landings": any(any(each.kg.values()) for each in self.landed.values()),
            "turbines": self.layout.turbine.any() or self.layout.spill.any(),
        }
        about = {"owner": owner, "node": node}
        self.drawn = Drawn(
            self.values,
            self.biology,
            {name for name, is_used in used.items() if is_used},
            sites.efficiency,
            float(self.layout.area_ha.sum()),
            sampler,
            about,
        )
        if abs(sites.dropped_ratio - 1) > 1e-6:
            self.drawn.widen_for_dropped_sites(sites.dropped_ratio)
        # Rivers with other sites err apart, and a copy of a river errs with it.
        own = zlib.crc32(self.survey.operations.digest.encode())
        self._weights, production_kg = sites.resampled(
            sampler.count, np.random.default_rng([seed, own])
        )
        self._sampled = sampler.sample(
            f"river_sites_{own}",
            T("Production, by the choice of sites"),
            production_kg,
            unit="kg",
            advice=T("Fish more sites, above all in the largest reaches."),
            **about,
        )
        self._states: dict[bytes, State] = {}

    @cached_property
    def counts(self) -> Counts:
        table = self.inputs.tables.get("counts", Table())
        years, number, kg = (table.numbers(name) for name in ("year", "number", "kg"))
        kept = np.isin(years, self.years) & ~(np.isnan(number) & np.isnan(kg))
        dam = places(table.texts("dam"), self.layout.dams)
        return Counts(years[kept].astype(np.int64), dam[kept], number[kept], kg[kept])

    @cached_property
    def central(self) -> State:
        return self.state(CENTRAL)

    def state(self, rows: Rows, monitor: Monitor | None = None) -> State:
        if (state := self._states.get(rows.tobytes())) is None:
            size, blocks = max(_BLOCK // len(self.sites.year), 1), []
            for start in range(0, len(rows), size):
                (monitor or Monitor()).report(start / len(rows))
                blocks.append(self._state(rows[start : start + size]))
            names = [field.name for field in fields(State)]
            state = State(**{n: np.concatenate([getattr(b, n) for b in blocks], -1) for n in names})
            self._states[rows.tobytes()] = state
        return state

    def passes(self, state: State) -> Floats:
        """[dam, row]: the share that each lets through today."""
        layout = self.layout
        return passing(layout.intake[:, None], layout.bypass[:, None], state.turbine, state.spill)

    def _state(self, rows: Rows) -> State:
        drawn, layout, life = self.drawn, self.layout, self.drawn.life(rows)
        draws = self._sampled.draw(rows)
        weights = Weights(*(each[:, draws] for each in self._weights))
        seen = self.sites.surveyed(life, drawn.efficiency(rows), weights)
        kg_by_reach = (
            seen.kg_by_reach + NOTHING_KG * (layout.area_ha / layout.area_ha.sum())[:, None]
        )
        kg, silver = kg_by_reach.sum(0), np.einsum("rsl,lr->sr", life.silver_eels, seen.eels)
        entering = layout.network.entering(kg_by_reach / kg)
        turbine, spill = (
            1 - (1 - x[:, None]) ** drawn.dam_rate(rows) for x in (layout.turbine, layout.spill)
        )
        yellow_kg, silver_kg = (
            self.landed[stage].over(self.years)[:, None] * drawn.landings(rows) for stage in STAGES
        )
        size = drawn.area(rows) * drawn.density(rows)
        production = size * np.array([kg * seen.indices[0], silver.sum(0) * seen.indices[1]])
        scale = np.ones(len(rows))
        if self.scaled:
            passes = passing(layout.intake[:, None], layout.bypass[:, None], turbine, spill)
            arriving = layout.network.arriving(entering, passes)
            scale = self._scale(production, silver_kg, arriving, drawn.counts(rows))
        size = size * scale
        young = (life.lifetime_kg.T * seen.eels)[YOUNG].sum(0)
        forgone = self._silver_a_landed_kg(life, seen.eels)
        return State(
            eels_by_length=size * seen.eels,
            eels_by_reach=size * seen.eels_by_reach,
            kg_by_reach=size * kg_by_reach,
            silver_eels=size * silver,
            production_kg=np.maximum(scale * production[0], NOTHING_KG),
            production_eels=scale * production[1],
            young_index=seen.indices[2],
            stock_eels=size * seen.eels.sum(0) * seen.indices[3],
            yellow_kg=yellow_kg,
            silver_kg=silver_kg,
            forgone_kg=yellow_kg * forgone,
            forgone_a_kg=drawn.landings(rows) * forgone,
            young_kg=size * young * life.young_growth[:, 0] / (SEXED_CM - YOUNG_CM),
            entering=entering,
            turbine=turbine,
            spill=spill,
            scale=scale,
        )

    def landed_eels(self, eels_by_length: Floats) -> Floats:
        """[length, row], in proportion. If the sites hold none, all have the least length."""
        eels = eels_by_length * self.landed_share[:, None]
        shortest = np.arange(len(eels)) == np.argmax(self.landed_share > 0)
        return np.where(eels.any(0), eels, shortest[:, None])

    def _silver_a_landed_kg(self, life: Life, eels_by_length: Floats) -> Floats:
        eels = self.landed_eels(eels_by_length).T
        kg = life.grams(np.broadcast_to(LENGTHS_CM, eels.shape)) / 1000
        ratio: Floats = (eels * life.lifetime_kg).sum(1) / (eels * kg).sum(1)
        return ratio

    def _scale(self, production: Floats, landed_kg: Floats, arriving: Floats, by: Floats) -> Floats:
        """What makes the eels that reach the counters add up to the counts: in kg if any count
        has a mass, or else in number."""
        counts = self.counts
        in_kg = not np.isnan(counts.kg).all()
        counted = counts.kg if in_kg else counts.number
        known = ~np.isnan(counted)
        at = counts.years[known] - self.years[0]
        produced, reaching = production[0 if in_kg else 1][at], arriving[counts.dam[known]]
        landed = landed_kg[at] * produced / np.maximum(production[0][at], NOTHING_KG)
        expected = (produced * reaching).sum(0)
        if expected.max() < 1e-6:
            text = T(
                "The surveys send no silver eel to where they were counted, so nothing can be "
                "scaled."
            )
            raise InputError(Problem(text=text, parameter="scale_to_counts"))
        scale: Floats = (counted[known].sum() * by + (landed * reaching).sum(0)) / np.maximum(
            expected, 1e-6
        )
        return np.maximum(scale, 1e-12)

    def mean(self, by_year: Floats) -> Floats:
        """Over the recent years."""
        mean: Floats = by_year[self.recent].mean(0)
        return mean

    def after_fishing_kg(self, state: State) -> Floats:
        """[year, row]. Over the recent years it is the mean production less the mean landings,
        even where one year's landings exceed that year's uncertain production."""
        production, landed = state.production_kg, state.silver_kg
        left = np.maximum(production - landed, LEAST_SURVIVAL * production)
        due = np.maximum(self.mean(production - landed), LEAST_SURVIVAL * self.mean(production))
        left[self.recent] *= due / self.mean(left)
        return left

    def arriving(self, state: State) -> Floats:
        """[dam then sea, row]: the share of the silver eels left by the fishery that reach it."""
        return self.layout.network.arriving(state.entering, self.passes(state))

    @cached_property
    def overfished(self) -> bool:
        """Whether more silver eels were landed than the surveys account for."""
        return bool(self.mean(self.central.silver_kg - self.central.production_kg)[0] > 0)

    @cached_property
    def stock_kg(self) -> float:
        grams = self.biology.life.grams(LENGTHS_CM[None])[0] @ self.central.eels_by_length[:, 0]
        return float(grams / 1000)

    @cached_property
    def emptied(self) -> bool:
        """Whether a year's yellow eel landings outweigh the whole stock."""
        return bool(self.mean(self.central.yellow_kg)[0] > self.stock_kg)

    @cached_property
    def overstated(self) -> float | None:
        """The share of the production that unmeasured eels give by taking the lengths of the
        measured ones, if it is large and those seem picked for their size."""
        if self.scaled or self.values.flag("measured_at_random") or not self.sites.seem_picked:
            return None
        share = self.sites.unmeasured_share
        return share if share > MOST_UNMEASURED else None

    @cached_property
    def missing_landings(self) -> tuple[Label, ...]:
        """Those of the recent years and after that count as 0, though they may not be."""
        return tuple(
            T(
                "the landings of “{fishery}” in {years}",
                fishery=fishery or T("no name"),
                years=at_most(spans(years), 10),
            )
            for landed in self.landed.values()
            for fishery, years in landed.gaps(int(self.years[self.recent][0])).items()
        )

    @cached_property
    def assessed(self) -> frozenset[Impact]:
        """The surveys see the stock that barriers and other causes have left."""
        known: dict[Impact, object] = {
            "barriers": True,
            "fishing": all(each.kg for each in self.landed.values()),
            "turbines": self.layout.dams and not self.layout.unordered,
        }
        return frozenset(name for name, is_known in known.items() if is_known)
