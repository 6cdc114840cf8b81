"""The monthly loop: eqs. 4 to 8 of Bevacqua et al. 2019, for each cohort and growth class.

The stock is held by batch, sex, age in years and growth class. Batch 0 is the yellow eels. Each
other batch is the eels that turned silver in one month, kept apart so that they die on time.
It starts with the yellow eels that endless years like the first would have left.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Integers
from eeldesk.core.kernels import kernel

YU, YF, YM, SF, SM = range(5)
NUMBER, MASS = 0, 1
#: Keeps the stock finite where the oldest eels neither die nor leave.
LEAST_YEARLY_LOSS = 1e-3

compiled = kernel(error_model="numpy")


class AgeTables(NamedTuple):
    """Arrays by sex, age in months and growth class. Rates are monthly."""

    mass_kg: Floats
    mortality: Floats
    survival: Floats
    #: 0 for an undifferentiated eel.
    silvering: Floats
    #: By sex, the age from which cohorts are pooled.
    oldest_years: Integers
    #: By sex and age in months: how many growth classes, from the slowest, are undifferentiated.
    unsexed: Integers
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
    """How to tally the stock by length. The arrays are by sex, age in months and growth class."""

    #: The number of length bins, or 0 to tally nothing.
    bins: int
    #: An eel's length bin. ``~bin`` makes it count as undifferentiated, whatever its class.
    place: Integers
    #: The weight of an eel in the tally, such as a net's selectivity.
    weight: Floats
    #: Whether to take the month's mean stock, which a net meets, or the stock at its end.
    mean: bool
    #: A further weight for yellow and for silver eels, such as their catchability.
    by_stage: tuple[float, float] = (1.0, 1.0)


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


_BLIND = Lens(0, np.zeros((0, 0, 0), np.int64), np.zeros((0, 0, 0)), False)


@compiled
def _step_through(ages: AgeTables, drivers: Drivers, lens: Lens, out: Tallies) -> None:
    wait, classes = ages.longest_wait, ages.mass_kg.shape[2]
    eels = np.zeros((1 + wait, 2, ages.oldest_years.max() + 1, classes))
    alive = np.zeros(1 + wait, np.bool_)
    alive[0] = True
    _fill_starting_stock(eels[0], ages, drivers)
    yellow, scratch = np.zeros(1, np.int64), np.empty((5, classes))
    for month in range(ages.settlement_month, len(drivers.leaving)):
        year, phase = divmod(month - ages.settlement_month, 12)
        if phase == 0:
            _add_cohort(eels, alive, ages.oldest_years, drivers.settlers[year])
        newest, overdue = 1 + month % wait, 1 + (month + 1) % wait
        if drivers.silvering[month % 12]:
            alive[newest] = True
            _turn_silver(eels, newest, phase, ages)
        _advance_month(eels, yellow, 0, overdue, month, ages, drivers, lens, out, scratch)
        silver = 1 + np.flatnonzero(alive[1:])
        if len(silver):
            _advance_month(eels, silver, 1, overdue, month, ages, drivers, lens, out, scratch)
        alive[overdue] = False
        if drivers.leaving[month] == 1:
            alive[1:] = False


@compiled
def _fill_starting_stock(yellow: Floats, ages: AgeTables, drivers: Drivers) -> None:
    """The starting stock, as if every earlier year had been like the first.

    The oldest cohort pools all the older ones.
    """
    classes = yellow.shape[2]
    for sex in range(2):
        oldest, eels = ages.oldest_years[sex], np.full(classes, drivers.settlers[0, sex] / classes)
        for slot in range(oldest + 1):
            kept, rate = np.ones(classes), np.zeros(classes)
            for phase in range(12):
                month, age = ages.settlement_month + phase, min(12 * slot + phase, 12 * oldest)
                silvers = drivers.silvering[month % 12]
                for g in range(classes):
                    kept[g] *= 1 - silvers * ages.silvering[sex, age, g]
                    rate[g] += ages.mortality[sex, age, g]
                for gear, net in enumerate(drivers.nets[month]):
                    full = drivers.fishing[month, gear, 0]
                    for g in range(classes):
                        rate[g] += full * drivers.selectivity[net, sex, age, g]
            for g in range(classes):
                kept[g] *= np.exp(-rate[g])
                eels[g] *= kept[g] / (max(1 - kept[g], LEAST_YEARLY_LOSS) if slot == oldest else 1)
                yellow[sex, slot, g] = eels[g]


@compiled
def _turn_silver(eels: Floats, batch: int, phase: int, ages: AgeTables) -> None:
    eels[batch] = 0.0
    for sex in range(2):
        for slot in range(ages.oldest_years[sex] + 1):
            age = min(12 * slot + phase, 12 * ages.oldest_years[sex])
            for g in range(eels.shape[3]):
                eels[batch, sex, slot, g] = eels[0, sex, slot, g] * ages.silvering[sex, age, g]
                eels[0, sex, slot, g] -= eels[batch, sex, slot, g]


@compiled
def _advance_month(
    eels: Floats,
    batches: Integers,
    stage: int,
    overdue: int,
    month: int,
    ages: AgeTables,
    drivers: Drivers,
    lens: Lens,
    out: Tallies,
    scratch: Floats,
) -> None:
    """One month of mortality, fishing and leaving for the batches of one stage."""
    mass_kg, mortality, survival = ages.mass_kg, ages.mortality, ages.survival
    fishing, nets, selectivity = drivers.fishing[month], drivers.nets[month], drivers.selectivity
    present, rate, kept = scratch[0], scratch[1], scratch[2]
    exposed, remaining = scratch[3], scratch[4]
    gone = drivers.leaving[month] * stage
    phase = (month - ages.settlement_month) % 12
    for sex in range(2):
        for slot in range(ages.oldest_years[sex] + 1):
            age = min(12 * slot + phase, 12 * ages.oldest_years[sex])
            unsexed, sexed = ages.unsexed[sex, age], YF + 2 * stage + sex
            classes = len(present)
            if stage == 1 and unsexed == classes:
                continue
            # The fastest growth classes soon all turn silver, and are then skipped.
            while stage == 0 and eels[0, sex, slot, classes - 1] < 1e-12 * eels[0, sex, slot, 0]:
                classes -= 1
            unsexed = min(unsexed, classes)
            for g in range(classes):
                present[g] = rate[g] = remaining[g] = 0.0
            for batch in batches:
                for g in range(classes):
                    present[g] += eels[batch, sex, slot, g]
            for gear in range(len(nets)):
                full, net = fishing[gear, stage], nets[gear]
                for g in range(classes):
                    rate[g] += full * selectivity[net, sex, age, g]

            # Most growth classes are fully selected, and share one exponential.
            last_rate, spared = 0.0, 1.0
            for g in range(classes):
                if rate[g] != last_rate:
                    last_rate, spared = rate[g], np.exp(-rate[g])
                kept[g] = spared * survival[sex, age, g]

            # Baranov: each cause takes its rate times the month's mean number.
            dead = 0.0
            for g in range(classes):
                total = rate[g] + mortality[sex, age, g]
                exposed[g] = present[g] * ((1 - kept[g]) / total if total > 1e-9 else 1.0)
                dead += exposed[g] * mortality[sex, age, g]
            out.died[month, 0] += dead
            for group, first, end in ((YU, 0, unsexed), (sexed, unsexed, classes)):
                if first == end:
                    continue
                # Unsigned indices are faster, because numba need not test them for being negative.
                within = range(np.uint64(first), np.uint64(end))
                for gear in range(len(nets)):
                    net = nets[gear]
                    number = mass = 0.0
                    for n in within:
                        met = exposed[n] * selectivity[net, sex, age, n]
                        number += met
                        mass += met * mass_kg[sex, age, n]
                    out.catch[month, gear, group, NUMBER] += fishing[gear, stage] * number
                    out.catch[month, gear, group, MASS] += fishing[gear, stage] * mass

                for batch in batches:
                    number = mass = 0.0
                    stays = 0.0 if batch == overdue else 1 - gone
                    for n in within:
                        survivors = eels[batch, sex, slot, n] * kept[n]
                        number += survivors
                        mass += survivors * mass_kg[sex, age, n]
                        eels[batch, sex, slot, n] = survivors * stays
                        remaining[n] += survivors * stays
                    out.left[month, group, NUMBER] += gone * number
                    out.left[month, group, MASS] += gone * mass
                    out.stock[month, group, NUMBER] += stays * number
                    out.stock[month, group, MASS] += stays * mass
                    if batch == overdue:
                        out.died[month, 1] += (1 - gone) * number

            if lens.bins:
                # Lengths rise with the growth class, so neighbours are added up before storing.
                number = mass = 0.0
                for g in range(classes):
                    met = (exposed[g] if lens.mean else remaining[g]) * lens.weight[sex, age, g]
                    number += met
                    mass += met * mass_kg[sex, age, g]
                    place = lens.place[sex, age, g]
                    if g + 1 in (classes, unsexed) or place != lens.place[sex, age, g + 1]:
                        group = YU if g < unsexed else sexed
                        shown, size = (YU, ~place) if place < 0 else (group, place)
                        out.seen[month, shown, size, NUMBER] += number * lens.by_stage[stage]
                        out.seen[month, shown, size, MASS] += mass * lens.by_stage[stage]
                        number = mass = 0.0


@compiled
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
