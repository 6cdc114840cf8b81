"""The reaches and the dams, typed or taken from a map, read into arrays."""

from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.models.river.inputs import mapped
from eeldesk.models.river.inputs.barriers import dams_of
from eeldesk.models.river.inputs.parameters import NATIONAL_PERCENT
from eeldesk.models.river.inputs.rules import places
from eeldesk.models.river.inputs.survey import Survey
from eeldesk.models.river.model.network import SEA, Network
from eeldesk.models.river.model.river_map import NO_REACH, RiverMap, Spots, wetted_ha
from eeldesk.models.river.model.sites import ALL_SITES

#: The name of a map's reach that lies below every barrier. Each other bears its barrier's name.
LOWEST_REACH = "#0"
_STEP_KM = 2.0


class Water(NamedTuple):
    """The water that eels can reach, in steps of the distance to the sea within each reach."""

    reach: Integers
    distance_km: Floats
    area_ha: Floats


class Layout:
    """The tables have passed the checks. Shares are fractions."""

    def __init__(self, inputs: Inputs) -> None:
        self._inputs, self.dam_table = inputs, dams_of(inputs)
        self.dams = self.dam_table.texts("dam")
        self.dam_numbers = {name: n for n, name in enumerate(self.dams)}
        self.map = mapped.river_map(inputs) if "network" in inputs.tables else None
        #: Whether the sites stand together for all the reaches, which are too many for one each.
        self.pooled = self.map is not None
        #: The 95% range of the wetted area, as a factor.
        self.area_range = inputs.values.number("area_range")
        #: The share of that area whose width was worked out from a discharge.
        self.share_from_discharge = 0.0
        wetted, pristine, water = self._from_map(self.map) if self.map else self._typed()
        self._read_mortalities()

        self.impassable = np.array(self.dam_table.texts("impassable"), str) == "yes"
        first = np.maximum(self.network.first, SEA)  # The checks report an unknown name.
        #: By reach: whether an impassable dam lies anywhere below it.
        self.blocked = ~self.network.within_reach(self.impassable)[first]
        #: By reach: the water that eels can reach, and that which they could but for those dams.
        self.area_ha = np.where(self.blocked, 0.0, wetted)
        self.lost_ha: Floats = np.where(self.blocked, np.where(wetted > 0, wetted, pristine), 0)
        self.pristine_ha = float(pristine.sum())
        self.water = water._replace(area_ha=water.area_ha * ~self.blocked[water.reach])

    def _typed(self) -> tuple[Floats, Floats, Water]:
        reaches, dams = self._inputs.tables["reaches"], self.dam_table
        self.reaches = reaches.texts("reach")
        self.like = places(reaches.texts("like"), self.reaches)
        self.is_lake = np.zeros(len(reaches), bool)
        #: By reach: the mean over its water, or NaN if it is not known.
        self.distance_km = np.full(len(reaches), np.nan)
        self.network = Network(
            places(dams.texts("next_dam"), self.dams), places(reaches.texts("dam"), self.dams)
        )
        #: Whether the table says nothing of the order of its dams.
        self.unordered = len(dams) > 1 and not dams.has("next_dam")
        wetted, pristine = reaches.numbers("area_ha"), reaches.numbers("pristine_area_ha")
        water = Water(np.arange(len(reaches)), self.distance_km, wetted)
        return wetted, np.where(np.isnan(pristine), wetted, pristine), water

    def _from_map(self, built: RiverMap) -> tuple[Floats, Floats, Water]:
        inputs, lines, on_river = self._inputs, built.lines, built.lake_reach != NO_REACH
        lakes = mapped.distinct_names(inputs.tables.get("lakes", Table()), "lake")
        lakes = [f"{name} ≈" if name in self.dam_numbers else name for name in lakes]
        self.reaches = [LOWEST_REACH, *self.dams, *(lakes[n] for n in np.flatnonzero(on_river))]
        self.like, self.is_lake = np.full(len(self.reaches), ALL_SITES), built.is_lake
        self.network, self.unordered = Network(built.below, built.first), False

        wet = lines.joined & ~lines.under_a_lake
        rows, network = lines.parts.row[wet], inputs.tables["network"]
        own = mapped.own_width_m(network)[rows]
        #: The rows of the lines that have no width, and so no area.
        self.widthless = np.unique(rows[np.isnan(own) & (inputs.values["width_m"] is None)])
        width = np.nan_to_num(own, nan=inputs.values.optional("width_m") or 0)
        line_ha = wetted_ha(width, lines.length_km[wet])
        reach = np.r_[lines.reach[wet], built.lake_reach[on_river]]
        km = np.r_[lines.distance_km[wet], built.lake_distance_km]
        ha = np.r_[line_ha, built.lake_ha[on_river]]
        wetted = np.bincount(reach, ha, len(self.reaches)).astype(float)

        from_discharge = ~(network.numbers("width_m") > 0)[rows] & ~np.isnan(own)
        self.share_from_discharge = share = line_ha[from_discharge].sum() / max(ha.sum(), 1e-300)
        self.area_range = (
            self.area_range ** (1 - share) * inputs.values.number("width_range") ** share
        )

        at_the_dam = np.r_[
            0, built.barriers.distance_km[built.barriers.placed], built.lake_distance_km
        ]
        mean = np.bincount(reach, ha * km, len(wetted)) / np.maximum(wetted, 1e-300)
        self.distance_km = np.where(wetted > 0, mean, at_the_dam)
        steps = (km // _STEP_KM).astype(np.int64) * len(wetted) + reach
        found, step = np.unique(steps[ha > 0], return_inverse=True)
        step_ha = np.bincount(step, ha[ha > 0]).astype(float)
        step_km = np.bincount(step, (ha * km)[ha > 0]) / step_ha
        return wetted, wetted, Water(found % len(wetted), step_km, step_ha)

    def _read_mortalities(self) -> None:
        dams, values = self.dam_table, self._inputs.values

        def share(column: str, otherwise: float | Floats) -> Floats:
            given = dams.numbers(column)
            return np.where(np.isnan(given), otherwise, given) / 100

        national = NATIONAL_PERCENT.get(values.text("national_mortality"), np.nan)
        nature, lacking = (
            np.array(dams.texts("nature"), str),
            np.isnan(share("mortality_percent", np.nan)),
        )
        may_turn = np.isin(
            nature, ("", "turbine") if np.isnan(national) else ("", "turbine", "dam")
        )
        #: The dams that take the national figure. A barrier that may be a weir never does.
        self.national = lacking & may_turn
        #: The barriers of a map that take the figure of weirs, then those that may be no weir.
        self.as_weirs = lacking & ~may_turn
        self.unexplained = self.as_weirs & (nature != "weir")
        #: Those that nobody has given a figure. They count as harmless, so the result is a bound.
        self.unassessed = self.as_weirs & (values["weir_mortality_percent"] is None)
        #: Whether the data say what the river's dams kill.
        self.turbines_known = bool(
            (~lacking | (nature != "other")).any()
            and not self.unordered
            and not (self.unassessed | (self.unexplained & (nature == "dam"))).any()
        )
        weir = values.optional("weir_mortality_percent") or 0.0
        self.turbine = share("mortality_percent", np.where(may_turn, national, weir))
        #: The dams where a rack, or a stop of the turbines, has a meaning.
        self.has_turbine = (self.turbine > 0) & (may_turn | (~lacking & (nature != "weir")))
        self.intake, self.bypass = share("intake_percent", 100), share("bypass_percent", 0)
        self.spill = share("spill_mortality_percent", 0)

    def site_spots(self, survey: Survey) -> Spots:
        """For a map: each site of the survey, at the last coordinates that its operations give."""
        site, names, _ = survey.sites
        given, points = mapped.points_of(survey.operations), np.full((len(names), 2), np.nan)
        given = mapped.with_those_in_a_grid(self._inputs, survey.operations, given)
        known = ~np.isnan(given).any(1)
        points[site[known]] = given[known]
        return mapped.placed(self._inputs, points)

    def place_sites(self, survey: Survey) -> tuple[Integers, Floats]:
        """By site of the survey: its reach, or -1, and its distance to the sea, or NaN."""
        _, names, reaches = survey.sites
        # A site that names no reach may itself be named after one.
        own = [reach or name for reach, name in zip(reaches, names, strict=True)]
        reach = np.maximum(places(own, self.reaches), NO_REACH)
        if self.map is None:
            return reach, np.r_[self.distance_km, np.nan][reach]
        # Only a lake is found by its name: a site called “Mill” may lie below the weir “Mill”.
        reach = np.where(self.is_lake[reach], reach, NO_REACH)
        spots, km = self.site_spots(survey), np.r_[self.distance_km, np.nan][reach]
        return np.where(spots.placed, spots.reach, reach), np.where(
            spots.placed, spots.distance_km, km
        )
