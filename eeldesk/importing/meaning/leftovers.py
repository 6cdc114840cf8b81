"""The columns of a file that no column of the table takes."""

import re
from collections.abc import Collection, Iterable, Sequence
from itertools import groupby

from eeldesk.core.parameters import Choice
from eeldesk.core.text import T
from eeldesk.importing.formats.sheet import as_text
from eeldesk.importing.layout.frame import Field, first_few
from eeldesk.importing.meaning import filters
from eeldesk.importing.meaning.headers import own_subject
from eeldesk.importing.meaning.lots import figures
from eeldesk.importing.meaning.units import unit_in_cell
from eeldesk.importing.reading import Work
from eeldesk.importing.values.eels import durif_stage, species_named, stage_named
from eeldesk.importing.values.numbers import is_missing
from eeldesk.importing.values.vocabulary import known, meanings
from eeldesk.importing.values.words import fold, words

_MOST_KINDS, _MOST_WORDS = 40, 4
_IGNORE = "ignore"


def account_for(work: Work, spare: Sequence[Field]) -> None:
    """Ask about unknown columns that sort the rows into groups, and report those not used."""
    interview = work.interview
    if interview.is_open:
        return
    filtered = filters.answers_by_title(work.reading.frame, interview)
    spare = [field for field in spare if field.sample and not field.aliases]
    doubtful = [f for f in spare if f.title not in filtered and _may_matter(work, f)]
    if doubtful:
        _ask(work, doubtful)
    unused = [field.title for field in spare if field.title not in work.sifted]
    if unused and not interview.is_open:
        interview.note(T("Columns not used: {titles}.", titles=first_few(unused, 12)), "column")


def _may_matter(work: Work, field: Field) -> bool:
    spec, reading = work.spec, work.reading
    if field.subject == "factor":
        return not set(figures(field)) <= {1, None}
    if field.subject not in ("", "variable", "name") or field.title in work.sifted:
        return False
    if work.lists_things or work.request.is_block or (spec.key and field.subject):
        return False
    if not filters.is_words(field):
        return False
    kinds = {as_text(cell) for cell in set(field.cells) if not is_missing(cell)}
    is_sorting = (
        1 < len(kinds) <= min(_MOST_KINDS, 0.7 * len(field.cells))
        and field.cells.count("") <= 0.2 * len(field.cells)
        and all(len(kind.split()) <= _MOST_WORDS for kind in kinds)
    )
    # What only describes a site, a gear or a visit changes nothing in the rows.
    named = [spec.column(name) for name in reading.titles]
    telling = [c for c in named if c.kind in ("text", "choice") and own_subject(c) != "tag"]
    if not spec.key and any(column.kind == "text" for column in telling):
        telling += [column for column in named if column.kind in ("date", "year")]
    fields = [each for column in telling if (each := reading.source_of(column.name))]
    if not is_sorting or filters.follows(field, fields):
        return False
    if field.subject:
        return True
    if set(map(fold, kinds)) <= known("yes_or_no"):
        about = known("eel") | known("doubtful_flag") | known("use") | meanings("stages").keys()
        return any(len(word) > 2 and word in about for word in words(field.name))
    return _may_name_eels(work, kinds) or _may_name_places(work, field, kinds)


def _may_name_eels(work: Work, kinds: Collection[str]) -> bool:
    """Whether the values could be species, life stages or units."""
    frame = work.reading.frame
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


def _may_name_places(work: Work, field: Field, kinds: Collection[str]) -> bool:
    """Whether the values could be sites that the table would pool or splice.

    Sites come in blocks, or are written as names or codes, unlike common words and initials.
    """
    are_names = any(map(_is_name, kinds))
    blocks = sum(1 for _block in groupby(cell for cell in field.cells if cell != ""))
    if work.spec.key:
        return are_names or blocks == len(kinds)
    sites = {column.name for column in work.spec.columns if own_subject(column) == "site"}
    return bool(sites - work.reading.titles.keys()) and (
        are_names or 2 * blocks <= len(field.cells)
    )


def _is_name(text: str) -> bool:
    is_initials = re.fullmatch(r"[^\W\d]\.?[^\W\d]\.?", text) and text.isupper()
    return any(map(str.isdigit, text)) or not (text.islower() or is_initials)


def _ask(work: Work, doubtful: Sequence[Field]) -> None:
    examples = [
        f"{field.title} ({', '.join(first_few(sorted(set(map(as_text, field.sample))), 3))})"
        for field in doubtful
    ]
    choices = [Choice(_IGNORE, T("It changes nothing: use every row"))]
    choices += [Choice(f.title, T("Choose rows by “{title}”", title=f.title)) for f in doubtful]
    answer = work.interview.ask(
        "others",
        T("Unknown columns"),
        choices,
        T(
            "EelDesk does not know what this means: {titles}. Does it change what the rows stand "
            "for? If it is one of the table’s columns, such as the site, say so under Columns.",
            titles=first_few(examples, 5),
        ),
    )
    for field in (field for field in doubtful if field.title == answer):
        frame = work.reading.frame
        filters.offer(frame, field, range(len(frame)), work.interview)
        text = T("Which rows of “{title}” do you want?", title=field.title)
        filters.reopen(field, text, work.interview)
