"""What the electrofishing showed: densities and lengths."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import number_column, result_table, year_column
from eeldesk.core.figures import YEAR_AXIS, Axis, Chart, Gallery, Series
from eeldesk.core.result import ResultTable, text_column
from eeldesk.core.text import Label, T
from eeldesk.models.river.model.extrapolation import M2_A_HA
from eeldesk.models.river.model.life import LENGTHS_CM
from eeldesk.models.river.outputs.answers import with_limits
from eeldesk.models.river.outputs.charts import BAND_CAPTION
from eeldesk.models.river.outputs.tables import ranged_columns
from eeldesk.models.river.records import Assessment

_MOST_SITES = 60
_CLASS_CM = 5
_UNIT = T("eels per 100 m²")
_DENSITY = Axis(label=T("Density of yellow eels"), unit=_UNIT, minimum=0)


def density(assessment: Assessment) -> Gallery:
    river, sites = assessment.river, assessment.river.sites
    hundreds_m2 = river.layout.area_ha.sum() * M2_A_HA / 100
    # The density at the sites, before anything that carries it to the river.
    size = assessment.estimate.count_scale * assessment.draws.area * assessment.draws.density
    mean, low, high = with_limits(assessment.estimate.stock_eels / size / hundreds_m2)
    per_m2 = sites.densities.yellow_eels[:, 0]
    whole = Series(
        label=T("Whole river, corrected for changes of sites"),
        x=river.years,
        y=mean,
        style="line" if len(mean) > 1 else "points",
    )
    as_fished = Series(
        label=T("The sites fished that year"),
        style="points",
        x=sites.surveyed_years,
        y=sites.yellow_eels_as_fished() / hundreds_m2,
    )
    title = T("Density by year")
    items = [
        Chart(
            title=title,
            caption=BAND_CAPTION,
            x=YEAR_AXIS,
            y=_DENSITY,
            series=(whole.replace(low=low, high=high), as_fished),
        )
    ]
    names: list[Label] = [T("All sites")]
    most_fished = np.argsort(-np.bincount(sites.site), kind="stable")[:_MOST_SITES]
    for site in sorted(most_fished.tolist(), key=lambda n: river.site_names[n].casefold()):
        at, name = sites.site == site, river.site_names[site]
        own = Series(label=name, style="points", x=sites.year[at], y=100 * per_m2[at], colour=1)
        items.append(
            Chart(
                title=T("{name}: {value}", name=name, value=title),
                x=YEAR_AXIS,
                y=_DENSITY,
                series=(whole.replace(colour="muted"), own),
            )
        )
        names.append(name)
    return Gallery(
        title=T("Density by year and site"),
        chooser=T("Site, among the {n} most fished", n=_MOST_SITES)
        if len(river.site_names) > _MOST_SITES
        else T("Site"),
        names=tuple(names),
        items=tuple(items),
    )


def sizes(assessment: Assessment) -> Chart:
    eels = assessment.central.eels_by_length[:, 0]
    # Each of the model's lengths covers half a centimetre on either side. 30 cm comes twice, so
    # each of its two entries covers one side only.
    lengths_cm = np.r_[LENGTHS_CM - 0.25, LENGTHS_CM + 0.25]
    at_30 = np.flatnonzero(np.diff(LENGTHS_CM) == 0)[0]
    lengths_cm[at_30 + 1], lengths_cm[len(LENGTHS_CM) + at_30] = 30.25, 29.75
    classes = (np.maximum(lengths_cm, 0) // _CLASS_CM).astype(int)
    shares = [
        100 * np.bincount(classes, np.r_[values, values]) / max(2 * values.sum(), 1e-300)
        for values in (eels, eels * assessment.river.biology.life.silver_kg[0])
    ]
    occupied = np.flatnonzero(shares[0])
    kept = np.arange(1, occupied.max() + 1 if len(occupied) else 2)
    labels = (T("Yellow eels, by number"), T("Next year’s silver eels, by mass"))
    return Chart(
        title=T("Size structure, {period}", period=assessment.river.period),
        caption=T("A few long eels give most of the silver eels’ mass."),
        x=Axis(label=T("Length"), unit="cm"),
        y=Axis(label=T("Share of the total"), unit="%", minimum=0),
        series=tuple(
            Series(label=label, style="bars", x=(kept + 0.5) * _CLASS_CM, y=share[kept])
            for label, share in zip(labels, shares, strict=True)
        ),
    )


def tables(assessment: Assessment) -> Iterator[ResultTable]:
    river = assessment.river
    sites, survey = river.sites, river.survey
    per_m2, kg_m2 = sites.densities.yellow_eels[:, 0], sites.densities.silver_kg[:, 0]
    recent, mean = sites.in_period, sites.site_means
    at = np.flatnonzero(sites.sample.fished)
    reaches = [*assessment.river.layout.reaches, None]
    yield result_table(
        "sites",
        T("Sites, {period}", period=assessment.river.period),
        text_column("site", T("Site"), [river.site_names[n] for n in at]),
        text_column("reach", T("Reach"), [reaches[n] for n in sites.reach_of_site[at]]),
        number_column("operations", T("Operations"), np.bincount(sites.site[recent])[at], "", 0),
        number_column("density", T("Density of yellow eels"), 100 * (mean @ per_m2)[at], _UNIT, 1),
        number_column(
            "production_kg_ha", T("Silver eel production"), M2_A_HA * (mean @ kg_m2)[at], "kg/ha", 2
        ),
    )
    used, removal = np.flatnonzero(river.used), sites.removal
    names, methods = (
        survey.operations.cells("operation"),
        (T("the total catch"), T("the catch of each pass")),
    )
    yield result_table(
        "operations",
        T("Operations"),
        text_column("operation", T("Operation"), [names[n] for n in used]),
        text_column("site", T("Site"), [river.site_names[n] for n in sites.site]),
        year_column(sites.year),
        number_column("passes", T("Passes"), removal.passes, "", 0),
        number_column("caught", T("Eels caught"), removal.caught, "", 0),
        number_column("measured", T("Eels measured"), survey.eels_measured[used], "", 0),
        *ranged_columns("eels", T("Eels present"), (sites.eels, *removal.limits()), "", 0),
        number_column(
            "carle_strub", T("Eels present, by Carle and Strub"), removal.carle_strub(), "", 0
        ),
        text_column(
            "method", T("Worked out from"), [methods[each] for each in removal.is_split.tolist()]
        ),
        number_column("density", T("Density of yellow eels"), 100 * per_m2, _UNIT, 1),
        caption=T(
            "The eels present include those that the passes missed. Carle and Strub’s usual "
            "estimate is shown only for comparison. It may differ, as it does not draw on the "
            "other operations."
        ),
        role="diagnostic",
    )
