"""How often the error of sites and years holds the truth, on simulated rivers.

    python -m tests.benchmarks.river_sites [RIVERS]

Each river has known biology and area, so its interval is that of the sites alone.
"""

import sys

import numpy as np

from eeldesk.models.river.inputs.biology import central_life
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.model.extrapolation import Extrapolation
from eeldesk.models.river.model.life import LENGTHS_CM, SEXED
from eeldesk.models.river.model.removal import Passes

LIFE = central_life(KIND.inputs().values)
AT_50_CM = SEXED & (LENGTHS_CM == 50)
YEARS, YEARLY_CHANGE = 10, 0.95
#: Reaches with sites, sites in each, reaches with none, the spread of the sites' logarithms, the
#: share of sites with no eel, the long eels at a site, and the sites replaced each year.
CASES = {
    "3 reaches of 1 site": (3, 1, 0, 0.6, 0, 10, 0),
    "3 reaches of 2 sites": (3, 2, 0, 0.6, 0, 10, 0),
    "3 reaches of 8 sites": (3, 8, 0, 0.6, 0, 10, 0),
    "1 reach of 100 sites": (1, 100, 0, 0.6, 0, 10, 0),
    "Very unequal, 1 reach of 5 sites": (1, 5, 0, 1.2, 0, 10, 0),
    "Very unequal, 3 reaches of 8 sites": (3, 8, 0, 1.2, 0, 10, 0),
    "Half the sites empty, 3 reaches of 4 sites": (3, 4, 0, 0.6, 0.5, 2, 0),
    "4 reaches of 4 sites, 200 reaches with none": (4, 4, 200, 0.6, 0, 10, 0),
    "20 sites, a fifth replaced each year": (1, 20, 0, 0.6, 0, 10, 0.2),
}


def river(rng, reaches, sites, bare, spread, empty, eels, replaced):
    """The surveys, and the true production in kg."""
    level = eels * rng.lognormal(0, 0.5, reaches + bare)
    m2 = np.r_[rng.uniform(5e5, 3e6, reaches + bare), 0]
    moves = np.cumsum(rng.random((reaches * sites, YEARS)) < replaced, 1)
    place, year = np.indices(moves.shape).reshape(2, -1)
    names, site = np.unique(place * (YEARS + 1) + moves.ravel(), return_inverse=True)
    reach = names // (YEARS + 1) // sites
    own = rng.lognormal(-(spread**2) / 2, spread, len(names)) * (rng.random(len(names)) >= empty)
    trend = YEARLY_CHANGE ** np.arange(YEARS)
    mean = (level[reach] * own / (1 - empty))[site] * trend[year]
    caught = rng.poisson(mean * rng.lognormal(-0.045, 0.3, len(site)))
    surveys = Extrapolation(
        removal=Passes(caught[:, None].astype(float), 1),
        area_m2=np.full(len(site), 100.0),
        year=year,
        site=site,
        structure=np.tile(AT_50_CM.astype(float), (len(site), 1)),
        reach_of_site=reach,
        reach_m2=m2,
        like=np.full(len(m2), -1),
        mean_years=3,
        life=LIFE,
    )
    return surveys, m2[:-1] @ level / 100 * trend[-3:].mean() * LIFE.silver_kg[0, AT_50_CM][0]


def scores(case, rivers, draws=400):
    """The shares of truths below and above the interval, the farthest that the median draw is
    from the estimate, the usual ratio of the interval's ends, and the share of trends held."""
    found, trend = [], YEARLY_CHANGE ** np.arange(YEARS)
    for seed in range(rivers):
        rng = np.random.default_rng(seed)
        surveys, truth = river(rng, *case)
        weights, kg = surveys.drawn(draws, rng)
        low, middle, high = np.percentile(kg[1:], [2.5, 50, 97.5]) + 1e-9
        first = surveys.surveyed(LIFE, np.ones(1), weights).yearly_index.silver_kg[0, 1:]
        ends = np.percentile(first, [2.5, 97.5])
        held = ends[0] < 1 / trend[-3:].mean() < ends[1]
        found.append((truth < low, truth > high, middle / (kg[0] + 1e-9), high / low, held))
    below, above, middle, width, held = np.transpose(found)
    return below.mean(), above.mean(), np.abs(middle - 1).max(), np.median(width), held.mean()


if __name__ == "__main__":
    for name, case in CASES.items():
        below, above, off, width, held = scores(case, int(sys.argv[1]) if sys.argv[1:] else 400)
        print(
            f"{name}: holds {1 - below - above:.1%}, truth below {below:.1%}, above {above:.1%}; "
            f"high over low {width:.1f}; median at most {off:.0%} off; trend held {held:.1%}"
        )
