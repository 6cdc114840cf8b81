"""Coverage of the lagoon's bootstrap: ``python -m tests.benchmarks.demography_coverage [SITES]``.

Each site has its own true crowding and catchabilities. Its survey is the model's own expected
catch by class and trimester, times a log-normal error common to the trimester, then Poisson.
"""

import sys
import time

import numpy as np

from eeldesk.core.monitor import Monitor
from eeldesk.core.table import Table
from eeldesk.core.verdict import RECENT_YEARS
from eeldesk.models.demography.inputs.fitted_parameters import fittable
from eeldesk.models.demography.inputs.objective import Objective, _per_net_day
from eeldesk.models.demography.model.kernel import NUMBER
from eeldesk.models.demography.tasks.search import completed, identify, resample
from tests.models.demography.cases import TRUTH, counts_table, informative_site

FITTED = ("rho", "q_yellow", "q_silver")
NET_DAYS, TRIMESTER_SD, DRAWS = 100, 0.3, 40
YEARS = np.arange(1993, 2010)
INDEX = np.exp(np.random.default_rng(7).uniform(-3.5, 2, 17)) * ~np.isin(YEARS, (1993, 1994, 1996))
RECRUITMENT = Table.of(year=YEARS, value=INDEX)


def percent(objective, values):
    water = objective.water
    now, pristine = (water.simulate(s, values) for s in (objective.setting, water.pristine(1993)))
    return 100 * now.escapement_kg_ha[-RECENT_YEARS:].mean() / pristine.escapement_kg_ha[0]


def one_site(seed):
    """By fitted value, then for the share of pristine: whether the 95% interval holds the truth."""
    rng = np.random.default_rng(seed)
    start = TRUTH | {"growth_classes": 5, "warm_up_years": 6}
    truth = {name: TRUTH[name] * 1.5 ** rng.normal(0, 0.51) for name in FITTED}
    blank = counts_table(rng.integers(1, 9, (68, 5)), NET_DAYS)
    model = Objective(informative_site(start | truth, survey=blank, recruitment=RECRUITMENT))
    values = model.water.values
    seen = model.water.simulate(
        model.setting, values, _per_net_day(model._in_all, values)
    ).tallies.seen
    expected = NET_DAYS * seen[:, :, 0, NUMBER].reshape(68, 3, 5).mean(axis=1)
    error = np.exp(rng.normal(-(TRIMESTER_SD**2) / 2, TRIMESTER_SD, (68, 1)))
    survey = counts_table(rng.poisson(expected * error), NET_DAYS)
    site = informative_site(start, survey=survey, recruitment=RECRUITMENT)
    objective, ticked = Objective(site), [item for item in fittable(site) if item.name in FITTED]
    found = identify(objective, ticked, 1, seed, Monitor())
    draws = [completed(objective, d) for d in resample(objective, found, DRAWS, seed, Monitor())]
    drawn = [[*(d[name] for name in FITTED), percent(objective, d)] for d in draws]
    low, high = np.percentile(drawn, [2.5, 97.5], axis=0)
    true = np.array([*truth.values(), percent(model, values)])
    return (low <= true) & (true <= high)


def main():
    covered, began = [], time.process_time()
    for seed in range(int(sys.argv[1]) if sys.argv[1:] else 40):
        covered.append(one_site(seed))
        shares = zip((*FITTED, "percent_of_pristine"), np.mean(covered, axis=0), strict=True)
        found = ", ".join(f"{name} {share:.0%}" for name, share in shares)
        print(f"{len(covered)} sites, {time.process_time() - began:.0f} s: {found}", flush=True)


if __name__ == "__main__":
    main()
