"""A lagoon's measures as sentences, for those whose list of settings is hard to read."""

from eeldesk.core import days
from eeldesk.core.parameters import Values
from eeldesk.core.text import Label, T, month_name


def _fishing(values: Values) -> Label:
    fishing = {"yellow": T("Yellow eel fishing"), "silver": T("Silver eel fishing")}.get(
        values.text("stage"), T("Fishing")
    )
    if not values["gear"]:
        return fishing
    return T("{fishing} with “{gear}”", fishing=fishing, gear=values.text("gear"))


def effort(values: Values) -> Label:
    fishing, change = _fishing(values), values.number("change")
    if change == -100:
        return T("{fishing} closed all year", fishing=fishing)
    if change > 0:
        return T("{fishing}: {percent:.12g}% more nets", fishing=fishing, percent=change)
    return T("{fishing}: {percent:.12g}% fewer nets", fishing=fishing, percent=-change)


def closure(values: Values) -> Label:
    dates = days.show_days(values.text("days"))
    return T("{fishing} closed: {dates}", fishing=_fishing(values), dates=dates)


def landing_size(values: Values) -> Label:
    words = T("Eels under {n:.4g} cm are released", n=values.number("length_mm") / 10)
    return T("{name} ({value})", name=words, value=values.text("gear")) if values["gear"] else words


def gates(values: Values) -> Label:
    months = [month_name(month) for month in sorted(set(map(int, values.several("months"))))]
    when = T("all year") if len(months) == 12 else T("in {months}", months=months or None)
    if values["gates"] is None:
        return T("Free passage at the gates {when}", when=when)
    return T("Gates open {when}: {gates:.12g}", when=when, gates=values.number("gates"))


def turbines(values: Values) -> Label:
    if percent := values.number("mortality"):
        return T("Turbines kill {percent:.12g}% of the leaving silver eels", percent=percent)
    return T("Turbines kill no eel")


def recruitment(values: Values) -> Label:
    if values["level"] is None:
        return T("Enough glass eels arrive to fill the habitat")
    return T("Glass eel arrivals at {percent:.12g}% of the series", percent=values.number("level"))
