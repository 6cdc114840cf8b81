"""The estuary on the glass eels' way, as habitats see it."""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.impacts import Impact
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.text import Label


@dataclass(frozen=True)
class Fishery:
    name: Label
    glass_eels: bool
    #: If False, only the ratio of two of its catches means anything.
    in_kg: bool


class Passage(NamedTuple):
    #: [row, year]: %S/R as a fraction, and the same with fishing alone.
    settled: Floats
    settled_fishing_alone: Floats
    #: [fishery, year], for the first row.
    catch: Floats


class Estuary:
    """No estuary: every glass eel gets through."""

    name: Label = ""
    fisheries: tuple[Fishery, ...] = ()
    covered: frozenset[int] = frozenset()
    #: The impacts that it has data on, or that its own inputs state to be absent.
    assessed: frozenset[Impact] = frozenset()

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        return Passage(
            np.ones((1, len(years))), np.ones((1, len(years))), np.zeros((0, len(years)))
        )
