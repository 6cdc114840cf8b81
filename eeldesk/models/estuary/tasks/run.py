"""The assessment: each season as it was, and under each scenario."""

import math
from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import indicator, note, warning
from eeldesk.core.digits import rounded_indicator
from eeldesk.core.habitat.past import not_counted_again
from eeldesk.core.habitat.uncertainty import USUAL_DRAWS
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Array, Indicator, Notice, Result
from eeldesk.core.text import T, Text, spans
from eeldesk.models.estuary.inputs.measures import in_the_data
from eeldesk.models.estuary.inputs.observed_tables import OBSERVED
from eeldesk.models.estuary.model.simulate import Days
from eeldesk.models.estuary.outputs import charts, tables
from eeldesk.models.estuary.records import Assessment
from eeldesk.models.estuary.tasks.assessment import assess
from eeldesk.models.estuary.tasks.chain import Chain
from eeldesk.models.estuary.tasks.draws import SurvivalDraws

#: Above this share of the escapement, eels still in the water on the last day earn a warning.
_MOST_UNSETTLED = 0.25


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    monitor.report(0, T("Simulating the seasons"))
    chain = Chain(inputs)
    estuary = chain.estuary
    spread = SurvivalDraws(chain, USUAL_DRAWS, seed)
    present = 0 if inputs.values["past_measures"] == "what_if" else int(chain.season_years[-1])
    assessments = [now := assess(chain, T("No new measure"), chain.own_cases(()), spread)]
    for number, scenario in enumerate(inputs.scenarios):
        monitor.report((number + 1) / (len(inputs.scenarios) + 2), scenario.name)
        cases = chain.own_cases(scenario.measures, present)
        assessments.append(assess(chain, scenario.name, cases, spread))
    held = [s.name for s in inputs.scenarios if any(in_the_data(m, present) for m in s.measures)]
    days = [chain.simulator.season(n, stages=True) for n in range(len(estuary.seasons))]
    indicators = tuple(_indicators(now))
    return Result(
        answer=_answer(assessments),
        headline=_headline(chain, rounded_indicator(indicators[0]).text),
        indicators=indicators,
        figures=tuple(charts.figures(assessments, days)),
        tables=tuple(tables.tables(assessments, days)),
        notices=(
            *estuary.notices,
            *_on_seasons(now, days),
            *_on_scenarios(inputs, assessments),
            *not_counted_again(held),
        ),
        unused=(*estuary.unused, *(spec.name for spec in OBSERVED)),
        arrays={
            "years": Array.of(chain.season_years),
            "survival": Array.of(now.survival),
            "recruits_kg": Array.of(chain.season_kg),
            "theta": Array.of(now.theta),
        },
    )


def _headline(chain: Chain, percent: Text) -> Text:
    """It names only the impacts that the estuary has."""
    is_fishery, years = chain.estuary.gears.is_fishery, chain.season_years
    facts = {"percent": percent, "period": spans(range(years[0], years[-1] + 1))[0]}
    if is_fishery.all():
        return T(
            "In {period}, fishing left {percent} of the glass eels that would otherwise survive",
            **facts,
        )
    if not is_fishery.any():
        return T(
            "In {period}, water intakes left {percent} of the glass eels that would otherwise "
            "survive",
            **facts,
        )
    return T(
        "In {period}, fishing and water intakes left {percent} of the glass eels that would "
        "otherwise survive",
        **facts,
    )


def _answer(assessments: list[Assessment]) -> Text:
    now, *scenarios = assessments
    text = T(
        "Of the glass eels that would survive in the estuary with no fishing and no water intake, "
        "{percent:.1f}% do survive. This is the estuary survival (%S/R).",
        percent=now.settled_percent,
    )
    if not math.isnan(now.pristine_percent):
        text = T(
            "{text} As arrivals from the sea have changed too, the survivors are {percent:.1f}% of "
            "their pristine level (with no human impact).",
            text=text,
            percent=now.pristine_percent,
        )
    best = max(scenarios, key=lambda outcome: outcome.settled_percent, default=now)
    if best.settled_percent < now.settled_percent + 0.05:
        return text
    named = {"text": text, "name": best.name, "percent": best.settled_percent}
    if (lost := -best.catch_change_percent(now)) >= 0.5:
        return T(
            "{text} The plan that saves most glass eels is “{name}”. It raises estuary survival to "
            "{percent:.1f}%, and lowers the catch by {lost:.0f}%.",
            lost=lost,
            **named,
        )
    return T(
        "{text} The plan that saves most glass eels is “{name}”. It raises estuary survival to "
        "{percent:.1f}%.",
        **named,
    )


def _indicators(now: Assessment) -> Iterator[Indicator]:
    estuary = now.estuary
    several = len(estuary.seasons) > 1
    has_intake = not estuary.gears.is_fishery.all()
    yield indicator(
        "settled_percent",
        T("Estuary survival"),
        now.settled_percent,
        "%",
        1,
        headline=True,
        help=T("Natural deaths are left out: it would be 100% with no human impact."),
        **now.settled_limits,
    )
    yield indicator(
        "settled_pristine_percent",
        T("Survivors, as a share of the pristine level"),
        now.pristine_percent,
        "%",
        1,
        help=T("The survivors, compared with those of the years before 1980 with no human impact."),
    )
    yield indicator(
        "exploitation_percent",
        T("Share of the arrivals caught"),
        100 * now.share(now.caught),
        "%",
        1,
        headline=True,
    )
    for name, label, shares, headline in (
        ("catch_kg", T("Catch"), now.caught, True),
        ("intake_kg", T("Killed by water intakes"), now.pumped, has_intake),
        ("escapement_kg", T("Surviving glass eels"), now.escapement, not has_intake),
        ("untouched_escapement_kg", T("Survivors with no fishing or intake"), now.untouched, False),
        ("recruitment_kg", T("Recruitment"), np.ones(len(estuary.seasons)), False),
    ):
        yield indicator(
            name,
            T("{name}, total of the seasons", name=label) if several else label,
            float(shares @ now.estuary.known_recruits_kg),
            "kg",
            0,
            headline=headline and estuary.in_kg,
        )


def _on_seasons(now: Assessment, days: list[Days]) -> Iterator[Notice]:
    estuary = now.estuary
    cut_short = [
        season.label
        for season, daily in zip(estuary.seasons, days, strict=True)
        if daily.stock[-1].sum() > _MOST_UNSETTLED * daily.escapement
        and daily.rates[-7:, :, estuary.gears.is_fishery].any()
    ]
    if cut_short:
        yield warning(
            T(
                "In {seasons}, the calculation stops while fishing goes on. Many glass eels are "
                "still swimming and count as survivors, so estuary survival may be too high. Enter "
                "a later end for the season.",
                seasons=cut_short,
            ),
            parameter="season_end",
            effect=0.5 * len(cut_short) / len(days),
        )
    if not estuary.in_kg:
        yield note(
            T(
                "The kilograms of glass eels that arrive were not entered, so the results are "
                "percentages of the arrivals."
            ),
            parameter="recruitment_kg",
        )
    if math.isnan(now.pristine_percent):
        yield note(
            T(
                "The survivors are not compared with their pristine level, because “Recruitment "
                "compared with before 1980” is missing for a season."
            ),
            parameter="theta_percent",
        )


def _on_scenarios(inputs: Inputs, assessments: list[Assessment]) -> Iterator[Notice]:
    estuary = assessments[0].estuary
    last = int(estuary.season_years[-1])
    for scenario in inputs.scenarios:
        if any((measure.start_year or last) > last for measure in scenario.measures):
            yield warning(
                T(
                    "“{name}” has a measure that starts after the last season ({year}), and so has "
                    "no effect here. Put it in a plan of the basin to see future years.",
                    name=scenario.name,
                    year=last,
                ),
                parameter="other_years",
                effect=0.01,
            )
    if inputs.recruits is not None:
        yield note(
            T(
                "The weights of glass eels rest on the best estimate of the recruitment model, and "
                "are at least as uncertain as that estimate."
            ),
            parameter="link",
        )
        if others := len(np.setdiff1d(inputs.recruits.years, estuary.season_years)):
            rule = (
                T("the nearest season")
                if inputs.values["other_years"] == "nearest"
                else T("the mean of the seasons")
            )
            yield note(
                T(
                    "The estuary has no data for {n} of the years that the recruitment model "
                    "covers. Estuary survival in those years is taken from {rule}.",
                    n=others,
                    rule=rule,
                ),
                parameter="other_years",
            )
