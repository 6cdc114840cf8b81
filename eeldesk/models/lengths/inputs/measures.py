"""What a scenario can do to the human mortality of yellow eels."""

from collections.abc import Iterable

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.habitat.role import CAUSE, LANDING_SIZE, PERCENT
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario, ScenarioSet
from eeldesk.core.text import T

REDUCTION = MeasureSpec(
    name="reduce_mortality",
    label=T("Reduce human mortality"),
    help=T("Cuts mortality by the same share at every length."),
    parameters=(PERCENT, CAUSE),
    cost_follows="percent",
)

USUAL = ScenarioSet(
    label=T("Usual measures"),
    scenarios=(
        Scenario(name=T("Mortality halved"), measures=(Measure(kind=REDUCTION.name),)),
        *(
            Scenario(
                name=T("Landing size of {n} cm", n=size),
                measures=(Measure(kind=LANDING_SIZE.name, values={"length_cm": size}),),
            )
            for size in (40, 50)
        ),
    ),
)


def pressure(
    measures: Iterable[Measure], lengths_cm: NDArray[np.float64], fishing_share: float
) -> NDArray[np.float64]:
    """What is left of today's human mortality in each class: fishing, then the other causes."""
    left = np.outer([fishing_share, 1 - fishing_share], np.ones_like(lengths_cm))
    kept = np.ones_like(lengths_cm)
    for measure in measures:
        if measure.kind == REDUCTION.name:
            values = REDUCTION.values(measure)
            causes = {"all": [0, 1], "fishing": [0], "other": [1]}[values.text("cause")]
            left[causes] *= 1 - values.number("percent") / 100
        else:
            size_cm = LANDING_SIZE.values(measure).number("length_cm")
            kept = np.minimum(kept, np.clip(lengths_cm + 1 - size_cm, 0, 1))
    left[0] *= kept
    return left
