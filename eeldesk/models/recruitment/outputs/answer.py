"""The answer in a few sentences, and in one line."""

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.digits import rounded
from eeldesk.core.text import Label, T, Text, at_most
from eeldesk.models.recruitment.tasks.assessment import Summary
from eeldesk.models.recruitment.tasks.leave_out import LeftOut

_MOST_NAMED = 3


def amounts(tonnes: Floats) -> list[Text]:
    """The low, median and high of an interval, with the digits that it supports."""
    factor, unit = (1, "t") if tonnes[1] >= 1 else (1000, "kg")
    low, median, high = factor * tonnes
    shown = rounded(median, low, high, unit)
    # A wide interval can round its lower limit to nothing.
    bottom = shown.low or float(f"{low:.1g}")
    return [
        T("{number}\u00a0{unit}", number=value, unit=unit)
        for value in (bottom, shown.value, shown.high)
    ]


def without(case: LeftOut) -> Text:
    amount = amounts(interval(case.tonnes))[1]
    return T("{amount} without the series “{name}”", amount=amount, name=case.survey.name)


def answer(summary: Summary) -> Text:
    low, median, high = amounts(summary.whole.tonnes[:, summary.last])
    amount = T("{median} (95% interval: {low} to {high})", median=median, low=low, high=high)
    verdict = summary.fit.doubt or T("The calculation is reliable.")
    if summary.influential:
        verdict = T("{first} {second}", first=_other_figures(summary), second=verdict)
    if not summary.reference.any():
        return T(
            "Glass eel recruitment in {year} is estimated at {amount}. {verdict}",
            year=summary.last_year,
            amount=amount,
            verdict=verdict,
        )
    return T(
        "Glass eel recruitment in {year} is estimated at {amount}, which is {percent} of its "
        "mean from {first} to {last}. {verdict}",
        year=summary.last_year,
        amount=amount,
        percent=_of_reference(summary),
        first=summary.study.years[summary.reference][0],
        last=summary.study.years[summary.reference][-1],
        verdict=verdict,
    )


def _of_reference(summary: Summary) -> Text:
    low, median, high = summary.whole.percent_of_reference[:, summary.last]
    return rounded(median, low, high, "%", 1).text


def _other_figures(summary: Summary) -> Text:
    figures: list[Label] = [without(case) for case in summary.influential]
    text = T("It would be {figures}.", figures=at_most(figures, _MOST_NAMED))
    if summary.limiting is None:
        return text
    limit = T(
        "The catch limit takes the lower figure, without “{name}”.",
        name=summary.limiting.survey.name,
    )
    return T("{first} {second}", first=text, second=limit)


def headline(summary: Summary) -> Text:
    amount, year = amounts(summary.whole.tonnes[:, summary.last])[1], summary.last_year
    if summary.influential:
        other = without(summary.influential[0])
        return T(
            "{amount} of glass eels in {year}, or {other}", amount=amount, year=year, other=other
        )
    if not summary.reference.any():
        return T("{amount} of glass eels in {year}", amount=amount, year=year)
    first, last = summary.study.years[summary.reference][[0, -1]]
    return T(
        "{amount} of glass eels in {year}, {percent} of the level of {first}–{last}",
        amount=amount,
        year=year,
        percent=_of_reference(summary),
        first=first,
        last=last,
    )
