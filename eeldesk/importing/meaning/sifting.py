"""Rows that a table is not for: other species, other stages, money, doubtful values."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace

from eeldesk.core.table import TableSpec
from eeldesk.core.text import TN, Label, T, Text
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame
from eeldesk.importing.meaning.recognising import holds_missing_codes
from eeldesk.importing.meaning.unit_columns import unit_fields
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import is_numeric
from eeldesk.importing.terms.units import dimension_of, unit_in_cell
from eeldesk.importing.terms.vocabulary import known
from eeldesk.importing.terms.words import fold, tidy
from eeldesk.importing.values.eels import holds_stages, species_named, stage_choice, stages_named
from eeldesk.importing.values.numbers import is_missing, read_number

_PIGMENT = re.compile(r"(v|vi|5|6)[ab][0-4iv]*")
_NO_FLAG = ("", "-", "NA", "#N/A", "NULL")


@dataclass(frozen=True, kw_only=True)
class RowFilter:
    """Which values of one field to keep, unless the user says otherwise."""

    unwanted: set[str] = field(default_factory=set)
    #: Values that only the user can judge.
    unclear: set[str] = field(default_factory=set)
    #: Asked if a value is unclear, or none is wanted. Takes the field's title and those values.
    question: Callable[[str, Sequence[Label]], Text]
    #: Takes the number of rows left out, and their values.
    report: Callable[[int, Sequence[str]], Text] | None = None
    #: How many values the question lists.
    most_shown: int = 4
    #: Whether it is an answer that no row is wanted.
    may_keep_none: bool = False


def names_in(source: Field) -> set[str]:
    return {tidy(as_text(cell)) for cell in set(source.cells)}


def species_field(frame: Frame, titles: dict[str, str]) -> Field | None:
    """Among the fields that name the species, the one that identifies eels most clearly."""
    if "species" in titles:
        return frame.fields[titles["species"]]

    def clarity(each: Field) -> tuple[bool, int]:
        kinds = list(map(species_named, names_in(each)))
        return "eel" in kinds, -kinds.count("unclear")

    spare = [f for f in frame.about("species") if f.title not in titles.values() and f.sample]
    return max(spare, key=clarity, default=None)


def row_filters(state: ReadingState) -> dict[str, RowFilter]:
    """By the title of their field, in the order in which they apply."""
    spec, frame, titles = state.spec, state.frame, state.reading.titles
    found: dict[str, RowFilter] = {}
    if species := species_field(frame, titles):
        found[species.title] = _of_species(species, "species" in titles)
        if spec.catch_columns:  # A survey that caught no eel at all is a result.
            found[species.title] = replace(found[species.title], may_keep_none=True)
    for each in frame.about("stage"):
        if "species" not in titles and (rule := _of_stages(each, spec, titles)):
            found[each.title] = rule
    for each in unit_fields(spec, frame, titles).values():
        found[each.title] = RowFilter(
            unwanted={n for n in names_in(each) if dimension_of(unit_in_cell(n)) == "money"},
            question=lambda title, values: T(
                "“{title}” says that the figures are money ({values}), not eels. "
                "Which rows do you want?",
                title=title,
                values=values,
            ),
            report=lambda n, values: TN(
                "{n:,} row of money values was left out: {values}.",
                "{n:,} rows of money values were left out: {values}.",
                n,
                values=values,
            ),
        )
    return found


def _of_species(source: Field, may_be_blank: bool) -> RowFilter:
    kinds = {name: species_named(name) for name in names_in(source)}
    if may_be_blank:  # A blank species is an operation that caught nothing.
        kinds |= {name: "other" for name in kinds if is_missing(name)}
    return RowFilter(
        unwanted={name for name, kind in kinds.items() if kind in ("other", "unnamed")},
        unclear={name for name, kind in kinds.items() if kind == "unclear"},
        question=lambda title, values: T(
            "“{title}” seems to name species, such as {values}. Which of them are European eels?",
            title=title,
            values=values,
        ),
        report=lambda n, values: TN(
            "{n:,} row of another species was left out: {values}.",
            "{n:,} rows of other species were left out: {values}.",
            n,
            values=values,
        ),
    )


def _of_stages(source: Field, spec: TableSpec, titles: dict[str, str]) -> RowFilter | None:
    names = names_in(source)
    stages = stages_named(names, source.title)
    column = next(filter(holds_stages, spec.columns), None)
    own = spec.stages or (("glass",) if any(c.glass_eels for c in spec.columns) else ())
    # A row of yellow and silver eels together is partly of the right stage, so the user decides.
    mixed = {name for name, stage in stages.items() if stage == "both" and own != ("glass",)}
    if column and titles.get(column.name) == source.title:
        unwanted = {n for n, stage in stages.items() if stage and not stage_choice(stage, column)}
        unclear: set[str] = set()  # They are asked about as codes.
    elif own:
        unwanted = {name for name, stage in stages.items() if stage and stage not in own}
        unclear = {name for name in names if not stages.get(name) and not is_missing(name)}
        unclear |= mixed
        if not stages and all(_PIGMENT.fullmatch(fold(name)) for name in unclear):
            return None
    else:
        return None
    return RowFilter(
        unwanted=unwanted - mixed,
        unclear=unclear,
        question=lambda title, values: T(
            "“{title}” gives the stage {values}, which may not belong in “{table}”. Which rows "
            "do you want?",
            title=title,
            values=values,
            table=spec.label,
        ),
        report=lambda n, values: TN(
            "{n:,} row of another life stage was left out: {values}.",
            "{n:,} rows of other life stages were left out: {values}.",
            n,
            values=values,
        ),
    )


def apply_flags(state: ReadingState) -> dict[str, RowFilter]:
    """Make a zero missing where its flag says so. Returns the flags that the user must judge."""
    spec, reading = state.spec, state.reading
    mapped = [(spec.column(name), title) for name, title in reading.titles.items()]
    measured = [t for c, t in mapped if c.name == spec.value_column and spec.key] or [
        title for column, title in mapped if is_numeric(column) and column.required
    ]
    found = {}
    for flags in list(state.frame.fields.values()) if measured else ():
        if flags.subject in ("", "remark") and len(measured) == 1 and not flags.aliases:
            said = {c for c in set(flags.cells) if isinstance(c, str) and len(c) < 30}
            if said := {text for text in said if fold(text) in known("missing")}:
                _blank_zeros(state, state.frame.fields[measured[0]], flags, said)
        is_flags = flags.subject == "flag" or holds_missing_codes(flags)
        if not is_flags or flags.title in reading.titles.values():
            continue
        codes = names_in(flags).difference(_NO_FLAG)
        missing = {c for c in codes if is_missing(c) or fold(c) in known("missing_flag")}
        unclear = {code for code in codes if fold(code) in known("doubtful_flag")}
        if len(names_in(flags)) > 1 and not state.lists_things:
            unclear |= {code for code in codes - missing if fold(code) not in known("sound_flag")}
        if missing and len(measured) == 1:
            contradicted = _blank_zeros(state, state.frame.fields[measured[0]], flags, missing)
            unclear |= contradicted if flags.subject else set()
        found[flags.title] = RowFilter(
            unclear=unclear,
            question=lambda title, values: T(
                "Some rows are marked {values} in “{title}”, which may mean that they should not "
                "be used. Which rows do you want?",
                title=title,
                values=values,
            ),
        )
    return found


def _blank_zeros(state: ReadingState, values: Field, flags: Field, missing: set[str]) -> set[str]:
    """Returns the codes of ``missing`` that stand beside a figure other than zero."""
    cells: list[Raw] = list(values.cells)
    contradicted, blanked = set(), []
    for n, flag in enumerate(map(as_text, flags.cells)):
        if flag in missing and (number := read_number(cells[n])):
            if number.value:
                contradicted.add(flag)
            else:
                cells[n] = ""
                blanked.append(flag)
    if blanked:
        state.frame = state.frame.adding(replace(values, cells=cells))
        text = T(
            "Zeros read as missing because “{title}” says {codes}: {n:,}.",
            title=flags.title,
            codes=sorted(set(blanked)),
            n=len(blanked),
        )
        state.interview.note(text)
    return contradicted
