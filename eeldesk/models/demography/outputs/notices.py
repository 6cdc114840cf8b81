"""What a run took for granted, in words."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.builders import note, warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Notice
from eeldesk.core.target import TARGET_PERCENT, met_only_in_the_past
from eeldesk.core.text import T
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.arrivals import units
from eeldesk.models.demography.inputs.parameters import SITE
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.model.water_body import WaterBody
from eeldesk.models.demography.tasks.assessment import Assessment

_LONG_RUN_YEARS = 100
_FULL_ENOUGH = 0.9


def about_inputs(inputs: Inputs, water: WaterBody) -> Iterator[Notice]:
    """What concerns every task that simulates."""
    values = inputs.values
    yield from water.notices
    yield from _borrowed_from_camargue(inputs)
    if "effort" not in inputs.tables:
        yield warning(T("There is no effort table: no fishing is assumed."), table="effort")
    elif values["area_ha"] != values["q_area_ha"]:
        text = T(
            "Catchability is stated for {reference:,.12g} ha and was rescaled to your "
            "{area:,.12g} ha: it is multiplied by {factor}.",
            reference=values["q_area_ha"],
            area=values["area_ha"],
            factor=values.number("q_area_ha") / values.number("area_ha"),
        )
        yield warning(text, parameter="q_area_ha")
    if "gates" not in inputs.tables:
        text = T("There is no table of gates: silver eels are assumed to leave freely.")
        yield note(text, table="gates")
    if inputs.recruits is not None:
        text = T(
            "Glass eels come from the linked model, not from the recruitment table. Its central "
            "estimate is treated as exact here; the basin carries its uncertainty."
        )
        yield note(text)


def _borrowed_from_camargue(inputs: Inputs) -> Iterator[Notice]:
    """Values that hold for one site only, left as they came although the site is another."""
    table = None if inputs.recruits is not None else inputs.tables.get("recruitment")
    if table and np.array_equal(
        table.numbers("value"), camargue.TABLES["recruitment"].numbers("value")
    ):
        return
    names = ["area_ha"]
    if table and "index" in units(table, inputs.values):
        names.append("recruits_per_index")
    for parameter in SITE.parameters:
        if parameter.name in names and inputs.values[parameter.name] == parameter.default:
            text = T(
                "“{name}” is still the value of the Camargue lagoons. Enter that of your site.",
                name=parameter.label,
            )
            yield warning(text, parameter=parameter.name)
    if inputs.standings.get("rho") == "published":
        text = T(
            "The pristine escapement rests on the Camargue’s upper limit of settlement, {cap:,.0f} "
            "eels a hectare. Calibrate “Crowding at settlement” if you have survey catches.",
            cap=curves.settlement_cap_ha(inputs.values),
        )
        yield note(text, parameter="rho")


def unread_tables(inputs: Inputs) -> tuple[str, ...]:
    """Those on which a run does not rest. It rests on the samples once anything was fitted."""
    fitted = "fitted" in inputs.standings.values()
    samples = () if fitted else ("survey", "landings", "fish", "marking")
    return samples if inputs.recruits is None else (*samples, "recruitment")


def about_years(assessed: Assessment) -> Iterator[Notice]:
    water, recorded = assessed.water, assessed.recorded
    yield from met_only_in_the_past(
        assessed.yearly_percent(assessed.baseline)[0, recorded.rows], TARGET_PERCENT
    )
    yield from assessed.window_notices
    long_run = water.simulate(water.pristine(int(assessed.years[0]) + _LONG_RUN_YEARS))
    filled = recorded.mean(assessed.pristine.escapement_kg_ha)[0] / long_run.escapement_kg_ha[-1]
    if filled < _FULL_ENOUGH:
        text = T(
            "The warm-up is too short for eels that grow this slowly: in the years reported, "
            "pristine escapement is only {percent:.0f}% of its lasting level. Every biomass is "
            "understated. Lengthen the warm-up.",
            percent=100 * filled,
        )
        yield warning(text, parameter="warm_up_years")
    if water.last_year > water.last_recorded:
        future_kg = water.delivered_kg()[len(water.arrivals.years) :]
        text = T(
            "Years after {year} are projected, with {first_kg} kg of glass eels in the first and "
            "{last_kg} kg in the last. They keep the latest fishing effort and gate openings.",
            year=water.last_recorded,
            first_kg=future_kg[0],
            last_kg=future_kg[-1],
        )
        yield note(text, parameter="future_recruitment")
    if water.history.stocked_kg.any() or any(
        measure.kind == "stocking" for each in assessed.scenarios for measure in each.measures
    ):
        text = T("Stocked glass eels are assumed to settle, grow and migrate as well as wild ones.")
        yield note(text)
