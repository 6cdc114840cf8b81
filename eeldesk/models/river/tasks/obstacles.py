"""What keeps a river from a verdict. A new rule is one function, in one of the two lists."""

import numpy as np

from eeldesk.core.obstacles import (
    ASSUMED_FIGURE,
    BEFORE_SURVEYS,
    COUNTS_DISAGREE,
    LANDINGS_EXCEED_STOCK,
    UNMEASURED_EELS,
    Obstacle,
    why_unreliable,
)
from eeldesk.core.text import Label, T, at_most
from eeldesk.models.river.inputs.barriers import left_off_the_river
from eeldesk.models.river.inputs.river import River
from eeldesk.models.river.records import Estimate
from eeldesk.models.river.tasks.estimate import Estimator

_MOST_NAMED = 5


def _production_kg(river: River, central: Estimate) -> float:
    return float(river.recent_mean(central.production_kg)[0])


def _stock_kg(river: River, central: Estimate) -> float:
    return river.biology.life.total_grams(central.eels_by_length[:, 0]) / 1000


def silver_landings_exceed_production(river: River, central: Estimate) -> Obstacle | None:
    if river.recent_mean(central.silver_landed_kg)[0] > _production_kg(river, central):
        reason = T(
            "More silver eels were landed than the surveys say the river produces. Check the "
            "wetted area, and the unit and the origin of the landings."
        )
        return LANDINGS_EXCEED_STOCK(reason, table="landings")
    return None


def yellow_landings_exceed_stock(river: River, central: Estimate) -> Obstacle | None:
    if river.recent_mean(central.yellow_landed_kg)[0] > _stock_kg(river, central):
        reason = T(
            "More yellow eels were landed in a year than the surveys say the river holds. Check "
            "the wetted area, and the unit and the origin of the landings."
        )
        return LANDINGS_EXCEED_STOCK(reason, table="landings")
    return None


def counts_disagree(estimator: Estimator) -> Obstacle | None:
    """It stands until the user relies on one side alone."""
    evidence = estimator.evidence
    if estimator.river.source != "both":
        return None
    if (number := evidence.of_number) and number.disagrees:
        apart = number.mean
        fault = (
            T(
                "The counts and the surveys disagree: the counts give {n:,.1f} times as many eels.",
                n=np.exp(apart),
            )
            if apart > 0
            else T(
                "The counts and the surveys disagree: the surveys give {n:,.1f} times as many "
                "eels.",
                n=np.exp(-apart),
            )
        )
        check = T("Check the wetted area, and that each count is of the whole run at its place.")
    elif (mass := evidence.of_mass) and mass.disagrees:
        fault = T(
            "The measured silver eels and the surveys disagree: the measured eels weigh {n:,.2f} "
            "times what the surveys give.",
            n=np.exp(mass.mean),
        )
        check = T("Check the units, and that the eels were taken at random from the run.")
    else:
        return None
    reason = T(
        "{fault} {check} If the data are right, choose under Parameters which of the two to rely "
        "on.",
        fault=fault,
        check=check,
    )
    return COUNTS_DISAGREE(reason, parameter="scale_to_counts")


def measured_eels_seem_picked(river: River, central: Estimate) -> Obstacle | None:
    if river.lengths_seem_picked:
        reason = T(
            "{n:.0f}% of the production comes from eels that were not measured, and the measured "
            "ones seem picked for their size. Give each batch its mean length, or state under "
            "Parameters that the measured eels were taken at random.",
            n=100 * river.unmeasured_share,
        )
        return UNMEASURED_EELS(reason, table="eels")
    return None


def barriers_lack_a_mortality(river: River, central: Estimate) -> Obstacle | None:
    """Weirs that each kill 2% take nearly half of the Severn's eels, so 0 is no safe guess."""
    if lacking := int(river.layout.unassessed.sum()):
        reason = T(
            "Barriers that have no mortality entered, and so count as harmless: {n:,}. Give a "
            "figure for their types, or set “Mortality at barriers with no turbine”, to 0 if they "
            "kill no eel.",
            n=lacking,
        )
        return ASSUMED_FIGURE(reason, parameter="weir_mortality_percent")
    return None


def harmful_barriers_are_left_out(river: River, central: Estimate) -> Obstacle | None:
    if river.layout.map and (names := left_off_the_river(river.inputs)):
        reason = T(
            "These barriers kill or stop eels and may be on the river, but could not be placed: "
            "{names}. Correct their coordinates, or delete those that are on another river.",
            names=at_most(names, _MOST_NAMED),
        )
        return ASSUMED_FIGURE(reason, table="barriers")
    return None


def later_landings_exceed_stock(river: River, central: Estimate, year: int) -> Obstacle | None:
    yellow, silver = (
        river.landings[stage].after(river.last_year, np.array([year]))[0]
        for stage in ("yellow", "silver")
    )
    if yellow > _stock_kg(river, central) or silver > _production_kg(river, central):
        reason = T(
            "More eels were landed in {year} than the last surveys account for. Check the wetted "
            "area, and the unit and the origin of the landings.",
            year=year,
        )
        return LANDINGS_EXCEED_STOCK(reason, table="landings")
    return None


def year_precedes_surveys(river: River, central: Estimate, year: int) -> Obstacle | None:
    if year < (first := int(river.years[0])):
        reason = T("The first operation was in {year}.", year=first)
        return BEFORE_SURVEYS(reason, parameter="year")
    return None


_OF_THE_SURVEYS = (
    silver_landings_exceed_production,
    yellow_landings_exceed_stock,
    measured_eels_seem_picked,
    barriers_lack_a_mortality,
    harmful_barriers_are_left_out,
)
#: A basin may be assessed for a year that the river's surveys do not cover.
_OF_THE_BASINS_YEAR = (later_landings_exceed_stock, year_precedes_surveys)


def on_its_own(estimator: Estimator) -> list[Obstacle]:
    found = (rule(estimator.river, estimator.central) for rule in _OF_THE_SURVEYS)
    return [each for each in (counts_disagree(estimator), *found) if each]


def reason_unreliable(river: Estimator) -> Label | None:
    """Why the river's own figures cannot be relied on, or None if they can."""
    return why_unreliable(on_its_own(river))


def in_a_basin(estimator: Estimator, year: int, node: str) -> list[Obstacle]:
    """The inputs to mend are those of the river's ``node``; the year is the basin's."""
    river, central = estimator.river, estimator.central
    of_the_year = [found for rule in _OF_THE_BASINS_YEAR if (found := rule(river, central, year))]
    return [
        each.replace(node=node) if each.parameter != "year" else each
        for each in (*on_its_own(estimator), *of_the_year)
    ]
