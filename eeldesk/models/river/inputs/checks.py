"""What stops a river's assessment, across its tables and parameters."""

from collections.abc import Iterator

import numpy as np

from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import Problem
from eeldesk.core.table import Table
from eeldesk.core.table_checks import with_its_cell
from eeldesk.core.text import T
from eeldesk.models.river.inputs import map_checks
from eeldesk.models.river.inputs.layout import Layout
from eeldesk.models.river.inputs.parameters import BASES
from eeldesk.models.river.inputs.rules import unknown_names
from eeldesk.models.river.inputs.survey import Survey, survey_of
from eeldesk.models.river.inputs.tables import TABLES
from eeldesk.models.river.model.network import SEA

_MOST_LISTED = 20


def survey(inputs: Inputs) -> Survey:
    tables = inputs.tables
    return survey_of(
        tables["operations"], tables.get("eels", Table()), inputs.values.optional("passes")
    )


def check(inputs: Inputs, task: str) -> list[Problem]:
    problems = [*_in_the_network(inputs), *_in_the_settings(inputs), *survey(inputs).problems]
    return [_placed(problem) for problem in problems[:_MOST_LISTED]]


def _placed(problem: Problem) -> Problem:
    spec = next((spec for spec in TABLES if spec.name == problem.table), None)
    return with_its_cell(spec, problem) if spec else problem


def _in_the_network(inputs: Inputs) -> Iterator[Problem]:
    layout = Layout(inputs)
    if layout.map:
        yield from map_checks.in_the_map(inputs, layout, layout.map)
    else:
        yield from map_checks.without_a_map(inputs)
    for name in ("counts",) if layout.map else ("reaches", "counts"):
        for problem in unknown_names(inputs.tables.get(name, Table()), "dam", layout.dams, True):
            yield problem.replace(table=name)
    stocking = inputs.tables.get("stocking", Table())
    for problem in unknown_names(stocking, "reach", layout.reaches, False):
        yield problem.replace(table="stocking")
    if layout.dams and (layout.network.first == SEA).all():
        text = T("No reach lies above a dam. Name the first dam below each reach that has one.")
        yield Problem(text=text, table="reaches", column="dam")
    if layout.lost_ha.any() and not layout.area_ha.any():
        text = T("All the water lies above an impassable barrier, so it can hold no eel.")
        yield Problem(text=text, table="barriers" if layout.map else "dams")
    elif not layout.area_ha.any() and not (layout.map and len(layout.widthless)):
        yield Problem(text=T("No reach has any water left."), table="reaches")
    for row in np.flatnonzero(np.isnan(layout.turbine))[:5].tolist():
        text = T("Give its mortality, 0 if none, or choose a national figure under Parameters.")
        table, rows = "barriers" if layout.map else "dams", layout.dam_table.texts("row")
        yield Problem(text=text, table=table, row=int(rows[row] or row), column="mortality_percent")


def _in_the_settings(inputs: Inputs) -> Iterator[Problem]:
    values = inputs.values
    first, year = int(survey(inputs).year.min()), values.optional("year")
    if year is not None and year < first:
        yield Problem(text=T("The first operation was in {year}.", year=first), parameter="year")
    given = [basis for basis, parameter in BASES.items() if values[parameter.name] is not None]
    basis = values.text("b0_basis")
    if not basis and len(given) > 1:
        text = T(
            "The pristine escapement (B0) is entered in several ways. Choose the one to use for "
            "the verdict."
        )
        yield Problem(text=text, parameter="b0_basis")
    elif basis and basis not in given and not (basis == "recruitment" and inputs.link):
        text = T("{name}: {value}", name=BASES[basis].label, value=T("A value is needed."))
        yield Problem(text=text, parameter=BASES[basis].name)
    if values.flag("scale_to_counts") and not {"counts", "silver_eels"} & set(inputs.tables):
        yield Problem(
            text=T("“Rely on the counts alone” is ticked, but there are no silver eel counts."),
            table="counts",
        )
    if values.flag("scale_to_counts") and values.flag("ignore_counts"):
        text = T(
            "“Rely on the counts alone” and “Rely on the surveys alone” are both ticked. "
            "Untick one of them."
        )
        yield Problem(text=text, parameter="ignore_counts")
