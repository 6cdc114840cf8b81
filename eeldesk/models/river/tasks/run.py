"""The task of a river: read, draw, combine, judge, describe."""

from eeldesk.core.habitat.evidence import own_page
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.projection import Outlook
from eeldesk.core.result import Result
from eeldesk.core.scenarios import Scenario
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.river.inputs.measures import RACK, REMOVAL
from eeldesk.models.river.outputs.result import describe
from eeldesk.models.river.records import Assessment
from eeldesk.models.river.tasks import dams, obstacles, upstream
from eeldesk.models.river.tasks.standalone import StandaloneRiver


def run(inputs: Inputs, seed: int, monitor: Monitor) -> Result:
    return describe(assess(inputs, seed, monitor))


def assess(inputs: Inputs, seed: int, monitor: Monitor) -> Assessment:
    alone = StandaloneRiver(inputs, seed)
    river, central = alone.river, alone.estimator.central
    estimate = alone.estimator.at(alone.rows, monitor.part(0.05, 0.7))
    outlooks = _outlooks(alone, monitor.part(0.7, 0.9))

    # Over other years than the basin's, the river's figure cannot stand for the basin's.
    is_the_basin = inputs.whole_basin and inputs.values.integer("mean_years") == RECENT_YEARS
    verdict, mortality = own_page(alone.recent, is_the_basin, obstacles.on_its_own(alone.estimator))

    evidence, disagreement = alone.estimator.evidence, obstacles.counts_disagree(alone.estimator)
    lost = upstream.lost_share(river, central)
    return Assessment(
        river=river,
        draws=alone.estimator.uncertain.at(alone.rows),
        estimate=estimate,
        central=central,
        yearly=alone.yearly,
        recent=alone.recent,
        b0_basis=alone.pristine.basis,
        too_few_wild=alone.pristine.too_few_wild,
        b0_kg_by_basis=alone.b0_kg_by_basis(),
        rack_saves_kg=dams.saved_kg(river, estimate, RACK),
        removal_saves_kg=dams.saved_kg(river, central, REMOVAL, lost),
        lost_share=lost[:, 0],
        outlooks=outlooks,
        stocked_kg=alone.stocking.expected_kg(alone.rows[:1], river.years)[:, 0],
        young_percent=alone.cohorts.young_percent(alone.timeline),
        number_weighing=evidence.of_number,
        mass_weighing=evidence.of_mass,
        by_source=evidence.by_source(estimate.surveyed_run, alone.rows),
        disagreement=disagreement.reason if disagreement else None,
        verdict=verdict if alone.has_b0 or verdict.state == "not_met" else None,
        mortality_verdict=mortality,
        unreliable=obstacles.reason_unreliable(alone.estimator),
        overfished=bool(obstacles.silver_landings_exceed_production(river, central)),
        ranges_drawn=frozenset(each.parameter for each in alone.sampler.inputs),
    )


def _outlooks(alone: StandaloneRiver, monitor: Monitor) -> list[tuple[Label, Outlook]]:
    scenarios = [Scenario(name=T("No new measure")), *alone.river.inputs.scenarios]
    outlooks = []
    for number, scenario in enumerate(scenarios):
        monitor.report(number / len(scenarios), scenario.name)
        outlooks.append((scenario.name, alone(scenario.measures, True, Monitor())))
    return outlooks


def warm_up() -> None:
    """Importing this module, with pandas and SciPy, is all that a first run waits for."""
    import scipy.special  # noqa: F401
