"""Quantities that a file gives in another form: an area as its sides, a mortality as survival."""

import re
from collections.abc import Iterator
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.table import LATITUDE, LONGITUDE, Cell, Column, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning import scaling
from eeldesk.importing.meaning.fields import ValueReader
from eeldesk.importing.questions import Doubt, Interview
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import mentions, own_subject, rank_of
from eeldesk.importing.terms.units import UNITS, dimension_of, own_unit
from eeldesk.importing.terms.words import fold, words
from eeldesk.importing.values.numbers import read_number

#: A Shapefile cuts these names short. One that names another fish is not about eels.
_PASSABLE = re.compile(r"^(eels? )?(passab|franchissa)\w*( (for |to )?(eels?|anguilles?))?$")
_SEXAGESIMAL = re.compile(
    r"([-NSEWO]?) ?(\d+) ?[°º] ?(\d+(?:\.\d+)?) ?['’′] ?(?:(\d+(?:\.\d+)?) ?[\"”″'’]*)? ?([NSEWO]?)"
)
_YES, _NO = ("yes", "y", "true", "oui", "o", "vrai"), ("no", "n", "false", "non", "faux")
_OF_A_REACH = {"reach", "river", "mean", "average", "wetted", "moyenne", "mouillee", "troncon"}


def _side(plan: Plan, subject: str) -> Field | None:
    """The one field that gives a reach's length, or its width."""
    found = plan.frame.about(subject) or [
        field
        for field in plan.frame.about("")
        if subject in mentions(field.name) and dimension_of(field.unit) == "length"
    ]
    found = [f for f in found if len(found) == 1 or _OF_A_REACH.intersection(words(f.name))]
    return found[0] if len(found) == 1 else None


def _derivable(plan: Plan, spec: TableSpec) -> Iterator[tuple[Column, list[Field]]]:
    """The columns that could be worked out, each with the fields from which."""
    about = {own_subject(column): column for column in reversed(spec.columns)}
    length, width = _side(plan, "length"), _side(plan, "width")
    if (area := about.get("area")) and "width" not in about and length and width:
        yield area, [length, width]
    survival = plan.frame.about("survival")
    if (mortality := about.get("mortality")) and own_unit(mortality) == "%" and len(survival) == 1:
        yield mortality, survival


def _opposite(cell: Raw) -> Raw:
    """Any other word or class is left for the user to explain."""
    said, number = fold(as_text(cell)), read_number(cell)
    if said in _YES or (number and 0 < number.value <= 1):
        return "no"
    return "yes" if said in _NO or (number and number.value == 0) else cell


def _add_impassable(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    """Inventories more often say whether a barrier is passable than whether it is not."""
    lacks_it = "impassable" in {column.name for column in spec.columns} - plan.titles.keys()
    found = (
        [f for f in plan.spare() if _PASSABLE.search(" ".join(words(f.name)))] if lacks_it else []
    )
    # In a scale of classes, 0 may as well be the easiest as the hardest.
    if len(found) != 1 or any((n := read_number(c)) and n.value > 1 for c in set(found[0].cells)):
        return
    title = f"≠ {found[0].title}"
    if interview.given("column", "impassable") in (None, title):
        cells = list(map(_opposite, found[0].cells))
        plan.frame = plan.frame.adding(Field(title=title, header="", cells=cells))
        plan.titles["impassable"], plan.sources[found[0].title] = title, spec.column("impassable")
        text = T("A barrier stops young eels where “{title}” says no, or 0.", title=found[0].title)
        interview.tell("column", text, "impassable")


def _decimal_degrees(cell: Raw) -> Raw:
    if not (found := _SEXAGESIMAL.fullmatch(as_text(cell).strip().upper().replace(",", "."))):
        return cell
    before, degrees, minutes, seconds, after = found.groups("0")
    if max(float(minutes), float(seconds)) >= 60:
        return cell
    sign = -1 if {before, after} & set("-SWO") else 1
    return sign * (int(degrees) + float(minutes) / 60 + float(seconds) / 3600)


def _add_decimal_degrees(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    """Coordinates written in degrees, minutes and seconds."""
    for column in spec.columns:
        if column.name not in (LONGITUDE.name, LATITUDE.name) or column.name in plan.titles:
            continue
        for field in (f for f in plan.spare() if rank_of(f.name, column) is not None):
            cells, title = list(map(_decimal_degrees, field.cells)), f"{field.title} → °"
            if cells != list(field.cells) and interview.given("column", column.name) in (
                None,
                title,
            ):
                plan.frame = plan.frame.adding(Field(title=title, header="", cells=cells))
                plan.titles[column.name], plan.sources[field.title] = title, column
                break


def add_derived_fields(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    """Give each such column that has no field an empty one, which `derive_values` fills."""
    _add_impassable(plan, spec, interview)
    _add_decimal_degrees(plan, spec, interview)
    for column, sources in _derivable(plan, spec):
        plan.sources |= {field.title: column for field in sources}
        title = " × ".join(field.title for field in sources)
        title = title if len(sources) > 1 else f"100% − {title}"
        if column.name not in plan.titles and interview.given("column", column.name) in (
            None,
            title,
        ):
            made = Field(
                title=title, header="", cells=[""] * len(plan.frame), unit=own_unit(column)
            )
            plan.frame = plan.frame.adding(made)
            plan.titles[column.name] = title


def derive_values(state: ReadingState) -> Iterator[Doubt]:
    """Fill the empty cells of an area or a mortality."""
    for column, sources in _derivable(state.plan, state.spec):
        cells = state.columns.get(column.name, [])
        if None not in cells:
            continue
        if len(sources) == 1:
            survival = _values(state, sources[0], replace(column, label=T("Survival")))
            found = [100 - n if isinstance(n, int | float) else n for n in survival]
            text = T("Mortality was taken as 100% less “{title}”.", title=sources[0].title)
        else:
            sides = []
            for field, name in zip(sources, ("length", "width"), strict=True):
                side = replace(column, name=f"{column.name}/{name}", unit="m", maximum=None)
                if field.unit is None:
                    yield _unit_of_side(field, side.name, "m" if name == "width" else None)
                    field = replace(field, unit=state.interview.answer_to("unit", side.name) or "m")
                sides.append(_in_metres(state, field, side))
            size = UNITS[own_unit(column) or "m2"].size
            found = [_product(a, b, size) for a, b in zip(*sides, strict=True)]
            text = T(
                "Areas were worked out as “{a}” times “{b}”.",
                a=sources[0].title,
                b=sources[1].title,
            )
        if any(cell is None and new is not None for cell, new in zip(cells, found, strict=True)):
            state.interview.note(text)
        state.columns[column.name] = [
            cell if cell is not None else round(new, 10) if isinstance(new, float) else new
            for cell, new in zip(cells, found, strict=True)
        ]


def _unit_of_side(field: Field, subject: str, guess: str | None) -> Doubt:
    return Doubt(
        "unit",
        T("Unit of “{name}”", name=field.title),
        [Choice("km", "km"), Choice("m", "m")],
        T("“{title}” has no unit. Which is it?", title=field.title),
        subject=subject,
        guess=guess,
    )


def _in_metres(state: ReadingState, field: Field, side: Column) -> list[Cell]:
    values = ValueReader(state.book, state.frame, {field.title: side}, state.interview).read(
        field, side
    )
    units = scaling.row_units(field, values, None) or [None] * len(field.cells)
    metres: list[Cell] = []
    for cell, own in zip(values.cells, units, strict=True):
        unit = own or field.unit or ""
        if isinstance(cell, int | float):
            is_length = dimension_of(unit) == "length" and unit in UNITS
            cell = cell * UNITS[unit].size / UNITS["m"].size if is_length else f"{cell:g} {unit}"
        metres.append(cell)
    return metres


def _values(state: ReadingState, field: Field, column: Column) -> list[Cell]:
    column = replace(column, name=f"{column.name}/survival")
    reader = ValueReader(state.book, state.frame, {field.title: column}, state.interview)
    values = reader.read(field, column)
    by_row = scaling.row_units(field, values, None)
    return scaling.converted(values.cells, field, by_row, column, state.interview, {})


def _product(length: Cell, width: Cell, size: float) -> Cell:
    """A side that is not a number stays in the cell, so that it is reported."""
    if isinstance(length, int | float) and isinstance(width, int | float):
        return length * width / size if min(length, width) >= 0 else min(length, width)
    return next((side for side in (length, width) if isinstance(side, str)), None)
