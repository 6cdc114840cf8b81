"""What a run took for granted, in words."""

from collections.abc import Iterator

from eeldesk.core.builders import note, warning
from eeldesk.core.habitat.past import not_counted_again
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Notice
from eeldesk.core.text import T
from eeldesk.models.demography.inputs.checks import site_facts, unconfirmed
from eeldesk.models.demography.inputs.mean_years import assumed_share
from eeldesk.models.demography.inputs.water_body import WaterBody
from eeldesk.models.demography.model import curves
from eeldesk.models.demography.records import Assessment

#: The share of the recent escapement from which an assumed recruitment earns a warning.
_MUCH_ASSUMED = 0.1
_COLD_C = 11
_GROWTH = ("female_growth_rate", "male_growth_rate")


def about_inputs(inputs: Inputs, water: WaterBody) -> Iterator[Notice]:
    """What concerns every task that simulates."""
    values = inputs.values
    yield from water.notices
    yield from _borrowed_from_camargue(inputs)
    if "effort" not in inputs.tables:
        yield note(
            T("No fishing effort was entered, so the figures assume that there is no fishing."),
            table="effort",
        )
    elif values["area_ha"] != values["q_area_ha"]:
        text = T(
            "The share of the eels that one net catches was measured in {reference:,.12g} ha of "
            "water. It is multiplied by {factor} for these {area:,.12g} ha.",
            reference=values["q_area_ha"],
            area=values["area_ha"],
            factor=values.number("q_area_ha") / values.number("area_ha"),
        )
        yield note(text, parameter="q_area_ha")
    if "gates" not in inputs.tables:
        text = T("The figures assume that no sluice gate holds the silver eels back.")
        yield note(text, table="gates")
    if inputs.recruits is not None:
        yield note(
            T("The glass eels that enter this water body are estimated, not counted on site.")
        )
    if values.number("temperature_c") < _COLD_C and all(
        inputs.standings.get(name) == "provisional" for name in _GROWTH
    ):
        text = T(
            "Stock and escapement are too high, because the water is cold but growth is still "
            "that of a warm lagoon. Enter your site’s growth."
        )
        yield warning(text, parameter=_GROWTH[0], effect=0.6)


def _borrowed_from_camargue(inputs: Inputs) -> Iterator[Notice]:
    """Values that hold for one site only, left as they came although the site is another."""
    if not site_facts(inputs):
        return
    for fact in unconfirmed(inputs):
        text = T(
            "“{name}” is still the value of the Camargue lagoons. Enter that of your site.",
            name=fact.label,
        )
        yield warning(text, parameter=fact.name, effect=2)
    if inputs.standings.get("rho") == "published":
        text = T(
            "The pristine escapement assumes that a hectare can take {cap:,.0f} young eels a "
            "year, as in the Camargue. Calibrate “Crowding at settlement” if you have survey "
            "catches.",
            cap=curves.settlement_cap_ha(inputs.values),
        )
        yield note(text, parameter="rho")


def unread(inputs: Inputs) -> tuple[str, ...]:
    """The inputs that a run does not use. The samples count as used once anything was fitted."""
    fitted = "fitted" in inputs.standings.values()
    linked = inputs.recruits
    idle = {
        ("survey", "landings", "fish", "marking"): not fitted,
        ("recruitment", "recruits_per_index"): linked is not None,
        ("recruitment_range",): linked is not None and linked.draws_kg is not None,
        ("turbine_range",): not inputs.values["turbine_mortality"],
        ("catchability_range",): "effort" not in inputs.tables,
    }
    return tuple(name for names, is_idle in idle.items() if is_idle for name in names)


def about_years(assessed: Assessment) -> Iterator[Notice]:
    water, recent, first = assessed.water, assessed.recent, int(assessed.years[0])
    yield from not_counted_again(assessed.already_in_data)
    yield from assessed.window_notices
    assumed = assumed_share(water, recent.last - first + 1)
    if assumed > _MUCH_ASSUMED:
        text = T(
            "Up to {percent:.0f}% of the recent escapement comes from glass eels that arrived "
            "before your series begins, in {year}. They are assumed to have been as many as in a "
            "typical year of its first five.",
            year=first,
            percent=100 * assumed,
        )
        yield warning(text, table="recruitment", effect=assumed)
    if water.last_year > water.last_recorded:
        future_kg = water.delivered_kg()[len(water.arrivals.years) :]
        text = T(
            "Years after {year} are projected, with {first_kg} kg of glass eels in the first and "
            "{last_kg} kg in the last. Fishing, gate openings and stocking go on as today.",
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
