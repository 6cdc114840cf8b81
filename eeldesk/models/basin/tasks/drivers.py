"""Which inputs move a basin's escapement most, and the value at which each meets the target."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.equations import END, limits
from eeldesk.core.habitat.uncertainty import Uncertain
from eeldesk.core.monitor import Monitor
from eeldesk.core.text import Label, T
from eeldesk.core.verdict import weigh
from eeldesk.models.basin.records.assessment import Driver
from eeldesk.models.basin.records.basin import Basin
from eeldesk.models.basin.tasks.escapement import Calculator

#: More inputs of one name than this are moved together.
_MOST_APART = 3
#: The share of the escapement below which an input is not listed.
_LEAST_EFFECT = 0.002
_STEPS_BEYOND_RANGE, _REFINEMENTS = 2, 3
#: How many actions are given their gain.
_MOST_ACTIONS = 5


def drivers(calculator: Calculator, central_percent: float, monitor: Monitor) -> list[Driver]:
    """The inputs that move the escapement, by falling effect."""
    basin = calculator.basin
    if not 0 < central_percent < np.inf:
        return []
    found = [
        Driver(label, inputs, np.zeros(1), np.array([central_percent]))
        for label, inputs in _groups(basin)
    ]
    found = _evaluated(calculator, found, [[-END, END]] * len(found), monitor)
    found = [each for each in found if each.swing > _LEAST_EFFECT * central_percent]
    target = basin.target_percent
    found = _evaluated(calculator, found, [_towards(each, target) for each in found], monitor)
    for _ in range(_REFINEMENTS):
        guesses = [[z] if np.isfinite(z := _crossing(each, target)) else [] for each in found]
        found = _evaluated(calculator, found, guesses, monitor)
    found = [replace(each, flip=_crossing(each, target)) for each in found]
    return sorted(found, key=lambda each: -round(each.swing, 9))


def _groups(basin: Basin) -> Iterator[tuple[Label, list[Uncertain]]]:
    order = {habitat.name: -basin.shares[habitat] for habitat in basin.counted}
    by_name: dict[str, list[Uncertain]] = defaultdict(list)
    for each in sorted(basin.sampler.inputs, key=lambda each: order.get(each.owner, 0)):
        by_name[each.name].append(each)
    for name, inputs in by_name.items():
        first = inputs[0]
        same = len({tuple(each.value_at(np.array([0, END]))) for each in inputs}) == 1
        if name == "recruitment" or (same and len(inputs) > 1):
            yield first.label, inputs
        elif len(inputs) > _MOST_APART:
            label = T("{input}, everywhere (as in {name})", input=first.label, name=first.owner)
            yield label, inputs
        else:
            for each in inputs:
                alone = not each.owner or (len(basin.habitats) == 1 and each.owner in order)
                owned = T("{input} ({name})", name=each.owner, input=each.label)
                yield each.label if alone else owned, [each]


def _evaluated(
    calculator: Calculator,
    found: Sequence[Driver],
    scores: Sequence[Sequence[float]],
    monitor: Monitor,
) -> list[Driver]:
    """Each driver, with the escapement at more scores. All are computed in one pass."""
    sampler = calculator.basin.sampler
    rows = [sampler.moved(d.inputs, new) for d, new in zip(found, scores, strict=True)]
    if not any(map(len, rows)):
        return list(found)
    monitor.check()
    percents = calculator.recent_percent(np.concatenate(rows), monitor)
    parts = np.split(percents, np.cumsum([len(each) for each in rows])[:-1])
    tried = []
    for driver, new, part in zip(found, scores, parts, strict=True):
        known = np.isfinite(part)
        merged, at = np.unique(np.r_[driver.scores, np.array(new)[known]], return_index=True)
        tried.append(
            replace(driver, scores=merged, percents=np.r_[driver.percents, part[known]][at])
        )
    return tried


def _towards(driver: Driver, target: float) -> list[float]:
    """Half way to each end of the range, then beyond the end that lies nearer the target."""
    halves, reach = [-END / 2, END / 2], min(each.reach for each in driver.inputs)
    if np.isfinite(_crossing(driver, target)):
        return halves
    end = min((-END, END), key=lambda score: abs(driver.percent(score) - target))
    return [*halves, *np.linspace(end, np.sign(end) * reach, _STEPS_BEYOND_RANGE + 1)[1:]]


def _gaps(percents: Floats, target: float) -> Floats:
    return np.log(np.maximum(percents, 1e-9) / target)


def _crossing(driver: Driver, target: float) -> float:
    """The score nearest to 0 at which the escapement passes the target, or NaN."""
    scores, gaps = driver.scores, _gaps(driver.percents, target)
    at = np.flatnonzero((gaps[:-1] >= 0) != (gaps[1:] >= 0))
    crossings = scores[at] + np.diff(scores)[at] * gaps[at] / -np.diff(gaps)[at]
    return float(min(crossings, key=abs, default=np.nan))


def with_gains(
    calculator: Calculator, ranked: Sequence[Driver], percent: Floats, monitor: Monitor
) -> list[Driver]:
    """The drivers of the first few actions, with what is left after each and those before it.

    They stop at the one that would settle a verdict that is open.
    The draws are run again, with the inputs that these actions measure held at their central value.
    """
    basin, found = calculator.basin, list(ranked)
    if len(percent) == 1:
        return found
    (low,), (high,) = limits(percent[:, None])
    is_open = weigh(percent, basin.target_percent, basin.required_percent).state == "cannot_tell"
    known: list[Uncertain] = []
    for action in list(dict.fromkeys(each.action for each in ranked))[:_MOST_ACTIONS]:
        known += [one for each in ranked if each.action == action for one in each.inputs]
        left = calculator.recent_percent(basin.sampler.held(known), monitor)
        (least,), (most,) = limits(left[:, None])
        # With few draws, chance alone can push an end outwards.
        low, high = max(low, least), min(high, most)
        state = weigh(left, basin.target_percent, basin.required_percent).state
        ends, settles = (float(low), float(high)), state != "cannot_tell"
        found = [
            replace(each, narrowed=ends, settles=settles) if each.action == action else each
            for each in found
        ]
        if is_open and settles:
            break
    return found


def to_settle(ranked: Sequence[Driver]) -> list[Driver]:
    """A driver for each of the first few actions, up to the one that would settle the verdict."""
    by_action: dict[Label, Driver] = {}
    for driver in ranked:
        by_action.setdefault(driver.action, driver)
        if driver.settles or len(by_action) == _MOST_ACTIONS:
            break
    return list(by_action.values())
