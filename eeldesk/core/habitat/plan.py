"""A plan's measures, sorted by what they act on."""

from collections.abc import Collection, Iterable

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.habitat.equations import left_by_measure
from eeldesk.core.habitat.place import answers_to
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.text import Label


class Plan:
    """A measure with no start year begins in ``start``, so that it does not change the past."""

    def __init__(self, measures: Iterable[Measure] = (), start: int = 0) -> None:
        self._today = start - 1
        self.measures = [
            m.replace(start_year=start) if m.start_year is None else m for m in measures
        ]

    @classmethod
    def replayed(cls, measures: Iterable[Measure]) -> "Plan":
        """For a model's own scenario, in which a measure with no start year acts in every year."""
        plan = cls()
        plan.measures = list(measures)
        return plan

    def on(self, member_id: str) -> list[Measure]:
        return [measure for measure in self.measures if measure.target == member_id]

    def left(
        self,
        spec: MeasureSpec,
        years: NDArray[np.int64],
        *,
        cause: str = "all",
        habitat: Label = "",
        build_up_years: int = 1,
        data: Collection[int | None] = (),
        at_once: bool = False,
    ) -> NDArray[np.float64]:
        """The share of a typed mortality that the basin's own measures of one kind leave, by year.

        ``data`` holds the years of that figure. They already show what a measure had done by the
        last of them, so only the rest is counted. A figure with no year is today's. ``at_once``
        gives the year's own mortality, not that which its silver eels bore over their lives.
        """
        data_years = (self._today if year is None else year for year in data)
        last_of_data = min(max(data_years, default=self._today), self._today)
        left = np.ones(len(years))
        for measure in self.measures:
            if measure.target is not None or measure.kind != spec.name:
                continue
            values = spec.values(measure)
            named = values.get("habitat")
            acts_here = named is None or answers_to(habitat, named)
            if acts_here and values.get("cause", "all") in ("all", cause):
                before = (measure.start_year or 0) - 1
                progress = np.clip((years - before) / (1 if at_once else build_up_years), 0, 1)
                in_data = np.clip((np.minimum(years, last_of_data) - before) / build_up_years, 0, 1)
                left *= left_by_measure(values.number("percent") / 100, progress, in_data)
        return left
