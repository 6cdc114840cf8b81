"""What stops a run, beyond the rules that the tables declare."""

from collections.abc import Iterable, Iterator, Mapping

from eeldesk.core.inputs import Inputs
from eeldesk.core.problems import Problem
from eeldesk.core.table import Cell, Table
from eeldesk.core.text import T, Text, nearest_name
from eeldesk.models.recruitment.inputs.study import (
    Study,
    efficiency,
    names_to_show,
    read_catchments,
)
from eeldesk.models.recruitment.model.monitoring import Catchments, Monitoring

_LEAST_YEARS, _MOST_YEARS = 3, 200
_MOST_NAMED = 10


def check(inputs: Inputs, task: str) -> list[Problem]:
    catchments = read_catchments(inputs.tables["catchments"])
    problems = [
        *_in_settings(inputs, catchments),
        *_in_series(inputs, catchments),
        *_unlisted(inputs),
        *_in_units(inputs),
        *_counted_twice(inputs, "observations", "series", "value"),
        *_counted_twice(inputs, "catches", "zone", "catch_kg"),
    ]
    return problems or list(_in_study(Study.of(inputs)))


def _nearest(name: str, known: Iterable[str]) -> Text | str:
    near = nearest_name(name, known)
    return "" if near is None else T(" Did you mean “{near}”?", near=near)


def _in_settings(inputs: Inputs, catchments: Catchments) -> Iterator[Problem]:
    for start, end in (("first_year", "last_year"), ("reference_start", "reference_end")):
        first, last = inputs.values.optional(start), inputs.values.optional(end)
        if first is not None and last is not None and first > last:
            text = T(
                "The period ends in {last}, before it starts in {first}.",
                first=int(first),
                last=int(last),
            )
            yield Problem(text=text, parameter=end)
    for name in names_to_show(inputs.values):
        if name not in catchments.index:
            text = T(
                "The catchment to show, “{name}”, is not in the table of catchments.{hint}",
                name=name,
                hint=_nearest(name, catchments.names),
            )
            yield Problem(text=text, parameter="show_catchments")


def _in_series(inputs: Inputs, catchments: Catchments) -> Iterator[Problem]:
    for number, row in enumerate(inputs.tables["series"].rows()):
        for column, fault in _row_faults(row, catchments):
            text = T("Series “{name}”: {fault}", name=row["series"], fault=fault)
            yield Problem(text=text, table="series", row=number, column=column)


def _row_faults(row: Mapping[str, Cell], catchments: Catchments) -> Iterator[tuple[str, Text]]:
    if row["catchment"] is None:
        if row.get("zone") is None and len(catchments.zones) > 1:
            yield "catchment", T("give its catchment or, if it surveys a whole zone, that zone.")
    elif row.get("zone") is not None:
        zone = catchments.zones[catchments.zone[catchments.index[str(row["catchment"])]]]
        if zone != str(row["zone"]):
            yield "zone", T("its catchment lies in “{a}”, not in “{b}”.", a=zone, b=row["zone"])
    if assumed := efficiency(row):
        if assumed.low > assumed.high:
            yield "prior_min", T("its lowest efficiency is above its highest.")
        if (row.get("prior_a") is None) != (row.get("prior_b") is None):
            missing = "prior_a" if row.get("prior_a") is None else "prior_b"
            yield missing, T("give both “Efficiency shape a” and “Efficiency shape b”, or neither.")


def _unlisted(inputs: Inputs) -> Iterator[Problem]:
    if inputs.values.flag("skip_unlisted"):
        return
    listed = inputs.tables["series"].texts("series")
    observed = inputs.tables["observations"].texts("series")
    unknown = [name for name in dict.fromkeys(observed) if name not in listed]
    for name in unknown[:_MOST_NAMED]:
        row = observed.index(name)
        text = T(
            "Observations, row {row}: “{name}” is not in the table of series.{hint}",
            row=row + 1,
            name=name,
            hint=_nearest(name, listed),
        )
        yield Problem(text=text, table="observations", row=row, column="series")
    if unknown:
        text = T(
            "Add each series to the table of series, or tick “Leave out unlisted series” "
            "(skip_unlisted)."
        )
        yield Problem(text=text, parameter="skip_unlisted")


def _in_units(inputs: Inputs) -> Iterator[Problem]:
    observations = inputs.tables["observations"]
    stated: dict[str, set[str]] = {}
    for row in observations.rows():
        if row["value"] is not None:
            stated.setdefault(str(row["series"]), set()).add(str(row.get("unit") or ""))
    for number, row in enumerate(inputs.tables["series"].rows()):
        name, own = str(row["series"]), str(row["unit"] or "")
        units = {unit or own for unit in stated.get(name, ())}
        unweighed = units & {"", "index"}
        if row["kind"] != "relative" and own and units - {own}:
            text = T(
                "Series “{name}” is in {a} in the table of series, but in {b} in the observations.",
                name=name,
                a=own,
                b=sorted(units - {own}),
            )
        elif row["kind"] != "relative" and unweighed:
            text = T(
                "Series “{name}” is not a relative index, so it needs a unit: "
                "kg, t, g or a number of glass eels.",
                name=name,
            )
        elif unweighed and units - unweighed:
            text = T("Only some values of series “{name}” have a unit of mass.", name=name)
        else:
            continue
        yield Problem(text=text, table="series", row=number, column="unit")


def _counted_twice(inputs: Inputs, name: str, owner: str, value: str) -> Iterator[Problem]:
    rows = list(inputs.tables.get(name, Table()).rows())
    monthly = {
        (row.get(owner), row["year"]) for row in rows if row.get("month") and row[value] is not None
    }
    for number, row in enumerate(rows):
        if (
            not row.get("month")
            and row[value] is not None
            and (row.get(owner), row["year"]) in monthly
        ):
            text = T(
                "Row {row} gives a total for {year}, which also has monthly figures. "
                "Keep one or the other.",
                row=number + 1,
                year=row["year"],
            )
            yield Problem(text=text, table=name, row=number, column="month")


def _in_study(study: Monitoring) -> Iterator[Problem]:
    observed = {year for survey in study.surveys for year in survey.years.tolist()}
    if len(observed) < _LEAST_YEARS:
        text = T(
            "Values above zero are needed for at least {n} of the years to use.", n=_LEAST_YEARS
        )
        yield Problem(text=text, table="observations")
        return
    if len(study.years) > _MOST_YEARS:
        text = T(
            "The observations run from {first} to {last}, which is over {n} years. "
            "Check these years, or set the first and last year to use.",
            first=min(observed),
            last=max(observed),
            n=_MOST_YEARS,
        )
        yield Problem(text=text, table="observations")
    for zone, name in enumerate(study.catchments.zones):
        if not study.scaling(zone):
            text = T(
                "The zone “{zone}” has no absolute estimate, trap count or fishery catch with a "
                "value above zero, so its recruitment cannot be put in tonnes. Add such a series, "
                "or join its catchments to a neighbouring zone.",
                zone=name,
            )
            yield Problem(text=text, table="series")
