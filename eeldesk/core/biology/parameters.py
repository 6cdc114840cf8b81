"""The parameters of silvering, for every model that works from lengths."""

import numpy as np

from eeldesk.core.biology.silvering import silvering_per_cm
from eeldesk.core.figures import Axis, Chart, Series
from eeldesk.core.inputs import Inputs
from eeldesk.core.kind import Group
from eeldesk.core.parameters import Parameter
from eeldesk.core.text import T, Text


def _silvering(name: str, label: Text, help: Text, default: float, most: float) -> Parameter:
    return Parameter(
        name=name,
        label=label,
        help=help,
        default=default,
        unit="cm",
        minimum=most / 4 if name.endswith("mean_cm") else 1,
        maximum=most,
        standing="published",
        source=T("Lambert et al. 2006, Table 3"),
        expert=True,
    )


def _silvering_preview(inputs: Inputs) -> Chart:
    lengths_cm = np.arange(20.0, 111.0)
    series = []
    for sex, label in (("female", T("Females")), ("male", T("Males"))):
        mean = inputs.values.number(f"{sex}_silvering_mean_cm")
        sd = inputs.values.number(f"{sex}_silvering_sd_cm")
        percent = 100 * silvering_per_cm(lengths_cm, mean, sd)
        series.append(Series(label=label, x=lengths_cm, y=percent))
    return Chart(
        title=T("Length at silvering"),
        x=Axis(label=T("Length"), unit="cm"),
        y=Axis(label=T("Share of eels"), unit=T("% per cm"), minimum=0),
        series=tuple(series),
    )


SILVERING = Group(
    label=T("Silvering"),
    parameters=(
        _silvering(
            "female_silvering_mean_cm",
            T("Mean length of females at silvering"),
            T("If no eel died on the way."),
            62.0,
            100,
        ),
        _silvering(
            "female_silvering_sd_cm",
            T("How much that length varies among females"),
            T(
                "Two eels in three turn silver within this distance of the mean length (one "
                "standard deviation). The published value is only a guess."
            ),
            10.0,
            25,
        ),
        _silvering(
            "male_silvering_mean_cm",
            T("Mean length of males at silvering"),
            T("If no eel died on the way."),
            41.0,
            100,
        ),
        _silvering(
            "male_silvering_sd_cm",
            T("How much that length varies among males"),
            T(
                "Two eels in three turn silver within this distance of the mean length (one "
                "standard deviation). The published value is only a guess."
            ),
            5.0,
            25,
        ),
    ),
    preview=_silvering_preview,
)
