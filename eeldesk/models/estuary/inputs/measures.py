"""Management measures, the paper's seven scenarios, and what measures do to the effort."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import replace
from functools import partial

import numpy as np

from eeldesk.core import days
from eeldesk.core.arrays import Flags, Floats
from eeldesk.core.habitat.adjustable import fewer_deaths, less_fishing
from eeldesk.core.inputs import Inputs
from eeldesk.core.parameters import Choice, Parameter, Value, Values
from eeldesk.core.problems import Problem
from eeldesk.core.scenarios import Measure, MeasureSpec, Scenario, ScenarioSet
from eeldesk.core.text import Label, T, Text
from eeldesk.models.estuary.inputs.defaults import WEEKDAYS
from eeldesk.models.estuary.inputs.estuary import Estuary, Gears, Season
from eeldesk.models.estuary.model.dates import Calendar

QUOTA = "quota"
QUOTA_NEEDS_KG = T("A catch quota needs the recruitment in kilograms.")
_FISHERIES = Choice("(fisheries)", T("All fisheries"))
_INTAKES = Choice("(intakes)", T("All intakes"))
_BOTH = Choice("(all)", T("Fisheries and intakes"))
_EVERYWHERE = Choice("(all)", T("The whole estuary"))


def _gear_names(kinds: tuple[str, ...], inputs: Inputs) -> list[Choice]:
    table = inputs.tables.get("gears")
    pairs = zip(table.texts("gear"), table.texts("kind"), strict=True) if table else ()
    return [Choice(name, name) for name, kind in pairs if name and kind in kinds]


def _area_names(inputs: Inputs) -> list[Choice]:
    table = inputs.tables.get("areas")
    return [Choice(name, name) for name in (table.texts("area") if table else ()) if name]


def _lacks_gear(values: Values, inputs: Inputs) -> Problem | None:
    """Whether the estuary has none of the fisheries or intakes that a measure applies to."""
    chosen = values.get("gear", _FISHERIES.value)
    kinds = {
        _FISHERIES.value: ("fishery",),
        _INTAKES.value: ("intake",),
        _BOTH.value: ("fishery", "intake"),
    }.get(str(chosen))
    if kinds is None:
        return None  # One gear was chosen by its name.
    text = (
        T("This measure cannot act, because no glass eel fishery was entered. Enter the fishery.")
        if "fishery" in kinds
        else T(
            "This measure cannot act, because no water intake was entered. Enter the volume of "
            "water that it pumps."
        )
    )
    if inputs.values["setup"] != "simple":
        return None if _gear_names(kinds, inputs) else Problem(text=text, table="gears")
    names = [{"fishery": "licences", "intake": "intake_m3_day"}[kind] for kind in kinds]
    if any(inputs.values[name] for name in names):
        return None
    return Problem(text=text, parameter=names[0])


def _gear(kinds: tuple[str, ...], *groups: Choice) -> Parameter:
    return Parameter(
        name="gear",
        label=T("Applies to"),
        help=T("The gears or intakes that the measure acts on."),
        kind="choice",
        default=groups[0].value,
        choices=groups,
        choices_from=partial(_gear_names, kinds),
    )


_AREA = Parameter(
    name="area",
    label=T("Where"),
    help=T("The area in which the measure applies."),
    kind="choice",
    default=_EVERYWHERE.value,
    choices=(_EVERYWHERE,),
    choices_from=_area_names,
)
_SCOPE = (_gear(("fishery", "intake"), _FISHERIES, _INTAKES, _BOTH), _AREA)
_REDUCTION = Parameter(
    name="reduction_percent",
    label=T("Reduction"),
    unit="%",
    help=T("The share of the boats that stop fishing."),
    default=50.0,
    minimum=0,
    maximum=100,
)


def fewer_licences(percent: float) -> Label:
    if percent == 100:
        return less_fishing(T("glass eel fishing"))(percent)
    return T("{n:.4g}% fewer glass eel licences", n=percent)


def _in_words(cut: Callable[[float], Label], values: Values) -> Label:
    return _scoped(cut(values.number("reduction_percent")), values)


def _scoped(words: Label, values: Values) -> Label:
    """The measure, then its gear and its area unless it applies to them all."""
    every = (_FISHERIES.value, _INTAKES.value, _EVERYWHERE.value)
    named = [values.text(name) for name in ("gear", "area") if values[name] not in every]
    return T("{name} ({value})", name=words, value=named) if named else words


def _closed(when: Label, values: Values) -> Label:
    words = {
        _INTAKES.value: T("no pumping {when}", when=when),
        _BOTH.value: T("no glass eel fishing or pumping {when}", when=when),
        _FISHERIES.value: T("no glass eel fishing {when}", when=when),
    }.get(values.text("gear"), T("no glass eel taken {when}", when=when))
    return _scoped(words, values)


def _dates_in_words(values: Values) -> Label:
    dates = days.show_days(values.text("days"))
    return _closed(T("on these days: {days}", days=dates or None), values)


def _weekdays_in_words(values: Values) -> Label:
    names = [day.label for day in WEEKDAYS if day.value in values.several("weekdays")]
    return _closed(T("on these days: {days}", days=names or None), values)


def _half_month_in_words(values: Values) -> Label:
    when = {
        "first_half": T("from the 1st to the 15th of each month"),
        "second_half": T("from the 16th to the end of each month"),
        "even_days": T("every other day"),
    }
    return _closed(when[values.text("pattern")], values)


def _season_in_words(values: Values) -> Label:
    first, last = (days.show_days(values.text(name)) for name in ("opens", "closes"))
    return _closed(T("before {first} or after {last}", first=first, last=last), values)


def _quota_in_words(values: Values) -> Label:
    return T("glass eel catch limited to {n:,.10g} kg a season", n=values.number("quota_kg"))


MEASURES = (
    MeasureSpec(
        name="licences",
        wording=partial(_in_words, fewer_licences),
        lacks=_lacks_gear,
        label=T("Less glass eel fishing (fewer licences)"),
        help=T("Fewer boats fish on each day."),
        parameters=(_REDUCTION, _gear(("fishery",), _FISHERIES), _AREA),
        cost_follows="reduction_percent",
    ),
    MeasureSpec(
        name="closed_dates",
        wording=_dates_in_words,
        lacks=_lacks_gear,
        label=T("Closed dates"),
        help=T("No glass eels are taken on the days marked."),
        parameters=(
            Parameter(
                name="days",
                label=T("Closed days"),
                help=T("The same days are closed in every season."),
                kind="days",
                default="03-01..04-15",
            ),
            *_SCOPE,
        ),
    ),
    MeasureSpec(
        name="closed_weekdays",
        wording=_weekdays_in_words,
        lacks=_lacks_gear,
        label=T("Weekly closure"),
        help=T("No glass eels are taken on these days of the week."),
        parameters=(
            Parameter(
                name="weekdays",
                label=T("Closed days"),
                help=T("Days that are already closed stay closed."),
                kind="choices",
                choices=WEEKDAYS,
                default=("saturday", "sunday"),
            ),
            *_SCOPE,
        ),
    ),
    MeasureSpec(
        name="monthly_closure",
        wording=_half_month_in_words,
        lacks=_lacks_gear,
        label=T("Half of each month closed"),
        help=T("No glass eels are taken on half the days of each month."),
        parameters=(
            Parameter(
                name="pattern",
                label=T("Closed days"),
                help=T("The days of each month that are closed."),
                kind="choice",
                default="first_half",
                choices=(
                    Choice("first_half", T("1st to 15th")),
                    Choice("second_half", T("16th to the end")),
                    Choice("even_days", T("Even days")),
                ),
            ),
            *_SCOPE,
        ),
    ),
    MeasureSpec(
        name="open_season",
        wording=_season_in_words,
        lacks=_lacks_gear,
        label=T("Shorter season"),
        help=T(
            "Fishing stays open only between these two dates. Days that are already closed stay "
            "closed."
        ),
        parameters=(
            Parameter(
                name="opens",
                label=T("First open day"),
                help=T("Earlier days are closed."),
                kind="day",
                default="11-15",
            ),
            Parameter(
                name="closes",
                label=T("Last open day"),
                help=T("Later days are closed."),
                kind="day",
                default="01-31",
            ),
            *_SCOPE,
        ),
    ),
    MeasureSpec(
        name="intake_reduction",
        wording=partial(_in_words, fewer_deaths(T("glass eel mortality in water intakes"))),
        lacks=_lacks_gear,
        label=T("Fewer glass eels lost in water intakes"),
        help=T("Intakes pump less water, or screens keep glass eels out of them."),
        parameters=(
            replace(
                _REDUCTION,
                help=T(
                    "The share of the glass eels now killed by intakes that the measure spares."
                ),
            ),
            _gear(("intake",), _INTAKES),
            _AREA,
        ),
        cost_follows="reduction_percent",
    ),
    MeasureSpec(
        name=QUOTA,
        wording=_quota_in_words,
        lacks=_lacks_gear,
        label=T("Catch quota"),
        help=T("All fisheries close for the season once they have landed this much together."),
        parameters=(
            Parameter(
                name="quota_kg",
                label=T("Quota"),
                unit="kg",
                help=T("The most that may be landed in a season."),
                default=5000.0,
                minimum=0,
                maximum=1e8,
            ),
        ),
    ),
)
_SPECS = {spec.name: spec for spec in MEASURES}


def _closure(name: Text, kind: str, **values: Value) -> Scenario:
    return Scenario(
        name=name, measures=(Measure(kind=kind, values={**values, "gear": _BOTH.value}),)
    )


PAPER_SCENARIOS = ScenarioSet(
    label=T("Seven ways to halve fishing and pumping (Beaulaton and Briand 2007)"),
    scenarios=(
        Scenario(
            name=T("Licences and pumping halved"),
            measures=(
                Measure(kind="licences", values={"reduction_percent": 50.0}),
                Measure(kind="intake_reduction", values={"reduction_percent": 50.0}),
            ),
        ),
        _closure(T("Closed 1st to 15th each month"), "monthly_closure", pattern="first_half"),
        _closure(T("Closed from the 16th each month"), "monthly_closure", pattern="second_half"),
        _closure(T("Closed every other day"), "monthly_closure", pattern="even_days"),
        _closure(T("Open only 15 Nov to 31 Jan"), "open_season", opens="11-15", closes="01-31"),
        _closure(T("Open only 1 Jan to 15 Mar"), "open_season", opens="01-01", closes="03-15"),
        _closure(T("Open only 1 Feb to 15 Apr"), "open_season", opens="02-01", closes="04-15"),
    ),
)

#: A measure without its start year, as a key: its kind and all its values.
Rule = tuple[str, tuple[tuple[str, Value], ...]]


def rule(measure: Measure) -> Rule:
    return measure.kind, tuple(_SPECS[measure.kind].values(measure).items())


def in_the_data(measure: Measure, until: int) -> bool:
    """Whether the effort of the season ``until`` already shows a cut, which would then count twice.

    A closure or a quota cannot count twice, since applying it again changes nothing.
    """
    if measure.start_year is None or measure.start_year > until:
        return False
    return _SPECS[measure.kind].values(measure).get("reduction_percent", 100) != 100


def quota_kg(measures: Iterable[Measure]) -> float:
    quotas = (_SPECS[QUOTA].values(m).number("quota_kg") for m in measures if m.kind == QUOTA)
    return min(quotas, default=np.inf)


def units_under(estuary: Estuary, season: Season, rules: Sequence[Rule]) -> Floats:
    """A season's [day, area, gear] effort after the rules, none of which is a quota."""
    units = season.units
    for kind, items in rules:
        values = Values(dict(items))
        areas = np.array([values["area"] in (_EVERYWHERE.value, n) for n in estuary.areas.names])
        scope = areas[:, None] & _gears(estuary.gears, values.text("gear"))
        units = units * (1 - _removed(kind, values, season.calendar)[:, None, None] * scope)
    return units


def _gears(gears: Gears, chosen: str) -> Flags:
    if chosen == _FISHERIES.value:
        return gears.is_fishery
    if chosen == _INTAKES.value:
        return ~gears.is_fishery
    return np.array([chosen in (_BOTH.value, name) for name in gears.names])


def _removed(kind: str, values: Values, calendar: Calendar) -> Floats | Flags:
    """The share of each day's effort that a measure removes."""
    if kind == "closed_dates":
        return calendar.on(days.parse_days(values.text("days")))
    if kind == "closed_weekdays":
        return calendar.on_weekdays(values.several("weekdays"))
    if kind == "open_season":
        return ~calendar.between(values.text("opens"), values.text("closes"))
    if kind == "monthly_closure":
        day = calendar.days_of_month
        closed = {"first_half": day <= 15, "second_half": day > 15, "even_days": day % 2 == 0}
        return closed[values.text("pattern")]
    return np.full(len(calendar), values.number("reduction_percent") / 100)
