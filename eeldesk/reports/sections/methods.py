"""The methods with their references, and what is needed to repeat each calculation."""

from collections.abc import Iterator, Sequence

from eeldesk import __version__
from eeldesk.core.text import Label, T, _, english
from eeldesk.reports.excel.cells import EXACT, Cell, as_date
from eeldesk.reports.sections.report import Part, Report

#: A paper is cited in its own language, but the Regulation has an official title in each.
_REGULATION = T(
    "Council Regulation (EC) No 1100/2007 of 18 September 2007 establishing measures for the "
    "recovery of the stock of European eel."
)


def texts(
    parts: Sequence[Part], left_out: tuple[str, ...] = ()
) -> Iterator[tuple[Label, list[str]]]:
    """Headings with their paragraphs: each kind's methods, none twice, then the references.

    Paragraphs whose English begins with one of ``left_out`` are skipped.
    """
    kinds = {part.node.kind: part.node.described for part in parts}.values()
    said: set[str] = set()
    for kind in kinds:
        kept = [each for each in kind.methods if not english(each).startswith(left_out)]
        if paragraphs := [words for method in kept if (words := str(method)) not in said]:
            yield kind.label, paragraphs
        said.update(paragraphs)
    if references := sorted({reference for kind in kinds for reference in kind.references}):
        yield (
            _("References"),
            [str(_REGULATION) if it == _REGULATION.id else it for it in references],
        )


def write(report: Report) -> None:
    about = _("Methods, references, and how to repeat the calculations")
    sheet = report.page(_("Methods"), about, (200, 120, 84, 62, 104, 90))
    for heading, paragraphs in texts(report.parts):
        sheet.heading(heading)
        for paragraph in paragraphs:
            sheet.say(paragraph)

    words = _(
        "This report was written by EelDesk {version}. The intervals come from random trials, "
        "which start from a number called the seed. The same project file, version and seed give "
        "the same figures again.",
        version=__version__,
    )
    names = (_("Part"), _("Calculation"), _("Seed"), _("Version"), _("Computed on"), _("State"))
    rows = [[Cell(name, "header", right=n in (2, 4)) for n, name in enumerate(names)]]
    for part in report.parts:
        if part.absence:
            rows.append([Cell(part.title), Cell(span=4), Cell(_("NO RESULT"), "bad")])
        for run in part.runs:
            stored = run.stored
            rows.append(
                [
                    Cell(part.title),
                    Cell(run.task.label),
                    Cell(stored.seed, shown_as=EXACT),
                    Cell(stored.program_version),
                    Cell(as_date(stored.made[:10])),
                    Cell(run.mark, "bad") if run.mark else Cell(_("up to date")),
                ]
            )
    sheet.gap()
    above = sheet.paragraphs([(_("Repeating the calculations"), "heading"), (words, "text")])
    sheet.add(*above, *rows)
