"""A plan followed to the horizon."""

from collections.abc import Iterator, Sequence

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

#: By then, even a measure on glass eels shows in the escapement.
_LONGEST_DELAY_YEARS = 30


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
    if basin.gaps.hides_bbest and any(_idle(calculator, plan, monitor)):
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


def _by_year(calculator: Calculator, measures: Sequence[Measure], monitor: Monitor) -> Floats:
    if calculator.basin.in_kg:
        return calculator.future_bcurrent_and_catch(measures, CENTRAL, monitor)[0]
    return calculator.future_stock(measures, monitor).sum_a


def _are_alike(first: Floats, second: Floats) -> bool:
    return np.allclose(first, second, rtol=1e-9, atol=0)


def _idle(calculator: Calculator, plan: Scenario, monitor: Monitor) -> Iterator[Measure]:
    """The measures that the plan could drop and leave every year as it is.

    One that began in the past is not among them: its effect may all be in the data.
    """
    whole = _by_year(calculator, plan.measures, monitor)
    for at, measure in enumerate(plan.measures):
        if (measure.start_year or np.inf) > calculator.basin.timeline.year:
            others = plan.measures[:at] + plan.measures[at + 1 :]
            if _are_alike(_by_year(calculator, others, monitor), whole):
                yield measure


def _why_idle(calculator: Calculator, measure: Measure, monitor: Monitor) -> Label:
    basin = calculator.basin
    spec, member = _described(basin, measure)
    if lack := spec.lack_of(measure, member.inputs if member else basin.layout.inputs):
        return lack.text
    if member and any(member.id == each.id for each in basin.layout.uncounted):
        return T("Its habitat is not counted in the basin.")

    def acts(alone: Measure) -> bool:
        return not _are_alike(*(_by_year(calculator, each, monitor) for each in ([alone], ())))

    if acts(measure):
        return T("Another measure of the plan already removes the same loss.")
    if (measure.start_year and acts(measure.replace(start_year=None))) or (
        len(basin.timeline.future) < _LONGEST_DELAY_YEARS
        and _acts_later(calculator, measure, monitor)
    ):
        return T("Its gain comes after that year.")
    return T("With its settings and the present data, it has no loss to reduce.")


def _acts_later(calculator: Calculator, measure: Measure, monitor: Monitor) -> bool:
    later = calculator.with_timeline(horizon=calculator.basin.timeline.year + _LONGEST_DELAY_YEARS)
    return not _are_alike(*(_by_year(later, each, monitor) for each in ([measure], ())))


def without_effect(calculator: Calculator, plan: Scenario, monitor: Monitor) -> list[Label]:
    """Each measure that changes nothing, followed by the reason."""
    said: list[Label] = []
    for measure in _idle(calculator, plan, monitor):
        spec, member = _described(calculator.basin, measure)
        label = spec.label_of(measure)
        name = T("{input} ({name})", input=label, name=member.name) if member else label
        said.append(T("{name}. {why}", name=name, why=_why_idle(calculator, measure, monitor)))
    return list(dict.fromkeys(said))


def _described(basin: Basin, measure: Measure) -> tuple[MeasureSpec, Member | None]:
    """Its description, and the model that it acts on."""
    if member := next((m for m in basin.layout.inputs.members if m.id == measure.target), None):
        return registry.kind(member.kind).measure(measure.kind), member
    return next(spec for spec in MEASURES if spec.name == measure.kind), None


def _cost(basin: Basin, measure: Measure) -> float | None:
    spec, member = _described(basin, measure)
    return spec.cost(measure, member.inputs if member else basin.layout.inputs)
