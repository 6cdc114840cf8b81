"""What stops a task, beyond the rules that parameters and tables declare."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Parameter
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.text import T
from eeldesk.models.demography.inputs import camargue
from eeldesk.models.demography.inputs.arrivals import read_arrivals, units
from eeldesk.models.demography.inputs.parameters import SITE

_ASKED = {
    "area_ha": T("Enter the area of the water body."),
    "recruits_per_index": T(
        "The recruitment figures cannot be turned into glass eels yet. Choose their unit or, for "
        "an index, enter the glass eels per unit of index."
    ),
}


def check(inputs: Inputs, task: str) -> list[Problem]:
    problems = list(_in_values(inputs))
    if task == "traits":
        if not {"fish", "marking"} & set(inputs.tables):
            text = T("Fill in the table “Individual fish” or “Marking and recapture”.")
            problems.append(Problem(text=text, table="fish"))
        return problems
    if task in ("calibrate", "bootstrap"):
        problems += _in_calibration(inputs)
    problems += [
        Problem(text=_ASKED[name], parameter=name, blocking=False)
        for name in site_facts(inputs)
        if name in inputs.values.stood_in
    ]
    if inputs.link is None:
        try:
            read_arrivals(inputs)
        except InputError as error:
            problems += error.problems
    return problems


def site_facts(inputs: Inputs) -> list[str]:
    """The facts of the site that a run needs. The Camargue's own series needs none."""
    table = inputs.tables.get("recruitment") if inputs.link is inputs.recruits is None else None
    if table and np.array_equal(
        table.numbers("value"), camargue.TABLES["recruitment"].numbers("value")
    ):
        return []
    indexed = table and "index" in units(table, inputs.values)
    return ["area_ha", "recruits_per_index"] if indexed else ["area_ha"]


def unconfirmed(inputs: Inputs) -> list[Parameter]:
    """The facts that are still the Camargue's: blank, left by its preset, or by an old file."""
    return [
        fact
        for fact in SITE.parameters
        if fact.name in site_facts(inputs)
        and inputs.values[fact.name] == fact.stand_in
        and (
            fact.name in inputs.values.stood_in
            or inputs.standings.get(fact.name) in ("setting", "published", "provisional")
        )
    ]


def borrowed(inputs: Inputs) -> list[Parameter]:
    """Those that bar any verdict. An area that an old file relied on only bars "met"."""
    return [
        fact
        for fact in unconfirmed(inputs)
        if (fact.name, inputs.standings.get(fact.name)) != ("area_ha", "provisional")
    ]


def _in_calibration(inputs: Inputs) -> Iterator[Problem]:
    if not {"survey", "landings"} & set(inputs.tables):
        text = T("Fill in the table “Survey catches” or “Commercial landings”.")
        yield Problem(text=text, table="survey")
    if "landings" in inputs.tables and "effort" not in inputs.tables:
        yield Problem(
            text=T("To calibrate on the landings, fill in the table “Fishing effort” too."),
            table="effort",
        )


def _in_values(inputs: Inputs) -> Iterator[Problem]:
    values = inputs.values
    split_mm = values.number("differentiation_length_mm")
    if values.number("settler_length_mm") >= split_mm:
        text = T("The length at settlement must be below the length at sexual differentiation.")
        yield Problem(text=text, parameter="settler_length_mm")
    for name in ("female_max_length_mm", "male_max_length_mm"):
        if values.number(name) <= split_mm:
            text = T("A final length must be above the length at sexual differentiation.")
            yield Problem(text=text, parameter=name)
    if values.number("selectivity_95") <= values.number("selectivity_50"):
        text = T(
            "The length at which a net keeps 95% of the eels must be above the length at "
            "which it keeps half."
        )
        yield Problem(text=text, parameter="selectivity_95")
    if not values.several("silvering_months"):
        yield Problem(text=T("Tick at least one month of silvering."), parameter="silvering_months")
    if values["future_recruitment"] == "typed" and values["future_recruitment_kg"] is None:
        text = T("Enter the glass eels of future years, or choose another future recruitment.")
        yield Problem(text=text, parameter="future_recruitment_kg")
