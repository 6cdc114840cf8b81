"""One sheet into two tables, such as a survey with a row for each fish."""

from dataclasses import replace

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.importing import editing
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.meaning.shapes import as_survey_sheet
from eeldesk.importing.reading import Request


def as_joint(source: Source, request: Request, monitor: Monitor | None = None) -> Request | None:
    """The request that reads the whole sheet, if it holds more than the table asked for.

    A sheet imported for the second table must not replace a first table from another file.
    """
    joint = request.spec.joint
    if joint is None:
        return None
    first = request.related.get(joint.tables[0].name)
    if first and request.spec.name != joint.tables[0].name:
        recipe = editing.recipe_of(first)
        own = editing.recipe_of(request.related.get(request.spec.name, Table()))
        if not (recipe and own and recipe.path == own.path):
            return None
    whole = as_survey_sheet(source, request, monitor or Monitor())
    return whole and replace(whole, spec=joint.spec)
