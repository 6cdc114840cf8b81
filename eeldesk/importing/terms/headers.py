"""What a header is about, and which of a table's columns it names."""

from collections.abc import Sequence
from functools import cache, lru_cache

from eeldesk.core.table import Column
from eeldesk.core.text import english, language
from eeldesk.importing.terms import vocabulary
from eeldesk.importing.terms.units import (
    dimension_of,
    factor,
    is_physical,
    own_unit,
    split_header,
)
from eeldesk.importing.terms.vocabulary import Phrase, known, role
from eeldesk.importing.terms.words import fold, words

#: How a header can name a column, from the surest.
EXACT, LABEL, SYNONYM, ALIAS, REWORDED = 0, 1, 2, 3, 9
#: One word anywhere in a header is enough to show these subjects. The first that is found wins.
_QUALIFIERS = ("unit", "species", "stage", "flag", "lot", "cost", "air")
_LOOSE = ("remark", "measurement", "identifier")
_LINKING_LETTERS = ("", "s", "n", "en")


@cache
def _subjects() -> dict[str, list[str]]:
    """The subjects of each folded header."""
    found: dict[str, list[str]] = {}
    for subject, phrases in vocabulary.headers().items():
        for name in {"".join(phrase) for phrase in phrases}:
            found.setdefault(name, []).append(subject)
    return found


@cache
def _words_of(subject: str) -> frozenset[str]:
    return frozenset().union(*vocabulary.headers()[subject])


@lru_cache(maxsize=4096)
def _stem(header: str) -> Phrase:
    """A header's words without its unit, and with compounds such as "Aallänge" taken apart."""

    def is_word(text: str) -> bool:
        lists = (_subjects(), *map(known, ("filler", "naming", "least", "most")))
        return len(text) > 1 and any(text in each for each in lists)

    def parts(word: str) -> Phrase:
        for cut in () if is_word(word) or len(word) > 40 else range(2, len(word) - 1):
            for start in (word[:cut].removesuffix(joint) for joint in _LINKING_LETTERS):
                if len(word) > 5 and is_word(start) and is_word(word[cut:]):
                    return start, word[cut:]
        return (word,)

    stem, unit = split_header(header)
    stem = words(header) if unit == "number" and "(" not in header else stem
    return tuple(part for word in stem for part in parts(word))


def _spellings(stem: Phrase) -> list[str]:
    joined = "".join(stem)
    return [joined, *(s for s in (joined.removesuffix("s"), f"{joined}s") if len(s) > 3)]


def _rewords(stem: Phrase, phrases: Sequence[Phrase] | frozenset[Phrase], counts: bool) -> bool:
    """Whether ``stem`` is one of ``phrases``, give or take words that change nothing."""
    if not any(phrase and set(phrase) <= set(stem) for phrase in phrases):
        return False
    rest = set(stem).difference(known("filler"), *phrases)
    if counts and ("nombre",) in phrases:  # "Fish number" may be an identifier and not a count.
        return rest <= _words_of("lot") and (stem[-1] != "number" or stem[0] == "total")
    return not rest if counts else rest <= known("naming")


@lru_cache(maxsize=4096)
def subject_of(header: str, holds_numbers: bool) -> str:
    """A subject of the vocabulary, or ``length_min`` or ``length_max``. "" if it is unknown."""
    stem = _stem(header)
    if holds_numbers and dimension_of(split_header(header)[1]) == "money":
        return "cost"

    def fits(subject: str) -> bool:
        return holds_numbers or role(subject) != "figure" or subject in (*_LOOSE, "cost")

    for spelling in (fold(header), *_spellings(stem)):
        found = _subjects().get(spelling, ())
        if "count" in found and holds_numbers:  # "Nombre" is a name in Spanish.
            return "count"
        if "area" in found and not holds_numbers:
            return "zone"
        if subject := next(filter(fits, found), ""):
            return subject
    for limit, kind in (("length_min", "least"), ("length_max", "most")):
        rest = tuple(w for w in stem if w not in known(kind) and w not in _words_of("lot"))
        if not known(kind).isdisjoint(stem) and (
            rest == ("l",) or _rewords(rest, vocabulary.headers()["length"], True)
        ):
            return limit
    for subject, phrases in vocabulary.headers().items():
        is_figure = role(subject) == "figure"
        if subject not in _LOOSE and fits(subject) and _rewords(stem, phrases, is_figure):
            return subject
    mentioned = mentions(header)
    order = ("remark", *(() if holds_numbers else _QUALIFIERS), "flag", "cost", "air", *_LOOSE)
    return next((subject for subject in order if subject in mentioned), "")


def mentions(header: str) -> set[str]:
    """The subjects of a header's single words."""
    return {subject for word in _stem(header) for subject in _subjects().get(word, ())}


@lru_cache(maxsize=512)
def subjects_of(column: Column) -> tuple[str, ...]:
    """The subjects whose headers a column takes, its own first."""
    names = ["".join(split_header(column.name)[0]), *map(fold, (column.name, *column.synonyms))]
    found = [subject for name in names for subject in _subjects().get(name, ())]
    if "year" in found:
        found.append("season")
    if "catch" in found and dimension_of(own_unit(column)) == "mass":
        found += ["quantity", "mass", "value"]
    roles = {"number": ("figure",), "integer": ("figure", "aside")}.get(
        column.kind, ("group", "aside", "qualifier") if column.kind in ("text", "choice") else ()
    )
    times = {"year": ("year", "season"), "month": ("month",), "date": ("date",)}
    able = (s for s in found if role(s) in roles or s in times.get(column.kind, ()))
    return tuple(dict.fromkeys(subject for subject in able if subject not in _LOOSE))


def own_subject(column: Column) -> str:
    return next(iter(subjects_of(column)), "")


@lru_cache(maxsize=512)
def _names(column: Column, _language: str) -> dict[Phrase, int]:
    own = [column.name, english(column.label), str(column.label)]
    if str(column.unit):
        own += [f"{own[1]} ({english(column.unit)})", f"{own[2]} ({column.unit})"]
    names = {name: SYNONYM for s in subjects_of(column) for name in vocabulary.headers()[s]}
    for rank, texts in ((SYNONYM, column.synonyms), (LABEL, own)):
        for text in texts:
            names[words(text)] = rank
            stem, unit = split_header(text)
            if is_physical(unit) or "/" in (unit or "") or unit in ("%", "c"):
                names[stem] = rank
    return names | {words(column.name): EXACT}


@lru_cache(maxsize=512)
def _folded_names(column: Column, _language: str) -> dict[str, int]:
    ranked = sorted(_names(column, _language).items(), key=lambda item: -item[1])
    return {"".join(name): rank for name, rank in ranked}


def rank_of(header: str, column: Column, aliases: Sequence[str] = ()) -> int | None:
    """How surely ``header`` names ``column``: lower is surer, and None is not at all."""
    names = _folded_names(column, language())
    stem, unit = split_header(header)
    if dimension_of(unit) in ("money", "share") and not may_have(unit, column):
        return None
    if (whole := fold(header)) in names:
        return names[whole]
    for position, alias in enumerate(aliases):
        is_own = alias in map(fold, (column.name, *column.synonyms)) or names.get(alias) == LABEL
        if is_own or (alias == "value" and alias in names):
            return ALIAS + position
    if aliases or not stem or not may_have(unit, column):
        return None
    for spelling in _spellings(stem):
        if spelling in names:
            return max(names[spelling], LABEL)
    phrases = list(_names(column, language()))
    return REWORDED if _rewords(_stem(header), phrases, is_numeric(column)) else None


def is_numeric(column: Column) -> bool:
    return column.kind in ("number", "integer")


def may_have(unit: str | None, column: Column) -> bool:
    """Whether figures in ``unit`` could be the column's."""
    if not is_numeric(column):
        return unit is None
    if dimension_of(unit) == "money":
        return own_unit(column) == "money" or "cost" in subjects_of(column)
    counts = not english(column.unit) and (
        column.kind == "integer"
        or split_header(column.name)[1] == "number"
        or column.name == "count"
    )
    return not (counts and (is_physical(unit) or unit in ("%", "c")))


def resembles(header: str, column: Column) -> bool:
    """Whether ``header`` might name a column of numbers, so that it is worth asking."""
    stem, unit = split_header(header)
    if is_physical(unit) and factor(unit or "", column):
        return True
    names = _names(column, language())
    return may_have(unit, column) and any(name and stem[: len(name)] == name for name in names)
