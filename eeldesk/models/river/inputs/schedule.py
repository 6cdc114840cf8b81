"""When each measure comes into force. A measure never rewrites a year that has data."""

from collections.abc import Iterable, Iterator, Sequence

import numpy as np

from eeldesk.core.habitat.role import LANDING_SIZE
from eeldesk.core.scenarios import Measure, MeasureSpec
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.measures import LESS_SILVER, LESS_YELLOW
from eeldesk.models.river.inputs.river import River

_STAGE = {LESS_YELLOW.name: "yellow", LANDING_SIZE.name: "yellow", LESS_SILVER.name: "silver"}


def setting(spec: MeasureSpec, measure: Measure, name: str) -> float:
    """One of a measure's numbers, or its default."""
    value = measure.values.get(name)
    return float(value) if isinstance(value, int | float) else spec.values(measure).number(name)


def share_left(spec: MeasureSpec, measures: Sequence[Measure]) -> float:
    """What remains of a mortality after every cut of this kind."""
    cuts = [setting(spec, m, "percent") / 100 for m in measures if m.kind == spec.name]
    return float(np.prod([1 - cut for cut in cuts]))


def _last_landings(river: River, measure: Measure) -> int:
    """The last year of the landings that a measure acts on, or 0."""
    landings = river.landings.get(_STAGE.get(measure.kind, ""))
    return max(landings.kg, default=0) if landings else 0


def in_the_data(river: River, measure: Measure) -> bool:
    """Whether the landings already show a measure on fishing."""
    return measure.start_year is not None and measure.start_year <= _last_landings(river, measure)


def _remainder(river: River, measure: Measure) -> Measure | None:
    """The part of a measure that the landings do not show yet. The projection starts from a mean
    of several years' landings, so a cut that began among them is only partly in that mean."""
    if not in_the_data(river, measure):
        return measure
    end = _last_landings(river, measure)
    years = np.minimum(river.recent_years, end)
    if end > river.last_year:
        years = end - np.arange(RECENT_YEARS)
    shown = float((years >= (measure.start_year or 0)).mean())
    if shown == 1 or measure.kind == LANDING_SIZE.name:
        return None
    cut = setting(LESS_YELLOW, measure, "percent") / 100
    return measure.replace(values={"percent": 100 * (1 - (1 - cut) / (1 - cut * shown))})


def in_a_basin(river: River, measures: Sequence[Measure], year: int) -> list[Measure]:
    """A basin assessed in ``year`` gives its undated measures the next year. They are new even if
    the river's landings run later than that, so their date is taken off again."""
    return [
        m.replace(start_year=None)
        if m.start_year == year + 1 and year >= river.last_year and in_the_data(river, m)
        else m
        for m in measures
    ]


def steps(
    river: River, measures: Sequence[Measure], *kinds: MeasureSpec, also: Iterable[int] = ()
) -> Iterator[tuple[int, list[Measure]]]:
    """Each year in which a measure of these kinds begins, and those of ``also``, with all the
    measures then in force."""
    names = {kind.name for kind in kinds}
    dated = [
        (max(m.start_year or 0, river.last_year + 1, _last_landings(river, m) + 1), remainder)
        for m in measures
        if m.kind in names and (remainder := _remainder(river, m))
    ]
    for year in sorted({*also, *(start for start, _ in dated)}):
        yield year, [measure for start, measure in dated if start <= year]
