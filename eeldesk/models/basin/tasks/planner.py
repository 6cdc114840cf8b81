"""The plans that the ticked measures allow, and how each is judged."""

from bisect import bisect_left

import numpy as np

from eeldesk.core.arrays import Floats
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.inputs import Inputs
from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.basin.inputs.search_measures import adjustable_measures
from eeldesk.models.basin.kind import SEARCH
from eeldesk.models.basin.model.pareto import Point, Score, Search
from eeldesk.models.basin.tasks.assembly import Basin


class Planner:
    """Turns the steps of the ticked measures into plans, and judges them at the horizon."""

    def __init__(self, inputs: Inputs, seed: int, monitor: Monitor) -> None:
        self.basin = basin = Basin(inputs, seed)
        self._monitor, values = monitor, inputs.values
        self.b0 = basin.b0(monitor)
        if not (basin.counted[0].in_kg and self.b0[0, 0] > 0):
            raise InputError(
                T(
                    "The search needs a biomass and a B0. Add a lagoon model, or type "
                    "Bbest and B0 for each habitat."
                )
            )
        self.start = int(values.optional("search_start") or basin.timeline.year + 1)
        if not basin.timeline.year < self.start <= basin.timeline.horizon:
            text = T(
                "The measures must start between {first} and {last}.",
                first=basin.timeline.year + 1,
                last=basin.timeline.horizon,
            )
            raise InputError(Problem(text=text, parameter="search_start"))
        by_name = {varied.offer.name: varied for varied in adjustable_measures(inputs)}
        ticked = SEARCH.ticked(inputs)
        self.adjustable = [by_name[item.name] for item in ticked]
        self.settings = [
            np.unique(
                np.linspace(item.low, item.high, values.integer("steps") + 1).round(
                    0 if varied.whole else 6
                )
            )
            for item, varied in zip(ticked, self.adjustable, strict=True)
        ]
        self._catch = basin.outcome((), CENTRAL, monitor)[1]
        fished = self._catch > 0
        in_kg = all(f.in_kg for f, counts in zip(basin.fisheries, fished, strict=True) if counts)
        self.by_value = values["loss_rule"] == "value" and in_kg
        if self.by_value:
            worth = np.array(
                [values.number("glass_eel_value") if f.glass_eels else 1 for f in basin.fisheries]
            )
        else:
            worth = fished / np.where(fished, self._catch, 1)
        self._weights = 100 * worth / max(worth @ self._catch, 1e-300)
        self._percents: dict[Point, Floats] = {}

    def measures(self, point: Point) -> list[Measure]:
        return [
            measure
            for varied, settings, step in zip(self.adjustable, self.settings, point, strict=True)
            for measure in varied.measures(float(settings[step]), self.start)
        ]

    def score(self, point: Point) -> Score:
        """The catch lost and the escapement, both in percent, on the central estimates."""
        bcurrent, catch = self.basin.outcome(self.measures(point), CENTRAL, self._monitor)
        loss, percent = self._weights @ (self._catch - catch), 100 * bcurrent[0, -1] / self.b0[0, 0]
        return round(float(loss), 9), round(float(percent), 9)

    def percents(self, point: Point) -> Floats:
        """[row, 1]: the escapement as a percentage of B0."""
        if point not in self._percents:
            bcurrent = self.basin.outcome(self.measures(point), self.basin.rows, self._monitor)[0]
            self._percents[point] = 100 * bcurrent[:, -1:] / self.b0
        return self._percents[point]

    def _assured_percent(self, point: Point) -> float:
        """The escapement that is reached with the probability required."""
        percents = self.percents(point)[:, 0]
        if len(percents) == 1:
            return float(percents[0])
        needed = np.ceil(
            self.basin.values.number("probability_percent") / 100 * len(percents[1:]) - 1e-9
        )
        return float(np.sort(percents[1:])[-int(needed)])

    def cheapest(self, search: Search) -> Point | None:
        """The first plan of the front that reaches the target with the probability required.

        Draws are costly, and the assured escapement follows the central one closely: each plan
        tried tells how much margin is needed, and so which plan to try next.
        """
        front, wanted = search.front(), self.basin.target_percent
        central = [search.scores[point][1] for point in front]
        failed, passed, aim = -1, len(front), wanted
        while passed - failed > 1:
            at = min(max(bisect_left(central, aim), failed + 1), passed - 1)
            assured = self._assured_percent(front[at])
            failed, passed = (failed, at) if assured >= wanted else (at, passed)
            aim = wanted * central[at] / max(assured, 1e-9)
        return front[passed] if passed < len(front) else None
