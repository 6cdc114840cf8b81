"""How near the default's total comes to the truth, on simulated regions.

python -m tests.benchmarks.recruitment_default [--causes] [--others] [--limit] [REGIONS]

With no flag: the default in every case (minutes).
--causes  version 1.1.0, then with one of its priors changed at a time
--others  the other models, where the tiny catchment gets 20 times its due
--limit   how often the whole area's catch limit is too high, where the fifth zone is poor

Each simulated region has five zones of 40 catchments. Four are scaled by one to three of their ten
largest catchments, and the fifth by a single one of 5 to 20 km². No model fitted is the one that
made the data. The same regions serve in every case and for every model.
"""

import sys
from dataclasses import replace

import numpy as np

from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.model.leaning import own_data_only, poorer, total_with
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.tasks.sampler import Chains
from tests.models.recruitment.simulate import lopsided

#: The priors were chosen on other regions. To try another choice, use seeds below this one.
FIRST_SEED = 10_000
#: How the region is simulated.
CASES = {
    "typical": {"tiny": 1},
    "tiny catchment gets 20 times its due": {"tiny": 20},
    "tiny catchment gets a twentieth": {"tiny": 1 / 20},
    "catchments stray by 0.7": {"tiny": 1, "stray": 0.7},
    "zones stray by 1.2": {"tiny": 1, "zones": 1.2},
    "β from 0.2 to 0.5": {"tiny": 1, "betas": (0.2, 0.5)},
    "β from 0.9 to 1.2": {"tiny": 1, "betas": (0.9, 1.2)},
    "the fifth zone gets a fifth": {"tiny": 1, "odd_zone": 1 / 5},
}
_LOOSE = {"beta_shapes": (1, 1), "local_log_median": np.log(0.5), "zone_log_median": 0}
#: The parameters, what is changed in the priors, and the tonnes of the region. Only the paper's
#: noise depends on those.
DEFAULT = {"default": ({}, {}, 500)}
CAUSES = {"version 1.1.0": ({}, _LOOSE, 500)} | {
    f"new {name}": ({}, {key: v for key, v in _LOOSE.items() if key != name}, 500)
    for name in _LOOSE
}
OTHERS = {
    "version 1.0.0": ({"allocation_noise": False}, {}, 500),
    "paper, 500 t": ({"allocation_noise": True}, {}, 500),
    "paper, 5 t": ({"allocation_noise": True}, {}, 5),
}
CHAINS, TUNING, DRAWS = 2, 150, 250


def fitted(model, seed):
    with Chains(model, [seed], DRAWS, 0.8, CHAINS, TUNING) as chains:
        positions, _diverged = chains.draw(DRAWS, lambda _made: None)
    return Posterior.at(model, positions.reshape(-1, model.size), lambda: None).draws


def errors(seed, truth, values, priors, first_t):
    """The log error of each level in the last year: the total, the odd zone, the other four
    together, the zone with one large catchment measured, and an unmonitored catchment of it.
    """
    data = lopsided(seed, first_t=first_t, **truth)
    model = Model.of(data.inputs(**values))
    model = Model(model.study, replace(model.priors, **priors))
    draws = fitted(model, seed)
    zones = np.exp([draws.log_zone(zone)[:, -1] for zone in range(5)])
    catchments = model.study.catchments
    true = [tonnes[-1] for tonnes in data.zone_t.values()]
    ratios = (
        np.exp(draws.log_total[:, -1]) / sum(true),
        zones[-1] / true[-1],
        zones[:-1].sum(axis=0) / sum(true[:-1]),
        zones[3] / true[3],
        np.exp(draws.log_catchment(catchments, catchments.index["C3.14"])[:, -1])
        / data.catchment_t["C3.14"][-1],
    )
    return np.log(np.quantile(ratios, (0.025, 0.5, 0.975), axis=1))


def compare(cases, models, count):
    print(f"{count} regions. Total | tiny catchment's zone | other four | one zone | a catchment:")
    print("the median of estimate / truth ± its standard error, and the 95% coverage")
    resamples = np.random.default_rng(0).integers(count, size=(500, count))
    for name, model in models.items():
        print(name)
        for case in cases:
            found = [errors(FIRST_SEED + n, CASES[case], *model) for n in range(count)]
            low, median, high = np.transpose(found, (1, 0, 2))
            figures = zip(
                np.exp(np.median(median, axis=0)),
                np.exp(np.median(median[resamples], axis=1)).std(axis=0),
                100 * np.mean((low < 0) & (high > 0), axis=0),
                strict=True,
            )
            cells = " | ".join("{:5.2f} ±{:.3f} {:3.0f}%".format(*each) for each in figures)
            print(f"  {case:36} {cells}", flush=True)


def limits_too_high(count):
    """A limit asked for with a probability of 75% should be too high in a quarter of regions."""
    for case in ("the fifth zone gets a fifth", "typical"):
        too_high = []
        for seed in range(FIRST_SEED, FIRST_SEED + count):
            data = lopsided(seed, **CASES[case])
            inputs = data.inputs()
            model = Model.of(inputs)
            draws, study = fitted(model, seed), model.study
            poor = poorer(draws, own_data_only(study, draws, study.leaning(inputs.values)))
            plain, held = (
                np.exp(np.quantile(log_t[:, -1], 0.25))
                for log_t in (draws.log_total, total_with(draws, poor))
            )
            too_high.append(np.array([plain, min(plain, held)]) > data.total_t[-1])
        before, after = 100 * np.mean(too_high, axis=0)
        print(f"{case}: too high in {before:.0f}% before lowering, {after:.0f}% after", flush=True)


def main(arguments):
    count = next((int(each) for each in arguments if each.isdecimal()), None)
    if "--causes" in arguments:
        compare(list(CASES)[:1], CAUSES, count or 300)
    elif "--limit" in arguments:
        limits_too_high(count or 300)
    elif "--others" in arguments:
        compare(list(CASES)[1:2], OTHERS, count or 100)
    else:
        compare(CASES, DEFAULT, count or 300)


if __name__ == "__main__":
    main(sys.argv[1:])
