"""A basin's indicators as ICES takes them: mortality is by number of eels, and year-wise."""

from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.habitat.interface import Question
from eeldesk.core.habitat.plan import Plan
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.habitat.yearwise import LEAST_SURVIVAL, yearwise_mortalities
from eeldesk.core.monitor import Monitor
from eeldesk.models.basin.model import totals
from eeldesk.models.basin.records.assessment import Estimates, ForIces
from eeldesk.models.basin.records.basin import Basin


def for_ices(basin: Basin, whole: Estimates, parts: list[Estimates], monitor: Monitor) -> ForIces:
    """Each year's estuary, habitats and turbines are put end to end, with no delay between them."""
    timeline = basin.timeline
    question = Question(Plan((), timeline.year + 1), timeline, timeline.past, CENTRAL, monitor)
    stocks, methods, capped = [], [], set()
    for habitat, part in zip(basin.habitats, parts, strict=True):
        if habitat not in basin.counted:
            continue
        own = habitat.yearwise(question)
        passage = habitat.estuary.passage(question.plan, timeline, timeline.past, CENTRAL)
        survival = passage.settled * own.after_all * basin.turbines[habitat].survival(question)
        sum_f, sum_h = yearwise_mortalities(
            passage.settled_fishing_alone * own.after_fishing, survival
        )
        stocks.append(_central(part.yearly)._replace(sum_f=sum_f, sum_h=sum_h))
        methods.append(own.method)
        capped.update(timeline.past[survival[0] < LEAST_SURVIVAL].tolist())
    total = totals.combined(stocks)
    return ForIces(
        stock=_central(whole.yearly)._replace(sum_f=total.sum_f, sum_h=total.sum_h),
        methods=list(dict.fromkeys(methods)),
        capped_years=sorted(capped),
    )


def _central(stock: Stock) -> Stock:
    return Stock(*(each[:1] for each in stock))
