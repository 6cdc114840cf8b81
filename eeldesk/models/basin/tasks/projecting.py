"""A plan followed to the horizon."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.equations import ratio
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.inputs import Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import Verdict
from eeldesk.models import registry
from eeldesk.models.basin.inputs.measures import MEASURES
from eeldesk.models.basin.tasks.assembly import Basin
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.judging import basin_verdict


@dataclass(frozen=True, kw_only=True)
class Projection:
    name: Label
    #: Over the future. Only B0 and Bcurrent have draws.
    stock: Stock
    #: At the horizon.
    verdict: Verdict
    #: Bcurrent over B0 at the horizon, at half and at twice the recruitment assumed.
    half_percent: float
    twice_percent: float
    #: The mean yearly catch of each fishery.
    catch: Floats
    catch_lost_percent: float | None
    #: Money a year for each measure, or None where it is not given.
    costs: tuple[float | None, ...]
    #: The year from which the central estimate stays at or above the target.
    reached_in: int | None
    #: Whether Bbest itself falls short at the horizon.
    beyond_reach: bool


def project(
    basin: Basin, b0: Floats, catches: Catches, plan: Scenario, monitor: Monitor
) -> Projection:
    def percent_at(factor: float) -> float:
        kg = basin.at_recruitment(factor).outcome(plan.measures, CENTRAL, monitor)[0]
        return float(100 * ratio(kg[0, -1:], b0[0])[0])

    bcurrent, catch = basin.outcome(plan.measures, basin.rows, monitor)
    stock = basin.projected(plan.measures, monitor)._replace(b0=b0, bcurrent=bcurrent)
    stays = np.minimum.accumulate(stock.percent[0, ::-1])[::-1] >= basin.target_percent
    last = stock.at(np.array([-1]))
    known_share = basin.known_share(monitor, plan.measures)
    return Projection(
        name=plan.name,
        stock=stock,
        verdict=basin_verdict(basin, last, last.bcurrent, known_share),
        half_percent=percent_at(0.5),
        twice_percent=percent_at(2),
        catch=catch,
        catch_lost_percent=catches.lost_percent(catch),
        costs=tuple(_cost(basin, measure) for measure in plan.measures),
        reached_in=int(basin.timeline.future[stays][0]) if stays.any() else None,
        beyond_reach=bool(100 * stock.bbest[0, -1] < basin.target_percent * b0[0, 0]),
    )


def without_effect(basin: Basin, plan: Scenario, monitor: Monitor) -> list[Label]:
    """The measures that the plan could drop and leave every year as it is.

    One that began in the past is not named: its effect may all be in the data.
    """

    def course(measures: Sequence[Measure]) -> Floats:
        if basin.counted[0].in_kg:
            return basin.outcome(measures, CENTRAL, monitor)[0]
        return basin.projected(measures, monitor).sum_a

    whole, names = course(plan.measures), []
    for at, measure in enumerate(plan.measures):
        if (measure.start_year or np.inf) > basin.timeline.year:
            others = course(plan.measures[:at] + plan.measures[at + 1 :])
            if np.allclose(others, whole, rtol=1e-9, atol=0):
                spec, member = _described(basin, measure)
                label = spec.label
                names.append(
                    T("{name}: {value}", name=member.name, value=label) if member else label
                )
    return list(dict.fromkeys(names))


def _described(basin: Basin, measure: Measure) -> tuple[MeasureSpec, Member | None]:
    """Its description, and the model that it acts on."""
    if member := next((m for m in basin.layout.inputs.members if m.id == measure.target), None):
        return registry.kind(member.kind).measure(measure.kind), member
    return next(spec for spec in MEASURES if spec.name == measure.kind), None


def _cost(basin: Basin, measure: Measure) -> float | None:
    spec, member = _described(basin, measure)
    return spec.cost(measure, member.inputs if member else basin.layout.inputs)
