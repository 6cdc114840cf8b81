"""A habitat that the demography simulates."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.inputs import Member
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.core.threads import in_parallel
from eeldesk.models.basin.inputs.layout import Layout, Place
from eeldesk.models.basin.inputs.measures import Plan
from eeldesk.models.basin.model.draws import CENTRAL, bootstrap_rows, recruitment_factors
from eeldesk.models.basin.model.stock import Track
from eeldesk.models.basin.tasks.estuaries import Estuary, Fishery
from eeldesk.models.basin.tasks.habitats import Habitat, Question
from eeldesk.models.basin.tasks.timeline import Timeline
from eeldesk.models.demography.inputs.arrivals import projected
from eeldesk.models.demography.link import Chain, Outcome


class Lagoon(Habitat):
    def __init__(
        self, layout: Layout, place: Place, estuary: Estuary, member: Member, draws: int, seed: int
    ) -> None:
        super().__init__(layout, place, estuary)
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
        turbines = self._turbine_survival(question)
        return Track(
            in_kg=True,
            bbest=bbest,
            after_estuary=after_estuary,
            after_fishing=fished,
            after_barriers=wild,
            after_turbines=wild * turbines,
            with_stocking=stocked * turbines,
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
        return escapement * self._turbine_survival(question), self._over(question, catch)
