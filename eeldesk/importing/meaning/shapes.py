"""Whether a survey's sheet has a row for each visit, or one for each pass, species or fish."""

from collections.abc import Iterable
from dataclasses import replace

from eeldesk.core.monitor import Monitor
from eeldesk.core.problems import InputError
from eeldesk.importing.formats.sources import Source
from eeldesk.importing.meaning.choosing import chosen_frame
from eeldesk.importing.meaning.mapping import plan_for
from eeldesk.importing.questions import Interview
from eeldesk.importing.reading import Request


def as_survey_sheet(source: Source, request: Request, monitor: Monitor) -> Request | None:
    """The request that reads the sheet with its passes, species and fish, if it has any."""
    joint, interview = request.spec.joint, Interview(request.options)
    if joint is None or request.is_block:
        return None
    try:
        book = source.open(interview, monitor)
        chosen = chosen_frame(book, request.spec, request.related, interview, monitor)
        if not chosen or not len(chosen[0]):
            return None
        plan = plan_for(chosen[0], joint.spec, request.related, interview)
    except (InputError, MemoryError):
        return None  # The reading itself reports it.
    asked = {
        q.subject for q in interview.questions.values() if q.topic == "column" and not q.answer
    }
    found, fields = asked | plan.titles.keys(), plan.frame.fields
    whole = replace(request, spec=replace(joint.spec, name=request.spec.name))
    if request.spec.name != joint.tables[0].name:
        return whole if all(found.intersection(group) for group in joint.signs) else None
    length = fields.get(plan.titles.get("length", ""))
    if plan.titles.keys() & {"pass", "species"} or (length and length.unit in ("mm", "cm")):
        return whole

    def repeat(names: Iterable[str]) -> bool:
        keys = list(
            zip(*(fields[plan.titles[n]].cells for n in names if n in plan.titles), strict=True)
        )
        return len(set(keys)) < len(keys)

    if found & {"length", "pass"} or plan.frame.about("stage") or interview.given("repeats"):
        return whole if repeat(joint.repeated) else None
    # Rows that differ in nothing but their catches are parts of one visit, such as size classes.
    catches = {*joint.spec.catch_columns, "count"}
    is_dated = plan.titles.keys() & {joint.repeated[0], "date"}
    return whole if is_dated and found & catches and repeat(plan.titles.keys() - catches) else None
