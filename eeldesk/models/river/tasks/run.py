"""The task of a river: assess it, and compare its scenarios."""

from eeldesk.core.figures import Figure
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import T
from eeldesk.core.verdict import RECENT_YEARS, judge_habitat
from eeldesk.models.river.outputs import answers, charts, counts, dams, notices, surveys, tables
from eeldesk.models.river.tasks.page import Page


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    page = Page(inputs, seed)
    river = page.river
    river.state(page.rows, monitor.part(0.05, 0.7))
    scenarios = [Scenario(name=T("No new measure")), *inputs.scenarios]
    outlooks = []
    for number, scenario in enumerate(scenarios):
        monitor.report(0.7 + 0.2 * number / len(scenarios), scenario.name)
        outlooks.append((scenario.name, page(scenario.measures, True, Monitor())))

    unreliable = notices.doubt(river)
    same_years = inputs.values.integer("mean_years") == RECENT_YEARS
    verdict = None
    if page.has_b0:
        percent = page.recent.percent[:, 0]
        verdict = judge_habitat(percent, inputs.whole_basin and same_years, unreliable=unreliable)
    indicators = tuple(answers.indicators(page, inputs.whole_basin))
    figures: list[Figure] = [
        charts.biomass(page),
        surveys.density(page),
        surveys.sizes(page),
        *charts.by_reach(page),
        *dams.figures(page),
        *counts.figures(page),
        *charts.mortality(page),
        charts.projection(page, outlooks),
    ]
    return Result(
        answer=answers.answer(page, indicators),
        headline=answers.headline(page, verdict, indicators),
        verdict=verdict,
        indicators=indicators,
        figures=tuple(figures),
        tables=(
            *tables.by_year(page),
            *tables.bases(page),
            *tables.scenarios(outlooks),
            tables.by_reach(page),
            *dams.tables(page),
            *counts.tables(page),
            *surveys.tables(page),
        ),
        notices=tuple(notices.notices(page)),
        unreliable=unreliable,
        unused=tuple(notices.unused(page)),
    )


def warm_up() -> None:
    """Importing this module, with pandas and SciPy, is all that a first run waits for."""
    import scipy.special  # noqa: F401
