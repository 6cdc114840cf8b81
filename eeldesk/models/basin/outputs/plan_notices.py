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
    years = {"first": timeline.year + 1, "last": timeline.horizon}
    assumed = T(
        "From {first} to {last}, glass eels are assumed to keep arriving as in recent years.",
        **years,
    )
    if timeline.future_recruitment != 1:
        assumed = T(
            "From {first} to {last}, glass eels are assumed to arrive at {n:.4g}% of their recent "
            "numbers.",
            n=100 * timeline.future_recruitment,
            **years,
        )
    if any(getattr(h.place.member, "kind", "") == "demography" for h in basin.counted):
        own = T(
            "For a lagoon, the starting point is the future recruitment set in its own parameters."
        )
        assumed = T("{first} {second}", first=assumed, second=own)
    impacts = T(
        "Human impacts stay as they are until a measure starts, which is in {first} unless its "
        "plan gives a year.",
        first=years["first"],
    )
    assumed = T("{first} {second}", first=assumed, second=impacts)
    yield note(assumed, parameter="future_recruitment_percent")
    if lagging := [h.name for h in basin.counted if h.in_kg and not h.simulated]:
        yield note(
            T(
                "In {names}, glass eels are assumed to leave as silver eels {n} years later, so a "
                "change in the estuary takes that long to show.",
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
                "“{name}” has measures that began in {year} or earlier. They are taken to be "
                "already in force, so their past gain is not added again. For a new measure, give "
                "a later year.",
                name=plan.name,
                year=timeline.year,
            )
            yield warning(text, parameter="year")
