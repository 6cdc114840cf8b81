"""The equations of `kernel`, a year at a time and for many draws at once.

The stock is linear in settlers. So for each age and growth class, a year comes down to the share
of the yellow eels that is left and the kilograms that escape, and these are worked out again only
when the fishing or the gates change. Its years run from one settlement to the next.
"""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from eeldesk.core.arrays import Floats, Integers
from eeldesk.models.demography.model.kernel import LEAST_YEARLY_LOSS, AgeTables, compiled

#: A cohort is no longer simulated once less than this share of it is left.
_NEGLIGIBLE_SHARE = 1e-12


class Pressure(NamedTuple):
    """As `kernel.Drivers`, with the draws on the last axis."""

    silvering: NDArray[np.bool_]
    #: By month, gear and stage.
    net_days: Floats
    nets: Integers
    selectivity: Floats
    #: By month, which row of ``leaving`` applies.
    gates: Integers
    leaving: Floats
    #: The factor of natural mortality, then the catchabilities of yellow and of silver eels.
    rates: Floats


class Stock(NamedTuple):
    """The stock per hectare.

    As soon as eels turn silver, their future catch and escapement are booked to the years in which
    these will happen.
    """

    #: By sex, growth class, age in years and draw, just before settlement.
    yellow: Floats
    #: By calendar year and draw, before any turbine.
    left_kg: Floats
    #: By calendar year, gear and stage, in the first draw.
    catch_kg: Floats


class _Year(NamedTuple):
    """For one yellow eel of each age. Kilograms are by calendar year, from the present one."""

    kept: Floats
    left_kg: Floats
    catch_kg: Floats
    #: How many of those calendar years have any escapement, and how many have any catch.
    left_years: Integers
    catch_years: Integers


def empty(ages: AgeTables, pressure: Pressure) -> Stock:
    (months, gears), draws = pressure.nets.shape, pressure.rates.shape[1]
    years = months // 12 + reach_years(ages)
    return Stock(
        np.zeros((2, ages.mass_kg.shape[2], ages.oldest_years.max() + 1, draws)),
        np.zeros((years, draws)),
        np.zeros((years, gears, 2)),
    )


def reach_years(ages: AgeTables) -> int:
    """The calendar years over which the eels that turn silver in one year may leave."""
    return (ages.settlement_month + 10 + ages.longest_wait) // 12 + 1


def advance(
    ages: AgeTables,
    pressure: Pressure,
    settlers: Floats,
    stock: Stock,
    years: range,
    with_catch: bool = True,
) -> None:
    """``settlers`` are by year, sex and draw. Year 0 stands for all the years before it too.

    Without ``with_catch`` the eels are still fished, but the catch is not added up.
    """
    changed = np.zeros(len(pressure.gates), bool)
    for monthly in (pressure.net_days, pressure.nets, pressure.gates):
        differs = monthly[12:] != monthly[:-12]
        changed[12:] |= differs.any(axis=tuple(range(1, differs.ndim)))
    changes = np.r_[0, np.cumsum(changed)]
    starts = 12 * np.arange(len(settlers)) + ages.settlement_month
    wait = 0 if (pressure.leaving == 1).all() else ages.longest_wait - 1
    fresh = changes[np.minimum(starts + 12 + wait, len(changed))] > changes[starts]
    with_catch, reach = with_catch and bool(pressure.net_days.any()), reach_years(ages)
    _advance(ages, pressure, settlers, stock, fresh, years.start, years.stop, reach, with_catch)


@compiled
def _advance(
    ages: AgeTables,
    pressure: Pressure,
    settlers: Floats,
    stock: Stock,
    fresh: NDArray[np.bool_],
    first: int,
    end: int,
    reach: int,
    with_catch: bool,
) -> None:
    _, classes, slots, draws = stock.yellow.shape
    gears, left_kg, catch_kg = pressure.nets.shape[1], stock.left_kg, stock.catch_kg
    one = _Year(
        np.empty((slots, draws)),
        np.empty((slots, reach, draws)),
        np.empty((slots, reach, gears, 2)),
        np.empty(slots, np.int64),
        np.empty(slots, np.int64),
    )
    kept, left, caught, left_years, catch_years = one
    scratch, settled = np.empty(draws), settlers / classes
    for sex in range(2):
        for g in range(classes):
            yellow, oldest = stock.yellow[sex, g], _oldest(ages, pressure.silvering, sex, g)
            for year in range(first, end):
                if year == first or fresh[year]:
                    _tabulate(ages, pressure, sex, g, oldest, year, one, scratch, with_catch)
                for n in range(draws):
                    yellow[0, n] = settled[year, sex, n]
                if year == 0:
                    for slot in range(oldest):
                        for n in range(draws):
                            yellow[slot + 1, n] = yellow[slot, n] * kept[slot, n]
                    for n in range(draws):
                        yellow[oldest, n] /= max(1 - kept[oldest, n], LEAST_YEARLY_LOSS)
                for slot in range(oldest, -1, -1):
                    for later in range(left_years[slot]):
                        for n in range(draws):
                            left_kg[year + later, n] += yellow[slot, n] * left[slot, later, n]
                    for later in range(catch_years[slot]):
                        for gear in range(gears):
                            for stage in range(2):
                                kg = yellow[slot, 0] * caught[slot, later, gear, stage]
                                catch_kg[year + later, gear, stage] += kg
                    if slot == oldest:
                        for n in range(draws):
                            yellow[slot, n] *= kept[slot, n]
                    else:
                        pooled = 1.0 if slot + 1 == oldest else 0.0
                        for n in range(draws):
                            stayed = pooled * yellow[slot + 1, n]
                            yellow[slot + 1, n] = stayed + yellow[slot, n] * kept[slot, n]


@compiled
def _oldest(ages: AgeTables, silvering: NDArray[np.bool_], sex: int, g: int) -> int:
    """The age from which a growth class is pooled: sooner, if it has all turned silver."""
    yellow = 1.0
    for age in range(12 * ages.oldest_years[sex]):
        if silvering[(ages.settlement_month + age) % 12]:
            yellow *= 1 - ages.silvering[sex, age, g]
        if yellow < _NEGLIGIBLE_SHARE:
            return age // 12 + 1
    return int(ages.oldest_years[sex])


@compiled
def _tabulate(
    ages: AgeTables,
    pressure: Pressure,
    sex: int,
    g: int,
    oldest: int,
    year: int,
    out: _Year,
    waiting: Floats,
    with_catch: bool,
) -> None:
    """Exposures do not depend on the draw, so they are added up before any exponential."""
    silvering, net_days, nets, selectivity, gates, leaving, rates = pressure
    mass_kg, mortality, turning = ages.mass_kg, ages.mortality, ages.silvering
    kept, left_kg, catch_kg, left_years, catch_years = out
    deadly, yellow_q, silver_q = rates[0], rates[1], rates[2]
    start, grown = 12 * year + ages.settlement_month, 12 * ages.oldest_years[sex]
    months, draws, gears = len(gates), len(waiting), nets.shape[1]
    left_kg[: oldest + 1] = 0.0
    catch_kg[: oldest + 1] = 0.0
    for slot in range(oldest + 1):
        unturned, natural, fished, first_draw = 1.0, 0.0, 0.0, 1.0
        left_years[slot] = catch_years[slot] = 0
        for month in range(start, min(start + 12, months)):
            age = min(12 * slot + month - start, grown)
            share = turning[sex, age, g] if silvering[month % 12] else 0.0
            turned, first_silver = unturned * share, first_draw * share
            unturned, first_draw = unturned - turned, first_draw - first_silver
            if turned > _NEGLIGIBLE_SHARE:
                for n in range(draws):
                    waiting[n] = turned
                aged, netted = natural, 0.0
                for then in range(month, min(month + ages.longest_wait, months)):
                    older, later = min(age + then - month, grown), then // 12 - year
                    effort = 0.0
                    for gear in range(gears):
                        effort += (
                            net_days[then, gear, 1] * selectivity[nets[then, gear], sex, older, g]
                        )
                    kg, gate = mass_kg[sex, older, g], gates[then]
                    if with_catch:
                        total = deadly[0] * mortality[sex, older, g] + silver_q[0] * effort
                        spared = _decay(total)
                        met = first_silver * _mean(total, spared) * kg * silver_q[0]
                        for gear in range(gears):
                            held = selectivity[nets[then, gear], sex, older, g]
                            catch_kg[slot, later, gear, 1] += met * net_days[then, gear, 1] * held
                        first_silver *= spared * (1 - leaving[gate, 0])
                        if effort > 0:
                            catch_years[slot] = max(catch_years[slot], later + 1)
                    aged, netted = aged + mortality[sex, older, g], netted + effort
                    left_years[slot] = max(left_years[slot], later + 1)
                    for n in range(draws):
                        rate = deadly[n] * aged + yellow_q[n] * fished + silver_q[n] * netted
                        gone = waiting[n] * leaving[gate, n]
                        left_kg[slot, later, n] += gone * kg * _decay(rate)
                        waiting[n] -= gone
                    if _none(waiting):
                        break
            effort = 0.0
            for gear in range(gears):
                effort += net_days[month, gear, 0] * selectivity[nets[month, gear], sex, age, g]
            if with_catch:
                total = deadly[0] * mortality[sex, age, g] + yellow_q[0] * effort
                spared, later = _decay(total), month // 12 - year
                met = first_draw * _mean(total, spared) * mass_kg[sex, age, g] * yellow_q[0]
                for gear in range(gears):
                    held = selectivity[nets[month, gear], sex, age, g]
                    catch_kg[slot, later, gear, 0] += met * net_days[month, gear, 0] * held
                first_draw *= spared
                if effort > 0:
                    catch_years[slot] = max(catch_years[slot], later + 1)
            natural, fished = natural + mortality[sex, age, g], fished + effort
        for n in range(draws):
            kept[slot, n] = unturned * _decay(deadly[n] * natural + yellow_q[n] * fished)


@compiled
def _decay(rate: float) -> float:
    """exp(−rate) to 1e-12, in plain arithmetic: the processor then does several draws at once."""
    x = -min(rate, 64.0) / 64
    y = 1 + x * (1 + x * (1 / 2 + x * (1 / 6 + x * (1 / 24 + x * (1 / 120 + x * _tail(x))))))
    for _ in range(6):
        y *= y
    return y


@compiled
def _tail(x: float) -> float:
    return 1 / 720 + x * (1 / 5040 + x * (1 / 40320))


@compiled
def _mean(rate: float, spared: float) -> float:
    """Baranov: the month's mean number, for one eel at its start."""
    return (1 - spared) / rate if rate > 1e-6 else 1 - rate / 2


@compiled
def _none(waiting: Floats) -> bool:
    count = 0
    for n in range(len(waiting)):
        count += waiting[n] > _NEGLIGIBLE_SHARE
    return count == 0


def warm_up(ages: AgeTables) -> None:
    pressure = Pressure(
        np.zeros(12, bool),
        np.zeros((24, 0, 2)),
        np.zeros((24, 0), np.int64),
        np.zeros((0, 0, 0, 0)),
        np.zeros(24, np.int64),
        np.ones((1, 1)),
        np.ones((3, 1)),
    )
    advance(ages, pressure, np.zeros((2, 2, 1)), empty(ages, pressure), range(0))
