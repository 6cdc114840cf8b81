"""The demography as one link of a basin: prepare it once, then ask for many outcomes.

    chain = Chain(inputs)
    now = chain.outcome(measures, 2050, glass_eels_kg=through_the_estuary)
    best = chain.outcome(
        (), 2050, glass_eels_kg=from_the_sea, fishing=False, other_impacts=False, stocking=False
    )
    pristine = chain.outcome((), 2050, fishing=False, other_impacts=False, pristine=True)

An outcome builds no figure, releases the interpreter's lock while it simulates, and gives exactly
the figures of the ``run`` task. This module imports numba: import it inside a task.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.builders import warning
from eeldesk.core.habitat.draws import CENTRAL, bootstrap_rows, recruitment_factors
from eeldesk.core.habitat.interface import Habitat, Question, Site
from eeldesk.core.habitat.passage import Fishery
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Track
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.core.threads import in_parallel
from eeldesk.models.demography.inputs.arrivals import projected
from eeldesk.models.demography.model.kernel import MASS, SF
from eeldesk.models.demography.model.water_body import WaterBody, by_year


@dataclass(frozen=True)
class Outcome:
    """Yearly figures for the whole water body, warm-up years included."""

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
        #: The years of the ``run`` task: warm-up, recruitment series, then its own projection.
        self.years: Years = water.years()
        #: The last year of the recruitment series. Later years are projected.
        self.last_recorded_year: int = water.last_recorded
        #: The stock starts empty: leave this many first years out of any mean.
        self.warm_up_years: int = inputs.values.integer("warm_up_years")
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
    ) -> Outcome:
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
        course = self._water.simulate(setting, None if draw is None else self._water.draws[draw])
        catch_kg = by_year(course.tallies.catch[..., MASS]) * self.area_ha
        return Outcome(
            years=course.years,
            escapement_kg=course.escapement_kg_ha * self.area_ha,
            catch_kg=catch_kg.sum(axis=2).T,
            silver_catch_kg=catch_kg[:, :, SF:].sum(axis=(1, 2)),
            settlers=course.settlers_ha * self.area_ha,
        )


class Lagoon(Habitat):
    simulated = True

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        member, draws, seed = site.place.member, site.draws, site.seed
        assert member is not None
        self.member, self.chain = member, Chain(member.inputs)
        self._recorded = self.chain.years_to(self.chain.last_recorded_year)
        self.covered = frozenset(self._recorded[self.chain.warm_up_years :].tolist())
        self._factors = recruitment_factors(member.inputs.recruits, self._recorded, draws)
        self._draws = (
            bootstrap_rows(self.chain.draws, draws, seed, member.id) if self.chain.draws else None
        )
        self.uncertain = len(self._factors) > 1 or self._draws is not None
        gears = self.chain.gears
        parts = gears if len(gears) != 1 else (T("yellow eels"), T("silver eels"))
        self.fisheries = tuple(
            Fishery(T("{name}: {value}", name=self.name, value=part), False, True) for part in parts
        )
        arrivals = T("the recruitment of “{name}”", name=self.name)
        self.drawn, self.exact = ((arrivals,), ()) if len(self._factors) > 1 else ((), (arrivals,))
        if self.chain.draws:
            self.drawn += (T("the fitted parameters of “{name}”", name=self.name),)
            self.exact += (T("the other parameters of “{name}”", name=self.name),)
        else:
            self.exact += (T("the parameters of “{name}”", name=self.name),)

    def series(self, timeline: Timeline) -> Iterator[tuple[Label, frozenset[int]]]:
        yield self.name, self.covered | set(range(max(self.covered) + 1, timeline.year + 1))

    def notices(self, timeline: Timeline) -> Iterator[Notice]:
        if self.member.inputs.values["turbine_mortality"] and any(self.turbine_percent.values()):
            text = T(
                "“{name}” has a turbine mortality of its own, and the basin adds another. "
                "If they are the same turbines, set one to 0.",
                name=self.name,
            )
            yield warning(text, parameter=f"{self.member.id}.turbine_percent")
        if timeline.year > (last := max(self.covered)):
            text = T(
                "“{name}” has data up to {year}; later years are its own projection.",
                name=self.name,
                year=last,
            )
            yield warning(text, parameter="year")

    def behind_estuary(self) -> Label:
        names = {"name": self.name, "estuary": self.estuary.name}
        if self.member.inputs.link is None:
            return T(
                "“{name}” is not linked to “{estuary}”. Its own recruitment is taken as what "
                "is left after that estuary, so the losses there raise Bbest and ΣA and are "
                "not taken off Bcurrent again.",
                **names,
            )
        return T(
            "“{name}” takes its glass eels straight from the recruitment model. The basin "
            "takes off the losses in “{estuary}”, so its escapement is lower here than in "
            "its own result.",
            **names,
        )

    def _natural_kg(self, timeline: Timeline, last_year: int, question: Question) -> Floats:
        """[row, own year]: the glass eels that would come if the estuary took none."""
        kg = self.chain.natural_glass_eels_kg(self.chain.last_recorded_year) * (
            self._factors[question.rows] if len(self._factors) > 1 else self._factors
        )
        years = self.chain.years_to(last_year)
        kg = np.array([projected(row, len(years), self.member.inputs.values) for row in kg])
        if self.member.inputs.link is None:
            # The lagoon's own table counts the glass eels that are left after the estuary.
            kg /= np.maximum(self.estuary.passage(Plan(), timeline, years, CENTRAL).settled, 1e-9)
        return kg * timeline.recruitment_factor(years)

    def _glass_eels_kg(self, question: Question) -> tuple[Floats, Floats]:
        """Before and after the estuary."""
        last_year = max(int(question.years[-1]), self.chain.last_recorded_year)
        natural_kg = self._natural_kg(question.timeline, last_year, question)
        years = self.chain.years_to(last_year)
        passage = self.estuary.passage(question.plan, question.timeline, years, question.rows)
        return natural_kg, natural_kg * passage.settled

    def _simulate(
        self, question: Question, kg: Floats, measures: Sequence[Measure] = (), **switches: bool
    ) -> list[Outcome]:
        rows = question.rows if len(kg) > 1 or self._draws is not None else CENTRAL
        last_year = int(self._recorded[0]) + kg.shape[1] - 1

        def one(at: int) -> Outcome:
            question.monitor.check()
            draw = None if self._draws is None or not rows[at] else int(self._draws[rows[at]]) - 1
            return self.chain.outcome(
                measures, last_year, glass_eels_kg=kg[at % len(kg)], draw=draw, **switches
            )

        return in_parallel(one, range(len(rows)))

    def _over(self, question: Question, by_own_year: Floats) -> Floats:
        """Years before its first take the basin's rule; later ones are its own projection."""
        positions = question.years - self._recorded[0]
        found = by_own_year[:, np.maximum(positions, 0)]
        if (early := positions < self.chain.warm_up_years).any():
            weights = question.timeline.weights(sorted(self.covered), question.years[early])
            found[:, early] = (
                by_own_year[:, self.chain.warm_up_years : len(self._recorded)] @ weights.T
            )
        return found

    def _escapement(
        self, question: Question, kg: Floats, measures: Sequence[Measure] = (), **switches: bool
    ) -> Floats:
        outcomes = self._simulate(question, kg, measures, **switches)
        return self._over(question, np.array([outcome.escapement_kg for outcome in outcomes]))

    def b0(self, question: Question) -> Floats:
        if self.place.typed("b0_kg"):
            return super().b0(question)
        capped = self.member.settings["pristine"] == "cap"
        level_kg = np.zeros((1, 1)) if capped else self._reference_kg(question)
        outcomes = self._simulate(
            question,
            level_kg * np.ones(len(self._recorded)),
            fishing=False,
            other_impacts=False,
            stocking=False,
            pristine=capped,
        )
        return np.array([[o.escapement_kg[self.chain.warm_up_years :].mean()] for o in outcomes])

    def _reference_kg(self, question: Question) -> Floats:
        first, last = (self.member.settings.integer(f"reference_{end}") for end in ("start", "end"))
        inside = (self._recorded >= first) & (self._recorded <= last)
        if inside.any():
            kg = self._natural_kg(question.timeline, self.chain.last_recorded_year, question)
            return kg[:, inside].mean(1, keepdims=True)
        linked = self.member.inputs.recruits
        if linked is not None and linked.reference_kg:
            return np.array([[linked.reference_kg]])
        text = T(
            "“{name}” has no recruitment from {first} to {last}. Choose another reference "
            "period, or another way to get its pristine escapement.",
            name=self.name,
            first=first,
            last=last,
        )
        raise InputError(Problem(text=text, parameter=f"{self.member.id}.reference_start"))

    def track(self, question: Question) -> Track:
        measures, tables = question.plan.on(self.member.id), self.member.inputs.tables
        natural_kg, kg = self._glass_eels_kg(question)
        # A change in recruitment is no human impact, so Bbest follows it.
        nature = [measure for measure in measures if measure.kind == "recruitment"]
        free = {"fishing": False, "other_impacts": False, "stocking": False}
        bbest = after_estuary = self._escapement(question, natural_kg, nature, **free)
        if not np.array_equal(natural_kg, kg):
            after_estuary = self._escapement(question, kg, nature, **free)
        fished = self._escapement(question, kg, measures, other_impacts=False, stocking=False)
        wild = fished
        if measures or "gates" in tables or self.member.inputs.values["turbine_mortality"]:
            wild = self._escapement(question, kg, measures, stocking=False)
        stocked = (
            self._escapement(question, kg, measures) if measures or "stocking" in tables else wild
        )
        passage = self.estuary.passage(
            question.plan, question.timeline, question.years, question.rows
        )
        return Track(
            in_kg=True,
            bbest=bbest,
            after_estuary=after_estuary,
            after_fishing=fished,
            after_barriers=wild,
            after_turbines=wild,
            with_stocking=stocked,
            settled=passage.settled,
            settled_fishing_alone=passage.settled_fishing_alone,
        )

    def outcome(self, question: Question) -> tuple[Floats, Floats]:
        kg = self._glass_eels_kg(question)[1]
        outcomes = self._simulate(question, kg, question.plan.on(self.member.id))
        escapement = self._over(question, np.array([each.escapement_kg for each in outcomes]))
        catch, silver = outcomes[0].catch_kg, outcomes[0].silver_catch_kg
        if len(catch) == 1:
            catch = np.array([catch[0] - silver, silver])
        return escapement, self._over(question, catch)
