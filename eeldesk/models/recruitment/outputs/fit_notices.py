"""What the reader of an estimate should know about the fit."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.builders import note, warning
from eeldesk.core.result import Notice
from eeldesk.core.text import T, Text, spans
from eeldesk.models.recruitment.inputs.parameters import MOST_DRAWS
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.model.priors import Bounds
from eeldesk.models.recruitment.outputs.answer import amounts, without
from eeldesk.models.recruitment.outputs.notices import with_years
from eeldesk.models.recruitment.outputs.prior_charts import efficiency_below
from eeldesk.models.recruitment.records.assessment import Assessment

_LEAST_SCALING_VALUES = 3
#: An interval is taken to be limited by its prior when it comes within this share of the range of a
#: bound.
_EDGE = 0.05
_WIDEST_RATIO = 10
#: β can be told from places whose areas differ at least by this ratio.
_LEAST_AREA_RATIO = 2
#: The effects by which notices are ranked when none can be measured: serious if the tonnes may be
#: far off, slight if they are not affected.
_SERIOUS, _SLIGHT = 0.5, 0.05


def of_the_fit(assessed: Assessment) -> Iterator[Notice]:
    if assessed.fit.has_few_lots:
        text = T(
            "The published model does not suit an area that gets so few glass eels. Choose “small "
            "catchments may be untypical”, or lower “Mass shared out at a time”."
        )
        yield warning(text, parameter="allocation_noise", effect=2)
    elif assessed.fit.doubt:
        yield _of_an_unreliable_fit(assessed)
    yield from _of_the_model(assessed)
    yield from _of_leaving_out(assessed)
    low, median, high = assessed.whole.tonnes[:, assessed.last]
    if high > _WIDEST_RATIO * low:
        text = T(
            "The tonnes are very uncertain: the high end of the 95% interval is {ratio:,.0f} times "
            "the low end. Rely on the trend rather than on the tonnes.",
            ratio=high / low,
        )
        yield warning(text, table="series", effect=float(1 - low / median))
    has_limit = assessed.values["target_rate_percent"] is not None
    if has_limit and assessed.values["forecast_years"] and assessed.whole.trend_percent[2] < 0:
        text = T(
            "Recruitment has been falling, but the forecast assumes that it stops falling. If the "
            "fall goes on, the catch limit is too high."
        )
        fall = float(-assessed.whole.trend_percent[1] / 100)
        yield warning(text, parameter="target_rate_percent", effect=fall)
    yield from _of_scales(assessed)
    yield from _of_bounds(assessed)
    yield from _of_the_reference(assessed)
    yield from _of_comparisons(assessed)


def _of_an_unreliable_fit(assessed: Assessment) -> Notice:
    """More draws are advised only if they ran out, and more are allowed."""
    allowed = assessed.values.integer("max_draws")
    if not assessed.fit.has_mixed and allowed < MOST_DRAWS:
        text = T(
            "The calculation stopped too soon to be reliable. Raise “Maximum number of trials” "
            "from {n:,} to {most:,}, and run it again.",
            n=allowed,
            most=MOST_DRAWS,
        )
        return warning(text, parameter="max_draws", effect=2)
    text = T(
        "The data leave too much unknown for a reliable calculation. Enter the “Known error” of "
        "the series that have few years, or enter 0.5, the published value, as “Effect of "
        "catchment area (β)”."
    )
    return warning(text, table="series", effect=2)


def _of_the_model(assessed: Assessment) -> Iterator[Notice]:
    if assessed.values["allocation_noise"] is False:
        text = T(
            "This project was saved by version 1.0.0, and keeps that version’s model. It takes "
            "every catchment as typical of its zone, so a tiny one can double the total. Choose "
            "“small catchments may be untypical” to use today’s model."
        )
        yield note(text, parameter="allocation_noise")
    elif assessed.values["allocation_noise"]:
        text = T(
            "This project uses the published model. Version 1.0.0 calculated it differently, and "
            "gave higher totals."
        )
        yield note(text, parameter="allocation_noise")
    elif assessed.own_data_only:
        text = T(
            "The published model was used with one change: a zone that is measured only in tiny "
            "catchments is estimated mostly from the other zones."
        )
        yield note(text, parameter="allocation_noise")


def _of_leaving_out(assessed: Assessment) -> Iterator[Notice]:
    for case in assessed.influential:
        text = T(
            "The total depends heavily on one series: it would be {other}. Check that series, or "
            "add another count or catch series in the zone “{zone}”.",
            other=without(case),
            zone=assessed.study.catchments.zones[case.survey.zone],
        )
        yield warning(text, table="series", effect=case.ratio - 1)
    scaling = [survey.name for survey in assessed.study.surveys if survey.gives_scale]
    if len(scaling) == 1:
        text = T(
            "Only the series “{name}” tells how many glass eels arrive, so nothing can check it. "
            "If it is too high or too low, so are all the tonnes.",
            name=scaling[0],
        )
        yield note(text, table="series")
    elif not assessed.left_out:
        text = T("It was not checked whether the total rests on a single series.")
        yield note(text, parameter="leave_one_out")


def _moved_by(assessed: Assessment, draws: Floats) -> float:
    """The share by which the last total moves when a quantity rises by two standard deviations."""
    last = assessed.posterior.draws.log_total[:, -1]
    return float(np.expm1(2 * abs(np.cov(last, draws)[0, 1]) / draws.std()))


def _of_small_catchments(assessed: Assessment, zone: int) -> Notice:
    catchments, share = assessed.study.catchments, assessed.share(zone)
    name, covered = catchments.zones[zone], float(f"{assessed.study.covered_percent(zone):.2g}")
    if zone in assessed.own_data_only:
        text = T(
            "Counts and catches cover only {covered}% of the area of “{zone}”, so its glass eels "
            "(about {amount}) are estimated from the other zones. Its own sites suggest "
            "{unaided}. Count glass eels in one of its large rivers.",
            amount=amounts(assessed.zones[zone].tonnes[:, assessed.last])[1],
            unaided=amounts(interval(np.exp(assessed.own_data_only[zone][:, assessed.last])))[1],
            zone=name,
            covered=covered,
        )
    else:
        text = T(
            "Counts and catches cover only {covered}% of the area of “{zone}”, yet it makes "
            "{share:.0f}% of the total. Its tonnes may be far too high or too low.",
            zone=name,
            covered=covered,
            share=100 * share,
        )
    if assessed.values["allocation_noise"] is False:
        return warning(text, parameter="allocation_noise", effect=share)
    return warning(text, table="series", effect=share)


def _of_scales(assessed: Assessment) -> Iterator[Notice]:
    study, tells_beta = assessed.study, False
    for zone, name in enumerate(study.catchments.zones):
        scaling = study.scaling(zone)
        if study.is_thin(zone):
            yield _of_small_catchments(assessed, zone)
        values = sum(len(survey.years) for survey in scaling)
        if values < _LEAST_SCALING_VALUES and not any(survey.known_sd for survey in scaling):
            text = T(
                "The tonnes of the zone “{zone}” rest on only one or two yearly values. Enter the "
                "“Known error” of that series if you can.",
                zone=name,
            )
            yield warning(text, table="series", effect=_SERIOUS * assessed.share(zone))
        whole = study.catchments.area_km2[study.catchments.zone == zone].sum()
        areas = [
            whole if s.catchment is None else study.catchments.area_km2[s.catchment]
            for s in scaling
        ]
        tells_beta |= max(areas) >= _LEAST_AREA_RATIO * min(areas)
    extrapolates = len(study.catchments.names) > len(study.catchments.zones)
    if extrapolates and not tells_beta and assessed.values["beta"] is None:
        text = T(
            "The data cannot tell how many more glass eels a large catchment gets, because no zone "
            "has counts in both a large and a small one. Enter 0.5, the published value, as "
            "“Effect of catchment area (β)”."
        )
        yield warning(
            text, parameter="beta", effect=_moved_by(assessed, assessed.posterior.draws.beta)
        )


def _presses(draws: Floats, bounds: Bounds) -> bool:
    (low, _median, high), edge = interval(draws), _EDGE * (bounds[1] - bounds[0])
    return bool(edge > 0 and (low < bounds[0] + edge or high > bounds[1] - edge))


def pressing(posterior: Posterior) -> list[Text]:
    """The quantities whose interval reaches a bound of their prior."""
    priors, draws = posterior.model.priors, posterior.draws
    bounded = [
        (T("Effect of catchment area (β)"), draws.beta, priors.beta),
        (T("Recruitment in {year}", year=draws.years[0]), draws.log_total[:, 0], priors.first_year),
    ]
    for survey, log_factor in zip(
        posterior.model.study.surveys, posterior.log_factor.T, strict=True
    ):
        if bounds := priors.catchability.get(survey.name):
            bounded.append(
                (
                    T("Scale of the index “{name}” (catchability)", name=survey.name),
                    log_factor,
                    bounds,
                )
            )
    return [label for label, values, bounds in bounded if _presses(values, bounds)]


def _of_bounds(assessed: Assessment) -> Iterator[Notice]:
    if names := pressing(assessed.posterior):
        if assessed.values.text("priors") == "paper":
            advice = T(
                "Set “Lowest and highest values allowed” to automatic, since the published ones "
                "are for France."
            )
        else:
            advice = T("More count or catch series would help.")
        text = T(
            "The result may be distorted, because these figures reach the lowest or highest value "
            "that the model allows: {names}. {advice}",
            names=names,
            advice=advice,
        )
        yield warning(text, parameter="priors", effect=_SERIOUS)
    medians = np.exp(np.median(assessed.posterior.log_factor, axis=0))
    strained = [
        survey
        for survey, value in zip(assessed.study.surveys, medians, strict=True)
        if survey.efficiency and abs(efficiency_below(survey.efficiency, value) - 0.5) > 0.475
    ]
    if strained:
        text = T(
            "The share of the arrivals taken by {names} comes out at one end of the range assumed "
            "for it. Check its lowest and highest efficiency, and its unit.",
            names=[survey.name for survey in strained],
        )
        share = sum(map(assessed.share, {survey.zone for survey in strained}))
        yield warning(text, table="series", effect=_SERIOUS * share)


def _of_the_reference(assessed: Assessment) -> Iterator[Notice]:
    first, last = (assessed.values.integer(f"reference_{end}") for end in ("start", "end"))
    covered = assessed.study.years[assessed.reference]
    if not len(covered):
        text = T(
            "The series do not reach the reference period, {first} to {last}, so recruitment is "
            "not compared with it.",
            first=first,
            last=last,
        )
        yield warning(text, parameter="reference_start", effect=_SLIGHT)
    elif len(covered) < last - first + 1:
        text = T(
            "Recruitment is compared with its mean of {years}, as the series cover only that part "
            "of the reference period, {first} to {last}.",
            first=first,
            last=last,
            years=spans(covered),
        )
        yield warning(text, parameter="reference_start", effect=_SLIGHT)


def _of_comparisons(assessed: Assessment) -> Iterator[Notice]:
    fished = {year for by_year in assessed.catches.values() for year in by_year}
    if outside := fished - set(assessed.study.years.tolist()):
        text = T(
            "No exploitation rate is given for {years}, because recruitment is not estimated for "
            "those years.",
            years=spans(outside),
        )
        yield note(text, table="catches")
    if partial := fished - outside - set(assessed.whole.catch_kg):
        text = T(
            "The whole area has no exploitation rate for {years}, as some zones have no catch. "
            "Enter 0 where there was no fishing.",
            years=spans(partial),
        )
        yield note(text, table="catches")
    excessive = [
        with_years(region.name, years)
        for region in assessed.regions
        if region.catch_kg
        and len(
            years := np.array([*region.catch_kg])[assessed.exploitation_percent(region)[1] > 100]
        )
    ]
    if excessive:
        text = T(
            "More was caught than is estimated to have arrived: {listed}. Check the units of the "
            "catches and of the series.",
            listed=excessive,
        )
        yield warning(text, table="catches", effect=1)
    if "outside_index" in assessed.inputs.tables and not assessed.outside_indices:
        text = T("The outside index shares too few years with the estimate to be drawn.")
        yield note(text, table="outside_index")
