"""The answer, indicators and tables of a length analysis."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator, number_column, result_table
from eeldesk.core.digits import rounded
from eeldesk.core.fitting import Estimate, EstimateStatus
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Indicator, ResultColumn, ResultTable, text_column
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.models.lengths.inputs.parameters import (
    FEMALE_FRACTION,
    FEMALE_SHARE,
    MORTALITY,
    PER_YEAR,
)
from eeldesk.models.lengths.inputs.trend import percent_a_year
from eeldesk.models.lengths.outputs.notices import remarks
from eeldesk.models.lengths.records.assessment import Assessment, interval

#: An interval of survival wider than this rules out almost no value.
_TOO_WIDE_POINTS = 75
_YEARLY = T("Yearly human-caused mortality")
_MEANING = T("Habitat survival is the share of the yellow eels that survive human impacts.")


def _probability(analysis: Assessment) -> Label:
    return T("Probability of a survival of {n:.3g}% or more", n=100 * analysis.target)


def _reliable_spy(analyses: Sequence[Assessment]) -> list[float]:
    """The %SPY of the reliable samples that share no eel."""
    apart = [analysis for analysis in analyses if analysis.sample.site is not None] or analyses
    return [analysis.spy_percent[0] for analysis in apart if not analysis.doubt]


def _reliable_sites(whole: Assessment, analyses: Sequence[Assessment]) -> list[Assessment]:
    """The reliable sites among those that make up ``whole``, from the lowest %SPY up."""
    joined = {sample for sample, _ in whole.sample.joined}
    sites = [a for a in analyses if a.sample in joined and not a.doubt]
    return sorted(sites, key=lambda site: site.spy_percent[0])


def _by_site(sites: Sequence[Assessment], total: int) -> Label:
    least, most = sites[0].spy_percent[0], sites[-1].spy_percent[0]
    if len(sites) == total:
        return T(
            "Depending on the site, {least:.0f} to {most:.0f}% of the yellow eels survive human "
            "impacts",
            least=least,
            most=most,
        )
    if len(sites) == 1:
        return T(
            "At “{name}”, roughly {percent:.0f}% of the yellow eels survive human impacts",
            percent=least,
            name=sites[0].sample.name,
        )
    return T(
        "At {n} of the {total} sites, roughly {least:.0f} to {most:.0f}% of the yellow eels "
        "survive human impacts",
        least=least,
        most=most,
        n=len(sites),
        total=total,
    )


def headline(whole: Assessment, unweighted: bool, analyses: Sequence[Assessment] = ()) -> Label:
    """``unweighted`` says that the sites differ widely and have no areas."""
    if unweighted and (sites := _reliable_sites(whole, analyses or [p for p, _ in whole.parts])):
        return _by_site(sites, len(whole.sample.joined))
    if whole.doubt or unweighted:
        return T("These lengths do not give a reliable survival")
    low, _, high = interval(whole.spy_percent)
    spy_text = rounded(whole.spy_percent[0], low, high, "%", 1).text
    return T("{percent} of the yellow eels survive human impacts", percent=spy_text)


def _comment(analysis: Assessment) -> Label:
    if analysis.doubt:
        return T("Do not rely on this figure. {reason}", reason=analysis.doubt)
    return T(
        "By weight of silver eels, that is {percent:.0f}%. Only the basin’s result says whether "
        "the legal target is met.",
        percent=analysis.spy_mass_percent[0],
    )


def answer(analyses: Sequence[Assessment], unweighted: bool = False) -> Label:
    if unweighted:
        return T(
            "{text}. The sites differ too much to be averaged without their areas.",
            text=headline(analyses[-1], unweighted, analyses),
        )
    whole = analyses[-1]
    low, _, high = interval(whole.spy_percent)
    text = T(
        "{spy:.0f}% of the yellow eels survive human impacts (95% interval: {low:.0f} to "
        "{high:.0f}%). {comment}",
        spy=whole.spy_percent[0],
        low=low,
        high=high,
        comment=_comment(whole),
    )
    if len(analyses) == 1:
        return text
    if len(spy := _reliable_spy(analyses)) < 2:
        return T("{name}: {value}", name=whole.sample.name, value=text)
    return T(
        "{name}: {text} From one sample to another, survival runs from {least:.0f} to {most:.0f}%.",
        name=whole.sample.name,
        text=text,
        least=min(spy),
        most=max(spy),
    )


def headline_indicators(analyses: Sequence[Assessment], unweighted: bool) -> Iterator[Indicator]:
    """The indicators of the last sample. A figure that is not reliable is not made a headline."""
    whole = analyses[-1]
    sites = _reliable_sites(whole, analyses)
    if whole.mixed and sites:
        worst, best = sites[0], sites[-1]
        for name, label, site, shown in (
            (
                "lowest_spy_percent",
                T("Lowest survival, at “{name}”", name=worst.sample.name),
                worst,
                True,
            ),
            (
                "highest_spy_percent",
                T("Highest survival, at “{name}”", name=best.sample.name),
                best,
                best is not worst,
            ),
        ):
            low, _, high = interval(site.spy_percent)
            yield indicator(
                name,
                label,
                site.spy_percent[0],
                "%",
                0,
                low=low,
                high=high,
                headline=unweighted and shown,
                help=T("With so wide an interval, this figure says almost nothing.")
                if high - low > _TOO_WIDE_POINTS
                else "",
            )
    elif whole.mixed:
        # Scripts still find both keys.
        for name in ("lowest_spy_percent", "highest_spy_percent"):
            yield indicator(name, T("Habitat survival"), None, "%", 0)
    for each in _indicators(whole):
        if not (whole.doubt or unweighted):
            yield each
        elif each.name == "target_probability_percent":
            yield each.replace(value=None)
        else:
            yield each.replace(headline=each.name == "eels")


def _indicators(analysis: Assessment) -> Iterator[Indicator]:
    def estimated(name: str, label: Label, values: Floats, **others: Any) -> Indicator:
        low, _, high = interval(values)
        return indicator(name, label, values[0], low=low, high=high, **others)

    biology, (share, mortality, cost) = analysis.biology, analysis.fitted
    percent: dict[str, Any] = {"unit": "%", "decimals": 1}
    yield estimated(
        "spy_percent",
        T("Habitat survival"),
        analysis.spy_percent,
        headline=True,
        **percent,
        help=T("The silver eels produced, for every 100 that there would be with no human impact."),
    )
    yield estimated(
        "spy_mass_percent",
        T("Habitat survival, by weight"),
        analysis.spy_mass_percent,
        headline=True,
        **percent,
        help=T(
            "The basin uses this figure. It is lower because the heaviest eels are at risk for "
            "longest."
        ),
    )
    yield indicator(
        "target_probability_percent",
        _probability(analysis),
        analysis.probability_percent(analysis.spy_percent),
        "%",
        0,
        help=T(
            "The survival aimed for is set under Calculation options. It is not the legal target."
        ),
    )
    yield estimated(
        "mortality_per_year",
        _YEARLY,
        analysis.mortality_per_year,
        unit=PER_YEAR,
        decimals=3,
        headline=True,
        help=T(
            "At this rate, human impacts kill about {percent:.0f}% of the yellow eels each year.",
            percent=-percent_a_year(-analysis.mortality_per_year[0]),
        ),
    )
    yield estimated(
        "reduction_needed_percent",
        T("Cut in mortality needed for a survival of {n:.3g}%", n=100 * analysis.target),
        analysis.reduction_percent,
        unit="%",
        decimals=0,
        headline=True,
    )
    yield indicator(
        "spy_median_percent",
        T("Habitat survival, median of the repeated calculations"),
        interval(analysis.spy_percent)[1],
        **percent,
    )
    females, males = 100 * analysis.mean(lambda a: a.drawn.spy_by_sex(a.fitted.mortality_per_cm)).T
    yield estimated("spy_female_percent", T("Habitat survival of females"), females, **percent)
    yield estimated("spy_male_percent", T("Habitat survival of males"), males, **percent)
    yield estimated(FEMALE_SHARE.name, FEMALE_FRACTION, share, decimals=2)
    yield estimated(MORTALITY.name, MORTALITY.label, mortality, unit=MORTALITY.unit, decimals=4)
    now, pristine = analysis.drawn.mean_silver_cm(mortality).T, biology.mean_silver_cm(0)
    for at, (sex, label, pristine_label) in enumerate(
        (
            (
                "female",
                T("Mean length of silver females, now"),
                T("Mean length of silver females, with no human-caused mortality"),
            ),
            (
                "male",
                T("Mean length of silver males, now"),
                T("Mean length of silver males, with no human-caused mortality"),
            ),
        )
    ):
        yield estimated(f"silver_{sex}_cm", label, now[at], unit="cm", decimals=1)
        yield indicator(f"pristine_silver_{sex}_cm", pristine_label, pristine[at], "cm", 1)
    yield indicator("eels", T("Yellow eels analysed"), analysis.eels, decimals=0)
    yield indicator(
        "cost",
        T("Mismatch with the measured lengths"),
        cost[0],
        decimals=4,
        help=T("0 would be a perfect match between the model and your eels."),
    )


def estimates(inputs: Inputs, analysis: Assessment, several: bool) -> Iterator[Estimate]:
    for parameter in (FEMALE_SHARE, MORTALITY):
        values, bounds = (getattr(x, parameter.name) for x in (analysis.fitted, analysis.bounds))
        held = bounds[0] == bounds[1]
        status: EstimateStatus = "not_separable" if analysis.confounded else "fitted"
        if analysis.on_bound(parameter.name):
            status = "on_bound"
        low, median, high = (None, None, None) if held else interval(values)
        yield Estimate(
            name=parameter.name,
            label=FEMALE_FRACTION if parameter is FEMALE_SHARE else parameter.label,
            unit=parameter.unit,
            start=inputs.values.number(parameter.name),
            value=values[0],
            median=median,
            low=low,
            high=high,
            status="held" if held else status,
            note=analysis.sample.name if several else "",
        )


def _names(analyses: Sequence[Assessment]) -> ResultColumn:
    names = [analysis.sample.name for analysis in analyses]
    return text_column("sample", T("Sample"), names)


def _spy_columns(estimates: Sequence[Floats]) -> list[ResultColumn]:
    low, median, high = np.transpose([interval(each) for each in estimates])
    return [
        number_column(
            "spy_percent", T("Habitat survival"), [each[0] for each in estimates], "%", 1
        ),
        number_column(
            "spy_median_percent", T("Median of the repeated calculations"), median, "%", 1
        ),
        number_column("spy_low_percent", T("95% interval: from"), low, "%", 1),
        number_column("spy_high_percent", T("95% interval: to"), high, "%", 1),
    ]


def sample_tables(analyses: Sequence[Assessment]) -> Iterator[ResultTable]:
    found = [{each.name: each for each in _indicators(analysis)} for analysis in analyses]

    def columns(*names: str) -> Iterator[ResultColumn]:
        for name in names:
            first = found[0][name]
            cells = [each[name].value for each in found]
            yield number_column(name, first.label, cells, first.unit, first.decimals or 0)

    yield result_table(
        "samples",
        T("Survival of yellow eels in each sample"),
        _names(analyses),
        *columns("eels"),
        *_spy_columns([analysis.spy_percent for analysis in analyses]),
        *columns("spy_mass_percent", "reduction_needed_percent"),
        text_column("warnings", T("Warnings"), map(remarks, analyses)),
        caption=_MEANING,
        role="summary",
    )
    fitted = []
    for name, decimals in ((FEMALE_SHARE.name, 2), (MORTALITY.name, 4)):
        low, median, high = np.transpose([interval(getattr(a.fitted, name)) for a in analyses])
        fitted += [
            *columns(name),
            number_column(
                f"{name}_median", T("Median of the repeated calculations"), median, "", decimals
            ),
            number_column(f"{name}_low", T("95% interval: from"), low, "", decimals),
            number_column(f"{name}_high", T("95% interval: to"), high, "", decimals),
        ]
    yield result_table(
        "fits",
        T("Share of females and mortality in each sample"),
        _names(analyses),
        *fitted,
        *columns("mortality_per_year", "cost"),
    )
    yield result_table(
        "silver",
        T("Silver eels by sex"),
        _names(analyses),
        *columns(
            "spy_female_percent",
            "spy_male_percent",
            "silver_female_cm",
            "pristine_silver_female_cm",
            "silver_male_cm",
            "pristine_silver_male_cm",
        ),
        number_column(
            "female_growth_cm_year",
            T("Growth of females"),
            [a.biology.growth_cm_year for a in analyses],
            T("cm a year"),
            1,
        ),
        number_column(
            "recruitment_trend",
            T("Trend in recruitment"),
            [a.biology.trend for a in analyses],
            PER_YEAR,
            4,
        ),
    )


def scenario_table(analyses: Sequence[Assessment], scenarios: Sequence[Scenario]) -> ResultTable:
    pairs = [(analysis, scenario) for analysis in analyses for scenario in scenarios]
    spy = [analysis.spy_percent_under(scenario.measures) for analysis, scenario in pairs]
    chance = [
        a.probability_percent(each) if not a.doubt else None
        for (a, _), each in zip(pairs, spy, strict=True)
    ]
    return result_table(
        "scenarios",
        T("Plans compared"),
        _names([analysis for analysis, _ in pairs]),
        text_column("scenario", T("Plan"), [scenario.name for _, scenario in pairs]),
        *_spy_columns(spy),
        number_column("target_probability_percent", _probability(analyses[-1]), chance, "%", 0),
        caption=T(
            "This is the survival in the long run, once every eel has lived its whole life under "
            "the measures. A sample that is not reliable gets no probability."
        ),
        role="summary",
    )
