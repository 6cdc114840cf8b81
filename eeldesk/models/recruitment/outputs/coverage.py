"""The picture of which series cover which years."""

from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.table import Table
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import Label, T, Text
from eeldesk.models.recruitment.inputs.study import yearly_values
from eeldesk.models.recruitment.inputs.tables import KINDS, OBSERVATIONS
from eeldesk.models.recruitment.model.monitoring import Monitoring


def overview(inputs: Inputs) -> Chart | None:
    """The same picture before any run, if the observations can be read."""
    table = inputs.tables.get("observations")
    if table is None or check_table(OBSERVATIONS, table):
        return None
    return coverage(inputs)


def coverage(inputs: Inputs) -> Chart:
    listed = inputs.tables.get("series", Table())
    kinds = dict(zip(listed.texts("series"), listed.texts("kind"), strict=True))
    observed = yearly_values(inputs)
    names = [name for name in kinds if name in observed]
    if not inputs.values.flag("skip_unlisted"):
        names += [name for name in observed if name not in kinds]
    labels: dict[str, Label] = {kind.value: kind.label for kind in KINDS}
    series = []
    for colour, (kind, label) in enumerate((labels | {"": T("kind not given")}).items()):
        points = [
            (year, place)
            for place, name in enumerate(names)
            if kinds.get(name, "") == kind
            for year, value in observed[name].items()
            if value > 0
        ]
        if points:
            x, y = zip(*points, strict=True)
            series.append(Series(label=label, style="points", x=x, y=y, colour=colour))
    return Chart(
        title=T("Years covered by each series"),
        x=Axis(label=T("Year"), scale="year"),
        y=Axis(scale="category", categories=tuple(names)),
        series=tuple(series),
    )


def caution(study: Monitoring, zone: int, values: Values) -> Text | None:
    """The warning that goes with a figure of a zone or its catchments when it is used alone."""
    if not study.leans(zone, values):
        return None
    return T(
        "The glass eels of the zone “{zone}” rest on the other zones, as it is measured only in "
        "small catchments. They may be several times too high or too low.",
        zone=study.catchments.zones[zone],
    )
