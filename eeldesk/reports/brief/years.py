"""The figures of each year."""

from eeldesk.core.result import ResultTable
from eeldesk.core.text import _
from eeldesk.reports.brief import tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, table_named

_BIOMASS = (
    "b0_kg", "bbest_kg", "bcurrent_kg", "bcurrent_kg_low", "bcurrent_kg_high",
    "without_stocking_kg", "bcurrent_percent", "bcurrent_percent_low", "bcurrent_percent_high",
)  # fmt: skip
_MORTALITY = ("sum_a", "sum_a_low", "sum_a_high", "sum_f", "sum_h", "survival_percent")
_RATES = {"sum_a": "ΣA", "sum_f": "ΣF", "sum_h": "ΣH"}


def write(page: Chapter, subject: Subject) -> None:
    main = subject.part.main
    page.section(subject.part)
    if subject.part.is_model:
        by_year = (t for t in (main.tables if main else ()) if t.role == "detail" and _is_yearly(t))
        page.table(next(by_year, None))
        return
    if biomass := table_named(main, "biomass"):
        shown = tables.only(biomass, "year", *_BIOMASS).replace(caption="")
        cells = {column.name: column.cells for column in shown.columns}
        is_stocked = cells.get("without_stocking_kg") != cells.get("bcurrent_kg")
        page.table(shown if is_stocked else tables.without(shown, "without_stocking_kg"))
    if mortality := table_named(main, "mortality"):
        page.table(tables.only(mortality, "year", *_MORTALITY).replace(caption=_gaps(mortality)))
    elif biomass:
        page.say((_("The mortality of each year is unknown, as the impacts are."), "fine"))


def _gaps(mortality: ResultTable) -> str:
    said = []
    if names := [term for name, term in _RATES.items() if name in mortality.empty_columns]:
        said.append(_("Unknown in every year: {names}.", names=names))
    if any(None in column.cells for column in mortality.columns if column.name in _RATES):
        said.append(_("A mortality has no value in a year in which no silver eel left."))
    return " ".join(said)


def _is_yearly(table: ResultTable) -> bool:
    years = table.columns[0].cells if table.columns and table.columns[0].kind == "year" else ()
    return 0 < len(years) == len(set(years))
