"""What a basin takes from a length analysis: survival and catch by year, under dated measures."""

from collections.abc import Iterator
from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import note
from eeldesk.core.habitat.interface import Proportional, Question, Site
from eeldesk.core.habitat.passage import Fishery
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.habitat.yearwise import Yearwise
from eeldesk.core.inputs import Inputs
from eeldesk.core.obstacles import UNRELIABLE, Obstacle
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Notice, Result
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.outputs.arrays import NO_YEAR
from eeldesk.models.lengths.records.fitted import Fitted
from eeldesk.models.lengths.tasks.survey import Survey


def fitted_by_year(inputs: Inputs, result: Result, site: str | None) -> dict[int | None, Fitted]:
    """The fits of a site, or of all the sites pooled. None is the key of an undated fit."""
    best, draws = result.arrays["best"].numpy(), result.arrays["draws"].numpy()
    assumed = result.arrays.get("assumed")  # A result of version 1.0.0 has none.
    rows: dict[int | None, int] = {}
    about = result.arrays["samples"].numpy()
    for row, (year, pooled) in enumerate(about[:, :2]):
        key = None if year == NO_YEAR else int(year)
        if (pooled or key not in rows) if site is None else result.names["sites"][row] == site:
            rows[key] = row
    if len(rows) > 1:
        rows.pop(None, None)
    fits = {}
    for key, row in rows.items():
        growth_cm_year, trend, maximum_cm, doubtful, mixed, first, last = about[row, 2:]
        biology = Biology.of(inputs.values, int(maximum_cm))
        biology = replace(biology, growth_cm_year=growth_cm_year, trend=trend)
        share, mortality = np.c_[best[row], draws[row]]
        fits[key] = Fitted(
            biology,
            share,
            mortality,
            inputs.values.number("fishing_percent") / 100,
            bool(doubtful),
            bool(mixed),
            range(int(first), int(last) + 1) if last else range(0),
            biology.drawn(*assumed.numpy()[row]) if assumed else None,
        )
    return fits


class MeasuredHabitat(Proportional):
    """Its mortality comes from a length analysis."""

    misses_silver_fishing = True

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        member = site.place.member
        assert member is not None
        self._id, chosen = member.id, member.settings.text("site").strip() or None
        self._survey = survey = Survey(
            member.inputs, site.sampler, site.seed, chosen, self.name, member.id
        )
        if not survey.by_year:
            text = T(
                "“{name}” has no separate result for the site “{site}”.",
                name=self.name,
                site=chosen,
            )
            raise InputError(Problem(text=text, parameter=f"{member.id}.site"))
        self._date(dated(survey.by_year) or survey.sampled_years)
        self.fisheries = (Fishery(self.name, False, self.in_kg),)
        if survey.needs_areas:
            self.borrowed = (
                T("the area of each sampling site, since survival differs widely between them"),
            )

    def input_for(self, figure: Label) -> dict[str, str]:
        return {"table": "sites"}

    def obstacles(self, timeline: Timeline) -> Iterator[Obstacle]:
        by_year = self._survey.by_year
        used = timeline.weights(list(by_year), timeline.past[-timeline.mean_years :]).sum(axis=0)
        for fit, weight in zip(by_year.values(), used, strict=True):
            if weight and fit.doubt:
                yield UNRELIABLE(fit.doubt, node=self._id, table="lengths")

    def notices(self, timeline: Timeline) -> Iterator[Notice]:
        text = T(
            "“{name}”: lengths show only the deaths of yellow eels long enough to be analysed. "
            "{n:.3g}% of their human-caused mortality is put down to fishing.",
            name=self.name,
            n=100 * self._survey.fishing_share,
        )
        yield note(text)

    def yearwise(self, question: Question) -> Yearwise:
        fishing, other, _catch = self._mortality(question, by_mass=False)
        method = (
            "Yellow eel mortality is fitted to lengths, so it reflects the years in which the "
            "measured eels grew."
        )
        return Yearwise(np.exp(-fishing[0]), np.exp(-fishing[0] - other[0]), method)

    def _mortality(self, question: Question, by_mass: bool = True) -> tuple[Floats, Floats, Floats]:
        measures, timeline, rows = question.plan.on(self._id), question.timeline, question.rows
        weights = timeline.weights(list(self._survey.by_year), question.years)
        found = np.zeros((3, len(rows), len(question.years)))
        for sampled, weight in zip(self._survey.by_year, weights.T, strict=True):
            if (used := weight > 0).any():
                question.monitor.check()
                spared, fishing_share, catch = self._survey.outcome(
                    sampled, measures, question.years[used], rows, timeline.year, by_mass
                )
                mortality = -np.log(np.maximum(spared, 1e-300))
                parts = [mortality * fishing_share, mortality * (1 - fishing_share), catch]
                found[:, :, used] += weight[used] * np.array(parts)
        return found[0], found[1], found[2]
