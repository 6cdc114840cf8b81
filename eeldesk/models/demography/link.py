"""The demography as one link of a basin: prepare it once, then ask for many outcomes.

    chain = Chain(inputs)
    now = chain.outcome(measures, 2050, glass_eels_kg=through_the_estuary)
    best = chain.outcome(
        (), 2050, glass_eels_kg=from_the_sea, fishing=False, other_impacts=False, stocking=False
    )
    pristine = chain.outcome((), 2050, fishing=False, other_impacts=False, pristine=True)

An outcome builds no figure, releases the interpreter's lock while it simulates, and gives exactly
the central figures of the ``run`` task. A basin asks `Lagoon`, which takes all its draws at once.
This module imports numba: import it inside a task.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import warning
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.impacts import IN_THE_ESTUARY, Impact
from eeldesk.core.habitat.interface import Habitat, Question, Site
from eeldesk.core.habitat.passage import Fishery
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.role import turbine_measures
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.habitat.yearwise import Yearwise
from eeldesk.core.inputs import Inputs
from eeldesk.core.memo import Memo
from eeldesk.core.obstacles import Obstacle
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T, spans
from eeldesk.models.demography.inputs import checks
from eeldesk.models.demography.inputs.arrivals import LEVEL_YEARS
from eeldesk.models.demography.inputs.mean_years import short_series
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model.ensemble import Yearly
from eeldesk.models.demography.model.kernel import MASS, SF
from eeldesk.models.demography.model.life_table import survival_by_number
from eeldesk.models.demography.model.simulation import by_year
from eeldesk.models.demography.tasks.uncertain import UncertainWater

_LAST_PRISTINE_YEAR = 1980
_OUTCOMES_KEPT = 1024
#: Gates that let out a smaller share than this of a year's silver eels count as shut.
_ALMOST_NONE = 0.05


@dataclass(frozen=True)
class YearlyTotals:
    """Yearly figures for the whole water body."""

    years: Years
    #: Silver eels that leave, less those killed by the water body's own turbines.
    escapement_kg: Floats
    #: One row for each of `Chain.gears`, one column a year.
    catch_kg: Floats
    #: The part of the catch of all gears that is silver eels.
    silver_catch_kg: Floats
    #: Young eels that settle.
    settlers: Floats


class Chain:
    """From inputs that passed the checks of ``run``, with `Inputs.recruits` if they have a link.

    It never changes afterwards, so threads may share it.
    """

    def __init__(self, inputs: Inputs) -> None:
        self._water = water = WaterBody(inputs)
        #: The years of the ``run`` task: the recruitment series, then its own projection.
        self.years: Years = water.years()
        #: The last year of the recruitment series. Later years are projected.
        self.last_recorded_year: int = water.last_recorded
        #: Leave this many first years out of a long-term mean.
        self.warm_up_years: int = water.arrivals.left_out
        self.area_ha: float = inputs.values.number("area_ha")
        #: Empty without an effort table. A gear that has no name is "".
        self.gears: tuple[str, ...] = water.history.gears
        #: The number of bootstrap draws: 0 if there are none, or if they are out of date.
        self.draws: int = len(water.draws)

    def years_to(self, last_year: int | None = None) -> Years:
        """From the first simulated year to ``last_year``, by default the last of `years`."""
        return self._water.years(last_year)

    def glass_eels_kg(self, last_year: int | None = None) -> Floats:
        """The model's own wild glass eels over `years_to`, after any linked estuary."""
        return self._water.delivered_kg(last_year)

    def natural_glass_eels_kg(self, last_year: int | None = None) -> Floats:
        """The same before the estuary's fishery and intakes, as the best escapement needs."""
        return self._water.natural_kg(last_year)

    def outcome(
        self,
        measures: Sequence[Measure] = (),
        last_year: int | None = None,
        *,
        glass_eels_kg: ArrayLike | None = None,
        draw: int | None = None,
        fishing: bool = True,
        other_impacts: bool = True,
        stocking: bool = True,
        pristine: bool = False,
    ) -> YearlyTotals:
        """Simulate the years of ``years_to(last_year)`` under this model's ``measures``.

        ``glass_eels_kg``, one value for each of those years, replaces the wild glass eels that
        enter; recruitment and stocking measures act on top of it. ``draw`` picks a bootstrap
        draw, from 0 to `draws` − 1, in place of the parameters.

        The switches override both tables and measures. ``fishing=False`` removes every gear,
        ``other_impacts=False`` the gates and turbines, and ``stocking=False`` past and planned
        stocking. ``pristine=True`` only puts settlement at its upper limit. Settlement depends on
        the glass eels, stocking and draw alone, so it is the same with and without impacts.
        """
        if glass_eels_kg is not None:
            glass_eels_kg = np.asarray(glass_eels_kg, dtype=float)
            if glass_eels_kg.shape != self.years_to(last_year).shape or not all(glass_eels_kg >= 0):
                raise ValueError("glass_eels_kg needs a value of 0 or more for each simulated year")
        setting = self._water.setting(
            measures,
            last_year,
            glass_eels_kg=glass_eels_kg,
            fishing=fishing,
            other_impacts=other_impacts,
            stocking=stocking,
            pristine=pristine,
        )
        simulation = self._water.simulate(
            setting, None if draw is None else self._water.draws[draw]
        )
        catch_kg = by_year(simulation.tallies.catch[..., MASS]) * self.area_ha
        return YearlyTotals(
            years=simulation.years,
            escapement_kg=simulation.escapement_kg_ha * self.area_ha,
            catch_kg=catch_kg.sum(axis=2).T,
            silver_catch_kg=catch_kg[:, :, SF:].sum(axis=(1, 2)),
            settlers=simulation.settlers_ha * self.area_ha,
        )


def _share_factor(site: Site, inputs: Inputs) -> Callable[[Rows], Floats] | None:
    """Draws the water body's share of the glass eels, as a factor [row, 1].

    None if the glass eels come without draws, since their typed range then covers the share too.
    """
    taken = site.share_taken
    if taken >= 1 or inputs.recruits is None or inputs.recruits.draws_kg is None:
        return None
    share = site.ranged(
        "share",
        T("Share of the glass eels that it receives"),
        taken,
        unit="%",
        shown=lambda share: 100 * np.minimum(share, 1),
        advice=T("Mark and recapture the glass eels that enter, for two seasons."),
    )
    return lambda rows: np.minimum(share.at(rows), 1)[:, None] / taken


class Lagoon(Habitat):
    simulated = True

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        member = site.place.member
        assert member is not None
        inputs = member.inputs
        self.member, self._water = member, WaterBody(inputs)
        self._uncertain = UncertainWater(
            inputs, self._water, site.sampler, self.name, member.id, _share_factor(site, inputs)
        )
        self._recorded, self._left_out = self._water.arrivals.years, self._water.arrivals.left_out
        self.covered = frozenset(self._recorded[self._left_out :].tolist())
        self._outcomes = Memo[tuple[Floats, Floats]](_OUTCOMES_KEPT)
        gears = self._water.history.gears
        parts = gears if len(gears) != 1 else (T("yellow eels"), T("silver eels"))
        self.fisheries = tuple(
            Fishery(T("{name}: {value}", name=self.name, value=part), False, True) for part in parts
        )
        shown: dict[Impact, bool] = {
            "fishing": "effort" in inputs.tables,
            "barriers": "gates" in inputs.tables,
            "turbines": bool(inputs.values["turbine_mortality"]),
        }
        self.has_turbines = shown["turbines"]
        self.assessed = frozenset(impact for impact, given in shown.items() if given)
        self.already_borne = IN_THE_ESTUARY if inputs.link is None else frozenset()
        self.borrowed = tuple(fact.label for fact in checks.borrowed(inputs))
        self.unconfirmed = tuple(fact.label for fact in checks.unconfirmed(inputs))

    def series(self, timeline: Timeline) -> Iterator[tuple[Label, frozenset[int]]]:
        yield self.name, self.covered | set(range(max(self.covered) + 1, timeline.year + 1))

    def raises_bbest(self, measure: Measure) -> bool:
        return (measure.target, measure.kind) == (self.member.id, "recruitment")

    def obstacles(self, timeline: Timeline) -> Iterator[Obstacle]:
        if short := short_series(self._water, timeline.year):
            yield short.obstacle(self.member.id)

    def input_for(self, figure: Label) -> dict[str, str]:
        facts = checks.unconfirmed(self.member.inputs)
        return {"parameter": next(fact.name for fact in facts if fact.label == figure)}

    def notices(self, timeline: Timeline) -> Iterator[Notice]:
        if self.member.inputs.values["turbine_mortality"] and any(self.turbine_percent.values()):
            text = T(
                "Turbine mortality is entered both for “{name}” and for the basin, and both are "
                "counted. If they are the same turbines, set one to 0.",
                name=self.name,
            )
            yield warning(text, parameter=f"{self.member.id}.turbine_percent", effect=0.2)
        if timeline.year > (last := max(self.covered)):
            text = T(
                "The data of “{name}” end in {year}, so its later years are projected.",
                name=self.name,
                year=last,
            )
            yield warning(text, parameter="year", effect=0.05 * (timeline.year - last))
        if shut := self._years_held_back(timeline):
            text = T(
                "In {years}, the gates of “{name}” let few or no silver eels out. The eels held "
                "back go to sea in a later year, if they survive the wait.",
                years=spans(shut),
                name=self.name,
            )
            effect = len(shut) / len(timeline.recent)
            yield Notice(text=text, table="gates", node=self.member.id, effect=effect)

    def _years_held_back(self, timeline: Timeline) -> list[int]:
        """The years of the verdict in which the gates let almost no silver eel out."""
        if "barriers" not in self.assessed:
            return []
        last_year = max(timeline.year, self._water.last_recorded)
        gated_kg, free_kg = (
            self._uncertain.yearly(setting, CENTRAL).escapement_kg[0]
            for setting in (
                self._water.setting((), last_year, turbines=False),
                self._water.setting((), last_year, other_impacts=False),
            )
        )
        years = self._water.years(last_year)[gated_kg < _ALMOST_NONE * free_kg]
        return [int(year) for year in np.intersect1d(years, timeline.recent)]

    def behind_estuary(self) -> Label:
        names = {"name": self.name, "estuary": self.estuary.name}
        if self.member.inputs.link is None:
            return T(
                "The glass eels entered for “{name}” are taken to be those that got through "
                "“{estuary}”. The losses in that estuary count as human-caused mortality, but are "
                "not taken off the escapement a second time.",
                **names,
            )
        return T(
            "The escapement of “{name}” is lower here than on its own page, because only the "
            "basin takes off the glass eels lost in “{estuary}”.",
            **names,
        )

    def _last_year(self, question: Question) -> int:
        return max(int(question.years[-1]), self._water.last_recorded)

    def _natural_kg(self, question: Question, last_year: int) -> Floats:
        """[row, own year]: the glass eels that would come if the estuary took none."""
        timeline, years = question.timeline, self._water.years(last_year)
        kg = self._uncertain.natural_kg(question.rows, last_year)
        if self.member.inputs.link is None:
            # The lagoon's own table counts the glass eels that are left after the estuary.
            settled = self.estuary.passage(Plan(), timeline, years, question.rows).settled
            kg = kg / np.maximum(settled, 1e-9)
        return kg * timeline.recruitment_factor(years)

    def _glass_eels_kg(self, question: Question) -> tuple[Floats, Floats]:
        """Before and after the estuary."""
        last_year = self._last_year(question)
        natural_kg, years = self._natural_kg(question, last_year), self._water.years(last_year)
        passage = self.estuary.passage(question.plan, question.timeline, years, question.rows)
        return natural_kg, natural_kg * passage.settled

    def _measures(self, question: Question) -> list[Measure]:
        measures = question.plan.on(self.member.id)
        own = self._water.not_in_the_data(measures, question.timeline.year)
        return own + turbine_measures(question, self.name)

    def _simulate(
        self,
        question: Question,
        kg: Floats,
        measures: Sequence[Measure],
        natural: bool = False,
        **switches: bool,
    ) -> Yearly:
        """``natural`` says that these glass eels have met no loss in the estuary."""
        question.monitor.check()
        last_year = self._last_year(question)
        setting = self._water.setting(measures, last_year, glass_eels_kg=kg[0], **switches)
        earlier = 1.0 if natural else self._earlier_passage(question)
        return self._uncertain.yearly(setting, question.rows, kg, earlier)

    def _earlier_passage(self, question: Question) -> Floats | float:
        """[row, 1]: the drawn %S/R of the years before the series, over that of its first years.

        Those years are given the level of the first ones, but the estuary is less known in them.
        """
        if self.member.inputs.link is None:
            return 1.0
        years = np.r_[self._recorded[0] - 1, self._recorded[:LEVEL_YEARS]]
        drawn, central = (
            self.estuary.passage(Plan(), question.timeline, years, rows).settled + 1e-300
            for rows in (question.rows, CENTRAL)
        )
        relative = drawn / central
        return relative[:, :1] / np.median(relative[:, 1:], axis=1, keepdims=True)

    def _in_years_asked(self, question: Question, by_own_year: Floats) -> Floats:
        """The figures for the years that the basin asks about.

        Years before the water body's data are filled by the basin's rule for missing years. Later
        ones come from its own projection.
        """
        positions = question.years - self._recorded[0]
        found = by_own_year[:, np.maximum(positions, 0)]
        if (early := positions < 0).any():
            weights = question.timeline.weights(sorted(self.covered), question.years[early])
            found[:, early] = by_own_year[:, self._left_out : len(self._recorded)] @ weights.T
        return found

    def b0(self, question: Question) -> Floats:
        if self.place.typed("b0_kg"):
            return super().b0(question)
        capped = self.member.settings["pristine"] == "cap"
        level_kg = None if capped else self._reference_kg(question)
        return self._uncertain.pristine_kg(question.rows, level_kg)

    def _reference_kg(self, question: Question) -> Floats:
        """[row, 1]: the mean glass eels of the reference period.

        At least half of its years must have data.
        """
        inputs, settings = self.member.inputs, self.member.settings
        first, last = (settings.integer(f"reference_{end}") for end in ("start", "end"))
        inside = (self._recorded >= first) & (self._recorded <= last)
        inside &= self._water.arrivals.measured
        if inside.any() and 2 * inside.sum() >= last - first + 1:
            kg = self._natural_kg(question, self._water.last_recorded)
            return kg[:, inside].mean(1, keepdims=True)
        # An estuary's θ states recruitment against its mean before 1980, and no other period.
        source, linked = inputs.source, inputs.recruits
        stated = source and source.kind == "estuary" and source.inputs.link is None
        if stated and linked and linked.reference_kg and first <= last <= _LAST_PRISTINE_YEAR:
            own_kg = self._uncertain.natural_kg(question.rows, self._water.last_recorded)
            scale = own_kg.sum(1, keepdims=True) / self._water.arrivals.natural_kg.sum()
            return linked.reference_kg * scale
        text = T(
            "“{name}” has recruitment data for {n} of the years from {first} to {last}, and needs "
            "half of them. Choose another reference period, or another way to get its pristine "
            "escapement.",
            name=self.name,
            n=int(inside.sum()),
            first=first,
            last=last,
        )
        raise InputError(Problem(text=text, parameter=f"{self.member.id}.reference_start"))

    def track(self, question: Question) -> Track:
        def escapement(kg: Floats, measures: Sequence[Measure], **switches: bool) -> Floats:
            return self._in_years_asked(
                question, self._simulate(question, kg, measures, **switches)[0]
            )

        measures = self._measures(question)
        natural_kg, kg = self._glass_eels_kg(question)
        # A change in recruitment is no human impact, so Bbest follows it.
        nature = [measure for measure in measures if measure.kind == "recruitment"]
        free = {"fishing": False, "other_impacts": False, "stocking": False}
        passage = self.estuary.passage(
            question.plan, question.timeline, question.years, question.rows
        )
        return Track(
            in_kg=True,
            bbest=escapement(natural_kg, nature, natural=True, **free),
            after_estuary=escapement(kg, nature, **free),
            after_fishing=escapement(kg, measures, other_impacts=False, stocking=False),
            after_barriers=escapement(kg, measures, turbines=False, stocking=False),
            after_turbines=escapement(kg, measures, stocking=False),
            with_stocking=escapement(kg, measures),
            settled=passage.settled,
            settled_fishing_alone=passage.settled_fishing_alone,
        )

    def yearwise(self, question: Question) -> Yearwise:
        _natural_kg, kg = self._glass_eels_kg(question)
        setting = self._water.setting((), self._last_year(question), glass_eels_kg=kg[0])
        own = survival_by_number(self._water.life, setting)
        after_fishing, after_all = self._in_years_asked(question, own)
        method = (
            "In a lagoon or lake, a simulated cohort meets that year's fishing effort, gates and "
            "turbines all its life."
        )
        return Yearwise(after_fishing, after_all, method)

    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        # A plan search tries many plans that differ only in other habitats, so results are kept.
        years, measures = self._water.years(self._last_year(question)), self._measures(question)
        settled = self.estuary.passage(question.plan, question.timeline, years, question.rows)[0]
        key = (
            repr([(m.kind, m.values, m.start_year) for m in measures]),
            question.timeline,
            *(each.tobytes() for each in (question.years, question.rows)),
            hash(settled.tobytes()),
        )

        def simulate() -> tuple[Floats, Floats]:
            kg = self._natural_kg(question, int(years[-1])) * settled
            escapement_kg, catch_kg = self._simulate(question, kg, measures)
            catch_kg = catch_kg[:, 0] if catch_kg.shape[1] == 1 else catch_kg.sum(axis=2)
            return (
                self._in_years_asked(question, escapement_kg),
                self._in_years_asked(question, catch_kg.T),
            )

        return self._outcomes.get(key, simulate)
