"""The figures of each year."""

from collections.abc import Callable, Iterable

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
#: The columns that follow from the silver eels that reach the sea in the year.
_OF_THE_RUN = ("sum_a", "sum_a_low", "sum_a_high", "sum_h", "survival_percent")
_RATES = {"sum_a": "ΣA", "sum_f": "ΣF", "sum_h": "ΣH"}


def write(page: Chapter, subject: Subject) -> None:
    main = subject.part.main
    page.section(subject.part)
    if subject.part.is_model:
        by_year = (t for t in (main.tables if main else ()) if t.role == "detail" and _is_yearly(t))
        page.table(next(by_year, None))
        return
    biomass, mortality = table_named(main, "biomass"), table_named(main, "mortality")
    period = period_of(main)
    # A single year, or one figure for all the years, would only repeat the first page.
    if len(biomass or mortality or ()) < 2 or (mortality and not biomass and _is_flat(mortality)):
        return
    if period and not period.isdigit():
        page.introduce(_("The verdicts are about the mean of {period}.", period=period))
    if biomass:
        shown = tables.only(biomass, "year", *_BIOMASS).replace(caption=_above_b0(biomass))
        cells = {column.name: column.cells for column in shown.columns}
        is_stocked = cells.get("without_stocking_kg") != cells.get("bcurrent_kg")
        page.table(
            _marked(shown if is_stocked else tables.without(shown, "without_stocking_kg"), biomass)
        )
    if mortality:
        page.table(
            tables.with_rounding_noted(_marked(_mortality(mortality, biomass, period), mortality))
        )
    elif biomass:
        page.say(
            (
                _("No year has a figure for mortality, because the human impacts are unknown."),
                "fine",
            )
        )


def _is_flat(mortality: ResultTable) -> bool:
    rates = tables.only(mortality, *_RATES).columns
    return all(len({cell and round(cell, 2) for cell in each.cells}) == 1 for each in rates)


def _in_words(years: Iterable[int]) -> str:
    *first, last = spans(years)
    return _("{some} and {last}", some=first, last=last) if first else last


def _marked(shown: ResultTable, whole: ResultTable) -> ResultTable:
    """With a column that marks the years for which some model had no data of its own."""
    filled = next((each for each in whole.columns if each.name == "filled_for"), None)
    if filled is None:
        return shown
    years: dict[str, list[int]] = {}
    for year, names in zip(whole.cells("year"), filled.cells, strict=True):
        if names:
            years.setdefault(str(names), []).append(int(year))
    said = [
        _(
            "In {years}, some figures are copied from other years ({names}).",
            years=_in_words(each),
            names=names,
        )
        for names, each in years.items()
    ]
    marks = filled.replace(
        label=_("Partly copied"), cells=[_("yes") if each else None for each in filled.cells]
    )
    year, *rest = shown.columns
    caption = " ".join((*said, str(shown.caption))).strip()
    return shown.replace(columns=(year, marks, *rest), caption=caption)


def _above_b0(biomass: ResultTable) -> str:
    cells = {column.name: column.cells for column in biomass.columns}

    def years_above(name: str) -> list[int]:
        rows = zip(biomass.cells("year"), cells.get(name, ()), cells.get("b0_kg", ()), strict=False)
        return [int(year) for year, kg, b0 in rows if kg and b0 and kg > _CLEARLY_ABOVE * b0]

    said = []
    if years := years_above("bbest_kg"):
        words = _(
            "Bbest is above B0 in {years}. B0 may therefore be too low, and the share of pristine "
            "too high.",
            years=_in_words(years),
        )
        said.append(words)
    if years_above("bcurrent_kg_high"):
        said.append(_("An interval that passes 100% shows how little one year’s data can tell."))
    return " ".join(said)


def _years_where(table: ResultTable | None, name: str, test: Callable[[float], bool]) -> list[int]:
    cells = {column.name: column.cells for column in table.columns} if table else {}
    rows = zip(cells.get("year", ()), cells.get(name, ()), strict=False)
    return [int(year) for year, cell in rows if cell is not None and test(cell)]


def _mortality(table: ResultTable, biomass: ResultTable | None, period: str = "") -> ResultTable:
    """Blank where eels held back earlier leave too, which would make a mortality negative,
    and where none leaves, which would read as a survival of nil.
    """
    late = {
        year
        for name in ("sum_a", "sum_h")
        for year in _years_where(table, name, lambda rate: rate < -_SHOWN_AS_NIL)
    }
    said = []
    if names := [term for name, term in _RATES.items() if name in table.empty_columns]:
        said.append(_("No year has a figure for {names}.", names=names))
    if years := _years_where(biomass, "bcurrent_kg", lambda kg: kg == 0):
        words = _(
            "No silver eel reached the sea in {years}, so only the mortality from fishing can be "
            "calculated.",
            years=_in_words(years),
        )
        said.append(words)
    if late:
        words = _(
            "In {years}, eels held back in earlier years reached the sea too, which hides the "
            "year’s own mortality.",
            years=_in_words(late),
        )
        said.append(words)
    blank = late.union(years)
    if blank and period and not period.isdigit():
        said.append(_("The ΣA of the verdict is for {period} taken together.", period=period))
    shown = tables.in_whole_percent(tables.only(table, "year", *_MORTALITY))
    columns = []
    for column in shown.columns:
        rows = zip(shown.cells("year"), column.cells, strict=True)
        cells = [None if year in blank and column.name in _OF_THE_RUN else it for year, it in rows]
        # The 40% target is not about survival, which needs no decimal to stay clear of it.
        target = 0.0 if column.name == "survival_percent" else column.target
        columns.append(column.replace(cells=cells, target=target))
    return shown.replace(columns=tuple(columns), caption=" ".join(said))


def _is_yearly(table: ResultTable) -> bool:
    years = table.columns[0].cells if table.columns and table.columns[0].kind == "year" else ()
    return 0 < len(years) == len(set(years))
