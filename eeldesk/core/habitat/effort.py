"""A fishery's yearly effort, as a model's data give it."""

from typing import NamedTuple

from eeldesk.core.habitat.place import Typed
from eeldesk.core.text import Label


class Effort(NamedTuple):
    unit: Label
    #: Only the years that have data of their own, or None for a usual year.
    by_year: Typed
