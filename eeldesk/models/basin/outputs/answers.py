"""The plain sentences that open a result and the report."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import reduce

import numpy as np

from eeldesk.core import verdict as verdicts
from eeldesk.core.arrays import Floats
from eeldesk.core.digits import Rounded, rounded
from eeldesk.core.habitat.equations import limits
from eeldesk.core.habitat.impacts import IMPACTS, Impact
from eeldesk.core.habitat.stock import Stock
from eeldesk.core.text import Label, T, at_most
from eeldesk.core.verdict import VERDICTS, Verdict, chance

_MOST_NAMED = 12


def joined(sentences: Iterable[Label]) -> Label:
    return reduce(lambda a, b: T("{first} {second}", first=a, second=b), sentences)


def named(names: Sequence[Label]) -> list[Label]:
    return at_most(names, _MOST_NAMED)


def _figure(estimates: Floats, unit: str, decimals: int, target: float | None = None) -> Rounded:
    low, high = limits(estimates)
    return rounded(estimates[0, 0], low[0], high[0], unit, decimals, target=target)


@dataclass(frozen=True, kw_only=True)
class Finding:
    """A basin, or the total of several, over the years of the headline figures."""

    stock: Stock
    #: As `model.survival.losses`.
    losses: Floats
    period: str
    target_percent: float
    verdict: Verdict
    #: The impacts that are unknown somewhere.
    unassessed: Sequence[Impact]
    #: False if it is unreliable or rests on another site's facts: no figure is then quoted.
    trusted: bool
    #: Whether it adds up several habitats or basins.
    pooled: bool

    @property
    def _percent(self) -> Label:
        return _figure(self.stock.percent, "%", 1, self.target_percent).text

    @property
    def _survival_percent(self) -> float:
        """NaN where nothing is known of it."""
        stock = self.stock
        nothing_seen = self.unassessed and np.isclose(stock.survival[0, 0], 1)
        if nothing_seen or (self.pooled and not stock.has_biomass):
            return np.nan
        if stock.bbest[0, 0] > 0:
            return float(100 * min(stock.without_stocking[0, 0] / stock.bbest[0, 0], 1))
        return float(100 * stock.survival[0, 0])

    @property
    def headline(self) -> Label:
        said = VERDICTS[self.verdict.state]
        if not self.trusted:
            return said
        if not np.isnan(self.stock.percent[0, 0]):
            return verdicts.headline(self.verdict, self._percent, self.period)
        if self.stock.has_biomass:
            return T(
                "{verdict}: {mass} of silver eels a year in {period}",
                verdict=said,
                mass=_figure(self.stock.bcurrent, "kg", 0).text,
                period=self.period,
            )
        return said

    def sentences(self) -> Iterator[Label]:
        """Whether the target is met, how many eels survive and where the others are lost."""
        verdict, stock = self.verdict, self.stock
        if verdict.probability_percent is None:
            yield T("{verdict}.", verdict=VERDICTS[verdict.state])
        else:
            about = {
                "verdict": VERDICTS[verdict.state],
                "chance": chance(verdict.probability_percent, verdict.draws),
            }
            yield (
                T("{verdict}: the probability of meeting the target is {chance} at best.", **about)
                if self.unassessed and verdict.state == "cannot_tell"
                else T("{verdict}: the probability of meeting the target is {chance}.", **about)
            )
        if verdict.reason:
            yield verdict.reason
        if not self.trusted:
            return
        if stock.has_biomass:
            yield self._escapement()
        if not np.isnan(survival := self._survival_percent):
            yield (
                T("The impacts assessed let {percent:.0f}% of the eels survive.", percent=survival)
                if self.unassessed
                else T("Human impacts let {percent:.0f}% of the eels survive.", percent=survival)
            )
        if stock.has_biomass and (kg := self.losses.max()) > 0.5:
            # A loss has no interval of its own: it gets the digits of a rough figure.
            yield T(
                "The largest loss is “{cause}”, with {mass} of silver eels forgone a year.",
                mass=rounded(kg, 0.7 * kg, 1.3 * kg, "kg").text,
                cause=list(IMPACTS.values())[int(self.losses.argmax())],
            )
        if 100 * stock.bbest[0, 0] < self.target_percent * stock.b0[0, 0]:
            yield T(
                "With no human impact, recruitment would still have allowed only {percent}.",
                percent=_figure(100 * stock.bbest / stock.b0, "%", 1, self.target_percent).text,
            )

    def _escapement(self) -> Label:
        about = {"period": self.period, "mass": _figure(self.stock.bcurrent, "kg", 0).text}
        if np.isnan(self.stock.percent[0, 0]):
            return T("In {period}, {mass} of silver eels a year reached the sea.", **about)
        return T(
            "In {period}, {mass} of silver eels a year reached the sea: {percent} of the "
            "pristine escapement, against a target of {target:.3g}%.",
            percent=self._percent,
            target=self.target_percent,
            **about,
        )
