"""A plan's measures, sorted by what they act on."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.habitat.place import answers_to
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.text import Label


class Plan:
    """Measures never rewrite the past by default: one with no start year begins in ``start``."""

    def __init__(self, measures: Iterable[Measure] = (), start: int = 0) -> None:
        self.measures = [
            m.replace(start_year=start) if m.start_year is None else m for m in measures
        ]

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
    ) -> NDArray[np.float64]:
        """The share of a mortality that the basin's own measures of one kind leave, by year."""
        left = np.ones(len(years))
        for measure in self.measures:
            if measure.target is None and measure.kind == spec.name:
                values = spec.values(measure)
                named = values.get("habitat")
                if values.get("cause", "all") in ("all", cause) and (
                    named is None or answers_to(habitat, named)
                ):
                    since = years - (measure.start_year or 0) + 1
                    left *= 1 - values.number("percent") / 100 * np.clip(
                        since / build_up_years, 0, 1
                    )
        return left
