"""The plain sentences that open a result and the report."""

from collections.abc import Iterable, Iterator, Sequence
from functools import reduce

import numpy as np

from eeldesk.core import verdict as verdicts
from eeldesk.core.arrays import Floats
from eeldesk.core.digits import Rounded, rounded
from eeldesk.core.habitat.equations import limits, percent_of_b0
from eeldesk.core.habitat.impacts import IMPACTS
from eeldesk.core.result import Result
from eeldesk.core.text import Label, T, at_most
from eeldesk.core.verdict import VERDICTS, chance
from eeldesk.models.basin.model.totals import surviving_share
from eeldesk.models.basin.outputs.indicators import indicators
from eeldesk.models.basin.records.assessment import Finding

_MOST_NAMED = 12


def joined(sentences: Iterable[Label]) -> Label:
    return reduce(lambda a, b: T("{first} {second}", first=a, second=b), sentences)


def named(names: Sequence[Label]) -> list[Label]:
    return at_most(names, _MOST_NAMED)


def _figure(estimates: Floats, unit: str, decimals: int, target: float | None = None) -> Rounded:
    low, high = limits(estimates)
    return rounded(estimates[0, 0], low[0], high[0], unit, decimals, target=target)


def _percent(finding: Finding) -> Label:
    return _figure(finding.stock.percent, "%", 1, finding.target_percent).text


def _mass(finding: Finding) -> Label:
    # Rounded up to B0, it would contradict the percentage beside it.
    b0 = finding.stock.b0[0, 0] if finding.stock.has_b0 else None
    return _figure(finding.stock.bcurrent, "kg", 0, b0).text


def _what_impacts_leave(finding: Finding) -> Iterator[Label]:
    """By weight where there is a Bbest. That is not the share of the eels that survive: in
    crowded water, those that are left make up for some of those that are killed."""
    stock = finding.stock
    nothing_seen = finding.unassessed and np.isclose(stock.survival[0, 0], 1)
    if nothing_seen or (finding.pooled and not stock.has_biomass):
        return
    if stock.bbest[0, 0] > 0:
        percent = 100 * surviving_share(stock.without_stocking, stock.bbest)[0, 0]
        every = T(
            "Human impacts leave {percent:.0f}% of the escapement that is possible today (Bbest).",
            percent=percent,
        )
        some = T(
            "The impacts assessed leave {percent:.0f}% of the escapement that is possible today "
            "(Bbest).",
            percent=percent,
        )
    else:
        percent = 100 * stock.survival[0, 0]
        every = T("Human impacts let {percent:.0f}% of the eels survive.", percent=percent)
        some = T("The impacts assessed let {percent:.0f}% of the eels survive.", percent=percent)
    if not np.isnan(percent):
        yield some if finding.unassessed else every


def result(finding: Finding, more: Iterable[Label]) -> Result:
    """What a basin and a total both open with. ``more`` sentences end the answer."""
    return Result(
        answer=joined(dict.fromkeys([*sentences(finding), *more])),
        headline=headline(finding),
        verdict=finding.verdict,
        mortality_verdict=finding.mortality_verdict,
        indicators=tuple(indicators(finding)),
    )


def headline(finding: Finding) -> Label:
    said: Label = VERDICTS[finding.verdict.state]
    if not finding.trusted:
        return said
    if not np.isnan(finding.stock.percent[0, 0]):
        said = verdicts.headline(finding.verdict, _percent(finding), finding.period)
    elif finding.stock.has_biomass:
        said = T(
            "{verdict}: {mass} of silver eels a year in {period}",
            verdict=said,
            mass=_mass(finding),
            period=finding.period,
        )
    # The unknown losses cannot overturn a verdict that is given.
    is_open = finding.stock.has_biomass and finding.verdict.state in ("cannot_tell", "none")
    return finding.unknown.label("bcurrent_kg", said) if is_open else said


def sentences(finding: Finding) -> Iterator[Label]:
    """Whether the target is met, how many eels survive and where the others are lost."""
    verdict, stock = finding.verdict, finding.stock
    if verdict.probability_percent is None:
        yield T("{verdict}.", verdict=VERDICTS[verdict.state])
    else:
        about = {
            "verdict": VERDICTS[verdict.state],
            "chance": chance(verdict.probability_percent, verdict.draws),
        }
        yield (
            T("{verdict}: the probability of meeting the target is {chance} at best.", **about)
            if (finding.unknown and verdict.state == "cannot_tell") or not stock.has_b0
            else T("{verdict}: the probability of meeting the target is {chance}.", **about)
        )
    if verdict.reason:
        yield verdict.reason
    yield from finding.advice
    if not finding.trusted:
        return
    if stock.has_biomass:
        yield finding.unknown.noted(_escapement(finding))
    yield from _what_impacts_leave(finding)
    yield verdicts.mortality_sentence(finding.mortality_verdict, verdict)
    if stock.has_biomass and (kg := finding.losses.max()) > 0.5:
        # A loss has no interval of its own: it gets the digits of a rough figure.
        loss = {
            "mass": rounded(kg, 0.7 * kg, 1.3 * kg, "kg").text,
            "cause": list(IMPACTS.values())[int(finding.losses.argmax())],
        }
        yield (
            T(
                "The largest known loss is “{cause}”, which costs {mass} of silver eels a year.",
                **loss,
            )
            if finding.unknown
            else T(
                "The largest loss is “{cause}”, which costs {mass} of silver eels a year.", **loss
            )
        )
    falls_short = 100 * stock.bbest[0, 0] < finding.target_percent * stock.b0[0, 0]
    if falls_short and finding.unknown.hides_bbest:
        yield T("It is not known how much of the shortfall is due to human impacts.")
    elif falls_short:
        best_percent = percent_of_b0(stock.bbest, stock.b0)
        yield T(
            "So few glass eels arrive that, even with no human impact, escapement would have "
            "been only {percent} of its pristine level.",
            percent=_figure(best_percent, "%", 1, finding.target_percent).text,
        )
    if finding.unknown:
        yield finding.unknown.request


def _escapement(finding: Finding) -> Label:
    about = {"period": finding.period, "mass": _mass(finding)}
    if np.isnan(finding.stock.percent[0, 0]):
        return T("In {period}, {mass} of silver eels a year reached the sea.", **about)
    return T(
        "In {period}, {mass} of silver eels a year reached the sea: {percent} of the "
        "pristine escapement, against a target of {target:.3g}%.",
        percent=_percent(finding),
        target=finding.target_percent,
        **about,
    )
