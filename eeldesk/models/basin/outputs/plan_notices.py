"""What a projection assumes, and the measures that have no effect in it."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.inputs import Member
from eeldesk.core.result import Notice
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.models.basin.outputs.answers import named
from eeldesk.models.basin.records.basin import Basin


def _in_a_lagoon(lagoon: Member, level: float) -> Iterator[Label]:
    """A lagoon has settings of its own for the glass eels of the future."""
    values = lagoon.inputs.values
    rule, trend = values.text("future_recruitment"), values.number("future_trend")
    # A lagoon's own series swings far more from year to year than a recruitment model does.
    if rule == "recent" and not trend and level == 1 and not lagoon.inputs.link:
        yield T(
            "No year is then very poor in glass eels, so a lagoon may produce more than it has "
            "lately."
        )
    elif rule != "recent":
        instead = {
            "median": T("a typical year of its whole series"),
            "last": T("its last year"),
        }.get(rule, T("{n:,.6g} kg a year", n=values.optional("future_recruitment_kg") or 0))
        yield T(
            "For “{name}”, the recent numbers are replaced by {level}.",
            name=lagoon.name,
            level=instead,
        )
    if trend:
        yield T("In “{name}”, arrivals change by {n:+.4g}% each year.", name=lagoon.name, n=trend)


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
    members = (habitat.place.member for habitat in basin.counted)
    lagoons = [member for member in members if member and member.kind == "demography"]
    for own in dict.fromkeys(
        said for lagoon in lagoons for said in _in_a_lagoon(lagoon, timeline.future_recruitment)
    ):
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
