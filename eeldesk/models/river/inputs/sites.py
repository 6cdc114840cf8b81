"""Which operations are used, and which reach each of their sites stands for."""

import numpy as np

from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.parameters import Values
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.survey import Survey
from eeldesk.models.river.model.distance import Mapped
from eeldesk.models.river.model.extrapolation import M2_A_HA, Extrapolation
from eeldesk.models.river.model.life import Life
from eeldesk.models.river.model.removal import Passes
from eeldesk.models.river.model.sites import ALL_SITES


def used_operations(survey: Survey, values: Values) -> Flags:
    return survey.year <= (values.optional("year") or np.inf)


def site_names(survey: Survey, used: Flags) -> list[str]:
    """In the order in which `read_sites` numbers the sites."""
    site, names, _ = survey.sites
    return [names[n] for n in np.unique(site[used])]


def _mapped(layout: Layout, site_km: Floats, values: Values) -> Mapped:
    return Mapped(
        site_km=site_km,
        water_reach=layout.water.reach,
        water_km=layout.water.distance_km,
        water_ha=layout.water.area_ha,
        apart=np.r_[layout.is_lake | layout.blocked, False],
        is_lake=np.r_[layout.is_lake, False],
        lake_share=values.number("lake_density_percent") / 100,
    )


def read_sites(survey: Survey, layout: Layout, values: Values, life: Life) -> Extrapolation:
    used = used_operations(survey, values)
    kept, site = np.unique(survey.sites[0][used], return_inverse=True)
    reach, site_km = layout.place_sites(survey)
    reach, site_km = reach[kept], site_km[kept]
    # A river of one reach takes every site. In the others, these go to an extra, dry reach.
    unplaced = 0 if len(layout.reaches) == 1 else len(layout.reaches)
    return Extrapolation(
        removal=Passes(survey.catches, values.number("efficiency"), survey.lumped, used),
        area_m2=survey.area_m2[used],
        year=survey.year[used],
        site=site,
        structure=survey.structure[used],
        reach_of_site=np.where(reach >= 0, reach, unplaced),
        reach_m2=M2_A_HA * np.r_[layout.area_ha, 0],
        like=np.r_[layout.like, ALL_SITES],
        mean_years=values.integer("mean_years"),
        life=life,
        mapped=_mapped(layout, site_km, values) if layout.pooled else None,
    )
