"""The choices that the search makes: a cut shared by like habitats, or what to do at one dam."""

import itertools
from collections.abc import Collection, Hashable, Iterator, Sequence
from dataclasses import dataclass

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.scenarios import Measure
from eeldesk.models.basin.model.mildest import Lever
from eeldesk.models.basin.records.search import Costed
from eeldesk.models.basin.tasks.costing import loss_of

#: Of two plans that cost the same, the one with the more even cuts wins.
_EVENNESS = 1e-6


@dataclass(frozen=True)
class Option:
    #: The measures taken, each with its value.
    settings: tuple[tuple[Costed, float], ...]
    measures: tuple[Measure, ...]
    #: As `Costed.weight`.
    weight: float
    effect: float


@dataclass(frozen=True)
class Dial:
    varied: tuple[Costed, ...]
    #: By rising weight.
    options: tuple[Option, ...]

    @property
    def is_structure(self) -> bool:
        return self.varied[0].measure.burden == "structure"

    @property
    def lever(self) -> Lever:
        weights, effects = np.transpose([(each.weight, each.effect) for each in self.options])
        return Lever(weights * (1 + _EVENNESS * effects), effects, self.is_structure)


def dials(
    measures: Sequence[Costed], steps: int, start: int, alike: Collection[tuple[str, str]]
) -> list[Dial]:
    """``alike`` holds the id and kind of the habitats that take the same cut as their kind."""
    kinds, groups = dict(alike), dict[Hashable, list[Costed]]()
    for each in measures:
        measure, offer = each.measure, each.offer
        key: Hashable = offer.name
        if measure.burden == "structure":
            key = loss_of(measure)
        elif measure.target in kinds and not each.money and measure.burden != "stocking":
            key = kinds[measure.target], offer.name.partition(".")[2], offer.low, offer.high
        groups.setdefault(key, []).append(each)
    return [
        Dial(tuple(group), tuple(sorted(_options(group, steps, start), key=lambda o: o.weight)))
        for group in groups.values()
    ]


def _values(each: Costed, steps: int) -> list[float | None]:
    """The values to try for a measure, mildest first. None leaves the measure out."""
    measure, offer = each.measure, each.offer
    grid: Floats = np.linspace(offer.low, offer.high, steps + 1).round(0 if measure.whole else 6)
    values = np.unique(grid)[:: 1 if measure.full > measure.mild else -1].tolist()
    taken = [value for value in values if value != measure.idle]
    return taken if each.forced else [None, *taken]


def _options(group: Sequence[Costed], steps: int, start: int) -> Iterator[Option]:
    if group[0].measure.burden != "structure":
        for value in _values(group[0], steps):
            settings = () if value is None else tuple((each, value) for each in group)
            yield _option(settings, start, 0 if value is None else group[0].measure.strength(value))
        return
    for values in itertools.product(*(_values(each, steps) for each in group)):
        settings = tuple((e, v) for e, v in zip(group, values, strict=True) if v is not None)
        chosen = [each for each, _ in settings if not each.forced]
        if len(settings) == 1 or not chosen or not any(e.measure.alone for e, _ in settings):
            left = np.prod([1 - e.effect * e.measure.strength(v) for e, v in settings])
            yield _option(settings, start, float(1 - left))


def _option(settings: tuple[tuple[Costed, float], ...], start: int, effect: float) -> Option:
    measures, weight = [], 0.0
    for each, value in settings:
        strength = each.measure.strength(value)
        weight += each.weight * strength
        cost = each.money and round(each.money * strength, 2)
        measures += each.measure.measures(value, start, cost)
    return Option(settings, tuple(measures), weight, effect)
