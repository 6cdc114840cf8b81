"""The steps by which a program could assess a basin in version 1.1.0."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats
from eeldesk.core.figures import Chart
from eeldesk.core.habitat.evidence import Evidence
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.timeline import Timeline
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Notice, ResultTable
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import Verdict
from eeldesk.models.basin.outputs import plans
from eeldesk.models.basin.outputs.article_9 import article_9
from eeldesk.models.basin.outputs.outlook import sentences
from eeldesk.models.basin.outputs.plan_notices import about_the_projection
from eeldesk.models.basin.records.assessment import Estimates
from eeldesk.models.basin.records.project import BasinResult
from eeldesk.models.basin.tasks import project_total
from eeldesk.models.basin.tasks.assembly import assemble
from eeldesk.models.basin.tasks.escapement import Calculator
from eeldesk.models.basin.tasks.judging import basin_verdict
from eeldesk.models.basin.tasks.run import look_ahead


class Basin(Calculator):
    """A calculator that assembles its basin, and offers that record's fields as its own."""

    def __init__(self, inputs: Inputs, seed: int) -> None:
        super().__init__(assemble(inputs, seed))

    def __getattr__(self, name: str) -> Any:
        # While the object is being copied it has no basin yet, and must not look for one there.
        return getattr(object.__getattribute__(self, "basin"), name)

    projected = Calculator.future_stock
    outcome = Calculator.future_bcurrent_and_catch

    @property
    def timeline(self) -> Timeline:
        return self._timeline

    @property
    def unreliable(self) -> Label | None:
        return rules.why_unreliable(self.basin.obstacles)

    def at_recruitment(self, factor: float) -> Calculator:
        return self.with_timeline(future_recruitment=factor * self.timeline.future_recruitment)

    def judge(self, percent: Floats, known_share: Floats | None = None) -> Verdict:
        """The verdict on Bcurrent over B0, given by row."""
        kg, hundred = percent[:, None], np.full((1, 1), 100.0)
        stock = Stock(*[np.nan * hundred] * len(Stock._fields))
        stock = stock._replace(b0=hundred, bbest=hundred, bcurrent=kg)
        if known_share is None:
            known_share = np.full((1, 1), float(not self.basin.unassessed))
        return basin_verdict(self.basin, stock, None, known_share.reshape(-1, 1))


@dataclass(frozen=True)
class Outlook:
    sentences: Sequence[Label]
    charts: Sequence[Chart]
    tables: Sequence[ResultTable]
    notices: Sequence[Notice]
    #: [row, future year]: Bcurrent with no new measure.
    unchanged_kg: Floats


def outlook(basin: Basin, whole: Estimates, inputs: Inputs, monitor: Monitor) -> Outlook:
    """The part of a basin's result that looks ahead."""
    record = basin.basin
    projections, idle_measures, baseline = look_ahead(basin, whole, inputs.scenarios, monitor)
    is_shown = bool(inputs.scenarios) or whole.recent.has_biomass
    return Outlook(
        list(sentences(projections, record.timeline.horizon, record.target_percent)),
        plans.charts(record, whole, projections) if is_shown else [],
        [
            *(plans.tables(record, projections) if is_shown else ()),
            article_9(record, whole, baseline),
        ],
        list(about_the_projection(record, idle_measures)),
        projections[0].stock.bcurrent,
    )


def usual_bcurrent(basin: Basin, whole: Estimates, monitor: Monitor) -> Floats:
    usual = basin.usual(monitor)
    return usual.percent / 100 * whole.recent.b0 if usual else whole.recent.bcurrent


def borne_out(
    judge: Callable[[Floats], Verdict], stock: Stock, usual_kg: Floats, target_percent: float
) -> Verdict:
    """The verdict of ``judge``, unless it is due to the choice of years or to a B0 below Bbest."""

    class Judged(Evidence):
        def biomass_alone(self, stock: Stock, share: Floats | float = 1.0) -> Verdict:
            return judge(stock.percent[:, 0])

    evidence = Judged(stock=stock, usual=stock._replace(bcurrent=usual_kg))
    verdict = evidence.biomass_alone(stock)
    b0, bbest, bcurrent = (x[0, 0] for x in (stock.b0, stock.bbest, stock.bcurrent))
    standing = []
    if verdict.state == "met" and bbest > b0 and 100 * bcurrent < target_percent * bbest:
        reason = T("The target is met only because B0 is below Bbest. Check both.")
        standing.append(rules.ASSUMED_FIGURE(reason, parameter="b0_kg"))
    return evidence.on_biomass(standing) if verdict.state in ("met", "not_met") else verdict


def held(basin: Basin, whole: Estimates, usual_kg: Floats) -> bool:
    """Whether anything but an unknown impact keeps the basin from "met"."""
    usual = whole.recent._replace(bcurrent=usual_kg)
    verdict = basin_verdict(basin.basin, whole.recent, usual, np.ones((1, 1)))
    return any(each.rule is not rules.UNKNOWN_IMPACT for each in verdict.obstacles)


def basin_doubt(basin: Basin) -> Label | None:
    return basin.unreliable


def total_doubt(counted: Sequence[BasinResult]) -> Label | None:
    return rules.why_unreliable(project_total.obstacles(counted))
