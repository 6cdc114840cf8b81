"""What each ticked measure costs in full: money where it is given, or else a provisional effort.

Effort goes by the size of the loss that a measure addresses, so that cutting a habitat in two
leaves the sum as it was. It is counted in kilograms of yellow or silver eel catch a year.
"""

from collections.abc import Sequence
from dataclasses import replace
from itertools import compress

import numpy as np

from eeldesk.core.fitting import Fittable
from eeldesk.core.habitat.adjustable import Adjustable
from eeldesk.core.habitat.draws import CENTRAL
from eeldesk.core.monitor import Monitor
from eeldesk.core.scenarios import Measure
from eeldesk.core.text import T
from eeldesk.models.basin.model import totals
from eeldesk.models.basin.records.search import NEGLIGIBLE, Costed, Costs
from eeldesk.models.basin.tasks.catches import Catches
from eeldesk.models.basin.tasks.escapement import Calculator
from eeldesk.models.basin.tasks.goal import Scorer

#: A catch worth next to nothing still counts as this share of the silver eels that it costs.
_LEAST_WORTH = 0.1
_NIL = 1e-9

_Loss = tuple[str | None, str]


def loss_of(measure: Adjustable) -> _Loss:
    return measure.target, measure.loss


class Costing:
    def __init__(
        self,
        calculator: Calculator,
        scorer: Scorer,
        catches: Catches,
        offered: Sequence[tuple[Adjustable, Fittable]],
        start: int,
        monitor: Monitor,
        negligible: float = NEGLIGIBLE,
    ) -> None:
        self._basin, self._calculator = calculator.basin, calculator
        self._scorer, self._catches = scorer, catches
        self._start, self._monitor = start, monitor
        self._on: dict[_Loss, list[Adjustable]] = {}
        for measure, _ in offered:
            self._on.setdefault(loss_of(measure), []).append(measure)
        self._remedies = {
            loss: _in_full(_usual(measures), start)
            for loss, measures in self._on.items()
            if measures[0].burden != "stocking"
        }
        self._whole = self._score(None, ())
        self._shares, today = {}, float(scorer.scores((), CENTRAL)[0])
        for number, loss in enumerate(self._remedies):
            monitor.report(number / len(self._remedies), T("Costing the measures"))
            self._shares[loss] = self._share(loss, ())
            if self._shares[loss] < NEGLIGIBLE:
                # Some losses, such as closed gates that keep eels in front of the nets, vanish
                # once the others are removed. They are weighed against today instead.
                gain = float(scorer.scores(self._remedies[loss], CENTRAL)[0]) - today
                self._shares[loss] = max(self._shares[loss], gain / max(self._whole, _NIL))
        shares = np.array(list(self._shares.values()))
        small = set(compress(self._shares, totals.negligible(shares, max(negligible, _NIL))))
        self._efforts = self._efforts_kg([loss for loss in self._shares if loss not in small])
        self._point_kg = (sum(self._efforts.values()) or scorer.bbest_kg or 1.0) / 100

        ticked = [(measure, offer) for measure, offer in offered if offer.ticked]
        kept = [(m, o) for m, o in ticked if loss_of(m) not in small or m.forced_by(o)]
        unaddressed = self._efforts.keys() - {loss_of(measure) for measure, _ in ticked}
        costed = [self._costed(measure, offer) for measure, offer in kept]
        self._in_money = any(each.money for each in costed)
        self.costs = Costs(
            measures=[replace(each, weight=self._weight(each, costed)) for each in costed],
            in_money=self._in_money,
            point_kg=self._point_kg,
            left_out=[
                offer
                for measure, offer in ticked
                if (measure, offer) not in kept and self._shares[loss_of(measure)] > _NIL
            ],
            unticked=[o for m, o in offered if m.offer.ticked and loss_of(m) in unaddressed],
        )

    def _score(self, loss: _Loss | None, instead: Sequence[Measure]) -> float:
        """The score with every other loss removed, so that no loss hides behind another."""
        others = [m for key, measures in self._remedies.items() if key != loss for m in measures]
        return float(self._scorer.scores([*others, *instead], CENTRAL)[0])

    def _share(self, loss: _Loss, instead: Sequence[Measure]) -> float:
        """The share of the eels that ``loss`` takes under the measures ``instead``."""
        return max(1 - self._score(loss, instead) / max(self._whole, _NIL), 0.0)

    def _efforts_kg(self, losses: Sequence[_Loss]) -> dict[_Loss, float]:
        silver_kg = {loss: self._shares[loss] * self._scorer.bbest_kg for loss in losses}
        structures = [silver_kg[x] for x in losses if self._on[x][0].burden == "structure"]
        works, efforts = self._basin.values.number("works_effort"), {}
        for loss, kg in silver_kg.items():
            burden = self._on[loss][0].burden
            if burden == "fishing":
                closed = _in_full(_usual(self._on[loss]), self._basin.timeline.year + 1)
                catch = self._calculator.future_bcurrent_and_catch(closed, CENTRAL, self._monitor)[
                    1
                ]
                efforts[loss] = max(self._catches.lost(catch), _LEAST_WORTH * kg)
            else:
                efforts[loss] = works * (kg if burden == "works" else float(np.mean(structures)))
        return efforts

    def _costed(self, measure: Adjustable, offer: Fittable) -> Costed:
        loss = loss_of(measure)
        if measure.burden == "stocking":
            worth = max(self._basin.values.number("glass_eel_value"), 1)
            return Costed(measure, offer, measure.effort * measure.full * worth)
        effort_kg = measure.effort * self._efforts.get(loss, _LEAST_WORTH * self._point_kg)
        if measure.burden != "structure" or self._shares[loss] <= _NIL:
            return Costed(measure, offer, effort_kg)
        left = self._share(loss, _in_full([measure], self._start)) / self._shares[loss]
        return Costed(measure, offer, effort_kg, 1 - min(left, 1))

    def _weight(self, one: Costed, costed: Sequence[Costed]) -> float:
        if not self._in_money:
            return one.effort_kg / self._point_kg
        if one.money:
            return one.money
        burden = one.measure.burden
        alike = [each for each in costed if each.money and each.measure.burden == burden]
        if alike and burden in ("works", "structure"):
            rate = sum(each.money or 0 for each in alike) / sum(each.effort_kg for each in alike)
            return one.effort_kg * rate
        return one.effort_kg * self._basin.values.number("eel_price")


def _usual(measures: Sequence[Adjustable]) -> list[Adjustable]:
    """Of the measures on one loss, those that remove it."""
    usual = [measure for measure in measures if measure.offer.ticked] or list(measures)
    return [measure for measure in usual if measure.alone][:1] or usual


def _in_full(measures: Sequence[Adjustable], start: int) -> list[Measure]:
    return [made for measure in measures for made in measure.measures(measure.full, start)]
