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
from eeldesk.importing.meaning.identity import counts_up_within_visits
from eeldesk.importing.questions import Interview, key
from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.exports import export_with
from eeldesk.importing.terms.passes import numbered, speaks_of_catches
from eeldesk.importing.terms.units import is_physical
from eeldesk.importing.terms.words import words
from eeldesk.importing.values.eels import species_named
from eeldesk.importing.values.numbers import is_missing, mostly_numbers

_NUMBER_WORDS = {"no", "nr", "n", "num", "number", "numero", "nummer", "de", "du", "di", "da"}
MEASURED = {"measured", "mesuree", "mesurees", "sample", "live"}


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
            if _numbers_the_passes(field) or (
                spec.visits and field.subject == "passes" and counts_up_within_visits(plan, field)
            ):
                found.setdefault("pass", field)
            elif field.subject == "length" and spec.visits and _is_of_the_site(plan, field):
                found.setdefault("site_length_m", field)
    taken = set(plan.titles.values())
    plan.titles |= {n: f.title for n, f in found.items() if n in free and f.title not in taken}


def _run_of_passes(fields: Sequence[Field]) -> list[Field]:
    """Headers such as "first, second, third", "C1, C2" or "Fang I, Fang II"."""
    runs: dict[tuple[str, ...], dict[int, Field]] = {}
    for field in fields:
        said = numbered(as_text(field.header)) if _is_heading(field.above) else numbered(field.name)
        if said and speaks_of_catches(said[1]) and may_be_catch(field, may_be_empty=True):
            runs.setdefault(said[1], {}).setdefault(said[0], field)
    whole = [[run[n] for n in takewhile(run.__contains__, range(1, 10))] for run in runs.values()]
    whole = [run for run in whole if len(run) > 1]
    return whole[0] if len(whole) == 1 else []


def _is_heading(above: str) -> bool:
    """Whether the upper level of a header only groups columns, and names no pass or species."""
    return bool(above) and not numbered(above) and not names_other_fish(above)


def names_other_fish(header: str) -> bool:
    return species_named(header) == "other" or not vocabulary.known("any_fish").isdisjoint(
        words(header)
    )


def _numbers_the_passes(field: Field) -> bool:
    """Whether a column says which pass each row is for, and not how many passes there were."""
    rest = tuple(word for word in words(as_text(field.header)) if word not in _NUMBER_WORDS)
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
    if plan.titles.keys() & {*spec.catch_columns, "count"} or plan.sources:
        return
    able = [field for field in plan.spare() if may_be_catch(field) and _names_the_catch(field)]
    if "species" not in plan.titles:
        able = [field for field in able if not names_other_fish(field.name)]
    if "length" in plan.titles:  # Beside measured eels, it is the visit's if each row repeats it.
        name = spec.catch_columns[0]
        able = [
            f for f in able if "pass" not in plan.titles and is_determined_by(f, _visit(plan, spec))
        ]
        able = [field for field in able if set(figures(field)) - {1, None}]
    if len(able) == 1 and not any(numbered(field.name) for field in plan.spare()):
        plan.titles[name] = able[0].title
        text = T("“{title}” was read as the number of eels caught.", title=able[0].title)
        interview.note(text, "column")


def _names_the_catch(field: Field) -> bool:
    said = words(field.name)
    if MEASURED.intersection(said) or field.runs_from_one:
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
        visit = [
            *_visit(plan, spec),
            *(plan.frame.about("species") if "length" not in plan.titles else ()),
        ]
        for field in unknown if "length" not in plan.titles else _named_like_passes(unknown):
            labels = [numbered(as_text(cell)) for cell in set(field.sample)]
            if len(labels) > 1 and all(labels) and not is_determined_by(field, visit):
                yield field
    if column.name in spec.catch_columns[1:]:
        before = plan.titles.get(spec.catch_columns[spec.catch_columns.index(column.name) - 1])
        number = spec.catch_columns.index(column.name) + 1
        unknown = [
            f for f in unknown if before and may_be_catch(f) and not names_other_fish(f.name)
        ]
        unknown = [field for field in unknown if MEASURED.isdisjoint(words(field.name))]
        yield from (
            f
            for f in unknown
            if (said := numbered(f.name)) and said[0] == number and speaks_of_catches(said[1])
        )
        order = list(plan.frame.fields)
        for field in (f for f in unknown if order.index(f.title) == order.index(before or "") + 1):
            is_expected = is_answered or _passes_fished(plan) >= number
            may_follow = number > 2 and "passes" not in plan.titles and not numbered(field.name)
            if is_expected or (may_follow and _is_below_first_pass(plan, spec, field)):
                yield field


def _visit(plan: Plan, spec: TableSpec) -> list[Field]:
    identity = spec.visits.identity if spec.visits else ()
    return [plan.frame.fields[plan.titles[name]] for name in identity if name in plan.titles]


def _is_below_first_pass(plan: Plan, spec: TableSpec, field: Field) -> bool:
    """A later pass catches fewer eels than the first, unlike a total or an estimate."""
    first = plan.frame.fields.get(plan.titles.get(spec.catch_columns[0], ""))
    return first is not None and sum(filter(None, figures(field))) < sum(
        filter(None, figures(first))
    )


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
