"""The task of the length analysis: fit every sample, and compare the samples and scenarios."""

from eeldesk.core.builders import note
from eeldesk.core.figures import Chart, Figure
from eeldesk.core.fitting import Changes
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import T
from eeldesk.models.lengths.inputs.samples import LengthTable
from eeldesk.models.lengths.outputs import charts, notices, tables
from eeldesk.models.lengths.outputs.arrays import kept_for_scripts
from eeldesk.models.lengths.records.assessment import Assessment
from eeldesk.models.lengths.tasks.assessment import analyse

_MOST_DRAWN = 40
_TREND = ("recruitment_trend", "trend_range")


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    measured = LengthTable(inputs)
    samples, empty = measured.samples()
    analyses = list(analyse(inputs, measured, samples, seed, monitor.part(0, 0.6)))
    whole = analyses[-1]
    unweighted = whole.mixed and not measured.area_ha
    said = [
        *notices.about_the_fits(analyses, unweighted),
        *notices.about_the_table(inputs, measured, empty),
        *notices.about_the_sites(measured, whole),
        *notices.about_the_assumptions(inputs, analyses),
    ]
    largest = sorted(range(len(analyses) - 1), key=lambda at: -analyses[at].eels)
    drawn = [*(analyses[at] for at in sorted(largest[: _MOST_DRAWN - 1])), whole]
    if len(drawn) < len(analyses):
        text = T(
            "The charts show only the {n} largest samples. The tables show them all.", n=_MOST_DRAWN
        )
        said.append(note(text))
    if unweighted:
        # An average that must not be quoted is not drawn.
        drawn = [analysis for analysis in drawn if not analysis.mixed]

    figures: list[Figure] = []
    listed = list(tables.sample_tables(analyses))
    if len(drawn) > 1:
        names, spy = [a.sample.name for a in drawn], [a.spy_percent for a in drawn]
        figures.append(
            charts.comparison(
                T("Survival of yellow eels in each sample"),
                names,
                spy,
                whole,
                [bool(a.doubt) for a in drawn],
            )
        )
    if inputs.scenarios:
        scenarios = [Scenario(name=T("No new measure")), *inputs.scenarios]

        def compare(analysis: Assessment) -> Chart:
            spy = [analysis.spy_percent_under(scenario.measures) for scenario in scenarios]
            names = [scenario.name for scenario in scenarios]
            return charts.comparison(
                T("Plans compared"), names, spy, analysis, [bool(analysis.doubt)] * len(spy)
            )

        figures.append(charts.of_each(compare, drawn, monitor))
        listed.insert(1, tables.scenario_table(analyses, scenarios))
    figures += charts.of_samples(drawn, monitor.part(0.6, 1))

    estimates = tuple(tables.estimates(inputs, whole, len(analyses) > 1))
    fitted = {each.name: each.value for each in estimates if each.status != "held"}
    arrays, names_kept = kept_for_scripts(analyses)
    return Result(
        answer=tables.answer(analyses, unweighted),
        headline=tables.headline(whole, unweighted, analyses),
        indicators=tuple(tables.headline_indicators(analyses, unweighted)),
        figures=tuple(figures),
        tables=tuple(listed),
        notices=tuple(said),
        estimates=estimates,
        changes=Changes(values=dict(fitted)) if fitted else None,
        # A basin may use one of the sites alone, and judges the fits that it uses.
        unreliable=None if whole.parts else whole.doubt,
        unused=() if inputs.recruits is None or inputs.recruits.draws_kg is None else _TREND,
        arrays=arrays,
        names=names_kept,
    )


def warm_up() -> None:
    """Importing this module, and SciPy with it, is all that a first run waits for."""
