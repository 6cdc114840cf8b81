"""Which way of sharing glass eels out stands up to one tiny, untypical catchment.

python -m tests.benchmarks.recruitment_default [DATA_SETS]

Each simulated region has five zones of 40 catchments. Four are scaled by one to three of their ten
largest catchments, and the fifth by a single one of 5 to 20 km². No candidate is the model that
made the data. The same regions serve in every case and for every candidate.
"""

import sys
from dataclasses import replace

import numpy as np

from eeldesk.models.recruitment.inputs.model import Model
from eeldesk.models.recruitment.model.posterior import Posterior
from eeldesk.models.recruitment.tasks.sampler import Chains
from tests.models.recruitment.simulate import lopsided

#: How the region is simulated.
CASES = {
    "tiny catchment gets 20 times its due": {"tiny": 20},
    "tiny catchment gets a twentieth": {"tiny": 1 / 20},
    "tiny catchment is typical": {"tiny": 1},
    "it is typical, but its zone gets a fifth": {"tiny": 1, "odd_zone": 1 / 5},
    "it is typical, and catchments stray by 0.7": {"tiny": 1, "stray": 0.7},
}
#: The parameters, what is changed in the priors, and the tonnes of the region. Only the paper's
#: noise depends on those.
CANDIDATES = {
    "no noise": ({"allocation_noise": False}, {}, 500),
    "no noise, local effects": ({"allocation_noise": False, "local_effects": True}, {}, 500),
    "paper's noise, 500 t": ({"allocation_noise": True}, {}, 500),
    "paper's noise, 5 t": ({"allocation_noise": True}, {}, 5),
    "untypical below 1%": ({"local_effects": False}, {"small_share": 0.01}, 500),
    "untypical below 3%": ({"local_effects": False}, {}, 500),
    "the same, local effects": ({}, {}, 500),
}
CHAINS, TUNING, DRAWS = 2, 150, 250


def errors(seed, truth, values, priors, first_t):
    """The log error of each level in the last year: the total, the odd zone, the other four
    together, the zone with one large catchment measured, and an unmonitored catchment of it.
    """
    data = lopsided(seed, first_t=first_t, **truth)
    model = Model.of(data.inputs(**values))
    model = Model(model.study, replace(model.priors, **priors))
    with Chains(model, [seed], DRAWS, 0.8, CHAINS, TUNING) as chains:
        positions, _diverged = chains.draw(DRAWS, lambda _made: None)
    draws = Posterior.at(model, positions.reshape(-1, model.size), lambda: None).draws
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


def main(count=100):
    print(f"{count} regions. Total | tiny catchment's zone | other four | one zone | a catchment:")
    print("the median of estimate / truth, the median factor of error, and the 95% coverage")
    for case, truth in CASES.items():
        print(case)
        for name, candidate in CANDIDATES.items():
            found = [errors(seed, truth, *candidate) for seed in range(count)]
            low, median, high = np.transpose(found, (1, 0, 2))
            figures = zip(
                np.exp(np.median(median, axis=0)),
                np.exp(np.median(np.abs(median), axis=0)),
                100 * np.mean((low < 0) & (high > 0), axis=0),
                strict=True,
            )
            cells = " | ".join("{:5.2f} {:5.2f} {:3.0f}%".format(*each) for each in figures)
            print(f"  {name:24} {cells}", flush=True)


if __name__ == "__main__":
    main(*map(int, sys.argv[1:]))
