"""The columns of a survey that only their neighbours, or the kind of export, explain."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import takewhile

from eeldesk.core.table import Column, TableSpec
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field, figures
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning.filters import is_determined_by
from eeldesk.importing.questions import Interview, key
from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.exports import export_with
from eeldesk.importing.terms.passes import numbered, speaks_of_catches
from eeldesk.importing.terms.units import is_physical
from eeldesk.importing.terms.words import words
from eeldesk.importing.values.numbers import is_missing, mostly_numbers

_NUMBER_WORDS = {"no", "nr", "n", "num", "number", "numero", "nummer", "de", "du", "di", "da"}
_MEASURED = {"measured", "mesuree", "mesurees", "sample", "live"}


def match_export(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    """A known export says what each of its columns is, and that the others do not matter."""
    export = plan.export = export_with(plan.frame.fields) if spec.of_survey else None
    if export is None:
        return
    titles, fields = dict(export.titles), plan.frame.fields
    if (name := titles.pop("site_name", None)) and "site" in titles:
        pair = fields[name], fields[titles["site"]]
        is_alike = is_determined_by(pair[0], pair[1:]) and is_determined_by(pair[1], pair[:1])
        titles["site"] = name if is_alike and "" not in pair[0].cells else titles["site"]
    about = {title: name for name, title in titles.items()}
    plan.frame = plan.frame.adding(
        *(
            replace(field, subject=about[title], unit=export.units.get(about[title]))
            if title in about
            else field.about("identifier")
            for title, field in fields.items()
        )
    )
    interview.usual = {key("unit", name): unit for name, unit in export.units.items()}
    interview.usual |= export.answers
    if "epsg" in titles and len(codes := set(map(as_text, fields[titles["epsg"]].sample))) == 1:
        interview.usual["crs"] = f"EPSG:{codes.pop()}"
    interview.note(T("The file was recognised as an export of {name}.", name=export.name))


def match_survey(plan: Plan, spec: TableSpec, columns: Sequence[Column]) -> None:
    """Before the headers are matched one by one. ``columns`` are those still to match."""
    free = {column.name for column in columns}
    found: dict[str, Field] = {}
    if plan.export:
        found = {name: each[0] for name in free if (each := plan.frame.about(name))}
    elif spec.of_survey:
        found = dict(zip(spec.catch_columns, _run_of_passes(plan.spare()), strict=False))
        for field in plan.spare():
            if _numbers_the_passes(field):
                found.setdefault("pass", field)
            elif field.subject == "length" and spec.visits and _is_of_the_site(plan, field):
                found.setdefault("site_length_m", field)
    taken = set(plan.titles.values())
    plan.titles |= {n: f.title for n, f in found.items() if n in free and f.title not in taken}


def _run_of_passes(fields: Sequence[Field]) -> list[Field]:
    """Headers such as "first, second, third", "C1, C2" or "Fang I, Fang II"."""
    runs: dict[tuple[str, ...], dict[int, Field]] = {}
    for field in fields:
        said = numbered(field.name)
        if said and speaks_of_catches(said[1]) and may_be_catch(field, may_be_empty=True):
            runs.setdefault(said[1], {}).setdefault(said[0], field)
    whole = [[run[n] for n in takewhile(run.__contains__, range(1, 10))] for run in runs.values()]
    whole = [run for run in whole if len(run) > 1]
    return whole[0] if len(whole) == 1 else []


def _numbers_the_passes(field: Field) -> bool:
    """Whether a column says which pass each row is for, and not how many passes there were."""
    rest = tuple(word for word in words(field.name) if word not in _NUMBER_WORDS)
    if rest not in vocabulary.headers()["pass"]:
        return False
    return any((said := numbered(as_text(cell))) and said[0] == 1 for cell in set(field.cells))


def _is_of_the_site(plan: Plan, length: Field) -> bool:
    """A bare "Length" is the site's if nothing else gives the area that was fished."""
    if length.unit:
        return length.unit in ("m", "km")
    frame = plan.frame
    return bool(frame.about("width")) and not frame.about("area") and len(frame.about("length")) < 2


def may_be_catch(field: Field, may_be_empty: bool = False) -> bool:
    if not (field.sample or may_be_empty) or is_physical(field.unit) or field.unit == "%":
        return False
    numbers = figures(replace(field, cells=[c for c in field.sample if not is_missing(c)]))
    is_whole = [number >= 0 and number % 1 == 0 for number in numbers if number is not None]
    return mostly_numbers(field.sample) and sum(is_whole) >= 0.8 * len(is_whole)


def match_total_catch(plan: Plan, spec: TableSpec, interview: Interview) -> None:
    """With no catches by pass, one column such as "Total eels" or "Effectif" is the catch."""
    names = {column.name for column in spec.columns}
    name = "count" if "count" in names else next(iter(spec.catch_columns), None)
    if not spec.catch_columns or plan.export or not name or interview.given("column", name):
        return
    if plan.titles.keys() & {*spec.catch_columns, "count", "length"}:
        return
    able = [field for field in plan.spare() if may_be_catch(field) and _names_the_catch(field)]
    if len(able) == 1 and not any(numbered(field.name) for field in plan.spare()):
        plan.titles[name] = able[0].title
        text = T("“{title}” was read as the number of eels caught.", title=able[0].title)
        interview.note(text, "column")


def _names_the_catch(field: Field) -> bool:
    said = words(field.name)
    if _MEASURED.intersection(said) or field.runs_from_one:
        return False
    eels = vocabulary.known("eel") | vocabulary.known("eel_code") | vocabulary.known("total")
    rest = tuple(word for word in said if word not in eels)
    return (
        bool(said)
        and speaks_of_catches(rest)
        and (len(rest) < len(said) or field.subject in ("count", "catch"))
    )


def survey_candidates(
    plan: Plan, spec: TableSpec, column: Column, is_answered: bool
) -> Iterator[Field]:
    """The unused fields that could hold a pass or its catch. ``is_answered`` says whether the
    user had to point out the previous pass."""
    unknown = [field for field in plan.spare() if field.subject in ("", "operation", "pass")]
    if column.name == "pass" and spec.visits and spec.catch_columns[1] not in plan.titles:
        fields = plan.frame.fields
        visit = [fields[plan.titles[name]] for name in spec.visits.identity if name in plan.titles]
        for field in unknown if "length" not in plan.titles else _named_like_passes(unknown):
            said = [numbered(as_text(cell)) for cell in set(field.sample)]
            if len(said) > 1 and all(said) and not is_determined_by(field, visit):
                yield field
    if column.name in spec.catch_columns[1:]:
        before = plan.titles.get(spec.catch_columns[spec.catch_columns.index(column.name) - 1])
        order = list(plan.frame.fields.values())
        if before and (is_answered or _passes_fished(plan) > spec.catch_columns.index(column.name)):
            after = order[order.index(plan.frame.fields[before]) + 1 :][:1]
            yield from (field for field in after if field in unknown and may_be_catch(field))


def _named_like_passes(fields: Sequence[Field]) -> list[Field]:
    """Among fish, small whole numbers are as often an age or a code, so a pass must be in order."""
    return [
        field
        for field in fields
        if (said := numbered(as_text(field.cells[0]))) and said[0] == 1 and not field.runs_from_one
    ]


def _passes_fished(plan: Plan) -> float:
    title = plan.titles.get("passes")
    return max(filter(None, figures(plan.frame.fields[title])), default=0) if title else 0
