"""The columns of a file that no column of the table takes."""

import re
from collections.abc import Collection, Iterable, Iterator
from itertools import groupby

from eeldesk.core.parameters import Choice
from eeldesk.core.text import TN, T
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field, figures, first_few
from eeldesk.importing.meaning import filters
from eeldesk.importing.questions import Doubt, key
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.headers import own_subject
from eeldesk.importing.terms.units import unit_in_cell
from eeldesk.importing.terms.vocabulary import known, meanings
from eeldesk.importing.terms.words import fold, words
from eeldesk.importing.values.eels import durif_stage, species_named, stage_named
from eeldesk.importing.values.numbers import is_missing

_MOST_KINDS, _MOST_WORDS, _MOST_TURNS = 40, 4, 4
_IGNORE = "ignore"
_KEPT_QUALITIES = ("", "NA", "1", "2", "4")


def _unmatched(state: ReadingState) -> list[Field]:
    return [field for field in state.plan.spare() if field.sample and not field.aliases]


def unknown_columns(state: ReadingState) -> Iterator[Doubt]:
    """Unknown columns that sort the rows into groups, which the table would mix."""
    if state.interview.is_open:
        return
    filtered = filters.answers_by_title(state.frame, state.interview)
    doubtful = [f for f in _unmatched(state) if f.title not in filtered and _may_matter(state, f)]
    if not doubtful:
        return

    def apply(answer: str | None) -> None:
        for field in (field for field in doubtful if field.title == answer):
            filters.offer(state.frame, field, range(len(state.frame)), state.interview)
            text = T("Which rows of “{title}” do you want?", title=field.title)
            filters.reopen(field, text, state.interview)

    examples = [
        f"{field.title} ({', '.join(first_few(sorted(set(map(as_text, field.sample))), 3))})"
        for field in doubtful
    ]
    choices = [Choice(_IGNORE, T("No: use every row"))]
    choices += [Choice(f.title, T("Choose rows by “{title}”", title=f.title)) for f in doubtful]
    yield Doubt(
        "others",
        T("Unknown columns"),
        choices,
        T(
            "EelDesk does not recognise these columns: {titles}. Should only some of their rows "
            "be used? If one is a column that the table needs, such as the site, choose it under "
            "Columns.",
            titles=first_few(examples, 5),
        ),
        apply=apply,
    )


def report_unused_columns(state: ReadingState) -> None:
    unused = [field.title for field in _unmatched(state) if field.title not in state.consulted]
    if unused and not state.interview.is_open:
        text = T("Columns not used: {titles}.", titles=first_few(unused, 12))
        state.interview.note(text, "column")


def report_ices_quality(state: ReadingState) -> None:
    field, interview = state.frame.named("quality"), state.interview
    if field is None or not field.aliases or key("keep", "quality") in interview.options.answers:
        return
    if poor := sum(as_text(cell) not in _KEPT_QUALITIES for cell in field.cells):
        text = TN(
            "{n:,} row has an ICES quality code other than 1, 2 or 4, so the working group does "
            "not use it. It was kept: filter on “quality” to leave it out.",
            "{n:,} rows have an ICES quality code other than 1, 2 or 4, so the working group does "
            "not use them. They were kept: filter on “quality” to leave them out.",
            poor,
        )
        interview.note(text, "keep")


def _may_matter(state: ReadingState, field: Field) -> bool:
    spec, reading = state.spec, state.reading
    if field.subject == "factor":
        return not set(figures(field)) <= {1, None}
    if field.subject not in ("", "variable", "name") or field.title in state.consulted:
        return False
    if state.lists_things or state.request.is_block or (spec.key and field.subject):
        return False
    takes_turns = _takes_turns(field) or _sets_levels(state, field)
    if not (filters.is_words(field) or (takes_turns and spec.key)):
        return False
    kinds = {as_text(cell) for cell in set(field.cells) if not is_missing(cell)}
    is_sorting = (
        1 < len(kinds) <= min(_MOST_KINDS, 0.7 * len(field.cells))
        and field.cells.count("") <= 0.2 * len(field.cells)
        and all(len(kind.split()) <= _MOST_WORDS for kind in kinds)
    )
    # A field that is constant within each site, gear or visit only describes it, and is harmless.
    named = [spec.column(name) for name in reading.titles]
    identifying = [c for c in named if c.kind in ("text", "choice") and own_subject(c) != "tag"]
    if not spec.key and any(column.kind == "text" for column in identifying):
        identifying += [column for column in named if column.kind in ("date", "year")]
    fields = [each for column in identifying if (each := reading.source_of(column.name))]
    if not is_sorting or filters.is_determined_by(field, fields):
        return False
    if field.subject:
        return True
    if set(map(fold, kinds)) <= known("yes_or_no"):
        about = known("eel") | known("doubtful_flag") | known("use") | meanings("stages").keys()
        return any(len(word) > 2 and word in about for word in words(field.name))
    return _may_name_eels(state, kinds) or _may_name_places(state, field, kinds, takes_turns)


def _sets_levels(state: ReadingState, field: Field) -> bool:
    """Whether two values split a series into its small figures and its large ones."""
    values = state.reading.source_of(state.spec.value_column)
    if not (values and state.spec.key and len(set(field.sample)) == 2):
        return False
    pairs = [(n, c) for n, c in zip(figures(values), field.cells, strict=True) if n and c != ""]
    ranked = [cell for _number, cell in sorted(pairs, key=lambda pair: pair[0])]
    sizes = [len(list(block)) for _cell, block in groupby(ranked)]
    return len(sizes) == 2 and min(sizes) > 2


def _takes_turns(field: Field) -> bool:
    """Whether a few values come round in a fixed order, as sites that are visited in turn do."""
    size = len(set(field.sample))
    if not 1 < size <= _MOST_TURNS or len(field.cells) < 2 * size:
        return False
    pairs = list(zip(field.cells, field.cells[size:], strict=False))
    return sum(a == b != "" for a, b in pairs) >= 0.8 * len(pairs)


def _may_name_eels(state: ReadingState, kinds: Collection[str]) -> bool:
    """Whether the values could be species, life stages or units."""
    frame = state.frame
    if any(len(kind) > 1 and unit_in_cell(kind) for kind in kinds):
        return True
    if not frame.about("species"):
        eels = (*known("eel"), "anguillaanguilla", "europeaneel")
        if any(species_named(kind) != "unnamed" or _abridges(kind, eels) for kind in kinds):
            return True
    if frame.about("stage"):
        return False
    is_named = any(len(kind) > 1 and (stage_named(kind) or durif_stage(kind)) for kind in kinds)
    return is_named or sum(_abridges(kind, meanings("stages")) for kind in kinds) > len(kinds) / 2


def _abridges(code: str, names: Iterable[str]) -> bool:
    """Whether ``code`` is the initial of one of ``names`` and some of its other letters."""
    letters = re.compile(".*".join(map(re.escape, fold(code))))
    return (len(code) < 4 or (code.isupper() and len(code) < 9)) and any(map(letters.match, names))


def _may_name_places(
    state: ReadingState, field: Field, kinds: Collection[str], takes_turns: bool
) -> bool:
    """Whether the values could be sites that the table would pool or splice.

    Sites come in blocks or in turn, or are written as names or codes, unlike common words and
    initials.
    """
    are_names = takes_turns or any(map(_is_name, kinds))
    blocks = sum(1 for _block in groupby(cell for cell in field.cells if cell != ""))
    if state.spec.key:
        return are_names or blocks == len(kinds)
    sites = {column.name for column in state.spec.columns if own_subject(column) == "site"}
    return bool(sites - state.reading.titles.keys()) and (
        are_names or 2 * blocks <= len(field.cells)
    )


def _is_name(text: str) -> bool:
    is_initials = re.fullmatch(r"[^\W\d]\.?[^\W\d]\.?", text) and text.isupper()
    return any(map(str.isdigit, text)) or not (text.islower() or is_initials)
