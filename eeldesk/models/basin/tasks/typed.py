"""The estuary and the habitats whose figures are typed in place of a model."""

import numpy as np

from eeldesk.core.arrays import Floats, Years
from eeldesk.core.habitat.draws import Rows
from eeldesk.core.habitat.interface import Proportional, Question, Site
from eeldesk.core.habitat.passage import Estuary, Fishery, Passage, caught
from eeldesk.core.habitat.place import Typed
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.timeline import Timeline, dated
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.measures import SPARE_ESTUARY, SPARE_HABITAT


class TypedEstuary(Estuary):
    def __init__(self, settled_percent: Typed, fishing_percent: float) -> None:
        self._settled_percent, self._fishing_share = settled_percent, fishing_percent / 100
        self.name = T("Typed estuary")
        self.fisheries = (Fishery(T("Glass eel fishery"), True, False),)
        self.covered = dated(settled_percent)

    def passage(self, plan: Plan, timeline: Timeline, years: Years, rows: Rows) -> Passage:
        mortality = -np.log(timeline.spread(self._settled_percent, years) / 100)[None]
        fishing = mortality * self._fishing_share * plan.left(SPARE_ESTUARY, years, cause="fishing")
        other = (
            mortality * (1 - self._fishing_share) * plan.left(SPARE_ESTUARY, years, cause="other")
        )
        return Passage(np.exp(-fishing - other), np.exp(-fishing), caught(fishing, other))


class TypedHabitat(Proportional):
    """With no survival typed, it stands for habitats that are not assessed."""

    def __init__(self, site: Site) -> None:
        super().__init__(site)
        self._survival_percent = site.place.typed("survival_percent") or {None: 100.0}
        self._fishing_percent = site.place.typed("fishing_percent") or {None: 100.0}
        self._date(dated(self._survival_percent))
        self.fisheries = (Fishery(self.name, False, False),)

    def _mortality(self, question: Question) -> tuple[Floats, Floats, Floats]:
        timeline, years = question.timeline, question.years
        mortality = -np.log(timeline.spread(self._survival_percent, years) / 100)[None]
        share = timeline.spread(self._fishing_percent, years) / 100
        fishing, other = (
            mortality
            * part
            * question.plan.left(
                SPARE_HABITAT,
                years,
                cause=cause,
                habitat=self.name,
                build_up_years=max(self._lag_years, 1),
            )
            for cause, part in (("fishing", share), ("other", 1 - share))
        )
        return fishing, other, caught(fishing, other)
