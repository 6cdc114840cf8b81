"""The input tables: a list with their origins, then each in full."""

from eeldesk.core.monitor import Monitor
from eeldesk.core.standing import STANDINGS, UNSURE
from eeldesk.core.table import Column, Table, TableSpec
from eeldesk.core.text import _, with_unit
from eeldesk.reports.excel.cells import EXACT, Cell, Content, as_date, fixed
from eeldesk.reports.excel.sheet import Line
from eeldesk.reports.excel.table import Field, write_table
from eeldesk.reports.sections.report import Part, Report


def write(report: Report, monitor: Monitor) -> None:
    owners = [part for part in report.parts if report.workspace.tables(part.node.id)]
    if not owners:
        return
    about = _("Each table of data, and where it came from")
    sheet = report.page(_("Input tables"), about, (190, 66, 94, 310), _("Inputs"))
    names = (_("Table"), _("Rows"), _("Standing"), _("Origin"))
    sheet.header([Cell(name, "header", right=name is names[1]) for name in names])
    for number, part in enumerate(owners):
        monitor.report(number / len(owners))
        sheet.add(*sheet.paragraphs([(part.title, "group"), *part.changed]), ahead_pt=40)
        used = report.workspace.inputs(part.node.id).tables
        for spec in part.node.described.tables:
            if (table := report.workspace.tables(part.node.id).get(spec.name)) is None:
                continue
            origin = str(table.origin.note)
            if spec.name not in used:
                origin = f"{_('Not used with the present settings.')} {origin}"
            standing = table.origin.standing
            sheet.add(
                [
                    Cell(spec.label, "link", link=_table(report, part, spec, origin, monitor)),
                    Cell(len(table), shown_as=fixed(0)),
                    Cell(STANDINGS[standing], "unsure" if standing in UNSURE else "cell"),
                    Cell(origin, "note"),
                ]
            )


def _table(report: Report, part: Part, spec: TableSpec, origin: str, monitor: Monitor) -> str:
    """Write a table's sheet, and give its name."""
    table = report.workspace.tables(part.node.id)[spec.name]
    wanted = _("{number} Data – {table}", number=part.number, table=spec.label)
    name = report.enter(wanted, _("{name}: {value}", name=part.name, value=spec.label), _("Inputs"))
    standing = _("{name}: {value}", name=_("Standing"), value=STANDINGS[table.origin.standing])
    above: list[Line] = [
        (spec.label, "title"),
        (_("{part} – input table", part=part.title), "subheading"),
        *part.changed,
        (f"{standing}. {origin}", "caution" if table.origin.standing in UNSURE else "small"),
    ]
    fields = [_field(column, table) for column in spec.columns if table.has(column.name)]
    write_table(report.book, name, above, fields, "", monitor)
    return name


def _field(column: Column, table: Table) -> Field:
    cells: list[Content] = list(table.cells(column.name))
    if column.kind == "date":
        cells = [as_date(cell) for cell in cells]
    elif column.kind == "choice":
        labels: dict[Content, Content] = {c.value: str(c.label) for c in column.choices}
        cells = [labels.get(cell, cell) for cell in cells]
    formats = [None if column.kind == "date" else EXACT] * len(cells)
    return Field(with_unit(column.label, column.unit), cells, formats)
