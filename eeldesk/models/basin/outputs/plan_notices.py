"""What a projection assumes, and the measures that have no effect in it."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.place import answers_to
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Measure, Scenario
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, SPARE_TURBINES
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.tasks.assembly import Basin
from eeldesk.models.basin.tasks.typed import TypedHabitat


def about_the_projection(basin: Basin, plans: Sequence[Scenario]) -> Iterator[Notice]:
    timeline = basin.timeline
    yield note(
        T(
            "From {first} to {last}, recruitment is {n:.4g}% of its recent level (or of a "
            "lagoon’s own projection), and impacts stay as they last were. A measure with no "
            "start year begins in {first}.",
            first=timeline.year + 1,
            last=timeline.horizon,
            n=100 * timeline.future_recruitment,
        ),
        parameter="future_recruitment_percent",
    )
    if lagging := [h.name for h in basin.counted if h.in_kg and not h.simulated]:
        yield note(
            T(
                "{names}: Bbest is typed, and a change in the estuary or in recruitment "
                "takes {n} years to reach the escapement.",
                names=named(lagging),
                n=basin.values.integer("years_to_silver"),
            ),
            parameter="years_to_silver",
        )
    for plan in plans:
        if not all(_acts(basin, measure) for measure in plan.measures):
            yield warning(
                T(
                    "A measure of “{name}” has no effect: it starts after the "
                    "projection ends, or what it acts on is not in the totals.",
                    name=plan.name,
                ),
                parameter="horizon",
            )
        if any((measure.start_year or np.inf) <= timeline.year for measure in plan.measures):
            text = T(
                "“{name}” has measures that began by {year}. The data already hold their effect "
                "so far, and only the rest is counted. For a new measure, give a later year.",
                name=plan.name,
                year=timeline.year,
            )
            yield warning(text, parameter="year")


def _acts(basin: Basin, measure: Measure) -> bool:
    if (measure.start_year or 0) > basin.timeline.horizon:
        return False
    if measure.target is not None:
        ids = [habitat.place.member.id for habitat in basin.counted if habitat.place.member]
        return measure.target in ids or basin.modelled.get(measure.target) in basin.estuaries
    if measure.kind == SPARE_ESTUARY.name:
        return basin.stand_in in basin.estuaries
    chosen = measure.values.get("habitat")
    habitats = [h for h in basin.counted if chosen is None or answers_to(h.name, chosen)]
    if measure.kind == SPARE_TURBINES.name:
        return any(h.has_turbines or any(h.turbine_percent.values()) for h in habitats)
    return not basin.estuary_only and any(isinstance(h, TypedHabitat) for h in habitats)
