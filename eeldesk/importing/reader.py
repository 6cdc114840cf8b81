"""The one reader behind the import dialog, the paste action and the command line."""

from pathlib import Path

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError, Problem
from eeldesk.core.table import Origin, Table
from eeldesk.core.text import T
from eeldesk.importing.checks import run_checks
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.layout.frame import Frame
from eeldesk.importing.maps.coordinates import is_a_layer
from eeldesk.importing.maps.files import is_map
from eeldesk.importing.meaning.choosing import chosen_frame
from eeldesk.importing.meaning.mapping import plan_for
from eeldesk.importing.meaning.shapes import as_survey_sheet
from eeldesk.importing.questions import Interview
from eeldesk.importing.reading import Reading, ReadingState, Request, table_of
from eeldesk.importing.summary import summary_of


def read(source: Source, request: Request, monitor: Monitor | None = None) -> Reading:
    """Whatever is wrong with the file comes back as problems. Raises only `Cancelled`.

    A survey with a row for each pass, species or fish is gathered into a row for each visit.
    """
    monitor, joint = monitor or Monitor(), request.spec.joint
    is_of_visits = joint is not None and request.spec.name == joint.tables[0].name
    whole = as_survey_sheet(source, request, monitor) if is_of_visits else None
    reading = _read(source, whole or request, monitor)
    if whole and whole.spec.visits and reading.is_ready:
        table, firsts = whole.spec.visits.alone(reading.table)
        names = [column.name for column in request.spec.columns if column.name in table.columns]
        reading.table = table_of({name: table.columns[name] for name in names}, table.origin)
        reading.frame, reading.is_combined = reading.frame.take(firsts), True
    return reading


def _read(source: Source, request: Request, monitor: Monitor) -> Reading:
    interview = Interview(request.options)
    reading, other_fish = Reading(), 0
    if request.options.earlier:
        interview.note(T("The answers given for the last file were used wherever they apply."))
    try:
        chosen = None
        if source.path and is_map(source.path, wanted=is_a_layer(request.spec)):
            _read_map(source, source.path, request, interview, reading, monitor)
        else:
            book = source.open(interview, monitor)
            chosen = chosen_frame(book, request.spec, request.related, interview, monitor)
        if chosen:
            reading.frame, reading.sheet = chosen
            _require_data(reading.frame)
            plan = plan_for(reading.frame, request.spec, request.related, interview)
            reading.frame, reading.titles = plan.frame, plan.titles
            state = ReadingState(book, request, interview, reading, plan)
            run_checks(state, monitor)
            other_fish = state.other_fish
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


def _read_map(
    source: Source,
    path: Path,
    request: Request,
    interview: Interview,
    reading: Reading,
    monitor: Monitor,
) -> None:
    from eeldesk.importing.maps import layers

    started = layers.start_reading(layers.layers_in(source, path), request, interview, reading)
    if started and is_a_layer(request.spec):
        layers.read_features(*started, monitor)
    elif started:
        run_checks(started[0], monitor)


def _require_data(frame: Frame) -> None:
    if not frame.fields:
        raise InputError(T("The file is empty."))
    if not len(frame):
        raise InputError(T("There are headers, but no rows of data below them."))
