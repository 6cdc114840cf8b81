"""What the reader of a river's result should know."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.result import Notice
from eeldesk.core.table import Table
from eeldesk.core.text import T, at_most, spans
from eeldesk.models.river.inputs.parameters import BASES
from eeldesk.models.river.inputs.schedule import in_the_data
from eeldesk.models.river.inputs.stocking import STOCK
from eeldesk.models.river.model.fits import LEAST_EELS
from eeldesk.models.river.model.life import LENGTHS_CM
from eeldesk.models.river.outputs import (
    counts,
    dams,
    map_notices,
    projection,
    sources,
    survey_notices,
    upstream,
)
from eeldesk.models.river.records import Assessment

#: A difference smaller than this share is not worth a warning.
_NOTABLE = 0.15


def unused(assessment: Assessment) -> Iterator[str]:
    """The provisional parameters that played no part."""
    river = assessment.river
    drawn = assessment.ranges_drawn | map_notices.ranges_drawn(river)
    yield from map_notices.unused(river)
    yield from (name for name in river.values if name.endswith("_range") and name not in drawn)
    if river.sites.removal.is_fitted or "efficiency_range" not in drawn:
        yield "efficiency"
    if not river.landings["yellow"].any_landed:
        yield "landed_from_cm"
    planned = (m.kind for scenario in river.inputs.scenarios for m in scenario.measures)
    if not len(river.releases.year) and STOCK.name not in planned:
        yield from ("stocking_survival", "stocking_survival_range")


def notices(assessment: Assessment) -> Iterator[Notice]:
    river = assessment.river
    yield from sources.notices(assessment)
    yield from survey_notices.about_the_catches(river)
    yield from survey_notices.about_the_sites(river)
    yield from _about_the_biology(assessment)
    yield from _about_the_landings(assessment)
    yield from map_notices.notices(river)
    yield from dams.notices(river)
    yield from upstream.notices(assessment)
    yield from counts.notices(assessment)
    yield from _about_the_stocking(assessment)
    yield from _about_b0(assessment)
    yield from projection.notices(assessment)


def _about_the_biology(assessment: Assessment) -> Iterator[Notice]:
    river = assessment.river
    biology, tables = river.biology, river.inputs.tables
    growth, mass, life = biology.growth, biology.mass, biology.life
    if growth:
        figures = {"n": growth.eels, "mean": growth.mean_cm_year, "female": growth.female_cm_year}
        text = T(
            "{n:,} tagged or aged eels grew {mean:.2f} cm a year, which gives {female:.2f} cm a "
            "year for females.",
            **figures,
        )
        then = (
            T("The assessment uses it.")
            if biology.growth_is_fitted
            else T("The assessment does not use it.")
        )
        yield note(T("{first} {second}", first=text, second=then), parameter="fit_growth")
    elif given := [name for name in ("recaptures", "ages") if name in tables]:
        text = T(
            "The tagged or aged eels are too few to give the growth. It takes {n} eels that were "
            "aged, or recaptured after half a year or more.",
            n=LEAST_EELS,
        )
        yield warning(text, table=given[0], effect=0.1)
    if mass and river.values.flag("fit_mass"):
        text = T(
            "From {n:,} weighed eels, the mass in grams is {a:.4g} × the length in cm to the "
            "power {b:.3f}. Implausible masses left out: {odd:,}.",
            n=mass.eels,
            a=mass.a,
            b=mass.b,
            odd=mass.odd,
        )
        yield note(text, parameter="fit_mass")
    elif mass and (kg := assessment.central.eels_by_length[:, 0] * life.silver_kg[0]).any():
        ratio = np.average(
            mass.a / life.mass_a[0] * np.maximum(LENGTHS_CM, 1) ** (mass.b - life.mass_b),
            weights=kg,
        )
        if abs(ratio - 1) > _NOTABLE:
            text = T(
                "The weighed eels are {n:.2f} times as heavy as the usual formula gives. Tick "
                "“Take mass from the eels that were weighed” to use their masses.",
                n=ratio,
            )
            yield warning(text, parameter="fit_mass", effect=abs(ratio - 1))


def _about_the_landings(assessment: Assessment) -> Iterator[Notice]:
    river, estimate = assessment.river, assessment.central
    recent = set(river.recent_years.tolist())
    for stage, name, kg in (
        ("yellow", T("yellow"), estimate.forgone_kg),
        ("silver", T("silver"), estimate.silver_landed_kg),
    ):
        known = river.landings[stage].kg
        if not river.knows_landings(stage):
            text = T(
                "No landings of {stage} eels are entered. If there are none, add a row of 0 kg.",
                stage=name,
            )
            yield note(text, table="landings")
        elif known and (missing := set(river.years.tolist()) - set(known)):
            text = T(
                "The landings of {stage} eels are not known in {years}. Those of the nearest "
                "known year are used.",
                stage=name,
                years=at_most(spans(sorted(missing)), 10),
            )
            effect = (
                min(river.recent_mean(kg)[0] / river.recent_mean(estimate.production_kg)[0], 1) / 2
            )
            yield (
                warning(text, table="landings", effect=effect)
                if missing & recent and effect
                else note(text, table="landings")
            )
    for name, landed in zip((T("yellow"), T("silver")), river.landings.values(), strict=True):
        for fishery, absent in landed.gaps(int(river.years[0])).items():
            text = T(
                "“{fishery}” has no figure for {stage} eels in {years}, and counts as 0 kg. Add a "
                "row for each year, with 0 if it did not fish, or an empty mass if the catch is "
                "not known.",
                fishery=fishery or T("no name"),
                stage=name,
                years=at_most(spans(absent), 10),
            )
            yield (
                warning(text, table="landings", effect=0.2)
                if fishery in landed.gaps(min(recent))
                else note(text, table="landings")
            )
        if max(landed.kg, default=0) > river.years[-1] and landed.any_landed:
            text = T(
                "The projection follows the landings of {stage} eels up to {year}, then stays at "
                "the mean of their last three years.",
                stage=name,
                year=max(landed.kg),
            )
            yield note(text, table="landings")
    if (
        over := (estimate.silver_landed_kg > estimate.production_kg)[:, 0]
    ).any() and not assessment.overfished:
        text = T(
            "In {years}, more silver eels were landed than that year’s surveys account for. Read "
            "those years with care.",
            years=at_most(spans(river.years[over].tolist()), 10),
        )
        yield warning(text, table="landings", effect=0.2)
    if "landings" in river.inputs.tables and "glass" in river.inputs.tables["landings"].cells(
        "stage"
    ):
        yield note(
            T("Glass eel landings are not used here: they belong to the estuary."), table="landings"
        )
    for scenario in river.inputs.scenarios:
        if any(in_the_data(river, measure) for measure in scenario.measures):
            yield note(
                T(
                    "“{name}” has a fishing measure that began in the past. The cut that already "
                    "shows in the landings is not counted a second time.",
                    name=scenario.name,
                )
            )


def _about_the_stocking(assessment: Assessment) -> Iterator[Notice]:
    river, recent = assessment.river, assessment.recent
    table = river.inputs.tables.get("stocking", Table())
    if (blank := np.isnan(table.numbers("kg")) & np.isnan(table.numbers("number"))).any():
        text = T(
            "The stocking of {years} has no quantity, so its eels count as wild. Give its mass or "
            "its number.",
            years=at_most(spans(np.unique(table.numbers("year")[blank]).astype(int).tolist()), 10),
        )
        yield warning(text, table="stocking", effect=0.1)
    if not len(river.releases.year):
        return
    text = T(
        "Stocked eels give {n:.0f}% of the escapement. The projection has no stocking after "
        "{year}, except in plans that include it.",
        n=100 * (1 - recent.without_stocking[0, 0] / recent.bcurrent[0, 0])
        if recent.bcurrent[0, 0] > 1e-6
        else 0,
        year=int(river.releases.year.max()),
    )
    yield note(text, table="stocking")
    expected_kg = river.recent_mean(assessment.stocked_kg)
    found_kg = river.recent_mean(assessment.central.unfished_kg)[0] - recent.bbest[0, 0]
    if expected_kg > 1.001 * found_kg + 1e-6:
        text = T(
            "Past stocking should give {expected:,.0f} kg of silver eels a year, but the water "
            "stocked produces only {found:,.0f} kg, which are all taken to be stocked eels. Check "
            "the quantities released and their survival.",
            expected=expected_kg,
            found=found_kg,
        )
        yield warning(text, table="stocking", effect=1)


def _about_b0(assessment: Assessment) -> Iterator[Notice]:
    given = assessment.b0_kg_by_basis
    if assessment.b0_basis is None:
        chosen = assessment.river.values.text("b0_basis")
        text = (
            T(
                "The recruitment model has no reference period, so it gives no pristine "
                "escapement (B0)."
            )
            if chosen
            else T(
                "The pristine escapement (B0) is not entered, and a verdict needs it. Enter it "
                "per hectare, for the whole river, or through the fall in recruitment."
            )
        )
        if assessment.too_few_wild and (chosen or assessment.river.values["recruitment_percent"]):
            text = T(
                "The river has too few wild silver eels to work out its pristine escapement (B0) "
                "from the fall in recruitment. Enter it per hectare, or for the whole river."
            )
        yield note(text, parameter=BASES[chosen or "area"].name)
    elif assessment.disagreement:
        return
    elif (
        assessment.lost_share.any()
        and assessment.recent.b0[0, 0] > 1.001 * given[assessment.b0_basis]
    ):
        text = T(
            "With the water above impassable barriers, today’s river could give more than the "
            "pristine escapement (B0) entered. That higher figure is used as B0 instead."
        )
        yield warning(text, parameter=BASES[assessment.b0_basis].name, effect=1)
    elif (bbest := assessment.recent.bbest[0, 0]) > 1.001 * given[assessment.b0_basis]:
        text = T(
            "With no human impact, today’s river would give more silver eels (Bbest) than "
            "its pristine escapement (B0). As recruitment has fallen, B0 is probably too low."
        )
        if assessment.recent.b0[0, 0] >= bbest:
            text = T("{first} {second}", first=text, second=T("Bbest is used as B0 instead."))
        yield warning(text, parameter=BASES[assessment.b0_basis].name, effect=1)
