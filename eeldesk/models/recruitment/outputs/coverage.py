"""The picture of which series cover which years."""

from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.table import Table
from eeldesk.core.table_checks import check_table
from eeldesk.core.text import Label, T
from eeldesk.models.recruitment.inputs.study import yearly_values
from eeldesk.models.recruitment.inputs.tables import KINDS, OBSERVATIONS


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
