"""The length analysis's functions that took measures, where its equations now take numbers."""

from collections.abc import Iterable, Sequence

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure
from eeldesk.models.lengths.inputs.measures import restrictions
from eeldesk.models.lengths.model.equations import Biology
from eeldesk.models.lengths.model.exposure import exposure_under
from eeldesk.models.lengths.model.restrictions import mortality_left


def pressure(measures: Iterable[Measure], lengths_cm: Floats, fishing_share: float) -> Floats:
    shares = np.array([[fishing_share], [1 - fishing_share]])
    return shares * mortality_left(restrictions(measures), lengths_cm)


def borne(
    biology: Biology, measures: Sequence[Measure], years: Floats, fishing_share: float, sampled: int
) -> tuple[Floats, Floats]:
    return exposure_under(biology, restrictions(measures), years, fishing_share, sampled)
