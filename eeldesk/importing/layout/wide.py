"""A wide sheet, with series, years or months across, as one value a row."""

import re
from dataclasses import replace
from itertools import pairwise

from eeldesk.core.table import TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import Raw, as_text, check_cells
from eeldesk.importing.layout.across import choice_in_header
from eeldesk.importing.layout.frame import Field, Frame, first_few
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.questions import Interview
from eeldesk.importing.terms.headers import own_subject
from eeldesk.importing.terms.units import is_physical, split_header, unit_in_title
from eeldesk.importing.values.numbers import is_missing, read_number

_UNIT_AT_END = re.compile(r"\s*[(\[][^()\[\]]*[)\]]$|[\s_]+((en|in) )?([a-z]+|Kg|KG)$")


def _name_and_unit(field: Field) -> tuple[Raw, str | None]:
    """A header that is a value. "Adour_t" is in tonnes, but "Site G" is not in grams."""
    text = as_text(field.header)
    own = split_header(text)[1]
    end = _UNIT_AT_END.search(text)
    if own and end and (text[-1] in ")]" or is_physical(own)):
        return text[: end.start()], field.unit
    return field.header, None if field.unit == own else field.unit


def _flags_beside(frame: Frame, spread: list[Field]) -> list[Field]:
    """The columns of flags that follow each column of figures, as in FAO's exports."""
    fields = list(frame.fields.values())
    after = [second for first, second in pairwise(fields) if first in spread]
    names = {as_text(field.header) for field in after}
    are_flags = len(names) == 1 < len(spread) or all(field.subject == "flag" for field in after)
    is_words = not any(read_number(cell) for field in after for cell in field.sample)
    return after if len(after) == len(spread) and are_flags and is_words else []


def to_long_form(plan: Plan, spec: TableSpec, interview: Interview) -> Frame:
    """The long form of the plan's frame. The plan gains the titles of the two new fields."""
    frame, across = plan.frame, plan.across
    if across is None or spec.value_column is None:
        return frame
    value = spec.column(spec.value_column)
    spread = [frame.fields[title] for title in plan.spread]
    # In a table by date, an absent row can mean zero, so a cell marked as missing keeps its row.
    is_calendar = across.kind != "text" or any(c.kind == "date" for c in spec.columns if c.required)
    keeps_codes = is_calendar and (value.may_be_missing or not value.required)
    pairs = [
        (row, position)
        for position, field in enumerate(spread)
        for row, cell in enumerate(field.cells)
        if cell != "" and (not is_missing(cell) or (keeps_codes and as_text(cell)))
    ]
    if across.kind != "text":
        pairs.sort()
    flags = _flags_beside(frame, spread)
    gone = {*plan.spread, *(field.title for field in flags)}
    rest = {title: field for title, field in frame.fields.items() if title not in gone}
    check_cells(len(pairs) * (len(rest) + 2))
    headers = [_name_and_unit(field) for field in spread]
    if across.kind == "choice":
        headers = [(choice_in_header(as_text(f.header), across) or "", f.unit) for f in spread]
    titles = [spread[position].title for _row, position in pairs]
    names = Field(
        title=f"↔ {across.name}",
        header="",
        cells=[headers[position][0] for _row, position in pairs],
        aliases=(across.name,),
        group_label=across.label,
        subject=own_subject(across),
        titles=titles,
    )
    values = Field(
        title=f"↔ {value.name}",
        header="",
        cells=[spread[position].cells[row] for row, position in pairs],
        unit=unit_in_title(frame.title, value),
        titles=titles,
        units=[headers[position][1] for _row, position in pairs],
    )
    plan.titles |= {across.name: names.title, value.name: values.title}
    more = []
    if flags:
        cells = [flags[position].cells[row] for row, position in pairs]
        more.append(Field(title=f"↔ {flags[0].name}", header="", cells=cells, subject="flag"))
    if plan.upper or len({field.above for field in spread}) > 1:
        cells = [spread[position].above for _row, position in pairs]
        title = " / ".join(first_few(list(dict.fromkeys(field.above for field in spread)), 3))
        more.append(Field(title=title, header="", cells=cells, subject="variable", titles=titles))
        plan.titles |= {plan.upper.name: title} if plan.upper else {}
    if across.kind == "month" and not any(spec.column(n).kind == "year" for n in plan.titles):
        dated = any(re.search(r"\d\d\W+\w|\w\W+\d\d", as_text(name)) for name, _unit in headers)
        plan.titles |= {c.name: names.title for c in spec.columns if c.kind == "year" and dated}
    interview.tell(
        "across",
        T(
            "Each of these columns was read as a different “{name}”: {titles}.",
            name=across.label,
            titles=first_few(plan.spread),
        ),
    )
    if blank := len(frame) * len(spread) - len(pairs):
        interview.note(T("Empty cells that were skipped: {n:,}.", n=blank))
    return (
        replace(frame, fields=rest)
        .take([row for row, _position in pairs])
        .adding(names, values, *more)
    )
