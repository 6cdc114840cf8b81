"""The figures of each year."""

from eeldesk.core.result import ResultTable
from eeldesk.core.text import _, spans
from eeldesk.reports.brief import tables
from eeldesk.reports.brief.chapter import Chapter
from eeldesk.reports.brief.subjects import Subject, period_of, table_named

_BIOMASS = (
    "b0_kg", "bbest_kg", "bcurrent_kg", "bcurrent_kg_low", "bcurrent_kg_high",
    "without_stocking_kg", "bcurrent_percent", "bcurrent_percent_low", "bcurrent_percent_high",
)  # fmt: skip
_MORTALITY = ("sum_a", "sum_a_low", "sum_a_high", "sum_f", "sum_h", "survival_percent")
_SHOWN_AS_NIL, _CLEARLY_ABOVE = 0.005, 1.005
_RATES = {"sum_a": "ΣA", "sum_f": "ΣF", "sum_h": "ΣH"}


def write(page: Chapter, subject: Subject) -> None:
    main = subject.part.main
    page.section(subject.part)
    if subject.part.is_model:
        by_year = (t for t in (main.tables if main else ()) if t.role == "detail" and _is_yearly(t))
        page.table(next(by_year, None))
        return
    biomass, mortality = table_named(main, "biomass"), table_named(main, "mortality")
    if biomass or mortality:
        page.introduce(_about_the_period(period_of(main)))
    if biomass:
        shown = tables.only(biomass, "year", *_BIOMASS).replace(caption=_above_b0(biomass))
        cells = {column.name: column.cells for column in shown.columns}
        is_stocked = cells.get("without_stocking_kg") != cells.get("bcurrent_kg")
        page.table(shown if is_stocked else tables.without(shown, "without_stocking_kg"))
    if mortality:
        shown = tables.in_whole_percent(tables.only(mortality, "year", *_MORTALITY))
        page.table(shown.replace(caption=_gaps(mortality)))
    elif biomass:
        page.say(
            (
                _("No year has a figure for mortality, because the human impacts are unknown."),
                "fine",
            )
        )


def _about_the_period(period: str) -> str:
    if not period or period.isdigit():
        return ""
    return _(
        "The verdicts are about the mean of {period}. The figure of a single year rests on fewer "
        "data, and is less sure.",
        period=period,
    )


def _above_b0(biomass: ResultTable) -> str:
    cells = {column.name: column.cells for column in biomass.columns}

    def years_above(name: str) -> list[int]:
        rows = zip(biomass.cells("year"), cells.get(name, ()), cells.get("b0_kg", ()), strict=False)
        return [int(year) for year, kg, b0 in rows if kg and b0 and kg > _CLEARLY_ABOVE * b0]

    said = []
    if years := years_above("bbest_kg"):
        words = _(
            "Bbest is above B0 in {years}. B0 stands for an average year, which a good year or a "
            "lucky survey can exceed.",
            years=spans(years),
        )
        said.append(words)
        pairs = zip(cells["bbest_kg"], cells["b0_kg"], strict=True)
        if sum(kg / b0 - _CLEARLY_ABOVE for kg, b0 in pairs if kg is not None and b0) > 0:
            said.append(_("Even the mean of all the years is above B0, so B0 may be too low."))
    if years_above("bcurrent_kg_high"):
        said.append(_("An interval that passes 100% shows how little one year’s data can tell."))
    return " ".join(said)


def _gaps(mortality: ResultTable) -> str:
    said = []
    if names := [term for name, term in _RATES.items() if name in mortality.empty_columns]:
        said.append(_("No year has a figure for {names}.", names=names))
    if any(None in column.cells for column in mortality.columns if column.name in _RATES):
        said.append(_("A mortality has no value in a year in which no silver eel left."))
    rates = (cell for column in mortality.columns if column.name in _RATES for cell in column.cells)
    if any(isinstance(rate, float) and rate < -_SHOWN_AS_NIL for rate in rates):
        said.append(_("A mortality can be negative in a year when eels held back earlier leave."))
    return " ".join(said)


def _is_yearly(table: ResultTable) -> bool:
    years = table.columns[0].cells if table.columns and table.columns[0].kind == "year" else ()
    return 0 < len(years) == len(set(years))
