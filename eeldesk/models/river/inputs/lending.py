"""A river's measured eels, as the length analysis takes them."""

from collections.abc import Mapping

import numpy as np

from eeldesk.core.table import Table
from eeldesk.models.river.inputs.survey import survey_of


def measured_eels(tables: Mapping[str, Table]) -> Table:
    """Each with the site and year of its operation. Both tables have passed their own checks."""
    operations, eels = tables["operations"], tables["eels"]
    survey = survey_of(operations, eels, None)
    if not survey.can_join:
        return Table()
    rows = np.flatnonzero((survey.measured > 0) & (survey.operation >= 0))
    at, sites = survey.operation[rows], operations.cells("site")
    columns = {
        "length": eels.numbers("length")[rows].tolist(),
        "site": [sites[row] for row in at.tolist()],
        "year": survey.year[at].tolist(),
    }
    if eels.has("count"):
        columns["count"] = survey.measured[rows].astype(int).tolist()
    return Table.of(None, **columns)
