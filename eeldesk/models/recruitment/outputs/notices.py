"""What the reader of an estimate should know about the data behind it."""

from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator
from statistics import median

from eeldesk.core.builders import note, warning
from eeldesk.core.inputs import Inputs
from eeldesk.core.result import Notice
from eeldesk.core.text import T, Text, spans
from eeldesk.models.recruitment.inputs.study import USUAL_EFFICIENCY, seasons, states_efficiency
from eeldesk.models.recruitment.model.monitoring import Monitoring

#: About the share of a season that a missing month takes away. It is used to rank the notice.
_SHORT_SEASON = 0.15


def of_the_data(inputs: Inputs, study: Monitoring) -> Iterator[Notice]:
    if study.zeros:
        text = T(
            "The model cannot use values of zero, so these were left out: {listed}. Poor years "
            "may look better than they were.",
            listed=[with_years(name, years) for name, years in study.zeros.items()],
        )
        zeros = sum(map(len, study.zeros.values()))
        share = zeros / (zeros + sum(len(survey.years) for survey in study.surveys))
        yield warning(text, table="observations", effect=share)
    listed, used = inputs.tables["series"].texts("series"), {s.name for s in study.surveys}
    if idle := [name for name in listed if name not in used]:
        text = T("These series have no value above zero in the years used: {names}.", names=idle)
        yield warning(text, table="series", effect=len(idle) / len(listed))
    observed = dict.fromkeys(inputs.tables["observations"].texts("series"))
    if unlisted := [name for name in observed if name not in listed]:
        text = T("Left out, as they are not in the table of series: {names}.", names=unlisted)
        yield note(text, table="series")
    seen = {year for survey in study.surveys for year in survey.years}
    if unseen := [year for year in study.years if year not in seen]:
        text = T(
            "No series covers {years}: they are filled in from the years around.",
            years=spans(unseen),
        )
        yield note(text, table="observations")
    yield from _of_efficiencies(inputs, used)
    yield from _of_months(inputs, "observations", "series", "value")
    yield from _of_months(inputs, "catches", "zone", "catch_kg")


def with_years(name: Text | str, years: Iterable[int]) -> Text:
    return T("{name} ({years})", name=name, years=spans(years))


def _of_efficiencies(inputs: Inputs, used: set[str]) -> Iterator[Notice]:
    rows = [row for row in inputs.tables["series"].rows() if row["series"] in used]
    scaling = sum(row["kind"] != "relative" for row in rows)
    for kind, usual in USUAL_EFFICIENCY.items():
        if names := [r["series"] for r in rows if r["kind"] == kind and not states_efficiency(r)]:
            text = T(
                "The share of the arrivals taken by {names} was not entered, so a provisional "
                "{low}% to {high}% was assumed. The tonnes depend directly on it. Enter the lowest "
                "and highest efficiency of each site.",
                names=names,
                low=100 * usual.low,
                high=100 * usual.high,
            )
            yield warning(text, table="series", effect=len(names) / scaling)
    if names := [
        r["series"] for r in rows if r["kind"] not in USUAL_EFFICIENCY and states_efficiency(r)
    ]:
        text = T(
            "The efficiency entered for {names} was not used: it applies only to trap counts and "
            "fishery catches.",
            names=names,
        )
        yield warning(text, table="series", effect=min(len(names) / scaling, 1))


def _of_months(inputs: Inputs, name: str, owner: str, value: str) -> Iterator[Notice]:
    table = inputs.tables.get(name)
    if table is None or not table.has("month"):
        return
    months: dict[str, Counter[int]] = defaultdict(Counter)
    for row, year in zip(table.rows(), seasons(table, inputs.values), strict=True):
        if row["month"] is not None and row[value] is not None:
            months[str(row.get(owner) or "")][year] += 1
    short = [
        with_years(who or T("Whole area"), years)
        for who, counts in months.items()
        if (years := [year for year, count in counts.items() if count < median(counts.values())])
    ]
    text = T("Monthly figures were added up by season, each counted in the year in which it ends.")
    yield note(text, parameter="season_first_month")
    if short:
        text = T(
            "These seasons have fewer months than usual, so their totals may be too low: {listed}.",
            listed=short,
        )
        yield warning(text, table=name, effect=_SHORT_SEASON)
