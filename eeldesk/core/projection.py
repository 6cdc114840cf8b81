"""The quick projection that follows a plan or a scenario while it is edited."""

from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.figures import Axis
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure


@dataclass(frozen=True, kw_only=True)
class Outlook:
    years: Years
    #: The central estimate by year: escapement over B0 in percent, where there is a B0.
    values: Floats
    #: What `values` are.
    axis: Axis
    #: On that axis, if there is one.
    target: float | None = None
    #: The 95% band, if it was asked for and any input is uncertain.
    low: Floats | None = None
    high: Floats | None = None
    #: The probability of reaching the target in the last year. It comes with the band.
    probability_percent: float | None = None
    #: The catch lost compared with no new measure, never negative. None where nothing is fished.
    catch_lost_percent: float | None = None
    #: The first and last of the years whose catches are compared.
    catch_years: tuple[int, int] | None = None


class Projector(Protocol):
    """Built once from inputs that passed the checks, then asked from any thread."""

    def __call__(self, measures: Sequence[Measure], band: bool, monitor: Monitor) -> Outlook:
        """The measures have passed their checks. May raise `InputError` or `Cancelled`."""
