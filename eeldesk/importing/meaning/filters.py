"""Keeping some of a file's rows."""

from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence

from eeldesk.core.parameters import Choice
from eeldesk.core.problems import InputError
from eeldesk.core.table import Cell, TableSpec
from eeldesk.core.text import Label, T
from eeldesk.importing.formats.sheet import Raw, as_text
from eeldesk.importing.layout.frame import Field, Frame, first_few
from eeldesk.importing.meaning.sifting import RowFilter
from eeldesk.importing.questions import ALL, NONE, Doubt, Interview, key
from eeldesk.importing.reading import ReadingState
from eeldesk.importing.terms.vocabulary import role
from eeldesk.importing.terms.words import fold, tidy
from eeldesk.importing.values.dates import read_date
from eeldesk.importing.values.eels import species_named
from eeldesk.importing.values.numbers import is_missing, mostly_numbers

_MOST_GROUPS = 500
_EMPTY = "(empty)"
Key = tuple[Cell, ...]


def _subject(field: Field) -> str:
    return field.aliases[0] if field.group_label else field.title


def _group(cell: Raw) -> str:
    return tidy(as_text(cell)) or _EMPTY


def field_to_filter(frame: Frame, subject: str) -> Field | None:
    field = frame.named(subject) or (subject == "unit" and frame.named("emu"))
    return field or frame.first_about(subject)


def answers_by_title(frame: Frame, interview: Interview) -> dict[str, tuple[str, ...]]:
    """The values that the user keeps, by the title of their field."""
    found = {}
    for name, values in (interview.options.earlier | interview.options.answers).items():
        topic, _colon, subject = name.partition(":")
        if topic != "keep":
            continue
        if field := field_to_filter(frame, subject):
            found[field.title] = values
        elif name in interview.options.answers and not interview.options.is_shared:
            known = first_few([_subject(each) for each in frame.fields.values()], 30)
            raise InputError(
                T(
                    "There is no column “{name}” to filter on among: {known}.",
                    name=subject,
                    known=known,
                )
            )
    return found


def offer(
    frame: Frame,
    field: Field,
    rows: Sequence[int],
    interview: Interview,
    rule: RowFilter | None = None,
    is_quiet: bool = False,
) -> Sequence[int]:
    """Offer a filter on ``field``. Returns the ``rows`` that the user, else ``rule``, keeps."""
    wanted = answers_by_title(frame, interview).get(field.title)
    groups = {cell: _group(cell) for cell in set(field.cells)}
    names = sorted(set(groups.values()), key=lambda name: (name.casefold(), name))
    label = field.group_label or field.title
    text: Label = ""
    answer: tuple[str, ...] = (ALL,)
    may_keep_none = bool(rule and rule.may_keep_none) and NONE not in names
    if may_keep_none and wanted == (NONE,):
        answer = wanted
    elif wanted and wanted != (ALL,):
        exact = set(wanted).intersection(names)
        loose = {fold(name) for name in wanted if name not in exact}
        answer = tuple(name for name in names if name in exact or fold(name) in loose)
        absent = loose - set(map(fold, names))
        if not answer or (absent and wanted not in interview.options.earlier.values()):
            said = [name for name in wanted if fold(name) in absent]
            answer, text = (), T("No row has {values} in “{name}”.", values=said, name=label)
        elif not is_quiet:
            note = T(
                "Only these were kept in “{name}”: {values}.", name=label, values=first_few(answer)
            )
            interview.note(note)
    elif rule and not wanted and (rule.unwanted or rule.unclear):
        present = Counter(groups[field.cells[n]] for n in rows)
        unwanted = set(map(_group, rule.unwanted))
        gone = [name for name, _size in present.most_common() if name in unwanted]
        unclear = sorted(present.keys() & set(map(_group, rule.unclear)))
        is_none = bool(gone) and len(gone) == len(present)
        if is_none and may_keep_none and _are_other_fish(gone):
            answer = (NONE,)
        elif unclear or is_none:
            listed = first_few(unclear or gone, rule.most_shown)
            shown = [T("(empty)") if n == _EMPTY else n for n in listed]
            answer, text = (), rule.question(field.title, shown)
        elif gone:
            answer = tuple(name for name in names if name not in unwanted)
            if rule.report and not is_quiet:
                size = sum(present[name] for name in gone)
                interview.note(rule.report(size, first_few(gone, 5)), "keep")
    if wanted or answer != (ALL,) or 1 < len(names) <= _MOST_GROUPS:
        choices = [Choice(n, T("(empty)") if n == _EMPTY else n) for n in names]
        if may_keep_none and answer in ((), (NONE,)):
            choices.insert(0, Choice(NONE, T("(no eel was caught)")))
        interview.record(Doubt("keep", label, choices, text, subject=_subject(field)), answer)
    if answer in ((), (ALL,)):
        return rows
    kept = set(answer)
    chosen = {cell for cell, name in groups.items() if name in kept}
    return [n for n in rows if field.cells[n] in chosen]


def _are_other_fish(names: Sequence[str]) -> bool:
    """Whether none of these can be a local name or code for the eel."""
    return all(n == _EMPTY or is_missing(n) or species_named(n) == "other" for n in names)


def filtered(
    frame: Frame,
    groupings: Sequence[str],
    later: Collection[str],
    interview: Interview,
    report: Callable[[Field, Sequence[int]], None] = lambda field, rows: None,
) -> Sequence[int]:
    """Offer a filter on each field that groups rows, except ``later``. Returns the rows kept.

    ``report`` is given the rows that each filter leaves out.
    """
    answers = answers_by_title(frame, interview)
    kept: Sequence[int] = range(len(frame))
    for title, field in frame.fields.items():
        is_grouping = title in answers or title in groupings or _sorts_rows(field)
        if title not in later and (is_grouping or (is_words(field) and _is_repetitive(field))):
            before, kept = kept, offer(frame, field, kept, interview)
            if len(kept) < len(before):
                report(field, sorted(set(before).difference(kept)))
    return kept


def _sorts_rows(field: Field) -> bool:
    """Whether a field is known to sort rows into groups that one series must not mix."""
    if field.aliases:
        return bool(field.group_label)
    return role(field.subject) == "group" or field.subject == "stage"


def is_words(field: Field) -> bool:
    return not mostly_numbers(field.sample) and not read_date(field.sample[0])


def _is_repetitive(field: Field) -> bool:
    return len(set(field.sample)) <= max(1, 0.6 * len(field.sample))


def keys_of(spec: TableSpec, columns: Mapping[str, Sequence[Cell]]) -> list[Key]:
    return list(zip(*(columns[name] for name in spec.key if name in columns), strict=True))


def reopen(field: Field, text: Label, interview: Interview) -> None:
    """Make the filter on ``field`` a question that must be answered."""
    interview.reopen("keep", _subject(field), text)


def reopen_mixed_groups(
    state: ReadingState, spare: Sequence[Field], columns: Mapping[str, Sequence[Cell]]
) -> bool:
    """Ask which group to keep, where the file mixes groups that the table cannot tell apart.

    Returns whether a column of the file explains why several rows share a key.
    """
    spec, interview = state.spec, state.interview
    answers = answers_by_title(state.frame, interview)
    keys = keys_of(spec, columns)
    clashes = len(keys) - len(set(keys))
    spare = [field for field in spare if role(field.subject) != "time"]
    solved = {
        field.title: clashes - len(keys) + len(set(zip(keys, field.cells, strict=True)))
        for field in spare
        if clashes and key("keep", _subject(field)) in interview.questions
    }
    labels = [columns[n] for n in spec.key if n in columns and spec.column(n).kind == "text"]
    names = list(zip(*labels, strict=True)) or [()] * len(keys)
    known = [
        field
        for field in spare
        if keys
        and _sorts_rows(field)
        and field.aliases[:1] != ("quality",)
        and field.title not in state.consulted
        and _mixes(names, field)
    ]
    known = [f for n, f in enumerate(known) if f.aliases or not _repeats_one_of(f, known[:n])]
    separating = [f for f in spare if solved.get(f.title, 0) > clashes / 2 and "" not in f.cells]
    best = max(known + separating, key=lambda field: solved.get(field.title, 0), default=None)
    if best is not None and best.title not in answers and solved.get(best.title) == clashes:
        known = [best]
    for field in known or ([best] if best else []):
        if field.title not in answers:
            text = T(
                "The file mixes several values of “{name}”, which this table does not tell apart. "
                "Which do you want?",
                name=field.group_label or field.title,
            )
            reopen(field, text, interview)
    return bool(clashes and best)


def _mixes(names: Sequence[Key], field: Field) -> bool:
    """Whether a series holds several values of ``field``, not counting empty cells."""
    pairs = {
        pair for pair in zip(names, field.cells, strict=True) if field.aliases or pair[1] != ""
    }
    spelt = {(name, fold(as_text(cell))) for name, cell in pairs}
    return len(spelt) > len({name for name, _cell in spelt})


def _repeats_one_of(field: Field, others: Sequence[Field]) -> bool:
    """Whether another field makes the same groups, as a code does for a name."""
    return any(
        is_determined_by(field, [other]) and is_determined_by(other, [field]) for other in others
    )


def is_determined_by(field: Field, others: Sequence[Field]) -> bool:
    """Whether rows that agree in ``others`` agree in ``field`` too."""
    cells = [other.cells for other in others]
    groups = len(set(zip(*cells, strict=True))) or 1
    return len(set(zip(field.cells, *cells, strict=True))) == groups
