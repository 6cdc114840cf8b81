"""What the reader of a length analysis must be told."""

from collections.abc import Iterator, Sequence

from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.role import LANDING_SIZE
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Notice
from eeldesk.core.text import TN, Label, T, at_most
from eeldesk.models.lengths.inputs.samples import LengthTable
from eeldesk.models.lengths.inputs.trend import percent_a_year
from eeldesk.models.lengths.records.assessment import Assessment

SMALL_SAMPLE = 100
#: The default trend was measured up to this year, and the eels of a sample arrived before it.
_LAST_YEAR_OF_THE_TREND = 2005
_MOST_NAMED = 8


def _named(names: Sequence[Label]) -> list[Label]:
    return at_most(names, _MOST_NAMED)


def about_the_table(inputs: Inputs, measured: LengthTable, empty: list[Label]) -> Iterator[Notice]:
    if n := measured.eels(measured.short):
        yield note(
            TN(
                "{n:,} eel shorter than {cm} cm was left out.",
                "{n:,} eels shorter than {cm} cm were left out.",
                n,
                cm=measured.first_cm,
            ),
            table="lengths",
        )
    if n := int(measured.unmeasured.sum()):
        yield note(
            TN(
                "{n:,} row with no length was left out.",
                "{n:,} rows with no length were left out.",
                n,
            ),
            table="lengths",
        )
    if n := int(measured.uncounted.sum()):
        text = TN(
            "{n:,} row with no number of eels was left out.",
            "{n:,} rows with no number of eels were left out.",
            n,
        )
        yield warning(text, table="lengths", effect=0.1)
    if n := measured.eels(measured.other_gear):
        yield note(
            TN(
                "{n:,} eel was left out because of its gear.",
                "{n:,} eels were left out because of their gear.",
                n,
            ),
            parameter="gears_left_out",
        )
    if (n := measured.eels(measured.silver)) and not inputs.values.flag("use_silver"):
        yield note(
            TN(
                "{n:,} silver eel was left out. You can add silver eels to the fit.",
                "{n:,} silver eels were left out. You can add silver eels to the fit.",
                n,
            ),
            parameter="use_silver",
        )
    if n := measured.eels(measured.yellow & (measured.stages == "mixed")):
        yield note(
            TN(
                "{n:,} eel of uncertain stage was taken as yellow.",
                "{n:,} eels of uncertain stage were taken as yellow.",
                n,
            ),
            table="lengths",
        )
    if len(gears := sorted(set(measured.gears[measured.yellow]) - {""})) > 1:
        text = T(
            "The eels come from several gears: {names}. Leave out any gear that selects eels by "
            "size.",
            names=_named(gears),
        )
        yield note(text, parameter="gears_left_out")
    if measured.width_cm > 1:
        text = (
            T("The lengths were read as the middles of classes of {n} cm.", n=measured.width_cm)
            if measured.midpoints
            else T(
                "The lengths were read as the lower limits of classes of {n} cm.",
                n=measured.width_cm,
            )
        )
        yield note(text, parameter="class_width_cm")
    if empty:
        text = T(
            "These samples have no result, because no yellow eel in them reaches {cm} cm: {names}.",
            cm=measured.first_cm,
            names=_named(empty),
        )
        yield warning(text, table="lengths", effect=0.1)


def about_the_sites(measured: LengthTable, whole: Assessment) -> Iterator[Notice]:
    sample = whole.sample
    if not sample.joined:
        return
    if measured.area_ha:
        yield note(
            T("In the result for all the sites, each site counts in proportion to its area."),
            table="sites",
        )
    elif whole.mixed:
        text = T(
            "Survival differs widely between sites, so it cannot be averaged without their areas. "
            "Enter the area that each site stands for."
        )
        yield warning(text, table="sites", effect=1)
    elif whole.parts:
        yield note(
            T(
                "No areas were entered, so every site counts the same in the result for all the "
                "sites."
            ),
            table="sites",
        )
    else:
        text = T(
            "No areas were entered, so each site counts in proportion to the number of eels "
            "usually measured there."
        )
        yield note(text, table="sites")
    if absent := [each.name for each, _ in sample.joined if each.year != sample.year]:
        text = T(
            "Some sites were not sampled in {year}, so their sample from the nearest year is "
            "used: {names}.",
            year=sample.year,
            names=_named(absent),
        )
        yield warning(text, table="lengths", effect=0.5 * len(absent) / len(sample.joined))


def about_the_fits(analyses: Sequence[Assessment], unweighted: bool = False) -> Iterator[Notice]:
    """Each warning is ranked by the weight that its samples have in the headline figure."""
    whole = analyses[-1]
    weights = {part.sample: weight for part, weight in whole.parts or [(whole, 1.0)]}
    several = len(analyses) > 1
    analyses = [a for a in analyses if not a.parts]
    if not unweighted:
        analyses += [part for part, _ in whole.parts if part.sample.joined]

    faults = (
        (
            T(
                "The survival is very unsure, because lengths alone cannot tell many deaths from "
                "many males, which stay small. Enter the range of the share of females."
            ),
            [a for a in analyses if a.confounded],
            0.8,
            "female_share",
        ),
        (
            T(
                "The survival is not reliable, because the model cannot reproduce these lengths. "
                "Check that the gear catches resident eels of all sizes alike."
            ),
            [a for a in analyses if a.fits_poorly],
            2,
            None,
        ),
        (
            T(
                "The survival is only rough, with fewer than {n} eels analysed. Measure more "
                "eels, or group sites or years.",
                n=SMALL_SAMPLE,
            ),
            [a for a in analyses if a.eels < SMALL_SAMPLE],
            0.4,
            "fit_by",
        ),
        (
            T(
                "The survival is not reliable, because there are more long eels than expected. "
                "Check the gear and the trend in recruitment."
            ),
            [a for a in analyses if a.shows_no_mortality],
            1.5,
            "recruitment_trend",
        ),
        (
            T(
                "The lengths point to a human-caused mortality outside the values allowed under "
                "Calculation options, so the survival is not reliable."
            ),
            [a for a in analyses if a.on_bound("mortality_per_cm") and not a.shows_no_mortality],
            1.5,
            "mortality_per_cm",
        ),
        (
            T(
                "The lengths do not tell the share of females, so that share is only the lowest or "
                "highest allowed. This is common where most eels are female."
            ),
            [a for a in analyses if a.on_bound("female_share")],
            0.1,
            "female_share",
        ),
    )
    for text, found, effect, parameter in faults:
        if found and several:
            text = T("{names}: {text}", text=text, names=_named([a.sample.name for a in found]))
        if found:
            share = max(sum(weights.get(a.sample, 0) for a in found), 0.05)
            table = None if parameter else "lengths"
            yield warning(text, table=table, parameter=parameter, effect=effect * share)


def about_the_assumptions(inputs: Inputs, analyses: Sequence[Assessment]) -> Iterator[Notice]:
    whole = analyses[-1]
    if whole.trend is None:
        text = T(
            "The result assumes that {m:.0f}% of the yellow eels die of natural causes each year, "
            "and that glass eel arrivals changed by {r:+.1f}% a year. The intervals allow for an "
            "error in both figures.",
            m=-percent_a_year(-whole.biology.natural_mortality),
            r=percent_a_year(whole.biology.trend),
        )
        yield note(text, parameter="recruitment_trend")
        typed = inputs.standings.get("recruitment_trend") != "published"
        if not typed and whole.sampled[1] > _LAST_YEAR_OF_THE_TREND:
            text = T(
                "The trend in recruitment is still that of the Gironde before 2000, while these "
                "eels were sampled in {year}. Enter your own trend, or take it from a recruitment "
                "model.",
                year=whole.sampled[1],
            )
            yield warning(text, parameter="recruitment_trend", effect=0.6)
    else:
        text = T(
            "According to the recruitment model, glass eel arrivals changed by {r:+.1f}% a year "
            "from {first} to {last}. The intervals allow for an error in this trend, and in "
            "natural mortality.",
            r=percent_a_year(whole.trend.rate),
            first=whole.trend.first_year,
            last=whole.trend.last_year,
        )
        yield note(text, parameter="link")
    uncovered = [a for a in analyses if a.trend and not a.trend.covered]
    if undated := [a.sample.name for a in uncovered if not a.sampled[1]]:
        text = T(
            "These samples have no date, so they are taken as caught in the last year of the "
            "recruitment model: {names}.",
            names=_named(undated),
        )
        yield warning(text, parameter="link", effect=0.4)
    if outside := [a.sample.name for a in uncovered if a.sampled[1]]:
        text = T(
            "The recruitment model does not cover the years when the eels of these samples "
            "arrived, so the trend is that of its nearest years: {names}.",
            names=_named(outside),
        )
        yield warning(text, parameter="link", effect=0.4)
    measures = [measure for scenario in inputs.scenarios for measure in scenario.measures]
    if any(m.kind == LANDING_SIZE.name or m.values.get("cause", "all") != "all" for m in measures):
        text = T(
            "The plans assume that fishing causes {n:.3g}% of the human-caused mortality.",
            n=100 * whole.fishing_share,
        )
        yield note(text, parameter="fishing_percent")
    if any(measure.start_year is not None for measure in measures):
        text = T(
            "Plans show the long-term effect of their measures. A measure that began before the "
            "sampling adds only the effect that the lengths do not show yet."
        )
        yield note(text)


def remarks(analysis: Assessment) -> Label:
    """The warnings in a few words, for a row of a table."""
    if analysis.parts:
        return (
            T("some sites not reliable")
            if analysis.doubt
            else T("sites differ widely")
            if analysis.mixed
            else ""
        )
    found = [
        text
        for text, applies in (
            (T("not reliable (lengths unexplained)"), analysis.fits_poorly),
            (T("very unsure (many males or many deaths)"), analysis.confounded),
            (T("small sample"), analysis.eels < SMALL_SAMPLE),
            (T("not reliable (too many long eels)"), analysis.shows_no_mortality),
            (
                T("not reliable (mortality not measurable)"),
                analysis.on_bound("mortality_per_cm") and not analysis.shows_no_mortality,
            ),
            (T("share of females unknown"), analysis.on_bound("female_share")),
        )
        if applies
    ]
    return T("{names}", names=found) if found else ""
