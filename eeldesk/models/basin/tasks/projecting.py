"""A plan followed to the horizon."""

from collections.abc import Sequence

import numpy as np

from eeldesk.core import obstacles as rules
from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.equations import percent_of_b0
from eeldesk.core.inputs import Member
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario
from eeldesk.core.text import Label, T
from eeldesk.models import registry
from eeldesk.models.basin.inputs.measures import MEASURES
from eeldesk.models.basin.model.assurance import sure_to_fail
from eeldesk.models.basin.records.assessment import Projection
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.escapement import Calculator
from eeldesk.models.basin.tasks.judging import basin_verdict


def project(
    calculator: Calculator, catches: Catches, plan: Scenario, monitor: Monitor
) -> Projection:
    basin = calculator.basin

    def percent_at(factor: float) -> float:
        other = calculator.with_timeline(
            future_recruitment=factor * basin.timeline.future_recruitment
        )
        kg = other.future_bcurrent_and_catch(plan.measures, CENTRAL, monitor)[0]
        return float(percent_of_b0(kg, other.future_b0(plan.measures, CENTRAL, monitor))[0, -1])

    b0 = calculator.future_b0(plan.measures, basin.rows, monitor)
    bcurrent, catch = calculator.future_bcurrent_and_catch(plan.measures, basin.rows, monitor)
    # Without a B0 the verdict rests on the survival, which then needs its draws.
    rows = CENTRAL if basin.in_kg and b0[0, 0] > 0 else basin.rows
    stock = calculator.future_stock(plan.measures, monitor, rows)._replace(b0=b0, bcurrent=bcurrent)
    stays = np.minimum.accumulate(stock.percent[0, ::-1])[::-1] >= basin.target_percent
    last = stock.at(np.array([-1]))
    verdict = basin_verdict(basin, last, None, calculator.known_share(monitor, plan.measures))
    if basin.gaps.hides_bbest and without_effect(calculator, plan, monitor):
        # A measure on an unknown impact shows no gain, though it may have a large one.
        unknown = rules.unknown_impacts(basin.gaps.names)
        verdict = verdict.subject_to([unknown.replace(bars=rules.EVERY_VERDICT)])
    falls_short = 100 * last.bbest[0, 0] < basin.target_percent * last.b0[0, 0]
    if falls_short:
        bbest = calculator.future_stock(plan.measures, monitor, basin.rows).bbest
        scores = percent_of_b0(bbest[:, -1], b0[:, -1]) / basin.target_percent
        falls_short = sure_to_fail(scores, basin.required_percent)
    return Projection(
        name=plan.name,
        stock=stock,
        verdict=verdict,
        half_percent=percent_at(0.5),
        twice_percent=percent_at(2),
        catch=catch,
        catch_lost_percent=catches.lost_percent(catch),
        costs=tuple(_cost(basin, measure) for measure in plan.measures),
        reached_in=int(basin.timeline.future[stays][0]) if stays.any() else None,
        beyond_reach=bool(falls_short) and not basin.gaps.hides_bbest,
    )


def without_effect(calculator: Calculator, plan: Scenario, monitor: Monitor) -> list[Label]:
    """The measures that the plan could drop and leave every year as it is.

    One that began in the past is not named: its effect may all be in the data.
    """
    basin = calculator.basin

    def by_year(measures: Sequence[Measure]) -> Floats:
        if basin.in_kg:
            return calculator.future_bcurrent_and_catch(measures, CENTRAL, monitor)[0]
        return calculator.future_stock(measures, monitor).sum_a

    whole, names = by_year(plan.measures), []
    for at, measure in enumerate(plan.measures):
        if (measure.start_year or np.inf) > basin.timeline.year:
            others = by_year(plan.measures[:at] + plan.measures[at + 1 :])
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
