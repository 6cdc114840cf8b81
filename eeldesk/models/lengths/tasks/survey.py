"""The samples that stand for a habitat, fitted again for whichever rows of a sampler are asked."""

from collections.abc import Sequence
from functools import cache, lru_cache

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import CENTRAL, Rows
from eeldesk.core.habitat.uncertainty import Sampler
from eeldesk.core.inputs import Inputs
from eeldesk.core.memo import Memo
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.samples import LengthTable, Sample
from eeldesk.models.lengths.records.assessment import Assessment
from eeldesk.models.lengths.records.fitted import Fitted
from eeldesk.models.lengths.tasks.assessment import analysis_of
from eeldesk.models.lengths.tasks.prepared import Assumptions, Preparer

_MOST_KEPT = 512


class Survey:
    """The samples of one ``site``, or of all the sites together.

    ``owner`` and ``node`` name the model in a basin.
    """

    def __init__(
        self,
        inputs: Inputs,
        sampler: Sampler,
        seed: int,
        site: str | None = None,
        owner: Label = "",
        node: str | None = None,
    ) -> None:
        self._inputs, measured = inputs, LengthTable(inputs)
        self._prepared = cache(Preparer(inputs, measured, sampler.count, seed).__call__)
        self._central = cache(self._central_fit)
        self._fitted = lru_cache(maxsize=_MOST_KEPT)(self._refitted)
        self._outcomes = Memo[Floats](_MOST_KEPT)
        self.fishing_share = inputs.values.number("fishing_percent") / 100
        samples = measured.samples()[0]
        if site is None and any(sample.joined for sample in samples):
            samples = [sample for sample in samples if sample.joined]
        samples = [sample for sample in samples if site in (None, sample.site)]
        samples = [sample for sample in samples if sample.year] or samples
        #: The central estimates. None is the key of a sample with no year of its own.
        self.by_year = {sample.year or None: self._central(sample) for sample in samples}
        if not samples:
            return
        latest = self._central(samples[-1])
        self.sampled_years = self._prepared(samples[-1]).sampled_years
        self.needs_areas = latest.mixed and not measured.area_ha
        self._assumed = Assumptions(inputs, sampler, owner, node)

        def resampled_spy(part: Assessment) -> Floats:
            prepared, biology, same = (
                self._prepared(part.sample),
                part.biology,
                np.ones(1 + sampler.count),
            )
            fixed = biology.drawn(biology.trend * same, biology.natural_mortality * same)
            fitted = prepared.refitted(sampler.rows, fixed, Monitor())
            return 100 * biology.spy(*fitted[:2], by_mass=True)

        self._resample = sampler.sample(
            "length_sample",
            T("Habitat survival, from the eels that happened to be measured"),
            latest.mean(resampled_spy),
            owner=owner,
            node=node,
            unit=T("% survival"),
            advice=T("Measure 300 more yellow eels, at new sites."),
        )

    def _central_fit(self, sample: Sample) -> Assessment:
        prepared = self._prepared(sample)
        parts = [(self._central(part), weight) for part, weight in sample.parts]
        return analysis_of(self._inputs, prepared, prepared.biology, prepared.best, parts)

    def _refitted(self, sample: Sample, packed_rows: bytes) -> Fitted:
        rows, prepared = np.frombuffer(packed_rows, np.intp), self._prepared(sample)
        drawn = self._assumed.biology(prepared, rows)
        share, mortality, _ = prepared.refitted(self._resample.draw(rows), drawn, Monitor())
        years = prepared.sampled_years
        return Fitted(
            prepared.biology, share, mortality, self.fishing_share, False, False, years, drawn
        )

    def outcome(
        self,
        sampled: int | None,
        measures: Sequence[Measure],
        years: Years,
        rows: Rows = CENTRAL,
        present: int | None = None,
        by_mass: bool = False,
    ) -> Floats:
        """As `Fitted.by_year`, for the sample of the year ``sampled``, with its sites weighted."""
        packed, asked = rows.tobytes(), [(m.kind, m.values, m.start_year) for m in measures]
        key = (sampled, repr(asked), years.tobytes(), packed, present, by_mass)

        def of(part: Assessment) -> Floats:
            fitted, every = self._fitted(part.sample, packed), np.arange(len(rows))
            spared, fishing, catch = fitted.by_year(measures, years, every, 1, present, by_mass)
            return np.array([spared, (1 - spared) * fishing, catch])

        def over_sites() -> Floats:
            found = self.by_year[sampled].mean(of)
            found[1] = np.clip(found[1] / np.maximum(1 - found[0], 1e-300), 0, 1)
            return found

        return self._outcomes.get(key, over_sites)
