"""A catch that the file spreads over several columns, or also gives as a total."""

import re
from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace

from eeldesk.core.parameters import Choice
from eeldesk.core.table import TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, figures, spans
from eeldesk.importing.layout.plan import Plan
from eeldesk.importing.meaning.survey_columns import MEASURED, may_be_catch, names_other_fish
from eeldesk.importing.meaning.visits import EEL
from eeldesk.importing.questions import Doubt, Interview
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.passes import numbered, speaks_of_catches
from eeldesk.importing.terms.vocabulary import known, meanings
from eeldesk.importing.terms.words import words
from eeldesk.importing.values.eels import stage_named
from eeldesk.importing.values.numbers import is_missing, read_number

#: A class of lengths within a header, such as "<150 mm", "15-30 cm" or "300+".
_CLASS = re.compile(
    r"(?:[<>≤≥]=?\s*\d{2,4}|\b\d{2,3}\s*[-–]\s*\d{2,4}|\b\d{2,4}\s*\+)\s*(?:[mc]m)?"
)


def _is_one_of(word: str, section: str) -> bool:
    return len(word) > 3 and not meanings(section).keys().isdisjoint((word, word.removesuffix("s")))


def _share_of_catch(field: Field, spec: TableSpec) -> tuple[int, bool] | None:
    """The pass that a column of eels is for, or 0, and whether it holds only some kinds of them."""
    name, classes = _CLASS.subn(" ", field.name)
    stages = {word for word in words(name) if _is_one_of(word, "stages")}
    if spec.by_season and any(meanings("stages").get(word) != "silver" for word in stages):
        return None
    sexes = {word for word in words(name) if _is_one_of(word, "sexes")}
    rest = [word for word in words(name) if word not in stages | sexes]
    number, said = numbered(" ".join(rest)) or (0, tuple(rest))
    is_part = bool(classes or sexes or (stages and not spec.by_season))
    is_catch = may_be_catch(replace(field, unit=None) if classes else field, may_be_empty=True)
    if not (is_catch and speaks_of_catches(said)) or names_other_fish(name):
        return None
    is_named = is_part or stages or number or field.subject in ("count", "catch")
    return (number, is_part) if is_named or known("eel").intersection(said) else None


def add_sums_of_parts(plan: Plan, spec: TableSpec, interview: Interview) -> dict[str, Label]:
    """Columns for stages, sexes or classes of length add up to the catch.

    Returns the questions, by column: a plain "Eels" may or may not include the "Elvers" beside it.
    """
    names = spec.catch_columns or (spec.by_season[0][:1] if spec.by_season else ())
    if plan.export or not names:
        return {}
    by_pass: dict[int, dict[Field, bool]] = defaultdict(dict)
    for field in plan.spare():
        if share := _share_of_catch(field, spec):
            by_pass[share[0]][field] = share[1]
    shares = {field: is_part for found in by_pass.values() for field, is_part in found.items()}
    if not all(shares.values()):  # Beside a whole catch, a part is never taken for a later pass.
        plan.frame = plan.frame.adding(*(f.about("identifier") for f in shares if shares[f]))
    if len(by_pass) > 1:
        by_pass.pop(0, None)  # Beside catches by pass, these only break the total down.
    doubts: dict[str, Label] = {}
    for number, found in by_pass.items():
        parts = [field for field, is_part in found.items() if is_part]
        wholes = [field for field in found if field not in parts]
        is_silver = spec.by_season and len(shares) == 1 and stage_named(next(iter(found)).name)
        if is_silver and wholes and not interview.given("column", names[0]):
            plan.titles[names[0]] = wholes[0].title
        if not parts or len(found) < 2 or number > len(names):
            continue
        if any(_is_total(field) or _is_sum_of(field, parts) for field in wholes):
            continue
        if wholes and any(field.unit in ("mm", "cm") for field in plan.frame.about("length")):
            continue  # Beside a fish's length and number, "Silver" only describes the fish.
        title = " + ".join(field.title for field in found)
        cells = list(map(_added, *(field.cells for field in found)))
        made = Field(title=title, header="", cells=cells, subject="identifier")
        plan.frame = plan.frame.adding(made)
        name = "count" if spec.visits and not number else names[max(number, 1) - 1]
        given = [interview.given("column", each) for each in {name, names[max(number, 1) - 1]}]
        name = names[max(number, 1) - 1] if wholes else name
        if any(given) and title not in given:
            continue
        plan.sources |= dict.fromkeys((field.title for field in found), spec.column(name))
        if wholes and not any(given):
            doubts[name] = T(
                "“{whole}” may or may not include “{part}”. Which gives all the eels: "
                "“{whole}” or “{sum}”?",
                whole=wholes[0].title,
                part=parts[0].title,
                sum=title,
            )
        elif not any(given):
            plan.titles[name] = title
            text = T("“{title}” was read as the number of eels caught.", title=title)
            interview.note(text, "column")
    return doubts


def _added(*cells: Raw) -> Raw:
    """A cell that is no count takes the place of the sum, so that it is reported."""
    total = 0.0
    for cell in (filled := [cell for cell in cells if not is_missing(cell)]):
        if (number := read_number(cell)) is None or number.value < 0:
            return cell
        total += number.value
    return total if filled else ""


def _sums(fields: Sequence[Field]) -> list[float | None]:
    rows = zip(*map(figures, fields), strict=True)
    return [sum(filter(None, row)) if set(row) != {None} else None for row in rows]


def _is_sum_of(whole: Field, parts: Sequence[Field]) -> bool:
    return all((a or 0) == (b or 0) for a, b in zip(figures(whole), _sums(parts), strict=True))


def _is_total(field: Field) -> bool:
    said = words(field.name)
    rest = tuple(word for word in said if word not in known("total"))
    is_of_eels = speaks_of_catches(rest) and not names_other_fish(field.name)
    return len(rest) < len(said) and is_of_eels and may_be_catch(field)


def totals_beside_passes(state: ReadingState) -> Iterator[Doubt]:
    """A total stands in for passes that were not written down, and must agree with the others."""
    if state.plan.export or state.interview.is_open or "length" in state.reading.titles:
        return
    passes = list(filter(None, map(state.reading.source_of, state.spec.catch_columns)))
    spare = state.plan.spare() if len(passes) > 1 else []
    totals = [f for f in (*spare, state.reading.source_of("count")) if f and _is_total(f)]
    totals = [field for field in totals if MEASURED.isdisjoint(words(field.name))]
    if len(passes) < 2 or len(totals) != 1:
        return
    title, total, sums = totals[0].title, figures(totals[0]), _sums(passes)
    given = [n for n, figure in enumerate(total) if figure is not None]
    if species := state.reading.source_of("species"):
        given = [n for n in given if species.cells[n] == EEL]
    state.consulted.add(title)

    def use_totals(rows: Sequence[int]) -> None:
        stated = state.reading.source_of("passes")
        fished = figures(stated) if stated else [None] * len(total)
        fields = [state.frame.fields[field.title] for field in passes]
        columns = [list(field.cells) for field in fields]
        for n in rows:
            filled = sum(not is_missing(cells[n]) for cells in columns)
            last = min(int(fished[n] or filled or len(columns)), len(columns)) - 1
            for at, cells in enumerate(columns):
                cells[n] = 0.0 if at < last else (total[n] or 0.0) if at == last else ""
        changed = (replace(f, cells=cells) for f, cells in zip(fields, columns, strict=True))
        state.frame = state.frame.adding(*changed)
        text = T(
            "The catch was taken from “{title}”, and written in the last pass: row {rows}.",
            title=title,
            rows=spans(state.frame.rows[n] for n in rows),
        )
        state.interview.note(text)

    if alone := [n for n in given if all(is_missing(field.cells[n]) for field in passes)]:
        use_totals(alone)
    if others := [n for n in given if sums[n] is not None and sums[n] != total[n]]:
        yield Doubt(
            "catch",
            T("Passes that do not add up to their total"),
            [Choice("passes", T("The passes")), Choice("total", T("The total"))],
            T(
                "In row {rows}, the passes do not add up to “{title}”: {sum:g} against {total} in "
                "the first. Which is the catch?",
                rows=spans(state.frame.rows[n] for n in others),
                title=title,
                sum=sums[others[0]],
                total=as_text(totals[0].cells[others[0]]),
            ),
            apply=lambda answer: use_totals(others) if answer == "total" else None,
        )
