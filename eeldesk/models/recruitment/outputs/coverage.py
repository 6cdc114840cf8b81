"""The picture of which series cover which years, and the warning where they cover too little."""

from collections.abc import Iterator
from functools import reduce

from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Values
from eeldesk.core.result import Result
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
    for colour, (kind, label) in enumerate((labels | {"": T("kind not entered")}).items()):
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


def caution(
    study: Monitoring, zone: int | None, values: Values, result: Result | None = None
) -> Text | None:
    """The warning that goes with a figure when it is used alone, as by a linked model.

    ``zone`` is that of the figure, or None for the whole area.
    """
    texts = [*_of_influential_series(study, zone, result)] if result else []
    if zone is not None and study.leans(zone, values):
        leaning = T(
            "The zone “{zone}” is measured only in small catchments, so its glass eels are "
            "estimated from the other zones. The figure may be several times too high or too low.",
            zone=study.catchments.zones[zone],
        )
        texts.insert(0, leaning)
    if not texts:
        return None
    return reduce(lambda first, second: T("{first} {second}", first=first, second=second), texts)


def _change(share: float) -> Text:
    percent = 100 * abs(share)
    return T("rises by {n:.0f}%", n=percent) if share >= 0 else T("falls by {n:.0f}%", n=percent)


def _of_influential_series(study: Monitoring, zone: int | None, result: Result) -> Iterator[Text]:
    names = result.names.get("influential", ())
    for name, changes in zip(names, result.arrays["changes"].numpy() if names else (), strict=True):
        yield T(
            "The estimate of glass eels relies heavily on the series “{name}”: without it, the "
            "total of all the zones {change}.",
            name=name,
            change=_change(changes[0]),
        )
        if zone is not None and len(study.catchments.zones) > 1:
            yield T(
                "The total of the zone “{zone}” {change}.",
                zone=study.catchments.zones[zone],
                change=_change(changes[1 + zone]),
            )
