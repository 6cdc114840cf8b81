"""The estimate again without each series that gives the scale, to see what rests on it."""

import numpy as np

from eeldesk.core.monitor import Monitor
from eeldesk.core.parameters import Values
from eeldesk.core.text import T
from eeldesk.core.threads import in_parallel
from eeldesk.models.recruitment.model.diagnostics import mixing
from eeldesk.models.recruitment.model.layout import StateSpace
from eeldesk.models.recruitment.model.leaning import own_data_only, poorer, total_with
from eeldesk.models.recruitment.model.monitoring import Survey
from eeldesk.models.recruitment.model.posterior import Posterior, with_forecast
from eeldesk.models.recruitment.records.fit import LARGE_RATIO, Fit, LeftOut
from eeldesk.models.recruitment.tasks.sampler import Chains

#: Only a median and a quartile are wanted, so these fits are short.
_CHAINS, _TUNING, _ACCEPTANCE = 2, 150, 0.85
_STAGES = (250, 500, 1000, 2000)
_MOST_RHAT, _LEAST_ESS = 1.05, 100
#: A case that may set the catch limit, or is near the threshold, gets this many effective draws.
_DECISIVE_ESS = 800


def leave_each_out(found: Fit, values: Values, seed: int, monitor: Monitor) -> list[LeftOut]:
    """The fit without each series that gives a scale, the largest change first.

    It is empty if only one series gives a scale.
    """
    surveys = [survey for survey in found.posterior.model.study.surveys if survey.gives_scale]
    if len(surveys) < 2 or not values.flag("leave_one_out"):
        return []
    step = T("Checking the total without each series")
    monitor.report(0, step)
    cases = in_parallel(
        lambda each: _without(each[1], found, values, (seed, 2, each[0]), monitor),
        list(enumerate(surveys)),
        monitor,
        step,
    )
    return sorted(cases, key=lambda case: -case.ratio)


def _without(
    survey: Survey, found: Fit, values: Values, seed: tuple[int, ...], monitor: Monitor
) -> LeftOut:
    """Sampling goes on while chance could put the change on the wrong side of the threshold."""
    full, base = found.posterior.model, np.median(found.posterior.draws.log_total[:, -1])
    model = StateSpace(full.study.without(survey), full.priors)
    most = min(values.integer("max_draws") // 4, _STAGES[-1])
    with Chains(model, seed, most, _ACCEPTANCE, _CHAINS, _TUNING) as chains:
        for count in sorted({min(stage, most) for stage in _STAGES}):
            positions, _diverged = chains.draw(count, lambda _made: monitor.check())
            posterior = Posterior.at(model, positions.reshape(-1, model.size), monitor.check)
            last = posterior.draws.log_total[:, -1]
            (rhat,), (ess,), _tail = mixing(last.reshape(_CHAINS, count, 1))
            has_mixed, change = rhat < _MOST_RHAT and ess > _LEAST_ESS, np.median(last) - base
            # Two standard errors of a median are about 1.85 interquartile ranges over √n.
            chance = 1.85 * np.ptp(np.quantile(last, (0.25, 0.75))) / np.sqrt(max(ess, 1))
            threshold = np.log(LARGE_RATIO)
            is_clear = abs(change) + chance < threshold or change - chance > threshold
            if has_mixed and (is_clear or ess > _DECISIVE_ESS):
                break
    rng, ahead = np.random.default_rng(seed), values.integer("forecast_years")
    draws = with_forecast(posterior.draws, model.priors, posterior.walk_sd(rng), ahead, rng)
    years = slice(len(model.study.years) - 1, None)
    zones = [draws.log_zone(zone, years) for zone in range(len(model.study.catchments.zones))]
    poor = poorer(draws, own_data_only(model.study, draws, full.study.leaning(values)))
    return LeftOut(
        survey=survey,
        alone=not model.study.scaling(survey.zone),
        log_t=np.array([draws.log_total[:, years], *zones]),
        change=float(np.expm1(change)),
        has_mixed=bool(has_mixed),
        held_log_t=total_with(draws, poor)[:, years] if poor else None,
    )
