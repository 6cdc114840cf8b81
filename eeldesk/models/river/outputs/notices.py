"""What the reader of a river's result should know."""

from collections.abc import Iterator, Sequence

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.result import Notice
from eeldesk.core.text import TN, Label, T, at_most, spans
from eeldesk.models.river.inputs.parameters import BASES
from eeldesk.models.river.model.fits import LEAST_EELS
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED_CM
from eeldesk.models.river.outputs import counts
from eeldesk.models.river.tasks.assessment import MOST_UNMEASURED, Assessment
from eeldesk.models.river.tasks.page import Page

_FEW_LONG_EELS = 30
_FEW_SITES = 5
#: A difference smaller than this share is not worth a warning.
_NOTABLE = 0.15
_MOST_NAMED = 6


def doubt(river: Assessment) -> Label | None:
    if river.overfished:
        return T(
            "More silver eels were landed than the surveys say the river produces. Check the "
            "wetted area, and the unit and the origin of the landings."
        )
    if river.emptied:
        return T(
            "More yellow eels were landed in a year than the surveys say the river holds. Check "
            "the wetted area, and the unit and the origin of the landings."
        )
    if river.overstated:
        return T(
            "{n:.0f}% of the production comes from eels that were not measured, and the measured "
            "ones seem picked for their size. Give each batch its mean length, or state under "
            "Parameters that the measured eels were taken at random.",
            n=100 * river.overstated,
        )
    return None


def unused(page: Page) -> Iterator[str]:
    """The provisional parameters that played no part."""
    river = page.river
    drawn = {each.parameter for each in river.sampler.inputs}
    yield from (name for name in river.values if name.endswith("_range") and name not in drawn)
    if river.sites.removal.efficiency or "efficiency_range" not in drawn:
        yield "efficiency"
    if not any(river.landed["yellow"].kg.values()):
        yield "landed_from_cm"


def notices(page: Page) -> Iterator[Notice]:
    river = page.river
    yield from _about_the_catches(river)
    yield from _about_the_sites(river)
    yield from _about_the_biology(river)
    yield from _about_the_landings(page)
    yield from _about_the_dams(river)
    yield from counts.notices(page)
    yield from _about_b0(page)
    state = river.central
    due = river.mean(state.production_kg + state.forgone_kg)[0]
    if due > 1e-6 and state.young_kg[0] < 0.5 * due:
        text = T(
            "The young eels of 15 to 30 cm can keep up only {n:.0f}% of today’s production, so the "
            "projection falls. If they were not all measured, today’s stock is overestimated.",
            n=100 * state.young_kg[0] / due,
        )
        yield warning(text, table="eels", effect=0.3)


def _about_the_catches(river: Assessment) -> Iterator[Notice]:
    sites, survey, removal = river.sites, river.survey, river.sites.removal
    if raised := int(((removal.caught > 0) & ~removal.depleted).sum()):
        text = TN(
            "{n:,} operation has one pass, or catches that do not fall. Its catch is raised by an "
            "efficiency of {e:.2f} a pass.",
            "{n:,} operations have one pass, or catches that do not fall. Their catches are raised "
            "by an efficiency of {e:.2f} a pass.",
            raised,
            e=sites.efficiency,
        )
        yield note(text, table="operations")
    if not np.isnan(survey.guessed_passes).all():
        text = T(
            "The number of passes was read from the eels’ rows. An operation with five eels or "
            "fewer is given the usual number."
        )
        yield note(text, parameter="passes")
    if survey.counted.all() and removal.caught.all() and len(sites.year) >= 20:
        text = T(
            "Every operation caught an eel. If those that caught none were left out, add them: the "
            "stock is overestimated."
        )
        yield warning(text, table="operations", effect=0.1)
    recent = sites.year >= river.years[river.recent][0]
    if (unmeasured := survey.unmeasured[sites.used]).any():
        text = T(
            "Operations that caught eels and measured none: {n:,}. They take the lengths of their "
            "site, or else of the river.",
            n=unmeasured.sum(),
        )
        yield note(text, table="eels")
    stated = river.scaled or river.values.flag("measured_at_random")
    if not (stated or river.overstated) and sites.unmeasured_share > MOST_UNMEASURED:
        text = T(
            "{n:.0f}% of the production comes from eels that were not measured. If they were the "
            "small ones, it is overestimated by as much: give each batch its mean length.",
            n=100 * sites.unmeasured_share,
        )
        yield warning(text, table="eels", effect=sites.unmeasured_share)
    in_period = np.isin(survey.operation, np.flatnonzero(sites.used)[recent])
    long_eels = int(survey.measured[in_period & (survey.length_cm >= SEXED_CM)].sum())
    if long_eels < _FEW_LONG_EELS:
        text = T(
            "Measured eels of 30 cm or more in {period}: only {n}. The production rests on them, "
            "and its interval may be too narrow. Average more years.",
            n=long_eels,
            period=river.period,
        )
        yield warning(text, parameter="mean_years", effect=1 / np.sqrt(long_eels + 1))
    lengths = np.unique(survey.length_cm[survey.measured > 0])
    if (
        len(lengths) > 3
        and (width := np.gcd.reduce(np.rint(10 * np.diff(lengths)).astype(int))) >= 20
    ):
        text = T(
            "The lengths are classes {n} mm wide, and are used as written. Give the middle of each "
            "class: its lower limit underestimates the production.",
            n=width,
        )
        yield warning(text, table="eels", effect=width / 200)


def _about_the_sites(river: Assessment) -> Iterator[Notice]:
    sites, layout, sample = river.sites, river.layout, river.sites.sample
    borrowing = (sample.sites[:-1] == 0) & (layout.area_ha > 0)
    if borrowing.any():
        share = layout.area_ha[borrowing].sum() / layout.area_ha.sum()
        text = T(
            "{percent:.3g}% of the area has no site fished in {period}, and borrows its density: "
            "{names}.",
            percent=100 * share,
            period=river.period,
            names=at_most([layout.reaches[n] for n in np.flatnonzero(borrowing)], _MOST_NAMED),
        )
        yield warning(text, table="reaches", effect=share / 2)
    if stray := int(sample.sites[-1]):
        text = T(
            "Sites in no reach: {n:,}. They count only where a reach borrows from all sites. Name "
            "their reach.",
            n=stray,
        )
        yield warning(text, table="operations", effect=0.5 * stray / sample.fished.sum())
    if (fished := int(sample.fished.sum())) < _FEW_SITES:
        text = T(
            "Sites fished in {period}: only {n}. So few may not stand for the river.",
            n=fished,
            period=river.period,
        )
        yield warning(text, table="operations", effect=0.5)
    if abs(np.log(ratio := sites.dropped_ratio)) > _NOTABLE:
        text = T(
            "With the sites that were fished only before {year}, the production would be {n:.2f} "
            "times as large. The intervals allow for this. Average more years to include them.",
            year=river.years[river.recent][0],
            n=ratio,
        )
        yield warning(text, parameter="mean_years", effect=min(abs(ratio - 1), 1))
    if sites.visits[0].chains.any():
        text = T(
            "Some years share too few sites and eels with the others to measure a trend between "
            "them, and none is shown. Check that each site keeps its name."
        )
        yield warning(text, table="operations", effect=0.1)
    if missing := sorted(set(river.years.tolist()) - set(sites.surveyed_years.tolist())):
        yield note(
            T(
                "No operation in {years}: their figures come from the neighbouring years.",
                years=at_most(spans(missing), 10),
            )
        )
    yield note(
        T(
            "Wadeable sites miss the large females of deep water. ΣA counts landings and dams, not "
            "the water lost behind barriers, which enters B0 as pristine area."
        )
    )


def _about_the_biology(river: Assessment) -> Iterator[Notice]:
    biology, tables = river.biology, river.inputs.tables
    growth, mass, life = biology.growth, biology.mass, biology.life
    if growth:
        figures = {"n": growth.eels, "mean": growth.mean_cm_year, "female": growth.female_cm_year}
        text = T(
            "{n:,} tagged or aged eels grew {mean:.2f} cm a year, which makes {female:.2f} for "
            "females.",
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
            "Growth was not fitted: it needs {n} eels aged, or recaptured after half a year or "
            "more.",
            n=LEAST_EELS,
        )
        yield warning(text, table=given[0], effect=0.1)
    if mass and river.values.flag("fit_mass"):
        text = T(
            "{n:,} weighed eels give grams as {a:.4g} × cm to the power {b:.3f}. Odd masses left "
            "out: {odd:,}.",
            n=mass.eels,
            a=mass.a,
            b=mass.b,
            odd=mass.odd,
        )
        yield note(text, parameter="fit_mass")
    elif mass and (kg := river.central.eels_by_length[:, 0] * life.silver_kg[0]).any():
        ratio = np.average(
            mass.a / life.mass_a[0] * np.maximum(LENGTHS_CM, 1) ** (mass.b - life.mass_b),
            weights=kg,
        )
        if abs(ratio - 1) > _NOTABLE:
            text = T(
                "The weighed eels are {n:.2f} times as heavy as the formula says. You can use "
                "their masses.",
                n=ratio,
            )
            yield warning(text, parameter="fit_mass", effect=abs(ratio - 1))


def _about_the_landings(page: Page) -> Iterator[Notice]:
    river, state = page.river, page.river.central
    recent = set(river.years[river.recent].tolist())
    for stage, name, kg in (
        ("yellow", T("yellow"), state.forgone_kg),
        ("silver", T("silver"), state.silver_kg),
    ):
        if not (known := river.landed[stage].kg):
            text = T(
                "No landings of {stage} eels are given. If there are none, add a row of 0 kg.",
                stage=name,
            )
            yield note(text, table="landings")
        elif missing := set(river.years.tolist()) - set(known):
            text = T(
                "The landings of {stage} eels in {years} are those of the nearest year that has "
                "any.",
                stage=name,
                years=at_most(spans(sorted(missing)), 10),
            )
            effect = min(river.mean(kg)[0] / river.mean(state.production_kg)[0], 1) / 2
            yield (
                warning(text, table="landings", effect=effect)
                if missing & recent and effect
                else note(text, table="landings")
            )
    for name, landed in zip((T("yellow"), T("silver")), river.landed.values(), strict=True):
        for fishery, absent in landed.gaps(int(river.years[0])).items():
            text = T(
                "“{fishery}” has no figure for {stage} eels in {years}, and counts as 0 kg. Add "
                "its rows: 0 if it did not fish, or empty to take its nearest year.",
                fishery=fishery or T("no name"),
                stage=name,
                years=at_most(spans(absent), 10),
            )
            yield (
                warning(text, table="landings", effect=0.2)
                if fishery in landed.gaps(min(recent))
                else note(text, table="landings")
            )
        if max(landed.kg, default=0) > river.years[-1] and any(landed.kg.values()):
            text = T(
                "The projection follows the landings of {stage} eels up to {year}, then stays at "
                "the mean of their last three years.",
                stage=name,
                year=max(landed.kg),
            )
            yield note(text, table="landings")
    if (over := (state.silver_kg > state.production_kg)[:, 0]).any() and not river.overfished:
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
        if any(map(page.course.effects.in_the_data, scenario.measures)):
            yield note(
                T(
                    "“{name}”: a measure on fishing began in the past. What the landings already "
                    "show of it is not counted again.",
                    name=scenario.name,
                )
            )


def _about_the_dams(river: Assessment) -> Iterator[Notice]:
    layout = river.layout
    if not layout.dams:
        yield note(
            T(
                "No dam is given. If the river has no turbine or pump, say so in the basin’s "
                "parameters."
            ),
            table="dams",
        )
        return

    def named(flags: np.ndarray) -> Sequence[Label]:
        names = [layout.dams[n] for n in np.flatnonzero(flags)]
        return at_most(names, _MOST_NAMED)

    if layout.unordered:
        text = T(
            "No dam names the next one downstream, so each eel is taken to pass only one. Give "
            "their order, or write “sea” for those that have none below."
        )
        yield warning(text, table="dams", effect=1)
    watered = layout.network.arriving(
        layout.network.entering(layout.area_ha), np.ones(len(layout.dams))
    )
    if (dry := watered[:-1] == 0).any():
        text = T(
            "No reach lies above these dams, so they kill no eel here: {names}.", names=named(dry)
        )
        yield warning(text, table="reaches", effect=0.3)
    if layout.national.any():
        text = T(
            "These dams take a national mortality, not their own: {names}.",
            names=named(layout.national),
        )
        yield warning(text, table="dams", effect=0.3 * layout.national.mean())
    if len(killing := layout.turbine[layout.turbine > 0]) and killing.max() < 0.01:
        text = T("Every dam’s mortality is under 1%. If 0.3 stands for 30%, write 30.")
        yield warning(text, table="dams", effect=1)


def _about_b0(page: Page) -> Iterator[Notice]:
    course = page.course
    if course.basis is None:
        chosen = page.river.values.text("b0_basis")
        text = (
            T("The linked recruitment has no reference period, so it gives no B0.")
            if chosen
            else T("B0 has no default. Give one of its bases to get a verdict.")
        )
        yield note(text, parameter=BASES[chosen or "area"].name)
    elif page.recent.bbest[0, 0] > 1.001 * page.b0[0, 0]:
        text = T("Bbest exceeds B0, though recruitment has fallen since. B0 is probably too low.")
        yield warning(text, parameter=BASES[course.basis].name, effect=1)
