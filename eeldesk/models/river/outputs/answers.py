"""A river's indicators, and its answer in words."""

from collections.abc import Iterator, Sequence
from typing import Any

import numpy as np

from eeldesk.core import verdict as verdicts
from eeldesk.core.arrays import Floats
from eeldesk.core.builders import indicator
from eeldesk.core.digits import rounded, rounded_indicator
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.stock import Stock, limits, ratio
from eeldesk.core.result import Indicator
from eeldesk.core.text import Label, T, Text
from eeldesk.models.river.records import Assessment

#: The figures that an unknown impact would change. The others are what the surveys saw.
_AFTER_IMPACTS = {
    *("escapement_percent", "escapement_kg", "without_stocking_kg", "bbest_kg"),
    *("sum_a", "sum_f", "sum_h"),
}

MISSING: dict[tuple[Impact, ...], Text] = {
    ("fishing",): T("The landings are not all known."),
    ("turbines",): T("The losses at dams are not all known."),
    ("fishing", "turbines"): T("The landings and the losses at dams are not all known."),
}


def with_limits(by_row: Floats) -> tuple[Floats, Floats, Floats]:
    """The central values and their 95% interval, from [item, row]."""
    return (by_row[:, 0], *limits(by_row.T))


def mortalities(assessment: Assessment, stock: Stock) -> tuple[Floats, Floats, Floats]:
    """ΣA, ΣF and ΣH. One that shows no loss while a cause of it is unknown is NaN, not 0."""
    rate = assessment.river.unknown.rate
    return rate("sum_a", stock.sum_a), rate("sum_f", stock.sum_f), rate("sum_h", stock.sum_h)


def _share_killed(sum_a: float, is_fished: bool) -> Label:
    """What ΣA means. It exceeds the loss on the way to the sea, since yellow eels count too."""
    if not sum_a > 1e-9:
        return T("The deaths that people cause over an eel’s life.")
    percent = 100 * (1 - np.exp(-sum_a))
    if is_fished:
        return T("People kill {n:.0f}% of the eels, counting both yellow and silver.", n=percent)
    return T("The dams kill {n:.0f}% of the silver eels.", n=percent)


def indicators(assessment: Assessment) -> Iterator[Indicator]:
    river, estimate, recent = assessment.river, assessment.estimate, assessment.recent

    def ranged(
        name: str, label: Label, by_row: Floats, unit: Label = "", decimals: int = 0, **others: Any
    ) -> Indicator:
        value, low, high = (x[0] for x in with_limits(by_row.reshape(1, -1)))
        label = river.unknown.label(name, label) if name in _AFTER_IMPACTS else label
        return indicator(name, label, value, unit, decimals, low=low, high=high, **others)

    sum_a, sum_f, sum_h = mortalities(assessment, recent)
    is_fished = bool(sum_f[0, 0] > 1e-9)
    if assessment.has_b0:
        yield ranged(
            "escapement_percent",
            T("Escapement, as a share of pristine"),
            recent.percent,
            "%",
            1,
            headline=river.inputs.whole_basin,
            help=T("Pristine is what would reach the sea if people had never affected the stock."),
        )
    yield ranged(
        "escapement_kg",
        T("Current escapement (Bcurrent)"),
        recent.bcurrent,
        "kg",
        headline=True,
        help=T("The silver eels that reach the sea each year."),
    )
    yield ranged(
        "without_stocking_kg",
        T("Current escapement without stocking"),
        recent.without_stocking,
        "kg",
        help=T("The current escapement, less the silver eels that come from past stocking."),
    )
    yield ranged(
        "production_kg",
        T("Silver eel production"),
        river.recent_mean(estimate.production_kg),
        "kg",
        headline=True,
        help=T("The eels that survive yellow eel fishing and set off for the sea each year.")
        if is_fished
        else T("The silver eels that set off for the sea each year."),
    )
    yield ranged(
        "sum_a",
        T("Human-caused mortality in the river (ΣA)"),
        sum_a,
        "",
        2,
        headline=not np.isnan(sum_a).all(),
        help=_share_killed(float(sum_a[0, 0]), is_fished),
    )
    yield ranged("sum_f", T("Mortality from fishing (ΣF)"), sum_f, "", 2)
    yield ranged("sum_h", T("Mortality at dams (ΣH)"), sum_h, "", 2)
    yield ranged(
        "bbest_kg",
        T("Escapement with no human impact (Bbest)"),
        recent.bbest,
        "kg",
        help=T(
            "The silver eels that would reach the sea with today’s recruitment, and no fishing, "
            "no dam mortality and no stocking."
        ),
    )
    if assessment.has_b0:
        yield ranged(
            "b0_kg",
            T("Pristine escapement (B0)"),
            recent.b0,
            "kg",
            help=T(
                "The silver eels that would reach the sea each year with the recruitment of the "
                "past and no human impact."
            ),
        )
    yield ranged(
        "stock_eels",
        T("Yellow eels in the river"),
        river.recent_mean(estimate.stock_eels),
        T("eels"),
    )
    yield ranged(
        "production_eels",
        T("Number of silver eels setting off"),
        estimate.silver_eels_by_sex.sum(0),
        T("eels"),
    )
    yield ranged(
        "production_females",
        T("Number of females setting off"),
        estimate.silver_eels_by_sex[0],
        T("eels"),
    )
    yield ranged(
        "production_males",
        T("Number of males setting off"),
        estimate.silver_eels_by_sex[1],
        T("eels"),
    )
    area_ha = river.layout.area_ha.sum() * assessment.draws.area
    yield ranged(
        "production_kg_ha",
        T("Silver eel production per hectare"),
        river.recent_mean(estimate.production_kg) / area_ha,
        "kg/ha",
        2,
    )
    yield indicator(
        "efficiency",
        T("Efficiency of one pass (at 1, it catches every eel)"),
        river.sites.efficiency,
        "",
        3,
    )
    life = assessment.draws.life
    yield ranged(
        "female_growth_cm_year",
        T("Growth of females"),
        life.female_growth_cm_year,
        T("cm a year"),
        2,
    )
    if growth := river.biology.growth:
        label = T("Growth of the tagged or aged eels, both sexes")
        yield indicator("observed_growth_cm_year", label, growth.mean_cm_year, T("cm a year"), 2)
    eels = river.recent_mean(estimate.production_eels)
    yield ranged(
        "silver_eel_mass_g",
        T("Mean mass of the silver eels"),
        1000 * ratio(river.recent_mean(estimate.production_kg), eels),
        "g",
    )
    if assessment.by_source and river.source != "surveys":
        yield ranged(
            "count_scale",
            T("Production, as a multiple of what the surveys alone give"),
            estimate.count_scale,
            "",
            2,
        )


def _text(shown: Sequence[Indicator], name: str) -> Text:
    return rounded_indicator(next(each for each in shown if each.name == name)).text


def _percent(assessment: Assessment) -> Text:
    percent = float(assessment.recent.percent[0, 0])
    decimals = 1 if percent < 9.95 else 0
    return T("{n:.4g}%", n=float(verdicts.shown(percent, verdicts.TARGET_PERCENT, decimals)))


def headline(assessment: Assessment, shown: Sequence[Indicator]) -> Text:
    if assessment.disagreement:
        return T("The surveys disagree with the silver eels counted or measured")
    if (verdict := assessment.verdict) and verdict.state != "none":
        percent: float | Label = float(assessment.recent.percent[0, 0])
        if (unknown := assessment.river.unknown) and assessment.has_b0:
            percent = unknown.amount("escapement_percent", _percent(assessment))
        return verdicts.headline(verdict, percent, assessment.river.period)
    if assessment.river.lengths_seem_picked:
        return T("Too few eels were measured to estimate the river’s production")
    return T(
        "The river produced {mass} of silver eels a year in {period}",
        mass=_text(shown, "production_kg"),
        period=assessment.river.period,
    )


def answer(assessment: Assessment, shown: Sequence[Indicator]) -> Text:
    river = assessment.river
    figures = {"period": river.period, "produced": _text(shown, "production_kg")}
    if assessment.disagreement:
        return T("{first} {second}", first=assessment.disagreement, second=_sides(assessment))
    if assessment.overfished:
        return T(
            "The surveys give {produced} of silver eels a year in {period}, which is less than "
            "was landed. The escapement cannot be estimated.",
            **figures,
        )
    if river.lengths_seem_picked:
        least = (1 - river.unmeasured_share) * river.recent_mean(assessment.central.production_kg)[
            0
        ]
        return T(
            "In {period} the river produced {least} of silver eels a year if the unmeasured eels "
            "were all small, and {produced} if they were like the measured ones.",
            least=rounded(least, unit="kg", decimals=0).text,
            **figures,
        )
    figures["escaped"] = _text(shown, "escapement_kg")
    if not river.unknown:
        first = T(
            "In {period} the river produced {produced} of silver eels a year, of which "
            "{escaped} reached the sea.",
            **figures,
        )
    else:
        first = T(
            "In {period} the river produced {produced} of silver eels a year. {missing} Not "
            "counting those losses, {escaped} of them reach the sea.",
            missing=MISSING[river.unknown.impacts],
            **figures,
        )
    second: Label = T(
        "Give the pristine escapement (B0) under Parameters to compare this with the target."
    )
    if assessment.has_b0 and not shown[0].headline:
        second = T("The verdict is given for the whole basin, on its own page.")
    elif assessment.has_b0:
        second = T(
            "That is {percent} of the pristine escapement of {b0}.",
            percent=river.unknown.amount("escapement_percent", _percent(assessment)),
            b0=_text(shown, "b0_kg"),
        )
    elif assessment.verdict:
        second = assessment.verdict.reason
    text = T("{first} {second}", first=first, second=second)
    if assessment.by_source:
        return T("{first} {second}", first=text, second=_sides(assessment))
    return text


def _sides(assessment: Assessment) -> Text:
    """What each source of evidence gives alone, and which the answer rests on."""
    kg = {}
    for source, each in assessment.by_source.items():
        value, low, high = (x[0] for x in with_limits(each.escapement_kg[None]))
        kg[source] = rounded(value, low, high, "kg", 0).text
    if "counts" not in kg:
        return T(
            "According to the surveys, no silver eel passes the place where they were counted."
        )
    landed_kg = assessment.river.recent_mean(assessment.central.silver_landed_kg)[0]
    if landed_kg > assessment.by_source["surveys"].production_kg[0]:
        alone = T(
            "The surveys alone give fewer silver eels than were landed. The eels counted or "
            "measured give an escapement of {counts}.",
            counts=kg["counts"],
        )
    elif assessment.number_weighing:
        alone = T(
            "The surveys alone give an escapement of {surveys}, and the counts alone {counts}.",
            surveys=kg["surveys"],
            counts=kg["counts"],
        )
    else:
        alone = T(
            "The surveys alone give an escapement of {surveys}, or {counts} with the mass of the "
            "measured silver eels.",
            surveys=kg["surveys"],
            counts=kg["counts"],
        )
    if assessment.disagreement:
        return alone
    used = {
        "both": T("The result combines the two."),
        "counts": T("As set under Parameters, the answer relies on the counts alone."),
        "surveys": T("As set under Parameters, the answer relies on the surveys alone."),
    }
    return T("{first} {second}", first=alone, second=used[assessment.river.source])
