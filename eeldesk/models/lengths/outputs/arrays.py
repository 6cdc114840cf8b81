"""The fits as a result stores them, for scripts and for `link.fitted_by_year`."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core.result import Array
from eeldesk.models.lengths.records.assessment import Assessment

NO_YEAR = 0


def kept_for_scripts(
    analyses: Sequence[Assessment],
) -> tuple[dict[str, Array], dict[str, tuple[str, ...]]]:
    """`Result.arrays` and `Result.names`, with a row for each sample."""
    about = [
        (
            a.sample.year or NO_YEAR,
            a.sample.site is None,
            a.biology.growth_cm_year,
            a.biology.trend,
            a.biology.maximum_cm,
            a.doubt is not None,
            a.mixed,
            *a.sampled,
        )
        for a in analyses
    ]
    fitted = np.array([a.fitted[:2] for a in analyses])
    arrays = {
        "samples": Array.of(about),
        "best": Array.of(fitted[:, :, 0]),
        "draws": Array.of(fitted[:, :, 1:], "<f4"),
        "assumed": Array.of(
            [(np.ravel(a.drawn.trend), np.ravel(a.drawn.natural_mortality)) for a in analyses]
        ),
    }
    return arrays, {"sites": tuple(a.sample.site or "" for a in analyses)}
