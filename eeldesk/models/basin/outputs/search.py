"""The result of a plan search."""

from eeldesk.core.obstacles import why_unreliable
from eeldesk.core.result import Result
from eeldesk.models.basin.outputs import answers, notices, plans, search_figures, search_words
from eeldesk.models.basin.outputs.plan_notices import about_the_projection
from eeldesk.models.basin.records.search import PlanSearch


def describe(found: PlanSearch) -> Result:
    basin, projections = found.basin, found.projections
    return Result(
        answer=answers.joined([*search_words.answer(found), *notices.reservations(basin)]),
        headline=search_words.headline(found),
        indicators=tuple(search_figures.indicators(found)),
        figures=(search_figures.chart(found), *plans.charts(basin, None, projections)[:1]),
        tables=(
            *search_figures.measures_table(found),
            plans.comparison(basin, projections),
            *plans.catch_lost(basin, projections),
            search_figures.front_table(found),
        ),
        notices=(
            *search_words.notices(found),
            *notices.about_the_basin(basin),
            *about_the_projection(basin),
        ),
        winner=found.chosen.plan if found.passes else None,
        unreliable=why_unreliable(basin.obstacles),
        unused=search_words.unused(found),
    )
