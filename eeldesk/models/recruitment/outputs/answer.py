"""The answer in a few sentences, and in one line."""

from eeldesk.core.arrays import Floats, interval
from eeldesk.core.digits import rounded
from eeldesk.core.text import Label, T, Text, at_most
from eeldesk.models.recruitment.records.assessment import Assessment
from eeldesk.models.recruitment.records.fit import LeftOut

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
    return T("{amount} if the series “{name}” is left out", amount=amount, name=case.survey.name)


def answer(assessed: Assessment) -> Text:
    low, median, high = amounts(assessed.whole.tonnes[:, assessed.last])
    amount = T("{median} (95% interval: {low} to {high})", median=median, low=low, high=high)
    verdict = assessed.fit.doubt or T("The calculation passed its own checks.")
    if assessed.influential:
        verdict = T("{first} {second}", first=_other_figures(assessed), second=verdict)
    if not assessed.reference.any():
        return T(
            "Glass eel recruitment in {year} is estimated at {amount}. {verdict}",
            year=assessed.last_year,
            amount=amount,
            verdict=verdict,
        )
    return T(
        "Glass eel recruitment in {year} is estimated at {amount}, which is {percent} of its "
        "mean from {first} to {last}. {verdict}",
        year=assessed.last_year,
        amount=amount,
        percent=_of_reference(assessed),
        first=assessed.reference_span[0],
        last=assessed.reference_span[1],
        verdict=verdict,
    )


def _of_reference(assessed: Assessment) -> Text:
    low, median, high = assessed.whole.percent_of_reference[:, assessed.last]
    return rounded(median, low, high, "%", 1).text


def _other_figures(assessed: Assessment) -> Text:
    figures: list[Label] = [without(case) for case in assessed.influential]
    text = T("It would be {figures}.", figures=at_most(figures, _MOST_NAMED))
    if assessed.limiting is None:
        return text
    limit = T(
        "To be safe, the catch limit uses the lower figure, without “{name}”.",
        name=assessed.limiting.survey.name,
    )
    return T("{first} {second}", first=text, second=limit)


def headline(assessed: Assessment) -> Text:
    amount, year = amounts(assessed.whole.tonnes[:, assessed.last])[1], assessed.last_year
    if assessed.influential:
        other = without(assessed.influential[0])
        return T(
            "{amount} of glass eels arrived in {year}, or {other}",
            amount=amount,
            year=year,
            other=other,
        )
    if not assessed.reference.any():
        return T("{amount} of glass eels arrived in {year}", amount=amount, year=year)
    first, last = assessed.reference_span
    return T(
        "{amount} of glass eels arrived in {year}, {percent} of the level of {first}–{last}",
        amount=amount,
        year=year,
        percent=_of_reference(assessed),
        first=first,
        last=last,
    )
