"""The basin's own measures, which act on typed figures, and a plan sorted by what it acts on."""

from collections.abc import Iterable
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice, Parameter
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.text import Label, T, english
from eeldesk.models.basin.inputs.layout import Layout, answers_to
from eeldesk.models.lengths.inputs.measures import REDUCTION

_PERCENT, _CAUSE = REDUCTION.parameters


def _habitats(inputs: Inputs) -> list[Choice]:
    return [Choice(english(place.name), place.name) for place in Layout(inputs).places]


def _typed_habitats(inputs: Inputs) -> list[Choice]:
    return [Choice(str(p.name), p.name) for p in Layout(inputs).places if p.member is None]


_HABITAT = Parameter(
    name="habitat",
    label=T("Habitat"),
    help=T("The habitat that the measure concerns."),
    default=None,
    kind="choice",
    blank=T("all habitats"),
    choices_from=_habitats,
)
SPARE_TURBINES = MeasureSpec(
    name="spare_turbines",
    label=T("Fewer deaths in turbines"),
    help=T("Screens, bypasses or shutdowns cut the turbine mortality set in the basin."),
    parameters=(_PERCENT, _HABITAT),
)
SPARE_ESTUARY = MeasureSpec(
    name="spare_estuary",
    label=T("Reduce the typed estuary mortality"),
    help=T("For a basin whose %S/R is typed. With an estuary model, use that model’s measures."),
    parameters=(_PERCENT, _CAUSE),
)
SPARE_HABITAT = MeasureSpec(
    name="spare_habitat",
    label=T("Reduce mortality in habitats assessed elsewhere"),
    help=T("The gain builds up over the years from glass eel to silver eel."),
    parameters=(_PERCENT, _CAUSE, replace(_HABITAT, choices_from=_typed_habitats)),
)
MEASURES = (SPARE_TURBINES, SPARE_ESTUARY, SPARE_HABITAT)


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
