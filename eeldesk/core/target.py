"""The escapement target, and a caution about judging it on the mean of many years."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.builders import warning
from eeldesk.core.result import Notice
from eeldesk.core.text import T
from eeldesk.core.verdict import RECENT_YEARS, TARGET_PERCENT

__all__ = ["RECENT_YEARS", "TARGET_PERCENT", "met_only_in_the_past"]


def met_only_in_the_past(yearly_percent: NDArray[np.float64], target: float) -> Iterator[Notice]:
    """Warn if the mean of these years meets the target but that of the last few does not."""
    recent = yearly_percent[-RECENT_YEARS:].mean()
    if recent < target <= yearly_percent.mean():
        text = T(
            "The target is met on the mean of {years} years, but not lately: over the last "
            "{recent}, escapement was {percent:.1f}% of pristine.",
            years=len(yearly_percent),
            recent=RECENT_YEARS,
            percent=recent,
        )
        yield warning(text)
