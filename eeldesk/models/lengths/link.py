"""What a basin takes from a length analysis: survival and catch by year, under dated measures."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import compress

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import note
from eeldesk.core.habitat.draws import bootstrap_rows
from eeldesk.core.habitat.interface import Proportional, Question, Site
from eeldesk.core.habitat.passage import Fishery
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.result import Array, Notice, Result
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.measures import pressure
from eeldesk.models.lengths.model.equations import Biology, sexes
from eeldesk.models.lengths.outputs.notices import doubt
from eeldesk.models.lengths.tasks.assessment import Analysis

_NO_YEAR = 0


def kept_for_the_basin(
    analyses: Sequence[Analysis],
) -> tuple[dict[str, Array], dict[str, tuple[str, ...]]]:
    """`Result.arrays` and `Result.names`, with a row for each sample."""
    about = [
        (
            a.sample.year or _NO_YEAR,
            a.sample.site is None,
            a.biology.growth_cm_year,
            a.biology.trend,
            a.biology.maximum_cm,
            doubt(a) is not None,
            a.mixed,
            *a.sampled,
        )
        for a in analyses
    ]
    arrays = {
        "samples": Array.of(about),
        "best": Array.of([np.array(a.fitted)[:2, 0] for a in analyses]),
        "draws": Array.of([np.array(a.fitted)[:2, 1:] for a in analyses], "<f4"),
    }
    return arrays, {"sites": tuple(a.sample.site or "" for a in analyses)}


@dataclass(frozen=True)
class Fitted:
    """One sample. The first value of each array is the best fit, and the rest the bootstrap."""

    biology: Biology
    female_share: Floats
    mortality_per_cm: Floats
    fishing_share: float
    doubtful: bool
    #: As `Analysis.mixed`.
    mixed: bool
    #: The years over which the eels were sampled, if they have dates.
    years: range

    def outcome(
        self, measures: Sequence[Measure], year: int, draws: NDArray[np.intp]
    ) -> tuple[Floats, Floats, Floats]:
        """In ``year``, for each of ``draws``: %SPY as a fraction; the part of the mortality that
        is fishing; and the mass caught, over that of the silver eels without human mortality.

        An eel bears a measure only over the lengths that it grew after the measure began.
        """
        biology = self.biology
        borne_cm = np.zeros((2, *biology.exposure_cm.shape))
        before = np.zeros((2, len(biology.lengths_cm)))
        starts = {m.start_year for m in measures if m.start_year and m.start_year <= year}
        for start in (None, *sorted(starts)):
            begun = [m for m in measures if (m.start_year or 0) <= (start or 0)]
            now = pressure(begun, biology.lengths_cm, self.fishing_share)
            grown_cm = np.inf if start is None else (year + 0.5 - start) * biology.growth_cm_year
            for cause, change in enumerate(now - before):
                total = np.cumsum(change) - change
                then_cm = biology.lengths_cm - grown_cm / biology.slowness
                missed = np.interp(then_cm, biology.lengths_cm, total)
                borne_cm[cause] += biology.slowness * (total - missed)
            before = now

        shares, mortality = sexes(self.female_share[draws])[..., None], self.mortality_per_cm[draws]
        spared = biology.survival(mortality, borne_cm.sum(0))
        pristine = shares * biology.pristine_silver
        silver = pristine * spared
        fishing, other = ((silver * cause).sum((1, 2)) for cause in borne_cm)
        # Baranov's equation over each centimetre of growth, with mass as the cube of length.
        human = mortality[:, None, None] * biology.slowness
        natural = biology.slowness * biology.natural_mortality / biology.growth_cm_year
        total = np.maximum(natural + human * before.sum(0), 1e-12)
        caught = shares * biology.pristine_yellow * spared * human * before[0]
        caught *= -np.expm1(-total) / total
        return (
            silver.sum((1, 2)) / pristine.sum((1, 2)),
            fishing / np.maximum(fishing + other, 1e-300),
            caught.sum(1)
            @ (biology.lengths_cm + 0.5) ** 3
            / (pristine.sum(1) @ biology.lengths_cm**3),
        )


def fitted_by_year(inputs: Inputs, result: Result, site: str | None) -> dict[int | None, Fitted]:
    """The fits of a site, or of all the sites together. None is the key of an undated fit."""
    best, draws = result.arrays["best"].numpy(), result.arrays["draws"].numpy()
    rows: dict[int | None, int] = {}
    about = result.arrays["samples"].numpy()
    for row, (year, pooled) in enumerate(about[:, :2]):
        key = None if year == _NO_YEAR else int(year)
        # Where a year has one site only, that site stands for all.
        if (pooled or key not in rows) if site is None else result.names["sites"][row] == site:
            rows[key] = row
    if len(rows) > 1:
        rows.pop(None, None)
    fits = {}
    for key, row in rows.items():
        growth_cm_year, trend, maximum_cm, doubtful, mixed, first, last = about[row, 2:]
        biology = Biology.of(inputs.values, int(maximum_cm))
        share, mortality = np.c_[best[row], draws[row]]
        fits[key] = Fitted(
            replace(biology, growth_cm_year=growth_cm_year, trend=trend),
            share,
            mortality,
            inputs.values.number("fishing_percent") / 100,
            bool(doubtful),
            bool(mixed),
            range(int(first), int(last) + 1) if last else range(0),
        )
    return fits


class MeasuredHabitat(Proportional):
    """Its mortality comes from a length analysis."""

    uncertain = True

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        member, draws, seed = site.place.member, site.draws, site.seed
        assert member is not None and member.result is not None
        self._id, chosen = member.id, member.settings.text("site").strip() or None
        self.fits = fitted_by_year(member.inputs, member.result, chosen)
        if not self.fits:
            text = T(
                "“{name}” has no separate fit for the site “{site}”.", name=self.name, site=chosen
            )
            raise InputError(Problem(text=text, parameter=f"{member.id}.site"))
        self._date(dated(self.fits) or self.fits[None].years)
        available = member.inputs.values.integer("bootstrap_samples")
        self._draws = bootstrap_rows(available, draws, seed, member.id)
        self.fisheries = (Fishery(self.name, False, self.in_kg),)
        self.drawn = (T("the length sample of “{name}”", name=self.name),)
        self.exact = (T("the growth, natural mortality and trend of “{name}”", name=self.name),)

    def _latest(self, timeline: Timeline) -> Iterable[Fitted]:
        """The fits that give the mortality in the year of the assessment."""
        return compress(
            self.fits.values(), timeline.weights(list(self.fits), timeline.past[-1:])[0]
        )

    def doubtful(self, timeline: Timeline) -> bool:
        return any(fit.doubtful for fit in self._latest(timeline))

    def reservations(self, timeline: Timeline) -> Iterator[Label]:
        if any(fit.mixed for fit in self._latest(timeline)):
            yield T(
                "The mortality of {names} pools sites that differ widely, and describes none of "
                "them: choose a site, or make one length analysis for each habitat.",
                names=[self.name],
            )

    def notices(self, timeline: Timeline) -> Iterator[Notice]:
        text = T(
            "“{name}”: lengths show only the mortality of yellow eels above the minimum "
            "length, of which {n:.3g}% is taken to be fishing.",
            name=self.name,
            n=100 * next(iter(self.fits.values())).fishing_share,
        )
        yield note(text)

    def _mortality(self, question: Question) -> tuple[Floats, Floats, Floats]:
        measures, draws = question.plan.on(self._id), self._draws[question.rows]
        fits = list(self.fits.values())
        weights = question.timeline.weights(list(self.fits), question.years)
        untouched = min((m.start_year or 0 for m in measures), default=question.years[-1] + 1) - 1
        found = np.zeros((3, len(draws), len(question.years)))
        known: dict[tuple[int, int], Floats] = {}
        for at, fit in np.argwhere(weights).tolist():
            question.monitor.check()
            key = (fit, max(int(question.years[at]), untouched))
            if key not in known:
                spy, fishing_share, catch = fits[fit].outcome(measures, key[1], draws)
                mortality = -np.log(spy)
                known[key] = np.array(
                    [mortality * fishing_share, mortality * (1 - fishing_share), catch]
                )
            found[:, :, at] += weights[at, fit] * known[key]
        return found[0], found[1], found[2]
