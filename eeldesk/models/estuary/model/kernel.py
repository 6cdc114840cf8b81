"""One season, day by day (Beaulaton and Briand 2007, Appendix).

Each day glass eels recruit, pigment, die or settle, then migrate. Arrays are [day, area] unless
said otherwise, and rates are instantaneous, a day.
"""

import math

import numpy as np

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.kernels import kernel

CLASS_WIDTH = 0.1
#: ``log_unsettled`` has `STEPS` points a class, after `LEAD` zeros for negative times.
STEPS = 16
LEAD = 11 * STEPS


@kernel()
def _pigment(eels: Floats, gain: float) -> None:
    """Shift each class by ``gain``, splitting it between the two classes that it overlaps."""
    whole = int(gain / CLASS_WIDTH)
    further = gain / CLASS_WIDTH - whole
    last = len(eels) - 1
    for n in range(last - 1, -1, -1):
        moving, eels[n] = eels[n], 0.0
        eels[min(n + whole, last)] += moving * (1 - further)
        eels[min(n + whole + 1, last)] += moving * further


@kernel()
def _settlement_rates(rates: Floats, log_unsettled: Floats, gain: float) -> None:
    """ln sf(mid − φ) − ln sf(mid). All classes share the weights of one cubic interpolation."""
    back = gain / CLASS_WIDTH * STEPS
    whole = int(back)
    t = back - whole
    w0, w1 = -t * (t - 1) * (t - 2) / 6, (t + 1) * (t - 1) * (t - 2) / 2
    w2, w3 = -(t + 1) * t * (t - 2) / 2, (t + 1) * t * (t - 1) / 6
    for n in range(len(rates)):
        mid = LEAD + n * STEPS + STEPS // 2
        at = mid - whole
        before = (
            w0 * log_unsettled[at + 1]
            + w1 * log_unsettled[at]
            + w2 * log_unsettled[at - 1]
            + w3 * log_unsettled[at - 2]
        )
        rates[n] = max(before - log_unsettled[mid], 0.0)


@kernel()
def _deplete(
    eels: Floats, survivors: Floats, settling: Floats, mortality: float
) -> tuple[float, float]:
    """Baranov's equation in one area: the day's mean stock, and the eels that settle."""
    mean_stock = settled = 0.0
    for n in range(len(eels)):
        z = mortality + settling[n]
        survival = math.exp(-z)
        present = eels[n] * ((1 - survival) / z if z > 1e-5 else 1 - z / 2 + z * z / 6)
        survivors[n] = eels[n] * survival
        mean_stock += present
        settled += present * settling[n]
    return mean_stock, settled


@kernel()
def _share_within(
    allowed: float, eels: Floats, settling: Floats, fishing: Floats, other: Floats
) -> float:
    """The share of a day's fishing that lands ``allowed``, by bisection."""
    scratch = np.empty(eels.shape[1])
    low, high = 0.0, 1.0
    for _ in range(50):
        share, catch = (low + high) / 2, 0.0
        for area in range(len(eels)):
            rate = share * fishing[area]
            if rate > 0:
                catch += rate * _deplete(eels[area], scratch, settling[area], rate + other[area])[0]
        if catch > allowed:
            high = share
        else:
            low = share
    return low


@kernel()
def _migrate(
    eels: Floats, survivors: Floats, leaving: Floats, links: Integers, shares: Floats
) -> None:
    for area in range(len(eels)):
        for n in range(eels.shape[1]):
            eels[area, n] = survivors[area, n] * (1 - leaving[area])
    for link in range(len(links)):
        source, target = links[link]
        moving = leaving[source] * shares[link]
        for n in range(eels.shape[1]):
            eels[target, n] += survivors[source, n] * moving


@kernel()
def run_season(
    recruits: Floats,
    gain: Floats,
    fishing: Floats,
    other: Floats,
    log_unsettled: Floats,
    leaving: Floats,
    links: Integers,
    shares: Floats,
    quota: float,
    groups: Floats,
) -> tuple[Floats, Floats, Floats, Floats]:
    """The mean stock, the settlement, the closing stock by group, and each day's open share.

    ``other`` is natural and intake mortality. ``leaving`` is by area, and ``links`` are (from, to)
    rows with their ``shares``. ``groups`` is [class, group], and sorts the closing stock.
    """
    n_days, n_areas = recruits.shape
    n_classes = (len(log_unsettled) - LEAD) // STEPS
    eels = np.zeros((n_areas, n_classes))
    survivors, settling = np.zeros_like(eels), np.zeros_like(eels)
    mean_stock, settled = np.zeros_like(recruits), np.zeros_like(recruits)
    stock = np.zeros((n_days, n_areas, groups.shape[1]))
    open_share = np.zeros(n_days)
    for day in range(n_days):
        for area in range(n_areas):
            eels[area, 0] += recruits[day, area]
            _pigment(eels[area], gain[day, area])
            _settlement_rates(settling[area], log_unsettled, gain[day, area])
        open_share[day] = 1.0 if quota > 0 else 0.0
        while True:
            catch = 0.0
            for area in range(n_areas):
                rate = open_share[day] * fishing[day, area]
                mean_stock[day, area], settled[day, area] = _deplete(
                    eels[area], survivors[area], settling[area], rate + other[day, area]
                )
                catch += rate * mean_stock[day, area]
            if catch <= quota or open_share[day] < 1:
                break
            open_share[day] = _share_within(quota, eels, settling, fishing[day], other[day])
        quota = quota - catch if open_share[day] == 1 else 0.0
        _migrate(eels, survivors, leaving, links, shares)
        for area in range(n_areas):
            for group in range(groups.shape[1]):
                total = 0.0
                for n in range(n_classes):
                    total += eels[area, n] * groups[n, group]
                stock[day, area, group] = total
    return mean_stock, settled, stock, open_share
