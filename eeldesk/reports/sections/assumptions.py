"""Every warning and note of every result."""

from eeldesk.core.text import _
from eeldesk.reports.excel.cells import Cell
from eeldesk.reports.sections.report import Report


def write(report: Report) -> None:
    about = _("What was assumed, and what may change the conclusions")
    sheet = report.page(_("Assumptions and warnings"), about, (104, 556))
    sheet.say(
        _("The assumptions of each method are on the sheet “{name}”.", name=_("Methods")), "small"
    )
    sheet.header([Cell(_("Kind"), "header"), Cell(_("What to know"), "header")])
    for part in report.parts:
        if part.absence:
            sheet.add(*sheet.paragraphs([(part.title, "group"), (part.absence, "alert")]))
        for run in part.runs:
            above = sheet.paragraphs([(part.title_of(run), "group"), *run.alerts])
            sheet.add(*above, ahead_pt=45)
            notices = run.result.notices
            for notice in sorted(notices, key=lambda notice: notice.level != "warning"):
                warns = notice.level == "warning"
                kind = Cell(_("Warning"), "unsure") if warns else Cell(_("Note"))
                sheet.add([kind, Cell(notice.text)])
            if not notices and not run.alerts:
                sheet.add([Cell(), Cell(_("Nothing to report."))])
