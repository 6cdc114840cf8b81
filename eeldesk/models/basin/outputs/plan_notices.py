"""What a projection assumes, and the measures that have no effect in it."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.records.basin import Basin


def about_the_projection(
    basin: Basin, idle_measures: Sequence[tuple[Scenario, Sequence[Label]]] = ()
) -> Iterator[Notice]:
    timeline = basin.timeline
    assumed = T(
        "From {first} to {last}, recruitment is taken to be {n:.4g}% of its recent level, and "
        "impacts stay as they last were. A measure with no start year begins in {first}.",
        first=timeline.year + 1,
        last=timeline.horizon,
        n=100 * timeline.future_recruitment,
    )
    if any(getattr(h.place.member, "kind", "") == "demography" for h in basin.counted):
        own = T("In a lagoon, that level is the one that its own projection assumes.")
        assumed = T("{first} {second}", first=assumed, second=own)
    yield note(assumed, parameter="future_recruitment_percent")
    if lagging := [h.name for h in basin.counted if h.in_kg and not h.simulated]:
        yield note(
            T(
                "In {names}, a change in the estuary or in recruitment is taken to show in the "
                "escapement {n} years later.",
                names=named(lagging),
                n=basin.values.integer("years_to_silver"),
            ),
            parameter="years_to_silver",
        )
    for plan, idle in idle_measures:
        for measure in idle:
            text = T(
                "This measure adds nothing to “{name}” by {year}: {measure}",
                name=plan.name,
                year=timeline.horizon,
                measure=measure,
            )
            yield warning(text, parameter="horizon")
        if any((measure.start_year or np.inf) <= timeline.year for measure in plan.measures):
            text = T(
                "“{name}” has measures that began by {year}. What the data already hold of "
                "their effect is not counted again. For a new measure, give a later year.",
                name=plan.name,
                year=timeline.year,
            )
            yield warning(text, parameter="year")
