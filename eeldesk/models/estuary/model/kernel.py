"""One season, day by day (Beaulaton and Briand 2007, Appendix).

Each day glass eels recruit, pigment, die or settle, then migrate. Arrays are [day, area] unless
said otherwise, and rates are instantaneous, a day.
"""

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
    if whole >= last:
        eels[last] = eels.sum()
        eels[:last] = 0.0
        return
    for n in range(last - whole, last):
        eels[last] += eels[n]
    eels[last] += eels[last - whole - 1] * further
    # Unsigned indices are faster, because numba need not test them for being negative.
    for n in range(last - whole - 1, 0, -1):
        shifted = eels[np.uint64(n)] * (1 - further) + eels[np.uint64(n - 1)] * further
        eels[np.uint64(n + whole)] = shifted
    eels[whole] = eels[0] * (1 - further)
    for n in range(whole):
        eels[n] = 0.0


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
            w0 * log_unsettled[np.uint64(at + 1)]
            + w1 * log_unsettled[np.uint64(at)]
            + w2 * log_unsettled[np.uint64(at - 1)]
            + w3 * log_unsettled[np.uint64(at - 2)]
        )
        rates[n] = max(before - log_unsettled[mid], 0.0)


@kernel(error_model="numpy")
def _mean_and_survival(z: float) -> tuple[float, float]:
    """(1 − exp(−z)) / z and exp(−z), to 1e-13.

    In plain arithmetic the processor does several classes at once. A series gives both over a 64th
    of the day, and that span is doubled six times.
    """
    x = min(z, 64.0) / 64
    mean = 1.0
    for power in range(9, 1, -1):
        mean = 1 - x * (1 / power) * mean
    survival = 1 - x * mean
    for _ in range(6):
        mean *= (1 + survival) / 2
        survival *= survival
    return (1 / z, 0.0) if z > 64 else (mean, survival)


@kernel(error_model="numpy")
def _deplete(
    eels: Floats, survivors: Floats, present: Floats, settling: Floats, mortality: float
) -> tuple[float, float]:
    """Baranov's equation in one area: the day's mean stock, and the eels that settle."""
    for n in range(len(eels)):
        mean, survival = _mean_and_survival(mortality + settling[n])
        present[n], survivors[n] = eels[n] * mean, eels[n] * survival
    # The sums have a loop of their own, since they must take the classes one by one.
    mean_stock = settled = 0.0
    for n in range(len(eels)):
        mean_stock += present[n]
        settled += present[n] * settling[n]
    return mean_stock, settled


@kernel()
def _share_within(
    allowed: float, eels: Floats, settling: Floats, fishing: Floats, other: Floats
) -> float:
    """The share of a day's fishing that lands ``allowed``, by bisection."""
    survivors, present = np.empty(eels.shape[1]), np.empty(eels.shape[1])
    low, high = 0.0, 1.0
    for _ in range(50):
        share, catch = (low + high) / 2, 0.0
        for area in range(len(eels)):
            rate = share * fishing[area]
            if rate > 0:
                total = rate + other[area]
                catch += rate * _deplete(eels[area], survivors, present, settling[area], total)[0]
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
    open_share, present = np.zeros(n_days), np.empty(n_classes)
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
                    eels[area], survivors[area], present, settling[area], rate + other[day, area]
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
