"""The one reader behind the import dialog, the paste action and the command line."""

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.layout import ices
from eeldesk.importing.layout.choosing import chosen_frame
from eeldesk.importing.meaning.columns import read_columns
from eeldesk.importing.meaning.faults import check_cells_of, resolve_repeats
from eeldesk.importing.meaning.leftovers import account_for
from eeldesk.importing.meaning.mapping import plan_for
from eeldesk.importing.meaning.rows import select_rows
from eeldesk.importing.questions import Interview
from eeldesk.importing.reading import Reading, Request, Work
from eeldesk.importing.summary import summary_of


def read(source: Source, request: Request, monitor: Monitor | None = None) -> Reading:
    """Whatever is wrong with the file comes back as problems. Raises only `Cancelled`."""
    interview = Interview(request.options)
    reading, other_fish = Reading(), 0
    monitor = monitor or Monitor()
    if request.options.earlier:
        interview.note(T("The answers given for the last file were used wherever they apply."))
    try:
        book = source.open(interview, monitor)
        chosen = chosen_frame(book, request.spec, request.related, interview, monitor)
        if chosen:
            reading.frame, reading.sheet = chosen
            work = Work(book, request, interview, reading)
            _fill(work, monitor)
            other_fish = work.other_fish
    except InputError as error:
        reading.table, reading.problems = Table(), list(error.problems)
    except MemoryError:
        text = T(
            "The computer has too little free memory to read this file. Close other programs, "
            "or copy the rows and columns you need into a new file."
        )
        reading = Reading(problems=[Problem(text=text)])
    if len(reading.table):
        reading.table = reading.table.model_copy(update={"origin": Origin(note=source.name)})
    reading.questions, reading.notes = list(interview.questions.values()), interview.notes
    if reading.is_ready:
        reading.summary = summary_of(request.spec, reading.table, other_fish)
    return reading


def _fill(work: Work, monitor: Monitor) -> None:
    spec, reading, interview = work.spec, work.reading, work.interview
    if not reading.frame.fields:
        raise InputError(T("The file is empty."))
    if not len(reading.frame):
        raise InputError(T("There are headers, but no rows of data below them."))
    plan = plan_for(reading.frame, spec, work.request.related, interview)
    reading.titles = plan.titles
    select_rows(work, plan)
    if not len(reading.frame) and not interview.is_open:
        raise InputError(T("No row of data is left to import."))
    monitor.check()
    columns = read_columns(work)
    monitor.check()
    check_cells_of(work, columns)
    if spec.key and not plan.lacking(spec):
        resolve_repeats(work, plan)
    plan.frame = reading.frame
    account_for(work, plan.spare())
    if interview.is_open:  # Faults are likely to come from what is not yet answered.
        reading.problems = []
    ices.warn_of_quality(reading.frame, interview)
