"""A river's result, in the order in which it is shown."""

from eeldesk.core.figures import Figure
from eeldesk.core.result import Result
from eeldesk.models.river.outputs import (
    answers,
    charts,
    counts,
    dams,
    map_notices,
    notices,
    projection,
    sources,
    surveys,
    tables,
    upstream,
)
from eeldesk.models.river.outputs.map import with_results
from eeldesk.models.river.records import Assessment


def describe(assessment: Assessment) -> Result:
    indicators = sources.with_each_side(assessment, tuple(answers.indicators(assessment)))
    indicators = (*indicators, *upstream.indicators(assessment))
    figures: list[Figure] = [
        *sources.figures(assessment),
        charts.biomass(assessment),
        surveys.density(assessment),
        surveys.sizes(assessment),
        *charts.by_reach(assessment),
        *dams.figures(assessment),
        *counts.figures(assessment),
        *charts.mortality(assessment),
        projection.chart(assessment),
    ]
    result = Result(
        answer=answers.answer(assessment, indicators),
        headline=answers.headline(assessment, indicators),
        verdict=assessment.verdict,
        mortality_verdict=assessment.mortality_verdict,
        indicators=indicators,
        figures=tuple(figures),
        tables=(
            *sources.tables(assessment),
            *tables.by_year(assessment),
            *tables.bases(assessment),
            *projection.scenarios(assessment.outlooks),
            tables.by_reach(assessment),
            *dams.tables(assessment),
            *upstream.tables(assessment),
            *map_notices.tables(assessment.river),
            *counts.tables(assessment),
            *surveys.tables(assessment),
        ),
        notices=tuple(notices.notices(assessment)),
        unreliable=assessment.unreliable,
        unused=tuple(notices.unused(assessment)),
    )
    return result.model_copy(update={"map": with_results(assessment, result.tables)})
