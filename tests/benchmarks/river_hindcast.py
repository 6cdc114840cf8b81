"""The river's projection against the Vilaine's later surveys.

    python -m tests.benchmarks.river_hindcast

The surveys are cut at each year in turn, and projected. Some rich sites were dropped after 2017,
so the later surveys are also carried back to the sites of the cut, by the yearly index.
"""

import numpy as np

from eeldesk.core.monitor import Monitor
from eeldesk.models.river.kind import KIND
from eeldesk.models.river.tasks.standalone import StandaloneRiver
from tests.conftest import SHARED
from tests.models.river import cases

FIRST_CUT, LAST = 2002, 2023
#: One percent of a B0 of 20 kg/ha. The river is given no B0, which would bound its figures.
PERCENT_KG = 0.2 * 3116
SHOWN = (2009, 2013, 2015, 2017)
HORIZONS = ((2, 4), (5, 7), (8, 11), (12, 20))


def hindcast(tables, **values):
    """A row for each cut and each later period of three years: the cut, the period's last year,
    the projected % of B0 and its interval, and the % found at the sites of the cut."""

    def page(year):
        return StandaloneRiver(KIND.inputs({"year": year} | values, tables), 1)

    whole = page(LAST)
    years = whole.river.sites.surveyed_years
    found = whole.yearly.bcurrent[0][years - years[0]]

    def mean_found(last):
        return found[(last - 3 < years) & (years <= last)].mean()

    rows = []
    for cut in years[(years >= FIRST_CUT) & (years <= LAST - 3)]:
        then = page(int(cut))
        outlook, same_sites = (
            then((), True, Monitor()),
            then.recent.bcurrent[0, 0] / mean_found(cut),
        )
        for last in years[years >= cut + 3]:
            period = np.isin(outlook.years, years[(last - 3 < years) & (years <= last)])
            projected = (
                each[period].mean() for each in (outlook.values, outlook.low, outlook.high)
            )
            rows.append((cut, last, *projected, same_sites * mean_found(last)))
    return np.array(rows) / [1, 1, *[PERCENT_KG] * 4]


def report(rows):
    cut, last, projected, low, high, found = rows.T
    for at in np.flatnonzero(np.isin(cut, SHOWN) & (last == LAST)):
        print(
            f"  cut at {cut[at]:.0f}: {projected[at]:.1f}% ({low[at]:.1f} to {high[at]:.1f}) "
            f"projected, {found[at]:.1f}% found at the same sites"
        )
    error, ahead = np.log(projected / found), last - 1 - cut
    for first, final in HORIZONS:
        each = error[(first <= ahead) & (ahead <= final)]
        print(
            f"  {first} to {final} years ahead, {len(each)} pairs: projected over found "
            f"{np.exp(each.mean()):.2f}, 95% range {np.exp(1.96 * np.sqrt((each**2).mean())):.1f}"
        )
    at_ten_years = np.exp(1.96 * np.sqrt(10 * (error**2 / ahead).mean()))
    held = ((low < found) & (found < high)).sum()
    print(f"  95% range at ten years {at_ten_years:.1f}; the interval holds {held} of {len(rows)}")


if __name__ == "__main__":
    vilaine = cases.vilaine(SHARED / "data" / "vilaine")
    for name, values in (
        ("The defaults", {}),
        ("The growth that tags show", {"female_growth_cm_year": 2.25}),
    ):
        print(name)
        report(hindcast(vilaine, **values))
