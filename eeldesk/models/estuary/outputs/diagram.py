"""The areas and their links, drawn from the sea upstream."""

from collections.abc import Mapping

import numpy as np

from eeldesk.core.figures import Arrow, Box, Diagram
from eeldesk.core.text import Label, T
from eeldesk.models.estuary.inputs.estuary import Areas


def area_diagram(areas: Areas, details: Mapping[int, Label] | None = None) -> Diagram:
    """Each box gives the area's volume, unless ``details`` says something else."""
    boxes = [Box(key="sea", label=T("Sea"))]
    for area, label in enumerate(areas.labels):
        volume = T("{volume} million m³", volume=areas.volume_m3[area] / 1e6)
        boxes.append(Box(key=str(area), label=label, detail=(details or {}).get(area, volume)))
    arrows = [
        Arrow(source="sea", target=str(area), label=_share(areas.recruit_share[area]))
        for area in np.flatnonzero(areas.recruit_share)
    ]
    arrows += [
        Arrow(source=str(source), target=str(target), label=_share(areas.routes[source, target]))
        for source, target in np.argwhere(areas.routes)
    ]
    return Diagram(title=T("Areas of the estuary"), boxes=tuple(boxes), arrows=tuple(arrows))


def _share(share: float) -> Label:
    return T("{percent:.0f}%", percent=100 * share) if share < 1 else ""
