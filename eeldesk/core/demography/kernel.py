"""The monthly loop: eqs. 4 to 8 of Bevacqua et al. 2019, for each cohort and growth class.

The stock is held by batch, sex, age in years and growth class. Batch 0 is the yellow eels. Each
other batch is the eels that turned silver in one month, kept apart so that they die on time.
"""

from typing import NamedTuple

import numba
import numpy as np
from numpy.typing import NDArray

from eeldesk.core.demography.curves import Floats

Integers = NDArray[np.int64]

YU, YF, YM, SF, SM = range(5)
NUMBER, MASS = 0, 1

_compiled = numba.njit(cache=True, nogil=True, error_model="numpy", fastmath={"reassoc", "nsz"})


class AgeTables(NamedTuple):
    """Arrays by sex, age in months and growth class. Rates are monthly."""

    mass_kg: Floats
    mortality: Floats
    survival: Floats
    silvering: Floats
    #: By sex, the age from which cohorts are pooled.
    oldest_years: Integers
    differentiation_age: int
    #: 0 is January.
    settlement_month: int
    longest_wait: int


class Drivers(NamedTuple):
    #: By year and sex.
    settlers: Floats
    #: By month of the year.
    silvering: NDArray[np.bool_]
    #: The mortality of a fully selected eel, by month, gear and stage.
    fishing: Floats
    #: By month and gear, which of ``selectivity`` applies.
    nets: Integers
    #: By net, sex, age in months and growth class.
    selectivity: Floats
    #: The share of the silver eels that leaves, by month.
    leaving: Floats


class Lens(NamedTuple):
    """How to look at the stock by length. Arrays by sex, age in months and growth class."""

    #: The number of length bins; 0 to look at nothing.
    bins: int
    bin: Integers
    #: The weight of an eel in the tally, such as a net's selectivity.
    weight: Floats
    #: Eels that are counted as undifferentiated whatever their class.
    unsexed: NDArray[np.bool_]
    #: Whether to take the month's mean stock, which a net meets, or the stock at its end.
    mean: bool


class Tallies(NamedTuple):
    """Per hectare. The last axis, where there are two figures, is number then kilograms."""

    #: By month and class, at the month's end.
    stock: Floats
    #: By month, gear and class.
    catch: Floats
    #: By month and class, before any turbine.
    left: Floats
    #: Numbers by month: natural deaths, then silver eels that waited too long.
    died: Floats
    #: By month, class and length bin.
    seen: Floats


def simulate(ages: AgeTables, drivers: Drivers, lens: Lens | None = None) -> Tallies:
    months, gears = drivers.nets.shape
    lens = lens or _BLIND
    tallies = Tallies(
        stock=np.zeros((months, 5, 2)),
        catch=np.zeros((months, gears, 5, 2)),
        left=np.zeros((months, 5, 2)),
        died=np.zeros((months, 2)),
        seen=np.zeros((months, 5, lens.bins, 2)),
    )
    _step_through(ages, drivers, lens, tallies)
    return tallies


_BLIND = Lens(
    0, np.zeros((0, 0, 0), np.int64), np.zeros((0, 0, 0)), np.zeros((0, 0, 0), bool), False
)


@_compiled
def _step_through(ages: AgeTables, drivers: Drivers, lens: Lens, out: Tallies) -> None:
    mass_kg, mortality, survival, silvering, oldest_years, adult_age, first_month, wait = ages
    settlers, silvering_months, fishing, nets, selectivity, leaving = drivers
    stock, catch, left, died, seen = out
    bins, length_bin, weight, unsexed, mean = lens
    classes, gears = mass_kg.shape[2], nets.shape[1]
    eels = np.zeros((1 + wait, 2, oldest_years.max() + 1, classes))
    alive = np.zeros(1 + wait, np.bool_)
    alive[0] = True
    batches = np.empty(wait, np.int64)
    present, rate, kept, exposed = np.empty((4, classes))

    for month in range(first_month, len(leaving)):
        year, phase = divmod(month - first_month, 12)
        if phase == 0:
            _add_cohort(eels, alive, oldest_years, settlers[year])
        newest, overdue = 1 + month % wait, 1 + (month + 1) % wait
        turning = silvering_months[month % 12]
        alive[newest] = turning

        for stage in range(2):
            count = 0
            for batch in range(stage, 1 + stage * wait):
                if alive[batch]:
                    batches[count] = batch
                    count += 1
            gone = leaving[month] * stage
            for sex in range(2 if count else 0):
                for slot in range(min(year, oldest_years[sex]) + 1):
                    age = min(12 * slot + phase, 12 * oldest_years[sex])
                    if stage == 1 and age < adult_age:
                        continue
                    group = YU if age < adult_age else YF + 2 * stage + sex
                    if turning and stage == 0 and age >= adult_age:
                        for g in range(classes):
                            turned = eels[0, sex, slot, g] * silvering[sex, age, g]
                            eels[0, sex, slot, g] -= turned
                            eels[newest, sex, slot, g] = turned

                    for g in range(classes):
                        present[g] = rate[g] = 0.0
                    for i in range(count):
                        batch = batches[i]
                        for g in range(classes):
                            present[g] += eels[batch, sex, slot, g]
                    for gear in range(gears):
                        full, net = fishing[month, gear, stage], nets[month, gear]
                        for g in range(classes):
                            rate[g] += full * selectivity[net, sex, age, g]

                    # Most growth classes are fully selected, and share one exponential.
                    last_rate, spared = 0.0, 1.0
                    for g in range(classes):
                        if rate[g] != last_rate:
                            last_rate, spared = rate[g], np.exp(-rate[g])
                        kept[g] = spared * survival[sex, age, g]

                    # Baranov: each cause takes its rate times the month's mean number.
                    dead = number = mass = 0.0
                    for g in range(classes):
                        total = rate[g] + mortality[sex, age, g]
                        exposed[g] = present[g] * ((1 - kept[g]) / total if total > 1e-9 else 1.0)
                        dead += exposed[g] * mortality[sex, age, g]
                        present[g] *= kept[g]
                        number += present[g]
                        mass += present[g] * mass_kg[sex, age, g]
                    died[month, 0] += dead
                    left[month, group, NUMBER] += gone * number
                    left[month, group, MASS] += gone * mass
                    for gear in range(gears):
                        full, net = fishing[month, gear, stage], nets[month, gear]
                        number = mass = 0.0
                        for g in range(classes):
                            met = exposed[g] * selectivity[net, sex, age, g]
                            number += met
                            mass += met * mass_kg[sex, age, g]
                        catch[month, gear, group, NUMBER] += full * number
                        catch[month, gear, group, MASS] += full * mass

                    for g in range(classes):
                        present[g] = 0.0
                    for i in range(count):
                        batch = batches[i]
                        for g in range(classes):
                            eels[batch, sex, slot, g] *= kept[g] * (1 - gone)
                        if batch == overdue:
                            for g in range(classes):
                                died[month, 1] += eels[batch, sex, slot, g]
                                eels[batch, sex, slot, g] = 0.0
                        for g in range(classes):
                            present[g] += eels[batch, sex, slot, g]
                    number = mass = 0.0
                    for g in range(classes):
                        number += present[g]
                        mass += present[g] * mass_kg[sex, age, g]
                    stock[month, group, NUMBER] += number
                    stock[month, group, MASS] += mass

                    for g in range(classes if bins else 0):
                        met = (exposed[g] if mean else present[g]) * weight[sex, age, g]
                        shown, place = (
                            YU if unsexed[sex, age, g] else group,
                            length_bin[sex, age, g],
                        )
                        seen[month, shown, place, NUMBER] += met
                        seen[month, shown, place, MASS] += met * mass_kg[sex, age, g]

        alive[overdue] = False
        if leaving[month] == 1:
            alive[1:] = False


@_compiled
def _add_cohort(
    eels: Floats, alive: NDArray[np.bool_], oldest_years: Integers, settlers: Floats
) -> None:
    """Make every eel a year older, and settle the new ones."""
    classes = eels.shape[3]
    for batch in range(len(alive)):
        for sex in range(2 if alive[batch] else 0):
            for slot in range(oldest_years[sex], 0, -1):
                for g in range(classes):
                    eels[batch, sex, slot, g] += eels[batch, sex, slot - 1, g]
                    eels[batch, sex, slot - 1, g] = 0.0
    for sex in range(2):
        for g in range(classes):
            eels[0, sex, 0, g] = settlers[sex] / classes
